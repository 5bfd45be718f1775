/* Functions: solutions and modes that outlive their solver. Include bvp4.h, not this file. */
#pragma once

#include <bvp4/types.h>

/*S
  BVP4Function - A solution or a mode that owns its data

  Level: beginner

  Note:
  It is a `PetscObject` that never changes. It holds u to u'''', and the moment and shear of a beam, as piecewise polynomials. Every
  rank holds all of it, so reading it needs no communication, and a callback may do so.

.seealso: `BVP4CreateFunction()`, `BVP4EigenCreateFunction()`, `BVP4FunctionLoad()`, `BVP4FunctionEvaluate()`
S*/
typedef struct _p_BVP4Function *BVP4Function;

PETSC_EXTERN PetscClassId BVP4FUNCTION_CLASSID;

/*@
  BVP4CreateFunction - Copies the solution into a function, which lasts through later solves and beyond the solver

  Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. f - the function; free it with `BVP4FunctionDestroy()`

  Level: beginner

  Note:
  It calls `BVP4GetErrorEstimate()`, and samples each quantity until its polynomials agree with the solver to rounding. A quantity that
  is unbounded near a point is not followed on the panel beside that point.

.seealso: `BVP4Function`, `BVP4EigenCreateFunction()`, `BVP4FunctionEvaluate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4CreateFunction(BVP4 bvp, BVP4Function *f);

/*@
  BVP4FunctionDestroy - Drops a reference to a function, and frees it with the last

  Collective

  Input Parameter:
. f - the address of the function, which is set to `NULL`

  Level: beginner

.seealso: `BVP4CreateFunction()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionDestroy(BVP4Function *f);

/*@
  BVP4FunctionEvaluate - Evaluates a function or one of its derivatives

  Not Collective

  Input Parameters:
+ f     - the function
. j     - the order of the derivative, from 0 to 4
. count - the number of points
- x     - any points of the interval, in any order

  Output Parameter:
. values - the values; on a jump, the one to its right

  Level: beginner

.seealso: `BVP4FunctionEvaluateQuantity()`, `BVP4Evaluate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionEvaluate(BVP4Function f, PetscInt j, PetscInt count, const PetscReal x[], PetscScalar values[]);

/*@
  BVP4FunctionEvaluateQuantity - Evaluates a derivative of a function, its moment or its shear, from either side

  Not Collective

  Input Parameters:
+ f        - the function
. quantity - what to evaluate
. side     - which value to take on a jump
. count    - the number of points
- x        - any points of the interval, in any order

  Output Parameter:
. values - the values

  Level: intermediate

.seealso: `BVP4FunctionEvaluate()`, `BVP4FunctionIsBeam()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionEvaluateQuantity(BVP4Function f, BVP4Quantity quantity, BVP4Side side, PetscInt count,
                                                         const PetscReal x[], PetscScalar values[]);

/*@
  BVP4FunctionIntegrate - Integrates a quantity of a function

  Not Collective

  Input Parameters:
+ f        - the function
. quantity - what to integrate
. from     - the lower limit, which is `-PETSC_INFINITY` for an infinite end
- to       - the upper limit, likewise

  Output Parameter:
. integral - the integral

  Level: beginner

  Note:
  A jump adds nothing to the integral of the next derivative. An infinite limit is an error unless the quantity has died away where the
  solver cut the interval off.

.seealso: `BVP4FunctionNorm()`, `BVP4FunctionGetInterval()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionIntegrate(BVP4Function f, BVP4Quantity quantity, PetscReal from, PetscReal to,
                                                  PetscScalar *integral);

/*@
  BVP4FunctionNorm - Measures a quantity of a function over its whole interval

  Not Collective

  Input Parameters:
+ f        - the function
. quantity - what to measure
- type     - `NORM_2` for the root of the integral of its squared modulus, or `NORM_INFINITY` for its largest modulus

  Output Parameter:
. norm - the norm

  Level: beginner

.seealso: `BVP4FunctionIntegrate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionNorm(BVP4Function f, BVP4Quantity quantity, NormType type, PetscReal *norm);

/*@
  BVP4FunctionGetInterval - Gets the interval of a function

  Not Collective

  Input Parameter:
. f - the function

  Output Parameters:
+ a - the left end, which may be `-PETSC_INFINITY`; or `NULL`
- b - the right end, which may be `PETSC_INFINITY`; or `NULL`

  Level: beginner

.seealso: `BVP4FunctionGetBreakpoints()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionGetInterval(BVP4Function f, PetscReal *a, PetscReal *b);

/*@
  BVP4FunctionGetBreakpoints - Gets the points at which the polynomials of u meet

  Not Collective

  Input Parameter:
. f - the function

  Output Parameters:
+ count - their number, or `NULL`
- x     - the points, ascending and without the ends, which belong to the function; or `NULL`

  Level: intermediate

  Note:
  Every jump of every quantity is among them. Pass them to `BVP4SetBreakpoints()` if a callback reads the function.

.seealso: `BVP4FunctionGetInterval()`, `BVP4SetRightHandSideFunction()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionGetBreakpoints(BVP4Function f, PetscInt *count, const PetscReal *x[]);

/*@
  BVP4FunctionGetErrorEstimate - Gets the estimate that the solver gave for a solution, or for the eigenvalue of a mode

  Not Collective

  Input Parameter:
. f - the function

  Output Parameter:
. estimate - the relative error

  Level: beginner

.seealso: `BVP4GetErrorEstimate()`, `BVP4EigenGetErrorEstimate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionGetErrorEstimate(BVP4Function f, PetscReal *estimate);

/*@
  BVP4FunctionIsBeam - Tells whether a function has a moment and a shear

  Not Collective

  Input Parameter:
. f - the function

  Output Parameter:
. beam - whether it has

  Level: intermediate

.seealso: `BVP4FunctionEvaluateQuantity()`, `BVP4IsBeam()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionIsBeam(BVP4Function f, PetscBool *beam);

/*@
  BVP4FunctionIsMode - Tells whether a function has an eigenvalue

  Not Collective

  Input Parameter:
. f - the function

  Output Parameter:
. mode - whether it has

  Level: intermediate

.seealso: `BVP4FunctionGetEigenvalue()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionIsMode(BVP4Function f, PetscBool *mode);

/*@
  BVP4FunctionGetEigenvalue - Gets the eigenvalue of a mode

  Not Collective

  Input Parameter:
. f - the function

  Output Parameters:
+ re - the eigenvalue, or in a real build its real part; or `NULL`
- im - in a real build its imaginary part, and in a complex build zero; or `NULL`

  Level: beginner

.seealso: `BVP4FunctionIsMode()`, `BVP4EigenCreateFunction()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionGetEigenvalue(BVP4Function f, PetscScalar *re, PetscScalar *im);

/*@
  BVP4FunctionView - Describes a function on an ASCII viewer, or saves it to a binary one

  Collective

  Input Parameters:
+ f      - the function
- viewer - the viewer, on any communicator whose first rank has the function; `NULL` for standard output

  Level: beginner

  Note:
  A binary viewer gets the bytes of `BVP4FunctionPack()`. They may stand among other objects in one file.

.seealso: `BVP4FunctionLoad()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionView(BVP4Function f, PetscViewer viewer);

/*@
  BVP4FunctionLoad - Reads the next function from a binary viewer, on any number of ranks

  Collective

  Input Parameter:
. viewer - the viewer, whose communicator the function takes

  Output Parameter:
. f - the function; free it with `BVP4FunctionDestroy()`

  Level: beginner

  Note:
  The size of `PetscInt` and the order of bytes do not matter, and a complex build reads a real function. A damaged function, one of
  another precision, and a complex one in a real build are errors.

.seealso: `BVP4FunctionView()`, `BVP4FunctionUnpack()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionLoad(PetscViewer viewer, BVP4Function *f);

/*@
  BVP4FunctionGetPackedSize - Gets the number of bytes that `BVP4FunctionPack()` writes

  Not Collective

  Input Parameter:
. f - the function

  Output Parameter:
. size - the number

  Level: advanced

.seealso: `BVP4FunctionPack()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionGetPackedSize(BVP4Function f, size_t *size);

/*@
  BVP4FunctionPack - Writes a function into memory, as it would stand in a file

  Not Collective

  Input Parameters:
+ f    - the function
- size - the room, which is at least what `BVP4FunctionGetPackedSize()` gives

  Output Parameter:
. bytes - the bytes

  Level: advanced

.seealso: `BVP4FunctionUnpack()`, `BVP4FunctionView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionPack(BVP4Function f, size_t size, void *bytes);

/*@
  BVP4FunctionUnpack - Makes a function on `PETSC_COMM_SELF` from the bytes of `BVP4FunctionPack()`

  Not Collective

  Input Parameters:
+ size  - the number of bytes
- bytes - the bytes, which are checked as those of a file are

  Output Parameter:
. f - the function; free it with `BVP4FunctionDestroy()`

  Level: advanced

.seealso: `BVP4FunctionPack()`, `BVP4FunctionLoad()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FunctionUnpack(size_t size, const void *bytes, BVP4Function *f);

/*@
  BVP4SetRightHandSideFunction - Makes a multiple of a quantity of a function the right-hand side

  Logically Collective

  Input Parameters:
+ bvp      - the solver
. f        - the function
. quantity - which of its quantities
- factor   - the multiple

  Level: intermediate

  Note:
  The solver holds a reference to each function, which must cover its interval and may come from another communicator. The points at
  which its polynomials meet become breakpoints, so the partition is made anew, as after `BVP4SetBreakpoints()`.

.seealso: `BVP4SetRightHandSide()`, `BVP4SetCoefficientFunctions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetRightHandSideFunction(BVP4 bvp, BVP4Function f, BVP4Quantity quantity, PetscScalar factor);

/*@
  BVP4SetCoefficientFunctions - Makes each coefficient a constant or a multiple of a quantity of a function

  Logically Collective

  Input Parameters:
+ bvp      - the solver
. f        - f[j] is the function in the coefficient of the j-th derivative, or `NULL` for 1
. quantity - which quantity of each; `NULL` for u in all
- factor   - what each is multiplied by

  Level: intermediate

  Note:
  It replaces any earlier equation, and treats the functions as `BVP4SetRightHandSideFunction()` does. For any other dependence, call
  `BVP4FunctionEvaluate()` in a callback.

.seealso: `BVP4SetCoefficients()`, `BVP4SetBeamFunctions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetCoefficientFunctions(BVP4 bvp, const BVP4Function f[5], const BVP4Quantity quantity[5],
                                                        const PetscScalar factor[5]);

/*@
  BVP4SetBeamFunctions - Makes the equation a beam whose data are constants or multiples of quantities of functions

  Logically Collective

  Input Parameters:
+ bvp      - the solver
. f        - the functions in c, P and k, in that order; each may be `NULL` for 1
. quantity - which quantity of each; `NULL` for u in all
- factor   - what each is multiplied by

  Level: intermediate

.seealso: `BVP4SetBeam()`, `BVP4SetCoefficientFunctions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetBeamFunctions(BVP4 bvp, const BVP4Function f[3], const BVP4Quantity quantity[3],
                                                 const PetscScalar factor[3]);
