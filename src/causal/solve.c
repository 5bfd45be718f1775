/* A load goes in, and a solution comes out. */
#include "causal/steps.h"

static PetscErrorCode Begin(BVP4Factors *factors, const BVP4Load *load, PetscBool same_load, BVP4Solution *solution)
{
  const BVP4Local *local = &factors->local;
  int              seen = 0;

  PetscFunctionBegin;
  if (!same_load) PetscCall(BVP4SolutionReserve_Private(factors, solution));
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    BVP4LocalPrefetch_Private(local, k);
    if (!same_load) {
      _Alignas(64) PetscReal x[BVP4_MAX_BLOCK];
      const BVP4Points       points = BVP4BatchPoints_Private(local, k, x);

      PetscCall(BVP4SampleBatchLoad_Private(load, local, &points, BVP4LocalBatch_Private(local, solution->right.f, k), &seen));
    }
    PetscCall(BVP4BeginBatch_Private(factors, k, solution->right.f, solution->u.sigma, factors->work));
  }
  if (!same_load) PetscCall(BVP4Reduce_Private(&factors->mesh->partition, &seen, 1, MPI_INT, MPI_BOR));
  if (seen) PetscCall(BVP4RaiseFault_Private(factors, load));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A heated beam between clamps stays straight: its moment undoes the imposed curvature, and u is nothing but the rounding of that. */
static PetscErrorCode MeasureImposed(const BVP4Factors *factors, BVP4Solution *solution)
{
  const BVP4Local *local = &factors->local;
  const PetscInt   width = local->lanes.width;
  PetscReal        largest[4] = {0}; /* u, u', M and u'' */

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    const PetscScalar *f = BVP4LocalBatch_Private(local, solution->right.f, k);

    for (PetscInt e = 0; e < local->block; e++) {
      const PetscInt  place = k * width + e % width;
      const PetscReal h = local->h[place], moment = h * PetscAbsScalar(f[2 * local->block + e]);
      const PetscReal curvature = PetscAbsScalar(f[local->block + e]) + local->flexibility[place] * moment;
      const PetscReal sizes[4] = {h * h * curvature, h * curvature, moment, curvature};

      for (PetscInt j = 0; j < 4; j++) largest[j] = PetscMax(largest[j], sizes[j]);
    }
  }
  PetscCall(BVP4Reduce_Private(&factors->mesh->partition, largest, 4, MPIU_REAL, MPIU_MAX));
  solution->imposed = (BVP4Sizes){.y = {largest[0], largest[1], largest[2]}, .curvature = largest[3]};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FactorsSolve_Private(BVP4Factors *factors, const BVP4Method *method, const BVP4Load *load, PetscBool same_load,
                                        BVP4Solution *solution)
{
  const BVP4Conditions *conditions = load->conditions;
  BVP4RightSide        *right = &solution->right;

  PetscFunctionBegin;
  if (factors->begun != solution) PetscCall(Begin(factors, load, same_load, solution));
  right->jumps = NULL;
  solution->load = *load;
  solution->sampled = (PetscBool)!BVP4IsNodal_Private(&factors->equation, load);
  solution->imposed = (BVP4Sizes){0};
  if (load->imposed.sample && factors->local.form == BVP4_FORM_FORCES) PetscCall(MeasureImposed(factors, solution));
  memcpy(right->ends, conditions->ends.rows.value, sizeof(right->ends));
  for (PetscInt i = 0; i < factors->joints.count; i++)
    memcpy(right->joints + 4 * i, conditions->joints[factors->joints.first + i].rows.value, 4 * sizeof(PetscScalar));
  PetscCall(BVP4Correct_Private(factors, method, 1, &solution));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BeginNodal(const BVP4Factors *factors, PetscInt k, const BVP4NodalLoad *load, BVP4Solution *solution,
                                 const BVP4Work *work)
{
  const BVP4Local          *local = &factors->local;
  const PetscScalar *const *parts = load->f + BVP4FirstPart_Private(local->form);
  PetscScalar              *f = BVP4LocalBatch_Private(local, solution->right.f, k);

  PetscFunctionBegin;
  for (PetscInt part = 0; part < local->parts; part++) {
    if (parts[part]) local->kernel->from_panels(local, k, local->rule->n, parts[part], f + part * local->block);
    else PetscCall(PetscArrayzero(f + part * local->block, local->block));
  }
  (void)local->kernel->divide_load(local, k, f);
  PetscCall(BVP4BeginBatch_Private(factors, k, solution->right.f, solution->u.sigma, work));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FactorsSolveBlock_Private(BVP4Factors *factors, const BVP4Method *method, PetscInt count, const BVP4NodalLoad loads[],
                                             BVP4Solution *const solutions[])
{
  PetscFunctionBegin;
  if (count > 1) PetscCall(BVP4WorkReserve_Private(factors, count));
  for (PetscInt i = 0; i < count; i++) {
    BVP4RightSide *right = &solutions[i]->right;

    PetscCall(BVP4SolutionReserve_Private(factors, solutions[i]));
    right->jumps = loads[i].jumps;
    solutions[i]->sampled = PETSC_FALSE;
    solutions[i]->imposed = (BVP4Sizes){0};
    for (PetscInt e = 0; e < 4; e++) right->ends[e] = loads[i].ends && factors->mesh->partition.rank == 0 ? loads[i].ends[e] : 0;
    for (PetscInt e = 0; e < 4 * factors->joints.count; e++) right->joints[e] = loads[i].joints ? loads[i].joints[e] : 0;
  }
  for (PetscInt k = 0; k < factors->local.lanes.batches; k++) {
    BVP4LocalPrefetch_Private(&factors->local, k);
    for (PetscInt i = 0; i < count; i++) PetscCall(BeginNodal(factors, k, &loads[i], solutions[i], &factors->work[i]));
  }
  PetscCall(BVP4Correct_Private(factors, method, count, solutions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FactorsBlockSize_Private(const BVP4Factors *factors, PetscInt *count)
{
  int shares = factors->local.form == BVP4_FORM_FORCES;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < factors->local.lanes.batches; k++) shares |= factors->local.flags[k] & BVP4_HAS_TERMS;
  PetscCall(BVP4Reduce_Private(&factors->mesh->partition, &shares, 1, MPI_INT, MPI_BOR));
  *count = shares ? BVP4_BLOCK : 1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FactorsSolveNodal_Private(BVP4Factors *factors, const BVP4Method *method, const BVP4NodalLoad *load,
                                             BVP4Solution *solution)
{
  return BVP4FactorsSolveBlock_Private(factors, method, 1, load, &solution);
}

PetscErrorCode BVP4SolutionSet_Private(const BVP4Factors *factors, const PetscScalar y[], const PetscScalar slopes[], const PetscScalar f[],
                                       BVP4Solution *solution)
{
  const BVP4Local *local = &factors->local;

  PetscFunctionBegin;
  PetscCall(BVP4SolutionReserve_Private(factors, solution));
  solution->outcome = (BVP4Outcome){.reason = BVP4_CONVERGED_TOL};
  solution->measured = PETSC_FALSE;
  PetscCall(PetscArrayzero(solution->u.y + 4 * local->lanes.m, 8));
  PetscCall(PetscArraycpy(solution->u.y, y, 4 * local->lanes.m));
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    local->kernel->from_panels(local, k, local->rule->n, slopes, BVP4LocalBatch_Private(local, solution->u.sigma, k));
    local->kernel->from_panels(local, k, local->rule->n, f, BVP4LocalBatch_Private(local, solution->right.f, k));
    (void)local->kernel->divide_load(local, k, BVP4LocalBatch_Private(local, solution->right.f, k));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolutionGetField_Private(const BVP4Factors *factors, const BVP4Solution *solution, BVP4Field **field)
{
  const BVP4Local *local = &factors->local;

  PetscFunctionBegin;
  PetscCall(BVP4FieldReserve_Private(factors->mesh, local->form, field));
  if (local->lanes.m) PetscCall(PetscArraycpy((*field)->y, solution->u.y, 4 * ((size_t)local->lanes.m + 1)));
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    const PetscScalar *sigma = BVP4LocalBatch_Private(local, solution->u.sigma, k);

    for (PetscInt part = 0; part < local->parts; part++)
      local->kernel->to_panels(local, k, local->parts * local->rule->n, sigma + part * local->block,
                               BVP4FieldSlopes_Private(*field, 0, part));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolutionSetField_Private(const BVP4Factors *factors, const BVP4Field *field, BVP4Solution *solution)
{
  const BVP4Local     *local = &factors->local;
  const BVP4Partition *partition = &factors->mesh->partition;
  const size_t         last = 4 * (size_t)local->lanes.m;

  PetscFunctionBegin;
  PetscCall(BVP4SolutionReserve_Private(factors, solution));
  solution->measured = PETSC_FALSE;
  PetscCall(PetscArraycpy(solution->u.y, field->y, last + 4));
  for (PetscInt j = 0; j < 4; j++) solution->u.y[last + 4 + j] = BVP4PanelAtEnd_Private(partition, 1) >= 0 ? field->y[last + j] : 0;
  PetscCall(BVP4Reduce_Private(partition, solution->u.y + last + 4, 4, MPIU_SCALAR, MPIU_SUM));
  for (PetscInt k = 0; k < local->lanes.batches; k++)
    for (PetscInt part = 0; part < local->parts; part++)
      local->kernel->from_panels(local, k, local->parts * local->rule->n, BVP4FieldSlopes_Private(field, 0, part),
                                 BVP4LocalBatch_Private(local, solution->u.sigma, k) + part * local->block);
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4SolutionGetNodal_Private(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt j, PetscBool slope,
                                  PetscScalar values[])
{
  const BVP4Local *local = &factors->local;

  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    const PetscScalar       *sigma = BVP4LocalBatch_Private(local, solution->u.sigma, k);
    _Alignas(64) PetscScalar component[BVP4_MAX_BLOCK];

    if (!slope) local->kernel->values(local, k, solution->u.y, sigma, j, component);
    local->kernel->to_panels(local, k, local->rule->n, slope ? sigma + (j - BVP4FirstPart_Private(local->form)) * local->block : component,
                             values);
  }
}

void BVP4SolutionGetStates_Private(BVP4Factors *factors, const BVP4Solution *solution, PetscScalar ends[], PetscScalar joints[])
{
  const BVP4Local   *local = &factors->local;
  const PetscScalar *y = solution->u.y;
  PetscScalar       *drop = factors->work[0].r;

  if (factors->mesh->partition.rank == 0) {
    memcpy(ends, y, 4 * sizeof(*y));
    memcpy(ends + 4, y + 4 * ((size_t)local->lanes.m + 1), 4 * sizeof(*y));
  }
  for (PetscInt k = 0; factors->joints.count && k < local->lanes.batches; k++)
    local->kernel->drop(local, k, y, BVP4LocalBatch_Private(local, solution->u.sigma, k), drop);
  for (PetscInt i = 0; i < factors->joints.count; i++) {
    const size_t at = 4 * (size_t)factors->joints.panel[i];

    for (PetscInt j = 0; j < 4; j++) {
      joints[8 * i + j] = y[at + j] - drop[at + j];
      joints[8 * i + 4 + j] = y[at + 4 + j];
    }
  }
}
