/* What bindings to other languages need. Include bvp4.h, not this file. */
#pragma once

#include <bvp4/types.h>

/*@
  BVP4CreateFromFortranComm - Creates a solver on a communicator that is given by its Fortran handle

  Collective

  Input Parameter:
. comm - the handle, as `MPI_Comm_c2f()` or mpi4py's `py2f()` gives it

  Output Parameter:
. bvp - the solver

  Level: developer

  Note:
  The type of `MPI_Comm` differs between implementations of MPI, and this hides it.

.seealso: `BVP4Create()`
@*/
PETSC_EXTERN PetscErrorCode BVP4CreateFromFortranComm(MPI_Fint comm, BVP4 *bvp);

/*@
  BVP4GetTypeSizes - Gets the sizes in bytes that PETSc's types have in the library

  Not Collective

  Output Parameters:
+ scalar  - that of `PetscScalar`, which is twice the next in a complex build; or `NULL`
. real    - that of `PetscReal`, or `NULL`
. index   - that of `PetscInt`, or `NULL`
- boolean - that of `PetscBool`, or `NULL`

  Level: developer

  Note:
  It may be called before `PetscInitialize()`.

.seealso: `BVP4GetPetscBuild()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetTypeSizes(int *scalar, int *real, int *index, int *boolean);

/*@
  BVP4GetPetscBuild - Tells which PETSc the library was built on

  Not Collective

  Output Parameters:
+ major    - its major version, or `NULL`
. minor    - its minor version, or `NULL`
. subminor - its patch, or `NULL`
. dir      - its `PETSC_DIR`, or `NULL`
- arch     - its `PETSC_ARCH`, which may be empty; or `NULL`

  Level: developer

  Note:
  It may be called before `PetscInitialize()`, to make sure that one process does not use two builds of PETSc.

.seealso: `BVP4GetTypeSizes()`, `BVP4GetVersionNumber()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetPetscBuild(int *major, int *minor, int *subminor, const char *dir[], const char *arch[]);
