/* The tables of eigenvalues and of modes, and the plot. */
#include "eigen/named.h"

enum {
  MOST_PLOTTED = 24,
  MOST_OVERLAID = 7 /* modes in the diagram of a named function */
};

/* One for each mode, and in a real build two for one of a pair; then one for each named function and mode. */
typedef struct {
  PetscInt  mode, part;
  PetscInt  result; /* or -1 */
  BVP4Words name;
} Column;

typedef struct {
  BVP4Eigen         eigen;
  BVP4Named *const *named;
  PetscInt          count, plotted;
  Column           *columns;
  const char      **names;
  BVP4Samples       samples; /* of a table, which goes to the viewer; */
  PetscViewer       viewer;
  BVP4Page         *page; /* or else the page to fill */
} Table;

PetscErrorCode BVP4EigenValuesView(BVP4Eigen eigen, PetscViewer viewer)
{
  BVP4Sheet sheet;

  PetscFunctionBegin;
  PetscCall(BVP4EigenGetEigenvalue(eigen, 0, NULL, NULL));
  PetscCall(BVP4ChooseViewer_Private(eigen->bvp, &viewer));
  PetscCall(BVP4SheetBegin_Private(viewer, &sheet));
  BVP4SheetText_Private(&sheet, "re");
  BVP4SheetText_Private(&sheet, "im");
  BVP4SheetText_Private(&sheet, "error_estimate");
  if (eigen->two_sided) BVP4SheetText_Private(&sheet, "condition");
  BVP4SheetEndRow_Private(&sheet);
  for (PetscInt i = 0; i < eigen->nconv; i++) {
    PetscReal estimate;

    PetscCall(BVP4EigenGetErrorEstimate(eigen, i, &estimate));
    BVP4SheetReal_Private(&sheet, PetscRealPartComplex(eigen->modes.mode[i].value));
    BVP4SheetReal_Private(&sheet, PetscImaginaryPartComplex(eigen->modes.mode[i].value));
    BVP4SheetText_Private(&sheet, BVP4FormatReal_Private(estimate, 2).text);
    if (eigen->two_sided) BVP4SheetReal_Private(&sheet, eigen->modes.mode[i].condition);
    BVP4SheetEndRow_Private(&sheet);
  }
  PetscCall(BVP4SheetEnd_Private(&sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode EvaluateColumn(void *ctx, PetscInt column, BVP4Side side, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const Table     *table = (const Table *)ctx;
  const Column    *which = &table->columns[column];
  const BVP4Field *u = table->eigen->modes.mode[which->mode].function[which->part];

  if (which->result >= 0) return BVP4NamedEvaluate_Private(table->named[which->mode], which->result, side, count, x, values);
  return BVP4EvaluateMode_Private(table->eigen->bvp, u, 0, PETSC_FALSE, BVP4_U, side, count, x, values);
}

static PetscErrorCode FindPeaks(void *ctx, PetscInt column, BVP4Range *range)
{
  const Table  *table = (const Table *)ctx;
  const Column *which = &table->columns[column];

  if (which->result >= 0) return BVP4NamedGetRange_Private(table->named[which->mode], which->result, range);
  return BVP4GetFieldRange_Private(table->eigen->bvp, table->eigen->modes.mode[which->mode].function[which->part], range);
}

static PetscErrorCode NameColumns(Table *table, PetscInt results)
{
  static const char *const suffixes[] = {"", "_re", "_im"};
  BVP4Eigen                eigen = table->eigen;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < eigen->nconv; i++) {
    const PetscInt pair = eigen->modes.mode[i].function[1] != NULL;

    for (PetscInt part = 0; part <= pair; part++)
      table->columns[table->count++] = (Column){i, part, -1, BVP4Words_Private("mode%d%s", (int)i + 1, suffixes[pair + part])};
    if (i < MOST_PLOTTED) table->plotted = table->count;
  }
  for (PetscInt k = 0; k < results; k++) {
    const char *name;
    PetscBool   number;

    PetscCall(BVP4GetResultName(eigen->bvp, k, &name, &number));
    for (PetscInt i = 0; i < eigen->nconv && !number; i++)
      table->columns[table->count++] = (Column){i, 0, k, BVP4Words_Private("%.150s%d", name, (int)i + 1)};
  }
  for (PetscInt c = 0; c < table->count; c++) table->names[c] = table->columns[c].name.text;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The eigenvalues in the plane, unless all are real. */
static PetscErrorCode AddSpectrum(BVP4Eigen eigen, BVP4Page *page)
{
  BVP4Curve curve = {.trace.count = eigen->nconv, .style = BVP4_CURVE_DOTS};
  PetscBool real = PETSC_TRUE;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < eigen->nconv; i++)
    real = (PetscBool)(real && PetscAbsReal(PetscImaginaryPartComplex(eigen->modes.mode[i].value)) <= eigen->modes.mode[i].error);
  if (real) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4PageAddDiagram_Private(page, BVP4_DIAGRAM_PLANE, BVP4PageAxis_Private(page, "Im lambda", "lambda")));
  BVP4PageLast_Private(page)->across = BVP4PageAxis_Private(page, "Re lambda", "lambda");
  PetscCall(PetscMalloc1(eigen->nconv, &curve.trace.points));
  for (PetscInt i = 0; i < eigen->nconv; i++) {
    curve.trace.points[i] =
      (BVP4Point){PetscRealPartComplex(eigen->modes.mode[i].value), PetscImaginaryPartComplex(eigen->modes.mode[i].value)};
    PetscCall(BVP4PageAddLabel_Private(
      page, (BVP4Label){.at = curve.trace.points[i], .above = PETSC_TRUE, .words = BVP4Words_Private("%d", (int)i + 1)}));
  }
  PetscCall(BVP4PageAddCurve_Private(page, curve));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddCaption(const Table *table, PetscInt i)
{
  const BVP4Mode *mode = &table->eigen->modes.mode[i];
  const BVP4Unit  unit = BVP4FindUnit_Private(&table->page->heading, "lambda");
  const PetscBool real = (PetscBool)(PetscAbsReal(PetscImaginaryPartComplex(mode->value)) <= mode->error);
  PetscInt        results;

  PetscFunctionBegin;
  BVP4PageLast_Private(table->page)->caption =
    BVP4Words_Private("lambda = %s%s%s", BVP4FormatKnown_Private(real ? PetscRealPartComplex(mode->value) : mode->value, 0, 6).text,
                      unit.valid ? " " : "", unit.text);
  PetscCall(BVP4GetResultCount(table->eigen->bvp, &results));
  for (PetscInt k = 0; k < results; k++) {
    BVP4Note    note = {.kind = BVP4_NOTE_VALUE};
    const char *name;
    PetscScalar value;
    PetscBool   number;

    PetscCall(BVP4GetResultName(table->eigen->bvp, k, &name, &number));
    if (!number) continue;
    PetscCall(BVP4NamedGetNumber_Private(table->named[i], k, &value, &note.error));
    note.text = (char *)name;
    note.value = value;
    BVP4PageAddNote_Private(table->page, &note);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddDiagrams(const Table *table, const BVP4Columns *columns)
{
  BVP4Eigen       eigen = table->eigen;
  BVP4Page       *page = table->page;
  BVP4Breakpoints breakpoints;

  PetscFunctionBegin;
  PetscCall(BVP4PageDescribe_Private(eigen->bvp, page, &breakpoints));
  PetscCall(AddSpectrum(eigen, page));
  PetscCall(BVP4PageAddDiagram_Private(page, BVP4_DIAGRAM_BEAM, (BVP4Words){""}));
  for (PetscInt c = 0; c < table->count; c++) {
    const Column   *column = &table->columns[c];
    const PetscBool pair = (PetscBool)(eigen->modes.mode[column->mode].function[1] != NULL);
    BVP4Words       legend = BVP4Words_Private("%s", pair ? "real" : "");
    const char     *name;
    int             colour = -1;

    if (column->mode >= (column->result < 0 ? MOST_PLOTTED : MOST_OVERLAID)) continue;
    if (column->result >= 0) {
      PetscCall(BVP4GetResultName(eigen->bvp, column->result, &name, NULL));
      if (!column->mode) PetscCall(BVP4PageAddDiagram_Private(page, BVP4_DIAGRAM_ALONG, BVP4PageAxis_Private(page, name, name)));
      colour = (int)column->mode;
      legend = column->name;
    } else if (column->part) {
      colour = 1;
      legend = BVP4Words_Private("imaginary");
    } else {
      PetscCall(BVP4PageAddDiagram_Private(page, BVP4_DIAGRAM_ALONG, BVP4Words_Private("mode %d", (int)column->mode + 1)));
      PetscCall(AddCaption(table, column->mode));
    }
    PetscCall(BVP4PageAddColumn_Private(PetscObjectComm((PetscObject)eigen), page, columns, c, &breakpoints, colour, legend));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Write(BVP4Eigen eigen, BVP4Named *const named[], void *ctx)
{
  Table         *table = ctx;
  BVP4Columns    columns;
  PetscInt       results;
  PetscErrorCode error;

  PetscFunctionBegin;
  table->named = named;
  PetscCall(BVP4GetResultCount(eigen->bvp, &results));
  PetscCall(PetscMalloc2((2 + results) * eigen->nconv, &table->columns, (2 + results) * eigen->nconv, &table->names));
  error = NameColumns(table, results);
  columns = (BVP4Columns){table->count, table->names, EvaluateColumn, table};
  if (!error && table->page) error = AddDiagrams(table, &columns);
  else if (!error)
    error = BVP4ViewTable_Private(eigen->bvp, &columns, table->plotted, eigen->mesh->domain, FindPeaks, table->samples, table->viewer);
  PetscCall(PetscFree2(table->columns, table->names));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FillPage(void *eigen, BVP4Page *page)
{
  return BVP4EigenWithNamed_Private(eigen, Write, &(Table){.eigen = eigen, .page = page});
}

PetscErrorCode BVP4EigenSolutionView(BVP4Eigen eigen, PetscInt count, const PetscReal x[], PetscViewer viewer)
{
  BVP4Samples samples;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(eigen->bvp, &viewer));
  PetscCall(BVP4ChooseSamples_Private(eigen->bvp, count, x, &samples));
  PetscCall(BVP4EigenGetEigenvalue(eigen, 0, NULL, NULL));
  samples.a = eigen->mesh->partition.a;
  samples.b = eigen->mesh->partition.b;
  if (eigen->mesh->domain->cut[0] || eigen->mesh->domain->cut[1]) PetscCall(BVP4GetShown_Private(eigen->bvp, &samples.a, &samples.b));
  PetscCall(BVP4EigenWithNamed_Private(eigen, Write, &(Table){.eigen = eigen, .samples = samples, .viewer = viewer}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenPlotView(BVP4Eigen eigen, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(BVP4ViewPage_Private(eigen->bvp, FillPage, eigen, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewSamples(void *eigen, PetscInt count, const PetscReal x[], PetscViewer viewer)
{
  return BVP4EigenSolutionView(eigen, count, x, viewer);
}

static PetscErrorCode WriteOutput(void *ctx, BVP4Output output, PetscViewer viewer)
{
  BVP4Eigen eigen = ctx;

  if (output == BVP4_OUTPUT_SOLUTION) return BVP4ViewSampled_Private(eigen->bvp, ViewSamples, eigen, viewer);
  if (output == BVP4_OUTPUT_EIGENVALUES) return BVP4EigenValuesView(eigen, viewer);
  return output == BVP4_OUTPUT_SUMMARY ? BVP4EigenSummaryViewJSON(eigen, viewer) : BVP4EigenPlotView(eigen, viewer);
}

PetscErrorCode BVP4EigenSolutionViewFromOptions(BVP4Eigen eigen)
{
  PetscFunctionBegin;
  PetscCall(BVP4EigenGetEigenvalue(eigen, 0, NULL, NULL));
  PetscCall(BVP4Report_Private(eigen->bvp, BVP4_OUTPUTS_OF_MODES, WriteOutput, eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}
