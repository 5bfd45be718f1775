/* The six experiments in section 4 of W. Leeb and V. Rokhlin, "On the numerical solution of fourth-order linear two-point boundary
   value problems", and their measure of error. */
#pragma once

#include <bvp4.h>

#define EXPERIMENTS 6
#define MAX_SIZES   16
#define POINTS      10000

/* Sets u[k][j] to the j-th derivative of the true solution at x[k]. */
typedef void ExactFn(PetscInt count, const PetscReal x[], PetscReal u[][5]);

typedef struct {
  const char          *name, *title;
  PetscReal            a, b;
  BVP4CoefficientsFn  *coefficients;
  BVP4RightHandSideFn *load;
  PetscInt             orders[4]; /* the conditions set these derivatives, two at a and then two at b, */
  PetscReal            values[4]; /* to these values */
  ExactFn             *exact;
  PetscInt             n, sizes[MAX_SIZES]; /* the paper's n, and its values of m up to the first zero */
  PetscBool            graded;              /* the panels shrink toward b */
} Experiment;

extern const Experiment experiments[EXPERIMENTS];

ExactFn ExactSin150, ExactFixed, ExactSimple, ExactBessel, ExactExpSin, ExactLayer;

/* This rank's share of the evenly spaced points, with the true solution there. */
typedef struct {
  PetscInt    count;
  PetscReal   x[POINTS], u[POINTS][5];
  PetscScalar computed[POINTS];
} Reference;

PetscErrorCode ExperimentFind(const char name[], const Experiment **experiment);

/* Makes a solver for the experiment on m panels, and applies the options to it. */
PetscErrorCode ExperimentCreateSolver(const Experiment *experiment, PetscInt m, BVP4 *bvp);

/* Free the reference with PetscFree(). */
PetscErrorCode ExperimentCreateReference(const Experiment *experiment, Reference **reference);

/* Sets R[j] to the l2 error of u^(j) over the points, relative to its l2 norm. */
PetscErrorCode ExperimentErrors(BVP4 bvp, Reference *reference, PetscReal R[5]);
