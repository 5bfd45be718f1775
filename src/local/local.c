#include "local/local.h"

#define CACHED_BYTES (1 << 18) /* of factors: less than this is still in cache from the last pass */

/* The matrix is made again only when its memory or its shape changes, since that costs as much as a small solve. */
static PetscErrorCode ReserveFactors(BVP4Local *local)
{
  const PetscInt     rows = local->rule->N * local->rule->N, places = local->lanes.batches * local->lanes.width;
  const PetscScalar *held = local->lu;
  PetscInt           old_rows = 0, columns = 0;

  PetscFunctionBegin;
  if (local->factors) PetscCall(MatGetSize(local->factors, &old_rows, &columns));
  PetscCall(BVP4BufferReserve_Private(&local->memory_lu, BVP4_ARRAY(local->lu, (size_t)rows * places)));
  if (local->lu == held && rows == old_rows && places <= columns) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MatDestroy(&local->factors));
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, rows, places, local->lu, &local->factors));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4LocalSetPanels_Private(BVP4Local *local, const BVP4Rule *rule, BVP4KernelType kernel, BVP4LocalType type, PetscInt m,
                                          const PetscReal x[])
{
  const BVP4Lanes lanes = BVP4LanesCreate_Private(kernel, m);
  const size_t    places = (size_t)lanes.batches * lanes.width, nodes = places * rule->N;

  PetscFunctionBegin;
  PetscCall(BVP4DenseDestroy_Private(local));
  local->rule = rule;
  local->lanes = lanes;
  local->type = type;
  local->block = rule->N * lanes.width;
  local->kernel = &BVP4LocalKernel_Portable;
#if BVP4_HAVE_AVX
  if (lanes.kernel == BVP4_KERNEL_AVX2) local->kernel = &BVP4LocalKernel_AVX2;
  if (lanes.kernel == BVP4_KERNEL_AVX512) local->kernel = &BVP4LocalKernel_AVX512;
#endif
  PetscCall(BVP4BufferReserve_Private(&local->memory, BVP4_ARRAY(local->left, places), BVP4_ARRAY(local->h, places),
                                      BVP4_ARRAY(local->terms, lanes.batches), BVP4_ARRAY(local->a, 5 * nodes),
                                      BVP4_ARRAY(local->z, 4 * nodes), BVP4_ARRAY(local->order, nodes)));
  for (PetscInt k = 0; k < lanes.batches; k++) {
    for (PetscInt l = 0, p = k; l < lanes.width; l++, p += lanes.batches) {
      local->left[k * lanes.width + l] = x[PetscMin(p, m)];
      local->h[k * lanes.width + l] = p < m ? (x[p + 1] - x[p]) / 2 : 0;
    }
  }
  PetscCall(type == BVP4_LOCAL_BATCHED ? ReserveFactors(local) : BVP4DenseCreate_Private(local));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4LocalDestroy_Private(BVP4Local *local)
{
  PetscFunctionBegin;
  PetscCall(BVP4DenseDestroy_Private(local));
  PetscCall(MatDestroy(&local->factors));
  PetscCall(BVP4BufferDestroy_Private(&local->memory));
  PetscCall(BVP4BufferDestroy_Private(&local->memory_lu));
  PetscCall(PetscMemzero(local, sizeof(*local)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* PetscPrefetchBlock() cannot serve: its hints need a header that newer PETSc does not include. */
static void Prefetch(const PetscScalar values[], size_t count)
{
  for (size_t byte = 0; byte < count * sizeof(*values); byte += 64) __builtin_prefetch((const char *)values + byte, 0, 2);
}

void BVP4LocalPrefetch_Private(const BVP4Local *local, PetscInt k)
{
  const size_t block = local->block, size = block * local->rule->N;

  if (local->type != BVP4_LOCAL_BATCHED || size * local->lanes.batches * sizeof(PetscScalar) < CACHED_BYTES) return;
  Prefetch(local->a + (5 * (size_t)k + 4) * block, block);
  if (local->terms[k] % BVP4_PIVOTED) Prefetch(local->lu + k * size, size);
}

void BVP4LocalFromPanels_Private(const BVP4Local *local, PetscInt k, const PetscScalar panels[], PetscScalar batch[])
{
  const PetscInt n = local->rule->n, width = local->lanes.width;

  memset(batch, 0, local->block * sizeof(*batch));
  for (PetscInt l = 0, p = k; p < local->lanes.m; l++, p += local->lanes.batches)
    for (PetscInt i = 0; i < n; i++) batch[i * width + l] = panels[(size_t)p * n + i];
}

void BVP4LocalToPanels_Private(const BVP4Local *local, PetscInt k, const PetscScalar batch[], PetscScalar panels[])
{
  const PetscInt n = local->rule->n, width = local->lanes.width;

  for (PetscInt l = 0, p = k; p < local->lanes.m; l++, p += local->lanes.batches)
    for (PetscInt i = 0; i < n; i++) panels[(size_t)p * n + i] = batch[i * width + l];
}
