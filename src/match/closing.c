#include "match/band.h"

static inline PetscReal Size(PetscScalar z)
{
  return PetscAbsReal(PetscRealPart(z)) + PetscAbsReal(PetscImaginaryPart(z));
}

/* Gaussian elimination, so that a condition which names one unknown fixes it exactly. The diagonal keeps the pivots' inverses. */
void BVP4ClosingFactor_Private(BVP4Closing *closing, PetscReal growth)
{
  PetscScalar(*lu)[8] = closing->lu;
  PetscReal scale[8] = {0};

  for (PetscInt i = 0; i < 8; i++)
    for (PetscInt j = 0; j < 8; j++) scale[j] = PetscMax(scale[j], Size(lu[i][j]));
  closing->smallest = 1;
  for (PetscInt c = 0; c < 8; c++) {
    PetscReal   largest = Size(lu[c][c]);
    PetscInt    best = c;
    PetscScalar row[8], inverse;

    for (PetscInt i = c + 1; i < 8; i++) {
      best = Size(lu[i][c]) > largest ? i : best;
      largest = PetscMax(largest, Size(lu[i][c]));
    }
    closing->pivot[c] = best;
    if (largest < closing->smallest * scale[c] || largest == 0) closing->smallest = PetscMin(closing->smallest, (c == 3 ? growth : 1) * largest / (scale[c] + BVP4_TINY));
    memcpy(row, lu[best], sizeof(row));
    memmove(lu[best], lu[c], sizeof(row));
    inverse = 1 / (largest == 0 ? PETSC_MACHINE_EPSILON * (scale[c] > 0 ? scale[c] : PETSC_MACHINE_EPSILON) : row[c]);
    memcpy(lu[c], row, sizeof(row));
    lu[c][c] = inverse;
    for (PetscInt i = c + 1; i < 8; i++) {
      if (lu[i][c] == 0) continue;
      lu[i][c] *= inverse;
      for (PetscInt j = c + 1; j < 8; j++) lu[i][j] -= lu[i][c] * row[j];
    }
  }
}

void BVP4ClosingSolve_Private(const BVP4Closing *closing, PetscScalar z[8])
{
  for (PetscInt i = 0; i < 8; i++) {
    PetscScalar sum = z[closing->pivot[i]];

    z[closing->pivot[i]] = z[i];
    for (PetscInt j = 0; j < i; j++) sum -= closing->lu[i][j] * z[j];
    z[i] = sum;
  }
  for (PetscInt i = 7; i >= 0; i--) {
    PetscScalar sum = z[i];

    for (PetscInt j = 7; j > i; j--) sum -= closing->lu[i][j] * z[j];
    z[i] = sum * closing->lu[i][i];
  }
}
