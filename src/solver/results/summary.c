/* The summary of a solution, as `name: value` lines. */
#include "solver/results/digest.h"
#include "solver/results/report.h"

enum {
  MOST_DIGITS = 12,
  LEAST_DIGITS = 4,   /* of u, whose accuracy the summary states */
  MOST_REACTIONS = 24 /* that are listed one by one */
};

/* No value is trusted to fewer roundings of the largest of its kind than this. */
#define ROUNDINGS 64

typedef struct {
  BVP4      bvp;
  BVP4Sheet sheet;
  PetscReal a, b;
  PetscReal noise; /* the relative size below which a value is shown as 0 */
  int       digits;
} Summary;

/* What is known of one quantity. */
typedef struct {
  PetscReal scale; /* its largest size so far */
  PetscReal error; /* its largest error; zero if only the estimate for u tells */
} Accuracy;

static PetscReal Noise(const Summary *s, Accuracy accuracy)
{
  return accuracy.scale < PETSC_MAX_REAL ? PetscMax(s->noise * accuracy.scale, accuracy.error) : 0;
}

static BVP4Number Value(const Summary *s, PetscScalar value, Accuracy accuracy)
{
  return BVP4FormatKnown_Private(PetscAbsScalar(value) <= Noise(s, accuracy) ? 0 : value, accuracy.error, s->digits);
}

/* An interval far from the origin takes more digits. */
static BVP4Number Place(const Summary *s, PetscReal x, int digits)
{
  const PetscReal length = s->b - s->a, offset = PetscAbsReal(x) / length;

  x = BVP4PlaceOrEnd_Private(s->bvp, x);
  if (PetscIsInfReal(x)) return BVP4FormatReal_Private(x, digits);
  if (s->a < 0 && s->b > 0 && offset < 16 * PETSC_MACHINE_EPSILON) x = 0;
  if (offset > 1) digits = PetscMin(digits + (int)PetscLog10Real(offset), 15);
  return BVP4FormatReal_Private(x, digits);
}

/* Shows the signed extremes of a real function, and the greatest size of a complex one. */
static void ViewRange(Summary *s, const BVP4Range *range)
{
  const Accuracy  accuracy = {range->rough ? 0 : range->scale, range->rough ? 0 : range->error};
  const PetscBool zero = (PetscBool)(range->value[2] <= Noise(s, accuracy));

  if (!range->real)
    BVP4SheetPrint_Private(&s->sheet, "max |%s|: %s at x = %s\n", range->name, Value(s, range->value[2], accuracy).text,
                           Place(s, range->x[2], s->digits).text);
  for (int k = 0; k < 2 && range->real; k++)
    BVP4SheetPrint_Private(&s->sheet, "%s %s: %s at x = %s\n", k ? "max" : "min", range->name, Value(s, range->value[k], accuracy).text,
                           Place(s, zero ? s->a : range->x[k], s->digits).text);
}

/* A reaction is the difference of two values, with the rounding of the terms that it was summed from. */
static Accuracy OfReaction(Accuracy accuracy, PetscReal terms)
{
  if (accuracy.error > 0) accuracy.error = 2 * accuracy.error + PETSC_MACHINE_EPSILON * terms;
  return accuracy;
}

static void ViewReaction(Summary *s, const char name[], const BVP4Reaction *reaction, Accuracy shear, Accuracy moment)
{
  const BVP4Number couple = Value(s, reaction->couple, OfReaction(moment, reaction->terms[1]));
  const PetscBool  turns = (PetscBool)(strcmp(couple.text, "0") != 0);

  BVP4SheetPrint_Private(&s->sheet, "%s at x = %s: force %s%s%s\n", name, Place(s, reaction->x, MOST_DIGITS).text,
                         Value(s, reaction->force, OfReaction(shear, reaction->terms[0])).text, turns ? ", couple " : "",
                         turns ? couple.text : "");
}

/* Of many reactions, only those at the ends and those with the least and the greatest force. */
static void ViewReactions(Summary *s, PetscInt count, const BVP4Reaction all[], Accuracy shear, Accuracy moment)
{
  const PetscReal noise = Noise(s, OfReaction(shear, 0));
  PetscInt        least = 0, most = 0;
  PetscScalar     total = 0;
  Accuracy        sum = {0};

  for (PetscInt k = 0; k < count; k++) {
    total += all[k].force;
    sum.scale += shear.scale;
    sum.error += OfReaction(shear, all[k].terms[0]).error;
    if (PetscRealPart(all[least].force - all[k].force) > noise) least = k;
    if (PetscRealPart(all[k].force - all[most].force) > noise) most = k;
    if (count <= MOST_REACTIONS || k == 0 || k == count - 1) ViewReaction(s, "reaction", &all[k], shear, moment);
  }
  if (count > MOST_REACTIONS) {
    ViewReaction(s, "min reaction", &all[least], shear, moment);
    ViewReaction(s, "max reaction", &all[most], shear, moment);
    BVP4SheetPrint_Private(&s->sheet, "reactions: %" PetscInt_FMT "; -bvp4_view_reactions lists them all\n", count);
  }
  if (count > 1) BVP4SheetPrint_Private(&s->sheet, "sum of reactions: %s\n", Value(s, total, sum).text);
}

static PetscErrorCode Summarize(BVP4 bvp, const BVP4Digest *digest, void *viewer)
{
  const BVP4Range *ranges = digest->ranges;
  Summary          s = {.bvp = bvp, .a = digest->a, .b = digest->b, .digits = LEAST_DIGITS};
  BVP4Heading      heading;

  PetscFunctionBegin;
  s.noise = PetscClipInterval(digest->estimate, ROUNDINGS * PETSC_MACHINE_EPSILON, PETSC_SQRT_MACHINE_EPSILON);
  while (s.digits < MOST_DIGITS && digest->estimate * PetscPowRealInt(10, s.digits + 1) <= 1) s.digits++;
  PetscCall(BVP4GetHeading_Private(bvp, &heading));
  PetscCall(BVP4SheetBegin_Private(viewer, &s.sheet));
  BVP4PrintHeading_Private(&s.sheet, &heading);
  BVP4SheetPrint_Private(&s.sheet, "panels: %" PetscInt_FMT "\n", bvp->mesh->partition.total);
  BVP4SheetPrint_Private(&s.sheet, "error estimate: %s\n", BVP4FormatReal_Private(digest->estimate, 2).text);
  BVP4NotesPrint_Private(&digest->notes, BVP4_NOTE_LINE, &s.sheet);
  for (PetscInt k = 0; k < digest->builtin; k++) ViewRange(&s, &ranges[k]);
  if (digest->beam)
    ViewReactions(&s, digest->nreactions, digest->reactions, (Accuracy){ranges[2].scale, ranges[2].error},
                  (Accuracy){ranges[1].scale, ranges[1].error});
  for (PetscInt k = digest->builtin; k < digest->nranges; k++) ViewRange(&s, &ranges[k]);
  for (PetscInt k = 0; k < digest->notes.count; k++) {
    const BVP4Note *note = &digest->notes.note[k];

    if (note->kind == BVP4_NOTE_VALUE) BVP4NotePrintValue_Private(note, "", s.digits, &s.sheet);
  }
  BVP4NotesPrint_Private(&digest->notes, BVP4_NOTE_DERIVATIVE, &s.sheet);
  BVP4NotesPrint_Private(&digest->notes, BVP4_NOTE_WARNING, &s.sheet);
  PetscCall(BVP4SheetEnd_Private(&s.sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SummaryView(BVP4 bvp, PetscViewer viewer)
{
  PetscBool ascii;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(bvp, &viewer));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  PetscCheck(ascii, BVP4Comm_Private(bvp), PETSC_ERR_SUP, "The summary needs an ASCII viewer");
  PetscCall(BVP4GradientIfAsked_Private(bvp, NULL));
  PetscCall(BVP4WithDigest_Private(bvp, Summarize, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}
