/* Sweeps: solving for many values of a constant. Include bvp4.h, not this file. */
#pragma once

#include <bvp4/types.h>

/*S
  BVP4Sweep - Solves the problem of a `BVP4` for many values of one defined constant, and keeps a row of results for each

  Level: beginner

.seealso: `BVP4SweepCreate()`, `BVP4SweepSolve()`
S*/
typedef struct _p_BVP4Sweep *BVP4Sweep;

PETSC_EXTERN PetscClassId BVP4SWEEP_CLASSID;

/*E
  BVP4SweepStatus - How the solve for one value ended; the numbers are those of the exit status of the command

  Values:
+ `BVP4_SWEEP_SOLVED`  - 0: it has a result, perhaps with a warning
. `BVP4_SWEEP_REFUSED` - 1: the problem is not valid at this value
- `BVP4_SWEEP_FAILED`  - 2: it is singular, or did not converge

  Level: intermediate

.seealso: `BVP4SweepGetStatus()`
E*/
typedef enum {
  BVP4_SWEEP_SOLVED,
  BVP4_SWEEP_REFUSED,
  BVP4_SWEEP_FAILED
} BVP4SweepStatus;

/*E
  BVP4SweepTable - A table of the results of a sweep

  Values:
+ `BVP4_SWEEP_ROWS`     - for each value: the constant, status, error_estimate, the named numbers, extremes, reactions or eigenvalues
- `BVP4_SWEEP_ENVELOPE` - for each point: x, and the least and the greatest of each function over all values

  Level: intermediate

.seealso: `BVP4SweepGetColumn()`, `BVP4SweepTableView()`
E*/
typedef enum {
  BVP4_SWEEP_ROWS,
  BVP4_SWEEP_ENVELOPE
} BVP4SweepTable;

/*S
  BVP4SweepMonitorFn - Is told of the progress of a sweep

  Not Collective

  Calling Sequence:
+ sweep - the sweep
. done  - about how many values all ranks have solved
. count - how many there are
- ctx   - the user's context

  Level: intermediate

  Note:
  An error that it returns ends the sweep. Unless the values are spread over the ranks, all ranks must then return one.

.seealso: `BVP4SweepSetMonitor()`
S*/
typedef PetscErrorCode BVP4SweepMonitorFn(BVP4Sweep sweep, PetscInt done, PetscInt count, void *ctx);

/*@
  BVP4SweepCreate - Creates a sweep of the problem of a solver

  Collective

  Input Parameter:
. bvp - the solver, to which the sweep keeps a reference

  Output Parameter:
. sweep - the sweep

  Level: beginner

.seealso: `BVP4SweepSetValues()`, `BVP4SweepSolve()`, `BVP4SweepDestroy()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepCreate(BVP4 bvp, BVP4Sweep *sweep);

/*@
  BVP4SweepDestroy - Destroys a sweep

  Collective

  Input Parameter:
. sweep - the sweep, which is set to `NULL`

  Level: beginner

.seealso: `BVP4SweepCreate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepDestroy(BVP4Sweep *sweep);

/*@
  BVP4SweepSetValues - Sets the constant and its values; any earlier results are dropped

  Logically Collective

  Input Parameters:
+ sweep  - the sweep
. name   - a constant of `BVP4SetDefinitions()`
. count  - the number of values, from 1 to 100,000
- values - the values, in any order

  Level: beginner

.seealso: `BVP4SweepSetValuesText()`, `BVP4SweepGetValues()`, `BVP4SetParameter()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepSetValues(BVP4Sweep sweep, const char name[], PetscInt count, const PetscReal values[]);

/*@
  BVP4SweepSetValuesText - Sets the constant and its values from text

  Collective

  Input Parameters:
+ sweep - the sweep
- text  - "a = 0, L, 81" for 81 even values from 0 to L, or "a = [1, 2, 5]" for a list

  Options Database Key:
. -bvp4_sweep text - solve for each of these values of a constant

  Level: beginner

.seealso: `BVP4SweepSetValues()`, `BVP4SweepSetFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepSetValuesText(BVP4Sweep sweep, const char text[]);

/*@
  BVP4SweepGetValues - Gets the constant and its values

  Not Collective

  Input Parameter:
. sweep - the sweep

  Output Parameters:
+ name   - its name, or `NULL`
. count  - the number of values, which is 0 until they are set; or `NULL`
- values - the values, which belong to the sweep; or `NULL`

  Level: intermediate

.seealso: `BVP4SweepSetValues()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepGetValues(BVP4Sweep sweep, const char *name[], PetscInt *count, const PetscReal *values[]);

/*@
  BVP4SweepSetEnvelope - Chooses the points at which the next solve finds the envelope

  Collective

  Input Parameters:
+ sweep - the sweep
. count - their number, up to 100,000; `PETSC_DETERMINE` for 201 even ones; or 0, the default, for no envelope
- x     - the points, or `NULL` for even ones

  Level: intermediate

  Note:
  All ranks pass the same. If the interval changes with the constant, even points span those of the least and the greatest value,
  and each value counts only at the points in its own interval. With `BVP4SetSamplePeaks()`, the points are sorted, and both sides
  of each support join them. An eigenproblem has no envelope.

.seealso: `BVP4SweepGetColumn()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepSetEnvelope(BVP4Sweep sweep, PetscInt count, const PetscReal x[]);

/*@
  BVP4SweepSetMonitor - Sets a function that this rank calls after each value that it solves

  Not Collective

  Input Parameters:
+ sweep   - the sweep
. monitor - the function, or `NULL` for none
- ctx     - its context

  Level: intermediate

.seealso: `BVP4SweepSolve()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepSetMonitor(BVP4Sweep sweep, BVP4SweepMonitorFn *monitor, void *ctx);

/*@
  BVP4SweepSetFromOptions - Reads the values, the points of the envelope and the options of an eigensolver, and checks the output options

  Collective

  Input Parameter:
. sweep - the sweep

  Level: beginner

  Notes:
  The options have the solver's prefix. Call `BVP4SetFromOptions()` first.

  A program need not create a sweep to obey -bvp4_sweep. If `BVP4SetFromOptions()` finds it with an output option, the next solve first
  makes the sweep and writes its tables, summary and plot. `BVP4SolutionViewCancel()` prevents that.

.seealso: `BVP4SweepSetValuesText()`, `BVP4SweepResultsViewFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepSetFromOptions(BVP4Sweep sweep);

/*@
  BVP4SweepSolve - Solves for every value

  Collective

  Input Parameter:
. sweep - the sweep

  Level: beginner

  Notes:
  A value that fails gets its status and message, and the sweep goes on. An error is raised only if the problem is refused alike at
  every value. A point load that lies off the interval is dropped. The factors are kept while only the load changes. Afterwards the
  constant has its old value, and the solver has no solution.

  If the problem is all text, each rank solves a share of the values alone. With callbacks, monitors, a frozen partition or another
  solver for the match, all ranks solve each value together. Either way every rank gets all the results.

.seealso: `BVP4SweepGetStatus()`, `BVP4SweepGetColumn()`, `BVP4SweepSummaryView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepSolve(BVP4Sweep sweep);

/*@
  BVP4SweepGetStatus - Tells how the solve for one value ended

  Not Collective

  Input Parameters:
+ sweep - the sweep
- i     - the number of the value, from 0

  Output Parameters:
+ status  - the status, or `NULL`
- message - why it failed, or its warnings, or `NULL` if there is nothing to say; pass `NULL` if it is not wanted

  Level: beginner

.seealso: `BVP4SweepSolve()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepGetStatus(BVP4Sweep sweep, PetscInt i, BVP4SweepStatus *status, const char *message[]);

/*@
  BVP4SweepGetTableSize - Gets the size of a table of results

  Not Collective

  Input Parameters:
+ sweep - the sweep
- table - which table

  Output Parameters:
+ rows    - the number of rows, or `NULL`
- columns - the number of columns, or `NULL`

  Level: beginner

  Note:
  Both are 0 for an envelope that was not asked for.

.seealso: `BVP4SweepGetColumn()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepGetTableSize(BVP4Sweep sweep, BVP4SweepTable table, PetscInt *rows, PetscInt *columns);

/*@
  BVP4SweepGetColumn - Gets one column of a table of results

  Not Collective

  Input Parameters:
+ sweep - the sweep
. table - which table
- k     - the number of the column, from 0

  Output Parameters:
+ name   - its name, or `NULL`
- values - its value in each row, or `NULL`

  Level: beginner

  Note:
  Both belong to the sweep, and last until it is solved again or gets other values. A row that lacks the column, as one that failed
  does, holds NaN. A complex number takes two columns, whose names end in _re and _im.

.seealso: `BVP4SweepGetTableSize()`, `BVP4SweepTableView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepGetColumn(BVP4Sweep sweep, BVP4SweepTable table, PetscInt k, const char *name[],
                                               const PetscReal *values[]);

/*@
  BVP4SweepTableView - Writes a table of results

  Collective

  Input Parameters:
+ sweep  - the sweep
. table  - which table
- viewer - an ASCII viewer, or `NULL` for standard output; `PETSC_VIEWER_ASCII_CSV` gives commas

  Level: beginner

.seealso: `BVP4SweepGetColumn()`, `BVP4SweepResultsViewFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepTableView(BVP4Sweep sweep, BVP4SweepTable table, PetscViewer viewer);

/*@
  BVP4SweepSummaryView - Prints the extremes over all values, with the value that gives each, and any warning

  Collective

  Input Parameters:
+ sweep  - the sweep
- viewer - an ASCII viewer, or `NULL` for standard output

  Level: beginner

.seealso: `BVP4SweepSummaryViewJSON()`, `BVP4SweepGetStatus()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepSummaryView(BVP4Sweep sweep, PetscViewer viewer);

/*@
  BVP4SweepSummaryViewJSON - Writes the summary, the rows and every message as JSON, at full precision

  Collective

  Input Parameters:
+ sweep  - the sweep
- viewer - an ASCII viewer, or `NULL` for standard output

  Level: intermediate

.seealso: `BVP4SweepSummaryView()`, `BVP4SummaryViewJSON()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepSummaryViewJSON(BVP4Sweep sweep, PetscViewer viewer);

/*@
  BVP4SweepPlotView - Writes SVG diagrams of the envelope, if there is one, and of the results against the constant

  Collective

  Input Parameters:
+ sweep  - the sweep
- viewer - an ASCII viewer, or `NULL` for standard output

  Level: beginner

.seealso: `BVP4SweepSetEnvelope()`, `BVP4PlotView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepPlotView(BVP4Sweep sweep, PetscViewer viewer);

/*@
  BVP4SweepResultsViewFromOptions - Writes the tables, the JSON summary and the plot that options ask for

  Collective

  Input Parameter:
. sweep - the sweep

  Options Database Keys:
+ -bvp4_view_sweep viewer    - an ASCII viewer for the row of each value of a sweep
- -bvp4_view_envelope viewer - an ASCII viewer for the envelope of a sweep

  Level: beginner

  Note:
  It obeys -bvp4_view_summary and -bvp4_plot too. Files replace earlier ones only once all of them are whole.

.seealso: `BVP4SweepSetFromOptions()`, `BVP4SolutionViewFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SweepResultsViewFromOptions(BVP4Sweep sweep);
