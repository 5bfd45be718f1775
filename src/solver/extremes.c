/* The extremes of a quantity q = sum_j w_j(x) u^(j). Cheap bounds rule out most panels, the Legendre series of q most of the rest,
   and on those that remain the stationary points of that series are compared with the panel's ends. */
#include "solver/bvp4impl.h"

enum {
  POINTS = BVP4_MAX_NODES + 2, /* the most that are evaluated on a panel at once */
  BATCH = 512                  /* the points at which a beam's weights are sampled at once, for several panels */
};

typedef struct {
  PetscReal x, value;
} Record;

/* Index 0 seeks the maximum of -q and index 1 that of q. */
typedef struct {
  BVP4Piecewise   u;
  BVP4Text       *text;
  BVP4Quantity    quantity;
  BVP4Part        part;
  const BVP4Rule *rule;       /* n + 4 nodes, which hold the polynomial of u */
  PetscReal       reached[2]; /* values that are attained somewhere, on any rank */
  PetscReal       scale;      /* the largest |q| seen */
  Record          best[2];
} Search;

static PetscReal Part(const Search *s, PetscScalar value)
{
  return s->part == BVP4_PART_ABS ? PetscAbsScalar(value) : s->part == BVP4_PART_REAL ? PetscRealPart(value) : PetscImaginaryPart(value);
}

/* Values nearer than this count as equal: a few roundings in the solve and in a sum of about twenty terms. */
static PetscReal Slack(const Search *s)
{
  return 32 * PETSC_MACHINE_EPSILON * s->scale;
}

static void NoteSize(Search *s, PetscScalar value)
{
  const PetscReal size = PetscAbsScalar(value);

  if (size > s->scale && size < PETSC_MAX_REAL) s->scale = size;
}

static void Offer(Search *s, int side, Record record)
{
  if (record.value > s->best[side].value + Slack(s)) s->best[side] = record;
}

/* Whether a value within `radius` of `centre` could be an extreme. It could if either is not a number. */
static PetscBool Promising(const Search *s, PetscReal centre, PetscReal radius)
{
  for (int side = 0; side < 2; side++) {
    const PetscReal top = (side ? centre : -centre) + radius;

    if (!(top < s->reached[side] - Slack(s) || top <= s->best[side].value + Slack(s))) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

/* Sets w[j - 1] to the weights of u', u'' and u''' in the moment or the shear. */
static PetscErrorCode Weights(const Search *s, PetscBool from_left, PetscInt count, const PetscReal x[], PetscScalar w[3][BATCH])
{
  PetscFunctionBegin;
  for (int j = 0; j < 3; j++) PetscCall(PetscArrayzero(w[j], count));
  if (s->quantity == BVP4_SHEAR) PetscCall(BVP4TextBeam_Private(s->text, from_left, 0, count, x, w[2], w[1], w[0]));
  else PetscCall(BVP4TextBeam_Private(s->text, from_left, 0, count, x, w[1], w[0], w[2]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether q holds u^(j), for a moment or a shear. */
static PetscBool Holds(const Search *s, PetscInt j)
{
  return (PetscBool)(s->quantity == BVP4_SHEAR || j == 2);
}

static PetscErrorCode Evaluate(const Search *s, const BVP4Series *series, PetscBool from_left, PetscInt count, const PetscReal x[],
                               PetscScalar q[])
{
  PetscScalar w[3][BATCH], values[POINTS];

  PetscFunctionBegin;
  if (s->quantity <= BVP4_D4U) {
    BVP4SeriesEvaluate_Private(series, (PetscInt)s->quantity, count, x, q);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(Weights(s, from_left, count, x, w));
  PetscCall(PetscArrayzero(q, count));
  for (PetscInt j = 1; j <= 3; j++) {
    if (!Holds(s, j)) continue;
    BVP4SeriesEvaluate_Private(series, j, count, x, values);
    for (PetscInt k = 0; k < count; k++) q[k] += w[j - 1][k] * values[k];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* How far a function strays on a panel from v[0], given its values v at n or more nodes. A polynomial of degree below n is nowhere
   larger than n times its root mean square, which the n Gauss nodes give exactly. */
static PetscReal Spread(PetscInt n, PetscInt count, const PetscScalar v[])
{
  PetscReal largest = 0;

  for (PetscInt k = 1; k < count; k++) largest = PetscMax(largest, PetscAbsScalar(v[k] - v[0]));
  return n * largest;
}

/* How far u^(j) strays on panel i from its value at the left end, for j < 4: the Taylor terms, and the integral of sigma, whose
   mean size is at most the largest at a node. */
static void Drifts(const BVP4Piecewise *u, PetscInt i, PetscReal drift[4])
{
  const PetscInt  n = u->rule->n;
  const PetscReal width = u->partition->x[i + 1] - u->partition->x[i];
  PetscReal       sigma = 0;

  for (PetscInt k = 0; k < n; k++) sigma = PetscMax(sigma, PetscAbsScalar(u->sigma[(size_t)n * i + k]));
  drift[3] = width * sigma;
  for (PetscInt j = 2; j >= 0; j--) drift[j] = width * (PetscAbsScalar(u->y[4 * i + j + 1]) + drift[j + 1]);
}

/* For `count` panels from `first`: a value that q attains on each, and how far it strays from it. */
static PetscErrorCode Enclose(Search *s, PetscInt first, PetscInt count, PetscReal centre[], PetscReal radius[])
{
  const PetscInt   n = s->u.rule->n;
  const PetscReal *ends = s->u.partition->x;
  PetscScalar      w[3][BATCH];

  PetscFunctionBegin;
  if (s->quantity > BVP4_D4U) {
    PetscReal x[BATCH], *next = x;

    for (PetscInt i = first; i < first + count; i++) {
      *next++ = ends[i];
      for (PetscInt k = 0; k < n; k++) *next++ = ends[i] + (ends[i + 1] - ends[i]) / 2 * s->u.rule->s[k];
    }
    PetscCall(Weights(s, PETSC_FALSE, count * (n + 1), x, w));
  }
  for (PetscInt i = first; i < first + count; i++) {
    const PetscScalar *y = s->u.y + 4 * i, *sigma = s->u.sigma + (size_t)n * i;
    PetscScalar        q = 0;
    PetscReal          drift[4];

    Drifts(&s->u, i, drift);
    if (s->quantity <= BVP4_D4U) {
      q = s->quantity == BVP4_D4U ? sigma[0] : y[s->quantity];
      radius[i] = s->quantity == BVP4_D4U ? Spread(n, n, sigma) : drift[s->quantity];
    } else {
      radius[i] = 0;
      for (PetscInt j = 1; j <= 3; j++) {
        const PetscScalar *weight = w[j - 1] + (i - first) * (n + 1);

        if (!Holds(s, j)) continue;
        q += weight[0] * y[j];
        radius[i] += PetscAbsScalar(weight[0]) * drift[j] + Spread(n, n + 1, weight) * (PetscAbsScalar(y[j]) + drift[j]);
      }
    }
    centre[i] = Part(s, q);
    NoteSize(s, q);
    if (-centre[i] > s->reached[0]) s->reached[0] = -centre[i];
    if (centre[i] > s->reached[1]) s->reached[1] = centre[i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the chosen part of sum c[k] P_k rises at t, from P'_(k+1) = (k + 1) P_k + t P'_k. */
static PetscBool Rises(const Search *s, PetscInt terms, const PetscScalar c[], PetscReal t)
{
  PetscScalar value = 0, slope = 0;
  PetscReal   below = 0, p = 1, dp = 0;

  for (PetscInt k = 0; k < terms; k++) {
    const PetscReal above = ((2 * k + 1) * t * p - k * below) * (1 / (PetscReal)(k + 1));

    value += c[k] * p;
    slope += c[k] * dp;
    dp = (k + 1) * p + t * dp;
    below = p;
    p = above;
  }
  if (s->part != BVP4_PART_ABS) return (PetscBool)(Part(s, slope) > 0);
  return (PetscBool)(value != 0 && PetscRealPart(slope / value) > 0);
}

/* Finds up to POINTS places in (-1, 1) where the series turns. Chebyshev points, eight for each term, separate them.
   Last terms that are only rounding beside the series' radius are dropped: a span of a beam mostly needs five. */
static PetscInt TurningPoints(const Search *s, const PetscScalar c[], PetscReal radius, PetscReal t[])
{
  PetscInt  terms = s->rule->n, cells, count = 0;
  PetscReal from = -1;
  PetscBool rose;

  while (terms > 2 && PetscAbsScalar(c[terms - 1]) < 16 * PETSC_MACHINE_EPSILON * radius) terms--;
  cells = 8 * terms;
  rose = Rises(s, terms, c, from);
  for (PetscInt cell = 1; cell <= cells && count < POINTS; cell++) {
    const PetscReal to = -PetscCosReal(PETSC_PI * cell / cells);

    if (Rises(s, terms, c, to) != rose) {
      PetscReal bracket[2] = {from, to};

      while (bracket[1] - bracket[0] > PETSC_MACHINE_EPSILON) {
        const PetscReal middle = (bracket[0] + bracket[1]) / 2;

        bracket[Rises(s, terms, c, middle) != rose] = middle;
      }
      t[count++] = bracket[0];
      rose = (PetscBool)!rose;
    }
    from = to;
  }
  return count;
}

static PetscErrorCode OfferPoints(Search *s, const BVP4Series *series, PetscBool from_left, PetscInt count, const PetscReal x[])
{
  PetscScalar q[POINTS];

  PetscFunctionBegin;
  PetscCall(Evaluate(s, series, from_left, count, x, q));
  for (PetscInt k = 0; k < count; k++) {
    Offer(s, 0, (Record){x[k], -Part(s, q[k])});
    Offer(s, 1, (Record){x[k], Part(s, q[k])});
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SearchPanel(Search *s, PetscInt i)
{
  const PetscInt   n = s->rule->n;
  const PetscReal *ends = s->u.partition->x + i, h = (ends[1] - ends[0]) / 2;
  PetscReal        x[POINTS], radius = 0;
  PetscScalar      q[POINTS], c[POINTS] = {0};
  PetscInt         found, inner = 0;
  BVP4Series       series;

  PetscFunctionBegin;
  BVP4PiecewiseSeries_Private(&s->u, i, &series);
  for (PetscInt k = 0; k < n; k++) x[k] = ends[0] + h * s->rule->s[k];
  PetscCall(Evaluate(s, &series, PETSC_FALSE, n, x, q));
  for (PetscInt k = 0; k < n; k++) {
    NoteSize(s, q[k]);
    for (PetscInt l = 0; l < n; l++) c[k] += s->rule->legendre[k * s->rule->N + l] * (q[l] - q[0]);
    if (k) radius += s->part == BVP4_PART_ABS ? PetscAbsScalar(c[k]) : PetscAbsReal(Part(s, c[k]));
  }
  c[0] += q[0];

  /* The ends come first, so that they win against a turning point that only rounding has moved off them. */
  PetscCall(OfferPoints(s, &series, PETSC_FALSE, 1, ends));
  PetscCall(OfferPoints(s, &series, PETSC_TRUE, 1, ends + 1));
  if (radius <= Slack(s) || !Promising(s, Part(s, c[0]), radius)) PetscFunctionReturn(PETSC_SUCCESS);
  found = TurningPoints(s, c, radius, x);
  for (PetscInt k = 0; k < found; k++) {
    const PetscReal place = ends[0] + h * (x[k] + 1);

    if (ends[0] < place && place < ends[1]) x[inner++] = place;
  }
  PetscCall(OfferPoints(s, &series, PETSC_FALSE, inner, x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SearchOwnPanels(Search *s)
{
  const BVP4Partition *partition = s->u.partition;
  const PetscInt       m = partition->m, step = BATCH / (s->u.rule->n + 1);
  PetscReal           *centre, *radius;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(m, &centre, m, &radius));
  for (PetscInt i = 0; i < m; i += step) PetscCall(Enclose(s, i, PetscMin(step, m - i), centre, radius));
  PetscCall(BVP4Reduce_Private(partition, s->reached, 2, MPIU_REAL, MPIU_MAX));
  PetscCall(BVP4Reduce_Private(partition, &s->scale, 1, MPIU_REAL, MPIU_MAX));
  for (PetscInt i = 0; i < m; i++)
    if (Promising(s, centre[i], radius[i])) PetscCall(SearchPanel(s, i));
  PetscCall(PetscFree2(centre, radius));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Every rank takes the leftmost record that is within the slack of the best. */
static PetscErrorCode Agree(Search *s)
{
  const BVP4Partition *partition = s->u.partition;
  PetscReal            top[3] = {s->best[0].value, s->best[1].value, s->scale};
  PetscMPIInt          winner[2];

  PetscFunctionBegin;
  PetscCall(BVP4Reduce_Private(partition, top, 3, MPIU_REAL, MPIU_MAX));
  s->scale = top[2];
  for (int side = 0; side < 2; side++) winner[side] = s->best[side].value >= top[side] - Slack(s) ? partition->rank : partition->size - 1;
  PetscCall(BVP4Reduce_Private(partition, winner, 2, MPI_INT, MPI_MIN));
  for (int side = 0; side < 2; side++) PetscCallMPI(MPI_Bcast(&s->best[side], 2, MPIU_REAL, winner[side], partition->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetExtremes(BVP4 bvp, BVP4Quantity quantity, BVP4Part part, PetscReal *xmin, PetscReal *min, PetscReal *xmax,
                               PetscReal *max)
{
  Search s = {.quantity = quantity, .part = part};

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveEnum(bvp, quantity, 2);
  PetscValidLogicalCollectiveEnum(bvp, part, 3);
  PetscCheck((unsigned)quantity <= BVP4_SHEAR, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "Unknown quantity %d", (int)quantity);
  PetscCheck((unsigned)part <= BVP4_PART_ABS, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "Unknown part %d", (int)part);
  PetscCall(BVP4GetSolution_Private(bvp, &s.u));
  s.text = bvp->problem.text;
  PetscCheck(quantity <= BVP4_D4U || (s.text && s.text->beam), BVP4Comm_Private(bvp), PETSC_ERR_ARG_WRONGSTATE,
             "Only a beam that was given as text has a moment and a shear");
  PetscCall(BVP4RuleGet_Private(PetscMin(s.u.rule->n + 4, BVP4_MAX_NODES), &s.rule));
  for (int side = 0; side < 2; side++) {
    s.reached[side] = PETSC_MIN_REAL;
    s.best[side] = (Record){s.u.partition->a, PETSC_MIN_REAL};
  }
  BVP4CallUntrapped_Private(SearchOwnPanels(&s));
  BVP4CallUntrapped_Private(Agree(&s));
  if (xmin) *xmin = s.best[0].x;
  if (min) *min = -s.best[0].value;
  if (xmax) *xmax = s.best[1].x;
  if (max) *max = s.best[1].value;
  PetscFunctionReturn(PETSC_SUCCESS);
}
