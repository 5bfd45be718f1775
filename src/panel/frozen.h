/* The equation with its coefficients frozen at one place. Its solutions are exp(z x), for the roots of

     z^4 + c[3] z^3 + c[2] z^2 + c[1] z + c[0]. */
#pragma once

#include "panel/form.h"

/* Within a factor of 1.5 of |z|, and much cheaper. */
static inline PetscReal BVP4RoughSize_Private(PetscComplex z)
{
  return PetscAbsReal(PetscRealPartComplex(z)) + PetscAbsReal(PetscImaginaryPartComplex(z));
}

/* Sets c from coefficients that are divided as form.h says, with x measured in units of `length`. */
PETSC_INTERN void BVP4Freeze_Private(BVP4Form form, const PetscComplex a[BVP4_TERMS], PetscReal length, PetscComplex c[4]);

/* The sum of the |c[j]|, to a factor of 1.5. No root reaches 1 if it is less than 1. */
PETSC_INTERN PetscReal BVP4FrozenSize_Private(const PetscComplex c[4]);

/* The largest |Im z| of the solutions that oscillate rather than decay, to a few digits. */
PETSC_INTERN PetscReal BVP4Wavenumber_Private(const PetscComplex c[4]);

/* The roots of z^4 + c[3] z^3 + ... + c[0], each to about this relative tolerance. The coefficients must be below 1e150. */
PETSC_INTERN void BVP4QuarticRoots_Private(const PetscComplex c[4], PetscReal tol, PetscComplex z[4]);
