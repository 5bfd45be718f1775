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

/* Reduces the right sides of the relations. Rank 0 gets that of the last one. */
static inline PetscErrorCode Ascend(BVP4Band *band, const PetscScalar r[], PetscScalar reduced[4])
{
  PetscScalar    next[4];
  PetscMPIInt    parent;
  const PetscInt levels = Levels(band, &parent);

  PetscFunctionBegin;
  band->kernel->forward(band, r, reduced);
  for (PetscInt level = 0; level < levels; level++) {
    PetscCall(Receive(band, band->rank + (1 << level), 4, next));
    band->kernel->merge_forward(band, level, reduced, next);
  }
  if (band->rank) PetscCall(Send(band, parent, 4, reduced));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Finds the states at the right of the relations, for the right sides that ascended last. Rank 0 passes z_0 and z_M in `ends`, where each
   rank is left with its own first and last state. */
static inline PetscErrorCode Descend(const BVP4Band *band, PetscScalar ends[8], PetscScalar z[])
{
  PetscScalar    next[8];
  PetscMPIInt    parent;
  const PetscInt levels = Levels(band, &parent);

  PetscFunctionBegin;
  if (band->rank) PetscCall(Receive(band, parent, 8, ends));
  for (PetscInt level = levels; level-- > 0;) {
    band->kernel->merge_backward(band, level, ends, next);
    memcpy(next + 4, ends + 4, 4 * sizeof(*next));
    memcpy(ends + 4, next, 4 * sizeof(*next));
    PetscCall(Send(band, band->rank + (1 << level), 8, next));
  }
  band->kernel->backward(band, ends, z);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gives rank 0 the border's inner terms, for the states that descend from ends which are zero but for a 1 in place `unit`, if any. */
static PetscErrorCode SumInner(BVP4Band *band, PetscInt unit, PetscScalar sum[4])
{
  PetscScalar    ends[8], next[4];
  PetscMPIInt    parent;
  const PetscInt levels = Levels(band, &parent);

  PetscFunctionBegin;
  for (PetscInt j = 0; j < 8; j++) ends[j] = j == unit;
  PetscCall(Descend(band, ends, band->states));
  PetscCall(PetscArrayzero(sum, 4));
  BVP4BandApplyInner_Private(band, ends, band->states, sum);
  for (PetscInt level = 0; level < levels; level++) {
    PetscCall(Receive(band, band->rank + (1 << level), 4, next));
    for (PetscInt i = 0; i < 4; i++) sum[i] += next[i];
  }
  if (band->rank) PetscCall(Send(band, parent, 4, sum));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Closes the system with the border as it acts on z_0 and z_M, when the inner states follow from those. */
static PetscErrorCode CloseWithInner(BVP4Band *band, const PetscScalar relation[32])
{
  PetscScalar border[32], column[4];

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(band->states, 4 * (size_t)band->lanes.m));
  PetscCall(Ascend(band, band->states, column));
  for (PetscInt j = 0; j < 8; j++) {
    PetscCall(SumInner(band, j, column));
    for (PetscInt i = 0; i < 4; i++) border[8 * i + j] = band->border[i][j] + column[i];
  }
  if (!band->rank) band->kernel->close(band, border, relation);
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
  if (band->has_inner) PetscCall(CloseWithInner(band, relation));
  else if (!band->rank) band->kernel->close(band, (const PetscScalar *)band->border, relation);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4BandSolve_Private(BVP4Band *band, const PetscScalar r[], PetscScalar z[])
{
  const PetscInt skip = band->rank ? 0 : 4;
  PetscScalar    ends[8], inner[4] = {0};

  PetscFunctionBegin;
  if (!band->lanes.m) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Ascend(band, r + skip, ends + 4));
  if (band->has_inner) PetscCall(SumInner(band, -1, inner));
  if (!band->rank) {
    for (PetscInt i = 0; i < 4; i++) ends[i] = r[i] - inner[i];
    band->kernel->solve_closing(&band->closing, ends);
    memcpy(z, ends, 4 * sizeof(*z));
  }
  PetscCall(Descend(band, ends, z + skip));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Moves weights on the states at the right of the relations to the ends, which rank 0 gets. `first` are weights on this rank's first state. */
static PetscErrorCode DescendTranspose(BVP4Band *band, const PetscScalar first[4], const PetscScalar z[], PetscScalar ends[8])
{
  PetscScalar    next[8];
  PetscMPIInt    parent;
  const PetscInt levels = Levels(band, &parent);

  PetscFunctionBegin;
  band->kernel->backward_transpose(band, z, ends);
  for (PetscInt j = 0; j < 4; j++) ends[j] += first[j];
  for (PetscInt level = 0; level < levels; level++) {
    PetscCall(Receive(band, band->rank + (1 << level), 8, next));
    band->kernel->merge_backward_transpose(band, level, ends, next);
  }
  if (band->rank) PetscCall(Send(band, parent, 8, ends));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Finds the weights on the relations. Rank 0 passes those on the last one. */
static PetscErrorCode AscendTranspose(const BVP4Band *band, PetscScalar reduced[4], PetscScalar r[])
{
  PetscScalar    next[4];
  PetscMPIInt    parent;
  const PetscInt levels = Levels(band, &parent);

  PetscFunctionBegin;
  if (band->rank) PetscCall(Receive(band, parent, 4, reduced));
  for (PetscInt level = levels; level-- > 0;) {
    band->kernel->merge_forward_transpose(band, level, reduced, next);
    PetscCall(Send(band, band->rank + (1 << level), 4, next));
  }
  band->kernel->forward_transpose(band, reduced, r);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The weights on the border, which rank 0 passes, put more on the inner states. The closing system has allowed for those at the ends. */
static PetscErrorCode DescendWithInner(BVP4Band *band, const PetscScalar z[], PetscScalar border[4])
{
  PetscScalar    first[4] = {0}, ends[8];
  PetscMPIInt    parent;
  const PetscInt levels = Levels(band, &parent);

  PetscFunctionBegin;
  if (band->rank) PetscCall(Receive(band, parent, 4, border));
  for (PetscInt level = levels; level-- > 0;) PetscCall(Send(band, band->rank + (1 << level), 4, border));
  PetscCall(PetscArraycpy(band->states, z, 4 * (size_t)band->lanes.m));
  BVP4BandSubtractInner_Private(band, border, first, band->states);
  PetscCall(DescendTranspose(band, first, band->states, ends));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4BandSolveTranspose_Private(BVP4Band *band, const PetscScalar z[], PetscScalar r[])
{
  const PetscInt    skip = band->rank ? 0 : 4;
  const PetscScalar none[4] = {0};
  PetscScalar       ends[8];

  PetscFunctionBegin;
  if (!band->lanes.m) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DescendTranspose(band, band->rank ? none : z, z + skip, ends));
  if (!band->rank) {
    band->kernel->solve_closing_transpose(&band->closing, ends);
    memcpy(r, ends, 4 * sizeof(*r));
  }
  if (band->has_inner) PetscCall(DescendWithInner(band, z + skip, ends));
  PetscCall(AscendTranspose(band, ends + 4, r + skip));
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

PetscErrorCode BVP4BandPassBack_Private(const BVP4Band *band, const PetscScalar received[4], PetscScalar last[4])
{
  const PetscMPIInt rank = band->rank, active = band->active;
  PetscScalar       weights[4];

  PetscFunctionBegin;
  if (rank >= active) PetscFunctionReturn(PETSC_SUCCESS);
  memcpy(weights, received, sizeof(weights));
  if (active > 1)
    PetscCallMPI(MPI_Sendrecv_replace(weights, 4, MPIU_SCALAR, (rank + active - 1) % active, band->tag, (rank + 1) % active, band->tag,
                                      band->comm, MPI_STATUS_IGNORE));
  for (PetscInt j = 0; j < 4; j++) last[j] += weights[j];
  PetscFunctionReturn(PETSC_SUCCESS);
}
