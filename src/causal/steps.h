/* What the files of this folder share. */
#pragma once

#include "causal/causal.h"

/* More than the solutions of plates and wedges grow across the panel at a singular end: the mark of a high power of the distance. */
#define BVP4_HIGH_POWER 1e10

/* A panel is stiff if it is this many times n lengths wide: a layer would die out far within it, where its polynomial cannot follow. */
#define BVP4_STIFF_PANEL 4

static inline PetscBool BVP4IsStiff_Private(const BVP4Factors *factors, const BVP4PanelMeasures *panel)
{
  return (PetscBool)(panel->stiffness > BVP4_STIFF_PANEL * factors->mesh->rule->n);
}

/* Whether a panel's transfer matrix is so large that a third of the digits cannot survive it. */
static inline PetscBool BVP4IsTooWide_Private(const BVP4PanelMeasures *panel)
{
  return (PetscBool)(PetscPowRealInt(panel->growth, 3) * PetscSqr(PETSC_MACHINE_EPSILON) > 1);
}

/* Whether a local solve on batch k needs no correction of its own. A border reads the step's slopes on every batch. */
static inline PetscBool BVP4IsNearIdentity_Private(const BVP4Factors *factors, PetscInt k)
{
  const BVP4Local *local = &factors->local;

  return (PetscBool)(!factors->border.any && local->type == BVP4_LOCAL_BATCHED && local->flags[k] & BVP4_NEAR_IDENTITY);
}

/* The most corrections of a solve. Regularized factors keep half the digits, so they get at least three. */
static inline PetscInt BVP4MostSteps_Private(const BVP4Factors *factors, const BVP4Method *method)
{
  return factors->regularized ? PetscMax(method->max_it, 3) : method->max_it;
}

/* The tail of the slope of component j on panel i. */
static inline BVP4Tail *BVP4TailOf_Private(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt i, PetscInt j)
{
  return solution->tails + (size_t)i * factors->local.parts + (j - BVP4FirstPart_Private(factors->local.form));
}

/* How many of the last Legendre coefficients the conditions set to zero on panel p. */
static inline PetscInt BVP4ForcedCount_Private(const BVP4Factors *factors, PetscInt p)
{
  PetscInt count = 0;

  for (PetscInt end = 0; end < 2; end++)
    if (factors->border.forced[end] && p == BVP4PanelAtEnd_Private(&factors->mesh->partition, end)) count += factors->border.forced[end];
  return count;
}

/* What errors in each component are measured against: its size, or that of the one before it spread over the interval. */
static inline void BVP4Scales_Private(const BVP4Factors *factors, const BVP4Solution *solution, const BVP4Sizes *size, PetscReal scale[4])
{
  const PetscReal inverse = 1 / factors->mesh->domain->length;
  PetscReal       spread = 0;

  for (PetscInt j = 0; j < 4; j++) {
    scale[j] = PetscMax(PetscMax(size->y[j], solution->imposed.y[j]), spread);
    spread = scale[j] * (j == 1 ? factors->stiffness * inverse : inverse);
  }
}

/* The first half of a solve, on batch k: the slopes for f from a zero state, and what follows from them for the match. */
static inline PetscErrorCode BVP4BeginBatch_Private(const BVP4Factors *factors, PetscInt k, PetscScalar f[], PetscScalar sigma[],
                                                    const BVP4Work *work)
{
  const BVP4Local *local = &factors->local;

  PetscFunctionBegin;
  sigma = BVP4LocalBatch_Private(local, sigma, k);
  PetscCall(BVP4LocalSolve_Private(local, k, BVP4LocalBatch_Private(local, f, k), sigma));
  local->kernel->drop(local, k, NULL, sigma, work->r + 4);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* samples.c. Not collective. Sample the coefficients, or the load, at the nodes of batch k of any BVP4Local, divide them, and add to
   *seen what they show. `length` and `longest` are those of the kernel's `divide`. */
PETSC_INTERN BVP4Points     BVP4BatchPoints_Private(const BVP4Local *local, PetscInt k, PetscReal x[BVP4_MAX_BLOCK]);
PETSC_INTERN PetscErrorCode BVP4SampleBatch_Private(const BVP4Equation *equation, BVP4Local *local, const BVP4Points *points,
                                                    PetscReal longest, PetscReal length[], int *seen);
PETSC_INTERN PetscErrorCode BVP4SampleBatchLoad_Private(const BVP4Load *load, const BVP4Local *local, const BVP4Points *points,
                                                        PetscScalar f[], int *seen);

/* Collective. Samples again, to find the fault that was seen, and raises it. The load may be NULL. */
PETSC_INTERN PetscErrorCode BVP4RaiseFault_Private(const BVP4Factors *factors, const BVP4Load *load);

/* Not collective. Makes room for a solution on these factors, whose contents are then undefined. */
PETSC_INTERN PetscErrorCode BVP4SolutionReserve_Private(const BVP4Factors *factors, BVP4Solution *solution);

/* Not collective. Makes room for this many work spaces. */
PETSC_INTERN PetscErrorCode BVP4WorkReserve_Private(BVP4Factors *factors, PetscInt count);

/* correct.c. The second half of a solve, which is collective: finds the states of u, after which its slopes still lack Z y. */
PETSC_INTERN PetscErrorCode BVP4SolveMatch_Private(BVP4Factors *factors, const BVP4RightSide *right, const BVP4Work *work, BVP4Discrete u,
                                                   PetscBool *solved);
/* Collective. Finishes solves that have been begun on every batch, each in its work space, corrects them, and sets their outcomes. */
PETSC_INTERN PetscErrorCode BVP4Correct_Private(BVP4Factors *factors, const BVP4Method *method, PetscInt count,
                                                BVP4Solution *const solutions[]);
/* Not collective. Sets the outcome after a correction, from its size relative to the solution in `count` measures, of which the first can show
divergence. `before` holds those of the last correction, and at first ones. */
PETSC_INTERN void BVP4JudgeStep_Private(PetscReal tol, PetscInt max_it, PetscBool finite, PetscInt count, const PetscReal change[],
                                        PetscReal before[], BVP4Outcome *outcome);
/* The two halves of a solve for the residual of a solution, plus an `extra` load on the batch unless that is NULL. The second is collective. */
PETSC_INTERN PetscErrorCode BVP4BeginStep_Private(const BVP4Factors *factors, PetscInt k, const BVP4Solution *solution,
                                                  const PetscScalar extra[], const BVP4Work *work);
PETSC_INTERN PetscErrorCode BVP4MatchStep_Private(BVP4Factors *factors, const BVP4Solution *solution, const BVP4Work *work,
                                                  PetscBool *solved);
/* Collective. Completes the steps in the first `count` work spaces, and sets the error to the largest of them. */
PETSC_INTERN PetscErrorCode BVP4MeasureSteps_Private(const BVP4Factors *factors, PetscInt count, PetscBool solved, BVP4Sizes *error);
/* Collective. Reduces one or two sets of sizes over lanes and ranks. */
PETSC_INTERN PetscErrorCode BVP4GatherSizes_Private(const BVP4Factors *factors, PetscInt sets, const BVP4LaneSizes lanes[],
                                                    BVP4Sizes sizes[]);

/* assess.c. The errors that tails and stray loads in the slopes cause in the components on panel i. */
PETSC_INTERN void BVP4LocalErrors_Private(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt i, const PetscReal tail[4],
                                          const PetscReal stray[4], PetscReal error[4]);

/* Fills errors[m] for a measured solution, from its components up to `highest`. */
PETSC_INTERN void BVP4Indicators_Private(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt highest, PetscReal tol,
                                         BVP4PanelError errors[]);

/* border.c. Forgets the last border, and counts the tails of the next. */
PETSC_INTERN void BVP4BorderBegin_Private(const BVP4Conditions *conditions, BVP4Border *border);
/* Collective. Finds the shares of the border's terms on the factored panels, and gives the band their weights on the states. */
PETSC_INTERN PetscErrorCode BVP4BorderSetUp_Private(BVP4Factors *factors, BVP4Band *band);
/* Collective. Takes the border's terms for a function from r. Its states may be NULL for zeros. */
PETSC_INTERN PetscErrorCode BVP4BorderSubtract_Private(const BVP4Factors *factors, const PetscScalar y[], const PetscScalar sigma[],
                                                       PetscScalar r[4]);
/* Not collective. Its transpose: takes from the weights on a function what the weights r on the rows put there. */
PETSC_INTERN void BVP4BorderSubtractTranspose_Private(const BVP4Factors *factors, const PetscScalar r[4], BVP4Discrete weights);
/* Collective. Sets `border_terms` and `border_missed`, once the solution's panels are measured. */
PETSC_INTERN PetscErrorCode BVP4BorderMeasure_Private(const BVP4Factors *factors, BVP4Solution *solution);
/* Raises the indicators of panels that do not resolve the weights of an integral. */
PETSC_INTERN void BVP4BorderIndicate_Private(const BVP4Factors *factors, const BVP4Solution *solution, BVP4PanelError errors[]);
/* The tail of the slope of component j on panel p, in the last coefficients that the border leaves free; zero if it holds none. */
PETSC_INTERN PetscReal BVP4FreeTail_Private(const BVP4Factors *factors, const PetscScalar sigma[], PetscInt p, PetscInt j);

/* layers.c. Sets `polluted` and `no_layer` for a stiff panel p. */
PETSC_INTERN void BVP4LocateLayers_Private(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt p, BVP4PanelError *error);

/* ends.c. The frozen equation at a node of panel p, in units of `length`. */
PETSC_INTERN void BVP4FreezeAtNode_Private(const BVP4Local *local, PetscInt p, PetscInt node, PetscReal length, PetscComplex c[4]);

/* Whether panel p reaches an end at which a4 vanishes, and is narrow enough for what the equation does away from that end. */
PETSC_INTERN PetscBool BVP4EndsSingular_Private(const BVP4Factors *factors, PetscInt p);

/* Changes the factors of such a panel, and the transfer matrices T of its batch, if the match could not work with them. */
PETSC_INTERN PetscErrorCode BVP4MendEnd_Private(BVP4Factors *factors, const BVP4Method *method, PetscInt p, PetscScalar T[]);

/* aliasing.c. Not collective. Measures the aliasing on batch k as far as it may matter beside rounding, and sets `load` to it if there is `any`. */
PETSC_INTERN PetscErrorCode BVP4MeasureAliasing_Private(const BVP4Factors *factors, BVP4Solution *solution, PetscInt k, PetscScalar load[],
                                                        PetscBool *any);

/* perturb.c. The two halves of the solves for what the rounding of the data does, with the aliasing if that is asked for. Each draw has a work space. The first
gives each error the sign that excites a resonance most; the others give random signs. The second half is collective. */
#define BVP4_DRAWS 4
PETSC_INTERN PetscErrorCode BVP4BeginDraws_Private(const BVP4Factors *factors, PetscInt k, const BVP4Solution *solution, PetscBool aliasing,
                                                   PetscInt draws, const BVP4Work work[]);
PETSC_INTERN PetscErrorCode BVP4MatchDraws_Private(BVP4Factors *factors, const BVP4Solution *solution, PetscBool aliasing, PetscInt draws,
                                                   const BVP4Work work[], PetscBool *solved);
