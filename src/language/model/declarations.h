/* The interval, the tables and the definitions. */
#pragma once

#include "language/syntax/lexer.h"
#include "language/text.h"

/* Collective. Sets the graph's interval, and gives the parser all names. */
PETSC_INTERN void BVP4ParseDeclarations_Private(MPI_Comm comm, Parser *p, const BVP4TextSource *source);

/* Reads the "r =" of an interval, if it has one, and returns the text of its ends. */
PETSC_INTERN const char *BVP4NameVariable_Private(Parser *p, const char interval[]);

/* Tells the graph the texts, for its messages. */
PETSC_INTERN void BVP4GraphSources_Private(Graph *g, const BVP4TextSource *source);
