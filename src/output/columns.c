/* Functions at sample points, for ASCII, binary and draw viewers. Rank 0 asks for the values. */
#include "output/columns.h"
#include <errno.h>
#include <petscdraw.h>
#include <petscvec.h>

#define VALUES_AT_ONCE (1 << 18)

/* Multiplying first makes even points exact wherever they can be, so that they fall on jumps at round places. */
void BVP4SamplePoints_Private(const BVP4Samples *samples, PetscInt first, PetscInt count, PetscReal x[])
{
  for (PetscInt k = first; k < first + count; k++) {
    if (samples->x) x[k - first] = samples->x[k];
    else x[k - first] = k == samples->count - 1 ? samples->b : samples->a + (samples->b - samples->a) * k / (samples->count - 1);
  }
}

/* A column at `count` of the points, from the one numbered `first`. They are x. */
static PetscErrorCode Evaluate(const BVP4Columns *columns, PetscInt c, const BVP4Samples *samples, PetscInt first, PetscInt count,
                               const PetscReal x[], PetscScalar values[])
{
  PetscInt       jumps = 0, *index;
  PetscReal     *places;
  PetscScalar   *limits;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(columns->evaluate(columns->ctx, c, BVP4_SIDE_RIGHT, count, x, values));
  if (!samples->sided) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc3(count, &index, count, &places, count, &limits));
  for (PetscInt k = 0; k < count; k++) {
    if (first + k + 1 == samples->count || samples->x[first + k + 1] != x[k]) continue;
    index[jumps] = k;
    places[jumps++] = x[k];
  }
  error = columns->evaluate(columns->ctx, c, BVP4_SIDE_LEFT, jumps, places, limits);
  for (PetscInt k = 0; k < jumps && !error; k++) values[index[k]] = limits[k];
  PetscCall(PetscFree3(index, places, limits));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WriteRows(const BVP4Columns *columns, const BVP4Samples *samples, PetscInt block, PetscReal x[], PetscScalar values[],
                                PetscViewer viewer)
{
  BVP4Sheet sheet;

  PetscFunctionBegin;
  PetscCall(BVP4SheetBegin_Private(viewer, &sheet));
  BVP4SheetText_Private(&sheet, "x");
  for (PetscInt c = 0; c < columns->count; c++) BVP4SheetScalarName_Private(&sheet, columns->names[c]);
  BVP4SheetEndRow_Private(&sheet);
  for (PetscInt first = 0; first < samples->count; first += block) {
    const PetscInt count = sheet.file ? PetscMin(block, samples->count - first) : 0;

    BVP4SamplePoints_Private(samples, first, count, x);
    for (PetscInt c = 0; c < columns->count; c++) PetscCall(Evaluate(columns, c, samples, first, count, x, values + c * block));
    for (PetscInt k = 0; k < count; k++) {
      BVP4SheetText_Private(&sheet, BVP4FormatPlace_Private(x[k]).text);
      for (PetscInt c = 0; c < columns->count; c++) BVP4SheetScalar_Private(&sheet, values[c * block + k]);
      BVP4SheetEndRow_Private(&sheet);
    }
  }
  PetscCall(BVP4SheetEnd_Private(&sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Writes rank 0's data, and gives every rank the error if that fails. A write that is only cut short sets no errno. */
static PetscErrorCode WriteBinary(PetscViewer viewer, const void *data, PetscInt count, PetscDataType type)
{
  int failure = 0;

  PetscFunctionBegin;
  PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
  errno = 0;
  if (PetscViewerBinaryWrite(viewer, data, count, type)) failure = errno ? errno : ENOSPC;
  PetscCall(PetscPopErrorHandler());
  PetscCall(BVP4CheckWritten_Private(viewer, failure));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Writes x and each column as VecView() would; but that leaves the other ranks waiting when rank 0 cannot write.
   `count` is this rank's share of the samples: all of it on rank 0. */
static PetscErrorCode WriteVecs(const BVP4Columns *columns, const BVP4Samples *samples, PetscInt count, const PetscReal x[],
                                PetscScalar values[], PetscViewer viewer)
{
  const PetscInt total = samples->count;
  PetscInt       header[2] = {VEC_FILE_CLASSID, total};
  PetscBool      skip_header;

  PetscFunctionBegin;
  PetscCall(WriteBinary(viewer, header, 0, PETSC_INT)); /* opens the file, and reads the viewer's options */
  PetscCall(PetscViewerBinaryGetSkipHeader(viewer, &skip_header));
  for (PetscInt k = 0; k < count; k++) values[k] = x[k];
  for (PetscInt c = 0; c <= columns->count; c++) {
    if (c > 0) PetscCall(Evaluate(columns, c - 1, samples, 0, count, x, values));
    if (!skip_header) PetscCall(WriteBinary(viewer, header, 2, PETSC_INT));
    PetscCall(WriteBinary(viewer, values, total, PETSC_SCALAR));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Draws real parts. `values` has room for `count` in each column. */
static PetscErrorCode Draw(const BVP4Columns *columns, PetscInt drawn, PetscInt count, const PetscReal x[], PetscScalar values[],
                           PetscViewer viewer)
{
  PetscDrawLG   graph;
  PetscDrawAxis axis;
  PetscReal    *across, *up;

  PetscFunctionBegin;
  for (PetscInt c = 0; c < drawn; c++) PetscCall(columns->evaluate(columns->ctx, c, BVP4_SIDE_RIGHT, count, x, values + c * count));
  PetscCall(PetscViewerDrawGetDrawLG(viewer, 0, &graph));
  PetscCall(PetscDrawLGSetDimension(graph, drawn));
  PetscCall(PetscDrawLGReset(graph));
  PetscCall(PetscDrawLGGetAxis(graph, &axis));
  PetscCall(PetscDrawAxisSetLabels(axis, "", "x", "u"));
  PetscCall(PetscMalloc2(drawn, &across, drawn, &up));
  for (PetscInt k = 0; k < count; k++) {
    for (PetscInt c = 0; c < drawn; c++) {
      across[c] = x[k];
      up[c] = PetscRealPart(values[c * count + k]);
    }
    PetscCall(PetscDrawLGAddPoint(graph, across, up));
  }
  PetscCall(PetscFree2(across, up));
  PetscCall(PetscDrawLGDraw(graph));
  PetscCall(PetscDrawLGSave(graph));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ViewColumns_Private(const BVP4Columns *columns, PetscInt drawn, const BVP4Samples *samples, PetscViewer viewer)
{
  MPI_Comm       comm = PetscObjectComm((PetscObject)viewer);
  PetscBool      binary, draw;
  PetscMPIInt    rank;
  PetscInt       count, held = columns->count; /* the points and the columns that are in memory at once */
  PetscReal     *x;
  PetscScalar   *values;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERBINARY, &binary));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERDRAW, &draw));
  if (binary || draw) count = rank == 0 ? samples->count : 0;
  else count = PetscMin(samples->count, 1 + VALUES_AT_ONCE / PetscMax(columns->count, 1));
  if (binary) held = 1;
  else if (draw) held = drawn;
  PetscCall(PetscMalloc2(count, &x, (size_t)count * held, &values));
  if (binary || draw) BVP4SamplePoints_Private(samples, 0, count, x);

  if (binary) error = WriteVecs(columns, samples, count, x, values, viewer);
  else if (draw) error = Draw(columns, drawn, count, x, values, viewer);
  else error = WriteRows(columns, samples, count, x, values, viewer);
  PetscCall(PetscFree2(x, values));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
