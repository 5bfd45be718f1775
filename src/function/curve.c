#include "function/curve.h"
#include "panel/series.h"

/* Chebyshev points for each term of a series. With this many, its modulus has a single peak around each point that tops its neighbours. */
#define POINTS_PER_TERM 4

PetscErrorCode BVP4CurveCreate_Private(PetscInt pieces, PetscInt terms, BVP4Curve *curve)
{
  PetscFunctionBegin;
  *curve = (BVP4Curve){.pieces = pieces, .terms = terms};
  PetscCall(PetscMalloc1((size_t)pieces + 1, &curve->x));
  PetscCall(PetscMalloc1((size_t)pieces * (2 + terms), &curve->data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CurveDestroy_Private(BVP4Curve *curve)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(curve->x));
  PetscCall(PetscFree(curve->data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscInt Locate(const BVP4Curve *curve, PetscBool from_left, PetscReal x)
{
  return BVP4CountBelow_Private(curve->pieces - 1, curve->x + 1, x, (PetscBool)!from_left);
}

PetscScalar BVP4CurveValue_Private(const BVP4Curve *curve, PetscBool from_left, PetscReal x)
{
  const PetscInt  i = Locate(curve, from_left, x);
  const PetscReal left = curve->x[i], right = curve->x[i + 1];

  if (x <= left || x >= right) return BVP4CurveEnds_Private(curve, i)[x >= right];
  return BVP4LegendreSum_Private(curve->terms, BVP4CurveSeries_Private(curve, i), (x - left) / ((right - left) / 2) - 1);
}

PetscErrorCode BVP4CurveIntegrate_Private(const BVP4Curve *curve, PetscInt power, PetscReal unit, PetscReal from, PetscReal to,
                                          PetscScalar *integral)
{
  const BVP4Rule *rule;
  PetscScalar     lost = 0; /* by rounding, for compensated summation */

  PetscFunctionBegin;
  PetscCall(BVP4RuleGet_Private(curve->terms, &rule));
  *integral = 0;
  for (PetscInt i = Locate(curve, PETSC_FALSE, from); i < curve->pieces && curve->x[i] < to; i++) {
    const PetscReal   left = curve->x[i], h = (curve->x[i + 1] - left) / 2;
    const PetscReal   start = PetscMax(from, left), half = (PetscMin(to, curve->x[i + 1]) - start) / 2;
    const PetscScalar before = *integral;
    PetscScalar       sum = 0;

    for (PetscInt k = 0; half > 0 && k < rule->n; k++) {
      const PetscScalar value =
        BVP4LegendreSum_Private(curve->terms, BVP4CurveSeries_Private(curve, i), (start - left + half * rule->s[k]) / h - 1);

      sum += half * rule->w[k] * (power ? PetscPowRealInt(PetscAbsScalar(value) / unit, power) : value);
    }
    sum += lost;
    *integral += sum;
    lost = sum - (*integral - before);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscReal PieceBound(const BVP4Curve *curve, PetscInt i)
{
  PetscReal sum = 0;

  for (PetscInt k = 0; k < curve->terms; k++) sum += PetscAbsScalar(BVP4CurveSeries_Private(curve, i)[k]);
  return sum;
}

PetscReal BVP4CurveBound_Private(const BVP4Curve *curve)
{
  PetscReal bound = 0;

  for (PetscInt i = 0; i < curve->pieces; i++) {
    const PetscReal here = PieceBound(curve, i);

    if (PetscIsNanReal(here)) return here;
    bound = PetscMax(bound, here);
  }
  return bound;
}

/* In the angle of t = cos(angle), where the peaks of a polynomial are about equally wide. */
static PetscReal Modulus(const BVP4Curve *curve, PetscInt i, PetscReal angle)
{
  return PetscAbsScalar(BVP4LegendreSum_Private(curve->terms, BVP4CurveSeries_Private(curve, i), PetscCosReal(angle)));
}

/* The top of a peak that lies within `step` of the angle. Half the digits of its place give all of its height. */
static PetscReal Climb(const BVP4Curve *curve, PetscInt i, PetscReal angle, PetscReal step)
{
  PetscReal top = Modulus(curve, i, angle), reach = step;

  while (reach > PETSC_SQRT_MACHINE_EPSILON * step) {
    reach /= 2;
    const PetscReal before = Modulus(curve, i, angle - reach), after = Modulus(curve, i, angle + reach);

    if (PetscMax(before, after) <= top) continue;
    top = PetscMax(before, after);
    angle += before > after ? -reach : reach;
  }
  return top;
}

PetscReal BVP4CurveLargest_Private(const BVP4Curve *curve)
{
  const PetscInt  points = POINTS_PER_TERM * curve->terms;
  const PetscReal step = PETSC_PI / points;
  PetscReal       largest = 0;

  if (PetscIsNanReal(BVP4CurveBound_Private(curve))) return (PetscReal)NAN;
  for (PetscInt i = 0; i < curve->pieces; i++)
    for (PetscInt end = 0; end < 2; end++)
      if (PetscAbsScalar(BVP4CurveEnds_Private(curve, i)[end]) > largest) largest = PetscAbsScalar(BVP4CurveEnds_Private(curve, i)[end]);
  for (PetscInt i = 0; i < curve->pieces; i++) {
    PetscReal before = 0, here = Modulus(curve, i, 0);

    if (PieceBound(curve, i) <= largest) continue;
    for (PetscInt k = 0; k <= points; k++) {
      const PetscReal after = Modulus(curve, i, (k + 1) * step);
      const PetscReal top = here > before && here >= after ? Climb(curve, i, k * step, step) : here;

      largest = PetscMax(largest, top);
      before = here;
      here = after;
    }
  }
  return largest;
}
