/* The form in which a function is evaluated and differentiated. The form that was typed is kept for printing. */
#pragma once

#include "language/graph/graph.h"

/* Returns the same function as f, with its sums of steps and ramps merged and its quotients of exponentials free of overflow. */
PETSC_INTERN int BVP4GraphStable_Private(Graph *g, int f);
