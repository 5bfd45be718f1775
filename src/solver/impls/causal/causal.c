/* The type's solves, its solution, and its table of operations. */
#include "solver/impls/causal/causal.h"

static PetscErrorCode SolveBegun(BVP4 bvp, PetscBool monitored)
{
  BVP4_Causal    *causal = bvp->data;
  const PetscInt  max_it = causal->nudged ? PetscMax(bvp->settings.max_it, 3) : bvp->settings.max_it;
  BVP4Corrections result;

  PetscFunctionBegin;
  causal->begun = causal->unpacked = causal->measured = PETSC_FALSE;
  PetscCall(PetscLogEventBegin(BVP4_Correct, bvp, 0, 0, 0));
  PetscCall(BVP4CausalCorrect_Private(bvp, &causal->load, causal->u, max_it, monitored, &result));
  PetscCall(PetscLogEventEnd(BVP4_Correct, bvp, 0, 0, 0));
  bvp->reason = result.reason;
  bvp->its = result.its;
  causal->first = result.its ? result.first : PETSC_MACHINE_EPSILON;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Begin(BVP4 bvp)
{
  BVP4_Causal     *causal = bvp->data;
  const BVP4Local *local = &causal->local;
  int              seen = 0;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    BVP4LocalPrefetch_Private(local, k);
    if (!bvp->current.load) {
      _Alignas(64) PetscReal x[BVP4_MAX_NODES * BVP4_MAX_WIDTH];

      PetscCall(BVP4CausalSampleLoad_Private(bvp, k, local->kernel->nodes(local, k, x), x, NULL));
      seen |= local->kernel->divide_load(local, k, BVP4CausalBatch_Private(causal, causal->load.f, k));
    }
    PetscCall(BVP4CausalBegin_Private(causal, k, causal->load.f, causal->u.sigma));
  }
  if (!bvp->current.load) PetscCall(BVP4Reduce_Private(&bvp->mesh.partition, &seen, 1, MPI_INT, MPI_BOR));
  if (seen) PetscCall(BVP4CausalRaiseFault_Private(bvp, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4Solve_Causal(BVP4 bvp)
{
  BVP4_Causal *causal = bvp->data;

  PetscFunctionBegin;
  if (!causal->begun) PetscCall(Begin(bvp));
  bvp->current.load = PETSC_TRUE;
  causal->sampled = (PetscBool)(!bvp->statement.nodal && !bvp->statement.nodal_load);
  memcpy(causal->load.ends, bvp->problem.ends.rows.value, sizeof(causal->load.ends));
  for (PetscInt i = 0; i < bvp->mesh.njoints; i++)
    memcpy(causal->load.joints + 4 * i, bvp->problem.joints[bvp->mesh.first_joint + i].rows.value, 4 * sizeof(PetscScalar));
  PetscCall(SolveBegun(bvp, (PetscBool)(bvp->nmonitors > 0)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4SolveNodal_Causal(BVP4 bvp, const BVP4NodalLoad *load)
{
  BVP4_Causal     *causal = bvp->data;
  const BVP4Local *local = &causal->local;

  PetscFunctionBegin;
  causal->sampled = PETSC_FALSE;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    PetscScalar *f = BVP4CausalBatch_Private(causal, causal->load.f, k);

    BVP4LocalPrefetch_Private(local, k);
    if (load->f) BVP4LocalFromPanels_Private(local, k, load->f, f);
    else PetscCall(PetscArrayzero(f, local->block));
    (void)local->kernel->divide_load(local, k, f);
    PetscCall(BVP4CausalBegin_Private(causal, k, causal->load.f, causal->u.sigma));
  }
  for (PetscInt e = 0; e < 4; e++) causal->load.ends[e] = load->ends && !bvp->mesh.partition.rank ? load->ends[e] : 0;
  for (PetscInt e = 0; e < 4 * bvp->mesh.njoints; e++) causal->load.joints[e] = load->joints ? load->joints[e] : 0;
  PetscCall(SolveBegun(bvp, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4GetSolution_Causal(BVP4 bvp, const PetscScalar *y[], const PetscScalar *sigma[])
{
  BVP4_Causal *causal = bvp->data;

  PetscFunctionBegin;
  for (PetscInt k = 0; !causal->unpacked && k < causal->local.lanes.batches; k++)
    BVP4LocalToPanels_Private(&causal->local, k, BVP4CausalBatch_Private(causal, causal->u.sigma, k), causal->step.sigma);
  causal->unpacked = PETSC_TRUE;
  *y = causal->u.y;
  *sigma = causal->step.sigma;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4GetNodal_Causal(BVP4 bvp, PetscInt j, PetscScalar values[])
{
  const BVP4_Causal *causal = bvp->data;
  const BVP4Local   *local = &causal->local;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    const PetscScalar       *sigma = BVP4CausalBatch_Private(causal, causal->u.sigma, k);
    _Alignas(64) PetscScalar batch[BVP4_MAX_NODES * BVP4_MAX_WIDTH];

    if (j < 4) local->kernel->values(local, k, causal->u.y, sigma, j, batch);
    BVP4LocalToPanels_Private(local, k, j < 4 ? batch : sigma, values);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4GetStates_Causal(BVP4 bvp, PetscScalar ends[], PetscScalar joints[])
{
  BVP4_Causal       *causal = bvp->data;
  const BVP4Local   *local = &causal->local;
  const PetscScalar *y = causal->u.y;

  PetscFunctionBegin;
  if (ends && !bvp->mesh.partition.rank) {
    PetscCall(PetscArraycpy(ends, y, 4));
    PetscCall(PetscArraycpy(ends + 4, y + 4 * ((size_t)local->lanes.m + 1), 4));
  }
  if (!joints || !bvp->mesh.njoints) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt k = 0; k < local->lanes.batches; k++)
    local->kernel->drop(local, k, y, BVP4CausalBatch_Private(causal, causal->u.sigma, k), causal->r);
  for (PetscInt i = 0; i < bvp->mesh.njoints; i++) {
    const size_t at = 4 * (size_t)bvp->mesh.joint_panel[i];

    for (PetscInt j = 0; j < 4; j++) {
      joints[8 * i + j] = y[at + j] - causal->r[at + j];
      joints[8 * i + 4 + j] = y[at + 4 + j];
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4View_Causal(BVP4 bvp, PetscViewer viewer)
{
  const BVP4_Causal *causal = bvp->data;
  const BVP4Lanes    lanes = bvp->current.factors ? causal->local.lanes : BVP4LanesCreate_Private(bvp->settings.kernel, BVP4_MAX_WIDTH);

  PetscFunctionBegin;
  PetscCall(PetscViewerASCIIPrintf(viewer, "local solves: %s\n", BVP4LocalTypes[bvp->settings.local]));
  PetscCall(
    PetscViewerASCIIPrintf(viewer, "vector kernel: %s, %" PetscInt_FMT " panels at a time\n", BVP4KernelTypes[lanes.kernel], lanes.width));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4Reset_Causal(BVP4 bvp)
{
  BVP4_Causal *causal = bvp->data;

  PetscFunctionBegin;
  PetscCall(BVP4LocalDestroy_Private(&causal->local));
  PetscCall(BVP4MatchDestroy_Private(&causal->match));
  PetscCall(BVP4BufferDestroy_Private(&causal->memory));
  PetscCall(BVP4BufferDestroy_Private(&causal->memory_judging));
  PetscCall(PetscMemzero(causal, sizeof(*causal)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4Destroy_Causal(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCall(BVP4Reset_Causal(bvp));
  PetscCall(PetscFree(bvp->data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Create_Causal(BVP4 bvp)
{
  BVP4_Causal *causal;

  PetscFunctionBegin;
  PetscCall(PetscNew(&causal));
  bvp->data = causal;
  *bvp->ops = (BVP4Ops){
    .factor = BVP4Factor_Causal,
    .solve = BVP4Solve_Causal,
    .getsolution = BVP4GetSolution_Causal,
    .solvenodal = BVP4SolveNodal_Causal,
    .getnodal = BVP4GetNodal_Causal,
    .getstates = BVP4GetStates_Causal,
    .assess = BVP4Assess_Causal,
    .probe = BVP4Probe_Causal,
    .scan = BVP4Scan_Causal,
    .follow = BVP4Follow_Causal,
    .estimate = BVP4Estimate_Causal,
    .view = BVP4View_Causal,
    .reset = BVP4Reset_Causal,
    .destroy = BVP4Destroy_Causal,
  };
  PetscFunctionReturn(PETSC_SUCCESS);
}
