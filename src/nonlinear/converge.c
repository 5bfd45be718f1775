/* Newton's method across partitions: it refines as it goes, follows the corners, lets the cuts recede, and estimates the error. */
#include "nonlinear/run.h"

/* An iterate far from any solution may ask for ever more panels. After the first step it gets this many more than it has, at most. */
#define SPARE_PANELS 2048

/* The step on a finer mesh is the difference of two errors, and the finer one may be half of the other beside a singularity. */
#define MARGIN 2

/* That step is as expected within these factors of the tolerance, and of what rounding does. */
#define TOLERANCES 4
#define ROUNDINGS  16

enum {
  MOST_RETRIES = 4 /* on that finer mesh */
};

typedef struct {
  Run          *run;
  BVP4Criterion criteria[2];
  PetscInt      most_panels;
} Refinement;

static PetscErrorCode JudgeIterate(void *ctx, BVP4Adaptation *adaptation, BVP4PanelError errors[])
{
  Refinement *refinement = ctx;
  Run        *run = refinement->run;

  PetscFunctionBegin;
  if (run->demand >= ROUGH_TOL && refinement->most_panels && adaptation->mesh->partition.total > refinement->most_panels)
    run->verdict = NEWTON_STALLED;
  else {
    if (adaptation->mesh != run->grid.mesh) PetscCall(BVP4RunLoad_Private(run, &run->current, adaptation->mesh));
    PetscCall(BVP4NewtonSolve_Private(run));
    PetscCall(BVP4RunStore_Private(run));
  }
  if (run->steps && !refinement->most_panels) refinement->most_panels = adaptation->mesh->partition.total + SPARE_PANELS;
  if (run->verdict > NEWTON_UNRESOLVED) adaptation->outcome = BVP4_DIVERGED_CORRECTION;
  else if (run->task.adapts) PetscCall(PetscArraycpy(errors, run->errors, run->grid.m));
  refinement->criteria[0].tol = run->demand;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode JudgeData(void *ctx, PETSC_UNUSED BVP4Adaptation *adaptation, BVP4PanelError errors[])
{
  Run *run = ((Refinement *)ctx)->run;

  PetscFunctionBegin;
  if (run->verdict == NEWTON_CONVERGED && !run->goal.rough && run->task.adapts) PetscCall(BVP4RunScan_Private(run, errors));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Refine(Refinement *refinement, BVP4Adaptation *adaptation)
{
  Run *run = refinement->run;

  PetscFunctionBegin;
  do {
    PetscCall(BVP4RunRemesh_Private(run));
    PetscCall(BVP4MeshHold_Private(run->grid.mesh, &adaptation->mesh));
    PetscCall(BVP4Adapt_Private((PetscObject)run->nonlinear, adaptation, 2, refinement->criteria, refinement));
    if (adaptation->outcome == BVP4_DIVERGED_MAX_PANELS) run->verdict = NEWTON_TOO_MANY_PANELS;
    if (run->verdict == NEWTON_UNRESOLVED) run->excused = PETSC_TRUE;
  } while (run->verdict == NEWTON_UNRESOLVED || run->verdict == NEWTON_MOVED);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunConverge_Private(Run *run, Goal goal)
{
  const PetscInt panels = run->current.field->mesh->partition.total;
  Refinement     refinement = {
        run,
        {{"tails of the iterate", JudgeIterate, 0, PETSC_TRUE, 0}, {"data between the nodes", JudgeData, run->task.tol, PETSC_FALSE, 0}},
    run->all_steps ? panels + SPARE_PANELS : 0};
  BVP4Adaptation adaptation = {.form = BVP4_FORM_DERIVATIVES, .max_panels = run->task.max_panels};
  PetscErrorCode status;

  PetscFunctionBegin;
  run->goal = goal;
  run->steps = 0;
  run->last_size = 1;
  run->excused = PETSC_FALSE;
  PetscCall(BVP4RunLoad_Private(run, &run->current, run->current.field->mesh));
  status = Refine(&refinement, &adaptation);
  PetscCall(BVP4MeshDestroy_Private(&adaptation.mesh));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode JudgeCuts(Run *run, PetscReal *deviation, PetscBool *again)
{
  BVP4CutVerdict verdict = {0};
  BVP4Mesh      *mesh = NULL;

  PetscFunctionBegin;
  if (BVP4IsCut_Private(run->base)) {
    PetscCall(BVP4RunSetLimits_Private(run, run->current.constants));
    PetscCall(BVP4JudgeCutsOf_Private(run->bvp, run->current.field, run->cuts, &verdict));
  }
  *deviation = verdict.deviation;
  *again = verdict.again;
  if (verdict.failed) run->verdict = NEWTON_NO_DECAY;
  if (!verdict.again) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4MakeCutMesh_Private(run->bvp, run->cuts, &mesh));
  PetscCall(BVP4DomainHold_Private(mesh->domain, &run->base));
  PetscCall(BVP4MeshDestroy_Private(&mesh));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What hides between the nodes of a fixed partition is an error that no finer mesh need show. */
static PetscErrorCode FindHidden(Run *run, PetscReal *hidden)
{
  PetscFunctionBegin;
  *hidden = 0;
  if (run->task.adapts) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4RunScan_Private(run, run->errors));
  for (PetscInt i = 0; i < run->grid.m; i++) *hidden = PetscMax(*hidden, run->errors[i].indicator);
  PetscCall(BVP4Reduce_Private(PartitionOf(&run->grid), hidden, 1, MPIU_REAL, MPIU_MAX));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A point at which the solution is asked for is itself rounded, by a quarter of epsilon on average. In a thin layer far from 0 that is the
   largest error of all. Sets what it does to the last expansion. */
static PetscErrorCode FindMisplacement(const Grid *grid, BVP4Sizes *sizes)
{
  PetscFunctionBegin;
  *sizes = (BVP4Sizes){0};
  for (PetscInt j = 0; j < 4; j++)
    for (PetscInt e = 0; e < grid->nodes; e++)
      sizes->y[j] = PetscMax(sizes->y[j], PETSC_MACHINE_EPSILON / 4 * PetscAbsReal(grid->x[e]) * PetscAbsScalar(grid->at.u[j + 1][e]));
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), sizes->y, 4, MPIU_REAL, MPIU_MAX));
  sizes->curvature = sizes->y[2];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One Newton step on a finer mesh shows what is left of the last step, and of truncation. */
static PetscErrorCode Estimate(Run *run, PetscReal *step, PetscReal *rounding)
{
  BVP4Mesh *finer;
  BVP4Sizes of, moved, noise, misplaced;

  PetscFunctionBegin;
  PetscCall(BVP4SplitAll_Private(run->grid.mesh, &finer));
  PetscCall(BVP4RunLoad_Private(run, &run->current, finer));
  PetscCall(BVP4MeshDestroy_Private(&finer));
  PetscCall(BVP4RunLinearize_Private(run));
  if (run->anchor.direction)
    run->R[run->grid.size - 1] = 0; /* these nodes weigh the tangent otherwise, but a move along the branch is no error */
  PetscCall(BVP4InverseSolve_Private(&run->inverse, run->R, run->D));
  *step = *rounding = 1;
  if (!run->inverse.solved) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4RunSetScales_Private(run, run->X));
  PetscCall(BVP4GridExpand_Private(&run->grid, run->X));
  PetscCall(BVP4GridMeasure_Private(&run->grid, &of, NULL));
  PetscCall(FindMisplacement(&run->grid, &misplaced));
  PetscCall(BVP4RunRelative_Private(run, run->D, &of, &moved, step));
  PetscCall(BVP4RunRounding_Private(run, &of, &noise, rounding));
  *rounding += BVP4RelativeError_Private(run->base->length, &misplaced, &of, &(BVP4Sizes){0});
  for (PetscInt j = 0; j < 4; j++)
    run->estimate.absolute[j] = MARGIN * moved.y[j] + noise.y[j] + misplaced.y[j] + PETSC_MACHINE_EPSILON * of.y[j];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunFinish_Private(Run *run, Goal goal)
{
  const PetscReal unknown = (PetscReal)INFINITY;
  PetscReal       last = 1, step, rounding, deviation = 0, hidden;

  PetscFunctionBegin;
  for (PetscInt retries = 0;;) {
    PetscBool again = PETSC_FALSE;

    PetscCall(BVP4RunConverge_Private(run, goal));
    if (run->verdict == NEWTON_CONVERGED) PetscCall(JudgeCuts(run, &deviation, &again));
    if (run->verdict != NEWTON_CONVERGED) PetscFunctionReturn(PETSC_SUCCESS);
    if (again) continue;
    PetscCall(FindHidden(run, &hidden));
    PetscCall(Estimate(run, &step, &rounding));
    if (!run->task.adapts || step <= TOLERANCES * run->task.tol + ROUNDINGS * rounding || 2 * step > last || retries++ == MOST_RETRIES ||
        PartitionOf(&run->grid)->total > run->task.max_panels)
      break;
    PetscCall(PetscInfo(run->nonlinear, "A finer mesh moves the solution by %g, and takes the place of the present one\n", (double)step));
    PetscCall(BVP4RunStore_Private(run));
    last = step;
  }
  run->estimate.relative = MARGIN * step + rounding + PETSC_MACHINE_EPSILON + deviation + hidden + run->text->steepness;
  if (run->estimate.relative <= PetscMax(BVP4_USELESS_ERROR, run->task.tol)) PetscFunctionReturn(PETSC_SUCCESS);
  run->estimate = (BVP4Estimate){unknown, {unknown, unknown, unknown, unknown}};
  if (run->task.adapts || rounding > BVP4_USELESS_ERROR) run->verdict = NEWTON_SINGULAR;
  PetscFunctionReturn(PETSC_SUCCESS);
}
