/* Nodal vectors, and problems that are stated with them. */
#include "embedding/vectors.h"

/* With two panels on three ranks, one rank has none. */
static PetscErrorCode TestNodesAndWeights(PetscInt m)
{
  const PetscInt n = 5;
  Wave           wave;
  BVP4           bvp;
  Vec            x, w;
  PetscInt       first, count, start, end, size;
  PetscScalar    sum;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(m, &wave, &bvp));
  PetscCall(BVP4SetInterval(bvp, 1, 2));
  PetscCall(BVP4SetNodeCount(bvp, n));
  PetscCall(BVP4SetPartitionType(bvp, BVP4_PARTITION_GEOMETRIC));
  PetscCall(BVP4CreateNodalVec(bvp, &x));
  PetscCall(BVP4GetPartition(bvp, &first, &count, NULL));
  PetscCall(VecGetOwnershipRange(x, &start, &end));
  PetscCall(VecGetSize(x, &size));
  Expect(start == n * first && end == n * (first + count) && size == n * m);
  PetscCall(VecDuplicate(x, &w));
  PetscCall(BVP4GetNodes(bvp, x));
  PetscCall(BVP4GetWeights(bvp, w));
  for (PetscInt p = 1; p <= 2 * n; p++) { /* Gauss's rule integrates x^(p-1) exactly */
    const PetscReal integral = (PetscPowRealInt(2, p) - 1) / p;

    PetscCall(VecSum(w, &sum));
    ExpectSmall(PetscAbsScalar(sum - integral), TOLERANCE * integral);
    PetscCall(VecPointwiseMult(w, w, x));
  }
  PetscCall(VecDestroy(&w));
  PetscCall(VecDestroy(&x));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckAtNodes(Wave *wave, BVP4 bvp, PetscInt highest)
{
  Vec u, exact;

  PetscFunctionBeginUser;
  PetscCall(BVP4CreateNodalVec(bvp, &u));
  for (PetscInt j = 0; j <= highest; j++) {
    PetscCall(BVP4EvaluateAtNodes(bvp, j, u));
    PetscCall(CreateSamples(bvp, WaveValue, wave, j, &exact));
    PetscCall(ExpectClose(u, exact));
    PetscCall(VecDestroy(&exact));
  }
  PetscCall(VecDestroy(&u));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestSolutionAtNodes(BVP4Type type, PetscInt m)
{
  Wave wave;
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(m, &wave, &bvp));
  PetscCall(BVP4SetType(bvp, type));
  PetscCall(BVP4Solve(bvp));
  PetscCall(CheckAtNodes(&wave, bvp, m ? 4 : 3)); /* adaptivity does not aim at u'''' */
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* a_j for j < 5, and then f. */
static PetscScalar WaveData(void *ctx, PetscInt j, PetscReal x)
{
  PetscScalar        data[6] = {0};
  PetscScalar *const a[5] = {data, data + 1, data + 2, data + 3, data + 4};

  if (WaveCoefficients(NULL, 1, &x, a, ctx) || WaveLoad(NULL, 1, &x, data + 5, ctx)) return (PetscReal)NAN;
  return data[j];
}

/* The vectors are spoilt and destroyed at once, since the solver must have copied them. */
static PetscErrorCode SetNodalData(Wave *wave, BVP4 bvp, PetscBool coefficients)
{
  Vec data[6] = {NULL};

  PetscFunctionBeginUser;
  for (PetscInt j = 0; j < 6; j++)
    if (j != 2 && j != 3 && (j != 0 || wave->k != 0)) PetscCall(CreateSamples(bvp, WaveData, wave, j, &data[j]));
  if (coefficients) PetscCall(BVP4SetNodalCoefficients(bvp, data));
  PetscCall(BVP4SetNodalRightHandSide(bvp, data[5]));
  PetscCall(WaveSetValues(wave, bvp));
  for (PetscInt j = 0; j < 6; j++) {
    if (data[j]) PetscCall(VecSet(data[j], 7));
    PetscCall(VecDestroy(&data[j]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestNodalData(PetscInt m)
{
  Wave      wave;
  BVP4      bvp;
  PetscInt  before, after;
  PetscReal estimate;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(m, &wave, &bvp));
  PetscCall(SetNodalData(&wave, bvp, PETSC_TRUE));
  wave.coefficient_calls = wave.load_calls = 0;
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
  ExpectSmall(estimate, TOLERANCE);
  Expect(wave.coefficient_calls == 0 && wave.load_calls == 0);

  PetscCall(EventCount("BVP4Factor", &before));
  wave.rate = 1.5;
  PetscCall(SetNodalData(&wave, bvp, PETSC_FALSE));
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  PetscCall(EventCount("BVP4Factor", &after));
  Expect(after == before);

  wave.k = 0; /* so a0 becomes NULL */
  PetscCall(SetNodalData(&wave, bvp, PETSC_TRUE));
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  PetscCall(BVP4Reset(bvp));
  PetscCall(WaveSolveAndCheck(&wave, bvp));

  PetscCall(BVP4SetPanelCount(bvp, m + 1));
  ExpectError(BVP4Solve(bvp), "partition");
  PetscCall(SetNodalData(&wave, bvp, PETSC_TRUE));
  PetscCall(WaveSolveAndCheck(&wave, bvp));

  wave.b = 1.25; /* as many nodes as before, in other places */
  PetscCall(BVP4SetInterval(bvp, wave.a, wave.b));
  ExpectError(BVP4Solve(bvp), "BVP4SetNodalCoefficients");
  PetscCall(BVP4SetCoefficients(bvp, WaveCoefficients, &wave));
  ExpectError(BVP4Solve(bvp), "BVP4SetNodalRightHandSide");
  PetscCall(SetNodalData(&wave, bvp, PETSC_TRUE));
  PetscCall(WaveSolveAndCheck(&wave, bvp));

  wave.k = 9;
  PetscCall(BVP4SetPanelCount(bvp, PETSC_DETERMINE));
  ExpectError(BVP4Solve(bvp), "partition");
  PetscCall(WaveSetAll(&wave, bvp));
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestAdaptivePartition(void)
{
  Wave wave;
  BVP4 bvp;
  Vec  v[5] = {NULL};
  Mat  S;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(0, &wave, &bvp));
  ExpectError(BVP4CreateNodalVec(bvp, &v[4]), "BVP4Solve");
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4CreateNodalVec(bvp, &v[4]));
  ExpectError(BVP4SetNodalRightHandSide(bvp, v[4]), "-bvp4_m");
  ExpectError(BVP4SetNodalCoefficients(bvp, v), "BVP4FreezePartition");
  ExpectError(BVP4CreateSolutionOperator(bvp, 0, &S), "BVP4FreezePartition");
  PetscCall(BVP4FreezePartition(bvp));
  PetscCall(SetNodalData(&wave, bvp, PETSC_TRUE));
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  PetscCall(VecDestroy(&v[4]));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The point load goes with the text, and its breakpoint stays with the vectors. */
static PetscErrorCode TestNodalCoefficientsReplaceText(PetscInt m)
{
  const char *equation;
  Wave        wave;
  BVP4        bvp;
  Vec         a[5] = {NULL};
  PetscInt    before, after;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(m, &wave, &bvp));
  PetscCall(BVP4SetEquation(bvp, "u'''' = 1 + delta(x - 0.3)"));
  PetscCall(BVP4SetConditions(bvp, "clamped(0); free(1)"));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4FreezePartition(bvp));
  PetscCall(BVP4CreateNodalVec(bvp, &a[4]));
  ExpectError(BVP4SetNodalCoefficients(bvp, a), "free");
  PetscCall(BVP4Solve(bvp));

  PetscCall(BVP4SetConditions(bvp, NULL));
  PetscCall(WaveSetValues(&wave, bvp));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4FreezePartition(bvp));
  PetscCall(BVP4GetPanelCount(bvp, &before));
  PetscCall(SetNodalData(&wave, bvp, PETSC_TRUE));
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  PetscCall(BVP4GetPanelCount(bvp, &after));
  PetscCall(BVP4GetEquation(bvp, &equation));
  Expect(after == before && !equation);
  PetscCall(VecDestroy(&a[4]));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestRefusals(PetscMPIInt ranks)
{
  Wave     wave;
  BVP4     bvp;
  Vec      a[5] = {NULL}, other;
  PetscInt size;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(4, &wave, &bvp));
  ExpectError(BVP4SetNodalCoefficients(bvp, a), "a[4]");
  PetscCall(BVP4CreateNodalVec(bvp, &a[4]));
  ExpectError(BVP4EvaluateAtNodes(bvp, 0, a[4]), "BVP4Solve");
  PetscCall(BVP4Solve(bvp));
  ExpectError(BVP4EvaluateAtNodes(bvp, 5, a[4]), "0 to 4");

  /* On one rank the length is wrong, and on more the split. */
  PetscCall(VecGetSize(a[4], &size));
  PetscCall(VecCreateMPI(PETSC_COMM_WORLD, PETSC_DECIDE, size + (ranks == 1), &other));
  ExpectError(BVP4GetNodes(bvp, other), "layout");
  ExpectError(BVP4EvaluateAtNodes(bvp, 0, other), "layout");
  ExpectError(BVP4SetNodalRightHandSide(bvp, other), "layout");
  PetscCall(WaveCheck(&wave, bvp));

  PetscCall(BVP4SetNodalCoefficients(bvp, a));
  ExpectError(BVP4Solve(bvp), "zero");
  PetscCall(BVP4SetCoefficients(bvp, WaveCoefficients, &wave));
  PetscCall(VecSet(a[4], (PetscReal)INFINITY));
  PetscCall(BVP4SetNodalRightHandSide(bvp, a[4]));
  ExpectError(BVP4Solve(bvp), "finite");
  PetscCall(BVP4SetType(bvp, BVP4CLAMPED));
  ExpectError(BVP4SetNodalRightHandSide(bvp, a[4]), "clamped");
  ExpectError(BVP4Solve(bvp), "clamped");
  PetscCall(VecDestroy(&other));
  PetscCall(VecDestroy(&a[4]));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscMPIInt ranks;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscLogDefaultBegin());
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &ranks));
  for (PetscInt m = 2; m < 30; m += 17) {
    PetscCall(TestNodesAndWeights(m));
    PetscCall(TestSolutionAtNodes(BVP4CAUSAL, m));
    PetscCall(TestNodalData(m));
  }
  PetscCall(TestSolutionAtNodes(BVP4CAUSAL, 0));
  if (ranks == 1) PetscCall(TestSolutionAtNodes(BVP4CLAMPED, 2));
  PetscCall(TestAdaptivePartition());
  for (PetscInt m = 0; m <= 4; m += 4) PetscCall(TestNodalCoefficientsReplaceText(m));
  PetscCall(TestRefusals(ranks));
  PetscCall(PetscFinalize());
  return 0;
}
