#include "match/matrix.h"
#include <petsc/private/matimpl.h>

static PetscErrorCode GetBand(Mat A, BVP4Band **band)
{
  PetscFunctionBegin;
  *band = A->data;
  PetscCheck(*band, PetscObjectComm((PetscObject)A), PETSC_ERR_ARG_WRONGSTATE,
             "The match that this matrix stood for is gone. BVP4CreateMatchMatrix() makes a copy that lasts");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Multiply(Mat A, Vec in, Vec out)
{
  BVP4Band          *band;
  const PetscScalar *z;
  PetscScalar       *r, received[4], inner[4] = {0};
  BVP4Rows           rows;

  PetscFunctionBegin;
  PetscCall(GetBand(A, &band));
  PetscCall(VecGetArrayRead(in, &z));
  PetscCall(VecGetArrayWrite(out, &r));
  if (band->lanes.m) {
    const PetscInt skip = band->rank ? 0 : 4;

    PetscCall(BVP4BandPassState_Private(band, z + BVP4BandRows_Private(band) - 4, received));
    PetscCall(PetscArrayzero(r, BVP4BandRows_Private(band)));
    for (PetscInt i = 0; i < skip; i++)
      for (PetscInt j = 0; j < 4; j++) r[i] += band->border[i][j] * z[j] + band->border[i][4 + j] * received[j];
    for (PetscInt p = 0, at = skip; p < band->lanes.m; p++, at += 4) {
      const PetscScalar *before = at ? z + at - 4 : received;

      BVP4BandGetRelation_Private(band, p, &rows);
      for (PetscInt i = 0; i < 4; i++)
        for (PetscInt j = 0; j < 4; j++) r[at + i] += rows.left[i][j] * before[j] + rows.right[i][j] * z[at + j];
    }
    if (band->has_inner) BVP4BandApplyInner_Private(band, skip ? z : received, z + skip, inner);
  }
  if (band->has_inner) {
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, inner, 4, MPIU_SCALAR, MPIU_SUM, band->comm));
    for (PetscInt i = 0; !band->rank && i < 4; i++) r[i] += inner[i];
  }
  PetscCall(VecRestoreArrayWrite(out, &r));
  PetscCall(VecRestoreArrayRead(in, &z));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MultiplyTranspose(Mat A, Vec in, Vec out)
{
  BVP4Band          *band;
  const PetscScalar *r;
  PetscScalar       *z, received[4] = {0}, inner[4] = {0};
  BVP4Rows           rows;

  PetscFunctionBegin;
  PetscCall(GetBand(A, &band));
  PetscCall(VecGetArrayRead(in, &r));
  PetscCall(VecGetArrayWrite(out, &z));
  for (PetscInt i = 0; !band->rank && i < 4; i++) inner[i] = -r[i];
  if (band->has_inner) PetscCallMPI(MPI_Bcast(inner, 4, MPIU_SCALAR, 0, band->comm));
  if (band->lanes.m) {
    const PetscInt skip = band->rank ? 0 : 4;

    PetscCall(PetscArrayzero(z, BVP4BandRows_Private(band)));
    for (PetscInt e = 0; e < 4 * skip; e++) {
      z[e % 4] += band->border[e / 4][e % 4] * r[e / 4];
      received[e % 4] += band->border[e / 4][4 + e % 4] * r[e / 4];
    }
    for (PetscInt p = 0, at = skip; p < band->lanes.m; p++, at += 4) {
      PetscScalar *before = at ? z + at - 4 : received;

      BVP4BandGetRelation_Private(band, p, &rows);
      for (PetscInt e = 0; e < 16; e++) {
        before[e % 4] += rows.left[e / 4][e % 4] * r[at + e / 4];
        z[at + e % 4] += rows.right[e / 4][e % 4] * r[at + e / 4];
      }
    }
    if (band->has_inner) BVP4BandSubtractInner_Private(band, inner, skip ? z : received, z + skip);
    PetscCall(BVP4BandPassBack_Private(band, received, z + BVP4BandRows_Private(band) - 4));
  }
  PetscCall(VecRestoreArrayWrite(out, &z));
  PetscCall(VecRestoreArrayRead(in, &r));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatCopyEntries_Private(Mat A, Mat *copy)
{
  const PetscReal unit[4] = {1, 1, 1, 1};
  BVP4Band       *band;

  PetscFunctionBegin;
  *copy = NULL;
  PetscCall(BVP4MatGetBand_Private(A, &band));
  if (band) PetscCall(BVP4MatAssemble_Private(band, unit, copy));
  else PetscCall(MatDuplicate(A, MAT_COPY_VALUES, copy));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode View(Mat A, PetscViewer viewer)
{
  PetscViewerFormat format;
  Mat               copy;

  PetscFunctionBegin;
  PetscCall(PetscViewerGetFormat(viewer, &format));
  if (format == PETSC_VIEWER_ASCII_INFO || format == PETSC_VIEWER_ASCII_INFO_DETAIL) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4MatCopyEntries_Private(A, &copy));
  PetscCall(MatView(copy, viewer));
  PetscCall(MatDestroy(&copy));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A MATSHELL would take three times as long to make, for methods that this matrix has no use for. */
PetscErrorCode BVP4MatCreateShell_Private(BVP4Band *band, Mat *A)
{
  PetscFunctionBegin;
  PetscCall(MatCreate(band->comm, A));
  PetscCall(PetscObjectChangeTypeName((PetscObject)*A, PCBVP4BAND));
  (*A)->data = band;
  (*A)->ops->mult = Multiply;
  (*A)->ops->multtranspose = MultiplyTranspose;
  (*A)->ops->view = View;
  (*A)->preallocated = (*A)->assembled = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatDestroyShell_Private(Mat *A)
{
  PetscFunctionBegin;
  if (*A) (*A)->data = NULL;
  PetscCall(MatDestroy(A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatGetBand_Private(Mat A, BVP4Band **band)
{
  PetscFunctionBegin;
  *band = NULL;
  if (A->ops->mult == Multiply) PetscCall(GetBand(A, band));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Block row `row` holds the states `first` and `second`. */
static PetscErrorCode SetBlockRow(Mat A, PetscInt row, PetscInt first, PetscInt second, const BVP4Rows *rows, const PetscReal unit[4])
{
  PetscInt    at[4], columns[8];
  PetscScalar values[4][8];

  PetscFunctionBegin;
  for (PetscInt j = 0; j < 4; j++) {
    at[j] = 4 * row + j;
    columns[j] = 4 * first + j;
    columns[4 + j] = 4 * second + j;
    for (PetscInt i = 0; i < 4; i++) {
      values[i][j] = rows->left[i][j] * unit[j];
      values[i][4 + j] = rows->right[i][j] * unit[j];
    }
  }
  PetscCall(MatSetValues(A, 4, at, 8, columns, values[0], INSERT_VALUES));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A border with inner terms gets full rows. */
static PetscErrorCode CreateAssembled(const BVP4Band *band, Mat *A)
{
  const PetscInt local = BVP4BandRows_Private(band);
  PetscInt       size = local, *own, *others;

  PetscFunctionBegin;
  if (band->has_inner) PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &size, 1, MPIU_INT, MPI_SUM, band->comm));
  PetscCall(PetscMalloc2(local, &own, local, &others));
  for (PetscInt i = 0; i < local; i++) {
    const PetscBool full = (PetscBool)(band->has_inner && !band->rank && i < 4);

    own[i] = full ? local : PetscMin(8, local);
    others[i] = full ? size - local : 4;
  }
  PetscCall(MatCreateAIJ(band->comm, local, local, PETSC_DETERMINE, PETSC_DETERMINE, 0, own, 0, others, A));
  PetscCall(PetscFree2(own, others));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The border's weights on one state. */
static PetscErrorCode SetInner(Mat A, PetscInt state, const PetscScalar weights[16], const PetscReal unit[4])
{
  const PetscInt rows[4] = {0, 1, 2, 3}, columns[4] = {4 * state, 4 * state + 1, 4 * state + 2, 4 * state + 3};
  PetscScalar    values[16];

  PetscFunctionBegin;
  for (PetscInt e = 0; e < 16; e++) values[e] = weights[e] * unit[e % 4];
  PetscCall(MatSetValues(A, 4, rows, 4, columns, values, INSERT_VALUES));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatAssemble_Private(const BVP4Band *band, const PetscReal unit[4], Mat *A)
{
  PetscInt start, size;
  BVP4Rows rows;

  PetscFunctionBegin;
  if (!*A) PetscCall(CreateAssembled(band, A));
  PetscCall(MatGetOwnershipRange(*A, &start, NULL));
  PetscCall(MatGetSize(*A, &size, NULL));
  if (!band->rank) {
    for (PetscInt e = 0; e < 16; e++) {
      rows.left[e / 4][e % 4] = band->border[e / 4][e % 4];
      rows.right[e / 4][e % 4] = band->border[e / 4][4 + e % 4];
    }
    PetscCall(SetBlockRow(*A, 0, 0, size / 4 - 1, &rows, unit));
  }
  for (PetscInt p = 0, row = start / 4 + !band->rank; p < band->lanes.m; p++, row++) {
    BVP4BandGetRelation_Private(band, p, &rows);
    PetscCall(SetBlockRow(*A, row, row - 1, row, &rows, unit));
    if (band->has_inner && row > 1) PetscCall(SetInner(*A, row - 1, (const PetscScalar *)band->inner[p], unit));
  }
  PetscCall(MatAssemblyBegin(*A, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*A, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Reads block row `row`, and clears `fits` if it holds a state other than `first` and `second`. */
static PetscErrorCode GetBlockRow(Mat A, PetscInt row, PetscInt first, PetscInt second, BVP4Rows *rows, int *fits)
{
  PetscFunctionBegin;
  PetscCall(PetscMemzero(rows, sizeof(*rows)));
  for (PetscInt i = 0; i < 4; i++) {
    PetscInt           count;
    const PetscInt    *columns;
    const PetscScalar *values;

    PetscCall(MatGetRow(A, 4 * row + i, &count, &columns, &values));
    for (PetscInt k = 0; k < count; k++) {
      if (columns[k] / 4 == first) rows->left[i][columns[k] % 4] = values[k];
      else if (columns[k] / 4 == second) rows->right[i][columns[k] % 4] = values[k];
      else if (values[k] != 0) *fits = 0;
    }
    PetscCall(MatRestoreRow(A, 4 * row + i, &count, &columns, &values));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* On rank 0. Copies the border's weights on the states between the ends to inner[state][row][component]. */
static PetscErrorCode GetInner(Mat A, PetscInt last, PetscScalar inner[])
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < 4; i++) {
    PetscInt           count;
    const PetscInt    *columns;
    const PetscScalar *values;

    PetscCall(MatGetRow(A, i, &count, &columns, &values));
    for (PetscInt k = 0; k < count; k++)
      if (columns[k] >= 4 && columns[k] / 4 < last) inner[16 * (size_t)(columns[k] / 4) + 4 * i + columns[k] % 4] = values[k];
    PetscCall(MatRestoreRow(A, i, &count, &columns, &values));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Deals those out to the ranks, and gives each the weights at the ends too, by which the rows are scaled. */
static PetscErrorCode ExtractInner(Mat A, const PetscInt ranges[], BVP4Band *band)
{
  const PetscInt last = ranges[band->active] / 4 - 1;
  PetscMPIInt    ranks, *counts, *starts;
  PetscScalar   *inner;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(band->comm, &ranks));
  PetscCall(PetscCalloc3(ranks, &counts, ranks, &starts, band->rank ? 0 : 16 * (size_t)last, &inner));
  for (PetscMPIInt rank = 0; rank < band->active; rank++) {
    PetscCall(PetscMPIIntCast(rank ? 4 * (ranges[rank] - 4) : 0, &starts[rank]));
    PetscCall(PetscMPIIntCast(4 * (ranges[rank + 1] - 4) - starts[rank], &counts[rank]));
  }
  if (!band->rank) PetscCall(GetInner(A, last, inner));
  PetscCall(BVP4BandUseInner_Private(band));
  PetscCallMPI(MPI_Scatterv(inner, counts, starts, MPIU_SCALAR, band->inner, counts[band->rank], MPIU_SCALAR, 0, band->comm));
  PetscCallMPI(MPI_Bcast(band->border, 32, MPIU_SCALAR, 0, band->comm));
  PetscCall(PetscFree3(counts, starts, inner));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatExtract_Private(Mat A, BVP4Band *band)
{
  const PetscInt *ranges;
  PetscInt        size, columns;
  PetscMPIInt     ranks, active = 0;
  PetscBool       readable;
  BVP4Rows        rows = {0};
  int             fits = 1, ends_alone = 1;

  PetscFunctionBegin;
  PetscCall(MatHasOperation(A, MATOP_GET_ROW, &readable));
  PetscCheck(readable, band->comm, PETSC_ERR_SUP, "The preconditioner " PCBVP4BAND " needs an assembled matrix");
  PetscCall(MatGetSize(A, &size, &columns));
  PetscCall(MatGetOwnershipRanges(A, &ranges));
  PetscCallMPI(MPI_Comm_size(band->comm, &ranks));
  while (active < ranks && ranges[active + 1] > ranges[active] && ranges[active + 1] % 4 == 0) active++;
  PetscCheck(size == columns && ranges[1] >= 8 && ranges[active] == size, band->comm, PETSC_ERR_ARG_SIZ,
             "The preconditioner " PCBVP4BAND " needs a square matrix of which each rank owns whole blocks of four rows, the first rank at "
             "least two, with empty ranks last");
  PetscCall(BVP4BandSetSize_Private(band, BVP4_KERNEL_AUTO, (ranges[band->rank + 1] - ranges[band->rank]) / 4 - !band->rank, active));
  if (!band->rank) PetscCall(GetBlockRow(A, 0, 0, size / 4 - 1, &rows, &ends_alone));
  BVP4BandSetBorder_Private(band, &rows, 1, 1);
  PetscCallMPI(MPI_Bcast(&ends_alone, 1, MPI_INT, 0, band->comm));
  if (!ends_alone) PetscCall(ExtractInner(A, ranges, band));
  for (PetscInt p = 0, row = ranges[band->rank] / 4 + !band->rank; p < band->lanes.m; p++, row++) {
    PetscCall(GetBlockRow(A, row, row - 1, row, &rows, &fits));
    PetscCall(BVP4BandSetRelation_Private(band, p, &rows, 1));
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &fits, 1, MPI_INT, MPI_MIN, band->comm));
  PetscCheck(fits, band->comm, PETSC_ERR_ARG_WRONG,
             "The matrix lacks the pattern that " PCBVP4BAND " needs: in blocks of four, row i > 0 may hold only columns i - 1 and i");
  PetscFunctionReturn(PETSC_SUCCESS);
}
