/* Nodes made from other nodes. */
#pragma once

#include "language/graph/graph.h"

PETSC_INTERN int BVP4GraphApply_Private(Graph *g, Op op, int a, int b, int n);

static inline int Unary(Graph *g, Op op, int a)
{
  return BVP4GraphApply_Private(g, op, a, NONE, 0);
}

static inline int Neg(Graph *g, int a)
{
  return Unary(g, OP_NEG, a);
}

static inline int Add(Graph *g, int a, int b)
{
  return BVP4GraphApply_Private(g, OP_ADD, a, b, 0);
}

static inline int Sub(Graph *g, int a, int b)
{
  return BVP4GraphApply_Private(g, OP_SUB, a, b, 0);
}

static inline int Mul(Graph *g, int a, int b)
{
  return BVP4GraphApply_Private(g, OP_MUL, a, b, 0);
}

static inline int Div(Graph *g, int a, int b)
{
  return BVP4GraphApply_Private(g, OP_DIV, a, b, 0);
}

static inline int Pow(Graph *g, int a, int b)
{
  return BVP4GraphApply_Private(g, OP_POW, a, b, 0);
}
