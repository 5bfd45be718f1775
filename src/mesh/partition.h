/* A partition of [a, b] into panels, spread over the ranks. */
#pragma once

#include "compat.h"

/* Ranks hold runs of panels, in order and equal to within one. Ranks without a panel come last. */
typedef struct {
  MPI_Comm    comm;
  PetscMPIInt rank, size, active; /* active: the number of ranks with panels */
  PetscReal   a, b;
  PetscInt    total, first, m; /* panels on all ranks, before this rank, and on it */
  PetscReal  *x;               /* the m + 1 ends of this rank's panels; b alone if there are none */
  PetscReal  *starts;          /* x[0] of each rank */
} BVP4Partition;

/* The share of `total` panels that falls to `rank`. */
static inline void BVP4PartitionShare_Private(PetscInt total, PetscMPIInt size, PetscMPIInt rank, PetscInt *first, PetscInt *m)
{
  *first = rank * (total / size) + PetscMin(rank, total % size);
  *m = total / size + (rank < total % size);
}

/* The local number of the panel at end 0 or 1 of the interval, or -1 if it is another rank's. */
static inline PetscInt BVP4PanelAtEnd_Private(const BVP4Partition *partition, PetscInt end)
{
  return partition->m && partition->rank == (end ? partition->active - 1 : 0) ? end * (partition->m - 1) : -1;
}

/* Collective. Makes the partition from the left ends of its panels, of which each rank passes any ascending run. */
PETSC_INTERN PetscErrorCode BVP4PartitionCreate_Private(MPI_Comm comm, PetscReal a, PetscReal b, PetscInt count, const PetscReal left[],
                                                        BVP4Partition *partition);
PETSC_INTERN PetscErrorCode BVP4PartitionDestroy_Private(BVP4Partition *partition);

/* The number of entries of the ascending array x that are below `value`, or with `inclusive` not above it. */
PETSC_INTERN PetscInt BVP4CountBelow_Private(PetscInt count, const PetscReal x[], PetscReal value, PetscBool inclusive);

/* Sorts x and removes repeats. */
PETSC_INTERN PetscErrorCode BVP4SortDistinct_Private(PetscInt *count, PetscReal x[]);

/* MPI_Allreduce in place, which costs nothing on one rank. */
static inline PetscErrorCode BVP4Reduce_Private(const BVP4Partition *partition, void *values, PetscMPIInt count, MPI_Datatype type,
                                                MPI_Op op)
{
  PetscFunctionBegin;
  if (partition->size > 1) PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, values, count, type, op, partition->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}
