/* A type whose solve a user supplies. */
#include "equation/faults.h"
#include "solver/bvp4impl.h"

typedef struct {
  BVP4TypeSolveFn      *solve;
  BVP4ContextDestroyFn *destroy;
  void                 *ctx;

} BVP4_Shell;

static PetscErrorCode Call(BVP4 bvp, BVP4ConvergedReason *reason)
{
  const BVP4_Shell *shell = bvp->data;

  PetscFunctionBegin;
  PetscCallBack("BVP4 type's solve", shell->solve(bvp, bvp->field->y, bvp->field->slopes, reason, shell->ctx));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4Solve_Shell(BVP4 bvp, BVP4Outcome *outcome)
{
  BVP4ConvergedReason reason = BVP4_CONVERGED_ITERATING;
  PetscErrorCode      failure;

  PetscFunctionBegin;
  PetscCheck(!bvp->problem.rows[bvp->problem.form].nborder, BVP4Comm_Private(bvp), PETSC_ERR_SUP,
             "The type %s takes no condition with an inner point, an integral or a regular end; use the type causal",
             ((PetscObject)bvp)->type_name);
  PetscCall(BVP4FieldReserve_Private(bvp->mesh, BVP4_FORM_DERIVATIVES, &bvp->field));
  PetscCall(PetscArrayzero(bvp->field->y, bvp->field->entries));
  failure = Call(bvp, &reason);
  PetscCall(BVP4RaiseFailure_Private(BVP4Comm_Private(bvp), &failure));
  PetscCheck(reason && reason >= BVP4_DIVERGED_OVERFLOW && reason <= BVP4_CONVERGED_ITS, BVP4Comm_Private(bvp), PETSC_ERR_USER,
             "The solve of the type %s set no reason", ((PetscObject)bvp)->type_name);
  outcome->reason = reason;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4Destroy_Shell(BVP4 bvp)
{
  BVP4_Shell *shell = bvp->data;

  PetscFunctionBegin;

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

  bvp->ops->destroy = BVP4Destroy_Shell;
  PetscFunctionReturn(PETSC_SUCCESS);
}
