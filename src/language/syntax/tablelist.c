/* Reads the list of tables, whose entries are [name=]FILE[:@TABLE][[:X]:COLUMN], and names their functions. */
#include "language/syntax/tablelist.h"
#include "decode.h"
#include "language/syntax/definitions.h"
#include "language/syntax/form.h"
#include "language/syntax/names.h"
#include "language/syntax/script.h"
#include "language/tables/choice.h"
#include "language/tables/columns.h"
#include "language/tables/table.h"

/* The file that was read last, since entries that follow each other often share one. */
typedef struct {
  MPI_Comm comm;
  char     path[PETSC_MAX_PATH_LEN], *text;
  Sheet    sheet;
} File;

static const char padding[] = " \"'";

/* A file name may hold commas, so an entry ends for certain only at one that "name=" or "name(x)=" follows, or at the end. */
static const char *FarthestEnd(const char *p)
{
  for (;; p++) {
    const char *q;

    p += strcspn(p, ",;");
    if (!*p) return p;
    q = p + 1 + strspn(p + 1, " ");
    if (!*q) return p;
    if (!BVP4NameLength_Private(q)) continue;
    q += BVP4NameLength_Private(q);
    if (!strncmp(q, "(x)", 3)) q += 3;
    if (q[strspn(q, " ")] == '=') return p;
  }
}

/* A choice ends at a comma or a semicolon outside quotes and brackets. */
static const char *EndOfChoice(const char *p, const char *to)
{
  PetscBool quoted = PETSC_FALSE;

  for (int depth = 0; p < to && (quoted || depth > 0 || !strchr(",;", *p)); p++) {
    if (*p == '"') quoted = (PetscBool)!quoted;
    depth += (*p == '(' || *p == '[') - (*p == ')' || *p == ']');
  }
  return p;
}

static void Close(Graph *g, File *file)
{
  (void)BVP4GraphCall_Private(g, PetscFree(file->text));
  (void)BVP4GraphCall_Private(g, BVP4SheetFree_Private(&file->sheet));
}

/* Reads the file that the entry begins with, and returns the length of its name. */
static int Open(Graph *g, File *file, Span entry)
{
  PetscMPIInt rank = 0;
  int         length = 0;

  if (MPI_Comm_rank(file->comm, &rank) == MPI_SUCCESS && rank == 0) length = BVP4FileNameLength_Private("", entry.from, Length(entry));
  if (MPI_Bcast(&length, 1, MPI_INT, 0, file->comm) != MPI_SUCCESS) (void)BVP4GraphCall_Private(g, PETSC_ERR_MPI);
  if (!length)
    for (length = Length(entry); length && strchr(padding, entry.from[length - 1]);) length--;
  if (!length || length >= PETSC_MAX_PATH_LEN) Fail(g, entry.from, "expected the name of a file, as in q=load.csv");
  if (g->failed || (file->text && !strncmp(file->path, entry.from, (size_t)length) && !file->path[length])) return length;
  Close(g, file);
  (void)snprintf(file->path, sizeof(file->path), "%.*s", length, entry.from);
  (void)BVP4GraphCall_Private(g, BVP4ReadTextFile_Private(file->comm, file->path, MAX_TABLE_BYTES, &file->text));
  return length;
}

/* Turns a header into a name, with an underscore for what a name cannot hold: "Mass density" gives Mass_density. */
static void Spell(char name[])
{
  char *out = name;

  for (const char *p = name; *p;) {
    const size_t length = IsDigit(*p) ? 1 : BVP4NameLength_Private(p);

    if (length) {
      memmove(out, p, length);
      out += length;
      p += length;
      continue;
    }
    while (*p && !IsDigit(*p) && !BVP4NameLength_Private(p)) p++;
    if (*p && out > name) *out++ = '_';
  }
  *out = 0;
}

/* Two headers that give one name are refused where that is used. */
static void Quarrel(Graph *g, TableRows *rows, const TableRows *other)
{
  rows->count = 0;
  rows->remark[0] = 0;
  (void)BVP4GraphCall_Private(g, PetscFree(rows->sample));
  Remark(rows,
         "more than one column is called %.60s, in %.*s and %.*s; choose one and name it, as in %.60s=FILE:3, or %.60s=FILE:@2:3 if the "
         "file has several tables",
         rows->name, PetscMin(other->path_length, 300), other->entry, PetscMin(rows->path_length, 300), rows->entry, rows->name,
         rows->name);
}

/* Moves new functions to the front of the graph's list of files. */
static void Keep(Graph *g, TableRows *list, Span entry, int path_length, int entry_length)
{
  while (list && !g->failed) {
    TableRows *rows = list;

    if (!BVP4GraphCall_Private(g, PetscCalloc1(Length(entry) + 1, &rows->entry))) break;
    memcpy(rows->entry, entry.from, (size_t)Length(entry));
    rows->path_length = path_length;
    rows->entry_length = entry_length;
    if (rows->name) Spell(rows->name);
    for (const TableRows *other = *g->files; other && rows->name; other = other->next) {
      g->work++;
      if (other->name && !strcmp(other->name, rows->name)) Quarrel(g, rows, other);
    }
    list = rows->next;
    rows->next = *g->files;
    *g->files = rows;
  }
  (void)BVP4GraphCall_Private(g, BVP4TableListDestroy_Private(&list));
}

static PetscBool IsOfEntry(const TableRows *rows, Span entry, PetscBool named)
{
  if (named ? rows->name != NULL : rows->name == NULL) return PETSC_FALSE;
  return (PetscBool)(!strncmp(rows->entry, entry.from, (size_t)Length(entry)) && !rows->entry[Length(entry)]);
}

/* Returns a function of the entry at *next, which is read unless it has been before, and moves *next past the entry. */
static const TableRows *Load(Graph *g, File *file, const char **next, PetscBool named)
{
  const char      *end = FarthestEnd(*next);
  const Span       entry = {PetscMin(*next + strspn(*next, padding), end), end};
  const TableRows *rows = *g->files;

  for (; rows && !IsOfEntry(rows, entry, named); rows = rows->next) g->work++;
  if (!rows) {
    const int length = Open(g, file, entry);
    Span      choice = {entry.from + length, end};

    if (g->failed) return NULL;
    choice.from = PetscMin(choice.from + strspn(choice.from, padding), end);
    end = choice.to = EndOfChoice(choice.from, end);
    /* A quote before the file's name may close after the choice. */
    while (Length(choice) &&
           (choice.to[-1] == ' ' || (entry.from > *next && choice.from == entry.from + length && choice.to[-1] == entry.from[-1])))
      choice.to--;
    Keep(g, BVP4TableChoose_Private(g, file->path, file->text, &file->sheet, choice, named), entry, length, (int)(end - entry.from));
    rows = *g->files;
  }
  if (!BVP4GraphSpend_Private(g, 1)) return NULL;
  end = entry.from + rows->entry_length;
  *next = end + (*end != 0);
  return rows;
}

static void PushTable(Parser *p, const Step *step)
{
  const TableRows *rows = step->data;

  p->g->at = step->at;
  PushFunction(p->g, BVP4TableNode_Private(p->g, rows, step->at ? step->at : rows->name));
}

static void Define(Parser *p, const Token *name, const TableRows *rows)
{
  const int form = p->g->nterms;

  Do(p, .act = PushTable, .form = form, .at = name->at, .data = rows);
  BVP4NamesDefine_Private(p, name, form, PETSC_TRUE);
}

static Token NameOf(const TableRows *rows)
{
  return (Token){.kind = TOKEN_NAME, .name = rows->name, .length = (int)strlen(rows->name)};
}

/* A header takes no name that has a meaning, and yields to any later definition. */
static void DefineHeaders(Parser *p)
{
  Graph *g = p->g;

  for (const TableRows *rows = *g->files; rows && !g->failed; rows = rows->next) {
    Token name;

    if (!rows->name || !BVP4NameLength_Private(rows->name)) continue;
    name = NameOf(rows);
    if (BVP4NameIsBuiltIn_Private(&name) || IsCalled(&name, g->variable) || BVP4NamesFind_Private(p, &name)) {
      (void)BVP4GraphCall_Private(g, PetscInfo(NULL, "The header %s names no function, since that name is taken\n", rows->name));
      continue;
    }
    Define(p, &name, rows);
    if (!g->failed) p->definition[p->ndefinitions - 1].yields = PETSC_TRUE;
  }
}

void BVP4ParseTables_Private(MPI_Comm comm, Parser *p, const char list[], const TableRows *given)
{
  Graph *g = p->g;
  File   file;

  for (; given; given = given->next) {
    const Token name = NameOf(given);

    if (IsCalled(&name, g->variable)) Fail(g, NULL, "%.60s is the variable, and cannot be the name of a function too", given->name);
    if (given->callback.function) g->failure = given->callback.failure;
    Define(p, &name, given);
  }
  if (!list) return;
  file = (File){.comm = comm};
  if (!g->files) g->files = &g->own_files;
  while (!g->failed && list[strspn(list, " ")]) {
    const char      *equals = list + strcspn(list, "=./:,;");
    const TableRows *rows;
    PetscBool        callable;
    Token            name = {0};

    if (*equals == '=') {
      BVP4ParserStart_Private(p, list);
      name = BVP4ParseLeftSide_Private(p, &callable);
      list = p->next;
    }
    rows = g->failed ? NULL : Load(g, &file, &list, (PetscBool)(*equals == '='));
    if (rows && *equals == '=') Define(p, &name, rows);
  }
  Close(g, &file);
  DefineHeaders(p);
}
