/* Callbacks that read functions. */
#pragma once

#include "solver/bvp4impl.h"

enum {
  BVP4_MOST_MULTIPLES = 5
};

/* The context of a callback whose outputs are each a factor times a quantity of a function, or the factor alone. */
typedef struct {
  PetscInt     count;
  BVP4Function f[BVP4_MOST_MULTIPLES];
  BVP4Quantity quantity[BVP4_MOST_MULTIPLES];
  PetscScalar  factor[BVP4_MOST_MULTIPLES];
} BVP4Multiples;

PETSC_INTERN BVP4RightHandSideFn BVP4MultiplesLoad_Private;
PETSC_INTERN BVP4CoefficientsFn  BVP4MultiplesCoefficients_Private;
PETSC_INTERN BVP4BeamFn          BVP4MultiplesBeam_Private;
