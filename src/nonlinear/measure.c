/* The sizes of steps and of errors. */
#include "nonlinear/run.h"

/* The first draw gives each error the sign that excites a fold most, and the others give random signs. */
#define DRAWS 3

/* A constant may be zero. Its unit is then the change that moves the equation, or some condition, by this share of its terms. */
#define LEAST_SHARE ((PetscReal)1 / 16)

static PetscReal Ratio(PetscReal part, PetscReal whole)
{
  return part == 0 ? 0 : part / PetscMax(part, whole);
}

static PetscReal RowTerms(const RowWeights *row, const PetscScalar states[8])
{
  PetscReal sum = 0;

  for (PetscInt j = 0; j < 8; j++) sum += PetscAbsScalar(row->y[j] * states[j]);
  return sum;
}

static PetscReal NodeTerms(const Run *run, PetscInt e)
{
  PetscReal sum = 0;

  for (PetscInt j = 0; j <= 4; j++) sum += PetscAbsScalar(run->J.a[j][e] * run->grid.at.u[j][e]);
  return sum;
}

PetscErrorCode BVP4RunSetScales_Private(Run *run, const PetscScalar X[])
{
  Grid          *grid = &run->grid;
  const PetscInt count = run->system.nconstants;
  PetscReal      largest[1 + BVP4_MAX_SCALARS] = {0}; /* of the terms, and of each constant's column */

  PetscFunctionBegin;
  if (!count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4GridExpand_Private(grid, X));
  for (PetscInt e = 0; e < grid->nodes; e++) {
    largest[0] = PetscMax(largest[0], NodeTerms(run, e));
    for (PetscInt k = 0; k < count; k++) largest[1 + k] = PetscMax(largest[1 + k], PetscAbsScalar(run->J.columns[k * grid->nodes + e]));
  }
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), largest, (PetscMPIInt)(1 + count), MPIU_REAL, MPIU_MAX));
  for (PetscInt k = 0; k < count; k++) {
    PetscReal unit = largest[1 + k] > 0 ? largest[0] / largest[1 + k] : PETSC_MAX_REAL;

    for (const RowWeights *row = run->J.rows; row < run->J.rows + run->system.nrows; row++)
      if (row->ds[k] != 0 && RowTerms(row, grid->at.ends) > 0)
        unit = PetscMin(unit, RowTerms(row, grid->at.ends) / PetscAbsScalar(row->ds[k]));
    run->scales[k] = PetscMax(PetscAbsScalar(X[grid->tail + 4 + k]), unit < PETSC_MAX_REAL ? LEAST_SHARE * unit : 0);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunRelative_Private(Run *run, const PetscScalar D[], const BVP4Sizes *of, BVP4Sizes *sizes, PetscReal *relative)
{
  Grid *grid = &run->grid;

  PetscFunctionBegin;
  PetscCall(BVP4GridExpand_Private(grid, D));
  PetscCall(BVP4GridMeasure_Private(grid, sizes, NULL));
  *relative = sizes->finite ? BVP4RelativeError_Private(grid->mesh->domain->length, sizes, of, &(BVP4Sizes){0}) : 1;
  for (PetscInt k = 0; k < run->system.nconstants; k++)
    *relative = PetscMax(*relative, Ratio(PetscAbsScalar(D[grid->tail + 4 + k]), run->scales[k]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunNorm_Private(Run *run, const PetscScalar D[], PetscReal *norm)
{
  BVP4Sizes sizes;

  PetscFunctionBegin;
  PetscCall(BVP4GridExpand_Private(&run->grid, D));
  PetscCall(BVP4GridMeasure_Private(&run->grid, &sizes, norm));
  *norm = run->mean > 0 ? PetscSqr(*norm / run->mean) : 0;
  for (PetscInt k = 0; k < run->system.nconstants; k++)
    if (run->scales[k] > 0) *norm += PetscSqr(PetscAbsScalar(D[run->grid.tail + 4 + k]) / run->scales[k]);
  *norm = PetscSqrtReal(*norm);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* From a half to one and a half, of either sign. It depends on the entry's place alone, and so not on the ranks. */
static PetscReal RandomUnit(PetscInt draw, PetscInt64 entry)
{
  uint64_t bits = ((uint64_t)entry * DRAWS + (uint64_t)draw) * UINT64_C(0x9e3779b97f4a7c15);

  bits = (bits ^ bits >> 29) * UINT64_C(0xbf58476d1ce4e5b9);
  bits ^= bits >> 32;
  return (bits & 1 ? 1 : -1) * (PetscReal)((bits >> 8 & 0xffff) + 0x8000) / 0x10000;
}

/* Adds to the noise of the laws what the rounding of their arguments does, and gives the equation's the sign of its work against u. */
static void CompleteNoise(Run *run)
{
  const Grid *grid = &run->grid;
  PetscScalar states[8];

  for (PetscInt e = 0; e < grid->nodes; e++) {
    const PetscScalar work = grid->at.u[0][e] * run->J.a[4][e];

    run->noise[4 * grid->m + e] =
      PetscMax(PetscAbsScalar(run->noise[4 * grid->m + e]), NodeTerms(run, e)) * (work == 0 ? 1 : work / PetscAbsScalar(work));
  }
  for (PetscInt row = 0; row < 4 * grid->njoints; row++) {
    BVP4GridAcross_Private(grid, grid->joint_panel[row / 4], states);
    run->noise[4 * grid->joint_panel[row / 4] + row % 4] += RowTerms(&run->J.joints[row], states);
  }
  for (PetscInt k = 0; k < run->system.nrows; k++) run->noise[grid->tail + k] += RowTerms(&run->J.rows[k], grid->at.ends);
  for (PetscInt e = 0; e < grid->size; e++)
    if (!BVP4IsFinite_Private(run->noise[e])) run->noise[e] = 0; /* as it is beside a term that is switched off */
}

static void Draw(Run *run, PetscInt draw, PetscScalar R[])
{
  const Grid      *grid = &run->grid;
  const PetscInt64 first = PartitionOf(grid)->first, links = 4 * (PetscInt64)PartitionOf(grid)->total;

  for (PetscInt e = 0; e < grid->size; e++) {
    const PetscBool  nodal = (PetscBool)(e >= 4 * grid->m && e < grid->tail);
    const PetscInt64 entry = e >= grid->tail ? grid->tail - e - 1 : nodal ? links + first * grid->n + e - 4 * grid->m : 4 * first + e;

    R[e] = PETSC_MACHINE_EPSILON / 2 * run->noise[e] * (nodal && !draw ? 1 : RandomUnit(draw, entry));
  }
}

PetscErrorCode BVP4RunRounding_Private(Run *run, const BVP4Sizes *of, BVP4Sizes *sizes, PetscReal *relative)
{
  PetscFunctionBegin;
  *sizes = (BVP4Sizes){.finite = PETSC_TRUE};
  *relative = 0;
  PetscCall(BVP4RunResidual_Private(run, run->X, run->trial, run->noise));
  PetscCall(BVP4GridExpand_Private(&run->grid, run->X));
  CompleteNoise(run);
  for (PetscInt draw = 0; draw < DRAWS; draw++) {
    BVP4Sizes one;
    PetscReal size;

    Draw(run, draw, run->work);
    PetscCall(BVP4InverseGauge_Private(&run->inverse, run->work, run->trial));
    PetscCall(BVP4RunRelative_Private(run, run->trial, of, &one, &size));
    *relative = run->inverse.solved ? PetscMax(*relative, size) : 1;
    for (PetscInt j = 0; j < 4; j++) sizes->y[j] = PetscMax(sizes->y[j], one.y[j]);
  }
  sizes->curvature = sizes->y[2];
  PetscFunctionReturn(PETSC_SUCCESS);
}
