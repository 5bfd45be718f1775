/* What a program multiplies by lambda^2, lambda^3, ... in its rows: keeping it, and gathering it with that of the text. */
#include "solver/bvp4impl.h"

enum {
  HIGHER = BVP4_MAX_DEGREE - 1
};

struct BVP4Powers {
  BVP4Rows    higher[HIGHER];
  BVP4Powers *next;
};

/* Gives a relation a copy of its higher powers that may be written, and that lasts as long as the list. */
static PetscErrorCode Detach(BVP4Powers **list, BVP4Relation *relation)
{
  BVP4Powers *powers;

  PetscFunctionBegin;
  PetscCall(PetscNew(&powers));
  for (PetscInt k = 0; relation->higher && k < relation->nhigher; k++) powers->higher[k] = relation->higher[k];
  powers->next = *list;
  *list = powers;
  relation->higher = powers->higher;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Of a relation that has been detached. */
static BVP4Rows *Writable(BVP4Relation *relation)
{
  return (BVP4Rows *)relation->higher;
}

PetscErrorCode BVP4PowersDestroy_Private(BVP4Powers **list)
{
  PetscFunctionBegin;
  while (*list) {
    BVP4Powers *first = *list;

    *list = first->next;
    PetscCall(PetscFree(first));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsZero(const BVP4Rows *rows)
{
  for (PetscInt e = 0; e < 16; e++)
    if (rows->left[e / 4][e % 4] != 0 || rows->right[e / 4][e % 4] != 0) return PETSC_FALSE;
  return PETSC_TRUE;
}

/* NULL stands for zeros. Leaves the highest power of the relation one that it holds. */
static void SetRow(BVP4Relation *relation, PetscInt power, PetscInt row, const PetscScalar left[4], const PetscScalar right[4])
{
  BVP4Rows *rows = &Writable(relation)[power - 2];

  for (PetscInt j = 0; j < 4; j++) {
    rows->left[row][j] = left ? left[j] : 0;
    rows->right[row][j] = right ? right[j] : 0;
  }
  relation->nhigher = PetscMax(relation->nhigher, power - 1);
  while (relation->nhigher && IsZero(&relation->higher[relation->nhigher - 1])) relation->nhigher--;
}

PetscErrorCode BVP4SetPower_Private(BVP4 bvp, BVP4Relation *relation, PetscInt power, PetscInt first, PetscInt count,
                                    const PetscScalar left[], const PetscScalar right[])
{
  PetscFunctionBegin;
  for (PetscInt j = 0; j < 4 * count; j++)
    PetscCheck((!left || BVP4IsFinite_Private(left[j])) && (!right || BVP4IsFinite_Private(right[j])), BVP4Comm_Private(bvp),
               PETSC_ERR_ARG_OUTOFRANGE, "A factor of lambda^%" PetscInt_FMT " is not finite", power);
  if (!relation->higher) PetscCall(Detach(&bvp->statement.powers, relation));
  for (PetscInt i = 0; i < count; i++) SetRow(relation, power, first + i, left ? left + 4 * i : NULL, right ? right + 4 * i : NULL);
  BVP4RowsChanged_Private(bvp, BVP4_CHANGED_OPERATOR);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GatherPowers_Private(BVP4 bvp, BVP4Form form, const BVP4Relation *own, const PetscBool taken[4], BVP4Relation *relation)
{
  PetscFunctionBegin;
  if (!own->nhigher && !relation->nhigher) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Detach(&bvp->problem.powers[form], relation));
  for (PetscInt row = 0; row < 4; row++) {
    if (!taken[row]) continue;
    for (PetscInt power = relation->nhigher + 1; power > 1; power--) SetRow(relation, power, row, NULL, NULL);
    for (PetscInt k = 0; k < own->nhigher; k++) SetRow(relation, k + 2, row, own->higher[k].left[row], own->higher[k].right[row]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4ConvertPowers_Private(const BVP4Frame *frame, BVP4Form to, PetscInt side, PetscInt row, BVP4Relation *relation)
{
  for (PetscInt k = 0; k < relation->nhigher; k++) {
    PetscScalar *weights = BVP4Side_Private(&Writable(relation)[k], side, row);

    if (BVP4ConvertWeights_Private(frame, to, weights, NULL) != 0 && frame->Q != 0) weights[1] = (PetscReal)NAN;
  }
}
