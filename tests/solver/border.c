/* Conditions with inner points, integrals and regular ends, against closed forms. */
#include "panel/lanes.h"
#include "solver/typed.h"
#if defined(BVP4_HAVE_SLEPC)
  #include <bvp4eigen.h>
#else
  #define SlepcInitialize PetscInitialize
  #define SlepcFinalize   PetscFinalize
#endif

static const PetscScalar VALUE[4] = {1, 0, 0, 0}, SLOPE[4] = {0, 1, 0, 0}, SECOND[4] = {0, 0, 1, 0}, THIRD[4] = {0, 0, 0, 1};

/* The weight of one component is exp(rate x), and of the others zero. */
typedef struct {
  PetscInt  component;
  PetscReal rate;
} Weight;

static PetscErrorCode Exponential(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const w[4], void *ctx)
{
  const Weight *weight = ctx;

  for (PetscInt k = 0; k < count; k++) w[weight->component][k] = PetscExpReal(weight->rate * x[k]);
  return PETSC_SUCCESS;
}

static PetscErrorCode Root(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const w[4], PETSC_UNUSED void *ctx)
{
  for (PetscInt k = 0; k < count; k++) w[0][k] = PetscSqrtReal(x[k] - 1);
  return PETSC_SUCCESS;
}

static PetscErrorCode Failing(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PETSC_UNUSED PetscScalar *const w[4],
                              PETSC_UNUSED void *ctx)
{
  PetscCheck(x[count - 1] < 0.9, PETSC_COMM_SELF, PETSC_ERR_USER, "No weights here");
  return PETSC_SUCCESS;
}

static PetscErrorCode SetPoint(BVP4 bvp, PetscInt k, PetscReal c, const PetscScalar weights[4], PetscScalar value)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4ClearConditionTerms(bvp, k));
  PetscCall(BVP4SetCondition(bvp, k, NULL, NULL, value));
  PetscCall(BVP4AddConditionPoint(bvp, k, c, BVP4_SIDE_RIGHT, weights));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Check(const Typed *typed, BVP4 bvp, PetscReal tolerance)
{
  Outcome outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedSolve(typed, bvp, &outcome));
  PetscCheck(outcome.error <= tolerance && outcome.estimate <= 10 * tolerance, PETSC_COMM_SELF, PETSC_ERR_PLIB,
             "%s with %s: %s, error %g, estimate %g", typed->equation, typed->conditions, BVP4ConvergedReasons[outcome.reason],
             (double)outcome.error, (double)outcome.estimate);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const Typed GROWING = {"0,1", "u'''' + x*u' - u = (15 + 2*x)*exp(2*x)", "clamped(0); clamped(1)", "exp(2*x)", "4*exp(2*x)"};

/* No condition has a weight at an end alone, and three have none there at all. */
static PetscErrorCode CreateGrowing(const char options[], BVP4 *bvp)
{
  static Weight   slope = {1, -1}, third = {3, 0};
  const PetscReal e = PetscExpReal(1);

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&GROWING, options, bvp));
  PetscCall(SetPoint(*bvp, 0, 0.5, VALUE, e));
  PetscCall(BVP4SetCondition(*bvp, 1, NULL, NULL, 2 * (e - 1)));
  PetscCall(BVP4AddConditionIntegral(*bvp, 1, 0, 1, Exponential, &slope));
  PetscCall(BVP4SetCondition(*bvp, 2, SECOND, NULL, 4 + 4 * PetscExpReal(0.5)));
  PetscCall(BVP4AddConditionPoint(*bvp, 2, 0.25, BVP4_SIDE_LEFT, SECOND));
  PetscCall(SetPoint(*bvp, 3, 1, SLOPE, 2 * e * e + 4 * (PetscExpReal(1.5) - e)));
  PetscCall(BVP4AddConditionIntegral(*bvp, 3, 0.5, 0.75, Exponential, &third));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* (c u'')'' = f with c = exp(x) and u = exp(2 x), so M = 4 exp(3 x) and V = 12 exp(3 x). It is solved in forces. */
static PetscErrorCode TestBeam(const char options[])
{
  const Typed beam = {"0,1", "(exp(x)*u'')'' = 36*exp(3*x)", "clamped(0); clamped(1)", "exp(2*x)", "4*exp(2*x)"};
  Weight      second = {2, -2}, shear = {3, -3};
  BVP4        bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&beam, options, &bvp));
  PetscCall(SetPoint(bvp, 0, 0.5, VALUE, PetscExpReal(1)));
  PetscCall(BVP4SetCondition(bvp, 1, NULL, SLOPE, 2 * PetscExpReal(2)));
  PetscCall(BVP4SetCondition(bvp, 2, NULL, NULL, 3));
  PetscCall(BVP4AddConditionIntegral(bvp, 2, 0.25, 1, Exponential, &second));
  PetscCall(BVP4SetCondition(bvp, 3, NULL, NULL, 8 * PetscExpReal(0.5)));
  PetscCall(BVP4AddConditionPoint(bvp, 3, 0.25, BVP4_SIDE_LEFT, THIRD));
  PetscCall(Check(&beam, bvp, TOLERANCE));
  PetscCall(BVP4ClearConditionTerms(bvp, 3));
  PetscCall(BVP4SetBeamCondition(bvp, 3, NULL, NULL, 12));
  PetscCall(BVP4AddConditionIntegral(bvp, 3, 0, 1, Exponential, &shear));
  PetscCall(Check(&beam, bvp, TOLERANCE));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The sides of a point load differ: u''' is 0 before it and 6 after it. */
static PetscErrorCode TestSides(const char options[])
{
  const Typed loaded = {"0,2", "u'''' = 6*delta(x - 1)", "clamped(0); clamped(2)", "x^2 + step(x - 1)*(x - 1)^3",
                        "2 + 6*step(x - 1)*(x - 1)"};
  BVP4        bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&loaded, options, &bvp));
  PetscCall(SetPoint(bvp, 2, 1, VALUE, 1));
  for (BVP4Side side = BVP4_SIDE_LEFT; side <= BVP4_SIDE_RIGHT; side++) {
    PetscCall(BVP4ClearConditionTerms(bvp, 3));
    PetscCall(BVP4SetCondition(bvp, 3, NULL, NULL, side == BVP4_SIDE_LEFT ? 0 : 6));
    PetscCall(BVP4AddConditionPoint(bvp, 3, 1, side, THIRD));
    PetscCall(Check(&loaded, bvp, TOLERANCE));
  }
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestMethod(const char options[])
{
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(CreateGrowing(options, &bvp));
  PetscCall(Check(&GROWING, bvp, TOLERANCE));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(TestBeam(options));
  PetscCall(TestSides(options));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A cubic needs one panel, and the weight sqrt(x - 1) many. With few, the estimate must say so. */
static PetscErrorCode TestRoughWeight(const char options[], PetscReal tolerance)
{
  const Typed cubic = {"1,2", "u'''' = 0", "u(1) = 0; u'(1) = 0; u''(1) = 2; u'''(1) = 6", "(x - 1)^2 + (x - 1)^3", "2 + 6*(x - 1)"};
  BVP4        bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&cubic, options, &bvp));
  PetscCall(BVP4SetCondition(bvp, 0, NULL, NULL, (PetscReal)2 / 7 + (PetscReal)2 / 9));
  PetscCall(BVP4AddConditionIntegral(bvp, 0, 1, 2, Root, NULL));
  PetscCall(Check(&cubic, bvp, tolerance));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectSingular(BVP4 bvp)
{
  BVP4ConvergedReason reason;

  PetscFunctionBeginUser;
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetConvergedReason(bvp, &reason));
  Expect(reason == BVP4_DIVERGED_SINGULAR);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether they agree or contradict each other. */
static PetscErrorCode TestDependent(const char options[])
{
  const Typed       plain = {"0,1", "u'''' = 1", "u(0) = 0; u'(0) = 0; u''(0) = 0; u'''(0) = 0", NULL, NULL};
  const PetscScalar minus[4] = {-1, 0, 0, 0};
  Weight            slope = {1, 0};
  BVP4              bvp;

  PetscFunctionBeginUser;
  for (PetscInt value = 0; value < 2; value++) {
    PetscCall(TypedCreate(&plain, options, &bvp));
    PetscCall(SetPoint(bvp, 2, 0.5, VALUE, 0));
    PetscCall(SetPoint(bvp, 3, 0.5, VALUE, value));
    PetscCall(ExpectSingular(bvp));
    PetscCall(SetPoint(bvp, 2, 0.25, THIRD, 0)); /* the equation ties these two */
    PetscCall(SetPoint(bvp, 3, 0.75, THIRD, 0.5 + value));
    PetscCall(ExpectSingular(bvp));
    PetscCall(BVP4ClearConditionTerms(bvp, 3));
    PetscCall(BVP4SetCondition(bvp, 3, VALUE, minus, value)); /* and calculus makes this one empty */
    PetscCall(BVP4AddConditionIntegral(bvp, 3, 0, 1, Exponential, &slope));
    PetscCall(ExpectSingular(bvp));
    PetscCall(BVP4Destroy(&bvp));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The match shows the inner terms, multiplies as its copy does, and PCBVP4BAND solves with that copy. */
static PetscErrorCode TestMatrix(void)
{
  PetscReal error, size;
  BVP4      bvp;
  KSP       match, ksp;
  PC        pc;
  Mat       A, shell;
  Vec       z, r, other;

  PetscFunctionBeginUser;
  PetscCall(CreateGrowing("-bvp4_m 8", &bvp));
  PetscCall(BVP4CreateMatchMatrix(bvp, &A));
  PetscCall(BVP4GetMatchKSP(bvp, &match));
  PetscCall(KSPGetOperators(match, &shell, NULL));
  PetscCall(MatCreateVecs(A, &z, &r));
  PetscCall(VecDuplicate(z, &other));
  PetscCall(VecSetRandom(z, NULL));
  PetscCall(VecNorm(z, NORM_2, &size));
  PetscCall(MatMult(A, z, r));
  PetscCall(MatMult(shell, z, other));
  PetscCall(VecAXPY(other, -1, r));
  PetscCall(VecNorm(other, NORM_2, &error));
  ExpectSmall(error, TOLERANCE * size);
  PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
  PetscCall(KSPSetType(ksp, KSPPREONLY));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCSetType(pc, PCBVP4BAND));
  PetscCall(KSPSetOperators(ksp, A, A));
  PetscCall(KSPSolve(ksp, r, other));
  PetscCall(VecAXPY(other, -1, z));
  PetscCall(VecNorm(other, NORM_2, &error));
  ExpectSmall(error, TOLERANCE * size);
  PetscCall(KSPDestroy(&ksp));
  PetscCall(VecDestroy(&z));
  PetscCall(VecDestroy(&r));
  PetscCall(VecDestroy(&other));
  PetscCall(MatDestroy(&A));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With no moment at the ends, a zero mean and a zero slope in the middle, the load t = x - 1/2 gives t^5 / 120 - t^3 / 144. The operator
   ignores the conditions' values. */
static PetscErrorCode TestOperator(void)
{
  const Typed        plain = {"0,1", "u'''' = 0", "u(0) = 0; u''(0) = 0; u(1) = 0; u''(1) = 0", NULL, NULL};
  Weight             mean = {0, 0};
  const PetscScalar *t, *u;
  PetscInt           count;
  BVP4               bvp;
  Mat                S;
  Vec                f, answer;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&plain, "-bvp4_m 5", &bvp));
  PetscCall(SetPoint(bvp, 0, 0.5, SLOPE, 7));
  PetscCall(BVP4SetCondition(bvp, 2, NULL, NULL, 3));
  PetscCall(BVP4AddConditionIntegral(bvp, 2, 0, 1, Exponential, &mean));
  PetscCall(BVP4CreateSolutionOperator(bvp, 0, &S));
  PetscCall(MatCreateVecs(S, &f, &answer));
  PetscCall(BVP4GetNodes(bvp, f));
  PetscCall(VecShift(f, -0.5));
  PetscCall(MatMult(S, f, answer));
  PetscCall(VecGetLocalSize(f, &count));
  PetscCall(VecGetArrayRead(f, &t));
  PetscCall(VecGetArrayRead(answer, &u));
  for (PetscInt k = 0; k < count; k++)
    ExpectSmall(PetscAbsScalar(u[k] - t[k] * t[k] * t[k] * (t[k] * t[k] / 120 - (PetscReal)1 / 144)), TOLERANCE / 1000);
  PetscCall(VecRestoreArrayRead(f, &t));
  PetscCall(VecRestoreArrayRead(answer, &u));
  PetscCall(VecDestroy(&f));
  PetscCall(VecDestroy(&answer));
  PetscCall(MatDestroy(&S));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Pins at 0 and at the inner point 1 leave the modes sin(k pi x), whatever lies beyond. */
static PetscErrorCode TestEigenvalues(void)
{
#if defined(BVP4_HAVE_SLEPC)
  const Typed pinned = {"0,1.25", "u'''' = lambda*u", "pinned(0); pinned(1.25)", NULL, NULL};
  BVP4Eigen   eigen;
  BVP4        bvp;
  EPS         eps;
#endif

  PetscFunctionBeginUser;
#if defined(BVP4_HAVE_SLEPC)
  PetscCall(TypedCreate(&pinned, "", &bvp));
  PetscCall(SetPoint(bvp, 2, 1, VALUE, 0));
  PetscCall(SetPoint(bvp, 3, 1, SECOND, 0));
  PetscCall(BVP4EigenCreate(bvp, &eigen));
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSSetDimensions(eps, 4, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(BVP4EigenSolve(eigen));
  for (PetscInt k = 0; k < 4; k++) {
    PetscScalar re, im;

    PetscCall(BVP4EigenGetEigenvalue(eigen, k, &re, &im));
    ExpectSmall(PetscAbsScalar(re / PetscPowRealInt((k + 1) * PETSC_PI, 4) - 1) + PetscAbsScalar(im), TOLERANCE);
  }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(BVP4Destroy(&bvp));
#endif
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define DISC(r, s) "u'''' + 2*" s "*u'''/" r " - u''/" r "^2 + " s "*u'/" r "^3 = 1"
#define BENT(r, s) "u'''' + 2*" s "*u'''/" r " - 33*u''/" r "^2 + 33*" s "*u'/" r "^3 + 192*u/" r "^4 = " r "^4"

/* In the distance r from the singular end, whose slope is s. */
#define REGULAR(interval, r, s, near, far)                                                                                                 \
  {interval, DISC(r, s), "regular(" near "); clamped(" far ")", "(1 - " r "^2)^2/64", "(3*" r "^2 - 1)/16"},                               \
    {interval, BENT(r, s), "regular(" near "); clamped(" far ")", r "^4*(1 - " r "^2)^2/960",                                              \
     "(12*" r "^2 - 60*" r "^4 + 56*" r "^6)/960"},                                                                                        \
    {interval, "(" r "^3*u'')'' = " r, "regular(" near "); clamped(" far ")", "(1 - " r ")^2/12", "1/6"},                                  \
  {                                                                                                                                        \
    interval, "2*" r "*u'''' + 4*" s "*u''' = (2*" r " + 4)*exp(" r ")",                                                                   \
      "regular(" near "); u(" near ") = 1; u(" far ") = exp(1); u'(" far ") = " s "*exp(1)", "exp(" r ")", "exp(" r ")"                    \
  }

static PetscErrorCode TestRegularEnds(const char options[])
{
  static const Typed regular[] = {REGULAR("0,1", "x", "1", "0", "1"), REGULAR("0,1", "(1 - x)", "(-1)", "1", "0"),
                                  REGULAR("-1,0", "(-x)", "(-1)", "0", "-1")};

  PetscFunctionBeginUser;
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(regular); i++) {
    PetscInt its;
    BVP4     bvp;

    PetscCall(TypedCreate(&regular[i], options, &bvp));
    PetscCall(Check(&regular[i], bvp, 10 * TOLERANCE)); /* u'' at a singular end magnifies rounding by about n^2 */
    PetscCall(BVP4GetIterationNumber(bvp, &its));
    if (PetscDefined(USE_REAL_DOUBLE)) Expect(its <= 3); /* growth toward a right end has not spoiled the factors */
    PetscCall(BVP4Destroy(&bvp));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The forced coefficients are zero, so only those before them show that the one panel is too wide. */
static PetscErrorCode TestForcedTail(void)
{
  const Typed wedge = {"0,1", "(x^3*u'')'' = 144*(144*x^3 + 72*x^2 + 6*x)*exp(12*x - 12)", "regular(0); u(1) = 1; u'(1) = 12",
                       "exp(12*x - 12)", "144*exp(12*x - 12)"};
  Outcome     outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedRun(&wedge, "-bvp4_m 1 -bvp4_n 16", &outcome));
  Expect(outcome.reason > 0 && outcome.error > 1e-12);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestMisuse(void)
{
  const PetscScalar unknown[4] = {(PetscReal)NAN, 0, 0, 0};
  Weight            mean = {0, 0};
  PetscMPIInt       size;
  BVP4              bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&GROWING, "-bvp4_m 4", &bvp));
  ExpectError(BVP4AddConditionPoint(bvp, 0, 0.5, BVP4_SIDE_LEFT, VALUE), "before adding");
  ExpectError(BVP4AddConditionPoint(bvp, 4, 0.5, BVP4_SIDE_LEFT, VALUE), "no condition 4");
  PetscCall(SetPoint(bvp, 0, 1.5, VALUE, 0));
  ExpectError(BVP4AddConditionPoint(bvp, 0, 0.5, BVP4_SIDE_LEFT, unknown), "not finite");
  ExpectError(BVP4AddConditionIntegral(bvp, 0, 1, 0, Exponential, &mean), "left to right");
  ExpectError(BVP4AddConditionIntegral(bvp, 0, 0, 1, NULL, NULL), "needs a function");
  ExpectError(BVP4Solve(bvp), "outside the interval");
  PetscCall(BVP4ClearConditionTerms(bvp, 0));
  ExpectError(BVP4Solve(bvp), "does not involve u");
  PetscCall(BVP4AddConditionIntegral(bvp, 0, 0, 1, Root, NULL));
  ExpectError(BVP4Solve(bvp), "integral of a condition is not finite");
  PetscCall(BVP4ClearConditionTerms(bvp, 0));
  PetscCall(BVP4AddConditionIntegral(bvp, 0, 0, 1, Failing, NULL));
  ExpectError(BVP4Solve(bvp), "");
  PetscCall(BVP4SetConditions(bvp, "u(0) = 1; u'(0) = 2; u(1) = exp(2); u'(1) = 2*exp(2)"));
  PetscCall(Check(&GROWING, bvp, TOLERANCE));
  PetscCall(SetPoint(bvp, 0, 0.5, VALUE, 0));
  PetscCall(BVP4SetType(bvp, BVP4CLAMPED));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  if (size == 1) ExpectError(BVP4Solve(bvp), "inner point");
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  const char *const methods[] = {"", "-bvp4_m 2", "-bvp4_m 1000", "-bvp4_kernel portable", "-bvp4_local_type qr"};
  const char *const vectors[] = {"-bvp4_kernel avx2", "-bvp4_kernel avx512"};

  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(methods); i++) PetscCall(TestMethod(methods[i]));
  for (BVP4KernelType kernel = BVP4_KERNEL_AVX2; kernel <= BVP4_KERNEL_AVX512; kernel++)
    if (BVP4KernelRuns_Private(kernel)) PetscCall(TestMethod(vectors[kernel - BVP4_KERNEL_AVX2]));
  if (PetscDefined(HAVE_SUITESPARSE) || PetscDefined(HAVE_SUPERLU)) {
    PetscCall(TestMethod("-bvp4_match_pc_type lu"));
    PetscCall(TestDependent("-bvp4_match_pc_type lu"));
  }
  PetscCall(TestRoughWeight("", TOLERANCE));
  PetscCall(TestRoughWeight("-bvp4_m 8", 1e-3));
  PetscCall(TestDependent(""));
  PetscCall(TestDependent("-bvp4_m 7"));
  PetscCall(TestMatrix());
  PetscCall(TestOperator());
  PetscCall(TestEigenvalues());
  PetscCall(TestRegularEnds(""));
  PetscCall(TestRegularEnds("-bvp4_n 24 -bvp4_kernel portable"));
  PetscCall(TestForcedTail());
  PetscCall(TestMisuse());
  PetscCall(SlepcFinalize());
  return 0;
}
