/* Tables whose points include the extremes of their columns, and both sides of each jump. */
#include "solver/results/formula.h"
#include "solver/results/report.h"

/* Places this near, for the length of the interval, are one; the roundings are those of a turning point. */
#define SAME_PLACE (64 * PETSC_MACHINE_EPSILON)

typedef struct {
  BVP4               bvp;
  const BVP4Columns *columns;
  const BVP4Domain  *domain;
  BVP4PeaksFn       *peaks;
  PetscInt           ncorners, npeaks;
  PetscReal         *corners, *extremes, *x; /* declared points; extremes; and on rank 0, all points */
  PetscBool         *jumps;                  /* at each corner */
  PetscScalar       *values;
} Points;

static PetscErrorCode FindCorners(Points *p)
{
  const BVP4Domain *domain = p->domain;
  BVP4Formulas     *formulas;
  PetscInt          more, room;

  PetscFunctionBegin;
  PetscCall(BVP4GetFormulas_Private(p->bvp, &formulas));
  more = formulas ? formulas->nbreakpoints : 0;
  room = p->ncorners = domain->ndeclared + more;
  PetscCall(PetscCalloc4(room, &p->corners, room, &p->jumps, 2 * room, &p->values, 3 * p->columns->count, &p->extremes));
  PetscCall(PetscArraycpy(p->corners, domain->declared, domain->ndeclared));
  if (more) PetscCall(PetscArraycpy(p->corners + domain->ndeclared, formulas->breakpoints, more));
  PetscCall(BVP4SortDistinct_Private(&p->ncorners, p->corners));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A column jumps if its two sides differ in the first half of the digits of its largest value. */
static PetscErrorCode Examine(Points *p, PetscInt c, const BVP4Samples *samples)
{
  const PetscInt count = p->ncorners;
  BVP4Range      range = {0};

  PetscFunctionBegin;
  PetscCall(p->peaks(p->columns->ctx, c, &range));
  for (int k = 0; k < (range.real ? 2 : 3) && range.value[2] > range.error && !range.rough; k++)
    if (range.x[k] >= samples->a && range.x[k] <= samples->b) p->extremes[p->npeaks++] = range.x[k];
  if (!count) PetscFunctionReturn(PETSC_SUCCESS);
  for (int side = 0; side < 2; side++)
    PetscCall(p->columns->evaluate(p->columns->ctx, c, (BVP4Side)side, count, p->corners, p->values + side * count));
  for (PetscInt k = 0; k < count && range.name; k++)
    if (PetscAbsScalar(p->values[k] - p->values[count + k]) > PETSC_SQRT_MACHINE_EPSILON * PetscMin(range.value[2], PETSC_MAX_REAL))
      p->jumps[k] = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsNear(PetscInt count, const PetscReal sorted[], PetscReal x, PetscReal distance)
{
  const PetscInt below = BVP4CountBelow_Private(count, sorted, x - distance, PETSC_FALSE);

  return (PetscBool)(below < count && sorted[below] <= x + distance);
}

static PetscErrorCode Merge(Points *p, BVP4Samples *samples)
{
  const PetscReal distance = SAME_PLACE * (samples->b - samples->a);
  PetscInt        count = samples->count, plain;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1((size_t)count + 2 * (size_t)p->ncorners + p->npeaks, &p->x));
  BVP4SamplePoints_Private(samples, 0, count, p->x);
  for (PetscInt k = 0; k < p->ncorners; k++)
    if (p->jumps[k] && p->corners[k] > samples->a && p->corners[k] < samples->b) p->x[count++] = p->corners[k];
  PetscCall(BVP4SortDistinct_Private(&count, p->x));
  PetscCall(PetscSortReal(p->npeaks, p->extremes));
  plain = count;
  for (PetscInt k = 0; k < p->npeaks; k++)
    if (!IsNear(plain, p->x, p->extremes[k], distance) && !IsNear(count - plain, p->x + plain, p->extremes[k], distance))
      p->x[count++] = p->extremes[k];
  for (PetscInt k = 0; k < p->ncorners; k++)
    if (p->jumps[k] && p->corners[k] > samples->a && p->corners[k] < samples->b) p->x[count++] = p->corners[k];
  PetscCall(PetscSortReal(count, p->x));
  samples->count = count;
  samples->x = p->x;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Enrich(Points *p, BVP4Samples *samples)
{
  PetscMPIInt rank;

  PetscFunctionBegin;
  PetscCall(FindCorners(p));
  for (PetscInt c = 0; c < p->columns->count; c++) PetscCall(Examine(p, c, samples));
  PetscCallMPI(MPI_Comm_rank(p->domain->comm, &rank));
  if (rank == 0) PetscCall(Merge(p, samples));
  PetscCallMPI(MPI_Bcast(&samples->count, 1, MPIU_INT, 0, p->domain->comm));
  samples->sided = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ViewTable_Private(BVP4 bvp, const BVP4Columns *columns, PetscInt drawn, const BVP4Domain *domain, BVP4PeaksFn *peaks,
                                     BVP4Samples samples, PetscViewer viewer)
{
  Points         p = {.bvp = bvp, .columns = columns, .domain = domain, .peaks = peaks};
  PetscErrorCode error = PETSC_SUCCESS;

  PetscFunctionBegin;
  if (bvp->style.peaks) error = Enrich(&p, &samples);
  if (!error) error = BVP4ViewColumns_Private(columns, drawn, &samples, viewer);
  PetscCall(PetscFree4(p.corners, p.jumps, p.values, p.extremes));
  PetscCall(PetscFree(p.x));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
