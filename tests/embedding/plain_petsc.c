static const char help[] = "A PETSc program that knows nothing of bvp4 and is not linked with it. It solves A x = b with a KSP.\n\n"
                           "  -blocks m   A has the pattern of a match with m relations, and b = A x for a known x; prints the error\n"
                           "  -stray      the same, with one entry outside that pattern\n"
                           "  -size n     A is the identity and b is all ones; prints x\n";

#include <petscksp.h>

/* Block row i > 0 is T z_(i-1) - z_i. T has a mode that triples and one that shrinks as fast, so products of it overflow. The
   border couples the ends, and leaves zeros on the diagonal. */
static PetscErrorCode CreateMatch(PetscInt m, PetscBool stray, Mat *A)
{
  const PetscScalar T[16] = {3, 1, 0, 0, 0, 0.25, 1, 0, 0, 0, 0, 1, 0, 0, -1, 0};
  PetscInt          blocks = PETSC_DECIDE, total = m + 1, first, end;

  PetscFunctionBeginUser;
  PetscCall(PetscSplitOwnership(PETSC_COMM_WORLD, &blocks, &total));
  PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, 4 * blocks, 4 * blocks, 4 * total, 4 * total, 6, NULL, 6, NULL, A));
  PetscCall(MatGetOwnershipRange(*A, &first, &end));
  for (PetscInt row = first; row < end; row++) {
    if (row < 4) {
      PetscCall(MatSetValue(*A, row, 3 - row, 1, INSERT_VALUES));
      PetscCall(MatSetValue(*A, row, 4 * m + 3 - row, -0.5, INSERT_VALUES));
      continue;
    }
    for (PetscInt j = 0; j < 4; j++) PetscCall(MatSetValue(*A, row, row - row % 4 - 4 + j, T[4 * (row % 4) + j], INSERT_VALUES));
    PetscCall(MatSetValue(*A, row, row, -1, INSERT_VALUES));
    if (stray && row == 4 * m) PetscCall(MatSetValue(*A, row, 4, 1, INSERT_VALUES));
  }
  PetscCall(MatAssemblyBegin(*A, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*A, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(0);
}

static PetscErrorCode SolveForKnownAnswer(KSP ksp, Mat A, Vec b, Vec x)
{
  Vec       exact;
  PetscInt  first, end;
  PetscReal error, size;

  PetscFunctionBeginUser;
  PetscCall(VecDuplicate(x, &exact));
  PetscCall(VecGetOwnershipRange(exact, &first, &end));
  for (PetscInt i = first; i < end; i++) PetscCall(VecSetValue(exact, i, i % 7 - 3, INSERT_VALUES));
  PetscCall(VecAssemblyBegin(exact));
  PetscCall(VecAssemblyEnd(exact));
  PetscCall(VecNorm(exact, NORM_2, &size));
  for (int round = 0; round < 2; round++) { /* the second with new entries */
    PetscCall(MatMult(A, exact, b));
    PetscCall(KSPSolve(ksp, b, x));
    PetscCall(VecAXPY(x, -1, exact));
    PetscCall(VecNorm(x, NORM_2, &error));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "error in epsilons: %.1f\n", (double)(error / size / PETSC_MACHINE_EPSILON)));
    PetscCall(MatScale(A, 3));
  }
  PetscCall(VecDestroy(&exact));
  PetscFunctionReturn(0);
}

static PetscErrorCode SolveForOnes(KSP ksp, Vec b, Vec x)
{
  const PetscScalar *entries;
  PetscInt           count;

  PetscFunctionBeginUser;
  PetscCall(VecSet(b, 1));
  PetscCall(KSPSolve(ksp, b, x));
  PetscCall(VecGetLocalSize(x, &count));
  PetscCall(VecGetArrayRead(x, &entries));
  for (PetscInt i = 0; i < count; i++)
    PetscCall(PetscSynchronizedPrintf(PETSC_COMM_WORLD, "x: %.16e\n", (double)PetscRealPart(entries[i])));
  PetscCall(PetscSynchronizedFlush(PETSC_COMM_WORLD, PETSC_STDOUT));
  PetscCall(VecRestoreArrayRead(x, &entries));
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  PetscInt  m = 10, size = 0;
  PetscBool stray = PETSC_FALSE;
  KSP       ksp;
  Mat       A;
  Vec       b, x;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-blocks", &m, NULL));
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-stray", &stray, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-size", &size, NULL));
  if (size) PetscCall(MatCreateConstantDiagonal(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, size, size, 1, &A));
  else PetscCall(CreateMatch(m, stray, &A));
  PetscCall(MatCreateVecs(A, &x, &b));
  PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
  PetscCall(KSPSetOperators(ksp, A, A));
  PetscCall(KSPSetType(ksp, KSPPREONLY));
  PetscCall(KSPSetErrorIfNotConverged(ksp, PETSC_TRUE));
  PetscCall(KSPSetFromOptions(ksp));
  PetscCall(size ? SolveForOnes(ksp, b, x) : SolveForKnownAnswer(ksp, A, b, x));
  PetscCall(KSPDestroy(&ksp));
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&b));
  PetscCall(MatDestroy(&A));
  PetscCall(PetscFinalize());
  return 0;
}
