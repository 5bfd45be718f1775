/* Functions of x from files of two columns. */
#pragma once

#include "language/graph/types.h"

/* The function that `text` tabulates; `path` names the file in messages. Its rows join the graph's list of files, if it has one. */
PETSC_INTERN int BVP4TableParse_Private(Graph *g, const char path[], const char text[]);
/* The same for a file of that list, or NONE if it is not there. */
PETSC_INTERN int            BVP4TableRecall_Private(Graph *g, const char path[]);
PETSC_INTERN PetscErrorCode BVP4TableListDestroy_Private(TableRows **list);
