/* Sampling and factoring: each batch in one go while it is in cache, and then the match. */
#include "solver/impls/causal/causal.h"

static PetscErrorCode Reserve(BVP4 bvp)
{
  BVP4_Causal    *causal = bvp->data;
  BVP4Local      *local = &causal->local;
  const BVP4Mesh *mesh = &bvp->mesh;
  const size_t    m = mesh->partition.m;
  size_t          nodes;

  PetscFunctionBegin;
  if (!causal->match) {
    PetscCall(BVP4CreateKSP_Private(bvp));
    PetscCall(BVP4MatchCreate_Private(bvp->ksp, &causal->match));
  }
  if (causal->mesh == mesh->id && local->type == bvp->settings.local &&
      local->lanes.kernel == BVP4LanesCreate_Private(bvp->settings.kernel, mesh->partition.m).kernel)
    PetscFunctionReturn(PETSC_SUCCESS);
  causal->mesh = 0;
  PetscCall(BVP4LocalSetPanels_Private(local, mesh->rule, bvp->settings.kernel, bvp->settings.local, mesh->partition.m, mesh->partition.x));
  nodes = (size_t)local->block * local->lanes.batches;
  PetscCall(BVP4BufferReserve_Private(
    &causal->memory, BVP4_ARRAY(causal->joints, mesh->njoints), BVP4_ARRAY(causal->load.joints, 4 * mesh->njoints),
    BVP4_ARRAY(causal->u.y, 4 * (m + 2)), BVP4_ARRAY(causal->step.y, 4 * (m + 2)), BVP4_ARRAY(causal->r, 4 * (m + 1)),
    BVP4_ARRAY(causal->load.f, nodes), BVP4_ARRAY(causal->u.sigma, nodes), BVP4_ARRAY(causal->step.sigma, nodes)));
  causal->mesh = mesh->id;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The longest distance over which u can vary: the mean span between joints that resist a rigid shift, as supports do. */
static PetscReal Span(const BVP4Problem *problem)
{
  PetscInt spans = 1;

  for (PetscInt i = 0; i < problem->njoints; i++) {
    const BVP4Rows *rows = &problem->joints[i].rows;
    PetscBool       holds = PETSC_FALSE;

    for (PetscInt k = 0; k < 4; k++)
      holds = (PetscBool)(holds || (rows->left[k][0] + rows->right[k][0] != 0 && rows->left[k][3] == 0 && rows->right[k][3] == 0));
    spans += holds;
  }
  return (problem->b - problem->a) / spans;
}

static PetscErrorCode FactorPanels(BVP4 bvp, PetscBool solving, BVP4Band *band, int *seen)
{
  BVP4_Causal    *causal = bvp->data;
  BVP4Local      *local = &causal->local;
  const size_t    width = local->lanes.width;
  const PetscInt  last = local->lanes.m - 1, last_batch = last > 0 ? last % local->lanes.batches : 0;
  const PetscReal span = Span(&bvp->problem);

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    _Alignas(64) PetscReal x[BVP4_MAX_NODES * BVP4_MAX_WIDTH];
    const PetscInt         count = local->kernel->nodes(local, k, x);
    PetscScalar           *T = band->C + 16 * width * k;

    PetscCall(BVP4CausalSampleOperator_Private(bvp, k, count, x, NULL));
    *seen |= local->kernel->divide(local, k, span, band->length + width * k);
    if (solving) {
      PetscCall(BVP4CausalSampleLoad_Private(bvp, k, count, x, NULL));
      *seen |= local->kernel->divide_load(local, k, BVP4CausalBatch_Private(causal, causal->load.f, k));
    }
    if (BVP4CausalFaulty_Private(*seen)) break;
    PetscCall(BVP4LocalFactor_Private(local, k));
    local->kernel->transfer(local, k, T);
    if (k == 0) PetscCall(BVP4CausalMendEnd_Private(bvp, 0, T));
    if (last > 0 && k == last_batch) PetscCall(BVP4CausalMendEnd_Private(bvp, last, T));
    if (solving) PetscCall(BVP4CausalBegin_Private(causal, k, causal->load.f, causal->u.sigma));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A panel that ends on a joint has the relation C T y_i + D y_(i+1) in place of T y_i - y_(i+1). */
static PetscErrorCode SetJoints(BVP4 bvp, BVP4Band *band)
{
  BVP4_Causal     *causal = bvp->data;
  const BVP4Lanes *lanes = &band->lanes;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < bvp->mesh.njoints; i++) {
    const PetscInt     p = bvp->mesh.joint_panel[i];
    const PetscScalar *T = band->C + BVP4LanesIndex_Private(lanes, 16, p, 0);
    BVP4Rows           relation;

    BVP4ShiftRows_Private(&bvp->problem.joints[bvp->mesh.first_joint + i], bvp->problem.shift, &causal->joints[i]);
    relation = causal->joints[i];
    for (PetscInt e = 0; e < 16; e++) {
      relation.left[e / 4][e % 4] = 0;
      for (PetscInt j = 0; j < 4; j++) relation.left[e / 4][e % 4] += causal->joints[i].left[e / 4][j] * T[(4 * j + e % 4) * lanes->width];
    }
    PetscCall(BVP4BandSetRelation_Private(band, p, &relation, band->length[BVP4LanesIndex_Private(lanes, 1, p, 0)]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One reduction tells every rank what the others saw and did, and the lengths at the two ends. */
static PetscErrorCode Share(const BVP4Partition *partition, const BVP4Band *band, int *seen, PetscBool *nudged, PetscReal lengths[2])
{
  PetscReal shared[6] = {0, 0, *seen & BVP4_SEEN_NEGATIVE, *seen & BVP4_SEEN_POSITIVE, *seen & BVP4_SEEN_INFINITE, *nudged};

  PetscFunctionBegin;
  if (!BVP4CausalFaulty_Private(*seen)) {
    if (partition->rank == 0) shared[0] = band->length[0];
    if (partition->rank == partition->active - 1) shared[1] = band->length[BVP4LanesIndex_Private(&band->lanes, 1, partition->m - 1, 0)];
  }
  PetscCall(BVP4Reduce_Private(partition, shared, 6, MPIU_REAL, MPIU_MAX));
  lengths[0] = shared[0];
  lengths[1] = shared[1];
  *seen = (int)(shared[2] + shared[3] + shared[4]);
  *nudged = (PetscBool)(shared[5] > 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Factor_Causal(BVP4 bvp, PetscBool solving)
{
  BVP4_Causal         *causal = bvp->data;
  const BVP4Partition *partition = &bvp->mesh.partition;
  const PetscLogDouble n = (PetscLogDouble)bvp->mesh.rule->n;
  BVP4Band            *band;
  PetscReal            lengths[2] = {0, 0};

  PetscFunctionBegin;
  causal->begun = causal->unpacked = causal->measured = PETSC_FALSE;
  causal->nudged = PETSC_FALSE;
  causal->seen = 0;
  causal->first = PETSC_MACHINE_EPSILON;
  PetscCall(Reserve(bvp));
  PetscCall(BVP4MatchBegin_Private(causal->match, causal->local.lanes.kernel, partition->m, partition->total, &band));
  PetscCall(FactorPanels(bvp, solving, band, &causal->seen));
  PetscCall(Share(partition, band, &causal->seen, &causal->nudged, lengths));
  if (BVP4CausalFaulty_Private(causal->seen)) PetscCall(BVP4CausalRaiseFault_Private(bvp, PETSC_TRUE));
  PetscCall(SetJoints(bvp, band));
  BVP4ShiftRows_Private(&bvp->problem.ends, bvp->problem.shift, &causal->ends);
  BVP4BandSetBorder_Private(band, &causal->ends, lengths[0], lengths[1]);
  PetscCall(BVP4MatchFactor_Private(causal->match, &bvp->suspect));
  /* A mechanism between joints leaves its small pivot in the sweep, not in the closing system. */
  if (bvp->problem.njoints) bvp->suspect = PETSC_TRUE;
  causal->begun = solving;
  PetscCall(PetscLogFlops((PetscLogDouble)partition->m * (2 * n * n * n / 3 + 16 * n * n + 1000)));
  PetscFunctionReturn(PETSC_SUCCESS);
}
