/* Bounds on a compiled function, by arithmetic on discs. */
#pragma once

#include "language/graph/program.h"
#include "panel/disc.h"

/* Sets a disc for each output, for the piece from `left` to `right`. */
PETSC_INTERN void BVP4ProgramEnclose_Private(const Graph *g, const Program *program, PetscReal left, PetscReal right, BVP4Disc out[]);
