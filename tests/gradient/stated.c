#include "stated.h"

PetscErrorCode State(const Statement *statement, Stated *stated)
{
  PetscFunctionBeginUser;
  *stated = (Stated){.statement = statement};
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &stated->bvp));
  PetscCall(BVP4SetDefinitions(stated->bvp, statement->definitions));
  PetscCall(BVP4SetIntervalText(stated->bvp, statement->interval));
  PetscCall(BVP4SetEquation(stated->bvp, statement->equation));
  PetscCall(BVP4SetConditions(stated->bvp, statement->conditions));
  PetscCall(BVP4SetOutput(stated->bvp, statement->output));
  PetscCall(BVP4SetUnknowns(stated->bvp, statement->unknowns));
  PetscCall(BVP4SetGuess(stated->bvp, statement->guess));
  PetscCall(BVP4GradientCreate(stated->bvp, &stated->gradient));
  PetscCall(BVP4GradientSetResult(stated->gradient, statement->output ? "J" : "lambda"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolveStated(Stated *stated, PetscScalar *value)
{
  BVP4Nonlinear solver;
  PetscBool     nonlinear;

  PetscFunctionBeginUser;
#if defined(BVP4_HAVE_SLEPC)
  PetscBool eigen;
  EPS       eps;

  PetscCall(BVP4IsEigenproblem(stated->bvp, &eigen));
  if (eigen) {
    if (!stated->eigen) PetscCall(BVP4EigenCreate(stated->bvp, &stated->eigen));
    PetscCall(BVP4EigenGetEPS(stated->eigen, &eps));
    PetscCall(EPSSetDimensions(eps, stated->statement->mode + 1, PETSC_DEFAULT, PETSC_DEFAULT));
    PetscCall(BVP4EigenSolve(stated->eigen));
    PetscCall(BVP4EigenGetEigenvalue(stated->eigen, stated->statement->mode, value, NULL));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
#endif
  PetscCall(BVP4IsNonlinear(stated->bvp, &nonlinear));
  if (nonlinear) {
    PetscCall(BVP4NonlinearCreate(stated->bvp, &solver));
    PetscCall(BVP4NonlinearSolve(solver));
    PetscCall(BVP4NonlinearDestroy(&solver));
  } else PetscCall(BVP4Solve(stated->bvp));
  PetscCall(BVP4GetResult(stated->bvp, "J", value, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DifferentiateStated(Stated *stated)
{
#if defined(BVP4_HAVE_SLEPC)
  if (stated->eigen) return BVP4GradientComputeForMode(stated->gradient, stated->eigen, stated->statement->mode);
#endif
  return BVP4GradientCompute(stated->gradient);
}

PetscErrorCode DestroyStated(Stated *stated)
{
  PetscFunctionBeginUser;
#if defined(BVP4_HAVE_SLEPC)
  PetscCall(BVP4EigenDestroy(&stated->eigen));
#endif
  PetscCall(BVP4GradientDestroy(&stated->gradient));
  PetscCall(BVP4Destroy(&stated->bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}
