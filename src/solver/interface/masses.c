/* What a program multiplies by each power of lambda. The first power of a row is kept with the row, by rows.c. */
#include "solver/bvp4impl.h"

static PetscErrorCode CheckPower(BVP4 bvp, PetscInt power)
{
  PetscFunctionBegin;
  PetscCheck(power >= 1 && power <= BVP4_MAX_DEGREE, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "The power of lambda must be from 1 to %d, not %" PetscInt_FMT, BVP4_MAX_DEGREE, power);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetMass_Private(BVP4 bvp, PetscInt power, BVP4CoefficientsFn *function, void *ctx)
{
  PetscFunctionBegin;
  PetscCall(CheckPower(bvp, power));
  bvp->statement.mass[power - 1] = (BVP4Mass){bvp, function, ctx};
  BVP4Changed_Private(bvp, BVP4_CHANGED_OPERATOR);
  PetscCall(BVP4ReleaseContexts_Private(bvp, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetMass_Private(BVP4 bvp, PetscInt power, BVP4CoefficientsFn **function, void **ctx)
{
  PetscFunctionBegin;
  PetscCall(CheckPower(bvp, power));
  if (function) *function = bvp->statement.mass[power - 1].function;
  if (ctx) *ctx = bvp->statement.mass[power - 1].ctx;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetConditionPower_Private(BVP4 bvp, PetscInt power, PetscInt k, const PetscScalar left[4], const PetscScalar right[4])
{
  PetscFunctionBegin;
  PetscCall(CheckPower(bvp, power));
  PetscCheck(k >= 0 && k < 4 && bvp->statement.own_row[k], BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "Condition %" PetscInt_FMT " is not one that BVP4SetCondition() has set", k);
  if (power == 1) PetscCall(BVP4SetConditionMass_Private(bvp, k, left, right));
  else PetscCall(BVP4SetPower_Private(bvp, &bvp->statement.rows.ends, power, k, 1, left, right));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetJointPower_Private(BVP4 bvp, PetscInt power, PetscReal c, const PetscScalar C[16], const PetscScalar D[16])
{
  BVP4Conditions *rows = &bvp->statement.rows;
  const PetscInt  i = BVP4JointsUpTo_Private(rows->njoints, rows->joints, c) - 1;

  PetscFunctionBegin;
  PetscCall(CheckPower(bvp, power));
  PetscCheck(i >= 0 && rows->joints[i].x == c, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "BVP4SetJoint() has made no joint at %.16g",
             (double)c);
  if (power == 1) PetscCall(BVP4SetJointMass_Private(bvp, c, C, D));
  else PetscCall(BVP4SetPower_Private(bvp, &rows->joints[i], power, 0, 4, C, D));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Copies `count` rows of a higher power, from `first` on, to the outputs that are not NULL. */
static PetscErrorCode GetPower(BVP4 bvp, const BVP4Relation *relation, PetscInt power, PetscInt first, PetscInt count, PetscScalar left[],
                               PetscScalar right[])
{
  const BVP4Rows rows = power - 1 <= relation->nhigher ? relation->higher[power - 2] : (BVP4Rows){0};

  PetscFunctionBegin;
  for (PetscInt e = 0; e < 4 * count; e++) {
    const PetscScalar weights[2] = {rows.left[first + e / 4][e % 4], rows.right[first + e / 4][e % 4]};

    PetscCheck(!PetscIsNanScalar(weights[0] + weights[1]), BVP4Comm_Private(bvp), PETSC_ERR_ARG_WRONGSTATE,
               "This row is in M and V, and cannot be given in u'' and u'''");
    if (left) left[e] = weights[0];
    if (right) right[e] = weights[1];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Here and below, getting the first power checks the index and gathers the rows. */
PetscErrorCode BVP4GetConditionPower_Private(BVP4 bvp, PetscInt power, PetscInt k, PetscScalar left[4], PetscScalar right[4])
{
  PetscFunctionBegin;
  PetscCall(CheckPower(bvp, power));
  PetscCall(BVP4GetConditionMass_Private(bvp, k, left, right));
  if (power > 1) PetscCall(GetPower(bvp, &bvp->problem.rows[BVP4_FORM_DERIVATIVES].ends, power, k, 1, left, right));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetJointPower_Private(BVP4 bvp, PetscInt power, PetscInt i, PetscScalar C[16], PetscScalar D[16])
{
  PetscFunctionBegin;
  PetscCall(CheckPower(bvp, power));
  PetscCall(BVP4GetJointMass_Private(bvp, i, C, D));
  if (power > 1) PetscCall(GetPower(bvp, &bvp->problem.rows[BVP4_FORM_DERIVATIVES].joints[i], power, 0, 4, C, D));
  PetscFunctionReturn(PETSC_SUCCESS);
}
