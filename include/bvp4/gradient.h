/* Gradients by the defined constants. Include bvp4.h, not this file. */
#pragma once

#include <bvp4/types.h>

/*S
  BVP4Gradient - The derivatives of a named result, or of an eigenvalue, by the defined constants of a problem that is given as text

  Level: beginner

.seealso: `BVP4GradientCreate()`, `BVP4GradientCompute()`, `BVP4ComputeNodalGradient()`
S*/
typedef struct _p_BVP4Gradient *BVP4Gradient;

PETSC_EXTERN PetscClassId BVP4GRADIENT_CLASSID;

/*@
  BVP4GradientCreate - Creates a gradient for the problem of a solver

  Collective

  Input Parameter:
. bvp - the solver, to which the gradient keeps a reference

  Output Parameter:
. gradient - the gradient

  Level: beginner

.seealso: `BVP4GradientSetResult()`, `BVP4GradientCompute()`, `BVP4GradientDestroy()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GradientCreate(BVP4 bvp, BVP4Gradient *gradient);

/*@
  BVP4GradientDestroy - Destroys a gradient

  Collective

  Input Parameter:
. gradient - the gradient, which is set to `NULL`

  Level: beginner

.seealso: `BVP4GradientCreate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GradientDestroy(BVP4Gradient *gradient);

/*@
  BVP4GradientSetResult - Chooses what is differentiated

  Logically Collective

  Input Parameters:
+ gradient - the gradient
- name     - a result of `BVP4SetOutput()` that is a number, or "lambda" for an eigenvalue

  Options Database Key:
. -bvp4_gradient name - gives the derivatives of this result, or of lambda, by the defined constants

  Level: beginner

.seealso: `BVP4GradientSetConstants()`, `BVP4GradientCompute()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GradientSetResult(BVP4Gradient gradient, const char name[]);

/*@
  BVP4GradientSetConstants - Chooses the constants to differentiate by

  Logically Collective

  Input Parameters:
+ gradient - the gradient
- list     - their names, as in "E, q", or `NULL` for all

  Options Database Key:
. -bvp4_gradient_by list - only by these constants

  Level: intermediate

  Note:
  Each constant that moves a place costs about ten solves, and all others together about one.

.seealso: `BVP4GradientSetResult()`, `BVP4GradientGetSize()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GradientSetConstants(BVP4Gradient gradient, const char list[]);

/*@
  BVP4GradientSetFromOptions - Reads the options of a gradient, with the prefix of its solver

  Collective

  Input Parameter:
. gradient - the gradient

  Level: beginner

.seealso: `BVP4GradientSetResult()`, `BVP4GradientSetConstants()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GradientSetFromOptions(BVP4Gradient gradient);

/*@
  BVP4GradientCompute - Finds the derivatives at the solution that the solver holds

  Collective

  Input Parameter:
. gradient - the gradient

  Level: beginner

  Note:
  Call it after `BVP4Solve()` or `BVP4NonlinearSolve()`. The solver and its solution stay as they are.

.seealso: `BVP4GradientGetDerivative()`, `BVP4GradientAddToSummary()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GradientCompute(BVP4Gradient gradient);

/*@
  BVP4GradientGetSize - Tells how many derivatives were computed, and at what cost

  Not Collective

  Input Parameter:
. gradient - the gradient

  Output Parameters:
+ count  - the number of constants, or `NULL`
- solves - how often the problem was solved again for differences, or `NULL`

  Level: beginner

.seealso: `BVP4GradientGetDerivative()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GradientGetSize(BVP4Gradient gradient, PetscInt *count, PetscInt *solves);

/*@
  BVP4GradientGetDerivative - Gets the derivative by one constant

  Not Collective

  Input Parameters:
+ gradient - the gradient
- k        - the number of the constant, from 0, in the order of the definitions

  Output Parameters:
+ name  - the name of the constant, or `NULL`
. re    - the derivative, or NaN if there is none; or `NULL`
. im    - in a real build its imaginary part, which only that of an eigenvalue can have; or `NULL`
- error - an estimate of its absolute error, or `NULL`

  Level: beginner

  Note:
  The constant changes as by `BVP4SetParameter()`, along the real axis, and all that is defined from it follows.

.seealso: `BVP4GradientGetSize()`, `BVP4GradientGetReasonString()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GradientGetDerivative(BVP4Gradient gradient, PetscInt k, const char *name[], PetscScalar *re,
                                                      PetscScalar *im, PetscReal *error);

/*@
  BVP4GradientGetReasonString - Tells why a derivative is NaN

  Not Collective

  Input Parameters:
+ gradient - the gradient
- k        - the number of the constant

  Output Parameter:
. why - the reason, which is empty if the derivative is a number. It lasts until the next computation

  Level: beginner

.seealso: `BVP4GradientGetDerivative()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GradientGetReasonString(BVP4Gradient gradient, PetscInt k, const char *why[]);

/*@
  BVP4GradientAddToSummary - Has the summaries of the present solution or modes show the derivatives, as text and in JSON

  Logically Collective

  Input Parameter:
. gradient - the gradient

  Level: beginner

.seealso: `BVP4GradientCompute()`, `BVP4SummaryView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GradientAddToSummary(BVP4Gradient gradient);
