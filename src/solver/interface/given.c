/* Functions of x that the program names for the text. */
#include "solver/bvp4impl.h"

PetscErrorCode BVP4DefineTable(BVP4 bvp, const char name[], PetscInt count, const PetscReal x[], const PetscScalar values[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveInt(bvp, count, 3);
  BVP4CallUntrapped_Private(BVP4TextGiveTable_Private(BVP4Comm_Private(bvp), &bvp->statement.given, name, count, x, values));
  BVP4Changed_Private(bvp, BVP4_CHANGED_TEXT);
  PetscCall(BVP4ReleaseContexts_Private(bvp, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DefineFunction(BVP4 bvp, const char name[], BVP4DefinitionFn *function, void *ctx)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4TextGiveFunction_Private(BVP4Comm_Private(bvp), &bvp->statement.given, name, function, bvp, ctx, &bvp->failure));
  BVP4Changed_Private(bvp, BVP4_CHANGED_TEXT);
  PetscCall(BVP4ReleaseContexts_Private(bvp, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}
