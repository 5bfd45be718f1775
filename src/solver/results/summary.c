/* The summary of a solution, as `name: value` lines. */
#include "solver/results/report.h"

enum {
  MOST_DIGITS = 12,
  LEAST_DIGITS = 4,
  MOST_REACTIONS = 24, /* that are listed one by one */
  MOST_BYTES = 600     /* of the equation or the conditions */
};

typedef struct {
  BVP4        bvp;
  PetscViewer viewer;
  PetscReal   a, b;
  PetscReal   noise; /* the relative size below which a value is shown as 0 */
  int         digits;
} Summary;

static PetscErrorCode ViewText(PetscViewer viewer, const char name[], const char text[])
{
  char   line[MOST_BYTES + 1];
  size_t length;

  PetscFunctionBegin;
  if (!text) PetscFunctionReturn(PETSC_SUCCESS);
  length = PetscMin(strlen(text), (size_t)MOST_BYTES);
  while (length && (text[length] & 0xC0) == 0x80) length--; /* not within a character */
  PetscCall(PetscStrncpy(line, text, length + 1));
  PetscCall(PetscViewerASCIIPrintf(viewer, "%s: %s%s\n", name, line, text[length] ? " ..." : ""));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ViewProblem_Private(BVP4 bvp, PetscViewer viewer)
{
  const char *equation, *conditions;
  PetscReal   a, b;

  PetscFunctionBegin;
  PetscCall(BVP4GetTextAsUnderstood(bvp, &equation, &conditions));
  PetscCall(BVP4GetInterval(bvp, &a, &b));
  PetscCall(ViewText(viewer, "equation", equation));
  PetscCall(ViewText(viewer, "conditions", conditions));
  PetscCall(PetscViewerASCIIPrintf(viewer, "interval: %s, %s\n", BVP4FormatReal_Private(a, 15).text, BVP4FormatReal_Private(b, 15).text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsNoise(const Summary *s, PetscScalar value, PetscReal scale)
{
  return (PetscBool)(PetscAbsScalar(value) <= s->noise * scale && scale < PETSC_MAX_REAL);
}

static BVP4Number Value(const Summary *s, PetscScalar value, PetscReal scale)
{
  return BVP4FormatScalar_Private(IsNoise(s, value, scale) ? 0 : value, s->digits);
}

/* An interval far from the origin takes more digits. */
static BVP4Number Place(const Summary *s, PetscReal x, int digits)
{
  const PetscReal length = s->b - s->a, offset = PetscAbsReal(x) / length;

  if (s->a < 0 && s->b > 0 && offset < 16 * PETSC_MACHINE_EPSILON) x = 0;
  if (offset > 1) digits = PetscMin(digits + (int)PetscLog10Real(offset), 15);
  return BVP4FormatReal_Private(x, digits);
}

/* Shows the signed extremes of a real quantity, and the greatest size of a complex one. Raises *scale to that size. */
static PetscErrorCode ViewExtremes(const Summary *s, BVP4Quantity quantity, const char name[], PetscReal *scale)
{
  PetscReal x[2], value[2] = {0, 0};

  PetscFunctionBegin;
  if (PetscDefined(USE_COMPLEX)) PetscCall(BVP4GetExtremes(s->bvp, quantity, BVP4_PART_IMAGINARY, NULL, &value[0], NULL, &value[1]));
  if (value[0] != 0 || value[1] != 0) {
    PetscCall(BVP4GetExtremes(s->bvp, quantity, BVP4_PART_ABS, NULL, NULL, x, value));
    *scale = PetscMax(*scale, value[0]);
    PetscCall(
      PetscViewerASCIIPrintf(s->viewer, "max |%s|: %s at x = %s\n", name, Value(s, value[0], *scale).text, Place(s, x[0], s->digits).text));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(BVP4GetExtremes(s->bvp, quantity, BVP4_PART_REAL, &x[0], &value[0], &x[1], &value[1]));
  *scale = PetscMax(*scale, PetscMax(PetscAbsReal(value[0]), PetscAbsReal(value[1])));
  if (IsNoise(s, value[0], *scale) && IsNoise(s, value[1], *scale)) x[0] = x[1] = s->a; /* zero throughout */
  for (int k = 0; k < 2; k++)
    PetscCall(PetscViewerASCIIPrintf(s->viewer, "%s %s: %s at x = %s\n", k ? "max" : "min", name, Value(s, value[k], *scale).text,
                                     Place(s, x[k], s->digits).text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewReaction(const Summary *s, const char name[], PetscReal x, PetscScalar force, PetscScalar couple, PetscReal shear,
                                   PetscReal moment)
{
  const BVP4Number turning = Value(s, couple, moment);
  const PetscBool  turns = (PetscBool)(strcmp(turning.text, "0") != 0);

  PetscFunctionBegin;
  PetscCall(PetscViewerASCIIPrintf(s->viewer, "%s at x = %s: force %s%s%s\n", name, Place(s, x, MOST_DIGITS).text,
                                   Value(s, force, shear).text, turns ? ", couple " : "", turns ? turning.text : ""));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Of many reactions, only those at the ends and those with the least and the greatest force. */
static PetscErrorCode ViewReactions(const Summary *s, PetscReal shear, PetscReal moment)
{
  PetscInt     count, least = 0, most = 0;
  PetscReal   *x;
  PetscScalar *force, *couple, total = 0;

  PetscFunctionBegin;
  PetscCall(BVP4GetReactions(s->bvp, &count, &x, &force, &couple));
  for (PetscInt k = 0; k < count; k++) {
    total += force[k];
    if (PetscRealPart(force[least] - force[k]) > s->noise * shear) least = k;
    if (PetscRealPart(force[k] - force[most]) > s->noise * shear) most = k;
    if (count <= MOST_REACTIONS || k == 0 || k == count - 1)
      PetscCall(ViewReaction(s, "reaction", x[k], force[k], couple[k], shear, moment));
  }
  if (count > MOST_REACTIONS) {
    PetscCall(ViewReaction(s, "min reaction", x[least], force[least], couple[least], shear, moment));
    PetscCall(ViewReaction(s, "max reaction", x[most], force[most], couple[most], shear, moment));
    PetscCall(PetscViewerASCIIPrintf(s->viewer, "reactions: %" PetscInt_FMT "; -bvp4_view_reactions lists them all\n", count));
  }
  if (count > 1) PetscCall(PetscViewerASCIIPrintf(s->viewer, "sum of reactions: %s\n", Value(s, total, count * shear).text));
  PetscCall(PetscFree(x));
  PetscCall(PetscFree(force));
  PetscCall(PetscFree(couple));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The tolerance counts as the user's if it is not the default. A loose one excuses an adaptive partition. */
static PetscErrorCode ViewWarning(const Summary *s, PetscReal estimate)
{
  const char       *prefix, *cause;
  BVP4PartitionType partition;
  PetscReal         tol;
  PetscBool         given, adaptive;

  PetscFunctionBegin;
  PetscCall(BVP4GetOptionsPrefix(s->bvp, &prefix));
  PetscCall(PetscOptionsHasName(NULL, prefix, "-bvp4_tol", &given));
  PetscCall(BVP4GetTolerances(s->bvp, &tol, NULL));
  PetscCall(BVP4GetPartitionType(s->bvp, &partition));
  adaptive = (PetscBool)(partition == BVP4_PARTITION_ADAPTIVE);
  if (adaptive) cause = "Rounding errors grow near resonance, buckling, a mechanism or singular data; a quad-precision build keeps more.";
  else cause = "The partition is fixed: try more panels, or -bvp4_partition adaptive.";
  if (!(estimate <= PETSC_SQRT_MACHINE_EPSILON) && !(adaptive && estimate <= tol)) {
    const int digits = estimate < 1 ? (int)-PetscLog10Real(estimate) : 0;

    if (!digits) PetscCall(PetscViewerASCIIPrintf(s->viewer, "warning: no digit can be trusted. %s\n", cause));
    else
      PetscCall(
        PetscViewerASCIIPrintf(s->viewer, "warning: only about %d digit%s can be trusted. %s\n", digits, digits > 1 ? "s" : "", cause));
  } else if ((given || tol != 100 * PETSC_MACHINE_EPSILON) && estimate > tol) {
    PetscCall(PetscViewerASCIIPrintf(s->viewer, "warning: the error estimate misses the tolerance %s. %s\n",
                                     BVP4FormatReal_Private(tol, 3).text,
                                     adaptive ? "Rounding allows no better at this precision." : cause));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SummaryView(BVP4 bvp, PetscViewer viewer)
{
  Summary             s = {.bvp = bvp, .viewer = viewer};
  BVP4ConvergedReason reason;
  const char         *why;
  PetscReal           estimate, size = 0, moment = 0, shear;
  PetscInt            m;
  PetscBool           beam, ascii;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(bvp, &s.viewer));
  PetscCall(PetscObjectTypeCompare((PetscObject)s.viewer, PETSCVIEWERASCII, &ascii));
  PetscCheck(ascii, PetscObjectComm((PetscObject)bvp), PETSC_ERR_SUP, "The summary needs an ASCII viewer");
  PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
  PetscCall(BVP4GetConvergedReason(bvp, &reason));
  PetscCall(BVP4GetConvergedReasonString(bvp, &why));
  PetscCheck(reason > 0, PetscObjectComm((PetscObject)bvp), PETSC_ERR_NOT_CONVERGED, "%s", why);
  PetscCall(BVP4GetInterval(bvp, &s.a, &s.b));
  PetscCall(BVP4GetPanelCount(bvp, &m));
  PetscCall(BVP4IsBeam(bvp, &beam));
  s.noise = PetscMin(PetscMax(estimate, 64 * PETSC_MACHINE_EPSILON), PETSC_SQRT_MACHINE_EPSILON);
  s.digits = LEAST_DIGITS;
  while (s.digits < MOST_DIGITS && estimate * PetscPowRealInt(10, s.digits + 1) <= 1) s.digits++;

  PetscCall(BVP4ViewProblem_Private(bvp, s.viewer));
  PetscCall(PetscViewerASCIIPrintf(s.viewer, "panels: %" PetscInt_FMT "\n", m));
  PetscCall(PetscViewerASCIIPrintf(s.viewer, "error estimate: %s\n", BVP4FormatReal_Private(estimate, 2).text));
  PetscCall(ViewExtremes(&s, BVP4_U, "u", &size));
  if (beam) {
    PetscCall(ViewExtremes(&s, BVP4_MOMENT, "moment", &moment));
    shear = moment / (s.b - s.a);
    PetscCall(ViewExtremes(&s, BVP4_SHEAR, "shear", &shear));
    PetscCall(ViewReactions(&s, shear, moment));
  }
  PetscCall(ViewWarning(&s, estimate));
  PetscFunctionReturn(PETSC_SUCCESS);
}
