/* Products without a star, which are read where they have one meaning. */
#pragma once

#include "language/syntax/lexer.h"

/* What some tokens name. */
typedef struct {
  PetscBool u, x;        /* x stands for anything that varies, other than u */
  PetscBool sum, lone_x; /* of a bracket: it has a sign between its own terms; it holds x alone */
} Glimpse;

/* How a factor was written. */
typedef struct {
  const char *end;             /* of its text */
  PetscBool   number, divisor; /* it is a bare number; it follows a slash */
  PetscBool   named_constant;  /* it ends in the name of a constant that the user defined */
  PetscBool   varies;          /* it holds x or u */
  PetscBool   power, constant_base, base_e, constant_exponent;
} Written;

/* Looks at the name or the bracket that comes next, and reads nothing. */
PETSC_INTERN Glimpse BVP4Glimpse_Private(const Parser *p);

/* Whether a further factor comes next without a star. It fails if that could mean something else. */
PETSC_INTERN PetscBool BVP4Juxtaposed_Private(Parser *p, const Written *left);
