/* The solution operator of the fixed beam on a dense matrix, beside the same columns one by one. */
#include "measure.h"

enum {
  COLUMNS = 64
};

typedef struct {
  Mat S, F, U;
} Product;

static void OneByOne(void *state)
{
  const Product *p = state;

  for (int k = 0; k < COLUMNS; k++) {
    Vec f, u;

    PetscCallAbort(PETSC_COMM_SELF, MatDenseGetColumnVecRead(p->F, k, &f));
    PetscCallAbort(PETSC_COMM_SELF, MatDenseGetColumnVecWrite(p->U, k, &u));
    PetscCallAbort(PETSC_COMM_SELF, MatMult(p->S, f, u));
    PetscCallAbort(PETSC_COMM_SELF, MatDenseRestoreColumnVecWrite(p->U, k, &u));
    PetscCallAbort(PETSC_COMM_SELF, MatDenseRestoreColumnVecRead(p->F, k, &f));
  }
}

static void Together(void *state)
{
  Product *p = state;

  PetscCallAbort(PETSC_COMM_SELF, MatMatMult(p->S, p->F, MAT_REUSE_MATRIX, PETSC_DEFAULT, &p->U));
}

PetscErrorCode Blocks(Plan *plan)
{
  PetscFunctionBeginUser;
  printf("| panels | `MatMult()`, ns per panel | `MatMatMult()` with %d columns, the same per column | ratio |\n|--:|--:|--:|--:|\n",
         COLUMNS);
  for (int m = 30; m <= 30000; m *= 10) {
    Product p;
    Runner  whole, r[2] = {{.solve = OneByOne, .state = &p}, {.solve = Together, .state = &p}};

    PetscCall(CreateOurs(PETSC_COMM_SELF, FIXED, UNIFORM(16, m), &whole));
    whole.solve(whole.state);
    PetscCall(BVP4CreateSolutionOperator(GetSolver(&whole), 0, &p.S));
    PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, 16 * m, COLUMNS, NULL, &p.F));
    PetscCall(MatSetRandom(p.F, NULL));
    PetscCall(MatMatMult(p.S, p.F, MAT_INITIAL_MATRIX, PETSC_DEFAULT, &p.U));
    Compete(2, r, plan->seconds);
    printf("| %d | %.0f | %.0f | %.2f |\n", m, 1e3 * r[0].us / (COLUMNS * m), 1e3 * r[1].us / (COLUMNS * m), r[0].us / r[1].us);
    PetscCall(MatDestroy(&p.U));
    PetscCall(MatDestroy(&p.F));
    PetscCall(MatDestroy(&p.S));
    DestroyRunners(1, &whole);
  }
  PetscFunctionReturn(0);
}
