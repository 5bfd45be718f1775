/* Sampling and factoring: each batch in one go while it is in cache, and then the match. */
#include "causal/steps.h"
#include "equation/interrupt.h"

/* A reset keeps the storage of so many panels: under a megabyte. */
#define KEPT_PANELS 128

/* What every rank must know of the others' panels. It is reduced as an array, by the maximum. */
typedef struct {
  PetscReal negative, positive, infinite, regularized; /* flags */
  PetscReal length[2], stiffness[2];                   /* the scales of the state at the two ends */
} Shared;

PetscErrorCode BVP4WorkReserve_Private(BVP4Factors *factors, PetscInt count)
{
  const BVP4Local *local = &factors->local;
  const size_t     m = local->lanes.m;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < count; i++) {
    BVP4Work *work = &factors->work[i];

    PetscCall(BVP4BufferReserve_Private(&factors->memory_work[i], BVP4_ARRAY(work->step.y, 4 * (m + 2)), BVP4_ARRAY(work->r, 4 * (m + 1)),
                                        BVP4_ARRAY(work->step.sigma, (size_t)local->parts * local->block * local->lanes.batches)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Reserve(BVP4Factors *factors, KSP ksp, BVP4Mesh *mesh, const BVP4Method *method)
{
  BVP4Local *local = &factors->local;

  const BVP4Form       form = factors->equation.form;
  const BVP4KernelType kernel = BVP4LanesCreate_Private(method->kernel, mesh->partition.m).kernel;
  const PetscInt       joints = factors->joints.count;
  PetscBool            same =
    (PetscBool)(factors->mesh == mesh && local->form == form && local->type == method->local && local->lanes.kernel == kernel);

  PetscFunctionBegin;
  if (!factors->match) PetscCall(BVP4MatchCreate_Private(ksp, &factors->match));
  PetscCall(BVP4MeshPlaceJoints_Private(mesh, factors->equation.conditions, &factors->joints));
  if (same && joints == factors->joints.count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4MeshDestroy_Private(&factors->mesh)); /* until all is in place */
  PetscCall(BVP4LocalSetPanels_Private(local, mesh->rule, form, method->kernel, method->local, mesh->partition.m, mesh->partition.x));
  PetscCall(BVP4BufferReserve_Private(&factors->memory, BVP4_ARRAY(factors->rows, factors->joints.count),
                                      BVP4_ARRAY(factors->joint_values, 4 * factors->joints.count)));
  PetscCall(BVP4WorkReserve_Private(factors, 1));
  PetscCall(BVP4MeshHold_Private(mesh, &factors->mesh));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolutionReserve_Private(const BVP4Factors *factors, BVP4Solution *solution)
{
  const BVP4Local *local = &factors->local;
  const size_t     values = (size_t)local->parts * local->block * local->lanes.batches;

  PetscFunctionBegin;
  PetscCall(BVP4BufferReserve_Private(&solution->memory, BVP4_ARRAY(solution->right.joints, 4 * factors->joints.count),
                                      BVP4_ARRAY(solution->u.y, 4 * ((size_t)local->lanes.m + 2)), BVP4_ARRAY(solution->right.f, values),
                                      BVP4_ARRAY(solution->u.sigma, values)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolutionDestroy_Private(BVP4Solution *solution)
{
  PetscFunctionBegin;
  PetscCall(BVP4BufferDestroy_Private(&solution->memory));
  PetscCall(BVP4BufferDestroy_Private(&solution->memory_measures));
  PetscCall(PetscMemzero(solution, sizeof(*solution)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FactorsDestroy_Private(BVP4Factors *factors)
{
  PetscFunctionBegin;
  PetscCall(BVP4MeshDestroy_Private(&factors->mesh));
  PetscCall(BVP4LocalDestroy_Private(&factors->local));
  PetscCall(BVP4MatchDestroy_Private(&factors->match));
  PetscCall(BVP4SolutionDestroy_Private(&factors->probe));
  PetscCall(BVP4BufferDestroy_Private(&factors->memory));
  PetscCall(BVP4BufferDestroy_Private(&factors->border.memory));
  PetscCall(BVP4BufferDestroy_Private(&factors->memory_transpose));
  for (PetscInt i = 0; i < BVP4_BLOCK; i++) PetscCall(BVP4BufferDestroy_Private(&factors->memory_work[i]));
  PetscCall(PetscFree(factors->joints.panel));
  PetscCall(PetscMemzero(factors, sizeof(*factors)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FactorsReset_Private(BVP4Factors *factors)
{
  PetscFunctionBegin;
  if (factors->most_panels > KEPT_PANELS) PetscCall(BVP4FactorsDestroy_Private(factors));
  PetscCall(BVP4MeshDestroy_Private(&factors->mesh));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FactorPanels(BVP4Factors *factors, const BVP4Method *method, const BVP4Load *load, BVP4Solution *solution,
                                   BVP4Band *band, int *seen)
{
  BVP4Local     *local = &factors->local;
  const size_t   width = local->lanes.width;
  const PetscInt last = local->lanes.m - 1;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    _Alignas(64) PetscReal x[BVP4_MAX_BLOCK];
    const BVP4Points       points = BVP4BatchPoints_Private(local, k, x);
    PetscScalar           *T = band->C + 16 * width * k;

    PetscCall(BVP4SampleBatch_Private(&factors->equation, local, &points, factors->mesh->domain->length, band->length + width * k, seen));
    if (load) PetscCall(BVP4SampleBatchLoad_Private(load, local, &points, BVP4LocalBatch_Private(local, solution->right.f, k), seen));
    if (BVP4SeenFault_Private(*seen)) break;
    for (PetscInt l = 0, p = k; BVP4IsCut_Private(factors->mesh->domain) && p <= last; l++, p += local->lanes.batches)
      band->length[width * k + l] =
        PetscMin(band->length[width * k + l], (PetscReal)ldexp(1, ilogb((double)BVP4LocalLength_Private(factors->mesh, p))));
    PetscCall(BVP4LocalFactor_Private(local, k));
    local->kernel->transfer(local, k, T);
    if (k == 0) PetscCall(BVP4MendEnd_Private(factors, method, 0, T));
    if (last > 0 && k == last % local->lanes.batches) PetscCall(BVP4MendEnd_Private(factors, method, last, T));
    if (load) PetscCall(BVP4BeginBatch_Private(factors, k, solution->right.f, solution->u.sigma, factors->work));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In forces, M and V are of the size of the stiffness times the derivatives of u. */
static PetscErrorCode ScaleForces(BVP4Factors *factors, BVP4Band *band)
{
  const BVP4Local *local = &factors->local;
  const PetscInt   places = local->lanes.batches * local->lanes.width;
  PetscReal        flexibility = 0;

  PetscFunctionBegin;
  for (PetscInt e = 0; e < places; e++) {
    flexibility += 2 * local->h[e] * local->flexibility[e];
    band->stiffness[e] = 1 / local->flexibility[e];
  }
  PetscCall(BVP4Reduce_Private(&factors->mesh->partition, &flexibility, 1, MPIU_REAL, MPIU_SUM));
  factors->stiffness = factors->mesh->domain->length / flexibility;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Share(BVP4Factors *factors, const BVP4Band *band, int *seen, Shared *shared)
{
  const BVP4Partition *partition = &factors->mesh->partition;

  PetscFunctionBegin;
  *shared = (Shared){.negative = *seen & BVP4_SEEN_NEGATIVE,
                     .positive = *seen & BVP4_SEEN_POSITIVE,
                     .infinite = *seen & BVP4_SEEN_INFINITE,
                     .regularized = factors->regularized};
  for (PetscInt end = 0; end < 2 && !BVP4SeenFault_Private(*seen); end++) {
    const PetscInt p = BVP4PanelAtEnd_Private(partition, end);
    size_t         at;

    if (p < 0) continue;
    at = BVP4LanesIndex_Private(&band->lanes, 1, p, 0);
    shared->length[end] = band->length[at];
    shared->stiffness[end] = factors->local.form == BVP4_FORM_FORCES ? 1 / factors->local.flexibility[at] : 1;
  }
  PetscCall(BVP4Reduce_Private(partition, shared, sizeof(*shared) / sizeof(PetscReal), MPIU_REAL, MPIU_MAX));
  *seen = (int)(shared->negative + shared->positive + shared->infinite);
  factors->regularized = (PetscBool)(shared->regularized > 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A panel that ends on a joint has the relation C T y_i + D y_(i+1) in place of T y_i - y_(i+1). */
static PetscErrorCode SetJoints(BVP4Factors *factors, BVP4Band *band)
{
  const BVP4Lanes *lanes = &band->lanes;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < factors->joints.count; i++) {
    const PetscInt     p = factors->joints.panel[i];
    const PetscScalar *T = band->C + BVP4LanesIndex_Private(lanes, 16, p, 0);
    BVP4Rows           relation;

    BVP4ShiftRows_Private(&factors->equation.conditions->joints[factors->joints.first + i], factors->equation.shift, &factors->rows[i]);
    relation = factors->rows[i];
    for (PetscInt row = 0; row < 4; row++) {
      for (PetscInt c = 0; c < 4; c++) {
        relation.left[row][c] = 0;
        for (PetscInt j = 0; j < 4; j++) relation.left[row][c] += factors->rows[i].left[row][j] * T[(4 * j + c) * lanes->width];
      }
    }
    PetscCall(BVP4BandSetRelation_Private(band, p, &relation, band->length[BVP4LanesIndex_Private(lanes, 1, p, 0)]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FactorsSetUp_Private(BVP4Factors *factors, KSP ksp, BVP4Mesh *mesh, const BVP4Equation *equation,
                                        const BVP4Method *method, const BVP4Load *load, BVP4Solution *solution)
{
  BVP4Band *band;
  Shared    shared;
  int       seen = 0;

  PetscFunctionBegin;
  PetscCall(BVP4CheckInterrupt_Private(mesh->partition.comm));
  factors->equation = *equation;
  factors->has_joints = (PetscBool)(equation->conditions->njoints > 0);
  factors->probed = factors->regularized = PETSC_FALSE;
  factors->begun = NULL;
  factors->stiffness = 1;
  factors->most_panels = PetscMax(factors->most_panels, mesh->partition.total);
  BVP4BorderBegin_Private(equation->conditions, &factors->border);
  PetscCall(Reserve(factors, ksp, mesh, method));
  if (load) PetscCall(BVP4SolutionReserve_Private(factors, solution));
  PetscCall(BVP4MatchBegin_Private(factors->match, factors->local.lanes.kernel, mesh->partition.m, mesh->partition.total, &band));
  PetscCall(FactorPanels(factors, method, load, solution, band, &seen));
  PetscCall(Share(factors, band, &seen, &shared));
  if (BVP4SeenFault_Private(seen)) PetscCall(BVP4RaiseFault_Private(factors, load));

  PetscCall(SetJoints(factors, band));
  BVP4ShiftRows_Private(&equation->conditions->ends, equation->shift, &factors->ends);
  BVP4BandSetBorder_Private(band, &factors->ends, shared.length[0], shared.length[1]);
  if (equation->form == BVP4_FORM_FORCES) {
    BVP4BandUseStiffness_Private(band, shared.stiffness[0], shared.stiffness[1]);
    PetscCall(ScaleForces(factors, band));
  }
  if (factors->border.any) PetscCall(BVP4BorderSetUp_Private(factors, band));
  PetscCall(BVP4MatchFactor_Private(factors->match, &factors->suspect));
  if (factors->border.any) factors->suspect = PETSC_TRUE; /* a row may have cancelled to nothing on its way to the ends */
  if (factors->has_joints) factors->suspect = PETSC_TRUE; /* a mechanism leaves its small pivot in the sweep, not in the closing system */
  factors->begun = load ? solution : NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}
