/* How the states of the two forms are related at one place:

     M = c u'' + m,    V = c u''' + dc u'' + (P + lambda Q) u' + v,

   where m and v come from what stands without u inside a beam's brackets. */
#pragma once

#include "panel/form.h"
#include "panel/rows.h"

typedef struct {
  PetscScalar c, dc, P, Q, m, v;
} BVP4Frame;

/* *sum += weight datum. A weight of zero does not need its datum to be finite, and a sum that cancels to rounding is zero. */
PETSC_INTERN void BVP4AddProduct_Private(PetscScalar weight, PetscScalar datum, PetscScalar *sum);

/* Rewrites one set of weights for the state of the form `to`, with lambda = 0, and moves m and v to *value, if there is one. Returns the
   factor with which lambda Q is still to be added to w[1]. */
PETSC_INTERN PetscScalar BVP4ConvertWeights_Private(const BVP4Frame *frame, BVP4Form to, PetscScalar w[4], PetscScalar *value);

/* Rewrites one side of a row for the state of the form `to`; it was written for the other form. It is left with weights that are not
   finite if that cannot be done: if it needs a part of the frame that is not finite, or would hold the square of lambda. */
PETSC_INTERN void BVP4ConvertSide_Private(const BVP4Frame *frame, BVP4Form to, PetscInt side, PetscInt row, BVP4Relation *relation);

/* The first relation with a weight that is not finite, or NULL. The border belongs to the ends. */
PETSC_INTERN const BVP4Relation *BVP4FindInfiniteRows_Private(const BVP4Conditions *conditions);
