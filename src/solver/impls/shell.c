/* A type whose solve a user supplies. */
#include "solver/bvp4impl.h"

typedef struct {
  BVP4TypeSolveFn      *solve;
  BVP4ContextDestroyFn *destroy;
  void                 *ctx;
  PetscScalar          *y, *sigma;
} BVP4_Shell;

static PetscErrorCode BVP4Reset_Shell(BVP4 bvp)
{
  BVP4_Shell *shell = bvp->data;

  PetscFunctionBegin;
  PetscCall(PetscFree2(shell->y, shell->sigma));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4Solve_Shell(BVP4 bvp)
{
  BVP4_Shell         *shell = bvp->data;
  const size_t        m = bvp->mesh.partition.m;
  BVP4ConvergedReason reason = BVP4_CONVERGED_ITERATING;

  PetscFunctionBegin;
  PetscCall(BVP4Reset_Shell(bvp));
  PetscCall(PetscCalloc2(4 * (m + 1), &shell->y, m * bvp->mesh.rule->n, &shell->sigma));
  PetscCallBack("BVP4 type's solve", shell->solve(bvp, shell->y, shell->sigma, &reason, shell->ctx));
  PetscCheck(reason && reason >= BVP4_DIVERGED_OVERFLOW && reason <= BVP4_CONVERGED_ITS, BVP4Comm_Private(bvp), PETSC_ERR_USER,
             "The solve of the type %s set no reason", ((PetscObject)bvp)->type_name);
  bvp->reason = reason;
  bvp->its = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4GetSolution_Shell(BVP4 bvp, const PetscScalar *y[], const PetscScalar *sigma[])
{
  const BVP4_Shell *shell = bvp->data;

  PetscFunctionBegin;
  *y = shell->y;
  *sigma = shell->sigma;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4Destroy_Shell(BVP4 bvp)
{
  BVP4_Shell *shell = bvp->data;

  PetscFunctionBegin;
  PetscCall(BVP4Reset_Shell(bvp));
  if (shell->destroy) PetscCall(shell->destroy(&shell->ctx));
  PetscCall(PetscFree(bvp->data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetTypeMethods(BVP4 bvp, BVP4TypeSolveFn *solve, BVP4ContextDestroyFn *destroy, void *ctx)
{
  BVP4_Shell *shell;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCheck(solve, BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "A type needs a solve");
  PetscCheck(!bvp->data, BVP4Comm_Private(bvp), PETSC_ERR_ORDER,
             "The type %s has its methods. Call BVP4SetTypeMethods() once, from the function given to BVP4Register()",
             ((PetscObject)bvp)->type_name);
  PetscCall(PetscNew(&shell));
  *shell = (BVP4_Shell){.solve = solve, .destroy = destroy, .ctx = ctx};
  bvp->data = shell;
  bvp->ops->solve = BVP4Solve_Shell;
  bvp->ops->getsolution = BVP4GetSolution_Shell;
  bvp->ops->reset = BVP4Reset_Shell;
  bvp->ops->destroy = BVP4Destroy_Shell;
  PetscFunctionReturn(PETSC_SUCCESS);
}
