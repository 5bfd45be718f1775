/* The lists of functions from outside the text: the program's tables and callbacks, and the columns of files. */
#include "language/syntax/names.h"
#include "language/tables/columns.h"
#include "language/text.h"

/* Reads the name as the text will, so that the Greek letter for lambda is lambda. */
static PetscErrorCode CheckName(MPI_Comm comm, const char name[])
{
  Parser    p = {0};
  PetscBool good = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCheck(name, comm, PETSC_ERR_ARG_NULL, "The name of the function cannot be NULL");
  PetscCheck(name[0] && !name[BVP4NameLength_Private(name)], comm, PETSC_ERR_USER_INPUT,
             "'%.60s' is not a name: one begins with a letter, and holds only letters, digits and underscores", name);
  PetscCall(BVP4GraphCreate_Private(&p.g));
  BVP4ParserStart_Private(&p, name);
  good = (PetscBool)(p.token.name == name && !BVP4NameIsReserved_Private(&p.token));
  PetscCall(BVP4GraphDestroy_Private(&p.g));
  PetscCheck(good, comm, PETSC_ERR_USER_INPUT, "%.60s has a fixed meaning and cannot be defined; choose another name", name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Puts the rows, which may be NULL, in place of any with this name. */
static PetscErrorCode Replace(BVP4TextFile **list, const char name[], TableRows *rows)
{
  TableRows *old;

  PetscFunctionBegin;
  while (*list && strcmp((*list)->name, name) != 0) list = &(*list)->next;
  old = *list;
  if (old) {
    *list = old->next;
    old->next = NULL;
  }
  if (rows) {
    PetscCall(PetscStrallocpy(name, &rows->name));
    rows->next = *list;
    *list = rows;
  }
  PetscCall(BVP4TableListDestroy_Private(&old));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TextGiveTable_Private(MPI_Comm comm, BVP4TextFile **list, const char name[], PetscInt count, const PetscReal x[],
                                         const PetscScalar values[])
{
  TableRows *rows = NULL;
  char       source[NAME_BYTES + 16], remark[REMARK_BYTES];

  PetscFunctionBegin;
  PetscCall(CheckName(comm, name));
  PetscCheck(count >= 0 && count <= MAX_TABLE_ROWS, comm, PETSC_ERR_USER_INPUT,
             "The table %.60s cannot have %" PetscInt_FMT " rows; the limit is %d", name, count, MAX_TABLE_ROWS);
  PetscCheck(!count || (x && values), comm, PETSC_ERR_ARG_NULL, "The arrays of the table %.60s cannot be NULL", name);
  for (PetscInt k = 0; k < count; k++)
    PetscCheck(IsFinite(x[k]) && IsFinite(values[k]), comm, PETSC_ERR_USER_INPUT,
               "The table %.60s, index %" PetscInt_FMT ": x and the value must be finite", name, k);
  if (count) {
    PetscCall(PetscNew(&rows));
    PetscCall(PetscMalloc1(count, &rows->sample));
    for (rows->count = 0; rows->count < count; rows->count++)
      rows->sample[rows->count] = (Sample){Exactly(x[rows->count]), Exactly(values[rows->count]), rows->count};
    (void)snprintf(source, sizeof(source), "The table %.60s", name);
    PetscCall(BVP4RowsOrder_Private(rows, source, "index"));
    memcpy(remark, rows->remark, sizeof(remark));
    if (remark[0]) PetscCall(BVP4TableListDestroy_Private(&rows));
    PetscCheck(rows, comm, PETSC_ERR_USER_INPUT, "%s", remark);
  }
  PetscCall(Replace(list, name, rows));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TextGiveFunction_Private(MPI_Comm comm, BVP4TextFile **list, const char name[], BVP4RightHandSideFn *function, BVP4 bvp,
                                            void *ctx, PetscErrorCode *failure)
{
  TableRows *rows = NULL;

  PetscFunctionBegin;
  PetscCall(CheckName(comm, name));
  if (function) {
    PetscCall(PetscNew(&rows));
    rows->callback = (Callback){function, bvp, ctx, NULL};
    rows->callback.failure = failure;
  }
  PetscCall(Replace(list, name, rows));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool BVP4TextHasCallback_Private(const BVP4TextFile *list)
{
  while (list && !list->callback.function) list = list->next;
  return (PetscBool)(list != NULL);
}

PetscBool BVP4TextHasContext_Private(const BVP4TextFile *list, const void *ctx)
{
  for (; list; list = list->next)
    if (list->callback.function && list->callback.ctx == ctx) return PETSC_TRUE;
  return PETSC_FALSE;
}

PetscErrorCode BVP4TextFilesDestroy_Private(BVP4TextFile **files)
{
  return BVP4TableListDestroy_Private(files);
}
