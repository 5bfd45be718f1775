/* Builds nodes. Constants and stairs are folded, and products are arranged so that a step switches all its factors off.
   Powers of x are combined, which cancels the 0/0 that operators in polar coordinates leave at the centre.
   Sums and products are otherwise kept in the order typed, since that order decides their rounding. */
#include "language/graph/algebra.h"

#include "language/graph/pieces.h"

enum {
  MAX_MULTIPLIED = 16, /* a^n by multiplication errs by up to (n - 1) eps / 2; pow() takes the larger n */
  MAX_FACTORS = 4      /* constants that are looked through for a power of x, which bounds the recursion */
};

static int Make(Graph *g, Op op, int a, int b, int n)
{
  return BVP4GraphIntern_Private(g, (Node){.op = op, .a = a, .b = b, .c = NONE, .n = n});
}

static int FoldConstants(Graph *g, Op op, int a, int b, int n)
{
  const Node    p = g->node[a], q = g->node[b == NONE ? NODE_ZERO : b];
  const Twofold value = BVP4TwofoldApply_Private(op, (Twofold){p.value, p.low}, (Twofold){q.value, q.low}, n);
  PetscReal     size = 0;

  if (op == OP_ADD || op == OP_SUB || op == OP_NEG) size = PetscMax(p.size, q.size);
  if (op == OP_MUL) size = PetscMax(p.size * PetscAbsScalar(q.value), q.size * PetscAbsScalar(p.value));
  if (op == OP_DIV) size = p.size / PetscAbsScalar(q.value);
  return BVP4GraphConstant_Private(g, value, size);
}

/* Splits f into its stairs and the rest, either of which may be 1. */
static void Factor(const Graph *g, int f, int *stairs, int *rest)
{
  const Node *node = &g->node[f];

  *stairs = NODE_ONE;
  *rest = NODE_ONE;
  if (node->op == OP_GATE) {
    *stairs = node->a;
    *rest = node->b;
  } else if (node->op == OP_STAIRS) *stairs = f;
  else *rest = f;
}

/* The rules call each other only on operands with one gate or negation fewer, which are never nested. */
static int Gate(Graph *g, int stairs, int rest)
{
  if (rest == NODE_ZERO) return NODE_ZERO;
  if (IsFlat(g, rest) || IsConstant(g, stairs)) return Mul(g, stairs, rest);
  return Make(g, OP_GATE, stairs, rest, 0);
}

static PetscBool IsMovingStep(const Graph *g, int f)
{
  return (PetscBool)(g->node[f].op == OP_WHERE && g->node[f].n == MOVING && g->node[f].b == NODE_ONE);
}

static int Product(Graph *g, int a, int b)
{
  int sa, sb, ra, rb;

  if (a == NODE_ZERO || b == NODE_ZERO) return NODE_ZERO;
  if (a == NODE_ONE || b == NODE_ONE) return a == NODE_ONE ? b : a;
  if (IsConstant(g, b) || (!IsConstant(g, a) && a > b)) return Product(g, b, a);
  Factor(g, a, &sa, &ra);
  Factor(g, b, &sb, &rb);
  if (IsConstant(g, a) && sb != NODE_ONE) return Gate(g, Mul(g, a, sb), rb);
  if (sa != NODE_ONE || sb != NODE_ONE) {
    const int stairs = Mul(g, sa, sb);

    return Gate(g, stairs, Mul(g, ra, rb));
  }
  if (IsConstant(g, a) && ValueOf(g, a) == -1) return Neg(g, b);
  if (IsMovingStep(g, a)) return Make(g, OP_WHERE, g->node[a].a, b, MOVING);
  if (IsMovingStep(g, b)) return Make(g, OP_WHERE, g->node[b].a, a, MOVING);
  return Make(g, OP_MUL, a, b, 0);
}

static int Quotient(Graph *g, int a, int b)
{
  int stairs, rest;

  if (b == NODE_ONE || (a == NODE_ZERO && b != NODE_ZERO)) return a;
  Factor(g, a, &stairs, &rest);
  if (stairs != NODE_ONE) return Gate(g, stairs, Div(g, rest, b));
  return Make(g, OP_DIV, a, b, 0);
}

static int Negation(Graph *g, int a)
{
  const Node node = g->node[a];

  if (node.op == OP_NEG) return node.a;
  if (node.op == OP_GATE) return Gate(g, Neg(g, node.a), node.b);
  if ((node.op == OP_MUL || node.op == OP_DIV) && IsConstant(g, node.a))
    return BVP4GraphApply_Private(g, node.op, Neg(g, node.a), node.b, 0);
  return Make(g, OP_NEG, a, NONE, 0);
}

static int SumOfTwo(Graph *g, Op op, int a, int b)
{
  if (b == NODE_ZERO) return a;
  if (a == NODE_ZERO) return op == OP_ADD ? b : Neg(g, b);
  if (g->node[b].op == OP_NEG) return SumOfTwo(g, op == OP_ADD ? OP_SUB : OP_ADD, a, g->node[b].a);
  if (op == OP_SUB && a == b) return NODE_ZERO;
  return Make(g, op, a, b, 0);
}

static int Power(Graph *g, int a, int b)
{
  const PetscReal n = PetscRealPart(ValueOf(g, b));

  if (!IsRealConstant(g, b)) return Make(g, OP_POW, a, b, 0);
  if (n == 0 || n == 1) return n == 0 ? NODE_ONE : a;
  if (2 * n == 1) return Unary(g, OP_SQRT, a);
  if (n != PetscFloorReal(n) || PetscAbsReal(n) > MAX_MULTIPLIED) return Make(g, OP_POW, a, b, 0);
  return n > 0 ? Make(g, OP_POWI, a, NONE, (int)n) : Div(g, NODE_ONE, Power(g, a, Neg(g, b)));
}

/* weight x^degree */
typedef struct {
  Twofold weight;
  int     degree;
} Monomial;

/* Whether f is a monomial, and not a constant. */
static PetscBool IsMonomial(const Graph *g, int f, int depth, Monomial *monomial)
{
  const Node     *node = &g->node[f];
  const PetscBool scaled = (PetscBool)((node->op == OP_MUL || node->op == OP_DIV) && IsConstant(g, node->a));

  *monomial = (Monomial){Exactly(1), node->op == OP_POWI ? node->n : 1};
  if (f == NODE_X) return PETSC_TRUE;
  if (node->op == OP_POWI) return (PetscBool)(node->a == NODE_X);
  if (depth == MAX_FACTORS || (!scaled && node->op != OP_NEG)) return PETSC_FALSE;
  if (!IsMonomial(g, scaled ? node->b : node->a, depth + 1, monomial)) return PETSC_FALSE;
  if (scaled) monomial->weight = BVP4TwofoldApply_Private(node->op, TwofoldOf(g, node->a), monomial->weight, 0);
  else monomial->weight = Negated(monomial->weight);
  if (node->op == OP_DIV) monomial->degree = -monomial->degree;
  return PETSC_TRUE;
}

/* op(a, b) as one monomial, or NONE. */
static int CombineMonomials(Graph *g, Op op, int a, int b)
{
  const PetscBool sum = (PetscBool)(op == OP_ADD || op == OP_SUB);
  Monomial        p, q;
  int             power;

  if (!sum && op != OP_MUL && op != OP_DIV) return NONE;
  if (!IsMonomial(g, a, 0, &p) || !IsMonomial(g, b, 0, &q)) return NONE;
  if (sum && p.degree != q.degree) return NONE;
  if (op == OP_MUL) p.degree += q.degree;
  if (op == OP_DIV) p.degree -= q.degree;
  if (PetscAbsInt(p.degree) > MAX_MULTIPLIED) return NONE;
  p.weight = BVP4TwofoldApply_Private(op, p.weight, q.weight, 0);
  /* A weight that overflows or underflows may not have done so beside its power of x. */
  if (!IsFinite(p.weight.high) || (!sum && !IsFinite(1 / p.weight.high))) return NONE;
  power = Pow(g, NODE_X, Constant(g, PetscAbsInt(p.degree)));
  return BVP4GraphApply_Private(g, p.degree < 0 ? OP_DIV : OP_MUL, BVP4GraphConstant_Private(g, p.weight, 0), power, 0);
}

int BVP4GraphApply_Private(Graph *g, Op op, int a, int b, int n)
{
  int monomial;

  if (g->failed) return NODE_ZERO;
  if (a == NODE_UNKNOWN || b == NODE_UNKNOWN) return NODE_UNKNOWN;
  /* pow() would raise the rounding error of e to the power as well. */
  if (op == OP_POW && IsConstant(g, a) && ValueOf(g, a) == PetscExpReal(1)) return Unary(g, OP_EXP, b);
  if (op == OP_MUL && (a == NODE_ONE || b == NODE_ONE)) return a == NODE_ONE ? b : a;
  if ((op == OP_ADD || op == OP_SUB) && b == NODE_ZERO && IsConstant(g, a)) return a;
  if (op == OP_ADD && a == NODE_ZERO && IsConstant(g, b)) return b;
  if (op == OP_NEG && a == NODE_ZERO) return a;
  if ((op == OP_REAL || op == OP_IMAG) && g->node[a].real) return op == OP_REAL ? a : NODE_ZERO;
  if (IsConstant(g, a) && (b == NONE || IsConstant(g, b))) return FoldConstants(g, op, a, b, n);
  if (IsFlat(g, a) && (b == NONE || IsFlat(g, b))) return BVP4PiecesCombine_Private(g, op, a, b, n);
  monomial = CombineMonomials(g, op, a, b);
  if (monomial != NONE) return monomial;
  switch (op) {
  case OP_ADD:
  case OP_SUB:
    return SumOfTwo(g, op, a, b);
  case OP_MUL:
  case OP_GATE:
    return Product(g, a, b);
  case OP_DIV:
    return Quotient(g, a, b);
  case OP_POW:
    return Power(g, a, b);
  case OP_NEG:
    return Negation(g, a);
  case OP_WHERE:
  case OP_ELSEWHERE:
    return b == NODE_ZERO ? b : Make(g, op, a, b, n);
  default:
    return Make(g, op, a, b, n);
  }
}
