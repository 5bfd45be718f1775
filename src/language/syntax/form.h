/* Expressions that are linear in u and in lambda: sums of terms whose coefficients are nodes.

   Forms lie on a stack, g->term. A form is named by the index where it starts, and reaches to the next form or to the top.
   A derivative of a bracket is kept as typed, since only (c u'')'' tells that c u'' is what stays continuous. */
#pragma once

#include "language/graph/graph.h"

typedef enum {
  TERM_FIELD,  /* (coefficient u^(j))^(m) */
  TERM_OFFSET, /* coefficient^(m), from inside a bracket that holds u, as kappa is in (u'' - kappa)'' */
  TERM_VALUE,  /* coefficient u^(j)(x), at an end x */
  TERM_DELTA,  /* coefficient u^(j)(x) times delta at x; the coefficient is a constant */
  TERM_DOUBLET /* the same with delta' */
} TermKind;

struct Term {
  TermKind    kind;
  int         j, m;      /* j is NONE in a term without u, and m is then 0 */
  int         lambda;    /* 1 if lambda is a factor */
  int         order;     /* of an offset: that of the term in u which it stood beside */
  PetscBool   restrains; /* a point term without u that shared its delta with u, as in k delta(x) (u + d) */
  int         offset;    /* only for printing: a node to show inside the bracket, beside u */
  int         coefficient;
  int         serial; /* keeps the typed order among like terms */
  PetscReal   x;
  const char *at; /* where it was typed */
};

PETSC_INTERN void BVP4FormPush_Private(Graph *g, Term term);
/* Sorts the form by kind and place, and adds like terms. The operations below take and leave forms so collected. */
PETSC_INTERN void BVP4FormCollect_Private(Graph *g, int form);
PETSC_INTERN void BVP4FormNegate_Private(Graph *g, int from, int to);
/* Replaces the two forms on top by their product or quotient. */
PETSC_INTERN void BVP4FormMultiply_Private(Graph *g, int first, int second, PetscBool divide);
PETSC_INTERN void BVP4FormDifferentiate_Private(Graph *g, int form);
/* Pushes a term with the derivatives of its bracket carried out. With `jumps`, a coefficient's jump gives a delta; without, it is passed
   over. */
PETSC_INTERN void BVP4FormPushExpanded_Private(Graph *g, Term term, PetscBool jumps);
/* Drops the terms from `form` up to `result`, moves those above down, and collects them. */
PETSC_INTERN void BVP4FormReplace_Private(Graph *g, int form, int result);
/* Takes the form's value at an end, from inside. */
PETSC_INTERN void BVP4FormAtEnd_Private(Graph *g, int form, PetscReal end);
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
  return (PetscBool)(term->kind == TERM_FIELD && term->j == NONE && !term->lambda);
}

static inline PetscBool IsImpulse(const Term *term)
{
  return (PetscBool)(term->kind == TERM_DELTA || term->kind == TERM_DOUBLET);
}

static inline PetscBool IsEnd(const Graph *g, PetscReal x)
{
  return (PetscBool)(x == g->a || x == g->b);
}
