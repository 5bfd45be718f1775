/* Decimal numbers. */
#pragma once

#include "language/graph/twofold.h"

/* Reads digits[.digits][exponent] at twice the working precision, whatever the locale, and returns its length or 0. */
PETSC_INTERN size_t BVP4ReadNumber_Private(const char text[], Twofold *value);

enum {
  NUMBER_BYTES = 64,
  SCALAR_BYTES = 2 * NUMBER_BYTES + 2
};

/* Writes a finite number with digits that are read back as the same number, and with few if few do. Returns their length. */
PETSC_INTERN size_t BVP4WriteNumber_Private(PetscReal value, char text[NUMBER_BYTES]);

/* The same for a number that may be complex, as in -1.5+2i; and the number that such a text stands for. */
PETSC_INTERN void    BVP4WriteScalar_Private(PetscScalar value, char text[SCALAR_BYTES]);
PETSC_INTERN Twofold BVP4ReadScalar_Private(const char text[]);

static inline PetscBool IsDigit(char c)
{
  return (PetscBool)(c >= '0' && c <= '9');
}
