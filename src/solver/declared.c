/* The points that the problem and the settings name. */
#include "solver/bvp4impl.h"

/* The joints that the text implies are among its breakpoints. */
PetscErrorCode BVP4ListDeclared_Private(BVP4 bvp, PetscInt *length, PetscReal *points[])
{
  const BVP4Text       *text = bvp->problem.text;
  const BVP4Settings   *settings = &bvp->settings;
  const BVP4Conditions *own = &bvp->statement.rows;
  const PetscReal       a = bvp->problem.a, b = bvp->problem.b;
  PetscInt              count = text ? text->nbreakpoints : 0;
  PetscReal            *declared;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < own->njoints; i++)
    PetscCheck(own->joints[i].x > a && own->joints[i].x < b, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
               "The joint at x = %g is not inside the interval from %g to %g", (double)own->joints[i].x, (double)a, (double)b);
  for (PetscInt i = 0; i < settings->nbreakpoints; i++)
    PetscCheck(settings->breakpoints[i] >= a && settings->breakpoints[i] <= b, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
               "The breakpoint %g is outside the interval from %g to %g", (double)settings->breakpoints[i], (double)a, (double)b);
  PetscCall(BVP4CheckTermPlaces_Private(bvp));
  PetscCall(PetscMalloc1(count + own->njoints + 2 * bvp->statement.nterms + settings->nbreakpoints, &declared));
  if (count) PetscCall(PetscArraycpy(declared, text->breakpoints, count));
  for (PetscInt i = 0; i < own->njoints; i++) declared[count++] = own->joints[i].x;
  BVP4DeclareTerms_Private(bvp, &count, declared);
  for (PetscInt i = 0; i < settings->nbreakpoints; i++)
    if (settings->breakpoints[i] > a && settings->breakpoints[i] < b) declared[count++] = settings->breakpoints[i];
  PetscCall(BVP4DeclareFunctions_Private(bvp, &count, &declared));
  *length = count;
  *points = declared;
  PetscFunctionReturn(PETSC_SUCCESS);
}
