/* Continuation by arclength. Lengths are measured in the mean of u over its largest so far, and in the constant over its range. Each
   point is sought on a plane across the last tangent. At a fold the tangent's share of the constant changes sign. The determinant, with
   that plane as its last row, keeps its sign at a fold, and changes it where another branch crosses. */
#include "nonlinear/nonlinearimpl.h"

/* The first and the longest step. Two folds or crossings that are much closer than that may be passed over together. */
#define FIRST_STEP   ((PetscReal)1 / 32)
#define LONGEST_STEP ((PetscReal)1 / 12)

/* A step is halved if the tangent turns by more than 25 degrees, and grows if it turns by less than 8. */
#define SHARP_TURN  ((PetscReal)0.906)
#define GENTLE_TURN ((PetscReal)0.990)

/* A branch whose constant changes by less than this at two points in a row has become vertical, and rounding would give it false folds. */
#define FLAT (PETSC_SQRT_MACHINE_EPSILON / 1024)

/* Where u starts at zero, its unit is this share of what the tangent gives over the whole range. */
#define LEAST_UNIT ((PetscReal)1 / 8)

enum {
  MOST_SECANTS = 24,
  BISECTIONS = 24 /* for a crossing */
};

static const Goal corrector = {.steps = 16, .damping = 0.2};

/* A point of the branch. The tangent has length 1. */
typedef struct {
  Point     point, tangent;
  PetscReal value, slope; /* the constant, and its share of the tangent */
  PetscReal mean;         /* of u */
  PetscReal turn;         /* the cosine of the angle to the tangent before */
  int       sign;
} Station;

typedef struct {
  Run      *run;
  PetscInt  last;            /* the constant's number */
  PetscReal low, high, unit; /* its range; and the unit of u */
  Station   from, to;
} Branch;

static PetscReal Range(const Branch *branch)
{
  return branch->high - branch->low;
}

static PetscErrorCode MeanOf(Run *run, const PetscScalar X[], PetscReal *mean)
{
  BVP4Sizes sizes;

  PetscFunctionBegin;
  PetscCall(BVP4GridExpand_Private(&run->grid, X));
  PetscCall(BVP4GridMeasure_Private(&run->grid, &sizes, mean));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Describes the point that the run has just finished. The tangent that is solved for advances by 1 along the anchor's row. */
static PetscErrorCode Describe(Branch *branch, Station *station)
{
  Run        *run = branch->run;
  const Grid *grid = &run->grid;
  PetscReal   mean, length;

  PetscFunctionBegin;
  PetscCall(BVP4PointCopy_Private(&run->current, &station->point));
  station->value = PetscRealPart(run->current.constants[branch->last]);
  PetscCall(BVP4InverseSign_Private(&run->inverse, &station->sign));
  PetscCall(PetscArrayzero(run->R, grid->size));
  run->R[grid->size - 1] = 1;
  PetscCall(BVP4InverseSolve_Private(&run->inverse, run->R, run->D));
  PetscCall(MeanOf(run, run->X, &station->mean));
  PetscCall(MeanOf(run, run->D, &mean));
  if (branch->unit == 0) branch->unit = PetscMax(station->mean, LEAST_UNIT * mean * Range(branch) / PetscAbsScalar(run->D[grid->size - 1]));
  length = PetscHypotReal(mean > 0 ? mean / branch->unit : 0, PetscAbsScalar(run->D[grid->size - 1]) / Range(branch));
  if (!(length > 0 && length <= PETSC_MAX_REAL)) run->verdict = NEWTON_SINGULAR;
  for (PetscInt e = 0; e < grid->size; e++) run->D[e] /= length;
  station->slope = PetscRealPart(run->D[grid->size - 1]) / Range(branch);
  station->turn = 1 / length;
  PetscCall(BVP4GridStore_Private(&run->grid, run->D, &station->tangent));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Makes the tangent's length 1 again, after the unit of u has grown. */
static void Rescale(Branch *branch, Station *station)
{
  const PetscReal shrink = branch->unit / station->mean,
                  length = PetscSqrtReal(PetscSqr(station->slope) + (1 - PetscSqr(station->slope)) * shrink * shrink);

  if (!(shrink < 1) || branch->unit == 0) return;
  branch->unit = station->mean;
  station->slope /= length;
  for (size_t e = 0; e < station->tangent.field->entries; e++) station->tangent.field->y[e] /= length;
  for (PetscInt k = 0; k <= branch->last; k++) station->tangent.constants[k] /= length;
}

/* Makes the current point the one at this distance along the tangent, and the anchor the plane through it. */
static PetscErrorCode Predict(Branch *branch, PetscReal distance)
{
  Run           *run = branch->run;
  const Station *from = &branch->from;
  BVP4Mesh      *mesh = from->point.field->mesh;

  PetscFunctionBegin;
  run->anchor.direction = &from->tangent;
  run->anchor.factor = branch->unit > 0 ? 1 / (PetscSqr(branch->unit) * mesh->domain->length) : 0;
  run->anchor.constant = from->slope / Range(branch);
  PetscCall(BVP4RunLoad_Private(run, &from->point, mesh));
  PetscCall(BVP4GridLoad_Private(&run->grid, &from->tangent, run->D));
  Combine(&run->grid, run->X, distance, run->D, run->X);
  PetscCall(BVP4GridExpand_Private(&run->grid, run->X));
  PetscCall(BVP4AnchorValue_Private(&run->grid, &run->row, run->X, &run->anchor.value));
  PetscCall(BVP4RunStore_Private(run));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets `to` to the point at this distance from `from`. */
static PetscErrorCode Step(Branch *branch, PetscReal distance, PetscBool *found)
{
  PetscFunctionBegin;
  PetscCall(Predict(branch, distance));
  PetscCall(BVP4RunFinish_Private(branch->run, corrector));
  if (branch->run->verdict == NEWTON_CONVERGED) PetscCall(Describe(branch, &branch->to));
  *found = (PetscBool)(branch->run->verdict == NEWTON_CONVERGED);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Record(Run *run, const char mark[])
{
  BVP4Nonlinear   nonlinear = run->nonlinear;
  const PetscReal value = PetscRealPart(run->current.constants[run->system.nconstants - 1]);

  PetscFunctionBegin;
  PetscCall(BVP4SetParameter(run->bvp, nonlinear->continuation.name, value));
  PetscCall(BVP4RunDeliver_Private(run));
  PetscCall(BVP4RecordSolution_Private(run->bvp, nonlinear->continuation.name, value, &nonlinear->branch));
  if (mark) BVP4RecordsMark_Private(&nonlinear->branch, mark);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Note(BVP4Nonlinear nonlinear, BVP4BranchPoint kind, PetscReal value)
{
  PetscFunctionBegin;
  if (!nonlinear->points[kind].values) PetscCall(PetscMalloc1(nonlinear->continuation.most_points + 1, &nonlinear->points[kind].values));
  nonlinear->points[kind].values[nonlinear->points[kind].count++] = value;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Zero at a fold, or where the constant is at an edge. */
static PetscReal Miss(const Branch *branch, const Station *station, const PetscReal *edge)
{
  return edge ? (station->value - *edge) / Range(branch) : station->slope;
}

/* Moves `to`, and its distance, to the zero between it and `from`, by secants that keep it enclosed. */
static PetscErrorCode Locate(Branch *branch, const PetscReal *edge, PetscReal *distance, PetscBool *found)
{
  PetscReal       bracket[2] = {0, *distance}, before[2] = {0, Miss(branch, &branch->from, edge)};
  const PetscBool negative = (PetscBool)(before[1] < 0);

  PetscFunctionBegin;
  *found = PETSC_TRUE;
  for (PetscInt k = 0; k < MOST_SECANTS && *found; k++) {
    const PetscReal miss = Miss(branch, &branch->to, edge), tol = edge ? PETSC_SQRT_MACHINE_EPSILON : 4 * branch->run->estimate.relative;
    PetscReal       next = *distance - miss / (miss - before[1]) * (*distance - before[0]);

    if (PetscAbsReal(miss) <= tol || (PetscAbsReal(miss) <= PETSC_SQRT_MACHINE_EPSILON && 2 * PetscAbsReal(miss) > PetscAbsReal(before[1])))
      PetscFunctionReturn(PETSC_SUCCESS);
    bracket[(miss < 0) != negative] = *distance;
    if (!(next > bracket[0] && next < bracket[1])) next = (bracket[0] + bracket[1]) / 2;
    before[0] = *distance;
    before[1] = miss;
    PetscCall(Step(branch, *distance = next, found));
  }
  *found = PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* It leaves `to` as it is. Right at a crossing there may be no convergence, and then the search has come close enough. */
static PetscErrorCode LocateCrossing(Branch *branch, PetscReal distance)
{
  Run      *run = branch->run;
  PetscReal bracket[2] = {0, distance}, value = (branch->from.value + branch->to.value) / 2;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < BISECTIONS; k++) {
    const PetscReal middle = (bracket[0] + bracket[1]) / 2;
    int             sign = 0;

    PetscCall(Predict(branch, middle));
    PetscCall(BVP4RunConverge_Private(run, corrector));
    if (run->verdict == NEWTON_CONVERGED) PetscCall(BVP4InverseSign_Private(&run->inverse, &sign));
    if (!sign) break;
    value = PetscRealPart(run->current.constants[branch->last]);
    bracket[sign != branch->from.sign] = middle;
  }
  if (value >= branch->low && value <= branch->high) PetscCall(Note(run->nonlinear, BVP4_BRANCH_CROSSING, value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The last point has exactly the value at the edge. */
static PetscErrorCode Leave(Branch *branch, PetscReal distance, PetscBool *found)
{
  Run            *run = branch->run;
  const PetscReal edge = branch->to.value > (branch->low + branch->high) / 2 ? branch->high : branch->low;

  PetscFunctionBegin;
  PetscCall(Locate(branch, &edge, &distance, found));
  if (!*found) PetscFunctionReturn(PETSC_SUCCESS);
  run->anchor.direction = NULL;
  run->anchor.constant = 1;
  run->current.constants[branch->last] = run->anchor.value = edge;
  PetscCall(BVP4RunFinish_Private(run, corrector));
  run->current.constants[branch->last] = edge;
  *found = (PetscBool)(run->verdict == NEWTON_CONVERGED);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsOutside(const Branch *branch)
{
  return (PetscBool)(branch->to.value >= branch->high || branch->to.value <= branch->low);
}

/* Takes one step, which ends early at a fold or at an edge of the range. Nothing is recorded unless it is `found`. */
static PetscErrorCode Advance(Branch *branch, PetscReal distance, PetscBool *found, PetscBool *done)
{
  const Station *from = &branch->from;
  Station       *to = &branch->to;
  Run           *run = branch->run;
  PetscBool      fold, crossing;

  PetscFunctionBegin;
  PetscCall(Step(branch, distance, found));
  if (!*found || to->turn < SHARP_TURN) {
    *found = PETSC_FALSE;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  fold = (PetscBool)(from->slope * to->slope < 0);
  if (fold) PetscCall(Locate(branch, NULL, &distance, found));
  crossing = (PetscBool)(from->sign * to->sign < 0);
  *done = IsOutside(branch);
  if (*found && *done) PetscCall(Leave(branch, distance, found));
  if (!*found) PetscFunctionReturn(PETSC_SUCCESS);
  if (fold && !*done) {
    run->estimate.relative += PetscAbsReal(to->slope);
    to->slope = 0;
    PetscCall(Note(run->nonlinear, BVP4_BRANCH_FOLD, to->value));
  }
  PetscCall(Record(run, fold && !*done ? "fold" : NULL));
  if (crossing) PetscCall(LocateCrossing(branch, distance));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A step does not go far beyond the edge, where the branch may run into a pole. */
static PetscReal Shorten(const Branch *branch, PetscReal distance)
{
  const Station  *from = &branch->from;
  const PetscReal to_edge = ((from->slope > 0 ? branch->high : branch->low) - from->value) / (Range(branch) * from->slope);

  return to_edge > 0 ? PetscMin(distance, (PetscReal)1.25 * to_edge + ROUGH_TOL * distance) : distance;
}

static PetscErrorCode Follow(Branch *branch)
{
  Run          *run = branch->run;
  BVP4Nonlinear nonlinear = run->nonlinear;
  const char   *name = nonlinear->continuation.name;
  PetscReal     distance = FIRST_STEP;
  PetscBool     done = PETSC_FALSE, flat = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(Describe(branch, &branch->from));
  PetscCall(Record(run, NULL));
  while (!done && !flat && distance >= PETSC_SQRT_MACHINE_EPSILON && nonlinear->branch.rows < nonlinear->continuation.most_points) {
    const Station from = branch->from;
    PetscBool     found = PETSC_FALSE;

    PetscCall(Advance(branch, Shorten(branch, distance), &found, &done));
    if (!found) {
      distance = Shorten(branch, distance) / 2;
      done = PETSC_FALSE;
      continue;
    }
    if (branch->to.turn > GENTLE_TURN) distance = PetscMin(LONGEST_STEP, (PetscReal)1.5 * distance);
    flat = (PetscBool)(PetscAbsReal(from.slope) + PetscAbsReal(branch->to.slope) < FLAT);
    branch->from = branch->to;
    branch->to = from;
    if (branch->unit == 0) branch->unit = branch->from.mean;
    Rescale(branch, &branch->from);
  }
  if (done) PetscFunctionReturn(PETSC_SUCCESS);
  if (flat)
    PetscCall(BVP4NonlinearConclude_Private(nonlinear, BVP4_NONLINEAR_DIVERGED_BRANCH,
                                            "The continuation does not converge on an edge of its range: the branch goes on with %s fixed "
                                            "at %.12g, as it does at a resonance or a collapse load",
                                            name, (double)branch->from.value));
  else if (distance >= PETSC_SQRT_MACHINE_EPSILON)
    PetscCall(BVP4NonlinearConclude_Private(
      nonlinear, BVP4_NONLINEAR_DIVERGED_MAX_POINTS,
      "The continuation did not converge on an edge of its range: after %" PetscInt_FMT
      " points, the limit of -bvp4_continue_max_points, it is at %s = %.12g. The branch may be closed, or may run off to infinity",
      nonlinear->branch.rows, name, (double)branch->from.value));
  else
    PetscCall(BVP4NonlinearConclude_Private(
      nonlinear, BVP4_NONLINEAR_DIVERGED_BRANCH,
      "The continuation does not converge beyond %s = %.12g, even with the shortest step. The branch may end there, or have a corner", name,
      (double)branch->from.value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunFollow_Private(Run *run)
{
  const PetscReal from = run->nonlinear->continuation.from, to = run->nonlinear->continuation.to;
  Branch          branch = {.run = run, .last = run->system.nconstants - 1, .low = PetscMin(from, to), .high = PetscMax(from, to)};
  Point *const    points[] = {&branch.from.point, &branch.from.tangent, &branch.to.point, &branch.to.tangent};
  PetscErrorCode  status;

  PetscFunctionBegin;
  run->current.constants[branch.last] = from;
  status = Follow(&branch);
  run->anchor.direction = NULL;
  for (PetscInt k = 0; k < 4; k++) PetscCall(BVP4FieldDestroy_Private(&points[k]->field));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}
