/* The rows of a band: storing and scaling them. */
#include "match/band.h"

static const BVP4Rows continuity = {
  .left = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}},
  .right = {{-1, 0, 0, 0}, {0, -1, 0, 0}, {0, 0, -1, 0}, {0, 0, 0, -1}},
};

PetscErrorCode BVP4BandCreate_Private(PetscObject owner, BVP4Band *band)
{
  PetscFunctionBegin;
  PetscCall(PetscMemzero(band, sizeof(*band)));
  band->comm = PetscObjectComm(owner);
  PetscCallMPI(MPI_Comm_rank(band->comm, &band->rank));
  PetscCall(PetscObjectGetNewTag(owner, &band->tag));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4BandDestroy_Private(BVP4Band *band)
{
  PetscFunctionBegin;
  PetscCall(BVP4BufferDestroy_Private(&band->memory));
  PetscCall(BVP4BufferDestroy_Private(&band->memory_D));
  PetscCall(BVP4BufferDestroy_Private(&band->memory_inner));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Store(const BVP4Lanes *lanes, PetscInt i, const PetscScalar block[4][4], PetscScalar array[])
{
  array += BVP4LanesIndex_Private(lanes, 16, i, 0);
  for (PetscInt e = 0; e < 16; e++) array[e * lanes->width] = block[e / 4][e % 4];
}

PetscErrorCode BVP4BandSetSize_Private(BVP4Band *band, BVP4KernelType kernel, PetscInt m, PetscMPIInt active)
{
  const BVP4Lanes lanes = BVP4LanesCreate_Private(kernel, m);
  const size_t    places = (size_t)lanes.batches * lanes.width;
  size_t          levels = 0, step;

  PetscFunctionBegin;
  band->general = band->factored = band->has_stiffness = band->has_inner = PETSC_FALSE;
  if (band->memory.block && lanes.kernel == band->lanes.kernel && m == band->lanes.m && active == band->active)
    PetscFunctionReturn(PETSC_SUCCESS);
  band->lanes = lanes;
  band->active = active;
  band->kernel = &BVP4BandKernel_Portable;
#if BVP4_HAVE_AVX
  if (lanes.kernel == BVP4_KERNEL_AVX2) band->kernel = &BVP4BandKernel_AVX2;
  if (lanes.kernel == BVP4_KERNEL_AVX512) band->kernel = &BVP4BandKernel_AVX512;
#endif
  step = band->kernel->step_bytes;
  while ((PetscInt64)1 << levels < active) levels++;
  PetscCall(BVP4BufferReserve_Private(&band->memory, BVP4_ARRAY(band->C, 16 * places), BVP4_ARRAY(band->length, places),
                                      BVP4_ARRAY(band->stiffness, places), BVP4_ARRAY(band->weight, 4 * places),
                                      BVP4_ARRAY(band->lane_merges, step * BVP4_LANE_LEVELS), BVP4_ARRAY(band->rank_merges, step * levels),
                                      BVP4_ARRAY(band->steps, step * lanes.batches)));

  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4BandSetRelation_Private(BVP4Band *band, PetscInt i, const BVP4Rows *rows, PetscReal length)
{
  const PetscInt places = band->lanes.batches * band->lanes.width;

  PetscFunctionBegin;
  if (!band->general) {
    PetscCall(BVP4BufferReserve_Private(&band->memory_D, BVP4_ARRAY(band->D, 16 * (size_t)places)));
    for (PetscInt p = band->lanes.m; p < places; p++) Store(&band->lanes, p, continuity.left, band->C);
    for (PetscInt k = 0; k < band->lanes.batches; k++)
      for (PetscInt e = 0; e < 16; e++)
        for (PetscInt l = 0; l < band->lanes.width; l++)
          band->D[((size_t)k * 16 + e) * band->lanes.width + l] = continuity.right[e / 4][e % 4];
    band->general = PETSC_TRUE;
  }
  Store(&band->lanes, i, rows->left, band->C);
  Store(&band->lanes, i, rows->right, band->D);
  band->length[BVP4LanesIndex_Private(&band->lanes, 1, i, 0)] = length;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4BandGetRelation_Private(const BVP4Band *band, PetscInt i, BVP4Rows *rows)
{
  const size_t   at = BVP4LanesIndex_Private(&band->lanes, 16, i, 0), weights = BVP4LanesIndex_Private(&band->lanes, 4, i, 0);
  const PetscInt width = band->lanes.width;

  for (PetscInt r = 0; r < 4; r++) {
    for (PetscInt j = 0; j < 4; j++) {
      rows->left[r][j] = band->C[at + (4 * r + j) * width];
      if (band->general) rows->right[r][j] = band->D[at + (4 * r + j) * width];
      else rows->right[r][j] = r == j ? -band->weight[weights + r * width] : 0;
    }
  }
}

void BVP4BandSetBorder_Private(BVP4Band *band, const BVP4Rows *rows, PetscReal length_a, PetscReal length_b)
{
  for (PetscInt i = 0; i < 4; i++) {
    memcpy(band->border[i], rows->left[i], sizeof(rows->left[i]));
    memcpy(band->border[i] + 4, rows->right[i], sizeof(rows->right[i]));
  }
  band->border_length[0] = length_a;
  band->border_length[1] = length_b;
  band->border_stiffness[0] = band->border_stiffness[1] = 1;
}

void BVP4BandUseStiffness_Private(BVP4Band *band, PetscReal stiffness_a, PetscReal stiffness_b)
{
  band->has_stiffness = PETSC_TRUE;
  band->border_stiffness[0] = stiffness_a;
  band->border_stiffness[1] = stiffness_b;
}

PetscErrorCode BVP4BandUseInner_Private(BVP4Band *band)
{
  const size_t m = band->lanes.m;

  PetscFunctionBegin;
  PetscCall(BVP4BufferReserve_Private(&band->memory_inner, BVP4_ARRAY(band->inner, m), BVP4_ARRAY(band->states, 4 * m)));
  PetscCall(PetscArrayzero(band->inner, m));
  band->has_inner = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4BandApplyInner_Private(const BVP4Band *band, const PetscScalar first[4], const PetscScalar others[], PetscScalar sum[4])
{
  for (PetscInt p = 0; p < band->lanes.m; p++) {
    const PetscScalar *z = p ? others + 4 * ((size_t)p - 1) : first;

    for (PetscInt i = 0; i < 4; i++)
      for (PetscInt j = 0; j < 4; j++) sum[i] += band->inner[p][i][j] * z[j];
  }
}

void BVP4BandSubtractInner_Private(const BVP4Band *band, const PetscScalar rows[4], PetscScalar first[4], PetscScalar others[])
{
  for (PetscInt p = 0; p < band->lanes.m; p++) {
    PetscScalar *z = p ? others + 4 * ((size_t)p - 1) : first;

    for (PetscInt i = 0; i < 4; i++)
      for (PetscInt j = 0; j < 4; j++) z[j] -= band->inner[p][i][j] * rows[i];
  }
}

/* Makes a row of the border lighter if its inner terms outweigh those at the ends, and moves its terms in z_0 to the latter. */
static PetscErrorCode EquilibrateInner(BVP4Band *band)
{
  PetscReal size[4] = {0};

  PetscFunctionBegin;
  for (PetscInt p = 0; p < band->lanes.m; p++) {
    const size_t    at = BVP4LanesIndex_Private(&band->lanes, 1, p, 0);
    const PetscReal inverse = 1 / band->length[at], moment = inverse * inverse * (band->has_stiffness ? band->stiffness[at] : 1);
    const PetscReal state[4] = {1, inverse, moment, moment * inverse};

    for (PetscInt e = 0; e < 16; e++) size[e / 4] += state[e % 4] * PetscAbsScalar(band->inner[p][e / 4][e % 4]);
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, size, 4, MPIU_REAL, MPIU_SUM, band->comm));
  for (PetscInt i = 0; i < 4; i++) {
    const PetscReal weight = PetscMin(band->border_weight[i], 4 / (size[i] + BVP4_TINY));

    for (PetscInt j = 0; j < 8; j++) band->border[i][j] *= weight / band->border_weight[i];
    band->border_weight[i] = weight;
    for (PetscInt p = 0; p < band->lanes.m; p++)
      for (PetscInt j = 0; j < 4; j++) band->inner[p][i][j] *= weight;
    for (PetscInt j = 0; !band->rank && j < 4; j++) {
      band->border[i][j] += band->inner[0][i][j];
      band->inner[0][i][j] = 0;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Padding is at the ends of the last lanes, and takes the scale of the last relation. */
static void Pad(const BVP4Lanes *lanes, PetscReal scale[])
{
  const PetscInt batches = lanes->batches, width = lanes->width, m = lanes->m;
  PetscReal      last;

  if (m == batches * width) return;
  last = scale[BVP4LanesIndex_Private(lanes, 1, m - 1, 0)];
  for (PetscInt l = width - 1; (l + 1) * batches > m; l--)
    for (PetscInt k = PetscMax(0, m - l * batches); k < batches; k++) scale[(size_t)k * width + l] = last;
}

PetscErrorCode BVP4BandEquilibrate_Private(BVP4Band *band)
{
  PetscFunctionBegin;
  Pad(&band->lanes, band->length);
  if (band->has_stiffness) Pad(&band->lanes, band->stiffness);
  band->kernel->equilibrate(band);
  if (band->has_inner) PetscCall(EquilibrateInner(band));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4BandWeigh_Private(const BVP4Band *band, PetscScalar r[])
{
  for (PetscInt i = 0; i < 4; i++) r[i] *= band->border_weight[i];
  band->kernel->weigh(band, r + 4);
}
