/* Chooses a table of a file, its column of x, and its columns of values. What could be meant in two ways is refused. */
#include "language/tables/choice.h"
#include "language/tables/columns.h"
#include "language/tables/headers.h"

enum {
  LIST_BYTES = 500,   /* of the columns or tables that a message lists */
  BYTES_PER_STEP = 64 /* of a table, for the limit on work */
};

/* The parts of a choice. Those that are left out are empty, or 0. */
typedef struct {
  int  table;
  Span x, y;
} Choice;

/* The number that the word is, or 0. */
static int Ordinal(Span word)
{
  int value = 0;

  for (const char *p = word.from; p < word.to; p++) {
    if (*p < '0' || *p > '9') return 0;
    value = PetscMin(10 * value + (*p - '0'), MAX_TABLE_ROWS);
  }
  return value;
}

static Span NextPart(Span *rest)
{
  const char *from = rest->from + (rest->from < rest->to), *to = from;
  PetscBool   quoted = PETSC_FALSE;

  for (; to < rest->to && (quoted || *to != ':'); to++)
    if (*to == '"') quoted = (PetscBool)!quoted;
  rest->from = to;
  return BVP4CellsTrim_Private((Span){from, to});
}

static Choice Parse(Graph *g, Span text)
{
  Choice choice = {0, {text.to, text.to}, {text.to, text.to}};

  for (int count = 0; Length(text) && !g->failed; count++) {
    const char *at = text.from;
    const Span  part = NextPart(&text);

    if (!count && Length(part) && *part.from == '@') {
      choice.table = Ordinal((Span){part.from + 1, part.to});
      if (!choice.table) Fail(g, at, "a table is chosen by its number from 1, as in FILE:@2");
      continue;
    }
    if (!Length(part) || Length(choice.x)) Fail(g, at, "expected FILE:COLUMN or FILE:X:COLUMN, each column by its number or its header");
    choice.x = choice.y;
    choice.y = part;
  }
  return choice;
}

/* Appends to a list, or ends it with dots. */
static void List(char list[LIST_BYTES], const char item[])
{
  const size_t length = strlen(list);

  if (length >= 3 && !strcmp(list + length - 3, "...")) return;
  (void)snprintf(list + length, LIST_BYTES - length, "%s%s", length ? ", " : "", length + strlen(item) + 8 < LIST_BYTES ? item : "...");
}

static const char *ListColumns(const Table *t, char list[LIST_BYTES])
{
  Row header;

  list[0] = 0;
  HeaderOf(t, &header);
  for (int c = t->first; c <= t->last; c++) {
    const Span name = BVP4HeaderName_Private(CellAt(&header, c));
    char       item[QUOTED_BYTES + 32];

    (void)snprintf(item, sizeof(item), "%d%s%.*s%s", c + 1, Length(name) ? " (" : "", Brief(name), name.from, Length(name) ? ")" : "");
    if (t->column[c] & COLUMN_NUMBERS) List(list, item);
  }
  return list;
}

static const char *ListTables(const Sheet *sheet, char list[LIST_BYTES])
{
  list[0] = 0;
  for (int k = 0; k < PetscMin(sheet->count, LIST_BYTES / 16); k++) {
    const Table *t = &sheet->table[k];
    const Span   line = BVP4CellsTrim_Private(t->nheaders ? t->header[0].line : LineAt(t->lines.from));
    char         item[QUOTED_BYTES + 64];

    (void)snprintf(item, sizeof(item), "@%d at line %d ('%.*s')", k + 1, BVP4LineNumber_Private(sheet->text, t->lines.from), Brief(line),
                   line.from);
    List(list, item);
  }
  return list;
}

/* Counts the columns of some tables that have this header, taking only the closest matches. Sets the last of them. */
static int FindHeader(const Table tables[], int ntables, Span word, const Table **table, int *column)
{
  int count = 0;
  Row row;

  for (int rank = 0; rank < 3 * MAX_HEADERS && !count; rank++) {
    const int   line = rank % MAX_HEADERS;
    const Match match = (Match)(rank / MAX_HEADERS);

    for (const Table *t = tables; t < tables + ntables; t++) {
      if (line >= t->nheaders) continue;
      BVP4HeaderRow_Private(&t->header[line], &row);
      for (int k = 0; k < row.count; k++) {
        /* "EI" and "EI (cracked)" are both called EI. */
        const PetscBool matches =
          (PetscBool)(BVP4HeaderMatches_Private(row.cell[k], word, match) || BVP4HeaderMatches_Private(row.cell[k], word, MATCH_NAME));

        if (!matches || row.column[k] >= MAX_COLUMNS) continue;
        *table = t;
        *column = row.column[k];
        count++;
      }
    }
  }
  return count;
}

/* A header settles which table is meant, if only one has it. */
static const Table *ChooseTable(Graph *g, const Sheet *sheet, const Choice *choice)
{
  const Table *t = sheet->table, *other;
  char         list[LIST_BYTES];
  int          column, count;

  if (choice->table > sheet->count) {
    Fail(g, NULL, "%.500s has no table @%d, only %s", sheet->path, choice->table, ListTables(sheet, list));
    return NULL;
  }
  if (choice->table) return t + choice->table - 1;
  if (sheet->count == 1) return t;
  count = Length(choice->y) && !Ordinal(choice->y) ? FindHeader(sheet->table, sheet->count, choice->y, &t, &column) : NONE;
  if (count > 0 && FindHeader(t, 1, choice->y, &other, &column) == count) return t;
  if (!count)
    Fail(g, NULL, "%.500s has no column '%.*s' in its tables %s", sheet->path, Brief(choice->y), choice->y.from, ListTables(sheet, list));
  Fail(g, NULL, "%.300s has several tables: %s; choose one by its number, as in %.300s:@2%s%.*s", sheet->path, ListTables(sheet, list),
       sheet->path, Length(choice->y) ? ":" : "", Brief(choice->y), choice->y.from);
  return NULL;
}

static int ChooseColumn(Graph *g, const char path[], const Table *t, Span word)
{
  const Table *unused;
  char         list[LIST_BYTES];
  int          column = Ordinal(word) - 1, count = 1;

  if (column < 0 || column > t->last) count = FindHeader(t, 1, word, &unused, &column);
  if (count == 1 && t->column[column] & COLUMN_NUMBERS) return column;
  Fail(g, NULL, "%.500s has %s '%.*s'%s; its columns of numbers are %s", path,
       count > 1 ? "more than one column"
       : count   ? "no numbers in column"
                 : "no column",
       Brief(word), word.from, count > 1 ? ", so choose by number" : "", ListColumns(t, list));
  return t->last;
}

static int NextNumbers(const Table *t, int column)
{
  do column++;
  while (column <= t->last && !(t->column[column] & COLUMN_NUMBERS));
  return column;
}

static PetscBool IsCalled(const Row *header, int column, const char name[])
{
  return BVP4HeaderMatches_Private(CellAt(header, column), (Span){name, name + strlen(name)}, MATCH_LOOSE);
}

/* A column that counts the rows, under a header that says so or under none, as the index of a data frame is. */
static PetscBool IsIndex(const Table *t, const Row *header, int column)
{
  static const char *const names[] = {"", "#", "i", "id", "index", "n", "no", "node", "nr", "number", "row"};

  if (!header->count || t->column[column] & COLUMN_UNCOUNTED || NextNumbers(t, column) == t->last) return PETSC_FALSE;
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(names); k++)
    if (IsCalled(header, column, names[k])) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* The column called x, or else the first with numbers that is no index. */
static int FirstX(const Table *t, const Row *header)
{
  static const char x[] = "x";

  for (int c = t->first; c <= t->last; c = NextNumbers(t, c))
    if (BVP4HeaderMatches_Private(CellAt(header, c), (Span){x, x + 1}, MATCH_NAME)) return c;
  return IsIndex(t, header, t->first) ? NextNumbers(t, t->first) : t->first;
}

/* Tables may stand side by side. One that repeats the header of x has its own x. One whose first column rises, after an empty one, may have:
   that column is then *rival, which is otherwise NONE. */
static int XFor(const Table *t, const Row *header, int y, int *rival)
{
  int        x = FirstX(t, header);
  const Span name = CellAt(header, x);

  *rival = NONE;
  for (int c = NextNumbers(t, x); c <= y; c = NextNumbers(t, c)) {
    if (Length(name) && BVP4HeaderMatches_Private(CellAt(header, c), name, MATCH_WHOLE)) {
      x = c;
      *rival = NONE;
    } else if (c < y && !t->column[c - 1] && !(t->column[c] & COLUMN_FALLS) && c > NextNumbers(t, x)) *rival = c;
  }
  return x;
}

/* `x` is NONE if it was not chosen. */
static TableRows *Read(Graph *g, const Sheet *sheet, const Table *t, int x, int y)
{
  TableRows *rows = NULL;
  int        rival = NONE;
  Row        header;
  char       list[LIST_BYTES];

  HeaderOf(t, &header);
  if (x == NONE) x = XFor(t, &header, y, &rival);
  if (!BVP4GraphSpend_Private(g, (double)(t->lines.to - sheet->text) / BYTES_PER_STEP)) return NULL;
  if (x != y && rival == NONE) return BVP4ColumnsRead_Private(g, sheet->path, sheet->text, t, x, y);
  if (!BVP4GraphCall_Private(g, PetscNew(&rows))) return NULL;
  if (x == y) Remark(rows, "%.400s: column %d is x itself; the columns of numbers are %s", sheet->path, y + 1, ListColumns(t, list));
  Remark(rows, "%.300s: the x of column %d may be column %d or %d; say which, as in %.300s:%d:%d", sheet->path, y + 1, x + 1, rival + 1,
         sheet->path, x + 1, y + 1);
  return rows;
}

/* Without a choice there must be one column of values. */
static int OnlyValues(Graph *g, const char path[], const Table *t)
{
  Row  header;
  char list[LIST_BYTES];
  int  x, y = NONE, count = 0;

  HeaderOf(t, &header);
  x = FirstX(t, &header);
  for (int c = t->first; c <= t->last; c = NextNumbers(t, c)) {
    if (c == x || (c == t->first && IsIndex(t, &header, c))) continue;
    y = c;
    count++;
  }
  if (count == 1) return y;
  Fail(g, NULL, "%.300s has more than two columns of numbers: %s; choose one by its number or its header, as in %.300s:%d%s", path,
       ListColumns(t, list), path, t->last + 1,
       t->delimiter == ',' && !t->nheaders ? ". With decimal commas, put a semicolon between the columns" : "");
  return t->last;
}

static void Christen(Graph *g, TableRows *rows, Span name)
{
  if (rows && BVP4GraphCall_Private(g, PetscCalloc1(Length(name) + 1, &rows->name))) memcpy(rows->name, name.from, (size_t)Length(name));
}

/* Adds to the list a function for each column of values that has a header. */
static void ReadAll(Graph *g, const Sheet *sheet, const Table *t, Span x_word, TableRows **list)
{
  const int x = Length(x_word) ? ChooseColumn(g, sheet->path, t, x_word) : NONE;
  Row       header;
  int       rival;

  HeaderOf(t, &header);
  for (int y = t->first; y <= t->last && !g->failed; y = NextNumbers(t, y)) {
    const Span name = BVP4HeaderName_Private(CellAt(&header, y));
    TableRows *rows;

    if (!Length(name) || y == (x == NONE ? XFor(t, &header, y, &rival) : x)) continue;
    rows = Read(g, sheet, t, x, y);
    if (!rows) return;
    Christen(g, rows, name);
    rows->next = *list;
    *list = rows;
  }
}

static TableRows *ReadHeaded(Graph *g, const Sheet *sheet, const Choice *choice)
{
  const Table *only = choice->table || Length(choice->x) ? ChooseTable(g, sheet, &(Choice){choice->table, choice->x, choice->x}) : NULL;
  TableRows   *list = NULL;

  for (const Table *t = sheet->table; t < sheet->table + sheet->count && !g->failed; t++)
    if (!only || t == only) ReadAll(g, sheet, t, choice->x, &list);
  if (!list) Fail(g, NULL, "%.300s has no header above its columns, so a table needs a name, as in q=%.300s", sheet->path, sheet->path);
  return list;
}

static TableRows *ReadOne(Graph *g, const Sheet *sheet, const Choice *choice, PetscBool named)
{
  const Table *t = ChooseTable(g, sheet, choice);
  TableRows   *rows;
  Row          header;
  int          x, y;

  if (!t) return NULL;
  x = Length(choice->x) ? ChooseColumn(g, sheet->path, t, choice->x) : NONE;
  y = Length(choice->y) ? ChooseColumn(g, sheet->path, t, choice->y) : OnlyValues(g, sheet->path, t);
  rows = Read(g, sheet, t, x, y);
  if (rows && !rows->count) Fail(g, NULL, "%s", rows->remark);
  if (named) return rows;
  HeaderOf(t, &header);
  if (!Length(CellAt(&header, y)))
    Fail(g, NULL, "%.500s: column %d has no header, so the table needs a name, as in q=FILE:%d", sheet->path, y + 1, y + 1);
  Christen(g, rows, BVP4HeaderName_Private(CellAt(&header, y)));
  return rows;
}

/* A file that can be read as titles and two columns is that, whatever else its titles could be taken for. */
static TableRows *ReadPlain(Graph *g, const char path[], const char text[])
{
  Table      t;
  TableRows *rows = BVP4SheetIsPlain_Private(text, &t) ? BVP4ColumnsRead_Private(g, path, text, &t, t.first, t.last) : NULL;

  if (rows && !rows->count) (void)BVP4GraphCall_Private(g, BVP4TableListDestroy_Private(&rows));
  return rows;
}

TableRows *BVP4TableChoose_Private(Graph *g, const char path[], const char text[], Sheet *sheet, Span words, PetscBool named)
{
  const Choice    choice = Parse(g, words);
  const PetscBool all = (PetscBool)(!Length(choice.y) || (Length(choice.y) == 1 && *choice.y.from == '*'));
  TableRows      *list = NULL;
  int             lines = 0;

  for (Span line = LineAt(text); *line.from; line = NextLine(line)) lines += line.to > line.from;
  if (lines > MAX_TABLE_ROWS) Fail(g, NULL, "%.500s has more rows than the limit of %d", path, MAX_TABLE_ROWS);
  if (!g->failed && named && !Length(words)) list = ReadPlain(g, path, text);
  if (list || g->failed) return list;
  if (!sheet->text) BVP4SheetFind_Private(g, path, text, sheet);
  if (!sheet->count) {
    Fail(g, NULL,
         "%.500s has no table: no two lines in a row hold two numbers, x and a value, with a comma, semicolon, tab or space between them",
         path);
  }
  if (!g->failed) list = all && !named ? ReadHeaded(g, sheet, &choice) : ReadOne(g, sheet, &choice, named);
  if (g->failed) (void)BVP4GraphCall_Private(g, BVP4TableListDestroy_Private(&list));
  return list;
}
