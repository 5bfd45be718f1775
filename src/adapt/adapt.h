/* Adaptivity, for any kind of problem: panels are split until a mesh meets a list of criteria. */
#pragma once

#include "adapt/ends.h"
#include "adapt/split.h"

/* Starts as zeros but for the first four members. It may serve several calls, between which it remembers the singular ends. */
typedef struct {
  BVP4Mesh           *mesh; /* a reference, which each round replaces */
  BVP4Form            form;
  PetscInt            max_panels;
  PetscInt            most_nodes; /* if not zero, the indicators of the solution foretell its panels, which may get this many nodes */
  PetscInt            round;      /* the number of meshes that have been replaced */
  BVP4ConvergedReason outcome;
  BVP4EndPanel        ends[2];
} BVP4Adaptation;

/* Collective. Judges the adaptation's mesh: fills errors[m], which are zero on entry, or makes `outcome` negative to give up. */
typedef PetscErrorCode BVP4JudgeFn(void *ctx, BVP4Adaptation *adaptation, BVP4PanelError errors[]);

/* As a criterion's limit: twice the panels at its first use, or a few thousand. */
#define BVP4_SPARE_PANELS (-1)

typedef struct {
  const char  *name; /* for PetscInfo() */
  BVP4JudgeFn *judge;
  PetscReal    tol;
  PetscBool    of_solution; /* its indicators are those of the answer itself, and so tell how narrow a panel at a singular end should be */
  PetscInt     limit;       /* if not zero, it is only a wish: it splits nothing once there are this many panels, and need not be met */
} BVP4Criterion;

PETSC_INTERN PetscLogEvent BVP4_Refine;

/* Collective. Applies the criteria in turn. The first that splits panels starts a new round. In the end `outcome` is BVP4_CONVERGED_TOL,
   or BVP4_CONVERGED_ROUNDING if some panel misses a tolerance and should not be narrower, or negative. */
PETSC_INTERN PetscErrorCode BVP4Adapt_Private(PetscObject owner, BVP4Adaptation *adaptation, size_t count, BVP4Criterion criteria[],
                                              void *ctx);
