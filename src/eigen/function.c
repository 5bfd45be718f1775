/* Modes as functions and as nodal vectors. */
#include "function/function.h"
#include "eigen/eigenimpl.h"

typedef struct {
  BVP4Eigen eigen;
  PetscInt  i;
} Which;

static PetscErrorCode EvaluateFirstPart(void *ctx, BVP4Quantity quantity, BVP4Side side, PetscInt count, const PetscReal x[],
                                        PetscScalar values[])
{
  const Which *which = ctx;

  return BVP4EigenEvaluateQuantity(which->eigen, which->i, quantity, side, count, x, values, NULL);
}

static PetscErrorCode EvaluateSecondPart(void *ctx, BVP4Quantity quantity, BVP4Side side, PetscInt count, const PetscReal x[],
                                         PetscScalar values[])
{
  const Which   *which = ctx;
  PetscScalar   *first;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(count, &first));
  status = BVP4EigenEvaluateQuantity(which->eigen, which->i, quantity, side, count, x, first, values);
  PetscCall(PetscFree(first));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A mode in derivatives has forces only through the data of its problem, which may have been replaced since. */
static PetscErrorCode CreatePart(BVP4Eigen eigen, PetscInt i, BVP4QuantityFn *evaluate, BVP4Function *f)
{
  const BVP4Mode *mode;
  PetscReal       estimate;
  PetscBool       beam;

  PetscFunctionBegin;
  PetscCall(BVP4EigenGetErrorEstimate(eigen, i, &estimate));
  PetscCall(BVP4IsBeam(eigen->bvp, &beam));
  mode = &eigen->modes.mode[i];
  if (mode->function[0]->form == BVP4_FORM_DERIVATIVES && !BVP4TaskIsCurrent_Private(eigen->bvp, &eigen->task, NULL)) beam = PETSC_FALSE;
  PetscCall(BVP4FunctionFit_Private(mode->function[0]->mesh, beam, evaluate, &(Which){eigen, i}, f));
  (*f)->mode = PETSC_TRUE;
  (*f)->estimate = estimate;
  (*f)->eigenvalue[0] = PetscRealPartComplex(mode->value);
  (*f)->eigenvalue[1] = PetscImaginaryPartComplex(mode->value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenCreateFunction(BVP4Eigen eigen, PetscInt i, BVP4Function *re, BVP4Function *im)
{
  PetscErrorCode status = PETSC_SUCCESS;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscAssertPointer(re, 3);
  *re = NULL;
  if (im) *im = NULL;
  PetscCall(CreatePart(eigen, i, EvaluateFirstPart, re));
  if (im) status = CreatePart(eigen, i, EvaluateSecondPart, im);
  if (status) PetscCall(BVP4FunctionDestroy(re));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Asking for the nodes checks the layout of each vector. */
PetscErrorCode BVP4EigenEvaluateAtNodes(BVP4Eigen eigen, PetscInt i, PetscInt j, Vec re, Vec im)
{
  PetscScalar   *first, *second = NULL;
  PetscReal     *x;
  PetscInt       count;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4EigenGetEigenvalue(eigen, i, NULL, NULL));
  PetscCheck(re != im, PetscObjectComm((PetscObject)eigen), PETSC_ERR_ARG_IDN, "The two parts of a mode need two vectors");
  PetscCall(BVP4GetNodes(eigen->bvp, re));
  if (im) PetscCall(BVP4GetNodes(eigen->bvp, im));
  PetscCall(VecGetLocalSize(re, &count));
  PetscCall(PetscMalloc1(count, &x));
  PetscCall(VecGetArray(re, &first));
  if (im) PetscCall(VecGetArray(im, &second));
  for (PetscInt k = 0; k < count; k++) x[k] = PetscRealPart(first[k]);
  status = BVP4EigenEvaluate(eigen, i, j, count, x, first, second);
  if (im) PetscCall(VecRestoreArray(im, &second));
  PetscCall(VecRestoreArray(re, &first));
  PetscCall(PetscFree(x));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}
