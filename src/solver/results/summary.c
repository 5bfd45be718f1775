/* The summary of a solution, as `name: value` lines. */
#include "solver/results/quantity.h"
#include "solver/results/report.h"

enum {
  MOST_DIGITS = 12,
  LEAST_DIGITS = 4,    /* of u, whose accuracy the summary states */
  MOST_REACTIONS = 24, /* that are listed one by one */
  MOST_BYTES = 600     /* of the equation or the conditions */
};

/* No value is trusted to fewer roundings of the largest of its kind than this. */
#define ROUNDINGS 64

typedef struct {
  BVP4      bvp;
  BVP4Sheet sheet;
  PetscReal a, b;
  PetscReal estimate;
  PetscReal noise; /* the relative size below which a value is shown as 0 */
  int       digits;
} Summary;

/* What is known of one quantity. */
typedef struct {
  PetscReal scale; /* its largest size so far */
  PetscReal error; /* its largest error; zero if only the estimate for u tells */
} Accuracy;

static void ViewText(BVP4Sheet *sheet, const char name[], const char text[])
{
  size_t length;

  if (!text) return;
  length = PetscMin(strlen(text), (size_t)MOST_BYTES);
  while (length && (text[length] & 0xC0) == 0x80) length--; /* not within a character */
  BVP4SheetPrint_Private(sheet, "%s: %.*s%s\n", name, (int)length, text, text[length] ? " ..." : "");
}

PetscErrorCode BVP4ViewProblem_Private(BVP4 bvp, BVP4Sheet *sheet)
{
  const char *equation, *conditions;
  PetscReal   a, b;

  PetscFunctionBegin;
  PetscCall(BVP4GetTextAsUnderstood(bvp, &equation, &conditions));
  PetscCall(BVP4GetInterval(bvp, &a, &b));
  ViewText(sheet, "equation", equation);
  ViewText(sheet, "conditions", conditions);
  BVP4SheetPrint_Private(sheet, "interval: %s, %s\n", a == -PETSC_INFINITY ? "-inf" : BVP4FormatReal_Private(a, 15).text,
                         b == PETSC_INFINITY ? "inf" : BVP4FormatReal_Private(b, 15).text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscReal Noise(const Summary *s, Accuracy accuracy)
{
  return accuracy.scale < PETSC_MAX_REAL ? PetscMax(s->noise * accuracy.scale, accuracy.error) : 0;
}

/* The last digit of a value with a known error is worth at least that error. */
static BVP4Number Value(const Summary *s, PetscScalar value, Accuracy accuracy)
{
  const PetscReal size = PetscAbsScalar(value);
  int             digits = s->digits;

  if (size <= Noise(s, accuracy)) return BVP4FormatScalar_Private(0, digits);
  if (accuracy.error > 0 && size < PETSC_MAX_REAL) {
    const int known = 1 + (int)(PetscFloorReal(PetscLog10Real(size)) - PetscCeilReal(PetscLog10Real(accuracy.error)));

    digits = PetscClipInterval(known, 1, digits);
  }
  return BVP4FormatScalar_Private(value, digits);
}

/* The infinite end at whose limit the solution is at x, or -1. */
static PetscInt EndAt(const Summary *s, PetscReal x)
{
  const BVP4Domain  *domain = s->bvp->mesh->domain;
  const BVP4OpenEnd *open = s->bvp->problem.ends.end;

  if (domain->cut[0] && 3 * (open[0].origin - x) > open[0].origin - domain->a) return 0;
  return domain->cut[1] && 3 * (x - open[1].origin) > domain->b - open[1].origin ? 1 : -1;
}

/* An interval far from the origin takes more digits. */
static BVP4Number Place(const Summary *s, PetscReal x, int digits)
{
  const PetscReal length = s->b - s->a, offset = PetscAbsReal(x) / length;

  if (EndAt(s, x) >= 0) return BVP4FormatReal_Private(EndAt(s, x) ? (PetscReal)INFINITY : -(PetscReal)INFINITY, digits);
  if (s->a < 0 && s->b > 0 && offset < 16 * PETSC_MACHINE_EPSILON) x = 0;
  if (offset > 1) digits = PetscMin(digits + (int)PetscLog10Real(offset), 15);
  return BVP4FormatReal_Private(x, digits);
}

/* Shows the signed extremes of a real quantity, and the greatest size of a complex one. Raises its scale to that size, unless it is
   all error. */
static PetscErrorCode ViewExtremes(Summary *s, BVP4Quantity quantity, const char name[], Accuracy *accuracy)
{
  PetscReal x[2], value[2] = {0, 0}, size;
  PetscBool real;

  PetscFunctionBegin;
  if (PetscDefined(USE_COMPLEX)) PetscCall(BVP4GetExtremes(s->bvp, quantity, BVP4_PART_IMAGINARY, NULL, &value[0], NULL, &value[1]));
  real = (PetscBool)(value[0] == 0 && value[1] == 0);
  PetscCall(BVP4GetExtremes(s->bvp, quantity, real ? BVP4_PART_REAL : BVP4_PART_ABS, &x[0], &value[0], &x[1], &value[1]));
  size = PetscMax(PetscAbsReal(value[0]), PetscAbsReal(value[1]));
  if (size > accuracy->error) accuracy->scale = PetscMax(accuracy->scale, size);
  if (!real) {
    BVP4SheetPrint_Private(&s->sheet, "max |%s|: %s at x = %s\n", name, Value(s, size, *accuracy).text, Place(s, x[1], s->digits).text);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (size <= Noise(s, *accuracy)) x[0] = x[1] = s->a; /* zero throughout */
  for (int k = 0; k < 2; k++) {
    const PetscInt     end = EndAt(s, x[k]);
    const BVP4OpenEnd *open = &s->bvp->problem.ends.end[PetscMax(end, 0)];

    if (quantity == BVP4_U && end >= 0 && open->order > 0 && open->value != 0) value[k] *= (PetscReal)INFINITY;
    BVP4SheetPrint_Private(&s->sheet, "%s %s: %s at x = %s\n", k ? "max" : "min", name, Value(s, value[k], *accuracy).text,
                           Place(s, x[k], s->digits).text);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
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
static PetscErrorCode ViewReactions(Summary *s, Accuracy shear, Accuracy moment)
{
  const PetscReal noise = Noise(s, OfReaction(shear, 0));
  PetscInt        count, least = 0, most = 0;
  BVP4Reaction   *all;
  PetscScalar     total = 0;
  Accuracy        sum = {0};

  PetscFunctionBegin;
  BVP4CallUntrapped_Private(BVP4FindReactions_Private(s->bvp, &count, &all));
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
  PetscCall(PetscFree(all));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void WarnOfDigits(Summary *s, PetscReal error, const char of[], const char cause[])
{
  const int digits = error < 1 ? (int)-PetscLog10Real(error) : 0;

  if (!digits) BVP4SheetPrint_Private(&s->sheet, "warning: no digit%s can be trusted. %s\n", of, cause);
  else BVP4SheetPrint_Private(&s->sheet, "warning: only about %d digit%s%s can be trusted. %s\n", digits, digits > 1 ? "s" : "", of, cause);
}

/* The tolerance counts as the user's if it is not the default. A loose one excuses an adaptive partition. */
static PetscErrorCode WarnOfErrors(Summary *s, Accuracy shear)
{
  PetscObject     object = (PetscObject)s->bvp;
  const PetscReal tol = s->bvp->settings.tol;
  const PetscBool adaptive = (PetscBool)(s->bvp->settings.partition == BVP4_PARTITION_ADAPTIVE);
  const PetscReal allowed = PetscMax(PETSC_SQRT_MACHINE_EPSILON, adaptive ? tol : 0);
  const char     *cause = "The partition is fixed: try more panels, or -bvp4_partition adaptive.";
  PetscBool       given;

  PetscFunctionBegin;
  PetscCall(PetscOptionsHasName(object->options, object->prefix, "-bvp4_tol", &given));
  if (adaptive) cause = "Rounding errors grow near resonance, buckling, a mechanism or singular data; a quad-precision build keeps more.";
  if (!(s->estimate <= allowed)) WarnOfDigits(s, s->estimate, "", cause);
  else if (shear.scale > 0 && shear.error > PetscSqrtReal(allowed) * shear.scale)
    WarnOfDigits(s, shear.error / shear.scale, " of the shear and the reactions", cause);
  else if ((given || tol != BVP4_DEFAULT_TOL) && s->estimate > tol)
    BVP4SheetPrint_Private(&s->sheet, "warning: the error estimate misses the tolerance %s. %s\n", BVP4FormatReal_Private(tol, 3).text,
                           adaptive ? "Rounding allows no better at this precision." : cause);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The equation was solved as it stands, but it is unlikely to describe what the user has in mind. */
static PetscErrorCode WarnOfModel(Summary *s)
{
  PetscBool buckled;

  PetscFunctionBegin;
  PetscCall(BVP4IsPastBuckling(s->bvp, &buckled));
  if (buckled)
    BVP4SheetPrint_Private(&s->sheet, "warning: the beam is compressed past its lowest buckling load. This equilibrium is unstable.\n");
  if (s->bvp->statement.equation && s->bvp->problem.text->loose_stiffness)
    BVP4SheetPrint_Private(&s->sheet,
                           "warning: the factor of u'''' varies, and stands outside the bracket. A beam whose stiffness EI varies "
                           "obeys (EI*u'')'', which is not EI*u''''.\n");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Summarize(Summary *s)
{
  Accuracy  u = {0}, moment = {0}, shear = {0};
  PetscBool beam;

  PetscFunctionBegin;
  PetscCall(BVP4ViewProblem_Private(s->bvp, &s->sheet));
  BVP4SheetPrint_Private(&s->sheet, "panels: %" PetscInt_FMT "\n", s->bvp->mesh->partition.total);
  BVP4SheetPrint_Private(&s->sheet, "error estimate: %s\n", BVP4FormatReal_Private(s->estimate, 2).text);
  PetscCall(ViewExtremes(s, BVP4_U, "u", &u));
  PetscCall(BVP4IsBeam(s->bvp, &beam));
  if (beam) {
    if (s->estimate < PETSC_MAX_REAL) BVP4CallUntrapped_Private(BVP4EstimateForces_Private(s->bvp, &moment.error, &shear.error));
    PetscCall(ViewExtremes(s, BVP4_MOMENT, "moment", &moment));
    shear.scale = moment.scale / (s->b - s->a);
    PetscCall(ViewExtremes(s, BVP4_SHEAR, "shear", &shear));
    PetscCall(ViewReactions(s, shear, moment));
  }
  PetscCall(WarnOfErrors(s, shear));
  PetscCall(WarnOfModel(s));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SummaryView(BVP4 bvp, PetscViewer viewer)
{
  Summary   s = {.bvp = bvp, .digits = LEAST_DIGITS};
  PetscBool ascii;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(bvp, &viewer));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  PetscCheck(ascii, BVP4Comm_Private(bvp), PETSC_ERR_SUP, "The summary needs an ASCII viewer");
  PetscCall(BVP4GetErrorEstimate(bvp, &s.estimate));
  PetscCall(BVP4RaiseIfFailed_Private(bvp));
  PetscCall(BVP4GetShown_Private(bvp, &s.a, &s.b));
  s.noise = PetscClipInterval(s.estimate, ROUNDINGS * PETSC_MACHINE_EPSILON, PETSC_SQRT_MACHINE_EPSILON);
  while (s.digits < MOST_DIGITS && s.estimate * PetscPowRealInt(10, s.digits + 1) <= 1) s.digits++;
  PetscCall(BVP4SheetBegin_Private(viewer, &s.sheet));
  PetscCall(Summarize(&s));
  PetscCall(BVP4SheetEnd_Private(&s.sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}
