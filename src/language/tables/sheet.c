/* Finds the tables of a file. A table is two or more lines of one shape, each with two or more numbers. A line that is wrongly left out can
   only shorten a table, which is then refused where it is used; one that is wrongly taken in is refused as a row. */
#include "language/tables/sheet.h"
#include "language/tables/headers.h"

enum {
  MAX_DAMAGED = 3, /* lines in a row that hold a number and still count as rows of the table around them */
  MAX_FOLDED = 200 /* bytes of a quoted cell that spans lines: it is a header or a note */
};

/* In the order in which they are tried. A comma comes before a blank, so "0,5" is two cells. */
static const char delimiters[] = ";\t|, ";

static PetscBool IsBlank(char delimiter)
{
  return (PetscBool)(delimiter == ' ' || delimiter == '\t');
}

static int LeadingNumbers(const Row *row)
{
  int count = 0;

  while (count < PetscMin(row->count, 2) && IsNumber(row->cell[count])) count++;
  return count;
}

static PetscBool FindPair(const char text[], Table *t)
{
  Row row;

  for (Span line = LineAt(text); *line.from; line = NextLine(line)) {
    for (const char *delimiter = delimiters; *delimiter; delimiter++) {
      if (*delimiter != ' ' && !Holds(line, *delimiter)) continue;
      BVP4CellsSplit_Private(line, *delimiter, &row);
      if (row.count != 2 || LeadingNumbers(&row) < 2) continue;
      *t = (Table){.lines = line, .delimiter = *delimiter, .packed = IsBlank(*delimiter), .sure = INT_MAX};
      t->first = t->packed ? 0 : row.column[0];
      t->last = t->packed ? 1 : row.column[1];
      return PETSC_TRUE;
    }
  }
  return PETSC_FALSE;
}

/* A line that starts with a number is data, even above the first good row; a title such as "2024 survey" or "12" is not. */
static PetscBool IsTitle(char delimiter, Span line, const Row *row)
{
  if (delimiter == ' ') return (PetscBool)(LeadingNumbers(row) < 2);
  return (PetscBool)(!LeadingNumbers(row) || !Holds(line, delimiter));
}

PetscBool BVP4SheetIsPlain_Private(const char text[], Table *t)
{
  Row row;

  if (!FindPair(text, t)) return PETSC_FALSE;
  for (Span line = LineAt(text); *line.from; line = NextLine(line)) {
    BVP4CellsSplit_Private(line, t->delimiter, &row);
    if (!row.count) continue;
    if (line.from < t->lines.from) {
      if (!IsTitle(t->delimiter, line, &row)) return PETSC_FALSE;
      if (row.count == 2 && (IsNumber(row.cell[0]) || IsNumber(row.cell[1]))) t->above = line;
    } else if (row.count != 2 || (!t->packed && (row.column[0] != t->first || row.column[1] != t->last))) return PETSC_FALSE;
    else t->lines.to = line.to;
  }
  return PETSC_TRUE;
}

/* Where columns are set apart by several blanks, words with one blank between them are one cell, as "soft clay" is. The labels before the
   first number are left as words. */
static void JoinPhrases(Row *row)
{
  int       count = 0;
  PetscBool wide = PETSC_FALSE;

  for (int k = 1; k < row->count; k++)
    if (row->cell[k].from > row->cell[k - 1].to + 1) wide = PETSC_TRUE;
  if (!wide) return;
  while (count < row->count && !IsNumber(row->cell[count])) count++;
  for (int k = ++count; k < row->count; k++) {
    Span      *last = &row->cell[count - 1];
    const Span word = row->cell[k];

    if (IsLetter(*last->from) && IsLetter(*word.from) && word.from == last->to + 1 && *last->to == ' ') last->to = word.to;
    else row->cell[count++] = word;
  }
  row->count = PetscMin(row->count, count);
}

/* A line of one cell without digits, such as "Upper part,,", heads some rows and is none itself. Between blanks it may be any text. */
static PetscBool IsCaption(const Row *row, char delimiter)
{
  return (PetscBool)(delimiter != ' ' && row->count == 1 && row->delimiters && !HoldsDigit(row->cell[0]));
}

/* A line that only separates rows has no cells. */
static void Cut(Span line, char delimiter, Row *row)
{
  row->count = row->delimiters = 0;
  if (!IsRule(line)) BVP4CellsSplit_Private(line, delimiter, row);
  if (delimiter == ' ') JoinPhrases(row);
  if (IsCaption(row, delimiter)) row->count = 0;
}

/* A line as one delimiter cuts it. Its cells are counted without the empty ones. */
typedef struct {
  char      delimiter;
  int       count, delimiters, numbers;
  int       first, column; /* of the first number: among the cells, and in the file */
  int       run;           /* the cells from there to the first text that follows two numbers */
  PetscBool adjacent;      /* two numbers are neighbours */
  PetscBool miscut;        /* a cell begins and ends with a number, as the 5 2 of "0,5 2,5" does */
  PetscReal x;             /* the first number */
} Outline;

static PetscBool IsMiscut(Span cell)
{
  Row words;

  if (!Holds(cell, ' ')) return PETSC_FALSE;
  BVP4CellsSplit_Private(cell, ' ', &words);
  return (PetscBool)(words.count > 1 && IsNumber(words.cell[0]) && IsNumber(words.cell[words.count - 1]));
}

static Outline OutlineOf(Span line, char delimiter, const Row *row)
{
  Outline   o = {.delimiter = delimiter, .count = row->count, .delimiters = row->delimiters};
  PetscBool previous = PETSC_FALSE;

  for (int k = 0; k < row->count; k++) {
    const Span      cell = row->cell[k];
    const PetscBool quoted = (PetscBool)(cell.from > line.from && cell.from[-1] == '"');
    Number          number;
    const PetscBool numeric = BVP4CellsNumber_Private(cell, &number);

    if (!quoted && (delimiter == ',' || (delimiter == '\t' && !numeric)) && IsMiscut(cell)) o.miscut = PETSC_TRUE;
    if (numeric && !o.numbers++) {
      o.first = k;
      o.column = row->column[k];
      o.x = PetscRealPart(number.value.high);
    }
    if (!numeric && o.numbers >= 2 && !o.run) o.run = k - o.first;
    if (numeric && previous) o.adjacent = PETSC_TRUE;
    previous = numeric;
  }
  if (!o.run) o.run = row->count - o.first;
  return o;
}

/* Between blanks, a sentence such as "0.7 Shape - mode 1, power 2" is no row. */
static PetscBool IsRow(const Outline *o)
{
  if (o->numbers < 2) return PETSC_FALSE;
  return (PetscBool)(o->delimiter != ' ' || o->adjacent || 2 * o->numbers > o->count);
}

/* The outline with the first delimiter that makes the line a row, or else with the one that finds the most numbers. */
static Outline Classify(Span line)
{
  Outline best = {0};
  Row     row;

  for (const char *delimiter = delimiters; *delimiter; delimiter++) {
    Outline o;

    if (*delimiter != ' ' && !Holds(line, *delimiter)) continue;
    Cut(line, *delimiter, &row);
    o = OutlineOf(line, *delimiter, &row);
    if (IsRow(&o) && !o.miscut) return o;
    if (!IsRow(&best) && (!best.delimiter || o.numbers > best.numbers)) best = o;
  }
  return best;
}

/* Whether q is a row of the table that begins with p. Its first columns may be empty, as when a shorter table stands on the left. */
static PetscBool AreAlike(const Outline *p, const Outline *q)
{
  const PetscBool begins_later = (PetscBool)(q->column > p->column && !q->first && q->delimiters == p->delimiters);

  if (p->delimiter == q->delimiter && p->delimiter != ' ' && (p->column == q->column || begins_later)) return PETSC_TRUE;
  if (!IsBlank(p->delimiter) || !IsBlank(q->delimiter) || !p->first != !q->first) return PETSC_FALSE;
  return (PetscBool)(p->run == q->run || p->count - p->first == q->count - q->first);
}

/* Takes in the rows below the first, and returns how many there are in all. After a gap, the first number must go on in its direction: if it
   starts again, so does a table. `even` tells whether all rows have as many cells. */
static int Extend(Table *t, const Outline *top, PetscBool *even)
{
  int       rows = 1, damaged = 0;
  PetscBool gap = PETSC_FALSE;
  PetscReal x = top->x;

  *even = PETSC_TRUE;
  for (Span line = NextLine(t->lines); *line.from && damaged <= MAX_DAMAGED; line = NextLine(line)) {
    const Outline o = Classify(line);

    if (o.count && !t->below.from) t->below = line;
    if (o.count && !o.numbers) break;
    if (!IsRow(&o) || !AreAlike(top, &o)) {
      damaged += o.count > 0;
      gap = PETSC_TRUE;
      continue;
    }
    if (gap && (o.x - x) * (x - top->x) < 0) break;
    if (o.delimiter != t->delimiter) t->delimiter = ' ';
    if (o.delimiters != t->delimiters) t->delimiters = NONE;
    if (o.count != top->count) *even = PETSC_FALSE;
    t->lines.to = line.to;
    t->below = (Span){NULL, NULL};
    x = o.x;
    damaged = 0;
    gap = PETSC_FALSE;
    rows++;
  }
  return rows;
}

void BVP4TableRow_Private(const Table *t, Span line, Row *row)
{
  int labels = t->labels;

  Cut(line, t->delimiter, row);
  if (t->uneven_labels)
    for (labels = 0; labels < row->count && !IsNumber(row->cell[labels]);) labels++;
  for (int k = 0; k < row->count && t->packed; k++) row->column[k] = k - labels + t->labels;
}

/* Finds how far the columns of a packed table can be told apart. A row that lacks a cell does not show which. */
static void Align(Table *t)
{
  Outline top = {0};
  Row     row;

  for (Span line = LineAt(t->lines.from); line.from < t->lines.to; line = NextLine(line)) {
    Outline o;
    int     sure = INT_MAX;

    Cut(line, t->delimiter, &row);
    if (!row.count) continue;
    o = OutlineOf(line, t->delimiter, &row);
    if (!top.count) top = o;
    if (!o.first != !top.first) sure = 0;
    else if (o.count - o.first != top.count - top.first) sure = o.run == top.run ? top.run : 0;
    if (sure < t->sure) t->odd = line;
    if (sure && o.first != top.first) t->uneven_labels = PETSC_TRUE;
    t->sure = PetscMin(t->sure, sure);
    t->notes = PetscMax(t->notes, o.count - o.first - top.run);
  }
  t->run = top.run;
  t->labels = t->uneven_labels ? 1 : top.first;
  if (t->sure && t->sure < INT_MAX) t->sure += t->labels;
}

static void NoteCell(Table *t, int column, Span cell, PetscReal previous[])
{
  unsigned char *holds = &t->column[column];
  Number         number;
  PetscReal      value;

  *holds |= COLUMN_FILLED;
  if (!BVP4CellsNumber_Private(cell, &number)) return;
  value = PetscRealPart(number.value.high);
  if (*holds & COLUMN_NUMBERS) {
    if (value < previous[column]) *holds |= COLUMN_FALLS;
    if (value != previous[column] + 1) *holds |= COLUMN_UNCOUNTED;
  } else if (value != 0 && value != 1) *holds |= COLUMN_UNCOUNTED;
  *holds |= COLUMN_NUMBERS;
  previous[column] = value;
  t->first = PetscMin(t->first, column);
  t->last = PetscMax(t->last, column);
  if (!t->mark && !number.doubtful) t->mark = number.mark;
  if (number.grouped) t->grouped = PETSC_TRUE;
}

/* Finds what the columns hold, and their headers, which lie below `ceiling`. */
static void Survey(Table *t, PetscBool packed, const char *ceiling)
{
  PetscReal previous[MAX_COLUMNS] = {0};
  Row       row;

  t->packed = packed;
  t->sure = INT_MAX;
  t->first = MAX_COLUMNS;
  t->last = NONE;
  memset(t->column, 0, sizeof(t->column));
  if (packed) Align(t);
  for (Span line = LineAt(t->lines.from); line.from < t->lines.to; line = NextLine(line)) {
    BVP4TableRow_Private(t, line, &row);
    for (int k = 0; k < row.count; k++)
      if (row.column[k] >= 0 && row.column[k] < MAX_COLUMNS) NoteCell(t, row.column[k], row.cell[k], previous);
  }
  if (t->first < t->last) BVP4HeadersFind_Private(t, ceiling);
}

/* A spreadsheet writes as many tabs in each line, and so marks its empty cells. People use tabs to align. */
static void Describe(Table *t, PetscBool even, const char *ceiling)
{
  Survey(t, (PetscBool)(t->delimiter == ' ' || (t->delimiter == '\t' && t->delimiters == NONE)), ceiling);
  if (t->delimiter == '\t' && !t->packed && even && !t->nheaders) Survey(t, PETSC_TRUE, ceiling);
}

/* Lines such as "Sum,12,5" and "Mean,4,2" right below a table, with a word in place of its x. */
static PetscBool IsFooter(const Sheet *sheet, const Table *t)
{
  const Table *last = sheet->count ? &sheet->table[sheet->count - 1] : NULL;

  return (PetscBool)(last && last->below.from == t->lines.from && !t->nheaders && t->first > last->first);
}

/* A quote that opens a cell, and one that closes it on a later line. A lone quote in a cell is a ditto mark. */
static void FoldQuotedLines(char text[])
{
  static const char bounds[] = ",;\t\n";

  for (char *open = strchr(text, '"'); open && open[1]; open = strchr(open + 1, '"')) {
    char *close = open + 1;

    if ((open > text && !strchr(bounds, open[-1])) || strchr(bounds, open[1])) continue;
    while (*close && close - open < MAX_FOLDED && (*close != '"' || close[1] == '"')) close += *close == '"' ? 2 : 1;
    if (*close != '"' || !strchr(bounds, close[1]) || strchr(",;\t", close[-1])) continue;
    for (; open < close; open++)
      if (*open == '\n') *open = FOLDED_LINE_END;
  }
}

void BVP4SheetFind_Private(Graph *g, const char path[], const char text[], Sheet *sheet)
{
  const char *ceiling;

  *sheet = (Sheet){.path = path};
  if (!BVP4GraphCall_Private(g, PetscStrallocpy(text, &sheet->text))) return;
  FoldQuotedLines(sheet->text);
  ceiling = sheet->text;
  for (Span line = LineAt(sheet->text); *line.from && !g->failed; line = NextLine(line)) {
    const Outline top = Classify(line);
    Table         t;
    PetscBool     even;

    if (!IsRow(&top)) continue;
    t = (Table){.lines = line, .delimiter = top.delimiter, .delimiters = top.delimiters};
    if (Extend(&t, &top, &even) < 2) continue;
    Describe(&t, even, ceiling);
    line = t.lines;
    ceiling = line.to + (*line.to != 0);
    if (t.first >= t.last || IsFooter(sheet, &t)) continue;
    if (sheet->count == MAX_TABLES) Fail(g, NULL, "%.500s has more tables than the limit of %d", path, MAX_TABLES);
    if (BVP4GraphReserve_Private(g, &sheet->table, &sheet->room, sheet->count + 1, sizeof(Table))) sheet->table[sheet->count++] = t;
  }
}

PetscErrorCode BVP4SheetFree_Private(Sheet *sheet)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(sheet->text));
  PetscCall(PetscFree(sheet->table));
  PetscFunctionReturn(PETSC_SUCCESS);
}
