/* How the states of the two forms are related at one place:

     M = c u'' + m,    V = c u''' + dc u'' + (P + lambda Q) u' + v,

   where m and v come from what stands without u inside a beam's brackets. */
#pragma once

#include "panel/form.h"
#include "panel/rows.h"

typedef struct {
  PetscScalar c, dc, P, Q, m, v;
} BVP4Frame;

/* Rewrites one side of a row for the state of the form `to`; it was written for the other form. It is left with weights that are not
   finite if that cannot be done: if it needs a part of the frame that is not finite, or would hold the square of lambda. */
PETSC_INTERN void BVP4ConvertSide_Private(const BVP4Frame *frame, BVP4Form to, PetscInt side, PetscInt row, BVP4Relation *relation);

/* The first relation with a weight that is not finite, or NULL. */
PETSC_INTERN const BVP4Relation *BVP4FindInfiniteRows_Private(const BVP4Conditions *conditions);
