/* The forces and couples that hold a beam. */
#include "solver/bvp4impl.h"

/* Adds the terms in u^(j) from one side. The state is zero outside the interval. */
static PetscErrorCode AddTerms(const BVP4Text *text, const BVP4Piecewise *u, PetscInt j, PetscBool from_left, const PetscReal x[],
                               PetscScalar values[], PetscScalar force[], PetscScalar couple[])
{
  PetscFunctionBegin;
  PetscCall(BVP4PiecewiseEvaluate_Private(u, j, from_left, text->nreactions, x, values));
  for (PetscInt i = 0; i < text->nreactions; i++) {
    const BVP4TextReaction *r = &text->reactions[i];

    if (r->x == (from_left ? text->a : text->b)) continue;
    force[i] += (from_left ? r->force.left : r->force.right)[j] * values[i];
    couple[i] += (from_left ? r->couple.left : r->couple.right)[j] * values[i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetReactions(BVP4 bvp, PetscInt *count, PetscReal *x[], PetscScalar *force[], PetscScalar *couple[])
{
  const BVP4Text *text;
  const char     *conditions;
  BVP4Piecewise   u;
  PetscReal      *places = NULL;
  PetscScalar    *forces = NULL, *couples = NULL, *values;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(count, 2);
  PetscCall(BVP4GetSolution_Private(bvp, &u));
  PetscCall(BVP4GetTextAsUnderstood(bvp, NULL, &conditions));
  text = bvp->problem.text;
  *count = conditions && text->beam ? text->nreactions : 0;
  if (*count) {
    PetscCall(PetscMalloc1(*count, &places));
    PetscCall(PetscMalloc1(*count, &forces));
    PetscCall(PetscMalloc1(*count, &couples));
    PetscCall(PetscMalloc1(*count, &values));
    for (PetscInt i = 0; i < *count; i++) {
      places[i] = text->reactions[i].x;
      forces[i] = text->reactions[i].force.constant;
      couples[i] = text->reactions[i].couple.constant;
    }
    for (PetscInt j = 0; j < 4; j++) {
      PetscCall(AddTerms(text, &u, j, PETSC_TRUE, places, values, forces, couples));
      PetscCall(AddTerms(text, &u, j, PETSC_FALSE, places, values, forces, couples));
    }
    PetscCall(PetscFree(values));
  }
  if (x) *x = places;
  else PetscCall(PetscFree(places));
  if (force) *force = forces;
  else PetscCall(PetscFree(forces));
  if (couple) *couple = couples;
  else PetscCall(PetscFree(couples));
  PetscFunctionReturn(PETSC_SUCCESS);
}
