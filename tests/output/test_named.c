/* Named results against closed forms: values, limits, integrals across corners, extremes, and results that cannot be trusted. */
#include "stated.h"

/* The error estimate may be 10 times too small, as that of u may. */
static PetscErrorCode CheckNumber(BVP4 bvp, const char name[], PetscReal exact, PetscReal scale)
{
  PetscScalar value;
  PetscReal   error;

  PetscFunctionBeginUser;
  PetscCall(BVP4GetResult(bvp, name, &value, &error));
  PetscCall(Near(name, value, exact, scale));
  PetscCheck(PetscAbsScalar(value - exact) <= 10 * error + 4 * PETSC_MACHINE_EPSILON * scale && error <= PETSC_SQRT_MACHINE_EPSILON * scale,
             PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s: the error %g is estimated as %g", name, (double)PetscAbsScalar(value - exact),
             (double)error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckDoubted(BVP4 bvp, const char name[])
{
  PetscReal error;

  PetscFunctionBeginUser;
  PetscCall(BVP4GetResult(bvp, name, NULL, &error));
  PetscCheck(error > PETSC_MAX_REAL, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s has no value, but the error %g", name, (double)error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u = x (1 - x), so that u = 3/16 at 1/4 and 3/4. The cap above 0.2499 is 0.02 wide, and lies between the nodes of one panel. */
static PetscErrorCode TestParabola(PetscInt m)
{
  const PetscReal x[] = {0, Ratio(4, 5), 1};
  PetscScalar     values[3];
  PetscReal       xmin, min, xmax, max;
  BVP4            bvp;

  PetscFunctionBeginUser;
  PetscCall(Solved("u'''' = 0", "u(0) = 0; u(1) = 0; u''(0) = -2; u''(1) = -2", "0,1", m, &bvp));
  PetscCall(BVP4SetOutput(
    bvp, "energy = integral(u'^2); part = integral(u, 0.1, 0.4); root = integral((1 + u)/sqrt(x)); wave = integral(u*sin(201*pi*x));"
         "gap = integral(abs(u - 3/16)); wide = integral(step(u - 3/16)); cap = integral(max(0, u - 0.2499)); spread = integral((u - "
         "6*integral(u)/4)^2);"
         "ratio = u/sin(pi*x); left = ratio(0); right = ratio(1); slow = x*log(x)*u'; zero = slow(0); cut = u*step(x - 0.8); fast = u + "
         "cos(40*pi*x)/4;"
         "diverges = integral(u/x^2); pole = 1/(u(0.25) - u(0.75)); logarithm = log(x)*u'; none = logarithm(0)"));
  PetscCall(CheckNumber(bvp, "energy", Ratio(1, 3), 1));
  PetscCall(CheckNumber(bvp, "part", Ratio(54, 1000), 1));
  PetscCall(CheckNumber(bvp, "root", Ratio(34, 15), 1));
  PetscCall(CheckNumber(bvp, "wave", 4 / PetscPowRealInt(201 * PETSC_PI, 3), 1));
  PetscCall(CheckNumber(bvp, "gap", Ratio(1, 16), 1));
  PetscCall(CheckNumber(bvp, "wide", Ratio(1, 2), 1));
  PetscCall(CheckNumber(bvp, "cap", Ratio(4, 3000000), 1));
  PetscCall(CheckNumber(bvp, "spread", Ratio(1, 80), 1));
  PetscCall(CheckNumber(bvp, "left", 1 / PETSC_PI, 1));
  PetscCall(CheckNumber(bvp, "right", 1 / PETSC_PI, 1));
  PetscCall(CheckNumber(bvp, "zero", 0, 10));
  PetscCall(CheckDoubted(bvp, "diverges"));
  PetscCall(CheckDoubted(bvp, "pole"));
  PetscCall(CheckDoubted(bvp, "none"));

  PetscCall(BVP4EvaluateResult(bvp, "ratio", BVP4_SIDE_RIGHT, 3, x, values));
  PetscCall(Near("a limit among samples", values[2], 1 / PETSC_PI, 1));
  for (int side = 0; side < 2; side++) {
    PetscCall(BVP4EvaluateResult(bvp, "cut", (BVP4Side)side, 3, x, values));
    PetscCall(Near("a side of a jump", values[1], side == BVP4_SIDE_LEFT ? 0 : Ratio(4, 25), 1));
  }
  PetscCall(BVP4GetResultExtremes(bvp, "ratio", BVP4_PART_REAL, &xmin, &min, NULL, &max));
  PetscCall(Near("the least", min, Ratio(1, 4), 1));
  PetscCall(Near("its place", xmin, Ratio(1, 2), 100));
  PetscCall(Near("the greatest, a limit", max, 1 / PETSC_PI, 1));
  PetscCall(BVP4GetResultExtremes(bvp, "fast", BVP4_PART_REAL, NULL, NULL, &xmax, &max));
  PetscCall(Near("the highest of twenty waves", max, Ratio(1, 2), 1));
  PetscCall(Near("its place", xmax, Ratio(1, 2), 1));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u = exp(-|x|) (cos x + sin |x|) / 8 */
static PetscErrorCode TestInfinite(void)
{
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(Solved("u'''' + 4*u = delta(x)", "decays(-inf); decays(inf)", "-inf,inf", PETSC_DETERMINE, &bvp));
  PetscCall(BVP4SetOutput(
    bvp, "soil = integral(4*u); end = 1 + u(inf); before = shear(0-); flat = integral(1 + u); ramp = x + u; far = ramp(inf); jump = 1"));
  PetscCall(CheckNumber(bvp, "soil", 1, 1));
  PetscCall(CheckNumber(bvp, "end", 1, 1));
  PetscCall(CheckNumber(bvp, "before", Ratio(-1, 2), 1));
  PetscCall(CheckDoubted(bvp, "flat"));
  PetscCall(CheckDoubted(bvp, "far"));

  PetscCall(BVP4SetOutput(bvp, "jump = shear(0)"));
  PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
  PetscCheck(BVP4GetResult(bvp, "jump", NULL, NULL) == PETSC_ERR_USER_INPUT, PETSC_COMM_SELF, PETSC_ERR_PLIB, "A jump has a value");
  PetscCheck(BVP4GetResult(bvp, "soil", NULL, NULL) == PETSC_ERR_USER_INPUT, PETSC_COMM_SELF, PETSC_ERR_PLIB, "An old result is left");
  PetscCall(PetscPopErrorHandler());
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestNewConstant(void)
{
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(Solved("u'''' = 1", "clamped(0); free(1)", "0,1", 1, &bvp));
  PetscCall(BVP4SetDefinitions(bvp, "q = 8"));
  PetscCall(BVP4SetEquation(bvp, "u'''' = q"));
  PetscCall(BVP4SetOutput(bvp, "work = q*u(1)"));
  for (PetscInt q = 8; q <= 16; q += 8) {
    PetscCall(BVP4SetParameter(bvp, "q", q));
    PetscCall(BVP4Solve(bvp));
    PetscCall(CheckNumber(bvp, "work", (PetscReal)(q * q) / 8, 32));
  }
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestParabola(1));
  PetscCall(TestParabola(7));
  PetscCall(TestInfinite());
  PetscCall(TestNewConstant());
  PetscCall(PetscFinalize());
  return 0;
}
