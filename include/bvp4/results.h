/* Extremes, reactions and named results. Include bvp4.h, not this file. */
#pragma once

#include <bvp4/types.h>

/*E
  BVP4Part - The real number to take from a value that may be complex

  Values:
+ `BVP4_PART_REAL`      - its real part, which is the value itself if scalars are real
. `BVP4_PART_IMAGINARY` - its imaginary part
- `BVP4_PART_ABS`       - its absolute value

  Level: intermediate

.seealso: `BVP4GetExtremes()`
E*/
typedef enum {
  BVP4_PART_REAL,
  BVP4_PART_IMAGINARY,
  BVP4_PART_ABS
} BVP4Part;

/*@
  BVP4GetExtremes - Finds the least and the greatest value of a quantity, and their places

  Collective

  Input Parameters:
+ bvp      - the solver
. quantity - the quantity
- part     - what to compare; `BVP4_PART_REAL` for the signed values of a real problem

  Output Parameters:
+ xmin - the place of the least value, or `NULL`
. min  - the least value, or `NULL`
. xmax - the place of the greatest value, or `NULL`
- max  - the greatest value, or `NULL`

  Level: beginner

  Note:
  They come from the solution's polynomials, not from samples. Both limits at a jump count. Of places whose values agree to
  rounding, the leftmost is returned.

.seealso: `BVP4EvaluateQuantity()`, `BVP4GetReactions()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetExtremes(BVP4 bvp, BVP4Quantity quantity, BVP4Part part, PetscReal *xmin, PetscReal *min,
                                            PetscReal *xmax, PetscReal *max);

/*@
  BVP4GetReactions - Gets the forces and couples with which the ends, supports and springs hold a beam

  Collective

  Input Parameter:
. bvp - the solver

  Output Parameters:
+ count  - the number of places; 0 unless the problem is a beam whose conditions are text
. x      - the places, ascending, or `NULL`
. force  - the force at each, or `NULL`
- couple - the couple at each, or `NULL`

  Level: beginner

  Notes:
  Every rank gets all of them. Free each array with `PetscFree()`.

  A reaction has the sign of the load that could replace its support: force * delta(x-c) + couple * delta'(x-c) on the right-hand
  side of (c u'')'' + (P u')' + k u = f. So the force is the jump of the shear and the couple is the jump of the moment, with
  both taken as zero outside the interval, less any point load there. With u upward, forces are positive upward and couples
  clockwise.

.seealso: `BVP4IsBeam()`, `BVP4GetExtremes()`, `BVP4ReactionsView()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetReactions(BVP4 bvp, PetscInt *count, PetscReal *x[], PetscScalar *force[], PetscScalar *couple[]);

/*@
  BVP4SetOutput - Names results: formulas in the solution, which the summaries, tables, plots and sweeps then show

  Logically Collective

  Input Parameters:
+ bvp    - the solver
- output - a list such as "stress = moment/W; tip = u(L); work = integral(q*u)", or `NULL` for none

  Options Database Key:
. -bvp4_output text - named results

  Level: beginner

  Note:
  A formula may hold the definitions, earlier results, x, u and its derivatives, moment, shear, their values at places, integrals,
  and in an eigenproblem lambda. One that depends on x is a function, and any other is a number. The text is read when it is first
  needed, or by `BVP4CheckOutputOptions()`. The solution stays valid.

.seealso: `BVP4GetResult()`, `BVP4EvaluateResult()`, `BVP4GetResultName()`, `BVP4GetOutput()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetOutput(BVP4 bvp, const char output[]);

/*@
  BVP4GetOutput - Gets the text of the named results

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. output - the text, or `NULL`

  Level: intermediate

.seealso: `BVP4SetOutput()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetOutput(BVP4 bvp, const char *output[]);

/*@
  BVP4GetResultCount - Gets the number of named results

  Collective

  Input Parameter:
. bvp - the solver, whose problem has been stated

  Output Parameter:
. count - their number

  Level: intermediate

.seealso: `BVP4GetResultName()`, `BVP4SetOutput()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetResultCount(BVP4 bvp, PetscInt *count);

/*@
  BVP4GetResultName - Gets the name and the kind of a named result

  Collective

  Input Parameters:
+ bvp - the solver
- k   - its place in the list, from 0

  Output Parameters:
+ name   - its name, which lasts until the problem changes; or `NULL`
- number - whether it is a number, and not a function; or `NULL`

  Level: intermediate

.seealso: `BVP4GetResultCount()`, `BVP4GetResult()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetResultName(BVP4 bvp, PetscInt k, const char *name[], PetscBool *number);

/*@
  BVP4GetResult - Gets a named number

  Collective

  Input Parameters:
+ bvp  - the solver, which must have a solution
- name - the name of a result that is a number

  Output Parameters:
+ value - its value, or `NULL`
- error - an estimate of its absolute error, or `NULL`

  Level: beginner

  Note:
  Where the terms of a formula are singular, as u'/x is at 0, its limit is taken. The error is infinite if the value cannot be
  trusted: if it is not finite, an integral diverges, or a limit does not exist. A value at a jump, with no side named, raises an
  error.

.seealso: `BVP4SetOutput()`, `BVP4EvaluateResult()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetResult(BVP4 bvp, const char name[], PetscScalar *value, PetscReal *error);

/*@
  BVP4EvaluateResult - Evaluates a named function

  Collective

  Input Parameters:
+ bvp   - the solver, which must have a solution
. name  - the name of a result that is a function
. side  - which limit to take at a jump
. count - the number of this rank's points
- x     - the points

  Output Parameter:
. values - its values

  Level: beginner

.seealso: `BVP4SetOutput()`, `BVP4EvaluateQuantity()`, `BVP4GetResultExtremes()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EvaluateResult(BVP4 bvp, const char name[], BVP4Side side, PetscInt count, const PetscReal x[],
                                               PetscScalar values[]);

/*@
  BVP4GetResultExtremes - Finds the least and the greatest value of a named function, and their places

  Collective

  Input Parameters:
+ bvp  - the solver, which must have a solution
. name - the name of a result that is a function
- part - what to compare

  Output Parameters:
+ xmin - the place of the least value, or `NULL`
. min  - the least value, or `NULL`
. xmax - the place of the greatest value, or `NULL`
- max  - the greatest value, or `NULL`

  Level: beginner

.seealso: `BVP4GetExtremes()`, `BVP4EvaluateResult()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetResultExtremes(BVP4 bvp, const char name[], BVP4Part part, PetscReal *xmin, PetscReal *min,
                                                  PetscReal *xmax, PetscReal *max);

/*E
  BVP4Normalization - What is 1 in each mode of an eigenproblem

  Values:
+ `BVP4_NORMALIZE_L2`   - the integral of |u|^2; the default
. `BVP4_NORMALIZE_MASS` - its mass: the integral of conj(u) B u as the equation is written, with the masses at points
- `BVP4_NORMALIZE_PEAK` - u where |u| is greatest; of equal peaks, the leftmost

  Level: intermediate

.seealso: `BVP4SetNormalization()`
E*/
typedef enum {
  BVP4_NORMALIZE_L2,
  BVP4_NORMALIZE_MASS,
  BVP4_NORMALIZE_PEAK
} BVP4Normalization;

PETSC_EXTERN const char *const BVP4Normalizations[];

/*@
  BVP4SetNormalization - Chooses the scale of the modes that later eigensolves find

  Logically Collective

  Input Parameters:
+ bvp           - the solver
- normalization - what is to be 1

  Options Database Key:
. -bvp4_normalize l2|mass|peak - what of each mode is 1

  Level: beginner

  Note:
  With powers of lambda, B is the factor of the highest. Of the mass, the size of the real part is taken.

.seealso: `BVP4GetNormalization()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetNormalization(BVP4 bvp, BVP4Normalization normalization);

/*@
  BVP4GetNormalization - Gets the scale of modes

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. normalization - what is 1

  Level: intermediate

.seealso: `BVP4SetNormalization()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetNormalization(BVP4 bvp, BVP4Normalization *normalization);
