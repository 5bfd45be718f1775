/* The data of the equation at the nodes of a batch, and between those of a panel. */
#include "solver/impls/causal/causal.h"

/* Copies batch k of a nodal vector, in the order of the kernel's nodes. */
static PetscErrorCode ReadNodal(const BVP4Local *local, PetscInt k, PetscInt count, Vec data, PetscScalar values[])
{
  const PetscInt     n = local->rule->n, used = count / n;
  const PetscScalar *panels;

  PetscFunctionBegin;
  if (!data) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(VecGetArrayRead(data, &panels));
  for (PetscInt l = 0; l < used; l++)
    for (PetscInt i = 0; i < n; i++) values[i * used + l] = panels[((size_t)l * local->lanes.batches + k) * n + i];
  PetscCall(VecRestoreArrayRead(data, &panels));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CausalSampleOperator_Private(BVP4 bvp, PetscInt k, PetscInt count, const PetscReal x[], BVP4Faults *faults)
{
  const BVP4Local   *local = &((BVP4_Causal *)bvp->data)->local;
  const size_t       block = local->block;
  PetscScalar       *first = local->a + 5 * block * k;
  PetscScalar *const a[5] = {first, first + block, first + 2 * block, first + 3 * block, first + 4 * block};

  PetscFunctionBegin;
  memset(first, 0, 5 * block * sizeof(*first));
  if (!bvp->statement.nodal) PetscCall(BVP4SampleCoefficients_Private(bvp, count, x, a));
  else
    for (PetscInt j = 0; j < 5; j++) PetscCall(ReadNodal(local, k, count, bvp->statement.nodal_coefficients[j], a[j]));
  if (faults) BVP4FaultsNote_Private(faults, count, x, a, NULL);
  local->kernel->spread(local, k, 5, first);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CausalSampleLoad_Private(BVP4 bvp, PetscInt k, PetscInt count, const PetscReal x[], BVP4Faults *faults)
{
  const BVP4_Causal *causal = bvp->data;
  PetscScalar       *f = BVP4CausalBatch_Private(causal, causal->load.f, k);

  PetscFunctionBegin;
  memset(f, 0, causal->local.block * sizeof(*f));
  if (bvp->statement.nodal_load) PetscCall(ReadNodal(&causal->local, k, count, bvp->statement.nodal_load, f));
  else PetscCall(BVP4SampleLoad_Private(bvp, count, x, f));
  if (faults) BVP4FaultsNote_Private(faults, count, x, NULL, f);
  causal->local.kernel->spread(&causal->local, k, 1, f);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CausalSampleBetween_Private(BVP4 bvp, const BVP4Series *series, const PetscReal allowed[6], BVP4Samples *samples,
                                               PetscReal *largest, int *seen)
{
  const BVP4_Causal *causal = bvp->data;
  const PetscInt     count = samples->count, padded = (count + 2 * BVP4_MAX_WIDTH - 1) / (2 * BVP4_MAX_WIDTH) * (2 * BVP4_MAX_WIDTH);
  PetscScalar *const a[5] = {samples->a[0], samples->a[1], samples->a[2], samples->a[3], samples->a[4]};

  PetscFunctionBegin;
  for (PetscInt j = 0; j < 5; j++) memset(a[j], 0, padded * sizeof(*a[j]));
  memset(samples->f, 0, padded * sizeof(*samples->f));
  PetscCall(BVP4SampleCoefficients_Private(bvp, count, samples->x, a));
  PetscCall(BVP4SampleLoad_Private(bvp, count, samples->x, samples->f));
  for (PetscInt k = count; k < padded; k++) {
    samples->x[k] = samples->x[count - 1];
    samples->f[k] = samples->f[count - 1];
    for (PetscInt j = 0; j < 5; j++) a[j][k] = a[j][count - 1];
  }
  *seen = causal->local.kernel->between(series, allowed, samples, largest);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CausalRaiseFault_Private(BVP4 bvp, PetscBool all)
{
  const BVP4Local *local = &((BVP4_Causal *)bvp->data)->local;
  BVP4Faults       faults = BVP4_NO_FAULTS;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    _Alignas(64) PetscReal x[BVP4_MAX_NODES * BVP4_MAX_WIDTH];
    const PetscInt         count = local->kernel->nodes(local, k, x);

    if (all) PetscCall(BVP4CausalSampleOperator_Private(bvp, k, count, x, &faults));
    PetscCall(BVP4CausalSampleLoad_Private(bvp, k, count, x, &faults));
  }
  PetscCall(BVP4FaultsRaise_Private(bvp, &faults));
  SETERRQ(BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
          "The equation is not finite once it is divided by the coefficient of u''''. Change the units");
}
