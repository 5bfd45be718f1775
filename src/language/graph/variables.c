#include "language/graph/variables.h"

static PetscBool SameScalar(const Scalar *p, const Scalar *q)
{
  if (p->kind != q->kind || p->f != q->f || p->side != q->side || p->x != q->x || p->to != q->to) return PETSC_FALSE;
  return (PetscBool)(p->name.length == q->name.length && (!p->name.length || !memcmp(p->name.text, q->name.text, (size_t)p->name.length)));
}

int BVP4GraphScalar_Private(Graph *g, Scalar scalar)
{
  int k = 0;

  while (!g->failed && k < g->nscalars && !SameScalar(&g->scalar[k], &scalar)) k++;
  if (k == MAX_SCALARS)
    Fail(g, g->at, "formulas that are not linear may hold at most %d values at places, integrals and unknown constants", MAX_SCALARS);
  if (!BVP4GraphSpend_Private(g, k / 8.0) || !BVP4GraphReserve_Private(g, &g->scalar, &g->room.scalar, k + 1, sizeof(Scalar)))
    return NODE_ZERO;
  if (k == g->nscalars) g->scalar[g->nscalars++] = scalar;
  return Variable(g, VARIABLE_SCALARS + k);
}

int BVP4GraphPoint_Private(Graph *g, int f, PetscReal x, int side)
{
  if (IsUniform(g, f)) return f;
  return BVP4GraphScalar_Private(g, (Scalar){.kind = SCALAR_POINT, .f = f, .side = side, .x = x, .to = x, .at = g->at});
}

int BVP4GraphIntegral_Private(Graph *g, int f, PetscReal from, PetscReal to)
{
  if (IsUniform(g, f)) return Mul(g, Constant(g, to - from), f);
  return BVP4GraphScalar_Private(g, (Scalar){.kind = SCALAR_INTEGRAL, .f = f, .x = from, .to = to, .at = g->at});
}

int BVP4GraphSubstitute_Private(Graph *g, int f, ImageFn *image, void *ctx)
{
  const int count = BVP4GraphWalk_Private(g, WALK_CORNERS, 1, &f);
  int      *images = g->path; /* free until the next walk */

  for (int k = 0; k < count && !g->failed; k++) {
    Node      node = g->node[g->order[k]];
    const int given = image(g, g->order[k], ctx);

    images[k] = given == NONE ? g->order[k] : given;
    if (given != NONE || node.a == NONE) continue;
    node.a = images[g->node[node.a].slot];
    if (node.b != NONE) node.b = images[g->node[node.b].slot];
    if (node.c != NONE) node.c = images[g->node[node.c].slot];
    if (node.c == NONE || IsConstant(g, node.c)) images[k] = BVP4GraphApply_Private(g, node.op, node.a, node.b, node.n);
    else images[k] = BVP4GraphIntern_Private(g, (Node){.op = node.op, .a = node.a, .b = node.b, .c = node.c});
  }
  return g->failed ? NODE_ZERO : images[count - 1];
}

static int ValueOfScalar(Graph *g, int f, void *guesses)
{
  const Scalar *scalar = ScalarOf(g, f);

  if (scalar && (scalar->kind == SCALAR_PARAMETER || (scalar->kind == SCALAR_CONSTANT && *(PetscBool *)guesses)))
    return Constant(g, scalar->value);
  return g->node[f].holds & HOLDS_SCALAR ? NONE : f;
}

int BVP4GraphFix_Private(Graph *g, int f, PetscBool guesses)
{
  return g->node[f].holds & HOLDS_SCALAR ? BVP4GraphSubstitute_Private(g, f, ValueOfScalar, &guesses) : f;
}

static void MarkHeld(Graph *g, int nroots, const int roots[], PetscBool used[])
{
  const int count = BVP4GraphWalk_Private(g, WALK_VALUES, nroots, roots);

  for (int k = 0; k < count; k++) {
    const Scalar *scalar = ScalarOf(g, g->order[k]);

    if (scalar) used[scalar - g->scalar] = PETSC_TRUE;
  }
}

void BVP4GraphMarkScalars_Private(Graph *g, int nroots, const int roots[], PetscBool used[])
{
  MarkHeld(g, nroots, roots, used);
  for (int k = g->nscalars - 1; k >= 0; k--)
    if (used[k] && (g->node[g->scalar[k].f].holds & HOLDS_SCALAR)) MarkHeld(g, 1, &g->scalar[k].f, used);
}

int BVP4GraphSwitches_Private(Graph *g, int nroots, const int roots[], int *switches[])
{
  const int count = BVP4GraphWalk_Private(g, WALK_CORNERS, nroots, roots);
  int       found = 0, room = 0;

  *switches = NULL;
  for (int k = 0; k < count; k++) {
    const Node *node = &g->node[g->order[k]];
    int         known = 0;

    if (node->op != OP_WHERE || node->n != MOVING || IsUniform(g, node->a)) continue;
    while (known < found && (*switches)[known] != node->a) known++;
    if (known == found && BVP4GraphSpend_Private(g, found) && BVP4GraphReserve_Private(g, switches, &room, found + 1, sizeof(int)))
      (*switches)[found++] = node->a;
  }
  return found;
}

int BVP4GraphData_Private(Graph *g, int nroots, const int roots[], int *parts[])
{
  const int count = BVP4GraphWalk_Private(g, WALK_CORNERS, nroots, roots);
  int      *largest = g->path, found = 0, room = 0; /* the path is free until the next walk */

  *parts = NULL;
  if (!count) return 0;
  for (int k = 0; k < count; k++) largest[k] = 0;
  for (int r = 0; r < nroots; r++) largest[g->node[roots[r]].slot] = 1;
  for (int k = count - 1; k >= 0; k--) {
    const Node *node = &g->node[g->order[k]];

    if (HoldsVariables(g, g->order[k])) {
      if (node->a != NONE) largest[g->node[node->a].slot] = 1;
      if (node->b != NONE) largest[g->node[node->b].slot] = 1;
    } else if (largest[k] && node->holds && BVP4GraphReserve_Private(g, parts, &room, found + 1, sizeof(int)))
      (*parts)[found++] = g->order[k];
  }
  return found;
}
