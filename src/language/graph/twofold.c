/* Double-word arithmetic: see Joldes, Muller and Popescu, ACM Trans. Math. Software 44 (2017), 15. */
#include "language/graph/twofold.h"
#include "language/graph/operations.h"

/* What a few dozen operations leave of terms that should cancel, relative to those terms. It is taken for zero, so that
   3*0.1 - 0.3 is 0 and 3*(1/3) is 1. */
#define RESIDUE (64 * PETSC_MACHINE_EPSILON * PETSC_MACHINE_EPSILON)

static Twofold ExactSum(PetscScalar a, PetscScalar b)
{
  const PetscScalar sum = a + b, from_b = sum - a;

  return (Twofold){sum, (a - (sum - from_b)) + (b - from_b)};
}

static Twofold Sum(Twofold a, Twofold b)
{
  const Twofold highs = ExactSum(a.high, b.high), lows = ExactSum(a.low, b.low);
  const Twofold most = ExactSum(highs.high, highs.low + lows.high), all = ExactSum(most.high, most.low + lows.low);

  return PetscAbsScalar(all.high) <= RESIDUE * PetscAbsScalar(a.high) ? Exactly(0) : all;
}

/* unit a b, where the unit is 1, -1 or i. */
static Twofold ExactProduct(PetscScalar unit, PetscReal a, PetscReal b)
{
  const PetscReal product = a * b;

  return (Twofold){unit * product, unit * REAL_FUNCTION(fma)(a, b, -product)};
}

static Twofold Product(Twofold a, Twofold b)
{
  Twofold highs = ExactProduct(1, PetscRealPart(a.high), PetscRealPart(b.high));

#if defined(PETSC_USE_COMPLEX)
  highs = Sum(highs, ExactProduct(-1, PetscImaginaryPart(a.high), PetscImaginaryPart(b.high)));
  highs = Sum(highs, ExactProduct(PetscCMPLX(0, 1), PetscRealPart(a.high), PetscImaginaryPart(b.high)));
  highs = Sum(highs, ExactProduct(PetscCMPLX(0, 1), PetscImaginaryPart(a.high), PetscRealPart(b.high)));
#endif
  return ExactSum(highs.high, highs.low + (a.high * b.low + a.low * b.high));
}

static Twofold Quotient(Twofold a, Twofold b)
{
  const PetscScalar first = a.high / b.high;
  const Twofold     remainder = Sum(a, Product(Exactly(-first), b));

  return ExactSum(first, remainder.high / b.high);
}

Twofold BVP4TwofoldApply_Private(Op op, Twofold a, Twofold b, int n)
{
  Twofold y;

  switch (op) {
  case OP_ADD:
    y = Sum(a, b);
    break;
  case OP_SUB:
    y = Sum(a, Negated(b));
    break;
  case OP_MUL:
    y = Product(a, b);
    break;
  case OP_DIV:
    y = Quotient(a, b);
    break;
  default: /* abs, min, max and the minus sign pass an operand on */
    y = Exactly(Fold(op, a.high, b.high, n));
    if (y.high == b.high) return b;
    if (y.high == a.high) return a;
    return y.high == -a.high ? Negated(a) : y;
  }
  if (!IsFinite(y.high) || !IsFinite(y.low) || !IsFinite(a.high)) return Exactly(Fold(op, a.high, b.high, n));
  return PetscAbsScalar(y.low) <= RESIDUE * PetscAbsScalar(y.high) ? Exactly(y.high) : y;
}
