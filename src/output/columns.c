/* Functions at sample points, for ASCII, binary and draw viewers. Rank 0 asks for the values. */
#include "output/columns.h"
#include <petscdraw.h>

#define VALUES_AT_ONCE (1 << 18)

/* Multiplying first makes even points exact wherever they can be, so that they fall on jumps at round places. */
static void Points(const BVP4Samples *samples, PetscInt first, PetscInt count, PetscReal x[])
{
  for (PetscInt k = first; k < first + count; k++) {
    if (samples->x) x[k - first] = samples->x[k];
    else x[k - first] = k == samples->count - 1 ? samples->b : samples->a + (samples->b - samples->a) * k / (samples->count - 1);
  }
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

    Points(samples, first, count, x);
    for (PetscInt c = 0; c < columns->count; c++)
      PetscCall(columns->evaluate(columns->ctx, c, BVP4_SIDE_RIGHT, count, x, values + c * block));
    for (PetscInt k = 0; k < count; k++) {
      BVP4SheetText_Private(&sheet, BVP4FormatPlace_Private(x[k]).text);
      for (PetscInt c = 0; c < columns->count; c++) BVP4SheetScalar_Private(&sheet, values[c * block + k]);
      BVP4SheetEndRow_Private(&sheet);
    }
  }
  PetscCall(BVP4SheetEnd_Private(&sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* `vec` lies on the array `values`. */
static PetscErrorCode WriteVecs(const BVP4Columns *columns, PetscInt count, const PetscReal x[], PetscScalar values[], Vec vec,
                                PetscViewer viewer)
{
  PetscFunctionBegin;
  for (PetscInt k = 0; k < count; k++) values[k] = x[k];
  PetscCall(VecView(vec, viewer));
  for (PetscInt c = 0; c < columns->count; c++) {
    PetscCall(columns->evaluate(columns->ctx, c, BVP4_SIDE_RIGHT, count, x, values));
    PetscCall(VecView(vec, viewer));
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
  PetscInt       count;
  PetscReal     *x;
  PetscScalar   *values;
  Vec            vec = NULL;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERBINARY, &binary));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERDRAW, &draw));
  if (binary || draw) count = rank == 0 ? samples->count : 0;
  else count = PetscMin(samples->count, 1 + VALUES_AT_ONCE / PetscMax(columns->count, 1));
  PetscCall(PetscMalloc2(count, &x, (size_t)count * (binary ? 1 : draw ? drawn : columns->count), &values));
  if (binary || draw) Points(samples, 0, count, x);
  if (binary) PetscCall(VecCreateMPIWithArray(comm, 1, count, samples->count, values, &vec));

  if (binary) error = WriteVecs(columns, count, x, values, vec, viewer);
  else if (draw) error = Draw(columns, drawn, count, x, values, viewer);
  else error = WriteRows(columns, samples, count, x, values, viewer);
  PetscCall(VecDestroy(&vec));
  PetscCall(PetscFree2(x, values));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
