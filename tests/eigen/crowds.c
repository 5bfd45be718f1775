/* Eigenvalues that are multiple, nearly so, or crowded as seen from the target, against closed forms. */
#include "common.h"

#define BEAM "u'''' = lambda*u"
#define RAIL "6.4e6*u'''' + 4e7*u = lambda*60*u"

enum {
  MOST = 400
};

static char conditions[1 << 15], interval[64];

/* Span i is 1 + step (7 i mod spans) long. With the step a power of 2, every place is exact. */
static PetscReal SpanLength(PetscInt spans, PetscReal step, PetscInt i)
{
  return 1 + step * (7 * i % spans);
}

static Problem Viaduct(PetscInt spans, int step_bits, PetscBool hinged, PetscInt nev, PetscScalar target)
{
  int length = snprintf(conditions, sizeof conditions, "pinned(0)");

  for (int i = 0, steps = 0; i < spans; i++) {
    char place[48];

    steps += step_bits ? 7 * i % (int)spans : 0;
    (void)snprintf(place, sizeof place, "%d + %d/2^%d", i + 1, steps, step_bits);
    (void)snprintf(interval, sizeof interval, "0,%s", place);
    length += snprintf(conditions + length, sizeof conditions - length, "; %s(%s)", i + 1 < spans ? "support" : "pinned", place);
    if (hinged && i + 1 < spans) length += snprintf(conditions + length, sizeof conditions - length, "; hinge(%s)", place);
  }
  return (Problem){BEAM, conditions, nev, target, .interval = interval};
}

/* Each simple span has its own spectrum. The spans are equal if `step_bits` is 0. */
static PetscErrorCode TestSimpleSpans(PetscInt spans, int step_bits, PetscInt nev, PetscScalar target)
{
  const PetscReal step = step_bits ? PetscPowRealInt(0.5, step_bits) : 0;
  PetscComplex    exact[MOST];

  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < 3 * spans; i++)
    exact[i] = PetscPowRealInt(PETSC_PI * (PetscInt)(1 + i / spans) / SpanLength(spans, step, i % spans), 4);
  PetscCall(SolveAndExpect(Viaduct(spans, step_bits, PETSC_TRUE, nev, target), 3 * spans, exact, ACCURATE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The three-moment equation of a vibrating beam on equal spans, for this phase from span to span. */
static PetscReal ThreeMoments(PetscReal phase, PetscReal k)
{
  const PetscReal s = PetscSinReal(k), sh = PetscSinhReal(k);

  return s * PetscCoshReal(k) - PetscCosReal(k) * sh - PetscCosReal(phase) * (sh - s);
}

static PetscReal BandRoot(PetscReal phase, PetscReal left, PetscReal right)
{
  while (right - left > EPSILON * right) {
    const PetscReal middle = (left + right) / 2;

    if ((ThreeMoments(phase, middle) > 0) == (ThreeMoments(phase, left) > 0)) left = middle;
    else right = middle;
  }
  return left;
}

/* The first two bands. Their edges are crowded. */
static PetscErrorCode TestContinuousSpans(PetscInt spans, PetscInt nev, PetscScalar target)
{
  PetscComplex exact[2 * MOST];

  PetscFunctionBeginUser;
  for (PetscInt band = 0; band < 2; band++) {
    const PetscReal edge = PETSC_PI * (band + 1);

    exact[band * spans] = PetscPowRealInt(edge, 4);
    for (PetscInt j = 1; j < spans; j++) exact[band * spans + j] = PetscPowRealInt(BandRoot(PETSC_PI * j / spans, edge, edge + 1.6), 4);
  }
  PetscCall(SolveAndExpect(Viaduct(spans, 0, PETSC_FALSE, nev, target), 2 * spans, exact, ACCURATE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The modes are sin(n pi x / L). Any mixture of the first few would have the same eigenvalue, so the shapes are checked too: the
   foundation drops out of the shifted equation, and half the digits is a generous allowance. */
static PetscErrorCode TestRail(int length, PetscInt nev, PetscScalar target)
{
  const Problem problem = {RAIL, conditions, nev, target, .interval = interval};
  PetscComplex  exact[MOST], u;
  BVP4Eigen     eigen;

  PetscFunctionBeginUser;
  (void)snprintf(conditions, sizeof conditions, "pinned(0); pinned(%d)", length);
  (void)snprintf(interval, sizeof interval, "0,%d", length);
  for (PetscInt i = 0; i < MOST; i++) exact[i] = (4e7 + 6.4e6 * PetscPowRealInt(PETSC_PI * (i + 1) / length, 4)) / 60;
  PetscCall(Solve(problem, &eigen));
  PetscCall(ExpectSpectrum(eigen, problem, MOST, exact, ACCURATE));
  for (PetscInt i = 0; i < nev; i++) {
    PetscReal error;

    PetscCall(GetMode(eigen, i, BVP4_U, (PetscReal)length / 7, &u));
    error = PetscAbsComplex(u * PetscSqrtReal((PetscReal)length / 2) - PetscSinReal(PETSC_PI * (i + 1) / 7));
    Expect(error <= PETSC_SQRT_MACHINE_EPSILON, "Mode %" PetscInt_FMT " of %d m of rail is off by %g", i, length, (double)error);
  }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A ring whose mass is nearly uniform has nearly double modes. The trapezoidal rule is exact to rounding for their products. */
static PetscErrorCode TestOrthogonality(int digits)
{
  enum {
    MODES = 5,
    POINTS = 64
  };
  const PetscReal ripple = PetscPowRealInt(10, -digits);
  PetscComplex    u[MODES][POINTS];
  PetscReal       mass[POINTS];
  char            definition[32];
  BVP4Eigen       eigen;

  PetscFunctionBeginUser;
  (void)snprintf(definition, sizeof definition, "r = 1e-%d", digits);
  PetscCall(Solve(
    (Problem){"u'''' = lambda*(1 + r*cos(2*x + 1) + r*sin(4*x))*u", "periodic", MODES, .interval = "0,2*pi", .definitions = definition},
    &eigen));
  for (PetscInt k = 0; k < POINTS; k++) {
    const PetscReal x = 2 * PETSC_PI * k / POINTS;

    mass[k] = 1 + ripple * (PetscCosReal(2 * x + 1) + PetscSinReal(4 * x));
    for (PetscInt i = 0; i < MODES; i++) PetscCall(GetMode(eigen, i, BVP4_U, x, &u[i][k]));
  }
  for (PetscInt i = 0; i < MODES; i++)
    for (PetscInt j = 0; j < i; j++) {
      PetscComplex product = 0;

      for (PetscInt k = 0; k < POINTS; k++) product += 2 * PETSC_PI / POINTS * mass[k] * u[i][k] * PetscConjComplex(u[j][k]);
      Expect(PetscAbsComplex(product) <= ACCURATE, "With %s, modes %" PetscInt_FMT " and %" PetscInt_FMT " have the product %g", definition,
             j, i, (double)PetscAbsComplex(product));
    }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscBool few = PETSC_FALSE;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-few", &few, NULL));
  PetscCall(TestSimpleSpans(30, 0, 1, 0));
  PetscCall(TestRail(1000, 3, 0));
  for (int digits = 3; digits <= 15; digits += few ? 7 : 1) PetscCall(TestOrthogonality(digits));
  if (!few) {
    PetscCall(TestSimpleSpans(30, 0, 5, 0));
    PetscCall(TestSimpleSpans(30, 0, 30, 0));
    PetscCall(TestSimpleSpans(30, 0, 33, 0));
    PetscCall(TestSimpleSpans(30, 0, 3, 1500));
    PetscCall(TestSimpleSpans(60, 46, 2, 0));
    PetscCall(TestSimpleSpans(30, 34, 3, 0));
    PetscCall(TestContinuousSpans(30, 32, 0));
    PetscCall(TestContinuousSpans(MOST, 4, 1029.5)); /* midway between the bands */
    PetscCall(TestRail(1000, 12, -1e7));
    PetscCall(TestRail(3000, 1, 0));
  }
  PetscCall(SlepcFinalize());
  return 0;
}
