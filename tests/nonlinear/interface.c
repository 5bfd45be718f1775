/* The nonlinear class from C, on u'''' = -6 exp(-4 u) over [0, 1], whose solution is log(1 + x). */
#include "object/fixture.h"
#include <bvp4nonlinear.h>

typedef struct {

  PetscInt calls, with_derivatives, fails_after, destroyed;
} Context;

static PetscErrorCode Logarithm(PETSC_UNUSED BVP4Nonlinear nonlinear, PetscInt count, PETSC_UNUSED const PetscReal x[],
                                const PetscScalar *const u[5], PETSC_UNUSED const PetscScalar constants[], PetscScalar F[],
                                PetscScalar *const dF[], void *ctx)
{
  Context *context = ctx;

  PetscFunctionBeginUser;
  PetscCheck(++context->calls != context->fails_after, PETSC_COMM_SELF, PETSC_ERR_USER, "The function has failed");
  context->with_derivatives += dF != NULL;
  for (PetscInt k = 0; k < count; k++) {
    F[k] = 1e9 * (u[4][k] + 6 * PetscExpScalar(-4 * u[0][k]));
    if (!dF) continue;
    dF[4][k] = 1e9;
    dF[0][k] = -24e9 * PetscExpScalar(-4 * u[0][k]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Destroy(void **ctx)
{
  ((Context *)*ctx)->destroyed++;
  return PETSC_SUCCESS;
}

static PetscErrorCode Create(const char conditions[], BVP4 *bvp, BVP4Nonlinear *nonlinear)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  PetscCall(BVP4SetInterval(*bvp, 0, 1));
  PetscCall(BVP4SetConditions(*bvp, conditions));
  if (!conditions) PetscCall(BVP4SetBoundaryValues(*bvp, 0, 1, PetscLogReal(2), 0.5));
  PetscCall(BVP4NonlinearCreate(*bvp, nonlinear));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Finish(BVP4 *bvp, BVP4Nonlinear *nonlinear)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4NonlinearDestroy(nonlinear));
  PetscCall(BVP4Destroy(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectValue(BVP4 bvp, PetscInt j, PetscReal x, PetscReal exact)
{
  PetscScalar value;

  PetscFunctionBeginUser;
  PetscCall(BVP4Evaluate(bvp, j, 1, &x, &value));
  ExpectSmall(PetscAbsScalar(value - exact), TOLERANCE * PetscAbsReal(exact));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectLogarithm(BVP4 bvp)
{
  PetscReal estimate;

  PetscFunctionBeginUser;
  PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
  ExpectSmall(estimate, TOLERANCE);
  PetscCall(ExpectValue(bvp, 0, 0.5, PetscLogReal(1.5)));
  PetscCall(ExpectValue(bvp, 2, 0.25, -1 / PetscSqr((PetscReal)1.25)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With its derivatives and without; and with the program's conditions or with nonlinear ones as text. */
static PetscErrorCode TestFunction(PetscBool has_derivatives, const char conditions[])
{
  Context                      context = {0};
  BVP4                         bvp;
  BVP4Nonlinear                nonlinear;
  BVP4NonlinearConvergedReason reason;
  PetscInt                     its;

  PetscFunctionBeginUser;
  PetscCall(Create(conditions, &bvp, &nonlinear));
  PetscCall(BVP4NonlinearSetFunction(nonlinear, Logarithm, has_derivatives, &context, Destroy));
  PetscCall(BVP4NonlinearSolve(nonlinear));
  PetscCall(BVP4NonlinearGetConvergedReason(nonlinear, &reason));
  PetscCall(BVP4NonlinearGetIterationNumber(nonlinear, &its));
  Expect(reason == BVP4_NONLINEAR_CONVERGED_NEWTON && its <= 12);
  Expect((context.with_derivatives > 0) == (has_derivatives && context.calls));
  PetscCall(BVP4NonlinearDestroy(&nonlinear));
  Expect(context.destroyed == 1);
  PetscCall(ExpectLogarithm(bvp));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestFailingFunction(void)
{
  Context        context = {0};
  BVP4           bvp;
  BVP4Nonlinear  nonlinear;
  PetscMPIInt    rank, size;
  Caught         caught = {""};
  PetscErrorCode error;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  context.fails_after = rank == size - 1 ? 7 : 0;
  PetscCall(Create(NULL, &bvp, &nonlinear));
  PetscCall(BVP4NonlinearSetFunction(nonlinear, Logarithm, PETSC_TRUE, &context, NULL));
  PetscCall(PetscPushErrorHandler(Catch, &caught));
  error = BVP4NonlinearSolve(nonlinear);
  PetscCall(PetscPopErrorHandler());
  Expect(error);
  PetscCall(BVP4NonlinearSolve(nonlinear));
  PetscCall(ExpectLogarithm(bvp));
  PetscCall(Finish(&bvp, &nonlinear));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u'''' = f, with a bump of f at 0.37 that no node of the first partition sees. */
static PetscErrorCode Bump(PETSC_UNUSED BVP4Nonlinear nonlinear, PetscInt count, const PetscReal x[], const PetscScalar *const u[5],
                           PETSC_UNUSED const PetscScalar constants[], PetscScalar F[], PETSC_UNUSED PetscScalar *const dF[],
                           PETSC_UNUSED void *ctx)
{
  const PetscReal width = (PetscReal)1 / 4096;

  for (PetscInt k = 0; k < count; k++)
    F[k] = u[4][k] - 1 - PetscExpReal(-PetscSqr((x[k] - (PetscReal)3 / 8) / width)) / (width * PetscSqrtReal(PETSC_PI));
  return PETSC_SUCCESS;
}

/* The shear of a cantilever at its root is all of its load, with a force of 3 at a joint. */
static PetscErrorCode TestHiddenLoadAndJoint(void)
{
  const PetscScalar before[16] = {-1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1},
                    after[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}, jump[4] = {0, 0, 0, 3};
  BVP4          bvp;
  BVP4Nonlinear nonlinear;

  PetscFunctionBeginUser;
  PetscCall(Create("clamped(0); u''(1) = 0; u'''(1) = 0", &bvp, &nonlinear));
  PetscCall(BVP4SetJoint(bvp, 0.75, before, after, jump));
  PetscCall(BVP4NonlinearSetFunction(nonlinear, Bump, PETSC_FALSE, NULL, NULL));
  PetscCall(BVP4NonlinearSolve(nonlinear));
  PetscCall(ExpectValue(bvp, 3, 0, -5));
  PetscCall(Finish(&bvp, &nonlinear));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u'''' = A u, with A the first constant. */
static PetscErrorCode Mode(PETSC_UNUSED BVP4Nonlinear nonlinear, PetscInt count, PETSC_UNUSED const PetscReal x[],
                           const PetscScalar *const u[5], const PetscScalar constants[], PetscScalar F[],
                           PETSC_UNUSED PetscScalar *const dF[], PETSC_UNUSED void *ctx)
{
  for (PetscInt k = 0; k < count; k++) F[k] = u[4][k] - constants[0] * u[0][k];
  return PETSC_SUCCESS;
}

/* A linear solution is the guess for the second mode, and the solver then solves its linear problem again. */
static PetscErrorCode TestUnknownAndGuess(void)
{
  BVP4          bvp;
  BVP4Nonlinear nonlinear;
  BVP4Function  guess;
  const char   *name;
  PetscScalar   value;
  PetscInt      count;

  PetscFunctionBeginUser;
  PetscCall(Create("pinned(0); pinned(1)", &bvp, &nonlinear));
  PetscCall(BVP4SetEquation(bvp, "u'''' = 3000*(1 - 2*x)"));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4CreateFunction(bvp, &guess));
  PetscCall(BVP4NonlinearSetGuess(nonlinear, guess));
  PetscCall(BVP4FunctionDestroy(&guess));
  PetscCall(BVP4NonlinearSetFunction(nonlinear, Mode, PETSC_FALSE, NULL, NULL));
  PetscCall(BVP4SetUnknowns(bvp, "A = 1400"));
  PetscCall(BVP4SetConditions(bvp, "pinned(0); pinned(1); u'(0) = 2*pi"));
  ExpectError(BVP4Solve(bvp), "BVP4Nonlinear");
  ExpectError(BVP4NonlinearGetUnknown(nonlinear, 0, NULL, &value), "no call");
  PetscCall(BVP4NonlinearSolve(nonlinear));
  PetscCall(BVP4NonlinearGetUnknownCount(nonlinear, &count));
  PetscCall(BVP4NonlinearGetUnknown(nonlinear, 0, &name, &value));
  Expect(count == 1 && !strcmp(name, "A"));
  ExpectSmall(PetscAbsScalar(value / PetscPowRealInt(2 * PETSC_PI, 4) - 1), TOLERANCE);
  PetscCall(ExpectValue(bvp, 0, 0.25, 1));
  PetscCall(BVP4SetUnknowns(bvp, NULL));
  PetscCall(BVP4SetConditions(bvp, "pinned(0); pinned(1)"));
  PetscCall(BVP4SetEquation(bvp, "u'''' = 384"));
  PetscCall(BVP4Solve(bvp));
  PetscCall(ExpectValue(bvp, 0, 0.5, 5));
  PetscCall(Finish(&bvp, &nonlinear));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u = A sin(pi x) with A^3 - 3 A = q, whose folds are at q = 2 and -2. */
static PetscErrorCode TestBranch(void)
{
  BVP4                         bvp;
  BVP4Nonlinear                nonlinear;
  BVP4NonlinearConvergedReason reason;
  const PetscReal             *values;
  const char                  *name;
  PetscInt                     count, rows;

  PetscFunctionBeginUser;
  PetscCall(Create("pinned(0); pinned(1)", &bvp, &nonlinear));
  PetscCall(BVP4SetDefinitions(bvp, "q = 0"));
  PetscCall(BVP4SetEquation(bvp, "u''''/pi^4 + (4 - 2*integral(u'^2)/pi^2)*u''/pi^2 = q*sin(pi*x)"));
  PetscCall(BVP4SetGuess(bvp, "-3*sin(pi*x)"));
  PetscCall(BVP4NonlinearSetContinuation(nonlinear, "q", -18, 18));
  PetscCall(BVP4NonlinearSolve(nonlinear));
  PetscCall(BVP4NonlinearGetBranchPoints(nonlinear, BVP4_BRANCH_FOLD, &count, &values));
  Expect(count == 2);
  ExpectSmall(PetscAbsReal(values[0] - 2) + PetscAbsReal(values[1] + 2), TOLERANCE);
  PetscCall(BVP4NonlinearGetBranchSize(nonlinear, &rows, NULL));
  PetscCall(BVP4NonlinearGetBranchColumn(nonlinear, 0, &name, &values));
  Expect(!strcmp(name, "q") && values[0] == -18 && values[rows - 1] == 18);
  PetscCall(ExpectValue(bvp, 0, 0.5, 3));

  PetscCall(BVP4NonlinearSetMaxPoints(nonlinear, 3));
  PetscCall(BVP4NonlinearSolve(nonlinear));
  PetscCall(BVP4NonlinearGetConvergedReason(nonlinear, &reason));
  PetscCall(BVP4NonlinearGetBranchSize(nonlinear, &rows, NULL));
  Expect(reason == BVP4_NONLINEAR_DIVERGED_MAX_POINTS && rows == 3);
  ExpectError(BVP4NonlinearSetMaxPoints(nonlinear, 100001), "limit");
  ExpectError(BVP4NonlinearSetContinuation(nonlinear, "q", 1, 1), "differ");
  PetscCall(Finish(&bvp, &nonlinear));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Count(PETSC_UNUSED SNES snes, PetscInt it, PETSC_UNUSED PetscReal norm, void *steps)
{
  *(PetscInt *)steps += it > 0;
  return PETSC_SUCCESS;
}

/* The user's monitor sees the steps, and the user's limit ends them. The solution is there at the nodes too. */
static PetscErrorCode TestSNES(void)
{
  BVP4                         bvp;
  BVP4Nonlinear                nonlinear;
  BVP4NonlinearConvergedReason reason;
  SNES                         snes;
  Vec                          x, u;
  PetscInt                     seen = 0, its;
  PetscReal                    error;

  PetscFunctionBeginUser;
  PetscCall(Create(NULL, &bvp, &nonlinear));
  PetscCall(BVP4SetEquation(bvp, "u'''' = -6*exp(-4*u)"));
  PetscCall(BVP4SetPanelCount(bvp, PetscDefined(USE_REAL___FLOAT128) ? 64 : 5));
  PetscCall(BVP4NonlinearGetSNES(nonlinear, &snes));
  PetscCall(SNESMonitorSet(snes, Count, &seen, NULL));
  PetscCall(BVP4NonlinearSolve(nonlinear));
  PetscCall(BVP4NonlinearGetIterationNumber(nonlinear, &its));
  Expect(seen == its && its >= 2);
  PetscCall(BVP4CreateNodalVec(bvp, &x));
  PetscCall(VecDuplicate(x, &u));
  PetscCall(BVP4GetNodes(bvp, x));
  PetscCall(BVP4EvaluateAtNodes(bvp, 0, u));
  PetscCall(VecShift(x, 1));
  PetscCall(VecLog(x));
  PetscCall(VecAXPY(u, -1, x));
  PetscCall(VecNorm(u, NORM_INFINITY, &error));
  ExpectSmall(error, TOLERANCE);
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&u));

  PetscCall(SNESSetTolerances(snes, 0, 0, 0, 1, PETSC_DEFAULT));
  PetscCall(BVP4NonlinearSolve(nonlinear));
  PetscCall(BVP4NonlinearGetConvergedReason(nonlinear, &reason));
  Expect(reason == BVP4_NONLINEAR_DIVERGED_NEWTON);
  ExpectError(BVP4GetErrorEstimate(bvp, &error), "Solve()");
  PetscCall(BVP4SetErrorIfNotConverged(bvp, PETSC_TRUE));
  ExpectError(BVP4NonlinearSolve(nonlinear), "converge");
  PetscCall(Finish(&bvp, &nonlinear));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestFunction(PETSC_TRUE, NULL));
  PetscCall(TestFunction(PETSC_FALSE, NULL));
  PetscCall(TestFunction(PETSC_TRUE, "u(0) = 0; u'(0) = 1; u(1) = log(2); u'(1) = exp(-u(1))"));
  PetscCall(TestFailingFunction());
  PetscCall(TestHiddenLoadAndJoint());
  PetscCall(TestUnknownAndGuess());
  PetscCall(TestBranch());
  PetscCall(TestSNES());
  PetscCall(PetscFinalize());
  return 0;
}
