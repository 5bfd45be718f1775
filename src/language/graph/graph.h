/* The store of nodes, and walks over it. */
#pragma once

#include "language/graph/failure.h"
#include "panel/rows.h"

PETSC_INTERN PetscErrorCode BVP4GraphCreate_Private(Graph **g);
PETSC_INTERN PetscErrorCode BVP4GraphDestroy_Private(Graph **g);
PETSC_INTERN int            BVP4GraphIntern_Private(Graph *g, Node node);
PETSC_INTERN int            BVP4GraphConstant_Private(Graph *g, Twofold value, PetscReal size);
typedef enum {
  WALK_VALUES,           /* what it takes to evaluate */
  WALK_CORNERS,          /* the operands c as well */
  WALK_UNDIFFERENTIATED, /* not the nodes whose derivative is known */
  WALK_UNSTABILIZED      /* not those whose stable form is known, and merged sums in place of typed ones */
} Walk;
/* Lists the nodes under the roots in g->order, operands first, and returns how many. A root may be NONE. */
PETSC_INTERN int BVP4GraphWalk_Private(Graph *g, Walk walk, int nroots, const int roots[]);

/* Whether the functions of two graphs are the same expressions. */
PETSC_INTERN PetscBool BVP4GraphsAgree_Private(Graph *g, Graph *h, int nroots, const int in_g[], const int in_h[]);

static inline PetscBool IsConstant(const Graph *g, int f)
{
  return (PetscBool)(g->node[f].op == OP_CONSTANT);
}

static inline PetscBool IsRealConstant(const Graph *g, int f)
{
  return (PetscBool)(IsConstant(g, f) && PetscImaginaryPart(g->node[f].value) == 0 && IsFinite(g->node[f].value));
}

static inline PetscBool IsFlat(const Graph *g, int f)
{
  return (PetscBool)(g->node[f].op == OP_CONSTANT || g->node[f].op == OP_STAIRS);
}

static inline PetscBool HoldsVariables(const Graph *g, int f)
{
  return (PetscBool)((g->node[f].holds & HOLDS_VARIABLES) != 0);
}

static inline PetscBool HoldsField(const Graph *g, int f)
{
  return (PetscBool)((g->node[f].holds & HOLDS_FIELD) != 0);
}

/* Whether f is the same at every x: a constant, or a formula of scalars. */
static inline PetscBool IsUniform(const Graph *g, int f)
{
  return (PetscBool)(f != NODE_UNKNOWN && !(g->node[f].holds & (HOLDS_FIELD | HOLDS_X)));
}

static inline PetscScalar ValueOf(const Graph *g, int f)
{
  return g->node[f].value;
}

static inline Twofold TwofoldOf(const Graph *g, int f)
{
  return (Twofold){g->node[f].value, g->node[f].low};
}

static inline PetscBool IsUnbounded(const Graph *g)
{
  return (PetscBool)(g->a == -BVP4_HORIZON || g->b == BVP4_HORIZON);
}

/* An end of the interval, for a message. */
static inline double ShownEnd(PetscReal x)
{
  return PetscAbsReal(x) == BVP4_HORIZON ? (double)x * INFINITY : (double)x;
}

/* The largest |x| in the interval. */
static inline PetscReal Reach(const Graph *g)
{
  return PetscMax(PetscAbsReal(g->a), PetscAbsReal(g->b));
}

static inline int Constant(Graph *g, PetscScalar value)
{
  return BVP4GraphConstant_Private(g, (Twofold){value, 0}, 0);
}
