/* The truncation error of each panel, from the tails of the Legendre series of the slopes. */
#include "causal/steps.h"

/* Values that are wrong by one unit of rounding have a tail of several units. These are the units allowed for the equation's terms, and
   for the rounding of the nodes' places. */
#define TERMS_NOISE  45
#define JITTER_NOISE 2
/* More than this share of the terms is not put down to the places: the data is then infinite nearby, and the tail is real. */
#define MOST_JITTER ((PetscReal)1 / 1000)

/* On the decay of a series from its middle to its tail, which need not go on as fast. */
#define DECAY_MARGIN 8

/* A stray load is felt over this share of the length on which solutions can vary: the deflection of a beam under a point load is
   about that to the third power. */
#define STRAY_REACH ((PetscReal)1 / 8)

/* A Taylor series whose terms are this many times their sum loses digits that splitting the panel would win back. */
#define CANCELLATION 100
/* A quantity is nothing but error if it is no more than this many times its error. */
#define ALL_ERROR 32

/* The residual of a panel is orthogonal to polynomials of degree below n, so other panels feel only as much of it as is left of a
   series after n terms: the square of the decay from the middle to the tail. */
static PetscReal Aliasing(PetscReal tail, PetscReal middle)
{
  return DECAY_MARGIN * tail < middle ? tail * PetscSqr(DECAY_MARGIN * tail / middle) : tail;
}

/* In forces, the equation of a stiff panel opposes an error of V' on its way to u, by the gain over three integrations. In derivatives
   the error of u'''' is measured after that has happened. */
static PetscReal Damping(const BVP4Factors *factors, const BVP4PanelMeasures *panel)
{
  return factors->local.form == BVP4_FORM_FORCES && panel->gain > 1 ? PetscCbrtReal(panel->gain) : 1;
}

/* By which the equation of a panel divides the rounding of its terms. But V keeps, undamped, the rounding of the load over one length of
   the equation, which it gets from the narrower panels beside it. */
static PetscReal NoiseGain(const BVP4Factors *factors, const BVP4PanelMeasures *panel, PetscInt j)
{
  return j == 3 && Damping(factors, panel) > 1 ? PetscSqrtReal(PetscSqrtReal(panel->gain)) : panel->gain;
}

static void ReadLane(const BVP4Factors *factors, const BVP4Measures *measures, PetscInt l, PetscInt p, BVP4Solution *solution)
{
  const PetscInt     first = BVP4FirstPart_Private(factors->local.form);
  const PetscReal    width = BVP4PanelWidth_Private(factors->mesh, p);
  BVP4PanelMeasures *panel = &solution->panels[p];
  PetscReal          inherited = 0; /* the noise that the slope of the next component leaves in this one */

  *panel = (BVP4PanelMeasures){.flexibility = measures->flexibility.lane[l],
                               .gain = measures->gain.lane[l],
                               .stiffness = measures->stiffness.lane[l],
                               .growth = measures->growth.lane[l]};
  for (PetscInt j = 0; j < 4; j++) {
    panel->size[j] = measures->size[j].lane[l];
    panel->spread[j] = measures->spread[j].lane[l];
  }
  for (PetscInt j = 3; j >= first; j--) {
    const PetscReal free_tail = factors->border.any ? BVP4FreeTail_Private(factors, solution->u.sigma, p, j) : 0;
    const PetscReal tail = PetscMax(free_tail, measures->part[j - first].tail.lane[l]), terms = measures->part[j - first].terms.lane[l];
    const PetscReal jitter = PetscMin(JITTER_NOISE * PETSC_MACHINE_EPSILON * measures->part[j - first].jitter.lane[l], MOST_JITTER * terms);
    const PetscReal rounding = TERMS_NOISE * PETSC_MACHINE_EPSILON * terms + jitter;
    const PetscReal noise = (j >= 2 ? rounding / NoiseGain(factors, panel, j) : rounding) + inherited;
    BVP4Tail       *result = BVP4TailOf_Private(factors, solution, p, j);

    *result = (BVP4Tail){.terms = terms, .rounding = rounding};
    if (tail > noise) {
      result->tail = tail;
      result->aliasing = Aliasing(tail, measures->part[j - first].middle.lane[l]);
    }
    inherited = noise * width / factors->mesh->rule->n * (j == 2 ? panel->flexibility : 1);
    inherited /= Damping(factors, panel);
  }
}

PetscErrorCode BVP4SolutionMeasure_Private(const BVP4Factors *factors, BVP4Solution *solution)
{
  const BVP4Local *local = &factors->local;
  const size_t     m = local->lanes.m;
  BVP4LaneSizes    lanes = {0};
  BVP4Measures     measures;

  PetscFunctionBegin;
  if (solution->measured) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(
    BVP4BufferReserve_Private(&solution->memory_measures, BVP4_ARRAY(solution->panels, m), BVP4_ARRAY(solution->tails, m * local->parts)));
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    local->kernel->measure(local, k, solution->u.y, BVP4LocalBatch_Private(local, solution->u.sigma, k),
                           BVP4LocalBatch_Private(local, solution->right.f, k), &measures);
    for (PetscInt l = 0, p = k; p < local->lanes.m; l++, p += local->lanes.batches) {
      ReadLane(factors, &measures, l, p, solution);
      for (PetscInt j = 0; j < 4; j++) lanes.y[j].lane[l] = PetscMax(lanes.y[j].lane[l], measures.size[j].lane[l]);
      lanes.bending.lane[l] = PetscMax(lanes.bending.lane[l], measures.curvature.lane[l]);
      lanes.check.lane[l] += 0 * (measures.part[0].tail.lane[l] + measures.spread[0].lane[l]);
    }
  }
  PetscCall(BVP4GatherSizes_Private(factors, 1, &lanes, &solution->size));
  if (factors->border.any) PetscCall(BVP4BorderMeasure_Private(factors, solution));
  solution->measured = PETSC_TRUE;
  solution->propagated = PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each integration of a tail divides it by about n / h. A stray load acts like a point force. */
void BVP4LocalErrors_Private(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt i, const PetscReal tail[4],
                             const PetscReal stray[4], PetscReal error[4])
{
  const BVP4PanelMeasures *panel = &solution->panels[i];
  const PetscReal          length = factors->mesh->domain->length, width = BVP4PanelWidth_Private(factors->mesh, i);
  const PetscReal          varying = panel->stiffness * length > width ? width / panel->stiffness : length;
  const PetscReal          near = width / (2 * factors->mesh->rule->n), damping = Damping(factors, panel);
  const PetscReal          far = PetscMax(near / damping, STRAY_REACH * varying);
  PetscReal                own = 0, felt = 0;

  for (PetscInt j = 3; j >= 0; j--) {
    if (j == 1) { /* from M to u'' */
      own *= panel->flexibility;
      felt /= factors->stiffness;
    }
    own = PetscMax(tail[j], own / damping) * near;
    felt = PetscMax(stray[j], felt * far);
    error[j] = PetscMax(own, felt);
  }
}

/* The worst error over its scale, up to the component `highest`. */
static PetscReal Indicator(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt highest, const PetscReal error[4])
{
  PetscReal scale[4], worst = 0;

  BVP4Scales_Private(factors, solution, &solution->size, scale);
  for (PetscInt j = 0; j <= highest; j++)
    if (error[j] > worst * scale[j]) worst = error[j] < scale[j] ? error[j] / scale[j] : 1;
  return worst;
}

static PetscReal Truncation(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt i, PetscInt highest)
{
  const PetscReal near = BVP4PanelWidth_Private(factors->mesh, i) / (2 * factors->mesh->rule->n);
  PetscReal       tail[4] = {0}, stray[4] = {0}, error[4], scale[4];

  for (PetscInt j = BVP4FirstPart_Private(factors->local.form); j < 4; j++) {
    tail[j] = BVP4TailOf_Private(factors, solution, i, j)->tail;
    stray[j] = BVP4TailOf_Private(factors, solution, i, j)->aliasing * near;
  }
  BVP4LocalErrors_Private(factors, solution, i, tail, stray, error);
  BVP4Scales_Private(factors, solution, &solution->size, scale);
  for (PetscInt j = 0; j < 4; j++)
    if (solution->panels[i].spread[j] > CANCELLATION * scale[j])
      error[j] = PetscMax(error[j], PETSC_MACHINE_EPSILON * solution->panels[i].spread[j]);
  return Indicator(factors, solution, highest, error);
}

void BVP4Indicators_Private(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt highest, PetscReal tol,
                            BVP4PanelError errors[])
{
  const PetscInt m = factors->mesh->partition.m;

  for (PetscInt i = 0; i < m; i++) {
    const BVP4PanelMeasures *panel = &solution->panels[i];
    BVP4PanelError          *error = &errors[i];

    *error = (BVP4PanelError){.stiffness = panel->stiffness};
    if (i == 0 || i == m - 1) error->singular_end = BVP4EndsSingular_Private(factors, i);
    /* A solution that has overflowed says nothing, so all that can be done is to resolve the operator. */
    if (!solution->size.finite) error->indicator = panel->stiffness > factors->mesh->rule->n ? 1 : 0;
    else if (solution->outcome.reason < 0 && BVP4IsTooWide_Private(panel)) error->indicator = 1;
    else error->indicator = Truncation(factors, solution, i, highest);
    if (error->indicator > tol && BVP4IsStiff_Private(factors, panel)) BVP4LocateLayers_Private(factors, solution, i, error);
  }
  if (factors->border.any) BVP4BorderIndicate_Private(factors, solution, errors);
}

PetscErrorCode BVP4SolutionAssess_Private(const BVP4Factors *factors, BVP4Solution *solution, PetscReal tol, BVP4PanelError errors[])
{
  PetscFunctionBegin;
  PetscCall(BVP4SolutionMeasure_Private(factors, solution));
  BVP4Indicators_Private(factors, solution, 3, tol, errors);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscReal BVP4SolutionNoteHidden_Private(const BVP4Factors *factors, BVP4Solution *solution, PetscInt i, PetscInt j, PetscReal force)
{
  BVP4Tail *tail = BVP4TailOf_Private(factors, solution, i, j);
  PetscReal none[4] = {0}, stray[4] = {0}, error[4];

  tail->hidden = PetscMax(tail->hidden, force);
  stray[j] = force;
  BVP4LocalErrors_Private(factors, solution, i, none, stray, error);
  return Indicator(factors, solution, 3, error);
}

PetscReal BVP4RelativeError_Private(PetscReal length, const BVP4Sizes *error, const BVP4Sizes *size, const BVP4Sizes *imposed)
{
  const PetscReal errors[3] = {error->y[0], error->y[1], error->curvature}, sizes[3] = {size->y[0], size->y[1], size->curvature};
  const PetscReal floors[3] = {imposed->y[0], imposed->y[1], imposed->curvature};
  PetscReal       worst = 0, scale = 0;

  for (PetscInt j = 0; j < 3; j++) {
    const PetscReal fallback = PetscMax(scale / length, floors[j]);

    scale = ALL_ERROR * errors[j] >= sizes[j] ? PetscMax(sizes[j], fallback) : sizes[j];
    if (errors[j] != 0) worst = PetscMax(worst, errors[j] < scale ? errors[j] / scale : 1);
  }
  return worst;
}
