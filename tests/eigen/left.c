/* The transpose of the eigen operator, left modes and condition numbers, against closed forms. */
#include "eigen/common.h"

/* The partition resolves a left mode to this, and its norm is then as good. */
#define RESOLVED (PETSC_SQRT_MACHINE_EPSILON / 100)

#define COUNT(array) ((PetscInt)PETSC_STATIC_ARRAY_LENGTH(array))

static PetscErrorCode SolveTwoSided(Problem problem, BVP4Eigen *eigen)
{
  PetscFunctionBeginUser;
  problem.options = "-eps_two_sided";
  PetscCall(Solve(problem, eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectCondition(BVP4Eigen eigen, PetscInt i, PetscReal exact)
{
  PetscReal condition;

  PetscFunctionBeginUser;
  PetscCall(BVP4EigenGetConditionNumber(eigen, i, &condition));
  Expect(PetscAbsReal(condition / exact - 1) <= RESOLVED, "Eigenvalue %" PetscInt_FMT " has the condition number %.15g, not %.15g", i,
         (double)condition, (double)exact);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* This rank's nodes and weights, with a mode and a left mode there. */
typedef struct {
  PetscInt      count;
  PetscReal    *x, *w;
  PetscComplex *u, *v;
} Nodal;

static PetscErrorCode GetNodal(BVP4Eigen eigen, PetscInt right, PetscInt left, Nodal *nodal)
{
  const PetscScalar *e[6];
  Vec                v[6];
  BVP4               bvp;

  PetscFunctionBeginUser;
  PetscCall(BVP4EigenGetBVP4(eigen, &bvp));
  for (PetscInt k = 0; k < 6; k++) PetscCall(BVP4CreateNodalVec(bvp, &v[k]));
  PetscCall(BVP4GetNodes(bvp, v[0]));
  PetscCall(BVP4GetWeights(bvp, v[1]));
  PetscCall(BVP4EigenEvaluateAtNodes(eigen, right, 0, v[2], v[3]));
  PetscCall(BVP4EigenEvaluateLeftAtNodes(eigen, left, v[4], v[5]));
  PetscCall(VecGetLocalSize(v[0], &nodal->count));
  PetscCall(PetscMalloc4(nodal->count, &nodal->x, nodal->count, &nodal->w, nodal->count, &nodal->u, nodal->count, &nodal->v));
  for (PetscInt k = 0; k < 6; k++) PetscCall(VecGetArrayRead(v[k], &e[k]));
  for (PetscInt i = 0; i < nodal->count; i++) {
    nodal->x[i] = PetscRealPart(e[0][i]);
    nodal->w[i] = PetscRealPart(e[1][i]);
    nodal->u[i] = e[2][i] + PETSC_i * e[3][i];
    nodal->v[i] = e[4][i] + PETSC_i * e[5][i];
  }
  for (PetscInt k = 0; k < 6; k++) {
    PetscCall(VecRestoreArrayRead(v[k], &e[k]));
    PetscCall(VecDestroy(&v[k]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Left mode i must be factor exp(rate x) times mode i, in the mean square. */
static PetscErrorCode ExpectLeft(BVP4Eigen eigen, PetscInt i, PetscComplex factor, PetscReal rate)
{
  PetscReal sums[2] = {0, 0};
  Nodal     at;

  PetscFunctionBeginUser;
  PetscCall(GetNodal(eigen, i, i, &at));
  for (PetscInt k = 0; k < at.count; k++) {
    sums[0] += at.w[k] * PetscSqr(PetscAbsComplex(at.v[k] - factor * PetscExpReal(rate * at.x[k]) * at.u[k]));
    sums[1] += at.w[k] * PetscSqr(PetscAbsComplex(at.v[k]));
  }
  PetscCall(PetscFree4(at.x, at.w, at.u, at.v));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, sums, 2, MPIU_REAL, MPIU_SUM, PETSC_COMM_WORLD));
  Expect(sums[0] <= PetscSqr(RESOLVED) * sums[1], "Left mode %" PetscInt_FMT " is wrong by %g", i,
         (double)PetscSqrtReal(sums[0] / sums[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Also with multiple eigenvalues, of which the list may hold only one copy, and with masses that vary or stand at points. */
static PetscErrorCode TestSelfAdjoint(void)
{
  const Problem  problems[] = {{"u'''' = lambda*u", "clamped(0); free(1)", .nev = 4},
                               {"u'''' = lambda*u", "free(0); free(1)", .nev = 3},
                               {"u'''' + u = lambda*u", "periodic", .nev = 4},
                               {"u'''' + (x^2 + 1)*u = lambda*u", "decays(-inf); decays(inf)", .nev = 2, .interval = "-inf,inf"},
                               {"((1 + x)*u'')'' = lambda*(2 + sin(x) + delta(x - 0.4))*u", "clamped(0); support(0.7); free(1)", .nev = 3},
                               {"u'''' = lambda*u", "clamped(0); u''(1) = 0; u'''(1) = -2*lambda*u(1)", .nev = 3},
                               {"((1 + x)*u'')'' + lambda*u'' = 0", "clamped(0); clamped(1)", .nev = 2}};
  const PetscInt unit_mass = 4;

  PetscFunctionBeginUser;
  for (PetscInt p = 0; p < COUNT(problems); p++) {
    BVP4Eigen eigen;

    PetscCall(SolveTwoSided(problems[p], &eigen));
    for (PetscInt i = 0; i < problems[p].nev; i++) {
      PetscCall(ExpectCondition(eigen, i, 1));
      if (p < unit_mass) PetscCall(ExpectLeft(eigen, i, 1, 0));
    }
    PetscCall(BVP4EigenDestroy(&eigen));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The integral of exp(2 c x) sin(k x)^2 over [0, 1], for a multiple k of pi. */
static PetscReal Square(PetscReal c, PetscReal k)
{
  return (PetscExpReal(2 * c) - 1) * k * k / (4 * c * (c * c + k * k));
}

/* (D - c)^4 has the modes exp(c x) sin(k x), and the left modes exp(-c x) sin(k x). */
static PetscErrorCode TestDrift(PetscInt c)
{
  char      definitions[32];
  BVP4Eigen eigen;

  PetscFunctionBeginUser;
  PetscCall(PetscSNPrintf(definitions, sizeof(definitions), "c = %" PetscInt_FMT, c));
  PetscCall(SolveTwoSided((Problem){"u'''' - 4*c*u''' + 6*c^2*u'' - 4*c^3*u' + c^4*u = lambda*u",
                                    "u(0) = 0; u(1) = 0; u''(0) = 2*c*u'(0); u''(1) = 2*c*u'(1)", .nev = 3, .definitions = definitions},
                          &eigen));
  for (PetscInt i = 0; i < 3; i++) {
    const PetscReal k = (i + 1) * PETSC_PI;

    PetscCall(ExpectCondition(eigen, i, 2 * PetscSqrtReal(Square(c, k) * Square(-c, k))));
    PetscCall(ExpectLeft(eigen, i, 2 * Square(c, k), -2 * c));
  }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The mode sin(pi x) has no layer, but the adjoint conditions give its left mode one of width 1 / 300 at x = 0. The integral of v (L - lambda) g must vanish for any g that meets the conditions, and so for one that lives in that layer. */
static PetscErrorCode TestLayerOfLeftMode(void)
{
  const PetscReal k = 300, pi2 = PetscSqr(PETSC_PI), lambda = pi2 * (pi2 + k * k);
  PetscReal       sums[2] = {0, 0};
  BVP4Eigen       eigen;
  Nodal           at;

  PetscFunctionBeginUser;
  PetscCall(SolveTwoSided(
    (Problem){"u'''' - 300^2*u'' = lambda*u", "u(0) = 0; u'''(0) + pi^2*u'(0) = 0; pinned(1)", .nev = 1, .target = lambda}, &eigen));
  PetscCall(GetNodal(eigen, 0, 0, &at));
  for (PetscInt i = 0; i < at.count; i++) {
    /* g = x^4 exp(-k x), whose fourth and second derivatives give these polynomials in t = k x. */
    const PetscReal t = k * at.x[i], Lg = (24 + t * (-96 + t * (60 - 8 * t)) - lambda * PetscPowRealInt(at.x[i], 4)) * PetscExpReal(-t);

    sums[0] += at.w[i] * Lg * PetscRealPartComplex(at.v[i]);
    sums[1] += at.w[i] * PetscAbsReal(Lg * PetscRealPartComplex(at.v[i]));
  }
  PetscCall(PetscFree4(at.x, at.w, at.u, at.v));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, sums, 2, MPIU_REAL, MPIU_SUM, PETSC_COMM_WORLD));
  Expect(PetscAbsReal(sums[0]) <= 100 * RESOLVED * sums[1], "The layer of the left mode is wrong by %g", (double)(sums[0] / sums[1]));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* lambda^2 + c lambda + k^4 = 0 for the mode sin(k x), which is its own left mode. The right side has the derivative -(c + 2 lambda) u. */
static PetscErrorCode TestDamping(void)
{
  const PetscReal c = 30; /* the first mode creeps, and the others swing */
  BVP4Eigen       eigen;
  PetscReal       condition;

  PetscFunctionBeginUser;
  PetscCall(SolveTwoSided((Problem){"u'''' + 30*lambda*u + lambda^2*u = 0", "pinned(0); pinned(1)", .nev = 6}, &eigen));
  for (PetscInt i = 0; i < 6; i++) {
    PetscComplex lambda;

    PetscCall(GetValue(eigen, i, &lambda));
    PetscCall(ExpectCondition(eigen, i, (c + 2 * PetscAbsComplex(lambda)) / PetscAbsComplex(c + 2 * lambda)));
    PetscCall(ExpectLeft(eigen, i, -1 / PetscConjComplex(c + 2 * lambda), 0));
  }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(SolveTwoSided((Problem){"u'''' + 2*pi^2*lambda*u + lambda^2*u = 0", "pinned(0); pinned(1)", .nev = 2}, &eigen));
  for (PetscInt i = 0; i < 2; i++) {
    PetscCall(BVP4EigenGetConditionNumber(eigen, i, &condition));
    Expect(condition > 1 / (1000 * PETSC_SQRT_MACHINE_EPSILON), "Critical damping has the condition number %g", (double)condition);
  }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* y . (K x) = x . (K' y), to 1e-12 in double. */
static PetscErrorCode TestTranspose(Problem problem)
{
  Vec         v[4];
  PetscScalar products[2];
  PetscReal   norms[2];
  PetscRandom random;
  BVP4Eigen   eigen;
  Mat         K;

  PetscFunctionBeginUser;
  PetscCall(Create(problem, &eigen));
  PetscCall(BVP4EigenCreateOperator(eigen, 3, 2, &K, NULL));
  PetscCall(PetscRandomCreate(PETSC_COMM_WORLD, &random));
  for (PetscInt i = 0; i < 4; i++) {
    PetscCall(MatCreateVecs(K, &v[i], NULL));
    PetscCall(VecSetRandom(v[i], random));
  }
  PetscCall(MatMult(K, v[0], v[1]));
  PetscCall(MatMultHermitianTranspose(K, v[2], v[3]));
  PetscCall(VecDot(v[1], v[2], &products[0]));
  PetscCall(VecDot(v[0], v[3], &products[1]));
  for (PetscInt i = 0; i < 2; i++) PetscCall(VecNorm(v[1 + i], NORM_2, &norms[i]));
  Expect(PetscAbsScalar(products[0] - products[1]) <= 4500 * EPSILON * norms[0] * norms[1], "%s: K and its transpose differ by %g",
         problem.equation, (double)(PetscAbsScalar(products[0] - products[1]) / (norms[0] * norms[1])));
  for (PetscInt i = 0; i < 4; i++) PetscCall(VecDestroy(&v[i]));
  PetscCall(PetscRandomDestroy(&random));
  PetscCall(MatDestroy(&K));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* SLEPc's own left vectors of K give the same condition number. */
static PetscErrorCode TestOwnEPS(void)
{
  const PetscReal exact = 2 * PetscSqrtReal(Square(2, PETSC_PI) * Square(-2, PETSC_PI));
  BVP4Eigen       eigen;
  EPS             eps;

  PetscFunctionBeginUser;
  PetscCall(Create(
    (Problem){"u'''' - 8*u''' + 24*u'' - 32*u' + 16*u = lambda*u", "u(0) = 0; u(1) = 0; u''(0) = 4*u'(0); u''(1) = 4*u'(1)", .nev = 1},
    &eigen));
  PetscCall(EPSCreate(PETSC_COMM_WORLD, &eps));
  PetscCall(EPSSetTwoSided(eps, PETSC_TRUE));
  PetscCall(EPSSetTolerances(eps, RESOLVED / 100, PETSC_DEFAULT));
  for (PetscBool done = PETSC_FALSE; !done;) {
    PetscScalar product;
    Vec         x, y;
    Mat         K;

    PetscCall(BVP4EigenCreateOperator(eigen, 0, 1, &K, NULL));
    PetscCall(EPSReset(eps));
    PetscCall(EPSSetOperators(eps, K, NULL));
    PetscCall(EPSSolve(eps));
    PetscCall(MatCreateVecs(K, &x, &y));
    PetscCall(EPSGetEigenvector(eps, 0, x, NULL));
    PetscCall(EPSGetLeftEigenvector(eps, 0, y, NULL));
    PetscCall(VecNormalize(y, NULL));
    PetscCall(VecDot(x, y, &product));
    Expect(PetscAbsReal(exact * PetscAbsScalar(product) - 1) <= 1e-8, "SLEPc finds the condition number %g",
           (double)(1 / PetscAbsScalar(product))); /* on the first partition */
    PetscCall(BVP4EigenTakeEigenpairs(eigen, eps, &done));
    PetscCall(VecDestroy(&x));
    PetscCall(VecDestroy(&y));
    PetscCall(MatDestroy(&K));
  }
  PetscCall(ExpectCondition(eigen, 0, exact));
  PetscCall(EPSDestroy(&eps));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestMisuse(void)
{
  const Problem  beam = {"u'''' = lambda*u", "pinned(0); pinned(1)", .nev = 1};
  PetscErrorCode errors[3];
  PetscReal      condition;
  BVP4Eigen      eigen[2];
  BVP4           bvp;
  Vec            v;

  PetscFunctionBeginUser;
  PetscCall(Solve(beam, &eigen[0]));
  PetscCall(SolveTwoSided(beam, &eigen[1]));
  PetscCall(BVP4EigenGetBVP4(eigen[1], &bvp));
  PetscCall(BVP4SetPanelCount(bvp, 50));
  PetscCall(BVP4CreateNodalVec(bvp, &v));
  PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
  errors[0] = BVP4EigenGetConditionNumber(eigen[0], 0, &condition);
  errors[1] = BVP4EigenEvaluateLeftAtNodes(eigen[1], 0, v, NULL);
  errors[2] = BVP4EigenGetConditionNumber(eigen[1], 1, &condition);
  PetscCall(PetscPopErrorHandler());
  Expect(errors[0] == PETSC_ERR_ARG_WRONGSTATE && errors[1] == PETSC_ERR_ARG_WRONGSTATE && errors[2] == PETSC_ERR_ARG_OUTOFRANGE,
         "A misuse went unnoticed");
  PetscCall(ExpectCondition(eigen[1], 0, 1));
  PetscCall(VecDestroy(&v));
  for (PetscInt i = 0; i < 2; i++) PetscCall(BVP4EigenDestroy(&eigen[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  const Problem operators[] = {
    {"u'''' + x*u''' = lambda*(u + x*u' - u''/10 + u'''/50)", "clamped(0); u(1) + u'(0) = 0; u''(1) = lambda*u'(0)/9", .nev = 1},
    {"((1 + x)*u'')'' + lambda*((1 + x)*u')' = lambda*(u + u'/3 + x*u''/9 + u'''/50 + delta(x - 0.3)*u)",
     "clamped(0); u(1) = 0; u(0.5) = 2*u'(1)", .nev = 1},
    {"u'''' + lambda*(x*u' + delta(x - 0.6)*u) + lambda^2*step(x - 0.3)*u + lambda^3*step(x - 0.5)*u''/100 = 0",
     "clamped(0); u''(1) = 0; u'''(1) = lambda^2*u(1)", .nev = 1}};

  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  for (PetscInt i = 0; i < COUNT(operators); i++) PetscCall(TestTranspose(operators[i]));
  PetscCall(TestSelfAdjoint());
  PetscCall(TestDrift(1));
  PetscCall(TestDrift(8));
  PetscCall(TestLayerOfLeftMode());
  PetscCall(TestDamping());
  PetscCall(TestOwnEPS());
  PetscCall(TestMisuse());
  PetscCall(SlepcFinalize());
  return 0;
}
