/* A function as a polyline that looks like it at a given width, however fine its features are. */
#pragma once

#include "output/columns.h"

/* The pieces of [a, b] on which the functions are smooth. This rank has m of the `total`, with the m + 1 ends x. */
typedef struct {
  PetscReal        a, b;
  PetscInt         m, total;
  const PetscReal *x;
} BVP4Breakpoints;

typedef struct {
  PetscReal x, y;
} BVP4Point;

/* Ascending in x; a jump is two points with one x. */
typedef struct {
  PetscInt   count;
  BVP4Point *points;
} BVP4Trace;

/* Collective. Gives rank 0 the real and the imaginary part of a column, sampled from both sides of each breakpoint and several
   times in each pixel. The traces must be zero on entry; free their points with PetscFree(), even after an error. */
PETSC_INTERN PetscErrorCode BVP4TraceColumn_Private(MPI_Comm comm, const BVP4Columns *columns, PetscInt column,
                                                    const BVP4Breakpoints *breakpoints, PetscInt pixels, BVP4Trace traces[2]);
