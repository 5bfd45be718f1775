#include "language/graph/windows.h"
#include "language/graph/algebra.h"

/* With fewer narrow terms, sorting the points costs more than it saves. */
#define MANY_TERMS 16

static Shape Anything(void)
{
  return (Shape){.from = -PETSC_MAX_REAL, .to = PETSC_MAX_REAL, .power = NONE};
}

static Shape Scaled(Shape shape, PetscReal factor)
{
  shape.factor *= factor;
  return shape;
}

static Shape Exponential(Shape argument)
{
  const PetscReal underflow = PetscLogReal(PETSC_MAX_REAL) - 2 * PetscLogReal(PETSC_MACHINE_EPSILON);
  Shape           shape = Anything();

  if (argument.power > 0 && argument.factor < 0) {
    const PetscReal reach =
      PetscPowReal(underflow / -argument.factor, (PetscReal)1 / argument.power) + 4 * PETSC_MACHINE_EPSILON * PetscAbsReal(argument.centre);

    shape.from = argument.centre - reach;
    shape.to = argument.centre + reach;
  }
  return shape;
}

static Shape Sum(const Graph *g, const Node *node, Shape p, Shape q)
{
  const PetscReal sign = node->op == OP_ADD ? 1 : -1;
  Shape           shape = Anything();

  if (p.power == 0 && IsRealConstant(g, node->b)) {
    shape = p;
    shape.centre -= sign * PetscRealPart(ValueOf(g, node->b)) / p.factor;
  } else if (q.power == 0 && IsRealConstant(g, node->a)) {
    shape = Scaled(q, sign);
    shape.centre -= PetscRealPart(ValueOf(g, node->a)) / shape.factor;
  }
  shape.terms = PetscMin(p.terms + q.terms, MAX_NODES + 1);
  shape.narrow = PetscMin(p.narrow + q.narrow, MAX_NODES + 1);
  return shape;
}

static Shape ShapeOf(const Graph *g, const Node *node, Shape p, Shape q)
{
  Shape shape = Anything();

  switch (node->op) {
  case OP_X:
    return (Shape){shape.from, shape.to, .factor = 1};
  case OP_NEG:
    return Scaled(p, -1);
  case OP_EXP:
    return Exponential(p);
  case OP_ABS:
  case OP_POWI:
    if (p.power != 0 || (node->op == OP_POWI && node->n % 2)) return (Shape){p.from, p.to, .power = NONE};
    p.power = node->op == OP_ABS ? 1 : node->n;
    p.factor = PetscPowRealInt(PetscAbsReal(p.factor), p.power);
    return p;
  case OP_DIV:
    return IsRealConstant(g, node->b) ? Scaled(p, 1 / PetscRealPart(ValueOf(g, node->b))) : (Shape){p.from, p.to, .power = NONE};
  case OP_MUL:
  case OP_GATE:
    if (IsRealConstant(g, node->a)) return Scaled(q, PetscRealPart(ValueOf(g, node->a)));
    if (IsRealConstant(g, node->b)) return Scaled(p, PetscRealPart(ValueOf(g, node->b)));
    return (Shape){PetscMax(p.from, q.from), PetscMin(p.to, q.to), .power = NONE};
  default:
    return shape;
  }
}

static PetscBool IsSum(const Node *node)
{
  return (PetscBool)(node->op == OP_ADD || node->op == OP_SUB);
}

void BVP4GraphShapes_Private(const Graph *g, int count, Shape shapes[])
{
  for (int k = 0; k < count; k++) {
    const Node *node = &g->node[g->order[k]];
    const Shape p = node->a == NONE ? Anything() : shapes[g->node[node->a].slot];
    const Shape q = node->b == NONE ? Anything() : shapes[g->node[node->b].slot];

    shapes[k] = IsSum(node) ? Sum(g, node, p, q) : ShapeOf(g, node, p, q);
    if (node->holds & HOLDS_VARIABLES) shapes[k] = Anything(); /* a window's program is given x alone */
    else if (IsSum(node)) continue;
    shapes[k].terms = 1;
    shapes[k].narrow = shapes[k].to / 2 - shapes[k].from / 2 < (g->b - g->a) / 2;
  }
}

/* Definitions that build on each other can have more terms than there are nodes. */
PetscBool BVP4ShapeHasWindows_Private(const Shape *shape, int count)
{
  return (PetscBool)(shape->narrow >= MANY_TERMS && shape->terms <= count);
}

static int CompareWindows(const void *a, const void *b)
{
  const Window *p = a, *q = b;

  return p->from != q->from ? (p->from > q->from) - (p->from < q->from) : p->term - q->term;
}

void BVP4GraphWindows_Private(Graph *g, const Shape shapes[], int sum, Window windows[])
{
  struct {
    int       node;
    PetscBool negative;
  } * pending;
  int count = 0, npending = 0, wide = NODE_ZERO;

  if (!BVP4GraphCall_Private(g, PetscCalloc1(shapes[g->node[sum].slot].terms, &pending))) return;
  for (pending[npending++].node = sum; npending;) {
    const int       f = pending[--npending].node;
    const PetscBool negative = pending[npending].negative;
    const Node      node = g->node[f];
    const Shape    *shape = &shapes[node.slot];

    if (!shape->narrow) wide = BVP4GraphApply_Private(g, negative ? OP_SUB : OP_ADD, wide, f, 0);
    else if (!IsSum(&node)) windows[count++] = (Window){shape->from, shape->to, .term = negative ? Neg(g, f) : f};
    else {
      pending[npending].node = node.b;
      pending[npending++].negative = (PetscBool)(negative != (node.op == OP_SUB));
      pending[npending].node = node.a;
      pending[npending++].negative = negative;
    }
  }
  (void)BVP4GraphCall_Private(g, PetscFree(pending));
  qsort(windows, (size_t)count, sizeof(*windows), CompareWindows);
  for (int k = 0; k < count; k++) windows[k].reached = k ? PetscMax(windows[k - 1].reached, windows[k].to) : windows[k].to;
  windows[count].term = wide;
}
