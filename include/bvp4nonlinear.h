/* Nonlinear problems F(x, u, u', u'', u''', u'''') = 0, by Newton's method with bvp4 as the linear solver of a SNES. */
#pragma once

#include <bvp4.h>
#include <petscsnes.h>

/*S
  BVP4Nonlinear - A solver of nonlinear problems, which can follow a branch of solutions around its folds

  Level: beginner

  Notes:
  A `BVP4` holds the text, the interval and the settings of the partition. A solve leaves its answer in that `BVP4`, as its solution.
  So `BVP4Evaluate()`, `BVP4GetErrorEstimate()`, `BVP4CreateFunction()`, the reactions, the named results and the views work as they do after
  `BVP4Solve()`.

  Without a guess, the solution is the one that is joined to the unloaded state.

.seealso: `BVP4NonlinearCreate()`, `BVP4NonlinearSolve()`, `BVP4IsNonlinear()`, `BVP4SetGuess()`, `BVP4SetUnknowns()`
S*/
typedef struct _p_BVP4Nonlinear *BVP4Nonlinear;

PETSC_EXTERN PetscClassId BVP4NONLINEAR_CLASSID;

/*E
  BVP4NonlinearConvergedReason - Why a nonlinear solve ended; positive if it found all that was asked for

  Values:
+ `BVP4_NONLINEAR_CONVERGED_NEWTON`       - Newton's method converged from the start
. `BVP4_NONLINEAR_CONVERGED_HOMOTOPY`     - a homotopy from a stiffer problem led to the solution
. `BVP4_NONLINEAR_CONVERGED_OTHER_BRANCH` - there was no guess, and the only solution found is not joined to the unloaded state
. `BVP4_NONLINEAR_CONVERGED_ITERATING`    - no solve has ended
. `BVP4_NONLINEAR_DIVERGED_NEWTON`        - neither Newton's method nor the homotopy converged
. `BVP4_NONLINEAR_DIVERGED_START`         - the equation or its derivatives are not finite at the start
. `BVP4_NONLINEAR_DIVERGED_MAX_PANELS`    - the solution needs more panels than are allowed, or than fit in memory
. `BVP4_NONLINEAR_DIVERGED_SINGULAR`      - the Jacobian is singular at the solution, so that no digit of it can be trusted
. `BVP4_NONLINEAR_DIVERGED_NO_DECAY`      - the solution does not tend to its limit at an infinite end
. `BVP4_NONLINEAR_DIVERGED_BRANCH`        - a continuation could not go on; the branch so far is kept
- `BVP4_NONLINEAR_DIVERGED_MAX_POINTS`    - a continuation has not left its range within the points that are allowed; they are kept

  Level: beginner

  Note:
  A continuation that ends well has the reason of its first point.

.seealso: `BVP4NonlinearGetConvergedReason()`
E*/
typedef enum {
  BVP4_NONLINEAR_DIVERGED_MAX_POINTS = -7,
  BVP4_NONLINEAR_DIVERGED_BRANCH = -6,
  BVP4_NONLINEAR_DIVERGED_NO_DECAY = -5,
  BVP4_NONLINEAR_DIVERGED_SINGULAR = -4,
  BVP4_NONLINEAR_DIVERGED_MAX_PANELS = -3,
  BVP4_NONLINEAR_DIVERGED_START = -2,
  BVP4_NONLINEAR_DIVERGED_NEWTON = -1,
  BVP4_NONLINEAR_CONVERGED_ITERATING = 0,
  BVP4_NONLINEAR_CONVERGED_NEWTON = 1,
  BVP4_NONLINEAR_CONVERGED_HOMOTOPY = 2,
  BVP4_NONLINEAR_CONVERGED_OTHER_BRANCH = 3
} BVP4NonlinearConvergedReason;
PETSC_EXTERN const char *const *const BVP4NonlinearConvergedReasons;

/*E
  BVP4BranchPoint - A kind of special point on a branch

  Values:
+ `BVP4_BRANCH_FOLD`     - the constant turns back; its value there is found to full precision
- `BVP4_BRANCH_CROSSING` - the determinant changes sign without a fold, so another branch crosses; it is found to about six digits

  Level: intermediate

.seealso: `BVP4NonlinearGetBranchPoints()`
E*/
typedef enum {
  BVP4_BRANCH_FOLD = 0,
  BVP4_BRANCH_CROSSING = 1
} BVP4BranchPoint;

/*S
  BVP4NonlinearFn - Gives F, and perhaps its derivatives, at some points

  Not Collective

  Calling Sequence:
+ nonlinear - the solver
. count     - the number of points
. x         - the points, in no particular order
. u         - u[j][k] is derivative j of u at x[k], for j from 0 to 4
. constants - the unknown constants of `BVP4SetUnknowns()` in their order, and then the constant of a continuation
. F         - gets the `count` values
. dF        - NULL; or five arrays of zeros, of which dF[j] gets the derivatives of F by u[j]
- ctx       - the context

  Level: beginner

  Notes:
  A value that is not finite makes the solver take a shorter step. An error ends the solve on all ranks.

  Derivatives by the constants are always taken as differences. Declare any place where F jumps with `BVP4SetBreakpoints()`.

.seealso: `BVP4NonlinearSetFunction()`
S*/
typedef PetscErrorCode BVP4NonlinearFn(BVP4Nonlinear nonlinear, PetscInt count, const PetscReal x[], const PetscScalar *const u[5],
                                       const PetscScalar constants[], PetscScalar F[], PetscScalar *const dF[], void *ctx);

/*@
  BVP4NonlinearCreate - Creates a nonlinear solver for the problem of a `BVP4`

  Collective

  Input Parameter:
. bvp - states the problem, now or later; the nonlinear solver keeps a reference to it, and has its ranks and its options prefix

  Output Parameter:
. nonlinear - the nonlinear solver

  Level: beginner

.seealso: `BVP4NonlinearSetFromOptions()`, `BVP4NonlinearSolve()`, `BVP4NonlinearDestroy()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearCreate(BVP4 bvp, BVP4Nonlinear *nonlinear);

/*@
  BVP4NonlinearDestroy - Destroys a nonlinear solver; its solution stays in the `BVP4`

  Collective

  Input Parameter:
. nonlinear - the solver, which is set to NULL

  Level: beginner

.seealso: `BVP4NonlinearCreate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearDestroy(BVP4Nonlinear *nonlinear);

/*@
  BVP4NonlinearGetBVP4 - Gets the `BVP4` that holds the problem and the solution

  Not Collective

  Input Parameter:
. nonlinear - the solver

  Output Parameter:
. bvp - a borrowed reference

  Level: beginner

.seealso: `BVP4NonlinearCreate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearGetBVP4(BVP4Nonlinear nonlinear, BVP4 *bvp);

/*@
  BVP4NonlinearGetSNES - Gets the `SNES` that takes the Newton steps

  Collective

  Input Parameter:
. nonlinear - the solver

  Output Parameter:
. snes - a borrowed reference

  Level: intermediate

  Notes:
  It is solved once on each partition, and ends with `SNES_CONVERGED_ITS` where the partition is to change. Its largest number of
  iterations, 50 by default, holds for all partitions together. Its tolerances are zero by default, since steps go on until rounding
  stops them. Its line search halves a step until the next correction is smaller than it. Its Jacobian and its preconditioner are shells.

  Monitors, tolerances, the line search and the Krylov method may be changed. The function, the Jacobian, the test of convergence, the
  application context and the `KSP`'s post-solve belong to the nonlinear solver.

.seealso: `BVP4NonlinearSetFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearGetSNES(BVP4Nonlinear nonlinear, SNES *snes);

/*@
  BVP4NonlinearSetFunction - Gives the equation F = 0 as a function, in place of any text

  Logically Collective

  Input Parameters:
+ nonlinear       - the solver
. function        - gives F
. has_derivatives - whether it also gives the derivatives of F; if not, they are taken as differences
. ctx             - its context
- destroy         - frees the context when it is replaced or the solver is destroyed; or `NULL`

  Level: beginner

  Note:
  The conditions are those of the `BVP4`: its text, which may be nonlinear, or `BVP4SetCondition()` and `BVP4SetJoint()`.

.seealso: `BVP4NonlinearFn`, `BVP4SetEquation()`, `BVP4SetConditions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearSetFunction(BVP4Nonlinear nonlinear, BVP4NonlinearFn *function, PetscBool has_derivatives,
                                                     void *ctx, BVP4ContextDestroyFn *destroy);

/*@
  BVP4NonlinearGetConstantCount - Tells a `BVP4NonlinearFn` how many constants it is being given

  Not Collective

  Input Parameter:
. nonlinear - the solver

  Output Parameter:
. count - the number; 0 until the function is first called

  Level: developer

.seealso: `BVP4NonlinearFn`, `BVP4NonlinearGetUnknownCount()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearGetConstantCount(BVP4Nonlinear nonlinear, PetscInt *count);

/*@
  BVP4NonlinearSetGuess - Starts from a function, such as an earlier solution or a mode, in place of any guess in the text

  Logically Collective

  Input Parameters:
+ nonlinear - the solver
- guess     - a function that covers the interval, to which a reference is kept; or `NULL`

  Level: intermediate

.seealso: `BVP4SetGuess()`, `BVP4CreateFunction()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearSetGuess(BVP4Nonlinear nonlinear, BVP4Function guess);

/*@
  BVP4NonlinearSetContinuation - Makes a solve follow a branch as a defined constant changes, until it leaves a range

  Logically Collective

  Input Parameters:
+ nonlinear - the solver
. name      - a constant of `BVP4SetDefinitions()`; or `NULL` for a single solve
. from      - its first value, and one edge of the range
- to        - the other edge

  Options Database Key:
. -bvp4_continue "V = 10, 100" - follows the branch from the first value, around folds, until it leaves that range

  Level: intermediate

  Note:
  The constant cannot be one that a place or an end of the interval depends on. The solve leaves it at its value at the last point, which
  is the solution of the `BVP4`.

.seealso: `BVP4NonlinearGetBranchColumn()`, `BVP4NonlinearGetBranchPoints()`, `BVP4NonlinearSetMaxPoints()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearSetContinuation(BVP4Nonlinear nonlinear, const char name[], PetscReal from, PetscReal to);

/*@
  BVP4NonlinearSetMaxPoints - Limits the points of a branch

  Logically Collective

  Input Parameters:
+ nonlinear - the solver
- count     - from 2 to 100,000; the default is 1000

  Options Database Key:
. -bvp4_continue_max_points <1000> - the most points of a branch

  Level: intermediate

.seealso: `BVP4NonlinearSetContinuation()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearSetMaxPoints(BVP4Nonlinear nonlinear, PetscInt count);

/*@
  BVP4NonlinearSetFromOptions - Reads the options of a continuation and of the `SNES`

  Collective

  Input Parameter:
. nonlinear - the solver

  Level: beginner

  Note:
  Call `BVP4SetFromOptions()` first, for the problem and the partition.

.seealso: `BVP4NonlinearSetContinuation()`, `BVP4NonlinearGetSNES()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearSetFromOptions(BVP4Nonlinear nonlinear);

/*@
  BVP4NonlinearSolve - Solves the problem, or follows its branch, and leaves the solution in the `BVP4`

  Collective

  Input Parameter:
. nonlinear - the solver

  Level: beginner

  Note:
  Finding no solution is no error, unless `BVP4SetErrorIfNotConverged()` makes it one. The problem may also be linear.

.seealso: `BVP4NonlinearGetConvergedReason()`, `BVP4Evaluate()`, `BVP4GetErrorEstimate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearSolve(BVP4Nonlinear nonlinear);

/*@
  BVP4NonlinearGetConvergedReason - Tells how the last solve ended

  Not Collective

  Input Parameter:
. nonlinear - the solver

  Output Parameter:
. reason - positive for success

  Level: beginner

.seealso: `BVP4NonlinearGetConvergedReasonString()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearGetConvergedReason(BVP4Nonlinear nonlinear, BVP4NonlinearConvergedReason *reason);

/*@
  BVP4NonlinearGetConvergedReasonString - Tells in words how the solution was reached, or how far the solver got

  Not Collective

  Input Parameter:
. nonlinear - the solver

  Output Parameter:
. text - it lasts until the next solve

  Level: beginner

.seealso: `BVP4NonlinearGetConvergedReason()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearGetConvergedReasonString(BVP4Nonlinear nonlinear, const char *text[]);

/*@
  BVP4NonlinearGetIterationNumber - Gets the number of Newton steps of the last solve, over all its partitions, stages and points

  Not Collective

  Input Parameter:
. nonlinear - the solver

  Output Parameter:
. its - the number

  Level: intermediate

.seealso: `BVP4NonlinearSolve()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearGetIterationNumber(BVP4Nonlinear nonlinear, PetscInt *its);

/*@
  BVP4NonlinearGetUnknownCount - Gets the number of unknown constants that were solved for

  Not Collective

  Input Parameter:
. nonlinear - a solver that has found a solution

  Output Parameter:
. count - the number

  Level: beginner

.seealso: `BVP4NonlinearGetUnknown()`, `BVP4SetUnknowns()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearGetUnknownCount(BVP4Nonlinear nonlinear, PetscInt *count);

/*@
  BVP4NonlinearGetUnknown - Gets an unknown constant of the solution

  Not Collective

  Input Parameters:
+ nonlinear - a solver that has found a solution
- k         - its number, from 0, in the order of `BVP4SetUnknowns()`

  Output Parameters:
+ name  - its name, which lasts until the next solve; or `NULL`
- value - its value; or `NULL`

  Level: beginner

.seealso: `BVP4NonlinearGetUnknownCount()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearGetUnknown(BVP4Nonlinear nonlinear, PetscInt k, const char *name[], PetscScalar *value);

/*@
  BVP4NonlinearGetBranchSize - Gets the size of the table of a branch, which has a row for each point and the columns of a sweep

  Not Collective

  Input Parameter:
. nonlinear - the solver

  Output Parameters:
+ rows    - the number of points, 0 if there is no branch; or `NULL`
- columns - the number of columns; or `NULL`

  Level: intermediate

.seealso: `BVP4NonlinearGetBranchColumn()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearGetBranchSize(BVP4Nonlinear nonlinear, PetscInt *rows, PetscInt *columns);

/*@
  BVP4NonlinearGetBranchColumn - Gets one column of the table of a branch

  Not Collective

  Input Parameters:
+ nonlinear - the solver
- k         - the column, from 0; the first is the constant

  Output Parameters:
+ name   - its name; or `NULL`
- values - its values; or `NULL`. Both last until the next solve

  Level: intermediate

.seealso: `BVP4NonlinearGetBranchSize()`, `BVP4NonlinearBranchView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearGetBranchColumn(BVP4Nonlinear nonlinear, PetscInt k, const char *name[],
                                                         const PetscReal *values[]);

/*@
  BVP4NonlinearGetBranchPoints - Gets the values of the constant at the folds, or at the crossings, of a branch

  Not Collective

  Input Parameters:
+ nonlinear - the solver
- kind      - which points

  Output Parameters:
+ count  - their number; or `NULL`
- values - in the order in which they were met, until the next solve; or `NULL`

  Level: intermediate

  Note:
  Each fold is also a row of the table.

.seealso: `BVP4BranchPoint`, `BVP4NonlinearSetContinuation()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearGetBranchPoints(BVP4Nonlinear nonlinear, BVP4BranchPoint kind, PetscInt *count,
                                                         const PetscReal *values[]);

/*@
  BVP4NonlinearBranchView - Writes the table of a branch

  Collective

  Input Parameters:
+ nonlinear - a solver that has followed a branch
- viewer    - an ASCII viewer, or `NULL` for standard output

  Level: intermediate

.seealso: `BVP4NonlinearBranchPlotView()`, `BVP4NonlinearResultsViewFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearBranchView(BVP4Nonlinear nonlinear, PetscViewer viewer);

/*@
  BVP4NonlinearBranchPlotView - Draws a branch, with its folds, as SVG

  Collective

  Input Parameters:
+ nonlinear - a solver that has followed a branch
- viewer    - an ASCII viewer, or `NULL` for standard output

  Level: intermediate

.seealso: `BVP4NonlinearBranchView()`, `BVP4PlotView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearBranchPlotView(BVP4Nonlinear nonlinear, PetscViewer viewer);

/*@
  BVP4NonlinearResultsViewFromOptions - Writes what the options ask for; after a continuation, -bvp4_view_sweep and -bvp4_plot show the branch

  Collective

  Input Parameter:
. nonlinear - a solver that has found a solution

  Level: intermediate

  Note:
  A solve calls it, unless `BVP4SolutionViewCancel()` was called.

.seealso: `BVP4SolutionViewFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearResultsViewFromOptions(BVP4Nonlinear nonlinear);

/*@
  BVP4NonlinearConvergedReasonView - Prints one line on how the last solve ended

  Collective

  Input Parameters:
+ nonlinear - the solver
- viewer    - an ASCII viewer, or `NULL` for standard output

  Level: beginner

.seealso: `BVP4NonlinearGetConvergedReason()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearConvergedReasonView(BVP4Nonlinear nonlinear, PetscViewer viewer);

/*@
  BVP4NonlinearView - Shows the settings of the solver, of its `BVP4` and of its `SNES`

  Collective

  Input Parameters:
+ nonlinear - the solver
- viewer    - an ASCII viewer, or `NULL` for standard output

  Level: beginner

.seealso: `BVP4View()`
@*/
PETSC_EXTERN PetscErrorCode BVP4NonlinearView(BVP4Nonlinear nonlinear, PetscViewer viewer);
