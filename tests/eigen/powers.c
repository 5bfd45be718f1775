/* Polynomial eigenproblems from text, against closed forms, and the choice of the largest real or imaginary parts. */
#include "common.h"

#define PINNED "pinned(0); pinned(1)"

/* Half the digits, with room to spare: rounding splits a double root of the characteristic function by its square root. */
#define DEFECTIVE (32 * PETSC_SQRT_MACHINE_EPSILON)

enum {
  SHAPES = 30
};

/* The two roots of lambda^2 + b lambda + c. */
static void Quadratic(PetscReal b, PetscReal c, PetscComplex roots[2])
{
  const PetscReal discriminant = b * b - 4 * c;

  roots[0] = -(b + PetscSqrtReal(PetscAbsReal(discriminant)) * (discriminant < 0 ? PETSC_i : 1)) / 2;
  roots[1] = c / roots[0];
}

/* Those of u'''' + k u + lambda (c u - d u'') + lambda^2 u = 0 between pinned ends. */
static void Damped(PetscReal k, PetscReal c, PetscReal d, PetscComplex exact[2 * SHAPES])
{
  for (size_t n = 0; n < SHAPES; n++) {
    const PetscReal wave = PetscSqr((PetscReal)(n + 1) * PETSC_PI);

    Quadratic(c + d * wave, k + wave * wave, exact + 2 * n);
  }
}

static PetscErrorCode TestDampedBeams(void)
{
  static const struct {
    int k, c, d, nev, target;
  } cases[] = {
    {0, 0, 0, 8, 0},       /* purely imaginary */
    {0, 1, 0, 24, 0},      /* light damping */
    {0, 100, 0, 9, 0},     /* two modes are overdamped */
    {0, 1000000, 0, 6, 0}, /* all are, and creep */
    {0, 0, 3, 8, -100},    /* all are, in two families */
    {1000000, 2, 0, 6, 0}  /* pairs that are crowded as seen from the real axis */
  };
  PetscComplex exact[2 * SHAPES];
  char         definitions[64];

  PetscFunctionBeginUser;
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(cases); i++) {
    const Problem problem = {"u'''' + k*u + lambda*(c*u - d*u'') + lambda^2*u = 0", PINNED, cases[i].nev, cases[i].target,
                             .definitions = definitions};

    PetscCall(PetscSNPrintf(definitions, sizeof definitions, "k = %d; c = %d; d = %d", cases[i].k, cases[i].c, cases[i].d));
    Damped(cases[i].k, cases[i].c, cases[i].d, exact);
    PetscCall(SolveAndExpect(problem, 2 * SHAPES, exact, ACCURATE));
  }
  /* The target is an eigenvalue. */
  Damped(0, 0, 3, exact);
  PetscCall(SolveAndExpect((Problem){"u'''' - 3*lambda*u'' + lambda^2*u = 0", PINNED, 5, .target = PetscRealPartComplex(exact[2])},
                           2 * SHAPES, exact, ACCURATE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Every mode is critically damped, and the target is 0 or one of the double eigenvalues. */
static PetscErrorCode TestCriticalDamping(void)
{
  PetscComplex exact[2 * SHAPES];

  PetscFunctionBeginUser;
  for (size_t n = 0; n < SHAPES; n++) exact[2 * n] = exact[2 * n + 1] = -PetscSqr((PetscReal)(n + 1) * PETSC_PI);
  for (PetscInt n = 0; n < 3; n++)
    PetscCall(SolveAndExpect((Problem){"u'''' - 2*lambda*u'' + lambda^2*u = 0", PINNED, 6, .target = -PetscSqr(n * PETSC_PI)}, 2 * SHAPES,
                             exact, DEFECTIVE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u'''' = lambda^p u has the p-th roots of (n pi)^4. */
static PetscErrorCode TestPower(PetscInt power, PetscInt nev)
{
  PetscComplex exact[8 * SHAPES];
  char         equation[32];

  PetscFunctionBeginUser;
  PetscCall(PetscSNPrintf(equation, sizeof equation, "u'''' = lambda^%" PetscInt_FMT "*u", power));
  for (PetscInt k = 0; k < power * SHAPES; k++) {
    const PetscInt  n = k / power + 1;
    const PetscReal angle = 2 * PETSC_PI * (k % power) / power;

    exact[k] = PetscPowReal(n * PETSC_PI, (PetscReal)4 / power) * (PetscCosReal(angle) + PETSC_i * PetscSinReal(angle));
  }
  PetscCall(SolveAndExpect((Problem){equation, PINNED, nev, .target = 0}, power * SHAPES, exact, ACCURATE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* exp(i n x) and exp(-i n x) share their eigenvalues. */
static PetscErrorCode TestCopies(void)
{
  PetscComplex exact[4 * SHAPES + 2];

  PetscFunctionBeginUser;
  for (size_t k = 0; k <= 2 * (size_t)SHAPES; k++) Quadratic(1, 1 + PetscPowRealInt((PetscReal)((k + 1) >> 1), 4), exact + 2 * k);
  PetscCall(SolveAndExpect((Problem){"u'''' + u + lambda*u + lambda^2*u = 0", "periodic", 14, .interval = "0,2*pi"}, 4 * SHAPES + 2, exact,
                           ACCURATE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscReal FreeFree(PetscReal k)
{
  return PetscCosReal(k) * PetscCoshReal(k) - 1;
}

/* Each of the two rigid motions has as many zero eigenvalues as the power, and the default target is among them. */
static PetscErrorCode TestRigidMotions(const char equation[], PetscInt power)
{
  const Problem problem = {equation, "free(0); free(1)", 3 * power, .target = 0};
  PetscComplex  value;
  PetscReal     root;
  BVP4Eigen     eigen;

  PetscFunctionBeginUser;
  FindRoots(FreeFree, 1, &root);
  PetscCall(Solve(problem, &eigen));
  PetscCall(ExpectReason(eigen, BVP4_EIGEN_CONVERGED_TOL, problem.nev));
  for (PetscInt i = 0; i < problem.nev; i++) {
    const PetscReal size = i < 2 * power ? 0 : PetscPowReal(root, (PetscReal)4 / power);

    PetscCall(GetValue(eigen, i, &value));
    Expect(PetscAbsReal(PetscAbsComplex(value) - size) <= ACCURATE * size, "%s: eigenvalue %" PetscInt_FMT " has the size %g", equation, i,
           (double)PetscAbsComplex(value));
  }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A cantilever with a dashpot at its tip has lambda = i k^2, where k (1 + cos k cosh k) + i (sin k cosh k - cos k sinh k) = 0.
   Newton's step on this is the error. A dashpot only moves the undamped modes, so they are counted by the bands that k lies in. */
static PetscComplex TipDashpot(PetscComplex k)
{
  const PetscComplex c = PetscCosComplex(k), s = PetscSinComplex(k), ch = PetscCoshComplex(k), sh = PetscSinhComplex(k);

  return k * (1 + c * ch) + PETSC_i * (s * ch - c * sh);
}

static PetscErrorCode TestTipDashpot(const char equation[], const char conditions[])
{
  BVP4Eigen eigen;

  PetscFunctionBeginUser;
  PetscCall(Solve((Problem){equation, conditions, 8, .target = 0}, &eigen));
  PetscCall(ExpectReason(eigen, BVP4_EIGEN_CONVERGED_TOL, 8));
  for (PetscInt i = 0; i < 8; i++) {
    PetscComplex value, k, step, u, shear;

    PetscCall(GetValue(eigen, i, &value));
    k = PetscSqrtComplex(-PETSC_i * (PetscImaginaryPartComplex(value) > 0 ? value : PetscConjComplex(value)));
    step = PETSC_SQRT_MACHINE_EPSILON * TipDashpot(k) / (TipDashpot(k + PETSC_SQRT_MACHINE_EPSILON) - TipDashpot(k));
    Expect(PetscAbsComplex(step / k) <= ACCURATE && (PetscInt)(PetscRealPartComplex(k) / PETSC_PI) == i / 2,
           "%s: eigenvalue %" PetscInt_FMT " is off by %g", equation, i, (double)PetscAbsComplex(step / k));
    PetscCall(GetMode(eigen, i, BVP4_U, 1, &u));
    PetscCall(GetMode(eigen, i, BVP4_SHEAR, 1, &shear));
    Expect(PetscAbsComplex(shear - value * u) <= 10 * ACCURATE * PetscAbsComplex(k * k * k),
           "The shear of mode %" PetscInt_FMT " is not the dashpot's force", i);
  }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Rotary inertia puts -r lambda^2 u' into the shear, which for the mode sin(k x) is -(k^2 + r lambda^2) u'. */
static PetscErrorCode TestRotaryInertia(const char equation[])
{
  const Problem problem = {equation, PINNED, 4, .definitions = "r = 1/32"};
  PetscComplex  exact[2 * SHAPES];
  BVP4Eigen     eigen;

  PetscFunctionBeginUser;
  for (size_t n = 0; n < SHAPES; n++) {
    const PetscReal wave = PetscSqr((PetscReal)(n + 1) * PETSC_PI), mass = 1 + wave / 32;

    Quadratic(1 / mass, wave * wave / mass, exact + 2 * n);
  }
  PetscCall(Solve(problem, &eigen));
  PetscCall(ExpectSpectrum(eigen, problem, 2 * SHAPES, exact, ACCURATE));
  for (PetscInt i = 0; i < 4; i++) {
    const PetscInt  n = i / 2 + 1;
    const PetscReal wave = PetscSqr(n * PETSC_PI);
    PetscComplex    value, slope, third, shear;

    PetscCall(GetValue(eigen, i, &value));
    PetscCall(GetMode(eigen, i, BVP4_DU, 0.125, &slope));
    PetscCall(GetMode(eigen, i, BVP4_D3U, 0.125, &third));
    PetscCall(GetMode(eigen, i, BVP4_SHEAR, 0.125, &shear));
    Expect(PetscAbsComplex(third / slope + wave) <= 10 * ACCURATE * wave, "%s: u''' of mode %" PetscInt_FMT " is wrong", equation, i);
    Expect(PetscAbsComplex(shear / slope + wave + value * value / 32) <= 10 * ACCURATE * wave,
           "%s: the shear of mode %" PetscInt_FMT " is wrong", equation, i);
  }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A narrow mass of 48 on a massless beam, which no first node sees, is nearly a point mass: lambda^2 = -1 up to its width squared. */
static PetscErrorCode TestHiddenMass(void)
{
  BVP4Eigen    eigen;
  PetscComplex value;

  PetscFunctionBeginUser;
  PetscCall(Solve((Problem){"u'''' + lambda^2*48*exp(-((x - 0.5)/w)^2)/(w*sqrt(pi))*u = 0", PINNED, 2, .definitions = "w = 1e-5"}, &eigen));
  PetscCall(GetValue(eigen, 0, &value));
  Expect(PetscAbsComplex(value - PETSC_i) <= 1e-8, "The narrow mass has the frequency %g", (double)PetscImaginaryPartComplex(value));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectValues(BVP4Eigen eigen, PetscInt count, const PetscComplex exact[])
{
  PetscFunctionBeginUser;
  PetscCall(ExpectReason(eigen, BVP4_EIGEN_CONVERGED_TOL, count));
  for (PetscInt i = 0; i < count; i++) {
    PetscComplex value;

    PetscCall(GetValue(eigen, i, &value));
    Expect(PetscAbsComplex(value / exact[i] - 1) <= ACCURATE, "Chosen eigenvalue %" PetscInt_FMT " is %g%+gi", i,
           (double)PetscRealPartComplex(value), (double)PetscImaginaryPartComplex(value));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestChoices(void)
{
  const PetscReal fourth = PetscPowRealInt(PETSC_PI, 4);
  PetscComplex    exact[2 * SHAPES];
  BVP4Eigen       eigen;
  EPS             eps;

  PetscFunctionBeginUser;
  /* Of the 20 eigenvalues nearest 0, the last have the largest real parts. A second solve obeys the same request. */
  PetscCall(Create((Problem){"u'''' = lambda*u", PINNED, 2, .target = 0}, &eigen));
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSSetWhichEigenpairs(eps, EPS_LARGEST_REAL));
  for (PetscInt solve = 0; solve < 2; solve++) {
    PetscCall(BVP4EigenSolve(eigen));
    PetscCall(ExpectValues(eigen, 2, (PetscComplex[]){160000 * fourth, 130321 * fourth}));
  }
  PetscCall(BVP4EigenDestroy(&eigen));

  /* A column beyond its second buckling load: lambda^2 = (6 n^2 - n^4) pi^4 is largest for n = 2, and then for n = 1. */
  PetscCall(Solve((Problem){"u'''' + 6*pi^2*u'' + lambda^2*u = 0", PINNED, 2, .options = "-eps_largest_real -eps_target -20"}, &eigen));
  PetscCall(ExpectValues(eigen, 2, (PetscComplex[]){PetscSqrtReal(8 * fourth), PetscSqrtReal(5 * fourth)}));
  PetscCall(BVP4EigenDestroy(&eigen));

  Damped(0, 1, 0, exact);
  PetscCall(Solve((Problem){"u'''' + lambda*u + lambda^2*u = 0", PINNED, 1, .options = "-eps_largest_imaginary"}, &eigen));
  PetscCall(ExpectValues(eigen, PetscDefined(USE_COMPLEX) ? 1 : 2, (PetscComplex[]){exact[19], exact[18]}));
  PetscCall(BVP4EigenDestroy(&eigen));

  /* There are only two to choose from. */
  PetscCall(Solve((Problem){"u'''' = 12*lambda^2*delta(x - 0.5)*u", PINNED, 1, .options = "-eps_largest_real"}, &eigen));
  PetscCall(ExpectValues(eigen, 1, (PetscComplex[]){2}));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestDampedBeams());
  PetscCall(TestCriticalDamping());
  PetscCall(TestPower(3, 9));
  PetscCall(TestPower(4, 12));
  PetscCall(TestPower(8, 16));
  PetscCall(TestCopies());
  PetscCall(TestRigidMotions("u'''' + lambda^2*u = 0", 2));
  PetscCall(TestRigidMotions("u'''' = lambda^4*u", 4));
  PetscCall(TestTipDashpot("u'''' + lambda^2*u = 0", "clamped(0); u''(1) = 0; u'''(1) = lambda*u(1)"));
  PetscCall(TestTipDashpot("u'''' + lambda*delta(x - 1)*u + lambda^2*u = 0", "clamped(0); free(1)"));
  PetscCall(TestHiddenMass());
  PetscCall(TestChoices());
  PetscCall(TestRotaryInertia("u'''' + lambda*u + lambda^2*(u - r*u'') = 0"));
  PetscCall(TestRotaryInertia("((sin(x)^2 + cos(x)^2)*u'')'' - (r*lambda^2*u')' + lambda*u + lambda^2*u = 0"));

  PetscCall(SlepcFinalize());
  return 0;
}
