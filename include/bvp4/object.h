/* Creating, configuring, viewing and destroying a solver. Include bvp4.h, not this file. */
#pragma once

#include <bvp4/types.h>

/*@
  BVP4InitializePackage - Registers the class, its types, its preconditioners and its log events

  Not Collective

  Level: developer

  Note:
  `BVP4Create()` calls it, and so does loading the library with `-dll_append`. On a thread-safe PETSc, call it before
  threads create their solvers.

.seealso: `BVP4FinalizePackage()`
@*/
PETSC_EXTERN PetscErrorCode BVP4InitializePackage(void);

/*@
  BVP4FinalizePackage - Frees what `BVP4InitializePackage()` made; `PetscFinalize()` calls it

  Not Collective

  Level: developer

.seealso: `BVP4InitializePackage()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FinalizePackage(void);

/*@
  BVP4GetVersionNumber - Gets the version of the library that the program runs with

  Not Collective

  Output Parameters:
+ major    - the major version, or `NULL`
. minor    - the minor version, or `NULL`
- subminor - the patch, or `NULL`

  Level: developer

  Note:
  `BVP4_VERSION_MAJOR`, `BVP4_VERSION_MINOR` and `BVP4_VERSION_SUBMINOR` give that of the headers that it was compiled with.

.seealso: `PetscGetVersionNumber()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetVersionNumber(PetscInt *major, PetscInt *minor, PetscInt *subminor);

/*@
  BVP4Create - Creates a solver

  Collective

  Input Parameter:
. comm - the ranks that share the panels

  Output Parameter:
. bvp - the solver

  Level: beginner

.seealso: `BVP4SetFromOptions()`, `BVP4Solve()`, `BVP4Destroy()`
@*/
PETSC_EXTERN PetscErrorCode BVP4Create(MPI_Comm comm, BVP4 *bvp);

/*@
  BVP4Reset - Frees the partition, the factors and the solution, and keeps the problem and the settings

  Collective

  Input Parameter:
. bvp - the solver

  Level: intermediate

  Note:
  The storage for the factors of up to 128 panels is kept until `BVP4Destroy()`.

.seealso: `BVP4Destroy()`
@*/
PETSC_EXTERN PetscErrorCode BVP4Reset(BVP4 bvp);

/*@
  BVP4Destroy - Gives up a reference to a solver, and frees it with the last

  Collective

  Input Parameter:
. bvp - the address of the solver, which becomes `NULL`

  Level: beginner

.seealso: `BVP4Create()`
@*/
PETSC_EXTERN PetscErrorCode BVP4Destroy(BVP4 *bvp);

/*@
  BVP4SetType - Chooses the method

  Logically Collective

  Input Parameters:
+ bvp  - the solver
- type - the name of the method

  Options Database Key:
. -bvp4_type causal|clamped - the method: `causal`, the default, or `clamped`, the algorithm as published

  Level: intermediate

.seealso: `BVP4GetType()`, `BVP4Type`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetType(BVP4 bvp, BVP4Type type);

/*@
  BVP4GetType - Gets the name of the method

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. type - the name, which the solver owns until its type changes

  Level: intermediate

.seealso: `BVP4SetType()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetType(BVP4 bvp, BVP4Type *type);

/*@
  BVP4Register - Adds a method that `BVP4SetType()` and `-bvp4_type` can then choose

  Not Collective

  Input Parameters:
+ name   - the name of the method
- create - called with the solver when the method is chosen; it calls `BVP4SetTypeMethods()`

  Level: developer

.seealso: `BVP4SetTypeMethods()`
@*/
PETSC_EXTERN PetscErrorCode BVP4Register(const char name[], PetscErrorCode (*create)(BVP4 bvp));

/*@
  BVP4SetTypeMethods - Supplies the solve of a registered method

  Logically Collective

  Input Parameters:
+ bvp     - the solver
. solve   - the solve
. destroy - frees the context when the solver is destroyed or changes type, or `NULL`
- ctx     - passed to both

  Level: developer

  Note:
  Such a method needs a fixed partition, and takes no data at the nodes. Evaluation and output work as for any other, and its
  error is estimated by comparison with `BVP4CAUSAL`.

.seealso: `BVP4Register()`, `BVP4TypeSolveFn`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetTypeMethods(BVP4 bvp, BVP4TypeSolveFn *solve, BVP4ContextDestroyFn *destroy, void *ctx);

/*@
  BVP4SetOptionsPrefix - Sets the prefix of this solver's options

  Logically Collective

  Input Parameters:
+ bvp    - the solver
- prefix - the prefix, without a hyphen: with "beam_", `-beam_bvp4_n` sets the number of nodes

  Level: intermediate

.seealso: `BVP4AppendOptionsPrefix()`, `BVP4GetOptionsPrefix()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetOptionsPrefix(BVP4 bvp, const char prefix[]);

/*@
  BVP4AppendOptionsPrefix - Appends to the prefix of this solver's options

  Logically Collective

  Input Parameters:
+ bvp    - the solver
- prefix - what to append

  Level: intermediate

.seealso: `BVP4SetOptionsPrefix()`
@*/
PETSC_EXTERN PetscErrorCode BVP4AppendOptionsPrefix(BVP4 bvp, const char prefix[]);

/*@
  BVP4GetOptionsPrefix - Gets the prefix of this solver's options

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. prefix - the prefix, which the solver owns, or `NULL`

  Level: intermediate

.seealso: `BVP4SetOptionsPrefix()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetOptionsPrefix(BVP4 bvp, const char *prefix[]);

/*@
  BVP4SetFromOptions - Reads the problem and the settings from the options database

  Collective

  Input Parameter:
. bvp - the solver

  Level: beginner

  Notes:
  `-help` lists all options. Each is described with the function that it stands for. A solve reads no option, but for those of
  `BVP4SolutionViewFromOptions()` if one of them asks for output.

  Options replace what the program has set before this call. Any solution is dropped, and the next solve factors anew.

.seealso: `BVP4SetOptionsPrefix()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetFromOptions(BVP4 bvp);

/*@
  BVP4View - Prints the method, the partition, the vector instructions in use and the inner solvers

  Collective

  Input Parameters:
+ bvp    - the solver
- viewer - an ASCII viewer, or `NULL` for standard output; other viewers get nothing

  Options Database Key:
. -bvp4_view [viewer] - print the method, the partition, the vector instructions and the inner solvers after each solve

  Level: beginner

.seealso: `BVP4ViewFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4View(BVP4 bvp, PetscViewer viewer);

/*@
  BVP4ViewFromOptions - Views the solver if an option asks for it

  Collective

  Input Parameters:
+ bvp    - the solver
. object - the object whose prefix the option has, or `NULL` for the solver's
- name   - the option

  Level: intermediate

.seealso: `BVP4View()`
@*/
PETSC_EXTERN PetscErrorCode BVP4ViewFromOptions(BVP4 bvp, PetscObject object, const char name[]);
