/* No typed feature can hide, and the data of callbacks is scanned only when it has changed. */
#include "solver/typed.h"

#define PLACE ((PetscReal)3137 / 10000)

/* The tip of a unit cantilever under a force at PLACE. */
static PetscReal Tip(PetscReal force)
{
  return force * PLACE * PLACE * (3 - PLACE) / 6;
}

static PetscErrorCode ExpectTip(BVP4 bvp, PetscReal exact, PetscReal tolerance)
{
  PetscScalar tip;

  PetscFunctionBeginUser;
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4Evaluate(bvp, 0, 1, &(PetscReal){1}, &tip));
  ExpectSmall(PetscAbsScalar(tip / exact - 1), tolerance);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each load is 1e-8 wide, so that it acts as a force to 7 digits, and leaves no trace on any grid. */
static PetscErrorCode TestTyped(const char equation[], PetscReal exact)
{
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&(Typed){"0,1", equation, "clamped(0); u''(1) = 0; u'''(1) = 0", NULL, NULL}, "", &bvp));
  PetscCall(ExpectTip(bvp, exact, 1e-6));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Bounds are useless for waves of no size, and rounding is no feature. */
static PetscErrorCode TestNoFeature(const char equation[])
{
  const Typed typed = {"0,1", equation, "clamped(0); clamped(1)", "x^2*(1 - x)^2/24", "(1 - 6*x + 6*x^2)/12"};
  Outcome     outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedRun(&typed, "", &outcome));
  ExpectSmall(outcome.error, TOLERANCE);
  ExpectSmall(outcome.panels, 4);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The paper's Bessel problem starts just beside a singular point. What its coefficients do there is no feature to chase, at the cost of half the digits. */
static PetscErrorCode TestBesideSingularity(void)
{
  const Typed bessel = {"1e-8,100", "x^2*u'''' + 5*x*u''' + (x^2 - 96)*u'' + 4*x*u' + 2*u = 0",
                        "u(1e-8) = 0; u'(1e-8) = 0; u(100) = besselj(10, 100); u'(100) = (besselj(9, 100) - besselj(11, 100))/2",
                        "besselj(10, x)", "besselj(10, x)''"};
  Outcome     outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedRun(&bessel, "", &outcome));
  ExpectSmall(outcome.estimate, 1e-10);
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  PetscReal softness, force; /* the heights of spikes at PLACE, in 1 / a4 and in the load */
  PetscReal uniform;
  PetscInt  coefficient_points, load_points;
} Data;

#define WIDTH ((PetscReal)1 / 10000)

static PetscReal Spike(PetscReal x)
{
  return PetscExpReal(-PetscSqr((x - PLACE) / WIDTH)) / (WIDTH * PetscSqrtReal(PETSC_PI));
}

static PetscErrorCode Coefficients(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx)
{
  Data *data = ctx;

  (void)bvp;
  data->coefficient_points += count;
  for (PetscInt k = 0; k < count; k++) a[4][k] = (2 + x[k]) / (1 + data->softness * Spike(x[k]));
  return PETSC_SUCCESS;
}

static PetscErrorCode Load(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], void *ctx)
{
  Data *data = ctx;

  (void)bvp;
  data->load_points += count;
  for (PetscInt k = 0; k < count; k++) f[k] = (2 + x[k]) * (data->uniform + data->force * Spike(x[k]));
  return PETSC_SUCCESS;
}

/* Solves, and counts the points on all ranks. A spike of this width acts as a force to 6 digits. */
static PetscErrorCode Solve(BVP4 bvp, Data *data)
{
  PetscFunctionBeginUser;
  data->coefficient_points = data->load_points = 0;
  PetscCall(ExpectTip(bvp, data->uniform / 8 + Tip(data->force + data->uniform * data->softness), 1e-6));
  PetscCall(BVP4GetErrorEstimate(bvp, &(PetscReal){0}));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &data->coefficient_points, 1, MPIU_INT, MPI_SUM, PETSC_COMM_WORLD));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &data->load_points, 1, MPIU_INT, MPI_SUM, PETSC_COMM_WORLD));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestCallbacks(void)
{
  const PetscInt grid = 8192;
  Data           data = {.uniform = 1};
  BVP4           bvp;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  PetscCall(BVP4SetConditions(bvp, "clamped(0); u''(1) = 0; u'''(1) = 0"));
  PetscCall(BVP4SetCoefficients(bvp, Coefficients, &data));
  PetscCall(BVP4SetRightHandSide(bvp, Load, &data));
  PetscCall(Solve(bvp, &data));
  Expect(data.coefficient_points > grid && data.coefficient_points < grid + grid / 4);
  PetscCall(Solve(bvp, &data));
  Expect(data.coefficient_points + data.load_points < grid / 8);

  data.uniform = 3;
  PetscCall(BVP4SetRightHandSide(bvp, Load, &data));
  PetscCall(Solve(bvp, &data));
  Expect(data.coefficient_points < grid / 8 && data.load_points > grid);
  data.force = 2;
  PetscCall(BVP4SetRightHandSide(bvp, Load, &data));
  PetscCall(Solve(bvp, &data));

  /* A soft spot does nothing until a later load reaches it. */
  data = (Data){.softness = (PetscReal)0.01};
  PetscCall(BVP4SetCoefficients(bvp, Coefficients, &data));
  PetscCall(BVP4SetRightHandSide(bvp, Load, &data));
  PetscCall(BVP4Solve(bvp));
  data.uniform = 1;
  PetscCall(BVP4SetRightHandSide(bvp, Load, &data));
  PetscCall(Solve(bvp, &data));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  const PetscReal root_pi = PetscSqrtReal(PETSC_PI), rate = 2 + PetscSinReal(10000 * PLACE);

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestTyped("u'''' = exp(-((x - 0.3137)*(2 + sin(1e4*x))/1e-8)^2)/1e-8", Tip(root_pi / rate)));
  PetscCall(TestTyped("u'''' = step(exp(-((x - 0.3137)/1e-8)^2) - 0.5)/1e-8", Tip(2 * PetscSqrtReal(PetscLogReal(2)))));
  PetscCall(TestTyped("u'''' = max(0, exp(-((x - 0.3137)/1e-8)^2) - 1/e)/1e-8", Tip(root_pi * (PetscReal)erf(1) - 2 / PetscExpReal(1))));
  PetscCall(TestTyped("u''''/(1 + exp(-((x - 0.3137)*(2 + sin(1e4*x))/1e-8)^2)/1e-8) = 1", (PetscReal)1 / 8 + Tip(root_pi / rate)));
  PetscCall(TestNoFeature("u'''' = 1 + 1e-40*sin(1e9*x)"));
  PetscCall(TestNoFeature("u'''' = 1 + 1e-2*(sin(x)/x - sin(x)*(1/x))"));
  PetscCall(TestBesideSingularity());
  PetscCall(TestCallbacks());
  PetscCall(PetscFinalize());
  return 0;
}
