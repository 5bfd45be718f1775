/* Solving, and how it went. Include bvp4.h, not this file. */
#pragma once

#include <bvp4/types.h>

/*@
  BVP4SetUp - Checks the problem, makes the partition and factors the operator

  Collective

  Input Parameter:
. bvp - the solver

  Level: intermediate

  Note:
  `BVP4Solve()` does this if it is needed. An adaptive partition is only begun here.

.seealso: `BVP4Solve()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetUp(BVP4 bvp);

/*@
  BVP4Solve - Solves the problem

  Collective

  Input Parameter:
. bvp - the solver

  Level: beginner

  Notes:
  A problem that is badly stated raises an error. One that is singular or cannot be resolved gives a negative reason instead,
  and reading its solution is then an error.

  If only the right-hand side or the values of conditions and joints have changed, the factors are used again.

  After `BVP4SetFromOptions()`, a solve that succeeds writes what `-bvp4_view_solution` and the other output options ask for.

.seealso: `BVP4GetConvergedReason()`, `BVP4GetErrorEstimate()`, `BVP4Evaluate()`, `BVP4SolutionViewFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4Solve(BVP4 bvp);

/*@
  BVP4GetConvergedReason - Gets why the last solve ended

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. reason - positive if there is a solution

  Level: beginner

.seealso: `BVP4GetConvergedReasonString()`, `BVP4ConvergedReason`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetConvergedReason(BVP4 bvp, BVP4ConvergedReason *reason);

/*@
  BVP4GetConvergedReasonString - Gets why the last solve ended, in words, with what to try if it failed

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. text - one or two sentences, which the library owns

  Level: beginner

.seealso: `BVP4GetConvergedReason()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetConvergedReasonString(BVP4 bvp, const char *text[]);

/*@
  BVP4ConvergedReasonView - Prints why the last solve ended

  Collective

  Input Parameters:
+ bvp    - the solver
- viewer - an ASCII viewer, or `NULL` for standard output

  Options Database Key:
. -bvp4_converged_reason [viewer] - say how each solve ended

  Level: intermediate

.seealso: `BVP4GetConvergedReason()`
@*/
PETSC_EXTERN PetscErrorCode BVP4ConvergedReasonView(BVP4 bvp, PetscViewer viewer);

/*@
  BVP4SetErrorIfNotConverged - Makes a solve that fails raise `PETSC_ERR_NOT_CONVERGED`

  Logically Collective

  Input Parameters:
+ bvp  - the solver
- flag - whether it should

  Options Database Key:
. -bvp4_error_if_not_converged - raise an error when a solve fails

  Level: intermediate

.seealso: `BVP4GetErrorIfNotConverged()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetErrorIfNotConverged(BVP4 bvp, PetscBool flag);

/*@
  BVP4GetErrorIfNotConverged - Tells whether a solve that fails raises an error

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. flag - whether it does

  Level: intermediate

.seealso: `BVP4SetErrorIfNotConverged()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetErrorIfNotConverged(BVP4 bvp, PetscBool *flag);

/*@
  BVP4GetErrorEstimate - Estimates the error of the solution, from truncation and from rounding

  Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. estimate - the largest error over the largest value, the worst of u, u' and u''; infinite if the solve failed or no
             digit can be trusted

  Level: beginner

  Note:
  The first call after a solve costs a few times as much as a solve on the final partition. On a fixed partition it also tests for
  singularity more thoroughly than the solve did, and may change the reason to `BVP4_DIVERGED_SINGULAR`.

.seealso: `BVP4SetTolerances()`, `BVP4GetConvergedReason()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetErrorEstimate(BVP4 bvp, PetscReal *estimate);

/*@
  BVP4GetWarnings - Gets the warnings that the summary would show: of lost digits, of an unstable equilibrium, and the like

  Collective

  Input Parameter:
. bvp - the solver, which must have a solution

  Output Parameter:
. warnings - a line for each, or `NULL` if there is none; free it with `PetscFree()`

  Level: intermediate

.seealso: `BVP4GetErrorEstimate()`, `BVP4SummaryView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetWarnings(BVP4 bvp, char *warnings[]);

/*@
  BVP4GetIterationNumber - Gets the number of deferred corrections on the last partition

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. its - the number

  Level: intermediate

.seealso: `BVP4SetCorrectionTolerances()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetIterationNumber(BVP4 bvp, PetscInt *its);

/*@
  BVP4MonitorSet - Adds a function that is called after each correction and each round of adaptivity

  Logically Collective

  Input Parameters:
+ bvp     - the solver
. monitor - the function; a solver holds up to five
. ctx     - passed to it
- destroy - frees the context, or `NULL`

  Options Database Key:
. -bvp4_monitor [viewer] - print a line for each correction and each round of adaptivity

  Level: intermediate

  Notes:
  A call that repeats the arguments of an earlier one adds nothing.

  A monitor must not change the solver. After a round of adaptivity whose solve succeeded, it may call `BVP4Evaluate()`.

.seealso: `BVP4MonitorCancel()`, `BVP4MonitorDefault()`, `BVP4MonitorFn`
@*/
PETSC_EXTERN PetscErrorCode BVP4MonitorSet(BVP4 bvp, BVP4MonitorFn *monitor, void *ctx, BVP4ContextDestroyFn *destroy);

/*@
  BVP4MonitorCancel - Removes all monitors

  Logically Collective

  Input Parameter:
. bvp - the solver

  Options Database Key:
. -bvp4_monitor_cancel - remove the monitors that the program has set

  Level: intermediate

.seealso: `BVP4MonitorSet()`
@*/
PETSC_EXTERN PetscErrorCode BVP4MonitorCancel(BVP4 bvp);

/*@
  BVP4MonitorDefault - Prints a line for each correction and each round of adaptivity

  Collective

  Input Parameters:
+ bvp    - the solver
. event  - what happened
. step   - the number of the correction or of the round
. value  - the residual or the indicator
- viewer - an ASCII `PetscViewer`, or `NULL` for standard output

  Level: intermediate

.seealso: `BVP4MonitorSet()`
@*/
PETSC_EXTERN PetscErrorCode BVP4MonitorDefault(BVP4 bvp, BVP4MonitorEvent event, PetscInt step, PetscReal value, void *viewer);
