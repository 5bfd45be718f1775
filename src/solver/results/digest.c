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

static PetscErrorCode FindForces(BVP4 bvp, BVP4Digest *digest)
{
  BVP4Range *moment = &digest->ranges[1], *shear = &digest->ranges[2];

  PetscFunctionBegin;
  if (digest->estimate < PETSC_MAX_REAL) PetscCall(BVP4EstimateForces_Private(bvp, &moment->error, &shear->error));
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
  PetscCall(FindRange(bvp, BVP4_U, &digest->ranges[0]));
  if (digest->beam) PetscCall(FindForces(bvp, digest));
  if (BVP4Has_Private(bvp, BVP4_HAS_NOTES)) PetscCall(BVP4NotesAppend_Private(&digest->notes, &bvp->notes));
  PetscCall(FindNamed(bvp, digest));
  PetscCall(WarnOfErrors(bvp, digest));
  PetscCall(WarnOfModel(bvp, &digest->notes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WithDigest(BVP4 bvp, BVP4DigestFn *use, void *ctx)
{
  BVP4Digest     digest = {0};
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
  BVP4CallUntrapped_Private(WithDigest(bvp, use, ctx));
  PetscFunctionReturn(PETSC_SUCCESS);
}
