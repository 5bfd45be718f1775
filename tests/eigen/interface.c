/* The object: problems stated in C, a user's own EPS, reuse, each way to fail, and misuse. */
#include "common.h"
#include <locale.h>

#define BEAM   "u'''' = lambda*u"
#define PINNED "pinned(0); pinned(1)"

static char message[1024];

static PetscErrorCode Keep(MPI_Comm comm, int line, const char function[], const char file[], PetscErrorCode error, PetscErrorType type,
                           const char text[], void *ctx)
{
  (void)comm, (void)line, (void)function, (void)file, (void)ctx;
  if (type == PETSC_ERROR_INITIAL) (void)snprintf(message, sizeof message, "%s", text);
  return error;
}

#define ExpectRefusal(call, words)                                                                                                         \
  do {                                                                                                                                     \
    PetscErrorCode error_;                                                                                                                 \
    PetscCall(PetscPushErrorHandler(Keep, NULL));                                                                                          \
    error_ = call;                                                                                                                         \
    PetscCall(PetscPopErrorHandler());                                                                                                     \
    Expect(error_ &&strstr(message, words), "Expected a refusal with \"%s\", and got \"%s\"", words, error_ ? message : "");               \
  } while (0)

static void PinnedSpectrum(PetscReal factor, PetscComplex exact[20])
{
  for (PetscInt i = 0; i < 20; i++) exact[i] = factor * PetscPowRealInt(PETSC_PI * (i + 1), 4);
}

/* Coefficient number *order is 1. */
static PetscErrorCode Unit(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *order)
{
  (void)bvp, (void)x;
  for (PetscInt k = 0; k < count; k++) a[*(const int *)order][k] = 1;
  return PETSC_SUCCESS;
}

/* A massless cantilever with unit masses at 1/2 and 1 has the flexibility matrix [2 5; 5 16] / 48. */
static PetscErrorCode TestMassesFromC(void)
{
  const PetscComplex exact[] = {48 / (9 + PetscSqrtReal(74)), 48 * (9 + PetscSqrtReal(74)) / 7};
  const PetscScalar  tip[4] = {-1, 0, 0, 0};
  PetscScalar        C[16] = {0}, D[16] = {0}, M[16] = {[12] = 1}, weights[16];
  int                fourth = 4;
  BVP4               bvp;
  BVP4Eigen          eigen;
  EPS                eps;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4EigenCreate(bvp, &eigen));
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  PetscCall(BVP4SetCoefficients(bvp, Unit, &fourth));
  ExpectRefusal(BVP4EigenSetConditionMass(eigen, 3, NULL, tip), "BVP4SetCondition");
  ExpectRefusal(BVP4EigenSetJointMass(eigen, 0.5, M, NULL), "no joint");
  for (PetscInt k = 0; k < 4; k++) {
    C[5 * k] = -1;
    D[5 * k] = 1;
    PetscCall(BVP4SetCondition(bvp, k, k < 2 ? D + 4 * k : NULL, k < 2 ? NULL : D + 4 * k, 7));
  }
  PetscCall(BVP4SetJoint(bvp, 0.5, C, D, NULL));
  ExpectRefusal(BVP4EigenSolve(eigen), "no eigenproblem");
  PetscCall(BVP4EigenSetConditionMass(eigen, 3, NULL, tip));
  PetscCall(BVP4EigenSetJointMass(eigen, 0.5, M, NULL));
  PetscCall(BVP4EigenGetConditionMass(eigen, 3, NULL, weights));
  Expect(weights[0] == -1, "The mass of the condition was not kept");
  PetscCall(BVP4EigenGetJointMass(eigen, 0, weights, NULL));
  Expect(weights[12] == 1, "The mass of the joint was not kept");
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSSetDimensions(eps, 3, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(ExpectReason(eigen, BVP4_EIGEN_DIVERGED_TOO_FEW, 2));
  PetscCall(ExpectSpectrum(eigen, (Problem){.nev = 2}, 2, exact, ACCURATE));
  ExpectRefusal(BVP4EigenGetEigenvalue(eigen, 2, NULL, NULL), "Only 2 of 3");
  PetscCall(BVP4EigenSetMass(eigen, Unit, &fourth));
  ExpectRefusal(BVP4EigenGetEigenvalue(eigen, 0, NULL, NULL), "no eigenvalues yet");
  ExpectRefusal(BVP4EigenSolve(eigen), "up to the third");
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The target is an eigenvalue, so the shift must differ from it. */
static PetscErrorCode TestOwnEPS(void)
{
  const Problem problem = {BEAM, PINNED, 4, .target = PetscPowRealInt(2 * PETSC_PI, 4)};
  PetscComplex  exact[20];
  PetscScalar   shift, theta;
  PetscBool     done = PETSC_FALSE;
  BVP4Eigen     eigen;
  EPS           eps;
  Mat           K = NULL;
  Vec           x, y;
  BVP4          bvp;

  PetscFunctionBeginUser;
  PinnedSpectrum(1, exact);
  PetscCall(Create(problem, &eigen));
  PetscCall(EPSCreate(PETSC_COMM_WORLD, &eps));
  PetscCall(EPSSetDimensions(eps, problem.nev, PETSC_DEFAULT, PETSC_DEFAULT));
  while (!done) {
    PetscCall(MatDestroy(&K));
    PetscCall(BVP4EigenCreateOperator(eigen, problem.target, problem.nev, &K, &shift));
    PetscCall(EPSSetOperators(eps, K, NULL));
    PetscCall(EPSSolve(eps));
    PetscCall(EPSGetEigenvalue(eps, 1, &theta, NULL));
    Expect(shift != problem.target && PetscAbsComplex((shift + 1 / theta) / exact[0] - 1) < 1e-5, "K has other eigenvalues than it says");
    PetscCall(BVP4EigenTakeEigenpairs(eigen, eps, &done));
  }
  PetscCall(ExpectSpectrum(eigen, problem, 20, exact, ACCURATE));
  ExpectRefusal(BVP4EigenTakeEigenpairs(eigen, eps, &done), "new matrix");
  ExpectRefusal(BVP4EigenCreateOperator(eigen, PETSC_MAX_REAL * 2, 1, &(Mat){NULL}, NULL), "finite");
  PetscCall(MatDestroy(&K)); /* polishing may have refined its partition */
  PetscCall(BVP4EigenCreateOperator(eigen, problem.target, problem.nev, &K, NULL));
  PetscCall(BVP4EigenGetBVP4(eigen, &bvp));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(MatCreateVecs(K, &x, &y));
  PetscCall(VecSet(x, 1));
  PetscCall(MatMult(K, x, y)); /* the matrix keeps the problem alive */
  PetscCall(BVP4SetEquation(bvp, "2*u'''' = lambda*u"));
  ExpectRefusal(MatMult(K, x, y), "has changed");
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&y));
  PetscCall(MatDestroy(&K));
  PetscCall(EPSDestroy(&eps));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode NoteFirst(EPS eps, PetscInt its, PetscInt nconv, PetscScalar re[], PetscScalar im[], PetscReal errors[],
                                PetscInt count, void *first)
{
  ST st;

  PetscFunctionBeginUser;
  (void)its, (void)nconv, (void)errors, (void)count;
  PetscCall(EPSGetST(eps, &st));
  *(PetscScalar *)first = re[0];
  PetscCall(STBackTransform(st, 1, (PetscScalar *)first, &(PetscScalar){im[0]})); /* as SLEPc's own monitors do */
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One pair of objects serves a boundary value problem between eigenproblems, and the modes outlive it. */
static PetscErrorCode TestReuse(void)
{
  const PetscReal middle = 0.5;
  Problem         problem = {"u'''' = 384", PINNED, .nev = 2, .target = 50};
  PetscComplex    exact[20], value;
  PetscScalar     u, monitored = 0;
  int             zeroth = 0;
  BVP4            bvp;
  BVP4Eigen       eigen;
  EPS             eps;

  PetscFunctionBeginUser;
  PinnedSpectrum(1, exact);
  PetscCall(Create(problem, &eigen));
  PetscCall(BVP4EigenGetBVP4(eigen, &bvp));
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSMonitorSet(eps, NoteFirst, &monitored, NULL));
  PetscCall(BVP4EigenSetMass(eigen, Unit, &zeroth));
  PetscCall(BVP4EigenSolve(eigen));
  Expect(PetscAbsComplex(monitored / exact[0] - 1) < 1e-5, "A monitor does not see lambda");
  ExpectRefusal(BVP4Evaluate(bvp, 0, 1, &middle, &u), "");
  PetscCall(BVP4SetNodeCount(bvp, 20));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4Evaluate(bvp, 0, 1, &middle, &u));
  Expect(PetscAbsScalar(u - 5) <= 5 * ACCURATE, "The static deflection is %g", (double)PetscRealPart(u));
  PetscCall(ExpectSpectrum(eigen, problem, 20, exact, ACCURATE));
  PetscCall(GetMode(eigen, 0, BVP4_U, middle, &value));
  Expect(PetscAbsComplex(value - PetscSqrtReal(2)) <= ACCURATE, "The first mode has changed");
  ExpectRefusal(BVP4EigenGetEigenvalue(eigen, 2, &u, NULL), "from 0 to 1");
  ExpectRefusal(BVP4EigenEvaluate(eigen, 0, 5, 1, &middle, &u, NULL), "from 0 to 4");
  ExpectRefusal(GetMode(eigen, 0, BVP4_U, 2, &value), "outside");

  problem.nev = 18;
  PinnedSpectrum(3, exact);
  PetscCall(BVP4SetEquation(bvp, "3*u'''' = 0"));
  PetscCall(EPSSetDimensions(eps, problem.nev, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(ExpectSpectrum(eigen, problem, 20, exact, ACCURATE));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each viewer writes into one file, which is then read back. The modes are sqrt(2) sin(n pi x). */
static PetscErrorCode TestViewers(void)
{
  const PetscReal quarter = 0.25;
  static char     text[1 << 16];
  char            name[64];
  PetscMPIInt     size, rank;
  PetscViewer     viewer;
  BVP4Eigen       eigen;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCall(PetscSNPrintf(name, sizeof name, "eigen_views_%d.txt", size));
  PetscCall(Create((Problem){BEAM, PINNED, .nev = 2}, &eigen));
  ExpectRefusal(BVP4EigenPlotView(eigen, NULL), "no eigenvalues yet");
  PetscCall(BVP4EigenSolve(eigen));
  ExpectRefusal(BVP4EigenSolutionView(eigen, 1, NULL, NULL), "too few");
  PetscCall(PetscViewerASCIIOpen(PETSC_COMM_WORLD, name, &viewer));
  PetscCall(BVP4EigenConvergedReasonView(eigen, viewer));
  PetscCall(PetscViewerPushFormat(viewer, PETSC_VIEWER_ASCII_CSV));
  PetscCall(BVP4EigenSolutionView(eigen, 1, &quarter, viewer));
  PetscCall(BVP4EigenSolutionView(eigen, PETSC_DETERMINE, NULL, viewer));
  PetscCall(PetscViewerPopFormat(viewer));
  PetscCall(BVP4EigenPlotView(eigen, viewer));
  PetscCall(PetscViewerDestroy(&viewer));
  if (rank == 0) {
    const char *const parts[] = {"CONVERGED_TOL; eigenvalues 2", "x,mode1", "\n0.25,", ",1.414213562373", "\n0.005", "<svg", "mode 2"};
    const char       *rest = text;
    FILE             *file = fopen(name, "r");

    Expect(file && fread(text, 1, sizeof text - 1, file) && !fclose(file) && !remove(name), "Cannot read %s", name);
    for (size_t k = 0; k < sizeof parts / sizeof *parts; k++) Expect((rest = strstr(rest, parts[k])), "The viewers left out %s", parts[k]);
  }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* However few digits a fixed partition leaves, the estimate says so. */
static PetscErrorCode TestFixedPartition(void)
{
  const Problem coarse = {BEAM, PINNED, 4, .options = "-bvp4_m 2 -bvp4_n 6"};
  PetscComplex  exact[20];
  PetscInt      m;
  BVP4          bvp;
  BVP4Eigen     eigen;

  PetscFunctionBeginUser;
  PinnedSpectrum(1, exact);
  PetscCall(SolveAndExpect((Problem){BEAM, PINNED, 6, .options = "-bvp4_m 5 -bvp4_n 7"}, 20, exact, 1e-6));
  PetscCall(Solve(coarse, &eigen));
  PetscCall(ExpectReason(eigen, BVP4_EIGEN_CONVERGED_COARSE, 4));
  PetscCall(ExpectSpectrum(eigen, coarse, 20, exact, 0.1));
  PetscCall(BVP4EigenGetBVP4(eigen, &bvp));
  PetscCall(BVP4GetPanelCount(bvp, &m));
  Expect(m == 2, "The partition was left with %" PetscInt_FMT " panels", m);
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestFailures(void)
{
  const struct {
    Problem                  problem;
    BVP4EigenConvergedReason reason;
    PetscInt                 nconv;
  } cases[] = {
    {{"u'''' + lambda*u'' = 0", "free(0); free(1)", .nev = 2}, BVP4_EIGEN_DIVERGED_SINGULAR, 0},
    {{BEAM, PINNED, 30, .options = "-bvp4_max_panels 4"}, BVP4_EIGEN_DIVERGED_MAX_PANELS, 0},
#if !defined(PETSC_USE_REAL___FLOAT128) /* chasing eigenvalues that do not exist takes half a minute in quad */
    {{BEAM, "u(0) = 0; u'(0) = 0; u''(0) = 0; u'''(0) = 0", .nev = 2}, BVP4_EIGEN_DIVERGED_TOO_FEW, 0},
#endif
    {{"u'''' = lambda*delta(x - 0.5)*u", "clamped(0); u(1) = 0; u''(1) = lambda*u(1)", .nev = 2}, BVP4_EIGEN_DIVERGED_TOO_FEW, 1},
    {{BEAM, PINNED, 4, -1e7, .options = "-eps_max_it 1 -eps_ncv 6"}, BVP4_EIGEN_DIVERGED_SEARCH, 0},
  };
  BVP4Eigen eigen;

  PetscFunctionBeginUser;
  for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
    PetscCall(Solve(cases[k].problem, &eigen));
    PetscCall(ExpectReason(eigen, cases[k].reason, cases[k].nconv));
    PetscCall(BVP4EigenDestroy(&eigen));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestRefusals(void)
{
  const struct {
    Problem     problem;
    const char *words;
  } cases[] = {
    {{BEAM, PINNED, .nev = 1001}, "limit of 1000"},
    {{BEAM, PINNED, 1, .options = "-eps_target_real -eps_target 5"}, "-eps_target"},
    {{BEAM, PINNED, 1, .options = "-st_type cayley"}, "-st_type"},
    {{BEAM, PINNED, 1, .options = "-st_shift 0 -eps_target 1500"}, "-st_shift"},
    {{BEAM, PINNED, 1, .options = "-rg_type interval -rg_interval_endpoints 1000,2000,-1,1"}, "-rg_type"},
    {{BEAM, PINNED, 1, .options = "-eps_gen_hermitian"}, "Hermitian"},
    {{BEAM, PINNED, 1, .options = "-eps_type jd"}, "krylovschur"},
    {{"u'''' = lambda*sqrt(x - 0.5)*u/0", PINNED, .nev = 1}, "finite"},
    {{"(x - 0.3)*u'''' = lambda*u", PINNED, .nev = 1}, "sign"},
    {{BEAM, PINNED, 30, .options = "-bvp4_max_panels 4 -bvp4_error_if_not_converged"}, "-bvp4_max_panels"},
  };
  BVP4Eigen eigen;

  PetscFunctionBeginUser;
  for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
    PetscCall(Create(cases[k].problem, &eigen));
    ExpectRefusal(BVP4EigenSolve(eigen), cases[k].words);
    PetscCall(BVP4EigenDestroy(&eigen));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ByMagnitude(PetscScalar re, PetscScalar im, Vec x, Vec y, PetscScalar *key_re, PetscScalar *key_im, void *ctx)
{
  (void)x, (void)y, (void)ctx;
  *key_re = re;
  *key_im = im;
  return PETSC_SUCCESS;
}

/* Each request is refused, and once it is withdrawn the solver works again. The shift of one solve is no request to the next. */
static PetscErrorCode TestCallsOnEPS(void)
{
  Problem      problem = {BEAM, PINNED, 2, .target = 1500};
  PetscComplex exact[20];
  BVP4Eigen    eigen;
  EPS          eps;
  ST           st;

  PetscFunctionBeginUser;
  PinnedSpectrum(1, exact);
  PetscCall(Solve(problem, &eigen));
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSGetST(eps, &st));
  problem.target = 20000;
  PetscCall(EPSSetTarget(eps, problem.target));
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(EPSSetWhichEigenpairs(eps, EPS_SMALLEST_REAL));
  ExpectRefusal(BVP4EigenSetFromOptions(eigen), "choice of eigenvalues");
  ExpectRefusal(BVP4EigenSolve(eigen), "choice of eigenvalues");
  PetscCall(EPSSetWhichEigenpairs(eps, EPS_TARGET_MAGNITUDE));
  PetscCall(STSetShift(st, 7));
  ExpectRefusal(BVP4EigenSolve(eigen), "shift of the ST");
  PetscCall(STSetShift(st, problem.target));
  PetscCall(STSetType(st, STSHIFT));
  ExpectRefusal(BVP4EigenSolve(eigen), "type of the ST");
  PetscCall(STSetType(st, STSINVERT));
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(ExpectSpectrum(eigen, problem, 20, exact, ACCURATE));
  PetscCall(EPSSetArbitrarySelection(eps, ByMagnitude, NULL));
  ExpectRefusal(BVP4EigenSolve(eigen), "EPSSetArbitrarySelection");
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An ST with a shift works on a copy of the matrix. The largest eigenvalue of K is 1 / (pi^4 - shift). */
static PetscErrorCode TestOwnTransformation(STType type)
{
  const PetscBool inverts = (PetscBool)!strcmp(type, STSINVERT);
  PetscScalar     shift, theta;
  PetscBool       done;
  BVP4Eigen       eigen;
  EPS             eps;
  ST              st;
  Mat             K, copy;

  PetscFunctionBeginUser;
  PetscCall(Create((Problem){BEAM, PINNED, .nev = 1}, &eigen));
  PetscCall(BVP4EigenCreateOperator(eigen, 0, 1, &K, &shift));
  PetscCall(MatDuplicate(K, MAT_COPY_VALUES, &copy));
  PetscCall(EPSCreate(PETSC_COMM_WORLD, &eps));
  PetscCall(EPSSetOperators(eps, K, NULL));
  PetscCall(EPSGetST(eps, &st));
  PetscCall(STSetType(st, type));
  if (inverts) {
    KSP ksp;
    PC  pc;

    PetscCall(EPSSetTarget(eps, 0.02));
    PetscCall(STGetKSP(st, &ksp));
    PetscCall(KSPSetType(ksp, KSPGMRES));
    PetscCall(KSPGetPC(ksp, &pc));
    PetscCall(PCSetType(pc, PCNONE));
  } else PetscCall(STSetShift(st, 0.001));
  PetscCall(EPSSolve(eps));
  PetscCall(EPSGetEigenvalue(eps, 0, &theta, NULL));
  Expect(PetscAbsScalar((shift + 1 / theta) / PetscPowRealInt(PETSC_PI, 4) - 1) < 1e-5, "The ST %s finds a wrong eigenvalue", type);
  if (inverts) ExpectRefusal(BVP4EigenTakeEigenpairs(eigen, eps, &done), "largest magnitude");
  else PetscCall(BVP4EigenTakeEigenpairs(eigen, eps, &done));
  PetscCall(EPSDestroy(&eps));
  PetscCall(MatDestroy(&K));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(MatDestroy(&copy));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The environment must name a locale with a decimal comma. */
static PetscErrorCode TestDecimalComma(void)
{
  PetscScalar target;
  BVP4Eigen   eigen;
  EPS         eps;

  PetscFunctionBeginUser;
  Expect(setlocale(LC_NUMERIC, "") && strtod("0,5", NULL) == 0.5, "The locale has no decimal comma");
  PetscCall(Solve((Problem){BEAM, PINNED, 1, .options = "-eps_target 2.5 -eps_tol 1.5e-9"}, &eigen));
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSGetTarget(eps, &target));
  Expect(target == 2.5 && strtod("0,5", NULL) == 0.5, "The target was misread, or the locale not restored");
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Stiffness(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar c[], PetscScalar P[], PetscScalar k[], void *ctx)
{
  (void)bvp, (void)x, (void)P, (void)k, (void)ctx;
  for (PetscInt i = 0; i < count; i++) c[i] = 3;
  return PETSC_SUCCESS;
}

/* The partition that the eigensolver has adapted stays in the solver, with its nodes. */
static PetscErrorCode TestBeamFromC(void)
{
  PetscComplex exact[20];
  PetscInt     m, n, size;
  int          zeroth = 0;
  BVP4         bvp;
  BVP4Eigen    eigen;
  EPS          eps;
  Vec          nodes;

  PetscFunctionBeginUser;
  PinnedSpectrum(3, exact);
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  PetscCall(BVP4SetBeam(bvp, Stiffness, NULL));
  PetscCall(BVP4SetConditions(bvp, PINNED));
  PetscCall(BVP4EigenCreate(bvp, &eigen));
  PetscCall(BVP4EigenSetMass(eigen, Unit, &zeroth));
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSSetDimensions(eps, 12, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(ExpectSpectrum(eigen, (Problem){.nev = 12}, 20, exact, ACCURATE));
  PetscCall(BVP4CreateNodalVec(bvp, &nodes));
  PetscCall(BVP4GetNodes(bvp, nodes));
  PetscCall(BVP4GetPartition(bvp, NULL, &m, NULL));
  PetscCall(BVP4GetNodeCount(bvp, &n));
  PetscCall(VecGetLocalSize(nodes, &size));
  Expect(size == m * n, "The nodal vector is not on the eigensolver's partition");
  PetscCall(VecDestroy(&nodes));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscBool comma = PETSC_FALSE;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-comma", &comma, NULL));
  if (comma) PetscCall(TestDecimalComma());
  PetscCall(TestMassesFromC());
  PetscCall(TestBeamFromC());
  PetscCall(TestOwnEPS());
  PetscCall(TestOwnTransformation(STSHIFT));
  PetscCall(TestOwnTransformation(STSINVERT));
  PetscCall(TestCallsOnEPS());
  PetscCall(TestReuse());
  PetscCall(TestViewers());
  PetscCall(TestFixedPartition());
  PetscCall(TestFailures());
  PetscCall(TestRefusals());
  PetscCall(SlepcFinalize());
  return 0;
}
