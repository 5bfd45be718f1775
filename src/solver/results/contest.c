#include "solver/results/contest.h"

PetscErrorCode BVP4ContestBegin_Private(const BVP4Partition *partition, BVP4Part part, BVP4Contest *contest)
{
  PetscFunctionBegin;
  PetscCheck((unsigned)part <= BVP4_PART_ABS, partition->comm, PETSC_ERR_ARG_OUTOFRANGE, "Unknown part %d", (int)part);
  *contest = (BVP4Contest){.part = part};
  contest->best[0] = contest->best[1] = (BVP4Record){partition->a, PETSC_MIN_REAL, 0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4ContestOffer_Private(BVP4Contest *contest, PetscReal x, PetscScalar value, PetscReal error)
{
  const PetscReal part = BVP4ContestPart_Private(contest, value);

  for (int side = 0; side < 2; side++) {
    const BVP4Record record = {x, side ? part : -part, error};

    if (record.value > contest->best[side].value + BVP4ContestSlack_Private(contest)) contest->best[side] = record;
  }
}

PetscInt BVP4ContestPlaces_Private(const BVP4Contest *contest, PetscInt terms, const PetscScalar c[], PetscReal left, PetscReal right,
                                   PetscReal x[])
{
  PetscScalar chosen[BVP4_MAX_NODES] = {0};
  PetscInt    found, inner = 0;

  for (PetscInt k = 0; k < terms; k++) chosen[k] = contest->part == BVP4_PART_IMAGINARY ? PetscImaginaryPart(c[k]) : c[k];
  found = BVP4TurningPoints_Private(terms, chosen, (PetscBool)(contest->part == BVP4_PART_ABS), x);
  for (PetscInt k = 0; k < found; k++) {
    const PetscReal place = left + (right - left) / 2 * (x[k] + 1);

    if (left < place && place < right) x[inner++] = place;
  }
  return inner;
}

PetscErrorCode BVP4ContestEnd_Private(const BVP4Partition *partition, BVP4Contest *contest)
{
  BVP4Record *best = contest->best;
  PetscReal   top[3] = {best[0].value, best[1].value, contest->scale};
  PetscMPIInt winner[2];

  PetscFunctionBegin;
  PetscCall(BVP4Reduce_Private(partition, top, 3, MPIU_REAL, MPIU_MAX));
  contest->scale = top[2];
  for (int side = 0; side < 2; side++)
    winner[side] = best[side].value >= top[side] - BVP4ContestSlack_Private(contest) ? partition->rank : partition->size - 1;
  PetscCall(BVP4Reduce_Private(partition, winner, 2, MPI_INT, MPI_MIN));
  for (int side = 0; side < 2 && partition->size > 1; side++)
    PetscCallMPI(MPI_Bcast(&best[side], 3, MPIU_REAL, winner[side], partition->comm));
  best[0].value = -best[0].value;
  PetscFunctionReturn(PETSC_SUCCESS);
}
