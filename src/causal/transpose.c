/* The transposed solve. Its unknowns are weights on the rows of the whole system: on the equation at the nodes, on the relations and on
   the conditions. They must put the functional's own weights on the states and the slopes, and what they still lack is the residual.

   Each step moves the residual from the slopes to the states through Z, solves the transposed match, and then the transposed panels. The
   first is the solve, and the others are its corrections. As in a plain solve, the weights on neighbouring relations enter the residual
   by their difference, which is exact. */
#include "causal/steps.h"

typedef struct {
  BVP4Discrete residual;
  PetscScalar *states;   /* the right side of the match */
  PetscScalar *rows, *f; /* the answer, laid out as a right side of the match, and in lane order */
  PetscScalar *step_rows, *step_f;
  BVP4PerLane  size, step; /* their norms */
} Adjoint;

static PetscErrorCode Reserve(BVP4Factors *factors, Adjoint *adjoint)
{
  const BVP4Local *local = &factors->local;
  const size_t     states = 4 * ((size_t)local->lanes.m + 2), values = (size_t)local->parts * local->block * local->lanes.batches;

  PetscFunctionBegin;

  factors->begun = NULL;
  adjoint->states = factors->work->step.y;
  adjoint->step_rows = factors->work->r;
  adjoint->residual.sigma = factors->work->step.sigma;
  PetscCall(BVP4BufferReserve_Private(&factors->memory_transpose, BVP4_ARRAY(adjoint->residual.y, states),
                                      BVP4_ARRAY(adjoint->rows, states), BVP4_ARRAY(adjoint->f, values),
                                      BVP4_ARRAY(adjoint->step_f, values)));
  PetscCall(PetscArrayzero(adjoint->residual.y, states));
  PetscCall(PetscArrayzero(adjoint->rows, states));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The state before a joint is y - drop, so this also sets the weights on the drops, if there are any. */
static PetscErrorCode ReadStates(const BVP4Factors *factors, const BVP4Functional *functional, PetscScalar y[], PetscScalar drops[])
{
  const size_t m = factors->local.lanes.m;

  PetscFunctionBegin;
  if (functional->y && m) PetscCall(PetscArraycpy(y, functional->y, 4 * (m + 1)));
  for (PetscInt j = 0; functional->ends && factors->mesh->partition.rank == 0 && j < 4; j++) {
    y[j] += functional->ends[j];
    y[4 * (m + 1) + j] += functional->ends[4 + j];
  }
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

  BVP4LocalFromPanels_Private(local, k, stride, panels, block);
  for (PetscInt e = 0; e < local->block; e++) sum[e] += block[e];
}

/* Makes the functional the first residual. Its weights on the states count toward the size, since the conditions may take them all and leave
   the other rows nothing but rounding errors. */
static PetscErrorCode Begin(const BVP4Factors *factors, const BVP4Functional *functional, Adjoint *adjoint)
{
  const BVP4Local *local = &factors->local;
  const PetscInt   n = local->rule->n, first = BVP4FirstPart_Private(local->form);
  const PetscReal *length = BVP4MatchLengths_Private(factors->match);
  PetscScalar     *y = adjoint->residual.y, *drops = functional->joints && factors->joints.count ? adjoint->step_rows : NULL;

  PetscFunctionBegin;
  PetscCall(ReadStates(factors, functional, y, drops));
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    PetscScalar             *sigma = BVP4LocalBatch_Private(local, adjoint->residual.sigma, k);
    _Alignas(64) PetscScalar block[BVP4_MAX_BLOCK];

    PetscCall(PetscArrayzero(sigma, local->parts * local->block));
    for (PetscInt part = 0; part < local->parts; part++) {
      if (functional->slopes) AddPanels(local, k, local->parts * n, functional->slopes + part * n, sigma + part * local->block);
      if (functional->slope[first + part]) AddPanels(local, k, n, functional->slope[first + part], sigma + part * local->block);
    }
    for (PetscInt j = 0; j < 4; j++) {
      if (!functional->values[j]) continue;
      BVP4LocalFromPanels_Private(local, k, n, functional->values[j], block);
      local->kernel->values_transpose(local, k, j, block, y, sigma);
    }
    if (drops) local->kernel->drop_transpose(local, k, drops, y, sigma);
    local->kernel->complete_transpose(local, k, y, sigma, adjoint->states);
    local->kernel->add_norm(local, k, length, y, NULL, &adjoint->size);
    if (functional->y) local->kernel->add_norm(local, k, length, y + 4, NULL, &adjoint->size);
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

static PetscErrorCode MatchStep(const BVP4Factors *factors, const Adjoint *adjoint, PetscBool *solved)
{
  const size_t last = 4 * (size_t)factors->local.lanes.m;
  PetscScalar *y = adjoint->residual.y, *step = adjoint->step_rows, ends[8];

  PetscFunctionBegin;
  PetscCall(PetscArraycpy(adjoint->states + last, y + last, 8));
  PetscCall(BVP4MatchSolveTranspose_Private(factors->match, adjoint->states, step, solved));
  for (size_t e = 0; e < last + 4; e += 4)
    for (size_t j = e; j < e + 4; j++) adjoint->rows[j] += step[j];
  SubtractRelations(factors, step + 4, y);
  if (factors->border.any) BVP4BorderSubtractTranspose_Private(factors, step, adjoint->residual);
  ApplySide(factors->ends.left, step, ends);
  ApplySide(factors->ends.right, step, ends + 4);
  for (PetscInt j = 0; factors->mesh->partition.rank == 0 && j < 4; j++) {
    y[j] -= ends[j];
    y[last + 4 + j] -= ends[4 + j];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes the last local solve on batch k from the residual, if there was one, and sets the right side of the next match. */
static void BeginStep(const BVP4Local *local, PetscInt k, PetscScalar step_f[], const Adjoint *adjoint)
{
  PetscScalar *sigma = BVP4LocalBatch_Private(local, adjoint->residual.sigma, k);

  if (step_f) local->kernel->residual_transpose(local, k, BVP4LocalBatch_Private(local, step_f, k), adjoint->residual.y, sigma);
  if (step_f && local->last) BVP4LocalSubtractTails_Private(local, k, PETSC_TRUE, BVP4LocalBatch_Private(local, step_f, k), sigma);
  local->kernel->complete_transpose(local, k, adjoint->residual.y, sigma, adjoint->states);
}

/* The first solve on the panels, and the beginning of the first correction if there is to be one. A batch near the identity waits for that. */
static PetscErrorCode SolvePanels(const BVP4Factors *factors, PetscBool corrects, Adjoint *adjoint)
{
  const BVP4Local *local = &factors->local;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    const PetscBool waits = (PetscBool)(corrects && BVP4IsNearIdentity_Private(factors, k));
    PetscScalar    *sigma = BVP4LocalBatch_Private(local, adjoint->residual.sigma, k),
                *f = waits ? NULL : BVP4LocalBatch_Private(local, adjoint->f, k);

    if (f) BVP4LocalPrefetch_Private(local, k);
    local->kernel->drop_transpose(local, k, adjoint->step_rows + 4, adjoint->residual.y, sigma);
    if (f) PetscCall(BVP4LocalSolveTranspose_Private(local, k, sigma, f));
    local->kernel->add_norm(local, k, BVP4MatchLengths_Private(factors->match), adjoint->step_rows + 4, f, &adjoint->size);
    if (corrects) BeginStep(local, k, waits ? NULL : adjoint->f, adjoint);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CorrectPanels(const BVP4Factors *factors, PetscBool first, Adjoint *adjoint)
{
  const BVP4Local *local = &factors->local;
  const PetscReal *length = BVP4MatchLengths_Private(factors->match);

  PetscFunctionBegin;
  adjoint->step = (BVP4PerLane){0};
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    const PetscBool                             waited = (PetscBool)(first && BVP4IsNearIdentity_Private(factors, k));
    PetscScalar                                *sigma = BVP4LocalBatch_Private(local, adjoint->residual.sigma, k);
    PetscScalar *PETSC_RESTRICT                 step = BVP4LocalBatch_Private(local, adjoint->step_f, k),
                                *PETSC_RESTRICT f = BVP4LocalBatch_Private(local, adjoint->f, k);

    BVP4LocalPrefetch_Private(local, k);
    local->kernel->drop_transpose(local, k, adjoint->step_rows + 4, adjoint->residual.y, sigma);
    PetscCall(BVP4LocalSolveTranspose_Private(local, k, sigma, waited ? f : step));
    local->kernel->add_norm(local, k, length, adjoint->step_rows + 4, waited ? NULL : step, &adjoint->step);
    if (waited) local->kernel->add_norm(local, k, length, NULL, f, &adjoint->size);
    else
      for (PetscInt e = 0; e < local->parts * local->block; e++) f[e] += step[e];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets the size of the last step relative to the answer. It is not finite unless both are. */
static PetscErrorCode Measure(const BVP4Factors *factors, const Adjoint *adjoint, PetscReal *change)
{
  PetscReal norms[2] = {0};

  PetscFunctionBegin;
  for (PetscInt l = 0; l < factors->local.lanes.width; l++) {
    norms[0] += adjoint->size.lane[l];
    norms[1] += adjoint->step.lane[l];
  }
  PetscCall(BVP4Reduce_Private(&factors->mesh->partition, norms, 2, MPIU_REAL, MPIU_SUM));
  if (PetscIsInfOrNanReal(norms[0] + norms[1])) *change = (PetscReal)INFINITY;
  else *change = norms[1] > 0 ? norms[1] / PetscMax(norms[0], norms[1]) : 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Correct(const BVP4Factors *factors, const BVP4Method *method, Adjoint *adjoint, BVP4Outcome *outcome)
{
  const BVP4Local *local = &factors->local;
  PetscReal        change, before = 1;
  PetscBool        solved;

  PetscFunctionBegin;
  do {
    for (PetscInt k = 0; outcome->its && k < local->lanes.batches; k++) {
      const PetscBool waited = (PetscBool)(outcome->its == 1 && BVP4IsNearIdentity_Private(factors, k));

      BeginStep(local, k, waited ? adjoint->f : adjoint->step_f, adjoint);
    }
    PetscCall(PetscLogFlops(8 * (PetscLogDouble)local->lanes.m * PetscSqr(local->rule->n)));
    PetscCall(MatchStep(factors, adjoint, &solved));
    outcome->reason = BVP4_DIVERGED_MATCH;
    if (!solved) break;
    PetscCall(CorrectPanels(factors, (PetscBool)(outcome->its++ == 0), adjoint));
    PetscCall(Measure(factors, adjoint, &change));
    BVP4JudgeStep_Private(method->tol, BVP4MostSteps_Private(factors, method), (PetscBool)(change <= 1), 1, &change, &before, outcome);
  } while (outcome->reason == BVP4_CONVERGED_ITERATING);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Dividing a load is its own transpose. */
static PetscErrorCode Write(const BVP4Factors *factors, const Adjoint *adjoint, const BVP4LoadWeights *weights)
{
  const BVP4Local    *local = &factors->local;
  PetscScalar *const *parts = weights->f + BVP4FirstPart_Private(local->form);

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    PetscScalar *f = BVP4LocalBatch_Private(local, adjoint->f, k);

    (void)local->kernel->divide_load(local, k, f);
    for (PetscInt part = 0; part < local->parts; part++)
      if (parts[part]) BVP4LocalToPanels_Private(local, k, local->rule->n, f + part * local->block, parts[part]);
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
  Adjoint         adjoint = {0};
  PetscBool       solved;
  PetscReal       change;

  PetscFunctionBegin;
  *outcome = (BVP4Outcome){.reason = BVP4_DIVERGED_MATCH, .first = PETSC_MACHINE_EPSILON};
  PetscCall(Reserve(factors, &adjoint));
  PetscCall(Begin(factors, functional, &adjoint));
  PetscCall(MatchStep(factors, &adjoint, &solved));
  if (!solved) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SolvePanels(factors, corrects, &adjoint));
  if (corrects) PetscCall(Correct(factors, method, &adjoint, outcome));
  else {
    PetscCall(Measure(factors, &adjoint, &change));
    outcome->reason = change <= 1 ? BVP4_CONVERGED_ITS : BVP4_DIVERGED_OVERFLOW;
  }
  if (outcome->reason > 0) PetscCall(Write(factors, &adjoint, weights));
  PetscFunctionReturn(PETSC_SUCCESS);
}
