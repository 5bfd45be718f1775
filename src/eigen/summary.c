/* The eigenvalues in brief: as text, as JSON, and as a row of a table. */
#include "eigen/eigenimpl.h"
#include "eigen/record.h"
#include "solver/results/report.h"

typedef struct {
  PetscReal estimate; /* the worst */
  BVP4Notes warnings;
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

static PetscErrorCode FindDigest(BVP4Eigen eigen, Digest *digest)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < eigen->nconv; i++) {
    PetscReal estimate;

    PetscCall(BVP4EigenGetErrorEstimate(eigen, i, &estimate));
    digest->estimate = PetscMax(digest->estimate, estimate);
  }
  PetscCall(Warn(eigen, digest->estimate, &digest->warnings));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WithDigest(BVP4Eigen eigen, DigestFn *use, void *ctx)
{
  Digest         digest = {0};
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(BVP4EigenGetEigenvalue(eigen, 0, NULL, NULL));
  error = FindDigest(eigen, &digest);
  if (!error) error = use(eigen, &digest, ctx);
  PetscCall(BVP4NotesClear_Private(&digest.warnings));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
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
  PetscCall(WithDigest(eigen, WriteText, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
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
  BVP4JsonOpen_Private(&json, "eigenvalues", '[');
  for (PetscInt i = 0; i < eigen->nconv; i++) {
    PetscReal estimate;

    PetscCall(BVP4EigenGetErrorEstimate(eigen, i, &estimate));
    BVP4JsonOpen_Private(&json, NULL, '{');
    BVP4JsonReal_Private(&json, "re", PetscRealPartComplex(eigen->modes.mode[i].value));
    BVP4JsonReal_Private(&json, "im", PetscImaginaryPartComplex(eigen->modes.mode[i].value));
    BVP4JsonReal_Private(&json, "error_estimate", estimate);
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
  for (PetscInt i = 0; i < eigen->nconv; i++) {
    (void)snprintf(number, sizeof number, "%d", (int)i + 1);
    PetscCall(BVP4RecordsPutComplex_Private(records, BVP4_CELL_VALUE, "lambda", number, PETSC_TRUE, eigen->modes.mode[i].value));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenRecord_Private(BVP4Eigen eigen, const char name[], PetscReal value, BVP4Records *records)
{
  return WithDigest(eigen, Record, &(Entry){name, value, records});
}
