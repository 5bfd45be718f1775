static const char help[] = "Singular values of the truncated Laplace transform, (T f)(x) = integral from a to b of exp(-x t) f(t) dt.\n"
                           "  truncated_laplace -a 1 -b 2 -eps_nev 20 [-bvp4_plot u.svg] [-bvp4_view_solution :u.csv:ascii_csv]\n"
                           "Prints rows `n chi alpha`: an eigenvalue of the operator that commutes with T T*, and a singular value of T.\n";

/* docs/eigenproblems.md derives the operator and the formulas for alpha. */
#include <bvp4eigen.h>
#include <petscdt.h>

static PetscErrorCode StateProblem(BVP4 bvp, PetscReal a, PetscReal b)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4SetDefinitions(bvp, "a = 1; b = 2"));
  PetscCall(BVP4SetEquation(bvp, "-(x^2*u'')'' + (a^2 + b^2)*(x^2*u')' - (a^2*b^2*x^2 - 2*a^2)*u = lambda*u"));
  PetscCall(BVP4SetIntervalText(bvp, "0,inf"));
  PetscCall(BVP4SetConditions(bvp, "regular(0); decays(inf)"));
  PetscCall(BVP4SetParameter(bvp, "a", a));
  PetscCall(BVP4SetParameter(bvp, "b", b));
  PetscCall(BVP4SetErrorIfNotConverged(bvp, PETSC_TRUE));
  PetscCall(BVP4SetFromOptions(bvp));
  PetscFunctionReturn(0);
}

/* SLEPc finds the largest eigenvalues 1 / chi of the shell matrix K; bvp4 refines the partition until it resolves their modes. */
static PetscErrorCode Solve(BVP4Eigen eigen, EPS eps, PetscInt count)
{
  PetscBool done = PETSC_FALSE;
  Mat       K;

  PetscFunctionBeginUser;
  while (!done) {
    PetscCall(BVP4EigenCreateOperator(eigen, 0, count, &K, NULL));
    PetscCall(EPSReset(eps));
    PetscCall(EPSSetOperators(eps, K, NULL));
    PetscCall(EPSSolve(eps));
    PetscCall(BVP4EigenTakeEigenpairs(eigen, eps, &done));
    PetscCall(MatDestroy(&K));
  }
  PetscFunctionReturn(0);
}

/* alpha_0^2 = <(exp(-a x) - exp(-b x)) / x, u_0> / u_0(0), and (alpha_n / alpha_(n-1))^2 = <u_(n-1)', u_n> / <u_n', u_(n-1)>.
   The small integral of each ratio has a rounding error of epsilon times the large one. Each rank integrates over its own panels. */
static PetscErrorCode PrintRows(BVP4 bvp, BVP4Eigen eigen, PetscReal a, PetscReal b, PetscInt count)
{
  const PetscReal *ends, origin = 0;
  PetscReal       *x, *w, alpha = 1, error = 0;
  PetscScalar     *u[2], *du[2], chi;
  PetscInt         m, n;

  PetscFunctionBeginUser;
  PetscCall(BVP4GetPartition(bvp, NULL, &m, &ends));
  PetscCall(BVP4GetNodeCount(bvp, &n));
  PetscCall(PetscCalloc6(m * n, &x, m * n, &w, m * n, &u[0], m * n, &u[1], m * n, &du[0], m * n, &du[1]));
  for (PetscInt i = 0; i < m; i++) PetscCall(PetscDTGaussQuadrature(n, ends[i], ends[i + 1], x + n * i, w + n * i));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%4s %24s %24s\n", "n", "chi", "alpha"));
  for (PetscInt i = 0; i < count; i++) {
    const PetscInt now = i % 2, before = 1 - now;
    PetscScalar    sums[2] = {0, 0};
    char           row[128];

    PetscCall(BVP4EigenEvaluate(eigen, i, 0, m * n, x, u[now], NULL));
    PetscCall(BVP4EigenEvaluate(eigen, i, 1, m * n, x, du[now], NULL));
    for (PetscInt k = 0; k < m * n; k++) {
      sums[0] += w[k] * u[now][k] * (i ? du[before][k] : (PetscExpReal(-a * x[k]) - PetscExpReal(-b * x[k])) / x[k]);
      sums[1] += w[k] * u[before][k] * du[now][k];
    }
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, sums, 2, MPIU_SCALAR, MPIU_SUM, PETSC_COMM_WORLD));
    if (i == 0) PetscCall(BVP4EigenEvaluate(eigen, 0, 0, 1, &origin, &sums[1], NULL));
    alpha *= PetscSqrtReal(PetscAbsScalar(sums[0] / sums[1]));
    error += PETSC_MACHINE_EPSILON * PetscAbsScalar(i ? sums[1] / sums[0] : 1);
    PetscCall(BVP4EigenGetEigenvalue(eigen, i, &chi, NULL));
#if defined(PETSC_USE_REAL___FLOAT128)
    (void)quadmath_snprintf(row, 64, "%.33Qe", PetscRealPart(chi));
    (void)quadmath_snprintf(row + 64, 64, "%.33Qe", alpha);
#else
    (void)snprintf(row, 64, "%.16e", PetscRealPart(chi));
    (void)snprintf(row + 64, 64, "%.16e", alpha);
#endif
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%4" PetscInt_FMT " %24s %24s\n", i, row, row + 64));
  }
  if (!(error < PETSC_SQRT_MACHINE_EPSILON))
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "warning: the band is so narrow that rounding leaves alpha a relative error near %.0e\n",
                          (double)error));
  PetscCall(PetscFree6(x, w, u[0], u[1], du[0], du[1]));
  PetscFunctionReturn(0);
}

static PetscErrorCode Run(PetscReal a, PetscReal b)
{
  BVP4      bvp;
  BVP4Eigen eigen;
  EPS       eps;
  PetscInt  count;

  PetscFunctionBeginUser;
  PetscCall(EPSCreate(PETSC_COMM_WORLD, &eps));
  PetscCall(EPSSetProblemType(eps, EPS_NHEP));
  PetscCall(EPSSetDimensions(eps, 10, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(EPSSetFromOptions(eps));
  PetscCall(EPSGetDimensions(eps, &count, NULL, NULL));

  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(StateProblem(bvp, a, b));
  PetscCall(BVP4EigenCreate(bvp, &eigen));
  PetscCall(Solve(eigen, eps, count));
  PetscCall(PrintRows(bvp, eigen, a, b, count));

  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(EPSDestroy(&eps));
  PetscFunctionReturn(0);
}

int main(int argc, char *argv[])
{
  PetscReal a = 1, b = 2;
  int       valid;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-a", &a, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-b", &b, NULL));
  valid = a >= 1e-20 && b > a && b <= 1e20;
  if (valid) PetscCall(Run(a, b));
  else
    PetscCall(PetscFPrintf(PETSC_COMM_WORLD, PETSC_STDERR, "error: the band needs 0 < a < b, within 1e-20 to 1e20, not a = %g and b = %g\n",
                           (double)a, (double)b));
  PetscCall(SlepcFinalize());
  return !valid;
}
