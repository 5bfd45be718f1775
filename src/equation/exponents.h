/* How the solutions of the homogeneous equation behave toward an end that is singular or infinite. At the distance d from an origin they
change as d^s, for the four exponents s. Those are constant at a regular singular point, and are d times the rate for exponentials.
None of this is collective. */
#pragma once

#include "equation/equation.h"

typedef struct {
  PetscBool    finite; /* the rest holds only if so */
  PetscComplex s[4];   /* by rising real part */
} BVP4Exponents;

/* Of the pencil at lambda, at the place origin + distance. */
PETSC_INTERN PetscErrorCode BVP4Exponents_Private(const BVP4Equation *equation, PetscComplex lambda, PetscReal origin, PetscReal distance,
                                                  BVP4Exponents *exponents);
/* A bound on the size of the exponents that is far cheaper to find. It is not finite if they are not. */
PETSC_INTERN PetscErrorCode BVP4ExponentBound_Private(const BVP4Equation *equation, PetscComplex lambda, PetscReal origin,
                                                      PetscReal distance, PetscReal *bound);

/* The solutions that are not power series at a singular point, or -1 if the point is not regular. */
PETSC_INTERN PetscInt BVP4CountIrregular_Private(const BVP4Exponents *exponents);

/* The solutions at an infinite end. */
typedef struct {
  PetscBool waves;    /* some neither grow nor decay, but travel */
  PetscInt  excluded; /* by the condition */
  PetscInt  falling;  /* faster than any power */
} BVP4Far;

/* For the condition that the derivative of this order has a given limit. A limit of 0 for u' means that u tends to a constant. */
PETSC_INTERN PetscErrorCode BVP4LookFar_Private(const BVP4Equation *equation, PetscComplex lambda, PetscReal origin, PetscReal direction,
                                                PetscInt order, PetscBool to_constant, BVP4Far *far);
