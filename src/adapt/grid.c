/* Where to look at data of which nothing is known: on an even grid, and just inside the ends of a panel, where the nodes leave a gap. */
#include "adapt/misfit.h"

/* The grid is offset by this irrational share of its spacing, to miss the round numbers at which data is often 0/0. */
#define GRID_OFFSET ((PetscReal)0.381966)
/* A feature that shows at one point of the grid is taken to lie within the first of these many spacings, and to be the second wide. */
#define FEATURE_REACH 2
#define FEATURE_WIDTH 16
/* The walk toward an end shortens its distance by WALK_RATIO at each step, and takes a second point farther by 1 / PAIR_RATIO. Where the
two differ by more than 1 / NOISE_RATIO, the data is rounding noise, as (1 - cos x) / x^2 is near 0, and the walk stops. */
#define WALK_RATIO  4
#define PAIR_RATIO  65536
#define NOISE_RATIO 16

enum {
  ENDS = 2 /* the first points of a panel's first chunk, just inside its ends */
};

/* From the outermost node toward an end. Data may be singular there, or 0/0, so nothing counts as a fault. */
static PetscErrorCode Walk(BVP4Scan *scan, PetscReal end, PetscReal inward)
{
  PetscReal distance = (scan->right - scan->left) / 2 * scan->mesh->rule->s[0] / WALK_RATIO;

  PetscFunctionBegin;
  scan->count = 0;
  while (distance >= BVP4Clearance_Private(scan, end) && scan->count < BVP4_SCAN_CHUNK) {
    scan->x[scan->count++] = end + inward * distance;
    scan->x[scan->count++] = end + inward * (distance + distance / PAIR_RATIO);
    distance /= WALK_RATIO;
  }
  if (!scan->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4ScanSample_Private(scan));
  for (PetscInt i = 0; i < scan->ndata; i++) {
    const PetscInt d = scan->used[i];

    if (BVP4ScanExplains_Private(scan, d)) continue;
    for (PetscInt k = 0; k < scan->count; k += 2) {
      const PetscReal excess = PetscMin(BVP4ScanExcess_Private(scan, d, k), BVP4ScanExcess_Private(scan, d, k + 1));

      if (PetscAbsReal(scan->misfit[k] - scan->misfit[k + 1]) > scan->misfit[k] / NOISE_RATIO + scan->datum[d].explained) break;
      BVP4ScanNote_Private(scan, d, excess * (WALK_RATIO - 1) * PetscAbsReal(scan->x[k] - end), scan->x[k], FEATURE_REACH * scan->spacing);
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Judges a chunk whose points of the grid begin at `first`. A misfit at an end, before those, calls for a walk there. */
static void Compare(BVP4Scan *scan, PetscInt first, PetscBool walk[ENDS])
{
  const PetscReal width = PetscMin((scan->right - scan->left) / (2 * scan->mesh->rule->n), FEATURE_WIDTH * scan->spacing);
  PetscBool       explained = PETSC_TRUE;

  for (PetscInt i = 0; i < scan->ndata; i++) {
    const PetscInt d = scan->used[i];

    if (BVP4ScanExplains_Private(scan, d)) continue;
    explained = PETSC_FALSE;
    for (PetscInt k = 0; k < first; k++)
      if (BVP4ScanExcess_Private(scan, d, k) > 0) walk[k] = PETSC_TRUE;
    for (PetscInt k = first; k < scan->count; k++)
      BVP4ScanNote_Private(scan, d, BVP4ScanExcess_Private(scan, d, k) * width, scan->x[k], FEATURE_REACH * scan->spacing);
  }
  BVP4ScanNoteFaults_Private(scan, first, explained);
}

PetscErrorCode BVP4ScanGrid_Private(BVP4Scan *scan)
{
  const PetscReal a = scan->mesh->partition.a, spacing = scan->spacing;
  const PetscReal from = scan->left + BVP4Clearance_Private(scan, scan->left), to = scan->right - BVP4Clearance_Private(scan, scan->right);
  const PetscInt  stop = (PetscInt)PetscCeilReal((to - a) / spacing - GRID_OFFSET);
  PetscInt        next = (PetscInt)PetscCeilReal((from - a) / spacing - GRID_OFFSET);
  PetscBool       walk[ENDS] = {(PetscBool)(scan->left == a), (PetscBool)(scan->right == scan->mesh->partition.b)};

  PetscFunctionBegin;
  if (!(from < to)) PetscFunctionReturn(PETSC_SUCCESS);
  scan->x[0] = from;
  scan->x[1] = to;
  for (PetscInt first = ENDS; (first || next < stop) && !scan->doubtful; first = 0) {
    const int       points = (int)PetscClipInterval(stop - next, 0, BVP4_SCAN_CHUNK - first);
    const PetscReal start = (PetscReal)next + GRID_OFFSET;

    for (int k = 0; k < points; k++) scan->x[first + k] = a + (start + k) * spacing;
    scan->count = first + points;
    next += points;
    PetscCall(BVP4ScanSample_Private(scan));
    Compare(scan, first, walk);
  }
  if (walk[0]) PetscCall(Walk(scan, scan->left, 1));
  if (walk[1]) PetscCall(Walk(scan, scan->right, -1));
  PetscFunctionReturn(PETSC_SUCCESS);
}
