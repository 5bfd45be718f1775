/* A nonlinear problem as the numerics see it, whether it was stated by text or by a callback: laws, each of which is to be zero. Whoever
   stated the problem keeps alive what it points to.

   Every law may depend on the scalars. The first of these are constants that are solved for. Each of the others is a value or an
   integral of a law of its own, which holds earlier scalars only. */
#pragma once

#include "equation/equation.h"

/* Each scalar costs a solve in every Newton step. */
#define BVP4_MAX_SCALARS 64

typedef struct {
  PetscInt           count;
  const PetscReal   *x;
  PetscBool          from_left; /* for data that jumps */
  const PetscScalar *y[8]; /* u to u'''' at the points. A row has one point, and u to u''' on its left side and then on its right side */
  const PetscScalar *scalars;
} BVP4Arguments;

/* Each array is zero on entry. */
typedef struct {
  PetscScalar *value;
  PetscScalar *dy[8], *ds; /* the derivatives by each y, and by the scalars as [scalar][count]; dy[0] is NULL if none is wanted */
  PetscScalar *noise;      /* if wanted: the rounding error of the value, over epsilon */
} BVP4Values;

/* Not collective. Values need not be finite. */
typedef PetscErrorCode BVP4LawFn(void *ctx, const BVP4Arguments *arguments, const BVP4Values *values);

typedef struct {
  BVP4LawFn *evaluate; /* NULL if there is no such law */
  void      *ctx;
} BVP4Law;

/* Its places are ends or declared points. */
typedef struct {
  BVP4Law   law;
  PetscBool integral; /* from x to `to`; otherwise the value at x */
  PetscReal x, to;
  PetscBool from_left;
} BVP4Coupling;

typedef struct {
  PetscReal x;
  BVP4Law   rows[4];
} BVP4Joint;

/* The force and the couple that hold a beam at x, as rows. */
typedef struct {
  PetscReal x;
  BVP4Law   force, couple;
} BVP4Support;

typedef struct {
  BVP4Law            equation, moment, shear, guess;
  BVP4Law            bending; /* the part M'' of the equation, where the stiffness in M depends on x */
  PetscInt           nconstants, nscalars;
  const PetscScalar *first_guesses; /* of the constants */
  char *const       *names;
  BVP4Coupling      *couplings; /* for the scalars after them */
  PetscInt           nrows, njoints, nswitches, ndata, nsupports;
  BVP4Law           *rows;     /* the conditions, whose sides are the two ends; at an infinite end, its cut */
  BVP4Joint         *joints;   /* ascending, distinct and strictly inside */
  BVP4Law           *switches; /* at their zeros the other laws have corners or jumps */
  BVP4Data          *data;     /* one function each: the parts of the laws that depend on x alone */
  BVP4Support       *supports; /* ascending */
  struct {
    PetscInt row, order; /* the row that sets the limit of this derivative */
  } limit[2];            /* at an infinite end */
} BVP4System;

static inline PetscErrorCode BVP4Evaluate_Private(const BVP4Law *law, const BVP4Arguments *arguments, const BVP4Values *values)
{
  return arguments->count && law->evaluate ? law->evaluate(law->ctx, arguments, values) : PETSC_SUCCESS;
}

/* The arguments of a row. */
static inline BVP4Arguments BVP4RowArguments_Private(const PetscReal *x, const PetscScalar states[8], const PetscScalar scalars[])
{
  BVP4Arguments arguments = {.count = 1, .x = x, .scalars = scalars};

  for (PetscInt j = 0; j < 8; j++) arguments.y[j] = states + j;
  return arguments;
}
