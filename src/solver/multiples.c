#include "solver/multiples.h"
#include "function/function.h"

static PetscErrorCode Sample(const BVP4Multiples *data, PetscInt count, const PetscReal x[], PetscScalar *const out[])
{
  PetscFunctionBegin;
  for (PetscInt j = 0; j < data->count; j++) {
    if (data->f[j]) PetscCall(BVP4FunctionEvaluateQuantity(data->f[j], data->quantity[j], BVP4_SIDE_RIGHT, count, x, out[j]));
    for (PetscInt k = 0; k < count; k++) out[j][k] = data->f[j] ? data->factor[j] * out[j][k] : data->factor[j];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MultiplesLoad_Private(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], void *ctx)
{
  return Sample(ctx, count, x, (PetscScalar *const[BVP4_MOST_MULTIPLES]){f});
}

PetscErrorCode BVP4MultiplesCoefficients_Private(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5],
                                                 void *ctx)
{
  return Sample(ctx, count, x, a);
}

PetscErrorCode BVP4MultiplesBeam_Private(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar c[], PetscScalar P[],
                                         PetscScalar k[], void *ctx)
{
  return Sample(ctx, count, x, (PetscScalar *const[BVP4_MOST_MULTIPLES]){c, P, k});
}

/* With the ends of all its pieces declared, no feature of a function can hide between the nodes. Where it is at its limit it has none. */
static PetscErrorCode Declare(BVP4 bvp, BVP4Function f, BVP4Quantity quantity, PetscInt *count, PetscReal *declared[])
{
  const BVP4Curve *curve = &f->curves[quantity];
  const PetscReal  from = f->beyond[0].infinite ? PetscMax(f->beyond[0].settled, bvp->problem.a) : bvp->problem.a;
  const PetscReal  to = f->beyond[1].infinite ? PetscMin(f->beyond[1].settled, bvp->problem.b) : bvp->problem.b;
  PetscReal       *all;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(*count + curve->pieces, &all));
  PetscCall(PetscArraycpy(all, *declared, *count));
  PetscCall(PetscFree(*declared));
  *declared = all;
  for (PetscInt i = 1; i < curve->pieces; i++)
    if (curve->x[i] > from && curve->x[i] < to) all[(*count)++] = curve->x[i];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DeclareFunctions_Private(BVP4 bvp, PetscInt *count, PetscReal *declared[])
{
  const BVP4Statement *statement = &bvp->statement;
  const PetscBool      in_equation =
    (PetscBool)(statement->coefficients == BVP4MultiplesCoefficients_Private || statement->beam == BVP4MultiplesBeam_Private);
  const BVP4Multiples *const data[2] = {in_equation ? statement->coefficients_ctx : NULL,
                                        statement->load == BVP4MultiplesLoad_Private ? statement->load_ctx : NULL};

  PetscFunctionBegin;
  for (PetscInt k = 0; k < 2; k++)
    for (PetscInt j = 0; data[k] && j < data[k]->count; j++)
      if (data[k]->f[j]) PetscCall(Declare(bvp, data[k]->f[j], data[k]->quantity[j], count, declared));
  PetscFunctionReturn(PETSC_SUCCESS);
}
