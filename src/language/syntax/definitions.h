/* The list of definitions. */
#pragma once

#include "language/syntax/lexer.h"
#include "language/tables/cells.h"

PETSC_INTERN void BVP4ParseDefinitions_Private(Parser *p, const char text[]);

/* Reads one definition and what separates it from the next, and returns its name. With `collapse` it becomes one node. */
PETSC_INTERN Token BVP4ParseDefinition_Private(Parser *p, PetscBool collapse);

/* Names the unknown constants of "A = 1; c = 0", which become the first scalars. Their guesses are read later, against the definitions. */
PETSC_INTERN void BVP4DeclareUnknowns_Private(Parser *p, const char text[]);
PETSC_INTERN void BVP4ParseGuesses_Private(Parser *p, const char text[]);
/* Reads "name =" or "name(x) =", and stops at the equals sign. */
PETSC_INTERN Token BVP4ParseLeftSide_Private(Parser *p, PetscBool *callable);

/* A definition as its tokens show it. */
typedef struct {
  const char *at;
  Span        formula;
  PetscBool   constant, holds_u; /* lambda counts as u */
} Outline;

/* Lists the definitions, in the order of the stand-ins that the parser is left with. Free *outlines with PetscFree(). */
PETSC_INTERN void BVP4OutlineDefinitions_Private(Parser *p, const char definitions[], Outline *outlines[]);

/* Finds the formula of a constant, or fails at the name. Nothing is evaluated, so the answer does not depend on any value. The parser is left
   with stand-ins for names. */
PETSC_INTERN Span BVP4FindConstant_Private(Parser *p, const char definitions[], const Token *name);
