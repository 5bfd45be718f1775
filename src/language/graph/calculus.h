/* Derivatives and composition. */
#pragma once

#include "language/graph/algebra.h"

/* The derivative is the classical one, between the jumps; only a function that is not rough can be composed. */
PETSC_INTERN int BVP4GraphDerivative_Private(Graph *g, int f);
PETSC_INTERN int BVP4GraphCompose_Private(Graph *g, int f, int argument);

/* Sets partials[k] to the derivative of f by variable k, for all VARIABLE_SCALARS + g->nscalars of them, as if they were independent.
   If wanted, *noise is a node whose size times epsilon is about the rounding error of f. */
PETSC_INTERN void BVP4GraphPartials_Private(Graph *g, int f, int partials[], int *noise);

static inline int Derivative(Graph *g, int f)
{
  return BVP4GraphDerivative_Private(g, f);
}
