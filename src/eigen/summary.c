/* The eigenvalues in brief: as text, as JSON, and as a row of a table. */
#include "eigen/named.h"
#include "eigen/record.h"

enum {
  MOST_DIGITS = 12 /* of a named result */
};

typedef struct {
  PetscReal  estimate; /* the worst */
  BVP4Notes  warnings;
  PetscInt   numbers, functions; /* among the named results */
  BVP4Notes  values;             /* [mode][number] */
  BVP4Range *ranges;             /* [mode][function] */
} Digest;

typedef PetscErrorCode DigestFn(BVP4Eigen eigen, const Digest *digest, void *ctx);

/* A tolerance counts as the user's if it is not the default. A loose one for the partition excuses an adaptive partition. */
static PetscErrorCode Warn(BVP4Eigen eigen, PetscReal estimate, BVP4Notes *notes)
{
  const PetscBool adapts = eigen->task.adapts;
  const char     *cause = adapts ? "The problem magnifies rounding errors; a quad-precision build keeps more."
                                 : "The partition is fixed: try more panels, or -bvp4_partition adaptive.";
  PetscReal       tol = eigen->task.tol, search_tol = BVP4_SEARCH_TOL, indicator = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < eigen->nconv; i++) indicator = PetscMax(indicator, eigen->modes.mode[i].indicator);
  if (eigen->eps) PetscCall(EPSGetTolerances(eigen->eps, &search_tol, NULL));
  if (eigen->reason == BVP4_EIGEN_CONVERGED_COARSE) PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING, "%s", eigen->why));
  else if (!(estimate <= PETSC_SQRT_MACHINE_EPSILON) && !(adapts && estimate <= tol))
    PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING, "an eigenvalue has only about %d digits that can be trusted. %s",
                                       estimate < 1 ? (int)-PetscLog10Real(estimate) : 0, cause));
  else if (!adapts && indicator > PETSC_SQRT_MACHINE_EPSILON)
    PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING,
                                       "the shape of a mode may have only about %d digits that can be trusted. %s",
                                       (int)-PetscLog10Real(indicator), cause));
  else {
    if (tol == BVP4_DEFAULT_TOL) tol = 1;
    if (search_tol != BVP4_SEARCH_TOL) tol = PetscMin(tol, search_tol);
    if (estimate > tol)
      PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING, "the error estimate misses the tolerance %s. %s",
                                         BVP4FormatReal_Private(tol, 3).text,
                                         adapts ? "Rounding, or -bvp4_tol, allows no better." : cause));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindNamed(BVP4Eigen eigen, BVP4Named *const named[], PetscInt i, Digest *digest, BVP4Notes *notes)
{
  char     suffix[32];
  PetscInt results, function = i * digest->functions;

  PetscFunctionBegin;
  (void)snprintf(suffix, sizeof suffix, " of mode %d", (int)i + 1);
  PetscCall(BVP4GetResultCount(eigen->bvp, &results));
  for (PetscInt k = 0; k < results; k++) {
    PetscBool number;

    PetscCall(BVP4GetResultName(eigen->bvp, k, NULL, &number));
    if (number) PetscCall(BVP4NamedNoteNumber_Private(named[i], k, suffix, notes));
    else {
      PetscCall(BVP4NamedGetRange_Private(named[i], k, &digest->ranges[function]));
      PetscCall(BVP4NoteRange_Private(&digest->ranges[function++], suffix, notes));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindDigest(BVP4Eigen eigen, BVP4Named *const named[], void *ctx)
{
  Digest        *digest = ctx;
  BVP4Notes      notes = {0}, *added;
  PetscBool      pairs = PETSC_FALSE, number;
  PetscInt       results;
  PetscErrorCode error = PETSC_SUCCESS;

  PetscFunctionBegin;
  PetscCall(BVP4GetResultCount(eigen->bvp, &results));
  for (PetscInt k = 0; k < results; k++) {
    PetscCall(BVP4GetResultName(eigen->bvp, k, NULL, &number));
    digest->numbers += number;
  }
  digest->functions = results - digest->numbers;
  PetscCall(PetscMalloc1((size_t)eigen->nconv * digest->functions, &digest->ranges));
  for (PetscInt i = 0; i < eigen->nconv && !error; i++) {
    PetscReal estimate;

    PetscCall(BVP4EigenGetErrorEstimate(eigen, i, &estimate));
    digest->estimate = PetscMax(digest->estimate, estimate);
    if (named && eigen->modes.mode[i].function[1]) pairs = PETSC_TRUE;
    if (named) error = FindNamed(eigen, named, i, digest, &notes);
  }
  for (PetscInt k = 0; k < notes.count; k++)
    PetscCall(BVP4NotesAppend_Private(notes.note[k].kind == BVP4_NOTE_VALUE ? &digest->values : &digest->warnings,
                                      &(BVP4Notes){1, 1, &notes.note[k]}));
  PetscCall(BVP4NotesClear_Private(&notes));
  PetscCall(error);
  if (pairs)
    PetscCall(
      BVP4NotesAddText_Private(&digest->warnings, BVP4_NOTE_WARNING, "the named results of modes that are not real need a complex build."));
  PetscCall(Warn(eigen, digest->estimate, &digest->warnings));
  PetscCall(BVP4GetNotes_Private(eigen->bvp, &added));
  PetscCall(BVP4NotesAppend_Private(&digest->warnings, added));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WithDigest(BVP4Eigen eigen, DigestFn *use, void *ctx)
{
  Digest         digest = {0};
  PetscErrorCode error;

  PetscFunctionBegin;
  error = BVP4EigenWithNamed_Private(eigen, FindDigest, &digest);
  if (!error) error = use(eigen, &digest, ctx);
  PetscCall(BVP4NotesClear_Private(&digest.warnings));
  PetscCall(BVP4NotesClear_Private(&digest.values));
  PetscCall(PetscFree(digest.ranges));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void ViewRange(const BVP4Range *range, const char suffix[], BVP4Sheet *sheet)
{
  static const char *const formats[] = {"min ", "max ", "max |"};

  for (int k = range->real ? 0 : 2; k < (range->real ? 2 : 3); k++)
    BVP4SheetPrint_Private(sheet, "%s%s%s%s: %s at x = %s\n", formats[k], range->name, k == 2 ? "|" : "", suffix,
                           BVP4FormatKnown_Private(range->value[k], range->rough ? 0 : range->error, MOST_DIGITS).text,
                           BVP4FormatReal_Private(range->x[k], MOST_DIGITS / 2).text);
}

static void ViewNamed(BVP4Eigen eigen, const Digest *digest, BVP4Sheet *sheet)
{
  for (PetscInt k = 0; k < digest->numbers + digest->functions; k++) {
    for (PetscInt i = 0; i < eigen->nconv; i++) {
      char suffix[16];

      (void)snprintf(suffix, sizeof suffix, " %d", (int)i + 1);
      if (k < digest->numbers) BVP4NotePrintValue_Private(&digest->values.note[i * digest->numbers + k], suffix, MOST_DIGITS, sheet);
      else ViewRange(&digest->ranges[i * digest->functions + k - digest->numbers], suffix, sheet);
    }
  }
}

/* The digits that the estimate leaves, in the larger of the two parts; the other is rounded at the same place. */
static PetscErrorCode ViewRow(BVP4Eigen eigen, PetscInt i, BVP4Sheet *sheet)
{
  const PetscComplex value = eigen->modes.mode[i].value;
  const PetscReal    parts[2] = {PetscRealPartComplex(value), PetscAbsReal(PetscImaginaryPartComplex(value))};
  const int          width = BVP4_EXACT_DIGITS + 5;
  BVP4Number         numbers[2];
  char               text[2 * sizeof(BVP4Number) + 8], condition[sizeof(BVP4Number) + 16] = "";
  PetscReal          estimate;

  PetscFunctionBegin;
  PetscCall(BVP4EigenGetErrorEstimate(eigen, i, &estimate));
  for (int part = 0; part < 2; part++) {
    const PetscReal ratio = parts[part] != 0 ? PetscAbsReal(parts[part]) / PetscAbsComplex(value) / estimate : 1;

    numbers[part] = BVP4FormatReal_Private(parts[part], PetscClipInterval((int)PetscLog10Real(ratio), 2, BVP4_EXACT_DIGITS - 3));
  }
  if (parts[1] == 0) PetscCall(PetscStrncpy(text, numbers[0].text, sizeof text));
  else
    PetscCall(
      PetscSNPrintf(text, sizeof text, "%s %c %si", numbers[0].text, PetscImaginaryPartComplex(value) < 0 ? '-' : '+', numbers[1].text));
  if (eigen->two_sided)
    PetscCall(PetscSNPrintf(condition, sizeof condition, ", condition %s", BVP4FormatReal_Private(eigen->modes.mode[i].condition, 3).text));
  BVP4SheetPrint_Private(sheet, "lambda %" PetscInt_FMT ":%*s %-*s (error %s%s)\n", i + 1,
                         (int)PetscLog10Real(eigen->nconv + 0.5) - (int)PetscLog10Real(i + 1.5), "", parts[1] == 0 ? width : 2 * width,
                         text, BVP4FormatReal_Private(estimate, 1).text, condition);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WriteText(BVP4Eigen eigen, const Digest *digest, void *viewer)
{
  BVP4Heading heading;
  BVP4Sheet   sheet;

  PetscFunctionBegin;
  PetscCall(BVP4GetHeading_Private(eigen->bvp, &heading));
  PetscCall(BVP4SheetBegin_Private(viewer, &sheet));
  BVP4PrintHeading_Private(&sheet, &heading);
  BVP4SheetPrint_Private(&sheet, "panels: %" PetscInt_FMT "\n", eigen->mesh->partition.total);
  BVP4SheetPrint_Private(&sheet, "error estimate: %s\n", BVP4FormatReal_Private(digest->estimate, 2).text);
  BVP4SheetPrint_Private(&sheet, "eigenvalues: %" PetscInt_FMT, eigen->nconv);
  if (BVP4ChoosesLargest_Private(eigen->which))
    BVP4SheetPrint_Private(&sheet, " of largest %s part, only among the %" PetscInt_FMT,
                           eigen->which == EPS_LARGEST_REAL ? "real" : "imaginary", eigen->candidates);
  BVP4SheetPrint_Private(&sheet, " nearest %s\n", BVP4FormatScalar_Private(eigen->target, 15).text);
  for (PetscInt i = 0; i < eigen->nconv; i++) PetscCall(ViewRow(eigen, i, &sheet));
  ViewNamed(eigen, digest, &sheet);
  BVP4NotesPrint_Private(&digest->warnings, BVP4_NOTE_DERIVATIVE, &sheet);
  BVP4NotesPrint_Private(&digest->warnings, BVP4_NOTE_WARNING, &sheet);
  PetscCall(BVP4SheetEnd_Private(&sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSummaryView(BVP4Eigen eigen, PetscViewer viewer)
{
  PetscBool ascii;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(eigen->bvp, &viewer));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  PetscCheck(ascii, PetscObjectComm((PetscObject)eigen), PETSC_ERR_SUP, "The summary needs an ASCII viewer");
  PetscCall(BVP4GradientIfAsked_Private(eigen->bvp, (PetscObject)eigen));
  PetscCall(WithDigest(eigen, WriteText, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each named number is a list, with an entry for each mode. */
static void PutValues(BVP4Eigen eigen, const Digest *digest, PetscBool errors, BVP4Json *json)
{
  BVP4JsonOpen_Private(json, errors ? "value_errors" : "values", '{');
  for (PetscInt k = 0; k < digest->numbers; k++) {
    BVP4JsonOpen_Private(json, digest->values.note[k].text, '[');
    for (PetscInt i = 0; i < eigen->nconv; i++) {
      const BVP4Note *note = &digest->values.note[i * digest->numbers + k];

      BVP4JsonComplex_Private(json, NULL, errors ? note->error : note->value);
    }
    BVP4JsonClose_Private(json, ']');
  }
  BVP4JsonClose_Private(json, '}');
}

static PetscErrorCode WriteJson(BVP4Eigen eigen, const Digest *digest, void *viewer)
{
  BVP4Heading heading;
  BVP4Json    json;

  PetscFunctionBegin;
  PetscCall(BVP4GetHeading_Private(eigen->bvp, &heading));
  PetscCall(BVP4JsonBegin_Private(viewer, "eigenvalues", &json));
  BVP4JsonHeading_Private(&json, &heading);
  BVP4JsonReal_Private(&json, "panels", eigen->mesh->partition.total);
  BVP4JsonReal_Private(&json, "error_estimate", digest->estimate);
  BVP4JsonComplex_Private(&json, "target", eigen->target);
  PutValues(eigen, digest, PETSC_FALSE, &json);
  PutValues(eigen, digest, PETSC_TRUE, &json);
  BVP4JsonOpen_Private(&json, "eigenvalues", '[');
  for (PetscInt i = 0; i < eigen->nconv; i++) {
    PetscReal estimate;

    PetscCall(BVP4EigenGetErrorEstimate(eigen, i, &estimate));
    BVP4JsonOpen_Private(&json, NULL, '{');
    BVP4JsonReal_Private(&json, "re", PetscRealPartComplex(eigen->modes.mode[i].value));
    BVP4JsonReal_Private(&json, "im", PetscImaginaryPartComplex(eigen->modes.mode[i].value));
    BVP4JsonReal_Private(&json, "error_estimate", estimate);
    BVP4JsonOpen_Private(&json, "extremes", '{');
    for (PetscInt k = 0; k < digest->functions; k++) BVP4JsonRange_Private(&json, &digest->ranges[i * digest->functions + k]);
    BVP4JsonClose_Private(&json, '}');
    if (eigen->two_sided) BVP4JsonReal_Private(&json, "condition", eigen->modes.mode[i].condition);
    BVP4JsonClose_Private(&json, '}');
  }
  BVP4JsonClose_Private(&json, ']');
  BVP4JsonRemarks_Private(&json, &digest->warnings);
  PetscCall(BVP4JsonEnd_Private(&json));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSummaryViewJSON(BVP4Eigen eigen, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(eigen->bvp, &viewer));
  PetscCall(BVP4GradientIfAsked_Private(eigen->bvp, (PetscObject)eigen));
  PetscCall(WithDigest(eigen, WriteJson, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  const char  *name;
  PetscReal    value;
  BVP4Records *records;
} Entry;

static PetscErrorCode Record(BVP4Eigen eigen, const Digest *digest, void *ctx)
{
  const Entry *entry = ctx;
  BVP4Records *records = entry->records;
  char         number[16];

  PetscFunctionBegin;
  PetscCall(BVP4RecordsBeginSolve_Private(records, entry->name, entry->value, eigen->reason > 0 ? BVP4_SWEEP_SOLVED : BVP4_SWEEP_FAILED,
                                          digest->estimate));
  if (eigen->reason < 0) PetscCall(BVP4RecordsSay_Private(records, eigen->why));
  for (PetscInt k = 0; k < digest->warnings.count; k++) PetscCall(BVP4RecordsSay_Private(records, digest->warnings.note[k].text));
  for (PetscInt k = -1; k < digest->numbers + digest->functions; k++) {
    for (PetscInt i = 0; i < eigen->nconv; i++) {
      (void)snprintf(number, sizeof number, "%d", (int)i + 1);
      if (k < 0)
        PetscCall(BVP4RecordsPutComplex_Private(records, BVP4_CELL_VALUE, "lambda", number, PETSC_TRUE, eigen->modes.mode[i].value));
      else if (k < digest->numbers) {
        const BVP4Note *note = &digest->values.note[i * digest->numbers + k];

        PetscCall(
          BVP4RecordsPutComplex_Private(records, BVP4_CELL_VALUE, note->text, number, (PetscBool)PetscDefined(USE_COMPLEX), note->value));
      } else PetscCall(BVP4RecordRange_Private(&digest->ranges[i * digest->functions + k - digest->numbers], number, records));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenRecord_Private(BVP4Eigen eigen, const char name[], PetscReal value, BVP4Records *records)
{
  return WithDigest(eigen, Record, &(Entry){name, value, records});
}
