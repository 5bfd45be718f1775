/* Conditions with terms at inner points, integrals and tails.

   On each panel such a term is a linear function of the state y and the slopes sigma: its share. Since sigma is (the slopes from a zero
   state) + Z y, the share puts weights on y into the border of the match, and the rest into the border's right side. */
#include "causal/steps.h"
#include "equation/faults.h"

/* The tail of a weight is noise up to this many units of the rounding of its values and of their places. */
#define WEIGHT_NOISE 45

/* The component in whose slope a singular solution shows. In forces, M and V can be smooth where u'' is infinite. */
static PetscInt TailComponent(BVP4Form form)
{
  return form == BVP4_FORM_FORCES ? 1 : 3;
}

/* The values of one part of a function on panel p, which are the width of a batch apart. */
static const PetscScalar *Slopes(const BVP4Local *local, const PetscScalar sigma[], PetscInt p, PetscInt part)
{
  return sigma + BVP4LanesIndex_Private(&local->lanes, local->parts * local->rule->N, p, part * local->rule->N);
}

static PetscScalar Coefficient(const BVP4Rule *rule, PetscInt degree, const PetscScalar values[], PetscInt stride)
{
  PetscScalar sum = 0;

  for (PetscInt i = 0; i < rule->n; i++) sum += rule->legendre[degree * rule->N + i] * values[i * stride];
  return sum;
}

/* The size of a series at this degree, from two coefficients, since symmetry can remove one. */
static PetscReal Tail(const BVP4Rule *rule, PetscInt degree, const PetscScalar values[], PetscInt stride)
{
  return PetscMax(PetscAbsScalar(Coefficient(rule, PetscMax(degree, 0), values, stride)),
                  PetscAbsScalar(Coefficient(rule, PetscMax(degree - 1, 0), values, stride)));
}

/* Sets the local panels that a term touches, from range[0] up to range[1]. */
static void FindPanels(const BVP4Partition *partition, const BVP4BorderTerm *term, PetscInt range[2])
{
  const PetscReal *left = partition->x, *right = partition->x + 1;
  const PetscInt   m = partition->m;

  if (term->kind == BVP4_BORDER_TAIL) {
    const PetscInt p = BVP4PanelAtEnd_Private(partition, term->end);

    range[0] = PetscMax(p, 0);
    range[1] = p + 1;
  } else if (term->kind == BVP4_BORDER_POINT) {
    range[0] = BVP4CountBelow_Private(m, term->from_left ? right : left, term->from, PETSC_FALSE);
    range[1] = BVP4CountBelow_Private(m, term->from_left ? right : left, term->from, PETSC_TRUE);
  } else {
    range[0] = BVP4CountBelow_Private(m, left, PetscMin(term->from, term->to), PETSC_FALSE);
    range[1] = PetscMax(range[0], BVP4CountBelow_Private(m, right, PetscMax(term->from, term->to), PETSC_TRUE));
  }
}

/* Adds `weight` times component j at a node, or for node n at the right end, as local/local.h writes it. */
static void AddValue(const BVP4Local *local, PetscReal h, PetscInt node, PetscInt j, PetscScalar weight, BVP4Share *share)
{
  const BVP4Rule  *rule = local->rule;
  const PetscBool  forces = (PetscBool)(local->form == BVP4_FORM_FORCES);
  const PetscInt   folds = forces ? 1 : 4 - j;
  const PetscReal *integral = node < rule->n ? rule->integral[4 - folds] + node * rule->N : rule->total[4 - folds];
  const PetscReal  distance = h * (node < rule->n ? rule->s[node] : 2);
  PetscScalar     *slopes = share->slopes + (forces ? j * rule->n : 0), taylor = weight;

  for (PetscInt k = 0; k < folds; k++) {
    share->state[j + k] += taylor;
    taylor *= distance / (k + 1);
    weight *= h;
  }
  for (PetscInt i = 0; i < rule->n; i++) slopes[i] += weight * integral[i];
}

/* The tail of a weight, unless it is noise. */
static PetscReal WeightTail(const BVP4Rule *rule, const PetscReal x[], const PetscScalar w[])
{
  const PetscReal tail = Tail(rule, rule->n - 1, w, 1), width = x[rule->n - 1] - x[0];
  PetscReal       largest = 0, variation = 0;

  for (PetscInt i = 0; i < rule->n; i++) {
    largest = PetscMax(largest, PetscAbsScalar(w[i]));
    variation = PetscMax(variation, PetscAbsScalar(w[i] - w[0]));
  }
  return tail > WEIGHT_NOISE * PETSC_MACHINE_EPSILON *
                  (largest + variation * PetscMin(PetscAbsReal(x[0]) / width, 1 / PETSC_SQRT_MACHINE_EPSILON))
           ? tail
           : 0;
}

/* Lowers *fault to any place at which a weight is not finite. */
static PetscErrorCode AddIntegral(const BVP4Factors *factors, const BVP4BorderTerm *term, BVP4Share *share, PetscReal *fault)
{
  const BVP4Rule    *rule = factors->mesh->rule;
  const PetscReal    h = BVP4PanelWidth_Private(factors->mesh, share->panel) / 2, sign = term->from < term->to ? 1 : -1;
  PetscScalar        w[4][BVP4_MAX_NODES] = {{0}};
  PetscScalar *const out[4] = {w[0], w[1], w[2], w[3]};
  PetscReal          x[BVP4_MAX_NODES];

  PetscFunctionBegin;
  BVP4PanelNodes_Private(factors->mesh, share->panel, x);
  PetscCall(term->sample(term->ctx, rule->n, x, out));
  for (PetscInt j = 0; j < 4; j++) {
    for (PetscInt i = 0; i < rule->n; i++) {
      if (i) share->jitter[j] += PETSC_MACHINE_EPSILON / 4 * PetscAbsReal(x[i]) * PetscAbsScalar(w[j][i] - w[j][i - 1]);
      if (w[j][i] == 0) continue;
      if (!BVP4IsFinite_Private(w[j][i])) *fault = PetscMin(*fault, x[i]);
      AddValue(&factors->local, h, i, j, sign * h * rule->w[i] * w[j][i], share);
      share->mass[j] += h * rule->w[i] * PetscAbsScalar(w[j][i]);
    }
    if (share->mass[j] > 0) share->missed[j] = 2 * h * WeightTail(rule, x, w[j]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FillShare(const BVP4Factors *factors, const BVP4BorderTerm *term, BVP4Share *share, PetscReal *fault)
{
  const BVP4Local *local = &factors->local;
  const PetscInt   n = local->rule->n;

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(share->slopes, local->parts * n));
  if (term->kind == BVP4_BORDER_INTEGRAL) PetscCall(AddIntegral(factors, term, share, fault));
  else if (term->kind == BVP4_BORDER_TAIL) {
    PetscScalar *slopes = share->slopes + (TailComponent(local->form) - BVP4FirstPart_Private(local->form)) * n;

    for (PetscInt i = 0; i < n; i++) slopes[i] = local->rule->legendre[(n - 1 - term->order) * local->rule->N + i];
  } else if (term->from_left) {
    for (PetscInt j = 0; j < 4; j++) AddValue(local, BVP4PanelWidth_Private(factors->mesh, share->panel) / 2, n, j, term->weight[j], share);
  } else PetscCall(PetscArraycpy(share->state, term->weight, 4));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindShares(BVP4Factors *factors, PetscReal *fault)
{
  const BVP4Conditions       *conditions = factors->equation.conditions;
  const BVP4BorderTerm *const end = conditions->border + conditions->nborder;
  const size_t                values = (size_t)factors->local.parts * factors->local.rule->n;
  BVP4Border                 *border = &factors->border;
  PetscInt                    range[2], count = 0;
  PetscScalar                *slopes;

  PetscFunctionBegin;
  for (const BVP4BorderTerm *term = conditions->border; term < end; term++) {
    FindPanels(&factors->mesh->partition, term, range);
    count += range[1] - range[0];
  }
  PetscCall(BVP4BufferReserve_Private(&border->memory, BVP4_ARRAY(border->shares, count), BVP4_ARRAY(slopes, count * values)));
  for (const BVP4BorderTerm *term = conditions->border; term < end; term++) {
    FindPanels(&factors->mesh->partition, term, range);
    for (PetscInt p = range[0]; p < range[1]; p++, slopes += values) {
      BVP4Share *share = &border->shares[border->count++];

      *share = (BVP4Share){.kind = term->kind, .row = term->row, .panel = p, .slopes = slopes};
      PetscCall(FillShare(factors, term, share, fault));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds state + slopes . Z to the weights. */
static void AddWeights(const BVP4Local *local, const BVP4Share *share, PetscScalar weights[4])
{
  const PetscInt     n = local->rule->n, N = local->rule->N, width = local->lanes.width;
  const PetscScalar *z = local->z + BVP4LanesIndex_Private(&local->lanes, 4 * local->parts * N, share->panel, 0);

  for (PetscInt c = 0; c < 4; c++) {
    PetscScalar sum = 0;

    for (PetscInt part = 0; part < local->parts; part++)
      for (PetscInt i = 0; i < n; i++) sum += share->slopes[part * n + i] * z[(4 * (part * N + i) + c) * width];
    weights[c] += share->state[c] + sum;
  }
}

/* A unit load causes a component j of about length^(4 - j), with the length on which solutions vary. */
static PetscReal Typical(const BVP4Factors *factors, const BVP4Band *band, const BVP4Share *share)
{
  const PetscReal length = band->length[BVP4LanesIndex_Private(&band->lanes, 1, share->panel, 0)];
  PetscReal       sum = BVP4_TINY;

  for (PetscInt j = 0; j < 4; j++)
    sum += PetscAbsScalar(share->state[j]) * PetscPowRealInt(length, 4 - j) * (j < 2 ? 1 : factors->stiffness);
  return sum;
}

void BVP4BorderBegin_Private(const BVP4Conditions *conditions, BVP4Border *border)
{
  *border = (BVP4Border){.any = (PetscBool)(conditions->nborder > 0), .memory = border->memory};
  for (PetscInt i = 0; i < conditions->nborder; i++)
    if (conditions->border[i].kind == BVP4_BORDER_TAIL) border->forced[conditions->border[i].end]++;
}

PetscErrorCode BVP4BorderSetUp_Private(BVP4Factors *factors, BVP4Band *band)
{
  const BVP4Partition *partition = &factors->mesh->partition;
  BVP4Border          *border = &factors->border;
  PetscReal            fault = PETSC_MAX_REAL;

  PetscFunctionBegin;

  PetscCall(FindShares(factors, &fault));
  if (factors->equation.failure) PetscCall(BVP4RaiseFailure_Private(partition->comm, factors->equation.failure));
  PetscCall(BVP4Reduce_Private(partition, &fault, 1, MPIU_REAL, MPIU_MIN));
  PetscCheck(fault == PETSC_MAX_REAL, partition->comm, PETSC_ERR_USER_INPUT,
             "A weight in the integral of a condition is not finite at x = %g", (double)fault);
  PetscCall(BVP4BandUseInner_Private(band));
  for (const BVP4Share *share = border->shares; share < border->shares + border->count; share++) {
    AddWeights(&factors->local, share, band->inner[share->panel][share->row]);
    if (share->kind != BVP4_BORDER_TAIL) border->typical[share->row] += Typical(factors, band, share);
  }
  PetscCall(BVP4Reduce_Private(partition, border->typical, 4, MPIU_REAL, MPIU_SUM));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Returns the value of a share, and adds the sizes of its terms to *terms. */
static PetscScalar Evaluate(const BVP4Local *local, const BVP4Share *share, const PetscScalar y[], const PetscScalar sigma[],
                            PetscReal *terms)
{
  const PetscInt n = local->rule->n;
  PetscScalar    sum = 0;

  for (PetscInt part = 0; part < local->parts; part++) {
    const PetscScalar *slopes = Slopes(local, sigma, share->panel, part);

    for (PetscInt i = 0; i < n; i++) {
      const PetscScalar term = share->slopes[part * n + i] * slopes[i * local->lanes.width];

      sum += term;
      if (terms) *terms += PetscAbsScalar(term);
    }
  }
  for (PetscInt j = 3; y && j >= 0; j--) {
    const PetscScalar term = share->state[j] * y[4 * (size_t)share->panel + j];

    sum += term;
    if (terms) *terms += PetscAbsScalar(term);
  }
  return sum;
}

/* Kahan's summation keeps the rounding of an integral from growing with the number of panels. */
PetscErrorCode BVP4BorderSubtract_Private(const BVP4Factors *factors, const PetscScalar y[], const PetscScalar sigma[], PetscScalar r[4])
{
  const BVP4Border *border = &factors->border;
  PetscScalar       sum[4] = {0}, excess[4] = {0};

  PetscFunctionBegin;
  for (const BVP4Share *share = border->shares; share < border->shares + border->count; share++) {
    const PetscScalar before = sum[share->row], value = Evaluate(&factors->local, share, y, sigma, NULL) - excess[share->row];

    sum[share->row] += value;
    excess[share->row] = (sum[share->row] - before) - value;
  }
  PetscCall(BVP4Reduce_Private(&factors->mesh->partition, sum, 4, MPIU_SCALAR, MPIU_SUM));
  for (PetscInt i = 0; i < 4; i++) r[i] -= sum[i];
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4BorderSubtractTranspose_Private(const BVP4Factors *factors, const PetscScalar r[4], BVP4Discrete weights)
{
  const BVP4Local  *local = &factors->local;
  const BVP4Border *border = &factors->border;
  const PetscInt    n = local->rule->n, width = local->lanes.width;

  for (const BVP4Share *share = border->shares; share < border->shares + border->count; share++) {
    PetscScalar *sigma = weights.sigma + BVP4LanesIndex_Private(&local->lanes, local->parts * local->rule->N, share->panel, 0);

    for (PetscInt part = 0; part < local->parts; part++)
      for (PetscInt i = 0; i < n; i++) sigma[part * local->block + i * width] -= r[share->row] * share->slopes[part * n + i];
    for (PetscInt j = 0; j < 4; j++) weights.y[4 * (size_t)share->panel + j] -= r[share->row] * share->state[j];
  }
}

/* These weights times the sizes of the components on a share's panel. */
static PetscReal Weigh(const BVP4Solution *solution, const BVP4Share *share, const PetscReal weights[4])
{
  PetscReal sum = 0;

  for (PetscInt j = 0; j < 4; j++) sum += weights[j] * solution->panels[share->panel].size[j];
  return sum;
}

PetscErrorCode BVP4BorderMeasure_Private(const BVP4Factors *factors, BVP4Solution *solution)
{
  const BVP4Border *border = &factors->border;
  PetscReal         sums[2][4] = {{0}};

  PetscFunctionBegin;
  for (const BVP4Share *share = border->shares; share < border->shares + border->count; share++) {
    PetscReal terms = 0;

    (void)Evaluate(&factors->local, share, solution->u.y, solution->u.sigma, &terms);
    sums[0][share->row] += PetscMax(terms, Weigh(solution, share, share->mass));
    sums[1][share->row] += Weigh(solution, share, share->missed) + Weigh(solution, share, share->jitter);
    /* The true solution's last coefficients are not quite zero. */
    if (share->kind == BVP4_BORDER_TAIL)
      sums[1][share->row] += BVP4TailOf_Private(factors, solution, share->panel, TailComponent(factors->local.form))->tail;
  }
  PetscCall(BVP4Reduce_Private(&factors->mesh->partition, sums, 8, MPIU_REAL, MPIU_SUM));
  PetscCall(PetscArraycpy(solution->border_terms, sums[0], 4));
  PetscCall(PetscArraycpy(solution->border_missed, sums[1], 4));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4BorderIndicate_Private(const BVP4Factors *factors, const BVP4Solution *solution, BVP4PanelError errors[])
{
  const BVP4Border *border = &factors->border;

  for (const BVP4Share *share = border->shares; share < border->shares + border->count; share++) {
    const PetscReal missed = Weigh(solution, share, share->missed), terms = solution->border_terms[share->row];
    BVP4PanelError *error = &errors[share->panel];

    if (missed > error->indicator * terms)
      *error =
        (BVP4PanelError){.indicator = PetscMin(1, missed / terms), .stiffness = error->stiffness, .singular_end = error->singular_end};
  }
}

PetscReal BVP4FreeTail_Private(const BVP4Factors *factors, const PetscScalar sigma[], PetscInt p, PetscInt j)
{
  const BVP4Local *local = &factors->local;
  const PetscInt   forced = BVP4ForcedCount_Private(factors, p);

  if (!forced || j != TailComponent(local->form)) return 0;
  return Tail(local->rule, local->rule->n - 1 - forced, Slopes(local, sigma, p, j - BVP4FirstPart_Private(local->form)),
              local->lanes.width);
}
