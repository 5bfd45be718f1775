/* Factoring and solving on one mesh, through the type. */
#include "solver/bvp4impl.h"

static PetscErrorCode FactorNow(BVP4 bvp, PetscBool solving)
{
  const char    *type = ((PetscObject)bvp)->type_name;
  PetscErrorCode status = PETSC_SUCCESS;

  PetscFunctionBegin;
  PetscCheck(bvp->ops->solve, BVP4Comm_Private(bvp), PETSC_ERR_ORDER, "The type %s has no solve: it must call BVP4SetTypeMethods()", type);
  PetscCall(BVP4MakeMesh_Private(bvp));
  PetscCheck(bvp->causal || !BVP4Adapts_Private(bvp), BVP4Comm_Private(bvp), PETSC_ERR_SUP,
             "The type %s does not adapt its partition. Give the number of panels with -bvp4_m, or use the type " BVP4CAUSAL, type);
  PetscCheck(bvp->causal || !bvp->statement.in_forces, BVP4Comm_Private(bvp), PETSC_ERR_SUP,
             "The type %s needs the slopes of the stiffness, which BVP4SetBeam() does not give. Use the type " BVP4CAUSAL, type);
  bvp->suspect = PETSC_FALSE;
  PetscCall(PetscLogEventBegin(BVP4_Factor, bvp, 0, 0, 0));
  if (bvp->ops->setup) status = bvp->ops->setup(bvp, solving, &bvp->suspect);
  PetscCall(PetscLogEventEnd(BVP4_Factor, bvp, 0, 0, 0));
  PetscCall(status);
  BVP4Gained_Private(bvp, BVP4_HAS_FACTORS);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Factor_Private(BVP4 bvp, PetscBool solving)
{
  PetscFunctionBegin;
  PetscCall(BVP4CheckProblem_Private(bvp));
  if (!BVP4Has_Private(bvp, BVP4_HAS_FACTORS)) PetscCall(FactorNow(bvp, solving));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetUp(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  BVP4CallUntrapped_Private(BVP4Factor_Private(bvp, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolveOnMesh_Private(BVP4 bvp)
{
  BVP4Outcome    outcome = {0};
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4Factor_Private(bvp, PETSC_TRUE));
  PetscCall(PetscLogEventBegin(BVP4_Correct, bvp, 0, 0, 0));
  status = bvp->ops->solve(bvp, &outcome);
  PetscCall(PetscLogEventEnd(BVP4_Correct, bvp, 0, 0, 0));
  PetscCall(status);
  BVP4SetOutcome_Private(bvp, &outcome);
  BVP4Gained_Private(bvp, BVP4_HAS_LOAD);
  PetscFunctionReturn(PETSC_SUCCESS);
}
