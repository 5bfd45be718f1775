/* One problem for each safeguard of the solver, which is solved wrongly, too slowly or with a false estimate without it.
   Each solve also checks that the estimate covers the error. */
#include "solver/typed.h"
#if defined(BVP4_HAVE_SLEPC)
  #include <bvp4eigen.h>
#endif

/* u''' is a Gaussian of width 1e-6 at a turning point, and the equation is stiff everywhere else. The unresolved layer pollutes all
   stiff panels, which must not be split for that: it takes thousands. Nor may the panels be graded toward the ends, where the
   term in u''' allows no layer: that takes a thousand. Grading toward the layer alone takes 20 halvings on each side, and a few
   panels for each. */
static PetscErrorCode TestOnlyTheLayerIsRefined(void)
{
  const Typed layer = {"-1,2", "1e-12*u'''' + x*u''' = 0", "u(-1) = -(1 + 1e-12)/2; u''(-1) = -1; u(2) = (4 + 1e-12)/2; u''(2) = 1",
                       "(x^2 + 1e-12)/2*erf(x/sqrt(2e-12)) + x*sqrt(1e-12/(2*pi))*exp(-x^2/2e-12)", "erf(x/sqrt(2e-12))"};
  Outcome     outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedRun(&layer, "-bvp4_max_panels 2000", &outcome));
  ExpectSmall(outcome.error, TOLERANCE);
  ExpectSmall(outcome.panels, 200);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The term in u''' allows a layer at the left end only. Grading down to its width of 1e-4 takes 12 halvings of a first panel, so
   two panels for each would mean that the right end was graded too. */
static PetscErrorCode TestOnlyOneEndIsGraded(void)
{
  const Typed drift = {"0,1", "1e-4*u'''' + u''' = 6", "u(0) = 1; u'(0) = -1e4; u(1) = 1; u'(1) = 3", "x^3 + exp(-1e4*x)",
                       "6*x + 1e8*exp(-1e4*x)"};
  Outcome     outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedRun(&drift, "", &outcome));
  ExpectSmall(outcome.error, TOLERANCE);
  ExpectSmall(outcome.panels, 24);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CountRounds(BVP4 bvp, BVP4MonitorEvent event, PetscInt step, PetscReal value, void *ctx)
{
  (void)bvp, (void)step, (void)value;
  if (event == BVP4_MONITOR_REFINEMENT) ++*(PetscInt *)ctx;
  return PETSC_SUCCESS;
}

/* A stiff panel that holds waves is unresolved by itself, so it must not wait for a layer elsewhere. Going from 4 panels to about 2000
   takes 9 doublings, and two rounds are allowed for each. If such panels wait, the refinement creeps inward from the ends. */
static PetscErrorCode TestWavesDoNotWait(void)
{
  const Typed waves = {"0,1", "u'''' = 5000^4*u", "u(0) = 1; u'(0) = 0; u(1) = sin(5000); u'(1) = 5000*cos(5000)",
                       "sin(5000*x) + exp(-5000*x)", "5000^2*(exp(-5000*x) - sin(5000*x))"};
  PetscInt    rounds = 0;
  Outcome     outcome;
  BVP4        bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&waves, "", &bvp));
  PetscCall(BVP4MonitorSet(bvp, CountRounds, &rounds, NULL));
  PetscCall(TypedSolve(&waves, bvp, &outcome));
  PetscCall(BVP4Destroy(&bvp));
  ExpectSmall(outcome.error, 10 * 5000 * PETSC_MACHINE_EPSILON); /* a few roundings of the phase */
  ExpectSmall(rounds, 18);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With 64 nodes a panel resolves 15 radians, but the terms of its Taylor series are then thousands of times their sum. The panels
   must be split for that, so that no more is lost than the rounding of the phase, which reaches 300. */
static PetscErrorCode TestCancellationSplitsPanels(void)
{
  const Typed wave = {"0,1", "u'''' + 300^4*u = 2*300^4*sin(300*x)", "u(0) = 0; u'(0) = 300; u(1) = sin(300); u'(1) = 300*cos(300)",
                      "sin(300*x)", "-300^2*sin(300*x)"};
  Outcome     outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedRun(&wave, "-bvp4_n 64", &outcome));
  ExpectSmall(outcome.error, 2 * 300 * PETSC_MACHINE_EPSILON);
  ExpectSmall(outcome.estimate, 2 * 300 * PETSC_MACHINE_EPSILON);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* For a disc bent as cos(2 theta), x^4 solves the equation and has a zero state at the centre. So the first panel's matrix is
   singular although the problem is not, and factoring it as it stands loses four digits. The solution is a polynomial, which leaves
   only rounding. */
static PetscErrorCode TestSingularEndPanelIsRegularized(void)
{
  const Typed disc = {"0,1", "u'''' + 2*u'''/x - 9*u''/x^2 + 9*u'/x^3 = 0", "clamped(0); u(1) = 0; u'(1) = 2", "x^4 - x^2", "12*x^2 - 2"};
  const char *const partitions[] = {"", "-bvp4_m 4", "-bvp4_m 16"};
  Outcome           outcome;

  PetscFunctionBeginUser;
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(partitions); i++) {
    PetscCall(TypedRun(&disc, partitions[i], &outcome));
    ExpectSmall(outcome.error, 100 * PETSC_MACHINE_EPSILON);
    ExpectSmall(outcome.estimate, 100 * PETSC_MACHINE_EPSILON);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The right end is rounded by up to 1e7 eps of the length. The estimate must cover what that does, and not be much larger. */
static PetscErrorCode TestEstimateFarFromZero(void)
{
  const Typed far = {"1e6,1e6 + 0.1", "u'''' = 24", "clamped(1e6); clamped(1e6 + 0.1)", "(x - 1e6)^2*((x - 1e6) - 0.1)^2",
                     "12*(x - 1e6)^2 - 1.2*(x - 1e6) + 0.02"};
  Outcome     outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedRun(&far, "", &outcome));
  ExpectSmall(outcome.error, outcome.estimate);
  ExpectSmall(outcome.estimate, 100 * 1e7 * PETSC_MACHINE_EPSILON);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* High tension on fixed panels so wide that the factors are no inverse, although the corrections of the solution itself converge. */
static const struct {
  const char *partition;
  Typed       typed;
} wide_panels[] = {
  {"-bvp4_n 28 -bvp4_m 4",
   {"0,1", "u'''' - 150^2*u'' + u = exp(-150*x) + x", "u(0) = 1; u'(0) = 1 - 150; u''(1) = 0; u'''(1) = 0", "x + exp(-150*x)",
    "150^2*exp(-150*x)"}},
  {"-bvp4_n 30 -bvp4_m 20 -bvp4_partition geometric -bvp4_geometric_toward right",
   {"0,1", "u'''' - 150^2*u'' + u = exp(-150*x) + x", "u(0) = 1; u'(0) = 1 - 150; u''(1) = 0; u'''(1) = 0", "x + exp(-150*x)",
    "150^2*exp(-150*x)"}},
  {"-bvp4_n 32 -bvp4_m 6 -bvp4_partition geometric -bvp4_geometric_toward both",
   {"0,1", "u'''' - 400^2*u'' + u = exp(-400*x) + x", "u(0) = 1; u'(0) = 1 - 400; u''(1) = 0; u'''(1) = 0", "x + exp(-400*x)",
    "400^2*exp(-400*x)"}},
  /* With a hinge */
  {"-bvp4_n 29 -bvp4_m 6",
   {"0,1", "u'''' - 329^2*u'' + u = exp(-329*x) + x - 0.5", "u(0) = 0.5; u'(0) = 1 - 329; hinge(0.5); u''(1) = 0; u'''(1) = 0",
    "x - 0.5 + exp(-329*x)", "329^2*exp(-329*x)"}},
  /* With conditions that join the ends */
  {"-bvp4_n 31 -bvp4_m 5",
   {"0,1", "u'''' - 230^2*u'' + u = exp(230*(x - 1)) + x - 0.5",
    "u(0) = 2*u(1) - 3.5; u'(0) = u'(1) - 230; u''(0) = u''(1) - 230^2; u'''(0) = u'''(1) - 230^3", "x - 0.5 + exp(230*(x - 1))",
    "230^2*exp(230*(x - 1))"}},
  /* With both, and a tension that varies */
  {"-bvp4_n 32 -bvp4_m 11",
   {"0,1", "u'''' - 781^2*(1 + x)*u'' + u = (1 - 781^4*x)*exp(-781*x) + x - 0.5",
    "u(0) = 2*u(1) - 0.5; u'(0) = u'(1) - 781; u''(0) = u''(1) + 781^2; u'''(0) = u'''(1) - 781^3; hinge(0.5)", "x - 0.5 + exp(-781*x)",
    "781^2*exp(-781*x)"}},
};

/* The estimate must own up to the error. Rounding decides whether the corrections converge on such panels, so a few may be refused
   for that, but none as singular. Adaptive panels must keep half the digits, below which the summary warns. */
static PetscErrorCode TestEstimateOnWidePanels(void)
{
  const size_t count = PETSC_STATIC_ARRAY_LENGTH(wide_panels);
  size_t       solved = 0;
  Outcome      outcome;

  PetscFunctionBeginUser;
  for (size_t i = 0; i < count; i++) {
    PetscCall(TypedRun(&wide_panels[i].typed, wide_panels[i].partition, &outcome));
    Expect(outcome.reason > 0 || outcome.reason == BVP4_DIVERGED_CORRECTION);
    solved += outcome.reason > 0;
    PetscCall(TypedRun(&wide_panels[i].typed, "", &outcome));
    Expect(outcome.reason > 0);
    ExpectSmall(outcome.estimate, PETSC_SQRT_MACHINE_EPSILON);
  }
  Expect(2 * solved >= count);
  PetscFunctionReturn(PETSC_SUCCESS);
}

#if defined(BVP4_HAVE_SLEPC)
/* Two simple spans that do not feel each other. The first has the eigenvalue pi^4. The second has the operator (D^2 + (60 pi)^2)^2 + 50,
   and so the lowest eigenvalue 50, whose mode has 60 half waves. */
static PetscErrorCode SolveTwoSpans(const char options[], BVP4EigenConvergedReason *reason, PetscScalar *lowest)
{
  const Typed spans = {"0,2", "u'''' + (2*(60*pi)^2*step(x - 1)*u')' + ((60*pi)^4 + 50)*step(x - 1)*u = lambda*u",
                       "pinned(0); support(1); hinge(1); pinned(2)", NULL, NULL};
  BVP4        bvp;
  BVP4Eigen   eigen;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&spans, options, &bvp));
  PetscCall(BVP4EigenCreate(bvp, &eigen));
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(BVP4EigenGetConvergedReason(eigen, reason));
  PetscCall(BVP4EigenGetEigenvalue(eigen, 0, lowest, NULL));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Eight panels resolve the mode of pi^4 to rounding and cannot carry that of 50, so only the local wavenumber tells that one is missing. */
static PetscErrorCode TestMissingModeIsNoticed(void)
{
  BVP4EigenConvergedReason reason;
  PetscScalar              lowest;

  PetscFunctionBeginUser;
  PetscCall(SolveTwoSpans("-bvp4_m 8", &reason, &lowest));
  Expect(reason == BVP4_EIGEN_CONVERGED_COARSE);
  PetscCall(SolveTwoSpans("", &reason, &lowest));
  Expect(reason == BVP4_EIGEN_CONVERGED_TOL);
  ExpectSmall(PetscAbsScalar(lowest - 50), 100 * PetscPowRealInt(60 * PETSC_PI, 4) * PETSC_MACHINE_EPSILON); /* the terms that cancel */
  PetscFunctionReturn(PETSC_SUCCESS);
}
#endif

/* Numbers near 1/4 are too far apart to resolve this load, and the tails that show it must not pass for their rounding. */
static PetscErrorCode TestInfiniteLoadAwayFromZero(void)
{
  const Typed load = {"0,1", "u'''' = 1/sqrt(abs(x - 0.25))",
                      "u(0) = 0.25^3.5/6.5625; u'(0) = -0.25^2.5/1.875; u''(1) = 0.75^0.5; u'''(1) = 2*0.75^0.5",
                      "abs(x - 0.25)^3.5/6.5625", "abs(x - 0.25)^1.5/0.75"};
  Outcome     outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedRun(&load, "", &outcome));
  ExpectSmall(outcome.estimate, 1e-6);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Most panels of this beam are millions of its own lengths wide. Rounding in their shear must neither grow nor pass for a tail. */
static PetscErrorCode TestVeryLongBeam(void)
{
  const Typed beam = {"0,1e8", "((2 + tanh(x))*u'')'' + u = ((2 + tanh(x))*2/(1 + x)^3)'' + 1 + 1/(1 + x)",
                      "u(0) = 2; u'(0) = -1; free(1e8)", "1 + 1/(1 + x)", "2/(1 + x)^3"};
  Outcome     outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedRun(&beam, "-bvp4_max_panels 1000", &outcome));
  ExpectSmall(outcome.estimate, TOLERANCE);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestLinearSolver(void)
{
  PetscFunctionBeginUser;
  PetscCall(TestOnlyTheLayerIsRefined());
  PetscCall(TestOnlyOneEndIsGraded());
  PetscCall(TestWavesDoNotWait());
  PetscCall(TestInfiniteLoadAwayFromZero());
  PetscCall(TestCancellationSplitsPanels());
  PetscCall(TestSingularEndPanelIsRegularized());
  PetscCall(TestEstimateFarFromZero());
  PetscCall(TestEstimateOnWidePanels());
  PetscCall(TestVeryLongBeam());
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
#if defined(BVP4_HAVE_SLEPC)
  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestLinearSolver());
  PetscCall(TestMissingModeIsNoticed());
  PetscCall(SlepcFinalize());
#else
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestLinearSolver());
  PetscCall(PetscFinalize());
#endif
  return 0;
}
