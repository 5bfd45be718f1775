/* Exact derivatives, and composition. Each node is differentiated once, so shared definitions cost what their graph does. */
#include "language/graph/calculus.h"
#include "language/graph/pieces.h"
#include "language/graph/stable.h"
#include "language/graph/variables.h"

static int Square(Graph *g, int a)
{
  return BVP4GraphApply_Private(g, OP_POWI, a, NONE, 2);
}

/* (1 - a)(1 + a), which unlike 1 - a^2 keeps its digits near |a| = 1. */
static int OneMinusSquare(Graph *g, int a)
{
  const int below = Sub(g, NODE_ONE, a);

  return Mul(g, below, Add(g, NODE_ONE, a));
}

/* C_n' = (C_(n-1) - C_(n+1)) / 2 */
static int BesselSlope(Graph *g, Op op, int a, int n)
{
  const int above = BVP4GraphApply_Private(g, op, a, NONE, n + 1);
  const int twice = n ? Sub(g, BVP4GraphApply_Private(g, op, a, NONE, n - 1), above) : NONE;

  return n ? Div(g, twice, Constant(g, 2)) : Neg(g, above);
}

/* The derivative of f = op(a), given that of a. */
static int ChainRule(Graph *g, int f, int da)
{
  const Node node = g->node[f];
  const int  a = node.a;

  switch (node.op) {
  case OP_NEG:
    return Neg(g, da);
  case OP_REAL:
  case OP_IMAG:
    return Unary(g, node.op, da);
  case OP_ARG:
    return Unary(g, OP_IMAG, Div(g, da, a));
  case OP_ABS:
    return Mul(g, Sub(g, Add(g, node.c, node.c), NODE_ONE), da);
  case OP_POWI:
    return Mul(g, Mul(g, Constant(g, node.n), da), Pow(g, a, Constant(g, node.n - 1)));
  case OP_BESSELJ:
  case OP_BESSELY:
    return Mul(g, da, BesselSlope(g, node.op, a, node.n));
  case OP_SIN:
    return Mul(g, da, Unary(g, OP_COS, a));
  case OP_COS:
    return Mul(g, Neg(g, da), Unary(g, OP_SIN, a));
  case OP_TAN:
    return Mul(g, da, Add(g, NODE_ONE, Square(g, f)));
  case OP_ASIN:
    return Div(g, da, Unary(g, OP_SQRT, OneMinusSquare(g, a)));
  case OP_ACOS:
    return Div(g, Neg(g, da), Unary(g, OP_SQRT, OneMinusSquare(g, a)));
  case OP_ATAN:
    return Div(g, da, Add(g, NODE_ONE, Square(g, a)));
  case OP_SINH:
    return Mul(g, da, Unary(g, OP_COSH, a));
  case OP_COSH:
    return Mul(g, da, Unary(g, OP_SINH, a));
  case OP_TANH:
    return Mul(g, da, Square(g, Unary(g, OP_SECH, a)));
  case OP_SECH:
    return Mul(g, Neg(g, da), Mul(g, f, Unary(g, OP_TANH, a)));
  case OP_ASINH:
    return Div(g, da, Unary(g, OP_SQRT, Add(g, NODE_ONE, Square(g, a))));
  case OP_ACOSH:
    return Div(g, da, Mul(g, Unary(g, OP_SQRT, Sub(g, a, NODE_ONE)), Unary(g, OP_SQRT, Add(g, a, NODE_ONE))));
  case OP_ATANH:
    return Div(g, da, OneMinusSquare(g, a));
  case OP_EXP:
    return Mul(g, da, f);
  case OP_LOG:
    return Div(g, da, a);
  case OP_LOG10:
  case OP_LOG2:
    return Div(g, Div(g, da, Constant(g, PetscLogReal(node.op == OP_LOG2 ? 2 : 10))), a);
  case OP_SQRT:
    return Div(g, Div(g, da, Constant(g, 2)), f);
  case OP_CBRT:
    return Div(g, Div(g, da, Constant(g, 3)), Square(g, f));
  default: {
    const PetscReal factor = (node.op == OP_ERF ? 2 : -2) / PetscSqrtReal(PETSC_PI);

    return Mul(g, Mul(g, Constant(g, factor), da), Unary(g, OP_EXP, Neg(g, Square(g, a))));
  }
  }
}

/* The derivative of f = op(a, b), given those of a and b. */
static int BinaryRule(Graph *g, int f, int da, int db)
{
  const Node node = g->node[f];
  const int  a = node.a, b = node.b;

  switch (node.op) {
  case OP_ADD:
    return Add(g, da, db);
  case OP_SUB:
    return Sub(g, da, db);
  case OP_MUL:
  case OP_GATE:
    return Add(g, Mul(g, da, b), Mul(g, a, db));
  case OP_DIV:
    return Div(g, Sub(g, da, Mul(g, f, db)), b);
  case OP_WHERE:
  case OP_ELSEWHERE:
    return BVP4GraphApply_Private(g, node.op, a, db, 0);
  case OP_POW:
    if (db == NODE_ZERO) return Mul(g, Mul(g, b, da), Pow(g, a, Sub(g, b, NODE_ONE)));
    return Mul(g, f, Add(g, Mul(g, db, Unary(g, OP_LOG, a)), Div(g, Mul(g, b, da), a)));
  default:
    return Add(g, Mul(g, node.c, da), Mul(g, Sub(g, NODE_ONE, node.c), db));
  }
}

static int Slopes(Graph *g, const Node *lines)
{
  const int first = g->npieces;

  for (int k = 0; k < lines->n; k++) {
    const Piece piece = g->piece[lines->first + k];

    BVP4PiecesAppendStair_Private(g, first, piece.x, piece.line.slope);
  }
  return BVP4PiecesClose_Private(g, OP_STAIRS, first, g->b);
}

static int NextVariable(Graph *g, int number)
{
  if (number == 4) Fail(g, g->at, "this is a fifth derivative of u, so the equation is not of order four");
  if (number == VARIABLE_MOMENT || number == VARIABLE_SHEAR)
    Fail(g, g->at, "the moment and the shear take no prime; write them out, as in (EI*u'')'");
  return number < 4 ? Variable(g, number + 1) : NODE_ZERO;
}

static int Rule(Graph *g, int f)
{
  const Node node = g->node[f];
  const int  da = node.a == NONE ? NODE_ZERO : g->node[node.a].derivative, db = node.b == NONE ? NODE_ZERO : g->node[node.b].derivative;

  if (node.op == OP_X) return NODE_ONE;
  if (node.op == OP_UNKNOWN) return NODE_UNKNOWN;
  if (node.op == OP_VARIABLE) return NextVariable(g, node.n);
  if (node.op == OP_WHERE && node.n == MOVING && da != NODE_ZERO)
    Fail(g, g->at,
         "this differentiates a jump whose place moves with the solution; a corner, such as that of max(u, 0), takes one prime at most");
  if (node.op == OP_ABS && g->formulas && !g->node[node.a].real) return Mul(g, f, Unary(g, OP_REAL, Div(g, da, node.a)));
  if (node.op == OP_LINES) return Slopes(g, &node);
  if (node.opaque && node.a == NONE)
    return BVP4GraphIntern_Private(g, (Node){.op = OP_CALLBACK_SLOPE, .a = NONE, .b = NONE, .c = NONE, .n = node.n});
  if (da == NODE_ZERO && db == NODE_ZERO) return NODE_ZERO;
  return node.b == NONE ? ChainRule(g, f, da) : BinaryRule(g, f, da, db);
}

int BVP4GraphDerivative_Private(Graph *g, int f)
{
  int stable, count;

  if (IsConstant(g, f)) return NODE_ZERO;
  stable = BVP4GraphStable_Private(g, f);
  count = BVP4GraphWalk_Private(g, WALK_UNDIFFERENTIATED, 1, &stable);

  for (int k = 0; k < count; k++) {
    const int derivative = Rule(g, g->order[k]);

    g->node[g->order[k]].derivative = derivative;
  }
  return g->failed ? NODE_ZERO : g->node[stable].derivative;
}

static int ImageOfX(PETSC_UNUSED Graph *g, int f, void *argument)
{
  return f == NODE_X ? *(const int *)argument : NONE;
}

int BVP4GraphCompose_Private(Graph *g, int f, int argument)
{
  return BVP4GraphSubstitute_Private(g, f, ImageOfX, &argument);
}

/* Adds to the weight of each operand of f that holds variables what it gets of f's own. The weights are in the order of the last walk. */
static void PassBack(Graph *g, int f, int weight, int weights[])
{
  const Node node = g->node[f];

  for (int k = 0; k < 2; k++) {
    const int operand = k ? node.b : node.a;
    int       share;

    if (operand == NONE || !HoldsVariables(g, operand)) continue;
    if (node.b == NONE) share = ChainRule(g, f, weight);
    else if (node.op == OP_MAX || node.op == OP_MIN)
      share = BVP4GraphApply_Private(g, k ? OP_ELSEWHERE : OP_WHERE, node.op == OP_MAX ? Sub(g, node.a, node.b) : Sub(g, node.b, node.a),
                                     weight, 0);
    else share = BinaryRule(g, f, k ? NODE_ZERO : weight, k ? weight : NODE_ZERO);
    weights[g->node[operand].slot] = Add(g, weights[g->node[operand].slot], share);
  }
}

/* One sweep back through the graph gives all derivatives. Each node's weight is the derivative of f by it, so weight times value is what
   its rounding does to f. That shows in sums: a product passes on the relative errors of its factors. */
void BVP4GraphPartials_Private(Graph *g, int f, int partials[], int *noise)
{
  const int stable = BVP4GraphStable_Private(g, f), count = BVP4GraphWalk_Private(g, WALK_VALUES, 1, &stable);
  int      *weights = g->path; /* the path is free until the next walk */

  if (noise) *noise = Unary(g, OP_ABS, stable);

  for (int k = 0; k < VARIABLE_SCALARS + g->nscalars; k++) partials[k] = NODE_ZERO;
  for (int k = 0; k < count; k++) weights[k] = k == count - 1 ? NODE_ONE : NODE_ZERO;
  for (int k = count - 1; k >= 0 && !g->failed; k--) {
    const Node node = g->node[g->order[k]];

    if (weights[k] == NODE_ZERO) continue;
    if (node.op == OP_VARIABLE) partials[node.n] = weights[k];
    else if (node.a != NONE) PassBack(g, g->order[k], weights[k], weights);
    if (!noise || (node.op != OP_ADD && node.op != OP_SUB)) continue;
    *noise = Add(g, *noise, Unary(g, OP_ABS, Mul(g, weights[k], node.a)));
    *noise = Add(g, *noise, Unary(g, OP_ABS, Mul(g, weights[k], node.b)));
  }
}
