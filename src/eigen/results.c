/* Reading the eigenvalues and the modes. */
#include "eigen/eigenimpl.h"

PetscErrorCode BVP4EigenGetConvergedReason(BVP4Eigen eigen, BVP4EigenConvergedReason *reason)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscAssertPointer(reason, 2);
  *reason = eigen->reason;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenGetConvergedReasonString(BVP4Eigen eigen, const char *text[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscAssertPointer(text, 2);
  *text = eigen->why;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenGetConverged(BVP4Eigen eigen, PetscInt *nconv)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscAssertPointer(nconv, 2);
  *nconv = eigen->reason ? eigen->nconv : 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckIndex(BVP4Eigen eigen, PetscInt i)
{
  MPI_Comm comm;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  comm = PetscObjectComm((PetscObject)eigen);
  PetscCheck(eigen->reason, comm, PETSC_ERR_ARG_WRONGSTATE, "%s", eigen->why);
  PetscCheck(eigen->reason > 0 || i < eigen->nconv, comm, PETSC_ERR_NOT_CONVERGED, "%s", eigen->why);
  PetscCheck(i >= 0 && i < eigen->nconv, comm, PETSC_ERR_ARG_OUTOFRANGE,
             "There is no eigenvalue %" PetscInt_FMT ": they are numbered from 0 to %" PetscInt_FMT, i, eigen->nconv - 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenGetEigenvalue(BVP4Eigen eigen, PetscInt i, PetscScalar *re, PetscScalar *im)
{
  PetscFunctionBegin;
  PetscCall(CheckIndex(eigen, i));
  if (re) *re = BVP4ToScalar_Private(eigen->modes.mode[i].value);
  if (im) *im = PetscDefined(USE_COMPLEX) ? 0 : PetscImaginaryPartComplex(eigen->modes.mode[i].value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenGetErrorEstimate(BVP4Eigen eigen, PetscInt i, PetscReal *estimate)
{
  const BVP4Mode *mode;

  PetscFunctionBegin;
  PetscCall(CheckIndex(eigen, i));
  PetscAssertPointer(estimate, 3);
  mode = &eigen->modes.mode[i];
  *estimate = PetscMax(mode->error / (mode->value != 0 ? PetscAbsComplex(mode->value) : mode->scale), PETSC_MACHINE_EPSILON);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode EvaluateField(BVP4Eigen eigen, const BVP4Field *field, PetscScalar lambda, BVP4Quantity quantity, BVP4Side side,
                                    PetscInt count, const PetscReal x[], PetscScalar values[])
{
  return BVP4EvaluateMode_Private(eigen->bvp, field, lambda, BVP4TaskIsCurrent_Private(eigen->bvp, &eigen->task, NULL), quantity, side,
                                  count, x, values);
}

/* The axial force ties the shear to u''', so either can be a polynomial in lambda. A real build knows it only for real lambda, and takes
   its value at a pair from those at Chebyshev points as large. This is the weight of point j. */
static PetscComplex Interpolation(PetscInt degree, PetscComplex lambda, PetscInt j, PetscReal *point)
{
  const PetscReal size = PetscAbsComplex(lambda);
  PetscComplex    weight = 1;

  *point = size * PetscCosReal(PETSC_PI * j / degree);
  for (PetscInt k = 0; k <= degree; k++) {
    const PetscReal other = size * PetscCosReal(PETSC_PI * k / degree);

    if (k != j) weight *= (lambda - other) / (*point - other);
  }
  return weight;
}

/* Adds to a part of a quantity at lambda = 0 what lambda changes in it, through one part of a pair's function. */
static PetscErrorCode AddChange(BVP4Eigen eigen, const BVP4Mode *mode, PetscInt part, PetscInt source, BVP4Quantity quantity, BVP4Side side,
                                PetscInt count, const PetscReal x[], PetscScalar values[])
{
  PetscScalar *with, *without;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(count, &with, count, &without));
  PetscCall(EvaluateField(eigen, mode->function[source], 0, quantity, side, count, x, without));
  for (PetscInt j = 0; j <= eigen->degree; j++) {
    PetscReal          point;
    const PetscComplex weight = Interpolation(eigen->degree, mode->value, j, &point) * (source ? PETSC_i : 1);
    const PetscReal    share = part ? PetscImaginaryPartComplex(weight) : PetscRealPartComplex(weight);

    PetscCall(EvaluateField(eigen, mode->function[source], point, quantity, side, count, x, with));
    for (PetscInt k = 0; k < count; k++) values[k] += share * (with[k] - without[k]);
  }
  PetscCall(PetscFree2(with, without));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode EvaluatePart(BVP4Eigen eigen, const BVP4Mode *mode, PetscInt part, BVP4Quantity quantity, BVP4Side side,
                                   PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const PetscBool pair = (PetscBool)(mode->function[1] != NULL);

  PetscFunctionBegin;
  PetscCall(EvaluateField(eigen, mode->function[part], pair ? 0 : BVP4ToScalar_Private(mode->value), quantity, side, count, x, values));
  for (PetscInt source = 0; source < 2 && pair && quantity >= BVP4_D3U; source++)
    PetscCall(AddChange(eigen, mode, part, source, quantity, side, count, x, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenEvaluateQuantity(BVP4Eigen eigen, PetscInt i, BVP4Quantity quantity, BVP4Side side, PetscInt count,
                                         const PetscReal x[], PetscScalar re[], PetscScalar im[])
{
  const BVP4Mode *mode;

  PetscFunctionBegin;
  PetscCall(CheckIndex(eigen, i));
  PetscValidLogicalCollectiveInt(eigen, i, 2);
  mode = &eigen->modes.mode[i];
  PetscCall(EvaluatePart(eigen, mode, 0, quantity, side, count, x, re));
  if (mode->function[1]) PetscCall(EvaluatePart(eigen, mode, 1, quantity, side, im ? count : 0, x, im));
  else if (im) PetscCall(PetscArrayzero(im, count));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenEvaluate(BVP4Eigen eigen, PetscInt i, PetscInt j, PetscInt count, const PetscReal x[], PetscScalar re[],
                                 PetscScalar im[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCheck(j >= 0 && j <= 4, PetscObjectComm((PetscObject)eigen), PETSC_ERR_ARG_OUTOFRANGE,
             "The order of the derivative must be from 0 to 4, not %" PetscInt_FMT, j);
  PetscCall(BVP4EigenEvaluateQuantity(eigen, i, (BVP4Quantity)j, BVP4_SIDE_RIGHT, count, x, re, im));
  PetscFunctionReturn(PETSC_SUCCESS);
}
