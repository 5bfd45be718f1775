/* Hard problems with no advice on the partition. Each solve also checks that the estimate covers the error. */
#include "solver/typed.h"

static const Typed accurate[] = {
  /* Layers of width 1e-8 at both ends, and at the one end toward which a drift runs */
  {"0,1", "u'''' - 1e16*u'' = -1e16", "pinned(0); pinned(1)", "x*(x - 1)/2 + 1e-16*(1 - exp(-1e8*x) - exp(1e8*(x - 1)))",
   "1 - exp(-1e8*x) - exp(1e8*(x - 1))"},
  {"0,1", "1e-8*u'''' + u''' = 6", "u(0) = 1; u'(0) = -1e8; u(1) = 1; u'(1) = 3", "x^3 + exp(-1e8*x)", "6*x + 1e16*exp(-1e8*x)"},
  /* A stiffness that vanishes at either end */
  {"0,1", "((1 - x)*u'')'' = 1", "clamped(0); u''(1) = 0; u'''(1) = -1/2", "x^2*(3 - x)/12", "(1 - x)/2"},
  {"0,1", "((1 - x)^3*u'')'' = 1 - x", "clamped(0); u''(1) = 1/6; u'''(1) = 0", "x^2/12", "1/6"},
  {"0,1", "(x^3*u'')'' = x", "clamped(1); u''(0) = 1/6; u'''(0) = 0", "(1 - x)^2/12", "1/6"},
  /* A disc bent as cos(2 theta) */
  {"0,1", "u'''' + 2*u'''/x - 9*u''/x^2 + 9*u'/x^3 = 0", "u(0) = 0; u'(0) = 0; u(1) = 1; u'(1) = 0", "2*x^2 - x^4", "4 - 12*x^2"},
  /* A load that is not integrable, and one that barely is */
  {"0,1", "u'''' = 1/x", "pinned(0); pinned(1)", "x^3*log(x)/6 + 5*x*(1 - x^2)/36", "x*log(x)"},
  {"0,1", "u'''' = 3.1*2.1*1.1*0.1*x^(-0.9)", "clamped(0); u(1) = 1; u'(1) = 3.1", "x^3.1", "3.1*2.1*x^1.1"},
  /* Growth by many orders, of the stiffness and of an initial value problem's solution */
  {"0,1", "(exp(40*x)*u'')'' = 0", "u(0) = 1; u'(0) = -40; u(1) = exp(-40); u'(1) = -40*exp(-40)", "exp(-40*x)", "1600*exp(-40*x)"},
  {"0,20", "u'''' = u", "u(0) = 1; u'(0) = 1; u''(0) = 1; u'''(0) = 1", "exp(x)", "exp(x)"},
};

static PetscErrorCode ExpectBalance(BVP4 bvp)
{
  PetscInt    own, total;
  PetscMPIInt ranks;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &ranks));
  PetscCall(BVP4GetPartition(bvp, NULL, &own, NULL));
  PetscCall(BVP4GetPanelCount(bvp, &total));
  Expect(own == total / ranks || own == total / ranks + 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Grading needs a few panels for each bit of the precision. */
static PetscErrorCode TestAccurate(const Typed *typed)
{
  Outcome outcome;
  BVP4    bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(typed, "", &bvp));
  PetscCall(TypedSolve(typed, bvp, &outcome));
  PetscCheck(outcome.error <= TOLERANCE && outcome.estimate <= 100 * TOLERANCE, PETSC_COMM_SELF, PETSC_ERR_PLIB,
             "%s: %s, error %g, estimate %g", typed->equation, BVP4ConvergedReasons[outcome.reason], (double)outcome.error,
             (double)outcome.estimate);
  ExpectSmall(outcome.panels, -30 * PetscLogReal(PETSC_MACHINE_EPSILON));
  PetscCall(ExpectBalance(bvp));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* On 16 to 20 panels. The size of an end panel's spurious mode is one rounding error over another, which now and then is large. */
static PetscErrorCode ExpectSmallMedian(const Typed *typed, const char options[], PetscReal bound)
{
  PetscReal errors[5];
  char      all[128];
  Outcome   outcome;

  PetscFunctionBeginUser;
  for (int k = 0; k < 5; k++) {
    PetscCall(PetscSNPrintf(all, sizeof(all), "%s -bvp4_m %d", options, 16 + k));
    PetscCall(TypedRun(typed, all, &outcome));
    Expect(outcome.reason > 0);
    errors[k] = outcome.error;
  }
  PetscCall(PetscSortReal(5, errors));
  ExpectSmall(errors[2], bound);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The paper's Bessel problem. Its conditions at 0 repeat the equation, and resolving that end would lose all of u''. */
static PetscErrorCode TestRedundantConditions(void)
{
  const Typed       bessel = {"1e-17,100", "x^2*u'''' + 5*x*u''' + (x^2 - 96)*u'' + 4*x*u' + 2*u = 0",
                              "u(1e-17) = 0; u'(1e-17) = 0; u(100) = besselj(10, 100); u'(100) = (besselj(9, 100) - besselj(11, 100))/2",
                              "besselj(10, x)", "(besselj(8, x) - 2*besselj(10, x) + besselj(12, x))/4"};
  const char *const coarse[] = {"-bvp4_n 18 -bvp4_m 8", "-bvp4_n 15 -bvp4_m 12"};
  Outcome           outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedRun(&bessel, "", &outcome));
  ExpectSmall(outcome.estimate, PETSC_SQRT_MACHINE_EPSILON);
  PetscCall(ExpectSmallMedian(&bessel, "-bvp4_n 20", 1e-12)); /* the paper has 2e-15 for u, in the mean */
  PetscCall(ExpectSmallMedian(&bessel, "-bvp4_n 20 -bvp4_correction_max_it 0", 1e-12));
  /* On panels this coarse the discrete problem is all but singular, which quad sees and may refuse. */
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(coarse); i++) {
    PetscCall(TypedRun(&bessel, coarse[i], &outcome));
    Expect(outcome.reason > 0 || (PetscDefined(USE_REAL___FLOAT128) && outcome.reason == BVP4_DIVERGED_SINGULAR));
  }
  PetscCall(TypedRun(&bessel, "-bvp4_n 24 -bvp4_m 8 -bvp4_correction_max_it 0", &outcome));
  /* In double, 1e-12 in u, and two more digits in u'' next to the singular end. Quad has the digits to find the exact solution of these
     collocation equations, whose u'' is off by 4.06e-11 at that end when they are solved to 70 digits. The largest sample of u'' is 0.137. */
  if (PetscDefined(USE_REAL___FLOAT128)) ExpectSmall(PetscAbsReal(outcome.error * 0.137 / 4.06e-11 - 1), 0.01);
  else ExpectSmall(outcome.error, 1e-10);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The load is all but orthogonal to a mode 3e-10 away. What coarse nodes miss of it excites that mode, which then dwarfs the true
   solution and makes every tail look small. */
static PetscErrorCode TestSpuriousMode(void)
{
  const Typed peak = {
    "0,1", "u'''' - 97.409091*u = 20^4*24*(5*(20*x - 7)^4 - 10*(20*x - 7)^2 + 1)/(1 + (20*x - 7)^2)^5 - 97.409091/(1 + (20*x - 7)^2)",
    "u(0) = 1/50; u''(0) = 400*292/50^3; u(1) = 1/170; u''(1) = 400*1012/170^3", "1/(1 + (20*x - 7)^2)",
    "400*(6*(20*x - 7)^2 - 2)/(1 + (20*x - 7)^2)^3"};
  Outcome outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedRun(&peak, "-bvp4_n 16 -bvp4_tol 1e-4", &outcome));
  ExpectSmall(outcome.error, 10 * (1e-4 + 1e13 * PETSC_MACHINE_EPSILON)); /* the tolerance, and rounding as the resonance magnifies it */
  PetscCall(TypedRun(&peak, "-bvp4_n 16 -bvp4_m 4", &outcome));
  Expect(outcome.reason > 0 && outcome.error > 1 && outcome.estimate > PETSC_MAX_REAL);
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(accurate); i++) PetscCall(TestAccurate(&accurate[i]));
  PetscCall(TestRedundantConditions());
  PetscCall(TestSpuriousMode());
  PetscCall(PetscFinalize());
  return 0;
}
