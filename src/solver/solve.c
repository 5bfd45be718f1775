/* BVP4Solve() */
#include "equation/interrupt.h"
#include "solver/ends/ends.h"

static PetscErrorCode SolveBetweenCuts(BVP4 bvp)
{
  PetscBool singular;

  PetscFunctionBegin;
  if (BVP4Adapts_Private(bvp)) {
    PetscCall(BVP4SolveAdaptively_Private(bvp));
    if (bvp->state.reason < 0 && bvp->guesses.count) { /* the partition of the last constants may be to blame */
      PetscCall(PetscInfo(bvp, "The solve from the first guess has failed: adaptivity starts over\n"));
      BVP4Changed_Private(bvp, BVP4_CHANGED_START);
      PetscCall(BVP4SolveAdaptively_Private(bvp));
    }
  } else {
    PetscCall(BVP4SolveOnMesh_Private(bvp));
    PetscCall(BVP4TestIfSuspect_Private(bvp));
  }
  if (bvp->state.reason != BVP4_DIVERGED_MATCH) PetscFunctionReturn(PETSC_SUCCESS);
  /* Another solver of the match fails alike on a singular problem and on one that it cannot handle. */
  PetscCall(BVP4AskCausal_Private(bvp, &singular));
  if (singular) BVP4SetReason_Private(bvp, BVP4_DIVERGED_SINGULAR);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCall(BVP4CheckInterrupt_Private(BVP4Comm_Private(bvp)));
  PetscCall(BVP4ReadText_Private(bvp));
  PetscCheck(!bvp->problem.text || !bvp->problem.text->eigen, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
             "The problem holds lambda, so it is an eigenproblem: solve it with a BVP4Eigen, from bvp4eigen.h");
  if (bvp->problem.ends.lambda != 0) BVP4EndsChanged_Private(bvp);
  bvp->problem.ends.lambda = 0;
  PetscCall(BVP4ChooseForm_Private(bvp));
  if (bvp->problem.ends.refused) BVP4SetReason_Private(bvp, BVP4_DIVERGED_NO_DECAY);
  for (PetscBool again = (PetscBool)!bvp->problem.ends.refused; again;) {
    PetscCall(SolveBetweenCuts(bvp));
    PetscCall(BVP4JudgeOwnCuts_Private(bvp, &again));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveAndView(BVP4 bvp)
{
  PetscErrorCode status;

  PetscFunctionBegin;
  BVP4Changed_Private(bvp, BVP4_CHANGED_VALUES);
  PetscCall(PetscLogEventBegin(BVP4_Solve, bvp, 0, 0, 0));
  status = Solve(bvp);
  if (status) BVP4Changed_Private(bvp, BVP4_CHANGED_LOAD); /* there is no solution, and the samples may be half made */
  PetscCall(PetscLogEventEnd(BVP4_Solve, bvp, 0, 0, 0));
  PetscCall(status);
  if (bvp->writes && bvp->state.reason > 0) PetscCall(BVP4Estimate_Private(bvp)); /* it may find the problem singular */
  PetscCall(BVP4ViewAfterSolve_Private(bvp));
  if (bvp->writes && bvp->state.reason > 0) PetscCall(BVP4SolutionViewFromOptions(bvp));
  if (bvp->settings.error_if_not_converged) PetscCall(BVP4RaiseIfFailed_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Solve(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  if (bvp->writes) PetscCall(BVP4SweepIfAsked_Private(bvp, NULL));
  BVP4CallUntrapped_Private(SolveAndView(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetIterationNumber(BVP4 bvp, PetscInt *its)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(its, 2);
  *its = bvp->state.its;
  PetscFunctionReturn(PETSC_SUCCESS);
}
