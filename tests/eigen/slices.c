/* Many eigenvalues, for which the spectrum is sliced, against closed forms: none is skipped or found twice. */
#include "common.h"

#define BEAM   "u'''' = lambda*u"
#define PINNED "pinned(0); pinned(1)"

enum {
  MOST = 600
};

/* How the solve went: the most Ritz values that the EPS had at once, and how many times it began. */
typedef struct {
  PetscInt widest, runs;
  PetscInt faulty; /* the run in which every Ritz value is to pass for converged, or 0 */
} Course;

static PetscComplex exact[MOST];

static PetscErrorCode Watch(PETSC_UNUSED EPS eps, PetscInt its, PETSC_UNUSED PetscInt nconv, PETSC_UNUSED PetscScalar re[],
                            PETSC_UNUSED PetscScalar im[], PETSC_UNUSED PetscReal errors[], PetscInt count, void *ctx)
{
  Course *course = (Course *)ctx;

  course->widest = PetscMax(course->widest, count);
  course->runs += its == 1;
  return PETSC_SUCCESS;
}

static PetscErrorCode Judge(PETSC_UNUSED EPS eps, PetscScalar re, PetscScalar im, PetscReal residual, PetscReal *error, void *ctx)
{
  const Course *course = (const Course *)ctx;

  *error = course->runs + 1 == course->faulty ? 0 : residual / PetscHypotReal(PetscAbsScalar(re), PetscAbsScalar(im));
  return PETSC_SUCCESS;
}

/* A single search has more vectors than the eigenvalues that it seeks. */
static PetscErrorCode Check(Problem problem, PetscInt count, PetscBool sliced, Course *seen)
{
  Course      course = {.faulty = seen ? seen->faulty : 0};
  BVP4Eigen   eigen;
  PetscScalar target;
  PetscInt    nev;
  EPS         eps;

  PetscFunctionBeginUser;
  PetscCall(Create(problem, &eigen));
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSMonitorSet(eps, Watch, &course, NULL));
  if (course.faulty) PetscCall(EPSSetConvergenceTestFunction(eps, Judge, &course, NULL));
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(ExpectSpectrum(eigen, problem, count, exact, ACCURATE));
  Expect(sliced == (course.widest < problem.nev), "%s; %s: the EPS had %" PetscInt_FMT " values at once", problem.equation,
         problem.conditions, course.widest);
  PetscCall(EPSGetTarget(eps, &target));
  PetscCall(EPSGetDimensions(eps, &nev, NULL, NULL));
  Expect(target == problem.target && nev == problem.nev, "The EPS has lost its settings");
  PetscCall(BVP4EigenDestroy(&eigen));
  if (seen) *seen = course;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets `count` entries from `first` to the eigenvalues of a pinned span, plus a constant. */
static void SetSpan(PetscInt first, PetscInt count, PetscReal length, PetscComplex constant)
{
  for (PetscInt k = 0; k < count; k++) exact[first + k] = constant + PetscPowRealInt(PETSC_PI * (k + 1) / length, 4);
}

static PetscErrorCode TestInteriorTarget(void)
{
  PetscFunctionBeginUser;
  SetSpan(0, MOST, 1, 0);
  PetscCall(Check((Problem){BEAM, PINNED, 70, .target = 1e11}, MOST, PETSC_TRUE, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestSettings(void)
{
  Course course = {0};

  PetscFunctionBeginUser;
  SetSpan(0, MOST, 1, 0);
  PetscCall(Check((Problem){BEAM, PINNED, .nev = 70}, MOST, PETSC_TRUE, NULL));
  PetscCall(Check((Problem){BEAM, PINNED, 70, .target = PetscRealPartComplex(exact[29])}, MOST, PETSC_TRUE, NULL));
  PetscCall(Check((Problem){BEAM, PINNED, 70, .target = -1e7}, MOST, PETSC_TRUE, NULL));
  PetscCall(Check((Problem){BEAM, PINNED, 70, .options = "-eps_tol 1e-4"}, MOST, PETSC_TRUE, NULL));
  PetscCall(Check((Problem){BEAM, PINNED, 70, .options = "-eps_ncv 120"}, MOST, PETSC_FALSE, &course));
  Expect(course.widest <= 120 && course.runs == 1, "-eps_ncv is not obeyed");
  /* A window that is wrong disagrees with the one before it. */
  PetscCall(Check((Problem){BEAM, PINNED, .nev = 70}, MOST, PETSC_FALSE, &(Course){.faulty = 4}));
  for (PetscInt k = 0; k < MOST; k++) exact[k] = PetscSqr(PETSC_PI * (k + 1));
  PetscCall(Check((Problem){"u'''' + lambda*u'' = 0", PINNED, .nev = 70}, MOST, PETSC_TRUE, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestCopies(PetscBool few)
{
  const char three[] = "pinned(0); support(1); hinge(1); support(2); hinge(2); pinned(3)";
  const char two[] = "pinned(-1); support(0); hinge(0); pinned(L)";

  PetscFunctionBeginUser;
  for (PetscInt k = 0; k < MOST; k++) exact[k] = PetscPowRealInt((PetscInt)((k + 1) / 2), 4);
  PetscCall(Check((Problem){BEAM, "periodic", 81, .interval = "0,2*pi"}, MOST, PETSC_TRUE, NULL));
  if (few) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Check((Problem){BEAM, "periodic", 70, 1e7, .interval = "0,2*pi"}, MOST, PETSC_TRUE, NULL));
  for (PetscInt span = 0; span < 3; span++) SetSpan(100 * span, 100, 1, 0);
  PetscCall(Check((Problem){BEAM, three, 80, .interval = "0,3"}, 300, PETSC_TRUE, NULL));
  /* Pairs that differ by less than a search can tell, by about that much, and by more. */
  for (int bits = 44; bits >= 14; bits -= 10) {
    char length[32];

    (void)snprintf(length, sizeof length, "L = 1 + 1/2^%d", bits);
    SetSpan(100, 100, 1 + PetscPowRealInt(0.5, bits), 0);
    PetscCall(Check((Problem){BEAM, two, 70, .interval = "-1,L", .definitions = length}, 200, PETSC_TRUE, NULL));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A short span that is hinged to a long one adds a few eigenvalues, which its foundation moves at will. */
static PetscErrorCode TestStragglers(void)
{
  const char equation[] = "u'''' + k*step(x - 1)*u = lambda*u", conditions[] = "pinned(0); support(1); hinge(1); pinned(1 + 1/64)";
  Problem    problem = {equation, conditions, 70, .interval = "0,1 + 1/64", .definitions = "k = -2.5e9"};

  PetscFunctionBeginUser;
  SetSpan(0, 100, 1, 0);
  SetSpan(100, 10, (PetscReal)1 / 64, -2.5e9); /* one lies far to the left of the target */
  PetscCall(Check(problem, 110, PETSC_TRUE, NULL));
#if defined(PETSC_USE_COMPLEX)
  problem.target = 1e11;
  problem.definitions = "k = 1e11 + 4e10*i"; /* or two lie far above it, where no slice would see them */
  SetSpan(0, 300, 1, 0);
  SetSpan(300, 10, (PetscReal)1 / 64, PetscCMPLX(1e11, 4e10));
  PetscCall(Check(problem, 310, PETSC_FALSE, NULL));
#endif
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The symmetric modes of a pinned beam of length 2 with a mass of 3 in the middle. */
static PetscReal Weighted(PetscReal k)
{
  return 4 * PetscCosReal(k) - 3 * k * (PetscSinReal(k) - PetscCosReal(k) * PetscTanhReal(k));
}

static PetscErrorCode TestPointMass(void)
{
  PetscReal roots[50];

  PetscFunctionBeginUser;
  FindRoots(Weighted, 50, roots);
  SetSpan(0, 50, 1, 0);
  for (PetscInt k = 0; k < 50; k++) exact[50 + k] = PetscPowRealInt(roots[k], 4);
  PetscCall(Check((Problem){"u'''' = lambda*(1 + 3*delta(x))*u", "pinned(-1); pinned(1)", 70, .interval = "-1,1"}, 100, PETSC_TRUE, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The eigenvalues k^4 - i k^3 of a ring leave the real axis. */
static PetscErrorCode TestPairs(void)
{
  PetscFunctionBeginUser;
  for (PetscInt k = -100; k <= 100; k++) exact[k + 100] = PetscCMPLX(PetscPowRealInt(k, 4) + 1, -PetscPowRealInt(k, 3));
  PetscCall(Check((Problem){"u'''' + u''' + u = lambda*u", "periodic", 65, .interval = "0,2*pi"}, 201, PETSC_FALSE, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A foundation crowds the lowest eigenvalues, and not the later ones. */
static PetscErrorCode TestCrowd(void)
{
  PetscFunctionBeginUser;
  SetSpan(0, MOST, 1, 1e11);
  PetscCall(Check((Problem){"u'''' + 1e11*u = lambda*u", PINNED, .nev = 70}, MOST, PETSC_TRUE, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscBool few = PETSC_FALSE;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-few", &few, NULL));
  PetscCall(TestInteriorTarget());
  PetscCall(TestCopies(few));
  PetscCall(TestStragglers());
  if (!few) {
    PetscCall(TestSettings());
    PetscCall(TestPointMass());
    PetscCall(TestPairs());
    PetscCall(TestCrowd());
  }
  PetscCall(SlepcFinalize());
  return 0;
}
