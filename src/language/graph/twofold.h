/* Arithmetic at twice the working precision, for constants and piecewise linear functions, whose large terms may cancel. */
#pragma once

#include "language/graph/types.h"

/* op(a, b), or op(a) if op is unary. Sums, products and quotients err by a few eps^2; most functions only reach the working precision. */
PETSC_INTERN Twofold BVP4TwofoldApply_Private(Op op, Twofold a, Twofold b, int n);

static inline Twofold Exactly(PetscScalar value)
{
  return (Twofold){value, 0};
}

static inline Twofold Plus(Twofold a, Twofold b)
{
  return BVP4TwofoldApply_Private(OP_ADD, a, b, 0);
}

static inline Twofold Minus(Twofold a, Twofold b)
{
  return BVP4TwofoldApply_Private(OP_SUB, a, b, 0);
}

static inline Twofold Times(Twofold a, Twofold b)
{
  return BVP4TwofoldApply_Private(OP_MUL, a, b, 0);
}

static inline Twofold Over(Twofold a, Twofold b)
{
  return BVP4TwofoldApply_Private(OP_DIV, a, b, 0);
}

static inline Twofold Negated(Twofold a)
{
  return (Twofold){-a.high, -a.low};
}
