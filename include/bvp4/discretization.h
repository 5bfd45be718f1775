/* Nodes, panels and the inner solvers. Include bvp4.h, not this file. */
#pragma once

#include <bvp4/types.h>

/*@
  BVP4SetNodeCount - Sets the number of Gauss nodes on each panel

  Logically Collective

  Input Parameters:
+ bvp - the solver
- n   - from 4 to 64, or `PETSC_DETERMINE` for 16 (28 in quad precision), which an adaptive solve may raise by 8

  Options Database Key:
. -bvp4_n n - the number of Gauss nodes on each panel, from 4 to 64; by default 16, or 28 in quad precision, and 8 more if an adaptive solve gains by it

  Level: beginner

  Note:
  u is a polynomial of degree n + 3 on each panel. The kernel works on four nodes at a time, so a multiple of 4 wastes nothing.

.seealso: `BVP4GetNodeCount()`, `BVP4SetPanelCount()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetNodeCount(BVP4 bvp, PetscInt n);

/*@
  BVP4GetNodeCount - Gets the number of Gauss nodes on each panel

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. n - the number

  Level: beginner

  Note:
  The number stays from then on, so a program may rely on it. Until then, an adaptive solve is free to raise it.

.seealso: `BVP4SetNodeCount()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetNodeCount(BVP4 bvp, PetscInt *n);

/*@
  BVP4SetPanelCount - Sets the number of panels of a uniform or geometric partition, or the number that an adaptive one starts from

  Logically Collective

  Input Parameters:
+ bvp - the solver
- m   - the number, from 1 to 100,000,000, or `PETSC_DETERMINE` to take it back

  Options Database Key:
. -bvp4_m m - the number of panels; it makes the partition uniform unless `-bvp4_partition` is given

  Level: beginner

  Note:
  Unless a type of partition was chosen, this makes it uniform. Joints and other breakpoints add to the number.

.seealso: `BVP4GetPanelCount()`, `BVP4SetPartitionType()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetPanelCount(BVP4 bvp, PetscInt m);

/*@
  BVP4GetPanelCount - Gets the number of panels on all ranks

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. m - the number in the partition if it has been made, and otherwise what was set, or 0

  Level: beginner

.seealso: `BVP4SetPanelCount()`, `BVP4GetPartition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetPanelCount(BVP4 bvp, PetscInt *m);

/*@
  BVP4SetPartitionType - Chooses how the interval is cut into panels

  Logically Collective

  Input Parameters:
+ bvp  - the solver
- type - the type; by default adaptive, or uniform if a number of panels was set

  Options Database Key:
. -bvp4_partition adaptive|uniform|geometric|points - how the interval is cut into panels; by default adaptive

  Level: beginner

.seealso: `BVP4GetPartitionType()`, `BVP4SetPanelCount()`, `BVP4SetGeometric()`, `BVP4SetBreakpoints()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetPartitionType(BVP4 bvp, BVP4PartitionType type);

/*@
  BVP4GetPartitionType - Gets how the interval is cut into panels

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. type - the type

  Level: beginner

.seealso: `BVP4SetPartitionType()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetPartitionType(BVP4 bvp, BVP4PartitionType *type);

/*@
  BVP4SetBreakpoints - Sets inner breakpoints: all of them for `BVP4_PARTITION_POINTS`, and extra ones otherwise

  Logically Collective

  Input Parameters:
+ bvp   - the solver
. count - the number of points
- x     - the points, in any order and the same on all ranks; repeats and the ends are ignored

  Options Database Key:
. -bvp4_breakpoints x1,x2,... - inner breakpoints: all of them for the partition `points`, and extra ones otherwise

  Level: beginner

  Note:
  Give every place where a callback's values jump, have a corner or are singular.

.seealso: `BVP4GetBreakpoints()`, `BVP4GetPartition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetBreakpoints(BVP4 bvp, PetscInt count, const PetscReal x[]);

/*@
  BVP4GetBreakpoints - Gets the breakpoints that were set

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameters:
+ count - the number of points, or `NULL`
- x     - the points in ascending order, which the solver owns until they are set again, or `NULL`

  Level: intermediate

.seealso: `BVP4SetBreakpoints()`, `BVP4GetPartition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetBreakpoints(BVP4 bvp, PetscInt *count, const PetscReal *x[]);

/*@
  BVP4SetGeometric - Shapes a geometric partition: m / split shrinking pieces, each cut into equal panels

  Logically Collective

  Input Parameters:
+ bvp    - the solver
. toward - the end at which the pieces are smallest; at first the left
. ratio  - each cut is this many times nearer to that end than the one before; above 1, at first 2
- split  - the number of panels in a piece; at first 1

  Options Database Keys:
+ -bvp4_geometric_toward left|right|both - where the panels of a geometric partition are smallest; by default left
. -bvp4_geometric_ratio ratio            - the factor by which its pieces shrink, above 1; by default 2
- -bvp4_geometric_split split            - the number of equal panels in each of its pieces; by default 1

  Level: intermediate

  Note:
  The last piece reaches the end. With both ends, each half of the interval has half of the pieces. For `ratio` and `split`,
  `PETSC_DEFAULT` keeps the value and `PETSC_DETERMINE` restores the first one. The call does not choose the type of partition.

.seealso: `BVP4GetGeometric()`, `BVP4SetPartitionType()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetGeometric(BVP4 bvp, BVP4Toward toward, PetscReal ratio, PetscInt split);

/*@
  BVP4GetGeometric - Gets the shape of a geometric partition

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameters:
+ toward - the end, or `NULL`
. ratio  - the ratio, or `NULL`
- split  - the panels in a piece, or `NULL`

  Level: intermediate

.seealso: `BVP4SetGeometric()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetGeometric(BVP4 bvp, BVP4Toward *toward, PetscReal *ratio, PetscInt *split);

/*@
  BVP4SetTolerances - Sets the target and the limit of adaptivity

  Logically Collective

  Input Parameters:
+ bvp        - the solver
. tol        - the relative truncation error to reach; at first 100 times the machine epsilon
- max_panels - the most panels to use; at first 262144

  Options Database Keys:
+ -bvp4_tol tol               - the relative truncation error that adaptivity aims at; by default 100 times the machine epsilon
- -bvp4_max_panels max_panels - the most panels that adaptivity may use; by default 262144

  Level: beginner

  Note:
  For either, `PETSC_DEFAULT` keeps the value and `PETSC_DETERMINE` restores the first one.

.seealso: `BVP4GetTolerances()`, `BVP4GetErrorEstimate()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetTolerances(BVP4 bvp, PetscReal tol, PetscInt max_panels);

/*@
  BVP4GetTolerances - Gets the target and the limit of adaptivity

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameters:
+ tol        - the target, or `NULL`
- max_panels - the limit, or `NULL`

  Level: beginner

.seealso: `BVP4SetTolerances()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetTolerances(BVP4 bvp, PetscReal *tol, PetscInt *max_panels);

/*@
  BVP4SetScanPoints - Sets how finely the equation is checked between the nodes, to find features that the nodes miss

  Logically Collective

  Input Parameters:
+ bvp   - the solver
- count - the number of evenly spaced points: 0 for no scan, or `PETSC_DETERMINE` for 8192

  Options Database Key:
. -bvp4_scan_points count - the number of even points at which to look for narrow features, or 0 for none; by default 8192

  Level: intermediate

  Note:
  A feature of a callback that lies wholly between two of these points and between two nodes cannot be seen. Put breakpoints around it.
  Typed data needs no points, since bounds on its formulas show where to look; 0 turns that off too.

.seealso: `BVP4GetScanPoints()`, `BVP4SetBreakpoints()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetScanPoints(BVP4 bvp, PetscInt count);

/*@
  BVP4GetScanPoints - Gets how finely the equation is checked between the nodes

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. count - the number of points

  Level: intermediate

.seealso: `BVP4SetScanPoints()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetScanPoints(BVP4 bvp, PetscInt *count);

/*@
  BVP4FreezePartition - Keeps the present partition for later solves, even if it is adaptive

  Collective

  Input Parameter:
. bvp - the solver

  Level: intermediate

  Note:
  It holds until the interval, a text, the places of the joints or a setting of the partition changes, or `BVP4Reset()` is
  called.

.seealso: `BVP4GetPartition()`
@*/
PETSC_EXTERN PetscErrorCode BVP4FreezePartition(BVP4 bvp);

/*@
  BVP4GetPartition - Gets this rank's panels

  Collective

  Input Parameter:
. bvp - the solver

  Output Parameters:
+ first - the index of its first panel among all, or `NULL`
. count - its number of panels, which may be 0, or `NULL`
- x     - their count + 1 ends, which the solver owns until the partition changes, or `NULL`

  Level: intermediate

  Note:
  It communicates only if the partition has not been made yet.

.seealso: `BVP4GetPanelCount()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetPartition(BVP4 bvp, PetscInt *first, PetscInt *count, const PetscReal *x[]);

/*@
  BVP4SetCorrectionTolerances - Says when the deferred corrections stop

  Logically Collective

  Input Parameters:
+ bvp    - the solver
. tol    - the relative size of the next correction (of the residual, for `BVP4CLAMPED`) at which to stop; at first the machine epsilon
- max_it - the most corrections to make, or 0 for none; at first 50

  Options Database Keys:
+ -bvp4_correction_tol tol       - the relative size at which deferred corrections stop; by default the machine epsilon
- -bvp4_correction_max_it max_it - the most deferred corrections, or 0 for none; by default 50

  Level: intermediate

  Note:
  They also stop when they no longer gain. For either value, `PETSC_DEFAULT` keeps it and `PETSC_DETERMINE` restores the first
  one.

.seealso: `BVP4GetCorrectionTolerances()`, `BVP4GetIterationNumber()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetCorrectionTolerances(BVP4 bvp, PetscReal tol, PetscInt max_it);

/*@
  BVP4GetCorrectionTolerances - Gets when the deferred corrections stop

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameters:
+ tol    - the tolerance, or `NULL`
- max_it - the limit, or `NULL`

  Level: intermediate

.seealso: `BVP4SetCorrectionTolerances()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetCorrectionTolerances(BVP4 bvp, PetscReal *tol, PetscInt *max_it);

/*@
  BVP4SetLocalType - Chooses how each panel's dense system is solved

  Logically Collective

  Input Parameters:
+ bvp  - the solver
- type - the type; at first `BVP4_LOCAL_BATCHED`

  Options Database Key:
. -bvp4_local_type batched|lu|qr - how each panel's dense system is solved: by the vector kernel (the default), or by PETSc's LU or QR

  Level: advanced

.seealso: `BVP4GetLocalType()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetLocalType(BVP4 bvp, BVP4LocalType type);

/*@
  BVP4GetLocalType - Gets how each panel's dense system is solved

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. type - the type

  Level: advanced

.seealso: `BVP4SetLocalType()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetLocalType(BVP4 bvp, BVP4LocalType *type);

/*@
  BVP4SetKernelType - Chooses the vector instructions of the kernels

  Logically Collective

  Input Parameters:
+ bvp  - the solver
- type - the type; at first `BVP4_KERNEL_AUTO`

  Options Database Key:
. -bvp4_kernel auto|portable|avx2|avx512 - the vector instructions of the kernels; by default the best that the processor has

  Level: advanced

.seealso: `BVP4GetKernelType()`, `BVP4HasKernelType()`
@*/
PETSC_EXTERN PetscErrorCode BVP4SetKernelType(BVP4 bvp, BVP4KernelType type);

/*@
  BVP4GetKernelType - Gets the choice of vector instructions

  Not Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. type - what was chosen; `BVP4View()` names what is in use

  Level: advanced

.seealso: `BVP4SetKernelType()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetKernelType(BVP4 bvp, BVP4KernelType *type);

/*@
  BVP4HasKernelType - Tells whether this build and this processor can run a kernel

  Not Collective

  Input Parameter:
. type - the type

  Output Parameter:
. has - whether they can

  Level: advanced

.seealso: `BVP4SetKernelType()`
@*/
PETSC_EXTERN PetscErrorCode BVP4HasKernelType(BVP4KernelType type, PetscBool *has);

/*@
  BVP4GetMatchKSP - Gets the linear solver that matches the panels

  Collective

  Input Parameter:
. bvp - the solver

  Output Parameter:
. ksp - the solver's own `KSP`, with the options prefix `bvp4_match_`; at first `KSPPREONLY` with `PCBVP4BAND`

  Options Database Keys:
+ -bvp4_match_ksp_type type - the `KSP` of the match between panels, by default `preonly`; any other `-ksp_` option works likewise
- -bvp4_match_pc_type type  - its `PC`, by default `bvp4band`; any other `-pc_` option works likewise

  Level: advanced

  Notes:
  Every solve goes through this `KSP`. Any other preconditioner is given an assembled `MATAIJ`, and its answers are checked
  against that matrix. If the preconditioner gets another type, the next solve factors the match anew.

  The match needs row exchanges, so `PCLU` uses UMFPACK, or else SuperLU in the natural ordering, unless a package is named. It is
  an error if PETSc has neither. Both are sequential: on several ranks the `PC` becomes a `PCREDUNDANT` around the `PCLU`.

  Only the first call communicates.

.seealso: `PCBVP4BAND`, `BVP4CreateMatchMatrix()`
@*/
PETSC_EXTERN PetscErrorCode BVP4GetMatchKSP(BVP4 bvp, KSP *ksp);

/*@
  BVP4CreateMatchMatrix - Makes an assembled copy of the matrix that matches the panels

  Collective

  Input Parameter:
. bvp - the solver, which is set up if it is not

  Output Parameter:
. A - a `MATAIJ` for the present partition, which the caller destroys

  Options Database Key:
. -bvp4_match_mat_view [viewer] - view it after each solve, with an ASCII viewer

  Level: advanced

  Notes:
  It is the operator of the `KSP`, in blocks of four. Block row 0 holds the four conditions, in the first and last block columns
  or, if one has an inner point, an integral or a regular end, in all. Block row i ties the unknowns i - 1 and i. The rows are scaled
  to a size near 1, and for any preconditioner but `PCBVP4BAND` the columns are scaled too.

  With `PCBVP4BAND` the `KSP` itself holds a matrix that changes with the partition, and has only `MatMult()` and `MatView()`.

.seealso: `BVP4GetMatchKSP()`
@*/
PETSC_EXTERN PetscErrorCode BVP4CreateMatchMatrix(BVP4 bvp, Mat *A);

/*@
  BVP4CreatePanelMatrix - Makes a copy of the dense matrix of the local solve on one panel

  Not Collective

  Input Parameters:
+ bvp - the solver, which must be set up and of the type `BVP4CAUSAL`
- i   - one of this rank's panels, counted from 0

  Output Parameter:
. A - a `MATSEQDENSE`, before it is factored, which the caller destroys

  Options Database Key:
. -bvp4_local_mat_view [viewer] - view the matrices of all panels, one below the other, after each solve, with an ASCII viewer

  Level: advanced

  Note:
  It is the n by n matrix of the panel's integral equation, which is the identity plus integral operators. The unknowns are the values
  at the nodes of u'''' or, for a beam that is solved for its moment and shear, of V'.

.seealso: `BVP4CreateMatchMatrix()`, `BVP4SetLocalType()`
@*/
PETSC_EXTERN PetscErrorCode BVP4CreatePanelMatrix(BVP4 bvp, PetscInt i, Mat *A);
