#include "mesh/field.h"

enum {
  RUN = 64 /* the most points of one panel that are evaluated together */
};

typedef struct {
  const BVP4Field *field;
  BVP4PieceFn     *evaluate;
  const void      *ctx;
  PetscBool        from_left;
} Request;

PetscErrorCode BVP4FieldReserve_Private(BVP4Mesh *mesh, BVP4Form form, BVP4Field **result)
{
  const size_t m = mesh->partition.m, states = 4 * (m + 1);
  BVP4Field   *field = *result;

  PetscFunctionBegin;
  if (field && field->mesh == mesh && field->form == form) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4FieldDestroy_Private(result));
  PetscCall(PetscNew(&field));
  *result = field;
  PetscCall(BVP4MeshHold_Private(mesh, &field->mesh));
  field->form = form;
  field->entries = states + m * BVP4Parts_Private(form) * mesh->rule->n;
  PetscCall(PetscCalloc1(field->entries, &field->y));
  field->slopes = field->y + states;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FieldDestroy_Private(BVP4Field **field)
{
  PetscFunctionBegin;
  if (!*field) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4MeshDestroy_Private(&(*field)->mesh));
  PetscCall(PetscFree((*field)->y));
  PetscCall(PetscFree(*field));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4FieldGetPiece_Private(const BVP4Field *field, PetscInt panel, BVP4Piece *piece)
{
  const PetscReal *ends = field->mesh->partition.x + panel;

  piece->field = field;
  piece->panel = panel;
  BVP4SeriesCreate_Private(field->mesh->rule, field->form, ends[0], ends[1], field->y + 4 * (size_t)panel,
                           BVP4FieldSlopes_Private(field, panel, 0), &piece->series);
}

void BVP4PieceComponent_Private(const BVP4Piece *piece, PetscInt j, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const PetscScalar *y = piece->field->y + 4 * (size_t)piece->panel;

  BVP4SeriesEvaluate_Private(&piece->series, j, count, x, values);
  for (PetscInt k = 0; k < count; k++) {
    if (x[k] == piece->series.left) values[k] = y[j];
    else if (x[k] == piece->field->mesh->partition.b) values[k] = y[4 + j];
  }
}

void BVP4PieceDerivative_Private(const BVP4Piece *piece, PetscInt j, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const BVP4Field *field = piece->field;
  const PetscReal *ends = field->mesh->partition.x + piece->panel;

  if (field->form == BVP4_FORM_FORCES && j >= 2)
    BVP4Interpolate_Private(field->mesh->rule, ends[0], ends[1], BVP4FieldSlopes_Private(field, piece->panel, 1), j - 2, count, x, values);
  else if (j == 4) BVP4SeriesEvaluate_Private(&piece->series, j, count, x, values);
  else BVP4PieceComponent_Private(piece, j, count, x, values);
}

/* The run that holds x, given where each begins. */
static PetscInt Locate(PetscInt count, const PetscReal starts[], PetscReal x, PetscBool from_left)
{
  return BVP4CountBelow_Private(count - 1, starts + 1, x, (PetscBool)!from_left);
}

static PetscErrorCode EvaluateHere(const Request *request, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const BVP4Partition *partition = &request->field->mesh->partition;
  BVP4Piece            piece;

  PetscFunctionBegin;
  piece.panel = -1;
  for (PetscInt first = 0, run; first < count; first += run) {
    PetscReal      places[RUN] = {PetscClipInterval(x[first], partition->a, partition->b)};
    const PetscInt i = Locate(partition->m, partition->x, places[0], request->from_left);

    for (run = 1; run < PetscMin(RUN, count - first); run++) {
      places[run] = x[first + run];
      if (places[run] <= partition->x[i] || places[run] >= partition->x[i + 1]) break;
    }
    if (i != piece.panel) BVP4FieldGetPiece_Private(request->field, i, &piece);
    PetscCall(request->evaluate(request->ctx, &piece, (PetscBool)(places[0] == partition->x[i + 1]), run, places, values + first));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sends each point to the rank that holds it, and brings the value back. */
static PetscErrorCode EvaluateAnywhere(const Request *request, PetscMPIInt count, const PetscReal x[], PetscScalar values[])
{
  const BVP4Partition *partition = &request->field->mesh->partition;
  const PetscBool      from_left = request->from_left;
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
  PetscCall(EvaluateHere(request, in_at[size], given, found));
  PetscCallMPI(MPI_Alltoallv(found, in, in_at, MPIU_SCALAR, answers, out, out_at, MPIU_SCALAR, partition->comm));
  for (PetscInt k = 0; k < count; k++) values[k] = answers[slot[k]];
  PetscCall(PetscFree4(asked, answers, given, found));
  PetscCall(PetscFree5(out, out_at, in, in_at, slot));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckInside(const BVP4Mesh *mesh, PetscInt count, const PetscReal x[])
{
  const BVP4Partition *partition = &mesh->partition;
  const PetscReal      a = mesh->domain->cut[0] ? -(PetscReal)INFINITY : partition->a,
                  b = mesh->domain->cut[1] ? (PetscReal)INFINITY : partition->b;
  const PetscReal slack = 4 * PETSC_MACHINE_EPSILON * PetscMax(PetscAbsReal(partition->a), PetscAbsReal(partition->b));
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

PetscErrorCode BVP4FieldEvaluate_Private(const BVP4Field *field, BVP4PieceFn *evaluate, const void *ctx, PetscBool from_left,
                                         PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const Request request = {field, evaluate, ctx, from_left};
  PetscMPIInt   points;

  PetscFunctionBegin;
  PetscCall(CheckInside(field->mesh, count, x));
  PetscCall(PetscMPIIntCast(count, &points));
  if (field->mesh->partition.size == 1) PetscCall(EvaluateHere(&request, count, x, values));
  else PetscCall(EvaluateAnywhere(&request, points, x, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}
