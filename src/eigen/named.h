/* The named results of the modes. */
#pragma once

#include "eigen/eigenimpl.h"
#include "solver/results/report.h"

/* Collective. Calls a function with those of each mode, or with NULL if there are no results. A mode that is not real has none in a real
   build, and they are NaN. */
typedef PetscErrorCode      BVP4ModesFn(BVP4Eigen eigen, BVP4Named *const named[], void *ctx);
PETSC_INTERN PetscErrorCode BVP4EigenWithNamed_Private(BVP4Eigen eigen, BVP4ModesFn *use, void *ctx);
