/* Set-up, the solve, and the questions of singularity and error that follow it. */
#include "solver/bvp4impl.h"

static PetscErrorCode FactorNow(BVP4 bvp, PetscBool solving)
{
  PetscErrorCode status = PETSC_SUCCESS;

  PetscFunctionBegin;
  PetscCheck(bvp->ops->solve, BVP4Comm_Private(bvp), PETSC_ERR_ORDER, "The type %s has no solve: it must call BVP4SetTypeMethods()",
             ((PetscObject)bvp)->type_name);
  PetscCall(BVP4MakePartition_Private(bvp));
  PetscCheck(bvp->ops->assess || !BVP4Adapts_Private(bvp), BVP4Comm_Private(bvp), PETSC_ERR_SUP,
             "The type %s does not adapt its partition. Give the number of panels with -bvp4_m, or use the type " BVP4CAUSAL,
             ((PetscObject)bvp)->type_name);
  bvp->suspect = PETSC_FALSE;
  PetscCall(PetscLogEventBegin(BVP4_Factor, bvp, 0, 0, 0));
  if (bvp->ops->factor) status = bvp->ops->factor(bvp, solving);
  PetscCall(PetscLogEventEnd(BVP4_Factor, bvp, 0, 0, 0));
  PetscCall(status);
  bvp->current.factors = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Factor_Private(BVP4 bvp, PetscBool solving)
{
  PetscFunctionBegin;
  PetscCall(BVP4CheckProblem_Private(bvp));
  if (!bvp->current.factors) PetscCall(FactorNow(bvp, solving));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An eigensolver may have left the operator shifted. */
static void Unshift(BVP4 bvp)
{
  if (bvp->problem.shift == 0) return;
  bvp->problem.shift = 0;
  BVP4Changed_Private(bvp, BVP4_CHANGED_FACTORS);
}

PetscErrorCode BVP4SetUp(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  Unshift(bvp);
  BVP4CallUntrapped_Private(BVP4Factor_Private(bvp, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsInitialValueProblem(const BVP4Problem *problem)
{
  int ends = 0;

  for (PetscInt e = 0; e < 16; e++)
    ends |= (problem->ends.rows.left[e / 4][e % 4] != 0) | (problem->ends.rows.right[e / 4][e % 4] != 0) << 1;
  return (PetscBool)(ends != 3 && !problem->njoints);
}

PetscErrorCode BVP4TestSingularity_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  if (!bvp->current.probe) {
    if (bvp->ops->probe) PetscUseTypeMethod(bvp, probe, NULL, &bvp->singular);
    else PetscCall(BVP4CompareWithCausal_Private(bvp, &bvp->singular, NULL));
    bvp->current.probe = PETSC_TRUE;
  }
  /* An initial value problem has one solution, so what looks like singularity is growth beyond the precision. */
  if (bvp->singular) bvp->reason = IsInitialValueProblem(&bvp->problem) ? BVP4_DIVERGED_CORRECTION : BVP4_DIVERGED_SINGULAR;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCall(BVP4ReadText_Private(bvp));
  PetscCheck(!bvp->problem.text || !bvp->problem.text->eigen, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
             "The problem holds lambda, so it is an eigenproblem: solve it with a BVP4Eigen, from bvp4eigen.h");
  if (BVP4Adapts_Private(bvp)) PetscCall(BVP4SolveAdaptively_Private(bvp));
  else {
    PetscCall(BVP4Factor_Private(bvp, PETSC_TRUE));
    PetscUseTypeMethod(bvp, solve);
    if (bvp->reason != BVP4_DIVERGED_MATCH && (bvp->suspect || bvp->reason < 0 || bvp->current.probe))
      PetscCall(BVP4TestSingularity_Private(bvp));
  }
  /* Another solver of the match fails alike on a singular problem and on one that it cannot handle. */
  if (bvp->reason == BVP4_DIVERGED_MATCH) {
    PetscBool singular;

    PetscCall(BVP4CompareWithCausal_Private(bvp, &singular, NULL));
    if (singular) bvp->reason = BVP4_DIVERGED_SINGULAR;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveAndView(BVP4 bvp)
{
  PetscErrorCode status;

  PetscFunctionBegin;
  Unshift(bvp);
  BVP4Changed_Private(bvp, BVP4_CHANGED_VALUES);
  PetscCall(PetscLogEventBegin(BVP4_Solve, bvp, 0, 0, 0));
  status = Solve(bvp);
  if (status) bvp->reason = BVP4_CONVERGED_ITERATING;
  PetscCall(PetscLogEventEnd(BVP4_Solve, bvp, 0, 0, 0));
  PetscCall(status);
  if (bvp->writes && bvp->reason > 0) PetscCall(BVP4Estimate_Private(bvp)); /* it may find the problem singular */
  PetscCall(BVP4ViewAfterSolve_Private(bvp));
  if (bvp->writes && bvp->reason > 0) PetscCall(BVP4SolutionViewFromOptions(bvp));
  if (bvp->settings.error_if_not_converged) PetscCall(BVP4RaiseIfFailed_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Solve(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  BVP4CallUntrapped_Private(SolveAndView(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolveNodal_Private(BVP4 bvp, const BVP4NodalLoad *load)
{
  PetscFunctionBegin;
  BVP4Changed_Private(bvp, BVP4_CHANGED_LOAD);
  PetscCall(BVP4Factor_Private(bvp, PETSC_FALSE));
  PetscUseTypeMethod(bvp, solvenodal, load);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Estimate(BVP4 bvp)
{
  PetscFunctionBegin;
  if (!bvp->ops->estimate) {
    PetscCall(BVP4CompareWithCausal_Private(bvp, &bvp->singular, &bvp->estimate));
    bvp->current.probe = PETSC_TRUE;
  }
  PetscCall(BVP4TestSingularity_Private(bvp));
  if (bvp->ops->estimate && bvp->reason > 0) PetscUseTypeMethod(bvp, estimate, &bvp->estimate);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Estimate_Private(BVP4 bvp)
{
  PetscErrorCode status;

  PetscFunctionBegin;
  if (bvp->current.estimate) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscLogEventBegin(BVP4_Estimate, bvp, 0, 0, 0));
  status = Estimate(bvp);
  PetscCall(PetscLogEventEnd(BVP4_Estimate, bvp, 0, 0, 0));
  PetscCall(status);
  bvp->current.estimate = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetErrorEstimate(BVP4 bvp, PetscReal *estimate)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(estimate, 2);
  PetscCheck(bvp->reason, BVP4Comm_Private(bvp), PETSC_ERR_ORDER, "Call BVP4Solve() before asking for its error");
  if (bvp->reason > 0) BVP4CallUntrapped_Private(BVP4Estimate_Private(bvp));
  *estimate = bvp->reason > 0 ? bvp->estimate : (PetscReal)INFINITY;
  if (bvp->settings.error_if_not_converged) PetscCall(BVP4RaiseIfFailed_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetIterationNumber(BVP4 bvp, PetscInt *its)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(its, 2);
  *its = bvp->its;
  PetscFunctionReturn(PETSC_SUCCESS);
}
