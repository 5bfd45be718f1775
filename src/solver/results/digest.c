#include "solver/results/digest.h"

PetscReal BVP4PlaceOrEnd_Private(BVP4 bvp, PetscReal x)
{
  const BVP4Domain  *domain = bvp->mesh->domain;
  const BVP4OpenEnd *open = bvp->problem.ends.end;

  if (domain->cut[0] && 3 * (open[0].origin - x) > open[0].origin - domain->a) return -(PetscReal)INFINITY;
  return domain->cut[1] && 3 * (x - open[1].origin) > domain->b - open[1].origin ? (PetscReal)INFINITY : x;
}

/* Raises the range's scale to its size. */
static PetscErrorCode FindRange(BVP4 bvp, BVP4Quantity quantity, BVP4Range *range)
{
  PetscReal *x = range->x, *value = range->value, imaginary[2] = {0, 0};

  PetscFunctionBegin;
  range->name = BVP4Quantities[quantity];
  if (PetscDefined(USE_COMPLEX)) PetscCall(BVP4GetExtremes(bvp, quantity, BVP4_PART_IMAGINARY, NULL, &imaginary[0], NULL, &imaginary[1]));
  range->real = (PetscBool)(imaginary[0] == 0 && imaginary[1] == 0);
  PetscCall(BVP4GetExtremes(bvp, quantity, BVP4_PART_REAL, &x[0], &value[0], &x[1], &value[1]));
  x[2] = x[value[1] > -value[0]];
  value[2] = PetscMax(-value[0], value[1]);
  if (!range->real) PetscCall(BVP4GetExtremes(bvp, quantity, BVP4_PART_ABS, NULL, NULL, &x[2], &value[2]));
  if (value[2] > range->error) range->scale = PetscMax(range->scale, value[2]);
  for (int k = 0; k < 3; k++) {
    const BVP4OpenEnd *open;

    x[k] = BVP4PlaceOrEnd_Private(bvp, x[k]);
    open = &bvp->problem.ends.end[x[k] > 0];
    if (quantity == BVP4_U && PetscIsInfReal(x[k]) && open->order > 0 && open->value != 0) value[k] *= (PetscReal)INFINITY;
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
  PetscFunctionBegin;
  PetscCall(BVP4GetErrorEstimate(bvp, &digest->estimate));
  PetscCall(BVP4RaiseIfFailed_Private(bvp));
  PetscCall(BVP4GetShown_Private(bvp, &digest->a, &digest->b));
  PetscCall(BVP4IsBeam(bvp, &digest->beam));
  digest->nranges = digest->beam ? 3 : 1;
  PetscCall(PetscCalloc1(digest->nranges, &digest->ranges));
  PetscCall(FindRange(bvp, BVP4_U, &digest->ranges[0]));
  if (digest->beam) PetscCall(FindForces(bvp, digest));
  if (BVP4Has_Private(bvp, BVP4_HAS_NOTES)) PetscCall(BVP4NotesAppend_Private(&digest->notes, &bvp->notes));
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
