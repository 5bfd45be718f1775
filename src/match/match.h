/* The match between panels, solved by a KSP.

   The unknowns are states z_0, ..., z_M of four numbers each. The rows are a border, A z_0 + B z_M = r_0, and a relation
   C_i z_i + D_i z_(i+1) = r_(i+1) for each i < M. The border may have terms in the other states too.
   Ranks hold runs of relations, and those with none come last.

   On a rank with m relations, numbered from 0, a right-hand side has 4 (m + 1) entries: the border's, which count on rank 0
   alone, and then each relation's. A solution has 4 (m + 2): the m + 1 states that those relations hold, and then, on rank 0, z_M. */
#pragma once

#include "match/band.h"
#include <petscksp.h>

typedef struct _n_BVP4Match *BVP4Match;

/* Collective. The match takes a reference to `ksp` and sets its operators. Several matches may share one and use it in turn:
   with PCBVP4BAND each keeps its factors, while any other preconditioner is set up again at each change of turn. */
PETSC_INTERN PetscErrorCode BVP4MatchCreate_Private(KSP ksp, BVP4Match *match);
PETSC_INTERN PetscErrorCode BVP4MatchDestroy_Private(BVP4Match *match);

/* Collective. Begins a system with m of its `total` relations on this rank, and gives the band to fill: with
   BVP4BandSetBorder_Private() on every rank, and BVP4BandSetRelation_Private() for each relation. */
PETSC_INTERN PetscErrorCode BVP4MatchBegin_Private(BVP4Match match, BVP4KernelType kernel, PetscInt m, PetscInt total, BVP4Band **band);

/* Collective. Scales and factors the system. `suspect` is set on all ranks if a pivot hints that it may be singular. */
PETSC_INTERN PetscErrorCode BVP4MatchFactor_Private(BVP4Match match, PetscBool *suspect);

/* Collective. Overwrites r. `solved` is false on all ranks if the KSP failed or its answer does not solve the system. */
PETSC_INTERN PetscErrorCode BVP4MatchSolve_Private(BVP4Match match, PetscScalar r[], PetscScalar z[], PetscBool *solved);

/* The transpose: from weights on a solution, which it overwrites, to weights on a right-hand side. All ranks get those on the border. */
PETSC_INTERN PetscErrorCode BVP4MatchSolveTranspose_Private(BVP4Match match, PetscScalar z[], PetscScalar r[], PetscBool *solved);

/* The lengths that the band was given. */
PETSC_INTERN const PetscReal *BVP4MatchLengths_Private(BVP4Match match);

/* Collective. Makes an assembled copy of the matrix that this match gives the KSP, whichever match used the KSP last. */
PETSC_INTERN PetscErrorCode BVP4MatchCopyMatrix_Private(BVP4Match match, Mat *A);
