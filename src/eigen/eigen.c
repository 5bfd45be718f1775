/* The BVP4Eigen object, and the parts of the problem that hold lambda. */
#include "eigen/eigenimpl.h"

PetscClassId  BVP4EIGEN_CLASSID;
PetscLogEvent BVP4_EigenSolve, BVP4_EigenPolish;

static const char *const reasons[] = {"DIVERGED_SOLVE",   "DIVERGED_UNRESOLVED",      "DIVERGED_MAX_PANELS", "DIVERGED_SINGULAR",
                                      "DIVERGED_SEARCH",  "DIVERGED_TOO_FEW",         "CONVERGED_ITERATING", "CONVERGED_TOL",
                                      "CONVERGED_COARSE", "BVP4EigenConvergedReason", "BVP4_EIGEN_",         NULL};
const char *const *const BVP4EigenConvergedReasons = reasons - BVP4_EIGEN_DIVERGED_SOLVE;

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
  PetscCall(PetscHeaderCreate(eigen, BVP4EIGEN_CLASSID, "BVP4Eigen", "Fourth-order eigenproblem", "BVP4", BVP4Comm_Private(bvp),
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

PetscErrorCode BVP4EigenSetMass(BVP4Eigen eigen, BVP4CoefficientsFn *function, void *ctx)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  eigen->bvp->statement.mass = function;
  eigen->bvp->statement.mass_ctx = ctx;
  BVP4Changed_Private(eigen->bvp, BVP4_CHANGED_OPERATOR);
  PetscCall(BVP4EigenReset(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenGetMass(BVP4Eigen eigen, BVP4CoefficientsFn **function, void **ctx)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  if (function) *function = eigen->bvp->statement.mass;
  if (ctx) *ctx = eigen->bvp->statement.mass_ctx;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Copies `count` weights, or zeros in place of NULL. */
static PetscErrorCode CopyWeights(BVP4Eigen eigen, PetscInt count, const PetscScalar from[], void *to)
{
  PetscFunctionBegin;
  for (PetscInt j = 0; from && j < count; j++)
    PetscCheck(!PetscIsInfOrNanScalar(from[j]), PetscObjectComm((PetscObject)eigen), PETSC_ERR_ARG_OUTOFRANGE,
               "A factor of lambda is not finite");
  if (from) PetscCall(PetscMemcpy(to, from, count * sizeof *from));
  else PetscCall(PetscMemzero(to, count * sizeof *from));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSetConditionMass(BVP4Eigen eigen, PetscInt k, const PetscScalar left[4], const PetscScalar right[4])
{
  BVP4Statement *statement;
  BVP4Rows       mass;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscValidLogicalCollectiveInt(eigen, k, 2);
  statement = &eigen->bvp->statement;
  PetscCheck(k >= 0 && k < 4 && statement->own_row[k], PetscObjectComm((PetscObject)eigen), PETSC_ERR_ARG_OUTOFRANGE,
             "Condition %" PetscInt_FMT " is not one that BVP4SetCondition() has set", k);
  mass = statement->ends.mass;
  PetscCall(CopyWeights(eigen, 4, left, mass.left[k]));
  PetscCall(CopyWeights(eigen, 4, right, mass.right[k]));
  statement->ends.mass = mass;
  eigen->bvp->current.rows = eigen->bvp->current.checked = PETSC_FALSE;
  BVP4Changed_Private(eigen->bvp, BVP4_CHANGED_OPERATOR);
  PetscCall(BVP4EigenReset(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenGetConditionMass(BVP4Eigen eigen, PetscInt k, PetscScalar left[4], PetscScalar right[4])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(BVP4GetCondition(eigen->bvp, k, NULL, NULL, NULL));
  if (left) PetscCall(PetscArraycpy(left, eigen->bvp->problem.ends.mass.left[k], 4));
  if (right) PetscCall(PetscArraycpy(right, eigen->bvp->problem.ends.mass.right[k], 4));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSetJointMass(BVP4Eigen eigen, PetscReal c, const PetscScalar C[16], const PetscScalar D[16])
{
  const BVP4Statement *statement;
  BVP4Relation         joint;
  PetscInt             i;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscValidLogicalCollectiveReal(eigen, c, 2);
  statement = &eigen->bvp->statement;
  i = statement->njoints - 1;
  while (i >= 0 && statement->joints[i].x != c) i--;
  PetscCheck(i >= 0, PetscObjectComm((PetscObject)eigen), PETSC_ERR_ARG_OUTOFRANGE, "BVP4SetJoint() has made no joint at %.16g", (double)c);
  joint = statement->joints[i];
  PetscCall(CopyWeights(eigen, 16, C, joint.mass.left));
  PetscCall(CopyWeights(eigen, 16, D, joint.mass.right));
  PetscCall(BVP4SetJointRelation_Private(eigen->bvp, &joint));
  PetscCall(BVP4EigenReset(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenGetJointMass(BVP4Eigen eigen, PetscInt i, PetscScalar C[16], PetscScalar D[16])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(BVP4GetJoint(eigen->bvp, i, NULL, NULL, NULL, NULL));
  if (C) PetscCall(PetscMemcpy(C, eigen->bvp->problem.joints[i].mass.left, 16 * sizeof *C));
  if (D) PetscCall(PetscMemcpy(D, eigen->bvp->problem.joints[i].mass.right, 16 * sizeof *D));
  PetscFunctionReturn(PETSC_SUCCESS);
}
