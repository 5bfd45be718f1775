/* Truncation errors that travel. The nodes integrate the data against the solutions of the equation only so well, and what they miss
   acts as a small smooth load: aliasing. Near a resonance, or where the solution or the stiffness grows by many orders, it can do far
   more than the tails suggest. So it is measured, at the nodes of each panel's two halves, and solved for. */
#include "causal/steps.h"
#include "equation/faults.h"

/* In a problem that magnifies errors by more than this, the estimate measures all aliasing, however fast the series decay. */
#define SENSITIVE 100

/* One half of each panel of a batch, as a batch by itself. */
typedef struct {
  _Alignas(64) PetscReal left[BVP4_MAX_WIDTH], h[BVP4_MAX_WIDTH], flexibility[BVP4_MAX_WIDTH], length[BVP4_MAX_WIDTH];
  _Alignas(64) PetscScalar a[BVP4_TERMS * BVP4_MAX_BLOCK], f[4 * BVP4_MAX_BLOCK], sigma[4 * BVP4_MAX_BLOCK], residual[4 * BVP4_MAX_BLOCK];
  BVP4Local     local;
  PetscScalar   y[4 * BVP4_MAX_WIDTH];
  unsigned char flags;
} Half;

static void BeginLeftHalf(const BVP4Local *whole, PetscInt k, const PetscScalar y[], Half *half)
{
  const PetscInt width = whole->lanes.width, used = BVP4LanesUsed_Private(&whole->lanes, k);

  half->local = *whole;
  half->local.lanes = (BVP4Lanes){.kernel = whole->lanes.kernel, .width = width, .batches = 1, .m = used};
  half->local.left = half->left;
  half->local.h = half->h;
  half->local.flexibility = half->flexibility;
  half->local.a = half->a;
  half->local.flags = &half->flags;
  for (PetscInt l = 0; l < width; l++) {
    half->left[l] = whole->left[k * width + l];
    half->h[l] = whole->h[k * width + l] / 2;
  }
  for (PetscInt l = 0; l < used; l++) memcpy(half->y + 4 * l, y + 4 * ((size_t)l * whole->lanes.batches + k), 4 * sizeof(*y));
}

static void GoToRightHalf(Half *half)
{
  PetscScalar drop[4 * BVP4_MAX_WIDTH];

  half->local.kernel->drop(&half->local, 0, half->y, half->sigma, drop);
  for (PetscInt e = 0; e < 4 * half->local.lanes.m; e++) half->y[e] -= drop[e];
  for (PetscInt l = 0; l < half->local.lanes.width; l++) half->left[l] += 2 * half->h[l];
}

/* Adds to `load` the projection of the residual of batch k on the polynomials of degree below n. */
static PetscErrorCode ProjectResidual(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt k, PetscScalar load[])
{
  const BVP4Local       *local = &factors->local;
  const BVP4LocalKernel *kernel = local->kernel;
  Half                   half;
  int                    seen = 0;

  PetscFunctionBegin;
  BeginLeftHalf(local, k, solution->u.y, &half);
  for (PetscInt side = 0; side < 2; side++) {
    _Alignas(64) PetscReal x[BVP4_MAX_BLOCK];
    BVP4Points             points;

    if (side) GoToRightHalf(&half);
    points = BVP4BatchPoints_Private(&half.local, 0, x);
    PetscCall(BVP4SampleBatch_Private(&factors->equation, &half.local, &points, 1, half.length, &seen));
    PetscCall(BVP4SampleBatchLoad_Private(&solution->load, &half.local, &points, half.f, &seen));
    PetscCall(PetscArrayzero(half.sigma, local->parts * local->block));
    kernel->multiply(local, local->rule->to_half[side], BVP4LocalBatch_Private(local, solution->u.sigma, k), half.sigma);
    kernel->residual(&half.local, 0, half.y, half.sigma, half.f, half.residual);
    kernel->multiply(local, local->rule->from_half[side], half.residual, load);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the aliasing of a tail might miss the tolerance; with a tolerance of zero, whether there is any. The first correction shows
   how much the problem magnifies errors. That factor also bounds how far a spurious mode can outweigh the true solution, and so hide a
   slow decay of the series. */
static PetscBool IsSuspect(const BVP4Solution *solution, const BVP4Tail *tail, PetscReal tol)
{
  const PetscReal magnified = PetscMax(1, solution->outcome.first / PETSC_MACHINE_EPSILON);

  return (PetscBool)(tail->aliasing * magnified * magnified > tol * tail->terms);
}

/* Whether one of the panels first, first + stride, ... is. */
static PetscBool AnySuspect(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt first, PetscInt stride, PetscReal tol)
{
  for (PetscInt p = first; p < factors->local.lanes.m; p += stride)
    for (PetscInt j = BVP4FirstPart_Private(factors->local.form); j < 4; j++)
      if (IsSuspect(solution, BVP4TailOf_Private(factors, solution, p, j), tol)) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* Notes the mean size of one projected residual, whose values are the width of a batch apart, or clears it if it does not count. */
static void Keep(const BVP4Local *local, const BVP4Solution *solution, PetscReal tol, BVP4Tail *tail, PetscScalar load[])
{
  const PetscReal least = tol > PETSC_MACHINE_EPSILON ? tail->rounding : 0;
  PetscReal       mean = 0;

  for (PetscInt i = 0; i < local->rule->n; i++) mean += local->rule->w[i] / 2 * PetscAbsScalar(load[i * local->lanes.width]);
  tail->measured_aliasing = IsSuspect(solution, tail, tol) && mean > least && mean <= PETSC_MAX_REAL ? mean : 0;
  for (PetscInt i = 0; tail->measured_aliasing == 0 && i < local->rule->N; i++) load[i * local->lanes.width] = 0;
}

/* At a regular end the residual is infinite, and its projection would spread the rounding beside that end over the whole panel. So there the
foretold aliasing stands. */
static void Foretell(const BVP4Local *local, const BVP4Tail *tail, PetscScalar load[])
{
  for (PetscInt i = 0; i < local->rule->N; i++) load[i * local->lanes.width] = i < local->rule->n ? tail->aliasing : 0;
}

/* Sets `load` to the aliasing of batch k that might miss the tolerance, if there is `any`. */
static PetscErrorCode Measure(const BVP4Factors *factors, BVP4Solution *solution, PetscInt k, PetscReal tol, PetscScalar load[],
                              PetscBool *any)
{
  const BVP4Local *local = &factors->local;

  PetscFunctionBegin;
  *any = AnySuspect(factors, solution, k, local->lanes.batches, tol);
  for (PetscInt p = k; !*any && p < local->lanes.m; p += local->lanes.batches)
    for (PetscInt part = 0; part < local->parts; part++) solution->tails[(size_t)p * local->parts + part].measured_aliasing = 0;
  if (!*any) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscArrayzero(load, local->parts * local->block));
  PetscCall(ProjectResidual(factors, solution, k, load));
  for (PetscInt l = 0, p = k; p < local->lanes.m; l++, p += local->lanes.batches) {
    for (PetscInt part = 0; part < local->parts; part++) {
      BVP4Tail *tail = &solution->tails[(size_t)p * local->parts + part];

      if (BVP4ForcedCount_Private(factors, p)) Foretell(local, tail, load + part * local->block + l);
      Keep(local, solution, tol, tail, load + part * local->block + l);
    }
  }
  for (PetscInt l = BVP4LanesUsed_Private(&local->lanes, k); l < local->lanes.width; l++) /* padding */
    for (PetscInt i = 0; i < local->parts * local->rule->N; i++) load[i * local->lanes.width + l] = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The tolerance for the estimate. */
static PetscReal Finest(const BVP4Solution *solution)
{
  return solution->outcome.first > SENSITIVE * PETSC_MACHINE_EPSILON || !solution->outcome.its ? 0 : PETSC_MACHINE_EPSILON;
}

PetscErrorCode BVP4MeasureAliasing_Private(const BVP4Factors *factors, BVP4Solution *solution, PetscInt k, PetscScalar load[],
                                           PetscBool *any)
{
  return Measure(factors, solution, k, Finest(solution), load, any);
}

static PetscErrorCode SolveForAliasing(BVP4Factors *factors, BVP4Solution *solution, PetscReal tol, BVP4Sizes *error)
{
  const BVP4Local    *local = &factors->local;
  const BVP4RightSide none = {.joints = factors->joint_values};
  const BVP4Work     *work = factors->work;
  PetscBool           solved, any;

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(none.joints, 4 * factors->joints.count));
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    PetscScalar *f = BVP4LocalBatch_Private(local, work->step.sigma, k);

    PetscCall(Measure(factors, solution, k, tol, f, &any));
    if (!any) PetscCall(PetscArrayzero(f, local->parts * local->block));
    PetscCall(BVP4BeginBatch_Private(factors, k, work->step.sigma, work->step.sigma, work));
  }
  if (factors->equation.failure) PetscCall(BVP4RaiseFailure_Private(factors->mesh->partition.comm, factors->equation.failure));
  PetscCall(BVP4SolveMatch_Private(factors, &none, work, work->step, &solved));
  PetscCall(BVP4MeasureSteps_Private(factors, 1, solved, error));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Aliasing may matter because it is large, or because it is large beside the terms of its own panel, and will grow as they do. These
   are the two weights of component j on panel i. */
static void Weigh(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt i, PetscInt j, PetscReal weight[2])
{
  const BVP4Tail *tail = BVP4TailOf_Private(factors, solution, i, j);
  PetscReal       scale[4];

  BVP4Scales_Private(factors, solution, &solution->size, scale);
  weight[0] = weight[1] = 0;
  if (tail->measured_aliasing == 0) return;
  weight[0] = tail->measured_aliasing * BVP4PanelWidth_Private(factors->mesh, i) / (scale[j] + BVP4_TINY);
  weight[1] = PetscMin(1, tail->measured_aliasing / tail->terms);
}

PetscErrorCode BVP4SolutionPropagate_Private(BVP4Factors *factors, BVP4Solution *solution, PetscReal tol, BVP4PanelError errors[])
{
  const BVP4Partition *partition = &factors->mesh->partition;
  const PetscInt       first = BVP4FirstPart_Private(factors->local.form);
  PetscReal            largest[2] = {BVP4_TINY, BVP4_TINY}, weight[2], effect;
  BVP4Sizes            error = {0};
  int                  suspect;

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(errors, partition->m));
  if (!solution->sampled) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4SolutionMeasure_Private(factors, solution));
  suspect = AnySuspect(factors, solution, 0, 1, tol);
  PetscCall(BVP4Reduce_Private(partition, &suspect, 1, MPI_INT, MPI_BOR));
  if (!suspect) PetscFunctionReturn(PETSC_SUCCESS);
  /* The estimate needs all of it, which is mostly harmless. If not, it is measured again without the rounding noise, which no split cures. */
  PetscCall(SolveForAliasing(factors, solution, Finest(solution), &solution->aliased));
  effect = BVP4RelativeError_Private(factors->mesh->domain->length, &solution->aliased, &solution->size, &solution->imposed);
  solution->propagated = PETSC_TRUE;
  if (effect <= PetscMax(tol, solution->outcome.first)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SolveForAliasing(factors, solution, tol, &error));
  effect = BVP4RelativeError_Private(factors->mesh->domain->length, &error, &solution->size, &solution->imposed);
  if (effect <= PetscMax(tol, solution->outcome.first)) PetscFunctionReturn(PETSC_SUCCESS);

  for (PetscInt i = 0; i < partition->m; i++) {
    for (PetscInt j = first; j < 4; j++) {
      Weigh(factors, solution, i, j, weight);
      for (PetscInt k = 0; k < 2; k++) largest[k] = PetscMax(largest[k], weight[k]);
    }
  }
  PetscCall(BVP4Reduce_Private(partition, largest, 2, MPIU_REAL, MPIU_MAX));
  for (PetscInt i = 0; i < partition->m; i++) {
    for (PetscInt j = first; j < 4; j++) {
      Weigh(factors, solution, i, j, weight);
      for (PetscInt k = 0; k < 2; k++) errors[i].indicator = PetscMax(errors[i].indicator, effect * weight[k] / largest[k]);
    }
    errors[i].stiffness = solution->panels[i].stiffness;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
