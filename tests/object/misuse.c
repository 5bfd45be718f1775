/* Bad arguments and calls out of order raise an error on every rank, and leave the solver usable. */
#include "object/fixture.h"

static PetscErrorCode TestCallsOutOfOrder(void)
{
  const PetscReal   x = 0.5;
  const PetscScalar value[4] = {1, 0, 0, 0};
  Wave              wave = {.a = 0, .b = 1, .k = 5, .amplitude = 1, .rate = 2};
  BVP4              bvp;
  PetscScalar       u;
  PetscReal         estimate;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4Reset(bvp));
  ExpectError(BVP4Evaluate(bvp, 0, 1, &x, &u), "BVP4Solve");
  ExpectError(BVP4GetErrorEstimate(bvp, &estimate), "BVP4Solve");
  ExpectError(BVP4GetPartition(bvp, NULL, NULL, NULL), "interval");
  ExpectError(BVP4FreezePartition(bvp), "interval");
  ExpectError(BVP4Solve(bvp), "");
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  ExpectError(BVP4SetUp(bvp), "equation");
  PetscCall(BVP4SetCoefficients(bvp, WaveCoefficients, &wave));
  ExpectError(BVP4Solve(bvp), "condition");
  PetscCall(BVP4SetCondition(bvp, 0, value, NULL, 0));
  ExpectError(BVP4Solve(bvp), "condition");
  PetscCall(WaveSetAll(&wave, bvp));
  PetscCall(BVP4SetUp(bvp));
  ExpectError(BVP4Evaluate(bvp, 0, 1, &x, &u), "BVP4Solve");
  PetscCall(WaveSolveAndCheck(&wave, bvp));

  /* The solution of an earlier problem is never given for that of the present one. */
  PetscCall(BVP4SetRightHandSide(bvp, WaveLoad, &wave));
  ExpectError(BVP4Evaluate(bvp, 0, 1, &x, &u), "BVP4Solve");
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  PetscCall(BVP4Reset(bvp));
  ExpectError(BVP4Evaluate(bvp, 0, 1, &x, &u), "BVP4Solve");
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestBadSettings(BVP4 bvp)
{
  const PetscReal nan = (PetscReal)NAN;

  PetscFunctionBeginUser;
  ExpectError(BVP4SetType(bvp, "spectral"), "spectral");
  ExpectError(BVP4SetNodeCount(bvp, 3), "3");
  ExpectError(BVP4SetNodeCount(bvp, 65), "65");
  ExpectError(BVP4SetPanelCount(bvp, 0), "0");
  ExpectError(BVP4SetPanelCount(bvp, -7), "-7");
  ExpectError(BVP4SetPartitionType(bvp, (BVP4PartitionType)9), "");
  ExpectError(BVP4SetLocalType(bvp, (BVP4LocalType)9), "");
  ExpectError(BVP4SetKernelType(bvp, (BVP4KernelType)9), "");
  ExpectError(BVP4SetBreakpoints(bvp, -1, NULL), "");
  ExpectError(BVP4SetBreakpoints(bvp, 1, &nan), "finite");
  ExpectError(BVP4SetGeometric(bvp, (BVP4Toward)9, 2, 1), "");
  ExpectError(BVP4SetGeometric(bvp, BVP4_TOWARD_LEFT, 1, 1), "ratio");
  ExpectError(BVP4SetGeometric(bvp, BVP4_TOWARD_LEFT, nan, 1), "ratio");
  ExpectError(BVP4SetGeometric(bvp, BVP4_TOWARD_LEFT, 2, 0), "0");
  ExpectError(BVP4SetTolerances(bvp, -0.5, PETSC_DEFAULT), "-0.5");
  ExpectError(BVP4SetTolerances(bvp, nan, PETSC_DEFAULT), "");
  ExpectError(BVP4SetTolerances(bvp, 0.5, 0), "0");
  ExpectError(BVP4SetScanPoints(bvp, -7), "-7");
  ExpectError(BVP4SetCorrectionTolerances(bvp, -0.5, PETSC_DEFAULT), "-0.5");
  ExpectError(BVP4SetCorrectionTolerances(bvp, 0.5, -7), "-7");
  ExpectError(BVP4MonitorSet(bvp, NULL, NULL, NULL), "");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestBadArguments(BVP4 bvp)
{
  const PetscScalar zeros[16] = {0};
  const PetscReal   nan = (PetscReal)NAN, inside = 0.5, outside = 1.5;
  PetscScalar       u;
  PetscMPIInt       rank;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  ExpectError(BVP4SetInterval(bvp, 1, 0), "nterval");
  ExpectError(BVP4SetInterval(bvp, 1, 1), "nterval");
  ExpectError(BVP4SetInterval(bvp, 0, nan), "");
  ExpectError(BVP4SetInterval(bvp, (PetscReal)INFINITY, (PetscReal)INFINITY), "nterval");
  ExpectError(BVP4SetCondition(bvp, 4, zeros, zeros, 0), "4");
  ExpectError(BVP4SetCondition(bvp, -1, zeros, zeros, 0), "-1");
  ExpectError(BVP4GetCondition(bvp, 4, NULL, NULL, NULL), "4");
  ExpectError(BVP4SetJoint(bvp, nan, zeros, zeros, NULL), "");
  ExpectError(BVP4SetJoint(bvp, 0.5, NULL, zeros, NULL), "");
  ExpectError(BVP4GetJoint(bvp, 0, NULL, NULL, NULL, NULL), "0");
  ExpectError(BVP4Evaluate(bvp, 5, 1, &inside, &u), "5");
  ExpectError(BVP4Evaluate(bvp, -1, 1, &inside, &u), "-1");
  ExpectError(BVP4Evaluate(bvp, 0, 1, rank ? &inside : &outside, &u), "interval");
  ExpectError(BVP4Evaluate(bvp, 0, 1, &nan, &u), "not a number");
  ExpectError(BVP4EvaluateQuantity(bvp, BVP4_MOMENT, BVP4_SIDE_LEFT, 1, &inside, &u), "beam");
  ExpectError(BVP4EvaluateQuantity(bvp, (BVP4Quantity)9, BVP4_SIDE_LEFT, 1, &inside, &u), "");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each is wrong near the right end alone, which only the last rank sees. */
static PetscErrorCode ChangesSign(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx)
{
  (void)bvp, (void)ctx;
  for (PetscInt k = 0; k < count; k++) a[4][k] = x[k] < 0.9 ? 1 : -1;
  return PETSC_SUCCESS;
}

static PetscErrorCode NotFinite(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], void *ctx)
{
  (void)bvp, (void)ctx;
  for (PetscInt k = 0; k < count; k++) f[k] = PetscSqrtReal(0.9 - x[k]);
  return PETSC_SUCCESS;
}

/* These show only when the problem is put together. Asking again must fail again. */
static PetscErrorCode ExpectRefusal(Wave *wave, BVP4 bvp, const char words[])
{
  const PetscReal x = 0.5;
  PetscScalar     u;

  PetscFunctionBeginUser;
  for (int twice = 0; twice < 2; twice++) ExpectError(BVP4Solve(bvp), words);
  ExpectError(BVP4Evaluate(bvp, 0, 1, &x, &u), "");
  PetscCall(BVP4ClearJoints(bvp));
  PetscCall(BVP4SetBreakpoints(bvp, 0, NULL));
  PetscCall(BVP4SetType(bvp, BVP4CAUSAL));
  PetscCall(WaveSetAll(wave, bvp));
  PetscCall(WaveSolveAndCheck(wave, bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestBadProblems(Wave *wave, BVP4 bvp)
{
  const PetscScalar value[4] = {2, 0, 0, 0}, zeros[16] = {0}, identity[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
  const PetscReal   outside = 1.5;

  PetscFunctionBeginUser;
  PetscCall(BVP4SetCondition(bvp, 1, value, NULL, 0));
  PetscCall(ExpectRefusal(wave, bvp, "condition"));
  PetscCall(BVP4SetCondition(bvp, 1, NULL, NULL, 0));
  PetscCall(ExpectRefusal(wave, bvp, "condition"));
  PetscCall(BVP4SetBoundaryValues(bvp, 0, (PetscReal)INFINITY, 0, 0));
  PetscCall(ExpectRefusal(wave, bvp, "finite"));
  PetscCall(BVP4SetJoint(bvp, 0.5, zeros, zeros, NULL));
  PetscCall(ExpectRefusal(wave, bvp, "0.5"));
  PetscCall(BVP4SetJoint(bvp, outside, identity, identity, NULL));
  PetscCall(ExpectRefusal(wave, bvp, "1.5"));
  PetscCall(BVP4SetBreakpoints(bvp, 1, &outside));
  PetscCall(ExpectRefusal(wave, bvp, "1.5"));
  PetscCall(BVP4SetCoefficients(bvp, ChangesSign, NULL));
  PetscCall(ExpectRefusal(wave, bvp, "sign"));
  PetscCall(BVP4SetRightHandSide(bvp, NotFinite, NULL));
  PetscCall(ExpectRefusal(wave, bvp, "finite"));
  PetscCall(BVP4SetEquation(bvp, "u'''' = u^2"));
  PetscCall(ExpectRefusal(wave, bvp, "linear"));
  PetscCall(BVP4SetEquation(bvp, "u'''' = lambda*u"));
  PetscCall(ExpectRefusal(wave, bvp, "lambda"));
  PetscCall(BVP4SetType(bvp, BVP4CLAMPED));
  PetscCall(BVP4SetJoint(bvp, 0.5, identity, identity, NULL));
  PetscCall(ExpectRefusal(wave, bvp, "clamped"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestBadOptions(BVP4 bvp)
{
  PetscFunctionBeginUser;
  ExpectError(ApplyOptions(bvp, "-bvp4_n 100"), "100");
  ExpectError(ApplyOptions(bvp, "-bvp4_m many"), "-bvp4_m needs a whole number");
  ExpectError(ApplyOptions(bvp, "-bvp4_m 4294967297"), "limit");
  ExpectError(ApplyOptions(bvp, "-bvp4_n -1"), "negative");
  ExpectError(ApplyOptions(bvp, "-bvp4_n"), "no value");
  ExpectError(ApplyOptions(bvp, "-bvp4_tol 1e-6x"), "-bvp4_tol");
  ExpectError(ApplyOptions(bvp, "-bvp4_error_if_not_converged perhaps"), "perhaps");
  ExpectError(ApplyOptions(bvp, "-bvp4_breakpoints 0.5,L"), "L");
  ExpectError(ApplyOptions(bvp, "-bvp4_partition random"), "adaptive, uniform, geometric or points, not \"random\"");
  ExpectError(ApplyOptions(bvp, "-bvp4_type spectral"), "spectral");
  ExpectError(ApplyOptions(bvp, "-bvp4_interval -pi,pi"), "-bvp4_interval");
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestCallsOutOfOrder());
  for (PetscInt m = 0; m <= 6; m += 6) {
    Wave wave;
    BVP4 bvp;

    PetscCall(WaveCreate(m, &wave, &bvp));
    PetscCall(BVP4Solve(bvp));
    PetscCall(TestBadSettings(bvp));
    PetscCall(TestBadArguments(bvp));
    PetscCall(WaveCheck(&wave, bvp)); /* a refused call changes nothing */
    PetscCall(TestBadOptions(bvp));
    PetscCall(WaveSolveAndCheck(&wave, bvp));
    PetscCall(TestBadProblems(&wave, bvp));
    PetscCall(BVP4Destroy(&bvp));
  }
  PetscCall(PetscFinalize());
  return 0;
}
