/* Eigenvalues against closed forms and frequency equations: none missing, none spurious, and each with an honest estimate. */
#include "common.h"

#define BEAM "u'''' = lambda*u"

enum {
  MOST = 256
};

static PetscReal Pinned(PetscReal k)
{
  return PetscSinReal(k);
}

static PetscReal Clamped(PetscReal k)
{
  return PetscCosReal(k) - 1 / PetscCoshReal(k);
}

static PetscReal Cantilever(PetscReal k)
{
  return PetscCosReal(k) + 1 / PetscCoshReal(k);
}

static PetscReal ClampedPinned(PetscReal k)
{
  return PetscSinReal(k) - PetscCosReal(k) * PetscTanhReal(k);
}

/* The symmetric modes of a pinned beam of length 2 with V jumping by -p u in the middle: 4 k^3 = p (tanh k - tan k). */
static PetscReal Loaded(PetscReal k, PetscReal p)
{
  return 4 * k * k * k * PetscCosReal(k) + p * ClampedPinned(k);
}

static PetscReal Sprung(PetscReal k)
{
  return Loaded(k, 300);
}

static PetscReal Weighted(PetscReal k)
{
  return Loaded(k, -3 * PetscPowRealInt(k, 4));
}

/* Sets exact to the fourth powers of the roots. */
static void Powers(PetscReal (*f)(PetscReal k), PetscInt count, PetscComplex exact[])
{
  PetscReal roots[MOST];

  FindRoots(f, count, roots);
  for (PetscInt i = 0; i < count; i++) exact[i] = PetscPowRealInt(roots[i], 4);
}

static PetscErrorCode TestBeams(void)
{
  PetscComplex exact[MOST] = {0};

  PetscFunctionBeginUser;
  Powers(Clamped, 12, exact + 2);
  PetscCall(SolveAndExpect((Problem){BEAM, "free(0); free(1)", .nev = 8}, 14, exact, ACCURATE));
  PetscCall(SolveAndExpect((Problem){BEAM, "free(0); free(1)", .nev = 1}, 14, exact, ACCURATE));
  Powers(Cantilever, 105, exact);
  PetscCall(SolveAndExpect((Problem){BEAM, "clamped(0); free(1)", .nev = 10}, 12, exact, ACCURATE));
  PetscCall(SolveAndExpect((Problem){BEAM, "clamped(0); free(1)", .nev = 3, .target = 9.55e9}, 105, exact, ACCURATE));
  PetscCall(SolveAndExpect((Problem){BEAM, "clamped(0); free(1)", .nev = 3, .target = -1e5}, 12, exact, ACCURATE));
  for (PetscInt i = 0; i < 8; i += 7) /* a target on an eigenvalue */
    PetscCall(SolveAndExpect((Problem){BEAM, "clamped(0); free(1)", 4, .target = PetscRealPartComplex(exact[i])}, 12, exact, ACCURATE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestJoints(void)
{
  PetscComplex exact[MOST];

  PetscFunctionBeginUser;
  Powers(Pinned, 10, exact);
  Powers(ClampedPinned, 10, exact + 10);
  PetscCall(SolveAndExpect((Problem){BEAM, "pinned(-1); support(0); pinned(1)", 8, .interval = "-1,1"}, 20, exact, ACCURATE));
  Powers(Sprung, 10, exact + 10);
  PetscCall(SolveAndExpect((Problem){BEAM, "pinned(-1); spring(0, 300); pinned(1)", 8, .interval = "-1,1"}, 20, exact, ACCURATE));
  Powers(Weighted, 10, exact + 10);
  PetscCall(
    SolveAndExpect((Problem){"u'''' = lambda*(1 + 3*delta(x))*u", "pinned(-1); pinned(1)", 8, .interval = "-1,1"}, 20, exact, ACCURATE));
  Powers(Cantilever, 10, exact);
  Powers(ClampedPinned, 10, exact + 10);
  PetscCall(SolveAndExpect((Problem){BEAM, "clamped(-1); hinge(0); clamped(1)", 8, .interval = "-1,1"}, 20, exact, ACCURATE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestMultiple(void)
{
  const char   spans[] = "pinned(0); support(1); hinge(1); support(2); hinge(2); support(3); hinge(3); support(4); hinge(4); pinned(5)";
  PetscComplex exact[MOST];

  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < 30; i++) exact[i] = PetscPowRealInt(PETSC_PI * (PetscInt)(1 + i / 5), 4);
  PetscCall(SolveAndExpect((Problem){BEAM, spans, 12, .interval = "0,5"}, 30, exact, ACCURATE));
  for (PetscInt i = 0; i < 30; i++) exact[i] = PetscPowRealInt((PetscInt)((i + 1) / 2), 4);
  PetscCall(SolveAndExpect((Problem){BEAM, "periodic", 15, .interval = "0,2*pi"}, 30, exact, ACCURATE));
  PetscCall(SolveAndExpect((Problem){BEAM, "periodic", 4, 81, .interval = "0,2*pi"}, 30, exact, ACCURATE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Under a stiff foundation the lowest eigenvalues differ in their seventh digit; under tension the modes hide thin layers. */
static PetscErrorCode TestStiff(void)
{
  PetscComplex exact[MOST];

  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < 20; i++) exact[i] = 1e9 + PetscPowRealInt(PETSC_PI * (i + 1), 4);
  PetscCall(SolveAndExpect((Problem){"u'''' + 1e9*u = lambda*u", "pinned(0); pinned(1)", .nev = 4}, 20, exact, ACCURATE));
  for (PetscInt i = 0; i < 20; i++) exact[i] = PetscSqr(PETSC_PI * (i + 1)) * (1 + PetscSqr(PETSC_PI * (i + 1)) / 1e6);
  PetscCall(SolveAndExpect((Problem){"u''''/1e6 - u'' = lambda*u", "pinned(0); pinned(1)", .nev = 4}, 20, exact, ACCURATE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A massless cantilever with a unit mass at its tip has the one eigenvalue 3. A bump of width w stands for that mass, with an
   error of order w^2; the nodes of the first partition miss it. */
static PetscErrorCode TestConcentratedMass(void)
{
  const PetscComplex three = 3, middle = 24;
  BVP4Eigen          eigen;
  PetscComplex       value;

  PetscFunctionBeginUser;
  PetscCall(SolveAndExpect((Problem){"u'''' = 0", "clamped(0); u''(1) = 0; u'''(1) = -lambda*u(1)", .nev = 1}, 1, &three, ACCURATE));
  PetscCall(
    Solve((Problem){"u'''' = lambda*(1e-12 + exp(-((x - 0.5)/w)^2)/(w*sqrt(pi)))*u", "clamped(0); free(1)", 1, .definitions = "w = 1e-4"},
          &eigen));
  PetscCall(GetValue(eigen, 0, &value));
  Expect(PetscAbsComplex(value / middle - 1) <= 100 * 1e-8, "A narrow mass gives %.17g", (double)PetscRealPartComplex(value));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* J_n(k), by the trapezoidal rule on Bessel's integral, which is exact to rounding for n + k < 45. */
static PetscReal Bessel(PetscInt n, PetscReal k)
{
  PetscReal sum = 0;

  for (PetscInt i = 0; i < 64; i++) {
    const PetscReal t = PETSC_PI * (2 * i + 1) / 128;

    sum += PetscCosReal(n * t - k * PetscSinReal(t));
  }
  return sum / 64;
}

static PetscReal TwoDiameters(PetscReal k)
{
  return k < 2 ? 1 : Bessel(2, k);
}

static PetscReal NineDiameters(PetscReal k)
{
  return k < 9 ? 1 : Bessel(9, k);
}

/* A disc with u = 0 and a zero Laplacian at its rim has the modes J_n(k r). The centre may be either end. */
static PetscErrorCode TestDisc(void)
{
  const char   plate[] = "w'' + w'/x - n^2*w/x^2 = lambda*u";
  PetscComplex exact[MOST];

  PetscFunctionBeginUser;
  Powers(TwoDiameters, 9, exact);
  for (PetscInt nev = 1; nev <= 8; nev += 7)
    PetscCall(SolveAndExpect((Problem){plate, "clamped(0); u(1) = 0; w(1) = 0", nev, .definitions = "n = 2; w = u'' + u'/x - n^2*u/x^2"}, 9,
                             exact, ACCURATE));
  Powers(NineDiameters, 5, exact);
  PetscCall(SolveAndExpect(
    (Problem){plate, "clamped(0); u(-1) = 0; w(-1) = 0", 4, .interval = "-1,0", .definitions = "n = 9; w = u'' + u'/x - n^2*u/x^2"}, 5,
    exact, ACCURATE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestMany(PetscInt count)
{
  PetscComplex exact[MOST];

  PetscFunctionBeginUser;
  Powers(Pinned, MOST, exact);
  PetscCall(SolveAndExpect((Problem){BEAM, "pinned(0); pinned(1)", .nev = count}, MOST, exact, ACCURATE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscInt many = 0;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-many", &many, NULL));
  if (many) PetscCall(TestMany(many));
  else {
    PetscCall(TestBeams());
    PetscCall(TestJoints());
    PetscCall(TestMultiple());
    PetscCall(TestStiff());
    PetscCall(TestDisc());
    PetscCall(TestConcentratedMass());
  }
  PetscCall(SlepcFinalize());
  return 0;
}
