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

/*@
  BVP4GetFortranComms - Gets the Fortran handles of `PETSC_COMM_WORLD` and `PETSC_COMM_SELF`

  Not Collective

  Output Parameters:
+ world - the handle of `PETSC_COMM_WORLD`, or `NULL`
- self  - the handle of `PETSC_COMM_SELF`, or `NULL`

  Level: developer

.seealso: `BVP4CreateFromFortranComm()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetFortranComms(MPI_Fint *world, MPI_Fint *self);

/*@
  BVP4FreeArray - Calls the macro `PetscFree()` on an array or a text that the library has allocated for the caller

  Not Collective

  Input Parameter:
. array - the array, or `NULL`

  Level: developer

.seealso: `BVP4GetReactions()`, `BVP4ShareText()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FreeArray(void *array);

/*@
  BVP4ShareText - Gives all ranks of an object the text of the first rank that has one

  Collective

  Input Parameters:
+ object - the object
- own    - this rank's text, or `NULL`

  Output Parameter:
. shared - the text, or `NULL` if no rank has one; free it with `PetscFree()`

  Level: developer

  Note:
  With it a binding needs no MPI of its own to tell all ranks of an exception in a callback.

.seealso: `BVP4FreeArray()`
@*/
PETSC_EXTERN PetscErrorCode BVP4ShareText(PetscObject object, const char own[], char *shared[]);

/*S
  BVP4InterruptFn - Returns nonzero if the present solve is to stop

  Not Collective

  Calling Sequence:
. ctx - the user's context

  Level: developer

.seealso: `BVP4SetInterruptCheck()`
S*/
typedef int BVP4InterruptFn(void *ctx);

/*@
  BVP4SetInterruptCheck - Sets a function that all solvers of this process ask, now and then, whether to stop

  Logically Collective

  Input Parameters:
+ check - the function, or `NULL` for none; either all ranks of a solver have one, or none has
- ctx   - its context

  Level: developer

  Note:
  It is asked before each solve, each factorization and each product of an eigensolver, so it should be quick. If it says yes on any rank,
  all ranks raise `PETSC_ERR_SIG`. That ends a sweep or a continuation too. The solver can be used again.

.seealso: `BVP4InterruptFn`, `BVP4MonitorSet()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetInterruptCheck(BVP4InterruptFn *check, void *ctx);
