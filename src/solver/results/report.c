/* The output options: what they ask for, and writing all of it or nothing. */
#include "solver/results/report.h"
#include "decode.h"
#include "output/target.h"
#include "solver/bvp4impl.h"

enum {
  DEFAULT_SAMPLES = 201,
  MAX_SAMPLES = 10000000
};

/* In the order of BVP4Output. */
static const struct {
  const char      *option;
  BVP4TargetSyntax syntax;
} kinds[] = {{"-bvp4_view_solution", BVP4_SYNTAX_VIEWER},
             {"-bvp4_view_reactions", BVP4_SYNTAX_VIEWER},
             {"-bvp4_view_eigenvalues", BVP4_SYNTAX_VIEWER},
             {"-bvp4_view_sweep", BVP4_SYNTAX_VIEWER},
             {"-bvp4_view_envelope", BVP4_SYNTAX_VIEWER},
             {"-bvp4_view_summary", BVP4_SYNTAX_JSON},
             {"-bvp4_plot", BVP4_SYNTAX_SVG}};

enum {
  TARGETS = PETSC_STATIC_ARRAY_LENGTH(kinds)
};

/* That part which needs no reading of the problem. */
static BVP4Heading TypedHeading(BVP4 bvp)
{
  return (BVP4Heading){bvp->style.title, bvp->style.units, bvp->statement.equation, bvp->statement.conditions, "x", "u", 0, 0};
}

PetscErrorCode BVP4GetHeading_Private(BVP4 bvp, BVP4Heading *heading)
{
  PetscFunctionBegin;
  *heading = TypedHeading(bvp);
  PetscCall(BVP4GetTextAsUnderstood(bvp, &heading->equation, &heading->conditions));
  if (bvp->problem.text) {
    PetscCall(PetscStrncpy(heading->variable, bvp->problem.text->variable, sizeof heading->variable));
    PetscCall(PetscStrncpy(heading->unknown, bvp->problem.text->unknown, sizeof heading->unknown));
  }
  PetscCall(BVP4GetInterval(bvp, &heading->a, &heading->b));
  if (heading->a == -PETSC_INFINITY) heading->a = -(PetscReal)INFINITY;
  if (heading->b == PETSC_INFINITY) heading->b = (PetscReal)INFINITY;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetMarks_Private(BVP4 bvp, PetscInt *count, BVP4Mark *marks[])
{
  const char *conditions;

  PetscFunctionBegin;
  PetscCall(BVP4GetTextAsUnderstood(bvp, NULL, &conditions));
  *count = conditions ? bvp->problem.text->nfixtures : 0;
  PetscCall(PetscCalloc1(*count, marks));
  for (PetscInt k = 0; k < *count; k++) {
    const BVP4TextFixture *fixture = &bvp->problem.text->fixtures[k];
    const PetscBool        has[] = {fixture->held[0], fixture->held[1], fixture->sprung[0], fixture->sprung[1], fixture->hinge};

    (*marks)[k].x = fixture->x;
    for (size_t bit = 0; bit < PETSC_STATIC_ARRAY_LENGTH(has); bit++) (*marks)[k].kinds |= (unsigned)has[bit] << bit;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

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

PetscErrorCode BVP4PageDescribe_Private(BVP4 bvp, BVP4Page *page, BVP4Breakpoints *shown)
{
  PetscFunctionBegin;
  PetscCall(BVP4GetHeading_Private(bvp, &page->heading));
  PetscCall(BVP4GetMarks_Private(bvp, &page->nmarks, &page->marks));
  PetscCall(BVP4GetShown_Private(bvp, &shown->a, &shown->b));
  PetscCall(BVP4GetPartition(bvp, NULL, &shown->m, &shown->x));
  PetscCall(BVP4GetPanelCount(bvp, &shown->total));
  while (shown->m && shown->x[shown->m - 1] >= shown->b) shown->m--;
  for (; shown->m && shown->x[1] <= shown->a; shown->m--) shown->x++;
  if (shown->m) { /* an end of the part that is shown is a breakpoint, but for rounding */
    shown->a = PetscMin(shown->a, shown->x[0]);
    shown->b = PetscMax(shown->b, shown->x[shown->m]);
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &shown->a, 1, MPIU_REAL, MPIU_MIN, PetscObjectComm((PetscObject)bvp)));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &shown->b, 1, MPIU_REAL, MPIU_MAX, PetscObjectComm((PetscObject)bvp)));
  page->a = shown->a;
  page->b = shown->b;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewPage(BVP4 bvp, BVP4PageFn *fill, void *ctx, PetscViewer viewer)
{
  BVP4Page       page = {.heading = TypedHeading(bvp), .downward = bvp->style.downward};
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(BVP4ChooseViewer_Private(bvp, &viewer));
  error = fill(ctx, &page);
  if (!error) error = BVP4WriteSVG_Private(&page, viewer);
  PetscCall(BVP4PageDestroy_Private(&page));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ViewPage_Private(BVP4 bvp, BVP4PageFn *fill, void *ctx, PetscViewer viewer)
{
  PetscFunctionBegin;
  BVP4CallUntrapped_Private(ViewPage(bvp, fill, ctx, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FillBranch(void *records, BVP4Page *page)
{
  return BVP4PageAddRecords_Private(page, records, PETSC_FALSE);
}

PetscErrorCode BVP4ViewRecordsPlot_Private(BVP4 bvp, const BVP4Records *records, PetscViewer viewer)
{
  return BVP4ViewPage_Private(bvp, FillBranch, (void *)records, viewer);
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

PetscErrorCode BVP4ReadSamples_Private(BVP4 bvp, PetscInt *count, PetscReal *points[])
{
  const char *prefix, *list;
  PetscBool   given;

  PetscFunctionBegin;
  *points = NULL;
  PetscCall(BVP4GetOptionsPrefix(bvp, &prefix));
  PetscCall(ReadSampleCount(bvp, prefix, count));
  PetscCall(PetscOptionsFindPair(((PetscObject)bvp)->options, prefix, "-bvp4_sample_points", &list, &given));
  if (!given) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCheck(list && list[0], PetscObjectComm((PetscObject)bvp), PETSC_ERR_USER_INPUT,
             "-bvp4_sample_points needs a list of points; if it begins with a minus, put a space before that");
  PetscCall(BVP4ParseReals(bvp, "-bvp4_sample_points", list, count, points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ClipSamples_Private(BVP4 bvp, PetscReal a, PetscReal b, PetscInt count, PetscReal points[])
{
  const PetscReal rounding =
    4 * PETSC_MACHINE_EPSILON * PetscMax(a > -PETSC_INFINITY ? PetscAbsReal(a) : 0, b < PETSC_INFINITY ? PetscAbsReal(b) : 0);

  PetscFunctionBegin;
  for (PetscInt k = 0; k < count; k++) {
    PetscCheck(points[k] >= a - rounding && points[k] <= b + rounding, PetscObjectComm((PetscObject)bvp), PETSC_ERR_USER_INPUT,
               "-bvp4_sample_points: %s is outside the interval from %s to %s", BVP4FormatPlace_Private(points[k]).text,
               BVP4FormatPlace_Private(a).text, BVP4FormatPlace_Private(b).text);
    points[k] = PetscClipInterval(points[k], a, b);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ViewSampled_Private(BVP4 bvp, BVP4SampledFn *view, void *ctx, PetscViewer viewer)
{
  PetscInt       count;
  PetscReal      a, b, *points;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(BVP4GetInterval(bvp, &a, &b));
  PetscCall(BVP4ReadSamples_Private(bvp, &count, &points));
  error = BVP4ClipSamples_Private(bvp, a, b, points ? count : 0, points);
  if (!error && view) error = view(ctx, count, points, viewer);
  PetscCall(PetscFree(points));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* No output may replace one of the files in "name=FILE,...". */
static PetscErrorCode SpareTables(BVP4 bvp, const BVP4Target *target)
{
  const char *rest;

  PetscFunctionBegin;
  PetscCall(BVP4GetTables(bvp, &rest));
  for (; rest && *rest && target->name[0]; rest += strcspn(rest, "=,;")) {
    char name[PETSC_MAX_PATH_LEN];
    int  length;

    rest += strspn(rest, "=,; \"'");
    length = BVP4FileNameLength_Private("", rest, (int)strnlen(rest, sizeof name));
    PetscCallMPI(MPI_Bcast(&length, 1, MPI_INT, 0, target->comm));
    PetscCall(PetscStrncpy(name, rest, (size_t)length + 1));
    PetscCall(BVP4TargetSpare_Private(target, name, "a table of the problem"));
    rest += length;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Read(BVP4 bvp, unsigned outputs, BVP4Target targets[])
{
  PetscObject owner = (PetscObject)bvp;

  PetscFunctionBegin;
  for (int k = 0; k < TARGETS; k++) {
    if (!(outputs & 1U << k)) continue;
    PetscCall(BVP4TargetRead_Private(owner->comm, owner->options, owner->prefix, kinds[k].option, kinds[k].syntax, &targets[k]));
    PetscCheck(1U << k == BVP4_OUTPUT_SOLUTION || targets[k].kind <= BVP4_TARGET_ASCII, owner->comm, PETSC_ERR_USER_INPUT,
               "%s needs an ASCII viewer, such as :FILE:ascii_csv", kinds[k].option);
    PetscCall(SpareTables(bvp, &targets[k]));
    for (int l = 0; l < k; l++) PetscCall(BVP4TargetSpare_Private(&targets[k], targets[l].name, "the file of another output"));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Write(BVP4WriterFn *writer, void *ctx, BVP4Target targets[])
{
  PetscFunctionBegin;
  for (int k = 0; k < TARGETS; k++) {
    if (!targets[k].kind) continue;
    PetscCall(BVP4TargetOpen_Private(&targets[k]));
    PetscCall(writer(ctx, (BVP4Output)(1U << k), targets[k].viewer));
    PetscCall(BVP4TargetClose_Private(&targets[k]));
  }
  PetscCall(BVP4TargetsCommit_Private(TARGETS, targets));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Report_Private(BVP4 bvp, unsigned outputs, BVP4WriterFn *writer, void *ctx)
{
  BVP4Target    *targets;
  PetscErrorCode error;

  PetscFunctionBegin;
  if (bvp->style.sweeps && !(outputs & BVP4_OUTPUT_SWEEP)) outputs &= ~(unsigned)BVP4_OUTPUTS_OF_SWEEP;
  PetscCall(PetscCalloc1(TARGETS, &targets));
  error = Read(bvp, outputs, targets);
  if (!error && writer) error = Write(writer, ctx, targets);
  for (int k = 0; k < TARGETS; k++) PetscCall(BVP4TargetDiscard_Private(&targets[k]));
  PetscCall(PetscFree(targets));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ReportRefuse_Private(BVP4 bvp, unsigned outputs, const char why[])
{
  PetscObject owner = (PetscObject)bvp;

  PetscFunctionBegin;
  for (int k = 0; k < TARGETS; k++) {
    PetscBool given = PETSC_FALSE;

    if (outputs & 1U << k) PetscCall(PetscOptionsHasName(owner->options, owner->prefix, kinds[k].option, &given));
    PetscCheck(!given, owner->comm, PETSC_ERR_USER_INPUT, "%s does not apply%s", kinds[k].option, why);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
