/* Sweeps from C, against the statics of a simple beam. */
#include "stated.h"

enum {
  PLACES = 7
};

static PetscErrorCode Find(BVP4Sweep sweep, BVP4SweepTable table, const char wanted[], const PetscReal *values[])
{
  const char *name;
  PetscInt    columns;

  PetscFunctionBeginUser;
  PetscCall(BVP4SweepGetTableSize(sweep, table, NULL, &columns));
  for (PetscInt k = 0; k < columns; k++) {
    PetscCall(BVP4SweepGetColumn(sweep, table, k, &name, values));
    if (!strncmp(name, wanted, strlen(wanted)) && (!name[strlen(wanted)] || !strcmp(name + strlen(wanted), "_re")))
      PetscFunctionReturn(PETSC_SUCCESS);
  }
  SETERRQ(PETSC_COMM_SELF, PETSC_ERR_PLIB, "There is no column %s", wanted);
}

static PetscErrorCode Count(PETSC_UNUSED BVP4Sweep sweep, PETSC_UNUSED PetscInt done, PETSC_UNUSED PetscInt count, void *calls)
{
  ++*(PetscInt *)calls;
  return PETSC_SUCCESS;
}

static PetscErrorCode Ignore(PETSC_UNUSED BVP4 bvp, PETSC_UNUSED BVP4MonitorEvent event, PETSC_UNUSED PetscInt step,
                             PETSC_UNUSED PetscReal value, PETSC_UNUSED void *ctx)
{
  return PETSC_SUCCESS;
}

static PetscErrorCode Create(const char definitions[], const char equation[], const char interval[], BVP4 *bvp, BVP4Sweep *sweep)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  PetscCall(BVP4SetDefinitions(*bvp, definitions));
  PetscCall(BVP4SetEquation(*bvp, equation));
  PetscCall(BVP4SetConditions(*bvp, "pinned(0); pinned(L)"));
  PetscCall(BVP4SetIntervalText(*bvp, interval));
  PetscCall(BVP4SweepCreate(*bvp, sweep));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A unit load at a gives the reaction 1 - a/4, and its greatest moment a (4 - a)/4 under itself. With a monitor, the ranks stay together. */
static PetscErrorCode TestMovingLoad(PetscBool together)
{
  const PetscReal *force, *moment, *envelope, *x;
  PetscInt         calls = 0;
  PetscMPIInt      size;
  PetscScalar      a;
  BVP4Sweep        sweep;
  BVP4             bvp;

  PetscFunctionBeginUser;
  PetscCall(Create("L = 4; a = 1.5", "u'''' = -delta(x - a)", "0,L", &bvp, &sweep));
  if (together) PetscCall(BVP4MonitorSet(bvp, Ignore, NULL, NULL));
  PetscCall(BVP4SweepSetValuesText(sweep, "a = -1, L + 1, 7"));
  PetscCall(BVP4SweepSetEnvelope(sweep, 5, NULL));
  PetscCall(BVP4SweepSetMonitor(sweep, Count, &calls));
  PetscCall(BVP4SweepSolve(sweep));
  PetscCall(Find(sweep, BVP4_SWEEP_ROWS, "force1", &force));
  PetscCall(Find(sweep, BVP4_SWEEP_ROWS, "max_moment", &moment));
  PetscCall(Find(sweep, BVP4_SWEEP_ENVELOPE, "x", &x));
  PetscCall(Find(sweep, BVP4_SWEEP_ENVELOPE, "max_moment", &envelope));
  for (int k = -1; k < PLACES - 1; k++) {
    const PetscBool on = (PetscBool)(k >= 0 && k <= 4);

    PetscCall(Near("the reaction", force[k + 1], on ? Ratio(4 - k, 4) : 0, 1));
    PetscCall(Near("the moment", moment[k + 1], on ? Ratio(k * (4 - k), 4) : 0, 1));
    if (on) PetscCall(Near("the envelope", envelope[k], x[k] * (4 - x[k]) / 4, 1));
  }
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &calls, 1, MPIU_INT, MPI_SUM, PETSC_COMM_WORLD));
  PetscCheck(calls == (together ? size : 1) * PLACES, PETSC_COMM_SELF, PETSC_ERR_PLIB, "The ranks made %" PetscInt_FMT " solves", calls);

  PetscCall(BVP4GetParameter(bvp, "a", &a));
  PetscCall(Near("the constant afterwards", a, Ratio(3, 2), 0));
  PetscCall(BVP4SetParameter(bvp, "a", 5));
  PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
  PetscCheck(BVP4Solve(bvp) == PETSC_ERR_USER_INPUT, PETSC_COMM_SELF, PETSC_ERR_PLIB, "A load is dropped outside a sweep");
  PetscCall(PetscPopErrorHandler());
  PetscCall(BVP4SweepDestroy(&sweep));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The span 0 is refused, and comes first, so that its rank has fewer columns. The moment is x (L - x). */
static PetscErrorCode TestSpans(void)
{
  const PetscReal spans[] = {0, 4, 2}, *moment, *least;
  BVP4SweepStatus status;
  const char     *message;
  BVP4Sweep       sweep;
  BVP4            bvp;

  PetscFunctionBeginUser;
  PetscCall(Create("L = 1", "u'''' = -2", "0,L", &bvp, &sweep));
  PetscCall(BVP4SweepSetValues(sweep, "L", 3, spans));
  PetscCall(BVP4SweepSetEnvelope(sweep, 5, NULL));
  PetscCall(BVP4SweepSolve(sweep));
  PetscCall(BVP4SweepGetStatus(sweep, 0, &status, &message));
  PetscCheck(status == BVP4_SWEEP_REFUSED && message && strstr(message, "positive length"), PETSC_COMM_SELF, PETSC_ERR_PLIB, "No refusal");
  PetscCall(BVP4SweepGetStatus(sweep, 2, &status, &message));
  PetscCheck(status == BVP4_SWEEP_SOLVED && !message, PETSC_COMM_SELF, PETSC_ERR_PLIB, "A failure has spread");
  PetscCall(Find(sweep, BVP4_SWEEP_ROWS, "max_moment", &moment));
  PetscCheck(PetscIsNanReal(moment[0]), PETSC_COMM_SELF, PETSC_ERR_PLIB, "A value that failed has a result");
  PetscCall(Near("the long span", moment[1], 4, 4));
  PetscCall(Near("the short span", moment[2], 1, 1));
  PetscCall(Find(sweep, BVP4_SWEEP_ENVELOPE, "min_moment", &least));
  PetscCall(Near("on both spans", least[1], 1, 4));
  PetscCall(Near("on the long span alone", least[3], 3, 4));
  PetscCall(BVP4SweepDestroy(&sweep));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestKeptFactors(void)
{
  PetscEventPerfInfo before, after;
  PetscLogEvent      event;
  BVP4Sweep          sweep;
  BVP4               bvp;

  PetscFunctionBeginUser;
  PetscCall(Create("L = 1; q = 1", "u'''' + u = q", "0,L", &bvp, &sweep));
  PetscCall(BVP4SweepSetValuesText(sweep, "q = 1, 2, 12"));
  PetscCall(PetscLogEventGetId("BVP4Factor", &event));
  PetscCall(PetscLogEventGetPerfInfo(PETSC_DETERMINE, event, &before));
  PetscCall(BVP4SweepSolve(sweep));
  PetscCall(PetscLogEventGetPerfInfo(PETSC_DETERMINE, event, &after));
  PetscCheck(after.count == before.count + 1, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%d factorizations for one operator",
             after.count - before.count);
  PetscCall(BVP4SweepDestroy(&sweep));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A program that only solves writes the sweep, and gets its own answer. */
static PetscErrorCode TestFromOptions(void)
{
  const PetscReal middle = Ratio(1, 2);
  char            path[64], text[4096] = "";
  PetscMPIInt     size;
  PetscScalar     moment;
  BVP4Sweep       sweep;
  BVP4            bvp;
  FILE           *file;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCall(PetscSNPrintf(path, sizeof path, "sweep_%d.csv", size));
  PetscCall(Create("L = 1; q = 8", "u'''' = -q", "0,L", &bvp, &sweep));
  PetscCall(BVP4SweepDestroy(&sweep));
  PetscCall(PetscOptionsSetValue(NULL, "-own_bvp4_sweep", "q = [16, 24, 32]"));
  PetscCall(PetscOptionsSetValue(NULL, "-own_bvp4_view_sweep", path));
  PetscCall(BVP4SetOptionsPrefix(bvp, "own_"));
  PetscCall(BVP4SetFromOptions(bvp));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4EvaluateQuantity(bvp, BVP4_MOMENT, BVP4_SIDE_RIGHT, 1, &middle, &moment));
  PetscCall(Near("the program's own moment", moment, 1, 1));
  PetscCall(BVP4Destroy(&bvp));
  file = fopen(path, "r");
  PetscCheck(file && fread(text, 1, sizeof text - 1, file) && !fclose(file) && strstr(text, "\n32,0,"), PETSC_COMM_SELF, PETSC_ERR_PLIB,
             "No sweep was written");
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  (void)remove(path);
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  if (PetscDefined(USE_LOG)) PetscCall(PetscLogDefaultBegin());
  PetscCall(TestMovingLoad(PETSC_FALSE));
  PetscCall(TestMovingLoad(PETSC_TRUE));
  PetscCall(TestSpans());
  if (PetscDefined(USE_LOG)) PetscCall(TestKeptFactors());
  PetscCall(TestFromOptions());
  PetscCall(PetscFinalize());
  return 0;
}
