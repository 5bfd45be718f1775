#include "adapt/adapt.h"
#include "adapt/predict.h"

/* What a criterion with BVP4_SPARE_PANELS may always have. Such a one may ask for features that the answer lacks, or see noise. */
#define SPARE_PANELS 4096

PetscLogEvent BVP4_Refine;

/* Sets `outcome` to what one criterion makes of the mesh. */
static PetscErrorCode Apply(PetscObject owner, BVP4Adaptation *adaptation, BVP4Criterion *criterion, BVP4PanelError errors[],
                            BVP4ConvergedReason *outcome)
{
  const PetscInt total = adaptation->mesh->partition.total;
  PetscInt       nodes = adaptation->mesh->rule->n;
  PetscBool      restored = PETSC_FALSE;

  PetscFunctionBegin;
  *outcome = BVP4_CONVERGED_ITERATING;
  if (criterion->of_solution)
    PetscCall(BVP4WatchEnds_Private(owner, &adaptation->mesh, errors, criterion->tol, adaptation->ends, &restored));
  if (restored) PetscFunctionReturn(PETSC_SUCCESS);
  BVP4ExcuseEnds_Private(adaptation->mesh, adaptation->ends, errors);

  *outcome = BVP4_CONVERGED_TOL;
  if (criterion->limit == BVP4_SPARE_PANELS) criterion->limit = PetscMax(SPARE_PANELS, 2 * total);
  if (criterion->limit && total >= criterion->limit) PetscFunctionReturn(PETSC_SUCCESS);
  if (criterion->of_solution && adaptation->most_nodes)
    PetscCall(BVP4Predict_Private(owner, adaptation->mesh, criterion->tol, adaptation->most_nodes, errors, &nodes));
  PetscCall(PetscLogEventBegin(BVP4_Refine, owner, 0, 0, 0));
  PetscCall(BVP4Split_Private(&adaptation->mesh, errors, criterion->tol, adaptation->form, nodes, adaptation->max_panels, outcome));
  PetscCall(PetscLogEventEnd(BVP4_Refine, owner, 0, 0, 0));
  if (*outcome == BVP4_CONVERGED_ITERATING)
    PetscCall(PetscInfo(owner, "Split %" PetscInt_FMT " panels into %" PetscInt_FMT " for the %s\n", total,
                        adaptation->mesh->partition.total, criterion->name));
  else if (*outcome != BVP4_CONVERGED_TOL) PetscCall(PetscInfo(owner, "No more panels can be split for the %s\n", criterion->name));
  if (criterion->limit && *outcome != BVP4_CONVERGED_ITERATING) *outcome = BVP4_CONVERGED_TOL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Round(PetscObject owner, BVP4Adaptation *adaptation, size_t count, BVP4Criterion criteria[], void *ctx,
                            BVP4PanelError errors[])
{
  PetscFunctionBegin;
  adaptation->outcome = adaptation->ends[0].final || adaptation->ends[1].final ? BVP4_CONVERGED_ROUNDING : BVP4_CONVERGED_TOL;
  for (size_t k = 0; k < count && adaptation->outcome > 0; k++) {
    BVP4ConvergedReason outcome;

    PetscCall(PetscArrayzero(errors, adaptation->mesh->partition.m));
    PetscCall(criteria[k].judge(ctx, adaptation, errors));
    if (adaptation->outcome < 0) break;
    PetscCall(Apply(owner, adaptation, &criteria[k], errors, &outcome));
    if (outcome != BVP4_CONVERGED_TOL) adaptation->outcome = outcome;
  }
  if (adaptation->outcome == BVP4_CONVERGED_ITERATING) adaptation->round++;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Adapt_Private(PetscObject owner, BVP4Adaptation *adaptation, size_t count, BVP4Criterion criteria[], void *ctx)
{
  PetscFunctionBegin;
  do {
    BVP4PanelError *errors;
    PetscErrorCode  status;

    PetscCall(PetscMalloc1(adaptation->mesh->partition.m + 1, &errors));
    status = Round(owner, adaptation, count, criteria, ctx, errors);
    PetscCall(PetscFree(errors));
    PetscCall(status);
  } while (adaptation->outcome == BVP4_CONVERGED_ITERATING);
  PetscFunctionReturn(PETSC_SUCCESS);
}
