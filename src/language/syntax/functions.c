/* The functions that the language knows by name. */
#include "language/syntax/functions.h"
#include "language/graph/calculus.h"
#include "language/graph/switches.h"
#include "language/syntax/form.h"

static const Builtin builtins[] = {{"sin", CALL_PLAIN, OP_SIN},
                                   {"cos", CALL_PLAIN, OP_COS},
                                   {"tan", CALL_PLAIN, OP_TAN},
                                   {"csc", CALL_RECIPROCAL, OP_SIN},
                                   {"sec", CALL_RECIPROCAL, OP_COS},
                                   {"cot", CALL_RECIPROCAL, OP_TAN},
                                   {"asin", CALL_PLAIN, OP_ASIN},
                                   {"acos", CALL_PLAIN, OP_ACOS},
                                   {"atan", CALL_PLAIN, OP_ATAN},
                                   {"arcsin", CALL_PLAIN, OP_ASIN},
                                   {"arccos", CALL_PLAIN, OP_ACOS},
                                   {"arctan", CALL_PLAIN, OP_ATAN},
                                   {"acsc", CALL_OF_RECIPROCAL, OP_ASIN},
                                   {"asec", CALL_OF_RECIPROCAL, OP_ACOS},
                                   {"acot", CALL_OF_RECIPROCAL, OP_ATAN},
                                   {"acoth", CALL_OF_RECIPROCAL, OP_ATANH},
                                   {"sinh", CALL_PLAIN, OP_SINH},
                                   {"cosh", CALL_PLAIN, OP_COSH},
                                   {"tanh", CALL_PLAIN, OP_TANH},
                                   {"csch", CALL_RECIPROCAL, OP_SINH},
                                   {"sech", CALL_PLAIN, OP_SECH},
                                   {"coth", CALL_RECIPROCAL, OP_TANH},
                                   {"asinh", CALL_PLAIN, OP_ASINH},
                                   {"acosh", CALL_PLAIN, OP_ACOSH},
                                   {"atanh", CALL_PLAIN, OP_ATANH},
                                   {"arcsinh", CALL_PLAIN, OP_ASINH},
                                   {"arccosh", CALL_PLAIN, OP_ACOSH},
                                   {"arctanh", CALL_PLAIN, OP_ATANH},
                                   {"acsch", CALL_OF_RECIPROCAL, OP_ASINH},
                                   {"asech", CALL_OF_RECIPROCAL, OP_ACOSH},
                                   {"exp", CALL_PLAIN, OP_EXP},
                                   {"log", CALL_PLAIN, OP_LOG},
                                   {"ln", CALL_PLAIN, OP_LOG},
                                   {"log10", CALL_PLAIN, OP_LOG10},
                                   {"log2", CALL_PLAIN, OP_LOG2},
                                   {"sqrt", CALL_PLAIN, OP_SQRT},
                                   {"cbrt", CALL_PLAIN, OP_CBRT},
                                   {"erf", CALL_PLAIN, OP_ERF},
                                   {"erfc", CALL_PLAIN, OP_ERFC},
                                   {"real", CALL_PLAIN, OP_REAL},
                                   {"imag", CALL_PLAIN, OP_IMAG},
                                   {"arg", CALL_PLAIN, OP_ARG},
                                   {"pow", CALL_POWER, OP_POW},
                                   {"besselj", CALL_BESSEL, OP_BESSELJ},
                                   {"bessely", CALL_BESSEL, OP_BESSELY},
                                   {"abs", CALL_ABS, OP_ABS},
                                   {"min", CALL_EXTREME, OP_MIN},
                                   {"max", CALL_EXTREME, OP_MAX},
                                   {"sign", CALL_SIGN, OP_STAIRS},
                                   {"step", CALL_STEP, OP_STAIRS},
                                   {"delta", CALL_DELTA, OP_STAIRS}};

const Builtin *BVP4BuiltinFind_Private(const Token *name)
{
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(builtins); k++)
    if (name->name[0] == builtins[k].name[0] && IsName(name, builtins[k].name)) return &builtins[k];
  return NULL;
}

const char *BVP4BuiltinName_Private(int index)
{
  return index < (int)PETSC_STATIC_ARRAY_LENGTH(builtins) ? builtins[index].name : NULL;
}

const char *BVP4OperationName_Private(Op op)
{
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(builtins); k++)
    if (builtins[k].op == op && builtins[k].kind != CALL_RECIPROCAL && builtins[k].kind != CALL_OF_RECIPROCAL) return builtins[k].name;
  return "";
}

/* C_(-n) = (-1)^n C_n */
static int Bessel(Graph *g, Op op, int order, int f)
{
  const PetscReal n = PetscRealPart(ValueOf(g, order));
  int             result;

  if (order == NODE_UNKNOWN) return order;
  if (!IsRealConstant(g, order) || n != PetscFloorReal(n) || PetscAbsReal(n) > MAX_ORDER) {
    Fail(g, g->at, "the first argument is the order, which must be an integer from -%d to %d", MAX_ORDER, MAX_ORDER);
    return NODE_ZERO;
  }
  (void)BVP4GraphSpend_Private(g, (double)PetscAbsReal(n));
  result = BVP4GraphApply_Private(g, op, f, NONE, abs((int)n));
  return n < 0 && (int)n % 2 ? Neg(g, result) : result;
}

int BVP4BuiltinApply_Private(Graph *g, const Builtin *builtin, int f, int second)
{
  switch (builtin->kind) {
  case CALL_RECIPROCAL:
    return Div(g, NODE_ONE, Unary(g, builtin->op, f));
  case CALL_OF_RECIPROCAL:
    return Unary(g, builtin->op, Div(g, NODE_ONE, f));
  case CALL_ABS:
  case CALL_EXTREME:
    return BVP4GraphCorner_Private(g, builtin->op, f, second);
  case CALL_STEP:
    return BVP4GraphStep_Private(g, f);
  case CALL_SIGN: {
    const int above = BVP4GraphStep_Private(g, f);

    return Sub(g, above, BVP4GraphStep_Private(g, Neg(g, f)));
  }
  case CALL_POWER:
    return Pow(g, f, second);
  case CALL_BESSEL:
    return Bessel(g, builtin->op, f, second);
  default:
    return Unary(g, builtin->op, f);
  }
}

/* delta'(f) = (delta(f))' / f', and step' is delta. */
void BVP4BuiltinPushDelta_Private(Graph *g, int f, int primes)
{
  const int form = g->nterms;
  int       divisor;

  if (primes > 1) Fail(g, g->at, "delta'' is not a load; only delta and delta' are");
  if (g->failed) return;
  BVP4FormDelta_Private(g, f);
  if (!primes) return;
  BVP4FormDifferentiate_Private(g, form);
  divisor = g->nterms;
  PushFunction(g, Derivative(g, f));
  BVP4FormMultiply_Private(g, form, divisor, PETSC_TRUE);
}
