/* The direct solve of a band across ranks. At level k, each rank that is an odd multiple of 2^k hands its relation to the rank
   2^k before it. Rank 0 ends with the relation between z_0 and z_M, and the states travel back down the same tree. */
#include "match/band.h"

/* The number of merges that this rank takes part in as the receiver, and whom it then sends to. */
static PetscInt Levels(const BVP4Band *band, PetscMPIInt *parent)
{
  PetscInt levels = 0;

  while (!(band->rank >> levels & 1) && band->rank + ((PetscInt64)1 << levels) < band->active) levels++;
  *parent = band->rank & (band->rank - 1);
  return levels;
}

static PetscErrorCode Send(const BVP4Band *band, PetscMPIInt to, PetscMPIInt count, const PetscScalar values[])
{
  PetscFunctionBegin;
  PetscCallMPI(MPI_Send(values, count, MPIU_SCALAR, to, band->tag, band->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Receive(const BVP4Band *band, PetscMPIInt from, PetscMPIInt count, PetscScalar values[])
{
  PetscFunctionBegin;
  PetscCallMPI(MPI_Recv(values, count, MPIU_SCALAR, from, band->tag, band->comm, MPI_STATUS_IGNORE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4BandFactor_Private(BVP4Band *band)
{
  PetscScalar    relation[32], next[32];
  PetscMPIInt    parent;
  const PetscInt levels = Levels(band, &parent);

  PetscFunctionBegin;
  band->factored = PETSC_TRUE;
  band->closing.smallest = 1;
  if (!band->lanes.m) PetscFunctionReturn(PETSC_SUCCESS);
  band->kernel->reduce(band, relation);
  for (PetscInt level = 0; level < levels; level++) {
    PetscCall(Receive(band, band->rank + (1 << level), 32, next));
    band->kernel->merge(band, level, relation, next);
  }
  if (band->rank) PetscCall(Send(band, parent, 32, relation));
  else band->kernel->close(band, relation);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4BandSolve_Private(BVP4Band *band, const PetscScalar r[], PetscScalar z[])
{
  const PetscInt skip = band->rank ? 0 : 4;
  PetscScalar    ends[8], next[8], *reduced = ends + 4;
  PetscMPIInt    parent;
  const PetscInt levels = Levels(band, &parent);

  PetscFunctionBegin;
  if (!band->lanes.m) PetscFunctionReturn(PETSC_SUCCESS);
  band->kernel->forward(band, r + skip, reduced);
  for (PetscInt level = 0; level < levels; level++) {
    PetscCall(Receive(band, band->rank + (1 << level), 4, next));
    band->kernel->merge_forward(band, level, reduced, next);
  }
  if (band->rank) {
    PetscCall(Send(band, parent, 4, reduced));
    PetscCall(Receive(band, parent, 8, ends));
  } else {
    memcpy(ends, r, 4 * sizeof(*r));
    band->kernel->solve_closing(&band->closing, ends);
    memcpy(z, ends, 4 * sizeof(*z));
  }
  for (PetscInt level = levels; level-- > 0;) {
    band->kernel->merge_backward(band, level, ends, next);
    memcpy(next + 4, ends + 4, 4 * sizeof(*next));
    memcpy(ends + 4, next, 4 * sizeof(*next));
    PetscCall(Send(band, band->rank + (1 << level), 8, next));
  }
  band->kernel->backward(band, ends, z + skip);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4BandPassState_Private(const BVP4Band *band, const PetscScalar last[4], PetscScalar received[4])
{
  const PetscMPIInt rank = band->rank, active = band->active;

  PetscFunctionBegin;
  if (active == 1 && !rank) memcpy(received, last, 4 * sizeof(*last));
  else if (rank < active)
    PetscCallMPI(MPI_Sendrecv(last, 4, MPIU_SCALAR, (rank + 1) % active, band->tag, received, 4, MPIU_SCALAR, (rank + active - 1) % active,
                              band->tag, band->comm, MPI_STATUS_IGNORE));
  PetscFunctionReturn(PETSC_SUCCESS);
}
