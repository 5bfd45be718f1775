/* Values of the solution, and of a beam's moment and shear. */
#include "solver/bvp4impl.h"

PetscErrorCode BVP4GetSolution_Private(BVP4 bvp, BVP4Piecewise *u)
{
  PetscFunctionBegin;
  PetscCall(BVP4RaiseIfFailed_Private(bvp));
  u->partition = &bvp->mesh.partition;
  u->rule = bvp->mesh.rule;
  PetscUseTypeMethod(bvp, getsolution, &u->y, &u->sigma);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* M = c u'' or V = c' u'' + c u''' + P u'. `work` holds four arrays of `count`. */
static PetscErrorCode EvaluateBeam(BVP4 bvp, const BVP4Piecewise *u, PetscScalar lambda, PetscBool shear, PetscBool from_left,
                                   PetscInt count, const PetscReal x[], PetscScalar values[], PetscScalar work[])
{
  const PetscReal a = bvp->problem.a, b = bvp->problem.b;
  PetscScalar    *c = work, *dc = c + count, *P = dc + count, *derivative = P + count;

  PetscFunctionBegin;
  PetscCall(BVP4PiecewiseEvaluate_Private(u, 2, from_left, count, x, values));
  PetscCall(BVP4TextBeam_Private(bvp->problem.text, from_left, lambda, count, x, c, dc, P));
  for (PetscInt k = 0; k < count; k++) {
    if (x[k] > a && x[k] < b) continue;
    c[k] = dc[k] = P[k] = 0;
    PetscCall(BVP4TextBeam_Private(bvp->problem.text, (PetscBool)(x[k] >= b), lambda, 1, x[k] >= b ? &b : &a, c + k, dc + k, P + k));
  }
  for (PetscInt k = 0; k < count; k++) values[k] *= shear ? dc[k] : c[k];
  for (PetscInt j = 3; shear && j > 0; j -= 2) {
    PetscCall(BVP4PiecewiseEvaluate_Private(u, j, from_left, count, x, derivative));
    for (PetscInt k = 0; k < count; k++) values[k] += (j == 3 ? c[k] : P[k]) * derivative[k];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EvaluateFunction_Private(BVP4 bvp, const BVP4Piecewise *u, PetscScalar lambda, BVP4Quantity quantity, BVP4Side side,
                                            PetscInt count, const PetscReal x[], PetscScalar values[])
{
  MPI_Comm        comm = BVP4Comm_Private(bvp);
  const PetscBool from_left = (PetscBool)(side == BVP4_SIDE_LEFT);
  PetscScalar    *work = NULL;
  PetscBool       beam;
  PetscErrorCode  status;

  PetscFunctionBegin;
  PetscCheck((unsigned)quantity <= BVP4_SHEAR, comm, PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4Quantity", (int)quantity);
  PetscCheck((unsigned)side <= BVP4_SIDE_RIGHT, comm, PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4Side", (int)side);
  PetscCheck(count >= 0, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE, "The number of points cannot be %" PetscInt_FMT, count);
  PetscCheck(!count || (x && values), PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "The points and their values cannot be NULL");
  if (quantity >= BVP4_MOMENT) {
    PetscCall(BVP4IsBeam(bvp, &beam));
    PetscCheck(beam, comm, PETSC_ERR_ARG_WRONGSTATE, "Only a beam that was given as text has a %s", BVP4Quantities[quantity]);
    PetscCall(PetscCalloc1(4 * (size_t)count + 1, &work));
  }
  PetscCall(PetscLogEventBegin(BVP4_Evaluate, bvp, 0, 0, 0));
  if (work) status = EvaluateBeam(bvp, u, lambda, (PetscBool)(quantity == BVP4_SHEAR), from_left, count, x, values, work);
  else status = BVP4PiecewiseEvaluate_Private(u, (PetscInt)quantity, from_left, count, x, values);
  PetscCall(PetscLogEventEnd(BVP4_Evaluate, bvp, 0, 0, 0));
  PetscCall(PetscFree(work));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EvaluateQuantity(BVP4 bvp, BVP4Quantity quantity, BVP4Side side, PetscInt count, const PetscReal x[],
                                    PetscScalar values[])
{
  BVP4Piecewise u;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveEnum(bvp, quantity, 2);
  PetscValidLogicalCollectiveEnum(bvp, side, 3);
  PetscCall(BVP4GetSolution_Private(bvp, &u));
  BVP4CallUntrapped_Private(BVP4EvaluateFunction_Private(bvp, &u, 0, quantity, side, count, x, values));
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
