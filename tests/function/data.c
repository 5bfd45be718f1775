/* Functions as the data of another problem, the destructors of contexts, and what bindings ask. */
#include "function/stated.h"

/* The moment of the beam is -48 min(x, 1 - x), and u'''' = M on a cantilever gives u''(0) = integral(x M) = -6. */
static PetscErrorCode TestLoad(void)
{
  BVP4Function beam, f;
  BVP4         bvp;

  PetscFunctionBeginUser;
  PetscCall(SolveBeam(&beam));
  PetscCall(State("u'''' = 0", "0, 1", "clamped(0); free(1)", &bvp));
  PetscCall(BVP4SetPanelCount(bvp, 3)); /* which has no breakpoint at the corner */
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4SetRightHandSideFunction(bvp, beam, BVP4_MOMENT, 2));
  PetscCall(BVP4FunctionDestroy(&beam));
  PetscCall(BVP4SetIntervalText(bvp, "0, 2"));
  PetscCall(BVP4SetConditions(bvp, "clamped(0); free(2)"));
  PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
  Expect(BVP4Solve(bvp) == PETSC_ERR_ARG_OUTOFRANGE);
  PetscCall(PetscPopErrorHandler());
  PetscCall(BVP4SetIntervalText(bvp, "0, 1"));
  PetscCall(BVP4SetConditions(bvp, "clamped(0); free(1)"));
  PetscCall(Finish(&bvp, &f));
  PetscCall(ExpectValue(f, BVP4_D2U, 0, -12, 12));
  PetscCall(BVP4FunctionDestroy(&f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A unit load, a billionth wide, passes through u'''' of one problem into another. No scan of a callback would find it. */
static PetscErrorCode TestNarrowLoad(void)
{
  BVP4Function first, second;
  BVP4         bvp;

  PetscFunctionBeginUser;
  PetscCall(Solve("u'''' = 2^30*exp(-(2^30*x)^2)/sqrt(pi)", "-1/3, 1", "clamped(-1/3); free(1)", &first));
  PetscCall(State("u'''' = 0", "-2/7, 1", "clamped(-2/7); free(1)", &bvp));
  PetscCall(BVP4SetRightHandSideFunction(bvp, first, BVP4_D4U, 1));
  PetscCall(Finish(&bvp, &second));
  PetscCall(ExpectValue(second, BVP4_D2U, (PetscReal)-2 / 7, (PetscReal)2 / 7, 1));
  PetscCall(BVP4FunctionDestroy(&first));
  PetscCall(BVP4FunctionDestroy(&second));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* g = exp(-x) cos(x) has g'''' = -4 g, so u'''' + 8 u = 4 g has the solution g again. */
static PetscErrorCode TestInfiniteLoad(void)
{
  BVP4Function g, f;
  BVP4         bvp;

  PetscFunctionBeginUser;
  PetscCall(Solve("u'''' + 4*u = 0", "0, inf", "u(0) = 1; u'(0) = -1; decays(inf)", &g));
  PetscCall(State("u'''' + 8*u = 0", "0, inf", "u(0) = 1; u'(0) = -1; decays(inf)", &bvp));
  PetscCall(BVP4SetRightHandSideFunction(bvp, g, BVP4_U, 4));
  PetscCall(Finish(&bvp, &f));
  for (PetscInt k = 0; k < 10; k++) PetscCall(ExpectValue(f, BVP4_U, k * k, PetscExpReal(-k * k) * PetscCosReal(k * k), 1));
  PetscCall(BVP4FunctionDestroy(&g));
  PetscCall(BVP4FunctionDestroy(&f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With g = exp(x): u = g solves 3 g u'''' - 3 g' u' + u = g, and a beam of stiffness 2 g under a unit moment has u'' = 1 / (2 g). */
static PetscErrorCode TestCoefficients(void)
{
  const BVP4Quantity quantities[5] = {BVP4_U, BVP4_DU, BVP4_U, BVP4_U, BVP4_U};
  const char *const  conditions = "u(0) = 1; u'(0) = 1; u(1) = exp(1); u'(1) = exp(1)";
  BVP4Function       g, f;
  BVP4               bvp;

  PetscFunctionBeginUser;
  PetscCall(Solve("u'''' = u", "0, 1", conditions, &g));
  PetscCall(State(NULL, "0, 1", conditions, &bvp));
  PetscCall(BVP4SetCoefficientFunctions(bvp, (BVP4Function[]){NULL, g, NULL, NULL, g}, quantities, (PetscScalar[]){1, -3, 0, 0, 3}));
  PetscCall(BVP4SetRightHandSideFunction(bvp, g, BVP4_U, 1));
  ExpectError(BVP4SetRightHandSideFunction(bvp, NULL, BVP4_U, 1), "cannot be NULL");
  PetscCall(Finish(&bvp, &f));
  PetscCall(ExpectValue(f, BVP4_U, 0.375, PetscExpReal(0.375), 3));
  PetscCall(BVP4FunctionDestroy(&f));
  PetscCall(State(NULL, "0, 1", "clamped(0); moment(1) = 1; shear(1) = 0", &bvp));
  PetscCall(BVP4SetBeamFunctions(bvp, (BVP4Function[]){g, NULL, NULL}, NULL, (PetscScalar[]){2, 0, 0}));
  PetscCall(Finish(&bvp, &f));
  PetscCall(ExpectValue(f, BVP4_U, 1, PetscExpReal(-1) / 2, 1));
  PetscCall(ExpectValue(f, BVP4_D2U, 0.375, PetscExpReal(-0.375) / 2, 1));
  PetscCall(BVP4FunctionDestroy(&f));
  PetscCall(BVP4FunctionDestroy(&g));
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  Wave wave;
  int  freed;
} Counted;

static PetscErrorCode Count(void **ctx)
{
  ((Counted *)*ctx)->freed++;
  return PETSC_SUCCESS;
}

static PetscErrorCode Weights(PETSC_UNUSED BVP4 bvp, PetscInt count, PETSC_UNUSED const PetscReal x[], PetscScalar *const w[4],
                              PETSC_UNUSED void *ctx)
{
  for (PetscInt k = 0; k < count; k++) w[0][k] = 1;
  return PETSC_SUCCESS;
}

static PetscErrorCode TestContexts(void)
{
  Counted shared = {0}, other = {0};
  BVP4    bvp;
  Vec     ones;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(8, &shared.wave, &bvp));
  ExpectError(BVP4SetContextDestroy(bvp, &other, Count), "Set the callback first");
  PetscCall(BVP4SetContextDestroy(bvp, &shared, Count));
  PetscCall(WaveSetAll(&shared.wave, bvp));
  PetscCall(BVP4SetRightHandSide(bvp, NULL, NULL));
  Expect(shared.freed == 0);
  PetscCall(BVP4SetEquation(bvp, "u'''' = 1"));
  Expect(shared.freed == 1);

  PetscCall(BVP4SetRightHandSide(bvp, WaveLoad, &shared));
  PetscCall(BVP4SetContextDestroy(bvp, &shared, Count));
  PetscCall(BVP4CreateNodalVec(bvp, &ones));
  PetscCall(BVP4SetNodalRightHandSide(bvp, ones));
  PetscCall(VecDestroy(&ones));
  Expect(shared.freed == 2);

  PetscCall(BVP4AddConditionIntegral(bvp, 0, 0, 1, Weights, &other));
  PetscCall(BVP4SetContextDestroy(bvp, &other, Count));
  PetscCall(BVP4ClearConditionTerms(bvp, 1));
  Expect(other.freed == 0);
  PetscCall(BVP4ClearConditionTerms(bvp, 0));
  Expect(other.freed == 1);

  PetscCall(BVP4SetCoefficients(bvp, WaveCoefficients, &shared));
  PetscCall(BVP4SetContextDestroy(bvp, &shared, Count));
  PetscCall(BVP4SetRightHandSide(bvp, WaveLoad, &other));
  PetscCall(BVP4SetContextDestroy(bvp, &other, Count));
  PetscCall(BVP4SetContextDestroy(bvp, &other, NULL));
  PetscCall(BVP4Destroy(&bvp));
  Expect(shared.freed == 3 && other.freed == 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestFortranHandle(void)
{
  PetscMPIInt relation;
  BVP4        bvp;

  PetscFunctionBeginUser;
  PetscCall(BVP4CreateFromFortranComm(MPI_Comm_c2f(PETSC_COMM_WORLD), &bvp));
  PetscCallMPI(MPI_Comm_compare(PetscObjectComm((PetscObject)bvp), PETSC_COMM_WORLD, &relation));
  Expect(relation == MPI_CONGRUENT || relation == MPI_IDENT);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  const char *dir;
  int         sizes[4], minor;

  if (BVP4GetTypeSizes(&sizes[0], &sizes[1], &sizes[2], &sizes[3]) || BVP4GetPetscBuild(NULL, &minor, NULL, &dir, NULL)) return 1;
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  Expect(sizes[0] == sizeof(PetscScalar) && sizes[1] == sizeof(PetscReal) && sizes[2] == sizeof(PetscInt) && sizes[3] == sizeof(PetscBool));
  Expect(minor == PETSC_VERSION_MINOR && !strcmp(dir, PETSC_DIR));
  PetscCall(TestLoad());
  PetscCall(TestNarrowLoad());
  PetscCall(TestInfiniteLoad());
  PetscCall(TestCoefficients());
  PetscCall(TestContexts());
  PetscCall(TestFortranHandle());
  PetscCall(PetscFinalize());
  return 0;
}
