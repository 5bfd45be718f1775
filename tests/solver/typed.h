/* Problems given as text, with their solutions in closed form, so that both are at the working precision. */
#pragma once

#include "object/fixture.h"

typedef struct {
  const char *interval, *equation, *conditions;
  const char *u, *d2u; /* the solution and its second derivative; NULL if there is none */
} Typed;

/* What became of a solve. `error` is the largest over the largest value, the worse of u and u''; it is infinite after a refusal. */
typedef struct {
  BVP4ConvergedReason reason;
  PetscInt            panels;
  PetscReal           error, estimate;
} Outcome;

/* States the problem in a new solver, with these options. */
PetscErrorCode TypedCreate(const Typed *typed, const char options[], BVP4 *bvp);

/* Solves it, and raises an error if that passes both rounding and ten times its estimate. `Run` also creates and destroys. */
PetscErrorCode TypedSolve(const Typed *typed, BVP4 bvp, Outcome *outcome);
PetscErrorCode TypedRun(const Typed *typed, const char options[], Outcome *outcome);
