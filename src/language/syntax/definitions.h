/* The lists of definitions and of tables. */
#pragma once

#include "language/syntax/lexer.h"
#include "language/tables/cells.h"

PETSC_INTERN void BVP4ParseDefinitions_Private(Parser *p, const char text[]);
/* Collective. */
PETSC_INTERN void BVP4ParseTables_Private(MPI_Comm comm, Parser *p, const char list[]);

/* Finds the formula of a constant, or fails at the name. Nothing is evaluated, so the answer does not depend on any value. The parser is left
   with stand-ins for names. */
PETSC_INTERN Span BVP4FindConstant_Private(Parser *p, const char definitions[], const Token *name);
