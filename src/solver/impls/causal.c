/* The type causal: the solver's own factors and solution, by the method of src/causal. */
#include "solver/bvp4impl.h"

static PetscErrorCode BVP4SetUp_Causal(BVP4 bvp, PetscBool solving, PetscBool *suspect)
{
  BVP4Causal  *causal = bvp->causal;
  BVP4Equation equation;
  BVP4Load     load;

  PetscFunctionBegin;
  PetscCall(BVP4CreateKSP_Private(bvp));
  BVP4GetEquation_Private(bvp, bvp->problem.form, &equation, &load);
  PetscCall(BVP4FactorsSetUp_Private(&causal->factors, bvp->ksp, bvp->mesh, &equation, &bvp->settings.method, solving ? &load : NULL,
                                     &causal->solution));
  *suspect = causal->factors.suspect;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MonitorResidual(void *bvp, PetscInt step, PetscReal residual)
{
  return BVP4Monitor_Private(bvp, BVP4_MONITOR_CORRECTION, step, residual);
}

static PetscErrorCode BVP4Solve_Causal(BVP4 bvp, BVP4Outcome *outcome)
{
  BVP4Causal  *causal = bvp->causal;
  BVP4Method   method = bvp->settings.method;
  BVP4Equation equation;
  BVP4Load     load;

  PetscFunctionBegin;
  method.monitor = bvp->nmonitors ? MonitorResidual : NULL;
  method.ctx = bvp;
  BVP4GetEquation_Private(bvp, bvp->problem.form, &equation, &load);
  PetscCall(BVP4FactorsSolve_Private(&causal->factors, &method, &load, BVP4Has_Private(bvp, BVP4_HAS_LOAD), &causal->solution));
  *outcome = causal->solution.outcome;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4View_Causal(BVP4 bvp, PetscViewer viewer)
{
  const BVP4Method *method = &bvp->settings.method;
  const BVP4Lanes   lanes =
    BVP4Has_Private(bvp, BVP4_HAS_FACTORS) ? bvp->causal->factors.local.lanes : BVP4LanesCreate_Private(method->kernel, BVP4_MAX_WIDTH);

  PetscFunctionBegin;
  if (BVP4Has_Private(bvp, BVP4_HAS_FORM))
    PetscCall(PetscViewerASCIIPrintf(viewer, "state: u, u', %s\n", bvp->problem.form == BVP4_FORM_FORCES ? "M, V" : "u'', u'''"));
  PetscCall(PetscViewerASCIIPrintf(viewer, "local solves: %s\n", BVP4LocalTypes[method->local]));
  PetscCall(
    PetscViewerASCIIPrintf(viewer, "vector kernel: %s, %" PetscInt_FMT " panels at a time\n", BVP4KernelTypes[lanes.kernel], lanes.width));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4Reset_Causal(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCall(BVP4FactorsReset_Private(&bvp->causal->factors));
  PetscCall(BVP4SolutionDestroy_Private(&bvp->causal->solution));
  PetscCall(BVP4VerdictDestroy_Private(&bvp->causal->scanned));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4Destroy_Causal(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCall(BVP4Reset_Causal(bvp));
  PetscCall(BVP4FactorsDestroy_Private(&bvp->causal->factors));
  PetscCall(PetscFree(bvp->causal));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Create_Causal(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(&bvp->causal));
  bvp->data = bvp->causal;
  *bvp->ops = (BVP4Ops){BVP4SetUp_Causal, BVP4Solve_Causal, BVP4View_Causal, BVP4Reset_Causal, BVP4Destroy_Causal};
  PetscFunctionReturn(PETSC_SUCCESS);
}
