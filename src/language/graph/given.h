/* Functions of x that come from outside the text: the columns of files, and the program's arrays and callbacks. */
#pragma once

#include "bvp4/types.h"
#include "language/graph/graph.h"

enum {
  NAME_BYTES = 64,
  REMARK_BYTES = 1100
};

/* A row of a table, as it was written. */
typedef struct {
  Twofold x, y;
  int     line; /* in its file, or its index in the arrays */
} Sample;

/* A callback that fails gives NaN and leaves its error in *failure, so that its rank keeps in step with the others. */
typedef struct {
  BVP4RightHandSideFn *function;
  BVP4                 bvp;
  void                *ctx;
  PetscErrorCode      *failure;
} Callback;

/* One function, in a list. It has a callback, or samples, or else a remark that says why it could not be read. */
struct BVP4TextFile {
  TableRows *next;
  char      *name;  /* from the program or a header; else NULL */
  char      *entry; /* in the list of tables, from the file's name on; NULL if the program gave the function */
  int        path_length, entry_length;
  Callback   callback;
  Sample    *sample; /* ascending */
  int        count;
  char       remark[REMARK_BYTES]; /* with samples: why they may be fewer or other than was meant */
};

/* Such a function at the argument map.intercept + map.slope x. Where its rows do not reach, the pieces of its node are not numbers. */
struct Given {
  const TableRows *rows; /* valid only while text is read */
  const char      *name;
  Callback         callback;
  Straight         map;
  int              node, argument;
  PetscReal        from, to; /* the part of the interval that it covers */
};

/* What a node of a table or a callback stands for, or NULL for any other node. */
PETSC_INTERN const Given *BVP4GivenFind_Private(const Graph *g, int f);
/* Runs the callback of an OP_CALLBACK. */
PETSC_INTERN void           BVP4GivenSample_Private(const Given *given, int count, const PetscReal x[], PetscScalar y[]);
PETSC_INTERN PetscErrorCode BVP4TableListDestroy_Private(TableRows **list);
