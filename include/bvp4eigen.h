/* Eigenproblems L u = lambda B u, with L of order four and B of order up to three, and those with powers of lambda, by bvp4 and SLEPc. */
#pragma once

#include <bvp4.h>
#include <slepceps.h>

/*S
  BVP4Eigen - A solver of the eigenproblem L u = lambda B u

  Level: beginner

  Notes:
  A `BVP4` holds L, the interval, the conditions, the joints and the settings of the partition. B is the factor of lambda in its
  text, or is set with `BVP4EigenSetMass()`. Its right-hand side and the values of its conditions and joints play no part.

  The problem may also hold lambda^2 to lambda^8, in its text or through `BVP4EigenSetPowerMass()`.

  The results of a solve last until the next one, a reset or a new B, whatever is done with the `BVP4` meanwhile. Only the
  summary, the plot, the moment and the shear need the problem to be unchanged.

.seealso: `BVP4EigenCreate()`, `BVP4EigenSolve()`, `BVP4EigenCreateOperator()`
S*/
typedef struct _p_BVP4Eigen *BVP4Eigen;

PETSC_EXTERN PetscClassId BVP4EIGEN_CLASSID;

/*E
  BVP4EigenConvergedReason - Why an eigensolve ended; positive if it found all that was asked for

  Values:
+ `BVP4_EIGEN_CONVERGED_TOL`       - every mode is resolved to the tolerance, or as far as rounding allows
. `BVP4_EIGEN_CONVERGED_COARSE`    - the partition is fixed and too coarse: the modes have few digits, and some may be missing
. `BVP4_EIGEN_CONVERGED_ITERATING` - no solve has ended since the eigensolver was created or reset, or B was set
. `BVP4_EIGEN_DIVERGED_TOO_FEW`    - the problem has fewer eigenvalues than were asked for, or rounding swamps the others
. `BVP4_EIGEN_DIVERGED_SEARCH`     - the `EPS` stopped before enough had converged
. `BVP4_EIGEN_DIVERGED_SINGULAR`   - L - lambda B is singular for every lambda near the target
. `BVP4_EIGEN_DIVERGED_MAX_PANELS` - the modes need more panels than are allowed, or than fit in memory
. `BVP4_EIGEN_DIVERGED_UNRESOLVED` - a mode has a singularity that the narrowest possible panel does not resolve
. `BVP4_EIGEN_DIVERGED_SOLVE`      - a solve with L - shift B failed
. `BVP4_EIGEN_DIVERGED_CONTINUOUS` - a continuous spectrum is nearer the target than some of the eigenvalues asked for
- `BVP4_EIGEN_DIVERGED_NO_DECAY`   - the modes cannot meet the condition at an infinite end

  Level: beginner

.seealso: `BVP4EigenGetConvergedReason()`
E*/
typedef enum {
  BVP4_EIGEN_DIVERGED_NO_DECAY = -8,
  BVP4_EIGEN_DIVERGED_CONTINUOUS = -7,
  BVP4_EIGEN_DIVERGED_SOLVE = -6,
  BVP4_EIGEN_DIVERGED_UNRESOLVED = -5,
  BVP4_EIGEN_DIVERGED_MAX_PANELS = -4,
  BVP4_EIGEN_DIVERGED_SINGULAR = -3,
  BVP4_EIGEN_DIVERGED_SEARCH = -2,
  BVP4_EIGEN_DIVERGED_TOO_FEW = -1,
  BVP4_EIGEN_CONVERGED_ITERATING = 0,
  BVP4_EIGEN_CONVERGED_TOL = 1,
  BVP4_EIGEN_CONVERGED_COARSE = 2
} BVP4EigenConvergedReason;
PETSC_EXTERN const char *const *const BVP4EigenConvergedReasons;

/*@
  BVP4EigenInitializePackage - Registers the class and its log events

  Not Collective

  Level: developer

  Note:
  `BVP4EigenCreate()` calls it.

.seealso: `BVP4EigenFinalizePackage()`, `BVP4InitializePackage()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenInitializePackage(void);

/*@
  BVP4EigenFinalizePackage - Undoes `BVP4EigenInitializePackage()`; `PetscFinalize()` calls it

  Not Collective

  Level: developer

.seealso: `BVP4EigenInitializePackage()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenFinalizePackage(void);

/*@
  BVP4EigenCreate - Creates an eigensolver for the operator of a `BVP4`

  Collective

  Input Parameter:
. bvp - states the problem, now or later; the eigensolver keeps a reference to it, and has its ranks

  Output Parameter:
. eigen - the eigensolver

  Level: beginner

  Note:
  The program must have started with `SlepcInitialize()`.

.seealso: `BVP4EigenSetFromOptions()`, `BVP4EigenSolve()`, `BVP4EigenDestroy()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenCreate(BVP4 bvp, BVP4Eigen *eigen);

/*@
  BVP4EigenReset - Frees the eigenvalues and the modes, and keeps the problem and the settings

  Collective

  Input Parameter:
. eigen - the eigensolver

  Level: intermediate

.seealso: `BVP4EigenDestroy()`, `BVP4Reset()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenReset(BVP4Eigen eigen);

/*@
  BVP4EigenDestroy - Destroys an eigensolver

  Collective

  Input Parameter:
. eigen - the address of the eigensolver, which becomes `NULL`

  Level: beginner

.seealso: `BVP4EigenCreate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenDestroy(BVP4Eigen *eigen);

/*@
  BVP4EigenGetBVP4 - Gets the solver that states the problem

  Not Collective

  Input Parameter:
. eigen - the eigensolver

  Output Parameter:
. bvp - the solver; do not destroy it

  Level: intermediate

.seealso: `BVP4EigenCreate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetBVP4(BVP4Eigen eigen, BVP4 *bvp);

/*@
  BVP4EigenGetEPS - Gets the `EPS` that `BVP4EigenSolve()` searches with, to set it up

  Collective

  Input Parameter:
. eigen - the eigensolver

  Output Parameter:
. eps - the `EPS`; do not destroy it

  Level: beginner

  Note:
  Its target and the values that its monitors show are values of lambda. Set its dimensions, target, tolerances and monitors, and
  leave its operators alone. `EPS_LARGEST_REAL` and `EPS_LARGEST_IMAGINARY` choose among the eigenvalues nearest the target, of which
  twice as many as are asked for are looked at, and at least 20. `BVP4EigenSolve()` refuses any other choice but by nearness to the
  target, such as a region, a threshold or a deflation space, and any `ST` but shift-and-invert at the target. Read the results from the
  eigensolver, which improves on what the `EPS` finds.

.seealso: `BVP4EigenSetFromOptions()`, `BVP4EigenSolve()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetEPS(BVP4Eigen eigen, EPS *eps);

/*@
  BVP4EigenSetFromOptions - Reads the settings of the `EPS` from the options database

  Collective

  Input Parameter:
. eigen - the eigensolver

  Options Database Keys:
+ -eps_nev count         - how many eigenvalues to find, from 1 (the default) to 1000
. -eps_target lambda     - find the eigenvalues nearest this value, by default 0
. -eps_largest_real      - choose those of largest real part among the eigenvalues near the target
. -eps_largest_imaginary - choose those of largest imaginary part among them
- -eps_two_sided         - also find the left modes and the condition number of each eigenvalue

  Level: beginner

  Note:
  The `EPS` is first given the present options prefix of the `BVP4`. The problem and the partition are read by
  `BVP4SetFromOptions()`.

.seealso: `BVP4EigenGetEPS()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenSetFromOptions(BVP4Eigen eigen);

/*@
  BVP4EigenSetMass - Sets the coefficients of B, in place of those in the text

  Logically Collective

  Input Parameters:
+ eigen    - the eigensolver
. function - samples b0, ..., b3 and leaves b4 zero; `NULL` goes back to the text, or to B = 0 if there is none
- ctx      - passed to the function

  Level: beginner

  Note:
  B, here and in conditions and joints, is stored in the `BVP4`: it outlives the eigensolver, and another on that `BVP4` shares it.
  `BVP4Solve()` ignores it.

.seealso: `BVP4EigenGetMass()`, `BVP4EigenSetConditionMass()`, `BVP4CoefficientsFn`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenSetMass(BVP4Eigen eigen, BVP4CoefficientsFn *function, void *ctx);

/*@
  BVP4EigenGetMass - Gets what `BVP4EigenSetMass()` was given

  Not Collective

  Input Parameter:
. eigen - the eigensolver

  Output Parameters:
+ function - the function, or `NULL`
- ctx      - its context, or `NULL`

  Level: advanced

.seealso: `BVP4EigenSetMass()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetMass(BVP4Eigen eigen, BVP4CoefficientsFn **function, void **ctx);

/*@
  BVP4EigenSetConditionMass - Makes the right side of a condition lambda (left . y(a) + right . y(b))

  Logically Collective

  Input Parameters:
+ eigen - the eigensolver
. k     - which condition, from 0 to 3
. left  - the weights of u, u', u'' and u''' at a, or `NULL` for zeros
- right - the weights at b, or `NULL` for zeros

  Level: intermediate

  Note:
  Call it after the `BVP4SetCondition()` that gives the left side, which removes this term.

.seealso: `BVP4EigenGetConditionMass()`, `BVP4SetCondition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenSetConditionMass(BVP4Eigen eigen, PetscInt k, const PetscScalar left[4], const PetscScalar right[4]);

/*@
  BVP4EigenGetConditionMass - Gets the factor of lambda in a condition, however it was stated

  Collective

  Input Parameters:
+ eigen - the eigensolver
- k     - which condition, from 0 to 3

  Output Parameters:
+ left  - the weights at a, or `NULL`
- right - the weights at b, or `NULL`

  Level: advanced

.seealso: `BVP4EigenSetConditionMass()`, `BVP4GetCondition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetConditionMass(BVP4Eigen eigen, PetscInt k, PetscScalar left[4], PetscScalar right[4]);

/*@
  BVP4EigenSetJointMass - Makes the right side of a joint lambda (C y(c-) + D y(c+))

  Logically Collective

  Input Parameters:
+ eigen - the eigensolver
. c     - the place of the joint
. C     - C[4 i + j] is the weight of the j-th derivative from the left in row i; `NULL` for zeros
- D     - the same from the right

  Level: intermediate

  Note:
  Call it after the `BVP4SetJoint()` that gives the left side, which removes this term. For example, a point mass M on a beam of
  stiffness EI has the left side y(c+) - y(c-), and here C[12] = M / EI.

.seealso: `BVP4EigenGetJointMass()`, `BVP4SetJoint()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenSetJointMass(BVP4Eigen eigen, PetscReal c, const PetscScalar C[16], const PetscScalar D[16]);

/*@
  BVP4EigenGetJointMass - Gets the factor of lambda in a joint, however it was stated

  Collective

  Input Parameters:
+ eigen - the eigensolver
- i     - which joint, from 0 and from the left

  Output Parameters:
+ C - the weights from the left, or `NULL`
- D - the weights from the right, or `NULL`

  Level: advanced

.seealso: `BVP4EigenSetJointMass()`, `BVP4GetJoint()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetJointMass(BVP4Eigen eigen, PetscInt i, PetscScalar C[16], PetscScalar D[16]);

/*@
  BVP4EigenSetPowerMass - Sets the coefficients of the operator that a power of lambda multiplies, in place of those in the text

  Logically Collective

  Input Parameters:
+ eigen    - the eigensolver
. power    - of lambda, from 1 to 8
. function - samples b0, ..., b3 and leaves b4 zero; `NULL` goes back to the text, or to zero if there is none
- ctx      - passed to the function

  Level: intermediate

  Note:
  The equation is L u = lambda B_1 u + lambda^2 B_2 u + ..., and B_1 is the B of `BVP4EigenSetMass()`. All stand on the right side, so a
  beam with the mass m, the damping c and the motion exp(lambda t) has b0 = -c for the power 1 and b0 = -m for the power 2.

.seealso: `BVP4EigenGetPowerMass()`, `BVP4EigenSetConditionPowerMass()`, `BVP4EigenSetJointPowerMass()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenSetPowerMass(BVP4Eigen eigen, PetscInt power, BVP4CoefficientsFn *function, void *ctx);

/*@
  BVP4EigenGetPowerMass - Gets what `BVP4EigenSetPowerMass()` was given

  Not Collective

  Input Parameters:
+ eigen - the eigensolver
- power - of lambda, from 1 to 8

  Output Parameters:
+ function - the function, or `NULL`
- ctx      - its context, or `NULL`

  Level: advanced

.seealso: `BVP4EigenSetPowerMass()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetPowerMass(BVP4Eigen eigen, PetscInt power, BVP4CoefficientsFn **function, void **ctx);

/*@
  BVP4EigenSetConditionPowerMass - Gives the right side of a condition the term lambda^power (left . y(a) + right . y(b))

  Logically Collective

  Input Parameters:
+ eigen - the eigensolver
. power - of lambda, from 1 to 8
. k     - which condition, from 0 to 3
. left  - the weights of u, u', u'' and u''' at a, or `NULL` for zeros
- right - the weights at b, or `NULL` for zeros

  Level: intermediate

  Note:
  Call it after the `BVP4SetCondition()` or `BVP4SetBeamCondition()` that gives the left side; the weights are on the same state. The power
  1 is `BVP4EigenSetConditionMass()`. A higher power stays when the left side is set again, until it is set to zeros here.

.seealso: `BVP4EigenGetConditionPowerMass()`, `BVP4EigenSetPowerMass()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenSetConditionPowerMass(BVP4Eigen eigen, PetscInt power, PetscInt k, const PetscScalar left[4],
                                                           const PetscScalar right[4]);

/*@
  BVP4EigenGetConditionPowerMass - Gets the factor of a power of lambda in a condition, however it was stated

  Collective

  Input Parameters:
+ eigen - the eigensolver
. power - of lambda, from 1 to 8
- k     - which condition, from 0 to 3

  Output Parameters:
+ left  - the weights at a, or `NULL`
- right - the weights at b, or `NULL`

  Level: advanced

.seealso: `BVP4EigenSetConditionPowerMass()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetConditionPowerMass(BVP4Eigen eigen, PetscInt power, PetscInt k, PetscScalar left[4],
                                                           PetscScalar right[4]);

/*@
  BVP4EigenSetJointPowerMass - Gives the right side of a joint the term lambda^power (C y(c-) + D y(c+))

  Logically Collective

  Input Parameters:
+ eigen - the eigensolver
. power - of lambda, from 1 to 8
. c     - the place of the joint
. C     - C[4 i + j] is the weight of the j-th derivative from the left in row i; `NULL` for zeros
- D     - the same from the right

  Level: intermediate

  Note:
  Call it after the `BVP4SetJoint()` or `BVP4SetBeamJoint()` that gives the left side; the weights are on the same state. The power 1 is
  `BVP4EigenSetJointMass()`. A higher power stays when the left side is set again, until it is set to zeros here or the joints are cleared.

.seealso: `BVP4EigenGetJointPowerMass()`, `BVP4EigenSetPowerMass()`, `BVP4ClearJoints()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenSetJointPowerMass(BVP4Eigen eigen, PetscInt power, PetscReal c, const PetscScalar C[16],
                                                       const PetscScalar D[16]);

/*@
  BVP4EigenGetJointPowerMass - Gets the factor of a power of lambda in a joint, however it was stated

  Collective

  Input Parameters:
+ eigen - the eigensolver
. power - of lambda, from 1 to 8
- i     - which joint, from 0 and from the left

  Output Parameters:
+ C - the weights from the left, or `NULL`
- D - the weights from the right, or `NULL`

  Level: advanced

.seealso: `BVP4EigenSetJointPowerMass()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetJointPowerMass(BVP4Eigen eigen, PetscInt power, PetscInt i, PetscScalar C[16], PetscScalar D[16]);

/*@
  BVP4EigenSolve - Finds the eigenvalues nearest the target, with their modes and error estimates

  Collective

  Input Parameter:
. eigen - the eigensolver

  Level: beginner

  Notes:
  An adaptive partition is begun anew and refined until it resolves every mode; the `BVP4` is left with it, and without a solution.
  The monitors of the `BVP4` see each round, and `-bvp4_view`, `-bvp4_converged_reason` and `BVP4SetErrorIfNotConverged()` apply.
  So do the options of `BVP4EigenSolutionViewFromOptions()`, if `BVP4SetFromOptions()` has seen them.

  A problem that is badly stated raises an error. The type must be `BVP4CAUSAL`, and the coefficients text or a function.

.seealso: `BVP4EigenGetEPS()`, `BVP4EigenGetConvergedReason()`, `BVP4EigenGetEigenvalue()`, `BVP4EigenEvaluate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenSolve(BVP4Eigen eigen);

/*@
  BVP4EigenCreateOperator - Creates the shell matrix K = B (L - shift B)^-1, for an `EPS` of the caller's own

  Collective

  Input Parameters:
+ eigen  - the eigensolver
. target - the eigenvalues nearest this value are wanted
- nev    - how many; an adaptive partition is made fine enough to hold them

  Output Parameters:
+ K     - the matrix, which the caller destroys; it is not Hermitian, and its eigenvalues are 1 / (lambda - shift)
- shift - the target, or a value beside it if the target is an eigenvalue; or `NULL`

  Level: intermediate

  Notes:
  Each product, with K or its transpose, is one solve with stored factors, so the `EPS` may be two-sided. A product is an error once the
  partition has changed. With powers of lambda, a shift may stand well aside from a target that is an eigenvalue, and the eigenvalues
  found are then those nearest the shift.

  With powers of lambda, K is that of the companion form. Its eigenvalues are the same, and its vectors have a block for each power.

  This loop does what `BVP4EigenSolve()` does, with an `EPS` that is set to find `nev` eigenvalues:
.vb
  for (PetscBool done = PETSC_FALSE; !done;) {
    BVP4EigenCreateOperator(eigen, target, nev, &K, NULL);
    EPSReset(eps);
    EPSSetOperators(eps, K, NULL);
    EPSSolve(eps);
    BVP4EigenTakeEigenpairs(eigen, eps, &done);
    MatDestroy(&K);
  }
.ve

.seealso: `BVP4EigenTakeEigenpairs()`, `BVP4EigenSolve()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenCreateOperator(BVP4Eigen eigen, PetscScalar target, PetscInt nev, Mat *K, PetscScalar *shift);

/*@
  BVP4EigenTakeEigenpairs - Turns what the caller's `EPS` found into eigenvalues and modes, and refines the partition for them

  Collective

  Input Parameters:
+ eigen - the eigensolver
- eps   - it has solved for the eigenvalues of largest magnitude of the latest matrix from `BVP4EigenCreateOperator()`

  Output Parameter:
. done - true if the solve has ended, well or badly; false if the new partition needs a new matrix and a new search

  Level: intermediate

.seealso: `BVP4EigenCreateOperator()`, `BVP4EigenGetConvergedReason()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenTakeEigenpairs(BVP4Eigen eigen, EPS eps, PetscBool *done);

/*@
  BVP4EigenGetConvergedReason - Gets why the last solve ended

  Not Collective

  Input Parameter:
. eigen - the eigensolver

  Output Parameter:
. reason - positive if it found all that was asked for

  Level: beginner

.seealso: `BVP4EigenGetConvergedReasonString()`, `BVP4EigenConvergedReason`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetConvergedReason(BVP4Eigen eigen, BVP4EigenConvergedReason *reason);

/*@
  BVP4EigenGetConvergedReasonString - Gets why the last solve ended, in words, with what to try if it failed

  Not Collective

  Input Parameter:
. eigen - the eigensolver

  Output Parameter:
. text - a few sentences, which the eigensolver owns until its next solve

  Level: beginner

.seealso: `BVP4EigenGetConvergedReason()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetConvergedReasonString(BVP4Eigen eigen, const char *text[]);

/*@
  BVP4EigenConvergedReasonView - Prints why the last solve ended, as `-bvp4_converged_reason` does

  Collective

  Input Parameters:
+ eigen  - the eigensolver
- viewer - an ASCII viewer, or `NULL` for standard output

  Level: intermediate

.seealso: `BVP4EigenGetConvergedReason()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenConvergedReasonView(BVP4Eigen eigen, PetscViewer viewer);

/*@
  BVP4EigenGetConverged - Gets the number of eigenvalues that were found

  Not Collective

  Input Parameter:
. eigen - the eigensolver

  Output Parameter:
. nconv - as many as were asked for; one more to keep a complex pair whole in a real build; fewer if the reason is negative

  Level: beginner

.seealso: `BVP4EigenGetEigenvalue()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetConverged(BVP4Eigen eigen, PetscInt *nconv);

/*@
  BVP4EigenGetEigenvalue - Gets an eigenvalue, in the form that `EPSGetEigenvalue()` has

  Not Collective

  Input Parameters:
+ eigen - the eigensolver
- i     - which one, from 0 and nearest the target first; a double eigenvalue comes twice

  Output Parameters:
+ re - the eigenvalue, or in a real build its real part; or `NULL`
- im - in a real build its imaginary part, and in a complex build zero; or `NULL`

  Level: beginner

.seealso: `BVP4EigenGetConverged()`, `BVP4EigenGetErrorEstimate()`, `BVP4EigenEvaluate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetEigenvalue(BVP4Eigen eigen, PetscInt i, PetscScalar *re, PetscScalar *im);

/*@
  BVP4EigenGetErrorEstimate - Gets the estimated relative error of an eigenvalue, from truncation and from rounding

  Not Collective

  Input Parameters:
+ eigen - the eigensolver
- i     - which eigenvalue

  Output Parameter:
. estimate - the error over |lambda|

  Level: beginner

  Note:
  An eigenvalue that rounding cannot tell from zero is given as 0. Its error is relative to the size of the equation's terms, which
  for a beam is stiffness / (mass length^4).

.seealso: `BVP4EigenGetEigenvalue()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetErrorEstimate(BVP4Eigen eigen, PetscInt i, PetscReal *estimate);

/*@
  BVP4EigenEvaluate - Evaluates a mode or one of its derivatives

  Collective

  Input Parameters:
+ eigen - the eigensolver
. i     - which mode
. j     - the order of the derivative, from 0 to 4
. count - this rank's number of points, which may be 0
- x     - any points of the interval, in any order

  Output Parameters:
+ re - the values, or in a real build their real parts; on a jump, those to its right
- im - in a real build their imaginary parts, and in a complex build zeros; or `NULL` to leave them out

  Level: beginner

  Notes:
  In a real build, the mode of an eigenvalue that is not real needs both `re` and `im`. Only `im` may be `NULL`.

  Unless `BVP4SetNormalization()` says otherwise, the integral of |u|^2 is 1.
  The first of u(a), u'(a), u''(a) and u'''(a) that is not negligible is real and positive; if all
  are, u is so where |u| first reaches half its root mean square.

.seealso: `BVP4EigenEvaluateQuantity()`, `BVP4Evaluate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenEvaluate(BVP4Eigen eigen, PetscInt i, PetscInt j, PetscInt count, const PetscReal x[],
                                              PetscScalar re[], PetscScalar im[]);

/*@
  BVP4EigenEvaluateQuantity - Evaluates a derivative, the moment or the shear of a mode, from either side

  Collective

  Input Parameters:
+ eigen    - the eigensolver
. i        - which mode
. quantity - what to evaluate; the moment and the shear come from the text, which must not have changed since the solve
. side     - which value to take on a jump
. count    - this rank's number of points, which may be 0
- x        - any points of the interval, in any order

  Output Parameters:
+ re - the values, or in a real build their real parts
- im - in a real build their imaginary parts, and in a complex build zeros; or `NULL`

  Level: intermediate

.seealso: `BVP4EigenEvaluate()`, `BVP4EvaluateQuantity()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenEvaluateQuantity(BVP4Eigen eigen, PetscInt i, BVP4Quantity quantity, BVP4Side side, PetscInt count,
                                                      const PetscReal x[], PetscScalar re[], PetscScalar im[]);

/*@
  BVP4EigenCreateFunction - Copies a mode and its eigenvalue into a function, which lasts beyond the eigensolver

  Collective

  Input Parameters:
+ eigen - the eigensolver
- i     - which mode

  Output Parameters:
+ re - the mode, or in a real build its real part; free it with `BVP4FunctionDestroy()`
- im - in a real build its imaginary part, and in a complex build zero; or `NULL` on all ranks to leave it out

  Level: beginner

.seealso: `BVP4Function`, `BVP4FunctionGetEigenvalue()`, `BVP4CreateFunction()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenCreateFunction(BVP4Eigen eigen, PetscInt i, BVP4Function *re, BVP4Function *im);

/*@
  BVP4EigenEvaluateAtNodes - Fills nodal vectors with a mode or one of its derivatives

  Collective

  Input Parameters:
+ eigen - the eigensolver
. i     - which mode
- j     - the order of the derivative, from 0 to 4

  Output Parameters:
+ re - a nodal vector of the `BVP4`, for the values or in a real build their real parts
- im - another, for their imaginary parts in a real build and zeros in a complex one; or `NULL`

  Level: intermediate

.seealso: `BVP4CreateNodalVec()`, `BVP4EigenEvaluate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenEvaluateAtNodes(BVP4Eigen eigen, PetscInt i, PetscInt j, Vec re, Vec im);

/*@
  BVP4EigenEvaluateLeftAtNodes - Fills nodal vectors with a left mode, which is a mode of the adjoint problem

  Collective

  Input Parameters:
+ eigen - the eigensolver, whose `EPS` was two-sided in the solve
- i     - which eigenvalue

  Output Parameters:
+ re - a nodal vector of the `BVP4`, for the values or in a real build their real parts
- im - another, for their imaginary parts in a real build and zeros in a complex one; or `NULL`

  Level: intermediate

  Notes:
  The left mode v is scaled so that the integral of conj(v) B u, with the terms of any point masses, is 1 for mode i and 0 for the others.
  So adding E to L moves the eigenvalue by the integral of conj(v) E u. With powers of lambda, the derivative of the right side by lambda
  takes the place of B, and the 0 holds only for copies of the eigenvalue.

  An adaptive partition resolves v to about two thirds of the digits, in the mean square.

.seealso: `BVP4EigenGetConditionNumber()`, `BVP4EigenEvaluateAtNodes()`, `EPSSetTwoSided()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenEvaluateLeftAtNodes(BVP4Eigen eigen, PetscInt i, Vec re, Vec im);

/*@
  BVP4EigenGetConditionNumber - Gets the factor by which an eigenvalue magnifies a change of the equation

  Not Collective

  Input Parameters:
+ eigen - the eigensolver, whose `EPS` was two-sided in the solve
- i     - which eigenvalue

  Output Parameter:
. condition - at least 1; huge or infinite if the eigenvalue is defective, and infinite if no left mode could be found

  Level: intermediate

  Notes:
  It is |v| |B u| over the integral of conj(v) B u, for the mode u and the left mode v. So a change of L u by epsilon |B u| moves the
  eigenvalue by at most epsilon times this. The norms are those of L2, with |v|^2 weighed by the size of B and |B u|^2 by its inverse.
  That gives 1 for a vibrating beam. Where B holds derivatives, it can exceed 1 although the problem is self-adjoint.

  With powers of lambda, B is the derivative of the right side by lambda, and |B u| the sum of the norms of its terms.

.seealso: `BVP4EigenEvaluateLeftAtNodes()`, `BVP4EigenGetErrorEstimate()`, `EPSSetTwoSided()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetConditionNumber(BVP4Eigen eigen, PetscInt i, PetscReal *condition);

/*@
  BVP4EigenView - Prints the target, the shift, the work done, and the `BVP4`

  Collective

  Input Parameters:
+ eigen  - the eigensolver
- viewer - an ASCII viewer, or `NULL` for standard output

  Level: intermediate

.seealso: `BVP4EigenSummaryView()`, `BVP4View()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenView(BVP4Eigen eigen, PetscViewer viewer);

/*@
  BVP4EigenViewFromOptions - Views the eigensolver if an option asks for it

  Collective

  Input Parameters:
+ eigen  - the eigensolver
. object - the object whose prefix the option has, or `NULL` for that of the `BVP4`
- name   - the option

  Level: intermediate

.seealso: `BVP4EigenView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenViewFromOptions(BVP4Eigen eigen, PetscObject object, const char name[]);

/*@
  BVP4EigenGetResult - Gets a named number of a mode

  Collective

  Input Parameters:
+ eigen - the eigensolver
. i     - the number of the mode, from 0
- name  - the name of a result that is a number

  Output Parameters:
+ value - its value, or `NULL`
- error - an estimate of its absolute error, or `NULL`

  Level: beginner

  Note:
  The problem must still be that of the solve. A mode that is not real needs a complex build.

.seealso: `BVP4SetOutput()`, `BVP4GetResult()`, `BVP4SetNormalization()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetResult(BVP4Eigen eigen, PetscInt i, const char name[], PetscScalar *value, PetscReal *error);

/*@
  BVP4EigenEvaluateResult - Evaluates a named function of a mode

  Collective

  Input Parameters:
+ eigen - the eigensolver
. i     - the number of the mode, from 0
. name  - the name of a result that is a function
. side  - which limit to take at a jump
. count - the number of this rank's points
- x     - the points

  Output Parameter:
. values - its values

  Level: intermediate

.seealso: `BVP4EigenGetResult()`, `BVP4EvaluateResult()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenEvaluateResult(BVP4Eigen eigen, PetscInt i, const char name[], BVP4Side side, PetscInt count,
                                                    const PetscReal x[], PetscScalar values[]);

/*@
  BVP4EigenGetResultExtremes - Finds the least and the greatest value of a named function of a mode, and their places

  Collective

  Input Parameters:
+ eigen - the eigensolver
. i     - the number of the mode, from 0
. name  - the name of a result that is a function
- part  - what to compare

  Output Parameters:
+ xmin - the place of the least value, or `NULL`
. min  - the least value, or `NULL`
. xmax - the place of the greatest value, or `NULL`
- max  - the greatest value, or `NULL`

  Level: intermediate

.seealso: `BVP4EigenGetResult()`, `BVP4GetResultExtremes()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenGetResultExtremes(BVP4Eigen eigen, PetscInt i, const char name[], BVP4Part part, PetscReal *xmin,
                                                       PetscReal *min, PetscReal *xmax, PetscReal *max);

/*@
  BVP4EigenSummaryView - Prints the problem, a table of the eigenvalues to the digits that can be trusted, and any warning

  Collective

  Input Parameters:
+ eigen  - the eigensolver
- viewer - an ASCII viewer, or `NULL` for standard output

  Level: beginner

.seealso: `BVP4EigenValuesView()`, `BVP4SummaryView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenSummaryView(BVP4Eigen eigen, PetscViewer viewer);

/*@
  BVP4EigenSummaryViewJSON - Writes the whole summary as JSON, at full precision

  Collective

  Input Parameters:
+ eigen  - the eigensolver
- viewer - an ASCII viewer, or `NULL` for standard output

  Level: intermediate

.seealso: `BVP4EigenSummaryView()`, `BVP4SummaryViewJSON()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenSummaryViewJSON(BVP4Eigen eigen, PetscViewer viewer);

/*@
  BVP4SweepGetEigen - Gets the eigensolver with which a sweep solves an eigenproblem

  Collective

  Input Parameter:
. sweep - the sweep

  Output Parameter:
. eigen - the eigensolver, which belongs to the sweep

  Level: intermediate

  Note:
  Use it to choose the eigenvalues. Ranks that solve values alone copy the type, the target, the choice of eigenvalues, the
  dimensions and the tolerances of its `EPS`.

.seealso: `BVP4SweepSolve()`, `BVP4EigenGetEPS()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepGetEigen(BVP4Sweep sweep, BVP4Eigen *eigen);

/*@
  BVP4EigenValuesView - Writes the eigenvalues in full, in the columns re, im and error_estimate

  Collective

  Input Parameters:
+ eigen  - the eigensolver
- viewer - an ASCII viewer, or `NULL` for standard output; with `PETSC_VIEWER_ASCII_CSV` it gets commas

  Level: beginner

.seealso: `BVP4EigenSolutionViewFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenValuesView(BVP4Eigen eigen, PetscViewer viewer);

/*@
  BVP4EigenSolutionView - Writes x and the modes, in the columns x, mode1, mode2, ...

  Collective

  Input Parameters:
+ eigen  - the eigensolver
. count  - the number of points, or `PETSC_DETERMINE` for 201 even ones
. x      - the points, or `NULL` for even points that include both ends; `count` and `x` are read on rank 0
- viewer - an ASCII, binary or draw viewer, or `NULL` for standard output

  Level: beginner

.seealso: `BVP4EigenSolutionViewFromOptions()`, `BVP4SolutionView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenSolutionView(BVP4Eigen eigen, PetscInt count, const PetscReal x[], PetscViewer viewer);

/*@
  BVP4EigenPlotView - Writes an SVG diagram of each of the first 24 modes

  Collective

  Input Parameters:
+ eigen  - the eigensolver
- viewer - an ASCII viewer, or `NULL` for standard output

  Level: beginner

.seealso: `BVP4EigenSolutionViewFromOptions()`, `BVP4PlotView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenPlotView(BVP4Eigen eigen, PetscViewer viewer);

/*@
  BVP4EigenSolutionViewFromOptions - Writes the eigenvalues, the modes and their plot, as the options ask

  Collective

  Input Parameter:
. eigen - the eigensolver

  Options Database Keys:
+ -bvp4_view_eigenvalues viewer - the eigenvalues, in the columns re, im and error_estimate
. -bvp4_view_solution viewer    - the modes, in the columns x, mode1, mode2, ...; a complex mode has two, as mode1_re and mode1_im
. -bvp4_sample count            - take the modes at this many even points
. -bvp4_sample_points x1,x2,... - take the modes at these points
- -bvp4_plot file.svg           - a diagram of each of the first 24 modes

  Level: beginner

  Note:
  Files appear only once all of them are whole.

.seealso: `BVP4EigenValuesView()`, `BVP4SolutionViewFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EigenSolutionViewFromOptions(BVP4Eigen eigen);

/*@
  BVP4GradientComputeForMode - Finds the derivatives of an eigenvalue, or of a named result of its mode, by the defined constants

  Collective

  Input Parameters:
+ gradient - the gradient
. eigen    - the eigensolver, which has solved the problem of the gradient's solver
- i        - the number of the eigenvalue, from 0

  Level: beginner

.seealso: `BVP4GradientSetResult()`, `BVP4GradientGetDerivative()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GradientComputeForMode(BVP4Gradient gradient, BVP4Eigen eigen, PetscInt i);
