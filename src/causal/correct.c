/* The match, and the deferred corrections.

   A panel takes its state y_i to y_i - drop_i, so the match's rows read T y_i - y_(i+1) = (the drop from a zero state). Their defect is
   formed as (y_i - y_(i+1)) - drop_i: the difference of neighbouring states is exact, which is what keeps every digit at any m. */
#include "causal/steps.h"

/* r = value - left . first - right . second + left . r, for four rows. */
static void ApplyRows(const BVP4Rows *rows, const PetscScalar value[4], const PetscScalar first[], const PetscScalar second[],
                      PetscScalar r[4])
{
  const PetscScalar drop[4] = {r[0], r[1], r[2], r[3]};

  for (PetscInt i = 0; i < 4; i++) {
    PetscScalar states = 0, change = 0;

    for (PetscInt j = 0; j < 4; j++) {
      if (first) states += rows->left[i][j] * first[j] + rows->right[i][j] * second[j];
      change += rows->left[i][j] * drop[j];
    }
    r[i] = (value[i] - states) + change;
  }
}

static void AddJumps(const BVP4Factors *factors, const PetscScalar jumps[], PetscScalar r[])
{
  for (PetscInt p = 0, joint = 0; p < factors->local.lanes.m; p++) {
    if (joint < factors->joints.count && factors->joints.panel[joint] == p) joint++;
    else
      for (size_t e = 4 * (size_t)p; e < 4 * (size_t)p + 4; e++) r[4 + e] += jumps[e];
  }
}

PetscErrorCode BVP4SolveMatch_Private(BVP4Factors *factors, const BVP4RightSide *right, const BVP4Work *work, BVP4Discrete u,
                                      PetscBool *solved)
{
  PetscFunctionBegin;
  factors->begun = NULL;
  memcpy(work->r, right->ends, sizeof(right->ends));
  if (factors->border.any) PetscCall(BVP4BorderSubtract_Private(factors, NULL, u.sigma, work->r));
  for (PetscInt i = 0; i < factors->joints.count; i++)
    ApplyRows(&factors->rows[i], right->joints + 4 * i, NULL, NULL, work->r + 4 * ((size_t)factors->joints.panel[i] + 1));
  if (right->jumps) AddJumps(factors, right->jumps, work->r);
  PetscCall(BVP4MatchSolve_Private(factors->match, work->r, u.y, solved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Until the match, the step's states hold the drops of u. */
PetscErrorCode BVP4BeginStep_Private(const BVP4Factors *factors, PetscInt k, const BVP4Solution *solution, const PetscScalar extra[],
                                     const BVP4Work *work)
{
  const BVP4Local   *local = &factors->local;
  const PetscScalar *y = solution->u.y, *sigma = BVP4LocalBatch_Private(local, solution->u.sigma, k);
  PetscScalar       *residual = BVP4LocalBatch_Private(local, work->step.sigma, k);

  PetscFunctionBegin;
  local->kernel->drop(local, k, y, sigma, work->step.y);
  local->kernel->residual(local, k, y, sigma, BVP4LocalBatch_Private(local, solution->right.f, k), residual);
  if (local->last) BVP4LocalSubtractTails_Private(local, k, PETSC_FALSE, sigma, residual);
  for (PetscInt e = 0; extra && e < local->parts * local->block; e++) residual[e] += extra[e];
  PetscCall(BVP4BeginBatch_Private(factors, k, work->step.sigma, work->step.sigma, work));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatchStep_Private(BVP4Factors *factors, const BVP4Solution *solution, const BVP4Work *work, PetscBool *solved)
{
  const BVP4LocalJoints *joints = &factors->joints;
  const size_t           m = factors->local.lanes.m;
  const PetscScalar *y = solution->u.y, *PETSC_RESTRICT drop = work->step.y;
  PetscScalar *PETSC_RESTRICT r = work->r + 4;
  size_t                      e = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i <= joints->count; i++) {
    const size_t next_joint = 4 * (i < joints->count ? (size_t)joints->panel[i] : m);

    for (; e < next_joint; e += 4)
      for (size_t j = e; j < e + 4; j++) r[j] += drop[j] - (y[j] - y[j + 4]);
    if (i == joints->count) break;
    for (size_t j = e; j < e + 4; j++) r[j] += drop[j];
    ApplyRows(&factors->rows[i], solution->right.joints + 4 * i, y + e, y + e + 4, r + e);
    e += 4;
  }
  if (solution->right.jumps) AddJumps(factors, solution->right.jumps, work->r);
  memset(work->r, 0, 4 * sizeof(*r));
  if (factors->mesh->partition.rank == 0) ApplyRows(&factors->ends, solution->right.ends, y, y + 4 * (m + 1), work->r);
  if (factors->border.any) {
    PetscCall(BVP4BorderSubtract_Private(factors, y, solution->u.sigma, work->r));
    PetscCall(BVP4BorderSubtract_Private(factors, NULL, work->step.sigma, work->r));
  }
  PetscCall(BVP4MatchSolve_Private(factors->match, work->r, work->step.y, solved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GatherSizes_Private(const BVP4Factors *factors, PetscInt sets, const BVP4LaneSizes lanes[], BVP4Sizes sizes[])
{
  struct {
    PetscReal y[4], bending, not_finite;
  } packed[2] = {0};

  PetscFunctionBegin;
  for (PetscInt set = 0; set < sets; set++) {
    for (PetscInt l = 0; l < factors->local.lanes.width; l++) {
      for (PetscInt j = 0; j < 4; j++) packed[set].y[j] = PetscMax(packed[set].y[j], lanes[set].y[j].lane[l]);
      packed[set].bending = PetscMax(packed[set].bending, lanes[set].bending.lane[l]);
      if (lanes[set].check.lane[l] != 0) packed[set].not_finite = 1;
    }
  }
  PetscCall(
    BVP4Reduce_Private(&factors->mesh->partition, packed, (PetscMPIInt)(sets * sizeof(*packed) / sizeof(PetscReal)), MPIU_REAL, MPIU_MAX));
  for (PetscInt set = 0; set < sets; set++) {
    memcpy(sizes[set].y, packed[set].y, sizeof(packed[set].y));
    sizes[set].curvature = packed[set].bending;
    sizes[set].finite = (PetscBool)(packed[set].not_finite == 0);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* At a regular right end an error can lie all beyond the nodes that the kernel looks at. Rank 0 has the state there. */
static void RaiseAtRightEnd(const BVP4Factors *factors, PetscInt count, BVP4LaneSizes *lanes)
{
  const size_t last = 4 * ((size_t)factors->local.lanes.m + 1);

  for (const BVP4Work *work = factors->work; work < factors->work + count; work++)
    for (PetscInt j = 0; j < 4; j++) lanes->y[j].lane[0] = PetscMax(lanes->y[j].lane[0], PetscAbsScalar(work->step.y[last + j]));
  if (factors->local.form == BVP4_FORM_DERIVATIVES) lanes->bending = lanes->y[2];
}

PetscErrorCode BVP4MeasureSteps_Private(const BVP4Factors *factors, PetscInt count, PetscBool solved, BVP4Sizes *error)
{
  const BVP4Local *local = &factors->local;
  BVP4LaneSizes    lanes = {0};

  PetscFunctionBegin;
  for (PetscInt k = 0; solved && k < local->lanes.batches; k++) {
    for (const BVP4Work *work = factors->work; work < factors->work + count; work++) {
      PetscScalar *sigma = BVP4LocalBatch_Private(local, work->step.sigma, k);

      local->kernel->complete(local, k, work->step.y, sigma);
      local->kernel->sizes(local, k, work->step.y, sigma, &lanes);
    }
  }
  if (solved && factors->border.forced[1] && factors->mesh->partition.rank == 0) RaiseAtRightEnd(factors, count, &lanes);
  PetscCall(BVP4GatherSizes_Private(factors, 1, &lanes, error));
  if (!solved || !error->finite)
    *error = (BVP4Sizes){.y = {PETSC_MAX_REAL, PETSC_MAX_REAL, PETSC_MAX_REAL, PETSC_MAX_REAL}, .curvature = PETSC_MAX_REAL};
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Monitor(const BVP4Factors *factors, const BVP4Method *method, const BVP4Solution *solution)
{
  const BVP4Local *local = &factors->local;
  const PetscInt   width = local->lanes.width;
  PetscReal        largest[2][4] = {{0}}, worst = 0; /* the residual and the terms of each part */
  BVP4Measures     measures;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    const PetscScalar *sigma = BVP4LocalBatch_Private(local, solution->u.sigma, k),
                      *f = BVP4LocalBatch_Private(local, solution->right.f, k);
    const PetscInt used = BVP4LanesUsed_Private(&local->lanes, k);
    PetscScalar   *residual = measures.dual;

    local->kernel->measure(local, k, solution->u.y, sigma, f, &measures);
    local->kernel->residual(local, k, solution->u.y, sigma, f, residual);
    for (PetscInt e = 0; e < local->parts * local->block; e++) {
      const PetscInt part = e / local->block;

      if (e % width >= used) continue;
      largest[0][part] = PetscMax(largest[0][part], PetscAbsScalar(residual[e]));
      largest[1][part] = PetscMax(largest[1][part], measures.terms[e]);
    }
  }
  PetscCall(BVP4Reduce_Private(&factors->mesh->partition, largest, 8, MPIU_REAL, MPIU_MAX));
  for (PetscInt part = 0; part < local->parts; part++)
    if (largest[1][part] > 0) worst = PetscMax(worst, largest[0][part] / largest[1][part]);
  PetscCall(method->monitor(method->ctx, solution->outcome.its, worst));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A solution that is being corrected. */
typedef struct {
  BVP4LaneSizes   lanes[2]; /* of u and of its last step */
  BVP4Solution   *solution;
  const BVP4Work *work;
  PetscReal       before[4]; /* the relative size of the step before, in each component; at first 1 */
} Column;

/* Adds each step to its u, and measures both. */
static void TakeSteps(const BVP4Factors *factors, PetscInt count, Column columns[], PetscBool first)
{
  const BVP4Local *local = &factors->local;
  const size_t     last_state = factors->mesh->partition.rank == 0; /* y(b), which only rank 0 has */
  const size_t     entries = local->lanes.m ? 4 * ((size_t)local->lanes.m + 1 + last_state) : 0;

  for (Column *column = columns; column < columns + count; column++) {
    const PetscScalar *PETSC_RESTRICT change = column->work->step.y;
    PetscScalar *PETSC_RESTRICT       y = column->solution->u.y;

    for (size_t e = 0; e < entries; e += 4)
      for (size_t j = e; j < e + 4; j++) y[j] += change[j];
    memset(column->lanes, 0, sizeof(column->lanes));
  }
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    for (Column *column = columns; column < columns + count; column++) {
      const BVP4Discrete u = column->solution->u, step = column->work->step;
      const PetscScalar *slopes = first && BVP4IsNearIdentity_Private(factors, k) ? NULL : BVP4LocalBatch_Private(local, step.sigma, k);

      local->kernel->update(local, k, u.y, step.y, slopes, BVP4LocalBatch_Private(local, u.sigma, k), column->lanes);
    }
  }
}

/* The steps shrink by a constant factor until they reach rounding noise, so the last two foretell the next. */
void BVP4JudgeStep_Private(PetscReal tol, PetscInt max_it, PetscBool finite, PetscInt count, const PetscReal change[], PetscReal before[],
                           BVP4Outcome *outcome)
{
  PetscBool met = PETSC_TRUE, gaining = PETSC_FALSE;

  if (!finite) {
    outcome->reason = outcome->its == 1 ? BVP4_DIVERGED_OVERFLOW : BVP4_DIVERGED_CORRECTION;
    return;
  }
  for (PetscInt j = 0; j < count; j++) {
    if (change[j] > tol && change[j] * change[j] > tol * before[j]) {
      met = PETSC_FALSE;
      if (outcome->its == 1 || 2 * change[j] < before[j]) gaining = PETSC_TRUE;
    }
    before[j] = change[j];
  }
  if (outcome->its == 1) outcome->first = change[0];
  outcome->last = change[0];
  if (met) outcome->reason = BVP4_CONVERGED_TOL;
  else if (gaining && outcome->its < max_it) outcome->reason = BVP4_CONVERGED_ITERATING;
  else if (change[0] > BVP4_USELESS_ERROR) outcome->reason = BVP4_DIVERGED_CORRECTION;
  else outcome->reason = gaining ? BVP4_CONVERGED_ITS : BVP4_CONVERGED_ROUNDING;
}

/* `sizes` are those of u and of the step. */
static void Judge(const BVP4Factors *factors, PetscReal tol, PetscInt max_it, const BVP4Sizes sizes[2], PetscReal before[4],
                  BVP4Solution *solution)
{
  const PetscBool  finite = (PetscBool)(sizes[0].finite && sizes[1].finite);
  const PetscReal *step = sizes[1].y;
  PetscReal        scale[4], change[4];

  BVP4Scales_Private(factors, solution, &sizes[0], scale);
  for (PetscInt j = 0; j < 4; j++) change[j] = step[j] > 0 ? step[j] / PetscMax(scale[j], step[j]) : 0;
  if (finite) solution->outcome.size = sizes[0].y[0];
  BVP4JudgeStep_Private(tol, max_it, finite, 4, change, before, &solution->outcome);
}

/* Sets the outcomes of solves that get no correction. */
static PetscErrorCode Complete(const BVP4Factors *factors, const BVP4Method *method, PetscInt count, Column columns[])
{
  const BVP4Local *local = &factors->local;

  PetscFunctionBegin;
  for (Column *column = columns; column < columns + count; column++) {
    const BVP4Discrete u = column->solution->u;
    BVP4Sizes          size;

    memset(column->lanes, 0, sizeof(*column->lanes));
    for (PetscInt k = 0; k < local->lanes.batches; k++) {
      local->kernel->complete(local, k, u.y, BVP4LocalBatch_Private(local, u.sigma, k));
      local->kernel->rough_sizes(local, k, u.y, BVP4LocalBatch_Private(local, u.sigma, k), column->lanes);
    }
    PetscCall(BVP4GatherSizes_Private(factors, 1, column->lanes, &size));
    column->solution->outcome.reason = size.finite ? BVP4_CONVERGED_ITS : BVP4_DIVERGED_OVERFLOW;
    if (method->monitor) PetscCall(Monitor(factors, method, column->solution));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The pass that begins the first step also completes the solve. That step leaves the slopes of a batch near the identity alone, but for Z dy. */
static PetscErrorCode BeginSteps(const BVP4Factors *factors, PetscInt count, const Column columns[], PetscBool first)
{
  const BVP4Local *local = &factors->local;

  PetscFunctionBegin;
  for (PetscInt i = 0; first && i < count; i++) PetscCall(PetscArrayzero(columns[i].work->r + 4, 4 * local->lanes.m));
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    const PetscBool states_only = (PetscBool)(first && BVP4IsNearIdentity_Private(factors, k));

    if (!states_only) BVP4LocalPrefetch_Private(local, k);
    for (const Column *column = columns; column < columns + count; column++) {
      const PetscScalar *y = column->solution->u.y;
      PetscScalar       *sigma = BVP4LocalBatch_Private(local, column->solution->u.sigma, k);

      if (first) local->kernel->complete(local, k, y, sigma);
      if (states_only) local->kernel->drop(local, k, y, sigma, column->work->step.y);
      else PetscCall(BVP4BeginStep_Private(factors, k, column->solution, NULL, column->work));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Corrects each column once, and keeps those that need more. */
static PetscErrorCode Step(BVP4Factors *factors, const BVP4Method *method, PetscInt max_it, PetscInt *count, Column columns[])
{
  const PetscBool first = (PetscBool)(columns[0].solution->outcome.its == 0);
  PetscInt        matched = 0;

  PetscFunctionBegin;
  PetscCall(BeginSteps(factors, *count, columns, first));
  PetscCall(PetscLogFlops(8 * (PetscLogDouble)*count * factors->local.lanes.m * PetscSqr(factors->local.rule->n))); /* the residuals */
  for (Column *column = columns; column < columns + *count; column++) {
    PetscBool solved;

    if (first && method->monitor) PetscCall(Monitor(factors, method, column->solution));
    PetscCall(BVP4MatchStep_Private(factors, column->solution, column->work, &solved));
    column->solution->outcome.its++;
    column->solution->outcome.reason = BVP4_DIVERGED_MATCH;
    if (solved && column != &columns[matched++]) columns[matched - 1] = *column;
  }
  TakeSteps(factors, matched, columns, first);
  *count = 0;
  for (Column *column = columns; column < columns + matched; column++) {
    BVP4Outcome *outcome = &column->solution->outcome;
    BVP4Sizes    sizes[2] = {0};

    PetscCall(BVP4GatherSizes_Private(factors, 2, column->lanes, sizes));
    if (method->monitor) PetscCall(Monitor(factors, method, column->solution));
    Judge(factors, method->tol, max_it, sizes, column->before, column->solution);
    if (outcome->reason == BVP4_CONVERGED_ITERATING) columns[(*count)++] = *column;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Correct_Private(BVP4Factors *factors, const BVP4Method *method, PetscInt count, BVP4Solution *const solutions[])
{
  const PetscInt max_it = BVP4MostSteps_Private(factors, method);
  Column         columns[BVP4_BLOCK];
  PetscInt       active = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < count; i++) {
    Column   *column = &columns[active];
    PetscBool solved;

    solutions[i]->measured = PETSC_FALSE;
    solutions[i]->outcome = (BVP4Outcome){.reason = BVP4_DIVERGED_MATCH, .first = PETSC_MACHINE_EPSILON};
    column->solution = solutions[i];
    column->work = &factors->work[i];
    for (PetscInt j = 0; j < 4; j++) column->before[j] = 1;
    PetscCall(BVP4SolveMatch_Private(factors, &solutions[i]->right, column->work, solutions[i]->u, &solved));
    if (solved) active++;
  }
  if (!max_it) PetscCall(Complete(factors, method, active, columns));
  while (max_it && active) PetscCall(Step(factors, method, max_it, &active, columns));
  PetscFunctionReturn(PETSC_SUCCESS);
}
