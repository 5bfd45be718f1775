/* What the pieces of a formula do to the stack of forms. Each leaves its result from step->form on, and blames step->at. */
#pragma once

#include "language/syntax/form.h"
#include "language/syntax/script.h"

/* These push a form. */
PETSC_INTERN Action BVP4ActNumber_Private;  /* value */
PETSC_INTERN Action BVP4ActNode_Private;    /* node n, which every graph has */
PETSC_INTERN Action BVP4ActUnknown_Private; /* u^(n) */
PETSC_INTERN Action BVP4ActLambda_Private;
PETSC_INTERN Action BVP4ActCopy_Private; /* of the definition whose terms are `range` */

/* These change the form on top. */
PETSC_INTERN Action BVP4ActDrop_Private;
PETSC_INTERN Action BVP4ActNegate_Private;
PETSC_INTERN Action BVP4ActCollect_Private;
PETSC_INTERN Action BVP4ActDifferentiate_Private; /* n times */
PETSC_INTERN Action BVP4ActCollapse_Private;      /* to one function, because it is the phrase `data` */
PETSC_INTERN Action BVP4ActArgument_Private;      /* likewise, for the Builtin `data` */
PETSC_INTERN Action BVP4ActReal_Private;          /* checks that the phrase `data` is a real constant */
PETSC_INTERN Action BVP4ActPlace_Private;         /* turns a constant into a place in the interval; see PopPlace() */
PETSC_INTERN Action BVP4ActSide_Private;          /* checks that it can take a side */
PETSC_INTERN Action BVP4ActBase_Private;          /* checks that it is not u, since a power would look like a derivative */
PETSC_INTERN Action BVP4ActForce_Private;         /* turns u^(n) at a place into the moment or the shear */
PETSC_INTERN Action BVP4ActDelta_Private;         /* with n primes */

/* These join the forms on top. */
PETSC_INTERN Action BVP4ActMultiply_Private; /* by the form that starts at n */
PETSC_INTERN Action BVP4ActDivide_Private;
PETSC_INTERN Action BVP4ActRaise_Private;
PETSC_INTERN Action BVP4ActCall_Private;      /* the Builtin `data`, with one argument or two */
PETSC_INTERN Action BVP4ActTake_Private;      /* at a place; n is its side, plus TAKEN_BY_CALL if the form was defined as f(x) */
PETSC_INTERN Action BVP4ActIntegrate_Private; /* over the interval, or between two places if n is set */

enum {
  TAKEN_BY_CALL = 2 * TAKEN_INTEGRAL
};

static inline PetscReal PopPlace(Graph *g)
{
  return g->term[--g->nterms].x;
}
