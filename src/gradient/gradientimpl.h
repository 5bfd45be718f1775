/* The inside of a BVP4Gradient. The adjoint gives what it can, and differences of solves give the rest. */
#pragma once

#include "panel/environment.h"
#include "solver/client.h"
#include "solver/results/report.h"

typedef struct {
  PetscBool    wanted, found;
  PetscComplex value;
  PetscReal    error;
  char        *why; /* it is NaN; or NULL */
} Derivative;

/* What is differentiated. */
typedef struct {
  struct _p_BVP4Eigen *eigen; /* or NULL for the solver's solution */
  PetscInt             mode;
  PetscComplex         lambda, value;
  PetscReal            error, relative; /* of the value; and the relative one of the solution or the mode */
  PetscBool            is_lambda;
} Subject;

struct _p_BVP4Gradient {
  PETSCHEADER(int);
  BVP4  bvp;
  char *result, *by;

  /* Of the last computation: */
  Subject       subject; /* whose eigensolver is not kept */
  char         *label;
  BVP4Constants constants;
  Derivative   *derivatives; /* for each of those */
  PetscInt      count, *wanted, solves;

  char message[512]; /* of the last error that was caught */
};

/* attempt.c. Collective. Takes a step that may fail through the fault of the problem: then it is not `done`, and the message says why. */
typedef PetscErrorCode      BVP4AttemptFn(void *ctx);
PETSC_INTERN PetscErrorCode BVP4GradientAttempt_Private(BVP4Gradient gradient, BVP4AttemptFn *step, void *ctx, PetscBool *done);

/* adjoint.c and differences.c. Collective. The first finds some of the wanted derivatives, and the second all that are left. */
PETSC_INTERN PetscErrorCode BVP4GradientByAdjoint_Private(BVP4Gradient gradient);
PETSC_INTERN PetscErrorCode BVP4GradientByDifferences_Private(BVP4Gradient gradient);

static inline PetscBool IsOpen(const Derivative *derivative)
{
  return (PetscBool)(derivative->wanted && !derivative->found);
}
