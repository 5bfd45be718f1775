/* The rows of the match, as match.h describes them, and their direct solution.

   Orthogonal transformations eliminate inner states one by one, which reduces any run of relations to a single relation between
   its two ends. Each lane reduces its run, the lanes merge in pairs, and so do the ranks. The last relation and the border then
   fix z_0 and z_M, and the other states follow by substitution. No product of transfer matrices is ever formed.

   The border may also hold inner states. The eliminations give each of those in terms of z_0 and z_M, which turns such a border into
   one between the ends. No other system is solved on the way, so it does not matter if the border's terms at the ends are dependent. */
#pragma once

#include "panel/buffer.h"
#include "panel/lanes.h"
#include "panel/rows.h"

typedef struct _n_BVP4Band BVP4Band;

/* The last relation with the border: 8 rows in z_0 and z_M, factored with row pivoting. A zero pivot is replaced by a tiny one. */
typedef struct {
  PetscScalar lower[8][8];             /* [c][i]: the multiple of row c that row i lost, after row c changed places with row pivot[c] */
  PetscScalar upper[8][8], inverse[8]; /* by rows, and the inverse of its diagonal */
  PetscInt    pivot[8];
  PetscReal   smallest; /* of the pivots, relative to its column */
} BVP4Closing;

/* Outside the kernel a relation is 4 by 8, by rows, and r and z have four numbers for each relation. */
typedef struct {
  size_t step_bytes; /* what one elimination stores */
  /* Scales each row by a power of two, to a size near 1; `weigh` does the same to a right-hand side. */
  void (*equilibrate)(BVP4Band *band);
  void (*weigh)(const BVP4Band *band, PetscScalar r[]);
  /* Reduces this rank's relations to one; `forward` does the same to a right-hand side. */
  void (*reduce)(BVP4Band *band, PetscScalar relation[32]);
  void (*forward)(BVP4Band *band, const PetscScalar r[], PetscScalar reduced[4]);
  /* Sets z to the states at the right of the relations, given the rank's first and last. */
  void (*backward)(const BVP4Band *band, const PetscScalar ends[8], PetscScalar z[]);
  /* The same three, to join another rank's relation to the right of this one's. `level` numbers these merges. */
  void (*merge)(BVP4Band *band, PetscInt level, PetscScalar relation[32], const PetscScalar next[32]);
  void (*merge_forward)(BVP4Band *band, PetscInt level, PetscScalar reduced[4], const PetscScalar next[4]);
  void (*merge_backward)(const BVP4Band *band, PetscInt level, const PetscScalar ends[8], PetscScalar middle[4]);
  /* Factors the closing system, given the border and the relation between z_0 and z_M, and solves with it. */
  void (*close)(BVP4Band *band, const PetscScalar border[32], const PetscScalar relation[32]);
  void (*solve_closing)(const BVP4Closing *closing, PetscScalar z[8]);
  /* The transposes take weights on what the plain maps give, and set those on what they take. Here the backward ones come first. A merge
     takes the weights on the next rank's ends, or sets those on its relation. */
  void (*backward_transpose)(BVP4Band *band, const PetscScalar z[], PetscScalar ends[8]);
  void (*merge_backward_transpose)(BVP4Band *band, PetscInt level, PetscScalar ends[8], const PetscScalar next[8]);
  void (*solve_closing_transpose)(const BVP4Closing *closing, PetscScalar z[8]);
  void (*merge_forward_transpose)(const BVP4Band *band, PetscInt level, PetscScalar reduced[4], PetscScalar next[4]);
  void (*forward_transpose)(const BVP4Band *band, const PetscScalar reduced[4], PetscScalar r[]);
} BVP4BandKernel;

struct _n_BVP4Band {
  MPI_Comm              comm;
  PetscMPIInt           rank, active, tag; /* active: the number of ranks with relations */
  BVP4Lanes             lanes;
  const BVP4BandKernel *kernel;
  PetscBool             general;   /* if not, every D is -I times the weights of its rows, and is not stored */
  PetscBool             factored;  /* since the rows were last set */
  PetscScalar          *C, *D;     /* 16 entries to a relation, by rows, in lane order */
  PetscReal            *length;    /* in lane order: u^(j) is taken to be of the size of u / length^j near the relation */
  PetscReal            *stiffness; /* in lane order, if `has_stiffness`: the last two components are that many times larger */
  PetscBool             has_stiffness;
  PetscReal            *weight; /* in lane order: what the four rows were multiplied by */
  PetscScalar           border[4][8];
  PetscReal             border_length[2], border_stiffness[2], border_weight[4];
  PetscBool             has_inner;                /* the same on all ranks */
  PetscScalar (*inner)[4][4];                     /* [relation][row]: the border's weights on the state at the left of each relation */
  PetscScalar *states;                            /* work space for those */
  char        *steps, *lane_merges, *rank_merges; /* the eliminations */
  BVP4Closing  closing;
  BVP4Buffer   memory, memory_D, memory_inner;
};

#define BVP4_LANE_LEVELS 3 /* log2(BVP4_MAX_WIDTH) */

PETSC_INTERN const BVP4BandKernel BVP4BandKernel_Portable, BVP4BandKernel_AVX2, BVP4BandKernel_AVX512;

/* Takes the communicator and a tag from `owner`. */
PETSC_INTERN PetscErrorCode BVP4BandCreate_Private(PetscObject owner, BVP4Band *band);
PETSC_INTERN PetscErrorCode BVP4BandDestroy_Private(BVP4Band *band);

/* Makes room for m relations on this rank. Their contents are then undefined, save that each D is -I. A caller that
   writes C itself must write the identity in the padding. */
PETSC_INTERN PetscErrorCode BVP4BandSetSize_Private(BVP4Band *band, BVP4KernelType kernel, PetscInt m, PetscMPIInt active);

/* Sets relation i to rows->left z_i + rows->right z_(i+1). */
PETSC_INTERN PetscErrorCode BVP4BandSetRelation_Private(BVP4Band *band, PetscInt i, const BVP4Rows *rows, PetscReal length);
PETSC_INTERN void           BVP4BandGetRelation_Private(const BVP4Band *band, PetscInt i, BVP4Rows *rows);
PETSC_INTERN void           BVP4BandSetBorder_Private(BVP4Band *band, const BVP4Rows *rows, PetscReal length_a, PetscReal length_b);

/* After the border is set, says that the states hold forces. The caller then fills `stiffness`. */
PETSC_INTERN void BVP4BandUseStiffness_Private(BVP4Band *band, PetscReal stiffness_a, PetscReal stiffness_b);

/* Says, on every rank, that the border holds inner states. The caller then adds to `inner`, which starts as zeros. */
PETSC_INTERN PetscErrorCode BVP4BandUseInner_Private(BVP4Band *band);

/* Adds this rank's share of the border's inner terms to `sum`, for the state at the left of its first relation and those that follow. */
PETSC_INTERN void BVP4BandApplyInner_Private(const BVP4Band *band, const PetscScalar first[4], const PetscScalar others[],
                                             PetscScalar sum[4]);

/* Its transpose, times minus one: takes from the weights on those states what weights on the border's rows put there. */
PETSC_INTERN void BVP4BandSubtractInner_Private(const BVP4Band *band, const PetscScalar rows[4], PetscScalar first[4],
                                                PetscScalar others[]);

/* Collective. Call once, when all rows are set. What follows works on the scaled rows. */
PETSC_INTERN PetscErrorCode BVP4BandEquilibrate_Private(BVP4Band *band);

/* Scales a right-hand side, laid out as match.h says, as the rows were scaled. */
PETSC_INTERN void BVP4BandWeigh_Private(const BVP4Band *band, PetscScalar r[]);

/* Collective. r and z are the local parts of vectors in which rank 0 has the border and z_0, and each rank has its relations and
   the states at their right. */
PETSC_INTERN PetscErrorCode BVP4BandFactor_Private(BVP4Band *band);
PETSC_INTERN PetscErrorCode BVP4BandSolve_Private(BVP4Band *band, const PetscScalar r[], PetscScalar z[]);
PETSC_INTERN PetscErrorCode BVP4BandSolveTranspose_Private(BVP4Band *band, const PetscScalar z[], PetscScalar r[]);

/* Collective. Passes each rank's last state to the next rank, and the last rank's to rank 0. */
PETSC_INTERN PetscErrorCode BVP4BandPassState_Private(const BVP4Band *band, const PetscScalar last[4], PetscScalar received[4]);
/* Its transpose: passes weights the other way, and adds them to `last`. */
PETSC_INTERN PetscErrorCode BVP4BandPassBack_Private(const BVP4Band *band, const PetscScalar received[4], PetscScalar last[4]);
