/* The course of a sweep. A survey reads the problem at a few values; then each rank solves a run of neighbouring values on a copy of its own,
   or all ranks solve each value together if the problem cannot be copied. */
#include "panel/environment.h"
#include "sweep/sweepimpl.h"

typedef struct {
  BVP4Sweep      sweep;
  BVP4Worker     copy, *worker;
  BVP4Envelope   envelope;
  PetscReal      value;         /* the present one */
  PetscReal      a, b;          /* the hull of the parts of the intervals that are shown */
  PetscReal      from, to;      /* and that of the whole intervals */
  PetscErrorCode error;         /* of the last attempt, */
  char           message[1024]; /* and its text */
} Run;

typedef PetscErrorCode StepFn(Run *run);

static PetscErrorCode Keep(MPI_Comm comm, int line, const char function[], const char file[], PetscErrorCode error, PetscErrorType type,
                           const char text[], void *ctx)
{
  Run *run = ctx;

  (void)comm, (void)line, (void)function, (void)file;
  if (type == PETSC_ERROR_INITIAL && !run->message[0] && text)
    (void)snprintf(run->message, sizeof run->message, "%s", text + strspn(text, " "));
  return error;
}

/* Any other error, such as a lack of memory, is no fault of the value and ends the sweep. */
static BVP4SweepStatus StatusOf(PetscErrorCode error)
{
  if (error == PETSC_ERR_NOT_CONVERGED || error == PETSC_ERR_FP) return BVP4_SWEEP_FAILED;
  return error == PETSC_ERR_USER_INPUT || error == PETSC_ERR_ARG_OUTOFRANGE ? BVP4_SWEEP_REFUSED : BVP4_SWEEP_SOLVED;
}

/* Takes a step at one value, and keeps its error in the run. */
static PetscErrorCode Attempt(Run *run, PetscReal value, StepFn *step)
{
  const int depth = BVP4StackDepth_Private();

  PetscFunctionBegin;
  run->value = value;
  run->message[0] = 0;
  PetscCall(PetscPushErrorHandler(Keep, run));
  run->error = BVP4SetParameter(run->worker->bvp, run->sweep->name, value);
  if (!run->error) run->error = step(run);
  if (run->error) BVP4StackUnwind_Private(depth + 1);
  PetscCall(PetscPopErrorHandler());
  PetscCheck(!run->error || StatusOf(run->error), PETSC_COMM_SELF, run->error, "%s", run->message);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Describe(Run *run)
{
  BVP4Sweep sweep = run->sweep;
  PetscInt  results;

  PetscFunctionBegin;
  PetscCall(BVP4IsEigenproblem(sweep->worker.bvp, &sweep->eigen));
  PetscCall(BVP4GetResultCount(sweep->worker.bvp, &results)); /* reads their formulas */
  PetscCall(BVP4GetHeading_Private(sweep->worker.bvp, &sweep->heading));
  PetscCall(PetscStrallocpy(sweep->heading.equation, &sweep->equation));
  PetscCall(PetscStrallocpy(sweep->heading.conditions, &sweep->conditions));
  PetscCall(BVP4GetMarks_Private(sweep->worker.bvp, &sweep->nmarks, &sweep->marks));
  sweep->shown_for = run->value;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* How much of an infinite interval is shown depends on the solution. */
static PetscErrorCode Measure(Run *run)
{
  BVP4      bvp = run->worker->bvp;
  PetscReal from, to, a, b;

  PetscFunctionBegin;
  PetscCall(BVP4GetInterval(bvp, &from, &to));
  if (from == -PETSC_INFINITY || to == PETSC_INFINITY) {
    BVP4Records          row = {0};
    const PetscErrorCode error = BVP4WorkerSolve_Private(run->worker, run->sweep->name, run->value, &row);

    PetscCall(BVP4RecordsDestroy_Private(&row));
    PetscCall(error);
  }
  PetscCall(BVP4GetShown_Private(bvp, &a, &b));
  run->a = PetscMin(run->a, a);
  run->b = PetscMax(run->b, b);
  run->from = PetscMin(run->from, from);
  run->to = PetscMax(run->to, to);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The interval may depend on the constant, so the envelope spans those of the least and the greatest value that have one. */
static PetscErrorCode MeasureEnds(Run *run)
{
  const PetscInt count = run->sweep->count;
  PetscReal     *sorted;
  PetscErrorCode error = PETSC_SUCCESS;

  PetscFunctionBegin;
  run->a = run->from = PETSC_MAX_REAL;
  run->b = run->to = PETSC_MIN_REAL;
  PetscCall(PetscMalloc1(count, &sorted));
  PetscCall(PetscArraycpy(sorted, run->sweep->values, count));
  PetscCall(PetscSortReal(count, sorted));
  for (int end = 0; end < 2; end++) {
    for (PetscInt k = 0; k < count && !error; k++) {
      error = Attempt(run, sorted[end ? count - 1 - k : k], Measure);
      if (!run->error) break;
    }
  }
  PetscCall(PetscFree(sorted));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The problem is described at the middle value, where a moving load is likely to be on the interval; or at the next that can be read. */
static PetscErrorCode Survey(Run *run)
{
  BVP4Sweep      sweep = run->sweep;
  BVP4           bvp = sweep->worker.bvp;
  const PetscInt middle = sweep->count / 2;

  PetscFunctionBegin;
  PetscCall(BVP4SetParameter(bvp, sweep->name, sweep->values[middle]));
  for (PetscInt k = 0; k == 0 || (run->error && k <= sweep->count); k++)
    PetscCall(Attempt(run, sweep->values[(middle + k) % sweep->count], Describe));
  PetscCheck(!run->error, PetscObjectComm((PetscObject)sweep), run->error, "%s", run->message);
  PetscCall(BVP4WorkerPrepare_Private(&sweep->worker));
  PetscCheck(!sweep->eigen || !sweep->samples || sweep->for_plot, PetscObjectComm((PetscObject)sweep), PETSC_ERR_USER_INPUT,
             "An envelope (-bvp4_view_envelope) does not apply, as lambda occurs in the problem");
  if (sweep->eigen || !sweep->samples) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MeasureEnds(run));
  PetscCall(BVP4SetParameter(bvp, sweep->name, sweep->shown_for));
  if (run->a > run->b) PetscCall(BVP4GetShown_Private(bvp, &run->a, &run->b)); /* no value has a solution */
  else if (sweep->points) PetscCall(BVP4ClipSamples_Private(bvp, run->from, run->to, sweep->samples, sweep->points));
  PetscCall(BVP4EnvelopeCreate_Private(sweep, run->a, run->b, &run->envelope));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveValue(Run *run)
{
  BVP4Sweep sweep = run->sweep;

  PetscFunctionBegin;
  PetscCall(BVP4WorkerSolve_Private(run->worker, sweep->name, run->value, &sweep->tables[BVP4_SWEEP_ROWS]));
  sweep->never_on &= BVP4DroppedLoads_Private(run->worker->bvp);
  if (run->envelope.points) PetscCall(BVP4EnvelopeWiden_Private(&run->envelope, run->worker->bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveValues(Run *run, PetscInt first, PetscInt last)
{
  BVP4Sweep    sweep = run->sweep;
  BVP4Records *rows = &sweep->tables[BVP4_SWEEP_ROWS];

  PetscFunctionBegin;
  for (PetscInt i = first; i < last; i++) {
    PetscCall(Attempt(run, sweep->values[i], SolveValue));
    if (run->error) {
      if (rows->rows == i - first) PetscCall(BVP4RecordsBeginSolve_Private(rows, sweep->name, run->value, 0, (PetscReal)NAN));
      rows->column[BVP4_COLUMN_STATUS].values[i - first] = StatusOf(run->error);
      PetscCall(BVP4RecordsSay_Private(rows, run->message));
    }
    if (sweep->monitor)
      PetscCall(
        sweep->monitor(sweep, (PetscInt)((PetscInt64)(i + 1 - first) * sweep->count / (last - first)), sweep->count, sweep->monitor_ctx));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveShare(Run *run)
{
  BVP4Sweep        sweep = run->sweep;
  MPI_Comm         comm = PetscObjectComm((PetscObject)sweep);
  const PetscInt64 count = sweep->count;
  PetscMPIInt      rank, size;
  PetscErrorCode   error;
  int              worst;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCallMPI(MPI_Comm_size(comm, &size));
  error = SolveValues(run, (PetscInt)(count * rank / size), (PetscInt)(count * (rank + 1) / size));
  worst = (int)error;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_INT, MPI_MAX, comm));
  PetscCall(error);
  PetscCheck(!worst, PETSC_COMM_SELF, (PetscErrorCode)worst, "The sweep failed on another rank");
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &sweep->never_on, 1, MPI_UINT64_T, MPI_BAND, comm));
  PetscCall(BVP4RecordsGather_Private(comm, &sweep->tables[BVP4_SWEEP_ROWS]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Input that is refused alike at every value is simply bad. */
static PetscErrorCode CheckRefusals(BVP4Sweep sweep)
{
  const BVP4Records *rows = &sweep->tables[BVP4_SWEEP_ROWS];
  const PetscReal   *status = rows->column[BVP4_COLUMN_STATUS].values;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < rows->rows; i++)
    if (status[i] != BVP4_SWEEP_REFUSED || strcmp(rows->row[i].message, rows->row[0].message) != 0) PetscFunctionReturn(PETSC_SUCCESS);
  SETERRQ(PetscObjectComm((PetscObject)sweep), PETSC_ERR_USER_INPUT, "%s", rows->row[0].message);
}

static PetscErrorCode Solve(Run *run)
{
  BVP4Sweep   sweep = run->sweep;
  MPI_Comm    comm = PetscObjectComm((PetscObject)sweep);
  PetscMPIInt size;

  PetscFunctionBegin;
  PetscCall(Survey(run));
  PetscCallMPI(MPI_Comm_size(comm, &size));
  if (size > 1 && sweep->count >= size) PetscCall(BVP4WorkerCopy_Private(&sweep->worker, &run->copy));
  PetscCall(PetscInfo(sweep, "%s\n", run->copy.bvp ? "The values are spread over the ranks" : "All ranks solve each value"));
  sweep->never_on = UINT64_MAX;
  if (run->copy.bvp) run->worker = &run->copy;
  PetscCall(run->copy.bvp ? SolveShare(run) : SolveValues(run, 0, sweep->count));
  if (sweep->never_on == UINT64_MAX) sweep->never_on = 0; /* no value was solved */
  PetscCall(CheckRefusals(sweep));
  if (run->envelope.points) PetscCall(BVP4EnvelopeFinish_Private(&run->envelope, comm, sweep));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveAndRestore(BVP4Sweep sweep)
{
  Run            run = {.sweep = sweep, .worker = &sweep->worker};
  BVP4Loan       loan;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(BVP4SweepForget_Private(sweep));
  PetscCall(BVP4BeginLoan_Private(sweep->worker.bvp, &loan));
  error = Solve(&run);
  PetscCall(BVP4EnvelopeDestroy_Private(&run.envelope));
  PetscCall(BVP4WorkerDestroy_Private(&run.copy));
  PetscCall(BVP4EndLoan_Private(sweep->worker.bvp, &loan));
  if (error) PetscCall(BVP4SweepForget_Private(sweep));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepSolve(BVP4Sweep sweep)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(sweep, BVP4SWEEP_CLASSID, 1);
  PetscCheck(sweep->count, PetscObjectComm((PetscObject)sweep), PETSC_ERR_ORDER,
             "There are no values: give them with -bvp4_sweep or BVP4SweepSetValues()");
  BVP4CallUntrapped_Private(SolveAndRestore(sweep));
  PetscFunctionReturn(PETSC_SUCCESS);
}
