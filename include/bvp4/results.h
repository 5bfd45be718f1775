/* Extremes and reactions. Include bvp4.h, not this file. */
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
+ count  - the number of places; 0 unless the problem is a beam whose equation and conditions are text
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
