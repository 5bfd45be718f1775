#include "eigen/named.h"

/* The caller destroys *named, also after an error. */
static PetscErrorCode Create(BVP4Eigen eigen, PetscInt i, BVP4Named **named)
{
  const BVP4Mode *mode;
  PetscReal       estimate;

  PetscFunctionBegin;
  PetscCall(BVP4EigenGetErrorEstimate(eigen, i, &estimate));
  mode = &eigen->modes.mode[i];
  PetscCheck(BVP4TaskIsCurrent_Private(eigen->bvp, &eigen->task, NULL), PetscObjectComm((PetscObject)eigen), PETSC_ERR_ORDER,
             "The problem has changed since the modes were found, so they have no named results: call BVP4EigenSolve()");
  PetscCall(BVP4NamedCreate_Private(eigen->bvp, mode->function[1] ? NULL : mode->function[0], BVP4ToScalar_Private(mode->value), estimate,
                                    PetscMax(estimate, mode->indicator), named));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenWithNamed_Private(BVP4Eigen eigen, BVP4ModesFn *use, void *ctx)
{
  BVP4Named    **named = NULL;
  PetscInt       results;
  PetscErrorCode error = PETSC_SUCCESS;

  PetscFunctionBegin;
  PetscCall(BVP4EigenGetEigenvalue(eigen, 0, NULL, NULL));
  PetscCall(BVP4GetResultCount(eigen->bvp, &results));
  if (results) PetscCall(PetscCalloc1(eigen->nconv, &named));
  for (PetscInt i = 0; named && i < eigen->nconv && !error; i++) error = Create(eigen, i, &named[i]);
  if (!error) error = use(eigen, named, ctx);
  for (PetscInt i = 0; named && i < eigen->nconv; i++) PetscCall(BVP4NamedDestroy_Private(&named[i]));
  PetscCall(PetscFree(named));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Look(BVP4Eigen eigen, PetscInt i, const char name[], PetscBool number, BVP4Named **named, PetscInt *k)
{
  PetscFunctionBegin;
  PetscCall(BVP4EigenGetEigenvalue(eigen, i, NULL, NULL));
  PetscCall(BVP4FindResult_Private(eigen->bvp, name, number, k));
  PetscCheck(!eigen->modes.mode[i].function[1], PetscObjectComm((PetscObject)eigen), PETSC_ERR_SUP,
             "The named results of a mode that is not real need a complex build");
  PetscCall(Create(eigen, i, named));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Finish(BVP4Named **named, PetscErrorCode error)
{
  PetscFunctionBegin;
  PetscCall(BVP4NamedDestroy_Private(named));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenGetResult(BVP4Eigen eigen, PetscInt i, const char name[], PetscScalar *value, PetscReal *error)
{
  BVP4Named           *named = NULL;
  PetscInt             k = 0;
  const PetscErrorCode status = Look(eigen, i, name, PETSC_TRUE, &named, &k);

  return Finish(&named, status ? status : BVP4NamedGetNumber_Private(named, k, value, error));
}

PetscErrorCode BVP4EigenEvaluateResult(BVP4Eigen eigen, PetscInt i, const char name[], BVP4Side side, PetscInt count, const PetscReal x[],
                                       PetscScalar values[])
{
  BVP4Named           *named = NULL;
  PetscInt             k = 0;
  const PetscErrorCode status = Look(eigen, i, name, PETSC_FALSE, &named, &k);

  return Finish(&named, status ? status : BVP4NamedEvaluate_Private(named, k, side, count, x, values));
}

PetscErrorCode BVP4EigenGetResultExtremes(BVP4Eigen eigen, PetscInt i, const char name[], BVP4Part part, PetscReal *xmin, PetscReal *min,
                                          PetscReal *xmax, PetscReal *max)
{
  BVP4Named           *named = NULL;
  PetscInt             k = 0;
  const PetscErrorCode status = Look(eigen, i, name, PETSC_FALSE, &named, &k);

  return Finish(&named, status ? status : BVP4NamedGetExtremes_Private(named, k, part, xmin, min, xmax, max));
}
