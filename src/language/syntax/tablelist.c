/* Reads the list of tables, and names its entries. */
#include "language/syntax/tablelist.h"
#include "decode.h"
#include "language/syntax/definitions.h"
#include "language/syntax/form.h"
#include "language/syntax/names.h"
#include "language/tables/table.h"

/* A file name may hold commas: it ends at one that "name=" or "name(x)=" follows, or at the end. */
static const char *EndOfPath(const char *p)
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

static int ReadTable(MPI_Comm comm, Graph *g, Span span)
{
  char path[PETSC_MAX_PATH_LEN], *text = NULL;
  int  f;

  while (span.from < span.to && strchr(" \"'", span.from[0])) span.from++;
  while (span.from < span.to && strchr(" \"'", span.to[-1])) span.to--;
  if (span.from == span.to || span.to - span.from >= PETSC_MAX_PATH_LEN)
    Fail(g, span.from, "expected the name of a file, as in q=load.csv");
  if (g->failed || !g->has_interval) return NODE_UNKNOWN;
  (void)snprintf(path, sizeof(path), "%.*s", (int)(span.to - span.from), span.from);
  f = BVP4TableRecall_Private(g, path);
  if (f != NONE) return f;
  if (BVP4GraphCall_Private(g, BVP4ReadTextFile_Private(comm, path, MAX_TABLE_BYTES, &text)) && text)
    f = BVP4TableParse_Private(g, path, text);
  (void)BVP4GraphCall_Private(g, PetscFree(text));
  return f == NONE ? NODE_ZERO : f;
}

void BVP4ParseTables_Private(MPI_Comm comm, Parser *p, const char list[])
{
  Graph *g = p->g;

  while (list && !g->failed && list[strspn(list, " ")]) {
    const int form = g->nterms;
    PetscBool callable;
    Token     name;
    Span      path;
    int       f;

    if (!strchr(list, '=')) Fail(g, list, "a table needs a name, as in q=load.csv");
    BVP4ParserStart_Private(p, list);
    name = BVP4ParseLeftSide_Private(p, &callable);
    if (g->failed) return;
    path = (Span){p->next, EndOfPath(p->next)};
    g->at = name.at;
    f = ReadTable(comm, g, path);
    if (g->node[f].op == OP_LINES) g->node[f].name = name.at;
    PushFunction(g, f);
    BVP4NamesDefine_Private(p, &name, form, PETSC_TRUE);
    list = path.to + (*path.to != 0);
  }
}
