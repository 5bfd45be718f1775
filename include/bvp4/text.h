/* The problem, stated as text. The solver copies each text, and reads them together when it first needs them. Include bvp4.h, not this file. */
#pragma once

#include <bvp4/types.h>

/*@
  BVP4SetEquation - Sets the equation, in place of any earlier coefficients and right-hand side

  Logically Collective

  Input Parameters:
+ bvp      - the solver
- equation - such as "(EI*u'')'' = -5000 - 2e4*delta(x-2.5)", or `NULL` for none

  Options Database Key:
. -bvp4_equation text - the equation, such as `"(EI*u'')'' = -5000"`

  Level: beginner

  Note:
  No text is read until the problem is needed, so they may be set in any order, and a fault in one is raised only then.

.seealso: `BVP4GetEquation()`, `BVP4SetConditions()`, `BVP4SetDefinitions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetEquation(BVP4 bvp, const char equation[]);

/*@
  BVP4GetEquation - Gets the equation as it was typed

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. equation - the text, which the solver owns, or `NULL`

  Level: intermediate

.seealso: `BVP4SetEquation()`, `BVP4GetTextAsUnderstood()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetEquation(BVP4 bvp, const char *equation[]);

/*@
  BVP4SetConditions - Sets the four end conditions, in place of any earlier ones, and the supports, hinges and springs

  Logically Collective

  Input Parameters:
+ bvp        - the solver
- conditions - such as "clamped(0); support(L/2); u(L)=0; u''(L)=0", or `NULL` for none

  Options Database Key:
. -bvp4_conditions text - four end conditions and any supports, hinges and springs, such as `"clamped(0); u(L)=0; u''(L)=0"`

  Level: beginner

.seealso: `BVP4GetConditions()`, `BVP4SetCondition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetConditions(BVP4 bvp, const char conditions[]);

/*@
  BVP4GetConditions - Gets the conditions as they were typed

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. conditions - the text, which the solver owns, or `NULL`

  Level: intermediate

.seealso: `BVP4SetConditions()`, `BVP4GetTextAsUnderstood()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetConditions(BVP4 bvp, const char *conditions[]);

/*@
  BVP4SetDefinitions - Names constants and functions of x for use in the other texts

  Logically Collective

  Input Parameters:
+ bvp         - the solver
- definitions - such as "L = 10; EI = 2e6*(1 + x/L)", or `NULL` for none

  Options Database Key:
. -bvp4_define text - constants and functions of x, such as `"L = 10; EI = 2e6*(1 + x/L)"`

  Level: beginner

.seealso: `BVP4GetDefinitions()`, `BVP4SetParameter()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetDefinitions(BVP4 bvp, const char definitions[]);

/*@
  BVP4GetDefinitions - Gets the definitions

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. definitions - the text, which the solver owns, or `NULL`

  Level: intermediate

.seealso: `BVP4SetDefinitions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetDefinitions(BVP4 bvp, const char *definitions[]);

/*@
  BVP4SetParameter - Gives a defined constant another value, and keeps the other definitions

  Logically Collective

  Input Parameters:
+ bvp   - the solver
. name  - a constant of `BVP4SetDefinitions()`
- value - its new value, which must be finite

  Options Database Key:
. -bvp4_set text - other values for defined constants, such as `"q = 4000; L = 12"`

  Level: beginner

  Notes:
  The number takes the place of the constant's formula in the definitions, and all that depends on it follows. The problem is then
  the one that `BVP4SetDefinitions()` would give, but the tables are not read again, nor as a rule is the text of a linear problem. An
  adaptive solve starts from the last partition, and the factors are kept if only the load has changed.

  A value that makes no sense, such as a negative length, is reported by the next solve. So several constants may be set in any order.

  A frozen partition stays frozen. If the constant moves an end, a support, a point load or a jump, the panels between those places
  stretch with them. If the number of such places changes, the partition stretches as a whole and is cut at each of them.

.seealso: `BVP4GetParameter()`, `BVP4SetDefinitions()`, `BVP4FreezePartition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetParameter(BVP4 bvp, const char name[], PetscScalar value);

/*@
  BVP4GetParameter - Gets the value of a defined constant

  Collective

  Input Parameters:
+ bvp  - the solver
- name - a constant of `BVP4SetDefinitions()`, which may depend on others

  Output Parameter:
. value - its value

  Level: intermediate

  Note:
  A callback may call this too, unless the constant depends on a table that has not been read yet.

.seealso: `BVP4SetParameter()`, `BVP4GetDefinitions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetParameter(BVP4 bvp, const char name[], PetscScalar *value);

/*@
  BVP4SetTables - Names functions of x that are read from the columns of files

  Logically Collective

  Input Parameters:
+ bvp    - the solver
- tables - such as "q=load.csv,EI=tower.dat:3,m=tower.dat:Mass", or "tower.dat" to name a function after each header; `NULL` for none

  Options Database Key:
. -bvp4_tables name=FILE:COLUMN,... - functions of x that are read from the columns of files

  Level: intermediate

  Note:
  The files are read again whenever a text or the interval has changed.

.seealso: `BVP4GetTables()`, `BVP4DefineTable()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetTables(BVP4 bvp, const char tables[]);

/*@
  BVP4GetTables - Gets the list of tables

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. tables - the text, which the solver owns, or `NULL`

  Level: intermediate

.seealso: `BVP4SetTables()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetTables(BVP4 bvp, const char *tables[]);

/*@
  BVP4DefineTable - Names a function of x that is linear between the rows of two arrays, for use in the text

  Logically Collective

  Input Parameters:
+ bvp    - the solver
. name   - what the text calls it
. count  - the number of rows, from 2 to 1,000,000; or 0 to remove the table or function of that name
. x      - the places, which only rise or only fall; two rows at one place are a jump
- values - the value at each place

  Level: intermediate

  Note:
  The arrays are copied, and replace any table or function that the program has given that name. The table is used as one from a file
  is: it may be taken at x/L, and need only cover where it is used.

.seealso: `BVP4DefineFunction()`, `BVP4SetTables()`, `BVP4SetDefinitions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4DefineTable(BVP4 bvp, const char name[], PetscInt count, const PetscReal x[], const PetscScalar values[]);

/*S
  BVP4DefinitionFn - Samples a function that the text uses by name

  Not Collective

  Calling Sequence:
+ bvp    - the solver
. count  - the number of points
. x      - the points, in no particular order
. values - zero on entry; set values[k] to the function at x[k]
- ctx    - the user's context

  Level: intermediate

.seealso: `BVP4DefineFunction()`
S*/
typedef PetscErrorCode BVP4DefinitionFn(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar values[], void *ctx);

/*@
  BVP4DefineFunction - Names a callback, for use in the text as a function of x

  Logically Collective

  Input Parameters:
+ bvp      - the solver
. name     - what the text calls it
. function - the callback, or `NULL` to remove the table or function of that name
- ctx      - its context

  Level: intermediate

  Notes:
  It replaces any table or function that the program has given that name. The text may take it at x, at a constant or at a linear function
  such as x/L. It must give the same values on every rank, and may be called while the text is read. Call this again when its values change.

  The solver has no bounds on a callback, so it scans a grid for narrow features, and finds jumps only by refining unless they are
  breakpoints. Text that needs the function's derivative is refused. A beam's stiffness inside its bracket needs none.

  If the callback fails on one rank, all ranks return its error.

.seealso: `BVP4DefinitionFn`, `BVP4DefineTable()`, `BVP4SetContextDestroy()`, `BVP4SetScanPoints()`, `BVP4SetBreakpoints()`
@*/
PETSC_EXTERN PetscErrorCode BVP4DefineFunction(BVP4 bvp, const char name[], BVP4DefinitionFn *function, void *ctx);

/*@
  BVP4SetIntervalText - Sets the interval as text that may use the definitions

  Logically Collective

  Input Parameters:
+ bvp      - the solver
- interval - such as "0,2*L", or `NULL` to go back to what `BVP4SetInterval()` was given

  Options Database Key:
. -bvp4_interval a,b - the two ends of the interval, such as `0,2*L`

  Level: intermediate

.seealso: `BVP4GetIntervalText()`, `BVP4SetInterval()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetIntervalText(BVP4 bvp, const char interval[]);

/*@
  BVP4GetIntervalText - Gets the interval as it was typed

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. interval - the text, which the solver owns, or `NULL`

  Level: intermediate

.seealso: `BVP4SetIntervalText()`, `BVP4GetInterval()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetIntervalText(BVP4 bvp, const char *interval[]);

/*@
  BVP4GetTextAsUnderstood - Gets the equation and the conditions as the solver read them, one line each

  Collective

  Input Parameter:
. bvp - the solver

  Output Parameters:
+ equation   - the equation, or `NULL` if it was not given as text; pass `NULL` to skip it
- conditions - the conditions, likewise

  Level: intermediate

  Note:
  The solver owns both, until a text or the interval changes. Text that no longer tells the whole truth is left out: the equation
  after `BVP4SetRightHandSide()`, and the conditions after `BVP4SetCondition()` or `BVP4SetJoint()`.

.seealso: `BVP4GetEquation()`, `BVP4GetConditions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetTextAsUnderstood(BVP4 bvp, const char *equation[], const char *conditions[]);

/*@
  BVP4IsEigenproblem - Tells whether lambda occurs in the text

  Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. eigen - whether it does; `BVP4Solve()` refuses such a problem

  Level: intermediate

.seealso: `BVP4SetEquation()`
@*/
PETSC_EXTERN PetscErrorCode BVP4IsEigenproblem(BVP4 bvp, PetscBool *eigen);

/*@
  BVP4IsBeam - Tells whether the equation was given as text and has a moment and a shear

  Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. beam - whether it has the form (c u'')'' + (P u')' + k u = f

  Level: intermediate

.seealso: `BVP4EvaluateQuantity()`
@*/
PETSC_EXTERN PetscErrorCode BVP4IsBeam(BVP4 bvp, PetscBool *beam);

/*@
  BVP4ParseReals - Reads a list of real constants that may use the solver's definitions

  Collective

  Input Parameters:
+ bvp  - the solver
. what - what to call the list in an error message
- list - such as "L/4, 0.5, 2*pi"

  Output Parameters:
+ count  - the number of values
- values - the values; free them with `PetscFree()`

  Level: advanced

.seealso: `BVP4SetDefinitions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4ParseReals(BVP4 bvp, const char what[], const char list[], PetscInt *count, PetscReal *values[]);

/*@
  BVP4SetUnknowns - Names constants that are solved for together with u, which makes the problem nonlinear

  Logically Collective

  Input Parameters:
+ bvp      - the solver
- unknowns - the constants with their first guesses, as in "A = 1; c = 0"; or `NULL` for none

  Options Database Key:
. -bvp4_unknowns "A = 1; c = 0" - unknown constants with their first guesses; each needs one more condition

  Level: intermediate

.seealso: `BVP4GetUnknowns()`, `BVP4NonlinearGetUnknown()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetUnknowns(BVP4 bvp, const char unknowns[]);

/*@
  BVP4GetUnknowns - Gets the text of `BVP4SetUnknowns()`

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. unknowns - the text, or `NULL`; it lasts until it is set again

  Level: intermediate

.seealso: `BVP4SetUnknowns()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetUnknowns(BVP4 bvp, const char *unknowns[]);

/*@
  BVP4SetGuess - Sets the function of x from which a nonlinear solve starts

  Logically Collective

  Input Parameters:
+ bvp   - the solver
- guess - a formula, which may use the definitions and the tables; or `NULL` for the unloaded state

  Options Database Key:
. -bvp4_guess "sin(pi*x)" - where a nonlinear solve starts: a function of x, or the name of a table

  Level: intermediate

  Note:
  A linear solve needs none, and does not read it.

.seealso: `BVP4GetGuess()`, `BVP4NonlinearSetGuess()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetGuess(BVP4 bvp, const char guess[]);

/*@
  BVP4GetGuess - Gets the text of `BVP4SetGuess()`

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. guess - the text, or `NULL`; it lasts until it is set again

  Level: intermediate

.seealso: `BVP4SetGuess()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetGuess(BVP4 bvp, const char *guess[]);

/*@
  BVP4IsNonlinear - Tells whether the text needs a `BVP4Nonlinear`

  Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. nonlinear - whether the equation or a condition is not linear in u, the equation holds a value or an integral of u, or a constant is unknown

  Level: beginner

.seealso: `BVP4NonlinearCreate()`, `BVP4IsEigenproblem()`
@*/
PETSC_EXTERN PetscErrorCode BVP4IsNonlinear(BVP4 bvp, PetscBool *nonlinear);
