/* Where a Legendre series turns. */
#pragma once

#include "panel/rule.h"

/* Sets t, in ascending order, to the places in (-1, 1) where the real part of sum c[k] P_k turns or, with `modulus`, its absolute value.
   Returns their number. Both that and `terms` are at most BVP4_MAX_NODES. */
PETSC_INTERN PetscInt BVP4TurningPoints_Private(PetscInt terms, const PetscScalar c[], PetscBool modulus, PetscReal t[]);
