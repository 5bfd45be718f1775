/* Tables and callbacks as nodes of the graph. */
#pragma once

#include "language/graph/given.h"

/* The function at x. `name` must last while text is read, and need not be terminated. */
PETSC_INTERN int BVP4TableNode_Private(Graph *g, const TableRows *rows, const char name[]);

/* f(place), for a function f with tables, callbacks, jumps or corners. On a jump it is the limit from the left or from the right. */
PETSC_INTERN int BVP4TableTake_Private(Graph *g, int f, int place, PetscBool from_left);
