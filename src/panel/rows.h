/* Linear relations between two states. */
#pragma once

#include "compat.h"

/* Four rows left y_1 + right y_2 = value, indexed [row][component]. End conditions have y_1 = y(a) and y_2 = y(b); a joint at c has
   y_1 = y(c-) and y_2 = y(c+). */
typedef struct {
  PetscScalar left[4][4], right[4][4], value[4];
} BVP4Rows;

/* Rows that may hold an eigenvalue: (rows.left - lambda mass.left) y_1 + (rows.right - lambda mass.right) y_2 = rows.value.
   mass.value is zero. x is the place of a joint, and unused for end conditions. */
typedef struct {
  PetscReal x;
  BVP4Rows  rows, mass;
} BVP4Relation;

/* All the rows of a problem, on the state of one form. */
typedef struct {
  BVP4Relation  ends;
  PetscInt      njoints;
  BVP4Relation *joints; /* ascending, distinct and strictly inside; every rank has all */
} BVP4Conditions;

/* The weights of y_1 (side 0) or y_2 (side 1) in a row. */
static inline PetscScalar *BVP4Side_Private(BVP4Rows *rows, PetscInt side, PetscInt row)
{
  return side ? rows->right[row] : rows->left[row];
}

/* The rows of a relation at lambda = shift. */
static inline void BVP4ShiftRows_Private(const BVP4Relation *relation, PetscScalar shift, BVP4Rows *rows)
{
  *rows = relation->rows;
  if (shift == 0) return;
  for (PetscInt i = 0; i < 4; i++) {
    for (PetscInt j = 0; j < 4; j++) {
      rows->left[i][j] -= shift * relation->mass.left[i][j];
      rows->right[i][j] -= shift * relation->mass.right[i][j];
    }
  }
}

/* The number of these ascending joints that are at or before x. */
static inline PetscInt BVP4JointsUpTo_Private(PetscInt count, const BVP4Relation joints[], PetscReal x)
{
  PetscInt low = 0, high = count;

  while (low < high) {
    const PetscInt middle = low + (high - low) / 2;

    if (joints[middle].x <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}
