/* BVP4NonlinearSolve() */
#include "equation/faults.h"
#include "nonlinear/nonlinearimpl.h"

/* A guess is read on each rank by itself, so it must not fail there. */
static PetscErrorCode CheckGuess(const Run *run, BVP4Function guess)
{
  const PetscReal slack = 4 * PETSC_MACHINE_EPSILON * PetscMax(PetscAbsReal(run->text->a), PetscAbsReal(run->text->b));
  PetscReal       a, b;

  PetscFunctionBegin;
  PetscCall(BVP4FunctionGetInterval(guess, &a, &b));
  PetscCheck(a <= run->text->a + slack && b >= run->text->b - slack, PetscObjectComm((PetscObject)run->bvp), PETSC_ERR_USER_INPUT,
             "The guess runs from %g to %g, and does not cover the interval", (double)a, (double)b);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(Run *run)
{
  BVP4Nonlinear nonlinear = run->nonlinear;
  const char   *name = nonlinear->continuation.name;
  PetscScalar   constants[BVP4_MAX_SCALARS];
  BVP4OwnRows   rows;

  PetscFunctionBegin;
  if (name) PetscCall(BVP4SetParameter(run->bvp, name, nonlinear->continuation.from));
  PetscCall(BVP4BeginNonlinear_Private(run->bvp, name, &run->task, &run->text, &rows, run->cuts));
  PetscCall(BVP4NonlinearGetSNES(nonlinear, &run->snes));
  run->inverse.ksp = run->task.ksp;
  run->inverse.method = run->task.method;
  run->anchor.used = (PetscBool)(name != NULL);
  run->anchor.constant = nonlinear->continuation.to > nonlinear->continuation.from ? 1 : -1;
  run->anchor.value = run->anchor.constant * nonlinear->continuation.from;
  PetscCall(BVP4RunGather_Private(run, &rows));
  for (; nonlinear->nunknowns < run->system.nconstants - (name != NULL); nonlinear->nunknowns++)
    PetscCall(PetscStrallocpy(run->system.names[nonlinear->nunknowns], &nonlinear->names[nonlinear->nunknowns]));
  PetscCall(PetscArraycpy(constants, run->system.first_guesses, run->system.nconstants));
  if (nonlinear->guess) PetscCall(CheckGuess(run, nonlinear->guess));
  PetscCall(BVP4RunStart_Private(run, nonlinear->guess, constants));
  PetscCall(BVP4RunReach_Private(run, (PetscBool)(nonlinear->guess || run->system.guess.evaluate)));
  if (nonlinear->reason > 0) PetscCall(name ? BVP4RunFollow_Private(run) : BVP4RunDeliver_Private(run));
  PetscCall(BVP4RaiseFailure_Private(PetscObjectComm((PetscObject)nonlinear), run->task.pencil.failure));
  nonlinear->steps = run->all_steps;
  if (nonlinear->has_solution) PetscCall(BVP4NonlinearAnnotate_Private(nonlinear));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DestroyRun(Run *run)
{
  PetscFunctionBegin;
  if (run->snes) PetscCall(SNESReset(run->snes)); /* its matrix points to the run */
  PetscCall(VecDestroy(&run->solution));
  PetscCall(BVP4InverseDestroy_Private(&run->inverse));
  PetscCall(BVP4SolutionDestroy_Private(&run->assessed));
  PetscCall(BVP4GridDestroy_Private(&run->grid));
  PetscCall(BVP4BufferDestroy_Private(&run->J.memory));
  PetscCall(BVP4BufferDestroy_Private(&run->A.memory));
  PetscCall(BVP4BufferDestroy_Private(&run->memory));
  PetscCall(BVP4FieldDestroy_Private(&run->current.field));
  PetscCall(BVP4FieldDestroy_Private(&run->start.field));
  PetscCall(BVP4DomainDestroy_Private(&run->base));
  PetscCall(PetscFree(run->corners));
  PetscCall(BVP4OwnDestroy_Private(&run->own));
  PetscCall(BVP4TextDestroy_Private(&run->text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewReason(void *nonlinear, PetscViewer viewer)
{
  return BVP4NonlinearConvergedReasonView(nonlinear, viewer);
}

static PetscErrorCode View(void *nonlinear, PetscViewer viewer)
{
  return BVP4NonlinearView(nonlinear, viewer);
}

static PetscErrorCode SolveAndView(BVP4Nonlinear nonlinear)
{
  Run            run = {.nonlinear = nonlinear, .bvp = nonlinear->bvp};
  PetscBool      writes, raises;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4NonlinearForget_Private(nonlinear));
  PetscCall(PetscLogEventBegin(BVP4_NonlinearSolve, nonlinear, 0, 0, 0));
  status = Solve(&run);
  PetscCall(PetscLogEventEnd(BVP4_NonlinearSolve, nonlinear, 0, 0, 0));
  PetscCall(DestroyRun(&run));
  if (status) PetscCall(BVP4NonlinearForget_Private(nonlinear));
  PetscCall(status);
  PetscCall(BVP4ViewClient_Private(nonlinear->bvp, nonlinear, ViewReason, View, &writes));
  if (writes && nonlinear->has_solution) PetscCall(BVP4NonlinearResultsViewFromOptions(nonlinear));
  PetscCall(BVP4GetErrorIfNotConverged(nonlinear->bvp, &raises));
  PetscCheck(!raises || nonlinear->reason > 0, PetscObjectComm((PetscObject)nonlinear), PETSC_ERR_NOT_CONVERGED, "%s", nonlinear->why);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearSolve(BVP4Nonlinear nonlinear)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscCall(BVP4SweepIfAsked_Private(nonlinear->bvp, NULL));
  BVP4CallUntrapped_Private(SolveAndView(nonlinear));
  PetscFunctionReturn(PETSC_SUCCESS);
}
