/* Nodes that hold variables, as laws that can be evaluated with their derivatives. */
#pragma once

#include "equation/system.h"
#include "language/graph/types.h"

typedef struct Law Law;

/* All laws of one graph. */
typedef struct BVP4TextLaws {
  Graph       *g;
  Law         *first;
  int          nscalars, scalar[BVP4_MAX_SCALARS]; /* those of the graph that are the system's */
  PetscScalar *values;                             /* of the graph's scalars */
  int          nparameters;                        /* with lambda; or 0 */
  PetscScalar  first_guesses[BVP4_MAX_SCALARS];
  char        *names[BVP4_MAX_SCALARS];
  BVP4System   system;
} Laws;

/* The law lasts as long as `laws`. It is compiled when it is first evaluated, by which time `scalar` must be set. */
PETSC_INTERN BVP4Law BVP4LawCreate_Private(Laws *laws, int f);

/* A function of x alone. */
PETSC_INTERN BVP4Data BVP4LawData_Private(Laws *laws, int f);

/* Lists the nodes of all laws so far. Free *roots with PetscFree(). */
PETSC_INTERN int BVP4LawsRoots_Private(const Laws *laws, int *roots[]);

/* Frees the arrays of the system too, but not the graph. */
PETSC_INTERN PetscErrorCode BVP4LawsDestroy_Private(Laws **laws);
