/* Values of the solution or of a mode at any points. */

#include "solver/results/quantity.h"

/* Beyond a cut, adds the terms of the polynomial that u tends to. */
static PetscErrorCode Extend(const BVP4Reader *reader, PetscInt end, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const BVP4Domain  *domain = reader->field->mesh->domain;
  const BVP4OpenEnd *open = &reader->bvp->problem.ends.end[end];
  const PetscReal    cut = end ? domain->b : domain->a;
  const PetscInt     degree = domain->cut[end] && reader->current && open->value != 0 ? open->order : 0;
  BVP4Reader         higher = *reader;
  PetscReal          factorial = 1;

  PetscFunctionBegin;
  for (PetscInt power = 1; (PetscInt)reader->quantity + power <= degree; power++) {
    PetscScalar slope;

    higher.quantity = (BVP4Quantity)((PetscInt)reader->quantity + power);
    factorial *= power;
    PetscCall(BVP4FieldEvaluate_Private(reader->field, BVP4ReadPiece_Private, &higher, PETSC_FALSE, 1, &cut, &slope));
    for (PetscInt k = 0; k < count; k++)
      if (end ? x[k] > cut : x[k] < cut) values[k] += slope * PetscPowRealInt(x[k] - cut, power) / factorial;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ReadPoints_Private(const BVP4Reader *reader, BVP4Side side, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  BVP4           bvp = reader->bvp;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCheck((unsigned)side <= BVP4_SIDE_RIGHT, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4Side", (int)side);
  PetscCheck(count >= 0, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE, "The number of points cannot be %" PetscInt_FMT, count);
  PetscCheck(!count || (x && values), PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "The points and their values cannot be NULL");
  PetscCall(PetscLogEventBegin(BVP4_Evaluate, bvp, 0, 0, 0));
  status = BVP4FieldEvaluate_Private(reader->field, BVP4ReadPiece_Private, reader, (PetscBool)(side == BVP4_SIDE_LEFT), count, x, values);
  PetscCall(PetscLogEventEnd(BVP4_Evaluate, bvp, 0, 0, 0));
  PetscCall(status);
  for (PetscInt end = 0; end < 2; end++) PetscCall(Extend(reader, end, count, x, values));
  PetscCall(BVP4RaiseCallbacks_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EvaluateMode_Private(BVP4 bvp, const BVP4Field *field, PetscScalar lambda, PetscBool current, BVP4Quantity quantity,
                                        BVP4Side side, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const BVP4Reader reader = {.bvp = bvp, .field = field, .quantity = quantity, .lambda = lambda, .current = current};

  PetscFunctionBegin;
  PetscCall(BVP4CheckQuantity_Private(&reader));
  BVP4CallUntrapped_Private(BVP4ReadPoints_Private(&reader, side, count, x, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EvaluateQuantity(BVP4 bvp, BVP4Quantity quantity, BVP4Side side, PetscInt count, const PetscReal x[],
                                    PetscScalar values[])
{
  BVP4Reader reader;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveEnum(bvp, quantity, 2);
  PetscValidLogicalCollectiveEnum(bvp, side, 3);
  PetscCall(BVP4ReadSolution_Private(bvp, quantity, &reader));
  BVP4CallUntrapped_Private(BVP4ReadPoints_Private(&reader, side, count, x, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Evaluate(BVP4 bvp, PetscInt j, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCheck(j >= 0 && j <= 4, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "The order of the derivative must be from 0 to 4, not %" PetscInt_FMT, j);
  PetscCall(BVP4EvaluateQuantity(bvp, (BVP4Quantity)j, BVP4_SIDE_RIGHT, count, x, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}
