/* What the user has chosen about the results, as a part of the solver. */
#pragma once

#include "language/text.h"
#include "output/notes.h"
#include <bvp4.h>

typedef struct {
  char             *title, *units, *output;
  PetscBool         peaks, downward;
  BVP4Normalization normalization;
  PetscBool         gradient;      /* the options ask for one */
  PetscBool         sweeps, swept; /* the options ask for a sweep, which then has the summary and the plot; and there has been one since */

  /* What is made from `output`, each while the solver's state says so. */
  BVP4Formulas     *formulas;
  struct BVP4Named *named;
  const char      **columns; /* the names of the functions of the solution */
} BVP4Style;

/* style.c. List lies inside PETSc's list of options, and tells whether they ask for files. Apply sets what they say. */
PETSC_INTERN PetscErrorCode BVP4StyleListOptions_Private(BVP4OptionItems PetscOptionsObject, PetscBool *writes);
PETSC_INTERN PetscErrorCode BVP4StyleApplyOptions_Private(BVP4 bvp);
PETSC_INTERN PetscErrorCode BVP4StyleCopy_Private(BVP4 from, BVP4 to);
PETSC_INTERN PetscErrorCode BVP4StyleDestroy_Private(BVP4 bvp);
