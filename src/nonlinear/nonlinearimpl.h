/* The inside of a BVP4Nonlinear. */
#pragma once

#include "nonlinear/run.h"
#include "panel/environment.h"
#include "solver/results/report.h"

/* The default, and the limit, of the points of a branch. */
enum {
  DEFAULT_POINTS = 1000,
  MOST_POINTS = 100000
};

struct _p_BVP4Nonlinear {
  PETSCHEADER(int);
  BVP4 bvp;
  SNES snes; /* or NULL until it is needed */

  BVP4NonlinearFn      *function;
  void                 *ctx;
  BVP4ContextDestroyFn *destroy;
  PetscBool             has_derivatives;
  PetscInt              nconstants; /* that the function is being given */
  BVP4Function          guess;

  struct {
    char     *name; /* of the constant, or NULL */
    PetscReal from, to;
    PetscInt  most_points;
  } continuation;

  /* Of the last solve: */
  BVP4NonlinearConvergedReason reason;
  char                         why[512];
  PetscBool                    has_solution; /* it has left one in the solver */
  PetscInt                     steps, stages;
  PetscInt                     nunknowns;
  char                        *names[BVP4_MAX_SCALARS];
  PetscScalar                  unknowns[BVP4_MAX_SCALARS];
  BVP4Records                  branch;
  struct {
    PetscInt   count;
    PetscReal *values;
  } points[2]; /* by BVP4BranchPoint */
};

PETSC_INTERN PetscLogEvent BVP4_NonlinearSolve;

/* outcome.c. Not collective. Sets the reason, and says why in words; and frees the results. */
PETSC_INTERN PetscErrorCode BVP4NonlinearConclude_Private(BVP4Nonlinear nonlinear, BVP4NonlinearConvergedReason reason, const char format[],
                                                          ...) PETSC_ATTRIBUTE_FORMAT(3, 4);

PETSC_INTERN PetscErrorCode BVP4NonlinearForget_Private(BVP4Nonlinear nonlinear);

/* reach.c. Collective. Solves from the start, by Newton's method or else by a homotopy, and concludes. */
PETSC_INTERN PetscErrorCode BVP4RunReach_Private(Run *run, PetscBool guessed);

/* branch.c. Collective. Follows the branch from the solution that the run has just finished, and concludes. */
PETSC_INTERN PetscErrorCode BVP4RunFollow_Private(Run *run);

/* adopt.c. Collective. Makes the current point the solver's solution; and tells its summaries how that was reached. */
PETSC_INTERN PetscErrorCode BVP4RunDeliver_Private(Run *run);
PETSC_INTERN PetscErrorCode BVP4NonlinearAnnotate_Private(BVP4Nonlinear nonlinear);
