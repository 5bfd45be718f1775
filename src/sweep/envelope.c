/* The least and the greatest of each function of the solution, at fixed points, over all values. */
#include "sweep/sweepimpl.h"

enum {
  BOUNDS = 3
};

/* The points, with both sides of each support of the problem as it is shown. */
static PetscErrorCode ChoosePoints(BVP4Sweep sweep, PetscReal a, PetscReal b, BVP4Envelope *envelope)
{
  const BVP4Samples samples = {.count = sweep->samples, .x = sweep->points, .a = a, .b = b};
  const BVP4Mark   *marks = sweep->marks;
  PetscInt          inner = sweep->nmarks;

  PetscFunctionBegin;
  for (; inner && marks->x <= a; marks++) inner--;
  while (inner && marks[inner - 1].x >= b) inner--;
  envelope->asked = samples.count;
  envelope->left = inner;
  envelope->points = samples.count + 2 * inner;
  PetscCall(PetscMalloc3(envelope->points, &envelope->x, envelope->points, &envelope->inside, envelope->points, &envelope->values));
  BVP4SamplePoints_Private(&samples, 0, samples.count, envelope->x);
  for (PetscInt k = 0; k < inner; k++) envelope->x[samples.count + k] = envelope->x[samples.count + inner + k] = marks[k].x;

  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EnvelopeCreate_Private(BVP4Sweep sweep, PetscReal a, PetscReal b, BVP4Envelope *envelope)
{
  BVP4Columns columns;
  size_t      size;

  PetscFunctionBegin;
  PetscCall(ChoosePoints(sweep, a, b, envelope));
  PetscCall(BVP4GetColumns_Private(sweep->worker.bvp, &columns));
  size = (size_t)columns.count * BOUNDS * envelope->points;
  PetscCall(PetscCalloc2(columns.count, &envelope->names, size, &envelope->bounds));
  envelope->functions = columns.count;
  for (PetscInt f = 0; f < columns.count; f++) PetscCall(PetscStrallocpy(columns.names[f], &envelope->names[f]));
  for (size_t k = 0; k < size; k++) envelope->bounds[k] = -(PetscReal)INFINITY;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EnvelopeDestroy_Private(BVP4Envelope *envelope)
{
  PetscFunctionBegin;
  for (PetscInt f = 0; f < envelope->functions; f++) PetscCall(PetscFree(envelope->names[f]));
  PetscCall(PetscFree2(envelope->names, envelope->bounds));
  PetscCall(PetscFree3(envelope->x, envelope->inside, envelope->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes in the values of one function. A point outside the present interval, where `inside` differs from x, has none. */
static void Widen(BVP4Envelope *envelope, PetscInt function)
{
  const PetscInt points = envelope->points;
  PetscReal     *bounds = envelope->bounds + (size_t)function * BOUNDS * points;

  for (PetscInt k = 0; k < points; k++) {
    const PetscScalar value = envelope->values[k];
    const PetscReal   parts[BOUNDS] = {-PetscRealPart(value), PetscRealPart(value), PetscAbsScalar(value)};

    if (PetscAbsReal(envelope->inside[k] - envelope->x[k]) > 4 * PETSC_MACHINE_EPSILON * PetscAbsReal(envelope->x[k])) continue;
    for (PetscInt j = 0; j < BOUNDS; j++) bounds[j * points + k] = parts[j] > bounds[j * points + k] ? parts[j] : bounds[j * points + k];
  }
}

PetscErrorCode BVP4EnvelopeWiden_Private(BVP4Envelope *envelope, BVP4 bvp)
{
  const PetscInt right = envelope->points - envelope->left;
  BVP4Columns    columns;
  PetscReal      a, b;

  PetscFunctionBegin;
  PetscCall(BVP4GetInterval(bvp, &a, &b));
  PetscCall(BVP4GetColumns_Private(bvp, &columns));
  for (PetscInt k = 0; k < envelope->points; k++) envelope->inside[k] = PetscClipInterval(envelope->x[k], a, b);
  for (PetscInt f = 0; f < envelope->functions; f++) {
    PetscInt c = 0;

    while (c < columns.count && strcmp(columns.names[c], envelope->names[f]) != 0) c++;
    PetscCheck(c < columns.count, PetscObjectComm((PetscObject)bvp), PETSC_ERR_USER_INPUT,
               "The envelope needs the %s, which the problem does not have at this value", envelope->names[f]);
    PetscCall(columns.evaluate(columns.ctx, c, BVP4_SIDE_RIGHT, right, envelope->inside, envelope->values));
    if (envelope->left)
      PetscCall(columns.evaluate(columns.ctx, c, BVP4_SIDE_LEFT, envelope->left, envelope->inside + right, envelope->values + right));
    Widen(envelope, f);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Record(const BVP4Envelope *envelope, PetscInt k, BVP4Records *records)
{
  static const char *const prefixes[BOUNDS] = {"min_", "max_", "max_abs_"};

  PetscFunctionBegin;
  PetscCall(BVP4RecordsBegin_Private(records, "x", envelope->x[k]));
  for (PetscInt f = 0; f < envelope->functions; f++) {
    const PetscReal *bounds = envelope->bounds + (size_t)f * BOUNDS * envelope->points + k;
    const PetscBool  covered = (PetscBool)(bounds[2 * (size_t)envelope->points] >= 0);

    for (size_t j = 0; j < (PetscDefined(USE_COMPLEX) ? 3 : 2); j++)
      PetscCall(BVP4RecordsPut_Private(records, (BVP4Cell)(BVP4_CELL_LEAST + j), prefixes[j], envelope->names[f], "",
                                       covered ? (j ? 1 : -1) * bounds[j * envelope->points] : (PetscReal)NAN));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Merges the user's points, in ascending order, with the supports. */
static PetscErrorCode RecordOutline(const BVP4Envelope *envelope, BVP4Records *records)
{
  const PetscInt   asked = envelope->asked, supports = envelope->left;
  const PetscReal *x = envelope->x;
  PetscInt        *order, next = 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(asked, &order));
  PetscCall(BVP4SortOrder_Private(asked, x, order));
  for (PetscInt s = 0; s <= supports; s++) {
    for (; next < asked && (s == supports || x[order[next]] <= x[asked + s]); next++)
      if (s == supports || x[order[next]] < x[asked + s]) PetscCall(Record(envelope, order[next], records));
    if (s < supports) PetscCall(Record(envelope, asked + supports + s, records));
    if (s < supports) PetscCall(Record(envelope, asked + s, records));
  }
  PetscCall(PetscFree(order));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EnvelopeFinish_Private(BVP4Envelope *envelope, MPI_Comm comm, BVP4Sweep sweep)
{
  BVP4Records *table = &sweep->tables[BVP4_SWEEP_ENVELOPE];
  PetscBool    peaks;

  PetscFunctionBegin;
  for (PetscInt f = 0; f < envelope->functions; f++)
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, envelope->bounds + (size_t)f * BOUNDS * envelope->points,
                               (PetscMPIInt)(BOUNDS * envelope->points), MPIU_REAL, MPIU_MAX, comm));
  PetscCall(RecordOutline(envelope, &sweep->outline));
  PetscCall(BVP4GetSamplePeaks(sweep->worker.bvp, &peaks));
  if (peaks) PetscCall(RecordOutline(envelope, table));
  for (PetscInt k = 0; k < envelope->asked && !peaks; k++) PetscCall(Record(envelope, k, table));
  PetscFunctionReturn(PETSC_SUCCESS);
}
