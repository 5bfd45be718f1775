/* The equation between the nodes. Whatever the nodes missed of the data shows as a residual that sigma's tail does not explain.
   It is sought on an even grid, and just inside the ends of each panel, where the nodes leave a gap. */
#include "solver/impls/causal/causal.h"

#define MARGIN 16 /* on the residual that a tail explains */

/* The first points of each chunk. The middle node keeps a4's sign on record. */
enum {
  LEFT_END,
  RIGHT_END,
  MIDDLE,
  GRID
};

typedef struct {
  BVP4        bvp;
  PetscInt    panel;
  BVP4Series  series;
  PetscReal   allowed[6], explained; /* the rounding of each term, and the excess that is no news */
  PetscReal   load, place;           /* the largest stray load on the panel */
  BVP4Faults  faults;
  BVP4Samples samples;
} Scan;

static void BeginPanel(Scan *scan, const BVP4Piecewise *u, PetscInt i)
{
  const PetscReal rounding = 32 * PETSC_MACHINE_EPSILON;

  scan->panel = i;
  scan->load = 0;
  scan->place = u->partition->x[i];
  scan->explained = MARGIN * ((BVP4_Causal *)scan->bvp->data)->tails[i].noise;
  BVP4PiecewiseSeries_Private(u, i, &scan->series);
  BVP4SeriesAbsorbState_Private(&scan->series);
  for (PetscInt j = 0; j < 5; j++) {
    scan->allowed[j] = 0;
    for (PetscInt k = 0; k < u->rule->n + 4; k++) scan->allowed[j] += rounding * PetscAbsScalar(scan->series.c[j][k]);
  }
  scan->allowed[5] = rounding;
}

/* Finds the excess at the samples' points. Faults count from point `strict` on: data may be singular, or 0/0, at an end. */
static PetscErrorCode Sample(Scan *scan, PetscInt strict, PetscBool *news)
{
  const BVP4_Causal *causal = scan->bvp->data;
  BVP4Samples       *samples = &scan->samples;
  PetscReal          largest = 0;
  int                seen;

  PetscFunctionBegin;
  PetscCall(BVP4CausalSampleBetween_Private(scan->bvp, &scan->series, scan->allowed, samples, &largest, &seen));
  if (BVP4CausalFaulty_Private(causal->seen | seen)) {
    PetscScalar *a[5];

    for (PetscInt j = 0; j < 5; j++) a[j] = samples->a[j] + strict;
    BVP4FaultsNote_Private(&scan->faults, samples->count - strict, samples->x + strict, a, samples->f + strict);
  }
  *news = (PetscBool)(largest > scan->explained);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscReal Excess(const Scan *scan, PetscInt k)
{
  const PetscReal excess = scan->samples.excess[k] - scan->explained;

  return excess > 0 && excess <= PETSC_MAX_REAL ? excess : 0;
}

static void Note(Scan *scan, PetscReal x, PetscReal load)
{
  if (load <= scan->load) return;
  scan->load = load;
  scan->place = x;
}

/* No point is taken nearer than this to an end of the panel, which a jump in the data may miss by a few units of rounding. */
static PetscReal Clearance(const Scan *scan, PetscReal end)
{
  return 64 * PETSC_MACHINE_EPSILON * PetscMax(PetscAbsReal(end), scan->series.h);
}

/* Walks from the outermost node toward an end, in pairs of points close together. Where a pair disagrees, the data is rounding noise,
   as (1 - cos x) / x^2 is near 0, and nothing nearer can be trusted. */
static PetscErrorCode Walk(Scan *scan, PetscReal end, PetscReal inward)
{
  PetscReal    d = scan->series.h * scan->bvp->mesh.rule->s[0] / 4;
  BVP4Samples *samples = &scan->samples;
  PetscBool    news = PETSC_FALSE;

  PetscFunctionBegin;
  samples->count = 0;
  while (d >= Clearance(scan, end) && samples->count < BVP4_SCAN_CHUNK) {
    samples->x[samples->count++] = end + inward * d;
    samples->x[samples->count++] = end + inward * (d + d / 65536);
    d /= 4;
  }
  if (!samples->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Sample(scan, samples->count, &news));
  for (PetscInt k = 0; news && k < samples->count; k += 2) {
    const PetscReal first = Excess(scan, k), second = Excess(scan, k + 1);

    if (PetscAbsReal(first - second) > PetscMax(first, second) / 16 + scan->explained) break;
    Note(scan, samples->x[k], PetscMin(first, second) * 3 * PetscAbsReal(samples->x[k] - end));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The grid is offset by an irrational part of its spacing, to miss the round numbers at which data is often 0/0. */
static PetscErrorCode ScanPanel(Scan *scan)
{
  const BVP4Mesh *mesh = &scan->bvp->mesh;
  const PetscReal a = mesh->partition.a, b = mesh->partition.b, spacing = (b - a) / scan->bvp->settings.scan_points,
                  offset = (PetscReal)0.381966;
  const PetscReal left = mesh->partition.x[scan->panel], right = mesh->partition.x[scan->panel + 1];
  const PetscReal first = left + Clearance(scan, left), last = right - Clearance(scan, right);
  const PetscInt  stop = (PetscInt)PetscCeilReal((last - a) / spacing - offset);
  PetscInt        next = (PetscInt)PetscCeilReal((first - a) / spacing - offset);
  PetscBool       walk[2] = {(PetscBool)(left == a), (PetscBool)(right == b)}, news = PETSC_FALSE;
  BVP4Samples    *samples = &scan->samples;

  PetscFunctionBegin;
  if (!(first < last)) PetscFunctionReturn(PETSC_SUCCESS);
  do {
    const PetscInt points = PetscMax(0, PetscMin(stop - next, BVP4_SCAN_CHUNK - GRID));
    PetscInt       worst = MIDDLE;

    samples->x[LEFT_END] = first;
    samples->x[RIGHT_END] = last;
    samples->x[MIDDLE] = left + scan->series.h * mesh->rule->s[mesh->rule->n / 2];
    for (PetscInt k = 0; k < points; k++) samples->x[GRID + k] = a + ((next + k) + offset) * spacing;
    samples->count = GRID + points;
    next += points;
    PetscCall(Sample(scan, MIDDLE, &news));
    if (!news) continue;
    for (PetscInt k = GRID; k < samples->count; k++)
      if (Excess(scan, k) > Excess(scan, worst)) worst = k;
    Note(scan, samples->x[worst], Excess(scan, worst) * PetscMin(scan->series.h / mesh->rule->n, 16 * spacing));
    for (PetscInt end = LEFT_END; end <= RIGHT_END; end++)
      if (Excess(scan, end) > 0) walk[end] = PETSC_TRUE;
  } while (next < stop);
  if (walk[LEFT_END]) PetscCall(Walk(scan, left, 1));
  if (walk[RIGHT_END]) PetscCall(Walk(scan, right, -1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CausalScan_Private(BVP4 bvp, PetscReal places[])
{
  BVP4_Causal  *causal = bvp->data;
  BVP4Piecewise u = {.partition = &bvp->mesh.partition, .rule = bvp->mesh.rule};
  Scan          scan;

  PetscFunctionBegin;
  scan.bvp = bvp;
  scan.faults = (BVP4Faults)BVP4_NO_FAULTS;
  PetscCall(BVP4CausalMeasure_Private(bvp, &causal->load, causal->u));
  PetscUseTypeMethod(bvp, getsolution, &u.y, &u.sigma);
  for (PetscInt i = 0; i < u.partition->m; i++) {
    BeginPanel(&scan, &u, i);
    if (causal->sampled && bvp->settings.scan_points) PetscCall(ScanPanel(&scan));
    causal->tails[i].hidden = scan.load;
    if (places) places[i] = scan.place;
  }
  PetscCall(BVP4FaultsRaise_Private(bvp, &scan.faults));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Scan_Causal(BVP4 bvp, BVP4PanelError errors[], PetscReal places[])
{
  const BVP4_Causal *causal = bvp->data;

  PetscFunctionBegin;
  PetscCall(BVP4CausalScan_Private(bvp, places));
  for (PetscInt i = 0; i < bvp->mesh.partition.m; i++)
    errors[i] = (BVP4PanelError){.indicator = BVP4CausalIndicator_Private(bvp, i, 3, 0, causal->tails[i].hidden),
                                 .stiffness = causal->tails[i].stiffness};
  PetscFunctionReturn(PETSC_SUCCESS);
}
