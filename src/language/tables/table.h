/* Functions of x from files of two columns. */
#pragma once

#include "language/graph/types.h"

/* The rows of a file, in a list of those that have been read. */
typedef struct BVP4TextFile TableRows;

/* Collective, unless the file is in the list already. Returns the function that it tabulates on the graph's interval. */
PETSC_INTERN int            BVP4TableRead_Private(MPI_Comm comm, Graph *g, const char path[], TableRows **list);
PETSC_INTERN PetscErrorCode BVP4TableListDestroy_Private(TableRows **list);
