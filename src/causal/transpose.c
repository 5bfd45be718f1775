/* The transposed solve. Its unknowns are weights on the rows of the whole system: on the equation at the nodes, on the relations and on
   the conditions. They must put the functional's own weights on the states and the slopes, and what they still lack is the residual.

   Each step moves the residual from the slopes to the states through Z, solves the transposed match, and then the transposed panels. The
   first is the solve, and the others are its corrections. As in a plain solve, the weights on neighbouring relations enter the residual
   by their difference, which is exact. */
#include "causal/steps.h"

typedef struct {
  const BVP4Functional *functional;
  BVP4Discrete          residual;
  PetscScalar          *states;                               /* the right side of the match */
  PetscScalar          *rows, *f;                             /* the answer: laid out as a right side of the match, and in lane order */
  PetscScalar          *step;                                 /* of `rows` */
  BVP4PerLane           rows_norm, f_norm, rows_step, f_step; /* the norms of the answer, and of its last correction */
} Adjoint;

static PetscErrorCode Reserve(BVP4Factors *factors, Adjoint *adjoint)
{
  const BVP4Local *local = &factors->local;
  const size_t     states = 4 * ((size_t)local->lanes.m + 2), values = (size_t)local->parts * local->block * local->lanes.batches;

  PetscFunctionBegin;

  factors->begun = NULL;
  adjoint->states = factors->work->step.y;
  adjoint->step = factors->work->r;
  adjoint->residual.sigma = factors->work->step.sigma;
  PetscCall(BVP4BufferReserve_Private(&factors->memory_transpose, BVP4_ARRAY(adjoint->residual.y, states),
                                      BVP4_ARRAY(adjoint->rows, states), BVP4_ARRAY(adjoint->f, values)));
  PetscCall(PetscArrayzero(adjoint->rows, states));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The state before a joint is y - drop, so this also sets the weights on the drops, if there are any. */
static PetscErrorCode ReadStates(const BVP4Factors *factors, const BVP4Functional *functional, PetscScalar y[], PetscScalar drops[])
{
  const BVP4Partition *partition = &factors->mesh->partition;
  const size_t         m = partition->m;
  PetscScalar          at_b[4] = {0};

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(y, 4 * (m + 2)));
  if (functional->y && m) PetscCall(PetscArraycpy(y, functional->y, 4 * (m + 1)));
  for (PetscInt j = 0; functional->ends && partition->rank == 0 && j < 4; j++) {
    y[j] += functional->ends[j];
    at_b[j] = functional->ends[4 + j];
  }
  PetscCall(BVP4Reduce_Private(partition, at_b, 4, MPIU_SCALAR, MPIU_SUM));
  for (PetscInt j = 0; BVP4PanelAtEnd_Private(partition, 1) >= 0 && j < 4; j++) y[4 * m + j] += at_b[j];
  if (!drops) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscArrayzero(drops, 4 * m));
  for (PetscInt i = 0; i < factors->joints.count; i++) {
    const size_t at = 4 * (size_t)factors->joints.panel[i];

    for (PetscInt j = 0; j < 4; j++) {
      drops[at + j] = -functional->joints[8 * i + j];
      y[at + j] += functional->joints[8 * i + j];
      y[at + 4 + j] += functional->joints[8 * i + 4 + j];
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void AddPanels(const BVP4Local *local, PetscInt k, PetscInt stride, const PetscScalar panels[], PetscScalar sum[])
{
  _Alignas(64) PetscScalar block[BVP4_MAX_BLOCK];

  local->kernel->from_panels(local, k, stride, panels, block);
  for (PetscInt e = 0; e < local->block; e++) sum[e] += block[e];
}

/* Sets the residual of a zero answer, which is the functional. Its weights on the states count toward the norm, since the conditions may take them all and leave
   the other rows nothing but rounding errors. */
static PetscErrorCode Begin(const BVP4Factors *factors, Adjoint *adjoint)
{
  const BVP4Functional *functional = adjoint->functional;
  const BVP4Local      *local = &factors->local;
  const PetscInt        n = local->rule->n, first = BVP4FirstPart_Private(local->form);
  const PetscReal      *length = BVP4MatchLengths_Private(factors->match);
  PetscScalar          *y = adjoint->residual.y, *drops = functional->joints && factors->joints.count ? adjoint->step : NULL;

  PetscFunctionBegin;
  adjoint->rows_norm = (BVP4PerLane){0};
  PetscCall(ReadStates(factors, functional, y, drops));
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    PetscScalar             *sigma = BVP4LocalBatch_Private(local, adjoint->residual.sigma, k);
    _Alignas(64) PetscScalar block[BVP4_MAX_BLOCK];

    BVP4LocalPrefetchSlopes_Private(local, k + 1, adjoint->residual.sigma, PETSC_TRUE);
    PetscCall(PetscArrayzero(sigma, local->parts * local->block));
    for (PetscInt part = 0; part < local->parts; part++) {
      if (functional->slopes) AddPanels(local, k, local->parts * n, functional->slopes + part * n, sigma + part * local->block);
      if (functional->slope[first + part]) AddPanels(local, k, n, functional->slope[first + part], sigma + part * local->block);
    }
    for (PetscInt j = 0; j < 4; j++) {
      if (!functional->values[j]) continue;
      local->kernel->from_panels(local, k, n, functional->values[j], block);
      local->kernel->values_transpose(local, k, j, block, y, sigma);
    }
    if (drops) local->kernel->drop_transpose(local, k, drops, y, sigma);
    local->kernel->complete_transpose(local, k, y, sigma, adjoint->states);
    local->kernel->add_norm(local, k, length, y, NULL, &adjoint->rows_norm);
    if (k == (local->lanes.m - 1) % local->lanes.batches)
      local->kernel->add_norm(local, k, length, y + 4, NULL, &adjoint->rows_norm); /* for the last state */
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* out = side^T weights, for one side of four rows. */
static void ApplySide(const PetscScalar side[4][4], const PetscScalar weights[4], PetscScalar out[4])
{
  for (PetscInt j = 0; j < 4; j++)
    out[j] = side[0][j] * weights[0] + side[1][j] * weights[1] + side[2][j] * weights[2] + side[3][j] * weights[3];
}

/* Takes from the residual what the step's relations put on the states at their two ends, and leaves them as weights on the drops. */
static void SubtractRelations(const BVP4Factors *factors, PetscScalar *PETSC_RESTRICT q, PetscScalar *PETSC_RESTRICT y)
{
  const BVP4LocalJoints *joints = &factors->joints;
  const PetscInt         m = factors->local.lanes.m;
  PetscScalar            before[4] = {0}; /* minus what the last relation puts on this state */

  for (PetscInt p = 0, i = 0; p < m; p++, q += 4, y += 4) {
    PetscScalar next[4] = {q[0], q[1], q[2], q[3]};

    if (i < joints->count && joints->panel[i] == p) {
      const BVP4Rows *rows = &factors->rows[i++];

      ApplySide(rows->left, next, q);
      ApplySide(rows->right, (const PetscScalar[4]){-next[0], -next[1], -next[2], -next[3]}, next);
    }
    for (PetscInt j = 0; j < 4; j++) {
      y[j] += before[j] - q[j];
      before[j] = next[j];
    }
  }
  for (PetscInt j = 0; j < 4; j++) y[j] += before[j];
}

static void SubtractRows(const BVP4Factors *factors, const Adjoint *adjoint)
{
  PetscScalar *y = adjoint->residual.y, *step = adjoint->step, ends[8];

  SubtractRelations(factors, step + 4, y);
  if (factors->border.any) BVP4BorderSubtractTranspose_Private(factors, step, adjoint->residual);
  ApplySide(factors->ends.left, step, ends);
  ApplySide(factors->ends.right, step, ends + 4);
  for (PetscInt j = 0; factors->mesh->partition.rank == 0 && j < 4; j++) {
    y[j] -= ends[j];
    y[4 * ((size_t)factors->local.lanes.m + 1) + j] -= ends[4 + j];
  }
}

static PetscErrorCode MatchStep(const BVP4Factors *factors, const Adjoint *adjoint, PetscBool *solved)
{
  const size_t                last = 4 * (size_t)factors->local.lanes.m;
  PetscScalar *PETSC_RESTRICT rows = adjoint->rows, *PETSC_RESTRICT step = adjoint->step;

  PetscFunctionBegin;
  PetscCall(PetscArraycpy(adjoint->states + last, adjoint->residual.y + last, 8));
  PetscCall(BVP4MatchSolveTranspose_Private(factors->match, adjoint->states, step, solved));
  for (size_t e = 0; e < last + 4; e += 4)
    for (size_t j = e; j < e + 4; j++) rows[j] += step[j];
  SubtractRows(factors, adjoint);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes the weights f on the equation of batch k from the residual, unless they are NULL, and sets the right side of the next match. */
static void FinishResidual(const BVP4Local *local, PetscInt k, const PetscScalar f[], const Adjoint *adjoint)
{
  PetscScalar *sigma = BVP4LocalBatch_Private(local, adjoint->residual.sigma, k);

  if (f) local->kernel->residual_transpose(local, k, f, adjoint->residual.y, sigma);
  if (f && local->last) BVP4LocalSubtractTails_Private(local, k, PETSC_TRUE, f, sigma);
  local->kernel->complete_transpose(local, k, adjoint->residual.y, sigma, adjoint->states);
}

/* Takes the step's weights on the drops of batch k from the residual, and returns its slopes there. */
static PetscScalar *SubtractDrops(const BVP4Factors *factors, PetscInt k, const Adjoint *adjoint, BVP4PerLane *norm)
{
  const BVP4Local *local = &factors->local;
  PetscScalar     *sigma = BVP4LocalBatch_Private(local, adjoint->residual.sigma, k);

  local->kernel->drop_transpose(local, k, adjoint->step + 4, adjoint->residual.y, sigma);
  local->kernel->add_norm(local, k, BVP4MatchLengths_Private(factors->match), adjoint->step + 4, NULL, norm);
  return sigma;
}

/* Measures the answer on batch k. In case it is the last, leaves the weights on the undivided load in place of the residual, which has been
   used up: the batch is in cache now. Dividing a load is its own transpose. */
static void Conclude(const BVP4Factors *factors, PetscInt k, Adjoint *adjoint)
{
  const BVP4Local   *local = &factors->local;
  const PetscScalar *f = BVP4LocalBatch_Private(local, adjoint->f, k);
  PetscScalar       *undivided = BVP4LocalBatch_Private(local, adjoint->residual.sigma, k);

  local->kernel->add_norm(local, k, BVP4MatchLengths_Private(factors->match), NULL, f, &adjoint->f_norm);
  memcpy(undivided, f, (size_t)local->parts * local->block * sizeof(*f));
  (void)local->kernel->divide_load(local, k, undivided);
}

/* The first solve on the panels, and its residual if it is to be corrected. A batch near the identity then waits for the correction. */
static PetscErrorCode SolvePanels(const BVP4Factors *factors, PetscBool corrects, Adjoint *adjoint)
{
  const BVP4Local *local = &factors->local;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    PetscScalar       *f = corrects && BVP4IsNearIdentity_Private(factors, k) ? NULL : BVP4LocalBatch_Private(local, adjoint->f, k);
    const PetscScalar *sigma;

    if (f) BVP4LocalPrefetch_Private(local, k);
    BVP4LocalPrefetchSlopes_Private(local, k + 1, adjoint->residual.sigma, corrects);
    sigma = SubtractDrops(factors, k, adjoint, &adjoint->rows_norm);
    if (f) PetscCall(BVP4LocalSolveTranspose_Private(local, k, sigma, f));
    if (corrects) FinishResidual(local, k, f, adjoint);
    else Conclude(factors, k, adjoint);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Updating the residual by each step would keep the rounding errors of the first answer, which can be far larger than the last. */
static PetscErrorCode RenewResidual(const BVP4Factors *factors, Adjoint *adjoint)
{
  const BVP4Local *local = &factors->local;

  PetscFunctionBegin;
  PetscCall(Begin(factors, adjoint));
  PetscCall(PetscArraycpy(adjoint->step, adjoint->rows, 4 * ((size_t)local->lanes.m + 1)));
  SubtractRows(factors, adjoint);
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    (void)SubtractDrops(factors, k, adjoint, &adjoint->rows_norm);
    FinishResidual(local, k, BVP4LocalBatch_Private(local, adjoint->f, k), adjoint);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CorrectPanels(const BVP4Factors *factors, PetscBool first, Adjoint *adjoint)
{
  const BVP4Local *local = &factors->local;
  const PetscReal *length = BVP4MatchLengths_Private(factors->match);

  PetscFunctionBegin;
  adjoint->rows_step = adjoint->f_step = adjoint->f_norm = (BVP4PerLane){0};
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    const PetscBool          waited = (PetscBool)(first && BVP4IsNearIdentity_Private(factors, k));
    PetscScalar             *f = BVP4LocalBatch_Private(local, adjoint->f, k);
    _Alignas(64) PetscScalar step[4 * BVP4_MAX_BLOCK];

    BVP4LocalPrefetch_Private(local, k);
    BVP4LocalPrefetchSlopes_Private(local, k + 1, adjoint->residual.sigma, PETSC_FALSE);
    BVP4LocalPrefetchSlopes_Private(local, k + 1, adjoint->f, PETSC_FALSE);
    PetscCall(BVP4LocalSolveTranspose_Private(local, k, SubtractDrops(factors, k, adjoint, &adjoint->rows_step), waited ? f : step));
    if (!waited) {
      local->kernel->add_norm(local, k, length, NULL, step, &adjoint->f_step);
      for (PetscInt e = 0; e < local->parts * local->block; e += 4)
        for (PetscInt i = e; i < e + 4; i++) f[i] += step[i];
    }
    Conclude(factors, k, adjoint);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscReal Relative(PetscReal step, PetscReal size)
{
  return step > 0 ? step / PetscMax(size, step) : 0;
}

/* Sets the relative size of the last correction: in all, and on the equation alone unless its weights are mere noise beside the others. */
static PetscErrorCode Measure(const BVP4Factors *factors, const Adjoint *adjoint, PetscBool *finite, PetscReal change[2])
{
  struct {
    PetscReal rows, f, rows_step, f_step;
  } sum = {0};

  PetscFunctionBegin;
  for (PetscInt l = 0; l < factors->local.lanes.width; l++) {
    sum.rows += adjoint->rows_norm.lane[l];
    sum.f += adjoint->f_norm.lane[l];
    sum.rows_step += adjoint->rows_step.lane[l];
    sum.f_step += adjoint->f_step.lane[l];
  }
  PetscCall(BVP4Reduce_Private(&factors->mesh->partition, &sum, 4, MPIU_REAL, MPIU_SUM));
  *finite = (PetscBool)!PetscIsInfOrNanReal(sum.rows + sum.f + sum.rows_step + sum.f_step);
  change[0] = Relative(sum.rows_step + sum.f_step, sum.rows + sum.f);
  change[1] = Relative(sum.f_step, sum.f + PETSC_SQRT_MACHINE_EPSILON * sum.rows);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Correct(const BVP4Factors *factors, const BVP4Method *method, Adjoint *adjoint, BVP4Outcome *outcome)
{
  const BVP4Local *local = &factors->local;
  const PetscReal  start = factors->regularized ? 0 : 1; /* the first correction of regularized factors does not foretell the second */
  PetscReal        change[2], before[2] = {start, start};
  PetscBool        solved, finite;

  PetscFunctionBegin;
  do {
    if (outcome->its) PetscCall(RenewResidual(factors, adjoint));
    PetscCall(PetscLogFlops(8 * (PetscLogDouble)local->lanes.m * PetscSqr(local->rule->n)));
    PetscCall(MatchStep(factors, adjoint, &solved));
    outcome->reason = BVP4_DIVERGED_MATCH;
    if (!solved) break;
    PetscCall(CorrectPanels(factors, (PetscBool)(outcome->its++ == 0), adjoint));
    PetscCall(Measure(factors, adjoint, &finite, change));
    BVP4JudgeStep_Private(method->tol, BVP4MostSteps_Private(factors, method), finite, 2, change, before, outcome);
  } while (outcome->reason == BVP4_CONVERGED_ITERATING);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Write(const BVP4Factors *factors, const Adjoint *adjoint, const BVP4LoadWeights *weights)
{
  const BVP4Local    *local = &factors->local;
  PetscScalar *const *parts = weights->f + BVP4FirstPart_Private(local->form);

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    const PetscScalar *f = BVP4LocalBatch_Private(local, adjoint->residual.sigma, k);
    for (PetscInt part = 0; part < local->parts; part++)
      if (parts[part]) local->kernel->to_panels(local, k, local->rule->n, f + part * local->block, parts[part]);
  }
  if (weights->ends) PetscCall(PetscArraycpy(weights->ends, adjoint->rows, 4));
  for (PetscInt i = 0; weights->joints && i < factors->joints.count; i++)
    PetscCall(PetscArraycpy(weights->joints + 4 * i, adjoint->rows + 4 * ((size_t)factors->joints.panel[i] + 1), 4));
  if (weights->relations) PetscCall(PetscArraycpy(weights->relations, adjoint->rows + 4, 4 * (size_t)local->lanes.m));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FactorsSolveTranspose_Private(BVP4Factors *factors, const BVP4Method *method, const BVP4Functional *functional,
                                                 const BVP4LoadWeights *weights, BVP4Outcome *outcome)
{
  const PetscBool corrects = (PetscBool)(BVP4MostSteps_Private(factors, method) > 0);
  Adjoint         adjoint = {.functional = functional};
  PetscBool       solved, finite;
  PetscReal       change[2];

  PetscFunctionBegin;
  *outcome = (BVP4Outcome){.reason = BVP4_DIVERGED_MATCH, .first = PETSC_MACHINE_EPSILON};
  PetscCall(Reserve(factors, &adjoint));
  PetscCall(Begin(factors, &adjoint));
  PetscCall(MatchStep(factors, &adjoint, &solved));
  if (!solved) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SolvePanels(factors, corrects, &adjoint));
  if (corrects) PetscCall(Correct(factors, method, &adjoint, outcome));
  else {
    PetscCall(Measure(factors, &adjoint, &finite, change));
    outcome->reason = finite ? BVP4_CONVERGED_ITS : BVP4_DIVERGED_OVERFLOW;
  }
  if (outcome->reason > 0) PetscCall(Write(factors, &adjoint, weights));
  PetscFunctionReturn(PETSC_SUCCESS);
}
