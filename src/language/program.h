/* Functions of x compiled to instructions on registers, each of which holds a block of points. */
#pragma once

#include "language/graph.h"

enum {
  MAX_OUTPUTS = 5
};

/* A register, or with NONE a constant. */
typedef struct {
  int         reg;
  PetscScalar value;
} Operand;

typedef struct {
  Op      op;
  int     n, first;
  int     out, twin; /* a sine also writes its cosine to the register twin, unless that is NONE */
  Operand a, b;
} Instruction;

typedef struct {
  Instruction *code;
  PetscScalar *registers; /* [register][block] */
  Operand      output[MAX_OUTPUTS];
  int          length, block, noutputs;
} Program;

/* program.c. A program reads the pieces of its graph when it runs. An output that is NULL or identically zero is left alone. */
PETSC_INTERN void BVP4ProgramCompile_Private(Graph *g, int nroots, const int roots[], Program *program);
PETSC_INTERN void BVP4ProgramRun_Private(const Graph *g, Program *program, PetscBool from_left, PetscInt count, const PetscReal x[],
                                         PetscScalar *const out[]);
PETSC_INTERN PetscErrorCode BVP4ProgramFree_Private(Program *program);
/* Compiles f, runs it once and counts the work. At an end of the interval, the limit is the one from inside. */
PETSC_INTERN void BVP4GraphSample_Private(Graph *g, int f, PetscBool from_left, int count, const PetscReal x[], PetscScalar y[]);

/* operations.c. y = op(a, b) at count points; where a or b is NULL, the instruction's constant stands for it. */
PETSC_INTERN void BVP4Operate_Private(const Instruction *in, int count, const PetscScalar a[], const PetscScalar b[], PetscScalar y[]);
PETSC_INTERN void BVP4SineCosine_Private(int count, const PetscScalar a[], PetscScalar sine[], PetscScalar cosine[]);

static inline PetscScalar Fold(Op op, PetscScalar a, PetscScalar b, int n)
{
  const Instruction in = {.op = op, .n = n};
  PetscScalar       y = 0;

  BVP4Operate_Private(&in, 1, &a, &b, &y);
  return y;
}

static inline PetscScalar SampleAt(Graph *g, int f, PetscBool from_left, PetscReal x)
{
  PetscScalar y;

  BVP4GraphSample_Private(g, f, from_left, 1, &x, &y);
  return y;
}

/* Measured from the nearer end, so that the values at both ends are met exactly. */
static inline PetscScalar PieceAt(const Piece *piece, PetscReal x)
{
  const PetscReal after = x - piece[0].x, before = piece[1].x - x;

  return after <= before ? piece->value + piece->slope * after : piece->end - piece->slope * before;
}
