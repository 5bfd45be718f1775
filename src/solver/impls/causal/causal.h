/* The type causal. local.h has the equation on a panel, and match.h the system that joins the panels. */
#pragma once

#include "local/local.h"
#include "match/match.h"
#include "solver/bvp4impl.h"

/* More than the solutions of plates and wedges grow across the panel at a singular end: the mark of a high power of the distance. */
#define BVP4_HIGH_POWER 1e10

/* A function on the partition: its states, laid out as a solution of the match, and sigma in lane order. */
typedef struct {
  PetscScalar *y, *sigma;
} BVP4Function;

/* The right sides of the equation over a4 (in lane order), of the conditions, and of this rank's joints. */
typedef struct {
  PetscScalar *f, ends[4], *joints;
} BVP4Load;

/* What a panel of a function says about its truncation error. */
typedef struct {
  PetscReal tail;                         /* of sigma's Legendre series; zero if it is rounding noise */
  PetscReal leak;                         /* the part of the tail that acts on other panels, as a load would */
  PetscReal measured_leak;                /* its true mean size, once BVP4CausalLeak_Private() has found it */
  PetscReal hidden;                       /* the force of the largest load that a scan has found between the nodes */
  PetscReal terms, rounding;              /* the largest sum of the sizes of the equation's terms, and the noise in a residual */
  PetscReal noise;                        /* the tail or sigma's rounding noise, whichever is larger */
  PetscReal stiffness, growth, spread[4]; /* as in BVP4Measures */
} BVP4Tail;

typedef struct {
  BVP4Local    local;
  BVP4Match    match;
  PetscInt64   mesh;          /* the partition that `local` was made for */
  int          seen;          /* in the coefficients, on any rank */
  BVP4Rows     ends, *joints; /* the weights, at the shift */
  BVP4Load     load;
  BVP4Function u;
  BVP4Function step;     /* a correction, or the answer to a perturbation */
  PetscScalar *r;        /* a right-hand side of the match */
  PetscReal    first;    /* the first correction of `u`, relative to it; eps if none was made */
  PetscBool    nudged;   /* on some rank the factors are those of a slightly different operator, so every solve needs corrections */
  PetscBool    begun;    /* factoring has done BVP4CausalBegin_Private() for `load` and `u` */
  PetscBool    sampled;  /* `load` and the coefficients are also known between the nodes */
  PetscBool    unpacked; /* step.sigma holds u.sigma, panel by panel */
  /* Only for judging a solution, and made by BVP4CausalReserveJudging_Private(): */
  BVP4Load     probe_load;
  BVP4Function probe;
  PetscScalar *joint_noise;
  BVP4Tail    *tails;
  PetscReal    size[5];    /* of the function that `tails` describe: the largest |u^(j)|, and 1 if something is not finite */
  PetscBool    measured;   /* that function is `u` */
  PetscBool    no_inverse; /* on a panel that is too wide, the factors could not solve for the probe to half the digits */
  BVP4Buffer   memory, memory_judging;
} BVP4_Causal;

/* How the corrections went. */
typedef struct {
  BVP4ConvergedReason reason;
  PetscInt            its;
  PetscReal           first, last; /* their sizes, relative to u */
  PetscReal           size;        /* of u, roughly */
} BVP4Corrections;

/* Batch k of an array of values at the nodes. */
static inline PetscScalar *BVP4CausalBatch_Private(const BVP4_Causal *causal, PetscScalar array[], PetscInt k)
{
  return array + (size_t)k * causal->local.block;
}

/* The values of a_j / a4 on panel p, which are a batch's width apart. */
static inline PetscScalar *BVP4CausalCoefficient_Private(const BVP4Local *local, PetscInt p, PetscInt j)
{
  return local->a + BVP4LanesIndex_Private(&local->lanes, 5 * local->rule->N, p, j * local->rule->N);
}

/* The first half of a solve, on batch k: sigma = A^-1 f, and the part of the match's right side that follows from it. */
static inline PetscErrorCode BVP4CausalBegin_Private(BVP4_Causal *causal, PetscInt k, PetscScalar f[], PetscScalar sigma[])
{
  PetscFunctionBegin;
  sigma = BVP4CausalBatch_Private(causal, sigma, k);
  PetscCall(BVP4LocalSolve_Private(&causal->local, k, BVP4CausalBatch_Private(causal, f, k), sigma));
  causal->local.kernel->drop(&causal->local, k, NULL, sigma, causal->r + 4);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Collective. The second half: finds the states. sigma then still lacks Z y. */
PETSC_INTERN PetscErrorCode BVP4CausalMatch_Private(BVP4 bvp, const BVP4Load *load, PetscScalar y[], PetscBool *solved);

/* Collective. Finishes a solve that has been begun on every batch, and corrects it. */
PETSC_INTERN PetscErrorCode BVP4CausalCorrect_Private(BVP4 bvp, const BVP4Load *load, BVP4Function u, PetscInt max_it, PetscBool monitored,
                                                      BVP4Corrections *result);

/* Collective. Solves for the residual of u, into `step`, whose sigma then still lacks Z y. */
PETSC_INTERN PetscErrorCode BVP4CausalNextStep_Private(BVP4 bvp, const BVP4Load *load, BVP4Function u, PetscBool *solved);

/* Collective. Reduces sets of five sizes over lanes and ranks. The last of a set becomes 1 if something was not finite. */
PETSC_INTERN PetscErrorCode BVP4CausalGatherSizes_Private(BVP4 bvp, PetscInt sets, const BVP4PerLane lanes[], PetscReal size[]);

/* Not collective. Sample batch k, and note any faults unless that is NULL. Neither divides by a4. */
PETSC_INTERN PetscErrorCode BVP4CausalSampleOperator_Private(BVP4 bvp, PetscInt k, PetscInt count, const PetscReal x[], BVP4Faults *faults);
PETSC_INTERN PetscErrorCode BVP4CausalSampleLoad_Private(BVP4 bvp, PetscInt k, PetscInt count, const PetscReal x[], BVP4Faults *faults);

/* Not collective. Samples the data at the points of `samples`, and passes them to the kernel's `between`. */
PETSC_INTERN PetscErrorCode BVP4CausalSampleBetween_Private(BVP4 bvp, const BVP4Series *series, const PetscReal allowed[6],
                                                            BVP4Samples *samples, PetscReal *largest, int *seen);

static inline PetscBool BVP4CausalFaulty_Private(int seen)
{
  return (PetscBool)(seen >= (BVP4_SEEN_NEGATIVE | BVP4_SEEN_POSITIVE));
}

/* Collective. Samples again, to find the fault that the kernel saw, and raises it. The coefficients are left alone unless `all`. */
PETSC_INTERN PetscErrorCode BVP4CausalRaiseFault_Private(BVP4 bvp, PetscBool all);

PETSC_INTERN PetscErrorCode BVP4CausalReserveJudging_Private(BVP4 bvp);

/* Collective. Sets `tails` and `size` for a function and its load. */
PETSC_INTERN PetscErrorCode BVP4CausalMeasure_Private(BVP4 bvp, const BVP4Load *load, BVP4Function u);

/* The relative error, in the worst derivative up to `highest`, that a tail and a stray load on panel i cause. */
PETSC_INTERN PetscReal BVP4CausalIndicator_Private(BVP4 bvp, PetscInt i, PetscInt highest, PetscReal tail, PetscReal load);

/* Whether a panel's transfer matrix is so large that a third of the digits cannot survive it. */
static inline PetscBool BVP4CausalTooWide_Private(PetscReal growth)
{
  return (PetscBool)(growth * growth * growth * PetscSqr(PETSC_MACHINE_EPSILON) > 1);
}

/* Whether a layer would die out far within the panel, where its polynomial cannot follow. */
static inline PetscBool BVP4CausalIsStiff_Private(BVP4 bvp, const BVP4Tail *panel)
{
  return (PetscBool)(panel->stiffness > 4 * bvp->mesh.rule->n);
}

/* Whether panel p reaches an end at which a4 vanishes, and is narrow enough for what the equation does away from that end. */
PETSC_INTERN PetscBool BVP4CausalEndsSingular_Private(BVP4 bvp, PetscInt p);

/* Changes the factors of such a panel, and the transfer matrices T of its batch, if the match could not work with them. */
PETSC_INTERN PetscErrorCode BVP4CausalMendEnd_Private(BVP4 bvp, PetscInt p, PetscScalar T[]);

/* Sets `echo` and `no_layer` for a stiff panel p. */
PETSC_INTERN void BVP4CausalLocateLayers_Private(BVP4 bvp, PetscInt p, const BVP4Load *load, BVP4PanelError *error);

/* Collective. Measures the leaks of u, all or only those that splitting should mend, and raises error[j] to what they do to u^(j). */
PETSC_INTERN PetscErrorCode BVP4CausalLeak_Private(BVP4 bvp, PetscBool all, PetscReal error[4]);

/* Collective. Completes `step`, and raises error[j] to its size. */
PETSC_INTERN PetscErrorCode BVP4CausalMeasureStep_Private(BVP4 bvp, PetscBool solved, PetscReal error[4]);

/* Fills errors[m] from `tails`, which are those for `load`. `failed` says that the corrections did. */
PETSC_INTERN void BVP4CausalIndicators_Private(BVP4 bvp, const BVP4Load *load, PetscInt highest, PetscBool failed, BVP4PanelError errors[]);

/* Collective. Sets `hidden` in the tails of u, and places[i] to where it lies unless that is NULL. */
PETSC_INTERN PetscErrorCode BVP4CausalScan_Private(BVP4 bvp, PetscReal places[]);

/* Collective. Raises error[j] to what the rounding of the data, and the leaks unless `tails` is NULL, do to u^(j). Draw 0 gives each
   error the sign of u, which excites a resonance most; the others give random signs. */
PETSC_INTERN PetscErrorCode BVP4CausalPerturb_Private(BVP4 bvp, const BVP4Load *load, BVP4Function u, const BVP4Tail tails[], PetscInt draw,
                                                      PetscReal error[4]);

PETSC_INTERN PetscErrorCode BVP4Factor_Causal(BVP4 bvp, PetscBool solving);
PETSC_INTERN PetscErrorCode BVP4Assess_Causal(BVP4 bvp, BVP4PanelError errors[]);
PETSC_INTERN PetscErrorCode BVP4Scan_Causal(BVP4 bvp, BVP4PanelError errors[], PetscReal places[]);
PETSC_INTERN PetscErrorCode BVP4Probe_Causal(BVP4 bvp, BVP4PanelError errors[], PetscBool *singular);
PETSC_INTERN PetscErrorCode BVP4Follow_Causal(BVP4 bvp, BVP4PanelError errors[]);
PETSC_INTERN PetscErrorCode BVP4Estimate_Causal(BVP4 bvp, PetscReal *estimate);
