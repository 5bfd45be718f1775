/* A problem between its text and its rows. */
#pragma once

#include "language/syntax/lexer.h"
#include "language/syntax/print.h"
#include "language/text.h"

enum {
  POWERS = BVP4_MAX_DEGREE + 1, /* of lambda, from the zeroth */
  MAX_INTEGRALS = 64            /* with distinct limits, in all four conditions */
};

/* What a condition does. The first two are the four rows, and the others stand at a place inside the interval. */
typedef enum {
  ROLE_END,
  ROLE_BORDER,    /* it holds a value inside, or an integral */
  ROLE_SUPPORT,   /* its terms, if any, say what u is there */
  ROLE_SLOPE,     /* likewise for u' */
  ROLE_HINGE,     /* its terms, if any, are the stiffness of a spring across it */
  ROLE_INTERFACE, /* one of four that replace continuity */
  ROLE_POINT      /* the terms of a border condition at one place, and from one side */
} Role;

/* The sum of some terms is zero. Their coefficients are constants, but for the weights of integrals. */
typedef struct {
  Role        role;
  int         first, count; /* in the problem's terms */
  int         serial;       /* the typed order; for ROLE_POINT, the row */
  PetscReal   x;            /* the place of all its values if that is inside, and else a */
  const char *at;
} Condition;

/* The members of a BVP4Frame, in their order. After them come the factors of lambda^2 u', lambda^3 u', ... in the shear. */
enum {
  FRAME_C,
  FRAME_DC,
  FRAME_P,
  FRAME_Q,
  FRAME_M,
  FRAME_V,
  FRAME_FUNCTIONS
};

/* Which function of the frame multiplies lambda^power u' in the shear. */
static inline int FrameAxial(int power)
{
  return power < 2 ? FRAME_P + power : FRAME_FUNCTIONS + power - 2;
}

/* The nodes of the equation in one form: L u = lambda b[0] u + lambda^2 b[1] u + ... */
typedef struct {
  int a[BVP4_TERMS], imposed[4], b[BVP4_MAX_DEGREE][BVP4_TERMS];
} Functions;

/* The integral of w . y in one of the four rows. */
typedef struct {
  int       row, w[2][4]; /* [form] */
  PetscReal from, to;
} Integral;

/* Rows with weights on u to u''' and on M and V alike: the sum of lambda^k part[k][form] over both forms. The values are in part[0], and
   what lies beyond the problem's degree is never set. */
typedef struct {
  BVP4Rows part[POWERS][2];
} MixedRows;

/* The nodes of a nonlinear equation F = M'' + G' + rest, apart from its point terms. */
typedef struct {
  int F, M, V;        /* V = M' + G. Where u'''' stands outside a bracket, M is u'' and V leaves it out */
  int leading, loose; /* the derivatives of F, and of the rest, by u'''' */
  int rest_order;
} Residual;

typedef struct {
  Graph      *g;
  Parser      parser;
  BVP4Text   *text;
  PetscBool   nonlinear;       /* the text is read as such */
  PetscBool   found_nonlinear; /* or must be read again */
  int         needed;          /* conditions: four, and one for each unknown constant */
  Residual    residual;
  const char *conditions;              /* their text, or NULL */
  Line        echo;                    /* of them */
  PetscReal   place;                   /* of the named one that is being read */
  PetscBool   silent, given_beam;      /* see BVP4TextSource */
  PetscBool   bracket;                 /* the terms of order four are (c u'')'', so M and M' mean something */
  int         equation_degree, degree; /* the highest power of lambda in the functions, but at least 1; and anywhere */
  Functions   functions[2];
  int         f, frame[FRAME_FUNCTIONS + BVP4_MAX_DEGREE - 1];
  int         third[POWERS]; /* the factors of u''', lambda u''', ... that are not from the bracket */
  /* The point terms of L u - lambda B u - f lie on the stack from `impulses` on, and those of springs from `springs` on. */
  int        impulses, springs;
  Condition *condition; /* once the four rows are made, only those that stand at a place are left */
  Term      *term;
  Integral  *integral;
  int        nconditions, nterms, nintegrals;
  struct {
    int condition, term, integral;
  } room;
  BVP4EndType end[2];
  PetscBool   degenerate[2]; /* the stiffness is zero or infinite at that end */
  MixedRows  *ends;
  PetscScalar moved[2][4]; /* [form][row]: what the frame adds to the value, through the terms inside */
  PetscBool   bordered[4];
  PetscBool   held[2][2]; /* [end][j]: a condition there holds u^(j), so the end may exert a force (j = 0) or a couple */
} Problem;

/* Ends the reading of a text as a linear problem. */
static inline void FoundNonlinear(Problem *problem)
{
  if (!problem->g->failed) problem->found_nonlinear = problem->g->failed = PETSC_TRUE;
}

static inline void AddCondition(Problem *problem, Condition condition)
{
  if (BVP4GraphReserve_Private(problem->g, &problem->condition, &problem->room.condition, problem->nconditions + 1, sizeof(Condition)))
    problem->condition[problem->nconditions++] = condition;
}

static inline void ClearRows(const Problem *problem, MixedRows *mixed)
{
  memset(mixed, 0, (size_t)(problem->degree + 1) * sizeof(mixed->part[0]));
}
