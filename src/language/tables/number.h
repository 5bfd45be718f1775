/* Decimal numbers. */
#pragma once

#include "language/graph/twofold.h"

/* Reads digits[.digits][exponent] at twice the working precision, whatever the locale, and returns its length or 0. */
PETSC_INTERN size_t BVP4ReadNumber_Private(const char text[], Twofold *value);

static inline PetscBool IsDigit(char c)
{
  return (PetscBool)(c >= '0' && c <= '9');
}
