#include "nonlinear/jacobian.h"

static PetscInt CountCouplings(const Grid *grid)
{
  return grid->system->nscalars - grid->system->nconstants;
}

/* Its places are breakpoints, or lie beyond a cut. */
static CouplingWeights Locate(const Grid *grid, const BVP4Coupling *coupling)
{
  const PetscReal *left = PartitionOf(grid)->x, *ends = left + coupling->from_left;
  const PetscInt   first = BVP4CountBelow_Private(grid->m, ends, coupling->x, PETSC_FALSE);

  if (!coupling->integral) return (CouplingWeights){.first = first, .count = first < grid->m && ends[first] == coupling->x};
  return (CouplingWeights){.first = first * grid->n,
                           .count = PetscMax(0, BVP4CountBelow_Private(grid->m, left + 1, coupling->to, PETSC_TRUE) - first) * grid->n};
}

PetscErrorCode BVP4JacobianReserve_Private(const Grid *grid, Jacobian *J)
{
  const BVP4System *system = grid->system;
  const size_t      ns = system->nscalars, nodes = grid->nodes, nrows = 4 * grid->njoints + system->nrows;
  size_t            points = 0;
  PetscScalar      *ds, *weights;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < CountCouplings(grid); k++) points += Locate(grid, &system->couplings[k]).count;
  PetscCall(BVP4BufferReserve_Private(&J->memory, BVP4_ARRAY(J->a[0], (5 + ns) * nodes), BVP4_ARRAY(J->joints, nrows),
                                      BVP4_ARRAY(J->couplings, ns), BVP4_ARRAY(ds, (nrows + ns) * ns), BVP4_ARRAY(weights, 5 * points),
                                      BVP4_ARRAY(J->work, (1 + ns) * (nodes + 1))));
  for (PetscInt j = 1; j <= 4; j++) J->a[j] = J->a[0] + j * nodes;
  J->columns = J->a[4] + nodes;
  J->rows = J->joints + 4 * grid->njoints;
  for (size_t row = 0; row < nrows; row++, ds += ns) J->joints[row].ds = ds;
  for (PetscInt k = 0; k < CountCouplings(grid); k++, ds += ns) {
    J->couplings[k] = Locate(grid, &system->couplings[k]);
    J->couplings[k].ds = ds;
    for (PetscInt j = 0; j <= 4; j++, weights += J->couplings[k].count) J->couplings[k].y[j] = weights;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Kahan's summation keeps the rounding of an integral from growing with the number of panels. */
static PetscScalar Integrate(PetscInt count, const PetscReal w[], const PetscScalar values[])
{
  PetscScalar sum = 0, excess = 0;

  for (PetscInt e = 0; e < count; e++) {
    const PetscScalar before = sum, term = (w ? w[e] : 1) * values[e] - excess;

    sum += term;
    excess = (sum - before) - term;
  }
  return sum;
}

static PetscErrorCode EvaluateCoupling(const Grid *grid, PetscInt k, Jacobian *J, PetscScalar work[], PetscScalar scalars[])
{
  const BVP4System     *system = grid->system;
  const BVP4Coupling   *coupling = &system->couplings[k];
  const CouplingWeights at = J ? J->couplings[k] : Locate(grid, coupling);
  const PetscReal      *w = coupling->integral ? grid->w + at.first : NULL;
  BVP4Arguments         arguments = NodalArguments(grid, coupling->integral ? at.first : 0, at.count, scalars);
  BVP4Values            values = {.value = work, .ds = J ? J->work + at.count : NULL};
  PetscScalar           y[5], *result = &scalars[system->nconstants + k];

  PetscFunctionBegin;
  if (!coupling->integral && at.count) {
    BVP4GridAtEnd_Private(grid, at.first, coupling->from_left, y);
    arguments.x = &coupling->x;
    arguments.from_left = coupling->from_left;
    for (PetscInt j = 0; j <= 4; j++) arguments.y[j] = y + j;
  }
  PetscCall(PetscArrayzero(work, at.count));
  for (PetscInt j = 0; j <= 4 && J; j++) PetscCall(PetscArrayzero(values.dy[j] = at.y[j], at.count));
  if (J) PetscCall(PetscArrayzero(values.ds, system->nscalars * at.count));
  PetscCall(BVP4Evaluate_Private(&coupling->law, &arguments, &values));
  *result = Integrate(at.count, w, work);
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), result, 1, MPIU_SCALAR, MPIU_SUM));
  if (!J) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt j = 0; j <= 4 && w; j++)
    for (PetscInt e = 0; e < at.count; e++) at.y[j][e] *= w[e];
  for (PetscInt s = 0; s < system->nscalars; s++) at.ds[s] = Integrate(at.count, w, values.ds + s * at.count);
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), at.ds, (PetscMPIInt)system->nscalars, MPIU_SCALAR, MPIU_SUM));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FindScalars_Private(Grid *grid, const PetscScalar X[], Jacobian *J, PetscScalar work[], PetscScalar scalars[])
{
  PetscFunctionBegin;
  PetscCall(BVP4GridExpand_Private(grid, X));
  for (PetscInt k = 0; k < grid->system->nscalars; k++) scalars[k] = k < grid->system->nconstants ? X[grid->tail + 4 + k] : 0;
  for (PetscInt k = 0; k < CountCouplings(grid); k++) PetscCall(EvaluateCoupling(grid, k, J, work, scalars));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode EvaluateRow(const Grid *grid, const BVP4Law *law, const BVP4Arguments *arguments, PetscScalar *value,
                                  RowWeights *weights, PetscScalar *noise)
{
  BVP4Values values = {.value = value, .noise = noise};

  PetscFunctionBegin;
  *value = 0;
  if (noise) *noise = 0;
  if (weights) {
    PetscCall(PetscArrayzero(weights->y, 8));
    PetscCall(PetscArrayzero(values.ds = weights->ds, grid->system->nscalars));
    for (PetscInt j = 0; j < 8; j++) values.dy[j] = weights->y + j;
  }
  PetscCall(BVP4Evaluate_Private(law, arguments, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The difference of neighbouring states is exact, which keeps every digit on any number of panels. */
static void SetLinks(const Grid *grid, PetscScalar R[])
{
  const Expansion *at = &grid->at;

  for (PetscInt e = 0; e < 4 * grid->m; e++) R[e] = (at->y[e] - (e + 4 < 4 * grid->m ? at->y[e + 4] : at->next[e % 4])) - at->drop[e];
}

static PetscErrorCode EvaluateRows(const Grid *grid, const PetscScalar scalars[], PetscScalar R[], Jacobian *J, PetscScalar noise[])
{
  const BVP4System *system = grid->system;
  BVP4Arguments     arguments = BVP4RowArguments_Private(&PartitionOf(grid)->a, grid->at.ends, scalars);
  PetscScalar       states[8];

  PetscFunctionBegin;
  for (PetscInt k = 0; k < system->nrows; k++)
    PetscCall(
      EvaluateRow(grid, &system->rows[k], &arguments, R + grid->tail + k, J ? &J->rows[k] : NULL, noise ? noise + grid->tail + k : NULL));
  for (PetscInt i = 0; i < grid->njoints; i++) {
    const BVP4Joint *joint = &system->joints[grid->first_joint + i];
    const PetscInt   at = 4 * grid->joint_panel[i];

    BVP4GridAcross_Private(grid, grid->joint_panel[i], states);
    arguments = BVP4RowArguments_Private(&joint->x, states, scalars);
    for (PetscInt k = 0; k < 4; k++)
      PetscCall(
        EvaluateRow(grid, &joint->rows[k], &arguments, R + at + k, J ? &J->joints[4 * i + k] : NULL, noise ? noise + at + k : NULL));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Residual_Private(Grid *grid, const PetscScalar X[], PetscScalar R[], Jacobian *J, PetscScalar noise[])
{
  const BVP4System *system = grid->system;
  PetscScalar       scalars[BVP4_MAX_SCALARS];
  BVP4Values        values = {.value = R + 4 * grid->m};
  BVP4Arguments     arguments;

  PetscFunctionBegin;
  PetscCall(BVP4FindScalars_Private(grid, X, J, values.value, scalars));
  PetscCall(PetscArrayzero(R, grid->size));
  SetLinks(grid, R);
  if (noise) {
    PetscCall(PetscArrayzero(noise, grid->size));
    for (PetscInt e = 0; e < 4 * grid->m; e++) noise[e] = PetscAbsScalar(grid->at.drop[e]);
    values.noise = noise + 4 * grid->m;
  }
  if (J) {
    PetscCall(PetscArrayzero(J->a[0], (5 + system->nscalars) * grid->nodes));
    PetscCall(PetscArraycpy(values.dy, J->a, 5));
    values.ds = J->columns;
  }
  arguments = NodalArguments(grid, 0, grid->nodes, scalars);
  PetscCall(BVP4Evaluate_Private(&system->equation, &arguments, &values));
  /* A law such as u |u|^(1/2) has no number for its derivative at u = 0, where Newton's method starts. */
  for (PetscInt e = 0; J && e < 4 * grid->nodes; e++)
    if (!BVP4IsFinite_Private(J->a[0][e])) J->a[0][e] = 0;
  PetscCall(EvaluateRows(grid, scalars, R, J, noise));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscScalar RowProduct(const RowWeights *row, const PetscScalar states[8])
{
  PetscScalar sum = 0;

  for (PetscInt j = 0; j < 8; j++) sum += row->y[j] * states[j];
  return sum;
}

void BVP4AddLocalProduct_Private(const Grid *grid, const Jacobian *J, PetscScalar factor, PetscScalar R[])
{
  PetscScalar states[8];

  for (PetscInt j = 0; j <= 4; j++)
    for (PetscInt e = 0; e < grid->nodes; e++) R[4 * grid->m + e] += factor * J->a[j][e] * grid->at.u[j][e];
  for (PetscInt i = 0; i < grid->njoints; i++) {
    BVP4GridAcross_Private(grid, grid->joint_panel[i], states);
    for (PetscInt k = 0; k < 4; k++) R[4 * grid->joint_panel[i] + k] += factor * RowProduct(&J->joints[4 * i + k], states);
  }
  for (PetscInt k = 0; k < grid->system->nrows; k++) R[grid->tail + k] += factor * RowProduct(&J->rows[k], grid->at.ends);
}

PetscErrorCode BVP4CouplingChanges_Private(const Grid *grid, const Jacobian *J, PetscScalar changes[])
{
  PetscFunctionBegin;
  for (PetscInt k = 0; k < CountCouplings(grid); k++) {
    const BVP4Coupling    *coupling = &grid->system->couplings[k];
    const CouplingWeights *weights = &J->couplings[k];
    PetscScalar            y[5] = {0};

    changes[k] = 0;
    if (!coupling->integral && weights->count) BVP4GridAtEnd_Private(grid, weights->first, coupling->from_left, y);
    for (PetscInt j = 0; j <= 4; j++)
      for (PetscInt e = 0; e < weights->count; e++)
        changes[k] += weights->y[j][e] * (coupling->integral ? grid->at.u[j][weights->first + e] : y[j]);
  }
  if (CountCouplings(grid))
    PetscCall(BVP4Reduce_Private(PartitionOf(grid), changes, (PetscMPIInt)CountCouplings(grid), MPIU_SCALAR, MPIU_SUM));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4AddColumn_Private(const Grid *grid, const Jacobian *J, PetscInt k, PetscScalar factor, PetscScalar R[])
{
  for (PetscInt e = 0; e < grid->nodes; e++) R[4 * grid->m + e] += factor * J->columns[k * grid->nodes + e];
  for (PetscInt row = 0; row < 4 * grid->njoints; row++) R[4 * grid->joint_panel[row / 4] + row % 4] += factor * J->joints[row].ds[k];
  for (PetscInt row = 0; row < grid->system->nrows; row++) R[grid->tail + row] += factor * J->rows[row].ds[k];
}

PetscErrorCode BVP4JacobianApply_Private(Grid *grid, const Jacobian *J, const PetscScalar D[], PetscScalar R[])
{
  const PetscInt nconstants = grid->system->nconstants;
  PetscScalar    changes[BVP4_MAX_SCALARS];

  PetscFunctionBegin;
  PetscCall(BVP4GridExpand_Private(grid, D));
  PetscCall(PetscArrayzero(R, grid->size));
  SetLinks(grid, R);
  for (PetscInt i = 0; i < grid->njoints; i++) PetscCall(PetscArrayzero(R + 4 * grid->joint_panel[i], 4));
  BVP4AddLocalProduct_Private(grid, J, 1, R);
  PetscCall(PetscArraycpy(changes, D + grid->tail + 4, nconstants));
  PetscCall(BVP4CouplingChanges_Private(grid, J, changes + nconstants));
  for (PetscInt k = 0; k < grid->system->nscalars; k++) {
    for (PetscInt s = 0; s < k && k >= nconstants; s++) changes[k] += J->couplings[k - nconstants].ds[s] * changes[s];
    BVP4AddColumn_Private(grid, J, k, changes[k], R);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4JacobianAdd_Private(const Grid *grid, PetscScalar factor, const Jacobian *A, Jacobian *J)
{
  for (PetscInt e = 0; e < 5 * grid->nodes; e++) J->a[0][e] += factor * A->a[0][e];
  for (PetscInt row = 0; row < 4 * grid->njoints + grid->system->nrows; row++)
    for (PetscInt j = 0; j < 8; j++) J->joints[row].y[j] += factor * A->joints[row].y[j];
}
