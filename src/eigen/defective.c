/* Eigenvalues that meet and have only one mode between them, as at critical damping or the onset of flutter. Near p of them the
   characteristic function is the product of p small factors, so a rounding of size r in it moves one by the d for which

     d prod_j max(gap_j, d) / size = r,

   over the others j. Two partitions need not show this, since they share the rounding of the coefficients. */
#include "eigen/eigenimpl.h"

/* Eigenvalues that are farther apart than this share of their size cost each other no more than the estimate's margin. */
#define NEAR ((PetscReal)1 / 2)

static PetscComplex Entry(const BVP4Mode *mode, size_t k)
{
  return BVP4FromPair_Private(mode->function[0]->y[k], mode->function[1] ? mode->function[1]->y[k] : 0);
}

/* The sine of the angle between two modes, as arrays.  */
static PetscErrorCode Angle(const BVP4Mode *p, const BVP4Mode *q, PetscReal *sine)
{
  const BVP4Field *field = p->function[0];
  PetscReal        largest[2] = {0, 0};
  struct {
    PetscReal pp, qq, re, im;
  } sums = {0, 0, 0, 0};

  PetscFunctionBegin;

  for (size_t k = 0; k < field->entries; k++) {
    largest[0] = PetscMax(largest[0], PetscAbsComplex(Entry(p, k)));
    largest[1] = PetscMax(largest[1], PetscAbsComplex(Entry(q, k)));
  }
  PetscCall(BVP4Reduce_Private(&field->mesh->partition, largest, 2, MPIU_REAL, MPIU_MAX));
  for (size_t k = 0; k < field->entries; k++) {
    const PetscComplex u = Entry(p, k) / largest[0], v = Entry(q, k) / largest[1], product = u * PetscConjComplex(v);

    sums.pp += PetscSqr(PetscAbsComplex(u));
    sums.qq += PetscSqr(PetscAbsComplex(v));
    sums.re += PetscRealPartComplex(product);
    sums.im += PetscImaginaryPartComplex(product);
  }
  PetscCall(BVP4Reduce_Private(&field->mesh->partition, &sums, 4, MPIU_REAL, MPIU_SUM));
  *sine = PetscSqrtReal(PetscMax(1 - (PetscSqr(sums.re) + PetscSqr(sums.im)) / (sums.pp * sums.qq), 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The d of the formula above, in units of the size. The gaps ascend. */
static PetscReal Movement(PetscInt count, const PetscReal gaps[], PetscReal rounding)
{
  PetscReal movement = rounding;

  for (PetscInt within = count; within >= 0; within--) {
    movement = PetscPowReal(rounding, (PetscReal)1 / (within + 1));
    if (!within || movement >= gaps[within - 1]) break;
    rounding /= gaps[within - 1];
  }
  return movement;
}

/* A neighbour with another mode does no harm, so a gap counts as at least the angle between the two. If the mode of the nearest
   neighbour is not known, it is taken to be this one. */
static PetscErrorCode Charge(const BVP4Modes *modes, PetscReal size, BVP4Mode *mode)
{
  PetscReal gaps[BVP4_MAX_DEGREE + 1], known = NEAR, unknown = NEAR;
  PetscInt  count = 0;

  PetscFunctionBegin;
  for (const BVP4Mode *other = modes->mode; other < modes->mode + modes->count; other++) {
    const PetscReal gap = PetscAbsComplex(other->value - mode->value) / size;
    PetscReal       sine = 1;

    if (other == mode || gap >= NEAR) continue;
    if (other->function[0]) {
      PetscCall(Angle(mode, other, &sine));
      known = PetscMin(known, gap);
    } else unknown = PetscMin(unknown, gap);
    if (sine >= NEAR) continue;
    gaps[count++] = PetscMax(gap, sine);
    PetscCall(PetscSortReal(count, gaps));
    count = PetscMin(count, BVP4_MAX_DEGREE);
  }
  if (unknown < known) gaps[count++] = unknown;
  PetscCall(PetscSortReal(count, gaps));
  if (count) mode->error += size * Movement(count, gaps, 2 * PETSC_MACHINE_EPSILON * mode->terms / size);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenChargeDefects_Private(BVP4Eigen eigen)
{
  PetscFunctionBegin;
  for (BVP4Mode *mode = eigen->modes.mode; mode < eigen->modes.mode + eigen->nconv; mode++)
    PetscCall(Charge(&eigen->modes, BVP4EigenUnit_Private(eigen, mode->value), mode));
  PetscFunctionReturn(PETSC_SUCCESS);
}
