/* The BVP4Sweep object: its settings, and reading its results. */
#include "panel/environment.h"
#include "sweep/sweepimpl.h"

#define EXAMPLE "as in \"a = 0, 20, 81\" for 81 even values or \"a = [1, 2, 5]\" for a list"

static PetscErrorCode View(BVP4Sweep sweep, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscCall(PetscObjectPrintClassNamePrefixType((PetscObject)sweep, viewer));
  PetscCall(BVP4View(sweep->worker.bvp, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepCreate(BVP4 bvp, BVP4Sweep *result)
{
  BVP4Sweep sweep;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(result, 2);
  *result = NULL;

  PetscCall(PetscHeaderCreate(sweep, BVP4SWEEP_CLASSID, "BVP4Sweep", "Solves for many values of a constant", "BVP4",
                              PetscObjectComm((PetscObject)bvp), BVP4SweepDestroy, View));
  PetscCall(PetscObjectReference((PetscObject)bvp));
  sweep->worker.bvp = bvp;
  *result = sweep;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepForget_Private(BVP4Sweep sweep)
{
  PetscFunctionBegin;
  PetscCall(BVP4RecordsDestroy_Private(&sweep->tables[BVP4_SWEEP_ROWS]));
  PetscCall(BVP4RecordsDestroy_Private(&sweep->tables[BVP4_SWEEP_ENVELOPE]));
  PetscCall(BVP4RecordsDestroy_Private(&sweep->outline));
  PetscCall(PetscFree(sweep->equation));
  PetscCall(PetscFree(sweep->conditions));
  PetscCall(PetscFree(sweep->marks));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepDestroy(BVP4Sweep *address)
{
  BVP4Sweep sweep = *address;

  PetscFunctionBegin;
  if (!sweep) PetscFunctionReturn(PETSC_SUCCESS);
  PetscValidHeaderSpecific(sweep, BVP4SWEEP_CLASSID, 1);
  *address = NULL;
  if (--((PetscObject)sweep)->refct > 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4SweepForget_Private(sweep));
  PetscCall(BVP4WorkerDestroy_Private(&sweep->worker));
  PetscCall(PetscFree(sweep->name));
  PetscCall(PetscFree(sweep->values));
  PetscCall(PetscFree(sweep->points));
  PetscCall(PetscHeaderDestroy(&sweep));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Replaces *held by a copy of finite numbers, or of NULL. */
static PetscErrorCode Hold(BVP4Sweep sweep, PetscInt count, const PetscReal numbers[], PetscReal *held[])
{
  PetscReal *copy = NULL;

  PetscFunctionBegin;
  for (PetscInt k = 0; numbers && k < count; k++)
    PetscCheck(!PetscIsInfOrNanReal(numbers[k]), PetscObjectComm((PetscObject)sweep), PETSC_ERR_USER_INPUT,
               "The values and the points of a sweep must be finite");
  if (numbers) PetscCall(PetscMalloc1(count, &copy));
  if (numbers) PetscCall(PetscArraycpy(copy, numbers, count));
  PetscCall(PetscFree(*held));
  *held = copy;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckCount(BVP4Sweep sweep, PetscReal count)
{
  PetscFunctionBegin;
  PetscCheck(count >= 1 && count <= BVP4_MAX_SWEEP_VALUES, PetscObjectComm((PetscObject)sweep), PETSC_ERR_USER_INPUT,
             "A sweep takes from 1 to the limit of %d values, not %s", BVP4_MAX_SWEEP_VALUES, BVP4FormatPlace_Private(count).text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepSetValues(BVP4Sweep sweep, const char name[], PetscInt count, const PetscReal values[])
{
  char *copy;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(sweep, BVP4SWEEP_CLASSID, 1);
  PetscValidLogicalCollectiveInt(sweep, count, 3);
  PetscCall(CheckCount(sweep, count));
  PetscCheck(name && values, PetscObjectComm((PetscObject)sweep), PETSC_ERR_ARG_NULL, "The name and the values of a sweep cannot be NULL");
  PetscCheck(name[0] && !strpbrk(name, " \t\r\n,;#\""), PetscObjectComm((PetscObject)sweep), PETSC_ERR_USER_INPUT,
             "A sweep varies one constant, and \"%.40s\" is not the name of one", name);
  PetscCall(Hold(sweep, count, values, &sweep->values));
  PetscCall(PetscStrallocpy(name, &copy));
  PetscCall(PetscFree(sweep->name));
  sweep->name = copy;
  sweep->count = count;
  PetscCall(BVP4SweepForget_Private(sweep));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Dividing last makes the values exact wherever they can be, so that loads fall on supports at round places. */
static PetscErrorCode SetRange(BVP4Sweep sweep, const char name[], PetscInt length, const PetscReal range[])
{
  MPI_Comm       comm = PetscObjectComm((PetscObject)sweep);
  PetscInt       steps;
  PetscReal     *values;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCheck(length == 3, comm, PETSC_ERR_USER_INPUT, "-bvp4_sweep needs the first value, the last and their number, " EXAMPLE);
  PetscCheck(range[2] == PetscFloorReal(range[2]) && range[2] >= 2, comm, PETSC_ERR_USER_INPUT,
             "-bvp4_sweep: the third entry is the number of values, a whole number from 2 on, not %s; a list goes in square brackets",
             BVP4FormatPlace_Private(range[2]).text);
  PetscCall(CheckCount(sweep, range[2]));
  steps = (PetscInt)range[2] - 1;
  PetscCall(PetscMalloc1(steps + 1, &values));
  for (PetscInt k = 1; k < steps; k++) values[k] = (range[0] * (steps - k) + range[1] * k) / steps;
  values[0] = range[0];
  values[steps] = range[1];
  error = BVP4SweepSetValues(sweep, name, steps + 1, values);
  PetscCall(PetscFree(values));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetValuesText(BVP4Sweep sweep, const char text[])
{
  char           name[256];
  const char    *rest = BVP4SplitAssignment_Private(text, sizeof name, name);
  PetscInt       count;
  PetscReal     *numbers;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCheck(rest, PetscObjectComm((PetscObject)sweep), PETSC_ERR_USER_INPUT, "-bvp4_sweep needs a constant and its values, " EXAMPLE);
  PetscCheck(!strchr(rest, '='), PetscObjectComm((PetscObject)sweep), PETSC_ERR_USER_INPUT,
             "-bvp4_sweep varies one constant; define others that move with it in terms of it");

  PetscCall(BVP4ParseReals(sweep->worker.bvp, "-bvp4_sweep", rest, &count, &numbers));
  if (*rest == '[') error = BVP4SweepSetValues(sweep, name, count, numbers);
  else error = SetRange(sweep, name, count, numbers);
  PetscCall(PetscFree(numbers));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepSetValuesText(BVP4Sweep sweep, const char text[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(sweep, BVP4SWEEP_CLASSID, 1);
  BVP4CallUntrapped_Private(SetValuesText(sweep, text ? text : ""));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepGetValues(BVP4Sweep sweep, const char *name[], PetscInt *count, const PetscReal *values[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(sweep, BVP4SWEEP_CLASSID, 1);
  if (name) *name = sweep->name;
  if (count) *count = sweep->count;
  if (values) *values = sweep->values;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepSetEnvelope(BVP4Sweep sweep, PetscInt count, const PetscReal x[])
{
  BVP4Samples samples = {0};

  PetscFunctionBegin;
  PetscValidHeaderSpecific(sweep, BVP4SWEEP_CLASSID, 1);
  PetscValidLogicalCollectiveInt(sweep, count, 2);
  if (count) PetscCall(BVP4ChooseSamples_Private(sweep->worker.bvp, count, x, &samples));
  PetscCheck(samples.count <= BVP4_MAX_ENVELOPE_POINTS, PetscObjectComm((PetscObject)sweep), PETSC_ERR_USER_INPUT,
             "An envelope of %" PetscInt_FMT " points is past the limit of %d", samples.count, BVP4_MAX_ENVELOPE_POINTS);
  PetscCall(Hold(sweep, samples.count, samples.x, &sweep->points));
  sweep->samples = samples.count;
  sweep->for_plot = PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepSetMonitor(BVP4Sweep sweep, BVP4SweepMonitorFn *monitor, void *ctx)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(sweep, BVP4SWEEP_CLASSID, 1);
  sweep->monitor = monitor;
  sweep->monitor_ctx = ctx;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadEnvelope(BVP4Sweep sweep)
{
  PetscObject    bvp = (PetscObject)sweep->worker.bvp;
  PetscBool      table, plot;
  PetscInt       count;
  PetscReal     *points;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(PetscOptionsHasName(bvp->options, bvp->prefix, "-bvp4_view_envelope", &table));
  PetscCall(PetscOptionsHasName(bvp->options, bvp->prefix, "-bvp4_plot", &plot));
  if (!table && (!plot || sweep->samples)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4ReadSamples_Private(sweep->worker.bvp, &count, &points));
  error = BVP4SweepSetEnvelope(sweep, count, points);
  PetscCall(PetscFree(points));
  PetscCall(error);
  sweep->for_plot = (PetscBool)!table;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepSetFromOptions(BVP4Sweep sweep)
{
  PetscObject bvp;
  const char *text;
  PetscBool   given;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(sweep, BVP4SWEEP_CLASSID, 1);
  bvp = (PetscObject)sweep->worker.bvp;
  PetscCall(PetscOptionsFindPair(bvp->options, bvp->prefix, "-bvp4_sweep", &text, &given));
  if (given) PetscCall(BVP4SweepSetValuesText(sweep, text));
  PetscCall(ReadEnvelope(sweep));
  PetscCall(BVP4WorkerSetFromOptions_Private(&sweep->worker));
  PetscCall(BVP4Report_Private(sweep->worker.bvp, BVP4_OUTPUTS_OF_SWEEP, NULL, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepCheckSolved_Private(BVP4Sweep sweep)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(sweep, BVP4SWEEP_CLASSID, 1);
  PetscCheck(sweep->tables[BVP4_SWEEP_ROWS].rows, PetscObjectComm((PetscObject)sweep), PETSC_ERR_ORDER,
             "There are no results yet: call BVP4SweepSolve()");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepGetTableSize(BVP4Sweep sweep, BVP4SweepTable table, PetscInt *rows, PetscInt *columns)
{
  PetscFunctionBegin;
  PetscCall(BVP4SweepCheckSolved_Private(sweep));
  PetscCheck((unsigned)table <= BVP4_SWEEP_ENVELOPE, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4SweepTable", (int)table);
  if (rows) *rows = sweep->tables[table].rows;
  if (columns) *columns = sweep->tables[table].columns;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepGetColumn(BVP4Sweep sweep, BVP4SweepTable table, PetscInt k, const char *name[], const PetscReal *values[])
{
  PetscInt columns;

  PetscFunctionBegin;
  PetscCall(BVP4SweepGetTableSize(sweep, table, NULL, &columns));
  PetscCheck(k >= 0 && k < columns, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,
             "There is no column %" PetscInt_FMT " among the %" PetscInt_FMT, k, columns);
  if (name) *name = sweep->tables[table].column[k].name;
  if (values) *values = sweep->tables[table].column[k].values;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepGetStatus(BVP4Sweep sweep, PetscInt i, BVP4SweepStatus *status, const char *message[])
{
  const BVP4Records *rows;

  PetscFunctionBegin;
  PetscCall(BVP4SweepCheckSolved_Private(sweep));
  rows = &sweep->tables[BVP4_SWEEP_ROWS];
  PetscCheck(i >= 0 && i < rows->rows, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,
             "There is no value %" PetscInt_FMT " among the %" PetscInt_FMT, i, rows->rows);
  if (status) *status = (BVP4SweepStatus)(int)rows->column[BVP4_COLUMN_STATUS].values[i];
  if (message) *message = rows->row[i].message;
  PetscFunctionReturn(PETSC_SUCCESS);
}
