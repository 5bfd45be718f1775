/* From text to linear forms.

     sum      product {("+" | "-") product}
     product  signed {("*" | "/") signed | power}
     signed   {"+" | "-"} power
     power    postfix ["^" signed]
     postfix  (number | name | "(" sum ")") {prime} ["(" sum ["+" | "-"] {"," sum} ")" {prime}] */
#pragma once

#include "language/syntax/lexer.h"

/* A sum is pushed as a collected form, which is returned. */
PETSC_INTERN int       BVP4ParseSum_Private(Parser *p);
PETSC_INTERN PetscReal BVP4ParseReal_Private(Parser *p, const char what[], PetscReal *size);
/* Reads inf or -inf as -/+BVP4_HORIZON, if it comes next and stands alone. */
PETSC_INTERN PetscBool BVP4AcceptInfinity_Private(Parser *p, PetscReal *x);
/* Reads a place in the interval, which may be an infinite end. */
PETSC_INTERN PetscReal BVP4ParsePlace_Private(Parser *p);
