/* The equation on each panel, by itself. panel/form.h has its two forms.

   The unknowns are the slopes sigma at the nodes, and the state y at the panel's left end. With h the half-width, d the distance from
   the left end and I_k the matrix that integrates k times from there, in derivatives

     u^(j) = sum_{k>=j} y[k] d^(k-j) / (k-j)! + h^(4-j) I_(4-j) sigma,

   so that A sigma = f - (terms in y) with A = I + sum_j h^(4-j) diag(a_j) I_(4-j). In forces, component j is y[j] + h I_1 sigma_j.
   The other slopes follow from M' by integration, which leaves one such system for M'; see kernel_forces.h.

   In both, sigma = (the solution for f from a zero state) + Z y, and the state at the right end is T y + (what that solution adds).

   Work goes one batch of panels at a time. Values at the nodes are passed as that batch's share of an array in lane order,
   [part][N][lane]; states and their like as the whole array [panel][4]. */
#pragma once

#include "panel/buffer.h"
#include "panel/form.h"
#include "panel/lanes.h"
#include "panel/rule.h"
#include <petscmat.h>

typedef struct _n_BVP4Local BVP4Local;

#define BVP4_MAX_BLOCK (BVP4_MAX_NODES * BVP4_MAX_WIDTH)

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

static inline PetscBool BVP4SeenFault_Private(int seen)
{
  return (PetscBool)(seen & BVP4_SEEN_INFINITE || seen == (BVP4_SEEN_NEGATIVE | BVP4_SEEN_POSITIVE));
}

/* The largest values of a function so far. */
typedef struct {
  BVP4PerLane y[4];
  BVP4PerLane bending; /* u'', without any imposed curvature; the rough sizes leave it out */
  BVP4PerLane check;   /* zero as long as everything is finite */
} BVP4LaneSizes;

/* What a function on a batch of panels says about its own error. */
typedef struct {
  BVP4PerLane size[4];     /* of each component, at the nodes and the left end */
  BVP4PerLane spread[4];   /* the sum of the sizes of its Taylor terms at the right end, to which its rounding is relative */
  BVP4PerLane curvature;   /* the largest |u''| */
  BVP4PerLane flexibility; /* the largest |1 / c| in forces, and 1 in derivatives */
  BVP4PerLane gain;        /* 1 + sum_j |c_j| (h/2n)^(4-j) for the frozen equation: the least residual that a unit tail causes */
  BVP4PerLane stiffness;   /* the width times the largest |c_j|^(1/(4-j)) */
  BVP4PerLane growth;      /* the largest diagonal entry of T */
  struct {
    BVP4PerLane tail, middle;  /* the size of the last Legendre coefficients, and of those halfway */
    BVP4PerLane terms, jitter; /* the largest in the arrays below */
  } part[4];
  _Alignas(64) PetscScalar dual[4 * BVP4_MAX_BLOCK]; /* what a load in this place does work against: u, for a force */
  _Alignas(64) PetscReal terms[4 * BVP4_MAX_BLOCK];  /* the sum of the sizes of the equation's terms */
  _Alignas(64) PetscReal jitter[4 * BVP4_MAX_BLOCK]; /* |x| times the slope of those terms through the data */
} BVP4Measures;

/* sum_k c[k] Q_k(t), for the monic polynomials with Q_(k+1) = t Q_k - gamma[k] Q_(k-1). */
typedef struct {
  PetscInt         terms;
  const PetscReal *gamma;
  PetscScalar      c[BVP4_MAX_NODES];
} BVP4Polynomial;

/* `misfit` takes a multiple of this many points. */
#define BVP4_MISFIT_GROUP (4 * BVP4_MAX_WIDTH)

typedef struct {
  /* Sets x[n][lane in use] to the nodes, and returns their number. x must have room for all lanes. */
  PetscInt (*nodes)(const BVP4Local *local, PetscInt k, PetscReal x[]);
  /* Brings `count` arrays of values at those nodes, each a block long, to lane order. Padding copies lane 0. */
  void (*spread)(const BVP4Local *local, PetscInt k, PetscInt count, PetscScalar values[]);
  /* Between one block of batch k and an array that has n values for each panel, `stride` apart. Padding is read as zero. */
  void (*from_panels)(const BVP4Local *local, PetscInt k, PetscInt stride, const PetscScalar panels[], PetscScalar block[]);
  void (*to_panels)(const BVP4Local *local, PetscInt k, PetscInt stride, const PetscScalar block[], PetscScalar panels[]);
  /* Divide the batch's samples of the coefficients, or of the load, as form.h says. Both return what they have seen. */
  int (*divide)(BVP4Local *local, PetscInt k, PetscReal longest, PetscReal length[]);
  int (*divide_load)(const BVP4Local *local, PetscInt k, PetscScalar f[]);
  /* Factors A, and in derivatives also finds Z; solves A out = in for one block, where the two may be the same. */
  void (*factor)(BVP4Local *local, PetscInt k);
  void (*solve)(const BVP4Local *local, PetscInt k, const PetscScalar in[], PetscScalar out[]);
  /* In derivatives only. Finds the same factors again, and leaves Z alone. */
  void (*refactor)(const BVP4Local *local, PetscInt k);
  /* T, 16 entries by rows, in lane order */
  void (*transfer)(const BVP4Local *local, PetscInt k, PetscScalar T[]);
  /* The state at the left end less that at the right, for y = NULL as for a zero state. */
  void (*drop)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar sigma[], PetscScalar drop[]);
  /* sigma += Z y */
  void (*complete)(const BVP4Local *local, PetscInt k, const PetscScalar y[], PetscScalar sigma[]);
  /* Adds a step to sigma: `step`, or zero if that is NULL, plus Z dy. Raises the rough sizes of the new function and of the step. */
  void (*update)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar dy[], const PetscScalar step[],
                 PetscScalar sigma[], BVP4LaneSizes sizes[2]);
  /* r = (the slopes that the equation asks for) - sigma */
  void (*residual)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar sigma[], const PetscScalar f[],
                   PetscScalar r[]);
  /* Component j at the nodes */
  void (*values)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar sigma[], PetscInt j, PetscScalar u[]);
  /* Raise the sizes, roughly and quickly or from the nodes. */
  void (*rough_sizes)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar sigma[], BVP4LaneSizes *sizes);
  void (*sizes)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar sigma[], BVP4LaneSizes *sizes);
  void (*measure)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar sigma[], const PetscScalar f[],
                  BVP4Measures *measures);
  /* out += (a matrix of the rule) in, for each part. */
  void (*multiply)(const BVP4Local *local, const PetscReal matrix[], const PetscScalar in[], PetscScalar out[]);
  /* Sets misfit[k] = |values[k] - p(t[k])|, and returns the largest, which is not finite if one of them is not. */
  PetscReal (*misfit)(const BVP4Polynomial *p, PetscInt count, const PetscReal t[], const PetscScalar values[], PetscReal misfit[]);
  /* For one panel, not in lane order. Sets out[j][N] to the rule's integral[j] times the N values. */
  void (*integrals)(const BVP4Rule *rule, const PetscScalar values[], PetscScalar out[]);
  /* In forces only. Sets A, [N][N] by rows in lane order. */
  void (*assemble)(const BVP4Local *local, PetscInt k, PetscScalar A[]);
  /* In forces only. Sets sigma from the block M', the load and a state that is 1 in the component `unit`, and `balance` to the M' that
     the equation then asks for. f and M' may be NULL, and `unit` negative, for zero; `balance` may be NULL, and f may be sigma. */
  void (*integrate)(const BVP4Local *local, PetscInt k, PetscInt unit, const PetscScalar f[], const PetscScalar moment_slope[],
                    PetscScalar sigma[], PetscScalar balance[]);

  /* The transposes take weights on what the plain maps give. The first three add the weights that follow for y and sigma. */
  void (*drop_transpose)(const BVP4Local *local, PetscInt k, const PetscScalar drop[], PetscScalar y[], PetscScalar sigma[]);
  void (*residual_transpose)(const BVP4Local *local, PetscInt k, const PetscScalar r[], PetscScalar y[], PetscScalar sigma[]);
  void (*values_transpose)(const BVP4Local *local, PetscInt k, PetscInt j, const PetscScalar u[], PetscScalar y[], PetscScalar sigma[]);
  /* out = y + Z^T sigma */
  void (*complete_transpose)(const BVP4Local *local, PetscInt k, const PetscScalar y[], const PetscScalar sigma[], PetscScalar out[]);
  void (*solve_transpose)(const BVP4Local *local, PetscInt k, const PetscScalar in[], PetscScalar out[]);
  /* Sets the weights on f, and on M' unless that is NULL. `balance` may be NULL for zero. */
  void (*integrate_transpose)(const BVP4Local *local, PetscInt k, const PetscScalar sigma[], const PetscScalar balance[], PetscScalar f[],
                              PetscScalar moment_slope[]);
  /* Adds a 1-norm of weights on the drops and on the load, either of which may be NULL. `length`, for all batches, is that of `divide`, and
     brings the components to one unit. */
  void (*add_norm)(const BVP4Local *local, PetscInt k, const PetscReal length[], const PetscScalar drop[], const PetscScalar f[],
                   BVP4PerLane *norm);
} BVP4LocalKernel;

/* The flags of a batch. Bit j is set if coefficient j, other than a4, is not zero throughout. */
enum {
  BVP4_HAS_TERMS = 15 | 1 << BVP4_AXIAL, /* A is not I */
  BVP4_NEAR_IDENTITY = 64,               /* so near that a local solve leaves no residual but that of its own evaluation */
  BVP4_PIVOTED = 128                     /* the factors have exchanged columns */
};

struct _n_BVP4Local {
  const BVP4Rule        *rule;
  BVP4Form               form;
  BVP4Lanes              lanes;
  const BVP4LocalKernel *kernel;
  BVP4LocalType          type;
  PetscInt               terms, parts; /* of the form */
  PetscInt               block;        /* N times the width: the size of one function's values in a batch */
  /* In lane order: */
  PetscReal     *left, *h;
  PetscReal     *flexibility; /* in forces, the mean of |1 / c| */
  PetscScalar   *a;           /* [terms][N], divided */
  PetscScalar   *z;           /* [parts N][4] */
  PetscScalar   *lu;          /* [N][N]: A = L U, with the inverse of L's diagonal in place of U's ones; the array of `factors` */
  unsigned char *order;       /* [N]: the column of A that each column of U stands for, if pivoted */
  unsigned char *flags;       /* for each batch */
  Mat            factors;     /* dense, with a column for each panel's factors; those of a batch are interleaved */
  PetscInt      *shared; /* NULL if every batch keeps its factors; otherwise the inner batch whose factors are in the place they share */
  BVP4Buffer     memory, memory_lu;
  Mat            last;  /* if not NULL, the factors that stand in for those of the last panel; see BVP4LocalAddTails_Private() */
  PetscInt       added; /* the number of tails in it */
                        /* Unless the type is batched: */
  PetscInt npanels;
  Mat     *panels;
  Vec      in, out; /* also for `last` */
};

/* For each form. */
PETSC_INTERN const BVP4LocalKernel  BVP4LocalKernel_Portable[2], BVP4LocalKernel_AVX2[2], BVP4LocalKernel_AVX512[2];
PETSC_INTERN const BVP4LocalKernel *BVP4LocalKernel_Private(BVP4KernelType kernel, BVP4Form form);

/* Makes room for the m panels with ends x. A BVP4Local starts as zeros. */
PETSC_INTERN PetscErrorCode BVP4LocalSetPanels_Private(BVP4Local *local, const BVP4Rule *rule, BVP4Form form, BVP4KernelType kernel,
                                                       BVP4LocalType type, PetscInt m, const PetscReal x[]);
PETSC_INTERN PetscErrorCode BVP4LocalDestroy_Private(BVP4Local *local);

PETSC_INTERN PetscLogEvent BVP4_LocalFactor, BVP4_LocalSolve;

/* Factors batch k and finds its Z; solves for the load `in` from a zero state, where `out` may be the same. */
PETSC_INTERN PetscErrorCode BVP4LocalFactor_Private(BVP4Local *local, PetscInt k);
PETSC_INTERN PetscErrorCode BVP4LocalSolve_Private(const BVP4Local *local, PetscInt k, const PetscScalar in[], PetscScalar out[]);

/* The transpose of that solve. Here `in` and `out` must differ. */
PETSC_INTERN PetscErrorCode BVP4LocalSolveTranspose_Private(const BVP4Local *local, PetscInt k, const PetscScalar in[], PetscScalar out[]);

/* In derivatives, once its batch is factored. Adds to the equation on the last panel multiples of the last `count` Legendre coefficients of
sigma, and finds its Z again. That changes no solution in which those are zero. It lasts until the batch is factored again. */
PETSC_INTERN PetscErrorCode BVP4LocalAddTails_Private(BVP4Local *local, PetscInt count);
/* Takes what was so added from the kernel's residual of sigma on batch k, or does the transpose of that. */
PETSC_INTERN void BVP4LocalSubtractTails_Private(const BVP4Local *local, PetscInt k, PetscBool transpose, const PetscScalar sigma[],
                                                 PetscScalar residual[]);

/* Asks for what a solve on batch k will read. It reads the factors out of order, which the processor does not foresee. */
PETSC_INTERN void BVP4LocalPrefetch_Private(const BVP4Local *local, PetscInt k);

/* The same for batch k of a function, if there is such a batch, and with it Z. */
PETSC_INTERN void BVP4LocalPrefetchSlopes_Private(const BVP4Local *local, PetscInt k, const PetscScalar function[], PetscBool with_Z);

/* Batch k's share of an array with all parts of a function. */
static inline PetscScalar *BVP4LocalBatch_Private(const BVP4Local *local, PetscScalar function[], PetscInt k)
{
  return function + (size_t)k * local->parts * local->block;
}

/* The places in `lu` if the inner batches share one. Those with the first and the last panel keep their factors, which at a singular end
   are not those of their coefficients. */
enum {
  BVP4_PLACE_FIRST,
  BVP4_PLACE_LAST,
  BVP4_PLACE_SHARED,
  BVP4_PLACES
};

static inline PetscInt BVP4LocalPlace_Private(const BVP4Local *local, PetscInt k)
{
  if (!local->shared) return k;
  if (k == 0) return BVP4_PLACE_FIRST;
  return k == (local->lanes.m - 1) % local->lanes.batches ? BVP4_PLACE_LAST : BVP4_PLACE_SHARED;
}

static inline PetscScalar *BVP4LocalFactors_Private(const BVP4Local *local, PetscInt k)
{
  return local->lu + (size_t)BVP4LocalPlace_Private(local, k) * local->rule->N * local->block;
}

/* The values of coefficient j on panel p, which are the width of a batch apart. */
static inline PetscScalar *BVP4LocalCoefficient_Private(const BVP4Local *local, PetscInt p, PetscInt j)
{
  return local->a + BVP4LanesIndex_Private(&local->lanes, local->terms * local->rule->N, p, j * local->rule->N);
}
