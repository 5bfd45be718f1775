/* The solution operator as a shell matrix. */
#include "solver/operators/nodal.h"

typedef struct {
  BVP4     bvp;
  PetscInt j;
} Operator;

static PetscErrorCode SolveHomogeneous(BVP4 bvp, Vec f)
{
  BVP4NodalLoad  load = {0};
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4RequireFixedNodes_Private(bvp));
  PetscCall(BVP4CheckNodalVec_Private(bvp, f));
  PetscCall(BVP4SetUp(bvp));
  BVP4Changed_Private(bvp, BVP4_CHANGED_LOAD);
  PetscCall(VecGetArrayRead(f, &load.f[3]));
  PetscCall(PetscLogEventBegin(BVP4_Correct, bvp, 0, 0, 0));
  status = BVP4FactorsSolveNodal_Private(&bvp->causal->factors, &bvp->settings.method, &load, &bvp->causal->solution);
  PetscCall(PetscLogEventEnd(BVP4_Correct, bvp, 0, 0, 0));
  PetscCall(VecRestoreArrayRead(f, &load.f[3]));
  PetscCall(status);
  BVP4SetOutcome_Private(bvp, &bvp->causal->solution.outcome);
  PetscCall(BVP4TestIfSuspect_Private(bvp)); /* the verdict is kept with the factors, so only the first product pays for it */
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolveHomogeneous_Private(BVP4 bvp, Vec f)
{
  PetscFunctionBegin;
  BVP4CallUntrapped_Private(SolveHomogeneous(bvp, f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ExplainFailure_Private(BVP4 bvp, Vec f, const char *why[])
{
  PetscReal norm;

  PetscFunctionBegin;
  PetscCall(BVP4GetConvergedReasonString(bvp, why));
  PetscCall(VecNorm(f, NORM_1, &norm));
  if (PetscIsInfOrNanReal(norm)) *why = "The vector that it was given is not finite";
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatMult_SolutionOperator(Mat S, Vec f, Vec u)
{
  Operator *op;

  PetscFunctionBegin;
  PetscCall(BVP4ShellGetContext_Private(S, &op));
  PetscCall(BVP4SolveHomogeneous_Private(op->bvp, f));
  if (op->bvp->state.reason <= 0) {
    const char *why;

    PetscCall(BVP4ExplainFailure_Private(op->bvp, f, &why));
    SETERRQ(BVP4Comm_Private(op->bvp), PETSC_ERR_NOT_CONVERGED, "The solution operator could not be applied. %s", why);
  }
  PetscCall(BVP4EvaluateAtNodes(op->bvp, op->j, u));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DestroyOperator(void *ctx)
{
  Operator *op = ctx;

  PetscFunctionBegin;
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
  PetscCall(BVP4ShellCreate_Private(BVP4Comm_Private(bvp), local, size, MatMult_SolutionOperator, op, DestroyOperator, &bvp->operators, S));
  PetscFunctionReturn(PETSC_SUCCESS);
}
