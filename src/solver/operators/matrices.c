/* The matrices of the method, for users to look at. */
#include "local/dense.h"
#include "match/matrix.h"
#include "solver/bvp4impl.h"

/* Only the type causal shares its KSP with eigensolvers. Any other has a match if it has given the KSP an operator. */
static PetscErrorCode CopyOperator(BVP4 bvp, Mat *A)
{
  PetscBool set = PETSC_FALSE;
  Mat       held;

  PetscFunctionBegin;
  if (bvp->ksp) PetscCall(KSPGetOperatorsSet(bvp->ksp, &set, NULL));
  PetscCheck(set, BVP4Comm_Private(bvp), PETSC_ERR_SUP, "The type %s has no match", ((PetscObject)bvp)->type_name);
  PetscCall(KSPGetOperators(bvp->ksp, &held, NULL));
  PetscCall(BVP4MatCopyEntries_Private(held, A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CreateMatchMatrix(BVP4 bvp, Mat *A)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(A, 2);
  PetscCall(BVP4SetUp(bvp));

  if (bvp->causal) PetscCall(BVP4MatchCopyMatrix_Private(bvp->causal->factors.match, A));
  else PetscCall(CopyOperator(bvp, A));
  PetscCall(PetscObjectSetName((PetscObject)*A, "match"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CreatePanelMatrix(BVP4 bvp, PetscInt i, Mat *A)
{
  char name[32];

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(A, 3);
  PetscCheck(bvp->causal, PETSC_COMM_SELF, PETSC_ERR_SUP, "Only the type " BVP4CAUSAL " gives the matrices of its panels, not %s",
             ((PetscObject)bvp)->type_name);
  PetscCheck(BVP4Has_Private(bvp, BVP4_HAS_FACTORS), PETSC_COMM_SELF, PETSC_ERR_ORDER,
             "Call BVP4SetUp() or BVP4Solve() before asking for the matrix of a panel");
  PetscCheck(i >= 0 && i < bvp->mesh->partition.m, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,
             "There is no panel %" PetscInt_FMT " on this rank: it has %" PetscInt_FMT ", numbered from 0", i, bvp->mesh->partition.m);
  PetscCall(BVP4DenseCreateMatrix_Private(&bvp->causal->factors.local, i, A));
  PetscCall(PetscSNPrintf(name, sizeof(name), "panel_%" PetscInt_FMT, bvp->mesh->partition.first + i));
  PetscCall(PetscObjectSetName((PetscObject)*A, name));
  PetscFunctionReturn(PETSC_SUCCESS);
}
