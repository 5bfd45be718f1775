/* The solution operator, as a Mat and as a PC. */
#include "embedding/vectors.h"

/* The j-th derivative of sin(pi x) / (pi^4 + k), which solves u'''' + k u = sin(pi x) between pinned ends; for j < 0, that load. */
static PetscScalar Mode(void *ctx, PetscInt j, PetscReal x)
{
  if (j < 0) return PetscSinReal(PETSC_PI * x);
  return PetscPowRealInt(PETSC_PI, j) * PetscSinReal(PETSC_PI * (x + (PetscReal)j / 2)) /
         (PetscPowRealInt(PETSC_PI, 4) + *(PetscReal *)ctx);
}

/* The operator must ignore the load, the point load and the value at the end. The beam's own solution has u(1) = 3. */
static PetscErrorCode CreateBeam(PetscInt m, BVP4 *bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  PetscCall(BVP4SetInterval(*bvp, 0, 1));
  PetscCall(BVP4SetEquation(*bvp, "u'''' + k*u = 1 + delta(x - 0.5)"));
  PetscCall(BVP4SetDefinitions(*bvp, "k = 10"));
  PetscCall(BVP4SetConditions(*bvp, "pinned(0); u(1) = 3; u''(1) = 0"));
  PetscCall(BVP4SetPanelCount(*bvp, m));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectMode(BVP4 bvp, PetscReal k, PetscInt j, Vec u)
{
  Vec exact;

  PetscFunctionBeginUser;
  PetscCall(CreateSamples(bvp, Mode, &k, j, &exact));
  PetscCall(ExpectClose(u, exact));
  PetscCall(VecDestroy(&exact));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestProducts(PetscInt m)
{
  const PetscReal ends[2] = {0.5, 1};
  BVP4            bvp;
  Mat             S[5];
  Vec             f, u, spoilt;
  PetscScalar     own[2], again[2];
  PetscInt        before, after;

  PetscFunctionBeginUser;
  PetscCall(CreateBeam(m, &bvp));
  PetscCall(CreateSamples(bvp, Mode, NULL, -1, &f));
  PetscCall(VecDuplicate(f, &u));
  PetscCall(EventCount("BVP4Factor", &before));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4Evaluate(bvp, 0, 2, ends, own));
  for (PetscInt j = 0; j < 5; j++) {
    PetscCall(BVP4CreateSolutionOperator(bvp, j, &S[j]));
    PetscCall(MatMult(S[j], f, u));
    PetscCall(ExpectMode(bvp, 10, j, u));
  }
  PetscCall(BVP4EvaluateAtNodes(bvp, 1, u)); /* of the last product */
  PetscCall(ExpectMode(bvp, 10, 1, u));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4Evaluate(bvp, 0, 2, ends, again));
  ExpectSmall(PetscAbsScalar(again[0] - own[0]) + PetscAbsScalar(again[1] - 3), TOLERANCE);
  PetscCall(EventCount("BVP4Factor", &after));
  Expect(after == before + 1);

  PetscCall(BVP4SetDefinitions(bvp, "k = 500"));
  PetscCall(MatMult(S[0], f, u));
  PetscCall(ExpectMode(bvp, 500, 0, u));
  PetscCall(BVP4SetPanelCount(bvp, m + 2));
  ExpectError(MatMult(S[0], f, u), "layout");
  PetscCall(BVP4SetPanelCount(bvp, m));
  PetscCall(VecDuplicate(f, &spoilt));
  PetscCall(VecSet(spoilt, (PetscReal)INFINITY));
  ExpectError(MatMult(S[0], spoilt, u), PetscDefined(USE_DEBUG) ? "" : "not finite"); /* a debugging PETSc objects first */
  ;
  PetscCall(VecDestroy(&spoilt));
  ExpectError(BVP4CreateSolutionOperator(bvp, 5, &S[0]), "0 to 4");

  PetscCall(BVP4Destroy(&bvp)); /* the matrices keep it alive */
  PetscCall(MatMult(S[4], f, u));
  PetscCall(VecScale(u, 1 + 500 / PetscPowRealInt(PETSC_PI, 4)));
  PetscCall(ExpectClose(u, f));
  for (PetscInt j = 0; j < 5; j++) PetscCall(MatDestroy(&S[j]));
  PetscCall(VecDestroy(&u));
  PetscCall(VecDestroy(&f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each column is the product with that vector. There are more columns than fit one block, and the last is the solver's solution. */
static PetscErrorCode TestDenseProduct(PetscInt j, PetscBool spoil)
{
  enum {
    COLUMNS = 11
  };
  PetscInt rows;
  BVP4     bvp;
  Mat      S, copy, F, U;
  Vec      u, v;

  PetscFunctionBeginUser;
  PetscCall(CreateBeam(40, &bvp));
  PetscCall(BVP4CreateSolutionOperator(bvp, j, &S));
  PetscCall(MatDuplicate(S, MAT_COPY_VALUES, &copy));
  PetscCall(MatScale(S, 2));
  PetscCall(MatGetLocalSize(S, &rows, NULL));
  PetscCall(MatCreateDense(PETSC_COMM_WORLD, rows, PETSC_DECIDE, PETSC_DETERMINE, COLUMNS, NULL, &F));
  PetscCall(MatSetRandom(F, NULL));
  PetscCall(MatMatMult(S, F, MAT_INITIAL_MATRIX, PETSC_DEFAULT, &U));
  PetscCall(BVP4CreateNodalVec(bvp, &v));
  PetscCall(BVP4EvaluateAtNodes(bvp, j, v));
  for (PetscInt k = COLUMNS - 1; k >= 0; k--) {
    PetscReal size, apart;

    PetscCall(MatDenseGetColumnVecRead(F, k, &u));
    if (k < COLUMNS - 1) PetscCall(MatMult(copy, u, v));
    PetscCall(MatDenseRestoreColumnVecRead(F, k, &u));
    PetscCall(MatDenseGetColumnVecRead(U, k, &u));
    PetscCall(VecNorm(u, NORM_INFINITY, &size));
    PetscCall(VecAXPBY(v, 1, -2, u));
    PetscCall(VecNorm(v, NORM_INFINITY, &apart));
    PetscCall(MatDenseRestoreColumnVecRead(U, k, &u));
    Expect(size > 0 && apart <= TOLERANCE * size);
  }
  if (spoil) {
    PetscCall(MatDenseGetColumnVecWrite(F, 2, &u));
    PetscCall(VecSet(u, PETSC_MAX_REAL));
    PetscCall(VecScale(u, 2));
    PetscCall(MatDenseRestoreColumnVecWrite(F, 2, &u));
    ExpectError(MatMatMult(S, F, MAT_REUSE_MATRIX, PETSC_DEFAULT, &U), "could not be applied");
  }
  PetscCall(VecDestroy(&v));
  PetscCall(MatDestroy(&U));
  PetscCall(MatDestroy(&F));
  PetscCall(MatDestroy(&copy));
  PetscCall(MatDestroy(&S));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectStatesMoved(const Mat S[2], PetscObjectState states[2], PetscBool moved)
{
  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < 2; i++) {
    const PetscObjectState before = states[i];

    PetscCall(PetscObjectStateGet((PetscObject)S[i], &states[i]));
    Expect(moved == (states[i] > before));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Copies outlive the original, keep their own shifts, and follow the problem as it does. */
static PetscErrorCode TestCopies(void)
{
  const PetscScalar slope[4] = {0, 1, 0, 0};
  PetscObjectState  states[2] = {-1, -1};
  BVP4              bvp;
  Mat               S[2], other;
  Vec               f, u;

  PetscFunctionBeginUser;
  PetscCall(CreateBeam(4, &bvp));
  PetscCall(CreateSamples(bvp, Mode, NULL, -1, &f));
  PetscCall(VecDuplicate(f, &u));
  PetscCall(BVP4CreateSolutionOperator(bvp, 0, &other));
  PetscCall(MatDuplicate(other, MAT_COPY_VALUES, &S[0]));
  PetscCall(BVP4CreateSolutionOperator(bvp, 2, &S[1]));
  PetscCall(MatCopy(other, S[1], SAME_NONZERO_PATTERN));
  PetscCall(MatDestroy(&other));
  PetscCall(MatDuplicate(S[0], MAT_DO_NOT_COPY_VALUES, &other));
  PetscCall(MatDestroy(&other));
  PetscCall(MatScale(S[0], 2));
  PetscCall(ExpectStatesMoved(S, states, PETSC_TRUE));
  for (PetscInt i = 0; i < 2; i++) {
    PetscCall(MatMult(S[i], f, u));
    PetscCall(VecScale(u, (PetscReal)(i + 1) / 2));
    PetscCall(ExpectMode(bvp, 10, 0, u));
  }
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4SetNodalRightHandSide(bvp, f));
  PetscCall(ExpectStatesMoved(S, states, PETSC_FALSE));
  PetscCall(BVP4SetDefinitions(bvp, "k = 500"));
  PetscCall(ExpectStatesMoved(S, states, PETSC_TRUE));
  PetscCall(BVP4SetCondition(bvp, 1, slope, NULL, 0));
  PetscCall(ExpectStatesMoved(S, states, PETSC_TRUE));
  PetscCall(BVP4SetPanelCount(bvp, 6));
  PetscCall(ExpectStatesMoved(S, states, PETSC_TRUE));
  PetscCall(BVP4Destroy(&bvp));
  for (PetscInt i = 0; i < 2; i++) PetscCall(MatDestroy(&S[i]));
  PetscCall(VecDestroy(&u));
  PetscCall(VecDestroy(&f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateKSP(Mat A, BVP4 bvp, KSP *ksp, PC *pc)
{
  PetscFunctionBeginUser;
  PetscCall(KSPCreate(PETSC_COMM_WORLD, ksp));
  PetscCall(KSPSetOperators(*ksp, A, A));
  PetscCall(KSPGetPC(*ksp, pc));
  PetscCall(PCSetType(*pc, PCBVP4));
  PetscCall(PCBVP4SetBVP4(*pc, bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In the unknown u'''', the operator u'''' + 10 u is I + 10 S, with S that of the bare beam. The PC is its exact inverse. */
static PetscErrorCode TestPreconditioner(void)
{
  BVP4     bare, bvp, held;
  KSP      ksp;
  PC       pc;
  Mat      A;
  Vec      f, sigma;
  PetscInt j, its;

  PetscFunctionBeginUser;
  PetscCall(CreateBeam(4, &bare));
  PetscCall(BVP4SetDefinitions(bare, "k = 0"));
  PetscCall(BVP4CreateSolutionOperator(bare, 0, &A));
  PetscCall(MatScale(A, 10));
  PetscCall(MatShift(A, 1));
  PetscCall(CreateBeam(4, &bvp));
  PetscCall(CreateKSP(A, bvp, &ksp, &pc));
  PetscCall(PCBVP4GetBVP4(pc, &held));
  PetscCall(PCBVP4GetDerivative(pc, &j));
  Expect(held == bvp && j == 0);
  ExpectError(PCBVP4SetDerivative(pc, 5), "0 to 4");
  PetscCall(PCBVP4SetDerivative(pc, 4));
  PetscCall(PCBVP4GetDerivative(pc, &j));
  Expect(j == 4);

  PetscCall(MatCreateVecs(A, &sigma, &f));
  PetscCall(BVP4GetNodes(bvp, f)); /* which holds every mode */
  PetscCall(KSPSetTolerances(ksp, TOLERANCE, 0, PETSC_DEFAULT, 10));
  PetscCall(KSPSolve(ksp, f, sigma));
  PetscCall(KSPGetIterationNumber(ksp, &its));
  Expect(its == 1);
  PetscCall(VecDestroy(&f));
  PetscCall(CreateSamples(bvp, Mode, NULL, -1, &f));
  PetscCall(KSPSolve(ksp, f, sigma));
  PetscCall(ExpectMode(bvp, 10, 4, sigma));

  PetscCall(PCSetType(pc, PCNONE));
  PetscCall(PCBVP4SetDerivative(pc, 1));
  ExpectError(PCBVP4GetBVP4(pc, &held), "PCBVP4GetBVP4");
  PetscCall(VecDestroy(&sigma));
  PetscCall(VecDestroy(&f));
  PetscCall(KSPDestroy(&ksp));
  PetscCall(MatDestroy(&A));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(BVP4Destroy(&bare));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestFailure(const char definition[], const char conditions[], KSPType type)
{
  BVP4               bvp;
  KSP                ksp;
  PC                 pc;
  Mat                S, identity;
  Vec                f, u;
  KSPConvergedReason reason;
  PetscInt           local;

  PetscFunctionBeginUser;
  PetscCall(CreateBeam(4, &bvp));
  PetscCall(BVP4SetDefinitions(bvp, definition));
  PetscCall(BVP4SetConditions(bvp, conditions));
  PetscCall(BVP4CreateSolutionOperator(bvp, 0, &S));
  PetscCall(CreateSamples(bvp, Mode, NULL, -1, &f));
  PetscCall(VecDuplicate(f, &u));
  for (int twice = 0; twice < 2; twice++) ExpectError(MatMult(S, f, u), "singular");

  PetscCall(VecGetLocalSize(f, &local));
  PetscCall(MatCreateConstantDiagonal(PETSC_COMM_WORLD, local, local, PETSC_DETERMINE, PETSC_DETERMINE, 1, &identity));
  PetscCall(CreateKSP(identity, bvp, &ksp, &pc));
  PetscCall(KSPSetType(ksp, type));
  PetscCall(KSPSolve(ksp, f, u));
  PetscCall(KSPGetConvergedReason(ksp, &reason));
  Expect(reason == KSP_DIVERGED_PC_FAILED);

  PetscCall(BVP4SetDefinitions(bvp, "k = 10"));
  PetscCall(BVP4SetConditions(bvp, "pinned(0); pinned(1)"));
  PetscCall(PCApply(pc, f, u));
  PetscCall(ExpectMode(bvp, 10, 0, u));
  PetscCall(KSPSolve(ksp, f, u));
  PetscCall(KSPGetConvergedReason(ksp, &reason));
  Expect(reason > 0);

  PetscCall(BVP4SetDefinitions(bvp, definition));
  PetscCall(BVP4SetConditions(bvp, conditions));
  PetscCall(PCSetErrorIfFailure(pc, PETSC_TRUE));
  ExpectError(PCApply(pc, f, u), "singular");
  PetscCall(KSPDestroy(&ksp));
  PetscCall(MatDestroy(&identity));
  PetscCall(MatDestroy(&S));
  PetscCall(VecDestroy(&u));
  PetscCall(VecDestroy(&f));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscBool spoil;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-spoil", &spoil));
  PetscCall(PetscLogDefaultBegin());
  PetscCall(TestProducts(2));
  PetscCall(TestProducts(20));
  PetscCall(TestCopies());
  PetscCall(TestDenseProduct(0, spoil));
  PetscCall(TestDenseProduct(4, PETSC_FALSE));
  PetscCall(TestPreconditioner());
  PetscCall(TestFailure("k = 0", "free(0); free(1)", KSPPREONLY));
  PetscCall(TestFailure("k = -pi^4", "pinned(0); pinned(1)", KSPGMRES));
  PetscCall(PetscFinalize());
  return 0;
}
