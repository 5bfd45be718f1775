/* The match between panels: its rows, its ranks and its solvers. */
#include "solver/typed.h"
#include <petsc/private/petscimpl.h>
#if defined(BVP4_HAVE_SLEPC)
  #include <bvp4eigen.h>
#endif

/* Any number of panels gives this exactly, since it is a polynomial. Every condition couples the ends. */
static const Typed coupled = {"0,1", "u'''' + x*u'' - 2*u = 360*x^2 + 30*x^5 - 2*x^6 - 2*x",
                              "u(0) + u(1) = 2; u'(0) - 2*u'(1) = -13; u''(0) + u''(1) + u(1) = 32; u'''(1) - u'''(0) + u'(0) = 121",
                              "x^6 + x", "30*x^4"};

/* From fewer panels than ranks to many, all in one solver. */
static PetscErrorCode TestCoupledEnds(const char options[])
{
  const PetscInt counts[] = {1, 2, 3, 4, 5, 6, 9, 17, 41, 5000};
  Outcome        outcome;
  BVP4           bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&coupled, "-bvp4_n 4 -bvp4_scan_points 0", &bvp));
  PetscCall(ApplyOptions(bvp, options));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(counts); i++) {
    PetscCall(BVP4SetPanelCount(bvp, counts[i]));
    PetscCall(TypedSolve(&coupled, bvp, &outcome));
    ExpectSmall(outcome.error, TOLERANCE);
  }
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u^(j) of x^4 + k (x^3 - x + 1), the solution to the right of k joints. */
static PetscReal Piece(PetscInt k, PetscInt j, PetscReal x)
{
  const PetscReal quartic[4] = {x * x * x * x, 4 * x * x * x, 12 * x * x, 24 * x}, cubic[4] = {x * x * x - x + 1, 3 * x * x - 1, 6 * x, 6};

  return quartic[j] + k * cubic[j];
}

/* Full rows, each in units of its own. */
static PetscErrorCode SetFullJoint(BVP4 bvp, PetscInt k, PetscReal c)
{
  PetscScalar C[16], D[16], g[4] = {0};

  PetscFunctionBeginUser;
  for (PetscInt e = 0; e < 16; e++) {
    const PetscReal unit = PetscPowRealInt(1024, 2 * (e / 4) - 3), diagonal = e % 5 ? 0 : 1;

    C[e] = unit * (PetscSinReal(e + k) / 8 - diagonal);
    D[e] = unit * (PetscCosReal(e * e + k) / 8 + diagonal);
    g[e / 4] += C[e] * Piece(k, e % 4, c) + D[e] * Piece(k + 1, e % 4, c);
  }
  PetscCall(BVP4SetJoint(bvp, c, C, D, g));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestGeneralJoints(const char options[])
{
  const Typed     beam = {"0,1", "u'''' = 24", "clamped(0); u(1) = 4; u'(1) = 10", NULL, NULL};
  const PetscReal places[3] = {0.25, 0.4375, 0.875};
  BVP4            bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&beam, options, &bvp));
  for (PetscInt k = 0; k < 3; k++) PetscCall(SetFullJoint(bvp, k, places[k]));
  PetscCall(BVP4Solve(bvp));
  for (BVP4Side side = BVP4_SIDE_LEFT; side <= BVP4_SIDE_RIGHT; side++) {
    for (PetscInt j = 0; j < 4; j++) {
      PetscScalar u[3];

      PetscCall(BVP4EvaluateQuantity(bvp, (BVP4Quantity)j, side, 3, places, u));
      for (PetscInt k = 0; k < 3; k++)
        ExpectSmall(PetscAbsScalar(u[k] - Piece(k + (side == BVP4_SIDE_RIGHT), j, places[k])), TOLERANCE * Piece(3, j, 1));
    }
  }
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The matrix has zeros on its diagonal, on which these solvers fail, some of them without a word. */
static PetscErrorCode TestFailureIsNeverASolution(PetscMPIInt ranks)
{
  const char *const solvers[] = {
    "-bvp4_match_pc_type jacobi",
    "-bvp4_match_pc_type bjacobi",
    "-bvp4_match_pc_type none -bvp4_match_ksp_type gmres -bvp4_match_ksp_max_it 5 -bvp4_match_ksp_convergence_test skip",
    "-bvp4_match_pc_type redundant",
    "-bvp4_match_pc_type lu -bvp4_match_pc_factor_mat_solver_type petsc",
    "-bvp4_match_pc_type ilu -bvp4_match_pc_factor_shift_type nonzero"};
  const size_t count = ranks == 1 ? 6 : 4;
  PetscInt     refusals = 0;

  PetscFunctionBeginUser;
  for (size_t i = 0; i < count; i++) {
    Outcome outcome;
    BVP4    bvp;

    PetscCall(TypedCreate(&coupled, solvers[i], &bvp));
    PetscCall(BVP4SetPanelCount(bvp, 23));
    PetscCall(TypedSolve(&coupled, bvp, &outcome));
    Expect(outcome.reason == BVP4_DIVERGED_MATCH || outcome.error <= TOLERANCE);
    refusals += outcome.reason < 0;
    PetscCall(BVP4Destroy(&bvp));
  }
  Expect(refusals >= 2);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestSolver(const char options[])
{
  Outcome outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedRun(&coupled, options, &outcome));
  ExpectSmall(outcome.error, TOLERANCE);
  PetscCall(TestGeneralJoints(options));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestLU(void)
{
  PetscFunctionBeginUser;
#if defined(PETSC_HAVE_SUITESPARSE) || defined(PETSC_HAVE_SUPERLU)
  PetscCall(TestSolver("-bvp4_match_pc_type lu"));
  PetscCall(TestCoupledEnds("-bvp4_match_pc_type lu"));
#else
  Outcome outcome;
  BVP4    bvp;

  PetscCall(TypedCreate(&coupled, "-bvp4_match_pc_type lu", &bvp));
  ExpectError(TypedSolve(&coupled, bvp, &outcome), "neither UMFPACK nor SuperLU");
  PetscCall(BVP4Destroy(&bvp));
#endif
#if defined(PETSC_HAVE_SUITESPARSE)
  PetscCall(TestSolver("-bvp4_m 29 -bvp4_match_pc_type lu -bvp4_match_pc_factor_mat_solver_type umfpack"));
#endif
#if defined(PETSC_HAVE_SUPERLU)
  PetscCall(TestCoupledEnds("-bvp4_match_pc_type lu -bvp4_match_pc_factor_mat_solver_type superlu"));
#endif
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The copy must be the matrix that the KSP solves with, and must outlast the solver, as the KSP's own shell cannot. */
static PetscErrorCode TestMatrix(void)
{
  BVP4      bvp;
  KSP       ksp;
  Mat       A, shell;
  Vec       z, r, found;
  PetscInt  size;
  PetscReal error;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&coupled, "-bvp4_m 7", &bvp));
  PetscCall(BVP4CreateMatchMatrix(bvp, &A));
  PetscCall(MatGetSize(A, &size, NULL));
  Expect(size == 4 * (7 + 1));
  PetscCall(MatCreateVecs(A, &z, &r));
  PetscCall(VecDuplicate(z, &found));
  PetscCall(VecSet(z, 1));
  PetscCall(MatMult(A, z, r));
  PetscCall(BVP4GetMatchKSP(bvp, &ksp));
  PetscCall(KSPSolve(ksp, r, found));
  PetscCall(VecAXPY(found, -1, z));
  PetscCall(VecNorm(found, NORM_INFINITY, &error));
  ExpectSmall(error, TOLERANCE * 7 * 7 * 7); /* the rows weigh the third derivative by the cube of a panel's width */
  PetscCall(KSPGetOperators(ksp, &shell, NULL));
  PetscCall(PetscObjectReference((PetscObject)shell));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(MatMult(A, z, r));
  ExpectError(MatMult(shell, z, found), "is gone");
  PetscCall(MatDestroy(&shell));
  PetscCall(MatDestroy(&A));
  PetscCall(VecDestroy(&z));
  PetscCall(VecDestroy(&r));
  PetscCall(VecDestroy(&found));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What the user has taken from the KSP must keep its size, or hear of the change, when the partition changes. */
static PetscErrorCode TestHeldObjects(void)
{
  PetscObjectState before, after;
  Outcome          outcome;
  PetscInt         size;
  BVP4             bvp;
  KSP              ksp;
  Mat              shell;
  Vec              held = NULL;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&coupled, "", &bvp));
  PetscCall(BVP4GetMatchKSP(bvp, &ksp));
  for (PetscInt m = 3; m < 8; m++) {
    PetscCall(BVP4SetPanelCount(bvp, m));
    PetscCall(TypedSolve(&coupled, bvp, &outcome));
    ExpectSmall(outcome.error, TOLERANCE);
    PetscCall(KSPGetOperators(ksp, &shell, NULL));
    PetscCall(MatGetSize(shell, &size, NULL));
    Expect(size == 4 * (m + 1));
    if (m == 5) PetscCall(MatCreateVecs(shell, &held, NULL));
  }
  PetscCall(VecGetSize(held, &size));
  Expect(size == 4 * (5 + 1));
  PetscCall(PetscObjectReference((PetscObject)shell));
  PetscCall(PetscObjectStateGet((PetscObject)shell, &before));
  PetscCall(BVP4SetPanelCount(bvp, 4));
  PetscCall(BVP4SetUp(bvp));
  PetscCall(PetscObjectStateGet((PetscObject)shell, &after));
  Expect(after > before);
  PetscCall(MatDestroy(&shell));
  PetscCall(VecDestroy(&held));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#if defined(BVP4_HAVE_SLEPC)
/* An eigensolver's operator has a match of its own, which it solves with the same KSP. */
static PetscErrorCode TestMatrixAfterEigenOperator(void)
{
  const Typed beam = {"0,1", "u'''' + u = lambda*u", "clamped(0); clamped(1)", NULL, NULL};
  PetscScalar shift;
  PetscBool   equal;
  BVP4Eigen   eigen;
  BVP4        bvp;
  Mat         K, before, after;
  Vec         x, y;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&beam, "-bvp4_m 5", &bvp));
  PetscCall(BVP4EigenCreate(bvp, &eigen));
  PetscCall(BVP4EigenCreateOperator(eigen, 300, 1, &K, &shift));
  PetscCall(BVP4CreateMatchMatrix(bvp, &before));
  PetscCall(MatCreateVecs(K, &x, &y));
  PetscCall(VecSet(x, 1));
  PetscCall(MatMult(K, x, y));
  PetscCall(BVP4CreateMatchMatrix(bvp, &after));
  PetscCall(MatEqual(before, after, &equal));
  Expect(equal);
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&y));
  PetscCall(MatDestroy(&before));
  PetscCall(MatDestroy(&after));
  PetscCall(MatDestroy(&K));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}
#endif

int main(int argc, char **argv)
{
  PetscMPIInt ranks;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &ranks));
  PetscCall(TestCoupledEnds(""));
  PetscCall(TestCoupledEnds("-bvp4_match_ksp_type gmres"));
  PetscCall(TestCoupledEnds("-bvp4_match_ksp_reuse_preconditioner"));
  PetscCall(TestGeneralJoints("-bvp4_partition points"));
  PetscCall(TestGeneralJoints("-bvp4_m 29"));
  PetscCall(TestSolver(""));
  PetscCall(TestSolver("-bvp4_match_ksp_type gmres"));
  PetscCall(TestLU());
  PetscCall(TestMatrix());
  PetscCall(TestHeldObjects());
#if defined(BVP4_HAVE_SLEPC)
  PetscCall(TestMatrixAfterEigenOperator());
#endif
  PetscCall(TestFailureIsNeverASolution(ranks));
  PetscCall(PetscFinalize());
  return 0;
}
