/* Two columns of a table, read as x and a value. */
#include "language/tables/columns.h"

typedef struct {
  const char  *path;
  const Table *table;
  int          column[2];
  char         mark;    /* the decimal mark */
  PetscBool    grouped; /* some cell shows that the other mark groups thousands */
  TableRows   *rows;
  int          room;
} Reader;

static int CountLineEnds(const char *from, const char *to)
{
  int count = 0;

  for (; from < to; from++) count += *from == '\n' || *from == FOLDED_LINE_END;
  return count;
}

int BVP4LineNumber_Private(const char text[], const char *at)
{
  return 1 + CountLineEnds(text, at);
}

/* The two columns tell, or else the others, or else the delimiter: semicolons go with decimal commas, and all others with points. */
static void LearnMark(Reader *r)
{
  const Table *t = r->table;
  Row          row;

  for (Span line = LineAt(t->lines.from); line.from < t->lines.to && !r->grouped; line = NextLine(line)) {
    BVP4TableRow_Private(t, line, &row);
    for (int k = 0; k < 2; k++) {
      Number number;

      if (!BVP4CellsNumber_Private(CellAt(&row, r->column[k]), &number) || number.doubtful) continue;
      if (!r->mark) r->mark = number.mark;
      if (number.grouped) r->grouped = PETSC_TRUE;
    }
  }
  if (!r->mark) r->mark = t->mark;
  if (!r->mark) r->mark = t->delimiter == ';' ? ',' : '.';
  if (t->grouped && r->mark == t->mark) r->grouped = PETSC_TRUE;
}

static Twofold ReadCell(Reader *r, int line, Span cell)
{
  Number number;
  char   digits[16];

  if (!BVP4CellsNumber_Private(cell, &number)) {
    Remark(r->rows, "%.500s, line %d: '%.*s' is not a finite number", r->path, line, Brief(cell), cell.from);
  } else if (number.mark && number.mark != r->mark) {
    const char *mark = memchr(cell.from, number.mark, (size_t)Length(cell));

    if (number.doubtful && r->grouped) {
      (void)snprintf(digits, sizeof(digits), "%.*s%.3s", (int)(mark - cell.from), cell.from, mark + 1);
      (void)BVP4CellsNumber_Private((Span){digits, digits + strlen(digits)}, &number);
    } else {
      Remark(r->rows,
             "%.500s, line %d: '%.*s' is ambiguous, since its %s may be a decimal mark or group thousands; save the table with "
             "decimal points and no grouping, with commas between the columns",
             r->path, line, Brief(cell), cell.from, number.mark == ',' ? "comma" : "point");
    }
  }
  return number.value;
}

/* An empty cell, or a dash in its place. */
static PetscBool IsVacant(Span cell)
{
  return (PetscBool)(!Length(cell) || (Length(cell) == 1 && *cell.from == '-'));
}

/* A column may begin late and end early, but have no hole. */
static void ReadRows(Graph *g, Reader *r, int number)
{
  const Table *t = r->table;
  TableRows   *rows = r->rows;
  Span         hole = {NULL, NULL};
  int          hole_number = 0;
  Row          row;

  for (Span line = LineAt(t->lines.from); line.from < t->lines.to && !rows->remark[0]; line = NextLine(line)) {
    Sample sample = {.line = number};
    Span   x, y;

    number += 1 + CountLineEnds(line.from, line.to);
    BVP4TableRow_Private(t, line, &row);
    if (!row.count) continue;
    x = CellAt(&row, r->column[0]);
    y = CellAt(&row, r->column[1]);
    if (IsVacant(x) || IsVacant(y)) {
      if (!rows->count || hole_number) continue;
      hole = line;
      hole_number = sample.line;
      continue;
    }
    if (hole_number) {
      Remark(rows, "%.500s, line %d: '%.*s' lacks x or the value, in columns %d and %d", r->path, hole_number, Brief(hole), hole.from,
             r->column[0] + 1, r->column[1] + 1);
    }
    sample.x = ReadCell(r, sample.line, x);
    sample.y = ReadCell(r, sample.line, y);
    if (!BVP4GraphReserve_Private(g, &rows->sample, &r->room, rows->count + 1, sizeof(Sample))) return;
    rows->sample[rows->count++] = sample;
  }
}

static PetscReal XOf(const Sample *sample)
{
  return PetscRealPart(sample->x.high);
}

PetscErrorCode BVP4RowsOrder_Private(TableRows *rows, const char source[], const char unit[])
{
  Sample         *s = rows->sample;
  const PetscBool descending = (PetscBool)(rows->count && XOf(&s[rows->count - 1]) < XOf(s));

  PetscFunctionBegin;
  for (int k = 1; k < rows->count; k++) {
    const PetscReal x = XOf(&s[k]), previous = XOf(&s[k - 1]);

    if (descending ? x > previous : x < previous) {
      Remark(rows, "%.500s, %s %d: x = %.15g after %.15g is out of order; x must only rise or only fall", source, unit, s[k].line,
             (double)x, (double)previous);
    }
    if (k < 2 || x != XOf(&s[k - 2])) continue;
    if (s[k].y.high != s[k - 1].y.high && s[k - 1].y.high != s[k - 2].y.high)
      Remark(rows, "%.500s, %s %d: x = %.15g has a third value; a jump takes two rows", source, unit, s[k].line, (double)x);
  }
  for (int i = 0, j = rows->count - 1; descending && i < j; i++, j--) {
    const Sample kept = s[i];

    s[i] = s[j];
    s[j] = kept;
  }
  if (!rows->count || XOf(s) == XOf(&s[rows->count - 1])) Remark(rows, "%.500s: a table needs values at two different x at least", source);
  if (!rows->remark[0]) PetscFunctionReturn(PETSC_SUCCESS);
  rows->count = 0;
  PetscCall(PetscFree(rows->sample));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What to tell if the rows turn out not to reach far enough. */
static void Doubt(const Reader *r, const char text[])
{
  const Table *t = r->table;
  const Span   line = t->above.from ? t->above : t->below;

  const PetscBool counts = (PetscBool)((t->column[r->column[0]] & (COLUMN_NUMBERS | COLUMN_UNCOUNTED)) == COLUMN_NUMBERS);

  if (counts && t->last > t->first + 1 && r->rows->count > 2)
    Remark(r->rows, "Its x is column %d, which may only count the rows; choose another as in FILE:X:COLUMN", r->column[0] + 1);
  if (line.from && HoldsDigit(line))
    Remark(r->rows, "It does not take in line %d: '%.*s'", BVP4LineNumber_Private(text, line.from), Brief(line), line.from);
}

TableRows *BVP4ColumnsRead_Private(Graph *g, const char path[], const char text[], const Table *t, int x, int y)
{
  Reader    r = {.path = path, .table = t, .column = {x, y}};
  PetscBool readable;

  if (g->failed || !BVP4GraphCall_Private(g, PetscNew(&r.rows))) return NULL;
  if (PetscMax(x, y) >= t->sure) {
    Remark(r.rows, "%.500s, line %d: '%.*s' does not have the columns of the rows around it", path,
           BVP4LineNumber_Private(text, t->odd.from), Brief(t->odd), t->odd.from);
  }
  LearnMark(&r);
  ReadRows(g, &r, BVP4LineNumber_Private(text, t->lines.from));
  readable = (PetscBool)!r.rows->remark[0];
  (void)BVP4GraphCall_Private(g, BVP4RowsOrder_Private(r.rows, path, "line"));
  if (readable && !r.rows->count && t->last > t->first + 1) {
    const size_t length = strlen(r.rows->remark);

    (void)snprintf(r.rows->remark + length, REMARK_BYTES - length, ". Its x is column %d; choose another as in FILE:X:COLUMN", x + 1);
  }
  if (r.rows->count) {
    (void)BVP4GraphCall_Private(
      g, PetscInfo(NULL, "%s: %d rows with x in column %d and the value in column %d, '%c' between them and '%c' for a decimal mark\n",
                   path, r.rows->count, x + 1, y + 1, t->delimiter, r.mark));
    Doubt(&r, text);
  }
  if (g->failed) (void)BVP4GraphCall_Private(g, BVP4TableListDestroy_Private(&r.rows));
  return r.rows;
}
