/* Tables from arrays and functions from callbacks, used by name in the text. */
#include "../object/fixture.h"

static PetscErrorCode Create(const char equation[], const char conditions[], BVP4 *bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  PetscCall(BVP4SetDefinitions(*bvp, "L = 1"));
  PetscCall(BVP4SetIntervalText(*bvp, "0,L"));
  PetscCall(BVP4SetEquation(*bvp, equation));
  PetscCall(BVP4SetConditions(*bvp, conditions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectValue(BVP4 bvp, PetscInt j, PetscReal x, PetscScalar expected, PetscReal tolerance)
{
  PetscScalar value;

  PetscFunctionBeginUser;
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4Evaluate(bvp, j, 1, &x, &value));
  ExpectSmall(PetscAbsScalar(value - expected), tolerance * PetscAbsScalar(expected));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A cantilever under a load that rises to q at its tip deflects by 11 q L^4 / 120 there. */
static PetscErrorCode TestArrays(void)
{
  PetscReal         x[] = {1, 0, 2};
  const PetscScalar values[] = {120, 0, 0}, doubled[] = {240, 0};
  BVP4              bvp;
  PetscScalar       value;

  PetscFunctionBeginUser;
  PetscCall(Create("u'''' = q(x/L)", "clamped(0); free(L)", &bvp));
  PetscCall(BVP4DefineTable(bvp, "q", 2, x, values));
  PetscCall(ExpectValue(bvp, 0, 1, 11, TOLERANCE));
  PetscCall(BVP4SetParameter(bvp, "L", 2));
  PetscCall(ExpectValue(bvp, 0, 2, 11 * 16, TOLERANCE));
  PetscCall(BVP4DefineTable(bvp, "q", 2, x, doubled));
  PetscCall(ExpectValue(bvp, 0, 2, 22 * 16, TOLERANCE));
  PetscCall(BVP4SetDefinitions(bvp, "L = 2; half = q(0.5)"));
  PetscCall(BVP4GetParameter(bvp, "half", &value));
  Expect(value == 120);

  ExpectError(BVP4DefineTable(bvp, "q", 3, x, values), "index 1: x = 0 after 1 is out of order");
  ExpectError(BVP4DefineTable(bvp, "q", 1, x, values), "two different x");
  ExpectError(BVP4DefineTable(bvp, "q", -1, x, values), "cannot have -1 rows");
  ExpectError(BVP4DefineTable(bvp, "2q", 2, x, values), "not a name");
  ExpectError(BVP4DefineTable(bvp, "lambda", 2, x, values), "fixed meaning");
  x[0] = (PetscReal)NAN;
  ExpectError(BVP4DefineTable(bvp, "q", 2, x, values), "index 0");
  PetscCall(ExpectValue(bvp, 0, 2, 22 * 16, TOLERANCE));
  PetscCall(BVP4SetEquation(bvp, "u'''' = q"));
  ExpectError(BVP4Solve(bvp), "q is used from x = 1 to 2");
  PetscCall(BVP4SetDefinitions(bvp, "L = 1; q = 1"));
  ExpectError(BVP4Solve(bvp), "defined twice");
  PetscCall(BVP4DefineTable(bvp, "q", 0, NULL, NULL));
  PetscCall(ExpectValue(bvp, 0, 1, (PetscReal)1 / 8, TOLERANCE));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Exponential(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar values[], void *ctx)
{
  PetscFunctionBeginUser;
  PetscCheck(!ctx || !*(PetscBool *)ctx, PETSC_COMM_SELF, PETSC_ERR_USER, "The callback gives up");
  for (PetscInt k = 0; k < count; k++) values[k] = PetscExpReal(x[k]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Its integral is 1, and it is far narrower than the nodes of a few panels are apart. */
static PetscErrorCode Spike(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar values[], PETSC_UNUSED void *ctx)
{
  const PetscReal width = (PetscReal)1 / 4096;

  for (PetscInt k = 0; k < count; k++)
    values[k] = PetscExpReal(-PetscSqr((x[k] - (PetscReal)3 / 8) / width)) / (width * PetscSqrtReal(PETSC_PI));
  return PETSC_SUCCESS;
}

/* With EI = exp(x) and a unit force at the tip, u'' = (1 - x) exp(-x), so u(1) = 1 - 2/e and u''' = (x - 2) exp(-x). */
static PetscErrorCode TestCallbacks(void)
{
  const PetscReal e = PetscExpReal(1), half = (PetscReal)1 / 2;
  BVP4            bvp;

  PetscFunctionBeginUser;
  PetscCall(Create("(EI*u'')'' = delta(x - 1)", "clamped(0); free(1)", &bvp));
  PetscCall(BVP4DefineFunction(bvp, "EI", Exponential, NULL));
  PetscCall(ExpectValue(bvp, 0, 1, 1 - 2 / e, TOLERANCE));
  PetscCall(ExpectValue(bvp, 2, half, half / PetscSqrtReal(e), TOLERANCE));
  PetscCall(
    ExpectValue(bvp, 3, half, -3 * half / PetscSqrtReal(e), PETSC_SQRT_MACHINE_EPSILON)); /* from the polynomial through the nodes */
  PetscCall(BVP4SetEquation(bvp, "(EI(2*x)*EI(1 - x)/EI(1)*u'')'' = EI(0)*delta(x - 1)"));
  PetscCall(ExpectValue(bvp, 0, 1, 1 - 2 / e, TOLERANCE));

  PetscCall(BVP4SetConditions(bvp, "clamped(0); u''(1) = 0; u'''(1) = 0"));
  ExpectError(BVP4Solve(bvp), "needs a derivative of EI");
  PetscCall(BVP4SetConditions(bvp, "clamped(0); free(1)"));
  PetscCall(BVP4SetEquation(bvp, "u'''' = EI'"));
  ExpectError(BVP4Solve(bvp), "needs a derivative of EI");
  PetscCall(BVP4SetEquation(bvp, "u'''' = EI'(0.5)"));
  ExpectError(BVP4Solve(bvp), "needs a derivative of EI");

  /* The shear at the clamp is the whole load. Numbers near the spike are eps apart, which costs 4096 eps. */
  PetscCall(BVP4DefineFunction(bvp, "q", Spike, NULL));
  PetscCall(BVP4SetEquation(bvp, "u'''' = q"));
  PetscCall(ExpectValue(bvp, 3, 0, -1, 10 * TOLERANCE));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Count(void **ctx)
{
  *(PetscBool *)*ctx = PETSC_TRUE;
  return PETSC_SUCCESS;
}

/* The callback fails on rank 0 alone: while the text is read, and in the solve. */
static PetscErrorCode TestFailure(void)
{
  const char *const equations[] = {"u'''' = q(0)", "u'''' = q(0*x) + 0*q + q - exp(x)"};
  PetscMPIInt       rank;
  PetscBool         fails;
  BVP4              bvp;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCall(Create(equations[0], "clamped(0); free(1)", &bvp));
  PetscCall(BVP4DefineFunction(bvp, "q", Exponential, &fails));
  for (int k = 0; k < 2; k++) {
    fails = PETSC_FALSE;
    PetscCall(BVP4SetEquation(bvp, equations[k]));
    if (k) PetscCall(BVP4IsBeam(bvp, &fails));
    fails = (PetscBool)(rank == 0);
    ExpectError(BVP4Solve(bvp), rank ? "another rank" : "gives up");
    fails = PETSC_FALSE;
    PetscCall(ExpectValue(bvp, 0, 1, (PetscReal)1 / 8, TOLERANCE));
  }
  PetscCall(BVP4SetContextDestroy(bvp, &fails, Count));
  PetscCall(BVP4DefineFunction(bvp, "q", NULL, NULL));
  Expect(fails);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestArrays());
  PetscCall(TestCallbacks());
  PetscCall(TestFailure());
  PetscCall(PetscFinalize());
  return 0;
}
