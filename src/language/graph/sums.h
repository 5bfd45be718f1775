/* Sums of many terms. */
#pragma once

#include "language/graph/graph.h"

/* Adds count >= 1 nodes, and overwrites the array. */
PETSC_INTERN int BVP4GraphSum_Private(Graph *g, int count, int terms[]);
