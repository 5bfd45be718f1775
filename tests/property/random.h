/* A seeded generator that gives the same numbers on all ranks and in every version of PETSc. */
#pragma once

#include "compat.h"

typedef struct {
  uint64_t state;
} Random;

Random RandomFromSeed(PetscInt seed);

/* The next number: in [low, high), 10 to such a power, or an integer in [0, count). */
PetscReal Uniform(Random *random, PetscReal low, PetscReal high);
PetscReal PowerOfTen(Random *random, PetscReal low, PetscReal high);
PetscInt  Choose(Random *random, PetscInt count);
