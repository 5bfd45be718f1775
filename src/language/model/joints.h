/* The last stage, after the equation and the conditions. */
#pragma once

#include "language/model/problem.h"

/* Finds the breakpoints, joints and reactions, and folds the point terms at the ends into the conditions. */
PETSC_INTERN void BVP4ProblemJoints_Private(Problem *problem);

/* Raises the text's steepness to that of a stiffness c with the slope dc at a breakpoint, once `degenerate` is set. */
PETSC_INTERN void BVP4ProblemNoteSteepness_Private(Problem *problem, PetscReal x, PetscScalar c, PetscScalar dc);
