/* Data at the Gauss nodes, and the solution operator as a Mat and as a PC. Include bvp4.h, not this file. */
#pragma once

#include <bvp4/types.h>

/*@
  BVP4CreateNodalVec - Creates a vector with one entry for each Gauss node

  Collective

  Input Parameter:
. bvp - the solver, whose partition is fixed or has been adapted by a solve

  Output Parameter:
. v - the vector, set to zero; free it with `VecDestroy()`

  Level: intermediate

  Note:
  Entry n i + k belongs to node k of panel i, so the nodes ascend. Each rank holds the entries of its own panels. Any vector
  with this layout is called a nodal vector.

.seealso: `BVP4GetNodes()`, `BVP4EvaluateAtNodes()`, `BVP4GetPartition()`, `BVP4FreezePartition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4CreateNodalVec(BVP4 bvp, Vec *v);

/*@
  BVP4GetNodes - Fills a vector with the Gauss nodes

  Collective

  Input Parameter:
. bvp - the solver, whose partition is fixed or has been adapted by a solve

  Output Parameter:
. x - a nodal vector that the caller has created

  Level: intermediate

.seealso: `BVP4CreateNodalVec()`, `BVP4GetWeights()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetNodes(BVP4 bvp, Vec x);

/*@
  BVP4GetWeights - Fills a vector with the Gauss weights, so that `VecDot()` with it integrates over the interval

  Collective

  Input Parameter:
. bvp - the solver, whose partition is fixed or has been adapted by a solve

  Output Parameter:
. w - a nodal vector that the caller has created

  Level: intermediate

.seealso: `BVP4CreateNodalVec()`, `BVP4GetNodes()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetWeights(BVP4 bvp, Vec w);

/*@
  BVP4EvaluateAtNodes - Fills a vector with the solution or one of its derivatives at the Gauss nodes

  Collective

  Input Parameters:
+ bvp - the solver
- j   - the order of the derivative, from 0 to 4

  Output Parameter:
. values - a nodal vector that the caller has created

  Level: intermediate

.seealso: `BVP4CreateNodalVec()`, `BVP4Evaluate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4EvaluateAtNodes(BVP4 bvp, PetscInt j, Vec values);

/*@
  BVP4SetNodalCoefficients - Sets the coefficients from their values at the Gauss nodes, in place of any earlier equation

  Collective

  Input Parameters:
+ bvp - the solver, whose partition is fixed
- a   - a[j] is a nodal vector with the coefficient of the j-th derivative, or `NULL` for zero; a[4] is needed

  Level: intermediate

  Notes:
  The solver copies the values. They belong to the present nodes: set them again after a change of the partition.

  An equation that was given as text goes whole, with its loads, but the panels stay as they are.

  The error estimate cannot see what the coefficients do between the nodes.

.seealso: `BVP4SetCoefficients()`, `BVP4SetNodalRightHandSide()`, `BVP4GetNodes()`, `BVP4FreezePartition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetNodalCoefficients(BVP4 bvp, const Vec a[5]);

/*@
  BVP4SetNodalRightHandSide - Sets the right-hand side from its values at the Gauss nodes, and keeps the factors

  Collective

  Input Parameters:
+ bvp - the solver, whose partition is fixed
- f   - a nodal vector

  Level: intermediate

  Note:
  The solver copies the values. They belong to the present nodes: set them again after a change of the partition.

.seealso: `BVP4SetRightHandSide()`, `BVP4SetNodalCoefficients()`, `BVP4GetNodes()`, `BVP4FreezePartition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetNodalRightHandSide(BVP4 bvp, Vec f);

/*@
  BVP4CreateSolutionOperator - Creates the matrix that maps f at the Gauss nodes to the solution, or a derivative of it, there

  Collective

  Input Parameters:
+ bvp - the solver, whose partition is fixed
- j   - the order of the derivative, from 0 to 4

  Output Parameter:
. S - a `MATSHELL` that holds a reference to the solver; free it with `MatDestroy()`

  Level: intermediate

  Notes:
  `MatMult()` solves with the solver's present coefficients and its stored factors. So that the map is linear, it takes the
  right sides of all conditions and joints as zero. A solve that fails raises `PETSC_ERR_NOT_CONVERGED`.

  Each product becomes the solver's solution, so `BVP4Evaluate()` and `BVP4EvaluateAtNodes()` give its other derivatives
  without a further solve. The solver's own right-hand side and values stay as they are for the next `BVP4Solve()`.


  `MatMultTranspose()` and `MatMultHermitianTranspose()` use the same factors and corrections, and cost about as much. They leave the
  solver's solution alone unless they fail. With W the diagonal of `BVP4GetWeights()`, the adjoint in L2 is W^-1 S^H W.

  Copies made by `MatDuplicate()` share the solver. The `PetscObjectState` of each moves when the coefficients, the conditions or
  the partition change, so a `KSP` or an `EPS` that holds one sets itself up again.

.seealso: `PCBVP4`, `BVP4CreateNodalVec()`, `BVP4FreezePartition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4CreateSolutionOperator(BVP4 bvp, PetscInt j, Mat *S);

/*@
  BVP4ComputeNodalGradient - Differentiates a linear function of the solution by the coefficients and the load at each node

  Collective

  Input Parameters:
+ bvp - the solver, which has a solution
- w   - nodal vectors or `NULL`; the function J is the sum of `VecTDot()` of each w[j] with the j-th derivative of u at the nodes

  Output Parameters:
+ da - `NULL`, or for each j either `NULL` or a nodal vector for the derivatives of J by the values of a_j
- df - `NULL`, or a nodal vector for the derivatives of J by the values of the right-hand side

  Level: intermediate

  Notes:
  It costs one transposed solve with the stored factors, and the solver keeps its solution unless that fails. For a function that is
  not linear, pass its derivatives as the weights. An output may be one of the weights. Nothing is conjugated.

  `da` needs coefficients from `BVP4SetNodalCoefficients()` or `BVP4SetCoefficients()`. The conditions and joints are held fixed.

  The result is the exact gradient of the discrete problem. Divide it by `BVP4GetWeights()` to get the values of a function of x.

.seealso: `BVP4ComputeNodalBeamGradient()`, `BVP4SetNodalCoefficients()`, `BVP4CreateSolutionOperator()`
@*/
PETSC_EXTERN PetscErrorCode BVP4ComputeNodalGradient(BVP4 bvp, const Vec w[5], const Vec da[5], Vec df);

/*@
  BVP4ComputeNodalBeamGradient - Differentiates a linear function of the solution by the data of a beam at each node

  Collective

  Input Parameters:
+ bvp - the solver, which has a solution of a beam from `BVP4SetNodalBeam()` or `BVP4SetBeam()`
- w   - the weights on u and its derivatives, as for `BVP4ComputeNodalGradient()`

  Output Parameters:
+ dc - the derivatives by the stiffness
. dP - those by the axial force
. dk - those by the modulus of the foundation
- df - those by the load

  Level: intermediate

  Note:
  Each output is a nodal vector, or `NULL` if it is not wanted. The notes of `BVP4ComputeNodalGradient()` hold here too.

.seealso: `BVP4ComputeNodalGradient()`, `BVP4SetNodalBeam()`
@*/
PETSC_EXTERN PetscErrorCode BVP4ComputeNodalBeamGradient(BVP4 bvp, const Vec w[5], Vec dc, Vec dP, Vec dk, Vec df);

/*MC
  PCBVP4 - A preconditioner that applies the solution operator of a `BVP4`

  Level: intermediate

  Notes:
  It does what `MatMult()` does with `BVP4CreateSolutionOperator()`, and reads no entry of the preconditioner's matrix. Vectors
  need one entry for each Gauss node, but may be spread over the ranks in any way. A solve that fails gives
  `KSP_DIVERGED_PC_FAILED`. `PCApplyTranspose()`, and with it `KSPSolveTranspose()`, does what `MatMultTranspose()` does.

  Unless it is given a solver, it makes one whose options begin with `-pc_bvp4_`.

.seealso: `PCBVP4GetBVP4()`, `PCBVP4SetBVP4()`, `PCBVP4SetDerivative()`, `BVP4CreateSolutionOperator()`
M*/
#define PCBVP4 "bvp4"

/*@
  PCBVP4SetBVP4 - Sets the solver that a `PCBVP4` applies

  Logically Collective

  Input Parameters:
+ pc  - the preconditioner; the call is ignored if it has another type
- bvp - a solver on the same ranks, to which the preconditioner takes a reference; it keeps its own options prefix

  Level: intermediate

.seealso: `PCBVP4`, `PCBVP4GetBVP4()`
@*/
PETSC_EXTERN PetscErrorCode PCBVP4SetBVP4(PC pc, BVP4 bvp);

/*@
  PCBVP4GetBVP4 - Gets the solver that a `PCBVP4` applies

  Collective

  Input Parameter:
. pc - the preconditioner

  Output Parameter:
. bvp - the solver, which the preconditioner owns; it is created if there is none yet

  Level: intermediate

.seealso: `PCBVP4`, `PCBVP4SetBVP4()`
@*/
PETSC_EXTERN PetscErrorCode PCBVP4GetBVP4(PC pc, BVP4 *bvp);

/*@
  PCBVP4SetDerivative - Chooses which derivative of the solution a `PCBVP4` returns

  Logically Collective

  Input Parameters:
+ pc - the preconditioner; the call is ignored if it has another type
- j  - the order of the derivative, from 0 to 4; at first 0

  Options Database Key:
. -pc_bvp4_derivative j - the derivative of the solution that `-pc_type bvp4` returns, from 0 (the default) to 4

  Level: intermediate

  Note:
  Choose 4 when the unknown of the outer problem is u''''.

.seealso: `PCBVP4`, `PCBVP4GetDerivative()`
@*/
PETSC_EXTERN PetscErrorCode PCBVP4SetDerivative(PC pc, PetscInt j);

/*@
  PCBVP4GetDerivative - Gets which derivative of the solution a `PCBVP4` returns

  Not Collective

  Input Parameter:
. pc - the preconditioner

  Output Parameter:
. j - the order of the derivative

  Level: intermediate

.seealso: `PCBVP4`, `PCBVP4SetDerivative()`
@*/
PETSC_EXTERN PetscErrorCode PCBVP4GetDerivative(PC pc, PetscInt *j);
