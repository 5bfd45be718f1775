/* Each operation takes discs that hold its operands to one that holds its result. An operation with cases, such as abs, is continued
analytically from the case that holds on the piece, if that is certain. */
#include "language/graph/enclose.h"
#include "language/graph/pieces.h"

static BVP4Disc Disc(PetscScalar centre, PetscReal radius, PetscReal least, PetscReal noise)
{
  const PetscReal size = PetscAbsScalar(centre);

  return (BVP4Disc){centre, size <= PETSC_MAX_REAL ? radius : (PetscReal)INFINITY, PetscMax(least, size - radius),
                    noise + PETSC_MACHINE_EPSILON * size};
}

static BVP4Disc Point(PetscScalar value)
{
  return (BVP4Disc){value, 0, PetscAbsScalar(value), 0};
}

static BVP4Disc Unknown(void)
{
  return (BVP4Disc){.radius = (PetscReal)INFINITY};
}

static PetscReal Most(BVP4Disc p)
{
  return PetscAbsScalar(p.centre) + p.radius;
}

static BVP4Disc Negative(BVP4Disc p)
{
  p.centre = -p.centre;
  return p;
}

static BVP4Disc Sum(BVP4Disc p, BVP4Disc q)
{
  const PetscReal lead = PetscMax(p.least - Most(q), q.least - Most(p));

  return Disc(p.centre + q.centre, p.radius + q.radius, PetscMax(lead, 0), p.noise + q.noise);
}

static BVP4Disc Product(BVP4Disc p, BVP4Disc q)
{
  const PetscReal first = PetscAbsScalar(p.centre), second = PetscAbsScalar(q.centre);

  return Disc(p.centre * q.centre, first * q.radius + p.radius * (second + q.radius), p.least * q.least,
              first * q.noise + p.noise * second);
}

static BVP4Disc IntegerPower(BVP4Disc p, int n)
{
  BVP4Disc result = Point(1);

  for (; n > 1; n /= 2, p = Product(p, p))
    if (n % 2) result = Product(result, p);
  return Product(result, p);
}

/* The least |cosh z|^2 = sinh^2 x + cos^2 y within r of x + i y. */
static PetscReal LeastCoshSquared(PetscReal x, PetscReal y, PetscReal r)
{
  const PetscReal height = PetscAbsReal(y) + r;

  return (PetscAbsReal(x) > r ? PetscSqr(PetscSinhReal(PetscAbsReal(x) - r)) : 0) +
         (height < PETSC_PI / 2 ? PetscSqr(PetscCosReal(height)) : 0);
}

/* The least |z^2 - 1| within r of x + i y. */
static PetscReal LeastFromUnits(PetscReal x, PetscReal y, PetscReal r)
{
  const PetscReal near = PetscHypotReal(PetscAbsReal(x) - 1, y) - r, far = PetscHypotReal(PetscAbsReal(x) + 1, y) - r;

  return near > 0 ? near * far : 0;
}

/* Bessel's equation lets (rate f, f') grow no faster than this. */
static PetscReal BesselSlope(const Instruction *in, PetscScalar c, PetscScalar value, PetscReal r)
{
  const PetscReal least = PetscAbsScalar(c) - r, rate = PetscMax(1, (PetscReal)abs(in->n) / least);
  const PetscReal start = 2 * rate * PetscAbsScalar(value) + PetscAbsScalar(Fold(in->op, c, 0, in->n + 1));

  return least > 0 ? start * PetscExpReal(r * (2 * rate + 1 / least)) : (PetscReal)INFINITY;
}

/* A bound on the slope of a function within r of c, where it has this value. */
static PetscReal Slope(const Instruction *in, PetscScalar c, PetscScalar value, PetscReal r)
{
  static const Op slopes[] = {[OP_SIN] = OP_COS, [OP_COS] = OP_SIN, [OP_SINH] = OP_COSH, [OP_COSH] = OP_SINH};
  const PetscReal x = PetscRealPart(c), y = PetscImaginaryPart(c);
  PetscReal       t;

  switch (in->op) {
  case OP_EXP:
    return r > 0 ? PetscExpReal(x + r) : PetscAbsScalar(value);
  case OP_SIN:
  case OP_COS:
  case OP_SINH:
  case OP_COSH:
    t = PetscExpReal(r);
    return (PetscAbsScalar(Fold(slopes[in->op], c, 0, 0)) * (t + 1 / t) + PetscAbsScalar(value) * (t - 1 / t)) / 2;
  case OP_TAN:
    return 1 / LeastCoshSquared(y, x - PETSC_PI * PetscFloorReal(x / PETSC_PI + (PetscReal)0.5), r);
  case OP_TANH:
    return 1 / LeastCoshSquared(x, y, r);
  case OP_SECH:
    t = 1 / LeastCoshSquared(x, y, r);
    return PetscSqrtReal(t * (1 + t));
  case OP_ATAN:
    return 1 / LeastFromUnits(y, x, r);
  case OP_ASINH:
    return 1 / PetscSqrtReal(LeastFromUnits(y, x, r));
  case OP_ATANH:
    return 1 / LeastFromUnits(x, y, r);
  case OP_ASIN:
  case OP_ACOS:
  case OP_ACOSH:
    return 1 / PetscSqrtReal(LeastFromUnits(x, y, r));
  case OP_ERF:
  case OP_ERFC:
    return 2 * PetscExpReal(r * r - PetscSqr(PetscMax(PetscAbsReal(x) - r, 0)));
  case OP_BESSELJ:
    t = BesselSlope(in, c, value, r);
    return t < PetscExpReal(r) ? t : PetscExpReal(r);
  case OP_BESSELY:
    return BesselSlope(in, c, value, r);
  default:
    return (PetscReal)INFINITY;
  }
}

/* Whether a complex argument may cross the cut of a function that has several branches. */
static PetscBool MayCrossCut(Op op, BVP4Disc p)
{
  if (PetscImaginaryPart(p.centre) == 0) return PETSC_FALSE;
  const PetscReal x = PetscRealPart(p.centre), y = PetscImaginaryPart(p.centre);

  if (op == OP_ATAN || op == OP_ASINH) return (PetscBool)(PetscAbsReal(x) <= p.radius && PetscAbsReal(y) + p.radius >= 1);
  if (op == OP_ASIN || op == OP_ACOS || op == OP_ATANH) return (PetscBool)(PetscAbsReal(y) <= p.radius && PetscAbsReal(x) + p.radius >= 1);
  return (PetscBool)((op == OP_LOG || op == OP_ACOSH) && PetscAbsReal(y) <= p.radius && x - p.radius <= (op == OP_ACOSH));
}

static BVP4Disc Function(const Instruction *in, BVP4Disc p)
{
  const PetscScalar value = Fold(in->op, p.centre, 0, in->n);
  const PetscReal   least = in->op == OP_EXP ? PetscExpReal(PetscRealPart(p.centre) - p.radius) : 0;

  if (p.radius == 0) return Disc(value, 0, 0, 0);
  if (!(p.radius <= PETSC_MAX_REAL) || MayCrossCut(in->op, p)) return Unknown();
  return Disc(value, Slope(in, p.centre, value, p.radius) * p.radius, least, Slope(in, p.centre, value, 0) * p.noise);
}

static BVP4Disc Logarithm(Op op, BVP4Disc p)
{
  if (!(p.least > 0) || MayCrossCut(OP_LOG, p)) return Unknown();
  return Disc(Fold(op, p.centre, 0, 0), 2 * p.radius / p.least, 0, 2 * p.noise / PetscAbsScalar(p.centre));
}

/* p to a real power, which has this value in the middle. */
static BVP4Disc RealPower(BVP4Disc p, PetscReal power, PetscScalar value)
{
  PetscReal low, high;

  if (p.radius == 0) return Disc(value, 0, 0, 0);
  if (!(p.least > 0) || MayCrossCut(OP_LOG, p)) return Unknown();
  low = PetscPowReal(p.least, power);
  high = PetscPowReal(Most(p), power);
  return Disc(value, PetscAbsReal(power) * PetscMax(low / p.least, high / Most(p)) * p.radius, PetscMin(low, high),
              PetscAbsReal(power) * PetscAbsScalar(value / p.centre) * p.noise);
}

static BVP4Disc Power(BVP4Disc p, BVP4Disc q)
{
  if (q.radius == 0 && PetscImaginaryPart(q.centre) == 0) return RealPower(p, PetscRealPart(q.centre), Fold(OP_POW, p.centre, q.centre, 0));
  return Function(&(Instruction){.op = OP_EXP}, Product(q, Logarithm(OP_LOG, p)));
}

static BVP4Disc Choose(BVP4Disc sign, BVP4Disc if_positive, BVP4Disc if_negative)
{
  if (!BVP4DiscKeepsSign_Private(sign)) return Unknown();
  return PetscRealPart(sign.centre) >= 0 ? if_positive : if_negative;
}

static BVP4Disc Operate(const Instruction *in, BVP4Disc p, BVP4Disc q)
{
  switch (in->op) {
  case OP_ADD:
    return Sum(p, q);
  case OP_SUB:
    return Sum(p, Negative(q));
  case OP_MUL:
    return Product(p, q);
  case OP_DIV:
    return Product(p, BVP4DiscInverse_Private(q));
  case OP_POW:
    return Power(p, q);
  case OP_GATE:
    return p.centre == 0 && p.radius == 0 ? p : Product(p, q);
  case OP_WHERE:
    return Choose(p, q, Point(0));
  case OP_ELSEWHERE:
    return Choose(p, Point(0), q);
  case OP_MAX:
    return Choose(Sum(p, Negative(q)), p, q);
  case OP_MIN:
    return Choose(Sum(p, Negative(q)), q, p);
  case OP_ABS:
    return Choose(p, p, Negative(p));
  case OP_NEG:
    return Negative(p);
  case OP_REAL:
  case OP_IMAG:
  case OP_ARG:
  case OP_CALLBACK:
  case OP_CALLBACK_SLOPE:
    return Unknown();
  case OP_POWI:
    return IntegerPower(p, in->n);
  case OP_LOG:
  case OP_LOG10:
  case OP_LOG2:
    return Logarithm(in->op, p);
  case OP_SQRT:
  case OP_CBRT:
    return RealPower(p, (PetscReal)1 / (in->op == OP_SQRT ? 2 : 3), Fold(in->op, p.centre, 0, 0));
  default:
    return Function(in, p);
  }
}

static BVP4Disc Piecewise(const Instruction *in, const Piece piece[], PetscReal left, PetscReal right, BVP4Disc x)
{
  const PetscReal middle = PetscRealPart(x.centre);
  PetscReal       slope;

  piece += FindPiece(in->n, piece, PETSC_FALSE, middle);
  if (left < piece[0].x || right > piece[1].x) return Unknown();
  if (in->op == OP_STAIRS) return Point(piece->value);
  slope = PetscAbsScalar(piece->line.slope.high);
  return Disc(PieceAt(piece, middle), slope * x.radius, 0, slope * x.noise);
}

static BVP4Disc Windowed(const Graph *g, const Window windows[], int count, PetscReal left, PetscReal right)
{
  BVP4Disc sum, term;

  BVP4ProgramEnclose_Private(g, windows[count].program, left, right, &sum);

  for (int k = FirstWindow(count, windows, left); k < count && windows[k].from <= right; k++) {
    if (windows[k].to < left) continue;
    BVP4ProgramEnclose_Private(g, windows[k].program, left, right, &term);
    sum = Sum(sum, term);
  }
  return sum;
}

static BVP4Disc DiscOf(const Program *program, Operand operand)
{
  return operand.reg == NONE ? Point(operand.value) : program->discs[operand.reg];
}

void BVP4ProgramEnclose_Private(const Graph *g, const Program *program, PetscReal left, PetscReal right, BVP4Disc out[])
{
  const PetscReal half = (right - left) / 2;
  const BVP4Disc  x = Disc(left + half, BVP4_DISC_REACH * half, 0, 0);

  for (const Instruction *in = program->code; in < program->code + program->length; in++) {
    BVP4Disc *result = &program->discs[in->out];

    if (in->op == OP_X) *result = x;
    else if (in->op == OP_STAIRS || in->op == OP_LINES) *result = Piecewise(in, g->piece + in->first, left, right, x);
    else if (IsWindowed(in)) *result = Windowed(g, program->windows + in->first, in->n, left, right);
    else *result = Operate(in, DiscOf(program, in->a), DiscOf(program, in->b));
    if (in->twin != NONE) program->discs[in->twin] = Function(&(Instruction){.op = OP_COS}, DiscOf(program, in->a));
  }
  for (int r = 0; r < program->noutputs; r++) out[r] = DiscOf(program, program->output[r]);
}
