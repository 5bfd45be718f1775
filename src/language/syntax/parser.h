/* From text to linear forms.

     sum      product {("+" | "-") product}
     product  signed {("*" | "/") signed | power}
     signed   {"+" | "-"} power
     power    postfix ["^" signed]
     postfix  (number | name | "(" sum ")") {prime} ["(" sum ["+" | "-"] {"," sum} ")" {prime}] */
#pragma once

#include "language/syntax/lexer.h"

/* A sum is pushed as a collected form, which is returned. */
PETSC_INTERN int BVP4ParseSum_Private(Parser *p);
/* Pushes a real constant, which messages call `what`. With `infinite`, inf or -inf may stand alone for -/+BVP4_HORIZON. */
PETSC_INTERN void BVP4ParseReal_Private(Parser *p, const char what[], PetscBool infinite);
/* Pushes a place in the interval, which may be an infinite end. */
PETSC_INTERN void BVP4ParsePlace_Private(Parser *p);
