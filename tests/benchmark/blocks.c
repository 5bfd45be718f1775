/* Products with the solution operator: with a dense matrix beside its columns one by one, and transposed beside plain. */
#include "measure.h"

enum {
  COLUMNS = 64
};

/* The first has no local factors, and the last is solved in forces. */
static const char *const equations[] = {"u'''' = 0", "u'''' + x*u''' + 1e4*u'' + u' + 1e8*u = 0", "((1 + x)*u'')'' + u'' + 1e4*u = 0"};

static PetscErrorCode CreateOperator(const char equation[], int m, Mat *S)
{
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_SELF, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  PetscCall(BVP4SetEquation(bvp, equation));
  PetscCall(BVP4SetConditions(bvp, "clamped(0); clamped(1)"));
  PetscCall(BVP4SetNodeCount(bvp, 16));
  PetscCall(BVP4SetPanelCount(bvp, m));
  PetscCall(BVP4SetFromOptions(bvp));
  PetscCall(BVP4CreateSolutionOperator(bvp, 0, S));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(0);
}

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

static PetscErrorCode TimeBlock(const Plan *plan, const char equation[], int m, double *ratio)
{
  Product p;
  Runner  r[2] = {{.solve = OneByOne, .state = &p}, {.solve = Together, .state = &p}};

  PetscFunctionBeginUser;
  PetscCall(CreateOperator(equation, m, &p.S));
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, 16 * m, COLUMNS, NULL, &p.F));
  PetscCall(MatSetRandom(p.F, NULL));
  PetscCall(MatMatMult(p.S, p.F, MAT_INITIAL_MATRIX, PETSC_DEFAULT, &p.U));
  Compete(2, r, plan->seconds);
  *ratio = r[0].us / r[1].us;
  printf("| `%s` | %d | %.0f | %.0f | %.2f |\n", equation, m, 1e3 * r[0].us / (COLUMNS * m), 1e3 * r[1].us / (COLUMNS * m), *ratio);
  PetscCall(MatDestroy(&p.U));
  PetscCall(MatDestroy(&p.F));
  PetscCall(MatDestroy(&p.S));
  PetscFunctionReturn(0);
}

PetscErrorCode Blocks(Plan *plan)
{
  double product = 1, count = 0;

  PetscFunctionBeginUser;
  printf("| equation | panels | `MatMult()`, ns per panel | `MatMatMult()` with %d columns, the same per column | ratio "
         "|\n|---|--:|--:|--:|--:|\n",
         COLUMNS);
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(equations); i++) {
    for (int m = 3; m <= 30000; m *= 10) {
      double ratio = 1;

      PetscCall(TimeBlock(plan, equations[i], m, &ratio));
      product *= ratio;
      count++;
    }
  }
  BeginTargets();
  Target("speed of a column in a block over one alone, geometric mean", pow(product, 1 / count), AT_LEAST, 1.5);
  PetscFunctionReturn(0);
}

typedef struct {
  Mat S;
  Vec in, out;
} Single;

static void Plain(void *state)
{
  const Single *p = state;

  PetscCallAbort(PETSC_COMM_SELF, MatMult(p->S, p->in, p->out));
}

static void Transposed(void *state)
{
  const Single *p = state;

  PetscCallAbort(PETSC_COMM_SELF, MatMultTranspose(p->S, p->in, p->out));
}

static PetscErrorCode TimeTranspose(const Plan *plan, const char equation[], int m, double *worst)
{
  Single p;
  Runner r[2] = {{.solve = Plain, .state = &p}, {.solve = Transposed, .state = &p}};

  PetscFunctionBeginUser;
  PetscCall(CreateOperator(equation, m, &p.S));
  PetscCall(MatCreateVecs(p.S, &p.in, &p.out));
  PetscCall(VecSetRandom(p.in, NULL));
  Compete(2, r, plan->seconds);
  printf("| `%s` | %d | %.0f | %.0f | %.2f |\n", equation, m, 1e3 * r[0].us / m, 1e3 * r[1].us / m, r[1].us / r[0].us);
  *worst = PetscMax(*worst, r[1].us / r[0].us);
  PetscCall(VecDestroy(&p.in));
  PetscCall(VecDestroy(&p.out));
  PetscCall(MatDestroy(&p.S));
  PetscFunctionReturn(0);
}

PetscErrorCode Transposes(Plan *plan)
{
  double worst = 0;

  PetscFunctionBeginUser;
  printf("| equation | panels | `MatMult()`, ns per panel | `MatMultTranspose()` | ratio |\n|---|--:|--:|--:|--:|\n");
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(equations); i++)
    for (int m = 3; m <= 30000; m *= 10) PetscCall(TimeTranspose(plan, equations[i], m, &worst));
  BeginTargets();
  Target("time of a transposed product over a plain one, at worst", worst, AT_MOST, 1.5);
  PetscFunctionReturn(0);
}
