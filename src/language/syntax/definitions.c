/* Reads the lists of definitions and of tables, and names their entries. */
#include "language/syntax/definitions.h"

#include "language/syntax/form.h"
#include "language/syntax/names.h"
#include "language/syntax/parser.h"
#include "language/tables/cells.h"
#include "language/tables/table.h"

/* Reads "name =" or "name(x) =", and stops at the equals sign. */
static Token ParseLeftSide(Parser *p, PetscBool *callable)
{
  const Token name = p->token;

  *callable = PETSC_FALSE;
  Expect(p, TOKEN_NAME, "a name to define");
  if (p->g->failed) return name;
  if (BVP4NameIsReserved_Private(&name))
    Fail(p->g, name.at, "%.*s has a fixed meaning and cannot be defined; choose another name", name.length, name.name);
  if (BVP4NamesFind_Private(p, &name)) Fail(p->g, name.at, "%.*s is defined twice", Shown(&name), name.name);
  if (Accept(p, '(')) {
    *callable = PETSC_TRUE;
    if (!IsName(&p->token, "x")) Fail(p->g, p->token.at, "a function is defined in terms of x, as in f(x) = x^2");
    BVP4ParserAdvance_Private(p);
    Expect(p, ')', "')'");
  }
  if (p->token.kind != '=') BVP4ParserUnexpected_Private(p, "'='");
  return name;
}

void BVP4ParseDefinitions_Private(Parser *p, const char text[])
{
  if (!text || p->g->failed) return;
  for (BVP4ParserStart_Private(p, text); p->token.kind != TOKEN_END && !p->g->failed;) {
    PetscBool callable;
    Token     name;

    if (Accept(p, ';')) continue;
    name = ParseLeftSide(p, &callable);
    Expect(p, '=', "'='");
    BVP4NamesDefine_Private(p, &name, BVP4ParseSum_Private(p), callable);
    if (p->token.kind == TOKEN_END) break;
    if (!AtDecimalComma(p) && Accept(p, ',')) continue;
    Expect(p, ';', "';' between definitions");
  }
}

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

static int ReadTable(MPI_Comm comm, Parser *p, Span span)
{
  Graph *g = p->g;
  char   path[PETSC_MAX_PATH_LEN];

  while (span.from < span.to && strchr(" \"'", span.from[0])) span.from++;
  while (span.from < span.to && strchr(" \"'", span.to[-1])) span.to--;
  if (span.from == span.to || span.to - span.from >= PETSC_MAX_PATH_LEN)
    Fail(g, span.from, "expected the name of a file, as in q=load.csv");
  if (g->failed || !g->has_interval) return NODE_UNKNOWN;
  (void)snprintf(path, sizeof(path), "%.*s", (int)(span.to - span.from), span.from);
  return BVP4TableRead_Private(comm, g, path, p->files);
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
    name = ParseLeftSide(p, &callable);
    if (g->failed) return;
    path = (Span){p->next, EndOfPath(p->next)};
    g->at = name.at;
    f = ReadTable(comm, p, path);
    if (g->node[f].op == OP_LINES) g->node[f].name = name.at;
    PushFunction(g, f);
    BVP4NamesDefine_Private(p, &name, form, PETSC_TRUE);
    list = path.to + (*path.to != 0);
  }
}
