/* Functions of x from files of two columns, linear between the rows. */
#include "language/tables/table.h"
#include "language/graph/pieces.h"
#include "language/tables/cells.h"

enum {
  SPREADSHEET_DIGITS = 15, /* a table may fall short of an end by their rounding; its last piece is then continued */
  QUOTED_BYTES = 40        /* of a bad cell or row, in a message */
};

typedef struct {
  PetscReal x, y;
  Twofold   cell[2]; /* the same as they were written */
  int       line;
} Sample;

struct BVP4TextFile {
  char      *path;
  Sample    *sample; /* ascending */
  int        count;
  char       title[QUOTED_BYTES + 1]; /* the last title of two cells with a number among them, which may be a damaged row */
  int        title_line;
  TableRows *next;
};

/* A file while it is parsed. */
typedef struct {
  Graph      *g;
  const char *path, *text;
  char        delimiter;
  const char *data; /* the first row of numbers */
  Row         first;
  Span        title;
  int         title_line;

  char      mark;    /* the decimal mark, if some cell shows it beyond doubt */
  PetscBool grouped; /* some cell shows that the other mark groups thousands */
  Sample   *sample;
  int       count, room;
} Table;

static Span LineAt(const char *from)
{
  return (Span){from, from + strcspn(from, "\n")};
}

static Span NextLine(Span line)
{
  return LineAt(line.to + (*line.to != 0));
}

/* For "%.*s": the length to quote, in whole characters. */
static int Brief(Span span)
{
  int length = (int)PetscMin(span.to - span.from, QUOTED_BYTES);

  if (span.from + length == span.to) return length;
  while (length && ContinuesCharacter(span.from[length])) length--;
  return length;
}

static int LeadingNumbers(const Row *row)
{
  Number number;
  int    count = 0;

  while (count < PetscMin(row->count, 2) && BVP4CellsNumber_Private(row->cell[count], &number)) count++;
  return count;
}

/* The delimiter is the first of these that cuts some line into two numbers, or with `more` into two and further cells.
   A comma comes before a blank, so "0,5" is two cells. */
static PetscBool FindData(Table *t, PetscBool more)
{
  for (Span line = LineAt(t->text); *line.from; line = NextLine(line)) {
    for (const char *delimiter = ";\t|, "; *delimiter; delimiter++) {
      if (*delimiter != ' ' && !memchr(line.from, *delimiter, (size_t)(line.to - line.from))) continue;
      t->first = BVP4CellsSplit_Private(line, *delimiter);
      if ((t->first.count > 2 && !more) || LeadingNumbers(&t->first) < 2) continue;
      t->delimiter = *delimiter;
      t->data = line.from;
      return PETSC_TRUE;
    }
  }
  return PETSC_FALSE;
}

/* A row that starts with a number is data, even above the first good one; a title such as "2024 survey" or "12" is not. */
static PetscBool IsTitle(const Table *t, Span line, const Row *row)
{
  if (line.from >= t->data) return PETSC_FALSE;
  if (t->delimiter == ' ') return (PetscBool)(LeadingNumbers(row) < 2);
  return (PetscBool)(!LeadingNumbers(row) || !memchr(line.from, t->delimiter, (size_t)(line.to - line.from)));
}

static void LearnMark(Table *t)
{
  for (Span line = LineAt(t->data); *line.from && !t->grouped; line = NextLine(line)) {
    const Row row = BVP4CellsSplit_Private(line, t->delimiter);

    for (int k = 0; k < PetscMin(row.count, 2); k++) {
      Number number;

      if (!BVP4CellsNumber_Private(row.cell[k], &number) || number.doubtful) continue;
      if (!t->mark) t->mark = number.mark;
      if (number.grouped) t->grouped = PETSC_TRUE;
    }
  }
  /* Where nothing else tells, the delimiter does: semicolons go with decimal commas, and all others with points. */
  if (!t->mark) t->mark = t->delimiter == ';' ? ',' : '.';
}

static Twofold ReadCell(Table *t, int line, Span cell)
{
  Number number;
  char   digits[16];

  if (!BVP4CellsNumber_Private(cell, &number)) {
    Fail(t->g, NULL, "%.500s, line %d: '%.*s' is not a finite number", t->path, line, Brief(cell), cell.from);
  } else if (number.mark && number.mark != t->mark) {
    const char *mark = memchr(cell.from, number.mark, (size_t)(cell.to - cell.from));

    if (number.doubtful && t->grouped) {
      (void)snprintf(digits, sizeof(digits), "%.*s%.3s", (int)(mark - cell.from), cell.from, mark + 1);
      (void)BVP4CellsNumber_Private((Span){digits, digits + strlen(digits)}, &number);
    } else {
      Fail(t->g, NULL,
           "%.500s, line %d: '%.*s' is ambiguous, since its %s may be a decimal mark or group thousands; save the table with "
           "decimal points and no grouping, with commas between the columns",
           t->path, line, Brief(cell), cell.from, number.mark == ',' ? "comma" : "point");
    }
  }
  return number.value;
}

static void ReadRows(Table *t)
{
  int number = 1;

  for (Span line = LineAt(t->text); *line.from && !t->g->failed; line = NextLine(line), number++) {
    const Row row = BVP4CellsSplit_Private(line, t->delimiter);
    Sample    sample = {.line = number};
    Number    unused;

    if (!row.count) continue;
    if (IsTitle(t, line, &row)) {
      if (row.count == 2 && (LeadingNumbers(&row) || BVP4CellsNumber_Private(row.cell[1], &unused))) {
        t->title = line;
        t->title_line = number;
      }
      continue;
    }
    if (row.count != 2 || row.column[0] != t->first.column[0] || row.column[1] != t->first.column[1]) {
      Fail(t->g, NULL, "%.500s, line %d: '%.*s' is not a row of two columns, x and a value%s", t->path, number, Brief(line), line.from,
           row.count > 2 ? "; remove other columns, and with decimal commas put a semicolon between the two" : "");
      return;
    }
    for (int k = 0; k < 2; k++) sample.cell[k] = ReadCell(t, number, row.cell[k]);
    sample.x = PetscRealPart(sample.cell[0].high);
    sample.y = PetscRealPart(sample.cell[1].high);
    if (BVP4GraphReserve_Private(t->g, &t->sample, &t->room, t->count + 1, sizeof(Sample))) t->sample[t->count++] = sample;
  }
}

static void MakeAscending(Table *t)
{
  Sample         *s = t->sample;
  const PetscBool descending = (PetscBool)(s[t->count - 1].x < s[0].x);

  for (int k = 1; k < t->count; k++) {
    if (descending ? s[k].x > s[k - 1].x : s[k].x < s[k - 1].x) {
      Fail(t->g, NULL, "%.500s, line %d: x = %.15g after %.15g is out of order; x must only rise or only fall", t->path, s[k].line,
           (double)s[k].x, (double)s[k - 1].x);
    }
    if (k < 2 || s[k].x != s[k - 2].x) continue;
    if (s[k].y != s[k - 1].y && s[k - 1].y != s[k - 2].y) {
      Fail(t->g, NULL, "%.500s, line %d: x = %.15g has a third value; a jump takes two rows", t->path, s[k].line, (double)s[k].x);
    }
  }
  for (int i = 0, j = t->count - 1; descending && i < j; i++, j--) {
    const Sample kept = s[i];

    s[i] = s[j];
    s[j] = kept;
  }
}

static void CheckCover(Graph *g, const TableRows *t)
{
  const Sample   *first = t->sample, *last = t->sample + t->count - 1;
  const PetscReal slack = PetscPowRealInt(10, 1 - SPREADSHEET_DIGITS) * Reach(g);
  const PetscBool reaches_ends = (PetscBool)(first->x <= g->a + slack && last->x >= g->b - slack);
  const PetscBool overlaps = (PetscBool)(PetscMax(first->x, g->a) < PetscMin(last->x, g->b));

  if (!reaches_ends || !overlaps) {
    if (t->title_line) {
      Fail(
        g, NULL,
        "%.500s, line %d: '%s' is not two numbers, and the rows below, from x = %.15g to %.15g, do not cover the interval [%.15g, %.15g]",
        t->path, t->title_line, t->title, (double)first->x, (double)last->x, (double)g->a, (double)g->b);
    }
    Fail(g, NULL, "%.500s: the table runs from x = %.15g (line %d) to %.15g (line %d) and does not cover the interval [%.15g, %.15g]",
         t->path, (double)first->x, first->line, (double)last->x, last->line, (double)g->a, (double)g->b);
  }
}

/* This moves the x of each sample to the graph's place for it. */
static int MakeLines(Graph *g, TableRows *t)
{
  Sample   *s = t->sample;
  const int first = g->npieces;
  PetscReal end = g->b;

  for (int k = 0; k < t->count; k++) s[k].x = BVP4GraphSnap_Private(g, s[k].x, 0);
  for (int k = 1; k < t->count; k++) {
    const Sample *p = &s[k - 1], *q = &s[k];
    Twofold       slope;

    s[k].x = PetscMax(q->x, p->x);
    if (q->x == p->x || q->x <= g->a || p->x >= g->b) continue;
    slope = Over(Minus(q->cell[1], p->cell[1]), Minus(q->cell[0], p->cell[0]));
    BVP4PiecesAppend_Private(g, (Piece){p->x, p->y, q->y, {Minus(p->cell[1], Times(slope, p->cell[0])), slope}});
    end = q->x;
  }
  if (g->npieces == first) Fail(g, NULL, "%.500s: the table does not cover the interval", t->path);
  return BVP4PiecesClose_Private(g, OP_LINES, first, end);
}

/* Returns NULL if the text is bad. */
static TableRows *Parse(Graph *g, const char path[], const char text[])
{
  Table      t = {.g = g, .path = path, .text = text};
  TableRows *rows;
  int        lines = 0;

  for (Span line = LineAt(text); *line.from; line = NextLine(line)) lines += line.to > line.from;
  if (lines > MAX_TABLE_ROWS) Fail(g, NULL, "%.500s has more rows than the limit of %d", path, MAX_TABLE_ROWS);
  else if (!FindData(&t, PETSC_FALSE) && !FindData(&t, PETSC_TRUE)) {
    Fail(g, NULL, "%.500s: no line holds two numbers, x and a value, with a comma, semicolon, tab or space between them", path);
  }
  if (t.data) {
    LearnMark(&t);
    (void)BVP4GraphCall_Private(
      g, PetscInfo(NULL, "%s has '%c' between its columns and '%c' for a decimal mark\n", path, t.delimiter, t.mark));
    ReadRows(&t);
  }
  if (!g->failed && t.count) MakeAscending(&t);
  if (g->failed || !t.count || !BVP4GraphCall_Private(g, PetscNew(&rows))) {
    (void)BVP4GraphCall_Private(g, PetscFree(t.sample));
    return NULL;
  }
  *rows = (TableRows){.sample = t.sample, .count = t.count, .title_line = t.title_line};
  if (t.title_line) memcpy(rows->title, t.title.from, (size_t)Brief(t.title));
  (void)BVP4GraphCall_Private(g, PetscStrallocpy(path, &rows->path));
  return rows;
}

static int Tabulate(Graph *g, TableRows *rows)
{
  if (g->failed || !rows) return NODE_ZERO;
  for (Sample *s = rows->sample; s < rows->sample + rows->count; s++) s->x = PetscRealPart(s->cell[0].high);
  CheckCover(g, rows);
  return g->failed ? NODE_ZERO : MakeLines(g, rows);
}

int BVP4TableParse_Private(Graph *g, const char path[], const char text[])
{
  TableRows *rows = Parse(g, path, text);
  const int  f = Tabulate(g, rows);
  if (rows && rows->path && g->files) {
    rows->next = *g->files;
    *g->files = rows;
  } else (void)BVP4GraphCall_Private(g, BVP4TableListDestroy_Private(&rows));
  return f;
}

int BVP4TableRecall_Private(Graph *g, const char path[])
{
  for (TableRows *rows = g->files ? *g->files : NULL; rows; rows = rows->next)
    if (!strcmp(rows->path, path)) return Tabulate(g, rows);
  return NONE;
}

PetscErrorCode BVP4TableListDestroy_Private(TableRows **list)
{
  PetscFunctionBegin;
  while (*list) {
    TableRows *rows = *list;

    *list = rows->next;
    PetscCall(PetscFree(rows->path));
    PetscCall(PetscFree(rows->sample));
    PetscCall(PetscFree(rows));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
