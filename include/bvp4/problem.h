/* The problem, stated with callbacks and arrays. Include bvp4.h, not this file. */
#pragma once

#include <bvp4/types.h>

/*@
  BVP4SetInterval - Sets the interval on which the equation holds

  Logically Collective

  Input Parameters:
+ bvp - the solver
. a   - the left end, or `-PETSC_INFINITY`
- b   - the right end, or `PETSC_INFINITY`; a finite b - a must lie between 1e-40 and 1e40

  Level: beginner

  Note:
  It replaces an interval that was given as text, as `-bvp4_interval` does.

.seealso: `BVP4GetInterval()`, `BVP4SetIntervalText()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetInterval(BVP4 bvp, PetscReal a, PetscReal b);

/*@
  BVP4GetInterval - Gets the interval

  Collective

  Input Parameter:
. bvp - the solver

  Output Parameters:
+ a - the left end, or `NULL`
- b - the right end, or `NULL`

  Level: beginner

  Note:
  It communicates only if text has changed since it was last read.

.seealso: `BVP4SetInterval()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetInterval(BVP4 bvp, PetscReal *a, PetscReal *b);

/*@
  BVP4SetCoefficients - Sets the coefficients a0, ..., a4, in place of any earlier equation

  Logically Collective

  Input Parameters:
+ bvp      - the solver
. function - samples them
- ctx      - passed to the function

  Level: beginner

  Notes:
  Call it again whenever the function's values change: the next solve then factors anew, and an adaptive partition starts over.

  An equation that was given as text goes whole, with its right-hand side and its point loads.

  a4 may vanish at an end, but must keep its sign inside. Declare jumps with `BVP4SetBreakpoints()`.

.seealso: `BVP4GetCoefficients()`, `BVP4SetRightHandSide()`, `BVP4CoefficientsFn`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetCoefficients(BVP4 bvp, BVP4CoefficientsFn *function, void *ctx);

/*@
  BVP4GetCoefficients - Gets what `BVP4SetCoefficients()` was given

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameters:
+ function - the function, or `NULL`
- ctx      - its context, or `NULL`

  Level: advanced

.seealso: `BVP4SetCoefficients()`, `BVP4ComputeCoefficients()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetCoefficients(BVP4 bvp, BVP4CoefficientsFn **function, void **ctx);

/*@
  BVP4SetRightHandSide - Sets the right-hand side f, and keeps the factors

  Logically Collective

  Input Parameters:
+ bvp      - the solver
. function - samples it; `NULL` for zero
- ctx      - passed to the function

  Level: beginner

  Note:
  Call it again whenever the function's values change. After `BVP4SetEquation()` it replaces the distributed load; point loads
  stay.

.seealso: `BVP4GetRightHandSide()`, `BVP4SetCoefficients()`, `BVP4RightHandSideFn`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetRightHandSide(BVP4 bvp, BVP4RightHandSideFn *function, void *ctx);

/*@
  BVP4GetRightHandSide - Gets what `BVP4SetRightHandSide()` was given

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameters:
+ function - the function, or `NULL`
- ctx      - its context, or `NULL`

  Level: advanced

.seealso: `BVP4SetRightHandSide()`, `BVP4ComputeRightHandSide()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetRightHandSide(BVP4 bvp, BVP4RightHandSideFn **function, void **ctx);

/*@
  BVP4ComputeCoefficients - Samples the coefficients, whether they come from a function or from text

  Not Collective

  Input Parameters:
+ bvp   - the solver
. count - the number of points
- x     - the points

  Output Parameter:
. a - a[j][k] is the coefficient of the j-th derivative at x[k]

  Level: developer

  Note:
  `BVP4SetUp()` must have been called, or `BVP4Solve()` be under way.

.seealso: `BVP4ComputeRightHandSide()`, `BVP4SetTypeMethods()`
@*/
PETSC_EXTERN PetscErrorCode BVP4ComputeCoefficients(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5]);

/*@
  BVP4ComputeRightHandSide - Samples the right-hand side, whether it comes from a function or from text

  Not Collective

  Input Parameters:
+ bvp   - the solver
. count - the number of points
- x     - the points

  Output Parameter:
. f - the values

  Level: developer

  Note:
  `BVP4SetUp()` must have been called, or `BVP4Solve()` be under way.

.seealso: `BVP4ComputeCoefficients()`, `BVP4SetTypeMethods()`
@*/
PETSC_EXTERN PetscErrorCode BVP4ComputeRightHandSide(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[]);

/*@
  BVP4SetBoundaryValues - Sets the four conditions to values of u and u' at the ends

  Logically Collective

  Input Parameters:
+ bvp - the solver
. ua  - u(a)
. dua - u'(a)
. ub  - u(b)
- dub - u'(b)

  Level: beginner

  Note:
  It calls `BVP4SetCondition()` for conditions 0 to 3, in this order. New values keep the factors.

.seealso: `BVP4SetCondition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetBoundaryValues(BVP4 bvp, PetscScalar ua, PetscScalar dua, PetscScalar ub, PetscScalar dub);

/*@
  BVP4SetCondition - Sets one of the four conditions to left . y(a) + right . y(b) = value

  Logically Collective

  Input Parameters:
+ bvp   - the solver
. k     - which condition, from 0 to 3
. left  - the weights of u, u', u'' and u''' at a, or `NULL` for zeros
. right - the weights at b, or `NULL` for zeros
- value - the right side

  Level: beginner

  Note:
  A new value with the same weights keeps the factors. After `BVP4SetConditions()` it replaces that text's k-th end condition;
  the others, and its supports, hinges and springs, stay.

.seealso: `BVP4GetCondition()`, `BVP4SetBoundaryValues()`, `BVP4SetConditions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetCondition(BVP4 bvp, PetscInt k, const PetscScalar left[4], const PetscScalar right[4],
                                             PetscScalar value);

/*@
  BVP4AddConditionPoint - Adds weights . y(c) to the left side of one of the four conditions

  Logically Collective

  Input Parameters:
+ bvp     - the solver
. k       - which condition; `BVP4SetCondition()` or `BVP4SetBeamCondition()` must have set it
. c       - a place in the interval
. side    - which limit to take, if the state jumps at `c`
- weights - those of u, u', u'' and u''', or of u, u', M and V if `BVP4SetBeamCondition()` has set the condition

  Level: intermediate

  Notes:
  For u(c) = g, set the condition with no weights at the ends and the value g, and add the weights {1, 0, 0, 0}. Unlike a joint, such a
  condition exerts no force at `c`, and it counts as one of the four.

  The term stays when the condition is set again, so a new value keeps the factors. The place becomes a breakpoint. Only the type
  `BVP4CAUSAL` takes such terms. Conditions that depend on each other make the solve end with `BVP4_DIVERGED_SINGULAR`.

.seealso: `BVP4AddConditionIntegral()`, `BVP4ClearConditionTerms()`, `BVP4SetCondition()`, `BVP4SetJoint()`
@*/
PETSC_EXTERN PetscErrorCode BVP4AddConditionPoint(BVP4 bvp, PetscInt k, PetscReal c, BVP4Side side, const PetscScalar weights[4]);

/*@
  BVP4AddConditionIntegral - Adds the integral of w(x) . y(x) to the left side of one of the four conditions

  Logically Collective

  Input Parameters:
+ bvp     - the solver
. k       - which condition; `BVP4SetCondition()` or `BVP4SetBeamCondition()` must have set it
. from    - the lower limit, in the interval
. to      - the upper limit, in the interval and above `from`
. weights - samples the weights of u, u', u'' and u''', or of u, u', M and V if `BVP4SetBeamCondition()` has set the condition
- ctx     - its context, or `NULL`

  Level: intermediate

  Notes:
  The limits become breakpoints, and an adaptive partition resolves the weights. Declare where they jump or have a narrow peak with
  `BVP4SetBreakpoints()`. The weights are sampled with the coefficients; if they change, clear the term and add it again.

  The notes of `BVP4AddConditionPoint()` hold here too.

.seealso: `BVP4WeightsFn`, `BVP4AddConditionPoint()`, `BVP4ClearConditionTerms()`, `BVP4SetCondition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4AddConditionIntegral(BVP4 bvp, PetscInt k, PetscReal from, PetscReal to, BVP4WeightsFn *weights, void *ctx);

/*@
  BVP4ClearConditionTerms - Removes the points and integrals that were added to one of the four conditions

  Logically Collective

  Input Parameters:
+ bvp - the solver
- k   - which condition, from 0 to 3

  Level: intermediate

  Note:
  Its weights at the ends and its value stay. `BVP4SetConditions()` removes the terms of all four.

.seealso: `BVP4AddConditionPoint()`, `BVP4AddConditionIntegral()`
@*/
PETSC_EXTERN PetscErrorCode BVP4ClearConditionTerms(BVP4 bvp, PetscInt k);

/*@
  BVP4GetCondition - Gets one of the four conditions, however it was stated

  Collective

  Input Parameters:
+ bvp - the solver
- k   - which condition, from 0 to 3

  Output Parameters:
+ left  - the weights at a, or `NULL`
. right - the weights at b, or `NULL`
- value - the right side, or `NULL`

  Level: intermediate

  Note:
  It communicates only if text has changed since it was last read.

.seealso: `BVP4SetCondition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetCondition(BVP4 bvp, PetscInt k, PetscScalar left[4], PetscScalar right[4], PetscScalar *value);

/*@
  BVP4SetEndType - Asks for a smooth solution at a singular end, or for one that decays or stays bounded at an infinite end

  Logically Collective

  Input Parameters:
+ bvp  - the solver
. end  - `BVP4_SIDE_LEFT` for a, or `BVP4_SIDE_RIGHT` for b
- type - what is asked there

  Level: intermediate

  Notes:
  The end counts as many conditions as it excludes solutions of the equation, which the solver finds from the coefficients. Give only the
  remaining ones with `BVP4SetCondition()`, under any of the four numbers.

  For another limit at an infinite end, give a condition with one weight there in place of a type, as for u'(inf) = 1.

.seealso: `BVP4EndType`, `BVP4GetEndType()`, `BVP4SetInterval()`, `BVP4SetCondition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetEndType(BVP4 bvp, BVP4Side end, BVP4EndType type);

/*@
  BVP4GetEndType - Gets what is asked of the solution at an end, however it was stated

  Collective

  Input Parameters:
+ bvp - the solver
- end - `BVP4_SIDE_LEFT` for a, or `BVP4_SIDE_RIGHT` for b

  Output Parameter:
. type - the type

  Level: intermediate

.seealso: `BVP4SetEndType()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetEndType(BVP4 bvp, BVP4Side end, BVP4EndType *type);

/*@
  BVP4SetJoint - Replaces the continuity of the state at an inner point by the four rows C y(c-) + D y(c+) = g

  Logically Collective

  Input Parameters:
+ bvp - the solver
. c   - the point, strictly inside the interval; it becomes a breakpoint
. C   - C[4 i + j] is the weight of the j-th derivative from the left in row i
. D   - the same from the right
- g   - the right sides, or `NULL` for zeros

  Level: intermediate

  Notes:
  It replaces any joint at exactly c. A new g with the same C and D keeps the factors.

  For example, a point load P on a beam of stiffness EI has C = -I, D = I and g = (0, 0, 0, P / EI).

.seealso: `BVP4GetJoint()`, `BVP4ClearJoints()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetJoint(BVP4 bvp, PetscReal c, const PetscScalar C[16], const PetscScalar D[16], const PetscScalar g[4]);

/*@
  BVP4GetJointCount - Gets the number of joints, those that text implies included

  Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. count - the number

  Level: intermediate

  Note:
  It communicates only if text has changed since it was last read.

.seealso: `BVP4GetJoint()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetJointCount(BVP4 bvp, PetscInt *count);

/*@
  BVP4GetJoint - Gets a joint

  Collective

  Input Parameters:
+ bvp - the solver
- i   - which joint, from 0 and from the left

  Output Parameters:
+ c - its place, or `NULL`
. C - its weights from the left, or `NULL`
. D - its weights from the right, or `NULL`
- g - its right sides, or `NULL`

  Level: intermediate

  Note:
  It communicates only if text has changed since it was last read.

.seealso: `BVP4SetJoint()`, `BVP4GetJointCount()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetJoint(BVP4 bvp, PetscInt i, PetscReal *c, PetscScalar C[16], PetscScalar D[16], PetscScalar g[4]);

/*@
  BVP4ClearJoints - Removes the joints that `BVP4SetJoint()` made

  Logically Collective

  Input Parameter:
. bvp - the solver

  Level: intermediate

.seealso: `BVP4SetJoint()`
@*/
PETSC_EXTERN PetscErrorCode BVP4ClearJoints(BVP4 bvp);

/*@
  BVP4SetContextDestroy - Hands the context of a callback over to the solver, with the function that frees it

  Logically Collective

  Input Parameters:
+ bvp     - the solver
. ctx     - the context of the solver's coefficients, beam, right-hand side, B, weights of an integral or a named function
- destroy - frees it; `NULL` takes the context back

  Level: intermediate

  Note:
  Call it after setting the callback. `destroy` is called once: when the last callback with this context is replaced, or else when the
  solver is destroyed. So callbacks may share a context, and setting one again with the same context keeps it.

.seealso: `BVP4ContextDestroyFn`, `BVP4SetCoefficients()`, `BVP4SetRightHandSide()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetContextDestroy(BVP4 bvp, void *ctx, BVP4ContextDestroyFn *destroy);
