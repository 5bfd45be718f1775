/* Expressions that are linear in u and in lambda: sums of terms whose coefficients are nodes.

   Forms lie on a stack, g->term. A form is named by the index where it starts, and reaches to the next form or to the top.
   A derivative of a bracket is kept as typed, since only (c u'')'' tells that c u'' is what stays continuous. */
#pragma once

#include "language/graph/graph.h"

/* How a TERM_VALUE is taken: its `order` is a sum of these. */
enum {
  TAKEN_FORCE = 1, /* j = 2 and 3 stand for M and V */
  TAKEN_LEFT = 2,
  TAKEN_RIGHT = 4,
  TAKEN_SIDE = TAKEN_LEFT | TAKEN_RIGHT,
  TAKEN_INTEGRAL = 8 /* of coefficient u^(j), from x to the constant that is its `offset` */
};

PETSC_INTERN void BVP4FormPush_Private(Graph *g, Term term);
/* Sorts the form by kind and place, and adds like terms. The operations below take and leave forms so collected. */
PETSC_INTERN void BVP4FormCollect_Private(Graph *g, int form);
PETSC_INTERN void BVP4FormNegate_Private(Graph *g, int from, int to);
/* Replaces the two forms on top by their product or quotient, which must be linear: see formula.h. */
PETSC_INTERN void BVP4FormMultiply_Private(Graph *g, int first, int second, PetscBool divide);
PETSC_INTERN void BVP4FormDifferentiate_Private(Graph *g, int form);
/* Pushes a term with the derivatives of its bracket carried out. With `jumps`, a coefficient's jump gives a delta; without, it is passed
   over. */
PETSC_INTERN void BVP4FormPushExpanded_Private(Graph *g, Term term, PetscBool jumps);
/* Drops the terms from `form` up to `result`, moves those above down, and collects them. */
PETSC_INTERN void BVP4FormReplace_Private(Graph *g, int form, int result);
/* Takes the form's value at x, from a side if one is given, and at an end from inside. */
PETSC_INTERN void BVP4FormAt_Private(Graph *g, int form, PetscReal x, int side);
/* The same for a function. Without a side, it must not jump there. */
PETSC_INTERN PetscScalar BVP4GraphValueAt_Private(Graph *g, int f, PetscReal x, int side, const char *at);
/* f with some numbers for its variables, which shows where it jumps. */
PETSC_INTERN int BVP4GraphTypical_Private(Graph *g, int f);

/* Pushes delta(f). */
PETSC_INTERN void BVP4FormDelta_Private(Graph *g, int f);

/* Whether f has the same limit on both sides of x up to rounding; *value is the limit from the right, or from inside at an end. */
PETSC_INTERN PetscBool BVP4GraphContinuousAt_Private(Graph *g, int f, PetscReal x, PetscScalar *value);

static inline void PushFunction(Graph *g, int f)
{
  BVP4FormPush_Private(g, (Term){.j = NONE, .coefficient = f, .at = g->at});
}

static inline PetscBool IsFunction(const Term *term)
{
  return (PetscBool)(term->kind == TERM_FIELD && term->j == NONE && !term->m && !term->lambda);
}

static inline PetscBool IsImpulse(const Term *term)
{
  return (PetscBool)(term->kind == TERM_DELTA || term->kind == TERM_DOUBLET);
}

static inline PetscBool FormHoldsU(const Graph *g, int form)
{
  for (int k = form; k < g->nterms; k++)
    if (g->term[k].j != NONE || HoldsField(g, g->term[k].coefficient)) return PETSC_TRUE;
  return PETSC_FALSE;
}

static inline PetscBool FormDependsOnX(const Graph *g, int form)
{
  for (int k = form; k < g->nterms; k++)
    if (IsImpulse(&g->term[k]) || !IsUniform(g, g->term[k].coefficient)) return PETSC_TRUE;
  return FormHoldsU(g, form);
}

/* Whether its first coefficient is Euler's number. */
static inline PetscBool FormStartsWithE(const Graph *g, int form)
{
  return (PetscBool)(g->nterms > form && ValueOf(g, g->term[form].coefficient) == PetscExpReal(1));
}

static inline PetscBool IsTaken(const Term *term, int how)
{
  return (PetscBool)(term->kind == TERM_VALUE && (term->order & how));
}

static inline PetscReal UpperLimit(const Graph *g, const Term *integral)
{
  return PetscRealPart(ValueOf(g, integral->offset));
}

static inline PetscBool IsEnd(const Graph *g, PetscReal x)
{
  return (PetscBool)(x == g->a || x == g->b);
}

static inline PetscBool IsInfiniteEnd(const Graph *g, PetscReal x)
{
  return (PetscBool)(IsEnd(g, x) && PetscAbsReal(x) == BVP4_HORIZON);
}
