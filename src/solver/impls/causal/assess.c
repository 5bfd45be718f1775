/* The truncation error of each panel, from the tail of sigma's Legendre series. */
#include "solver/impls/causal/causal.h"

/* The tail of values that are wrong by one unit of rounding is several units. */
#define NOISE_UNITS 45

PetscErrorCode BVP4CausalReserveJudging_Private(BVP4 bvp)
{
  BVP4_Causal *causal = bvp->data;
  const size_t m = causal->local.lanes.m, nodes = (size_t)causal->local.block * causal->local.lanes.batches,
               rows = 4 * (size_t)bvp->mesh.njoints;

  PetscFunctionBegin;
  PetscCall(BVP4BufferReserve_Private(&causal->memory_judging, BVP4_ARRAY(causal->tails, m), BVP4_ARRAY(causal->joint_noise, rows),
                                      BVP4_ARRAY(causal->probe_load.joints, rows), BVP4_ARRAY(causal->probe.y, 4 * (m + 2)),
                                      BVP4_ARRAY(causal->probe_load.f, nodes), BVP4_ARRAY(causal->probe.sigma, nodes)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The residual of a panel is orthogonal to polynomials of degree below n, so other panels feel only as much of it as is left of a
   series after n terms: the square of the decay from the middle to the tail, with a margin. */
static BVP4Tail ReadLane(const BVP4Measures *measures, PetscInt l)
{
  const PetscReal tail = measures->tail.lane[l], middle = measures->middle.lane[l];
  const PetscReal rounding = PETSC_MACHINE_EPSILON * (NOISE_UNITS * measures->terms.lane[l] + 2 * measures->jitter.lane[l]);
  const PetscReal noise = rounding / measures->gain.lane[l];
  BVP4Tail        result = {.terms = measures->terms.lane[l],
                            .rounding = rounding,
                            .noise = PetscMax(tail, noise),
                            .stiffness = measures->stiffness.lane[l],
                            .growth = measures->growth.lane[l]};

  for (PetscInt j = 0; j < 4; j++) result.spread[j] = measures->spread[j].lane[l];
  if (tail > noise) {
    result.tail = tail;
    result.leak = 8 * tail < middle ? tail * PetscSqr(8 * tail / middle) : tail;
  }
  return result;
}

PetscErrorCode BVP4CausalMeasure_Private(BVP4 bvp, const BVP4Load *load, BVP4Function u)
{
  BVP4_Causal     *causal = bvp->data;
  const BVP4Local *local = &causal->local;
  BVP4PerLane      lanes[5] = {0};
  BVP4Measures     measures;

  PetscFunctionBegin;
  if (causal->measured && u.y == causal->u.y) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4CausalReserveJudging_Private(bvp));
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    local->kernel->measure(local, k, u.y, BVP4CausalBatch_Private(causal, u.sigma, k), BVP4CausalBatch_Private(causal, load->f, k),
                           &measures);
    for (PetscInt l = 0, p = k; p < local->lanes.m; l++, p += local->lanes.batches) {
      causal->tails[p] = ReadLane(&measures, l);
      for (PetscInt j = 0; j < 4; j++) lanes[j].lane[l] = PetscMax(lanes[j].lane[l], measures.size[j].lane[l]);
      lanes[4].lane[l] += 0 * (measures.tail.lane[l] + measures.spread[0].lane[l]);
    }
  }
  PetscCall(BVP4CausalGatherSizes_Private(bvp, 1, lanes, causal->size));
  causal->measured = (PetscBool)(u.y == causal->u.y);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each integration of a tail divides it by about n / h. A stray load acts like a point force, over the length on which solutions of
   the equation can vary. No derivative is asked to be more accurate than the one before it, spread over the interval. */
PetscReal BVP4CausalIndicator_Private(BVP4 bvp, PetscInt i, PetscInt highest, PetscReal tail, PetscReal load)
{
  const BVP4_Causal   *causal = bvp->data;
  const BVP4Partition *partition = &bvp->mesh.partition;
  const PetscReal      length = partition->b - partition->a, width = partition->x[i + 1] - partition->x[i];
  const PetscReal      near = width / (2 * bvp->mesh.rule->n), stiffness = causal->tails[i].stiffness;
  const PetscReal      far = PetscMax(near, (stiffness * length > width ? width / stiffness : length) / 8);
  PetscReal            error[4], scale = 0, worst = 0;

  if (tail == 0 && load == 0) return 0;
  tail *= near;
  for (PetscInt j = 3; j >= 0; j--) {
    error[j] = PetscMax(tail, load);
    tail *= near;
    load *= far;
  }
  for (PetscInt j = 0; j <= highest; j++) {
    scale = PetscMax(causal->size[j], scale / length);
    if (error[j] > worst * scale) worst = error[j] < scale ? error[j] / scale : 1;
  }
  return worst;
}

/* Rounding is relative to the terms of a panel's Taylor series, which splitting makes smaller. */
static PetscReal Cancellation(const BVP4_Causal *causal, const BVP4Tail *panel, PetscInt highest, PetscReal length)
{
  PetscReal scale = 0, worst = 0;

  for (PetscInt j = 0; j <= highest; j++) {
    scale = PetscMax(causal->size[j], scale / length);
    if (panel->spread[j] > 100 * scale) worst = PetscMax(worst, PETSC_MACHINE_EPSILON * panel->spread[j] / scale);
  }
  return PetscMin(worst, 1);
}

void BVP4CausalIndicators_Private(BVP4 bvp, const BVP4Load *load, PetscInt highest, PetscBool failed, BVP4PanelError errors[])
{
  const BVP4_Causal   *causal = bvp->data;
  const BVP4Partition *partition = &bvp->mesh.partition;
  const PetscInt       n = bvp->mesh.rule->n;

  for (PetscInt i = 0; i < partition->m; i++) {
    const BVP4Tail *panel = &causal->tails[i];
    const PetscReal stray = panel->leak * (partition->x[i + 1] - partition->x[i]) / (2 * n);

    errors[i] = (BVP4PanelError){.stiffness = panel->stiffness};
    if (i == 0 || i == partition->m - 1) errors[i].singular_end = BVP4CausalEndsSingular_Private(bvp, i);
    /* A solution that has overflowed says nothing, so all that can be done is to resolve the operator. */
    if (causal->size[4] > 0) errors[i].indicator = panel->stiffness > n ? 1 : 0;
    else if (failed && BVP4CausalTooWide_Private(panel->growth)) errors[i].indicator = 1;
    else
      errors[i].indicator = PetscMax(BVP4CausalIndicator_Private(bvp, i, highest, panel->tail, stray),
                                     Cancellation(causal, panel, highest, partition->b - partition->a));
    if (errors[i].indicator > bvp->settings.tol && BVP4CausalIsStiff_Private(bvp, panel))
      BVP4CausalLocateLayers_Private(bvp, i, load, &errors[i]);
  }
}

PetscErrorCode BVP4Assess_Causal(BVP4 bvp, BVP4PanelError errors[])
{
  BVP4_Causal *causal = bvp->data;

  PetscFunctionBegin;
  PetscCall(BVP4CausalMeasure_Private(bvp, &causal->load, causal->u));
  BVP4CausalIndicators_Private(bvp, &causal->load, 3, (PetscBool)(bvp->reason < 0), errors);
  PetscFunctionReturn(PETSC_SUCCESS);
}
