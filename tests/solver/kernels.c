/* Every vector kernel, and PETSc's dense factorizations, give the same polynomial. */
#include "local/local.h"
#include "solver/typed.h"

enum {
  POINTS = 17
};

/* All five terms, with u = sin(3x) + exp(x). On few panels they outweigh u'''', so that the local factors need pivoting. */
static const Typed problem = {
  "0,2",
  "(2 + x)*u'''' + 30*x*u''' - 400*u'' + cos(x)*u' + 9000*u = (81*(2 + x) + 12600)*sin(3*x) + (3*cos(x) - 810*x)*cos(3*x)"
  " + (8602 + 31*x + cos(x))*exp(x)",
  "u(0) = 1; u'(0) = 4; u(2) = sin(6) + exp(2); u''(2) = exp(2) - 9*sin(6)", "sin(3*x) + exp(x)", "exp(x) - 9*sin(3*x)"};

static PetscErrorCode Sample(BVP4KernelType kernel, BVP4LocalType local, PetscInt n, PetscInt m, PetscScalar u[POINTS])
{
  PetscReal x[POINTS];
  BVP4      bvp;

  PetscFunctionBeginUser;
  for (PetscInt k = 0; k < POINTS; k++) x[k] = (PetscReal)2 * k / (POINTS - 1);
  PetscCall(TypedCreate(&problem, "", &bvp));
  PetscCall(BVP4SetKernelType(bvp, kernel));
  PetscCall(BVP4SetLocalType(bvp, local));
  PetscCall(BVP4SetNodeCount(bvp, n));
  PetscCall(BVP4SetPanelCount(bvp, m));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4Evaluate(bvp, 0, POINTS, x, u));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The sizes leave lanes and rows of padding, and most do not resolve u, so that only the same discrete problem gives the same answer.
   The largest value of u is about 7. */
static PetscErrorCode TestAgreesWithDenseLU(BVP4KernelType kernel, BVP4LocalType local)
{
  const PetscInt sizes[][2] = {{4, 13}, {5, 37}, {7, 9}, {8, 8}, {11, 5}, {16, 4}, {18, 3}, {23, 7}, {64, 6}};
  PetscScalar    u[POINTS], dense[POINTS];

  PetscFunctionBeginUser;
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(sizes); i++) {
    PetscCall(Sample(BVP4_KERNEL_PORTABLE, BVP4_LOCAL_LU, sizes[i][0], sizes[i][1], dense));
    PetscCall(Sample(kernel, local, sizes[i][0], sizes[i][1], u));
    for (PetscInt k = 0; k < POINTS; k++) ExpectSmall(PetscAbsScalar(u[k] - dense[k]), 7 * TOLERANCE);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

#if defined(PETSC_USE_COMPLEX)
  #define K                        "(1 + 2*i)"
  #define U                        "exp(" K "*x)"
  #define CONDITIONS               "u(0) = 1; u'(0) + i*u(0) = 1 + 3*i; u(2) = exp(2*" K "); u'(2) = " K "*exp(2*" K ")"
  #define TERMS(u, d1, d2, d3, d4) "(2 + i*x)*" d4 " + (3 - 30*i)*x*" d3 " - (400 - 70*i)*" d2 " + exp(i*x)*" d1 " + 9000*i*" u
  #define LEFT                     TERMS("u", "u'", "u''", "u'''", "u''''")
  #define RIGHT                    "(" TERMS("1", K, K "^2", K "^3", K "^4") ")*" U

/* Nothing is real. The square of the second one's a4 would overflow, and the third is solved in forces. */
static const Typed complex_problems[] = {
  {"0,2", LEFT " = " RIGHT, CONDITIONS, U, K "^2*" U},
  {"0,2", "1e170*(" LEFT ") = 1e170*" RIGHT, CONDITIONS, U, K "^2*" U},
  {"0,2", "((2 + i*x)*u'')'' - (5*i*x*u')' + (90 - 40*i)*u = ((2 + i*x)*" K "^4 + 2*i*" K "^3 - 5*i*x*" K "^2 - 5*i*" K " + 90 - 40*i)*" U,
   CONDITIONS, U, K "^2*" U}};
#endif

static PetscErrorCode TestAdapts(const Typed *typed, BVP4KernelType kernel, BVP4LocalType local)
{
  Outcome outcome;
  BVP4    bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(typed, "", &bvp));
  PetscCall(BVP4SetKernelType(bvp, kernel));
  PetscCall(BVP4SetLocalType(bvp, local));
  PetscCall(TypedSolve(typed, bvp, &outcome));
  ExpectSmall(outcome.error, TOLERANCE);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Factors panels of width 2, on which a0 grows from batch to batch. If they are to be pivoted, A's first entry passes through zero. */
static PetscErrorCode FactorPanels(BVP4KernelType kernel, PetscInt m, PetscBool pivoted, BVP4Local *local)
{
  const BVP4Rule *rule;
  PetscReal      *x, size;
  BVP4PerLane     length;

  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(m + 1, &x));
  for (PetscInt p = 0; p <= m; p++) x[p] = 2 * (PetscReal)p;
  PetscCall(BVP4RuleGet_Private(8, &rule));
  PetscCall(BVP4LocalSetPanels_Private(local, rule, BVP4_FORM_DERIVATIVES, kernel, BVP4_LOCAL_BATCHED, m, x));
  PetscCall(PetscFree(x));
  size = pivoted ? -1 / (1.5 * rule->integral[0][0]) : 1;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    PetscScalar *a = BVP4LocalCoefficient_Private(local, k, 0);

    PetscCall(PetscArrayzero(a, local->terms * local->block));
    for (PetscInt e = 0; e < local->block; e++) {
      a[e] = size * (1 + (PetscReal)k / local->lanes.batches);
      a[BVP4_LEADING * local->block + e] = 1;
    }
    (void)local->kernel->divide(local, k, 1, length.lane);
    PetscCall(BVP4LocalFactor_Private(local, k));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The factors of very many panels take no memory, and are found again with or without pivoting. By its definition, the first column of Z
   solves A z = -a0; it was found with the first factors. The batches with the end panels keep their factors if the coefficients change. */
static PetscErrorCode TestManyPanels(BVP4KernelType kernel, PetscBool pivoted)
{
  const PetscInt m = 70001;
  BVP4Local      local = {0};
  PetscInt       count = 0;

  PetscFunctionBeginUser;
  PetscCall(FactorPanels(kernel, m, pivoted, &local));
  Expect(local.memory_lu.bytes < (size_t)m);
  for (PetscInt k = 0; k < local.lanes.batches; k++) {
    const PetscInt           width = local.lanes.width;
    const PetscScalar       *z = local.z + 4 * (size_t)k * local.block;
    PetscScalar             *a = BVP4LocalCoefficient_Private(&local, k, 0);
    _Alignas(64) PetscScalar f[BVP4_MAX_BLOCK];
    PetscReal                largest = 0;

    for (PetscInt e = 0; e < local.block; e++) f[e] = -a[e];
    if (k == 0 || k == (m - 1) % local.lanes.batches) PetscCall(PetscArrayzero(a, local.block));
    PetscCall(BVP4LocalSolve_Private(&local, k, f, f));
    for (PetscInt e = 0; e < local.block; e++) largest = PetscMax(largest, PetscAbsScalar(f[e]));
    for (PetscInt i = 0; i < local.rule->n; i++)
      for (PetscInt l = 0; l < width; l++) ExpectSmall(PetscAbsScalar(f[i * width + l] - z[4 * i * width + l]), TOLERANCE * largest);
    if (local.flags[k] & BVP4_PIVOTED) count++;
  }
  Expect((count > 0) == pivoted);
  PetscCall(BVP4LocalDestroy_Private(&local));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The dense matrix is that of the factors, whether it is new, has grown, has served before, or is one of two. */
static PetscErrorCode TestMatrixHoldsFactors(void)
{
  BVP4Local locals[2] = {{0}};

  PetscFunctionBeginUser;
  for (PetscInt step = 0; step < 8; step++) {
    BVP4Local         *local = &locals[step % 2];
    const PetscScalar *entries;
    PetscInt           rows, columns, stride;

    if (step == 4) PetscCall(BVP4LocalDestroy_Private(local));
    PetscCall(FactorPanels(BVP4_KERNEL_AUTO, 1 + 9 * step, PETSC_FALSE, local));
    PetscCall(MatGetSize(local->factors, &rows, &columns));
    PetscCall(MatDenseGetLDA(local->factors, &stride));
    PetscCall(MatDenseGetArrayRead(local->factors, &entries));
    Expect(entries == local->lu && rows == 64 && stride == rows && columns >= local->lanes.m);
    PetscCall(MatDenseRestoreArrayRead(local->factors, &entries));
    Expect(locals[0].factors != locals[1].factors);
  }
  for (PetscInt i = 0; i < 2; i++) PetscCall(BVP4LocalDestroy_Private(&locals[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  for (BVP4KernelType kernel = BVP4_KERNEL_PORTABLE; kernel <= BVP4_KERNEL_AVX512; kernel++) {
    PetscBool has;

    PetscCall(BVP4HasKernelType(kernel, &has));
    for (BVP4LocalType local = BVP4_LOCAL_BATCHED; has && local <= BVP4_LOCAL_QR; local++) {
      PetscCall(TestAgreesWithDenseLU(kernel, local));
      PetscCall(TestAdapts(&problem, kernel, local));
#if defined(PETSC_USE_COMPLEX)
      for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(complex_problems); i++) PetscCall(TestAdapts(&complex_problems[i], kernel, local));
#endif
    }
    if (has && BVP4_HAVE_VECTORS) {
      PetscCall(TestManyPanels(kernel, PETSC_FALSE));
      PetscCall(TestManyPanels(kernel, PETSC_TRUE));
    }
  }
  PetscCall(TestMatrixHoldsFactors());
  PetscCall(PetscFinalize());
  return 0;
}
