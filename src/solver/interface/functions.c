/* Functions out of a solver, and into one as its data. */
#include "function/function.h"
#include "solver/multiples.h"

static PetscErrorCode EvaluateSolution(void *bvp, BVP4Quantity quantity, BVP4Side side, PetscInt count, const PetscReal x[],
                                       PetscScalar values[])
{
  return BVP4EvaluateQuantity(bvp, quantity, side, count, x, values);
}

PetscErrorCode BVP4CreateFunction(BVP4 bvp, BVP4Function *f)
{
  const BVP4Field *field;
  PetscReal        estimate;
  PetscBool        beam;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(f, 2);
  *f = NULL;
  PetscCall(BVP4RaiseIfFailed_Private(bvp));
  PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
  PetscCall(BVP4GetField_Private(bvp, &field));
  PetscCall(BVP4IsBeam(bvp, &beam));
  PetscCall(BVP4FunctionFit_Private(field->mesh, beam, EvaluateSolution, bvp, f));
  (*f)->estimate = estimate;
  for (PetscInt end = 0; end < 2; end++) {
    const BVP4OpenEnd *open = &bvp->problem.ends.end[end];

    if ((*f)->beyond[end].infinite && open->value != 0) (*f)->beyond[end].degree = open->order;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DestroyMultiples(void **ctx)
{
  BVP4Multiples *data = *ctx;

  PetscFunctionBegin;
  for (PetscInt j = 0; j < data->count; j++) PetscCall(BVP4FunctionDestroy(&data->f[j]));
  PetscCall(PetscFree(*ctx));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateMultiples(BVP4 bvp, PetscInt count, const BVP4Function f[], const BVP4Quantity quantity[],
                                      const PetscScalar factor[], BVP4Multiples **result)
{
  BVP4Multiples data = {.count = count};

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCheck(f && factor, BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "The arrays of functions and of factors cannot be NULL");
  for (PetscInt j = 0; j < count; j++) {
    data.f[j] = f[j];
    data.quantity[j] = quantity ? quantity[j] : BVP4_U;
    data.factor[j] = factor[j];
    if (f[j]) PetscCall(BVP4FunctionCheckQuantity_Private(f[j], data.quantity[j]));
  }
  for (PetscInt j = 0; j < count; j++) PetscCall(PetscObjectReference((PetscObject)f[j]));
  PetscCall(PetscNew(result));
  **result = data;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* For data that a callback has been set with. */
static PetscErrorCode Adopt(BVP4 bvp, BVP4Multiples *data)
{
  PetscFunctionBegin;
  PetscCall(BVP4SetContextDestroy(bvp, data, DestroyMultiples));
  BVP4Changed_Private(bvp, BVP4_CHANGED_PARTITION);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetRightHandSideFunction(BVP4 bvp, BVP4Function f, BVP4Quantity quantity, PetscScalar factor)
{
  BVP4Multiples *data;

  PetscFunctionBegin;
  PetscCall(BVP4FunctionCheckQuantity_Private(f, quantity));
  PetscCall(CreateMultiples(bvp, 1, &f, &quantity, &factor, &data));
  PetscCall(BVP4SetRightHandSide(bvp, BVP4MultiplesLoad_Private, data));
  PetscCall(Adopt(bvp, data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetCoefficientFunctions(BVP4 bvp, const BVP4Function f[5], const BVP4Quantity quantity[5], const PetscScalar factor[5])
{
  BVP4Multiples *data;

  PetscFunctionBegin;
  PetscCall(CreateMultiples(bvp, 5, f, quantity, factor, &data));
  PetscCall(BVP4SetCoefficients(bvp, BVP4MultiplesCoefficients_Private, data));
  PetscCall(Adopt(bvp, data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetBeamFunctions(BVP4 bvp, const BVP4Function f[3], const BVP4Quantity quantity[3], const PetscScalar factor[3])
{
  BVP4Multiples *data;

  PetscFunctionBegin;
  PetscCall(CreateMultiples(bvp, 3, f, quantity, factor, &data));
  PetscCall(BVP4SetBeam(bvp, BVP4MultiplesBeam_Private, data));
  PetscCall(Adopt(bvp, data));
  PetscFunctionReturn(PETSC_SUCCESS);
}
