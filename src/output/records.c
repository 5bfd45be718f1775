#include "output/records.h"

enum {
  LONGEST_NAME = 256,
  ROUNDINGS = 64 /* no value is trusted to fewer of the largest of its subject */
};

PetscErrorCode BVP4RecordsDestroy_Private(BVP4Records *records)
{
  PetscFunctionBegin;
  for (PetscInt c = 0; c < records->columns; c++) {
    PetscCall(PetscFree(records->column[c].name));
    PetscCall(PetscFree(records->column[c].subject));
    PetscCall(PetscFree(records->column[c].values));
  }
  for (PetscInt r = 0; r < records->rows; r++) PetscCall(PetscFree(records->row[r].message));
  PetscCall(PetscFree(records->column));
  PetscCall(PetscFree(records->row));
  *records = (BVP4Records){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddRows(BVP4Records *records, PetscInt count)
{
  const PetscInt rows = records->rows;

  PetscFunctionBegin;
  if (rows + count > records->room) {
    records->room = 2 * rows + count;
    PetscCall(BVP4Resize_Private(rows, records->room, sizeof(BVP4RecordRow), &records->row));
    for (PetscInt c = 0; c < records->columns; c++)
      PetscCall(BVP4Resize_Private(rows, records->room, sizeof(PetscReal), &records->column[c].values));
  }
  for (PetscInt r = rows; r < rows + count; r++) {
    records->row[r] = (BVP4RecordRow){0};
    for (PetscInt c = 0; c < records->columns; c++) records->column[c].values[r] = (PetscReal)NAN;
  }
  records->rows += count;
  records->next = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Rows mostly name their cells in one order, so the search begins after the last. */
static PetscInt Find(const BVP4Records *records, const char name[])
{
  for (PetscInt k = 0; k < records->columns; k++) {
    const PetscInt c = (records->next + k) % records->columns;

    if (!strcmp(records->column[c].name, name)) return c;
  }
  return -1;
}

/* Makes `next` follow the column of this name. If there is none, it is put in after that of the last cell. */
static PetscErrorCode Select(BVP4Records *records, BVP4Cell cell, const char name[], const char subject[], BVP4RecordColumn **column)
{
  PetscInt c = Find(records, name);

  PetscFunctionBegin;
  if (c < 0) {
    BVP4RecordColumn fresh = {.cell = cell, .filled = -1};

    PetscCall(PetscStrallocpy(name, &fresh.name));
    PetscCall(PetscStrallocpy(subject, &fresh.subject));
    PetscCall(PetscMalloc1(records->room, &fresh.values));
    for (PetscInt r = 0; r < records->rows; r++) fresh.values[r] = (PetscReal)NAN;
    PetscCall(BVP4Resize_Private(records->columns, records->columns + 1, sizeof fresh, &records->column));
    for (c = records->columns++; c > records->next; c--) records->column[c] = records->column[c - 1];
    records->column[c] = fresh;
  }
  records->next = c + 1;
  *column = &records->column[c];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static char *Append(char *end, const char text[])
{
  const size_t length = strnlen(text, LONGEST_NAME);

  memcpy(end, text, length);
  end[length] = 0;
  return end + length;
}

PetscErrorCode BVP4RecordsPut_Private(BVP4Records *records, BVP4Cell cell, const char prefix[], const char subject[], const char suffix[],
                                      PetscReal value)
{
  char              name[4 * LONGEST_NAME], *end = Append(Append(Append(name, prefix), subject), suffix);
  BVP4RecordColumn *column;

  PetscFunctionBegin;
  for (PetscInt c = Find(records, name); c >= 0 && records->column[c].filled == records->rows - 1; c = Find(records, name)) {
    PetscCheck(end + 1 < name + sizeof name, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT, "Too many names begin with %.40s", name);
    end = Append(end, "_");
  }
  PetscCall(Select(records, cell, name, subject, &column));
  column->filled = records->rows - 1;
  column->values[column->filled] = value;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RecordsPutComplex_Private(BVP4Records *records, BVP4Cell cell, const char subject[], const char suffix[],
                                             PetscBool parts, PetscComplex value)
{
  char ending[2 * LONGEST_NAME], *end = Append(ending, suffix);

  PetscFunctionBegin;
  if (parts) (void)Append(end, "_re");
  PetscCall(BVP4RecordsPut_Private(records, cell, "", subject, ending, PetscRealPartComplex(value)));
  (void)Append(end, "_im");
  if (parts) PetscCall(BVP4RecordsPut_Private(records, BVP4_CELL_IMAGINARY, "", subject, ending, PetscImaginaryPartComplex(value)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RecordsBegin_Private(BVP4Records *records, const char name[], PetscReal key)
{
  PetscFunctionBegin;
  PetscCall(AddRows(records, 1));
  PetscCall(BVP4RecordsPut_Private(records, BVP4_CELL_KEY, "", name, "", key));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RecordsBeginSolve_Private(BVP4Records *records, const char name[], PetscReal key, int status, PetscReal estimate)
{
  PetscFunctionBegin;
  PetscCall(BVP4RecordsBegin_Private(records, name, key));
  PetscCall(BVP4RecordsPut_Private(records, BVP4_CELL_STATUS, "", "status", "", status));
  PetscCall(BVP4RecordsPut_Private(records, BVP4_CELL_ESTIMATE, "", "error_estimate", "", estimate));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RecordsSay_Private(BVP4Records *records, const char message[])
{
  char       **held = &records->row[records->rows - 1].message, *joined;
  const size_t size = (*held ? strlen(*held) + 1 : 0) + strlen(message) + 1;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(size, &joined));
  (void)snprintf(joined, size, "%s%s%s", *held ? *held : "", *held ? " " : "", message);
  PetscCall(PetscFree(*held));
  *held = joined;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4RecordsMark_Private(BVP4Records *records, const char mark[])
{
  records->row[records->rows - 1].mark = mark;
}

/* Gives all ranks a copy of the root's text, which may be NULL. */
static PetscErrorCode ShareText(MPI_Comm comm, PetscMPIInt root, const char own[], char *copy[])
{
  PetscMPIInt size = own ? (PetscMPIInt)strlen(own) + 1 : 0;

  PetscFunctionBegin;
  *copy = NULL;
  PetscCallMPI(MPI_Bcast(&size, 1, MPI_INT, root, comm));
  if (!size) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(size, copy));
  if (own) PetscCall(PetscArraycpy(*copy, own, size));
  PetscCallMPI(MPI_Bcast(*copy, size, MPI_CHAR, root, comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends the root's rows to `all`. Only the root passes `own`. */
static PetscErrorCode ShareRows(MPI_Comm comm, PetscMPIInt root, const BVP4Records *own, BVP4Records *all)
{
  const PetscInt first = all->rows;
  PetscInt       size[2] = {own ? own->rows : 0, own ? own->columns : 0};

  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(size, 2, MPIU_INT, root, comm));
  PetscCall(AddRows(all, size[0]));
  for (PetscInt c = 0; c < size[1]; c++) {
    int               cell = own ? (int)own->column[c].cell : 0;
    char             *name, *subject;
    BVP4RecordColumn *column;

    PetscCallMPI(MPI_Bcast(&cell, 1, MPI_INT, root, comm));
    PetscCall(ShareText(comm, root, own ? own->column[c].name : NULL, &name));
    PetscCall(ShareText(comm, root, own ? own->column[c].subject : NULL, &subject));
    PetscCall(Select(all, (BVP4Cell)cell, name ? name : "", subject, &column));
    PetscCall(PetscFree(name));
    PetscCall(PetscFree(subject));
    if (own) PetscCall(PetscArraycpy(column->values + first, own->column[c].values, size[0]));
    PetscCallMPI(MPI_Bcast(column->values + first, (PetscMPIInt)size[0], MPIU_REAL, root, comm));
  }
  for (PetscInt r = 0; r < size[0]; r++) PetscCall(ShareText(comm, root, own ? own->row[r].message : NULL, &all->row[first + r].message));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RecordsGather_Private(MPI_Comm comm, BVP4Records *records)
{
  BVP4Records all = {0};
  PetscMPIInt rank, size;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCallMPI(MPI_Comm_size(comm, &size));
  for (PetscMPIInt root = 0; root < size; root++) PetscCall(ShareRows(comm, root, root == rank ? records : NULL, &all));
  PetscCall(BVP4RecordsDestroy_Private(records));
  *records = all;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static BVP4Number FormatCell(BVP4Cell cell, PetscReal value)
{
  if (PetscIsNanReal(value)) return (BVP4Number){"nan"};
  if (cell == BVP4_CELL_KEY || cell == BVP4_CELL_SUPPORT) return BVP4FormatPlace_Private(value);
  return BVP4FormatReal_Private(value, cell == BVP4_CELL_ESTIMATE ? 2 : BVP4_EXACT_DIGITS);
}

PetscErrorCode BVP4RecordsView_Private(const BVP4Records *records, PetscViewer viewer)
{
  BVP4Sheet sheet;

  PetscFunctionBegin;
  PetscCall(BVP4SheetBegin_Private(viewer, &sheet));
  for (PetscInt c = 0; c < records->columns; c++) BVP4SheetText_Private(&sheet, records->column[c].name);
  BVP4SheetEndRow_Private(&sheet);
  for (PetscInt r = 0; sheet.file && r < records->rows; r++) {
    for (PetscInt c = 0; c < records->columns; c++)
      BVP4SheetText_Private(&sheet, FormatCell(records->column[c].cell, records->column[c].values[r]).text);
    BVP4SheetEndRow_Private(&sheet);
  }
  PetscCall(BVP4SheetEnd_Private(&sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt BVP4RecordsFindExtreme_Private(const BVP4Records *records, PetscInt column, PetscBool greatest)
{
  const PetscReal *values = records->column[column].values, sign = greatest ? 1 : -1;
  PetscInt         best = -1;

  for (PetscInt r = 0; r < records->rows; r++)
    if (!PetscIsNanReal(values[r]) && (best < 0 || sign * values[r] > sign * values[best])) best = r;
  return best;
}

static PetscReal Largest(const BVP4Records *records, PetscInt column)
{
  const PetscReal *values = records->column[column].values;
  PetscReal        largest = 0;

  for (PetscInt r = 0; r < records->rows; r++)
    if (PetscAbsReal(values[r]) > largest && PetscAbsReal(values[r]) < PETSC_MAX_REAL) largest = PetscAbsReal(values[r]);
  return largest;
}

PetscReal BVP4RecordsNoise_Private(const BVP4Records *records, PetscInt column)
{
  const BVP4RecordColumn *own = &records->column[column];
  const char             *subject = own->cell == BVP4_CELL_COUPLE ? "moment" : own->subject;
  PetscReal               largest = 0;

  if (own->cell == BVP4_CELL_VALUE || own->cell == BVP4_CELL_IMAGINARY) return 0;
  for (PetscInt c = 0; c < records->columns; c++)
    if (records->column[c].cell != BVP4_CELL_PLACE && !strcmp(records->column[c].subject, subject))
      largest = PetscMax(largest, Largest(records, c));
  return ROUNDINGS * PETSC_MACHINE_EPSILON * largest;
}

static PetscBool IsComplex(const BVP4Records *records, const char subject[])
{
  const PetscReal *bounds[3] = {NULL, NULL, NULL};

  for (PetscInt c = 0; c < records->columns; c++) {
    const BVP4RecordColumn *column = &records->column[c];

    if (column->cell >= BVP4_CELL_LEAST && column->cell <= BVP4_CELL_AMPLITUDE && !strcmp(column->subject, subject))
      bounds[column->cell - BVP4_CELL_LEAST] = column->values;
  }
  for (PetscInt r = 0; bounds[0] && bounds[1] && bounds[2] && r < records->rows; r++)
    if (bounds[2][r] > PetscMax(-bounds[0][r], bounds[1][r])) return PETSC_TRUE;
  return PETSC_FALSE;
}

PetscBool BVP4RecordsMatters_Private(const BVP4Records *records, PetscInt column)
{
  const BVP4RecordColumn *own = &records->column[column];

  if (own->cell == BVP4_CELL_AMPLITUDE) return IsComplex(records, own->subject);
  if (own->cell == BVP4_CELL_LEAST || own->cell == BVP4_CELL_GREATEST) return (PetscBool)!IsComplex(records, own->subject);
  return (PetscBool)(own->cell == BVP4_CELL_VALUE || Largest(records, column) > BVP4RecordsNoise_Private(records, column));
}

static int CompareValues(const void *p, const void *q, void *values)
{
  const PetscReal left = ((const PetscReal *)values)[*(const PetscInt *)p], right = ((const PetscReal *)values)[*(const PetscInt *)q];

  return (left > right) - (left < right);
}

PetscErrorCode BVP4SortOrder_Private(PetscInt count, const PetscReal values[], PetscInt order[])
{
  PetscFunctionBegin;
  for (PetscInt k = 0; k < count; k++) order[k] = k;
  if (count > 1) PetscCall(PetscTimSort(count, order, sizeof(PetscInt), CompareValues, (void *)values));
  PetscFunctionReturn(PETSC_SUCCESS);
}
