/* Calling the monitors. */
#include "equation/faults.h"
#include "solver/bvp4impl.h"

static PetscErrorCode Call(BVP4 bvp, PetscInt i, BVP4MonitorEvent event, PetscInt step, PetscReal value)
{
  PetscFunctionBegin;
  PetscCallBack("BVP4 monitor", bvp->monitors[i].function(bvp, event, step, value, bvp->monitors[i].ctx));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Monitor_Private(BVP4 bvp, BVP4MonitorEvent event, PetscInt step, PetscReal value)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < bvp->nmonitors; i++) {
    PetscErrorCode failure = Call(bvp, i, event, step, value);

    PetscCall(BVP4RaiseFailure_Private(BVP4Comm_Private(bvp), &failure));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ReportRound_Private(BVP4 bvp, PetscInt round, const BVP4PanelError errors[], PetscReal *worst)
{
  PetscFunctionBegin;
  *worst = 0;
  for (PetscInt i = 0; i < bvp->mesh->partition.m; i++) *worst = PetscMax(*worst, errors[i].indicator);
  PetscCall(BVP4Reduce_Private(&bvp->mesh->partition, worst, 1, MPIU_REAL, MPIU_MAX));
  PetscCall(BVP4Monitor_Private(bvp, BVP4_MONITOR_REFINEMENT, round, *worst));
  PetscFunctionReturn(PETSC_SUCCESS);
}
