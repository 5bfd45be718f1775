/* What the nonlinear class borrows from the solver: the problem, the first mesh and the judgement of its cuts; and the solution that it
   leaves here. */
#include "solver/ends/ends.h"

static PetscErrorCode CheckStatement(BVP4 bvp)
{
  const BVP4Statement *statement = &bvp->statement;
  PetscBool            derivatives = (PetscBool)!statement->in_forces;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < 4; k++)
    if (statement->own_row[k] && statement->row_form[k] != BVP4_FORM_DERIVATIVES) derivatives = PETSC_FALSE;
  for (PetscInt i = 0; i < statement->rows.njoints; i++)
    if (statement->joint_form[i] != BVP4_FORM_DERIVATIVES) derivatives = PETSC_FALSE;
  PetscCheck(bvp->causal, BVP4Comm_Private(bvp), PETSC_ERR_SUP, "The type %s cannot solve nonlinear problems: use the type causal",
             ((PetscObject)bvp)->type_name);
  PetscCheck(
    !statement->own_load && (statement->equation || !BVP4HasEquation_Private(bvp)), BVP4Comm_Private(bvp), PETSC_ERR_SUP,
    "A nonlinear solve takes its whole equation as text or from BVP4NonlinearSetFunction(), and no linear coefficients or load beside it");
  PetscCheck(derivatives && !statement->nterms && !statement->own_end[0] && !statement->own_end[1], BVP4Comm_Private(bvp), PETSC_ERR_SUP,
             "A nonlinear solve takes conditions and joints as text, or from BVP4SetCondition() and BVP4SetJoint()");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4BeginNonlinear_Private(BVP4 bvp, const char parameter[], BVP4Task *task, BVP4Text **text, BVP4OwnRows *rows,
                                          BVP4Cut cuts[2])
{
  const BVP4Settings *settings = &bvp->settings;
  BVP4TextSource      source;

  PetscFunctionBegin;
  BVP4Changed_Private(bvp, BVP4_CHANGED_START);
  PetscCall(CheckStatement(bvp));
  PetscCall(BVP4ReadText_Private(bvp));
  PetscCall(BVP4CreateKSP_Private(bvp));
  PetscCall(BVP4FindCore_Private(bvp));
  for (PetscInt end = 0; end < 2; end++) cuts[end] = (BVP4Cut){.origin = bvp->problem.ends.end[end].origin};
  bvp->problem.ends.last_deviation = 0;
  *task = (BVP4Task){.pencil = {.failure = &bvp->failure},
                     .method = settings->method,
                     .ksp = bvp->ksp,
                     .adapts = BVP4Adapts_Private(bvp),
                     .tol = settings->tol,
                     .max_panels = settings->max_panels,
                     .scan_points = settings->scan_points};
  *rows = (BVP4OwnRows){&bvp->statement.rows, bvp->statement.own_row};
  PetscCall(BVP4GetSource_Private(bvp, &source));
  source.nonlinear = PETSC_TRUE;
  source.parameter = parameter;
  source.guess = bvp->statement.guess;
  PetscCall(BVP4TextCreate_Private(BVP4Comm_Private(bvp), &source, text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetCuts(BVP4 bvp, const BVP4Cut cuts[2])
{
  PetscFunctionBegin;
  PetscCall(BVP4ChooseForm_Private(bvp));
  for (PetscInt end = 0; end < 2; end++) {
    BVP4OpenEnd   *open = &bvp->problem.ends.end[end];
    const BVP4Cut *cut = &cuts[end];

    if (open->infinite)
      *open = (BVP4OpenEnd){.infinite = PETSC_TRUE,
                            .order = cut->order,
                            .value = cut->value,
                            .origin = cut->origin,
                            .distance = cut->distance,
                            .near = cut->near,
                            .shown = open->shown};
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MakeCutMesh_Private(BVP4 bvp, const BVP4Cut cuts[2], BVP4Mesh **mesh)
{
  PetscFunctionBegin;
  PetscCall(SetCuts(bvp, cuts));
  if (!BVP4Has_Private(bvp, BVP4_HAS_FROZEN)) BVP4Lost_Private(bvp, BVP4_HAS_MESH | BVP4_HAS_MOVED);
  PetscCall(BVP4MakeMesh_Private(bvp));
  PetscCall(BVP4MeshHold_Private(bvp->mesh, mesh));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4JudgeCutsOf_Private(BVP4 bvp, const BVP4Field *field, BVP4Cut cuts[2], BVP4CutVerdict *verdict)
{
  PetscFunctionBegin;
  PetscCall(SetCuts(bvp, cuts));
  PetscCall(BVP4AdoptMesh_Private(bvp, field->mesh, PETSC_FALSE));
  PetscCall(BVP4JudgeCuts_Private(bvp, 1, &field, NULL, verdict));
  for (PetscInt end = 0; end < 2; end++) cuts[end].distance = bvp->problem.ends.end[end].distance;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetSystem_Private(BVP4 bvp, const BVP4System **system)
{
  PetscFunctionBegin;
  PetscCall(BVP4ReadText_Private(bvp));
  *system = BVP4SystemOf_Private(bvp);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4AdoptSolution_Private(BVP4 bvp, const BVP4Field *field, const BVP4Cut cuts[2], const BVP4Estimate *estimate,
                                         const PetscScalar scalars[])
{
  PetscFunctionBegin;
  PetscCall(SetCuts(bvp, cuts));
  PetscCall(BVP4AdoptMesh_Private(bvp, field->mesh, PETSC_TRUE));
  BVP4Changed_Private(bvp, BVP4_CHANGED_FACTORS);
  PetscCall(BVP4FieldReserve_Private(field->mesh, field->form, &bvp->field));
  PetscCall(PetscArraycpy(bvp->field->y, field->y, field->entries));
  if (!bvp->scalars) PetscCall(PetscMalloc1(BVP4_MAX_SCALARS, &bvp->scalars));
  PetscCall(PetscArraycpy(bvp->scalars, scalars, BVP4_MAX_SCALARS));
  BVP4SetOutcome_Private(bvp,
                         &(BVP4Outcome){.reason = estimate->relative <= bvp->settings.tol ? BVP4_CONVERGED_TOL : BVP4_CONVERGED_ROUNDING});
  bvp->estimate = *estimate;
  BVP4Lost_Private(bvp, BVP4_HAS_MOVED);
  BVP4Gained_Private(bvp, BVP4_HAS_MESH | BVP4_HAS_SETTLED | BVP4_HAS_FIELD | BVP4_HAS_ESTIMATE | BVP4_HAS_ADOPTED);
  PetscFunctionReturn(PETSC_SUCCESS);
}
