/* The unknowns of a nonlinear problem on one mesh. On each rank they are one array,

     the state at the left end of each panel [m][4],   u'''' at the nodes [m][n],   the state at b [4],   the constants,

   whose last two parts, the tail, are the same on all ranks. A residual has the same layout: the rows at each panel's right end, the
   equation at the nodes, and the conditions. Every function that returns an error code is collective. */
#pragma once

#include "causal/causal.h"
#include "equation/system.h"

/* An iterate that owns its data. It starts as zeros. */
typedef struct {
  BVP4Field  *field;
  PetscScalar constants[BVP4_MAX_SCALARS];
} Point;

/* What follows from an array of unknowns, which it points into. */
typedef struct {
  const PetscScalar *y, *u[5];         /* the states; and u to u'''' at the nodes */
  PetscScalar       *lower, *drop;     /* the storage of u to u'''; and for each panel its state less that at its right end */
  PetscScalar        next[4], ends[8]; /* the state after this rank's last panel; and those at a and b */
  PetscScalar       *source;           /* a copy of the unknowns, so that the same are not expanded twice */
  PetscBool          known, measured, finite;
  PetscReal          largest[4]; /* at this rank's nodes, once they are measured */
} Expansion;

/* It starts as zeros. */
typedef struct {
  const BVP4System      *system;
  BVP4Mesh              *mesh;
  const BVP4LocalKernel *kernel;
  PetscInt               m, n, nodes;                        /* of this rank */
  PetscInt               tail, size;                         /* where the tail begins and ends */
  PetscReal             *x, *w;                              /* the nodes, and their weights in an integral */
  PetscInt               first_joint, njoints, *joint_panel; /* those at the right ends of this rank's panels */
  Expansion              at;                                 /* of the array that was expanded last */
  BVP4Buffer             memory;
} Grid;

PETSC_INTERN PetscErrorCode BVP4GridSetUp_Private(Grid *grid, const BVP4System *system, BVP4Mesh *mesh, BVP4KernelType kernel);
PETSC_INTERN PetscErrorCode BVP4GridDestroy_Private(Grid *grid);

PETSC_INTERN PetscErrorCode BVP4GridIsZero_Private(const Grid *grid, const PetscScalar X[], PetscBool *zero);

/* Sets grid->at. */
PETSC_INTERN PetscErrorCode BVP4GridExpand_Private(Grid *grid, const PetscScalar X[]);

/* Of the last expansion: u to u'''' at the left (0) or the right end of a panel; and the states on both sides of its right end. */
PETSC_INTERN void BVP4GridAtEnd_Private(const Grid *grid, PetscInt panel, PetscInt end, PetscScalar y[5]);
PETSC_INTERN void BVP4GridAcross_Private(const Grid *grid, PetscInt panel, PetscScalar states[8]);

/* Of the last expansion: its largest values, and the root mean square of u. */
PETSC_INTERN PetscErrorCode BVP4GridMeasure_Private(Grid *grid, BVP4Sizes *sizes, PetscReal *mean);

/* The point may be on any mesh. Beyond its cuts it is taken to be at its limit. */
PETSC_INTERN PetscErrorCode BVP4GridLoad_Private(const Grid *grid, const Point *point, PetscScalar X[]);
PETSC_INTERN PetscErrorCode BVP4GridStore_Private(Grid *grid, const PetscScalar X[], Point *point);

static inline const BVP4Partition *PartitionOf(const Grid *grid)
{
  return &grid->mesh->partition;
}

/* Sets X = a + t b. */
static inline void Combine(const Grid *grid, const PetscScalar a[], PetscScalar t, const PetscScalar b[], PetscScalar X[])
{
  for (PetscInt e = 0; e < grid->size; e++) X[e] = a[e] + t * b[e];
}

static inline BVP4Arguments NodalArguments(const Grid *grid, PetscInt first, PetscInt count, const PetscScalar scalars[])
{
  BVP4Arguments arguments = {.count = count, .x = grid->x + first, .scalars = scalars};

  for (PetscInt j = 0; j <= 4; j++) arguments.y[j] = grid->at.u[j] + first;
  return arguments;
}
