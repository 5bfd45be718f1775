/* The equation on each panel, by itself.

   With the equation divided by a4, a panel of half-width h whose left end has the state y, and sigma = u'''' at its nodes,

     u^(j) = sum_{k>=j} y[k] d^(k-j) / (k-j)!  +  h^(4-j) I_(4-j) sigma,     d the distance from the left end,

   so that A sigma = f - (terms in y) with A = I + sum_j h^(4-j) diag(a_j) I_(4-j). Hence sigma = A^-1 f + Z y, and the state at
   the right end is T y + (what A^-1 f adds).

   Work goes one batch of panels at a time. Values at the nodes are passed as that batch's part of an array in lane order,
   [N][lane]; states and their like as the whole array [panel][4]. */
#pragma once

#include "panel/buffer.h"
#include "panel/lanes.h"
#include "panel/series.h"
#include <petscmat.h>

typedef struct _n_BVP4Local BVP4Local;

/* One number in each lane. */
typedef struct {
  _Alignas(64) PetscReal lane[BVP4_MAX_WIDTH];
} BVP4PerLane;

/* What was seen in samples: a4 of either sign, or something that is not finite once it is divided by a4. */
enum {
  BVP4_SEEN_NEGATIVE = 1,
  BVP4_SEEN_POSITIVE = 2,
  BVP4_SEEN_INFINITE = 4
};

/* What a function on a batch of panels says about its own error. Arrays over nodes are in lane order. */
typedef struct {
  BVP4PerLane size[4];       /* the largest |u^(j)| at the nodes and the left end */
  BVP4PerLane spread[4];     /* the sum of the sizes of u^(j)'s Taylor terms at the right end, to which its rounding is relative */
  BVP4PerLane tail, middle;  /* the size of sigma's last Legendre coefficients, and of those halfway */
  BVP4PerLane gain;          /* 1 + sum_j |a_j| (h/2n)^(4-j): the least residual that a unit tail causes */
  BVP4PerLane terms, jitter; /* the largest of the two arrays below */
  BVP4PerLane stiffness;     /* the width times the largest |a_j|^(1/(4-j)) */
  BVP4PerLane growth;        /* the largest diagonal entry of T */
  _Alignas(64) PetscScalar ends[2][BVP4_MAX_WIDTH];                    /* sigma at the panel's ends */
  _Alignas(64) PetscScalar u[BVP4_MAX_NODES * BVP4_MAX_WIDTH];         /* u */
  _Alignas(64) PetscReal node_terms[BVP4_MAX_NODES * BVP4_MAX_WIDTH];  /* |f| + |sigma| + sum_j |a_j u^(j)| */
  _Alignas(64) PetscReal node_jitter[BVP4_MAX_NODES * BVP4_MAX_WIDTH]; /* |x| times the slope of those terms through the data */
} BVP4Measures;

#define BVP4_SCAN_CHUNK 128

/* Samples of the equation between the nodes of one panel. Entries up to the next multiple of 2 BVP4_MAX_WIDTH must be valid. */
typedef struct {
  _Alignas(64) PetscReal x[BVP4_SCAN_CHUNK];
  PetscScalar a[5][BVP4_SCAN_CHUNK], f[BVP4_SCAN_CHUNK];
  PetscScalar residual[BVP4_SCAN_CHUNK]; /* over a4 */
  PetscReal   excess[BVP4_SCAN_CHUNK];
  PetscInt    count;
} BVP4Samples;

typedef struct {
  /* Sets x[n][lane in use] to the nodes, and returns their number. x must have room for all lanes. */
  PetscInt (*nodes)(const BVP4Local *local, PetscInt k, PetscReal x[]);
  /* Brings `count` arrays of values at those nodes, each a batch long, to lane order. Padding copies lane 0. */
  void (*spread)(const BVP4Local *local, PetscInt k, PetscInt count, PetscScalar values[]);
  /* Divide the batch's samples of a0, ..., a3, or of f, by a4. Both return what they have seen. */
  int (*divide)(BVP4Local *local, PetscInt k, PetscReal longest, PetscReal length[]);
  int (*divide_load)(const BVP4Local *local, PetscInt k, PetscScalar f[]);
  /* Factors A and finds Z; solves A out = in, where the two may be the same. */
  void (*factor)(BVP4Local *local, PetscInt k);
  void (*solve)(const BVP4Local *local, PetscInt k, const PetscScalar in[], PetscScalar out[]);
  /* T, 16 entries by rows, in lane order */
  void (*transfer)(const BVP4Local *local, PetscInt k, PetscScalar T[]);
  /* The state at the left end less that at the right, for y = NULL as for a zero state. */
  void (*drop)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar sigma[], PetscScalar drop[]);
  /* sigma += Z y */
  void (*complete)(const BVP4Local *local, PetscInt k, const PetscScalar y[], PetscScalar sigma[]);
  /* Adds a step to sigma: `step`, or zero if that is NULL, plus Z dy. Raises size[0..4] and size[5..9] as `rough_sizes` does, for
     the new sigma with y and for the step with dy. */
  void (*update)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar dy[], const PetscScalar step[],
                 PetscScalar sigma[], BVP4PerLane size[10]);
  /* r = f - sigma - sum_j a_j u^(j); f may be NULL. */
  void (*residual)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar sigma[], const PetscScalar f[],
                   PetscScalar r[]);
  /* u^(j) at the nodes, for j < 4 */
  void (*values)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar sigma[], PetscInt j, PetscScalar u[]);
  /* Raises size[j] to the size of u^(j), roughly and quickly or from the nodes. size[4] ceases to be finite if u does. */
  void (*rough_sizes)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar sigma[], BVP4PerLane size[5]);
  void (*sizes)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar sigma[], BVP4PerLane size[5]);
  void (*measure)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar sigma[], const PetscScalar f[],
                  BVP4Measures *measures);
  /* For a series whose state is absorbed, sets the residual, and excess to the tail of sigma that would explain the part of it
     beyond sum_j |a_j| allowed[j] + |f| allowed[5]. Raises `largest` to the largest, and returns what it has seen. */
  int (*between)(const BVP4Series *series, const PetscReal allowed[6], BVP4Samples *samples, PetscReal *largest);
} BVP4LocalKernel;

/* Flags in `terms`. In a mild batch A is so near I that a local solve leaves no residual but that of its own evaluation. */
#define BVP4_PIVOTED 16 /* the factors have exchanged columns */
#define BVP4_MILD    32

struct _n_BVP4Local {
  const BVP4Rule        *rule;
  BVP4Lanes              lanes;
  const BVP4LocalKernel *kernel;
  BVP4LocalType          type;
  PetscInt               block; /* N times the width: the size of a batch's values at the nodes */
  /* In lane order: */
  PetscReal     *left, *h;
  PetscScalar   *a;       /* [5][N]: a0 / a4, ..., a3 / a4 and 1 / a4 */
  PetscScalar   *z;       /* [N][4] */
  PetscScalar   *lu;      /* [N][N]: A = L U, with the inverse of L's diagonal in place of U's ones; the array of `factors` */
  unsigned char *order;   /* [N]: the column of A that each column of U stands for, if pivoted */
  unsigned char *terms;   /* for each batch: bit j is set if a_j is not zero throughout */
  Mat            factors; /* dense, with a column for each panel; those of a batch are interleaved */
  BVP4Buffer     memory, memory_lu;
  /* Unless the type is batched: */
  PetscInt npanels;
  Mat     *panels;
  Vec      in, out;
};

PETSC_INTERN const BVP4LocalKernel BVP4LocalKernel_Portable, BVP4LocalKernel_AVX2, BVP4LocalKernel_AVX512;

/* Makes room for the m panels with ends x. A BVP4Local starts as zeros. */
PETSC_INTERN PetscErrorCode BVP4LocalSetPanels_Private(BVP4Local *local, const BVP4Rule *rule, BVP4KernelType kernel, BVP4LocalType type,
                                                       PetscInt m, const PetscReal x[]);
PETSC_INTERN PetscErrorCode BVP4LocalDestroy_Private(BVP4Local *local);

/* Asks for what a solve on batch k will read. It reads the factors out of order, which the processor does not foresee. */
PETSC_INTERN void BVP4LocalPrefetch_Private(const BVP4Local *local, PetscInt k);

/* Between batch k in lane order and the whole array [panel][n]. Padding is read as zero. */
PETSC_INTERN void BVP4LocalFromPanels_Private(const BVP4Local *local, PetscInt k, const PetscScalar panels[], PetscScalar batch[]);
PETSC_INTERN void BVP4LocalToPanels_Private(const BVP4Local *local, PetscInt k, const PetscScalar batch[], PetscScalar panels[]);

/* The kernel's `factor` and `solve`, through PETSc's dense factorizations. */
PETSC_INTERN PetscErrorCode BVP4DenseCreate_Private(BVP4Local *local);
PETSC_INTERN PetscErrorCode BVP4DenseDestroy_Private(BVP4Local *local);
PETSC_INTERN PetscErrorCode BVP4DenseFactor_Private(BVP4Local *local, PetscInt k);
PETSC_INTERN PetscErrorCode BVP4DenseSolve_Private(const BVP4Local *local, PetscInt k, const PetscScalar in[], PetscScalar out[]);

static inline PetscErrorCode BVP4LocalFactor_Private(BVP4Local *local, PetscInt k)
{
  if (local->type != BVP4_LOCAL_BATCHED) return BVP4DenseFactor_Private(local, k);
  local->kernel->factor(local, k);
  return PETSC_SUCCESS;
}

static inline PetscErrorCode BVP4LocalSolve_Private(const BVP4Local *local, PetscInt k, const PetscScalar in[], PetscScalar out[])
{
  if (local->type != BVP4_LOCAL_BATCHED) return BVP4DenseSolve_Private(local, k, in, out);
  local->kernel->solve(local, k, in, out);
  return PETSC_SUCCESS;
}
