/* What bindings to other languages need. */
#include "compat.h"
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
