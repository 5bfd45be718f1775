/* Bounds on a function near a piece of the interval. A function that is analytic and bounded there has no narrow feature on it. */
#pragma once

#include "compat.h"

/* The bounds hold on the disc of complex x that has the middle of the piece, and this many times its width. */
#define BVP4_DISC_REACH 2
/* That disc holds the Bernstein ellipse with this parameter, 2 + sqrt(3): the function's series converges by this factor a term. */
#define BVP4_DISC_RATE ((PetscReal)3.732)

typedef struct {
  PetscScalar centre; /* the value in the middle */
  PetscReal   radius; /* no value is farther from that. It is not finite if the function cannot be shown to be analytic */
  PetscReal   least;  /* no value is smaller */
  PetscReal   noise;  /* the rounding error of the value in the middle */
} BVP4Disc;

static inline BVP4Disc BVP4DiscInverse_Private(BVP4Disc p)
{
  const PetscReal inverse = 1 / PetscAbsScalar(p.centre);

  return (BVP4Disc){1 / p.centre, p.least > 0 ? p.radius / p.least * inverse : (PetscReal)INFINITY,
                    1 / (PetscAbsScalar(p.centre) + p.radius), (p.noise * inverse + PETSC_MACHINE_EPSILON) * inverse};
}

/* Whether the real part keeps one sign on the piece itself, but for rounding. Schwarz's lemma bounds the change there. */
static inline PetscBool BVP4DiscKeepsSign_Private(BVP4Disc p)
{
  return (PetscBool)(p.radius / BVP4_DISC_REACH <= PetscAbsReal(PetscRealPart(p.centre)) + p.noise && p.radius <= PETSC_MAX_REAL);
}
