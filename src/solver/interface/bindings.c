/* What bindings to other languages need. */
#include "equation/interrupt.h"
#include <bvp4.h>

PetscErrorCode BVP4CreateFromFortranComm(MPI_Fint comm, BVP4 *bvp)
{
  PetscFunctionBegin;
  PetscCall(BVP4Create(MPI_Comm_f2c(comm), bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetTypeSizes(int *scalar, int *real, int *index, int *boolean)
{
  if (scalar) *scalar = (int)sizeof(PetscScalar);
  if (real) *real = (int)sizeof(PetscReal);
  if (index) *index = (int)sizeof(PetscInt);
  if (boolean) *boolean = (int)sizeof(PetscBool);
  return PETSC_SUCCESS;
}

PetscErrorCode BVP4GetPetscBuild(int *major, int *minor, int *subminor, const char *dir[], const char *arch[])
{
  if (major) *major = PETSC_VERSION_MAJOR;
  if (minor) *minor = PETSC_VERSION_MINOR;
  if (subminor) *subminor = PETSC_VERSION_SUBMINOR;
  if (dir) *dir = PETSC_DIR;
  if (arch) *arch = PETSC_ARCH;
  return PETSC_SUCCESS;
}

PetscErrorCode BVP4GetFortranComms(MPI_Fint *world, MPI_Fint *self)
{
  if (world) *world = MPI_Comm_c2f(PETSC_COMM_WORLD);
  if (self) *self = MPI_Comm_c2f(PETSC_COMM_SELF);
  return PETSC_SUCCESS;
}

PetscErrorCode BVP4FreeArray(void *array)
{
  return PetscFree(array);
}

PetscErrorCode BVP4ShareText(PetscObject object, const char own[], char *shared[])
{
  MPI_Comm    comm;
  PetscMPIInt rank, first, length = 0;

  PetscFunctionBegin;
  PetscValidHeader(object, 1);
  PetscAssertPointer(shared, 3);
  *shared = NULL;
  PetscCall(PetscObjectGetComm(object, &comm));
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  first = own ? rank : INT_MAX;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm));
  if (first == INT_MAX) PetscFunctionReturn(PETSC_SUCCESS);
  if (own) length = (PetscMPIInt)PetscMin(strlen(own), (size_t)INT_MAX);
  PetscCallMPI(MPI_Bcast(&length, 1, MPI_INT, first, comm));
  PetscCheck(length < INT_MAX, comm, PETSC_ERR_ARG_SIZ, "A text to share must be shorter than %d bytes", INT_MAX);
  PetscCall(PetscCalloc1((size_t)length + 1, shared));
  if (own && rank == first) PetscCall(PetscArraycpy(*shared, own, length));
  PetscCallMPI(MPI_Bcast(*shared, length, MPI_CHAR, first, comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetInterruptCheck(BVP4InterruptFn *check, void *ctx)
{
  BVP4InterruptSet_Private(check, ctx);
  return PETSC_SUCCESS;
}
