/* Functions of x compiled to instructions on registers, each of which holds a block of points. */
#pragma once

#include "language/graph/operations.h"

enum {
  MAX_OUTPUTS = 6
};

typedef struct {
  Instruction *code;
  PetscScalar *registers; /* [register][block] */
  Operand      output[MAX_OUTPUTS];
  int          length, block, noutputs;
} Program;

/* A program reads the pieces of its graph when it runs. An output that is NULL or identically zero is left alone. */
PETSC_INTERN void BVP4ProgramCompile_Private(Graph *g, int nroots, const int functions[], Program *program);
PETSC_INTERN void BVP4ProgramRun_Private(const Graph *g, Program *program, PetscBool from_left, PetscInt count, const PetscReal x[],
                                         PetscScalar *const out[]);
PETSC_INTERN PetscErrorCode BVP4ProgramFree_Private(Program *program);
/* Compiles f, runs it once and counts the work. At an end of the interval, the limit is the one from inside. */
PETSC_INTERN void BVP4GraphSample_Private(Graph *g, int f, PetscBool from_left, int count, const PetscReal x[], PetscScalar y[]);

static inline PetscScalar SampleAt(Graph *g, int f, PetscBool from_left, PetscReal x)
{
  PetscScalar y;

  BVP4GraphSample_Private(g, f, from_left, 1, &x, &y);
  return y;
}
