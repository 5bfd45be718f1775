/* The KSP of the match. */
#include "solver/bvp4impl.h"

PetscErrorCode BVP4PassPrefix_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  if (!bvp->ksp) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(KSPSetOptionsPrefix(bvp->ksp, ((PetscObject)bvp)->prefix));
  PetscCall(KSPAppendOptionsPrefix(bvp->ksp, "bvp4_match_"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CreateDefaultKSP_Private(BVP4 bvp, KSP *ksp)
{
  PC pc;

  PetscFunctionBegin;
  PetscCall(KSPCreate(BVP4Comm_Private(bvp), ksp));
  PetscCall(PetscObjectIncrementTabLevel((PetscObject)*ksp, (PetscObject)bvp, 1));
  PetscCall(PetscObjectSetOptions((PetscObject)*ksp, ((PetscObject)bvp)->options));
  PetscCall(KSPSetType(*ksp, KSPPREONLY));
  PetscCall(KSPGetPC(*ksp, &pc));
  PetscCall(PCSetType(pc, PCBVP4BAND));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CreateKSP_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  if (bvp->ksp) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4CreateDefaultKSP_Private(bvp, &bvp->ksp));
  PetscCall(BVP4PassPrefix_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetMatchKSP(BVP4 bvp, KSP *ksp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(ksp, 2);
  PetscCall(BVP4CreateKSP_Private(bvp));
  *ksp = bvp->ksp;
  PetscFunctionReturn(PETSC_SUCCESS);
}
