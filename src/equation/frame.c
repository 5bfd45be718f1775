#include "equation/frame.h"

/* A sum this small beside its terms is taken for zero, as when the text spells out the shear of a beam. */
#define CANCELLED (8 * PETSC_MACHINE_EPSILON)

/* *sum += weight datum. A weight of zero does not need its datum to be finite. */
static void AddProduct(PetscScalar weight, PetscScalar datum, PetscScalar *sum)
{
  const PetscScalar before = *sum;

  if (weight == 0) return;
  *sum += weight * datum;
  if (PetscAbsScalar(*sum) < CANCELLED * PetscAbsScalar(before)) *sum = 0;
}

/* Each substitutes in one set of weights w, and leaves the weights of M and V in `forces`. */
static void ToDerivatives(const BVP4Frame *frame, PetscScalar w[4], PetscScalar forces[2])
{
  forces[0] = w[2];
  forces[1] = w[3];
  w[2] = w[3] = 0;
  AddProduct(forces[0], frame->c, &w[2]);
  AddProduct(forces[1], frame->c, &w[3]);
  AddProduct(forces[1], frame->dc, &w[2]);
  AddProduct(forces[1], frame->P, &w[1]);
}

static void ToForces(const BVP4Frame *frame, PetscScalar w[4], PetscScalar forces[2])
{
  if (w[3] != 0) w[3] /= frame->c;
  AddProduct(-w[3], frame->dc, &w[2]);
  AddProduct(-w[3], frame->P, &w[1]);
  if (w[2] != 0) w[2] /= frame->c;
  forces[0] = -w[2];
  forces[1] = -w[3];
}

void BVP4ConvertSide_Private(const BVP4Frame *frame, BVP4Form to, PetscInt side, PetscInt row, BVP4Relation *relation)
{
  PetscScalar *w = BVP4Side_Private(&relation->rows, side, row), *mass = BVP4Side_Private(&relation->mass, side, row);
  PetscScalar  forces[2], mass_forces[2]; /* with the sign with which m, v and Q enter */

  if (to == BVP4_FORM_FORCES) {
    ToForces(frame, w, forces);
    ToForces(frame, mass, mass_forces);
  } else {
    ToDerivatives(frame, w, forces);
    ToDerivatives(frame, mass, mass_forces);
  }
  AddProduct(-forces[0], frame->m, &relation->rows.value[row]);
  AddProduct(-forces[1], frame->v, &relation->rows.value[row]);
  AddProduct(-forces[1], frame->Q, &mass[1]);
  if (mass_forces[1] != 0 && frame->Q != 0) mass[1] = (PetscReal)NAN;
}

static PetscBool WeightsAreFinite(const BVP4Relation *relation)
{
  PetscScalar sum = 0; /* of zeros, unless a factor is not finite */

  for (PetscInt i = 0; i < 4; i++)
    for (PetscInt j = 0; j < 4; j++)
      sum +=
        0 * relation->rows.left[i][j] + 0 * relation->rows.right[i][j] + 0 * relation->mass.left[i][j] + 0 * relation->mass.right[i][j];
  return (PetscBool)(sum == 0);
}

const BVP4Relation *BVP4FindInfiniteRows_Private(const BVP4Conditions *conditions)
{
  if (!WeightsAreFinite(&conditions->ends)) return &conditions->ends;
  for (PetscInt i = 0; i < conditions->njoints; i++)
    if (!WeightsAreFinite(&conditions->joints[i])) return &conditions->joints[i];
  return NULL;
}
