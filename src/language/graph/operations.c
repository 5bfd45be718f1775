/* The arithmetic and the functions of the language, on arrays. Constant folding goes through the same code. */
#include "language/graph/operations.h"

#define NOT_A_NUMBER ((PetscReal)NAN)

typedef PetscReal RealFn(PetscReal);

/* 2 exp(-|t|) / (1 + exp(-2|t|)), which does not overflow. */
static PetscReal Sech(PetscReal t)
{
  const PetscReal decay = PetscExpReal(-PetscAbsReal(t));

  return 2 * decay / (1 + decay * decay);
}

static RealFn *const real_functions[] = {[OP_SIN] = REAL_FUNCTION(sin),     [OP_COS] = REAL_FUNCTION(cos),
                                         [OP_TAN] = REAL_FUNCTION(tan),     [OP_ASIN] = REAL_FUNCTION(asin),
                                         [OP_ACOS] = REAL_FUNCTION(acos),   [OP_ATAN] = REAL_FUNCTION(atan),
                                         [OP_SINH] = REAL_FUNCTION(sinh),   [OP_COSH] = REAL_FUNCTION(cosh),
                                         [OP_TANH] = REAL_FUNCTION(tanh),   [OP_SECH] = Sech,
                                         [OP_ASINH] = REAL_FUNCTION(asinh), [OP_ACOSH] = REAL_FUNCTION(acosh),
                                         [OP_ATANH] = REAL_FUNCTION(atanh), [OP_EXP] = REAL_FUNCTION(exp),
                                         [OP_LOG] = REAL_FUNCTION(log),     [OP_LOG10] = REAL_FUNCTION(log10),
                                         [OP_LOG2] = REAL_FUNCTION(log2),   [OP_SQRT] = REAL_FUNCTION(sqrt),
                                         [OP_CBRT] = REAL_FUNCTION(cbrt),   [OP_ERF] = REAL_FUNCTION(erf),
                                         [OP_ERFC] = REAL_FUNCTION(erfc)};

#if defined(PETSC_USE_COMPLEX)
/* The principal value; not a number for the functions that are defined on the reals only. */
static PetscScalar ComplexFunction(Op op, PetscScalar z)
{
  switch (op) {
  case OP_SIN:
    return PetscSinScalar(z);
  case OP_COS:
    return PetscCosScalar(z);
  case OP_TAN:
    return PetscTanScalar(z);
  case OP_ASIN:
    return PetscAsinScalar(z);
  case OP_ACOS:
    return PetscAcosScalar(z);
  case OP_ATAN:
    return PetscAtanScalar(z);
  case OP_SINH:
    return PetscSinhScalar(z);
  case OP_COSH:
    return PetscCoshScalar(z);
  case OP_TANH:
    return PetscTanhScalar(z);
  case OP_SECH:
    return 1 / PetscCoshScalar(z);
  case OP_ASINH:
    return PetscAsinhScalar(z);
  case OP_ACOSH:
    return PetscAcoshScalar(z);
  case OP_ATANH:
    return PetscAtanhScalar(z);
  case OP_EXP:
    return PetscExpScalar(z);
  case OP_LOG:
    return PetscLogScalar(z);
  case OP_LOG10:
    return PetscLogScalar(z) / PetscLogReal(10);
  case OP_LOG2:
    return PetscLogScalar(z) / PetscLogReal(2);
  case OP_SQRT:
    return PetscSqrtScalar(z);
  default:
    return NOT_A_NUMBER;
  }
}

/* The real function is faster and more accurate, so it serves wherever it is defined. */
static PetscScalar Function(Op op, PetscScalar z)
{
  PetscReal y;

  if (PetscImaginaryPart(z) != 0) return ComplexFunction(op, z);
  y = real_functions[op](PetscRealPart(z));
  return PetscIsNanReal(y) ? ComplexFunction(op, PetscRealPart(z)) : y;
}

static PetscScalar Power(PetscScalar z, PetscScalar w)
{
  const PetscReal n = PetscRealPart(w);

  if (PetscImaginaryPart(z) == 0) {
    const PetscReal t = PetscRealPart(z);

    if (PetscImaginaryPart(w) == 0 && (t >= 0 || n == PetscFloorReal(n))) return PetscPowReal(t, n);
    z = t;
  }
  return PetscPowScalar(z, w);
}
#else
static inline PetscScalar Function(Op op, PetscScalar z)
{
  return real_functions[op](z);
}

static inline PetscScalar Power(PetscScalar z, PetscScalar w)
{
  return PetscPowReal(z, w);
}
#endif

static inline PetscReal RealOrNan(PetscScalar z)
{
  return PetscImaginaryPart(z) == 0 ? PetscRealPart(z) : NOT_A_NUMBER;
}

/* Unlike fmax(), passes on a value that is not a number. */
static inline PetscReal Larger(PetscReal p, PetscReal q)
{
  return p >= q ? p : q > p ? q : p + q;
}

/* y = a^n, squaring for each bit of n below the highest. */
static void IntegerPower(int n, int count, const PetscScalar *restrict a, PetscScalar *restrict y)
{
  int bit = 1;

  while (4 * bit <= n) bit *= 2;
  for (int k = 0; k < count; k++) y[k] = a[k] * a[k];
  for (;; bit /= 2) {
    if (n & bit)
      for (int k = 0; k < count; k++) y[k] *= a[k];
    if (bit == 1) break;
    for (int k = 0; k < count; k++) y[k] *= y[k];
  }
}

/* y[k] = formula(p, q), in three loops so that each can be vectorised. */
#define BINARY(formula)                                                                                                                    \
  do {                                                                                                                                     \
    PetscScalar p = in->a.value, q = in->b.value;                                                                                          \
    if (!a)                                                                                                                                \
      for (int k = 0; k < count; k++) q = b[k], y[k] = (formula);                                                                          \
    else if (!b)                                                                                                                           \
      for (int k = 0; k < count; k++) p = a[k], y[k] = (formula);                                                                          \
    else                                                                                                                                   \
      for (int k = 0; k < count; k++) p = a[k], q = b[k], y[k] = (formula);                                                                \
  } while (0)

static void Binary(const Instruction *in, int count, const PetscScalar *restrict a, const PetscScalar *restrict b, PetscScalar *restrict y)
{
  if (!a && !b) return;
  switch (in->op) {
  case OP_ADD:
    BINARY(p + q);
    break;
  case OP_SUB:
    BINARY(p - q);
    break;
  case OP_MUL:
    BINARY(p * q);
    break;
  case OP_DIV:
    BINARY(p / q);
    break;
  case OP_POW:
    BINARY(Power(p, q));
    break;
  case OP_GATE:
    BINARY(p == 0 ? 0 : p * q);
    break;
  case OP_WHERE:
    BINARY(PetscRealPart(p) >= 0 ? q : 0);
    break;
  case OP_ELSEWHERE:
    BINARY(PetscRealPart(p) >= 0 ? 0 : q);
    break;
  case OP_MAX:
    BINARY(Larger(RealOrNan(p), RealOrNan(q)));
    break;
  default:
    BINARY(-Larger(-RealOrNan(p), -RealOrNan(q)));
  }
}

#define UNARY(formula)                                                                                                                     \
  for (int k = 0; k < count; k++) y[k] = (formula)

void BVP4Operate_Private(const Instruction *in, int count, const PetscScalar a[], const PetscScalar b[], PetscScalar y[])
{
  const Op op = in->op;

  if (op <= OP_MIN) {
    Binary(in, count, a, b, y);
    return;
  }
  if (!a) return;
  switch (op) {
  case OP_ABS:
    UNARY(PetscAbsScalar(a[k]));
    break;
  case OP_NEG:
    UNARY(-a[k]);
    break;
  case OP_REAL:
    UNARY(PetscRealPart(a[k]));
    break;
  case OP_IMAG:
    UNARY(PetscImaginaryPart(a[k]));
    break;
  case OP_ARG:
    UNARY(PetscAtan2Real(PetscImaginaryPart(a[k]) + 0, PetscRealPart(a[k]) + 0)); /* the sums turn -0 into 0 */
    break;
  case OP_POWI:
    IntegerPower(in->n, count, a, y);
    break;
  case OP_BESSELJ:
    UNARY(REAL_FUNCTION(jn)(in->n, RealOrNan(a[k])));
    break;
  case OP_BESSELY:
    UNARY(REAL_FUNCTION(yn)(in->n, RealOrNan(a[k])));
    break;
#if !defined(PETSC_USE_COMPLEX)
  case OP_SQRT:
    UNARY(PetscSqrtReal(a[k]));
    break;
#endif
  default:
    UNARY(Function(op, a[k]));
  }
}

void BVP4SineCosine_Private(int count, const PetscScalar a[], PetscScalar sine[], PetscScalar cosine[])
{
  for (int k = 0; k < count; k++) {
    const PetscScalar z = a[k];
    PetscReal         s, c;

#if defined(PETSC_USE_REAL___FLOAT128)
    sincosq(PetscRealPart(z), &s, &c);
#else
    s = PetscSinReal(PetscRealPart(z)); /* the compiler makes one call of the two */
    c = PetscCosReal(PetscRealPart(z));
#endif
    sine[k] = PetscImaginaryPart(z) == 0 ? s : PetscSinScalar(z);
    cosine[k] = PetscImaginaryPart(z) == 0 ? c : PetscCosScalar(z);
  }
}
