/* The life of a BVP4: its creation, its type and its prefix. */
#include "solver/bvp4impl.h"

/* PETSc duplicates a communicator for its first object and frees it with the last, which takes as long as solving a small problem. So the
   duplicates of its own two are held until it ends. */
static struct {
  PetscBool held;
  MPI_Comm  comm;
} duplicates[2];

static PetscErrorCode ReleaseDuplicates(void)
{
  PetscFunctionBegin;
  for (int k = 0; k < 2; k++) {
    if (duplicates[k].held) PetscCall(PetscCommDestroy(&duplicates[k].comm));
    duplicates[k].held = PETSC_FALSE;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode HoldDuplicate(MPI_Comm comm)
{
  const int k = comm != PETSC_COMM_SELF;

  PetscFunctionBegin;
  if (duplicates[k].held || (k && comm != PETSC_COMM_WORLD)) PetscFunctionReturn(PETSC_SUCCESS);
  if (!duplicates[1 - k].held) PetscCall(PetscRegisterFinalize(ReleaseDuplicates));
  PetscCall(PetscCommDuplicate(comm, &duplicates[k].comm, NULL));
  duplicates[k].held = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Create(MPI_Comm comm, BVP4 *result)
{
  BVP4 bvp;

  PetscFunctionBegin;
  PetscAssertPointer(result, 2);
  *result = NULL;
  PetscCall(BVP4InitializePackage());
  PetscCall(HoldDuplicate(comm));
  PetscCall(PetscHeaderCreate(bvp, BVP4_CLASSID, "BVP4", "Fourth-order boundary value solver", "BVP4", comm, BVP4Destroy, BVP4View));
  bvp->settings = BVP4Defaults_Private;
  PetscCall(BVP4SetType(bvp, BVP4CAUSAL));
  *result = bvp;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Reset(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  BVP4Changed_Private(bvp, BVP4_CHANGED_PARTITION);
  PetscTryTypeMethod(bvp, reset);
  PetscCall(BVP4FieldDestroy_Private(&bvp->field));
  PetscCall(PetscFree(bvp->scalars));
  PetscCall(BVP4MeshDestroy_Private(&bvp->mesh));
  PetscCall(BVP4MeshDestroy_Private(&bvp->frozen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DestroyProblem(BVP4 bvp)
{
  BVP4Statement *statement = &bvp->statement;

  PetscFunctionBegin;
  PetscCall(BVP4ReleaseContexts_Private(bvp, PETSC_TRUE));
  PetscCall(PetscFree(statement->equation));
  PetscCall(PetscFree(statement->conditions));
  PetscCall(PetscFree(statement->definitions));
  PetscCall(PetscFree(statement->tables));
  PetscCall(PetscFree(statement->unknowns));
  PetscCall(PetscFree(statement->guess));
  PetscCall(PetscFree(statement->interval));
  PetscCall(PetscFree2(statement->rows.joints, statement->joint_form));
  PetscCall(PetscFree(statement->terms));
  PetscCall(BVP4TextFilesDestroy_Private(&statement->given));
  PetscCall(BVP4PowersDestroy_Private(&statement->powers));
  for (PetscInt form = 0; form < 2; form++) PetscCall(BVP4PowersDestroy_Private(&bvp->problem.powers[form]));
  PetscCall(BVP4DropCoefficients_Private(bvp));
  PetscCall(BVP4DropNodalLoad_Private(bvp));
  PetscCall(BVP4TextDestroy_Private(&bvp->problem.text));
  PetscCall(BVP4TextScriptDestroy_Private(&bvp->problem.script));
  PetscCall(BVP4TextFilesDestroy_Private(&bvp->problem.files));
  for (PetscInt form = 0; form < 2; form++) PetscCall(PetscFree(bvp->problem.merged[form]));
  for (PetscInt form = 0; form < 2; form++) PetscCall(PetscFree(bvp->problem.merged_border[form]));
  for (PetscInt form = 0; form < 2; form++) PetscCall(PetscFree(bvp->problem.ends.border[form]));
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
  PetscCall(BVP4StyleDestroy_Private(bvp));
  PetscCall(KSPDestroy(&bvp->ksp));
  PetscCall(BVP4MonitorCancel(bvp));
  PetscCall(BVP4OptionsReleaseViewer_Private(&bvp->view_solver.viewer));
  PetscCall(BVP4OptionsReleaseViewer_Private(&bvp->view_reason.viewer));
  PetscCall(BVP4OptionsReleaseViewer_Private(&bvp->view_match.viewer));
  PetscCall(BVP4OptionsReleaseViewer_Private(&bvp->view_panels.viewer));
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
  BVP4RowsChanged_Private(bvp, BVP4_CHANGED_OPERATOR); /* the form may change */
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

PetscErrorCode BVP4SetOptionsPrefix(BVP4 bvp, const char prefix[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(PetscObjectSetOptionsPrefix((PetscObject)bvp, prefix));
  PetscCall(BVP4PassPrefix_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4AppendOptionsPrefix(BVP4 bvp, const char prefix[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(PetscObjectAppendOptionsPrefix((PetscObject)bvp, prefix));
  PetscCall(BVP4PassPrefix_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetOptionsPrefix(BVP4 bvp, const char *prefix[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(PetscObjectGetOptionsPrefix((PetscObject)bvp, prefix));
  PetscFunctionReturn(PETSC_SUCCESS);
}
