/* Scaling a band, reducing it, and solving with it, in W lanes. */
#pragma once

#include "match/closing.h"
#include "match/eliminate.h"

static Reals RowSize(const Reals size[4], const Scalars C[4], const Scalars D[4])
{
  Reals earlier = SplatReal(BVP4_TINY), later = SplatReal(0);

  for (PetscInt j = 0; j < 4; j++) {
    earlier = Max(size[j] * Size(C[j]), earlier);
    later = Max(size[j] * Size(D[j]), later);
  }
  for (PetscInt l = 0; l < W; l++)
    if (LANE(later, l) == 0) LANE(later, l) = LANE(earlier, l);
  return later;
}

/* The border's rows are made heavier than any other, so that they are the pivots of their columns. Here the lanes run along a row. */
static void EquilibrateBorder(BVP4Band *band)
{
  Reals size[8 / W] = {0};

  UNROLL
  for (PetscInt end = 0; end < 2; end++) {
    const PetscReal inverse = 1 / band->border_length[end], moment = band->border_stiffness[end] * inverse * inverse;
    const PetscReal sizes[4] = {1, inverse, moment, moment * inverse};

    UNROLL
    for (PetscInt j = 4 * end; j < 4 * end + 4; j++) LANE(size[j / W], j % W) = sizes[j % 4];
  }
  UNROLL
  for (PetscInt i = 0; i < 4; i++) {
    Unaligned *row = (Unaligned *)band->border[i];
    Reals      terms = SplatReal(BVP4_TINY);
    PetscReal  largest = 0, weight;

    UNROLL
    for (PetscInt part = 0; part < 8 / W; part++) terms = Max(size[part] * Size(row[part]), terms);
    UNROLL
    for (PetscInt l = 0; l < W; l++) largest = PetscMax(largest, LANE(terms, l));
    band->border_weight[i] = weight = 4 / largest;
    UNROLL
    for (PetscInt part = 0; part < 8 / W; part++) row[part] *= weight;
  }
}

/* A row is weighed by its terms in the later state, if it has any. Were a huge C to make its rows light, no reflection would act on
   them, and the sweep would shoot backward through the panels that follow. */
static void Equilibrate(BVP4Band *band)
{
  EquilibrateBorder(band);
  for (size_t k = 0; k < (size_t)band->lanes.batches; k++) {
    Scalars    *C = (Scalars *)band->C + 16 * k, *D = band->general ? (Scalars *)band->D + 16 * k : NULL;
    const Reals inverse = 1 / ((const Reals *)band->length)[k];
    const Reals moment = inverse * inverse * (band->has_stiffness ? ((const Reals *)band->stiffness)[k] : SplatReal(1));
    const Reals size[4] = {SplatReal(1), inverse, moment, moment * inverse};

    UNROLL
    for (PetscInt i = 0; i < 4; i++) {
      const Reals weight = PowerOfTwo(-Exponent(D ? RowSize(size, C + 4 * i, D + 4 * i) : size[i]));

      ((Reals *)band->weight)[4 * k + i] = weight;
      UNROLL
      for (PetscInt j = 0; j < 4; j++) C[4 * i + j] = Scale(weight, C[4 * i + j]);
      for (PetscInt j = 0; D && j < 4; j++) D[4 * i + j] = Scale(weight, D[4 * i + j]);
    }
  }
}

static void Weigh(const BVP4Band *band, PetscScalar r[])
{
  for (PetscInt k = 0; k < band->lanes.batches; k++) {
    Scalars v[4];

    Gather(&band->lanes, k, r, v);
    UNROLL
    for (PetscInt i = 0; i < 4; i++) v[i] = Scale(((const Reals *)band->weight)[4 * (size_t)k + i], v[i]);
    Scatter(&band->lanes, k, v, r);
  }
}

ALWAYS_INLINE void LoadRelation(const BVP4Band *band, size_t k, Scalars relation[4][8])
{
  UNROLL
  for (PetscInt i = 0; i < 4; i++) {
    UNROLL
    for (PetscInt j = 0; j < 4; j++) {
      relation[i][j] = ((const Scalars *)band->C)[16 * k + 4 * i + j];
      if (band->general) relation[i][4 + j] = ((const Scalars *)band->D)[16 * k + 4 * i + j];
      else relation[i][4 + j] = i == j ? AsScalars(-((const Reals *)band->weight)[4 * k + i]) : Splat(0);
    }
  }
}

/* At each level, lanes whose numbers differ in that bit are a pair. Both do the same merge, so that both know its result. */
ALWAYS_INLINE void SplitPairs(PetscInt level, Scalars *earlier, Scalars *later)
{
  const Scalars v = *earlier;
  Scalars       low = v, high = v;

  UNROLL
  for (PetscInt l = 0; l < SLOTS * W; l++) {
    LANE(low, l) = LANE(v, l & ~(SLOTS << level));
    LANE(high, l) = LANE(v, l | SLOTS << level);
  }
  (void)level;
  *earlier = low;
  *later = high;
}

ALWAYS_INLINE Scalars JoinPairs(PetscInt level, Scalars earlier, Scalars later)
{
  UNROLL
  for (PetscInt l = 0; l < SLOTS * W; l++)
    if (l & SLOTS << level) LANE(earlier, l) = LANE(later, l);
  return earlier;
}

/* Whether lane 0 has a partner at this level that holds more than padding. */
ALWAYS_INLINE PetscBool Merges(const BVP4Band *band, PetscInt level)
{
  return (PetscBool)(1 << level < W && band->lanes.batches << level < band->lanes.m);
}

static void Reduce(BVP4Band *band, PetscScalar relation[32])
{
  Scalars run[4][8], next[4][8];

  LoadRelation(band, 0, run);
  for (PetscInt k = 1; k < band->lanes.batches; k++) {
    LoadRelation(band, k, next);
    Eliminate(run, next, (Step *)band->steps + k - 1);
  }
  UNROLL
  for (PetscInt level = 0; level < BVP4_LANE_LEVELS; level++) {
    if (!Merges(band, level)) continue;
    for (PetscInt i = 0; i < 4; i++)
      for (PetscInt j = 0; j < 8; j++) SplitPairs(level, &run[i][j], &next[i][j]);
    Eliminate(run, next, (Step *)band->lane_merges + level);
  }
  for (PetscInt i = 0; i < 4; i++)
    for (PetscInt j = 0; j < 8; j++) relation[8 * i + j] = *LanesOf(&run[i][j]);
}

static void Forward(BVP4Band *band, const PetscScalar r[], PetscScalar reduced[4])
{
  Scalars run[4], next[4];

  Gather(&band->lanes, 0, r, run);
  for (PetscInt k = 1; k < band->lanes.batches; k++) {
    Gather(&band->lanes, k, r, next);
    EliminateRightSide((Step *)band->steps + k - 1, run, next);
  }
  UNROLL
  for (PetscInt level = 0; level < BVP4_LANE_LEVELS; level++) {
    if (!Merges(band, level)) continue;
    UNROLL
    for (PetscInt i = 0; i < 4; i++) SplitPairs(level, &run[i], &next[i]);
    EliminateRightSide((Step *)band->lane_merges + level, run, next);
  }
  UNROLL
  for (PetscInt i = 0; i < 4; i++) reduced[i] = *LanesOf(&run[i]);
}

static void Backward(const BVP4Band *band, const PetscScalar rank_ends[8], PetscScalar z[])
{
  Scalars ends[8], middle[4];

  UNROLL
  for (PetscInt j = 0; j < 8; j++) ends[j] = Splat(rank_ends[j]);
  UNROLL
  for (PetscInt level = BVP4_LANE_LEVELS - 1; level >= 0; level--) {
    if (!Merges(band, level)) continue;
    Substitute((const Step *)band->lane_merges + level, ends, middle);
    UNROLL
    for (PetscInt j = 0; j < 4; j++) {
      ends[j] = JoinPairs(level, ends[j], middle[j]);
      ends[4 + j] = JoinPairs(level, middle[j], ends[4 + j]);
    }
  }
  for (PetscInt k = band->lanes.batches - 1; k > 0; k--) {
    Scatter(&band->lanes, k, ends + 4, z);
    Substitute((const Step *)band->steps + k - 1, ends, middle);
    UNROLL
    for (PetscInt j = 0; j < 4; j++) ends[4 + j] = middle[j];
  }
  Scatter(&band->lanes, 0, ends + 4, z);
  /* Padding has rounded the last state, which is known. */
  for (PetscInt j = 0; j < 4; j++) z[4 * (size_t)band->lanes.m - 4 + j] = rank_ends[4 + j];
}

static void Merge(BVP4Band *band, PetscInt level, PetscScalar relation[32], const PetscScalar next[32])
{
  Scalars earlier[4][8], later[4][8];

  for (PetscInt e = 0; e < 32; e++) {
    earlier[e / 8][e % 8] = Splat(relation[e]);
    later[e / 8][e % 8] = Splat(next[e]);
  }
  Eliminate(earlier, later, (Step *)band->rank_merges + level);
  for (PetscInt e = 0; e < 32; e++) relation[e] = *LanesOf(&earlier[e / 8][e % 8]);
}

static void MergeForward(BVP4Band *band, PetscInt level, PetscScalar reduced[4], const PetscScalar next[4])
{
  Scalars earlier[4], later[4];

  for (PetscInt i = 0; i < 4; i++) {
    earlier[i] = Splat(reduced[i]);
    later[i] = Splat(next[i]);
  }
  EliminateRightSide((Step *)band->rank_merges + level, earlier, later);
  for (PetscInt i = 0; i < 4; i++) reduced[i] = *LanesOf(&earlier[i]);
}

static void MergeBackward(const BVP4Band *band, PetscInt level, const PetscScalar rank_ends[8], PetscScalar result[4])
{
  Scalars ends[8], middle[4];

  for (PetscInt j = 0; j < 8; j++) ends[j] = Splat(rank_ends[j]);
  Substitute((const Step *)band->rank_merges + level, ends, middle);
  for (PetscInt j = 0; j < 4; j++) result[j] = *LanesOf(&middle[j]);
}
