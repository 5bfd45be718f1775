/* Linear relations between two states y = (u, u', u'', u'''). */
#pragma once

#include "compat.h"

/* Four rows left y_1 + right y_2 = value, indexed [row][derivative].
   End conditions have y_1 = y(a) and y_2 = y(b); a joint at c has y_1 = y(c-) and y_2 = y(c+). */
typedef struct {
  PetscScalar left[4][4], right[4][4], value[4];
} BVP4Rows;

/* Rows that may hold an eigenvalue: (rows.left - lambda mass.left) y_1 + (rows.right - lambda mass.right) y_2 = rows.value.
   mass.value is zero. x is the place of a joint, and unused for end conditions. */
typedef struct {
  PetscReal x;
  BVP4Rows  rows, mass;
} BVP4Relation;
