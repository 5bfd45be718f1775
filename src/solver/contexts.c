/* The contexts of callbacks that the program has handed over. Each is freed when no callback has it any more. */
#include "solver/bvp4impl.h"

struct BVP4Context {
  void                 *ctx;
  BVP4ContextDestroyFn *destroy;
  BVP4Context          *next;
};

static PetscBool InUse(const BVP4Statement *statement, const void *ctx)
{
  if ((statement->coefficients || statement->beam) && statement->coefficients_ctx == ctx) return PETSC_TRUE;
  if (statement->load && statement->load_ctx == ctx) return PETSC_TRUE;
  for (PetscInt k = 0; k < BVP4_MAX_DEGREE; k++)
    if (statement->mass[k].function && statement->mass[k].ctx == ctx) return PETSC_TRUE;
  for (PetscInt i = 0; i < statement->nterms; i++)
    if (statement->terms[i].weights && statement->terms[i].ctx == ctx) return PETSC_TRUE;
  return BVP4TextHasContext_Private(statement->given, ctx);
}

PetscErrorCode BVP4SetContextDestroy(BVP4 bvp, void *ctx, BVP4ContextDestroyFn *destroy)
{
  BVP4Context **link;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCheck(InUse(&bvp->statement, ctx), PETSC_COMM_SELF, PETSC_ERR_ORDER,
             "No callback of this solver has that context. Set the callback first");
  link = &bvp->statement.contexts;
  while (*link && (*link)->ctx != ctx) link = &(*link)->next;
  if (!*link) PetscCall(PetscNew(link));
  (*link)->ctx = ctx;
  (*link)->destroy = destroy;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ReleaseContexts_Private(BVP4 bvp, PetscBool all)
{
  PetscFunctionBegin;
  for (BVP4Context **link = &bvp->statement.contexts; *link;) {
    BVP4Context context = **link;

    if (!all && InUse(&bvp->statement, context.ctx)) {
      link = &(*link)->next;
      continue;
    }
    PetscCall(PetscFree(*link));
    *link = context.next;
    if (context.destroy) PetscCall(context.destroy(&context.ctx));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
