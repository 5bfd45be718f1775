/* The columns of a file that an entry of the list of tables chooses. */
#pragma once

#include "language/graph/given.h"
#include "language/tables/sheet.h"

/* Reads the function that `choice`, which is [:@TABLE][[:X]:COLUMN], picks from the text of a file. An entry that is not `named` gives a list
   of functions, each with its header for a name, and a bad one among those is left to be refused where it is used. Returns NULL on a failure.
   The sheet starts as {0}, and serves for further choices from the same text. */
PETSC_INTERN TableRows *BVP4TableChoose_Private(Graph *g, const char path[], const char text[], Sheet *sheet, Span choice, PetscBool named);
