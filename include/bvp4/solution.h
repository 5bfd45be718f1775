/* Reading the solution. Include bvp4.h, not this file. */
#pragma once

#include <bvp4/types.h>

/*@
  BVP4Evaluate - Evaluates the solution or one of its derivatives

  Collective

  Input Parameters:
+ bvp   - the solver
. j     - the order of the derivative, from 0 to 4
. count - this rank's number of points, which may be 0
- x     - any points of the interval, in any order

  Output Parameter:
. values - the values; on a jump, the one to its right

  Level: beginner

.seealso: `BVP4EvaluateQuantity()`, `BVP4Solve()`
@*/
PETSC_EXTERN PetscErrorCode BVP4Evaluate(BVP4 bvp, PetscInt j, PetscInt count, const PetscReal x[], PetscScalar values[]);

/*@
  BVP4EvaluateQuantity - Evaluates a derivative of the solution, the moment or the shear, from either side

  Collective

  Input Parameters:
+ bvp      - the solver
. quantity - what to evaluate
. side     - which value to take on a jump
. count    - this rank's number of points, which may be 0
- x        - any points of the interval, in any order

  Output Parameter:
. values - the values

  Level: intermediate

.seealso: `BVP4Evaluate()`, `BVP4IsBeam()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EvaluateQuantity(BVP4 bvp, BVP4Quantity quantity, BVP4Side side, PetscInt count, const PetscReal x[],
                                                 PetscScalar values[]);
