/* The digest of a solution for programs: as JSON, and as a row of a table. */
#include "solver/results/digest.h"
#include "solver/results/report.h"

enum {
  MOST_REACTIONS = 100 /* that get columns of their own */
};

PetscErrorCode BVP4GetNotes_Private(BVP4 bvp, BVP4Notes **notes)
{
  PetscFunctionBegin;
  if (!BVP4Has_Private(bvp, BVP4_HAS_NOTES)) PetscCall(BVP4NotesClear_Private(&bvp->notes));
  BVP4Gained_Private(bvp, BVP4_HAS_NOTES);
  BVP4Lost_Private(bvp, BVP4_HAS_NUMBERS);
  *notes = &bvp->notes;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WriteJson(BVP4 bvp, const BVP4Digest *digest, void *viewer)
{
  BVP4Heading heading;
  BVP4Json    json;

  PetscFunctionBegin;
  PetscCall(BVP4GetHeading_Private(bvp, &heading));
  PetscCall(BVP4JsonBegin_Private(viewer, "solution", &json));
  BVP4JsonHeading_Private(&json, &heading);
  BVP4JsonReal_Private(&json, "panels", bvp->mesh->partition.total);
  BVP4JsonReal_Private(&json, "error_estimate", digest->estimate);
  BVP4JsonValues_Private(&json, &digest->notes);
  BVP4JsonOpen_Private(&json, "extremes", '{');
  for (PetscInt k = 0; k < digest->nranges; k++) BVP4JsonRange_Private(&json, &digest->ranges[k]);
  BVP4JsonClose_Private(&json, '}');
  BVP4JsonOpen_Private(&json, "reactions", '[');
  for (PetscInt k = 0; k < digest->nreactions; k++) {
    BVP4JsonOpen_Private(&json, NULL, '{');
    BVP4JsonReal_Private(&json, "x", digest->reactions[k].x);
    BVP4JsonComplex_Private(&json, "force", digest->reactions[k].force);
    BVP4JsonComplex_Private(&json, "couple", digest->reactions[k].couple);
    BVP4JsonClose_Private(&json, '}');
  }
  BVP4JsonClose_Private(&json, ']');
  BVP4JsonRemarks_Private(&json, &digest->notes);
  PetscCall(BVP4JsonEnd_Private(&json));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SummaryViewJSON(BVP4 bvp, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(bvp, &viewer));
  PetscCall(BVP4GradientIfAsked_Private(bvp, NULL));
  PetscCall(BVP4WithDigest_Private(bvp, WriteJson, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Of many reactions, only the extremes of the force. */
static PetscErrorCode RecordReactions(PetscInt count, const BVP4Reaction reactions[], BVP4Records *records)
{
  const PetscBool parts = (PetscBool)PetscDefined(USE_COMPLEX);
  BVP4Range       range = {.name = "force"};

  PetscFunctionBegin;
  for (PetscInt k = 0; k < count && count <= MOST_REACTIONS; k++) {
    char number[16];

    (void)snprintf(number, sizeof number, "%d", (int)k + 1);
    PetscCall(BVP4RecordsPut_Private(records, BVP4_CELL_SUPPORT, "", "x", number, reactions[k].x));
    PetscCall(BVP4RecordsPutComplex_Private(records, BVP4_CELL_FORCE, "force", number, parts, reactions[k].force));
    PetscCall(BVP4RecordsPutComplex_Private(records, BVP4_CELL_COUPLE, "couple", number, parts, reactions[k].couple));
  }
  if (count <= MOST_REACTIONS) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt k = 0; k < count; k++) {
    const PetscReal values[3] = {PetscRealPart(reactions[k].force), PetscRealPart(reactions[k].force), PetscAbsScalar(reactions[k].force)};

    for (int j = 0; j < 3; j++) {
      if (k && (j ? values[j] <= range.value[j] : values[j] >= range.value[j])) continue;
      range.value[j] = values[j];
      range.x[j] = reactions[k].x;
    }
  }
  PetscCall(BVP4RecordRange_Private(&range, "", records));
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  const char  *name;
  PetscReal    value;
  BVP4Records *records;
} Entry;

static PetscErrorCode Record(PETSC_UNUSED BVP4 bvp, const BVP4Digest *digest, void *ctx)
{
  const Entry *entry = ctx;
  BVP4Records *records = entry->records;

  PetscFunctionBegin;
  PetscCall(BVP4RecordsBeginSolve_Private(records, entry->name, entry->value, 0, digest->estimate));
  for (PetscInt k = 0; k < digest->notes.count; k++) {
    const BVP4Note *note = &digest->notes.note[k];

    if (note->kind == BVP4_NOTE_WARNING) PetscCall(BVP4RecordsSay_Private(records, note->text));
    else if (note->kind == BVP4_NOTE_VALUE && strcmp(note->text, entry->name) != 0)
      PetscCall(BVP4RecordsPutComplex_Private(records, BVP4_CELL_VALUE, note->text, "", (PetscBool)PetscDefined(USE_COMPLEX), note->value));
  }
  for (PetscInt k = 0; k < digest->nranges; k++) PetscCall(BVP4RecordRange_Private(&digest->ranges[k], "", records));
  PetscCall(RecordReactions(digest->nreactions, digest->reactions, records));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RecordSolution_Private(BVP4 bvp, const char name[], PetscReal value, BVP4Records *records)
{
  return BVP4WithDigest_Private(bvp, Record, &(Entry){name, value, records});
}
