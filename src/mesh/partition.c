#include "mesh/partition.h"

PetscInt BVP4CountBelow_Private(PetscInt count, const PetscReal x[], PetscReal value, PetscBool inclusive)
{
  PetscInt low = 0, high = count;

  while (low < high) {
    const PetscInt middle = low + (high - low) / 2;

    if (x[middle] < value || (inclusive && x[middle] == value)) low = middle + 1;
    else high = middle;
  }
  return low;
}

static int Compare(const void *first, const void *second)
{
  const PetscReal x = *(const PetscReal *)first, y = *(const PetscReal *)second;

  return (x > y) - (x < y);
}

/* PetscSortReal() is a plain quicksort, which runs that are already sorted can make quadratic. */
PetscErrorCode BVP4SortDistinct_Private(PetscInt *count, PetscReal x[])
{
  PetscInt kept = 0;

  PetscFunctionBegin;
  if (*count > 1) qsort(x, *count, sizeof(*x), Compare);
  for (PetscInt i = 0; i < *count; i++)
    if (!kept || x[i] != x[kept - 1]) x[kept++] = x[i];
  *count = kept;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The part of the run [first, first + count) that lies in [from, to), as an offset from `origin` and a length. */
static void Overlap(PetscInt first, PetscInt count, PetscInt from, PetscInt to, PetscInt origin, PetscMPIInt *offset, PetscMPIInt *length)
{
  const PetscInt low = PetscMax(first, from), high = PetscMin(first + count, to);

  *length = high > low ? (PetscMPIInt)(high - low) : 0;
  *offset = high > low ? (PetscMPIInt)(low - origin) : 0;
}

/* Moves the left ends to their new ranks. Each also gets the one after its last panel, which is that panel's right end. */
static PetscErrorCode Balance(PetscInt count, const PetscReal left[], BVP4Partition *partition)
{
  const PetscMPIInt size = partition->size;
  PetscMPIInt      *send, *send_at, *receive, *receive_at;
  PetscInt         *counts, mine = 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc5(size, &counts, size, &send, size, &send_at, size, &receive, size, &receive_at));
  PetscCallMPI(MPI_Allgather(&count, 1, MPIU_INT, counts, 1, MPIU_INT, partition->comm));
  for (PetscMPIInt r = 0; r < partition->rank; r++) mine += counts[r];
  for (PetscInt r = 0, theirs = 0; r < size; theirs += counts[r++]) {
    PetscInt first, m;

    BVP4PartitionShare_Private(partition->total, size, (PetscMPIInt)r, &first, &m);
    Overlap(mine, count, first, first + m + 1, mine, &send_at[r], &send[r]);
    Overlap(theirs, counts[r], partition->first, partition->first + partition->m + 1, partition->first, &receive_at[r], &receive[r]);
  }
  PetscCallMPI(MPI_Alltoallv(left, send, send_at, MPIU_REAL, partition->x, receive, receive_at, MPIU_REAL, partition->comm));
  PetscCall(PetscFree5(counts, send, send_at, receive, receive_at));
  PetscCallMPI(MPI_Allgather(partition->x, 1, MPIU_REAL, partition->starts, 1, MPIU_REAL, partition->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PartitionCreate_Private(MPI_Comm comm, PetscReal a, PetscReal b, PetscInt count, const PetscReal left[],
                                           BVP4Partition *partition)
{
  PetscFunctionBegin;
  *partition = (BVP4Partition){.comm = comm, .a = a, .b = b, .total = count};
  PetscCallMPI(MPI_Comm_rank(comm, &partition->rank));
  PetscCallMPI(MPI_Comm_size(comm, &partition->size));
  PetscCall(BVP4Reduce_Private(partition, &partition->total, 1, MPIU_INT, MPI_SUM));
  partition->active = (PetscMPIInt)PetscMin(partition->size, partition->total);
  BVP4PartitionShare_Private(partition->total, partition->size, partition->rank, &partition->first, &partition->m);
  PetscCall(PetscMalloc1(partition->m + 1 + partition->size, &partition->x));
  partition->starts = partition->x + partition->m + 1;
  partition->x[partition->m] = b;
  if (partition->size > 1) PetscCall(Balance(count, left, partition));
  else {
    PetscCall(PetscArraycpy(partition->x, left, count));
    partition->starts[0] = a;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PartitionDestroy_Private(BVP4Partition *partition)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(partition->x));
  *partition = (BVP4Partition){.comm = MPI_COMM_NULL};
  PetscFunctionReturn(PETSC_SUCCESS);
}
