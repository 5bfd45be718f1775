#include "local/dense.h"
#include <petsc/private/petscimpl.h>

PetscLogEvent BVP4_LocalFactor, BVP4_LocalSolve;

#define CACHED_BYTES (1 << 18) /* of factors: less than this is still in cache from the last pass */

/* Factors that would take more bytes than this come from main memory at each solve, and finding them again is about as fast. That holds
   in derivatives, for vectors, and up to so many nodes for each lane; it halves the memory. */
#define KEPT_BYTES     (1 << 25)
#define NODES_PER_LANE 8

static PetscBool KeepsFactors(const BVP4Local *local)
{
  const size_t bytes = sizeof(PetscScalar) * local->rule->N * local->block * local->lanes.batches;

  if (!BVP4_HAVE_VECTORS || local->form != BVP4_FORM_DERIVATIVES) return PETSC_TRUE;
  return (PetscBool)(bytes <= KEPT_BYTES || local->rule->N > NODES_PER_LANE * local->lanes.width);
}

/* Making a dense matrix costs as much as five small solves. So the first one lasts until PetscFinalize(), and serves whoever finds it idle. */
static Mat lasting;

static PetscErrorCode ForgetLasting(void)
{
  lasting = NULL;
  return PETSC_SUCCESS;
}

static PetscErrorCode GetMatrix(PetscInt rows, PetscInt columns, PetscScalar entries[], Mat *A)
{
  PetscFunctionBegin;
  if (lasting && ((PetscObject)lasting)->refct == 1) {
    PetscCall(PetscObjectReference((PetscObject)lasting));
    *A = lasting;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, rows, columns, entries, A));
  if (lasting || PetscDefined(HAVE_THREADSAFETY)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscRegisterFinalize(ForgetLasting));
  PetscCall(PetscObjectRegisterDestroy((PetscObject)*A));
  PetscCall(PetscObjectReference((PetscObject)*A));
  lasting = *A;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The matrix has no memory of its own, so it can take another shape. */
static PetscErrorCode Reshape(Mat A, PetscInt rows, PetscInt columns, PetscScalar entries[])
{
  PetscLayout layouts[2];

  PetscFunctionBegin;
  PetscCall(PetscLayoutCreateFromSizes(PetscObjectComm((PetscObject)A), rows, rows, 1, &layouts[0]));
  PetscCall(PetscLayoutCreateFromSizes(PetscObjectComm((PetscObject)A), columns, columns, 1, &layouts[1]));
  PetscCall(MatSetLayouts(A, layouts[0], layouts[1]));
  for (PetscInt i = 0; i < 2; i++) PetscCall(PetscLayoutDestroy(&layouts[i]));
  PetscCall(MatDenseSetLDA(A, rows));
  PetscCall(MatSeqDenseSetPreallocation(A, entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}
static PetscErrorCode ReserveFactors(BVP4Local *local)
{
  const PetscBool    keeps = KeepsFactors(local);
  const PetscInt     rows = local->rule->N * local->rule->N, places = (keeps ? local->lanes.batches : BVP4_PLACES) * local->lanes.width;
  const PetscScalar *held = local->lu;
  PetscInt           old_rows = 0, columns = 0, *shared;

  PetscFunctionBegin;
  if (local->factors) PetscCall(MatGetSize(local->factors, &old_rows, &columns));
  PetscCall(BVP4BufferReserve_Private(&local->memory_lu, BVP4_ARRAY(local->lu, (size_t)rows * places), BVP4_ARRAY(shared, 1)));
  if (!keeps) {
    local->shared = shared;
    *shared = -1;
    PetscCall(PetscInfo(NULL, "The factors of %" PetscInt_FMT " panels would not stay in cache: finding them again for each solve\n",
                        local->lanes.m));
  }
  if (local->lu == held && rows == old_rows && places <= columns) PetscFunctionReturn(PETSC_SUCCESS);
  if (!local->factors) PetscCall(GetMatrix(rows, places, local->lu, &local->factors));
  PetscCall(Reshape(local->factors, rows, places, local->lu));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const BVP4LocalKernel *BVP4LocalKernel_Private(PETSC_UNUSED BVP4KernelType kernel, BVP4Form form)
{
#if BVP4_HAVE_AVX
  if (kernel == BVP4_KERNEL_AVX2) return &BVP4LocalKernel_AVX2[form];
  if (kernel == BVP4_KERNEL_AVX512) return &BVP4LocalKernel_AVX512[form];
#endif
  return &BVP4LocalKernel_Portable[form];
}

PetscErrorCode BVP4LocalSetPanels_Private(BVP4Local *local, const BVP4Rule *rule, BVP4Form form, BVP4KernelType kernel, BVP4LocalType type,
                                          PetscInt m, const PetscReal x[])
{
  const BVP4Lanes lanes = BVP4LanesCreate_Private(kernel, m);
  const size_t    places = (size_t)lanes.batches * lanes.width, nodes = places * rule->N;

  PetscFunctionBegin;
  PetscCall(BVP4DenseDestroy_Private(local));
  local->rule = rule;
  local->form = form;
  local->lanes = lanes;
  local->type = type;
  local->shared = NULL;
  local->terms = BVP4Terms_Private(form);
  local->parts = BVP4Parts_Private(form);
  local->block = rule->N * lanes.width;
  local->kernel = BVP4LocalKernel_Private(lanes.kernel, form);
  PetscCall(BVP4BufferReserve_Private(&local->memory, BVP4_ARRAY(local->left, places), BVP4_ARRAY(local->h, places),
                                      BVP4_ARRAY(local->flexibility, form == BVP4_FORM_FORCES ? places : 0),
                                      BVP4_ARRAY(local->flags, lanes.batches), BVP4_ARRAY(local->a, local->terms * nodes),
                                      BVP4_ARRAY(local->z, 4 * nodes * local->parts), BVP4_ARRAY(local->order, nodes)));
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

static PetscBool SharesPlace(const BVP4Local *local, PetscInt k)
{
  return (PetscBool)(local->shared && BVP4LocalPlace_Private(local, k) == BVP4_PLACE_SHARED);
}

static PetscErrorCode SolveBlock(const BVP4Local *local, PetscInt k, PetscBool transpose, const PetscScalar in[], PetscScalar out[])
{
  if (local->type != BVP4_LOCAL_BATCHED) return BVP4DenseSolve_Private(local, k, transpose, in, out);
  (transpose ? local->kernel->solve_transpose : local->kernel->solve)(local, k, in, out);
  return PETSC_SUCCESS;
}

static PetscBool HasLast(const BVP4Local *local, PetscInt k)
{
  return (PetscBool)(local->last && k == (local->lanes.m - 1) % local->lanes.batches);
}

static PetscErrorCode SolveWithLast(const BVP4Local *local, PetscInt k, PetscBool transpose, const PetscScalar in[], PetscScalar out[])
{
  PetscScalar kept[BVP4_MAX_BLOCK];

  PetscFunctionBegin;
  PetscCall(PetscArraycpy(kept, in, local->block));
  PetscCall(SolveBlock(local, k, transpose, in, out));
  PetscCall(BVP4DenseSolveLast_Private(local, transpose, kept, out));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In forces, for a load and a state as the kernel's `integrate` takes them. */
static PetscErrorCode SolveForces(const BVP4Local *local, PetscInt k, PetscInt unit, const PetscScalar f[], PetscScalar sigma[])
{
  _Alignas(64) PetscScalar work[4 * BVP4_MAX_BLOCK], moment_slope[BVP4_MAX_BLOCK];

  PetscFunctionBegin;
  local->kernel->integrate(local, k, unit, f, NULL, work, moment_slope);
  PetscCall(SolveBlock(local, k, PETSC_FALSE, moment_slope, moment_slope));
  local->kernel->integrate(local, k, unit, f, moment_slope, sigma, NULL);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveForcesTranspose(const BVP4Local *local, PetscInt k, const PetscScalar sigma[], PetscScalar f[])
{
  _Alignas(64) PetscScalar balance[BVP4_MAX_BLOCK];

  PetscFunctionBegin;
  local->kernel->integrate_transpose(local, k, sigma, NULL, f, balance);
  PetscCall(SolveBlock(local, k, PETSC_TRUE, balance, balance));
  local->kernel->integrate_transpose(local, k, sigma, balance, f, NULL);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindZInForces(BVP4Local *local, PetscInt k)
{
  const PetscInt           width = local->lanes.width, rows = 4 * local->rule->N;
  PetscScalar             *z = local->z + 16 * (size_t)k * local->block;
  _Alignas(64) PetscScalar sigma[4 * BVP4_MAX_BLOCK];

  PetscFunctionBegin;
  for (PetscInt c = 0; c < 4; c++) {
    PetscCall(SolveForces(local, k, c, NULL, sigma));
    for (PetscInt i = 0; i < rows; i++)
      for (PetscInt l = 0; l < width; l++) z[(4 * i + c) * width + l] = sigma[i * width + l];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Logs the flops of batch k, given per n^2 on a panel: those of the integrations in forces, and those with A if it is not I. PETSc
   logs its own factorizations and solves. */
static PetscErrorCode LogFlops(const BVP4Local *local, PetscInt k, PetscLogDouble integrating, PetscLogDouble with_matrix)
{
  const PetscInt n = local->rule->n;
  PetscLogDouble flops = local->form == BVP4_FORM_FORCES ? integrating : 0;

  if (local->type == BVP4_LOCAL_BATCHED && local->flags[k] & BVP4_HAS_TERMS) flops += with_matrix;
  return PetscLogFlops(flops * (PetscLogDouble)(n * n * BVP4LanesUsed_Private(&local->lanes, k)));
}

PetscErrorCode BVP4LocalFactor_Private(BVP4Local *local, PetscInt k)
{
  const PetscLogDouble n = (PetscLogDouble)local->rule->n, assembly = local->form == BVP4_FORM_FORCES ? 8 * n : 8;

  PetscFunctionBegin;
  PetscCall(PetscLogEventBegin(BVP4_LocalFactor, 0, 0, 0, 0));
  if (HasLast(local, k)) PetscCall(MatDestroy(&local->last));
  if (local->type == BVP4_LOCAL_BATCHED) local->kernel->factor(local, k);
  else PetscCall(BVP4DenseFactor_Private(local, k));
  if (SharesPlace(local, k)) *local->shared = k;
  if (local->form == BVP4_FORM_FORCES) PetscCall(FindZInForces(local, k));
  PetscCall(LogFlops(local, k, 4 * 10, assembly + 2 * n / 3 + 4 * 2));
  PetscCall(PetscLogEventEnd(BVP4_LocalFactor, 0, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static inline PetscErrorCode Solve(const BVP4Local *local, PetscInt k, PetscBool transpose, const PetscScalar in[], PetscScalar out[])
{
  PetscFunctionBegin;
  PetscCall(PetscLogEventBegin(BVP4_LocalSolve, 0, 0, 0, 0));
  if (SharesPlace(local, k) && *local->shared != k) {
    local->kernel->refactor(local, k);
    *local->shared = k;
    PetscCall(LogFlops(local, k, 0, 8 + 2 * (PetscLogDouble)local->rule->n / 3));
  }
  if (local->form == BVP4_FORM_FORCES) PetscCall(transpose ? SolveForcesTranspose(local, k, in, out) : SolveForces(local, k, -1, in, out));
  else if (HasLast(local, k)) PetscCall(SolveWithLast(local, k, transpose, in, out));
  else PetscCall(SolveBlock(local, k, transpose, in, out));
  PetscCall(LogFlops(local, k, 10, 2));
  PetscCall(PetscLogEventEnd(BVP4_LocalSolve, 0, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4LocalSolve_Private(const BVP4Local *local, PetscInt k, const PetscScalar in[], PetscScalar out[])
{
  return Solve(local, k, PETSC_FALSE, in, out);
}

PetscErrorCode BVP4LocalSolveTranspose_Private(const BVP4Local *local, PetscInt k, const PetscScalar in[], PetscScalar out[])
{
  return Solve(local, k, PETSC_TRUE, in, out);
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
  Prefetch(local->a + (local->terms * (size_t)k + BVP4_LEADING) * block, block);
  if (!(local->flags[k] & BVP4_HAS_TERMS)) return;
  if (local->shared) Prefetch(local->a + local->terms * (size_t)k * block, BVP4_LEADING * block);
  else Prefetch(BVP4LocalFactors_Private(local, k), size);
}

void BVP4LocalPrefetchSlopes_Private(const BVP4Local *local, PetscInt k, const PetscScalar function[], PetscBool with_Z)
{
  const size_t size = (size_t)local->parts * local->block;

  if (k >= local->lanes.batches || size * local->lanes.batches * sizeof(PetscScalar) < CACHED_BYTES) return;
  Prefetch(function + k * size, size);
  if (with_Z && local->flags[k] & BVP4_HAS_TERMS) Prefetch(local->z + 4 * (k * size), 4 * size);
}
