/* Functions that depend on more than x: on the unknown and its derivatives, and on scalars such as u(1) or integral(u^2). */
#pragma once

#include "language/graph/algebra.h"

/* The variable that stands for a scalar. Equal scalars are one. */
PETSC_INTERN int BVP4GraphScalar_Private(Graph *g, Scalar scalar);

/* f at the place x, and its integral. Each is f itself, or a multiple of it, if f is the same everywhere. */
PETSC_INTERN int BVP4GraphPoint_Private(Graph *g, int f, PetscReal x, int side);
PETSC_INTERN int BVP4GraphIntegral_Private(Graph *g, int f, PetscReal from, PetscReal to);

/* Returns the node that takes the place of a node, or NONE to leave that to its operands. It may make nodes, but no walk. */
typedef int      ImageFn(Graph *g, int f, void *ctx);
PETSC_INTERN int BVP4GraphSubstitute_Private(Graph *g, int f, ImageFn *image, void *ctx);

/* f with each parameter at its value and, with `guesses`, each unknown constant at its first guess. */
PETSC_INTERN int BVP4GraphFix_Private(Graph *g, int f, PetscBool guesses);

/* Sets used[k] for each scalar k that the roots hold, and for those that these need in turn. */
PETSC_INTERN void BVP4GraphMarkScalars_Private(Graph *g, int nroots, const int roots[], PetscBool used[]);

/* Lists the distinct nodes under the roots whose zeros are jumps or corners that move. Free *switches with PetscFree(). */
PETSC_INTERN int BVP4GraphSwitches_Private(Graph *g, int nroots, const int roots[], int *switches[]);

/* Lists, likewise, the largest parts of the roots that depend on x alone. */
PETSC_INTERN int BVP4GraphData_Private(Graph *g, int nroots, const int roots[], int *parts[]);

static inline int Variable(Graph *g, int number)
{
  return BVP4GraphIntern_Private(g, (Node){.op = OP_VARIABLE, .a = NONE, .b = NONE, .c = NONE, .n = number});
}

/* The scalar that f stands for, or NULL. */
static inline const Scalar *ScalarOf(const Graph *g, int f)
{
  const Node *node = &g->node[f];

  return node->op == OP_VARIABLE && node->n >= VARIABLE_SCALARS ? &g->scalar[node->n - VARIABLE_SCALARS] : NULL;
}

/* The highest derivative of u in f, or NONE. */
static inline int OrderOf(const Graph *g, int f)
{
  int j = 4;

  while (j >= 0 && !(g->node[f].holds & (1U << j))) j--;
  return j;
}
