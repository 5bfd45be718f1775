/* How narrow the panel at a singular end becomes.

   Conditions there may repeat what the equation demands, and then contradict it by a rounding error; and a solution that starts as a
   high power of the distance is not fixed by its state. In both cases narrow panels magnify rounding errors in the derivatives. So once
   a good panel there has given way to a far worse one, it is put back for good. */
#pragma once

#include "mesh/errors.h"
#include "mesh/mesh.h"

/* The best panel so far at an end. It starts as zeros. */
typedef struct {
  PetscBool known;
  PetscReal indicator, inner; /* its other end */
  PetscBool missed;           /* some panel there has missed the tolerance */
  PetscBool final;            /* narrower ones were worse */
} BVP4EndPanel;

/* Collective. Notes the panels at singular ends, and may replace *mesh by one in which the best is `restored`. */
PETSC_INTERN PetscErrorCode BVP4WatchEnds_Private(PetscObject owner, BVP4Mesh **mesh, const BVP4PanelError errors[], PetscReal tol,
                                                  BVP4EndPanel ends[2], PetscBool *restored);

/* Sets the indicators of the final panels to zero. */
PETSC_INTERN void BVP4ExcuseEnds_Private(const BVP4Mesh *mesh, const BVP4EndPanel ends[2], BVP4PanelError errors[]);
