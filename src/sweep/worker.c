/* What it means to solve for one value, for each kind of problem. */
#include "sweep/sweepimpl.h"
#include <bvp4nonlinear.h>

#if defined(BVP4_HAVE_SLEPC)
  #include "eigen/record.h"

static PetscErrorCode GetEigen(BVP4Worker *worker)
{
  PetscFunctionBegin;
  if (worker->eigen) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4EigenCreate(worker->bvp, &worker->eigen));
  if (worker->from_options) PetscCall(BVP4EigenSetFromOptions(worker->eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SweepGetEigen(BVP4Sweep sweep, BVP4Eigen *eigen)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(sweep, BVP4SWEEP_CLASSID, 1);
  PetscAssertPointer(eigen, 2);
  PetscCall(GetEigen(&sweep->worker));
  *eigen = sweep->worker.eigen;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CopyEigen(BVP4Worker *worker, BVP4Worker *copy)
{
  EPS         from, to;
  EPSType     type;
  EPSWhich    which;
  PetscInt    nev, ncv, mpd, max_it;
  PetscScalar target;
  PetscReal   tol;
  PetscBool   two_sided;

  PetscFunctionBegin;
  PetscCall(GetEigen(copy));
  PetscCall(BVP4EigenGetEPS(worker->eigen, &from));
  PetscCall(BVP4EigenGetEPS(copy->eigen, &to));
  PetscCall(EPSGetType(from, &type));
  PetscCall(EPSSetType(to, type));
  PetscCall(EPSGetWhichEigenpairs(from, &which));
  PetscCall(EPSSetWhichEigenpairs(to, which));
  PetscCall(EPSGetTwoSided(from, &two_sided));
  PetscCall(EPSSetTwoSided(to, two_sided));
  PetscCall(EPSGetTarget(from, &target));
  PetscCall(EPSSetTarget(to, target));
  PetscCall(EPSGetDimensions(from, &nev, &ncv, &mpd));
  PetscCall(EPSSetDimensions(to, PetscMax(nev, 1), ncv > 0 ? ncv : PETSC_DEFAULT, mpd > 0 ? mpd : PETSC_DEFAULT));
  PetscCall(EPSGetTolerances(from, &tol, &max_it));
  PetscCall(EPSSetTolerances(to, tol, max_it > 0 ? max_it : PETSC_DEFAULT));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveEigenproblem(BVP4Worker *worker, const char name[], PetscReal value, BVP4Records *records)
{
  PetscFunctionBegin;
  PetscCall(GetEigen(worker));
  PetscCall(BVP4EigenSolve(worker->eigen));
  PetscCall(BVP4EigenRecord_Private(worker->eigen, name, value, records));
  PetscFunctionReturn(PETSC_SUCCESS);
}
#endif

static PetscErrorCode GetNonlinear(BVP4Worker *worker)
{
  PetscFunctionBegin;
  if (worker->nonlinear) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4NonlinearCreate(worker->bvp, &worker->nonlinear));
  if (worker->from_options) PetscCall(BVP4NonlinearSetFromOptions(worker->nonlinear));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each value starts from the guess, or from the unloaded state, so that its answer does not depend on its neighbours or on the ranks. */
static PetscErrorCode SolveNonlinear(BVP4Worker *worker)
{
  BVP4NonlinearConvergedReason reason;
  const char                  *why;

  PetscFunctionBegin;
  PetscCall(GetNonlinear(worker));
  PetscCall(BVP4NonlinearSolve(worker->nonlinear));
  PetscCall(BVP4NonlinearGetConvergedReason(worker->nonlinear, &reason));
  PetscCall(BVP4NonlinearGetConvergedReasonString(worker->nonlinear, &why));
  PetscCheck(reason > 0, PetscObjectComm((PetscObject)worker->bvp), PETSC_ERR_NOT_CONVERGED, "%s", why);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4WorkerSetFromOptions_Private(BVP4Worker *worker)
{
  PetscFunctionBegin;
  worker->from_options = PETSC_TRUE;
#if defined(BVP4_HAVE_SLEPC)
  if (worker->eigen) PetscCall(BVP4EigenSetFromOptions(worker->eigen));
#endif
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4WorkerPrepare_Private(BVP4Worker *worker)
{
  PetscBool eigen;

  PetscFunctionBegin;
  PetscCall(BVP4IsEigenproblem(worker->bvp, &eigen));
#if defined(BVP4_HAVE_SLEPC)
  if (eigen) PetscCall(GetEigen(worker));
#else
  PetscCheck(!eigen, PetscObjectComm((PetscObject)worker->bvp), PETSC_ERR_SUP,
             "lambda makes this an eigenproblem, and this bvp4 was built without SLEPc");
#endif
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4WorkerCopy_Private(BVP4Worker *worker, BVP4Worker *copy)
{
  PetscFunctionBegin;
  *copy = (BVP4Worker){.from_options = worker->from_options};
  PetscCall(BVP4CopyForRank_Private(worker->bvp, &copy->bvp));
#if defined(BVP4_HAVE_SLEPC)
  if (copy->bvp && worker->eigen) PetscCall(CopyEigen(worker, copy));
#endif
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4WorkerDestroy_Private(BVP4Worker *worker)
{
  PetscFunctionBegin;
#if defined(BVP4_HAVE_SLEPC)
  PetscCall(BVP4EigenDestroy(&worker->eigen));
#endif
  PetscCall(BVP4NonlinearDestroy(&worker->nonlinear));
  PetscCall(BVP4Destroy(&worker->bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4WorkerSolve_Private(BVP4Worker *worker, const char name[], PetscReal value, BVP4Records *records)
{
  PetscBool eigen, nonlinear;

  PetscFunctionBegin;
  PetscCall(BVP4IsEigenproblem(worker->bvp, &eigen));
#if defined(BVP4_HAVE_SLEPC)
  if (eigen) {
    PetscCall(SolveEigenproblem(worker, name, value, records));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
#endif
  PetscCall(BVP4IsNonlinear(worker->bvp, &nonlinear));
  PetscCall(nonlinear ? SolveNonlinear(worker) : BVP4Solve(worker->bvp));
  PetscCall(BVP4RecordSolution_Private(worker->bvp, name, value, records));
  PetscFunctionReturn(PETSC_SUCCESS);
}
