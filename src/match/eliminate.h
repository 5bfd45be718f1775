/* One elimination, in each lane: from the relations

     earlier:  F z_first + G z_middle = r1        later:  C z_middle + D z_last = r2

   four Householder reflections make one between z_first and z_last, and four rows that give z_middle from those two.
   A relation is 4 by 8. The later rows are stacked above the earlier ones. */
#pragma once

#include "panel/vector.h"

typedef struct {
  Scalars       v[4][8];    /* v[c][c..7] is reflector c; v[c][0..c-1] is column c of the triangular factor R */
  Scalars       inverse[4]; /* of R's diagonal */
  Reals         tau[4];     /* reflection c is I - tau[c] v v* */
  Scalars       ends[4][8]; /* R z_middle + ends (z_first, z_last) = the first four reflected right sides */
  Scalars       kept[4];    /* those right sides */
  unsigned char swap[4][W]; /* the row that changed places with row c before reflection c, if bit c of `swapped` is set */
  unsigned char swapped;
} Step;

/* A reflection smears the rounding errors of large rows over the row in the leading place, so a row much smaller than the others
   must not stand there (Powell and Reid). Rows are exchanged only when 8 bits are at stake, which the corrections win back. */
#define SWAP_RATIO_SQUARED 65536

static void SwapRows(const unsigned char swap[W], PetscInt c, Scalars column[8])
{
  for (PetscInt l = 0; l < W; l++) {
    PetscScalar *here = LanesOf(&column[c]) + l, *there = LanesOf(&column[swap[l]]) + l, kept = *here;

    *here = *there;
    *there = kept;
  }
}

static void LeadWithLargest(PetscInt c, Scalars columns[4][8], Step *step)
{
  for (PetscInt l = 0; l < W; l++) {
    PetscInt best = c;

    for (PetscInt i = c + 1; i < 8; i++)
      if (Magnitude(LanesOf(&columns[c][i])[l]) > Magnitude(LanesOf(&columns[c][best])[l])) best = i;
    step->swap[c][l] = (unsigned char)best;
  }
  step->swapped |= (unsigned char)(1 << c);
  for (PetscInt j = c; j < 4; j++) SwapRows(step->swap[c], c, columns[j]);
}

ALWAYS_INLINE void Reflect(PetscInt c, const Scalars v[8], Reals tau, Scalars column[8])
{
  Scalars odd = Mul(Conjugate(v[7]), column[7]), even = Mul(Conjugate(v[6]), column[6]);

  UNROLL
  for (PetscInt i = 5; i >= c; i--) {
    if (i % 2) odd = MulAdd(Conjugate(v[i]), column[i], odd);
    else even = MulAdd(Conjugate(v[i]), column[i], even);
  }
  odd = Scale(tau, odd + even);
  UNROLL
  for (PetscInt i = c; i < 8; i++) column[i] = MulSub(odd, v[i], column[i]);
}

ALWAYS_INLINE void EliminateColumn(PetscInt c, Scalars columns[4][8], Step *step)
{
  /* `sum` starts above zero, so that a zero column gives a huge solution and not NaN. */
  Reals   sum = SplatReal(BVP4_TINY), other = SquaredModulus(columns[c][7]), norm, tau;
  Scalars v[8], alpha;

  UNROLL
  for (PetscInt i = 6; i >= c; i--) {
    if (i % 2) other += SquaredModulus(columns[c][i]);
    else sum += SquaredModulus(columns[c][i]);
  }
  sum += other;
  if (PetscUnlikely(!AllAtMost(sum, SWAP_RATIO_SQUARED * SquaredModulus(columns[c][c])))) LeadWithLargest(c, columns, step);
  UNROLL
  for (PetscInt i = 0; i < 8; i++) v[i] = columns[c][i];
  norm = Sqrt(sum);
  tau = 1 / (sum - BVP4_TINY / 2 + norm * Modulus(v[c])); /* 2 / |v|^2 even then, or the row would be lost */
  alpha = WithPhase(norm, v[c]);
  v[c] += alpha;
  UNROLL
  for (PetscInt j = c + 1; j < 4; j++) Reflect(c, v, tau, columns[j]);
  UNROLL
  for (PetscInt i = 0; i < 8; i++) step->v[c][i] = v[i];
  step->tau[c] = tau;
  step->inverse[c] = Inverse(-alpha);
}

static void ReflectWithSwaps(const Step *step, Scalars column[8])
{
  for (PetscInt c = 0; c < 4; c++) {
    Scalars sum = Splat(0);

    if (step->swapped & (1 << c)) SwapRows(step->swap[c], c, column);
    for (PetscInt i = c; i < 8; i++) sum += Mul(Conjugate(step->v[c][i]), column[i]);
    for (PetscInt i = c; i < 8; i++) column[i] -= Mul(Scale(step->tau[c], sum), step->v[c][i]);
  }
}

/* Applies the four reflections to a column, which stays in registers. */
ALWAYS_INLINE void ReflectColumn(const Step *step, Scalars column[8])
{
  if (PetscUnlikely(step->swapped)) {
    Scalars copy[8];

    UNROLL
    for (PetscInt i = 0; i < 8; i++) copy[i] = column[i];
    ReflectWithSwaps(step, copy);
    UNROLL
    for (PetscInt i = 0; i < 8; i++) column[i] = copy[i];
  } else {
    UNROLL
    for (PetscInt c = 0; c < 4; c++) Reflect(c, step->v[c], step->tau[c], column);
  }
}

/* Replaces `earlier` by the relation between z_first and z_last. */
static void Eliminate(Scalars earlier[4][8], Scalars later[4][8], Step *step)
{
  Scalars middle[4][8];

  UNROLL
  for (PetscInt j = 0; j < 4; j++) {
    UNROLL
    for (PetscInt i = 0; i < 4; i++) {
      middle[j][i] = later[i][j];
      middle[j][4 + i] = earlier[i][4 + j];
    }
  }
  step->swapped = 0;
  UNROLL
  for (PetscInt c = 0; c < 4; c++) EliminateColumn(c, middle, step);
  for (PetscInt j = 0; j < 4; j++) {
    const Scalars zero = Splat(0);
    Scalars       first[8] = {zero, zero, zero, zero, earlier[0][j], earlier[1][j], earlier[2][j], earlier[3][j]};
    Scalars       last[8] = {later[0][4 + j], later[1][4 + j], later[2][4 + j], later[3][4 + j], zero, zero, zero, zero};

    ReflectColumn(step, first);
    ReflectColumn(step, last);
    UNROLL
    for (PetscInt i = 0; i < 4; i++) {
      step->ends[i][j] = first[i];
      step->ends[i][4 + j] = last[i];
      earlier[i][j] = first[4 + i];
      earlier[i][4 + j] = last[4 + i];
    }
  }
}

/* The same on right sides: `earlier` becomes that of the new relation. */
ALWAYS_INLINE void EliminateRightSide(Step *step, Scalars earlier[4], const Scalars later[4])
{
  Scalars r[8] = {later[0], later[1], later[2], later[3], earlier[0], earlier[1], earlier[2], earlier[3]};

  ReflectColumn(step, r);
  UNROLL
  for (PetscInt i = 0; i < 4; i++) {
    step->kept[i] = r[i];
    earlier[i] = r[4 + i];
  }
}

/* Finds z_middle from `ends`, which is z_first and then z_last. */
ALWAYS_INLINE void Substitute(const Step *step, const Scalars ends[8], Scalars middle[4])
{
  UNROLL
  for (PetscInt i = 3; i >= 0; i--) {
    Scalars sum = step->kept[i];

    UNROLL
    for (PetscInt j = 0; j < 8; j++) sum -= Mul(ends[j], step->ends[i][j]);
    UNROLL
    for (PetscInt j = 3; j > i; j--) sum -= Mul(middle[j], step->v[j][i]);
    middle[i] = Mul(step->inverse[i], sum);
  }
}
