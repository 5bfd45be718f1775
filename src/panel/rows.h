/* Linear relations between two states. */
#pragma once

#include "compat.h"
#include <bvp4/types.h>

/* An infinite end stands exactly this far from 0, until the solver cuts the interval. It is near 1e30, and no number that users type. */
#define BVP4_HORIZON ((PetscReal)0x1.0000000000001p100)

/* The highest power of lambda. */
#define BVP4_MAX_DEGREE 8

/* Not collective. Sets out[j][k] to function j at x[k], or leaves it alone if it is zero. Values need not be finite. */
typedef PetscErrorCode BVP4SampleFn(void *ctx, PetscInt count, const PetscReal x[], PetscScalar *const out[]);

/* Four rows left y_1 + right y_2 = value, indexed [row][component]. End conditions have y_1 = y(a) and y_2 = y(b); a joint at c has
   y_1 = y(c-) and y_2 = y(c+). */
typedef struct {
  PetscScalar left[4][4], right[4][4], value[4];
} BVP4Rows;

/* Rows that may hold an eigenvalue: (rows.left - lambda mass.left) y_1 + (rows.right - lambda mass.right) y_2 = rows.value.
   mass.value is zero. x is the place of a joint, and unused for end conditions. */
typedef struct {
  PetscReal       x;
  BVP4Rows        rows, mass;
  PetscInt        nhigher;
  const BVP4Rows *higher; /* what lambda^2, lambda^3, ... multiply, as lambda does `mass` */
} BVP4Relation;

typedef enum {
  BVP4_BORDER_POINT,    /* weight . y(from), inside the interval */
  BVP4_BORDER_INTEGRAL, /* the integral of w(x) . y(x) from `from` to `to` */
  BVP4_BORDER_TAIL /* on the panel at one end, Legendre coefficient n - 1 - `order` of u'''', or in forces of u''; alone in its row, whose value is 0 */
} BVP4BorderKind;

/* A term that one of the four conditions has on its left side, beside its weights on y(a) and y(b). It holds no lambda. Its places are
ends or declared points. */
typedef struct {
  BVP4BorderKind kind;
  PetscInt       row;
  PetscReal      from, to;
  PetscBool      from_left; /* a point takes the limit from the left */
  PetscScalar    weight[4];
  BVP4SampleFn  *sample; /* the four functions w */
  void          *ctx;
  PetscInt       end, order;
} BVP4BorderTerm;

/* All the rows of a problem, on the state of one form. */
typedef struct {
  BVP4Relation    ends;
  PetscInt        njoints;
  BVP4Relation   *joints; /* ascending, distinct and strictly inside; every rank has all */
  PetscInt        nborder;
  BVP4BorderTerm *border; /* every rank has all */
  BVP4EndType     end[2]; /* rows that are all zero, and have no term in the border, are left for these to fill */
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
  for (PetscInt k = 0; k < relation->nhigher; k++) {
    const PetscScalar power = PetscPowScalarInt(shift, k + 2);

    for (PetscInt e = 0; e < 16; e++) {
      rows->left[e / 4][e % 4] -= power * relation->higher[k].left[e / 4][e % 4];
      rows->right[e / 4][e % 4] -= power * relation->higher[k].right[e / 4][e % 4];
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
