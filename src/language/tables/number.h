/* Decimal numbers. */
#pragma once

#include "compat.h"

/* Reads digits[.digits][exponent] at the working precision, whatever the locale, and returns its length or 0. */
PETSC_INTERN size_t BVP4ReadNumber_Private(const char text[], PetscReal *value);
