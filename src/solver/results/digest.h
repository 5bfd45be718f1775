/* What summaries, plots and sweeps tell of a solution. */
#pragma once

#include "solver/results/formula.h"

typedef struct {
  PetscReal     a, b; /* the part of the interval that is shown */
  PetscReal     estimate;
  PetscBool     beam;
  PetscBool     brief; /* only the notes are wanted, so the built-in ranges and the reactions may be missing */
  PetscInt      builtin, nranges, nreactions;
  BVP4Range    *ranges; /* the built-in ones, of u and of a beam's moment and shear; then those of the named functions */
  BVP4Reaction *reactions;
  BVP4Notes     notes; /* the client's, the named numbers, and the warnings */
} BVP4Digest;

/* Collective. Makes the digest of the solver's solution, passes it to a function, and frees it. */
typedef PetscErrorCode      BVP4DigestFn(BVP4 bvp, const BVP4Digest *digest, void *ctx);
PETSC_INTERN PetscErrorCode BVP4WithDigest_Private(BVP4 bvp, BVP4DigestFn *use, void *ctx);
