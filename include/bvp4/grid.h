/* Matrices between the Gauss nodes and a program's own grid. Include bvp4.h, not this file. */
#pragma once

#include <bvp4/types.h>

/*@
  BVP4CreateInterpolationToPoints - Creates the matrix that interpolates a nodal vector at any points

  Collective

  Input Parameters:
+ bvp - the solver, whose partition is fixed or has been adapted by a solve
- x   - the points, in any order, such as the coordinates of a `DMDA`

  Output Parameter:
. A - an assembled `MATAIJ` for the present nodes; free it with `MatDestroy()`

  Level: intermediate

  Note:
  Its rows have the layout of `x`. Each evaluates the polynomial through the nodes of one panel, on a breakpoint the one to the right.
  An infinite interval ends where the solver has cut it off.

.seealso: `BVP4CreateInterpolationFromPoints()`, `BVP4CreateNodalVec()`
@*/
PETSC_EXTERN PetscErrorCode BVP4CreateInterpolationToPoints(BVP4 bvp, Vec x, Mat *A);

/*@
  BVP4CreateInterpolationFromPoints - Creates the matrix that interpolates values on a grid at the Gauss nodes

  Collective

  Input Parameters:
+ bvp    - the solver, whose partition is fixed or has been adapted by a solve
. x      - the grid, ascending through the ranks, such as the coordinates of a `DMDA`
- degree - that of the polynomial through the points around each node, from 1 to 15

  Output Parameter:
. A - an assembled `MATAIJ` for the present nodes; free it with `MatDestroy()`

  Level: intermediate

  Note:
  Its columns have the layout of `x`. The grid may stop short of an end of the interval by one spacing, as a periodic or cell-centred
  one does. The values are taken to be smooth, also across breakpoints.

.seealso: `BVP4CreateInterpolationToPoints()`, `BVP4SetNodalRightHandSide()`
@*/
PETSC_EXTERN PetscErrorCode BVP4CreateInterpolationFromPoints(BVP4 bvp, Vec x, PetscInt degree, Mat *A);

/*@
  BVP4CreateDifferentiation - Creates the matrix that differentiates a nodal vector on each panel

  Collective

  Input Parameters:
+ bvp - the solver, whose partition is fixed or has been adapted by a solve
- j   - the order of the derivative, from 0 to 4

  Output Parameter:
. D - an assembled `MATAIJ` for the present nodes; free it with `MatDestroy()`

  Level: intermediate

  Note:
  Each order magnifies errors by about n^2 over the width of the panel. For the derivatives of a solution, `BVP4EvaluateAtNodes()` loses
  nothing.

.seealso: `BVP4CreateNodalVec()`, `BVP4CreateInterpolationToPoints()`
@*/
PETSC_EXTERN PetscErrorCode BVP4CreateDifferentiation(BVP4 bvp, PetscInt j, Mat *D);
