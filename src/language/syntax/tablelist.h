/* The list of tables. */
#pragma once

#include "language/syntax/lexer.h"

/* Collective. Names the functions of the list, and those that the program has given. */
PETSC_INTERN void BVP4ParseTables_Private(MPI_Comm comm, Parser *p, const char list[], const TableRows *given);
