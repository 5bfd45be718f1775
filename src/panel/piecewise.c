#include "panel/piecewise.h"

/* The run that holds x, given where each begins. */
static PetscInt Locate(PetscInt count, const PetscReal starts[], PetscReal x, PetscBool from_left)
{
  return BVP4CountBelow_Private(count - 1, starts + 1, x, (PetscBool)!from_left);
}

static void EvaluateHere(const BVP4Piecewise *u, PetscInt j, PetscBool from_left, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const BVP4Partition *partition = u->partition;
  BVP4Series           series;
  PetscInt             held = -1;

  for (PetscInt k = 0; k < count; k++) {
    const PetscReal place = PetscClipInterval(x[k], partition->a, partition->b);
    const PetscInt  i = Locate(partition->m, partition->x, place, from_left);

    if (j < 4 && place == partition->x[i]) values[k] = u->y[4 * i + j];
    else if (j < 4 && place == partition->b) values[k] = u->y[4 * partition->m + j];
    else {
      if (i != held) BVP4PiecewiseSeries_Private(u, i, &series);
      held = i;
      BVP4SeriesEvaluate_Private(&series, j, 1, &place, &values[k]);
    }
  }
}

/* Sends each point to the rank that holds it, and brings the value back. */
static PetscErrorCode EvaluateAnywhere(const BVP4Piecewise *u, PetscInt j, PetscBool from_left, PetscMPIInt count, const PetscReal x[],
                                       PetscScalar values[])
{
  const BVP4Partition *partition = u->partition;
  const PetscMPIInt    size = partition->size;
  PetscMPIInt         *out, *out_at, *in, *in_at, *slot;
  PetscReal           *asked, *given;
  PetscScalar         *answers, *found;

  PetscFunctionBegin;
  PetscCall(PetscCalloc5(size, &out, size + 1, &out_at, size, &in, size + 1, &in_at, count, &slot));
  for (PetscInt k = 0; k < count; k++) slot[k] = out[Locate(partition->active, partition->starts, x[k], from_left)]++;
  PetscCallMPI(MPI_Alltoall(out, 1, MPI_INT, in, 1, MPI_INT, partition->comm));
  for (PetscMPIInt r = 0; r < size; r++) {
    out_at[r + 1] = out_at[r] + out[r];
    in_at[r + 1] = in_at[r] + in[r];
  }
  PetscCall(PetscMalloc4(count, &asked, count, &answers, in_at[size], &given, in_at[size], &found));
  for (PetscInt k = 0; k < count; k++) {
    slot[k] += out_at[Locate(partition->active, partition->starts, x[k], from_left)];
    asked[slot[k]] = x[k];
  }
  PetscCallMPI(MPI_Alltoallv(asked, out, out_at, MPIU_REAL, given, in, in_at, MPIU_REAL, partition->comm));
  EvaluateHere(u, j, from_left, in_at[size], given, found);
  PetscCallMPI(MPI_Alltoallv(found, in, in_at, MPIU_SCALAR, answers, out, out_at, MPIU_SCALAR, partition->comm));
  for (PetscInt k = 0; k < count; k++) values[k] = answers[slot[k]];
  PetscCall(PetscFree4(asked, answers, given, found));
  PetscCall(PetscFree5(out, out_at, in, in_at, slot));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckInside(const BVP4Partition *partition, PetscInt count, const PetscReal x[])
{
  const PetscReal a = partition->a, b = partition->b, slack = 4 * PETSC_MACHINE_EPSILON * PetscMax(PetscAbsReal(a), PetscAbsReal(b));
  PetscReal       worst[3] = {b, -a, 0}; /* the largest point, minus the smallest, and whether one is NaN */

  PetscFunctionBegin;
  for (PetscInt k = 0; k < count; k++) {
    if (x[k] > worst[0]) worst[0] = x[k];
    else if (-x[k] > worst[1]) worst[1] = -x[k];
    else if (PetscIsNanReal(x[k])) worst[2] = 1;
  }
  PetscCall(BVP4Reduce_Private(partition, worst, 3, MPIU_REAL, MPIU_MAX));
  PetscCheck(worst[2] == 0, partition->comm, PETSC_ERR_ARG_OUTOFRANGE, "A point at which to evaluate is not a number");
  PetscCheck(worst[0] <= b + slack && -worst[1] >= a - slack, partition->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "The point %.16g is outside the interval [%.16g, %.16g]", (double)(worst[0] > b + slack ? worst[0] : -worst[1]), (double)a,
             (double)b);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PiecewiseEvaluate_Private(const BVP4Piecewise *u, PetscInt j, PetscBool from_left, PetscInt count, const PetscReal x[],
                                             PetscScalar values[])
{
  PetscMPIInt points;

  PetscFunctionBegin;
  PetscCall(CheckInside(u->partition, count, x));
  if (u->partition->size == 1) EvaluateHere(u, j, from_left, count, x, values);
  else {
    PetscCall(PetscMPIIntCast(count, &points));
    PetscCall(EvaluateAnywhere(u, j, from_left, points, x, values));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
