/* The values of defined constants. A new value is written into the definitions, as the decimal number that stands for it. So they stay the one
   statement of the problem, and a value acts exactly as if it had been typed, whatever it does to the structure of the equation. */
#include "language/model/declarations.h"
#include "language/syntax/definitions.h"
#include "language/syntax/form.h"
#include "language/syntax/names.h"
#include "language/syntax/parser.h"
#include "language/syntax/script.h"

static PetscErrorCode Begin(const BVP4TextSource *source, const char what[], const char text[], Parser *p)
{
  PetscFunctionBegin;
  *p = (Parser){0};
  PetscCall(BVP4GraphCreate_Private(&p->g));
  BVP4GraphSource_Private(p->g, what, text);
  BVP4GraphSources_Private(p->g, source);
  (void)BVP4NameVariable_Private(p, source->interval);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode End(MPI_Comm comm, Parser *p)
{
  const PetscErrorCode error = BVP4GraphRaise_Private(comm, p->g);

  PetscFunctionBegin;
  PetscCall(PetscFree(p->definition));
  PetscCall(BVP4GraphDestroy_Private(&p->g));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static Token ParseName(Parser *p, const char text[])
{
  Token name;

  BVP4ParserStart_Private(p, text);
  name = p->token;
  Expect(p, TOKEN_NAME, "the name of a constant");
  return name;
}

static Span Find(Parser *p, const BVP4TextSource *source, const Token *name)
{
  return BVP4FindConstant_Private(p, source->definitions ? source->definitions : "", name);
}

/* Returns a copy of the definitions with this value in place of the formula, or NULL. */
static char *Splice(Graph *g, const char definitions[], Span formula, PetscScalar value)
{
  char   number[SCALAR_BYTES], *result = NULL;
  size_t before, length, after;

  if (g->failed || !definitions) return NULL;
  BVP4WriteScalar_Private(value, number);
  length = strlen(number);
  before = (size_t)(formula.from - definitions);
  after = strlen(formula.to) + 1;
  if (!BVP4GraphCall_Private(g, PetscMalloc1(before + length + after, &result))) return NULL;
  memcpy(result, definitions, before);
  memcpy(result + before, number, length);
  memcpy(result + before + length, formula.to, after);
  return result;
}

/* Reads a formula that must be a constant, and returns its node: NODE_UNKNOWN if it needs the interval, which the graph lacks. */
static int ParseConstant(Parser *p, const char formula[])
{
  Graph *g = p->g;
  int    form, f;

  BVP4ParserStart_Private(p, formula);
  form = BVP4ParseSum_Private(p);
  if (g->failed) return NODE_ZERO;
  f = g->nterms == form + 1 && IsFunction(&g->term[form]) ? g->term[form].coefficient : NODE_X;
  if (f != NODE_UNKNOWN && !IsConstant(g, f)) Fail(g, formula, "the value must be a constant");
  return f;
}

/* The value of a formula in the names of the source. The interval and the tables are read only if it needs them. */
static PetscScalar Evaluate(MPI_Comm comm, Parser *p, const BVP4TextSource *source, const char formula[])
{
  int f;

  BVP4NamesClear_Private(p);
  p->lenient = PETSC_TRUE;
  BVP4ParseDefinitions_Private(p, source->definitions);
  p->unknown.at = NULL;
  f = ParseConstant(p, formula);
  p->lenient = PETSC_FALSE;
  if (f != NODE_UNKNOWN) return ValueOf(p->g, f);
  if (p->unknown.at && !source->tables && !source->given) BVP4NamesUnknown_Private(p, &p->unknown);
  if (!source->interval && !(source->a < source->b)) Fail(p->g, formula, "the value needs the interval, and there is none yet");
  BVP4ParseDeclarations_Private(comm, p, source);
  return ValueOf(p->g, ParseConstant(p, formula));
}

/* Whether a name comes before the next semicolon. */
static PetscBool HoldsName(Parser *p, const char text[])
{
  for (BVP4ParserStart_Private(p, text); p->token.kind != TOKEN_END && p->token.kind != ';'; BVP4ParserAdvance_Private(p))
    if (p->token.kind == TOKEN_NAME) return PETSC_TRUE;
  return PETSC_FALSE;
}

PetscErrorCode BVP4TextSetConstant_Private(MPI_Comm comm, const BVP4TextSource *source, const char name[], PetscScalar value,
                                           char *definitions[])
{
  Parser p;
  Token  token;
  Span   formula;

  PetscFunctionBegin;
  *definitions = NULL;
  if (*source->script && IsFinite(value)) PetscCall(BVP4ScriptBind_Private(*source->script, name, value, definitions));
  if (*definitions) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Begin(source, "BVP4SetParameter()", name, &p));
  token = ParseName(&p, name);
  Expect(&p, TOKEN_END, "one name alone");
  formula = Find(&p, source, &token);
  if (!IsFinite(value)) Fail(p.g, name, "the value must be finite");
  *definitions = Splice(p.g, source->definitions, formula, value);
  PetscCall(End(comm, &p));
  PetscCall(BVP4ScriptDestroy_Private(source->script));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Reads "name = formula" and the separator after it, and moves *next on. */
static char *Assign(MPI_Comm comm, Parser *p, const BVP4TextSource *source, const char **next)
{
  const Token name = ParseName(p, *next);
  const char *text;
  Span        formula;
  PetscScalar value;

  Expect(p, '=', "'=' and a value");
  text = p->token.at;
  formula = Find(p, source, &name);
  BVP4NamesClear_Private(p);
  /* A plain number needs no definitions, so it can mend one that has no value. */
  value = HoldsName(p, text) ? Evaluate(comm, p, source, text) : ValueOf(p->g, ParseConstant(p, text));
  if (!IsFinite(value)) Fail(p->g, text, "the value must be finite");
  if (p->token.kind != TOKEN_END && (AtDecimalComma(p) || !Accept(p, ','))) Expect(p, ';', "';' between the values");
  while (Accept(p, ';')) continue;
  *next = p->token.at;
  return Splice(p->g, source->definitions, formula, value);
}

PetscErrorCode BVP4TextSetConstants_Private(MPI_Comm comm, const BVP4TextSource *source, const char list[], char *definitions[])
{
  BVP4TextSource present = *source;
  const char    *next = list;

  PetscFunctionBegin;
  *definitions = NULL;
  PetscCall(BVP4ScriptDestroy_Private(source->script));
  do {
    Parser         p;
    char          *changed;
    PetscErrorCode error;

    PetscCall(Begin(&present, "-bvp4_set", list, &p));
    changed = Assign(comm, &p, &present, &next);
    error = End(comm, &p);
    PetscCall(PetscFree(*definitions));
    PetscCall(error);
    present.definitions = *definitions = changed;
  } while (*next);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TextGetConstant_Private(MPI_Comm comm, const BVP4TextSource *source, const char name[], PetscScalar *value)
{
  Parser p;
  Token  token;

  PetscFunctionBegin;
  PetscCall(Begin(source, "BVP4GetParameter()", name, &p));
  token = ParseName(&p, name);
  Expect(&p, TOKEN_END, "one name alone");
  (void)Find(&p, source, &token);
  *value = Evaluate(comm, &p, source, name);
  PetscCall(End(comm, &p));
  PetscFunctionReturn(PETSC_SUCCESS);
}
