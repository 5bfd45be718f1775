/* Functions of x that come from outside the text. */
#include "language/graph/given.h"
#include "panel/environment.h"

enum {
  CHUNK = 256 /* arguments at a time */
};

const Given *BVP4GivenFind_Private(const Graph *g, int f)
{
  const Node *node = &g->node[f];

  if (node->op == OP_CALLBACK || node->op == OP_CALLBACK_SLOPE) return &g->given[node->n];
  for (int k = g->ngiven - 1; k >= 0 && node->op == OP_LINES && node->name; k--)
    if (g->given[k].node == f) return &g->given[k];
  return NULL;
}

static PetscErrorCode Call(const Given *given, int count, const PetscReal x[], PetscScalar y[])
{
  const Callback *callback = &given->callback;
  const PetscReal intercept = PetscRealPart(given->map.intercept.high), slope = PetscRealPart(given->map.slope.high);
  PetscReal       argument[CHUNK];

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(y, count));
  for (int done = 0; done < count; done += CHUNK) {
    const int n = PetscMin(count - done, CHUNK);

    for (int k = 0; k < n; k++) argument[k] = intercept + slope * x[done + k];
    PetscCallBack("BVP4 definition", callback->function(callback->bvp, n, argument, y + done, callback->ctx));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4GivenSample_Private(const Given *given, int count, const PetscReal x[], PetscScalar y[])
{
  const int       depth = BVP4StackDepth_Private();
  PetscErrorCode *failure = given->callback.failure;

  if (!*failure) *failure = Call(given, count, x, y);
  BVP4StackUnwind_Private(depth);
  for (int k = 0; *failure && k < count; k++) y[k] = (PetscReal)NAN;
}

PetscErrorCode BVP4TableListDestroy_Private(TableRows **list)
{
  PetscFunctionBegin;
  while (*list) {
    TableRows *rows = *list;

    *list = rows->next;
    PetscCall(PetscFree(rows->name));
    PetscCall(PetscFree(rows->entry));
    PetscCall(PetscFree(rows->sample));
    PetscCall(PetscFree(rows));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
