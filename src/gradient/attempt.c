#include "gradient/gradientimpl.h"

/* Keeps the first line of the message. */
static PetscErrorCode Keep(MPI_Comm comm, int line, const char function[], const char file[], PetscErrorCode error, PetscErrorType type,
                           const char text[], void *ctx)
{
  BVP4Gradient gradient = ctx;

  (void)comm, (void)line, (void)function, (void)file;
  if (type == PETSC_ERROR_INITIAL && !gradient->message[0] && text)
    (void)snprintf(gradient->message, sizeof gradient->message, "%.*s", (int)strcspn(text, "\n"), text);
  return error;
}

PetscErrorCode BVP4GradientAttempt_Private(BVP4Gradient gradient, BVP4AttemptFn *step, void *ctx, PetscBool *done)
{
  const int      depth = BVP4StackDepth_Private();
  PetscErrorCode error;

  PetscFunctionBegin;
  gradient->message[0] = 0;
  PetscCall(PetscPushErrorHandler(Keep, gradient));
  error = step(ctx);
  if (error) BVP4StackUnwind_Private(depth + 1);
  PetscCall(PetscPopErrorHandler());
  *done = (PetscBool)!error;
  if (error == PETSC_ERR_NOT_CONVERGED || error == PETSC_ERR_FP || error == PETSC_ERR_USER_INPUT || error == PETSC_ERR_ARG_OUTOFRANGE ||
      error == PETSC_ERR_SUP)
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCheck(!error, PETSC_COMM_SELF, error, "%s", gradient->message);
  PetscFunctionReturn(PETSC_SUCCESS);
}
