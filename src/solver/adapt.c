/* The rounds of an adaptive solve. A partition is accepted when it resolves the solution, the data between the nodes, and enough of
   the operator to show whether it is singular. */
#include "solver/bvp4impl.h"

/* A resonance is placed with about the square of the error of its mode, so half the digits are enough to find one. */
#define PROBE_TOL (8 * PETSC_SQRT_MACHINE_EPSILON)

/* The probe's solution may have features that the user's lacks, and noise in the data leaks on any partition. So these two may only
   double the panels, or bring them to this many. The estimate tells of what is left. */
#define SPARE_PANELS 4096

/* The largest indicator of a panel at a singular end that is worth going back to. */
#define GOOD_END (64 * PETSC_SQRT_MACHINE_EPSILON)

/* The best panel so far at an end where a4 vanishes. */
typedef struct {
  PetscReal indicator, inner; /* its other end */
  PetscBool final;            /* narrower ones were worse */
} EndPanel;

typedef struct {
  EndPanel        ends[2];
  BVP4PanelError *errors;
  PetscReal      *places;
  PetscInt        round, spare_limit;
  PetscBool       singular_end; /* one has missed the tolerance */
} Adaptation;

PetscErrorCode BVP4ReportRound_Private(BVP4 bvp, PetscInt round, const BVP4PanelError errors[], PetscReal *worst)
{
  PetscFunctionBegin;
  *worst = 0;
  for (PetscInt i = 0; i < bvp->mesh.partition.m; i++) *worst = PetscMax(*worst, errors[i].indicator);
  PetscCall(BVP4Reduce_Private(&bvp->mesh.partition, worst, 1, MPIU_REAL, MPIU_MAX));
  PetscCall(BVP4Monitor_Private(bvp, BVP4_MONITOR_REFINEMENT, round, *worst));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Joins all panels between an end and `inner` into one. */
static PetscErrorCode Join(BVP4 bvp, PetscInt end, PetscReal inner, PetscReal left[])
{
  const BVP4Partition *partition = &bvp->mesh.partition;
  PetscInt             count = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < partition->m; i++)
    if (end ? partition->x[i] <= inner : partition->x[i] == partition->a || partition->x[i] >= inner) left[count++] = partition->x[i];
  PetscCall(BVP4SetPanels_Private(bvp, count, left));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Conditions at a singular end may repeat what the equation demands there, and then contradict it by a rounding error, which narrow
   panels magnify in the derivatives. So once a good panel there has given way to a far worse one, it is put back for good. */
static PetscErrorCode WatchEnds(BVP4 bvp, Adaptation *adaptation, BVP4ConvergedReason *outcome)
{
  const BVP4Partition *partition = &bvp->mesh.partition;
  PetscReal            now[2][2] = {{-1, -PETSC_MAX_REAL}, {-1, -PETSC_MAX_REAL}}; /* as in EndPanel */

  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2; end++) {
    const PetscInt i = BVP4PanelAtEnd_Private(partition, end);

    if (i < 0 || !adaptation->errors[i].singular_end || partition->total == 1) continue;
    now[end][0] = adaptation->errors[i].indicator;
    now[end][1] = partition->x[i + 1 - end];
  }
  PetscCall(BVP4Reduce_Private(partition, now, 4, MPIU_REAL, MPIU_MAX));
  for (PetscInt end = 0; end < 2 && *outcome; end++) {
    EndPanel *best = &adaptation->ends[end];

    if (now[end][0] < 0 || best->final) continue;
    if (now[end][0] > bvp->settings.tol) adaptation->singular_end = PETSC_TRUE;
    if (now[end][0] < best->indicator) *best = (EndPanel){.indicator = now[end][0], .inner = now[end][1]};
    if (best->indicator > GOOD_END || now[end][1] == best->inner || now[end][0] < 16 * PetscMax(best->indicator, bvp->settings.tol))
      continue;
    best->final = PETSC_TRUE;
    *outcome = BVP4_CONVERGED_ITERATING;
    PetscCall(Join(bvp, end, best->inner, adaptation->places));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Refine(BVP4 bvp, Adaptation *adaptation, const PetscReal places[], PetscReal tol, BVP4ConvergedReason *outcome)
{
  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2; end++) {
    const PetscInt i = BVP4PanelAtEnd_Private(&bvp->mesh.partition, end);

    if (i >= 0 && adaptation->ends[end].final) adaptation->errors[i].indicator = 0;
  }
  PetscCall(BVP4Refine_Private(bvp, adaptation->errors, places, tol, outcome));
  if (*outcome > 0 && (adaptation->ends[0].final || adaptation->ends[1].final)) *outcome = BVP4_CONVERGED_ROUNDING;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Leaves `outcome` alone unless it splits panels. */
static PetscErrorCode RefineIfSpare(BVP4 bvp, Adaptation *adaptation, PetscReal tol, BVP4ConvergedReason *outcome)
{
  BVP4ConvergedReason resolved;

  PetscFunctionBegin;
  if (!adaptation->spare_limit) adaptation->spare_limit = PetscMax(SPARE_PANELS, 2 * bvp->mesh.partition.total);
  if (bvp->mesh.partition.total >= adaptation->spare_limit) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Refine(bvp, adaptation, NULL, tol, &resolved));
  if (resolved == BVP4_CONVERGED_ITERATING) *outcome = resolved;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Round(BVP4 bvp, Adaptation *adaptation, BVP4ConvergedReason *outcome)
{
  BVP4ConvergedReason hidden;
  PetscReal           worst;

  PetscFunctionBegin;
  PetscCall(BVP4Factor_Private(bvp, PETSC_TRUE));
  PetscUseTypeMethod(bvp, solve);
  *outcome = bvp->reason;
  if (bvp->reason == BVP4_DIVERGED_MATCH) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFree2(adaptation->errors, adaptation->places));
  PetscCall(PetscMalloc2(bvp->mesh.partition.m + 1, &adaptation->errors, bvp->mesh.partition.m + 1, &adaptation->places));
  PetscUseTypeMethod(bvp, assess, adaptation->errors);
  if (bvp->nmonitors) PetscCall(BVP4ReportRound_Private(bvp, adaptation->round, adaptation->errors, &worst));
  PetscCall(WatchEnds(bvp, adaptation, outcome));
  if (*outcome == BVP4_CONVERGED_ITERATING) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Refine(bvp, adaptation, NULL, bvp->settings.tol, outcome));
  if (*outcome <= 0) PetscFunctionReturn(PETSC_SUCCESS);
  if (bvp->settings.scan_points) {
    PetscUseTypeMethod(bvp, scan, adaptation->errors, adaptation->places);
    PetscCall(Refine(bvp, adaptation, adaptation->places, bvp->settings.tol, &hidden));
    if (hidden != BVP4_CONVERGED_TOL) *outcome = hidden;
  }
  if (*outcome > 0 && bvp->reason > 0) {
    PetscUseTypeMethod(bvp, follow, adaptation->errors);
    PetscCall(RefineIfSpare(bvp, adaptation, bvp->settings.tol, outcome));
  }
  if (*outcome > 0 && !bvp->current.probe) {
    PetscUseTypeMethod(bvp, probe, adaptation->errors, &bvp->singular);
    bvp->current.probe = PETSC_TRUE;
    PetscCall(RefineIfSpare(bvp, adaptation, PetscMax(PROBE_TOL, bvp->settings.tol), outcome));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolveAdaptively_Private(BVP4 bvp)
{
  Adaptation          adaptation = {.ends = {{.indicator = 1}, {.indicator = 1}}};
  BVP4ConvergedReason outcome = BVP4_CONVERGED_ITERATING;
  PetscErrorCode      status = PETSC_SUCCESS;

  PetscFunctionBegin;
  for (; !status && outcome == BVP4_CONVERGED_ITERATING; adaptation.round++) status = Round(bvp, &adaptation, &outcome);
  PetscCall(PetscFree2(adaptation.errors, adaptation.places));
  PetscCall(status);
  if (outcome < 0) bvp->reason = outcome;
  else PetscCall(BVP4TestSingularity_Private(bvp));
  if (outcome == BVP4_CONVERGED_ROUNDING && bvp->reason > 0) bvp->reason = outcome;
  /* Some panel is as narrow as can be and still misses the tolerance, or an infinite derivative at a singular end may have made all
     tails look small. The estimate tells whether that matters. */
  if ((outcome == BVP4_CONVERGED_ROUNDING || adaptation.singular_end) && bvp->reason > 0) {
    PetscCall(BVP4Estimate_Private(bvp));
    if (bvp->reason > 0 && !(bvp->estimate <= PetscMax(BVP4_HOPELESS, bvp->settings.tol))) bvp->reason = BVP4_DIVERGED_UNRESOLVED;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
