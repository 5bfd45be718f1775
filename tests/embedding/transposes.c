/* Transposes through PETSc's own calls, and gradients by nodal data, against closed forms. */
#include "embedding/vectors.h"
#include "solver/typed.h"

/* Derivative j of the quartic whose coefficients are in ctx. */
static PetscScalar Quartic(void *ctx, PetscInt j, PetscReal x)
{
  const PetscScalar *c = ctx;
  PetscScalar        sum = 0;

  for (PetscInt k = 4; k >= j; k--) {
    PetscReal factor = 1;

    for (PetscInt i = 0; i < j; i++) factor *= k - i;
    sum = sum * x + factor * c[k];
  }
  return sum;
}

/* Pinned at both ends, u'''' = 24 has the first. With all four conditions at 0 it has the second, and the adjoint problem, with all four
   at 1 and the load 1, has the third. */
static PetscScalar PINNED[5] = {0, 1, 0, -2, 1}, FORWARD[5] = {0, 0, 0, 0, 1},
                   BACKWARD[5] = {(PetscReal)1 / 24, (PetscReal)-1 / 6, (PetscReal)1 / 4, (PetscReal)-1 / 6, (PetscReal)1 / 24};
static const Typed initial = {"0,1", "u'''' = 24", "clamped(0); u''(0) = 0; u'''(0) = 0", NULL, NULL};

/* v must be scale times the weights, times derivative i of one quartic and, unless it is NULL, derivative j of another. */
static PetscErrorCode ExpectWeighted(BVP4 bvp, Vec v, PetscReal scale, PetscScalar first[], PetscInt i, PetscScalar second[], PetscInt j)
{
  Vec exact, factor;

  PetscFunctionBeginUser;
  PetscCall(BVP4CreateNodalVec(bvp, &exact));
  PetscCall(BVP4GetWeights(bvp, exact));
  PetscCall(VecScale(exact, scale));
  for (PetscInt k = 0; k < (second ? 2 : 1); k++) {
    PetscCall(CreateSamples(bvp, Quartic, k ? second : first, k ? j : i, &factor));
    PetscCall(VecPointwiseMult(exact, exact, factor));
    PetscCall(VecDestroy(&factor));
  }
  PetscCall(ExpectClose(v, exact));
  PetscCall(VecDestroy(&exact));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateVectors(BVP4 bvp, PetscInt count, Vec v[], Vec *w)
{
  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < count; i++) PetscCall(BVP4CreateNodalVec(bvp, &v[i]));
  PetscCall(BVP4CreateNodalVec(bvp, w));
  PetscCall(BVP4GetWeights(bvp, *w));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DestroyAll(BVP4 *bvp, PetscInt count, Vec v[], Vec *w)
{
  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < count; i++) PetscCall(VecDestroy(&v[i]));
  PetscCall(VecDestroy(w));
  PetscCall(BVP4Destroy(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Between two layouts. */
static PetscErrorCode Move(Vec from, Vec to)
{
  VecScatter scatter;
  PetscInt   first, end;
  IS         mine;

  PetscFunctionBeginUser;
  PetscCall(VecGetOwnershipRange(from, &first, &end));
  PetscCall(ISCreateStride(PETSC_COMM_WORLD, end - first, first, 1, &mine));
  PetscCall(VecScatterCreate(from, mine, to, mine, &scatter));
  PetscCall(VecScatterBegin(scatter, from, to, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(VecScatterEnd(scatter, from, to, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(VecScatterDestroy(&scatter));
  PetscCall(ISDestroy(&mine));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The transpose takes the weights of the quadrature to those times the adjoint solution, and leaves the solver's solution alone. */
static PetscErrorCode TestAdjoint(const char options[])
{
  BVP4     bvp;
  Mat      S;
  KSP      ksp;
  PC       pc;
  Vec      v[3], w;
  PetscInt size;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&initial, options, &bvp));
  PetscCall(BVP4Solve(bvp));
  PetscCall(CreateVectors(bvp, 1, v, &w));
  PetscCall(BVP4CreateSolutionOperator(bvp, 0, &S));
  PetscCall(MatMultTranspose(S, w, v[0]));
  PetscCall(ExpectWeighted(bvp, v[0], 1, BACKWARD, 0, NULL, 0));
  PetscCall(BVP4EvaluateAtNodes(bvp, 0, v[0]));
  PetscCall(VecPointwiseMult(v[0], v[0], w));
  PetscCall(ExpectWeighted(bvp, v[0], 1, FORWARD, 0, NULL, 0));
  PetscCall(MatDestroy(&S));

  /* The same by PCBVP4, on vectors that cut through panels. */
  PetscCall(VecGetSize(w, &size));
  PetscCall(MatCreateConstantDiagonal(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, size, size, 1, &S));
  PetscCall(MatCreateVecs(S, &v[1], &v[2]));
  PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
  PetscCall(KSPSetOperators(ksp, S, S));
  PetscCall(KSPSetType(ksp, KSPPREONLY));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCSetType(pc, PCBVP4));
  PetscCall(PCBVP4SetBVP4(pc, bvp));
  PetscCall(Move(w, v[1]));
  PetscCall(KSPSolveTranspose(ksp, v[1], v[2]));
  PetscCall(Move(v[2], v[0]));
  PetscCall(ExpectWeighted(bvp, v[0], 1, BACKWARD, 0, NULL, 0));
  PetscCall(KSPDestroy(&ksp));
  PetscCall(MatDestroy(&S));
  PetscCall(DestroyAll(&bvp, 3, v, &w));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The KSP of the match, and PCBVP4BAND on an assembled copy of its matrix, undo a product with the transpose. */
static PetscErrorCode TestBand(const char conditions[], PetscInt m)
{
  BVP4 bvp;
  KSP  ksp[2];
  PC   pc;
  Mat  A[2];
  Vec  r, z, found;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&(Typed){"0,1", "u'''' + 20*x*u' + 3000*u = 1", conditions, NULL, NULL}, "", &bvp));
  PetscCall(BVP4SetPanelCount(bvp, m));
  PetscCall(BVP4CreateMatchMatrix(bvp, &A[1]));
  PetscCall(BVP4GetMatchKSP(bvp, &ksp[0]));
  PetscCall(KSPGetOperators(ksp[0], &A[0], NULL));
  PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp[1]));
  PetscCall(KSPSetOperators(ksp[1], A[1], A[1]));
  PetscCall(KSPSetType(ksp[1], KSPPREONLY));
  PetscCall(KSPGetPC(ksp[1], &pc));
  PetscCall(PCSetType(pc, PCBVP4BAND));
  PetscCall(MatCreateVecs(A[1], &z, &r));
  PetscCall(VecDuplicate(r, &found));
  PetscCall(VecSetRandom(r, NULL));
  for (PetscInt i = 0; i < 2; i++) {
    PetscCall(MatMultTranspose(A[1 - i], r, z));
    PetscCall(KSPSolveTranspose(ksp[i], z, found));
    PetscCall(ExpectClose(found, r));
  }
  PetscCall(VecDestroy(&r));
  PetscCall(VecDestroy(&z));
  PetscCall(VecDestroy(&found));
  PetscCall(KSPDestroy(&ksp[1]));
  PetscCall(MatDestroy(&A[1]));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* J is the integral of u. With v the adjoint solution, its gradient by a_j is -v u^(j), and that by f is v. */
static PetscErrorCode TestGradient(void)
{
  BVP4 bvp;
  Vec  v[6], w;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&initial, "", &bvp));
  ExpectError(BVP4ComputeNodalGradient(bvp, NULL, NULL, NULL), "no call of BVP4Solve()");
  PetscCall(BVP4Solve(bvp));
  PetscCall(CreateVectors(bvp, 6, v, &w));
  ExpectError(BVP4ComputeNodalGradient(bvp, (Vec[5]){w}, v, NULL), "BVP4SetNodalCoefficients()");
  PetscCall(BVP4ComputeNodalGradient(bvp, (Vec[5]){w}, NULL, v[5]));
  PetscCall(ExpectWeighted(bvp, v[5], 1, BACKWARD, 0, NULL, 0));

  PetscCall(BVP4FreezePartition(bvp));
  PetscCall(VecSet(v[4], 2));
  PetscCall(VecSet(v[5], 48));
  PetscCall(BVP4SetNodalCoefficients(bvp, (Vec[5]){[4] = v[4]}));
  PetscCall(BVP4SetNodalRightHandSide(bvp, v[5]));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4ComputeNodalGradient(bvp, (Vec[5]){w}, v, v[5]));
  for (PetscInt j = 0; j <= 4; j++) PetscCall(ExpectWeighted(bvp, v[j], -0.5, BACKWARD, 0, FORWARD, j));
  PetscCall(ExpectWeighted(bvp, v[5], 0.5, BACKWARD, 0, NULL, 0));

  /* The integrals of u' and u'''' are u(1) and u'''(1), whose adjoint solutions are -v' and v''''. */
  PetscCall(BVP4ComputeNodalGradient(bvp, (Vec[5]){[1] = w, [4] = w}, NULL, v[5]));
  PetscCall(VecAXPY(v[5], -0.5, w));
  PetscCall(ExpectWeighted(bvp, v[5], -0.5, BACKWARD, 1, NULL, 0));

  ExpectError(BVP4ComputeNodalGradient(bvp, (Vec[5]){NULL}, v, NULL), "all are NULL");
  ExpectError(BVP4ComputeNodalGradient(bvp, (Vec[5]){w}, v, v[1]), "of its own");
  ExpectError(BVP4ComputeNodalBeamGradient(bvp, (Vec[5]){w}, v[0], NULL, NULL, NULL), "BVP4SetNodalBeam()");
  PetscCall(VecSet(w, (PetscReal)NAN));
  ExpectError(BVP4ComputeNodalGradient(bvp, (Vec[5]){w}, v, NULL), "not finite");
  PetscCall(DestroyAll(&bvp, 6, v, &w));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A pinned beam is self-adjoint, so with c = 2 and f = 48 the adjoint solution is v = u / 48. By parts, the gradients by c, P and k are
   -v'' u'', v' u' and -v u. */
static PetscErrorCode TestBeamGradient(void)
{
  BVP4 bvp;
  Vec  v[4], w;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&(Typed){"0,1", "u'''' = 0", "pinned(0); pinned(1)", NULL, NULL}, "-bvp4_m 5", &bvp));
  PetscCall(CreateVectors(bvp, 4, v, &w));
  PetscCall(VecSet(v[0], 2));
  PetscCall(VecSet(v[3], 48));
  PetscCall(BVP4SetNodalBeam(bvp, v[0], NULL, NULL));
  PetscCall(BVP4SetNodalRightHandSide(bvp, v[3]));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4ComputeNodalBeamGradient(bvp, (Vec[5]){w}, v[0], v[1], v[2], v[3]));
  for (PetscInt i = 0; i < 3; i++) PetscCall(ExpectWeighted(bvp, v[i], (PetscReal)(i == 1 ? 1 : -1) / 48, PINNED, 2 - i, PINNED, 2 - i));
  PetscCall(ExpectWeighted(bvp, v[3], (PetscReal)1 / 48, PINNED, 0, NULL, 0));
  ExpectError(BVP4ComputeNodalGradient(bvp, (Vec[5]){w}, (Vec[5]){v[0]}, NULL), "BVP4ComputeNodalBeamGradient()");

  /* Such a beam has u''' and u'''' only by differentiation, which magnifies rounding by the square of the number of nodes each time. */
  PetscCall(VecSetRandom(v[0], NULL));
  PetscCall(VecSetRandom(v[1], NULL));
  for (PetscInt j = 3; j <= 4; j++) {
    PetscScalar products[2];
    Mat         S;

    PetscCall(BVP4CreateSolutionOperator(bvp, j, &S));
    PetscCall(MatMult(S, v[0], v[2]));
    PetscCall(MatMultTranspose(S, v[1], v[3]));
    PetscCall(VecTDot(v[1], v[2], &products[0]));
    PetscCall(VecTDot(v[0], v[3], &products[1]));
    ExpectSmall(PetscAbsScalar(products[0] / products[1] - 1), TOLERANCE * PetscPowRealInt(80 * 16, j - 2));
    PetscCall(MatDestroy(&S));
  }
  PetscCall(DestroyAll(&bvp, 4, v, &w));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A transposed product finds a singular problem by itself. */
static PetscErrorCode TestSingular(const char conditions[])
{
  BVP4 bvp;
  Mat  S;
  Vec  v, w;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&(Typed){"0,1", "u'''' + pi^2*u'' = 0", conditions, NULL, NULL}, "-bvp4_m 4", &bvp));
  PetscCall(CreateVectors(bvp, 1, &v, &w));
  PetscCall(BVP4CreateSolutionOperator(bvp, 0, &S));
  for (PetscInt again = 0; again < 2; again++) ExpectError(MatMultTranspose(S, w, v), "singular");
  PetscCall(MatDestroy(&S));
  PetscCall(DestroyAll(&bvp, 1, &v, &w));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestAdjoint("-bvp4_m 1"));
  PetscCall(TestAdjoint("-bvp4_m 7 -bvp4_correction_max_it 0"));
  if (PetscDefined(USE_REAL_DOUBLE)) PetscCall(TestAdjoint("-bvp4_m 30000 -bvp4_n 5")); /* no digit is lost to the number of panels */
  for (PetscInt m = 2; m <= 18; m *= 3) {
    PetscCall(TestBand("periodic", m));
    PetscCall(TestBand("clamped(0); support(0.5); u'(1) = 0; integral(u) + u(0.25) = 0", m));
  }
  PetscCall(TestGradient());
  PetscCall(TestBeamGradient());
  PetscCall(TestSingular("pinned(0); pinned(1)"));
  PetscCall(TestSingular("periodic"));
  PetscCall(PetscFinalize());
  return 0;
}
