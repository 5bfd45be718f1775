/* Lending the problem to a client. */
#include "solver/bvp4impl.h"

PetscErrorCode BVP4BeginTask_Private(BVP4 bvp, BVP4Task *task, BVP4Mesh **mesh)
{
  const BVP4Settings *settings = &bvp->settings;
  BVP4Load            load;

  PetscFunctionBegin;
  PetscCheck(!bvp->statement.coefficient_nodes, BVP4Comm_Private(bvp), PETSC_ERR_SUP,
             "An eigenproblem needs its coefficients as text or a function, not at the nodes");
  PetscCheck(bvp->causal, BVP4Comm_Private(bvp), PETSC_ERR_SUP, "The type %s cannot solve eigenproblems: use the type causal",
             ((PetscObject)bvp)->type_name);
  BVP4Changed_Private(bvp, BVP4_CHANGED_START);
  PetscCall(BVP4CheckProblem_Private(bvp));
  PetscCall(BVP4MakeMesh_Private(bvp));
  PetscCall(BVP4CreateKSP_Private(bvp));
  *task = (BVP4Task){.method = settings->method,
                     .ksp = bvp->ksp,
                     .adapts = BVP4Adapts_Private(bvp),
                     .tol = settings->tol,
                     .max_panels = settings->max_panels,
                     .scan_points = settings->scan_points,
                     .version = bvp->state.version};
  BVP4GetEquation_Private(bvp, bvp->problem.form, &task->pencil, &load);
  PetscCall(BVP4MeshHold_Private(bvp->mesh, mesh));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool BVP4TaskIsCurrent_Private(BVP4 bvp, const BVP4Task *task, const BVP4Mesh *mesh)
{
  if (task->version != bvp->state.version) return PETSC_FALSE;
  return (PetscBool)(!mesh || (BVP4Has_Private(bvp, BVP4_HAS_MESH) && mesh == bvp->mesh));
}

PetscErrorCode BVP4AimEnds_Private(BVP4 bvp, PetscScalar target, const char *why[], PetscBool *waves)
{
  BVP4OpenEnds *ends = &bvp->problem.ends;

  PetscFunctionBegin;
  if (ends->lambda != target) BVP4EndsChanged_Private(bvp);
  ends->lambda = target;
  PetscCall(BVP4ChooseForm_Private(bvp));
  *why = ends->refused ? ends->why : NULL;
  *waves = (PetscBool)(ends->refused && (ends->end[0].far.waves || ends->end[1].far.waves));
  PetscFunctionReturn(PETSC_SUCCESS);
}
