/* The data of the equation at the nodes of a batch. */
#include "causal/steps.h"
#include "equation/faults.h"

BVP4Points BVP4BatchPoints_Private(const BVP4Local *local, PetscInt k, PetscReal x[BVP4_MAX_BLOCK])
{
  const PetscInt count = local->kernel->nodes(local, k, x);

  return (BVP4Points){
    .count = count, .x = x, .first = k, .stride = local->lanes.batches, .panels = BVP4LanesUsed_Private(&local->lanes, k)};
}

/* Zeros the blocks from `first` up to `end`, which lie one after another in `values`, and points to each. */
static void ClearBlocks(const BVP4Local *local, PetscInt first, PetscInt end, PetscScalar values[], PetscScalar *blocks[])
{
  memset(values, 0, (size_t)(end - first) * local->block * sizeof(*values));
  for (PetscInt j = first; j < end; j++) blocks[j] = values + (size_t)(j - first) * local->block;
}

PetscErrorCode BVP4SampleBatch_Private(const BVP4Equation *equation, BVP4Local *local, const BVP4Points *points, PetscReal longest,
                                       PetscReal length[], int *seen)
{
  const PetscInt k = points->first;
  PetscScalar   *a[BVP4_TERMS] = {NULL};

  PetscFunctionBegin;
  ClearBlocks(local, 0, local->terms, local->a + (size_t)k * local->terms * local->block, a);
  PetscCall(BVP4SampleEquation_Private(equation, points, a));
  local->kernel->spread(local, k, local->terms, a[0]);
  *seen |= local->kernel->divide(local, k, longest, length);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SampleBatchLoad_Private(const BVP4Load *load, const BVP4Local *local, const BVP4Points *points, PetscScalar f[],
                                           int *seen)
{
  PetscScalar *parts[4] = {NULL};

  PetscFunctionBegin;
  ClearBlocks(local, BVP4FirstPart_Private(local->form), 4, f, parts);
  PetscCall(BVP4SampleLoad_Private(load, local->form, points, parts));
  local->kernel->spread(local, points->first, local->parts, f);
  *seen |= local->kernel->divide_load(local, points->first, f);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RaiseFault_Private(const BVP4Factors *factors, const BVP4Load *load)
{
  const BVP4Local *local = &factors->local;
  BVP4Faults       faults = BVP4NoFaults_Private();

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    _Alignas(64) PetscReal x[BVP4_MAX_BLOCK];
    const BVP4Points       points = BVP4BatchPoints_Private(local, k, x);
    PetscScalar            values[BVP4_TERMS * BVP4_MAX_BLOCK], *blocks[BVP4_TERMS] = {NULL};

    ClearBlocks(local, 0, local->terms, values, blocks);
    PetscCall(BVP4SampleEquation_Private(&factors->equation, &points, blocks));
    BVP4FaultsNote_Private(&faults, local->form, points.count, x, blocks, NULL);
    if (!load) continue;
    ClearBlocks(local, 0, 4, values, blocks);
    PetscCall(BVP4SampleLoad_Private(load, local->form, &points, blocks));
    BVP4FaultsNote_Private(&faults, local->form, points.count, x, NULL, blocks);
  }
  PetscCall(BVP4FaultsRaise_Private(&factors->equation, &factors->mesh->partition, &faults));
  SETERRQ(factors->mesh->partition.comm, PETSC_ERR_USER_INPUT,
          "The equation is not finite once it is divided by the coefficient of u''''. Change the units");
}
