/* Every vector kernel, and PETSc's dense factorizations, give the same polynomial. */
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

static PetscErrorCode TestAdapts(BVP4KernelType kernel, BVP4LocalType local)
{
  Outcome outcome;
  BVP4    bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&problem, "", &bvp));
  PetscCall(BVP4SetKernelType(bvp, kernel));
  PetscCall(BVP4SetLocalType(bvp, local));
  PetscCall(TypedSolve(&problem, bvp, &outcome));
  ExpectSmall(outcome.error, TOLERANCE);
  PetscCall(BVP4Destroy(&bvp));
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
      PetscCall(TestAdapts(kernel, local));
    }
  }
  PetscCall(PetscFinalize());
  return 0;
}
