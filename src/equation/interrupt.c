#include "equation/interrupt.h"

/* A signal goes to the whole process, so all its solvers share the check. */
static int (*asked)(void *ctx);
static void *context;

void BVP4InterruptSet_Private(int (*check)(void *ctx), void *ctx)
{
  asked = check;
  context = ctx;
}

PetscErrorCode BVP4CheckInterrupt_Private(MPI_Comm comm)
{
  int stop;

  PetscFunctionBegin;
  if (!asked) PetscFunctionReturn(PETSC_SUCCESS);
  stop = asked(context) != 0;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &stop, 1, MPI_INT, MPI_MAX, comm));
  PetscCheck(!stop, comm, PETSC_ERR_SIG, "The solve was interrupted");
  PetscFunctionReturn(PETSC_SUCCESS);
}
