/* Apart from PETSc's headers, which make macros of these names. */
#include "traffic.h"
#include <mpi.h>

static Traffic traffic;

Traffic TakeTraffic(void)
{
  const Traffic taken = traffic;

  traffic = (Traffic){0};
  return taken;
}

static int Ranks(MPI_Comm comm)
{
  int size;

  PMPI_Comm_size(comm, &size);
  return size;
}

static void Count(TrafficKind kind, long count, MPI_Datatype type, MPI_Comm comm)
{
  int size;

  if (Ranks(comm) == 1) return;
  PMPI_Type_size(type, &size);
  traffic.calls[kind]++;
  traffic.bytes[kind] += count * size;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): each MPI has its own names
int MPI_Send(const void *out, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm)
{
  Count(MESSAGES, count, type, comm);
  return PMPI_Send(out, count, type, to, tag, comm);
}

int MPI_Isend(const void *out, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm, MPI_Request *request)
{
  Count(MESSAGES, count, type, comm);
  return PMPI_Isend(out, count, type, to, tag, comm, request);
}

int MPI_Sendrecv(const void *out, int count, MPI_Datatype type, int to, int tag, void *in, int in_count, MPI_Datatype in_type, int from,
                 int in_tag, MPI_Comm comm, MPI_Status *status)
{
  if (to != MPI_PROC_NULL) Count(MESSAGES, count, type, comm);
  return PMPI_Sendrecv(out, count, type, to, tag, in, in_count, in_type, from, in_tag, comm, status);
}

int MPI_Bcast(void *values, int count, MPI_Datatype type, int root, MPI_Comm comm)
{
  Count(REDUCTIONS, count, type, comm);
  return PMPI_Bcast(values, count, type, root, comm);
}

int MPI_Allreduce(const void *out, void *in, int count, MPI_Datatype type, MPI_Op op, MPI_Comm comm)
{
  Count(REDUCTIONS, count, type, comm);
  return PMPI_Allreduce(out, in, count, type, op, comm);
}

int MPI_Allgather(const void *out, int count, MPI_Datatype type, void *in, int in_count, MPI_Datatype in_type, MPI_Comm comm)
{
  Count(ALL_TO_ALL, (long)in_count * Ranks(comm), in_type, comm);
  return PMPI_Allgather(out, count, type, in, in_count, in_type, comm);
}

int MPI_Alltoall(const void *out, int count, MPI_Datatype type, void *in, int in_count, MPI_Datatype in_type, MPI_Comm comm)
{
  Count(ALL_TO_ALL, (long)in_count * Ranks(comm), in_type, comm);
  return PMPI_Alltoall(out, count, type, in, in_count, in_type, comm);
}

int MPI_Alltoallv(const void *out, const int counts[], const int offsets[], MPI_Datatype type, void *in, const int in_counts[],
                  const int in_offsets[], MPI_Datatype in_type, MPI_Comm comm)
{
  long count = 0;

  for (int rank = 0; rank < Ranks(comm); rank++) count += in_counts[rank];
  Count(ALL_TO_ALL, count, in_type, comm);
  return PMPI_Alltoallv(out, counts, offsets, type, in, in_counts, in_offsets, in_type, comm);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
