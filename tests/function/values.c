/* Values, integrals and norms of functions whose solvers are gone, against closed forms. */
#include "function/stated.h"

static PetscErrorCode ExpectIntegral(BVP4Function f, BVP4Quantity quantity, PetscReal from, PetscReal to, PetscReal exact)
{
  PetscScalar integral;

  PetscFunctionBeginUser;
  PetscCall(BVP4FunctionIntegrate(f, quantity, from, to, &integral));
  ExpectSmall(PetscAbsScalar(integral - exact), TOLERANCE * PetscAbsReal(exact));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectNorm(BVP4Function f, BVP4Quantity quantity, NormType type, PetscReal exact)
{
  PetscReal norm;

  PetscFunctionBeginUser;
  PetscCall(BVP4FunctionNorm(f, quantity, type, &norm));
  ExpectSmall(PetscAbsReal(norm - exact), TOLERANCE * exact);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestBeam(void)
{
  const PetscReal outside[] = {1.5, (PetscReal)NAN}, *points;
  BVP4Function    f;
  PetscInt        count, found = 0;
  PetscReal       norm;
  PetscScalar     value;

  PetscFunctionBeginUser;
  PetscCall(SolveBeam(&f));
  PetscCall(CheckBeam(f));
  PetscCall(ExpectIntegral(f, BVP4_U, 0, 1, (PetscReal)5 / 8));
  PetscCall(ExpectIntegral(f, BVP4_SHEAR, (PetscReal)7 / 10, (PetscReal)1 / 10, (PetscReal)48 / 5));
  PetscCall(ExpectNorm(f, BVP4_U, NORM_2, PetscSqrtReal((PetscReal)17 / 35)));
  PetscCall(ExpectNorm(f, BVP4_MOMENT, NORM_INFINITY, 24));
  PetscCall(BVP4FunctionGetBreakpoints(f, &count, &points));
  for (PetscInt i = 0; i < count; i++) found += points[i] == 0.5;
  Expect(found == 1);
  for (PetscInt k = 0; k < 2; k++) {
    ExpectError(BVP4FunctionEvaluate(f, 0, 1, &outside[k], &value), "outside the function's interval");
    ExpectError(BVP4FunctionIntegrate(f, BVP4_U, 0, outside[k], &value), "outside the function's interval");
  }
  ExpectError(BVP4FunctionEvaluate(f, 5, 0, NULL, NULL), "from 0 to 4");
  ExpectError(BVP4FunctionNorm(f, BVP4_U, NORM_1, &norm), "NORM_2 or NORM_INFINITY");
  ExpectError(BVP4FunctionGetEigenvalue(f, &value, NULL), "not a mode");
  PetscCall(BVP4FunctionDestroy(&f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With 64 nodes u has more terms than a function's pieces; with 2 panels a third rank has none. */
static PetscErrorCode TestLaterSolve(PetscInt n, PetscInt m, BVP4Type type)
{
  BVP4Function f;
  BVP4         bvp;
  Wave         wave, first;
  PetscReal    estimate, kept;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(m, &wave, &bvp));
  PetscCall(BVP4SetNodeCount(bvp, n));
  PetscCall(BVP4SetType(bvp, type));
  ExpectError(BVP4CreateFunction(bvp, &f), "BVP4Solve()");
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4CreateFunction(bvp, &f));
  PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
  first = wave;
  wave.rate = 1;
  PetscCall(WaveSetAll(&wave, bvp));
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  PetscCall(BVP4Destroy(&bvp));
  for (PetscInt j = 0; j < 3; j++)
    for (PetscInt k = 0; k <= 9; k++)
      PetscCall(ExpectValue(f, (BVP4Quantity)j, (PetscReal)k / 9, WaveDerivative(&first, j, (PetscReal)k / 9), 1 << j));
  PetscCall(ExpectNorm(f, BVP4_U, NORM_INFINITY, 1));
  PetscCall(BVP4FunctionGetErrorEstimate(f, &kept));
  Expect(kept == estimate);
  ExpectError(BVP4FunctionNorm(f, BVP4_MOMENT, NORM_2, &kept), "Only the function of a beam");
  PetscCall(BVP4FunctionDestroy(&f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscReal Cusp(PetscReal x)
{
  return 1 + PetscSqrtReal(x);
}

static PetscReal Front(PetscReal x)
{
  return 2 + PetscTanhReal((x - (PetscReal)0.5) * 0x1p30);
}

static PetscReal Parabola(PetscReal x)
{
  return 1 + 25 * x * x;
}

/* Under a unit moment u'' = 1 / c, which no polynomial on the solver's panels need follow. The points crowd toward `place`. */
static PetscErrorCode TestCurvature(const char equation[], PetscReal (*stiffness)(PetscReal), PetscReal place, PetscInt m)
{
  BVP4Function f;
  BVP4         bvp;

  PetscFunctionBeginUser;
  PetscCall(State(equation, "0, 1", "clamped(0); moment(1) = 1; shear(1) = 0", &bvp));
  if (m) PetscCall(BVP4SetPanelCount(bvp, m));
  PetscCall(Finish(&bvp, &f));
  for (PetscInt k = 0; k < 200; k++) {
    const PetscReal x = place + PetscPowRealInt((PetscReal)0.7, k) / 2;

    PetscCall(ExpectValue(f, BVP4_D2U, x, 1 / stiffness(x), 1));
    PetscCall(ExpectValue(f, BVP4_MOMENT, x, 1, 1));
  }
  PetscCall(BVP4FunctionDestroy(&f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Here u = x^2 / 2, so u''' and u'''' are rounding noise, which must not be followed beyond a halving or two. A piece takes n + 9 numbers. */
static PetscErrorCode TestNoise(void)
{
  const size_t panels = 8, quantities = 7;
  BVP4Function f;
  BVP4         bvp;
  size_t       size;
  PetscInt     n;

  PetscFunctionBeginUser;
  PetscCall(State("(exp(x)*u'')'' = exp(x)", "0, 1", "clamped(0); u(1) = 1/2; u'(1) = 1", &bvp));
  PetscCall(BVP4SetPanelCount(bvp, panels));
  PetscCall(BVP4GetNodeCount(bvp, &n));
  PetscCall(Finish(&bvp, &f));
  PetscCall(BVP4FunctionGetPackedSize(f, &size));
  Expect(size <= 2 * panels * quantities * (n + 9) * sizeof(PetscScalar));
  PetscCall(BVP4FunctionDestroy(&f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u = exp(-|x|) (cos x + sin |x|) */
static PetscErrorCode TestDecay(void)
{
  BVP4Function f;
  PetscReal    a, b;

  PetscFunctionBeginUser;
  PetscCall(Solve("u'''' + 4*u = 8*delta(x)", "-inf, inf", "decays(-inf); decays(inf)", &f));
  PetscCall(BVP4FunctionGetInterval(f, &a, &b));
  Expect(a == -PETSC_INFINITY && b == PETSC_INFINITY);
  for (PetscInt k = -3; k < 30; k++) {
    const PetscReal x = PetscPowRealInt(-2, k), d = PetscAbsReal(x);

    PetscCall(ExpectValue(f, BVP4_U, x, PetscExpReal(-d) * (PetscCosReal(d) + PetscSinReal(d)), 1));
  }
  PetscCall(ExpectIntegral(f, BVP4_U, a, b, 2));
  PetscCall(ExpectIntegral(f, BVP4_U, 0, 1e25, 1));
  PetscCall(ExpectIntegral(f, BVP4_DU, a, 0, 1));
  PetscCall(ExpectNorm(f, BVP4_U, NORM_2, PetscSqrtReal(1.5)));
  PetscCall(ExpectNorm(f, BVP4_DU, NORM_INFINITY, PetscSqrtReal(2) * PetscExpReal(-PETSC_PI / 4)));
  PetscCall(BVP4FunctionDestroy(&f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u = x - 1 + exp(-x) */
static PetscErrorCode TestGrowth(void)
{
  BVP4Function f;
  PetscScalar  integral;
  PetscReal    norm;

  PetscFunctionBeginUser;
  PetscCall(Solve("u'''' - u'' = 0", "0, inf", "clamped(0); u'(inf) = 1", &f));
  PetscCall(ExpectValue(f, BVP4_U, 1e6, 1e6 - 1, 1e6));
  PetscCall(ExpectValue(f, BVP4_DU, 1e6, 1, 1));
  PetscCall(ExpectIntegral(f, BVP4_U, 0, 1e6, 5e11 - 1e6 + 1));
  PetscCall(ExpectIntegral(f, BVP4_U, 1e6, 2e6, 1.5e12 - 1e6));
  PetscCall(ExpectIntegral(f, BVP4_D2U, 0, PETSC_INFINITY, 1));
  PetscCall(BVP4FunctionNorm(f, BVP4_U, NORM_INFINITY, &norm));
  Expect(norm > PETSC_MAX_REAL);
  ExpectError(BVP4FunctionIntegrate(f, BVP4_DU, 0, PETSC_INFINITY, &integral), "too slowly");
  ExpectError(BVP4FunctionNorm(f, BVP4_U, NORM_2, &norm), "too slowly");
  PetscCall(BVP4FunctionDestroy(&f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u = 1 / (1 + x)^2 is negligible at the cut, but its integral beyond is not. */
static PetscErrorCode TestSlowDecay(void)
{
  BVP4Function f;
  PetscScalar  integral;

  PetscFunctionBeginUser;
  PetscCall(Solve("u'''' + u = 120/(1 + x)^6 + 1/(1 + x)^2", "0, inf", "u(0) = 1; u'(0) = -2; decays(inf)", &f));
  ExpectError(BVP4FunctionIntegrate(f, BVP4_U, 0, PETSC_INFINITY, &integral), "too slowly");
  PetscCall(ExpectIntegral(f, BVP4_U, 0, 9, (PetscReal)9 / 10));
  PetscCall(ExpectNorm(f, BVP4_U, NORM_2, 1 / PetscSqrtReal(3)));
  PetscCall(BVP4FunctionDestroy(&f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestBeam());
  PetscCall(TestLaterSolve(20, 0, BVP4CAUSAL));
  PetscCall(TestLaterSolve(64, 2, BVP4CAUSAL));
  if (PetscGlobalSize == 1) PetscCall(TestLaterSolve(24, 2, BVP4CLAMPED));
  PetscCall(TestCurvature("((1 + sqrt(x))*u'')'' = 0", Cusp, 0, 0));
  PetscCall(TestCurvature("((2 + tanh((x - 1/2)*2^30))*u'')'' = 0", Front, 0.5, 0));
  PetscCall(TestCurvature("((1 + 25*x^2)*u'')'' = 0", Parabola, 0, 1));
  PetscCall(TestNoise());
  PetscCall(TestDecay());
  PetscCall(TestGrowth());
  PetscCall(TestSlowDecay());
  PetscCall(PetscFinalize());
  return 0;
}
