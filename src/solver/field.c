/* The solution as a field, which the type causal makes only when it is asked for. */
#include "solver/bvp4impl.h"

PetscErrorCode BVP4GetField_Private(BVP4 bvp, const BVP4Field **field)
{
  PetscFunctionBegin;
  PetscCall(BVP4RaiseIfFailed_Private(bvp));
  if (bvp->causal && !BVP4Has_Private(bvp, BVP4_HAS_FIELD))
    PetscCall(BVP4SolutionGetField_Private(&bvp->causal->factors, &bvp->causal->solution, &bvp->field));
  BVP4Gained_Private(bvp, BVP4_HAS_FIELD);
  *field = bvp->field;
  PetscFunctionReturn(PETSC_SUCCESS);
}
