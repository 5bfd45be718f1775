/* The BVP4Eigen object, and the parts of the problem that hold lambda. */
#include "eigen/eigenimpl.h"

PetscClassId  BVP4EIGEN_CLASSID;
PetscLogEvent BVP4_EigenSolve, BVP4_EigenPolish;

static const char *const reasons[] = {"DIVERGED_NO_DECAY",   "DIVERGED_CONTINUOUS",
                                      "DIVERGED_SOLVE",      "DIVERGED_UNRESOLVED",
                                      "DIVERGED_MAX_PANELS", "DIVERGED_SINGULAR",
                                      "DIVERGED_SEARCH",     "DIVERGED_TOO_FEW",
                                      "CONVERGED_ITERATING", "CONVERGED_TOL",
                                      "CONVERGED_COARSE",    "BVP4EigenConvergedReason",
                                      "BVP4_EIGEN_",         NULL};
const char *const *const BVP4EigenConvergedReasons = reasons - BVP4_EIGEN_DIVERGED_NO_DECAY;

static PetscBool initialized;

PetscErrorCode BVP4EigenFinalizePackage(void)
{
  initialized = PETSC_FALSE;
  return PETSC_SUCCESS;
}

PetscErrorCode BVP4EigenInitializePackage(void)
{
  PetscFunctionBegin;
  if (initialized) PetscFunctionReturn(PETSC_SUCCESS);
  initialized = PETSC_TRUE;
  PetscCall(PetscClassIdRegister("BVP4 Eigensolver", &BVP4EIGEN_CLASSID));
  PetscCall(PetscLogEventRegister("BVP4EigenSolve", BVP4EIGEN_CLASSID, &BVP4_EigenSolve));
  PetscCall(PetscLogEventRegister("BVP4EigenPolish", BVP4EIGEN_CLASSID, &BVP4_EigenPolish));
  PetscCall(PetscRegisterFinalize(BVP4EigenFinalizePackage));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenCreate(BVP4 bvp, BVP4Eigen *result)
{
  BVP4Eigen eigen;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(result, 2);
  *result = NULL;
  PetscCall(BVP4EigenInitializePackage());
  PetscCall(PetscHeaderCreate(eigen, BVP4EIGEN_CLASSID, "BVP4Eigen", "Fourth-order eigenproblem", "BVP4", PetscObjectComm((PetscObject)bvp),
                              BVP4EigenDestroy, BVP4EigenView));
  PetscCall(PetscObjectReference((PetscObject)bvp));
  eigen->bvp = bvp;
  PetscCall(BVP4EigenExplain_Private(eigen));
  *result = eigen;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenDestroy(BVP4Eigen *eigen)
{
  PetscFunctionBegin;
  if (!*eigen) PetscFunctionReturn(PETSC_SUCCESS);
  PetscValidHeaderSpecific(*eigen, BVP4EIGEN_CLASSID, 1);
  if (--((PetscObject)*eigen)->refct > 0) {
    *eigen = NULL;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(BVP4EigenReset(*eigen));
  PetscCall(EPSDestroy(&(*eigen)->eps));
  PetscCall(BVP4Destroy(&(*eigen)->bvp));
  PetscCall(PetscHeaderDestroy(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenGetBVP4(BVP4Eigen eigen, BVP4 *bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscAssertPointer(bvp, 2);
  *bvp = eigen->bvp;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSetPowerMass(BVP4Eigen eigen, PetscInt power, BVP4CoefficientsFn *function, void *ctx)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscValidLogicalCollectiveInt(eigen, power, 2);
  PetscCall(BVP4SetMass_Private(eigen->bvp, power, function, ctx));
  PetscCall(BVP4EigenReset(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSetMass(BVP4Eigen eigen, BVP4CoefficientsFn *function, void *ctx)
{
  return BVP4EigenSetPowerMass(eigen, 1, function, ctx);
}

PetscErrorCode BVP4EigenGetPowerMass(BVP4Eigen eigen, PetscInt power, BVP4CoefficientsFn **function, void **ctx)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(BVP4GetMass_Private(eigen->bvp, power, function, ctx));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenGetMass(BVP4Eigen eigen, BVP4CoefficientsFn **function, void **ctx)
{
  return BVP4EigenGetPowerMass(eigen, 1, function, ctx);
}

PetscErrorCode BVP4EigenSetConditionPowerMass(BVP4Eigen eigen, PetscInt power, PetscInt k, const PetscScalar left[4],
                                              const PetscScalar right[4])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscValidLogicalCollectiveInt(eigen, power, 2);
  PetscValidLogicalCollectiveInt(eigen, k, 3);
  PetscCall(BVP4SetConditionPower_Private(eigen->bvp, power, k, left, right));
  PetscCall(BVP4EigenReset(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSetConditionMass(BVP4Eigen eigen, PetscInt k, const PetscScalar left[4], const PetscScalar right[4])
{
  return BVP4EigenSetConditionPowerMass(eigen, 1, k, left, right);
}

PetscErrorCode BVP4EigenGetConditionPowerMass(BVP4Eigen eigen, PetscInt power, PetscInt k, PetscScalar left[4], PetscScalar right[4])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(BVP4GetConditionPower_Private(eigen->bvp, power, k, left, right));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenGetConditionMass(BVP4Eigen eigen, PetscInt k, PetscScalar left[4], PetscScalar right[4])
{
  return BVP4EigenGetConditionPowerMass(eigen, 1, k, left, right);
}

PetscErrorCode BVP4EigenSetJointPowerMass(BVP4Eigen eigen, PetscInt power, PetscReal c, const PetscScalar C[16], const PetscScalar D[16])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscValidLogicalCollectiveInt(eigen, power, 2);
  PetscValidLogicalCollectiveReal(eigen, c, 3);
  PetscCall(BVP4SetJointPower_Private(eigen->bvp, power, c, C, D));
  PetscCall(BVP4EigenReset(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSetJointMass(BVP4Eigen eigen, PetscReal c, const PetscScalar C[16], const PetscScalar D[16])
{
  return BVP4EigenSetJointPowerMass(eigen, 1, c, C, D);
}

PetscErrorCode BVP4EigenGetJointPowerMass(BVP4Eigen eigen, PetscInt power, PetscInt i, PetscScalar C[16], PetscScalar D[16])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(BVP4GetJointPower_Private(eigen->bvp, power, i, C, D));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenGetJointMass(BVP4Eigen eigen, PetscInt i, PetscScalar C[16], PetscScalar D[16])
{
  return BVP4EigenGetJointPowerMass(eigen, 1, i, C, D);
}
