/* The extremes of one function. */
#pragma once

#include "output/json.h"
#include "output/records.h"

typedef struct {
  const char *name;
  PetscBool   real;
  PetscReal   x[3], value[3]; /* the least and the greatest real part, and the greatest size. At an infinite end either may be infinite */
  PetscReal   scale;          /* its size, unless that is all error */
  PetscReal   error;          /* its largest error; zero if only the estimate for u tells */
  PetscBool   rough;          /* it is not finite or not resolved somewhere, so that these mean little */
} BVP4Range;

PETSC_INTERN void BVP4JsonRange_Private(BVP4Json *json, const BVP4Range *range);

/* Adds the cells min_NAME, min_NAME_x, max_NAME and so on to the last row, with a suffix after the name. */
PETSC_INTERN PetscErrorCode BVP4RecordRange_Private(const BVP4Range *range, const char suffix[], BVP4Records *records);
