#include "adapt/misfit.h"
#include "panel/series.h"

/* A tail explains a misfit of this many times n times its size: n for the ends of a panel with a singularity, the rest a margin. */
#define TAIL_MARGIN 4
/* A coefficient that grows toward an end faster than this power of the distance is not integrable: the solution must cancel it. Its
exponent is measured between two distances that differ by EXPONENT_RATIO. */
#define SINGULAR_EXPONENT ((PetscReal)0.9)
#define EXPONENT_RATIO    10000
/* At a regular singular point solutions vary on the distance from it, and the second node is five times as far as the first. So the
first node must show a length of at most SINGULAR_LENGTH times its distance, and a coefficient between these multiples of that at the second. */
#define SINGULAR_LENGTH 4
#define LEAST_GROWTH    3
#define MOST_GROWTH     1000
/* a4 is tame if it varies by no more than this factor on the panel, and its tail is no more than this many roundings. */
#define TAME_RANGE 4
#define TAME_TAIL  100

void BVP4ScanSetRule_Private(BVP4Scan *scan)
{
  const BVP4Rule *rule = scan->mesh->rule;

  scan->lead[0] = 1;
  for (PetscInt k = 0; k <= rule->n; k++) scan->gamma[k] = (PetscReal)(k * k) / (4 * k * k - 1);
  for (PetscInt k = 1; k < rule->n; k++) {
    scan->lead[k] = scan->lead[k - 1] * (2 * k - 1) / k;
    scan->nearness[k] = 1 / (rule->s[k] - rule->s[k - 1]);
  }
}

static PetscBool AllEqual(PetscInt count, const PetscScalar values[])
{
  return (PetscBool)(memcmp(values, values + 1, (size_t)(count - 1) * sizeof(*values)) == 0);
}

static PetscBool IsWeighted(const BVP4Scan *scan)
{
  return (PetscBool)(scan->power[0] || scan->power[1]);
}

static PetscInt Padded(PetscInt count)
{
  return (count + BVP4_MISFIT_GROUP - 1) / BVP4_MISFIT_GROUP * BVP4_MISFIT_GROUP;
}

static PetscBool SamplesL(const BVP4Scan *scan)
{
  return (PetscBool)(scan->groups & BVP4_GROUP_L || !scan->plain);
}

static PetscErrorCode SampleGroups(BVP4Scan *scan)
{
  const BVP4Points points = {.count = scan->count, .x = scan->x};
  const BVP4Form   form = scan->equation->form;
  PetscScalar     *out[BVP4_DATA];

  PetscFunctionBegin;
  for (PetscInt d = 0; d < BVP4_DATA; d++) out[d] = scan->values[d];
  for (PetscInt j = 0; SamplesL(scan) && j < BVP4Terms_Private(form); j++) PetscCall(PetscArrayzero(out[j], points.count));
  if (SamplesL(scan)) PetscCall(BVP4SampleData_Private(&scan->equation->L, BVP4_TERMS, &points, out + BVP4_DATA_L));
  if (!(scan->groups & BVP4_GROUP_OTHER)) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < scan->ndata; i++)
    if (scan->used[i] >= BVP4_DATA_B) PetscCall(PetscArrayzero(out[scan->used[i]], points.count));
  if (scan->load) PetscCall(BVP4SampleLoad_Private(scan->load, form, &points, out + BVP4_DATA_LOAD));
  else PetscCall(BVP4SampleData_Private(&scan->equation->B, BVP4_TERMS, &points, out + BVP4_DATA_B));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ScanSample_Private(BVP4Scan *scan)
{
  const PetscInt  count = scan->count;
  const PetscReal left = scan->left, width = scan->right - left, stretch = 2 / width;

  PetscFunctionBegin;
  PetscCall(SampleGroups(scan));
  for (PetscInt k = 0; k < count; k++) scan->t[k] = (scan->x[k] - left) * stretch - 1;
  for (PetscInt k = count; k < Padded(count); k++) scan->t[k] = scan->t[count - 1];
  if (scan->plain) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt k = 0; k < count; k++) scan->inverse[k] = 1 / scan->values[BVP4_LEADING][k];
  for (PetscInt k = 0; IsWeighted(scan) && k < count; k++)
    scan->weight[k] =
      PetscPowRealInt((scan->x[k] - left) / width, scan->power[0]) * PetscPowRealInt((scan->right - scan->x[k]) / width, scan->power[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The values of a datum as they are compared: unless they are plain, as the solver works with them, times the weight. */
static PetscScalar *Compared(BVP4Scan *scan, PetscInt d)
{
  const PetscInt              count = scan->count;
  const PetscScalar          *values = scan->values[d], *inverse = scan->inverse;
  PetscScalar *PETSC_RESTRICT divided = scan->divided;

  if (scan->plain) return scan->values[d];
  if (d == BVP4_LEADING && scan->equation->form == BVP4_FORM_FORCES) memcpy(divided, inverse, count * sizeof(*divided));
  else if (!BVP4DatumIsDivided_Private(scan->equation->form, d)) memcpy(divided, values, count * sizeof(*divided));
  else
    for (PetscInt k = 0; k < count; k++) divided[k] = values[k] * inverse[k];
  for (PetscInt k = 0; IsWeighted(scan) && k < count; k++) divided[k] *= scan->weight[k];
  return divided;
}

/* The power of the distance that makes every coefficient vanish at an end of the interval, or 0 if all are integrable there. */
static PetscErrorCode FindPower(BVP4Scan *scan, PetscReal end, PetscReal inward, PetscInt *power)
{
  const PetscInt last = !scan->load && scan->groups & BVP4_GROUP_OTHER ? BVP4_DATA_LOAD : BVP4_DATA_B;
  PetscReal      exponent = 0;

  PetscFunctionBegin;
  scan->count = 2;
  scan->x[0] = end + inward * BVP4Clearance_Private(scan, end);
  scan->x[1] = end + inward * BVP4Clearance_Private(scan, end) * EXPONENT_RATIO;
  *power = 0;
  if (PetscAbsReal(scan->x[1] - end) >= scan->right - scan->left) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4ScanSample_Private(scan));
  for (PetscInt d = 0; d < last; d++) {
    const PetscScalar *values;
    PetscReal          ratio;

    if (d % BVP4_TERMS >= BVP4Terms_Private(scan->equation->form)) continue;
    values = Compared(scan, d);
    ratio = PetscAbsScalar(values[0]) / PetscAbsScalar(values[1]);
    if (ratio > 1 && ratio <= PETSC_MAX_REAL) exponent = PetscMax(exponent, PetscLogReal(ratio) / PetscLogReal(EXPONENT_RATIO));
  }
  if (exponent > SINGULAR_EXPONENT) *power = 1 + (PetscInt)PetscCeilReal(exponent + SINGULAR_EXPONENT - 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* From the values at the nodes. Returns the tail. */
static PetscReal Interpolate(BVP4Scan *scan, PetscInt d)
{
  const BVP4Rule    *rule = scan->mesh->rule;
  const PetscInt     n = rule->n;
  const PetscScalar *values = Compared(scan, d);
  BVP4Datum         *datum = &scan->datum[d];
  BVP4Polynomial    *p = &datum->polynomial;
  PetscReal          largest = PetscAbsScalar(values[0]), slope = 0, tail = 0;

  p->gamma = scan->gamma;
  p->terms = AllEqual(n, values) ? 1 : n;
  p->c[0] = values[0];
  for (PetscInt k = 1; k < p->terms; k++) {
    largest = PetscMax(largest, PetscAbsScalar(values[k]));
    slope = PetscMax(slope, PetscAbsScalar(values[k] - values[k - 1]) * scan->nearness[k]);
  }
  slope *= 2 / (scan->right - scan->left);
  if (p->terms > 1) {
    BVP4LegendreSeries_Private(rule, values, p->c);
    tail = PetscMax(PetscAbsScalar(p->c[n - 1]), PetscAbsScalar(p->c[n - 2]));
  }
  while (p->terms > 1 && PetscAbsScalar(p->c[p->terms - 1]) <= 2 * PETSC_MACHINE_EPSILON * largest) p->terms--;
  for (PetscInt k = 1; k < p->terms; k++) p->c[k] *= scan->lead[k];
  /* The values are rounded, and so are the places of the nodes. */
  datum->explained = TAIL_MARGIN * n *
                     (tail + PETSC_MACHINE_EPSILON * (2 * largest + slope * PetscMax(PetscAbsReal(scan->left), PetscAbsReal(scan->right))));
  datum->amount = 0;
  datum->size = scan->plain ? largest : 0;
  for (PetscInt k = 0; !scan->plain && k < n; k++) datum->size = PetscMax(datum->size, PetscAbsScalar(scan->values[d][k]));
  return tail;
}

/* The gap between an end of the interval and the nodes, if they see a singular end there that the end itself does not have. */
static PetscReal BlindGap(BVP4Scan *scan, PetscInt end)
{
  const PetscInt  n = scan->mesh->rule->n, first = end ? n - 1 : 0, second = end ? n - 2 : 1;
  const PetscReal gap = end ? scan->right - scan->x[first] : scan->x[first] - scan->left;

  if (scan->power[end] || scan->equation->form != BVP4_FORM_DERIVATIVES) return 0;
  for (PetscInt j = 0; j < 4; j++) {
    const PetscReal near = PetscAbsScalar(scan->values[j][first] * scan->inverse[first]),
                    far = PetscAbsScalar(scan->values[j][second] * scan->inverse[second]);

    if (near * PetscPowRealInt(SINGULAR_LENGTH * gap, 4 - j) >= 1 && near > LEAST_GROWTH * far && near < MOST_GROWTH * far) return gap;
  }
  return 0;
}

static PetscBool IsTame(BVP4Scan *scan)
{
  const PetscReal tail = Interpolate(scan, BVP4_LEADING), size = scan->datum[BVP4_LEADING].size;

  for (PetscInt k = 0; k < scan->count; k++)
    if (!(TAME_RANGE * PetscAbsScalar(scan->values[BVP4_LEADING][k]) >= size)) return PETSC_FALSE;
  return (PetscBool)(tail <= TAME_TAIL * PETSC_MACHINE_EPSILON * size);
}

static PetscErrorCode SampleNodes(BVP4Scan *scan)
{
  const unsigned groups = scan->groups;

  PetscFunctionBegin;
  scan->count = scan->mesh->rule->n;
  BVP4PanelNodes_Private(scan->mesh, scan->panel, scan->x);
  scan->groups |= BVP4_GROUP_L;
  PetscCall(BVP4ScanSample_Private(scan));
  scan->groups = groups;
  scan->leading = scan->values[BVP4_LEADING][0];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ScanBegin_Private(BVP4Scan *scan, unsigned groups, PetscBool plain)
{
  const BVP4Form form = scan->equation->form;
  PetscInt       power[2] = {0, 0};

  PetscFunctionBegin;
  scan->groups = groups;
  scan->ndata = scan->power[0] = scan->power[1] = 0;
  scan->plain = plain;
  scan->doubtful = PETSC_FALSE;
  scan->blind[0] = scan->blind[1] = 0;
  for (PetscInt j = 0; groups & BVP4_GROUP_L && j < BVP4Terms_Private(form); j++) scan->used[scan->ndata++] = BVP4_DATA_L + j;
  if (groups & BVP4_GROUP_OTHER) {
    for (PetscInt j = 0; !scan->load && j < BVP4Terms_Private(form); j++) scan->used[scan->ndata++] = BVP4_DATA_B + j;
    for (PetscInt j = BVP4FirstPart_Private(form); scan->load && j < 4; j++) scan->used[scan->ndata++] = BVP4_DATA_LOAD + j;
  }
  if (plain) {
    PetscCall(SampleNodes(scan));
    scan->plain = IsTame(scan);
  }
  if (!scan->plain) {
    if (scan->left == scan->mesh->partition.a) PetscCall(FindPower(scan, scan->left, 1, &power[0]));
    if (scan->right == scan->mesh->partition.b) PetscCall(FindPower(scan, scan->right, -1, &power[1]));
    PetscCall(PetscArraycpy(scan->power, power, 2));
    PetscCall(SampleNodes(scan));
    if (scan->left == scan->mesh->partition.a) scan->blind[0] = BlindGap(scan, 0);
    if (scan->right == scan->mesh->partition.b) scan->blind[1] = BlindGap(scan, 1);
  }
  for (PetscInt i = 0; i < scan->ndata; i++)
    if (!scan->plain || scan->used[i] != BVP4_LEADING) (void)Interpolate(scan, scan->used[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool BVP4ScanExplains_Private(BVP4Scan *scan, PetscInt d)
{
  const BVP4Datum *datum = &scan->datum[d];
  const PetscInt   count = scan->count;
  PetscScalar     *values;

  if (datum->polynomial.terms == 1 && scan->values[d][0] == datum->polynomial.c[0] && (scan->plain || datum->size == 0) &&
      AllEqual(count, scan->values[d]))
    return PETSC_TRUE;
  values = Compared(scan, d);
  for (PetscInt k = count; k < Padded(count); k++) values[k] = values[count - 1];
  return (PetscBool)(scan->kernel->misfit(&datum->polynomial, Padded(count), scan->t, values, scan->misfit) <= datum->explained);
}

PetscReal BVP4ScanExcess_Private(const BVP4Scan *scan, PetscInt d, PetscInt k)
{
  PetscReal excess = (scan->misfit[k] - scan->datum[d].explained) / (IsWeighted(scan) ? scan->weight[k] : 1);

  /* In derivatives a4 itself is compared, since it may vanish at an end. */
  if (d == BVP4_LEADING && !scan->plain && scan->equation->form == BVP4_FORM_DERIVATIVES)
    excess *= PetscAbsScalar(scan->inverse[k] / scan->leading);

  return excess > 0 && excess <= PETSC_MAX_REAL ? excess : 0;
}

void BVP4ScanNote_Private(BVP4Scan *scan, PetscInt d, PetscReal amount, PetscReal place, PetscReal reach)
{
  BVP4Datum *datum = &scan->datum[d];

  if (amount <= datum->amount) return;
  if (d < BVP4_DATA_LOAD && (place - scan->left < scan->blind[0] || scan->right - place < scan->blind[1])) return;
  scan->doubtful = scan->plain;
  datum->amount = amount;
  datum->place = place;
  datum->reach = reach;
}

static PetscBool KeepsSign(const BVP4Scan *scan)
{
  const PetscScalar sign = PetscConj(scan->leading) / PetscAbsScalar(scan->leading);
  PetscInt          kept = 0;

  for (PetscInt k = 0; k < scan->count; k++) kept += PetscRealPart(scan->values[BVP4_LEADING][k] * sign) > 0;
  return (PetscBool)(kept == scan->count);
}

void BVP4ScanNoteFaults_Private(BVP4Scan *scan, PetscInt first, PetscBool explained)
{
  const BVP4Form  form = scan->equation->form;
  const PetscInt  count = scan->count - first;
  const PetscReal node = scan->left + (scan->right - scan->left) / 2 * scan->mesh->rule->s[0];
  PetscScalar    *values[BVP4_DATA], zero = 0, *at_node[BVP4_TERMS] = {&zero, &zero, &zero, &zero, &scan->leading, &zero};

  if (explained && (scan->plain || KeepsSign(scan))) return;
  for (PetscInt d = 0; d < BVP4_DATA; d++) values[d] = scan->values[d] + first;
  for (PetscInt k = 0; !SamplesL(scan) && k < count; k++) values[BVP4_LEADING][k] = scan->leading;
  values[BVP4_DATA_B + BVP4_LEADING] = values[BVP4_LEADING];
  BVP4FaultsNote_Private(&scan->faults, form, 1, &node, at_node, NULL);
  if (SamplesL(scan)) BVP4FaultsNote_Private(&scan->faults, form, count, scan->x + first, values, NULL);
  if (!(scan->groups & BVP4_GROUP_OTHER)) return;
  if (scan->load) BVP4FaultsNote_Private(&scan->faults, form, count, scan->x + first, NULL, values + BVP4_DATA_LOAD);
  else BVP4FaultsNote_Private(&scan->faults, form, count, scan->x + first, values + BVP4_DATA_B, NULL);
}
