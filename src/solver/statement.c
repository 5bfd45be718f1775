/* The interval and the equation as numbers and callbacks. */
#include "solver/bvp4impl.h"

/* The limits keep every power of a length that the method forms within the range of a double. */
PetscErrorCode BVP4CheckInterval_Private(BVP4 bvp, PetscReal a, PetscReal b)
{
  PetscFunctionBegin;
  PetscCheck(a < b, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT, "The interval must run from left to right, not from %g to %g", (double)a,
             (double)b);
  PetscCheck(b - a >= (PetscReal)1e-40 && b - a <= (PetscReal)1e40, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
             "The length of the interval must be from 1e-40 to 1e40, not %g", (double)(b - a));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetInterval(BVP4 bvp, PetscReal a, PetscReal b)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveReal(bvp, a, 2);
  PetscValidLogicalCollectiveReal(bvp, b, 3);
  BVP4CallUntrapped_Private(BVP4CheckInterval_Private(bvp, a, b));
  if (bvp->statement.interval || a != bvp->statement.a || b != bvp->statement.b) PetscCall(BVP4SetIntervalText(bvp, NULL));
  bvp->statement.a = a;
  bvp->statement.b = b;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetInterval(BVP4 bvp, PetscReal *a, PetscReal *b)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4ReadText_Private(bvp));
  if (a) *a = bvp->problem.a;
  if (b) *b = bvp->problem.b;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DropNodalCoefficients_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  bvp->statement.nodal = PETSC_FALSE;
  for (PetscInt j = 0; j < 5; j++) PetscCall(VecDestroy(&bvp->statement.nodal_coefficients[j]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetCoefficients(BVP4 bvp, BVP4CoefficientsFn *function, void *ctx)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCheck(function, BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "The function that samples the coefficients cannot be NULL");
  if (bvp->statement.equation) PetscCall(BVP4SetEquation(bvp, NULL));
  if (bvp->statement.nodal) PetscCall(BVP4DropNodalCoefficients_Private(bvp));
  bvp->statement.coefficients = function;
  bvp->statement.coefficients_ctx = ctx;
  BVP4Changed_Private(bvp, BVP4_CHANGED_OPERATOR);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetCoefficients(BVP4 bvp, BVP4CoefficientsFn **function, void **ctx)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  if (function) *function = bvp->statement.coefficients;
  if (ctx) *ctx = bvp->statement.coefficients_ctx;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetRightHandSide(BVP4 bvp, BVP4RightHandSideFn *function, void *ctx)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  if (bvp->statement.nodal_load) PetscCall(VecDestroy(&bvp->statement.nodal_load));
  bvp->statement.load = function;
  bvp->statement.load_ctx = ctx;
  bvp->statement.own_load = PETSC_TRUE;
  BVP4Changed_Private(bvp, BVP4_CHANGED_LOAD);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetRightHandSide(BVP4 bvp, BVP4RightHandSideFn **function, void **ctx)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  if (function) *function = bvp->statement.load;
  if (ctx) *ctx = bvp->statement.load_ctx;
  PetscFunctionReturn(PETSC_SUCCESS);
}
