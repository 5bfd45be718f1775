/* The lists of definitions and of tables. */
#pragma once

#include "language/syntax/lexer.h"

PETSC_INTERN void BVP4ParseDefinitions_Private(Parser *p, const char text[]);
/* Collective. */
PETSC_INTERN void BVP4ParseTables_Private(MPI_Comm comm, Parser *p, const char list[]);
