/* The error of a solution, and the test for singularity. Both watch what errors of the size of rounding do to a solution. */
#include "solver/impls/causal/causal.h"

#define DRAWS 3

/* SplitMix64's finalizer. A draw depends on the panel's place alone, and so not on the ranks or the lanes. */
static uint64_t Random(PetscInt draw, PetscInt64 panel, PetscInt use)
{
  uint64_t bits = (((uint64_t)panel * 4 + use) * DRAWS + draw + 1) * 0x9e3779b97f4a7c15U;

  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
  return bits ^ bits >> 31;
}

/* The i-th of four numbers of either sign, from a half to one and a half units of rounding. Equal sizes could cancel by symmetry. */
static PetscReal RandomUnit(uint64_t bits, PetscInt i)
{
  const unsigned field = (unsigned)(bits >> 16 * i) & 0xffff;

  return (field & 1 ? PETSC_MACHINE_EPSILON : -PETSC_MACHINE_EPSILON) * (PetscReal)(field + 0x8000) / 0x10000;
}

/* The sign of u as one unit, or its phase. */
static PetscScalar Phase(PetscScalar u)
{
#if defined(PETSC_USE_COMPLEX)
  return u == 0 ? 1 : u / PetscAbsScalar(u);
#else
  return u < 0 ? -1 : 1;
#endif
}

static void PerturbRows(const BVP4Rows *rows, const PetscScalar value[4], const PetscScalar first[4], const PetscScalar second[4],
                        uint64_t bits, PetscScalar noise[4])
{
  for (PetscInt i = 0; i < 4; i++) {
    PetscReal terms = PetscAbsScalar(value[i]);

    for (PetscInt j = 0; j < 4; j++) terms += PetscAbsScalar(rows->left[i][j] * first[j]) + PetscAbsScalar(rows->right[i][j] * second[j]);
    noise[i] = terms / 2 * RandomUnit(bits, i);
  }
}

/* Begins the solve for the errors of batch k: in the equation at each node, and in the sums that carry the state across a panel. */
static PetscErrorCode PerturbBatch(BVP4 bvp, PetscInt k, const BVP4Load *load, BVP4Function u, const BVP4Tail tails[], PetscInt draw)
{
  BVP4_Causal     *causal = bvp->data;
  const BVP4Local *local = &causal->local;
  const PetscInt   width = local->lanes.width, first = bvp->mesh.partition.first;
  PetscScalar     *f = BVP4CausalBatch_Private(causal, causal->step.sigma, k);
  BVP4Measures     measures;

  PetscFunctionBegin;
  local->kernel->measure(local, k, u.y, BVP4CausalBatch_Private(causal, u.sigma, k), BVP4CausalBatch_Private(causal, load->f, k),
                         &measures);
  PetscCall(PetscArrayzero(f, local->block));
  for (PetscInt l = 0, p = k; p < local->lanes.m; l++, p += local->lanes.batches) {
    const uint64_t  signs = Random(draw, first + p, 0);
    const PetscReal leak = tails ? tails[p].leak : 0;

    for (PetscInt i = 0, e = l; i < local->rule->n; i++, e += width) {
      const PetscReal terms = PETSC_MACHINE_EPSILON * measures.node_terms[e] / 2,
                      jitter = PETSC_MACHINE_EPSILON * measures.node_jitter[e] / 2;

      if (draw) f[e] = (terms + jitter) * (PetscReal)((int)(signs >> i & 1) * 2 - 1) + (signs >> 63 ? leak : -leak);
      else f[e] = (terms + leak) * Phase(measures.u[e]);
    }
  }
  PetscCall(BVP4CausalBegin_Private(causal, k, causal->step.sigma, causal->step.sigma));
  for (PetscInt l = 0, p = k; p < local->lanes.m; l++, p += local->lanes.batches) {
    const uint64_t bits = Random(draw, first + p, 1);
    const size_t   at = 4 * (size_t)p;

    for (PetscInt j = 0; j < 3; j++)
      causal->r[4 + at + j] += PetscMax(0, measures.spread[j].lane[l] - PetscAbsScalar(u.y[at + j])) / 2 * RandomUnit(bits, j);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CausalMeasureStep_Private(BVP4 bvp, PetscBool solved, PetscReal error[4])
{
  const BVP4_Causal *causal = bvp->data;
  const BVP4Local   *local = &causal->local;
  BVP4PerLane        lanes[5] = {0};
  PetscReal          size[5];

  PetscFunctionBegin;
  for (PetscInt k = 0; solved && k < local->lanes.batches; k++) {
    PetscScalar *sigma = BVP4CausalBatch_Private(causal, causal->step.sigma, k);

    local->kernel->complete(local, k, causal->step.y, sigma);
    local->kernel->sizes(local, k, causal->step.y, sigma, lanes);
  }
  PetscCall(BVP4CausalGatherSizes_Private(bvp, 1, lanes, size));
  for (PetscInt j = 0; j < 4; j++) error[j] = !solved || size[4] > 0 ? PETSC_MAX_REAL : PetscMax(error[j], size[j]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CausalPerturb_Private(BVP4 bvp, const BVP4Load *load, BVP4Function u, const BVP4Tail tails[], PetscInt draw,
                                         PetscReal error[4])
{
  BVP4_Causal    *causal = bvp->data;
  const BVP4Mesh *mesh = &bvp->mesh;
  BVP4Load        noise = {.joints = causal->joint_noise};
  PetscBool       solved;

  PetscFunctionBegin;
  causal->unpacked = PETSC_FALSE;
  for (PetscInt k = 0; k < causal->local.lanes.batches; k++) PetscCall(PerturbBatch(bvp, k, load, u, tails, draw));
  if (!mesh->partition.rank)
    PerturbRows(&causal->ends, load->ends, u.y, u.y + 4 * ((size_t)mesh->partition.m + 1), Random(draw, 0, 2), noise.ends);
  for (PetscInt k = 0; mesh->njoints && k < causal->local.lanes.batches; k++)
    causal->local.kernel->drop(&causal->local, k, u.y, BVP4CausalBatch_Private(causal, u.sigma, k), causal->step.y);
  for (PetscInt i = 0; i < mesh->njoints; i++) {
    const size_t at = 4 * (size_t)mesh->joint_panel[i];
    PetscScalar  before[4];

    for (PetscInt j = 0; j < 4; j++) before[j] = u.y[at + j] - causal->step.y[at + j];
    PerturbRows(&causal->joints[i], load->joints + 4 * i, before, u.y + at + 4, Random(draw, mesh->first_joint + i, 3),
                noise.joints + 4 * i);
  }
  PetscCall(BVP4CausalMatch_Private(bvp, &noise, causal->step.y, &solved));
  PetscCall(BVP4CausalMeasureStep_Private(bvp, solved, error));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A load with no symmetry, so that no mode is orthogonal to it, and homogeneous conditions. */
static PetscErrorCode SolveProbe(BVP4 bvp, BVP4Corrections *result)
{
  BVP4_Causal     *causal = bvp->data;
  const BVP4Local *local = &causal->local;
  const PetscReal  a = bvp->problem.a, inverse = 1 / (bvp->problem.b - a);
  const PetscInt   width = local->lanes.width;

  PetscFunctionBegin;
  PetscCall(BVP4CausalReserveJudging_Private(bvp));
  PetscCall(PetscArrayzero(causal->probe_load.joints, 4 * bvp->mesh.njoints));
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    PetscScalar *f = BVP4CausalBatch_Private(causal, causal->probe_load.f, k);

    PetscCall(PetscArrayzero(f, local->block));
    for (PetscInt i = 0; i < local->rule->n; i++) {
      for (PetscInt l = 0; l < width; l++) {
        const PetscReal t = ((local->left[k * width + l] - a) + local->h[k * width + l] * local->rule->s[i]) * inverse;

        f[i * width + l] = 1 + t * ((PetscReal)0.7311 + t * ((PetscReal)-2.4173 + t * ((PetscReal)0.3119 + t * (PetscReal)2.1401)));
      }
    }
    PetscCall(BVP4CausalBegin_Private(causal, k, causal->probe_load.f, causal->probe.sigma));
  }
  PetscCall(BVP4CausalCorrect_Private(bvp, &causal->probe_load, causal->probe, 8, PETSC_FALSE, result));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A panel that is far too wide spoils the probe without any singularity. One at a singular end is as bad at any width, so it is an
   excuse only if the user's load gave a solution that is neither zero nor mostly rounding. */
static PetscErrorCode SpoiltByGrowth(BVP4 bvp, PetscBool *spoilt, PetscBool *too_wide)
{
  const BVP4_Causal *causal = bvp->data;
  const PetscBool    sound = (PetscBool)(bvp->reason >= 0 && causal->first > 0 && causal->first < PetscSqr(BVP4_HOPELESS));
  int                any[2] = {0, 0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < bvp->mesh.partition.m; i++) {
    const PetscReal growth = causal->tails[i].growth;

    if (BVP4CausalEndsSingular_Private(bvp, i)) any[1] |= sound && growth > BVP4_HIGH_POWER;
    else any[0] |= BVP4CausalTooWide_Private(growth);
  }
  PetscCall(BVP4Reduce_Private(&bvp->mesh.partition, any, 2, MPI_INT, MPI_BOR));
  *too_wide = (PetscBool)any[0];
  *spoilt = (PetscBool)(any[0] || any[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Probe_Causal(BVP4 bvp, BVP4PanelError errors[], PetscBool *singular)
{
  BVP4_Causal    *causal = bvp->data;
  const PetscInt  m = bvp->mesh.partition.m;
  BVP4Corrections result;
  PetscReal       error[4] = {0};
  PetscBool       doubtful, spoilt = PETSC_FALSE, too_wide = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(SolveProbe(bvp, &result));
  *singular = causal->no_inverse = PETSC_FALSE;
  /* The first correction is itself the answer to rounding errors, so a small one settles the matter. */
  doubtful = (PetscBool)(result.reason < 0 || result.first > PETSC_SQRT_MACHINE_EPSILON);
  if (result.reason == BVP4_DIVERGED_MATCH) {
    if (errors) PetscCall(PetscArrayzero(errors, bvp->mesh.partition.m));
    *singular = (PetscBool)(bvp->reason != BVP4_DIVERGED_MATCH); /* it solved the user's load, and so is sound */
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (errors || doubtful) PetscCall(BVP4CausalMeasure_Private(bvp, &causal->probe_load, causal->probe));
  if (errors) BVP4CausalIndicators_Private(bvp, &causal->probe_load, 0, (PetscBool)(result.reason < 0), errors);
  /* The probe need not be regular where the user's solution is, and narrow panels at a singular end magnify rounding errors. */
  for (PetscInt i = 0; errors && i < m; i++)
    if (errors[i].singular_end) errors[i].indicator = 0;
  /* A mechanism between joints can leave a pivot that is exactly zero, and a solution so large that no residual shows beside it. */
  *singular = (PetscBool)(bvp->problem.njoints &&
                          result.size * PetscSqrtReal(PetscSqrtReal(BVP4_TINY)) > PetscPowRealInt(bvp->problem.b - bvp->problem.a, 4));
  if (!doubtful || *singular) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SpoiltByGrowth(bvp, &spoilt, &too_wide));
  causal->no_inverse = (PetscBool)(too_wide && (result.reason < 0 || result.last > PETSC_SQRT_MACHINE_EPSILON));
  /* Nor is it singularity if the solution overflows, unless a chain of mechanisms could be why. */
  if (spoilt || (causal->size[4] > 0 && bvp->reason == BVP4_DIVERGED_OVERFLOW && !bvp->problem.njoints)) PetscFunctionReturn(PETSC_SUCCESS);
  if (result.reason > 0) PetscCall(BVP4CausalPerturb_Private(bvp, &causal->probe_load, causal->probe, NULL, 0, error));
  *singular = (PetscBool)(result.reason < 0 || !(error[0] <= BVP4_HOPELESS * causal->size[0]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What the panels say of the error by themselves: the largest of each over all panels. */
typedef struct {
  PetscReal spread[3], truncation;
  PetscReal doubt; /* how many times too small an estimate may be */
} Survey;

/* Also settles the leak that each panel is to be perturbed with. An unresolved layer changes the operator itself, so that solving for
   an error shows less of it. */
static PetscErrorCode SurveyPanels(BVP4 bvp, Survey *survey)
{
  const BVP4_Causal   *causal = bvp->data;
  const BVP4Partition *partition = &bvp->mesh.partition;
  PetscReal            largest[5] = {0, 0, 0, 0, 8};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < partition->m; i++) {
    BVP4Tail       *panel = &causal->tails[i];
    const PetscReal hidden = panel->hidden / (partition->x[i + 1] - partition->x[i]);

    /* A hidden load acts on its own panel as a tail would, and on the others as a leak. */
    panel->leak = PetscMax(hidden, causal->sampled ? PetscMin(panel->leak, panel->measured_leak) : panel->leak);
    for (PetscInt j = 0; j < 3; j++) largest[j] = PetscMax(largest[j], panel->spread[j]);
    largest[3] = PetscMax(largest[3], BVP4CausalIndicator_Private(bvp, i, 2, PetscMax(panel->tail, 2 * bvp->mesh.rule->n * hidden), 0));
    if (panel->tail > 0 && BVP4CausalIsStiff_Private(bvp, panel)) largest[4] = 1 / BVP4_HOPELESS;
  }
  PetscCall(BVP4Reduce_Private(partition, largest, 5, MPIU_REAL, MPIU_MAX));
  *survey = (Survey){{largest[0], largest[1], largest[2]}, largest[3], largest[4]};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Estimate_Causal(BVP4 bvp, PetscReal *estimate)
{
  BVP4_Causal         *causal = bvp->data;
  const BVP4Partition *partition = &bvp->mesh.partition;
  const PetscReal      length = partition->b - partition->a;
  /* Places on an interval far from 0 are rounded more coarsely than its length would suggest. */
  const PetscReal blur = PETSC_MACHINE_EPSILON / 2 * PetscMax(0, PetscMax(PetscAbsReal(partition->a), PetscAbsReal(partition->b)) - length);
  PetscReal       error[4] = {0}, relative;
  Survey          survey = {0};
  PetscBool       solved;

  PetscFunctionBegin;
  *estimate = (PetscReal)INFINITY;
  if (causal->no_inverse) PetscFunctionReturn(PETSC_SUCCESS); /* all that follows solves with the factors */
  PetscCall(BVP4CausalMeasure_Private(bvp, &causal->load, causal->u));
  /* An adaptive solve has scanned, and has split whatever it could. */
  if (!BVP4Adapts_Private(bvp) || bvp->reason != BVP4_CONVERGED_TOL) PetscCall(BVP4CausalScan_Private(bvp, NULL));
  if (causal->sampled) PetscCall(BVP4CausalLeak_Private(bvp, PETSC_TRUE, error));
  PetscCall(SurveyPanels(bvp, &survey));
  PetscCall(BVP4CausalNextStep_Private(bvp, &causal->load, causal->u, &solved));
  PetscCall(BVP4CausalMeasureStep_Private(bvp, solved, error));
  for (PetscInt draw = 0; draw < DRAWS; draw++)
    PetscCall(BVP4CausalPerturb_Private(bvp, &causal->load, causal->u, causal->tails, draw, error));
  for (PetscInt j = 0; j < 3; j++)
    error[j] += PETSC_MACHINE_EPSILON / 2 * PetscMax(survey.spread[j], causal->size[j]) + blur * causal->size[j + 1];
  relative = survey.truncation + BVP4RelativeError_Private(length, error, causal->size);
  /* That is relative to the computed solution, which may be nothing but error. */
  if (survey.doubt * relative < 1) *estimate = relative / (1 - survey.doubt * relative);
  PetscFunctionReturn(PETSC_SUCCESS);
}
