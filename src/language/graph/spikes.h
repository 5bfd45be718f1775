/* Features too narrow for a grid to see. */
#pragma once

#include "language/graph/graph.h"

/* Appends breakpoints at and around the roots' narrow spikes and fronts to the `count` places in *x, and returns
   the new count. */
PETSC_INTERN int BVP4GraphSpikes_Private(Graph *g, int nroots, const int roots[], int count, PetscReal *x[]);
