#include "panel/shell.h"

#define KEY "BVP4Shell"

typedef struct {
  void *ctx;
  PetscErrorCode (*destroy)(void *ctx);
  BVP4ShellList *list;
  PetscInt       matrices;
} Shared;

typedef struct BVP4ShellLink {
  Mat                   A;
  Shared               *shared;
  struct BVP4ShellLink *next;
} Shell;

/* Gives NULL for a matrix that is not one of these. */
static PetscErrorCode Find(Mat A, Shell **shell)
{
  PetscContainer container;

  PetscFunctionBegin;
  *shell = NULL;
  PetscCall(PetscObjectQuery((PetscObject)A, KEY, (PetscObject *)&container));
  if (container) PetscCall(PetscContainerGetPointer(container, (void **)shell));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Join(Mat A, Shared *shared)
{
  PetscContainer container;
  Shell         *shell;

  PetscFunctionBegin;
  PetscCall(PetscNew(&shell));
  *shell = (Shell){A, shared, shared->list ? *shared->list : NULL};
  if (shared->list) *shared->list = shell;
  shared->matrices++;
  PetscCall(PetscContainerCreate(PETSC_COMM_SELF, &container));
  PetscCall(PetscContainerSetPointer(container, shell));
  PetscCall(PetscObjectCompose((PetscObject)A, KEY, (PetscObject)container));
  PetscCall(PetscContainerDestroy(&container));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Leave(Mat A)
{
  Shell  *shell;
  Shared *shared;

  PetscFunctionBegin;
  PetscCall(Find(A, &shell));
  if (!shell) PetscFunctionReturn(PETSC_SUCCESS);
  shared = shell->shared;
  if (shared->list) {
    Shell **link = shared->list;

    while (*link != shell) link = &(*link)->next;
    *link = shell->next;
  }
  PetscCall(PetscObjectCompose((PetscObject)A, KEY, NULL));
  PetscCall(PetscFree(shell));
  if (--shared->matrices) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(shared->destroy(shared->ctx));
  PetscCall(PetscFree(shared));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* PETSc copies the operations, shifts and scalings itself, and MatDuplicate() comes here too. */
static PetscErrorCode Copy(Mat A, Mat B, PETSC_UNUSED MatStructure structure)
{
  Shell *shell;

  PetscFunctionBegin;
  PetscCall(Leave(B));
  PetscCall(Find(A, &shell));
  if (shell) PetscCall(Join(B, shell->shared));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ShellCreate_Private(MPI_Comm comm, PetscInt local, PetscInt total, PetscErrorCode (*multiply)(Mat, Vec, Vec), void *ctx,
                                       PetscErrorCode (*destroy)(void *ctx), BVP4ShellList *list, Mat *A)
{
  Shared *shared;

  PetscFunctionBegin;
  PetscCall(MatCreateShell(comm, local, local, total, total, NULL, A));
  PetscCall(MatShellSetOperation(*A, MATOP_MULT, (void (*)(void))multiply));
  PetscCall(MatShellSetOperation(*A, MATOP_COPY, (void (*)(void))Copy));
  PetscCall(MatShellSetOperation(*A, MATOP_DESTROY, (void (*)(void))Leave));
  PetscCall(PetscNew(&shared));
  *shared = (Shared){ctx, destroy, list, 0};
  PetscCall(Join(*A, shared));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ShellGetContext_Private(Mat A, void *ctx)
{
  Shell *shell;

  PetscFunctionBegin;
  PetscCall(Find(A, &shell));
  PetscCheck(shell, PetscObjectComm((PetscObject)A), PETSC_ERR_ARG_WRONG, "The matrix is not an operator of bvp4, or a copy of one");
  *(void **)ctx = shell->shared->ctx;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4ShellsChanged_Private(BVP4ShellList list)
{
  for (; list; list = list->next) ((PetscObject)list->A)->state++;
}
