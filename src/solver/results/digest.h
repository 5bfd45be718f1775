/* What summaries, plots and sweeps tell of a solution. */
#pragma once

#include "solver/results/quantity.h"

/* The extremes of one function. */
typedef struct {
  const char *name;
  PetscBool   real;
  PetscReal   x[3], value[3]; /* the least and the greatest real part, and the greatest size. At an infinite end either may be infinite */
  PetscReal   scale;          /* its size, unless that is all error */
  PetscReal   error;          /* its largest error; zero if only the estimate for u tells */
} BVP4Range;

typedef struct {
  PetscReal     a, b; /* the part of the interval that is shown */
  PetscReal     estimate;
  PetscBool     beam;
  PetscInt      nranges, nreactions;
  BVP4Range    *ranges; /* of u, and then of a beam's moment and shear */
  BVP4Reaction *reactions;
  BVP4Notes     notes; /* the client's, and the warnings */
} BVP4Digest;

/* Collective. Makes the digest of the solver's solution, passes it to a function, and frees it. */
typedef PetscErrorCode      BVP4DigestFn(BVP4 bvp, const BVP4Digest *digest, void *ctx);
PETSC_INTERN PetscErrorCode BVP4WithDigest_Private(BVP4 bvp, BVP4DigestFn *use, void *ctx);

/* x itself, or the infinite end at whose limit the solution is there. */
PETSC_INTERN PetscReal BVP4PlaceOrEnd_Private(BVP4 bvp, PetscReal x);
