#include "equation/frame.h"

/* A sum this small beside its terms is taken for zero, as when the text spells out the shear of a beam. */
#define CANCELLED (8 * PETSC_MACHINE_EPSILON)

void BVP4AddProduct_Private(PetscScalar weight, PetscScalar datum, PetscScalar *sum)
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
  BVP4AddProduct_Private(forces[0], frame->c, &w[2]);
  BVP4AddProduct_Private(forces[1], frame->c, &w[3]);
  BVP4AddProduct_Private(forces[1], frame->dc, &w[2]);
  BVP4AddProduct_Private(forces[1], frame->P, &w[1]);
}

static void ToForces(const BVP4Frame *frame, PetscScalar w[4], PetscScalar forces[2])
{
  if (w[3] != 0) w[3] /= frame->c;
  BVP4AddProduct_Private(-w[3], frame->dc, &w[2]);
  BVP4AddProduct_Private(-w[3], frame->P, &w[1]);
  if (w[2] != 0) w[2] /= frame->c;
  forces[0] = -w[2];
  forces[1] = -w[3];
}

PetscScalar BVP4ConvertWeights_Private(const BVP4Frame *frame, BVP4Form to, PetscScalar w[4], PetscScalar *value)
{
  PetscScalar forces[2]; /* with the sign with which m, v and Q enter */

  if (to == BVP4_FORM_FORCES) ToForces(frame, w, forces);
  else ToDerivatives(frame, w, forces);
  if (value) {
    BVP4AddProduct_Private(-forces[0], frame->m, value);
    BVP4AddProduct_Private(-forces[1], frame->v, value);
  }
  return forces[1];
}

void BVP4ConvertSide_Private(const BVP4Frame *frame, BVP4Form to, PetscInt side, PetscInt row, BVP4Relation *relation)
{
  PetscScalar      *mass = BVP4Side_Private(&relation->mass, side, row);
  const PetscScalar shear = BVP4ConvertWeights_Private(frame, to, BVP4Side_Private(&relation->rows, side, row), &relation->rows.value[row]);
  const PetscScalar mass_shear = BVP4ConvertWeights_Private(frame, to, mass, NULL);

  BVP4AddProduct_Private(-shear, frame->Q, &mass[1]);
  if (mass_shear != 0 && frame->Q != 0) mass[1] = (PetscReal)NAN;
}

/* Zero, unless a weight is not finite. */
static PetscScalar ZeroTimes(const BVP4Rows *rows)
{
  PetscScalar sum = 0;

  for (PetscInt i = 0; i < 4; i++)
    for (PetscInt j = 0; j < 4; j++) sum += 0 * rows->left[i][j] + 0 * rows->right[i][j];
  return sum;
}

static PetscBool WeightsAreFinite(const BVP4Relation *relation)
{
  PetscScalar sum = ZeroTimes(&relation->rows) + ZeroTimes(&relation->mass);

  for (PetscInt k = 0; k < relation->nhigher; k++) sum += ZeroTimes(&relation->higher[k]);
  return (PetscBool)(sum == 0);
}

const BVP4Relation *BVP4FindInfiniteRows_Private(const BVP4Conditions *conditions)
{
  if (!WeightsAreFinite(&conditions->ends)) return &conditions->ends;
  for (PetscInt i = 0; i < conditions->nborder; i++)
    for (PetscInt j = 0; j < 4; j++)
      if (!BVP4IsFinite_Private(conditions->border[i].weight[j])) return &conditions->ends;
  for (PetscInt i = 0; i < conditions->njoints; i++)
    if (!WeightsAreFinite(&conditions->joints[i])) return &conditions->joints[i];
  return NULL;
}
