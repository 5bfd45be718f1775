/* The BVP4Nonlinear object, and its settings. */
#include "nonlinear/nonlinearimpl.h"

#define EXAMPLE "as in \"V = 10, 100\""

PetscClassId  BVP4NONLINEAR_CLASSID;
PetscLogEvent BVP4_NonlinearSolve;

static PetscBool initialized;

static PetscErrorCode FinalizePackage(void)
{
  initialized = PETSC_FALSE;
  return PETSC_SUCCESS;
}

PetscErrorCode BVP4NonlinearCreate(BVP4 bvp, BVP4Nonlinear *result)
{
  BVP4Nonlinear nonlinear;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(result, 2);
  *result = NULL;
  if (!initialized) {
    PetscCall(PetscClassIdRegister("BVP4 Nonlinear", &BVP4NONLINEAR_CLASSID));
    PetscCall(PetscLogEventRegister("BVP4Nonlinear", BVP4NONLINEAR_CLASSID, &BVP4_NonlinearSolve));
    PetscCall(PetscRegisterFinalize(FinalizePackage));
    initialized = PETSC_TRUE;
  }
  PetscCall(PetscHeaderCreate(nonlinear, BVP4NONLINEAR_CLASSID, "BVP4Nonlinear", "Nonlinear fourth-order problem", "BVP4",
                              PetscObjectComm((PetscObject)bvp), BVP4NonlinearDestroy, BVP4NonlinearView));
  PetscCall(PetscObjectReference((PetscObject)bvp));
  nonlinear->bvp = bvp;
  nonlinear->continuation.most_points = DEFAULT_POINTS;
  PetscCall(BVP4NonlinearForget_Private(nonlinear));
  *result = nonlinear;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearDestroy(BVP4Nonlinear *address)
{
  BVP4Nonlinear nonlinear = *address;

  PetscFunctionBegin;
  if (!nonlinear) PetscFunctionReturn(PETSC_SUCCESS);
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  *address = NULL;
  if (--((PetscObject)nonlinear)->refct > 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4NonlinearForget_Private(nonlinear));
  if (nonlinear->destroy) PetscCall(nonlinear->destroy(&nonlinear->ctx));
  PetscCall(BVP4FunctionDestroy(&nonlinear->guess));
  PetscCall(PetscFree(nonlinear->continuation.name));
  PetscCall(SNESDestroy(&nonlinear->snes));
  PetscCall(BVP4Destroy(&nonlinear->bvp));
  PetscCall(PetscHeaderDestroy(&nonlinear));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearGetBVP4(BVP4Nonlinear nonlinear, BVP4 *bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscAssertPointer(bvp, 2);
  *bvp = nonlinear->bvp;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearGetSNES(BVP4Nonlinear nonlinear, SNES *snes)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscAssertPointer(snes, 2);
  if (!nonlinear->snes) PetscCall(BVP4NewtonCreate_Private((PetscObject)nonlinear->bvp, &nonlinear->snes));
  *snes = nonlinear->snes;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearSetFunction(BVP4Nonlinear nonlinear, BVP4NonlinearFn *function, PetscBool has_derivatives, void *ctx,
                                        BVP4ContextDestroyFn *destroy)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscValidLogicalCollectiveBool(nonlinear, has_derivatives, 3);
  if (nonlinear->destroy && nonlinear->ctx != ctx) PetscCall(nonlinear->destroy(&nonlinear->ctx));
  nonlinear->function = function;
  nonlinear->has_derivatives = has_derivatives;
  nonlinear->ctx = ctx;
  nonlinear->destroy = destroy;
  if (function) PetscCall(BVP4SetEquation(nonlinear->bvp, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearSetGuess(BVP4Nonlinear nonlinear, BVP4Function guess)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  if (guess) PetscValidHeaderSpecific(guess, BVP4FUNCTION_CLASSID, 2);
  PetscCall(PetscObjectReference((PetscObject)guess));
  PetscCall(BVP4FunctionDestroy(&nonlinear->guess));
  nonlinear->guess = guess;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearSetContinuation(BVP4Nonlinear nonlinear, const char name[], PetscReal from, PetscReal to)
{
  char *copy;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscCheck(!name || (!PetscIsInfOrNanReal(to - from) && from != to), PetscObjectComm((PetscObject)nonlinear), PETSC_ERR_USER_INPUT,
             "A continuation runs between two finite values that differ, not from %g to %g", (double)from, (double)to);
  PetscCheck(!name || (name[0] && !strpbrk(name, " \t\r\n,;")), PetscObjectComm((PetscObject)nonlinear), PETSC_ERR_USER_INPUT,
             "A continuation varies one constant, and \"%.40s\" is not the name of one", name);
  PetscCall(PetscStrallocpy(name, &copy));
  PetscCall(PetscFree(nonlinear->continuation.name));
  nonlinear->continuation.name = copy;
  nonlinear->continuation.from = from;
  nonlinear->continuation.to = to;
  PetscCall(BVP4NonlinearForget_Private(nonlinear));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearSetMaxPoints(BVP4Nonlinear nonlinear, PetscInt count)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscValidLogicalCollectiveInt(nonlinear, count, 2);
  PetscCheck(count >= 2 && count <= MOST_POINTS, PetscObjectComm((PetscObject)nonlinear), PETSC_ERR_USER_INPUT,
             "A branch takes from 2 to the limit of %d points, not %" PetscInt_FMT, MOST_POINTS, count);
  nonlinear->continuation.most_points = count;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetContinuationText(BVP4Nonlinear nonlinear, const char text[])
{
  MPI_Comm    comm = PetscObjectComm((PetscObject)nonlinear);
  char        name[256] = "";
  const char *rest = BVP4SplitAssignment_Private(text, sizeof(name), name);
  PetscReal  *values, range[2] = {0, 0};
  PetscInt    count;

  PetscFunctionBegin;
  PetscCheck(rest, comm, PETSC_ERR_USER_INPUT, "-bvp4_continue needs a constant and two values, " EXAMPLE);
  PetscCall(BVP4ParseReals(nonlinear->bvp, "-bvp4_continue", rest, &count, &values));
  PetscCall(PetscArraycpy(range, values, PetscMin(count, 2)));
  PetscCall(PetscFree(values));
  PetscCheck(count == 2, comm, PETSC_ERR_USER_INPUT, "-bvp4_continue needs the first value and the other edge of the range, " EXAMPLE);
  PetscCall(BVP4NonlinearSetContinuation(nonlinear, name, range[0], range[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Looking up each of a SNES's options in vain takes as long as a small solve, so it is first asked whether there may be any. */
static PetscErrorCode SetFromOptions(BVP4Nonlinear nonlinear)
{
  PetscObject bvp = (PetscObject)nonlinear->bvp;
  PetscInt    most = nonlinear->continuation.most_points;
  const char *text;
  char       *all;
  PetscBool   given, help;
  SNES        snes;

  PetscFunctionBegin;
  PetscCall(PetscOptionsFindPair(bvp->options, bvp->prefix, "-bvp4_continue", &text, &given));
  if (given) PetscCall(SetContinuationText(nonlinear, text ? text : ""));
  PetscCall(PetscOptionsGetInt(bvp->options, bvp->prefix, "-bvp4_continue_max_points", &most, NULL));
  PetscCall(BVP4NonlinearSetMaxPoints(nonlinear, most));
  PetscCall(PetscOptionsHasHelp(bvp->options, &help));
  PetscCall(PetscOptionsGetAll(bvp->options, &all));
  PetscCall(PetscStrtolower(all));
  given = (PetscBool)(help || strstr(all, "snes_") || strstr(all, "ksp_"));
  PetscCall(PetscFree(all));
  if (!given) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4NonlinearGetSNES(nonlinear, &snes));
  PetscCall(SNESSetFromOptions(snes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearSetFromOptions(BVP4Nonlinear nonlinear)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  BVP4CallInCLocale_Private(SetFromOptions(nonlinear));
  PetscFunctionReturn(PETSC_SUCCESS);
}
