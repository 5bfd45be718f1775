/* The list of tables. */
#pragma once

#include "language/syntax/lexer.h"

/* Collective. */
PETSC_INTERN void BVP4ParseTables_Private(MPI_Comm comm, Parser *p, const char list[]);
