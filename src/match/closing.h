/* The 8 by 8 system that closes the match, by Gaussian elimination, so that a condition which names one unknown fixes it exactly.
   Here the lanes run along a row. */
#pragma once

#include "match/band.h"
#include "panel/vector.h"

/* Rows are copied part by part: a load that spans two recent stores has to wait for both. */
typedef union {
  Scalars     parts[8 / W];
  PetscScalar entry[8];
} Row;

/* Returns the size of the pivot. */
ALWAYS_INLINE PetscReal EliminateUnknown(PetscInt c, PetscReal scale, Row rows[8], BVP4Closing *closing)
{
  PetscReal   largest = Magnitude(rows[c].entry[c]);
  PetscInt    best = c;
  PetscScalar inverse;
  Row         pivot;

  UNROLL
  for (PetscInt i = c + 1; i < 8; i++) {
    const PetscReal size = Magnitude(rows[i].entry[c]);

    best = size > largest ? i : best;
    largest = PetscMax(largest, size);
  }
  inverse = 1 / (largest == 0 ? PETSC_MACHINE_EPSILON * (scale > 0 ? scale : PETSC_MACHINE_EPSILON) : rows[best].entry[c]);
  UNROLL
  for (PetscInt part = 0; part < 8 / W; part++) {
    pivot.parts[part] = rows[best].parts[part];
    rows[best].parts[part] = rows[c].parts[part];
    *(Unaligned *)(closing->upper[c] + part * W) = pivot.parts[part];
  }
  closing->pivot[c] = best;
  closing->inverse[c] = inverse;
  UNROLL
  for (PetscInt i = c + 1; i < 8; i++) {
    const PetscScalar factor = closing->lower[c][i] = rows[i].entry[c] * inverse;

    UNROLL
    for (PetscInt part = (c + 1) / W; part < 8 / W; part++) rows[i].parts[part] -= Mul(Splat(factor), pivot.parts[part]);
  }
  return largest;
}

/* A first relation that magnifies z_0 by `growth`, as at a singular end, makes the columns of z_0 nearly parallel, and `smallest` does
   not hold that against the system. */
static void Close(BVP4Band *band, const PetscScalar border[32], const PetscScalar relation[32])
{
  BVP4Closing    *closing = &band->closing;
  const PetscReal growth = band->general ? 1 : PetscMax(1, Magnitude(band->C[15 * W]) / band->weight[3 * W]);
  Row             rows[8];
  Reals           scale[8 / W];

  UNROLL
  for (PetscInt part = 0; part < 8 / W; part++) {
    scale[part] = SplatReal(0);
    UNROLL
    for (PetscInt i = 0; i < 8; i++) {
      rows[i].parts[part] = ((const Unaligned *)(i < 4 ? border + 8 * i : relation + 8 * (i - 4)))[part];
      scale[part] = Max(scale[part], Size(rows[i].parts[part]));
    }
  }
  closing->smallest = 1;
  UNROLL
  for (PetscInt c = 0; c < 8; c++) {
    const PetscReal size = LANE(scale[c / W], c % W), pivot = EliminateUnknown(c, size, rows, closing);

    closing->smallest = PetscMin(closing->smallest, (c < 4 ? growth : 1) * pivot / (size + BVP4_TINY));
  }
}

static void SolveClosing(const BVP4Closing *closing, PetscScalar z[8])
{
  UNROLL
  for (PetscInt c = 0; c < 8; c++) {
    const PetscScalar lead = z[closing->pivot[c]];

    z[closing->pivot[c]] = z[c];
    z[c] = lead;
    UNROLL
    for (PetscInt i = c + 1; i < 8; i++) z[i] -= closing->lower[c][i] * lead;
  }
  UNROLL
  for (PetscInt i = 7; i >= 0; i--) {
    PetscScalar sum = z[i];

    UNROLL
    for (PetscInt j = 7; j > i; j--) sum -= closing->upper[i][j] * z[j];
    z[i] = sum * closing->inverse[i];
  }
}
