/* The arithmetic and the functions of the language, on arrays. */
#pragma once

#include "language/graph/types.h"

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

/* y = op(a, b) at count points; where a or b is NULL, the instruction's constant stands for it. */
PETSC_INTERN void BVP4Operate_Private(const Instruction *in, int count, const PetscScalar a[], const PetscScalar b[], PetscScalar y[]);
PETSC_INTERN void BVP4SineCosine_Private(int count, const PetscScalar a[], PetscScalar sine[], PetscScalar cosine[]);

static inline PetscScalar Fold(Op op, PetscScalar a, PetscScalar b, int n)
{
  const Instruction in = {.op = op, .n = n};
  PetscScalar       y = 0;

  BVP4Operate_Private(&in, 1, &a, &b, &y);
  return y;
}
