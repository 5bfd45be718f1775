/* The values of a solver's options, checked before PETSc reads them. */
#pragma once

#include "solver/bvp4impl.h"

/* Finds an option's value whole, since PetscOptionsString() would cut a long one, or gives NULL if it is not set. */
PETSC_INTERN PetscErrorCode BVP4OptionsFindValue_Private(BVP4 bvp, const char name[], const char *value[]);

/* Collective. Raises an error that names the option if a number, a choice, a flag or a viewer is malformed. */
PETSC_INTERN PetscErrorCode BVP4OptionsCheck_Private(BVP4 bvp);

/* Collective. Refuses a flag whose value is not true or false. */
PETSC_INTERN PetscErrorCode BVP4OptionsCheckFlag_Private(BVP4 bvp, const char name[]);
