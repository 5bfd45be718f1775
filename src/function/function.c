/* Making a function, and reading its values. */
#include "function/function.h"
#include "panel/environment.h"

typedef struct {
  BVP4QuantityFn *evaluate;
  void           *ctx;
  BVP4Quantity    quantity;
} Source;

static PetscErrorCode ReadSource(void *ctx, PetscBool from_left, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const Source *source = ctx;

  return source->evaluate(source->ctx, source->quantity, from_left ? BVP4_SIDE_LEFT : BVP4_SIDE_RIGHT, count, x, values);
}

static PetscErrorCode FitCurves(const BVP4Mesh *mesh, BVP4QuantityFn *evaluate, void *ctx, BVP4Function f)
{
  PetscFunctionBegin;
  for (PetscInt q = 0; q < BVP4FunctionQuantities_Private(f); q++) {
    Source source = {evaluate, ctx, (BVP4Quantity)q};

    BVP4CallUntrapped_Private(BVP4CurveFit_Private(mesh, ReadSource, &source, &f->curves[q]));
    PetscCall(PetscInfo(NULL, "The function's %s has %" PetscInt_FMT " pieces for %" PetscInt_FMT " panels\n", BVP4Quantities[q],
                        f->curves[q].pieces, mesh->partition.total));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The declared point next to a cut lies halfway to it. */
PetscErrorCode BVP4FunctionFit_Private(const BVP4Mesh *mesh, PetscBool beam, BVP4QuantityFn *evaluate, void *ctx, BVP4Function *f)
{
  const BVP4Domain *domain = mesh->domain;
  PetscErrorCode    status;

  PetscFunctionBegin;
  PetscCall(BVP4FunctionCreate_Private(domain->comm, f));
  (*f)->beam = beam;
  for (PetscInt end = 0; end < 2; end++)
    if (domain->cut[end])
      (*f)->beyond[end] = (BVP4Beyond){.infinite = PETSC_TRUE, .settled = domain->declared[end * (domain->ndeclared - 1)]};
  status = FitCurves(mesh, evaluate, ctx, *f);
  if (status) PetscCall(BVP4FunctionDestroy(f));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionCheckQuantity_Private(BVP4Function f, BVP4Quantity quantity)
{
  PetscFunctionBegin;
  PetscCheck(f, PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "The function cannot be NULL");
  PetscValidHeaderSpecific(f, BVP4FUNCTION_CLASSID, 1);
  PetscCheck((unsigned)quantity <= BVP4_SHEAR, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4Quantity", (int)quantity);
  PetscCheck(f->beam || quantity < BVP4_MOMENT, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONGSTATE, "Only the function of a beam has a %s",
             BVP4Quantities[quantity]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionCheckPoint_Private(BVP4Function f, PetscReal x)
{
  const PetscReal left = BVP4FunctionEnd_Private(f, 0), right = BVP4FunctionEnd_Private(f, 1),
                  slack = 4 * PETSC_MACHINE_EPSILON * PetscMax(PetscAbsReal(left), PetscAbsReal(right));
  const PetscReal a = f->beyond[0].infinite ? -(PetscReal)INFINITY : left, b = f->beyond[1].infinite ? (PetscReal)INFINITY : right;

  PetscFunctionBegin;
  PetscCheck(x >= a - slack && x <= b + slack, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,
             "The point %.16g is outside the function's interval [%.16g, %.16g]", (double)x, (double)a, (double)b);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscScalar BVP4FunctionLimit_Private(BVP4Function f, BVP4Quantity quantity, PetscInt end, PetscBool integrated, PetscReal d)
{
  const PetscInt lowest = quantity, highest = PetscMax(lowest, f->beyond[end].degree);
  PetscScalar    sum = BVP4CurveEndValue_Private(&f->curves[highest], end);

  for (PetscInt q = highest - 1; q >= lowest; q--)
    sum = BVP4CurveEndValue_Private(&f->curves[q], end) + sum * (d / (q + 1 - lowest + integrated));
  return integrated ? sum * d : sum;
}

static PetscErrorCode Evaluate(BVP4Function f, BVP4Quantity quantity, PetscBool from_left, PetscInt count, const PetscReal x[],
                               PetscScalar values[])
{
  const PetscReal a = BVP4FunctionEnd_Private(f, 0), b = BVP4FunctionEnd_Private(f, 1);

  PetscFunctionBegin;
  for (PetscInt k = 0; k < count; k++) {
    const PetscInt end = x[k] > b;

    if (x[k] >= a && x[k] <= b) values[k] = BVP4CurveValue_Private(&f->curves[quantity], from_left, x[k]);
    else {
      PetscCall(BVP4FunctionCheckPoint_Private(f, x[k]));
      values[k] = BVP4FunctionLimit_Private(f, quantity, end, PETSC_FALSE, x[k] - BVP4FunctionEnd_Private(f, end));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionEvaluateQuantity(BVP4Function f, BVP4Quantity quantity, BVP4Side side, PetscInt count, const PetscReal x[],
                                            PetscScalar values[])
{
  PetscFunctionBegin;
  PetscCall(BVP4FunctionCheckQuantity_Private(f, quantity));
  PetscCheck((unsigned)side <= BVP4_SIDE_RIGHT, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4Side", (int)side);
  PetscCheck(count >= 0, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE, "The number of points cannot be %" PetscInt_FMT, count);
  PetscCheck(!count || (x && values), PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "The points and their values cannot be NULL");
  BVP4CallUntrapped_Private(Evaluate(f, quantity, (PetscBool)(side == BVP4_SIDE_LEFT), count, x, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionEvaluate(BVP4Function f, PetscInt j, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  PetscFunctionBegin;
  PetscCheck(j >= 0 && j <= 4, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,
             "The order of the derivative must be from 0 to 4, not %" PetscInt_FMT, j);
  PetscCall(BVP4FunctionEvaluateQuantity(f, (BVP4Quantity)j, BVP4_SIDE_RIGHT, count, x, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionGetInterval(BVP4Function f, PetscReal *a, PetscReal *b)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(f, BVP4FUNCTION_CLASSID, 1);
  if (a) *a = f->beyond[0].infinite ? -PETSC_INFINITY : BVP4FunctionEnd_Private(f, 0);
  if (b) *b = f->beyond[1].infinite ? PETSC_INFINITY : BVP4FunctionEnd_Private(f, 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionGetBreakpoints(BVP4Function f, PetscInt *count, const PetscReal *x[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(f, BVP4FUNCTION_CLASSID, 1);
  if (count) *count = f->curves[BVP4_U].pieces - 1;
  if (x) *x = f->curves[BVP4_U].x + 1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionGetErrorEstimate(BVP4Function f, PetscReal *estimate)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(f, BVP4FUNCTION_CLASSID, 1);
  PetscAssertPointer(estimate, 2);
  *estimate = f->estimate;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionIsBeam(BVP4Function f, PetscBool *beam)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(f, BVP4FUNCTION_CLASSID, 1);
  PetscAssertPointer(beam, 2);
  *beam = f->beam;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionIsMode(BVP4Function f, PetscBool *mode)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(f, BVP4FUNCTION_CLASSID, 1);
  PetscAssertPointer(mode, 2);
  *mode = f->mode;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionGetEigenvalue(BVP4Function f, PetscScalar *re, PetscScalar *im)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(f, BVP4FUNCTION_CLASSID, 1);
  PetscCheck(f->mode, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONGSTATE, "The function is not a mode, so it has no eigenvalue");
#if defined(PETSC_USE_COMPLEX)
  if (re) *re = PetscCMPLX(f->eigenvalue[0], f->eigenvalue[1]);
  if (im) *im = 0;
#else
  if (re) *re = f->eigenvalue[0];
  if (im) *im = f->eigenvalue[1];
#endif
  PetscFunctionReturn(PETSC_SUCCESS);
}
