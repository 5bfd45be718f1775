/* One solver through many solves: what it keeps, and that it keeps nothing stale. */
#include "object/fixture.h"

/* A small match on one rank goes through its KSP only while logging is on, so the tests run both ways. */
static PetscBool logging;

/* Solves, and checks the answer and whether the solver factored, which samples the coefficients. */
static PetscErrorCode Resolve(Wave *wave, BVP4 bvp, PetscBool factors)
{
  PetscInt before = 0, after = 0;

  PetscFunctionBeginUser;
  wave->coefficient_calls = 0;
  if (logging) PetscCall(EventCount("BVP4Factor", &before));
  PetscCall(WaveSolveAndCheck(wave, bvp));
  if (logging) PetscCall(EventCount("BVP4Factor", &after));
  Expect(after - before == (logging && factors ? 1 : 0) && (wave->coefficient_calls > 0) == factors);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestFactorsAreKept(void)
{
  const PetscScalar curvature[4] = {0, 0, 1, 0};
  Wave              wave;
  BVP4              bvp;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(7, &wave, &bvp));
  PetscCall(BVP4SetUp(bvp));
  Expect(wave.coefficient_calls > 0);
  PetscCall(Resolve(&wave, bvp, PETSC_FALSE));
  PetscCall(Resolve(&wave, bvp, PETSC_FALSE));

  wave.rate = 3;
  PetscCall(BVP4SetRightHandSide(bvp, WaveLoad, &wave));
  PetscCall(WaveSetValues(&wave, bvp));
  PetscCall(Resolve(&wave, bvp, PETSC_FALSE));

  PetscCall(BVP4SetCondition(bvp, 1, curvature, NULL, 0));
  PetscCall(BVP4Solve(bvp));
  wave.load_calls = 0;
  PetscCall(BVP4SetCondition(bvp, 1, curvature, NULL, WaveDerivative(&wave, 2, 0)));
  PetscCall(Resolve(&wave, bvp, PETSC_FALSE));
  Expect(wave.load_calls == 0);

  wave.k = 50;
  PetscCall(BVP4SetCoefficients(bvp, WaveCoefficients, &wave));
  PetscCall(BVP4SetRightHandSide(bvp, WaveLoad, &wave));
  PetscCall(Resolve(&wave, bvp, PETSC_TRUE));
  PetscCall(BVP4Reset(bvp));
  PetscCall(Resolve(&wave, bvp, PETSC_TRUE));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The rows y(c-) - 2 y(c+) = g, which the wave meets if g = -y(c). */
static PetscErrorCode SetJoint(const Wave *wave, PetscReal c, BVP4 bvp)
{
  PetscScalar C[16] = {0}, D[16] = {0}, g[4];

  PetscFunctionBeginUser;
  for (int i = 0; i < 4; i++) C[5 * i] = 1, D[5 * i] = -2, g[i] = -WaveDerivative(wave, i, c);
  PetscCall(BVP4SetJoint(bvp, c, C, D, g));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestJointValuesKeepFactors(void)
{
  Wave wave;
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(7, &wave, &bvp));
  for (int round = 0; round < 2; round++) {
    wave.amplitude = 1 + round;
    PetscCall(BVP4SetRightHandSide(bvp, WaveLoad, &wave));
    PetscCall(WaveSetValues(&wave, bvp));
    PetscCall(SetJoint(&wave, 0.3, bvp));
    PetscCall(SetJoint(&wave, 0.9, bvp));
    PetscCall(Resolve(&wave, bvp, (PetscBool)(round == 0)));
  }
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Count(PETSC_UNUSED KSP ksp, PETSC_UNUSED PetscInt step, PETSC_UNUSED PetscReal norm, void *calls)
{
  ++*(PetscInt *)calls;
  return PETSC_SUCCESS;
}

static PetscErrorCode TestMatchMonitorSetAfterASolve(void)
{
  Wave      wave;
  BVP4      bvp;
  KSP       ksp;
  PetscInt  calls = 0;
  PetscReal estimate;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(7, &wave, &bvp));
  PetscCall(Resolve(&wave, bvp, PETSC_TRUE));
  PetscCall(BVP4GetMatchKSP(bvp, &ksp));
  PetscCall(KSPMonitorSet(ksp, Count, &calls, NULL));
  PetscCall(BVP4GetErrorEstimate(bvp, &estimate)); /* the present solution and its factors still serve */
  ExpectSmall(estimate, TOLERANCE);
  PetscCall(WaveCheck(&wave, bvp));
  calls = 0;
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  Expect(calls > 0);
  calls = 0;
  PetscCall(BVP4GetMatchKSP(bvp, &ksp));
  PetscCall(Resolve(&wave, bvp, PETSC_FALSE));
  Expect(calls > 0);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestRepeatedSolveCreatesNoObject(void)
{
  Wave          wave;
  BVP4          bvp;
  Vec           probes[2];
  PetscObjectId ids[2];

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(7, &wave, &bvp));
  for (int i = 0; i < 2; i++) { /* each new object takes the next id */
    PetscCall(WaveSetAll(&wave, bvp));
    PetscCall(BVP4Solve(bvp));
    PetscCall(VecCreate(PETSC_COMM_SELF, &probes[i]));
    PetscCall(PetscObjectGetId((PetscObject)probes[i], &ids[i]));
    PetscCall(VecDestroy(&probes[i]));
  }
  Expect(ids[1] == ids[0] + 1);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestFrozenPartition(void)
{
  Wave     wave;
  BVP4     bvp;
  PetscInt fine, m;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(0, &wave, &bvp));
  wave.rate = 12;
  PetscCall(WaveSetAll(&wave, bvp));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetPanelCount(bvp, &fine));
  PetscCall(BVP4FreezePartition(bvp));
  wave.rate = 0.5;
  PetscCall(BVP4SetCoefficients(bvp, WaveCoefficients, &wave));
  PetscCall(BVP4SetRightHandSide(bvp, WaveLoad, &wave));
  PetscCall(WaveSetValues(&wave, bvp));
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  PetscCall(BVP4GetPanelCount(bvp, &m));
  Expect(m == fine);
  PetscCall(BVP4Reset(bvp));
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  PetscCall(BVP4GetPanelCount(bvp, &m));
  Expect(m < fine);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Changes one thing, chosen by `choice`, to something chosen by `r` in [0, 6). The wave stays the solution, and stays resolved. */
static PetscErrorCode ChangeSomething(PetscInt choice, PetscInt r, Wave *wave, BVP4 bvp)
{
  const PetscReal   point = (PetscReal)(r + 1) / 8;
  const PetscScalar robin[4] = {0, 1, (PetscReal)r / 4, 0};
  PetscReal         estimate;
  PetscBool         has;

  PetscFunctionBeginUser;
  switch (choice) {
  case 0:
    wave->a = -(PetscReal)r / 16, wave->b = 1 + (PetscReal)r / 8;
    PetscCall(BVP4SetInterval(bvp, wave->a, wave->b));
    PetscCall(WaveSetValues(wave, bvp));
    break;
  case 1:
    wave->k = 10 * r;
    PetscCall(BVP4SetCoefficients(bvp, WaveCoefficients, wave));
    PetscCall(BVP4SetRightHandSide(bvp, WaveLoad, wave));
    break;
  case 2:
    wave->rate = 1 + (PetscReal)r / 4;
    PetscCall(BVP4ClearJoints(bvp));
    PetscCall(BVP4SetRightHandSide(bvp, WaveLoad, wave));
    PetscCall(WaveSetValues(wave, bvp));
    break;
  case 3:
    PetscCall(BVP4SetCondition(bvp, 3, NULL, robin, WaveDerivative(wave, 1, wave->b) + robin[2] * WaveDerivative(wave, 2, wave->b)));
    break;
  case 4:
    PetscCall(SetJoint(wave, point, bvp));
    break;
  case 5:
    PetscCall(BVP4SetNodeCount(bvp, (PetscDefined(USE_REAL___FLOAT128) ? 28 : 16) + r));
    break;
  case 6:
    PetscCall(BVP4SetPanelCount(bvp, 2 + 7 * r));
    break;
  case 7:
    PetscCall(BVP4SetPartitionType(bvp, r % 2 ? BVP4_PARTITION_UNIFORM : BVP4_PARTITION_ADAPTIVE));
    break;
  case 8:
    PetscCall(BVP4SetBreakpoints(bvp, r % 2, &point));
    break;
  case 9:
    PetscCall(BVP4SetLocalType(bvp, (BVP4LocalType)(r % 3)));
    break;
  case 10:
    PetscCall(BVP4HasKernelType((BVP4KernelType)(r % 4), &has));
    PetscCall(BVP4SetKernelType(bvp, has ? (BVP4KernelType)(r % 4) : BVP4_KERNEL_AUTO));
    break;
  case 11:
    PetscCall(BVP4SetType(bvp, BVP4CLAMPED));
    PetscCall(BVP4SetType(bvp, BVP4CAUSAL));
    break;
  case 12:
    PetscCall(BVP4Solve(bvp));
    PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
    ExpectSmall(estimate, TOLERANCE);
    PetscCall(r % 2 ? BVP4FreezePartition(bvp) : PETSC_SUCCESS);
    break;
  default:
    PetscCall(r % 2 ? BVP4Reset(bvp) : BVP4SetUp(bvp));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestChangesInAnyOrder(void)
{
  uint32_t random = 1;
  Wave     wave;
  BVP4     bvp;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(4, &wave, &bvp));
  PetscCall(BVP4SetScanPoints(bvp, 64));
  for (int step = 0; step < (PetscDefined(USE_REAL___FLOAT128) ? 100 : 600); step++) {
    random = random * 69069U + 1;
    PetscCall(ChangeSomething((PetscInt)(random >> 24) % 14, (PetscInt)(random >> 16) % 6, &wave, bvp));
    if (step % 3) PetscCall(WaveSolveAndCheck(&wave, bvp));
  }
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Text and callbacks replace each other. The text's solution is 16 x^2 (1 - x)^2. */
static PetscErrorCode TestLatestStatementWins(void)
{
  const PetscReal middle = 0.5;
  const char     *equation, *conditions;
  Wave            wave;
  BVP4            bvp;
  PetscScalar     u;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(0, &wave, &bvp));
  for (int round = 0; round < 2; round++) {
    PetscCall(BVP4SetEquation(bvp, "u'''' = 384"));
    PetscCall(BVP4SetConditions(bvp, "clamped(0); clamped(1)"));
    PetscCall(BVP4Solve(bvp));
    PetscCall(BVP4Evaluate(bvp, 0, 1, &middle, &u));
    ExpectSmall(PetscAbsScalar(u - 1), TOLERANCE);
    PetscCall(BVP4GetTextAsUnderstood(bvp, &equation, &conditions));
    Expect(equation && conditions);
    PetscCall(BVP4SetRightHandSide(bvp, NULL, NULL));
    PetscCall(BVP4SetBoundaryValues(bvp, 2, 0, 2, 0));
    PetscCall(BVP4Solve(bvp));
    PetscCall(BVP4Evaluate(bvp, 0, 1, &middle, &u));
    ExpectSmall(PetscAbsScalar(u - 2), TOLERANCE);
    PetscCall(BVP4GetTextAsUnderstood(bvp, &equation, &conditions));
    Expect(!equation && !conditions);
    PetscCall(WaveSetAll(&wave, bvp));
    PetscCall(WaveSolveAndCheck(&wave, bvp));
  }
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-logging", &logging, NULL));
  if (logging) PetscCall(PetscLogDefaultBegin());
  PetscCall(TestFactorsAreKept());
  PetscCall(TestJointValuesKeepFactors());
  PetscCall(TestMatchMonitorSetAfterASolve());
  PetscCall(TestRepeatedSolveCreatesNoObject());
  PetscCall(TestFrozenPartition());
  PetscCall(TestChangesInAnyOrder());
  PetscCall(TestLatestStatementWins());
  PetscCall(PetscFinalize());
  return 0;
}
