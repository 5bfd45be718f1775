/* The list of definitions. */
#pragma once

#include "language/syntax/lexer.h"
#include "language/tables/cells.h"

PETSC_INTERN void BVP4ParseDefinitions_Private(Parser *p, const char text[]);
/* Reads "name =" or "name(x) =", and stops at the equals sign. */
PETSC_INTERN Token BVP4ParseLeftSide_Private(Parser *p, PetscBool *callable);

/* Finds the formula of a constant, or fails at the name. Nothing is evaluated, so the answer does not depend on any value. The parser is left
   with stand-ins for names. */
PETSC_INTERN Span BVP4FindConstant_Private(Parser *p, const char definitions[], const Token *name);
