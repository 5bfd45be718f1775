/* The least and the greatest of the values that are offered. */
#pragma once

#include "mesh/partition.h"
#include "panel/turning.h"
#include <bvp4.h>

typedef struct {
  PetscReal x, value, error;
} BVP4Record;

/* Index 0 holds the maximum of minus the chosen part, and index 1 that of the part. */
typedef struct {
  BVP4Part   part;
  PetscReal  scale; /* the largest size seen */
  BVP4Record best[2];
} BVP4Contest;

static inline PetscReal BVP4ContestPart_Private(const BVP4Contest *contest, PetscScalar value)
{
  if (contest->part == BVP4_PART_ABS) return PetscAbsScalar(value);
  return contest->part == BVP4_PART_REAL ? PetscRealPart(value) : PetscImaginaryPart(value);
}

/* Values nearer than this count as equal: a few roundings in the solve and in a sum of about twenty terms. */
static inline PetscReal BVP4ContestSlack_Private(const BVP4Contest *contest)
{
  return 32 * PETSC_MACHINE_EPSILON * contest->scale;
}

static inline void BVP4ContestNoteSize_Private(BVP4Contest *contest, PetscScalar value)
{
  const PetscReal size = PetscAbsScalar(value);

  if (size > contest->scale && size < PETSC_MAX_REAL) contest->scale = size;
}

/* Refuses a part that does not exist. */
PETSC_INTERN PetscErrorCode BVP4ContestBegin_Private(const BVP4Partition *partition, BVP4Part part, BVP4Contest *contest);

/* Of equal values, the first wins. */
PETSC_INTERN void BVP4ContestOffer_Private(BVP4Contest *contest, PetscReal x, PetscScalar value, PetscReal error);

/* The places strictly between `left` and `right` at which the part of a Legendre series there turns. Returns their number. */
PETSC_INTERN PetscInt BVP4ContestPlaces_Private(const BVP4Contest *contest, PetscInt terms, const PetscScalar c[], PetscReal left,
                                                PetscReal right, PetscReal x[]);

/* Collective. Gives every rank the leftmost records that are as good as any, and turns the first into the least value. */
PETSC_INTERN PetscErrorCode BVP4ContestEnd_Private(const BVP4Partition *partition, BVP4Contest *contest);
