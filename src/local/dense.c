/* The local solves as the formulas of local.h state them, one PETSc dense matrix to a panel. It is the check on the kernel. */
#include "local/local.h"

PetscErrorCode BVP4DenseCreate_Private(BVP4Local *local)
{
  const PetscInt n = local->rule->n;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(local->lanes.m, &local->panels));
  local->npanels = local->lanes.m;
  PetscCall(VecCreateSeq(PETSC_COMM_SELF, n, &local->in));
  PetscCall(VecCreateSeq(PETSC_COMM_SELF, n, &local->out));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DenseDestroy_Private(BVP4Local *local)
{
  PetscFunctionBegin;
  for (PetscInt p = 0; p < local->npanels; p++) PetscCall(MatDestroy(&local->panels[p]));
  local->npanels = 0;
  PetscCall(PetscFree(local->panels));
  PetscCall(VecDestroy(&local->in));
  PetscCall(VecDestroy(&local->out));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves on panel p, for vectors whose entries are `stride` apart. */
static PetscErrorCode Solve(const BVP4Local *local, PetscInt p, PetscInt stride, const PetscScalar in[], PetscScalar out[])
{
  PetscScalar       *b;
  const PetscScalar *x;

  PetscFunctionBegin;
  PetscCall(VecGetArrayWrite(local->in, &b));
  for (PetscInt i = 0; i < local->rule->n; i++) b[i] = in[i * stride];
  PetscCall(VecRestoreArrayWrite(local->in, &b));
  PetscCall(MatSolve(local->panels[p], local->in, local->out));
  PetscCall(VecGetArrayRead(local->out, &x));
  for (PetscInt i = 0; i < local->rule->n; i++) out[i * stride] = x[i];
  PetscCall(VecRestoreArrayRead(local->out, &x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets the panel's matrix to A, and z to A Z. a and z point at the panel's lane. */
static PetscErrorCode Assemble(BVP4Local *local, PetscInt p, PetscReal h, PetscReal diagonal, const PetscScalar a[], PetscScalar z[])
{
  const BVP4Rule *rule = local->rule;
  const PetscInt  n = rule->n, width = local->lanes.width;
  PetscScalar    *A;

  PetscFunctionBegin;
  PetscCall(MatDestroy(&local->panels[p]));
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, n, n, NULL, &local->panels[p]));
  PetscCall(MatDenseGetArray(local->panels[p], &A));
  for (PetscInt i = 0; i < n; i++) {
    A[i + n * i] = diagonal;
    for (PetscInt c = 0; c < 4; c++) z[(4 * i + c) * width] = 0;
    for (PetscInt j = 0; j < 4; j++) {
      const PetscScalar aj = a[j * local->block + i * width];
      PetscScalar       term = aj;

      for (PetscInt c = 0; c < n; c++) A[i + n * c] += aj * PetscPowRealInt(h, 4 - j) * rule->integral[j][i * rule->N + c];
      for (PetscInt c = j; c < 4; c++) {
        z[(4 * i + c) * width] -= term;
        term *= h * rule->s[i] / (c - j + 1);
      }
    }
  }
  PetscCall(MatDenseRestoreArray(local->panels[p], &A));
  PetscCall(MatAssemblyBegin(local->panels[p], MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(local->panels[p], MAT_FINAL_ASSEMBLY));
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

static PetscErrorCode FactorPanel(BVP4Local *local, PetscInt k, PetscInt l, PetscReal diagonal)
{
  const PetscInt width = local->lanes.width, p = l * local->lanes.batches + k;
  PetscScalar   *z = local->z + 4 * (size_t)k * local->block + l;
  MatFactorInfo  info;

  PetscFunctionBegin;
  PetscCall(Assemble(local, p, local->h[k * width + l], diagonal, local->a + 5 * (size_t)k * local->block + l, z));
  PetscCall(MatFactorInfoInitialize(&info));
  if (local->type == BVP4_LOCAL_LU) PetscCall(MatLUFactor(local->panels[p], NULL, NULL, &info));
  else PetscCall(FactorQR(local->rule->n, &info, local->panels[p]));
  for (PetscInt c = 0; c < 4; c++) PetscCall(Solve(local, p, 4 * width, z + c * width, z + c * width));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A may be singular to rounding while the match is sound, and PETSc's LU raises an error if a pivot then happens to be exactly zero.
   Other rounding errors cure that; any other error comes again on the last attempt. */
PetscErrorCode BVP4DenseFactor_Private(BVP4Local *local, PetscInt k)
{
  PetscFunctionBegin;
  PetscCall(PetscArrayzero(local->z + 4 * (size_t)k * local->block, 4 * local->block));
  for (PetscInt l = 0; l < BVP4LanesUsed_Private(&local->lanes, k); l++) {
    PetscErrorCode status = PETSC_ERR_MAT_LU_ZRPVT;

    PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
    for (PetscInt attempt = 0; status && attempt < 8; attempt++)
      status = FactorPanel(local, k, l, 1 + 64 * attempt * PETSC_MACHINE_EPSILON);
    PetscCall(PetscPopErrorHandler());
    if (status) PetscCall(FactorPanel(local, k, l, 1 + PETSC_SQRT_MACHINE_EPSILON));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DenseSolve_Private(const BVP4Local *local, PetscInt k, const PetscScalar in[], PetscScalar out[])
{
  PetscFunctionBegin;
  if (in != out) PetscCall(PetscArraycpy(out, in, local->block));
  for (PetscInt l = 0, p = k; p < local->lanes.m; l++, p += local->lanes.batches)
    PetscCall(Solve(local, p, local->lanes.width, out + l, out + l));
  PetscFunctionReturn(PETSC_SUCCESS);
}
