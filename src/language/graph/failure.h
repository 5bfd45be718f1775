/* The first failure of a graph, and the limits on its work and memory. */
#pragma once

#include "language/graph/types.h"

PETSC_INTERN void           BVP4GraphSource_Private(Graph *g, const char option[], const char text[]);
PETSC_INTERN void           BVP4GraphFail_Private(Graph *g, const char *at, const char format[], ...) PETSC_ATTRIBUTE_FORMAT(3, 4);
PETSC_INTERN PetscErrorCode BVP4GraphRaise_Private(MPI_Comm comm, const Graph *g);
PETSC_INTERN void           BVP4GraphTooLarge_Private(Graph *g);
PETSC_INTERN PetscErrorCode BVP4GraphFreeArray_Private(const Graph *g, void *array); /* one of the graph's own */

/* These four return whether all is still well. `array` is the address of a pointer to *room items. */
PETSC_INTERN PetscBool BVP4GraphCall_Private(Graph *g, PetscErrorCode error);
PETSC_INTERN PetscBool BVP4GraphGrow_Private(Graph *g, void *array, int *room, int count, size_t bytes);

static inline PetscBool BVP4GraphReserve_Private(Graph *g, void *array, int *room, int count, size_t bytes)
{
  return count <= *room ? (PetscBool)!g->failed : BVP4GraphGrow_Private(g, array, room, count, bytes);
}

static inline PetscBool BVP4GraphSpend_Private(Graph *g, double steps)
{
  g->work += steps;
  if (g->work > MAX_WORK) BVP4GraphTooLarge_Private(g);
  return (PetscBool)!g->failed;
}

/* snprintf() with a decimal point, whatever the locale. */
PETSC_INTERN void BVP4Format_Private(char text[], size_t size, const char format[], ...) PETSC_ATTRIBUTE_FORMAT(3, 4);

#define Fail BVP4GraphFail_Private

/* In UTF-8. */
static inline PetscBool ContinuesCharacter(char byte)
{
  return (PetscBool)(((unsigned char)byte & 0xC0) == 0x80);
}
