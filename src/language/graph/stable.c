/* Rewrites quotients, logarithms and products of exponentials, whose parts can overflow although the whole is moderate.

   Each part is split as m exp(s), where the mantissa m is of moderate size. Exponents add in a product, and a sum takes the larger:

     m1 exp(s1) + m2 exp(s2) = (m1 exp(s1 - s) + m2 exp(s2 - s)) exp(s),   s = max(s1, s2).

   So 1/(1 + exp(t)) stays as it is for t < 0, and becomes exp(-t)/(exp(-t) + 1) elsewhere. Both forms are one smooth function,
   so each is differentiated on its own side, and the switch between them is not a corner. */
#include "language/graph/stable.h"
#include "language/graph/algebra.h"

enum {
  MAX_SPLIT_DEPTH = 64, /* bounds the recursion; what lies deeper counts as a mantissa */
  BOUNDED = 1           /* the field n of an exponential that belongs to a mantissa, and is not split again */
};

typedef struct {
  int mantissa, exponent;
} Scaled;

static int Where(Graph *g, int sign, int f)
{
  return BVP4GraphApply_Private(g, OP_WHERE, sign, f, 0);
}

static int Elsewhere(Graph *g, int sign, int f)
{
  return BVP4GraphApply_Private(g, OP_ELSEWHERE, sign, f, 0);
}

static int BoundedExp(Graph *g, int s)
{
  return BVP4GraphApply_Private(g, OP_EXP, s, NONE, BOUNDED);
}

static Scaled ScaledSum(Graph *g, Op op, Scaled p, Scaled q)
{
  int lead, first, second, larger;

  if (p.exponent == q.exponent) return (Scaled){BVP4GraphApply_Private(g, op, p.mantissa, q.mantissa, 0), p.exponent};
  lead = Sub(g, p.exponent, q.exponent);
  first = Mul(g, p.mantissa, BoundedExp(g, Elsewhere(g, lead, lead)));
  second = Mul(g, q.mantissa, BoundedExp(g, Neg(g, Where(g, lead, lead))));
  larger = Where(g, lead, p.exponent);
  larger = Add(g, larger, Elsewhere(g, lead, q.exponent));
  return (Scaled){BVP4GraphApply_Private(g, op, first, second, 0), larger};
}

/* cosh(t) = (1 + exp(-2 |t|)) / 2 exp(|t|), and sinh(t) = tanh(t) cosh(t), which does not cancel near 0. */
static Scaled ScaledHyperbolic(Graph *g, Op op, int t)
{
  const int two = Constant(g, 2), positive = Where(g, t, t), size = Sub(g, positive, Elsewhere(g, t, t));
  const int mantissa = Div(g, Add(g, NODE_ONE, BoundedExp(g, Neg(g, Mul(g, two, size)))), two);

  if (op == OP_COSH) return (Scaled){mantissa, size};
  if (op == OP_SINH) return (Scaled){Mul(g, Unary(g, OP_TANH, t), mantissa), size};
  return (Scaled){Div(g, NODE_ONE, mantissa), Neg(g, size)};
}

static Scaled Split(Graph *g, int f, int depth);

/* Splits a node whose operands may be split in turn. */
static Scaled SplitOperands(Graph *g, int f, int depth)
{
  const Node   node = g->node[f];
  const Scaled p = Split(g, node.a, depth + 1);
  const Scaled q = node.b == NONE ? (Scaled){NONE, NODE_ZERO} : Split(g, node.b, depth + 1);
  int          exponent;

  if (p.exponent == NODE_ZERO && q.exponent == NODE_ZERO) return (Scaled){f, NODE_ZERO};
  switch (node.op) {
  case OP_ADD:
  case OP_SUB:
    return ScaledSum(g, node.op, p, q);
  case OP_GATE: /* a term that is switched off must not set the scale of a sum */
    exponent = Elsewhere(g, Neg(g, Unary(g, OP_ABS, node.a)), q.exponent);
    break;
  case OP_DIV:
    exponent = Sub(g, p.exponent, q.exponent);
    break;
  case OP_POW:
    exponent = Mul(g, node.b, p.exponent);
    break;
  case OP_POWI:
    exponent = Mul(g, Constant(g, node.n), p.exponent);
    break;
  case OP_SQRT:
    exponent = Div(g, p.exponent, Constant(g, 2));
    break;
  default:
    exponent = Add(g, p.exponent, q.exponent);
  }
  return (Scaled){BVP4GraphApply_Private(g, node.op, p.mantissa, q.mantissa, node.n), exponent};
}

/* Exponents are kept real, since logarithms and powers would otherwise leave their principal branches. */
static Scaled SplitAnew(Graph *g, int f, int depth)
{
  const Node   node = g->node[f];
  const Scaled whole = {f, NODE_ZERO};

  switch (node.op) {
  case OP_EXP:
    return node.real && node.n != BOUNDED ? (Scaled){NODE_ONE, node.a} : whole;
  case OP_SINH:
  case OP_COSH:
  case OP_SECH:
    return node.real ? ScaledHyperbolic(g, node.op, node.a) : whole;
  case OP_POW:
    if (IsRealConstant(g, node.b)) return SplitOperands(g, f, depth);
    if (!IsRealConstant(g, node.a) || PetscRealPart(ValueOf(g, node.a)) <= 0 || !g->node[node.b].real) return whole;
    return (Scaled){NODE_ONE, Mul(g, Unary(g, OP_LOG, node.a), node.b)};
  case OP_ADD:
  case OP_SUB:
  case OP_MUL:
  case OP_DIV:
  case OP_GATE:
  case OP_NEG:
  case OP_POWI:
  case OP_SQRT:
    return SplitOperands(g, f, depth);
  default:
    return whole;
  }
}

static Scaled Split(Graph *g, int f, int depth)
{
  if (g->failed || depth > MAX_SPLIT_DEPTH) return (Scaled){f, NODE_ZERO};
  if (g->node[f].mantissa == NONE) {
    const Scaled parts = SplitAnew(g, f, depth);

    g->node[f].mantissa = parts.mantissa;
    g->node[f].exponent = parts.exponent;
  }
  return (Scaled){g->node[f].mantissa, g->node[f].exponent};
}

static PetscBool HasExponent(Graph *g, int f)
{
  return (PetscBool)(Split(g, f, 0).exponent != NODE_ZERO);
}

/* Whether the operation can bring an operand that overflows back to a moderate size. */
static PetscBool CancelsOverflow(Graph *g, int f)
{
  const Node node = g->node[f];

  if (!node.exponential) return PETSC_FALSE;
  switch (node.op) {
  case OP_MUL: /* the simpler factor is split first, and mostly settles it */
    if (g->node[node.a].exponential) return (PetscBool)(HasExponent(g, node.b) && HasExponent(g, node.a));
    return (PetscBool)(HasExponent(g, node.a) && HasExponent(g, node.b));
  case OP_DIV:
    return HasExponent(g, node.b);
  case OP_POW:
    return (PetscBool)(IsRealConstant(g, node.b) && HasExponent(g, node.a));
  case OP_LOG:
  case OP_LOG10:
  case OP_LOG2:
    return HasExponent(g, node.a);
  default:
    return PETSC_FALSE;
  }
}

static int Rescale(Graph *g, int f)
{
  const Node      node = g->node[f];
  const PetscBool logarithm = (PetscBool)(node.op == OP_LOG || node.op == OP_LOG10 || node.op == OP_LOG2);
  const Scaled    parts = Split(g, logarithm ? node.a : f, 0);
  int             leading;

  if (!logarithm) return Mul(g, parts.mantissa, Unary(g, OP_EXP, parts.exponent));
  leading = Mul(g, Unary(g, node.op, Constant(g, PetscExpReal(1))), parts.exponent);
  return Add(g, leading, Unary(g, node.op, parts.mantissa));
}

/* The stable form of f, given those of its operands. */
static int Stabilize(Graph *g, int f)
{
  const Node node = g->node[f];
  int        a, b;

  if (node.merged != NONE) return g->node[node.merged].stable;
  if (node.a == NONE) return f;
  a = g->node[node.a].stable;
  b = node.b == NONE ? NONE : g->node[node.b].stable;
  if (a != node.a || b != node.b) {
    if (node.c == NONE) f = BVP4GraphApply_Private(g, node.op, a, b, node.n);
    else f = BVP4GraphIntern_Private(g, (Node){.op = node.op, .a = a, .b = b, .c = node.c});
  }
  return CancelsOverflow(g, f) ? Rescale(g, f) : f;
}

int BVP4GraphStable_Private(Graph *g, int f)
{
  const int count = BVP4GraphWalk_Private(g, WALK_UNSTABILIZED, 1, &f);

  for (int k = 0; k < count && !g->failed; k++) {
    const int stable = Stabilize(g, g->order[k]);

    g->node[g->order[k]].stable = stable;
  }
  return g->failed ? NODE_ZERO : g->node[f].stable;
}
