/* The solution operator as a shell matrix. */
#include "solver/operators/nodal.h"

typedef struct {
  BVP4         bvp;
  PetscInt     j, n;
  BVP4Solution spare[BVP4_BLOCK - 1]; /* for products with dense matrices */
} Operator;

/* Solves for a block of loads. The solver takes the outcome of one that failed, or else of the last, whose solution must be its own. */
static PetscErrorCode SolveBlock(BVP4 bvp, PetscInt count, const BVP4NodalLoad loads[], BVP4Solution *const solutions[])
{
  PetscInt       told = 0;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4SetUp(bvp));
  BVP4Changed_Private(bvp, BVP4_CHANGED_LOAD);
  PetscCall(PetscLogEventBegin(BVP4_Correct, bvp, 0, 0, 0));
  status = BVP4FactorsSolveBlock_Private(&bvp->causal->factors, &bvp->settings.method, count, loads, solutions);
  PetscCall(PetscLogEventEnd(BVP4_Correct, bvp, 0, 0, 0));
  PetscCall(status);
  while (told < count - 1 && solutions[told]->outcome.reason > 0) told++;
  BVP4SetOutcome_Private(bvp, &solutions[told]->outcome);
  PetscCall(BVP4TestIfSuspect_Private(bvp)); /* the verdict is kept with the factors, so only the first product pays for it */
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Apply(BVP4 bvp, PetscInt j, Vec f, Vec u, PetscBool *solved)
{
  BVP4NodalLoad  load = {0};
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(f, &load.f[3]));
  status = SolveBlock(bvp, 1, &load, &(BVP4Solution *){&bvp->causal->solution});
  PetscCall(VecRestoreArrayRead(f, &load.f[3]));
  PetscCall(status);
  *solved = (PetscBool)(bvp->state.reason > 0);
  if (*solved) PetscCall(BVP4EvaluateAtNodes(bvp, j, u));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ApplyTranspose(BVP4 bvp, PetscInt j, Vec u, Vec f, PetscBool *solved)
{
  BVP4LoadWeights weights = {0};
  Vec             w[5] = {NULL};
  PetscErrorCode  status;

  PetscFunctionBegin;
  PetscCall(BVP4CheckNodalVec_Private(bvp, f));
  w[j] = u;
  PetscCall(VecGetArray(f, &weights.f[3]));
  status = BVP4SolveTranspose_Private(bvp, w, &weights, solved);
  PetscCall(VecRestoreArray(f, &weights.f[3]));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ApplyOperator_Private(BVP4 bvp, PetscInt j, PetscBool transpose, Vec in, Vec out, PetscBool *solved)
{
  PetscFunctionBegin;
  PetscCall(BVP4RequireFixedNodes_Private(bvp));
  PetscCall(BVP4CheckNodalVec_Private(bvp, in));
  BVP4CallUntrapped_Private((transpose ? ApplyTranspose : Apply)(bvp, j, in, out, solved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ExplainFailure_Private(BVP4 bvp, PetscInt count, const Vec in[], const char *why[])
{
  PetscFunctionBegin;
  PetscCall(BVP4GetConvergedReasonString(bvp, why));
  for (PetscInt i = 0; i < count; i++) {
    PetscReal norm = 0;

    if (in[i]) PetscCall(VecNorm(in[i], NORM_1, &norm));
    if (PetscIsInfOrNanReal(norm)) *why = "The vector that it was given is not finite";
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Multiply(Mat S, PetscBool transpose, Vec in, Vec out)
{
  Operator   *op;
  PetscBool   solved = PETSC_FALSE;
  const char *why;

  PetscFunctionBegin;
  PetscCall(BVP4ShellGetContext_Private(S, &op));
  PetscCall(BVP4ApplyOperator_Private(op->bvp, op->j, transpose, in, out, &solved));
  if (solved) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4ExplainFailure_Private(op->bvp, 1, &in, &why));
  SETERRQ(BVP4Comm_Private(op->bvp), PETSC_ERR_NOT_CONVERGED, "The solution operator could not be applied. %s", why);
}

static PetscErrorCode MatMult_SolutionOperator(Mat S, Vec f, Vec u)
{
  return Multiply(S, PETSC_FALSE, f, u);
}

static PetscErrorCode MatMultTranspose_SolutionOperator(Mat S, Vec u, Vec f)
{
  return Multiply(S, PETSC_TRUE, u, f);
}

/* The columns of a dense matrix. */
typedef struct {
  PetscScalar *entries;
  PetscInt     lda;
} Columns;

static PetscErrorCode MultiplyColumns(Operator *op, PetscInt total, Columns f, Columns u)
{
  BVP4     bvp = op->bvp;
  PetscInt block = 1; /* higher derivatives come from the solver's own solution */

  PetscFunctionBegin;
  PetscCall(BVP4SetUp(bvp));
  if (op->j <= BVP4HighestHeld_Private(bvp)) PetscCall(BVP4FactorsBlockSize_Private(&bvp->causal->factors, &block));
  for (PetscInt done = 0; done < total; done += block) {
    const PetscInt count = PetscMin(block, total - done);
    BVP4NodalLoad  loads[BVP4_BLOCK] = {0};
    BVP4Solution  *solutions[BVP4_BLOCK];
    const char    *why;

    for (PetscInt i = 0; i < count; i++) {
      loads[i].f[3] = f.entries + (size_t)(done + i) * f.lda;
      solutions[i] = i < count - 1 ? &op->spare[i] : &bvp->causal->solution;
    }
    PetscCall(SolveBlock(bvp, count, loads, solutions));
    if (bvp->state.reason <= 0) {
      PetscCall(BVP4GetConvergedReasonString(bvp, &why));
      SETERRQ(BVP4Comm_Private(bvp), PETSC_ERR_NOT_CONVERGED, "The solution operator could not be applied. %s", why);
    }
    for (PetscInt i = 0; i < count; i++)
      PetscCall(BVP4ValuesAtNodes_Private(bvp, solutions[i], op->j, u.entries + (size_t)(done + i) * u.lda));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MultiplyUntrapped(Operator *op, PetscInt total, Columns f, Columns u)
{
  PetscFunctionBegin;
  BVP4CallUntrapped_Private(MultiplyColumns(op, total, f, u));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatMatMult_SolutionOperator(Mat S, Mat F, Mat U, PETSC_UNUSED void *data)
{
  Operator      *op;
  Columns        f, u;
  PetscInt       rows, total;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4ShellGetContext_Private(S, &op));
  PetscCall(BVP4RequireFixedNodes_Private(op->bvp));
  PetscCall(MatGetSize(F, &rows, &total));
  PetscCheck(rows == op->bvp->mesh->partition.total * op->bvp->mesh->rule->n && op->n == op->bvp->mesh->rule->n, BVP4Comm_Private(op->bvp),
             PETSC_ERR_ARG_SIZ, "The partition has changed its size since this matrix was made");
  PetscCall(MatDenseGetLDA(F, &f.lda));
  PetscCall(MatDenseGetLDA(U, &u.lda));
  PetscCall(MatDenseGetArrayRead(F, (const PetscScalar **)&f.entries));
  PetscCall(MatDenseGetArrayWrite(U, &u.entries));
  status = MultiplyUntrapped(op, total, f, u);
  PetscCall(MatDenseRestoreArrayWrite(U, &u.entries));
  PetscCall(MatDenseRestoreArrayRead(F, (const PetscScalar **)&f.entries));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DestroyOperator(void *ctx)
{
  Operator *op = ctx;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < BVP4_BLOCK - 1; i++) PetscCall(BVP4SolutionDestroy_Private(&op->spare[i]));
  PetscCall(BVP4Destroy(&op->bvp));
  PetscCall(PetscFree(op));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CreateSolutionOperator(BVP4 bvp, PetscInt j, Mat *S)
{
  Operator *op;
  PetscInt  local, size;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveInt(bvp, j, 2);
  PetscAssertPointer(S, 3);
  PetscCall(BVP4CheckDerivative_Private(BVP4Comm_Private(bvp), j));
  PetscCall(BVP4RequireFixedNodes_Private(bvp));
  PetscCall(PetscIntMultError(bvp->mesh->partition.total, bvp->mesh->rule->n, &size));
  local = bvp->mesh->partition.m * bvp->mesh->rule->n;
  PetscCall(PetscNew(&op));
  PetscCall(PetscObjectReference((PetscObject)bvp));
  op->bvp = bvp;
  op->j = j;
  op->n = bvp->mesh->rule->n;
  PetscCall(BVP4ShellCreate_Private(BVP4Comm_Private(bvp), local, size, MatMult_SolutionOperator, op, DestroyOperator, &bvp->operators, S));
  PetscCall(MatShellSetOperation(*S, MATOP_MULT_TRANSPOSE, (void (*)(void))MatMultTranspose_SolutionOperator));
  PetscCall(MatShellSetMatProductOperation(*S, MATPRODUCT_AB, NULL, MatMatMult_SolutionOperator, NULL, MATDENSE, MATDENSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}
