/* The interval and the equation as numbers and callbacks. */
#include "solver/bvp4impl.h"

PetscErrorCode BVP4SetInterval(BVP4 bvp, PetscReal a, PetscReal b)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveReal(bvp, a, 2);
  PetscValidLogicalCollectiveReal(bvp, b, 3);
  if (a <= -PETSC_INFINITY) a = -BVP4_HORIZON;
  if (b >= PETSC_INFINITY) b = BVP4_HORIZON;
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
  if (a) *a = bvp->problem.a == -BVP4_HORIZON ? -PETSC_INFINITY : bvp->problem.a;
  if (b) *b = bvp->problem.b == BVP4_HORIZON ? PETSC_INFINITY : bvp->problem.b;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetShown_Private(BVP4 bvp, PetscReal *a, PetscReal *b)
{
  const BVP4OpenEnd *open = bvp->problem.ends.end;

  PetscFunctionBegin;
  PetscCall(BVP4ReadText_Private(bvp));
  *a = bvp->problem.a == -BVP4_HORIZON ? open[0].origin - open[0].shown : bvp->problem.a;
  *b = bvp->problem.b == BVP4_HORIZON ? open[1].origin + open[1].shown : bvp->problem.b;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetEndType(BVP4 bvp, BVP4Side end, BVP4EndType type)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveEnum(bvp, end, 2);
  PetscValidLogicalCollectiveEnum(bvp, type, 3);
  PetscCheck((unsigned)end <= BVP4_SIDE_RIGHT, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4Side", (int)end);
  PetscCheck((unsigned)type <= BVP4_END_BOUNDED, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4EndType", (int)type);
  bvp->statement.own_end[end] = PETSC_TRUE;
  bvp->statement.rows.end[end] = type;
  BVP4RowsChanged_Private(bvp, BVP4_CHANGED_OPERATOR);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetEndType(BVP4 bvp, BVP4Side end, BVP4EndType *type)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(type, 3);
  PetscCheck((unsigned)end <= BVP4_SIDE_RIGHT, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4Side", (int)end);
  PetscCall(BVP4ReadText_Private(bvp));
  *type = bvp->problem.text ? bvp->problem.text->rows[BVP4_FORM_DERIVATIVES].end[end] : BVP4_END_PLAIN;
  if (bvp->statement.own_end[end]) *type = bvp->statement.rows.end[end];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetFunction(BVP4 bvp, BVP4CoefficientsFn *coefficients, BVP4BeamFn *beam, void *ctx)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCheck(coefficients || beam, BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "The function that samples the coefficients cannot be NULL");
  if (bvp->statement.equation) PetscCall(BVP4SetEquation(bvp, NULL));
  if (bvp->statement.coefficient_nodes) PetscCall(BVP4DropCoefficients_Private(bvp));
  BVP4SetInForces_Private(bvp, (PetscBool)(beam != NULL));
  bvp->statement.coefficients = coefficients;
  bvp->statement.beam = beam;
  bvp->statement.coefficients_ctx = ctx;
  BVP4Changed_Private(bvp, BVP4_CHANGED_OPERATOR);
  PetscCall(BVP4ReleaseContexts_Private(bvp, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetCoefficients(BVP4 bvp, BVP4CoefficientsFn *function, void *ctx)
{
  return SetFunction(bvp, function, NULL, ctx);
}

PetscErrorCode BVP4SetBeam(BVP4 bvp, BVP4BeamFn *function, void *ctx)
{
  return SetFunction(bvp, NULL, function, ctx);
}

PetscErrorCode BVP4GetBeam(BVP4 bvp, BVP4BeamFn **function, void **ctx)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  if (function) *function = bvp->statement.beam;
  if (ctx) *ctx = bvp->statement.beam ? bvp->statement.coefficients_ctx : NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetCoefficients(BVP4 bvp, BVP4CoefficientsFn **function, void **ctx)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  if (function) *function = bvp->statement.coefficients;
  if (ctx) *ctx = bvp->statement.coefficients ? bvp->statement.coefficients_ctx : NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetRightHandSide(BVP4 bvp, BVP4RightHandSideFn *function, void *ctx)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  if (bvp->statement.nodal_load) PetscCall(BVP4DropNodalLoad_Private(bvp));
  bvp->statement.load = function;
  bvp->statement.load_ctx = ctx;
  bvp->statement.own_load = PETSC_TRUE;
  BVP4Changed_Private(bvp, BVP4_CHANGED_LOAD);
  PetscCall(BVP4ReleaseContexts_Private(bvp, PETSC_FALSE));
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
