/* With the core C, the columns A, the dense rows B and their own entries E, the weights w on the core and z on the dense rows obey

     (E - B C^-1 A)' z = e - (C^-1 A)' g,     C' w = g - B' z,

   where e picks the last scalar and g is zero. The core is shifted by S, and may be nearly singular. Each correction makes up for both: its g is
   S times the last one, and its e is what the weights still miss. Without e, and without adding up, that is inverse iteration. */
#include "gradient/transpose.h"
#include <petscblaslapack.h>

/* Each gains about half the digits, unless the problem is nearly singular. */
enum {
  MOST_ITERATIONS = 8
};

/* What the weights so far make of column c: this rank's share. */
static PetscScalar WeighColumn(const Inverse *inverse, const Weights *weights, PetscInt c)
{
  const Grid       *grid = inverse->grid;
  const BVP4System *system = grid->system;
  const Jacobian   *J = inverse->J;
  PetscScalar       sum = 0;

  for (PetscInt e = 0; e < grid->nodes && c < system->nscalars; e++) sum += weights->equation[e] * J->columns[c * grid->nodes + e];
  for (PetscInt row = 0; row < 4 * grid->njoints && c < system->nscalars; row++) sum += weights->joints[row] * J->joints[row].ds[c];
  if (PartitionOf(grid)->rank) return sum;
  for (PetscInt k = 0, column = system->nscalars; k < 4; k++)
    if (inverse->core[k] < 0 && column++ == c) return -weights->core[k];
  for (PetscInt row = 0; row < system->nrows; row++) sum += weights->rows[row] * J->rows[row].ds[c];
  for (PetscInt k = 0; k < system->nscalars - system->nconstants; k++)
    sum += weights->couplings[k] * (system->nconstants + k == c ? -1 : J->couplings[k].ds[c]);
  return sum;
}

/* Sets z, for g in weights->nodal[0]. */
static PetscErrorCode WeighDenseRows(Inverse *inverse, const Weights *weights, PetscBool null, PetscBool first, PetscScalar z[])
{
  Grid              *grid = inverse->grid;
  const PetscBLASInt n = (PetscBLASInt)inverse->columns, one = 1;
  PetscBLASInt       info;

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(z, n));
  for (PetscInt c = 0; c < n && (null || !first); c++) {
    const PetscScalar *basis = inverse->basis + c * grid->size;
    PetscBool          zero;

    if (!null) z[c] -= WeighColumn(inverse, weights, c);
    PetscCall(BVP4GridIsZero_Private(grid, basis, &zero));
    if (zero) continue;
    PetscCall(BVP4GridExpand_Private(grid, basis));
    for (PetscInt e = 0; e < grid->nodes; e++) z[c] -= weights->nodal[0][e] * grid->at.u[0][e];
  }
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), z, n, MPIU_SCALAR, MPIU_SUM));
  if (!null) z[grid->system->nscalars - 1] += 1;
  PetscCallBLAS("LAPACKgetrs", LAPACKgetrs_("T", &n, &one, inverse->dense, &n, inverse->pivots, z, &n, &info));
  for (PetscInt r = 0; r < n; r++) z[r] /= inverse->scales[r];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The transpose of BVP4GridAtEnd_Private(). */
static void AddAtEnd(const Grid *grid, PetscInt panel, PetscInt end, PetscInt j, PetscScalar weight, Weights *weights)
{
  const BVP4Rule *rule = grid->mesh->rule;
  const PetscReal h = BVP4PanelWidth_Private(grid->mesh, panel) / 2;
  PetscScalar    *sigma = weights->nodal[4] + panel * grid->n;
  PetscReal       taylor = 1;

  for (PetscInt k = j; k < 4; k++) {
    weights->y[4 * panel + k] += weight * taylor;
    taylor *= 2 * h * (PetscReal)end / (PetscReal)(k - j + 1);
  }
  for (PetscInt k = 0; k < grid->n; k++) {
    if (j == 4) sigma[k] += weight * rule->end[end][k];
    else if (end) sigma[k] += weight * PetscPowRealInt(h, 4 - j) * rule->total[j][k];
  }
}

/* Adds -B' z, and adds z to the weights of its rows. */
static void AddDenseRows(const Inverse *inverse, const PetscScalar z[], Weights *weights, PetscScalar ends[8])
{
  const Grid *grid = inverse->grid;
  PetscInt    row = 0;

  for (; row < inverse->columns && inverse->dense_rows[row] >= 0; row++) {
    weights->rows[inverse->dense_rows[row]] += z[row];
    for (PetscInt j = 0; j < 8 && PartitionOf(grid)->rank == 0; j++) ends[j] -= z[row] * inverse->J->rows[inverse->dense_rows[row]].y[j];
  }
  for (PetscInt k = 0; row < inverse->columns; k++, row++) {
    const BVP4Coupling    *coupling = &grid->system->couplings[k];
    const CouplingWeights *at = &inverse->J->couplings[k];

    weights->couplings[k] += z[row];
    for (PetscInt j = 0; j <= 4; j++) {
      for (PetscInt e = 0; e < at->count; e++) {
        if (coupling->integral) weights->nodal[j][at->first + e] -= z[row] * at->y[j][e];
        else AddAtEnd(grid, at->first, coupling->from_left, j, -z[row] * at->y[j][e], weights);
      }
    }
  }
}

static PetscErrorCode Clear(const Grid *grid, Weights *weights)
{
  PetscFunctionBegin;
  PetscCall(PetscArrayzero(weights->equation, grid->nodes));
  PetscCall(PetscArrayzero(weights->joints, 4 * grid->njoints));
  PetscCall(PetscArrayzero(weights->rows, grid->system->nrows));
  PetscCall(PetscArrayzero(weights->couplings, BVP4_MAX_SCALARS));
  PetscCall(PetscArrayzero(weights->core, 4));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Iterate(Inverse *inverse, PetscBool null, PetscBool first, Weights *weights, PetscBool *solved)
{
  const Grid          *grid = inverse->grid;
  PetscScalar *const  *nodal = weights->nodal, z[MOST_COLUMNS], ends[8] = {0}, core[4];
  const BVP4Functional functional = {
    .y = weights->y, .values = {nodal[0], nodal[1], nodal[2], nodal[3]}, .slope = {NULL, NULL, NULL, nodal[4]}, .ends = ends};
  BVP4Outcome outcome;

  PetscFunctionBegin;
  PetscCall(PetscArraycpy(weights->last, weights->step, grid->nodes));
  if (null || first) PetscCall(Clear(grid, weights));
  PetscCall(PetscArrayzero(weights->y, 4 * (grid->m + 1)));
  PetscCall(PetscArrayzero(nodal[0], 5 * grid->nodes));
  for (PetscInt e = 0; e < grid->nodes; e++) nodal[0][e] = BVP4InverseShift_Private(inverse, e) * weights->last[e];
  PetscCall(WeighDenseRows(inverse, weights, null, first, z));
  AddDenseRows(inverse, z, weights, ends);
  PetscCall(BVP4FactorsSolveTranspose_Private(
    &inverse->factors, &inverse->method, &functional,
    &(BVP4LoadWeights){.f = {NULL, NULL, NULL, weights->step}, .ends = core, .joints = weights->joint_step}, &outcome));
  *solved = (PetscBool)(outcome.reason > 0);
  if (!*solved) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt e = 0; e < grid->nodes; e++) weights->equation[e] += weights->step[e];
  for (PetscInt row = 0; row < 4 * grid->njoints; row++) weights->joints[row] += weights->joint_step[row];
  for (PetscInt k = 0; k < 4; k++) {
    weights->core[k] += core[k];
    if (inverse->core[k] >= 0) weights->rows[inverse->core[k]] += core[k];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The relative change of the weights; for a null vector, apart from a change of scale. */
static PetscErrorCode Change(const Grid *grid, const Weights *weights, PetscBool null, PetscReal *change)
{
  PetscScalar products[2] = {0, 0};
  PetscReal   sums[2] = {0, 0};

  PetscFunctionBegin;
  for (PetscInt e = 0; e < grid->nodes; e++) {
    products[0] += PetscConj(weights->last[e]) * weights->equation[e];
    products[1] += PetscConj(weights->last[e]) * weights->last[e];
  }
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), products, 2, MPIU_SCALAR, MPIU_SUM));
  for (PetscInt e = 0; e < grid->nodes; e++) {
    sums[0] += PetscAbsScalar(weights->step[e] - (null ? products[0] / products[1] : 0) * weights->last[e]);
    sums[1] += PetscAbsScalar(weights->equation[e]);
  }
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), sums, 2, MPIU_REAL, MPIU_SUM));
  *change = sums[0] == 0 ? 0 : sums[0] / sums[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4InverseWeigh_Private(Inverse *inverse, unsigned seed, Weights *weights, PetscBool *solved)
{
  const Grid     *grid = inverse->grid;
  const size_t    nodes = grid->nodes;
  const PetscBool null = (PetscBool)(seed != 0);
  PetscReal       change = 1, last;

  PetscFunctionBegin;
  PetscCall(BVP4BufferReserve_Private(&weights->memory, BVP4_ARRAY(weights->equation, nodes), BVP4_ARRAY(weights->last, nodes),
                                      BVP4_ARRAY(weights->step, nodes), BVP4_ARRAY(weights->joint_step, 4 * (grid->njoints + 1)),
                                      BVP4_ARRAY(weights->joints, 4 * (grid->njoints + 1)), BVP4_ARRAY(weights->y, 4 * (grid->m + 1)),
                                      BVP4_ARRAY(weights->nodal[0], 5 * nodes)));
  for (PetscInt j = 1; j <= 4; j++) weights->nodal[j] = weights->nodal[0] + j * nodes;
  for (PetscInt e = 0; e < grid->nodes; e++)
    weights->step[e] =
      null ? grid->w[e] * PetscSinReal((PetscReal)seed * PetscSqr((PetscReal)(PartitionOf(grid)->first * grid->n + e + 1))) : 0;
  for (PetscInt iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    PetscCall(Iterate(inverse, null, (PetscBool)!iteration, weights, solved));
    if (!*solved) PetscFunctionReturn(PETSC_SUCCESS);
    last = iteration > 1 ? change : 1;
    PetscCall(Change(grid, weights, null, &change));
    if (change * change <= PETSC_MACHINE_EPSILON * last || change <= 1000 * PETSC_MACHINE_EPSILON) PetscFunctionReturn(PETSC_SUCCESS);
  }
  *solved = PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}
