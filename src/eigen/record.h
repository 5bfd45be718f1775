/* What a sweep asks of the eigensolver. */
#pragma once

#include "output/records.h"
#include <bvp4eigen.h>

/* Collective. Appends a row for the last solve, at this value of the constant. If it failed, the row holds what was found, and why. */
PETSC_INTERN PetscErrorCode BVP4EigenRecord_Private(BVP4Eigen eigen, const char name[], PetscReal value, BVP4Records *records);
