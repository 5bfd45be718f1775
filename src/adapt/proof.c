/* Where to look at formulas. If a function is analytic and bounded by M on the disc around a piece, a polynomial of degree k matches it
there to 2 M / RATE^k. So a bound tells how many points show all of it. The n nodes of a panel integrate the degrees below 2 n exactly,
and if that is enough they miss nothing. Otherwise the panel is halved until each piece needs few points, and those are sampled. */
#include "adapt/misfit.h"

/* A piece is halved if it needs more points than this many times n, and than this many times the digits of the precision. Halving
   gains little on a function that needs its points for the digits alone. */
#define MOST_POINTS 3
#define DIGITS      (-PetscLog10Real(PETSC_MACHINE_EPSILON))
/* A spike or a singularity takes about two pieces for each halving, down to rounding. More than this many mean waves of no size or
terms that cancel, for which bounds are useless. */
#define MOST_PIECES 4096
/* The noise in the middle of a piece may be this many times smaller than at its ends. */
#define NOISE_MARGIN 16

static PetscErrorCode Enclose(const BVP4Data *data, PetscReal left, PetscReal right, BVP4Disc discs[])
{
  PetscFunctionBegin;
  if (data->sample && data->enclose && !data->constant) PetscCall(data->enclose(data->ctx, left, right, discs));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets a disc for each datum of the groups, and a last one for 1 / a4. The imposed parts of the load take the place of B. */
static PetscErrorCode EncloseGroups(const BVP4Scan *scan, unsigned groups, PetscReal left, PetscReal right, BVP4Disc discs[BVP4_DATA + 1])
{
  PetscFunctionBegin;
  PetscCall(PetscArrayzero(discs, BVP4_DATA + 1));
  if (groups & BVP4_GROUP_L) PetscCall(Enclose(&scan->equation->L, left, right, discs + BVP4_DATA_L));
  if (discs[BVP4_LEADING].radius > 0) discs[BVP4_DATA] = BVP4DiscInverse_Private(discs[BVP4_LEADING]);
  if (!(groups & BVP4_GROUP_OTHER)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Enclose(scan->load ? &scan->load->imposed : &scan->equation->B, left, right, discs + BVP4_DATA_B));
  if (scan->load) PetscCall(Enclose(&scan->load->force, left, right, discs + BVP4_DATA - 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The datum to which a disc belongs. */
static PetscInt DatumOf(const BVP4Scan *scan, PetscInt disc)
{
  return scan->load && disc >= BVP4_DATA_B && disc < BVP4_DATA_B + 4 ? disc + BVP4_DATA_LOAD - BVP4_DATA_B : disc;
}

static PetscBool IsUsed(const BVP4Scan *scan, PetscInt d)
{
  for (PetscInt i = 0; i < scan->ndata; i++)
    if (scan->used[i] == d) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* The degree that matches all functions to the rounding of their sizes, which are those at the nodes too if the scan has `begun`. */
static PetscReal Degree(const BVP4Scan *scan, const BVP4Disc discs[], PetscBool begun)
{
  PetscReal worst = 1;

  for (PetscInt i = 0; i <= BVP4_DATA; i++) {
    PetscReal floor = PETSC_MACHINE_EPSILON * PetscAbsScalar(discs[i].centre) + BVP4_TINY;

    if (discs[i].radius == 0) continue;
    if (!(discs[i].radius <= PETSC_MAX_REAL)) return PETSC_MAX_REAL;
    if (begun && IsUsed(scan, DatumOf(scan, i))) floor += PETSC_MACHINE_EPSILON * scan->datum[DatumOf(scan, i)].size;
    worst = PetscMax(worst, discs[i].radius / floor);
  }
  return PetscLogReal(worst) / PetscLogReal(BVP4_DISC_RATE);
}

static PetscReal From(const BVP4Scan *scan)
{
  return scan->left + BVP4Clearance_Private(scan, scan->left);
}

static PetscReal To(const BVP4Scan *scan)
{
  return scan->right - BVP4Clearance_Private(scan, scan->right);
}

PetscErrorCode BVP4ProveResolved_Private(BVP4Scan *scan, unsigned groups, PetscBool *resolved)
{
  BVP4Disc discs[BVP4_DATA + 1];

  PetscFunctionBegin;
  *resolved = PETSC_TRUE;
  if (!(From(scan) < To(scan))) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(EncloseGroups(scan, groups, From(scan), To(scan), discs));
  *resolved = (PetscBool)(Degree(scan, discs, PETSC_FALSE) <= 2 * scan->mesh->rule->n);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The misfit that the rounding of a formula causes in datum d, at point k. */
static PetscReal Noise(const BVP4Scan *scan, const BVP4Disc discs[], PetscInt d, PetscInt k)
{
  const PetscReal leading = discs[BVP4_LEADING].noise / PetscAbsScalar(scan->values[BVP4_LEADING][k]);
  PetscReal       noise = 0;

  for (PetscInt i = 0; i < BVP4_DATA; i++)
    if (DatumOf(scan, i) == d) noise += discs[i].noise;
  if (scan->plain) return NOISE_MARGIN * noise;
  if (d == BVP4_LEADING) noise = leading * PetscMax(PetscAbsScalar(scan->inverse[k]), 1 / PetscAbsScalar(scan->leading));
  else if (BVP4DatumIsDivided_Private(scan->equation->form, d))
    noise = (noise + leading * PetscAbsScalar(scan->values[d][k])) * PetscAbsScalar(scan->inverse[k]);
  return NOISE_MARGIN * noise;
}

/* Compares at Gauss's points of a piece, or of each of its parts if it needs more than n. */
static PetscErrorCode Look(BVP4Scan *scan, PetscReal left, PetscReal right, PetscInt parts, const BVP4Disc discs[])
{
  const BVP4Rule *rule = scan->mesh->rule;
  const PetscReal half = (right - left) / (2 * parts);
  PetscBool       explained = PETSC_TRUE;

  PetscFunctionBegin;
  scan->count = 0;
  for (PetscInt part = 0; part < parts; part++)
    for (PetscInt k = 0; k < rule->n; k++) scan->x[scan->count++] = left + half * (2 * part + rule->s[k]);
  PetscCall(BVP4ScanSample_Private(scan));
  for (PetscInt i = 0; i < scan->ndata; i++) {
    const PetscInt d = scan->used[i];

    if (BVP4ScanExplains_Private(scan, d)) continue;
    explained = PETSC_FALSE;
    for (PetscInt k = 0; k < scan->count; k++)
      BVP4ScanNote_Private(scan, d, (BVP4ScanExcess_Private(scan, d, k) - Noise(scan, discs, d, k)) * half * rule->w[k % rule->n],
                           scan->x[k], half);
  }
  /* Rounding may make data 0/0 beside an end of the interval. */
  if (left > From(scan) + PETSC_SQRT_MACHINE_EPSILON * (scan->right - scan->left) &&
      right < To(scan) - PETSC_SQRT_MACHINE_EPSILON * (scan->right - scan->left))
    BVP4ScanNoteFaults_Private(scan, 0, explained);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Visit(BVP4Scan *scan, PetscReal left, PetscReal right, PetscInt *pieces)
{
  const PetscInt  n = scan->mesh->rule->n;
  const PetscReal middle = left + (right - left) / 2;
  BVP4Disc        discs[BVP4_DATA + 1];
  PetscReal       degree;

  PetscFunctionBegin;
  if (--*pieces < 0 || scan->doubtful) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(EncloseGroups(scan, scan->groups, left, right, discs));
  /* The weights take out a zero of a4 at an end. */
  if ((scan->power[0] && left == From(scan)) || (scan->power[1] && right == To(scan))) discs[BVP4_DATA].radius = 0;
  degree = Degree(scan, discs, PETSC_TRUE);
  if (degree <= 2 * n && left == From(scan) && right == To(scan)) PetscFunctionReturn(PETSC_SUCCESS);
  if (degree <= MOST_POINTS * PetscMax(n, DIGITS)) PetscCall(Look(scan, left, right, 1 + (PetscInt)(degree / n), discs));
  else if (right - left > BVP4Clearance_Private(scan, middle)) {
    PetscCall(Visit(scan, left, middle, pieces));
    PetscCall(Visit(scan, middle, right, pieces));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ScanFormulas_Private(BVP4Scan *scan, PetscBool *proved)
{
  PetscInt pieces = MOST_PIECES;

  PetscFunctionBegin;
  PetscCall(Visit(scan, From(scan), To(scan), &pieces));
  *proved = (PetscBool)(pieces >= 0);
  if (!*proved)
    PetscCall(
      PetscInfo(NULL, "No useful bounds on the formulas from %g to %g: scanning a grid\n", (double)scan->left, (double)scan->right));
  PetscFunctionReturn(PETSC_SUCCESS);
}
