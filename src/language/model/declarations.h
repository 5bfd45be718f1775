/* The interval, the tables and the definitions. */
#pragma once

#include "language/syntax/lexer.h"
#include "language/text.h"

/* Collective. Sets the graph's interval, and gives the parser all names. */
PETSC_INTERN void BVP4ParseDeclarations_Private(MPI_Comm comm, Parser *p, const BVP4TextSource *source);
