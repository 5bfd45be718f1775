/* Sums of many terms that each underflow to zero outside a narrow window, as Gaussian loads do. A point needs only the few terms whose
windows hold it. */
#pragma once

#include "language/graph/graph.h"

typedef struct Program Program;

typedef struct {
  PetscReal from, to;
  PetscReal reached; /* the largest `to` of this window and those before it */
  int       term;
  Program  *program; /* of the term */
} Window;

/* What is known of a node: that it is zero outside a window, and perhaps that it is factor |x - centre|^power, or for power 0 that it
is factor (x - centre). */
typedef struct {
  PetscReal from, to;
  PetscReal factor, centre;
  int       power;         /* or NONE */
  int       terms, narrow; /* as a sum: how many terms it has, and how many of them have a window */
} Shape;

/* Sets a shape for each of the first `count` nodes of the last walk. */
PETSC_INTERN void BVP4GraphShapes_Private(const Graph *g, int count, Shape shapes[]);
/* Whether a sum is worth splitting into windows. */
PETSC_INTERN PetscBool BVP4ShapeHasWindows_Private(const Shape *shape, int count);
/* Lists the narrow terms of such a sum in order of `from`, and after them the sum of the others. It makes new nodes, but no walk. */
PETSC_INTERN void BVP4GraphWindows_Private(Graph *g, const Shape shapes[], int sum, Window windows[]);

/* No window before this one reaches x. */
static inline int FirstWindow(int count, const Window windows[], PetscReal x)
{
  int low = 0;

  while (low < count) {
    const int middle = (low + count) / 2;

    if (windows[middle].reached < x) low = middle + 1;
    else count = middle;
  }
  return low;
}
