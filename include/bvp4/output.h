/* Summaries, tables and plots of a solution. Include bvp4.h, not this file. */
#pragma once

#include <bvp4/types.h>

/*@
  BVP4SummaryView - Prints the problem, the error estimate, the extremes, the reactions and any warning, as `name: value` lines

  Collective

  Input Parameters:
+ bvp    - the solver, which must have a solution
- viewer - an ASCII viewer, or `NULL` for standard output

  Level: beginner

.seealso: `BVP4GetErrorEstimate()`, `BVP4GetExtremes()`, `BVP4GetReactions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SummaryView(BVP4 bvp, PetscViewer viewer);

/*@
  BVP4SummaryViewJSON - Writes the whole summary as JSON, at full precision

  Collective

  Input Parameters:
+ bvp    - the solver, which must have a solution
- viewer - an ASCII viewer, or `NULL` for standard output

  Level: intermediate

  Note:
  docs/results.md lists its members.

.seealso: `BVP4SummaryView()`, `BVP4SolutionViewFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SummaryViewJSON(BVP4 bvp, PetscViewer viewer);

/*@
  BVP4SolutionView - Writes x, u and its four derivatives, the moment and shear of a beam, and the named functions

  Collective

  Input Parameters:
+ bvp    - the solver
. count  - the number of points, or `PETSC_DETERMINE` for 201 even ones
. x      - the points, or `NULL` for even points that include both ends; `count` and `x` are read on rank 0
- viewer - the viewer, or `NULL` for standard output

  Level: beginner

  Note:
  An ASCII viewer gets a header and a row for each point, with commas if its format is `PETSC_VIEWER_ASCII_CSV`; the numbers
  read back exactly. A binary viewer gets a `Vec` for each column. A draw viewer shows u.

.seealso: `BVP4SolutionViewFromOptions()`, `BVP4EvaluateQuantity()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SolutionView(BVP4 bvp, PetscInt count, const PetscReal x[], PetscViewer viewer);

/*@
  BVP4ReactionsView - Writes the place, force and couple of every reaction

  Collective

  Input Parameters:
+ bvp    - the solver
- viewer - an ASCII viewer, or `NULL` for standard output; `PETSC_VIEWER_ASCII_CSV` gives commas

  Level: beginner

.seealso: `BVP4GetReactions()`, `BVP4SolutionViewFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4ReactionsView(BVP4 bvp, PetscViewer viewer);

/*@
  BVP4PlotView - Writes SVG diagrams of u, the slope, the moment and the shear, or else of u to u''', and of the named functions

  Collective

  Input Parameters:
+ bvp    - the solver
- viewer - an ASCII viewer, or `NULL` for standard output

  Level: beginner

  Note:
  The peaks are labelled. A typed beam is drawn with its supports and their reactions.

.seealso: `BVP4SetTitle()`, `BVP4SetUnits()`, `BVP4SetPlotDownward()`, `BVP4SolutionViewFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4PlotView(BVP4 bvp, PetscViewer viewer);

/*@
  BVP4SolutionViewFromOptions - Writes the tables and the plot that options ask for

  Collective

  Input Parameter:
. bvp - the solver

  Options Database Keys:
+ -bvp4_view_solution viewer    - an ASCII, binary or draw viewer for `BVP4SolutionView()`, such as :beam.csv:ascii_csv
. -bvp4_sample count            - the number of even output points, from 2 to 10,000,000; by default 201
. -bvp4_sample_points x1,x2,... - the output points, in place of even ones
. -bvp4_view_reactions viewer   - an ASCII viewer for `BVP4ReactionsView()`
. -bvp4_view_summary file.json  - the file for `BVP4SummaryViewJSON()`; without a name, standard output
- -bvp4_plot file.svg           - the file for `BVP4PlotView()`

  Level: beginner

  Notes:
  If `BVP4SetFromOptions()` finds that a table or a plot is asked for, each `BVP4Solve()` that succeeds ends by estimating its
  error and calling this function. To choose the moment yourself, call `BVP4SolutionViewCancel()` first.

  Files replace earlier ones only once all of them are whole. As in PETSc's viewers, ${NAME} in the name of a file stands for a
  variable of the environment, and the ending .gz asks for compression.

.seealso: `BVP4SolutionViewCancel()`, `BVP4CheckOutputOptions()`, `BVP4SummaryView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SolutionViewFromOptions(BVP4 bvp);

/*@
  BVP4SolutionViewCancel - Stops solves from writing the tables and the plot that options ask for

  Logically Collective

  Input Parameter:
. bvp - the solver

  Level: intermediate

  Note:
  It holds until the next `BVP4SetFromOptions()`. A call of `BVP4SolutionViewFromOptions()` still writes them.

.seealso: `BVP4SolutionViewFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SolutionViewCancel(BVP4 bvp);

/*@
  BVP4CheckOutputOptions - Raises, before a solve, the errors that bad output options would raise after it

  Collective

  Input Parameter:
. bvp - the solver, whose problem has been stated

  Level: intermediate

.seealso: `BVP4SolutionViewFromOptions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4CheckOutputOptions(BVP4 bvp);

/*@
  BVP4SetTitle - Sets the title of the summaries and the plots

  Logically Collective

  Input Parameters:
+ bvp   - the solver
- title - any text, or `NULL` for none

  Options Database Key:
. -bvp4_title text - the title of the summaries and the plots

  Level: beginner

.seealso: `BVP4GetTitle()`, `BVP4PlotView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetTitle(BVP4 bvp, const char title[]);

/*@
  BVP4GetTitle - Gets the title

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. title - the title, or `NULL`

  Level: intermediate

.seealso: `BVP4SetTitle()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetTitle(BVP4 bvp, const char *title[]);

/*@
  BVP4SetSamplePeaks - Has tables of the solution include the extremes, and both sides of each jump

  Logically Collective

  Input Parameters:
+ bvp   - the solver
- peaks - whether they do; by default they do not

  Options Database Key:
. -bvp4_sample_peaks - add the extremes, and both sides of each jump, to the output points

  Level: beginner

  Note:
  The points are then sorted. A jump has two rows with the same x, of which the first is the limit from the left.

.seealso: `BVP4GetSamplePeaks()`, `BVP4SolutionView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetSamplePeaks(BVP4 bvp, PetscBool peaks);

/*@
  BVP4GetSamplePeaks - Tells whether tables of the solution include the extremes and the jumps

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. peaks - whether they do

  Level: intermediate

.seealso: `BVP4SetSamplePeaks()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetSamplePeaks(BVP4 bvp, PetscBool *peaks);

/*@
  BVP4SetUnits - Names the units that the plots and the JSON summary show

  Logically Collective

  Input Parameters:
+ bvp   - the solver
- units - a list such as "x = m; moment = N m", or `NULL` for none

  Options Database Key:
. -bvp4_units text - units for the plots

  Level: beginner

  Note:
  A name is that of a column, a named result or a constant, or force, couple or lambda. Units are only labels: no number is
  converted.

.seealso: `BVP4GetUnits()`, `BVP4PlotView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetUnits(BVP4 bvp, const char units[]);

/*@
  BVP4GetUnits - Gets the list of units

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. units - the list, or `NULL`

  Level: intermediate

.seealso: `BVP4SetUnits()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetUnits(BVP4 bvp, const char *units[]);

/*@
  BVP4SetPlotDownward - Has plots show x running down the page, as the depth of a pile does

  Logically Collective

  Input Parameters:
+ bvp      - the solver
- downward - whether they do; by default x runs to the right

  Options Database Key:
. -bvp4_plot_downward - let x run down the page

  Level: beginner

.seealso: `BVP4GetPlotDownward()`, `BVP4PlotView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetPlotDownward(BVP4 bvp, PetscBool downward);

/*@
  BVP4GetPlotDownward - Tells whether plots show x running down the page

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. downward - whether they do

  Level: intermediate

.seealso: `BVP4SetPlotDownward()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetPlotDownward(BVP4 bvp, PetscBool *downward);
