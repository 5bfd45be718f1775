/* In derivatives, the matrices are formed as local.h states them, and so are a check on the kernel. */
#include "local/dense.h"

/* A may be singular to rounding while the match is sound, and PETSc's LU raises an error if a pivot then happens to be exactly zero.
   Other rounding errors cure that, so this many are tried, each adding the shift to the diagonal once more. */
#define ATTEMPTS      8
#define ATTEMPT_SHIFT (64 * PETSC_MACHINE_EPSILON)

static PetscErrorCode CreateVectors(BVP4Local *local)
{
  PetscFunctionBegin;
  if (!local->in) PetscCall(VecCreateSeq(PETSC_COMM_SELF, local->rule->n, &local->in));
  if (!local->out) PetscCall(VecCreateSeq(PETSC_COMM_SELF, local->rule->n, &local->out));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DenseCreate_Private(BVP4Local *local)
{
  PetscFunctionBegin;
  PetscCall(PetscCalloc1(local->lanes.m, &local->panels));
  local->npanels = local->lanes.m;
  PetscCall(CreateVectors(local));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DenseDestroy_Private(BVP4Local *local)
{
  PetscFunctionBegin;
  for (PetscInt p = 0; p < local->npanels; p++) PetscCall(MatDestroy(&local->panels[p]));
  local->npanels = 0;
  PetscCall(PetscFree(local->panels));
  if (local->last) PetscCall(MatDestroy(&local->last));
  PetscCall(VecDestroy(&local->in));
  PetscCall(VecDestroy(&local->out));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves with a panel's factors, for vectors whose entries are `stride` apart. */
static PetscErrorCode Solve(const BVP4Local *local, Mat factors, PetscInt stride, PetscBool transpose, const PetscScalar in[],
                            PetscScalar out[])
{
  PetscScalar       *b;
  const PetscScalar *x;

  PetscFunctionBegin;
  PetscCall(VecGetArrayWrite(local->in, &b));
  for (PetscInt i = 0; i < local->rule->n; i++) b[i] = in[i * stride];
  PetscCall(VecRestoreArrayWrite(local->in, &b));
  PetscCall((transpose ? MatSolveTranspose : MatSolve)(factors, local->in, local->out));
  PetscCall(VecGetArrayRead(local->out, &x));
  for (PetscInt i = 0; i < local->rule->n; i++) out[i * stride] = x[i];
  PetscCall(VecRestoreArrayRead(local->out, &x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A is by columns, and zero on entry. */
static void AssembleDerivatives(const BVP4Local *local, PetscInt p, PetscScalar A[])
{
  const BVP4Rule *rule = local->rule;
  const PetscInt  n = rule->n;
  const PetscReal h = local->h[BVP4LanesIndex_Private(&local->lanes, 1, p, 0)];

  for (PetscInt i = 0; i < n; i++) {
    A[i + n * i] = 1;
    for (PetscInt j = 0; j < 4; j++) {
      const PetscScalar a = BVP4LocalCoefficient_Private(local, p, j)[i * local->lanes.width];

      for (PetscInt c = 0; c < n; c++) A[i + n * c] += a * PetscPowRealInt(h, 4 - j) * rule->integral[j][i * rule->N + c];
    }
  }
}

static PetscErrorCode AssembleForces(const BVP4Local *local, PetscInt p, PetscScalar A[])
{
  const PetscInt n = local->rule->n, N = local->rule->N, lane = p / local->lanes.batches;
  BVP4Buffer     buffer = {0};
  PetscScalar   *batch;

  PetscFunctionBegin;
  PetscCall(BVP4BufferReserve_Private(&buffer, BVP4_ARRAY(batch, N * local->block)));
  local->kernel->assemble(local, p % local->lanes.batches, batch);
  for (PetscInt i = 0; i < n; i++)
    for (PetscInt c = 0; c < n; c++) A[i + n * c] = batch[(i * N + c) * local->lanes.width + lane];
  PetscCall(BVP4BufferDestroy_Private(&buffer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DenseCreateMatrix_Private(const BVP4Local *local, PetscInt p, Mat *A)
{
  PetscScalar *entries;

  PetscFunctionBegin;
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, local->rule->n, local->rule->n, NULL, A));
  PetscCall(MatDenseGetArray(*A, &entries));
  if (local->form == BVP4_FORM_FORCES) PetscCall(AssembleForces(local, p, entries));
  else AssembleDerivatives(local, p, entries);
  PetscCall(MatDenseRestoreArray(*A, &entries));
  PetscCall(MatAssemblyBegin(*A, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*A, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In derivatives: A Z is minus the equation's terms in each component of the state. */
static PetscErrorCode FindZ(BVP4Local *local, PetscInt p, Mat factors)
{
  const BVP4Rule *rule = local->rule;
  const PetscInt  width = local->lanes.width;
  const PetscReal h = local->h[BVP4LanesIndex_Private(&local->lanes, 1, p, 0)];
  PetscScalar    *z = local->z + BVP4LanesIndex_Private(&local->lanes, 4 * rule->N, p, 0);

  PetscFunctionBegin;
  for (PetscInt i = 0; i < rule->n; i++) {
    for (PetscInt c = 0; c < 4; c++) z[(4 * i + c) * width] = 0;
    for (PetscInt j = 0; j < 4; j++) {
      PetscScalar term = BVP4LocalCoefficient_Private(local, p, j)[i * width];

      for (PetscInt c = j; c < 4; c++) {
        z[(4 * i + c) * width] -= term;
        term *= h * rule->s[i] / (c - j + 1);
      }
    }
  }
  for (PetscInt c = 0; c < 4; c++) PetscCall(Solve(local, factors, 4 * width, PETSC_FALSE, z + c * width, z + c * width));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A zero on R's diagonal would fail every solve. It is replaced as in the kernel. */
static PetscErrorCode FactorQR(PetscInt n, const MatFactorInfo *info, Mat A)
{
  PetscScalar *R;

  PetscFunctionBegin;
  PetscCall(MatQRFactor(A, NULL, info));
  PetscCall(MatDenseGetArray(A, &R));
  for (PetscInt i = 0; i < n; i++)
    if (R[i + n * i] == 0) R[i + n * i] = PETSC_MACHINE_EPSILON;
  PetscCall(MatDenseRestoreArray(A, &R));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FactorPanel(BVP4Local *local, PetscInt p, PetscReal shift)
{
  MatFactorInfo info;

  PetscFunctionBegin;
  PetscCall(MatDestroy(&local->panels[p]));
  PetscCall(BVP4DenseCreateMatrix_Private(local, p, &local->panels[p]));
  PetscCall(MatShift(local->panels[p], shift));
  PetscCall(MatFactorInfoInitialize(&info));
  if (local->type == BVP4_LOCAL_LU) PetscCall(MatLUFactor(local->panels[p], NULL, NULL, &info));
  else PetscCall(FactorQR(local->rule->n, &info, local->panels[p]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DenseFactor_Private(BVP4Local *local, PetscInt k)
{
  PetscFunctionBegin;
  PetscCall(PetscArrayzero(local->z + 4 * (size_t)k * local->parts * local->block, 4 * local->block));
  for (PetscInt p = k; p < local->lanes.m; p += local->lanes.batches) {
    PetscErrorCode status = PETSC_ERR_MAT_LU_ZRPVT;

    PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
    for (PetscInt attempt = 0; status && attempt < ATTEMPTS; attempt++) status = FactorPanel(local, p, attempt * ATTEMPT_SHIFT);
    PetscCall(PetscPopErrorHandler());
    if (status) PetscCall(FactorPanel(local, p, PETSC_SQRT_MACHINE_EPSILON)); /* an error of another kind comes again, and is now raised */
    if (local->form == BVP4_FORM_DERIVATIVES) PetscCall(FindZ(local, p, local->panels[p]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DenseSolve_Private(const BVP4Local *local, PetscInt k, PetscBool transpose, const PetscScalar in[], PetscScalar out[])
{
  PetscFunctionBegin;
  if (in != out) PetscCall(PetscArraycpy(out, in, local->block));
  for (PetscInt l = 0, p = k; p < local->lanes.m; l++, p += local->lanes.batches)
    PetscCall(Solve(local, local->panels[p], local->lanes.width, transpose, out + l, out + l));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The weight of sigma at node c in what is added at node i: coefficient n - 1 - r times t^r, though almost any independent loads would do. */
static PetscReal AddedWeight(const BVP4Local *local, PetscInt i, PetscInt c)
{
  const BVP4Rule *rule = local->rule;
  PetscReal       sum = 0;

  for (PetscInt r = local->added - 1; r >= 0; r--) sum = sum * rule->t[i] + rule->legendre[(rule->n - 1 - r) * rule->N + c];
  return sum;
}

void BVP4LocalSubtractTails_Private(const BVP4Local *local, PetscInt k, PetscBool transpose, const PetscScalar sigma[],
                                    PetscScalar residual[])
{
  const PetscInt n = local->rule->n, width = local->lanes.width, lane = (local->lanes.m - 1) / local->lanes.batches;

  if (k != (local->lanes.m - 1) % local->lanes.batches) return;
  for (PetscInt i = 0; i < n; i++)
    for (PetscInt c = 0; c < n; c++)
      residual[i * width + lane] -= (transpose ? AddedWeight(local, c, i) : AddedWeight(local, i, c)) * sigma[c * width + lane];
}

PetscErrorCode BVP4LocalAddTails_Private(BVP4Local *local, PetscInt count)
{
  const PetscInt n = local->rule->n, p = local->lanes.m - 1;
  MatFactorInfo  info;
  PetscScalar   *A;

  PetscFunctionBegin;
  PetscCall(CreateVectors(local));
  PetscCall(BVP4DenseCreateMatrix_Private(local, p, &local->last));
  PetscCall(MatDenseGetArray(local->last, &A));
  local->added = count;
  for (PetscInt c = 0; c < n; c++)
    for (PetscInt i = 0; i < n; i++) A[i + n * c] += AddedWeight(local, i, c);
  PetscCall(MatDenseRestoreArray(local->last, &A));
  PetscCall(MatFactorInfoInitialize(&info));
  PetscCall(MatLUFactor(local->last, NULL, NULL, &info));
  PetscCall(FindZ(local, p, local->last));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DenseSolveLast_Private(const BVP4Local *local, PetscBool transpose, const PetscScalar in[], PetscScalar out[])
{
  const PetscInt lane = (local->lanes.m - 1) / local->lanes.batches;

  return Solve(local, local->last, local->lanes.width, transpose, in + lane, out + lane);
}
