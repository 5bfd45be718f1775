/* A function as a polyline that looks like it at a given width, however fine its features are. */
#pragma once

#include "output/report.h"

typedef struct {
  PetscReal x, y;
} BVP4Point;

/* Ascending in x; a jump is two points with one x. */
typedef struct {
  PetscInt   count;
  BVP4Point *points;
} BVP4Trace;

/* Collective. Gives rank 0 the real and the imaginary part of a column, with at most four points in a pixel from each rank.
   The traces must be zero on entry; free their points with PetscFree(), even after an error. */
PETSC_INTERN PetscErrorCode BVP4TraceColumn_Private(BVP4 bvp, const BVP4Columns *columns, PetscInt column, PetscInt pixels,
                                                    BVP4Trace traces[2]);
