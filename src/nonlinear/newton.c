/* Newton's method on one partition, by a SNES. Its function is the residual, its Jacobian a shell, and its preconditioner the inverse.

   Steps are judged by their size and not by the residual, whose rows have all kinds of units. */
#include "equation/faults.h"
#include "nonlinear/run.h"
#include <petscdmshell.h>

/* Once a step is this small, its iterate is resolved to the full tolerance. */
#define NEAR ((PetscReal)1e-5)

/* Difference quotients keep half the digits, and their errors change from node to node. A step that is made with them is rough by up to
   this share of its size, which no panel resolves. */
#define ROUGHNESS (16 * PETSC_SQRT_MACHINE_EPSILON)

/* A step that no longer shrinks is put down to rounding if it is within this factor of what rounding does. */
#define ROUNDINGS 32

/* The default of -snes_max_it. A corner that has far to go takes a step for each wave of the solution. */
#define MOST_STEPS 50

static Run *RunOf(SNES snes)
{
  void *run = NULL;

  (void)SNESGetApplicationContext(snes, &run);
  return run;
}

static PetscErrorCode Read(const Run *run, Vec v, PetscScalar X[])
{
  const Grid          *grid = &run->grid;
  const BVP4Partition *partition = PartitionOf(grid);
  const PetscScalar   *entries;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(v, &entries));
  PetscCall(PetscArraycpy(X, entries, partition->rank ? grid->tail : grid->size));
  PetscCall(VecRestoreArrayRead(v, &entries));
  if (partition->size > 1) PetscCallMPI(MPI_Bcast(X + grid->tail, (PetscMPIInt)(grid->size - grid->tail), MPIU_SCALAR, 0, partition->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Write(const Run *run, const PetscScalar X[], Vec v)
{
  PetscScalar *entries;

  PetscFunctionBegin;
  PetscCall(VecGetArrayWrite(v, &entries));
  PetscCall(PetscArraycpy(entries, X, PartitionOf(&run->grid)->rank ? run->grid.tail : run->grid.size));
  PetscCall(VecRestoreArrayWrite(v, &entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FormFunction(SNES snes, Vec x, Vec f, PETSC_UNUSED void *ctx)
{
  Run *run = RunOf(snes);

  PetscFunctionBegin;
  PetscCall(Read(run, x, run->trial));
  PetscCall(BVP4RunResidual_Private(run, run->trial, run->R, NULL));
  PetscCall(Write(run, run->R, f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FormJacobian(SNES snes, Vec x, Mat J, Mat P, PETSC_UNUSED void *ctx)
{
  Run *run = RunOf(snes);

  PetscFunctionBegin;
  PetscCall(Read(run, x, run->X));
  PetscCall(BVP4RunLinearize_Private(run));
  PetscCall(PetscObjectStateIncrease((PetscObject)P));
  if (J == P) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MatAssemblyBegin(J, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(J, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Multiply(Mat J, Vec x, Vec y)
{
  Run *run;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(J, &run));
  PetscCall(Read(run, x, run->work));
  PetscCall(BVP4InverseMultiply_Private(&run->inverse, run->work, run->noise));
  PetscCall(Write(run, run->noise, y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Precondition(PC pc, Vec r, Vec d)
{
  SNES snes;
  Run *run;

  PetscFunctionBegin;
  PetscCall(PCShellGetContext(pc, &snes));
  run = RunOf(snes);
  PetscCall(Read(run, r, run->work));
  PetscCall(BVP4InverseSolve_Private(&run->inverse, run->work, run->noise));
  PetscCall(Write(run, run->noise, d));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the step is no more than rounding errors cause. */
static PetscErrorCode IsNoise(Run *run, PetscBool *noise)
{
  BVP4Sizes of, sizes;
  PetscReal rounding;

  PetscFunctionBegin;
  *noise = PETSC_FALSE;
  if (run->size > ROUGH_TOL) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4GridExpand_Private(&run->grid, run->X));
  PetscCall(BVP4GridMeasure_Private(&run->grid, &of, NULL));
  PetscCall(BVP4RunRounding_Private(run, &of, &sizes, &rounding));
  *noise = (PetscBool)(run->size <= ROUNDINGS * rounding);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Steps toward the solution zero never become small beside it. So once one takes away nearly all, zero itself is tried. */
static PetscErrorCode TryZero(Run *run)
{
  const Grid *grid = &run->grid;
  int         differs = 0;

  PetscFunctionBegin;
  PetscCall(PetscArraycpy(run->noise, run->trial, grid->size));
  PetscCall(PetscArrayzero(run->noise, grid->tail + 4));
  PetscCall(BVP4RunResidual_Private(run, run->noise, run->R, NULL));
  for (PetscInt e = 0; e < grid->tail + run->system.nrows; e++) differs |= run->R[e] != 0;
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), &differs, 1, MPI_INT, MPI_BOR));
  if (differs) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscArraycpy(run->trial, run->noise, grid->size));
  Combine(grid, run->X, -1, run->trial, run->D);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets the trial to the next iterate, and the size and the norm of the step. */
static PetscErrorCode MeasureStep(Run *run)
{
  Grid     *grid = &run->grid;
  BVP4Sizes next, step;
  PetscReal before;

  PetscFunctionBegin;
  PetscCall(BVP4GridExpand_Private(grid, run->X));
  PetscCall(BVP4GridMeasure_Private(grid, &next, &before));
  Combine(grid, run->X, -1, run->D, run->trial);
  PetscCall(BVP4RunSetScales_Private(run, run->trial));
  PetscCall(BVP4GridExpand_Private(grid, run->trial));
  PetscCall(BVP4GridMeasure_Private(grid, &next, &run->mean));
  if (run->mean < NEAR * before) PetscCall(TryZero(run));
  run->mean = PetscMax(run->mean, before);
  PetscCall(BVP4RunRelative_Private(run, run->D, &next, &step, &run->size));
  PetscCall(BVP4RunNorm_Private(run, run->D, &run->norm));
  if (!next.finite) run->verdict = NEWTON_SINGULAR;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The steps shrink at least as they did last, so the next would be lost in rounding. */
static PetscErrorCode JudgeSize(Run *run)
{
  PetscBool converged = (PetscBool)(run->size <= (run->goal.rough ? ROUGH_TOL : PETSC_SQRT_MACHINE_EPSILON / 8));

  PetscFunctionBegin;
  if (!run->goal.rough && run->size > PETSC_MACHINE_EPSILON && run->size * run->size > PETSC_MACHINE_EPSILON * run->last_size)
    converged = PETSC_FALSE;
  if (!converged && 2 * run->size > run->last_size) PetscCall(IsNoise(run, &converged));
  if (converged) run->verdict = NEWTON_CONVERGED;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A linear problem that is not resolved gives a step of no use. So the step is assessed before it is taken. */
static PetscErrorCode JudgeStep(PETSC_UNUSED KSP ksp, PETSC_UNUSED Vec r, Vec d, void *snes)
{
  Run      *run = RunOf(snes);
  PetscReal worst = 0;

  PetscFunctionBegin;
  if (!run->fresh) PetscFunctionReturn(PETSC_SUCCESS);
  run->fresh = PETSC_FALSE;
  run->size = 1;
  PetscCall(Read(run, d, run->D));
  if (!run->inverse.solved) run->verdict = run->inverse.valid ? NEWTON_SINGULAR : NEWTON_NOT_FINITE;
  else PetscCall(MeasureStep(run));
  run->demand = run->size <= NEAR && !run->goal.rough ? run->task.tol : PetscMax(run->task.tol, ROUGH_TOL);
  if (run->differences) run->demand = PetscMax(run->demand, ROUGHNESS * run->size);
  if (run->inverse.solved || (run->inverse.valid && run->inverse.solution.outcome.reason < 0))
    PetscCall(BVP4RunAssess_Private(run, run->trial, &worst));
  if (worst > run->demand && run->task.adapts && !run->excused) run->verdict = NEWTON_UNRESOLVED;
  else if (run->verdict == NEWTON_GOES_ON) PetscCall(JudgeSize(run));
  if (run->verdict > NEWTON_CONVERGED && run->size > ROUGH_TOL) PetscCall(PetscArrayzero(run->D, run->grid.size));
  PetscCall(Write(run, run->D, d));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the correction that would follow a share of the step, with the same factors, is smaller enough than the step. */
static PetscErrorCode Gains(Run *run, PetscReal share, PetscBool *gains)
{
  PetscReal norm;

  PetscFunctionBegin;
  PetscCall(BVP4InverseGauge_Private(&run->inverse, run->R, run->noise));
  PetscCall(BVP4RunNorm_Private(run, run->noise, &norm));
  *gains = (PetscBool)(run->inverse.solved && norm <= (1 - share / 4) * run->norm);
  run->inverse.solved = PETSC_TRUE; /* it was the residual that was not finite */
  if (*gains || share < 1) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(IsNoise(run, gains));
  if (*gains) run->verdict = NEWTON_CONVERGED;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The line search halves the step until it gains. */
static PetscErrorCode Damp(SNESLineSearch search, PETSC_UNUSED void *ctx)
{
  SNES      snes;
  Run      *run;
  Vec       x, f, d, w, g;
  PetscReal share = 1;
  PetscBool gains = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(SNESLineSearchGetSNES(search, &snes));
  run = RunOf(snes);
  PetscCall(SNESLineSearchGetVecs(search, &x, &f, &d, &w, &g));
  while (!gains && share >= run->goal.damping) {
    PetscCall(VecWAXPY(w, -share, d, x));
    PetscCall(SNESComputeFunction(snes, w, g));
    gains = (PetscBool)(run->verdict != NEWTON_GOES_ON);
    if (!gains) PetscCall(Gains(run, share, &gains));
    if (!gains) share /= 2;
  }
  PetscCall(SNESLineSearchSetLambda(search, gains ? share : 0));
  if (gains) {
    PetscCall(VecCopy(w, x));
    PetscCall(VecCopy(g, f));
  } else PetscCall(SNESLineSearchSetReason(search, SNES_LINESEARCH_FAILED_REDUCT));
  PetscCall(SNESLineSearchComputeNorms(search));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* PETSc's own tests are off unless the user gives them tolerances. A SNES that stops for another partition has done its part. */
static PetscErrorCode TestConvergence(SNES snes, PetscInt it, PetscReal xnorm, PetscReal snorm, PetscReal fnorm,
                                      SNESConvergedReason *reason, PETSC_UNUSED void *ctx)
{
  Run      *run = RunOf(snes);
  PetscBool moved = PETSC_FALSE;
  PetscInt  most;

  PetscFunctionBegin;
  PetscCall(SNESConvergedDefault(snes, it, xnorm, snorm, fnorm, reason, NULL));
  PetscCall(SNESGetTolerances(snes, NULL, NULL, NULL, &most, NULL));
  run->fresh = PETSC_TRUE;
  if (fnorm == 0 && run->verdict == NEWTON_GOES_ON) *reason = SNES_CONVERGED_ITERATING; /* it is yet to be assessed */
  if (!it) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Read(run, run->solution, run->X));
  if (run->verdict <= NEWTON_CONVERGED || run->size <= ROUGH_TOL) {
    run->steps += run->verdict != NEWTON_UNRESOLVED;
    run->all_steps++;
    run->last_size = run->verdict == NEWTON_UNRESOLVED ? 1 : run->size;
  }
  if (run->verdict == NEWTON_GOES_ON && *reason == SNES_CONVERGED_ITERATING) {
    if (run->steps >= PetscMin(most, run->goal.steps)) *reason = SNES_DIVERGED_MAX_IT;
    else PetscCall(BVP4CornersHaveMoved_Private(run, &moved));
    if (moved) run->verdict = NEWTON_MOVED;
  }
  if (run->verdict == NEWTON_CONVERGED) *reason = SNES_CONVERGED_SNORM_RELATIVE;
  else if (run->verdict >= NEWTON_STALLED) *reason = SNES_DIVERGED_LINEAR_SOLVE;
  else if (run->verdict != NEWTON_GOES_ON) *reason = SNES_CONVERGED_ITS;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NewtonCreate_Private(PetscObject owner, SNES *snes)
{
  SNESLineSearch search;
  KSP            ksp;
  PC             pc;

  PetscFunctionBegin;
  PetscCall(SNESCreate(PetscObjectComm(owner), snes));
  PetscCall(PetscObjectIncrementTabLevel((PetscObject)*snes, owner, 0));
  PetscCall(PetscObjectSetOptions((PetscObject)*snes, owner->options));
  PetscCall(SNESSetOptionsPrefix(*snes, owner->prefix));
  PetscCall(SNESSetType(*snes, SNESNEWTONLS));
  PetscCall(SNESSetTolerances(*snes, 0, 0, 0, MOST_STEPS, PETSC_DEFAULT));
  PetscCall(SNESSetDivergenceTolerance(*snes, PETSC_MAX_REAL));
  PetscCall(SNESSetConvergenceTest(*snes, TestConvergence, NULL, NULL));
  PetscCall(SNESGetLineSearch(*snes, &search));
  PetscCall(SNESLineSearchSetType(search, SNESLINESEARCHSHELL));
  PetscCall(SNESLineSearchShellSetApply(search, Damp, NULL));
  PetscCall(SNESGetKSP(*snes, &ksp));
  PetscCall(KSPSetType(ksp, KSPPREONLY));
  PetscCall(KSPSetPostSolve(ksp, JudgeStep, *snes));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCSetType(pc, PCSHELL));
  PetscCall(PCShellSetName(pc, "bvp4"));
  PetscCall(PCShellSetContext(pc, *snes));
  PetscCall(PCShellSetApply(pc, Precondition));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The layout depends on the number of panels alone. */
static PetscErrorCode Resize(Run *run)
{
  const Grid          *grid = &run->grid;
  const BVP4Partition *partition = PartitionOf(grid);
  const PetscInt local = partition->rank ? grid->tail : grid->size, global = partition->total * (4 + grid->n) + grid->size - grid->tail;
  PetscInt       present = 0;
  Vec            f;
  Mat            J;
  DM             dm;

  PetscFunctionBegin;
  if (run->solution) PetscCall(VecGetSize(run->solution, &present));
  if (present == global) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(VecDestroy(&run->solution));
  PetscCall(SNESReset(run->snes));
  PetscCall(MatCreateShell(partition->comm, local, local, global, global, run, &J));
  PetscCall(MatShellSetOperation(J, MATOP_MULT, (void (*)(void))Multiply));
  PetscCall(MatCreateVecs(J, &run->solution, &f));
  PetscCall(SNESGetDM(run->snes, &dm));
  PetscCall(DMClearGlobalVectors(dm));
  PetscCall(DMShellSetGlobalVector(dm, run->solution));
  PetscCall(SNESSetFunction(run->snes, f, FormFunction, NULL));
  PetscCall(SNESSetJacobian(run->snes, J, J, FormJacobian, NULL));
  PetscCall(VecDestroy(&f));
  PetscCall(MatDestroy(&J));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NewtonSolve_Private(Run *run)
{
  SNESConvergedReason reason;
  PetscReal           worst;

  PetscFunctionBegin;
  run->verdict = NEWTON_GOES_ON;
  PetscCall(SNESSetApplicationContext(run->snes, run));
  PetscCall(Resize(run));
  PetscCall(Write(run, run->X, run->solution));
  PetscCall(SNESSolve(run->snes, NULL, run->solution));
  PetscCall(SNESGetConvergedReason(run->snes, &reason));
  PetscCall(Read(run, run->solution, run->X));
  PetscCall(BVP4RaiseFailure_Private(PartitionOf(&run->grid)->comm, run->task.pencil.failure));
  if (run->verdict != NEWTON_GOES_ON) PetscFunctionReturn(PETSC_SUCCESS);
  run->verdict = reason > 0 ? NEWTON_CONVERGED : reason == SNES_DIVERGED_FUNCTION_NANORINF ? NEWTON_NOT_FINITE : NEWTON_STALLED;
  if (reason < 0) PetscFunctionReturn(PETSC_SUCCESS);
  /* The user's own tolerance was met. */
  PetscCall(BVP4RunLinearize_Private(run));
  run->demand = PetscMax(run->task.tol, run->goal.rough ? ROUGH_TOL : 0);
  if (run->inverse.solved) PetscCall(BVP4RunAssess_Private(run, run->X, &worst));
  else run->verdict = NEWTON_SINGULAR;
  PetscFunctionReturn(PETSC_SUCCESS);
}
