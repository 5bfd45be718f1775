/* Functions of x compiled to instructions on registers, each of which holds a block of points. */
#pragma once

#include "language/graph/operations.h"
#include "language/graph/windows.h"
#include "panel/disc.h"

/* The values of the variables: of each function of x at all the points, and of the scalars. Only those that a program holds are read. */
typedef struct {
  const PetscScalar *function[VARIABLE_SCALARS], *scalars;
} Inputs;

struct Program {
  Instruction  *code;
  PetscScalar  *registers; /* [register][block] */
  BVP4Disc     *discs;     /* [register], for enclose.h */
  Window       *windows;
  Operand      *output;
  const Inputs *inputs; /* for its owner to set before a run, if it holds variables */
  int           length, block, noutputs, nwindows;
};

/* Such an instruction has no operands. It adds the n windows from `first` on to the term that follows them. */
static inline PetscBool IsWindowed(const Instruction *in)
{
  return (PetscBool)(in->op == OP_ADD && in->n > 0);
}

/* The piece, of n, that holds x. */
static inline int FindPiece(int n, const Piece piece[], PetscBool from_left, PetscReal x)
{
  int low = 0;

  while (n - low > 1) {
    const int middle = (low + n) / 2;

    if (from_left ? x > piece[middle].x : x >= piece[middle].x) low = middle;
    else n = middle;
  }
  return low;
}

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
