/* The handle, enumerations and callback types of bvp4. Include bvp4.h, not this file. */
#pragma once

#include <petscksp.h>

#define BVP4_VERSION_MAJOR    0
#define BVP4_VERSION_MINOR    2
#define BVP4_VERSION_SUBMINOR 0

/*S
  BVP4 - A solver of linear fourth-order boundary value problems

  Level: beginner

.seealso: `BVP4Create()`, `BVP4Solve()`
S*/
typedef struct _p_BVP4 *BVP4;

PETSC_EXTERN PetscClassId BVP4_CLASSID;

/*J
  BVP4Type - The name of a method

  Values:
+ `BVP4CAUSAL`  - the default: each panel's unknowns are u'''' at its nodes and the state at its left end
- `BVP4CLAMPED` - the algorithm as Leeb and Rokhlin published it; one rank, a fixed partition and no joints

  Level: beginner

.seealso: `BVP4SetType()`, `BVP4Register()`
J*/
typedef const char *BVP4Type;
#define BVP4CAUSAL  "causal"
#define BVP4CLAMPED "clamped"

/*MC
  PCBVP4BAND - A direct solver for the match between panels

  Level: advanced

  Note:
  It also takes any assembled matrix of the same pattern: with the unknowns in blocks z_0, ..., z_m of four, the first four
  rows may hold any of them, and block row i > 0 may hold z_(i-1) and z_i. Each rank must own whole blocks, the first rank at
  least two, and ranks that own none must come last.

.seealso: `BVP4GetMatchKSP()`
M*/
#define PCBVP4BAND "bvp4band"

/*E
  BVP4PartitionType - How the interval is cut into panels

  Values:
+ `BVP4_PARTITION_ADAPTIVE`  - panels are split until the tolerance is met
. `BVP4_PARTITION_UNIFORM`   - equal panels
. `BVP4_PARTITION_GEOMETRIC` - panels that shrink toward an end
- `BVP4_PARTITION_POINTS`    - the breakpoints that were given

  Level: beginner

.seealso: `BVP4SetPartitionType()`
E*/
typedef enum {
  BVP4_PARTITION_ADAPTIVE,
  BVP4_PARTITION_UNIFORM,
  BVP4_PARTITION_GEOMETRIC,
  BVP4_PARTITION_POINTS
} BVP4PartitionType;
PETSC_EXTERN const char *const BVP4PartitionTypes[];

/*E
  BVP4Toward - Where the panels of a geometric partition are smallest

  Values:
+ `BVP4_TOWARD_LEFT`  - at a
. `BVP4_TOWARD_RIGHT` - at b
- `BVP4_TOWARD_BOTH`  - at both ends

  Level: intermediate

.seealso: `BVP4SetGeometric()`
E*/
typedef enum {
  BVP4_TOWARD_LEFT,
  BVP4_TOWARD_RIGHT,
  BVP4_TOWARD_BOTH
} BVP4Toward;
PETSC_EXTERN const char *const BVP4Towards[];

/*E
  BVP4LocalType - How each panel's dense system is solved

  Values:
+ `BVP4_LOCAL_BATCHED` - by bvp4's kernel, several panels at a time
. `BVP4_LOCAL_LU`      - by `MatLUFactor()`
- `BVP4_LOCAL_QR`      - by `MatQRFactor()`

  Level: advanced

.seealso: `BVP4SetLocalType()`
E*/
typedef enum {
  BVP4_LOCAL_BATCHED,
  BVP4_LOCAL_LU,
  BVP4_LOCAL_QR
} BVP4LocalType;
PETSC_EXTERN const char *const BVP4LocalTypes[];

/*E
  BVP4KernelType - The vector instructions that the kernels use

  Values:
+ `BVP4_KERNEL_AUTO`     - the best that the processor has
. `BVP4_KERNEL_PORTABLE` - those of any processor; the only choice unless scalars are real doubles
. `BVP4_KERNEL_AVX2`     - AVX2 with FMA
- `BVP4_KERNEL_AVX512`   - AVX-512

  Level: advanced

.seealso: `BVP4SetKernelType()`
E*/
typedef enum {
  BVP4_KERNEL_AUTO,
  BVP4_KERNEL_PORTABLE,
  BVP4_KERNEL_AVX2,
  BVP4_KERNEL_AVX512
} BVP4KernelType;
PETSC_EXTERN const char *const BVP4KernelTypes[];

/*E
  BVP4ConvergedReason - Why a solve ended; positive if there is a solution, negative if there is none

  Values:
+ `BVP4_CONVERGED_TOL`       - the corrections, and the partition if it is adaptive, met their tolerances
. `BVP4_CONVERGED_ROUNDING`  - rounding errors allow no further gain; the error estimate says what is left
. `BVP4_CONVERGED_ITS`       - the allowed number of corrections was made
. `BVP4_CONVERGED_ITERATING` - there has been no solve since the problem last changed
. `BVP4_DIVERGED_SINGULAR`   - the problem has no solution or many, as far as this precision can tell
. `BVP4_DIVERGED_CORRECTION` - the corrections did not converge
. `BVP4_DIVERGED_MAX_PANELS` - the tolerance needs more panels than are allowed
. `BVP4_DIVERGED_UNRESOLVED` - the solution has a singularity that the narrowest possible panel does not resolve
. `BVP4_DIVERGED_MATCH`      - the `KSP` of the match failed, or returned something that does not solve it
. `BVP4_DIVERGED_OVERFLOW`   - the solution is too large for this precision
- `BVP4_DIVERGED_NO_DECAY`   - no single solution decays, or tends to its limit, at an infinite end

  Level: beginner

.seealso: `BVP4GetConvergedReason()`
E*/
typedef enum {
  BVP4_DIVERGED_NO_DECAY = -7,
  BVP4_DIVERGED_OVERFLOW = -6,
  BVP4_DIVERGED_MATCH = -5,
  BVP4_DIVERGED_UNRESOLVED = -4,
  BVP4_DIVERGED_MAX_PANELS = -3,
  BVP4_DIVERGED_CORRECTION = -2,
  BVP4_DIVERGED_SINGULAR = -1,
  BVP4_CONVERGED_ITERATING = 0,
  BVP4_CONVERGED_TOL = 1,
  BVP4_CONVERGED_ROUNDING = 2,
  BVP4_CONVERGED_ITS = 3
} BVP4ConvergedReason;
PETSC_EXTERN const char *const *const BVP4ConvergedReasons;

/*E
  BVP4Quantity - Something that can be read from a solution

  Values:
+ `BVP4_U`      - u
. `BVP4_DU`     - u'
. `BVP4_D2U`    - u''
. `BVP4_D3U`    - u'''
. `BVP4_D4U`    - u''''
. `BVP4_MOMENT` - M = c u'', for a beam (c u'')'' + (P u')' + k u = f that was given as text
- `BVP4_SHEAR`  - V = M' + P u', likewise

  Level: beginner

.seealso: `BVP4EvaluateQuantity()`
E*/
typedef enum {
  BVP4_U,
  BVP4_DU,
  BVP4_D2U,
  BVP4_D3U,
  BVP4_D4U,
  BVP4_MOMENT,
  BVP4_SHEAR
} BVP4Quantity;
PETSC_EXTERN const char *const BVP4Quantities[];

/*E
  BVP4EndType - What is asked of the solution at an end, in place of conditions that are written out

  Values:
+ `BVP4_END_PLAIN`   - nothing
. `BVP4_END_REGULAR` - the equation is singular there, and the solution is smooth
. `BVP4_END_DECAYS`  - the end is infinite, and u tends to 0
- `BVP4_END_BOUNDED` - the end is infinite, and u tends to a constant

  Level: intermediate

  Note:
  Each counts as many conditions as it excludes solutions of the equation, usually two.

.seealso: `BVP4SetEndType()`
E*/
typedef enum {
  BVP4_END_PLAIN,
  BVP4_END_REGULAR,
  BVP4_END_DECAYS,
  BVP4_END_BOUNDED
} BVP4EndType;

/*E
  BVP4Side - Which value to take at a point where a quantity jumps

  Values:
+ `BVP4_SIDE_LEFT`  - the limit from the left; at a, the only limit there is
- `BVP4_SIDE_RIGHT` - the limit from the right; at b, the only limit there is

  Level: intermediate

.seealso: `BVP4EvaluateQuantity()`
E*/
typedef enum {
  BVP4_SIDE_LEFT,
  BVP4_SIDE_RIGHT
} BVP4Side;

/*E
  BVP4MonitorEvent - What a monitor is being told

  Values:
+ `BVP4_MONITOR_CORRECTION` - the step is the number of corrections so far, and the value is the relative residual
- `BVP4_MONITOR_REFINEMENT` - the step is the round of adaptivity, and the value is the largest error indicator

  Level: intermediate

.seealso: `BVP4MonitorSet()`
E*/
typedef enum {
  BVP4_MONITOR_CORRECTION,
  BVP4_MONITOR_REFINEMENT
} BVP4MonitorEvent;

/*S
  BVP4CoefficientsFn - Samples the coefficients of the equation

  Not Collective

  Calling Sequence:
+ bvp   - the solver
. count - the number of points
. x     - the points, in no particular order
. a     - zero on entry; set a[j][k] to the coefficient of the j-th derivative at x[k]
- ctx   - the user's context

  Level: beginner

  Note:
  Each rank calls it any number of times, so it must not communicate.

.seealso: `BVP4SetCoefficients()`
S*/
typedef PetscErrorCode BVP4CoefficientsFn(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx);

/*S
  BVP4WeightsFn - Samples the weights of an integral in a condition

  Not Collective

  Calling Sequence:
+ bvp   - the solver
. count - the number of points
. x     - the points, in no particular order
. w     - zero on entry; set w[j][k] to the weight of component j of the state at x[k]
- ctx   - the user's context

  Level: intermediate

  Note:
  Each rank calls it any number of times, so it must not communicate.

.seealso: `BVP4AddConditionIntegral()`
S*/
typedef PetscErrorCode BVP4WeightsFn(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const w[4], void *ctx);

/*S
  BVP4RightHandSideFn - Samples the right-hand side of the equation

  Not Collective

  Calling Sequence:
+ bvp   - the solver
. count - the number of points
. x     - the points, in no particular order
. f     - zero on entry; set f[k] to the right-hand side at x[k]
- ctx   - the user's context

  Level: beginner

.seealso: `BVP4SetRightHandSide()`
S*/
typedef PetscErrorCode BVP4RightHandSideFn(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], void *ctx);

/*S
  BVP4MonitorFn - Watches a solve

  Collective

  Calling Sequence:
+ bvp   - the solver
. event - what happened
. step  - the number of the correction or of the round
. value - the residual or the indicator
- ctx   - the user's context

  Level: intermediate

.seealso: `BVP4MonitorSet()`, `BVP4MonitorEvent`
S*/
typedef PetscErrorCode BVP4MonitorFn(BVP4 bvp, BVP4MonitorEvent event, PetscInt step, PetscReal value, void *ctx);

/*S
  BVP4ContextDestroyFn - Frees a user's context

  Logically Collective

  Calling Sequence:
. ctx - the address of the context

  Level: intermediate

.seealso: `BVP4MonitorSet()`, `BVP4SetTypeMethods()`
S*/
typedef PetscErrorCode BVP4ContextDestroyFn(void **ctx);

/*S
  BVP4TypeSolveFn - The solve of a type that a user registered

  Collective

  Calling Sequence:
+ bvp    - the solver, whose partition is made
. y      - set y[4 i + j] to the j-th derivative at the left end of this rank's panel i; the last four, to those at the right end
. sigma  - set sigma[n i + k] to u'''' at Gauss node k of panel i
. reason - set it to the outcome, the same on all ranks
- ctx    - the type's context

  Level: developer

.seealso: `BVP4SetTypeMethods()`, `BVP4GetPartition()`, `BVP4ComputeCoefficients()`, `BVP4GetCondition()`
S*/
typedef PetscErrorCode BVP4TypeSolveFn(BVP4 bvp, PetscScalar y[], PetscScalar sigma[], BVP4ConvergedReason *reason, void *ctx);
