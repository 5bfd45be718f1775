/* The summaries and the tables of a sweep. */
#include "panel/environment.h"
#include "sweep/sweepimpl.h"

enum {
  MOST_DIGITS = 12,
  LEAST_DIGITS = 4,
  MOST_WARNINGS = 5 /* that are listed one by one */
};

static PetscErrorCode GetHeading(BVP4Sweep sweep, BVP4Heading *heading)
{
  PetscFunctionBegin;
  *heading = sweep->heading;
  heading->equation = sweep->equation;
  heading->conditions = sweep->conditions;
  PetscCall(BVP4GetTitle(sweep->worker.bvp, &heading->title));
  PetscCall(BVP4GetUnits(sweep->worker.bvp, &heading->units));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscInt CountFailures(const BVP4Records *rows)
{
  PetscInt count = 0;

  for (PetscInt i = 0; i < rows->rows; i++) count += rows->column[BVP4_COLUMN_STATUS].values[i] != 0;
  return count;
}

static PetscReal WorstEstimate(const BVP4Records *rows)
{
  const PetscInt worst = BVP4RecordsFindExtreme_Private(rows, BVP4_COLUMN_ESTIMATE, PETSC_TRUE);

  return rows->column[BVP4_COLUMN_ESTIMATE].values[PetscMax(worst, 0)];
}

/* Whether a summary tells the least, or the greatest, of a column. */
static PetscBool Governs(const BVP4Records *rows, PetscInt c, PetscBool greatest)
{
  const BVP4Cell cell = rows->column[c].cell;

  if (cell == BVP4_CELL_LEAST) return (PetscBool)!greatest;
  if (cell == BVP4_CELL_GREATEST || cell == BVP4_CELL_AMPLITUDE) return greatest;
  return (PetscBool)(cell == BVP4_CELL_VALUE || cell == BVP4_CELL_IMAGINARY || cell == BVP4_CELL_FORCE || cell == BVP4_CELL_COUPLE);
}

static PetscBool HasPlace(const BVP4Records *rows, PetscInt c)
{
  return (PetscBool)(c + 1 < rows->columns && rows->column[c + 1].cell == BVP4_CELL_PLACE);
}

static void PrintExtreme(BVP4Sheet *sheet, const BVP4Records *rows, PetscInt c, PetscBool greatest)
{
  const BVP4RecordColumn *column = &rows->column[c], *key = &rows->column[BVP4_COLUMN_KEY];
  const PetscInt          r = BVP4RecordsFindExtreme_Private(rows, c, greatest);
  PetscReal               estimate;
  int                     digits = LEAST_DIGITS;

  if (r < 0) return;
  estimate = rows->column[BVP4_COLUMN_ESTIMATE].values[r];
  while (digits < MOST_DIGITS && estimate * PetscPowRealInt(10, digits + 1) <= 1) digits++;
  BVP4SheetPrint_Private(sheet, column->cell == BVP4_CELL_AMPLITUDE ? "%s |%s|: " : "%s %s: ", greatest ? "max" : "min",
                         column->name + (HasPlace(rows, c) ? strlen(column->cell == BVP4_CELL_AMPLITUDE ? "max_abs_" : "max_") : 0));
  BVP4SheetPrint_Private(
    sheet, "%s",
    BVP4FormatReal_Private(PetscAbsReal(column->values[r]) > BVP4RecordsNoise_Private(rows, c) ? column->values[r] : 0, digits).text);
  if (HasPlace(rows, c)) BVP4SheetPrint_Private(sheet, " at x = %s", BVP4FormatReal_Private(column[1].values[r], digits).text);
  BVP4SheetPrint_Private(sheet, " for %s = %s\n", key->name, BVP4FormatReal_Private(key->values[r], MOST_DIGITS).text);
}

/* A warning that neighbouring values share is given once. */
static PetscErrorCode CollectWarnings(BVP4Sweep sweep, BVP4Notes *notes)
{
  const BVP4Records *rows = &sweep->tables[BVP4_SWEEP_ROWS];
  const PetscReal   *status = rows->column[BVP4_COLUMN_STATUS].values;
  const PetscInt     failures = CountFailures(rows);
  PetscInt           unlisted = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0, last; i < rows->rows; i = last + 1) {
    const char *message = rows->row[i].message;

    last = i;
    if (!message || status[i] != 0) continue;
    while (last + 1 < rows->rows && rows->row[last + 1].message && !strcmp(rows->row[last + 1].message, message)) last++;
    if (notes->count == MOST_WARNINGS) unlisted += last + 1 - i;
    else
      PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING, "for %s = %s%s%s, %s", sweep->name,
                                         BVP4FormatReal_Private(sweep->values[i], MOST_DIGITS).text, last > i ? " to " : "",
                                         last > i ? BVP4FormatReal_Private(sweep->values[last], MOST_DIGITS).text : "", message));
  }
  if (unlisted)
    PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING,
                                       "%" PetscInt_FMT " more values have warnings; -bvp4_view_summary lists them all.", unlisted));
  if (sweep->never_on)
    PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING, "a point load is outside the interval for every value, and never acts."));
  if (failures)
    PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING, "the extremes and the envelope leave out the values that failed."));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WriteText(BVP4Sweep sweep, const BVP4Notes *warnings, PetscViewer viewer)
{
  const BVP4Records *rows = &sweep->tables[BVP4_SWEEP_ROWS];
  BVP4Heading        heading;
  const PetscInt     failures = CountFailures(rows);
  BVP4Sheet          sheet;

  PetscFunctionBegin;
  PetscCall(GetHeading(sweep, &heading));
  PetscCall(BVP4SheetBegin_Private(viewer, &sheet));
  BVP4PrintHeading_Private(&sheet, &heading);
  BVP4SheetPrint_Private(&sheet, "sweep: %" PetscInt_FMT " value%s of %s from %s to %s; the problem is shown for %s = %s\n", sweep->count,
                         sweep->count > 1 ? "s" : "", sweep->name, BVP4FormatReal_Private(sweep->values[0], MOST_DIGITS).text,
                         BVP4FormatReal_Private(sweep->values[sweep->count - 1], MOST_DIGITS).text, sweep->name,
                         BVP4FormatReal_Private(sweep->shown_for, MOST_DIGITS).text);
  if (failures) BVP4SheetPrint_Private(&sheet, "failed: %" PetscInt_FMT "\n", failures);
  if (failures < sweep->count) BVP4SheetPrint_Private(&sheet, "error estimate: %s\n", BVP4FormatReal_Private(WorstEstimate(rows), 2).text);
  for (PetscInt c = 0; sheet.file && c < rows->columns; c++) {
    for (int greatest = 0; greatest < 2; greatest++)
      if (Governs(rows, c, (PetscBool)greatest) && BVP4RecordsMatters_Private(rows, c)) PrintExtreme(&sheet, rows, c, (PetscBool)greatest);
  }
  BVP4NotesPrint_Private(warnings, BVP4_NOTE_WARNING, &sheet);
  PetscCall(BVP4SheetEnd_Private(&sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void PutExtreme(BVP4Json *json, const BVP4Records *rows, PetscInt c, PetscBool greatest)
{
  const PetscInt r = BVP4RecordsFindExtreme_Private(rows, c, greatest);

  if (r < 0) return;
  BVP4JsonReal_Private(json, greatest ? "max" : "min", rows->column[c].values[r]);
  BVP4JsonReal_Private(json, greatest ? "max_for" : "min_for", rows->column[BVP4_COLUMN_KEY].values[r]);
  if (HasPlace(rows, c)) BVP4JsonReal_Private(json, greatest ? "max_x" : "min_x", rows->column[c + 1].values[r]);
}

static void PutRows(BVP4Json *json, const BVP4Records *rows)
{
  BVP4JsonOpen_Private(json, "columns", '{');
  for (PetscInt c = 0; c < rows->columns; c++) {
    BVP4JsonOpen_Private(json, rows->column[c].name, '[');
    for (PetscInt i = 0; i < rows->rows; i++) BVP4JsonReal_Private(json, NULL, rows->column[c].values[i]);
    BVP4JsonClose_Private(json, ']');
  }
  BVP4JsonClose_Private(json, '}');
  BVP4JsonOpen_Private(json, "messages", '[');
  for (PetscInt i = 0; i < rows->rows; i++) {
    if (!rows->row[i].message) continue;
    BVP4JsonOpen_Private(json, NULL, '{');
    BVP4JsonReal_Private(json, "value", rows->column[BVP4_COLUMN_KEY].values[i]);
    BVP4JsonReal_Private(json, "status", rows->column[BVP4_COLUMN_STATUS].values[i]);
    BVP4JsonText_Private(json, "message", rows->row[i].message);
    BVP4JsonClose_Private(json, '}');
  }
  BVP4JsonClose_Private(json, ']');
}

static PetscErrorCode WriteJson(BVP4Sweep sweep, const BVP4Notes *warnings, PetscViewer viewer)
{
  const BVP4Records *rows = &sweep->tables[BVP4_SWEEP_ROWS];
  BVP4Heading        heading;
  BVP4Json           json;

  PetscFunctionBegin;
  PetscCall(GetHeading(sweep, &heading));
  PetscCall(BVP4JsonBegin_Private(viewer, "sweep", &json));
  BVP4JsonHeading_Private(&json, &heading);
  BVP4JsonText_Private(&json, "constant", sweep->name);
  BVP4JsonReal_Private(&json, "shown_for", sweep->shown_for);
  BVP4JsonReal_Private(&json, "failed", CountFailures(rows));
  BVP4JsonReal_Private(&json, "error_estimate", WorstEstimate(rows));
  BVP4JsonOpen_Private(&json, "extremes", '{');
  for (PetscInt c = 0; c < rows->columns; c++) {
    if (!Governs(rows, c, PETSC_FALSE) && !Governs(rows, c, PETSC_TRUE)) continue;
    BVP4JsonOpen_Private(&json, rows->column[c].name, '{');
    for (int greatest = 0; greatest < 2; greatest++)
      if (Governs(rows, c, (PetscBool)greatest)) PutExtreme(&json, rows, c, (PetscBool)greatest);
    BVP4JsonClose_Private(&json, '}');
  }
  BVP4JsonClose_Private(&json, '}');
  PutRows(&json, rows);
  BVP4JsonRemarks_Private(&json, warnings);
  PetscCall(BVP4JsonEnd_Private(&json));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Summarize(BVP4Sweep sweep, PetscBool as_json, PetscViewer viewer)
{
  BVP4Notes      warnings = {0};
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(BVP4SweepCheckSolved_Private(sweep));
  PetscCall(BVP4ChooseViewer_Private(sweep->worker.bvp, &viewer));
  PetscCall(CollectWarnings(sweep, &warnings));
  error = as_json ? WriteJson(sweep, &warnings, viewer) : WriteText(sweep, &warnings, viewer);
  PetscCall(BVP4NotesClear_Private(&warnings));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepSummaryView(BVP4Sweep sweep, PetscViewer viewer)
{
  PetscFunctionBegin;
  BVP4CallUntrapped_Private(Summarize(sweep, PETSC_FALSE, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepSummaryViewJSON(BVP4Sweep sweep, PetscViewer viewer)
{
  PetscFunctionBegin;
  BVP4CallUntrapped_Private(Summarize(sweep, PETSC_TRUE, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepTableView(BVP4Sweep sweep, BVP4SweepTable table, PetscViewer viewer)
{
  PetscInt rows;

  PetscFunctionBegin;
  PetscCall(BVP4SweepGetTableSize(sweep, table, &rows, NULL));
  PetscCheck(rows, PetscObjectComm((PetscObject)sweep), PETSC_ERR_ORDER,
             "There is no envelope: call BVP4SweepSetEnvelope() before the solve");
  PetscCall(BVP4ChooseViewer_Private(sweep->worker.bvp, &viewer));
  PetscCall(BVP4RecordsView_Private(&sweep->tables[table], viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The problem is shown as it was typed, so that the constant keeps its name. */
static PetscErrorCode FillPage(void *ctx, BVP4Page *page)
{
  BVP4Sweep          sweep = ctx;
  const BVP4Records *outline = &sweep->outline, *rows = &sweep->tables[BVP4_SWEEP_ROWS];
  const BVP4Heading  typed = page->heading;

  PetscFunctionBegin;
  PetscCall(GetHeading(sweep, &page->heading));
  page->heading.equation = typed.equation;
  page->heading.conditions = typed.conditions;
  if (outline->rows > 1) {
    page->a = outline->column[BVP4_COLUMN_KEY].values[0];
    page->b = outline->column[BVP4_COLUMN_KEY].values[outline->rows - 1];
  }
  if (page->a < page->b) {
    page->nmarks = sweep->nmarks;
    PetscCall(PetscMalloc1(sweep->nmarks, &page->marks));
    PetscCall(PetscArraycpy(page->marks, sweep->marks, sweep->nmarks));
    PetscCall(BVP4PageAddDiagram_Private(page, BVP4_DIAGRAM_BEAM, (BVP4Words){""}));
    PetscCall(BVP4PageAddEnvelope_Private(page, outline, rows));
  }
  PetscCall(BVP4PageAddRecords_Private(page, rows, PETSC_TRUE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepPlotView(BVP4Sweep sweep, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscCall(BVP4SweepCheckSolved_Private(sweep));
  PetscCall(BVP4ViewPage_Private(sweep->worker.bvp, FillPage, sweep, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WriteOutput(void *sweep, BVP4Output output, PetscViewer viewer)
{
  if (output == BVP4_OUTPUT_SUMMARY) return BVP4SweepSummaryViewJSON(sweep, viewer);
  if (output == BVP4_OUTPUT_PLOT) return BVP4SweepPlotView(sweep, viewer);
  return BVP4SweepTableView(sweep, output == BVP4_OUTPUT_SWEEP ? BVP4_SWEEP_ROWS : BVP4_SWEEP_ENVELOPE, viewer);
}

PetscErrorCode BVP4SweepResultsViewFromOptions(BVP4Sweep sweep)
{
  PetscFunctionBegin;
  PetscCall(BVP4SweepCheckSolved_Private(sweep));
  PetscCall(BVP4Report_Private(sweep->worker.bvp, BVP4_OUTPUTS_OF_SWEEP, WriteOutput, sweep));
  PetscFunctionReturn(PETSC_SUCCESS);
}
