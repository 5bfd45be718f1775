/* The output options: what they ask for, and writing all of it or nothing. */
#include "solver/results/report.h"
#include "output/target.h"
#include "solver/client.h"

enum {
  DEFAULT_SAMPLES = 201,
  MAX_SAMPLES = 10000000
};

enum {
  TABLE,
  LIST,
  PLOT,
  TARGETS
};

typedef struct {
  BVP4Samples samples;
  PetscReal  *points;
  BVP4Target  targets[TARGETS];
} Request;

PetscErrorCode BVP4ChooseViewer_Private(BVP4 bvp, PetscViewer *viewer)
{
  MPI_Comm    comm = PetscObjectComm((PetscObject)bvp);
  PetscMPIInt relation;

  PetscFunctionBegin;
  if (!*viewer) PetscCall(PetscViewerASCIIGetStdout(comm, viewer));
  PetscValidHeaderSpecific(*viewer, PETSC_VIEWER_CLASSID, 2);
  PetscCallMPI(MPI_Comm_compare(comm, PetscObjectComm((PetscObject)*viewer), &relation));
  PetscCheck(relation == MPI_IDENT || relation == MPI_CONGRUENT, comm, PETSC_ERR_ARG_NOTSAMECOMM,
             "The viewer must have the same ranks as the solver");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ChooseSamples_Private(BVP4 bvp, PetscInt count, const PetscReal x[], BVP4Samples *samples)
{
  MPI_Comm comm = PetscObjectComm((PetscObject)bvp);
  int      listed = x != NULL;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(&count, 1, MPIU_INT, 0, comm));
  PetscCallMPI(MPI_Bcast(&listed, 1, MPI_INT, 0, comm));
  if (!listed && count == PETSC_DETERMINE) count = DEFAULT_SAMPLES;
  PetscCheck(count >= (listed ? 0 : 2), comm, PETSC_ERR_ARG_OUTOFRANGE, "%" PetscInt_FMT " points are too few; even ones include both ends",
             count);
  *samples = (BVP4Samples){.count = count, .x = x};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ViewPlot_Private(BVP4 bvp, const BVP4Plot *plot, PetscViewer viewer)
{
  BVP4Plot         full = *plot;
  BVP4Breakpoints *shown = &full.breakpoints;

  PetscFunctionBegin;
  PetscCall(BVP4GetShown_Private(bvp, &full.breakpoints.a, &full.breakpoints.b));
  PetscCall(BVP4GetTextAsUnderstood(bvp, &full.title, &full.subtitle));
  PetscCall(BVP4GetPartition(bvp, NULL, &full.breakpoints.m, &full.breakpoints.x));
  PetscCall(BVP4GetPanelCount(bvp, &full.breakpoints.total));
  while (shown->m && shown->x[shown->m - 1] >= shown->b) shown->m--;
  for (; shown->m && shown->x[1] <= shown->a; shown->m--) shown->x++;
  if (shown->m) { /* an end of the part that is shown is a breakpoint, but for rounding */
    shown->a = PetscMin(shown->a, shown->x[0]);
    shown->b = PetscMax(shown->b, shown->x[shown->m]);
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &shown->a, 1, MPIU_REAL, MPIU_MIN, PetscObjectComm((PetscObject)bvp)));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &shown->b, 1, MPIU_REAL, MPIU_MAX, PetscObjectComm((PetscObject)bvp)));
  PetscCall(BVP4WriteSVG_Private(&full, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* PETSc would let a huge integer wrap around, and the C library expects the locale's decimal mark. */
static PetscErrorCode ReadSampleCount(BVP4 bvp, const char prefix[], PetscInt *count)
{
  const char *value;
  PetscBool   given, in_range;
  PetscInt    length = 0;
  PetscReal  *list = NULL, number = 0;

  PetscFunctionBegin;
  PetscCall(PetscOptionsFindPair(((PetscObject)bvp)->options, prefix, "-bvp4_sample", &value, &given));
  *count = DEFAULT_SAMPLES;
  if (!given) PetscFunctionReturn(PETSC_SUCCESS);
  if (!value) value = "";
  if (value[0]) PetscCall(BVP4ParseReals(bvp, "-bvp4_sample", value, &length, &list));
  if (length == 1) number = list[0];
  PetscCall(PetscFree(list));
  in_range = (PetscBool)(number >= 2 && number <= MAX_SAMPLES);
  PetscCheck(in_range && number == PetscFloorReal(number), PetscObjectComm((PetscObject)bvp), PETSC_ERR_USER_INPUT,
             "-bvp4_sample must be a whole number from 2 to the limit of %d, not \"%.40s\"; -bvp4_sample_points takes a list", MAX_SAMPLES,
             value);
  *count = (PetscInt)number;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadSamples(BVP4 bvp, Request *request)
{
  BVP4Samples *samples = &request->samples;
  const char  *prefix, *list;
  PetscBool    given;
  PetscReal    rounding;

  PetscFunctionBegin;
  PetscCall(BVP4GetOptionsPrefix(bvp, &prefix));
  PetscCall(BVP4GetShown_Private(bvp, &samples->a, &samples->b));
  PetscCall(ReadSampleCount(bvp, prefix, &samples->count));
  PetscCall(PetscOptionsFindPair(((PetscObject)bvp)->options, prefix, "-bvp4_sample_points", &list, &given));
  if (!given) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCheck(list && list[0], PetscObjectComm((PetscObject)bvp), PETSC_ERR_USER_INPUT,
             "-bvp4_sample_points needs a list of points; if it begins with a minus, put a space before that");
  PetscCall(BVP4ParseReals(bvp, "-bvp4_sample_points", list, &samples->count, &request->points));
  PetscCall(BVP4GetInterval(bvp, &samples->a, &samples->b));
  rounding =
    4 * PETSC_MACHINE_EPSILON *
    PetscMax(samples->a > -PETSC_INFINITY ? PetscAbsReal(samples->a) : 0, samples->b < PETSC_INFINITY ? PetscAbsReal(samples->b) : 0);
  for (PetscInt k = 0; k < samples->count; k++) {
    const PetscReal x = request->points[k];

    PetscCheck(x >= samples->a - rounding && x <= samples->b + rounding, PetscObjectComm((PetscObject)bvp), PETSC_ERR_USER_INPUT,
               "-bvp4_sample_points: %s is outside the interval from %s to %s", BVP4FormatPlace_Private(x).text,
               BVP4FormatPlace_Private(samples->a).text, BVP4FormatPlace_Private(samples->b).text);
    request->points[k] = PetscMin(PetscMax(x, samples->a), samples->b);
  }
  samples->x = request->points;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* No output may replace one of the files in "name=FILE,...". */
static PetscErrorCode SpareTables(BVP4 bvp, const BVP4Target *target)
{
  const char *rest;

  PetscFunctionBegin;
  PetscCall(BVP4GetTables(bvp, &rest));
  while (rest && (rest = strchr(rest, '='))) {
    char   name[PETSC_MAX_PATH_LEN];
    size_t length;

    rest += 1 + strspn(rest + 1, " \t");
    length = strcspn(rest, ",;");
    while (length && rest[length - 1] == ' ') length--;
    PetscCall(PetscStrncpy(name, rest, PetscMin(length + 1, sizeof name)));
    PetscCall(BVP4TargetSpare_Private(target, name, "a table of the problem"));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Read(BVP4 bvp, const char list_option[], Request *request)
{
  const char *const options[TARGETS] = {"-bvp4_view_solution", list_option, "-bvp4_plot"};
  PetscObject       owner = (PetscObject)bvp;
  BVP4Target       *targets = request->targets;

  PetscFunctionBegin;
  PetscCall(ReadSamples(bvp, request));
  for (int k = 0; k < TARGETS; k++) {
    PetscCall(BVP4TargetRead_Private(owner->comm, owner->options, owner->prefix, options[k], (PetscBool)(k == PLOT), &targets[k]));
    PetscCall(SpareTables(bvp, &targets[k]));
    for (int l = 0; l < k; l++) PetscCall(BVP4TargetSpare_Private(&targets[k], targets[l].name, "the file of another output"));
  }
  PetscCheck(targets[LIST].kind <= BVP4_TARGET_ASCII, PetscObjectComm((PetscObject)bvp), PETSC_ERR_USER_INPUT,
             "%s needs an ASCII viewer, such as :FILE:ascii_csv", list_option);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Write(BVP4 bvp, const BVP4Report *report, Request *request)
{
  PetscFunctionBegin;
  for (int k = 0; k < TARGETS; k++) {
    BVP4Target *target = &request->targets[k];

    if (!target->kind) continue;
    PetscCall(BVP4TargetOpen_Private(target));
    if (k == LIST) PetscCall(report->list(report->table.ctx, target->viewer));
    else if (k == PLOT) PetscCall(BVP4ViewPlot_Private(bvp, &report->plot, target->viewer));
    else PetscCall(BVP4ViewColumns_Private(&report->table, report->drawn, &request->samples, target->viewer));
    PetscCall(BVP4TargetClose_Private(target));
  }
  PetscCall(BVP4TargetsCommit_Private(TARGETS, request->targets));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Reads the options, writes the report if there is one, and cleans up even after an error. */
static PetscErrorCode Serve(BVP4 bvp, const char list_option[], const BVP4Report *report)
{
  Request       *request;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(PetscNew(&request));
  error = Read(bvp, list_option, request);
  if (!error && report) error = Write(bvp, report, request);
  for (int k = 0; k < TARGETS; k++) PetscCall(BVP4TargetDiscard_Private(&request->targets[k]));
  PetscCall(PetscFree(request->points));
  PetscCall(PetscFree(request));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ReportCheck_Private(BVP4 bvp, const char list_option[])
{
  PetscFunctionBegin;
  PetscCall(Serve(bvp, list_option, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ReportWrite_Private(BVP4 bvp, const BVP4Report *report)
{
  PetscFunctionBegin;
  PetscCall(Serve(bvp, report->list_option, report));
  PetscFunctionReturn(PETSC_SUCCESS);
}
