#include "solver/results/digest.h"

static PetscErrorCode FindRange(BVP4 bvp, BVP4Quantity quantity, BVP4Range *range)
{
  BVP4Reader reader;

  PetscFunctionBegin;
  PetscCall(BVP4ReadSolution_Private(bvp, quantity, &reader));
  PetscCall(BVP4FindRange_Private(&reader, range));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindNamed(BVP4 bvp, BVP4Digest *digest)
{
  BVP4Named *named;

  PetscFunctionBegin;
  PetscCall(BVP4GetNamed_Private(bvp, &named));
  for (PetscInt k = 0; named && k < named->formulas->nresults; k++) {
    if (named->formulas->formulas[k].number) PetscCall(BVP4NamedNoteNumber_Private(named, k, "", &digest->notes));
    else {
      PetscCall(BVP4NamedGetRange_Private(named, k, &digest->ranges[digest->nranges]));
      PetscCall(BVP4NoteRange_Private(&digest->ranges[digest->nranges++], "", &digest->notes));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WarnOfDigits(BVP4Digest *digest, PetscReal error, const char of[], const char cause[])
{
  const int digits = error < 1 ? (int)-PetscLog10Real(error) : 0;

  if (!digits) return BVP4NotesAddText_Private(&digest->notes, BVP4_NOTE_WARNING, "no digit%s can be trusted. %s", of, cause);
  return BVP4NotesAddText_Private(&digest->notes, BVP4_NOTE_WARNING, "only about %d digit%s%s can be trusted. %s", digits,
                                  digits > 1 ? "s" : "", of, cause);
}

/* The tolerance counts as the user's if it is not the default. A loose one excuses an adaptive partition. */
static PetscErrorCode WarnOfErrors(BVP4 bvp, BVP4Digest *digest)
{
  PetscObject      object = (PetscObject)bvp;
  const BVP4Range *shear = digest->beam ? &digest->ranges[2] : NULL;
  const PetscReal  tol = bvp->settings.tol;
  const PetscBool  adaptive = (PetscBool)(bvp->settings.partition == BVP4_PARTITION_ADAPTIVE);
  const PetscReal  allowed = PetscMax(PETSC_SQRT_MACHINE_EPSILON, adaptive ? tol : 0);
  const char      *cause = "The partition is fixed: try more panels, or -bvp4_partition adaptive.";
  PetscBool        given = (PetscBool)(tol != BVP4_DEFAULT_TOL);

  PetscFunctionBegin;
  if (!given && digest->estimate > tol) PetscCall(PetscOptionsHasName(object->options, object->prefix, "-bvp4_tol", &given));
  if (adaptive) cause = "Rounding errors grow near resonance, buckling, a mechanism or singular data; a quad-precision build keeps more.";
  if (!(digest->estimate <= allowed)) PetscCall(WarnOfDigits(digest, digest->estimate, "", cause));
  else if (shear && shear->scale > 0 && shear->error > PetscSqrtReal(allowed) * shear->scale)
    PetscCall(WarnOfDigits(digest, shear->error / shear->scale, " of the shear and the reactions", cause));
  else if (given && digest->estimate > tol)
    PetscCall(BVP4NotesAddText_Private(&digest->notes, BVP4_NOTE_WARNING, "the error estimate misses the tolerance %s. %s",
                                       BVP4FormatReal_Private(tol, 3).text,
                                       adaptive ? "Rounding allows no better at this precision." : cause));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The equation was solved as it stands, but it is unlikely to describe what the user has in mind. */
static PetscErrorCode WarnOfModel(BVP4 bvp, BVP4Notes *notes)
{
  PetscBool buckled;

  PetscFunctionBegin;
  PetscCall(BVP4IsPastBuckling(bvp, &buckled));
  if (buckled)
    PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING,
                                       "the beam is compressed past its lowest buckling load. This equilibrium is unstable."));
  if (bvp->statement.equation && bvp->problem.text->loose_stiffness)
    PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING,
                                       "the factor of u'''' varies, and stands outside the bracket. A beam whose stiffness EI varies "
                                       "obeys (EI*u'')'', which is not EI*u''''."));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Any value of the shear bounds its scale from below. If one dwarfs its error, there is no warning, and no need to search for the peak. */
static PetscErrorCode IsShearSound(BVP4 bvp, const BVP4Digest *digest, PetscBool *sound)
{
  const PetscReal x[3] = {digest->a, digest->a + (digest->b - digest->a) / 3, digest->b};
  PetscScalar     shear[3];

  PetscFunctionBegin;
  PetscCall(BVP4EvaluateQuantity(bvp, BVP4_SHEAR, BVP4_SIDE_RIGHT, 3, x, shear));
  *sound = PETSC_FALSE;
  for (int k = 0; k < 3; k++)
    if (!PetscIsInfOrNanScalar(shear[k]) && digest->ranges[2].error <= PetscSqrtReal(PETSC_SQRT_MACHINE_EPSILON) * PetscAbsScalar(shear[k]))
      *sound = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindForces(BVP4 bvp, BVP4Digest *digest)
{
  BVP4Range *moment = &digest->ranges[1], *shear = &digest->ranges[2];
  PetscBool  sound = PETSC_FALSE;

  PetscFunctionBegin;
  if (digest->estimate < PETSC_MAX_REAL) PetscCall(BVP4EstimateForces_Private(bvp, &moment->error, &shear->error));
  if (digest->brief) PetscCall(IsShearSound(bvp, digest, &sound));
  if (sound) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(FindRange(bvp, BVP4_MOMENT, moment));
  shear->scale = moment->scale / (digest->b - digest->a);
  PetscCall(FindRange(bvp, BVP4_SHEAR, shear));
  PetscCall(BVP4FindReactions_Private(bvp, &digest->nreactions, &digest->reactions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Find(BVP4 bvp, BVP4Digest *digest)
{
  PetscInt results;
  PetscFunctionBegin;
  PetscCall(BVP4GetErrorEstimate(bvp, &digest->estimate));
  PetscCall(BVP4RaiseIfFailed_Private(bvp));
  PetscCall(BVP4GetShown_Private(bvp, &digest->a, &digest->b));
  PetscCall(BVP4IsBeam(bvp, &digest->beam));
  PetscCall(BVP4GetResultCount(bvp, &results));
  digest->nranges = digest->builtin = digest->beam ? 3 : 1;
  PetscCall(PetscCalloc1(digest->builtin + results, &digest->ranges));
  if (!digest->brief) PetscCall(FindRange(bvp, BVP4_U, &digest->ranges[0]));
  if (digest->beam) PetscCall(FindForces(bvp, digest));
  if (BVP4Has_Private(bvp, BVP4_HAS_NOTES)) PetscCall(BVP4NotesAppend_Private(&digest->notes, &bvp->notes));
  PetscCall(FindNamed(bvp, digest));
  PetscCall(WarnOfErrors(bvp, digest));
  PetscCall(WarnOfModel(bvp, &digest->notes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WithDigest(BVP4 bvp, PetscBool brief, BVP4DigestFn *use, void *ctx)
{
  BVP4Digest     digest = {.brief = brief};
  PetscErrorCode error;

  PetscFunctionBegin;
  error = Find(bvp, &digest);
  if (!error) error = use(bvp, &digest, ctx);
  PetscCall(PetscFree(digest.ranges));
  PetscCall(PetscFree(digest.reactions));
  PetscCall(BVP4NotesClear_Private(&digest.notes));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4WithDigest_Private(BVP4 bvp, BVP4DigestFn *use, void *ctx)
{
  PetscFunctionBegin;
  BVP4CallUntrapped_Private(WithDigest(bvp, PETSC_FALSE, use, ctx));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode JoinWarnings(PETSC_UNUSED BVP4 bvp, const BVP4Digest *digest, void *ctx)
{
  const BVP4Notes *notes = &digest->notes;
  char           **lines = ctx;
  size_t           size = 0, used = 0;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < notes->count; k++)
    if (notes->note[k].kind == BVP4_NOTE_WARNING) size += strlen(notes->note[k].text) + 1;
  if (!size) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(size + 1, lines));
  for (PetscInt k = 0; k < notes->count; k++)
    if (notes->note[k].kind == BVP4_NOTE_WARNING) used += (size_t)snprintf(*lines + used, size + 1 - used, "%s\n", notes->note[k].text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetWarnings(BVP4 bvp, char *warnings[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(warnings, 2);
  *warnings = NULL;
  BVP4CallUntrapped_Private(WithDigest(bvp, PETSC_TRUE, JoinWarnings, warnings));
  PetscFunctionReturn(PETSC_SUCCESS);
}
