/* The cuts of an infinite interval. */
#pragma once

#include "eigen/eigenimpl.h"

/* Collective, once the reason is set. Either moves the cuts, and asks for the solve to begin `again`, or settles the result. */
PETSC_INTERN PetscErrorCode BVP4EigenJudgeCuts_Private(BVP4Eigen eigen, PetscBool *again);

/* Collective. Sets a negative reason if no mode near the target can meet the conditions at infinity. */
PETSC_INTERN PetscErrorCode BVP4EigenAimEnds_Private(BVP4Eigen eigen);
