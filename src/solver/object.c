/* The life of a BVP4: its creation, its type, its prefix, and what a change outdates. */
#include "match/matrix.h"
#include "solver/bvp4impl.h"

PetscErrorCode BVP4Create(MPI_Comm comm, BVP4 *result)
{
  BVP4 bvp;

  PetscFunctionBegin;
  PetscAssertPointer(result, 2);
  *result = NULL;
  PetscCall(BVP4InitializePackage());
  PetscCall(PetscHeaderCreate(bvp, BVP4_CLASSID, "BVP4", "Fourth-order boundary value solver", "BVP4", comm, BVP4Destroy, BVP4View));
  PetscCall(BVP4SetDefaults_Private(bvp));
  PetscCall(BVP4SetType(bvp, BVP4CAUSAL));
  *result = bvp;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4Changed_Private(BVP4 bvp, BVP4Change change)
{
  if (change <= BVP4_CHANGED_TEXT) bvp->current.text = bvp->current.rows = bvp->current.checked = PETSC_FALSE;
  if (change <= BVP4_CHANGED_PARTITION) bvp->current.partition = bvp->settings.frozen = PETSC_FALSE;
  if (change <= BVP4_CHANGED_OPERATOR && BVP4Adapts_Private(bvp) && bvp->mesh.refined) bvp->current.partition = PETSC_FALSE;
  if (change <= BVP4_CHANGED_FACTORS) bvp->current.factors = bvp->current.probe = PETSC_FALSE;
  if (change <= BVP4_CHANGED_FACTORS && bvp->operators) BVP4ShellsChanged_Private(bvp->operators);
  if (change <= BVP4_CHANGED_LOAD) bvp->current.load = PETSC_FALSE;
  bvp->current.estimate = PETSC_FALSE;
  bvp->reason = BVP4_CONVERGED_ITERATING;
}

PetscErrorCode BVP4Reset(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  BVP4Changed_Private(bvp, BVP4_CHANGED_PARTITION);
  PetscTryTypeMethod(bvp, reset);
  PetscCall(BVP4MeshReset_Private(&bvp->mesh));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DestroyProblem(BVP4 bvp)
{
  BVP4Statement *statement = &bvp->statement;

  PetscFunctionBegin;
  PetscCall(PetscFree(statement->equation));
  PetscCall(PetscFree(statement->conditions));
  PetscCall(PetscFree(statement->definitions));
  PetscCall(PetscFree(statement->tables));
  PetscCall(PetscFree(statement->interval));
  PetscCall(PetscFree(statement->joints));
  PetscCall(BVP4DropNodalCoefficients_Private(bvp));
  PetscCall(VecDestroy(&statement->nodal_load));
  PetscCall(BVP4TextDestroy_Private(&bvp->problem.text));
  PetscCall(PetscFree(bvp->problem.joints));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Destroy(BVP4 *address)
{
  BVP4 bvp = *address;

  PetscFunctionBegin;
  if (!bvp) PetscFunctionReturn(PETSC_SUCCESS);
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  *address = NULL;
  if (--((PetscObject)bvp)->refct > 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4Reset(bvp));
  PetscTryTypeMethod(bvp, destroy);
  PetscCall(DestroyProblem(bvp));
  PetscCall(PetscFree(bvp->settings.breakpoints));
  PetscCall(KSPDestroy(&bvp->ksp));
  PetscCall(BVP4MonitorCancel(bvp));
  PetscCall(BVP4OptionsReleaseViewer_Private(&bvp->view_solver.viewer));
  PetscCall(BVP4OptionsReleaseViewer_Private(&bvp->view_reason.viewer));
  PetscCall(BVP4OptionsReleaseViewer_Private(&bvp->view_match.viewer));
  PetscCall(PetscHeaderDestroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetType(BVP4 bvp, BVP4Type type)
{
  PetscErrorCode (*create)(BVP4);
  PetscBool same;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(type, 2);
  PetscCall(PetscObjectTypeCompare((PetscObject)bvp, type, &same));
  if (same) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFunctionListFind(BVP4List, type, &create));
  PetscCheck(create, BVP4Comm_Private(bvp), PETSC_ERR_ARG_UNKNOWN_TYPE,
             "There is no type '%.100s'; -bvp4_type takes " BVP4CAUSAL " or " BVP4CLAMPED, type);
  BVP4Changed_Private(bvp, BVP4_CHANGED_OPERATOR);
  PetscTryTypeMethod(bvp, destroy);
  PetscCall(PetscMemzero(bvp->ops, sizeof(*bvp->ops)));
  bvp->data = NULL;
  PetscCall(PetscObjectChangeTypeName((PetscObject)bvp, type));
  PetscCall(create(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetType(BVP4 bvp, BVP4Type *type)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(type, 2);
  *type = ((PetscObject)bvp)->type_name;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PassPrefix(BVP4 bvp)
{
  PetscFunctionBegin;
  if (!bvp->ksp) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(KSPSetOptionsPrefix(bvp->ksp, ((PetscObject)bvp)->prefix));
  PetscCall(KSPAppendOptionsPrefix(bvp->ksp, "bvp4_match_"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetOptionsPrefix(BVP4 bvp, const char prefix[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(PetscObjectSetOptionsPrefix((PetscObject)bvp, prefix));
  PetscCall(PassPrefix(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4AppendOptionsPrefix(BVP4 bvp, const char prefix[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(PetscObjectAppendOptionsPrefix((PetscObject)bvp, prefix));
  PetscCall(PassPrefix(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetOptionsPrefix(BVP4 bvp, const char *prefix[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(PetscObjectGetOptionsPrefix((PetscObject)bvp, prefix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CreateKSP_Private(BVP4 bvp)
{
  PC pc;

  PetscFunctionBegin;
  if (bvp->ksp) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(KSPCreate(BVP4Comm_Private(bvp), &bvp->ksp));
  PetscCall(PetscObjectIncrementTabLevel((PetscObject)bvp->ksp, (PetscObject)bvp, 1));
  PetscCall(PetscObjectSetOptions((PetscObject)bvp->ksp, ((PetscObject)bvp)->options));
  PetscCall(PassPrefix(bvp));
  PetscCall(KSPSetType(bvp->ksp, KSPPREONLY));
  PetscCall(KSPGetPC(bvp->ksp, &pc));
  PetscCall(PCSetType(pc, PCBVP4BAND));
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

PetscErrorCode BVP4CreateMatchMatrix(BVP4 bvp, Mat *A)
{
  PetscBool set = PETSC_FALSE;
  Mat       held;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(A, 2);
  PetscCall(BVP4SetUp(bvp));
  if (bvp->ksp) PetscCall(KSPGetOperatorsSet(bvp->ksp, &set, NULL));
  PetscCheck(set, BVP4Comm_Private(bvp), PETSC_ERR_SUP, "The type %s has no match", ((PetscObject)bvp)->type_name);
  PetscCall(KSPGetOperators(bvp->ksp, &held, NULL));
  PetscCall(BVP4MatCopyEntries_Private(held, A));
  PetscCall(PetscObjectSetName((PetscObject)*A, "match"));
  PetscFunctionReturn(PETSC_SUCCESS);
}
