/* Derivatives and composition. */
#pragma once

#include "language/graph/algebra.h"

/* The derivative is the classical one, between the jumps; only a function that is not rough can be composed. */
PETSC_INTERN int BVP4GraphDerivative_Private(Graph *g, int f);
PETSC_INTERN int BVP4GraphCompose_Private(Graph *g, int f, int argument);

static inline int Derivative(Graph *g, int f)
{
  return BVP4GraphDerivative_Private(g, f);
}
