/* Steps and corners, placed where a function changes sign. */
#pragma once

#include "language/graph/graph.h"

PETSC_INTERN int BVP4GraphStep_Private(Graph *g, int f);
/* step(Re f) from one coarse scan. It never fails: if f oscillates too fast or has too many pieces, the result is a constant. */
PETSC_INTERN int BVP4GraphCoarseStep_Private(Graph *g, int f);
PETSC_INTERN int BVP4GraphCorner_Private(Graph *g, Op op, int a, int b);
/* Whether f is visibly slope (x - root). The root is snapped. */
PETSC_INTERN PetscBool BVP4GraphLinearRoot_Private(Graph *g, int f, PetscReal *root, PetscReal *slope);
