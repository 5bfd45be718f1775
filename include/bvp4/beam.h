/* Beams, stated by their stiffness, axial force and foundation. Include bvp4.h, not this file.

   A beam is (c u'')'' + (P u')' + k u = f. Its moment is M = c u'' and its shear is V = M' + P u'. The solver carries M and V and never
   differentiates c or P, so they may jump or change over any length. */
#pragma once

#include <bvp4/types.h>

/*S
  BVP4BeamFn - Samples the stiffness, the axial force and the modulus of the foundation

  Not Collective

  Calling Sequence:
+ bvp   - the solver
. count - the number of points
. x     - the points, in no particular order
. c     - set it to the stiffness at each point
. P     - zero on entry; set it to the axial force, positive in compression
. k     - zero on entry; set it to the modulus of the foundation
- ctx   - the context given to `BVP4SetBeam()`

  Level: beginner

.seealso: `BVP4SetBeam()`
S*/
typedef PetscErrorCode BVP4BeamFn(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar c[], PetscScalar P[], PetscScalar k[],
                                  void *ctx);

/*@
  BVP4SetBeam - Makes the equation a beam, in place of any earlier equation

  Logically Collective

  Input Parameters:
+ bvp      - the solver
. function - samples c, P and k
- ctx      - passed to the function

  Level: beginner

  Notes:
  Call it again whenever the function's values change. Declare jumps with `BVP4SetBreakpoints()`: M and V are continuous across them. The
  function is also called when u'' is evaluated. u''' and u'''' come from differentiating u'' on each panel, and lose digits on narrow ones.

  State the conditions by name, as in `BVP4SetConditions`(bvp, "clamped(0); support(1); free(2)"), which also gives the reactions; or with
  `BVP4SetBeamCondition()` and `BVP4SetBeamJoint()`. A row with a weight on u'' or u''' is refused, since it would need the slope of c.

  It needs the type causal.

.seealso: `BVP4GetBeam()`, `BVP4SetNodalBeam()`, `BVP4SetRightHandSide()`, `BVP4BeamFn`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetBeam(BVP4 bvp, BVP4BeamFn *function, void *ctx);

/*@
  BVP4GetBeam - Gets what `BVP4SetBeam()` was given

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameters:
+ function - the function, or `NULL`
- ctx      - its context, or `NULL`

  Level: advanced

.seealso: `BVP4SetBeam()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetBeam(BVP4 bvp, BVP4BeamFn **function, void **ctx);

/*@
  BVP4SetNodalBeam - Makes the equation a beam whose data is given at the nodes

  Collective

  Input Parameters:
+ bvp - the solver, whose partition must be fixed
. c   - the stiffness, as a nodal vector
. P   - the axial force, or `NULL` for zero
- k   - the modulus of the foundation, or `NULL` for zero

  Level: intermediate

  Note:
  The values are copied. The conditions are stated as for `BVP4SetBeam()`.

.seealso: `BVP4SetBeam()`, `BVP4SetNodalCoefficients()`, `BVP4CreateNodalVec()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetNodalBeam(BVP4 bvp, Vec c, Vec P, Vec k);

/*@
  BVP4SetBeamCondition - Sets one of the four conditions of a beam, in terms of its moment and shear

  Logically Collective

  Input Parameters:
+ bvp   - the solver
. k     - which condition, from 0 to 3
. left  - the weights of u, u', M and V at a, or `NULL` for zeros
. right - the weights at b, or `NULL` for zeros
- value - the right side

  Level: beginner

  Note:
  Apart from the meaning of the weights it is `BVP4SetCondition()`. It serves a beam from text too.

.seealso: `BVP4GetBeamCondition()`, `BVP4SetCondition()`, `BVP4SetBeam()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetBeamCondition(BVP4 bvp, PetscInt k, const PetscScalar left[4], const PetscScalar right[4],
                                                 PetscScalar value);

/*@
  BVP4GetBeamCondition - Gets one of the four conditions of a beam in terms of its moment and shear, however it was stated

  Collective

  Input Parameters:
+ bvp - the solver
- k   - which condition, from 0 to 3

  Output Parameters:
+ left  - the weights of u, u', M and V at a, or `NULL`
. right - the weights at b, or `NULL`
- value - the right side, or `NULL`

  Level: intermediate

.seealso: `BVP4SetBeamCondition()`, `BVP4GetCondition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetBeamCondition(BVP4 bvp, PetscInt k, PetscScalar left[4], PetscScalar right[4], PetscScalar *value);

/*@
  BVP4SetBeamJoint - Sets a joint of a beam, C y(c-) + D y(c+) = g, for the state y = (u, u', M, V)

  Logically Collective

  Input Parameters:
+ bvp - the solver
. c   - the point, strictly inside the interval; it becomes a breakpoint
. C   - C[4 i + j] is the weight of component j from the left in row i
. D   - the same from the right
- g   - the right sides, or `NULL` for zeros

  Level: intermediate

  Note:
  Apart from the meaning of the weights it is `BVP4SetJoint()`. For example, a point load F has C = -I, D = I and g = (0, 0, 0, F).

.seealso: `BVP4GetBeamJoint()`, `BVP4SetJoint()`, `BVP4ClearJoints()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetBeamJoint(BVP4 bvp, PetscReal c, const PetscScalar C[16], const PetscScalar D[16],
                                             const PetscScalar g[4]);

/*@
  BVP4GetBeamJoint - Gets a joint of a beam for the state (u, u', M, V), however it was stated

  Collective

  Input Parameters:
+ bvp - the solver
- i   - which joint, numbered as for `BVP4GetJoint()`

  Output Parameters:
+ c - its place, or `NULL`
. C - its weights from the left, or `NULL`
. D - its weights from the right, or `NULL`
- g - its right sides, or `NULL`

  Level: intermediate

.seealso: `BVP4SetBeamJoint()`, `BVP4GetJointCount()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetBeamJoint(BVP4 bvp, PetscInt i, PetscReal *c, PetscScalar C[16], PetscScalar D[16], PetscScalar g[4]);

/*@
  BVP4IsPastBuckling - Tells whether the beam that was solved is compressed past its lowest buckling load

  Collective

  Input Parameter:
. bvp - the solver, after a solve

  Output Parameter:
. buckled - whether it is; the solution is then an equilibrium in which the beam cannot rest

  Level: beginner

  Notes:
  Under compression it costs a factorization and some tens of solves. `BVP4SummaryView()` calls it.

  It gives `PETSC_FALSE` for what it cannot judge: an equation that is not a beam, a singular end, data that is complex, a foundation with a
  negative modulus, as in a forced vibration, and conditions that are not conservative, as under a follower force.

.seealso: `BVP4SummaryView()`, `BVP4IsBeam()`
@*/
PETSC_EXTERN PetscErrorCode BVP4IsPastBuckling(BVP4 bvp, PetscBool *buckled);
