/* The transposes of the sweeps, without conjugation. The substitution comes first, and leaves in each step the weights on its kept right
   sides; the reflections then undo the reduction. */
#pragma once

#include "match/sweep.h"

/* Moves the weights on z_middle to `ends` and to the kept right sides. */
ALWAYS_INLINE void SubstituteTranspose(Step *step, const Scalars middle[4], Scalars ends[8])
{
  Scalars kept[4];

  UNROLL
  for (PetscInt i = 0; i < 4; i++) {
    Scalars sum = middle[i];

    UNROLL
    for (PetscInt j = 0; j < i; j++) sum = MulSub(kept[j], step->v[i][j], sum);
    step->kept[i] = kept[i] = Mul(step->inverse[i], sum);
    UNROLL
    for (PetscInt j = 0; j < 8; j++) ends[j] = MulSub(kept[i], step->ends[i][j], ends[j]);
  }
}

/* `earlier` comes in as the weights on the merged relation. The transpose of a reflection is its conjugate. */
ALWAYS_INLINE void EliminateTranspose(const Step *step, Scalars earlier[4], Scalars later[4])
{
  Scalars r[8];

  UNROLL
  for (PetscInt i = 0; i < 4; i++) {
    r[i] = Conjugate(step->kept[i]);
    r[4 + i] = Conjugate(earlier[i]);
  }
  UNROLL
  for (PetscInt c = 3; c >= 0; c--) {
    Reflect(c, step->v[c], step->tau[c], r);
    if (PetscUnlikely(step->swapped & (1 << c))) SwapRows(step->swap[c], c, r);
  }
  UNROLL
  for (PetscInt i = 0; i < 4; i++) {
    later[i] = Conjugate(r[i]);
    earlier[i] = Conjugate(r[4 + i]);
  }
}

static void BackwardTranspose(BVP4Band *band, const PetscScalar z[], PetscScalar rank_ends[8])
{
  Scalars ends[8] = {0}, middle[4];

  Gather(&band->lanes, 0, z, ends + 4);
  for (PetscInt k = 1; k < band->lanes.batches; k++) {
    UNROLL
    for (PetscInt j = 0; j < 4; j++) middle[j] = ends[4 + j];
    Gather(&band->lanes, k, z, ends + 4);
    SubstituteTranspose((Step *)band->steps + k - 1, middle, ends);
  }
  UNROLL
  for (PetscInt level = 0; level < BVP4_LANE_LEVELS; level++) {
    if (!Merges(band, level)) continue;
    UNROLL
    for (PetscInt j = 0; j < 4; j++) {
      Scalars before = ends[4 + j], after;

      SplitPairs(level, &ends[j], &after);
      SplitPairs(level, &before, &ends[4 + j]);
      middle[j] = before + after;
    }
    SubstituteTranspose((Step *)band->lane_merges + level, middle, ends);
  }
  UNROLL
  for (PetscInt j = 0; j < 8; j++) rank_ends[j] = *LanesOf(&ends[j]);
}

static void ForwardTranspose(const BVP4Band *band, const PetscScalar reduced[4], PetscScalar r[])
{
  Scalars run[4], next[4];

  UNROLL
  for (PetscInt i = 0; i < 4; i++) run[i] = Splat(reduced[i]);
  UNROLL
  for (PetscInt level = BVP4_LANE_LEVELS - 1; level >= 0; level--) {
    if (!Merges(band, level)) continue;
    EliminateTranspose((const Step *)band->lane_merges + level, run, next);
    UNROLL
    for (PetscInt i = 0; i < 4; i++) run[i] = JoinPairs(level, run[i], next[i]);
  }
  for (PetscInt k = band->lanes.batches - 1; k > 0; k--) {
    EliminateTranspose((const Step *)band->steps + k - 1, run, next);
    Scatter(&band->lanes, k, next, r);
  }
  Scatter(&band->lanes, 0, run, r);
}

static void MergeBackwardTranspose(BVP4Band *band, PetscInt level, PetscScalar rank_ends[8], const PetscScalar next[8])
{
  Scalars ends[8], middle[4];

  for (PetscInt j = 0; j < 4; j++) {
    ends[j] = Splat(rank_ends[j]);
    middle[j] = Splat(rank_ends[4 + j] + next[j]);
    ends[4 + j] = Splat(next[4 + j]);
  }
  SubstituteTranspose((Step *)band->rank_merges + level, middle, ends);
  for (PetscInt j = 0; j < 8; j++) rank_ends[j] = *LanesOf(&ends[j]);
}

static void MergeForwardTranspose(const BVP4Band *band, PetscInt level, PetscScalar reduced[4], PetscScalar next[4])
{
  Scalars earlier[4], later[4];

  for (PetscInt i = 0; i < 4; i++) earlier[i] = Splat(reduced[i]);
  EliminateTranspose((const Step *)band->rank_merges + level, earlier, later);
  for (PetscInt i = 0; i < 4; i++) {
    reduced[i] = *LanesOf(&earlier[i]);
    next[i] = *LanesOf(&later[i]);
  }
}

static void SolveClosingTranspose(const BVP4Closing *closing, PetscScalar z[8])
{
  for (PetscInt i = 0; i < 8; i++) {
    for (PetscInt j = 0; j < i; j++) z[i] -= closing->upper[j][i] * z[j];
    z[i] *= closing->inverse[i];
  }
  for (PetscInt c = 7; c >= 0; c--) {
    PetscScalar lead = z[c];

    for (PetscInt i = c + 1; i < 8; i++) lead -= closing->lower[c][i] * z[i];
    z[c] = z[closing->pivot[c]];
    z[closing->pivot[c]] = lead;
  }
}
