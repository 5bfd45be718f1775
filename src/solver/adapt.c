/* The criteria of an adaptive solve. A mesh is accepted when it resolves the solution, the data between the nodes, and enough of the
   operator to show whether it is singular. */
#include "solver/bvp4impl.h"

static PetscErrorCode JudgeSolution(void *ctx, BVP4Adaptation *adaptation, BVP4PanelError errors[])
{
  BVP4      bvp = ctx;
  PetscReal worst;

  PetscFunctionBegin;
  PetscCall(BVP4AdoptMesh_Private(bvp, adaptation->mesh, PETSC_FALSE));
  PetscCall(BVP4SolveOnMesh_Private(bvp));
  if (bvp->state.reason == BVP4_DIVERGED_MATCH) {
    adaptation->outcome = BVP4_DIVERGED_MATCH;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(BVP4SolutionAssess_Private(&bvp->causal->factors, &bvp->causal->solution, bvp->settings.tol, errors));

  if (bvp->nmonitors) PetscCall(BVP4ReportRound_Private(bvp, adaptation->round, errors, &worst));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode JudgeData(void *ctx, PETSC_UNUSED BVP4Adaptation *adaptation, BVP4PanelError errors[])
{
  BVP4 bvp = ctx;

  return BVP4ScanSolution_Private(bvp, bvp->causal, errors);
}

static PetscErrorCode JudgeAliasing(void *ctx, PETSC_UNUSED BVP4Adaptation *adaptation, BVP4PanelError errors[])
{
  BVP4 bvp = ctx;

  PetscFunctionBegin;
  if (bvp->state.reason > 0)
    PetscCall(BVP4SolutionPropagate_Private(&bvp->causal->factors, &bvp->causal->solution, bvp->settings.tol, errors));

  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode JudgeProbe(void *ctx, PETSC_UNUSED BVP4Adaptation *adaptation, BVP4PanelError errors[])
{
  BVP4 bvp = ctx;

  PetscFunctionBegin;
  if (!BVP4Has_Private(bvp, BVP4_HAS_VERDICT)) PetscCall(BVP4Probe_Private(bvp, errors));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Adapt(BVP4 bvp, BVP4Adaptation *adaptation)
{
  const PetscReal tol = bvp->settings.tol;
  BVP4Criterion   criteria[] = {
      {"tails of the solution", JudgeSolution, tol, PETSC_TRUE, 0},

      {"aliasing", JudgeAliasing, tol, PETSC_FALSE, BVP4_SPARE_PANELS},
      {"probe", JudgeProbe, PetscMax(BVP4_PROBE_TOL, tol), PETSC_FALSE, BVP4_SPARE_PANELS},
      {"data between the nodes", JudgeData, tol, PETSC_FALSE, 0}, /* last, since it is the dearest and seldom fails */
  };
  PetscErrorCode status;

  PetscFunctionBegin;

  PetscCall(BVP4Factor_Private(bvp, PETSC_TRUE));
  *adaptation = (BVP4Adaptation){.form = bvp->problem.form, .max_panels = bvp->settings.max_panels};
  PetscCall(BVP4ChooseNodes_Private(bvp, NULL, &adaptation->most_nodes));
  PetscCall(BVP4MeshHold_Private(bvp->mesh, &adaptation->mesh));
  status = BVP4Adapt_Private((PetscObject)bvp, adaptation, PETSC_STATIC_ARRAY_LENGTH(criteria), criteria, bvp);
  PetscCall(BVP4MeshDestroy_Private(&adaptation->mesh));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolveAdaptively_Private(BVP4 bvp)
{
  BVP4Adaptation adaptation = {0};
  PetscBool      too_narrow;

  PetscFunctionBegin;
  PetscCall(Adapt(bvp, &adaptation));
  if (adaptation.outcome < 0) BVP4SetReason_Private(bvp, adaptation.outcome);
  else PetscCall(BVP4TestSingularity_Private(bvp));
  if (bvp->state.reason < 0) PetscFunctionReturn(PETSC_SUCCESS);

  /* Some panel is as narrow as can be and still misses the tolerance, or an infinite derivative at a singular end may have made all
     tails look small. The estimate tells whether that matters. */
  too_narrow = (PetscBool)(adaptation.outcome == BVP4_CONVERGED_ROUNDING);
  if (too_narrow) BVP4SetReason_Private(bvp, BVP4_CONVERGED_ROUNDING);
  if (!too_narrow && !adaptation.ends[0].missed && !adaptation.ends[1].missed) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4Estimate_Private(bvp));
  if (bvp->state.reason > 0 && !(bvp->estimate.relative <= PetscMax(BVP4_USELESS_ERROR, bvp->settings.tol)))
    BVP4SetReason_Private(bvp, BVP4_DIVERGED_UNRESOLVED);
  PetscFunctionReturn(PETSC_SUCCESS);
}
