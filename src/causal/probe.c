/* The test for singularity: a fixed smooth load is solved for, and rounding errors must not change its solution much. */
#include "causal/steps.h"

#define PROBE_STEPS 8 /* corrections: more would only creep */

/* The equation is singular if rounding changes the probe's solution by more than this. */
#define SINGULAR_CHANGE ((PetscReal)1 / 100)

/* A solution whose first correction is smaller than this is not mostly rounding. */
#define SOUND_CORRECTION ((PetscReal)1 / 10000)

/* A load with no symmetry, so that no mode is orthogonal to it. */
static PetscReal ProbeLoad(PetscReal t)
{
  return 1 + t * ((PetscReal)0.7311 + t * ((PetscReal)-2.4173 + t * ((PetscReal)0.3119 + t * (PetscReal)2.1401)));
}

/* Values with no simple ratios for the rows that have points or integrals, so that dependent rows contradict each other. */
static PetscReal ProbeValue(const BVP4Border *border, PetscInt row)
{
  const PetscReal values[4] = {(PetscReal)0.01371, (PetscReal)-0.00793, (PetscReal)0.00467, (PetscReal)0.01109};

  return border->any ? values[row] * border->typical[row] : 0;
}

static PetscErrorCode SolveProbe(BVP4Factors *factors, const BVP4Method *method)
{
  const BVP4Local *local = &factors->local;
  const BVP4Method quiet = {.tol = method->tol, .max_it = PROBE_STEPS};
  const PetscReal  a = factors->mesh->domain->a, inverse = 1 / (factors->mesh->domain->b - a);
  const PetscInt   width = local->lanes.width;
  BVP4Solution    *probe = &factors->probe;

  PetscFunctionBegin;
  PetscCall(BVP4SolutionReserve_Private(factors, probe));
  PetscCall(PetscArrayzero(probe->right.joints, 4 * factors->joints.count));
  for (PetscInt i = 0; i < 4; i++) probe->right.ends[i] = ProbeValue(&factors->border, i);
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    PetscScalar *f = BVP4LocalBatch_Private(local, probe->right.f, k), *force = f + (local->parts - 1) * local->block;

    PetscCall(PetscArrayzero(f, local->parts * local->block));
    for (PetscInt i = 0; i < local->rule->n; i++) {
      for (PetscInt l = 0; l < width; l++) {
        const PetscReal distance = (local->left[k * width + l] - a) + local->h[k * width + l] * local->rule->s[i];

        force[i * width + l] = factors->stiffness * ProbeLoad(distance * inverse);
      }
    }
    PetscCall(BVP4BeginBatch_Private(factors, k, probe->right.f, probe->u.sigma, factors->work));
  }
  PetscCall(BVP4Correct_Private(factors, &quiet, 1, &probe));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A mechanism between joints can leave a pivot that is exactly zero, and a solution so large that no residual shows beside it. */
static PetscBool HasZeroPivot(const BVP4Factors *factors)
{
  const PetscReal expected = PetscPowRealInt(factors->mesh->domain->length, 4);

  return (PetscBool)(factors->has_joints && factors->probe.outcome.size * PetscSqrtReal(PetscSqrtReal(BVP4_TINY)) > expected);
}

/* Panels on which solutions grow greatly spoil the probe without any singularity. */
static PetscErrorCode FindGrowth(const BVP4Factors *factors, PetscBool *too_wide, PetscBool *high_power)
{
  int found[2] = {0, 0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < factors->mesh->partition.m; i++) {
    const BVP4PanelMeasures *panel = &factors->probe.panels[i];

    if (BVP4EndsSingular_Private(factors, i)) found[1] |= panel->growth > BVP4_HIGH_POWER;
    else found[0] |= BVP4IsTooWide_Private(panel);
  }
  PetscCall(BVP4Reduce_Private(&factors->mesh->partition, found, 2, MPI_INT, MPI_BOR));
  *too_wide = (PetscBool)found[0];
  *high_power = (PetscBool)found[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PerturbProbe(BVP4Factors *factors, BVP4Sizes *error)
{
  PetscBool solved;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < factors->local.lanes.batches; k++)
    PetscCall(BVP4BeginDraws_Private(factors, k, &factors->probe, PETSC_FALSE, 1, factors->work));
  PetscCall(BVP4MatchDraws_Private(factors, &factors->probe, PETSC_FALSE, 1, factors->work, &solved));
  PetscCall(BVP4MeasureSteps_Private(factors, 1, solved, error));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* For a probe whose corrections failed or began large. */
static PetscErrorCode JudgeDoubtful(BVP4Factors *factors, const BVP4Outcome *own)
{
  const BVP4Solution *probe = &factors->probe;
  const PetscBool     failed = (PetscBool)(probe->outcome.reason < 0);
  const PetscBool     own_is_sound = (PetscBool)(!own || (own->reason >= 0 && own->first > 0 && own->first < SOUND_CORRECTION));
  const PetscBool     both_overflow = (PetscBool)(own && own->reason == BVP4_DIVERGED_OVERFLOW && !probe->size.finite);
  PetscBool           too_wide = PETSC_FALSE, high_power = PETSC_FALSE;
  BVP4Sizes           error = {0};

  PetscFunctionBegin;
  PetscCall(FindGrowth(factors, &too_wide, &high_power));
  factors->no_inverse = (PetscBool)(too_wide && (failed || probe->outcome.last > PETSC_SQRT_MACHINE_EPSILON));
  if (too_wide) PetscFunctionReturn(PETSC_SUCCESS);
  if (high_power && own_is_sound) PetscFunctionReturn(PETSC_SUCCESS); /* such an end is as bad at any width, so it is no excuse by itself */
  if (both_overflow && !factors->has_joints) PetscFunctionReturn(PETSC_SUCCESS); /* with joints, a chain of mechanisms could be why */
  if (!failed) PetscCall(PerturbProbe(factors, &error));
  factors->singular = (PetscBool)(failed || !(error.y[0] <= SINGULAR_CHANGE * probe->size.y[0]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Probe(BVP4Factors *factors, const BVP4Method *method, const BVP4Outcome *own, PetscReal tol, BVP4PanelError errors[])
{
  BVP4Solution  *probe = &factors->probe;
  const PetscInt m = factors->mesh->partition.m;
  PetscBool      doubtful;

  PetscFunctionBegin;
  PetscCall(SolveProbe(factors, method));
  if (probe->outcome.reason == BVP4_DIVERGED_MATCH) {
    if (errors) PetscCall(PetscArrayzero(errors, m));
    factors->singular = (PetscBool)(!own || own->reason != BVP4_DIVERGED_MATCH); /* a solver that met the caller's load is sound */
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  /* The first correction is itself the answer to rounding errors, so a small one settles the matter. */
  doubtful = (PetscBool)(probe->outcome.reason < 0 || probe->outcome.first > PETSC_SQRT_MACHINE_EPSILON);
  if (errors || doubtful) PetscCall(BVP4SolutionMeasure_Private(factors, probe));
  if (errors) BVP4Indicators_Private(factors, probe, 0, tol, errors);
  /* The probe need not be regular where the caller's solution is, and narrow panels at a singular end magnify rounding errors. */
  for (PetscInt i = 0; errors && i < m; i++)
    if (errors[i].singular_end) errors[i].indicator = 0;
  factors->singular = HasZeroPivot(factors);
  if (doubtful && !factors->singular) PetscCall(JudgeDoubtful(factors, own));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FactorsProbe_Private(BVP4Factors *factors, const BVP4Method *method, const BVP4Outcome *own, PetscReal tol,
                                        BVP4PanelError errors[])
{
  PetscFunctionBegin;
  factors->singular = factors->no_inverse = PETSC_FALSE;
  PetscCall(Probe(factors, method, own, tol, errors));
  factors->probed = PETSC_TRUE;
  if (factors->singular)
    PetscCall(
      PetscInfo(NULL, "The probe finds the equation singular; its first correction was %g\n", (double)factors->probe.outcome.first));
  if (factors->no_inverse) PetscCall(PetscInfo(NULL, "Some panel is so wide that the factors are no inverse: there is no estimate\n"));
  PetscFunctionReturn(PETSC_SUCCESS);
}
