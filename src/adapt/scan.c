/* Each datum is compared with the polynomial through its values at a panel's nodes. A misfit that the tail of that polynomial does not
   explain is a feature that the nodes miss. It is sought on an even grid, and just inside the ends, where the nodes leave a gap. */
#include "adapt/scan.h"
#include "equation/faults.h"
#include "local/local.h"
#include "panel/series.h"

/* A tail explains a misfit of this many times n times its size: n for the ends of a panel with a singularity, the rest a margin. */
#define TAIL_MARGIN 4

/* The grid is offset by this irrational share of its spacing, to miss the round numbers at which data is often 0/0. */
#define GRID_OFFSET ((PetscReal)0.381966)

/* A feature that shows at one point of the grid is taken to lie within the first of these many spacings, and to be the second wide. */
#define FEATURE_REACH 2
#define FEATURE_WIDTH 16

/* No point is taken nearer than this many roundings to an end of a panel, which a jump in the data may miss by a few. */
#define CLEARANCE 64

/* The walk toward an end shortens its distance by WALK_RATIO at each step, and takes a second point farther by 1 / PAIR_RATIO. Where the
   two differ by more than 1 / NOISE_RATIO, the data is rounding noise, as (1 - cos x) / x^2 is near 0, and the walk stops. */
#define WALK_RATIO  4
#define PAIR_RATIO  65536
#define NOISE_RATIO 16

/* A coefficient that grows toward an end faster than this power of the distance is not integrable: the solution must cancel it. Its
   exponent is measured between two distances that differ by EXPONENT_RATIO. */
#define SINGULAR_EXPONENT ((PetscReal)0.9)
#define EXPONENT_RATIO    10000

enum {
  CHUNK = 256,
  ENDS = 2 /* the first points of a panel's first chunk, just inside its ends */
};

typedef struct {
  BVP4Polynomial polynomial;
  PetscReal      explained;
  PetscReal      amount, place; /* of the largest feature */
} Datum;

typedef struct {
  const BVP4Mesh        *mesh;
  const BVP4Equation    *equation;
  const BVP4Load        *load;
  const BVP4LocalKernel *kernel;
  PetscInt               ndata, used[BVP4_DATA]; /* the data that this problem has */
  PetscReal              spacing, gamma[BVP4_MAX_NODES + 1];
  BVP4Faults             faults;
  /* The panel: */
  PetscReal   left, right;
  PetscInt    power[2]; /* all data is multiplied by these powers of the distances from its ends, to take out a singularity */
  PetscScalar leading;  /* a4 at a node */
  Datum       datum[BVP4_DATA];
  /* The points: */
  PetscInt  count;
  PetscBool level; /* a4 and the weight are the same at all of them */
  _Alignas(64) PetscReal x[CHUNK], t[CHUNK], misfit[CHUNK], weight[CHUNK];
  _Alignas(64) PetscScalar values[BVP4_DATA][CHUNK], inverse[CHUNK], divided[CHUNK];
} Scan;

static PetscBool AllEqual(PetscInt count, const PetscScalar values[])
{
  return (PetscBool)(memcmp(values, values + 1, (size_t)(count - 1) * sizeof(*values)) == 0);
}

static PetscBool IsWeighted(const Scan *scan)
{
  return (PetscBool)(scan->power[0] || scan->power[1]);
}

static PetscInt Padded(PetscInt count)
{
  return (count + BVP4_MISFIT_GROUP - 1) / BVP4_MISFIT_GROUP * BVP4_MISFIT_GROUP;
}

static PetscErrorCode Sample(Scan *scan)
{
  const BVP4Points   points = {.count = scan->count, .x = scan->x};
  const PetscReal    width = scan->right - scan->left, stretch = 2 / width;
  const PetscScalar *a4 = scan->values[BVP4_LEADING];
  PetscScalar       *out[BVP4_DATA];

  PetscFunctionBegin;
  for (PetscInt d = 0; d < BVP4_DATA; d++) out[d] = scan->values[d];
  for (PetscInt i = 0; i < scan->ndata; i++) PetscCall(PetscArrayzero(out[scan->used[i]], scan->count));
  PetscCall(BVP4SampleData_Private(&scan->equation->L, BVP4_TERMS, &points, out + BVP4_DATA_L));
  if (scan->load) PetscCall(BVP4SampleLoad_Private(scan->load, scan->equation->form, &points, out + BVP4_DATA_LOAD));
  else PetscCall(BVP4SampleData_Private(&scan->equation->B, BVP4_TERMS, &points, out + BVP4_DATA_B));

  for (PetscInt k = 0; k < points.count; k++) scan->t[k] = (scan->x[k] - scan->left) * stretch - 1;
  for (PetscInt k = points.count; k < Padded(points.count); k++) scan->t[k] = scan->t[points.count - 1];
  for (PetscInt k = 0; IsWeighted(scan) && k < points.count; k++)
    scan->weight[k] = PetscPowRealInt((scan->x[k] - scan->left) / width, scan->power[0]) *
                      PetscPowRealInt((scan->right - scan->x[k]) / width, scan->power[1]);
  scan->level = (PetscBool)(!IsWeighted(scan) && AllEqual(points.count, a4));
  for (PetscInt k = 0, count = scan->level ? 1 : points.count; k < count; k++) scan->inverse[k] = 1 / a4[k];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsDivided(BVP4Form form, PetscInt d)
{
  return d < BVP4_DATA_LOAD ? BVP4TermIsDivided_Private(form, d % BVP4_TERMS)
                            : (PetscBool)(d - BVP4_DATA_LOAD == BVP4DividedLoad_Private(form));
}

/* Sets `divided` to the first `count` values of a datum as the solver works with it, times the weight. */
static void Divide(Scan *scan, PetscInt d, PetscInt count)
{
  const PetscScalar          *values = scan->values[d], *inverse = scan->inverse;
  PetscScalar *PETSC_RESTRICT divided = scan->divided;

  if (d == BVP4_LEADING && scan->equation->form == BVP4_FORM_FORCES)
    for (PetscInt k = 0; k < count; k++) divided[k] = inverse[scan->level ? 0 : k];
  else if (d == BVP4_LEADING) memset(divided, 0, count * sizeof(*divided));
  else if (!IsDivided(scan->equation->form, d)) memcpy(divided, values, count * sizeof(*divided));
  else if (scan->level)
    for (PetscInt k = 0; k < count; k++) divided[k] = values[k] * inverse[0];
  else
    for (PetscInt k = 0; k < count; k++) divided[k] = values[k] * inverse[k];
  for (PetscInt k = 0; IsWeighted(scan) && k < count; k++) divided[k] *= scan->weight[k];
}

static PetscReal Clearance(const Scan *scan, PetscReal end)
{
  return CLEARANCE * PETSC_MACHINE_EPSILON * PetscMax(PetscAbsReal(end), (scan->right - scan->left) / 2);
}

/* The power of the distance that makes every coefficient vanish at an end of the interval, or 0 if all are integrable there. */
static PetscErrorCode FindPower(Scan *scan, PetscReal end, PetscReal inward, PetscInt *power)
{
  PetscReal exponent = 0;

  PetscFunctionBegin;
  scan->count = 2;
  scan->x[0] = end + inward * Clearance(scan, end);
  scan->x[1] = end + inward * Clearance(scan, end) * EXPONENT_RATIO;
  *power = 0;
  if (PetscAbsReal(scan->x[1] - end) >= scan->right - scan->left) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Sample(scan));
  for (PetscInt i = 0; i < scan->ndata && scan->used[i] < BVP4_DATA_LOAD; i++) {
    PetscReal ratio;

    Divide(scan, scan->used[i], 2);
    ratio = PetscAbsScalar(scan->divided[0]) / PetscAbsScalar(scan->divided[1]);
    if (ratio > 1 && ratio <= PETSC_MAX_REAL) exponent = PetscMax(exponent, PetscLogReal(ratio) / PetscLogReal(EXPONENT_RATIO));
  }
  if (exponent > SINGULAR_EXPONENT) *power = 1 + (PetscInt)PetscCeilReal(exponent + SINGULAR_EXPONENT - 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* From `divided` at the nodes. */
static void Interpolate(const Scan *scan, Datum *datum)
{
  const BVP4Rule    *rule = scan->mesh->rule;
  const PetscInt     n = rule->n;
  const PetscScalar *values = scan->divided;
  BVP4Polynomial    *p = &datum->polynomial;
  PetscReal          largest = PetscAbsScalar(values[0]), slope = 0, tail = 0, lead = 1;

  p->gamma = scan->gamma;
  p->terms = AllEqual(n, values) ? 1 : n;
  p->c[0] = values[0];
  for (PetscInt k = 1; k < p->terms; k++) {
    largest = PetscMax(largest, PetscAbsScalar(values[k]));
    if (scan->x[k] > scan->x[k - 1]) slope = PetscMax(slope, PetscAbsScalar(values[k] - values[k - 1]) / (scan->x[k] - scan->x[k - 1]));
  }
  if (p->terms > 1) {
    BVP4LegendreSeries_Private(rule, values, p->c);
    tail = PetscMax(PetscAbsScalar(p->c[n - 1]), PetscAbsScalar(p->c[n - 2]));
  }
  while (p->terms > 1 && PetscAbsScalar(p->c[p->terms - 1]) <= 2 * PETSC_MACHINE_EPSILON * largest) p->terms--;
  for (PetscInt k = 1; k < p->terms; k++) {
    lead *= (PetscReal)(2 * k - 1) / k;
    p->c[k] *= lead;
  }
  /* The values are rounded, and so are the places of the nodes. */
  datum->explained = TAIL_MARGIN * n *
                     (tail + PETSC_MACHINE_EPSILON * (2 * largest + slope * PetscMax(PetscAbsReal(scan->left), PetscAbsReal(scan->right))));
  datum->amount = 0;
}

static PetscErrorCode BeginPanel(Scan *scan, PetscInt i)
{
  const BVP4Partition *partition = &scan->mesh->partition;
  PetscInt             power[2] = {0, 0};

  PetscFunctionBegin;
  scan->left = partition->x[i];
  scan->right = partition->x[i + 1];
  scan->power[0] = scan->power[1] = 0;
  if (scan->left == partition->a) PetscCall(FindPower(scan, scan->left, 1, &power[0]));
  if (scan->right == partition->b) PetscCall(FindPower(scan, scan->right, -1, &power[1]));
  PetscCall(PetscArraycpy(scan->power, power, 2));
  scan->count = scan->mesh->rule->n;
  BVP4PanelNodes_Private(scan->mesh, i, scan->x);
  PetscCall(Sample(scan));
  scan->leading = scan->values[BVP4_LEADING][0];
  for (PetscInt d = 0; d < scan->ndata; d++) {
    Divide(scan, scan->used[d], scan->count);
    Interpolate(scan, &scan->datum[scan->used[d]]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the polynomial's tail explains a datum at all points. If not, `misfit` is set. */
static PetscBool IsExplained(Scan *scan, PetscInt d)
{
  const Datum   *datum = &scan->datum[d];
  const PetscInt count = scan->count;

  if (datum->polynomial.terms == 1 && AllEqual(count, scan->values[d])) {
    Divide(scan, d, 1);
    if ((scan->level || scan->values[d][0] == 0) && PetscAbsScalar(scan->divided[0] - datum->polynomial.c[0]) <= datum->explained)
      return PETSC_TRUE;
  }
  Divide(scan, d, count);
  for (PetscInt k = count; k < Padded(count); k++) scan->divided[k] = scan->divided[count - 1];
  return (PetscBool)(scan->kernel->misfit(&datum->polynomial, Padded(count), scan->t, scan->divided, scan->misfit) <= datum->explained);
}

/* What is not explained at point k, without the weight. */
static PetscReal Excess(const Scan *scan, const Datum *datum, PetscInt k)
{
  const PetscReal excess = (scan->misfit[k] - datum->explained) / (IsWeighted(scan) ? scan->weight[k] : 1);

  return excess > 0 && excess <= PETSC_MAX_REAL ? excess : 0;
}

static void Note(Datum *datum, PetscReal place, PetscReal amount)
{
  if (amount <= datum->amount) return;
  datum->amount = amount;
  datum->place = place;
}

/* From the outermost node toward an end. Data may be singular there, or 0/0, so nothing counts as a fault. */
static PetscErrorCode Walk(Scan *scan, PetscReal end, PetscReal inward)
{
  PetscReal distance = (scan->right - scan->left) / 2 * scan->mesh->rule->s[0] / WALK_RATIO;

  PetscFunctionBegin;
  scan->count = 0;
  while (distance >= Clearance(scan, end) && scan->count < CHUNK) {
    scan->x[scan->count++] = end + inward * distance;
    scan->x[scan->count++] = end + inward * (distance + distance / PAIR_RATIO);
    distance /= WALK_RATIO;
  }
  if (!scan->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Sample(scan));
  for (PetscInt d = 0; d < scan->ndata; d++) {
    Datum *datum = &scan->datum[scan->used[d]];

    if (IsExplained(scan, scan->used[d])) continue;
    for (PetscInt k = 0; k < scan->count; k += 2) {
      const PetscReal first = Excess(scan, datum, k), second = Excess(scan, datum, k + 1);

      if (PetscAbsReal(scan->misfit[k] - scan->misfit[k + 1]) > scan->misfit[k] / NOISE_RATIO + datum->explained) break;
      Note(datum, scan->x[k], PetscMin(first, second) * (WALK_RATIO - 1) * PetscAbsReal(scan->x[k] - end));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Notes the faults at the points from `first` on. */
static void NoteFaults(Scan *scan, PetscInt first)
{
  const BVP4Form  form = scan->equation->form;
  const PetscReal node = scan->left + (scan->right - scan->left) / 2 * scan->mesh->rule->s[0];
  PetscScalar    *values[BVP4_DATA], zero = 0, *at_node[BVP4_TERMS] = {&zero, &zero, &zero, &zero, &scan->leading, &zero};

  for (PetscInt d = 0; d < BVP4_DATA; d++) values[d] = scan->values[d] + first;
  values[BVP4_DATA_B + BVP4_LEADING] = values[BVP4_LEADING];
  BVP4FaultsNote_Private(&scan->faults, form, 1, &node, at_node, NULL);
  BVP4FaultsNote_Private(&scan->faults, form, scan->count - first, scan->x + first, values, scan->load ? values + BVP4_DATA_LOAD : NULL);
  if (!scan->load) BVP4FaultsNote_Private(&scan->faults, form, scan->count - first, scan->x + first, values + BVP4_DATA_B, NULL);
}

static PetscBool KeepsSign(const Scan *scan)
{
  const PetscInt    count = scan->level ? 1 : scan->count;
  const PetscScalar sign = PetscConj(scan->leading) / PetscAbsScalar(scan->leading);
  PetscInt          kept = 0;

  for (PetscInt k = 0; k < count; k++) kept += PetscRealPart(scan->values[BVP4_LEADING][k] * sign) > 0;
  return (PetscBool)(kept == count);
}

/* Judges a chunk whose points of the grid begin at `first`. A misfit at an end, before those, calls for a walk there. */
static void Compare(Scan *scan, PetscInt first, PetscBool walk[ENDS])
{
  const PetscReal width = PetscMin((scan->right - scan->left) / (2 * scan->mesh->rule->n), FEATURE_WIDTH * scan->spacing);
  PetscBool       sound = KeepsSign(scan);

  for (PetscInt d = 0; d < scan->ndata; d++) {
    Datum *datum = &scan->datum[scan->used[d]];

    if (IsExplained(scan, scan->used[d])) continue;
    sound = PETSC_FALSE;
    for (PetscInt k = 0; k < first; k++)
      if (Excess(scan, datum, k) > 0) walk[k] = PETSC_TRUE;
    for (PetscInt k = first; k < scan->count; k++) Note(datum, scan->x[k], Excess(scan, datum, k) * width);
  }
  if (!sound) NoteFaults(scan, first);
}

static PetscErrorCode ScanPanel(Scan *scan)
{
  const PetscReal a = scan->mesh->partition.a, spacing = scan->spacing;
  const PetscReal from = scan->left + Clearance(scan, scan->left), to = scan->right - Clearance(scan, scan->right);
  const PetscInt  stop = (PetscInt)PetscCeilReal((to - a) / spacing - GRID_OFFSET);
  PetscInt        next = (PetscInt)PetscCeilReal((from - a) / spacing - GRID_OFFSET);
  PetscBool       walk[ENDS] = {(PetscBool)(scan->left == a), (PetscBool)(scan->right == scan->mesh->partition.b)};

  PetscFunctionBegin;
  if (!(from < to)) PetscFunctionReturn(PETSC_SUCCESS);
  scan->x[0] = from;
  scan->x[1] = to;
  for (PetscInt first = ENDS; first || next < stop; first = 0) {
    const int       points = (int)PetscClipInterval(stop - next, 0, CHUNK - first);
    const PetscReal start = (PetscReal)next + GRID_OFFSET;

    for (int k = 0; k < points; k++) scan->x[first + k] = a + (start + k) * spacing;
    scan->count = first + points;
    next += points;
    PetscCall(Sample(scan));
    Compare(scan, first, walk);
  }
  if (walk[0]) PetscCall(Walk(scan, scan->left, 1));
  if (walk[1]) PetscCall(Walk(scan, scan->right, -1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Report(const Scan *scan, PetscInt panel, BVP4Findings *findings)
{
  PetscFunctionBegin;
  for (PetscInt d = 0; d < scan->ndata; d++) {
    const Datum *datum = &scan->datum[scan->used[d]];

    if (datum->amount == 0) continue;
    if (findings->count == findings->capacity) {
      BVP4Finding *larger;

      PetscCall(PetscMalloc1(2 * findings->count + BVP4_DATA, &larger));
      PetscCall(PetscArraycpy(larger, findings->finding, findings->count));
      PetscCall(PetscFree(findings->finding));
      findings->finding = larger;
      findings->capacity = 2 * findings->count + BVP4_DATA;
    }
    findings->finding[findings->count++] = (BVP4Finding){panel, scan->used[d], datum->amount, datum->place, FEATURE_REACH * scan->spacing};
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ScanPanels(Scan *scan, BVP4Findings *findings)
{
  const BVP4Form form = scan->equation->form;

  PetscFunctionBegin;
  for (PetscInt k = 0; k <= scan->mesh->rule->n; k++) scan->gamma[k] = (PetscReal)(k * k) / (4 * k * k - 1);
  for (PetscInt j = 0; j < BVP4Terms_Private(form); j++) scan->used[scan->ndata++] = BVP4_DATA_L + j;
  for (PetscInt j = 0; !scan->load && j < BVP4Terms_Private(form); j++) scan->used[scan->ndata++] = BVP4_DATA_B + j;
  for (PetscInt j = BVP4FirstPart_Private(form); scan->load && j < 4; j++) scan->used[scan->ndata++] = BVP4_DATA_LOAD + j;
  for (PetscInt i = 0; i < scan->mesh->partition.m; i++) {
    PetscCall(BeginPanel(scan, i));
    PetscCall(ScanPanel(scan));
    PetscCall(Report(scan, i, findings));
  }
  PetscCall(BVP4FaultsRaise_Private(scan->equation, &scan->mesh->partition, &scan->faults));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool Varies(const BVP4Data *data)
{
  return (PetscBool)(data->sample && !data->constant);
}

PetscErrorCode BVP4Scan_Private(const BVP4Mesh *mesh, const BVP4Equation *equation, const BVP4Load *load, PetscInt points,
                                BVP4KernelType kernel, BVP4Findings *findings)
{
  const PetscBool others_vary = load ? (PetscBool)(Varies(&load->force) || Varies(&load->imposed)) : Varies(&equation->B);
  BVP4Buffer      buffer = {0};
  Scan           *scan;
  PetscErrorCode  status;

  PetscFunctionBegin;
  findings->count = 0;
  if (!points || (load && BVP4IsNodal_Private(equation, load))) PetscFunctionReturn(PETSC_SUCCESS);
  if (!Varies(&equation->L) && !others_vary) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4BufferReserve_Private(&buffer, BVP4_ARRAY(scan, 1)));
  scan->mesh = mesh;
  scan->equation = equation;
  scan->load = load;
  scan->kernel = BVP4LocalKernel_Private(BVP4LanesCreate_Private(kernel, CHUNK).kernel, equation->form);
  scan->ndata = 0;
  scan->spacing = (mesh->domain->b - mesh->domain->a) / points;
  scan->faults = BVP4NoFaults_Private();
  status = ScanPanels(scan, findings);
  PetscCall(BVP4BufferDestroy_Private(&buffer));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}
