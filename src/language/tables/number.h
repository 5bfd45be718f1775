/* Decimal numbers. */
#pragma once

#include "language/graph/twofold.h"

/* Reads digits[.digits][exponent] at twice the working precision, whatever the locale, and returns its length or 0. */
PETSC_INTERN size_t BVP4ReadNumber_Private(const char text[], Twofold *value);

enum {
  NUMBER_BYTES = 64
};

/* Writes a finite number with digits that are read back as the same number, and with few if few do. Returns their length. */
PETSC_INTERN size_t BVP4WriteNumber_Private(PetscReal value, char text[NUMBER_BYTES]);

static inline PetscBool IsDigit(char c)
{
  return (PetscBool)(c >= '0' && c <= '9');
}
