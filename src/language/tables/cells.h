/* The lines of a table file, cut into cells, and the cells read as numbers. */
#pragma once

#include "language/graph/twofold.h"

typedef struct {
  const char *from, *to;
} Span;

typedef struct {
  int  count;     /* of cells that are not empty */
  Span cell[2];   /* the first two of them */
  int  column[2]; /* where those stand */
} Row;

typedef struct {
  Twofold   value;
  char      mark;     /* its decimal mark, '.' or ',', or 0 */
  PetscBool doubtful; /* the mark could as well group thousands, as in 1,234 */
  PetscBool grouped;  /* the other of the two does group thousands, as in 1.234,5 */
} Number;

/* A delimiter ' ' stands for any run of blanks. What follows a comment sign is left out. */
PETSC_INTERN Row       BVP4CellsSplit_Private(Span line, char delimiter);
PETSC_INTERN PetscBool BVP4CellsNumber_Private(Span cell, Number *number);
