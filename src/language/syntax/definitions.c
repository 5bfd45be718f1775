/* Reads the list of definitions, and names its entries. */
#include "language/syntax/definitions.h"
#include "language/graph/variables.h"
#include "language/syntax/formula.h"
#include "language/syntax/names.h"
#include "language/syntax/parser.h"
#include "language/syntax/script.h"

Token BVP4ParseLeftSide_Private(Parser *p, PetscBool *callable)
{
  const Token       name = p->token;
  const Definition *earlier;

  *callable = PETSC_FALSE;
  Expect(p, TOKEN_NAME, "a name to define");
  if (p->g->failed) return name;
  if (BVP4NameIsReserved_Private(&name) || IsCalled(&name, p->g->variable) || IsCalled(&name, p->g->unknown))
    Fail(p->g, name.at, "%.*s has a fixed meaning and cannot be defined; choose another name", name.length, name.name);
  earlier = BVP4NamesFind_Private(p, &name);
  if (earlier && !earlier->yields) Fail(p->g, name.at, "%.*s is defined twice", Shown(&name), name.name);
  if (Accept(p, '(')) {
    *callable = PETSC_TRUE;
    if (!IsCalled(&p->token, p->g->variable) && !p->lenient)
      Fail(p->g, p->token.at, "a function is defined in terms of %.*s, as in f(%.*s) = ...", p->g->variable.length, p->g->variable.text,
           p->g->variable.length, p->g->variable.text);
    BVP4ParserAdvance_Private(p);
    Expect(p, ')', "')'");
  }
  if (p->token.kind != '=') BVP4ParserUnexpected_Private(p, "'='");
  return name;
}

static void ExpectSeparator(Parser *p)
{
  if (p->token.kind != TOKEN_END && (AtDecimalComma(p) || !Accept(p, ','))) Expect(p, ';', "';' between definitions");
}

static int ConstantScalar(Graph *g, const Token *name, PetscScalar value)
{
  return BVP4GraphScalar_Private(g, (Scalar){.kind = SCALAR_CONSTANT, .name = {name->name, name->length}, .value = value, .at = name->at});
}

/* Replaces the constant on top by a scalar with its value. */
static void SetFree(Graph *g, const Token *name, int form)
{
  const int f = BVP4FormCollapse_Private(g, form, name->at, "a constant");

  if (f != NODE_UNKNOWN && !IsConstant(g, f)) Fail(g, name->at, "%.*s is not a constant", Shown(name), name->name);
  PushFunction(g, ConstantScalar(g, name, ValueOf(g, f)));
}

/* If the constant on top is a parameter, replaces it by a scalar. One that is made of other parameters gains a scalar whose value is zero. */
static void SetParameter(Parser *p, const Token *name, int form)
{
  Graph *g = p->g;
  int    k = 0, f, value;

  while (k < p->parameters.count && p->parameters.at[k] != name->at) k++;
  if (k == p->parameters.count) return;
  f = BVP4FormCollapse_Private(g, form, name->at, "a constant");
  value = BVP4GraphFix_Private(g, f, PETSC_FALSE);
  p->parameters.values[k] = IsConstant(g, value) ? ValueOf(g, value) : 0;
  if (f != NODE_UNKNOWN) {
    const PetscBool plain = IsConstant(g, f);
    const int       scalar = BVP4GraphScalar_Private(
            g, (Scalar){.kind = SCALAR_PARAMETER, .name = {name->name, name->length}, .value = plain ? ValueOf(g, f) : 0, .number = k});

    f = plain ? scalar : Add(g, f, scalar);
  }
  PushFunction(g, f);
}

Token BVP4ParseDefinition_Private(Parser *p, PetscBool collapse)
{
  PetscBool   callable;
  const Token name = BVP4ParseLeftSide_Private(p, &callable);
  int         form, begin;

  Expect(p, '=', "'='");
  p->varies = PETSC_FALSE;
  p->constant = (PetscBool)!callable;
  begin = BVP4ScriptBeginFormula_Private(p);
  form = BVP4ParseSum_Private(p);
  BVP4ScriptEndFormula_Private(p, begin, p->constant ? &name : NULL);
  SetParameter(p, &name, form);
  if (IsCalled(&name, p->free)) SetFree(p->g, &name, form);
  else if (collapse) PushFunction(p->g, BVP4FormCollapse_Private(p->g, form, name.at, "a result"));
  BVP4NamesDefine_Private(p, &name, form, callable);
  ExpectSeparator(p);
  return name;
}

void BVP4ParseDefinitions_Private(Parser *p, const char text[])
{
  if (!text || p->g->failed) return;
  for (BVP4ParserStart_Private(p, text); p->token.kind != TOKEN_END && !p->g->failed;)
    if (!Accept(p, ';')) (void)BVP4ParseDefinition_Private(p, PETSC_FALSE);
}

/* What a formula is, by the names in it. */
typedef enum {
  FORMULA_CONSTANT,
  FORMULA_FUNCTION,
  FORMULA_FORM
} Formula;

/* Reads a name and its primes. A function at a place is what that place is, and a name without a definition may be a table. */
static Formula SkipName(Parser *p, const char **end)
{
  const Token       name = p->token;
  const Definition *definition = BVP4NamesFind_Private(p, &name);

  do {
    *end = p->next;
    BVP4ParserAdvance_Private(p);
  } while (p->token.kind == '\'');
  if (definition && IsFunction(&p->g->term[definition->form])) {
    if (IsUniform(p->g, p->g->term[definition->form].coefficient)) return FORMULA_CONSTANT;
  } else if (definition || IsName(&name, "u") || IsName(&name, "lambda")) return FORMULA_FORM;

  else if (IsName(&name, "pi") || IsName(&name, "e") || IsName(&name, "i")) return FORMULA_CONSTANT;
  return p->token.kind == '(' ? FORMULA_CONSTANT : FORMULA_FUNCTION;
}

static Formula SkipFormula(Parser *p, Span *span)
{
  Formula formula = FORMULA_CONSTANT;
  int     depth = 0;

  *span = (Span){p->token.at, p->token.at};
  for (int kind = p->token.kind; kind != TOKEN_END && kind != ';' && (depth || kind != ','); kind = p->token.kind) {
    if (kind == '=') Fail(p->g, p->token.at, "expected ';' between definitions");
    if (kind == TOKEN_NAME) {
      const Formula part = SkipName(p, &span->to);

      formula = PetscMax(formula, part);
      continue;
    }
    depth += IsOpening(kind) - (kind == ')' || kind == ']' || kind == '}');
    span->to = p->next;
    BVP4ParserAdvance_Private(p);
  }
  return formula;
}

void BVP4DeclareUnknowns_Private(Parser *p, const char text[])
{
  if (!text || p->g->failed) return;
  for (BVP4ParserStart_Private(p, text); p->token.kind != TOKEN_END && !p->g->failed;) {
    const int form = p->g->nterms;
    PetscBool callable;
    Token     name;
    Span      guess;

    if (Accept(p, ';')) continue;
    name = BVP4ParseLeftSide_Private(p, &callable);
    if (callable) Fail(p->g, name.at, "an unknown constant takes no argument");
    Expect(p, '=', "'=' and a first guess");
    (void)SkipFormula(p, &guess);
    PushFunction(p->g, ConstantScalar(p->g, &name, 0));
    p->varies = PETSC_FALSE;
    BVP4NamesDefine_Private(p, &name, form, PETSC_FALSE);
    ExpectSeparator(p);
  }
}

void BVP4ParseGuesses_Private(Parser *p, const char text[])
{
  Graph *g = p->g;

  if (!text || g->failed) return;
  BVP4ParserStart_Private(p, text);
  for (int k = 0; p->token.kind != TOKEN_END && !g->failed;) {
    const char *at = p->token.at;
    int         f;

    if (Accept(p, ';')) continue;
    Expect(p, TOKEN_NAME, "a name");
    Expect(p, '=', "'='");
    f = BVP4FormCollapse_Private(g, BVP4ParseSum_Private(p), at, "a first guess");
    if (!IsConstant(g, f) || !IsFinite(ValueOf(g, f))) Fail(g, at, "the first guess of an unknown constant must be a finite number");
    if (!g->failed) g->scalar[k++].value = ValueOf(g, f);
    ExpectSeparator(p);
  }
}

static void FailUndefined(Parser *p, const Token *name)
{
  char   known[200] = "";
  size_t length = 0;

  for (const Definition *d = p->definition; d && d < p->definition + p->ndefinitions; d++) {
    const Term *term = &p->g->term[d->form];

    if (!IsFunction(term) || term->coefficient != NODE_ONE) continue;
    if (length + (size_t)d->length + sizeof(", , ...") > sizeof(known)) {
      (void)snprintf(known + length, sizeof(known) - length, "%s...", length ? ", " : "");
      break;
    }
    length += (size_t)snprintf(known + length, sizeof(known) - length, "%s%.*s", length ? ", " : "", d->length, d->name);
  }
  Fail(p->g, name->at, "'%.*s' is not a constant of -bvp4_define, which has %s", Shown(name), name->name, known[0] ? known : "none");
}

/* Reads the next definition, if there is one, and makes its name stand for 1, x or u. */
static PetscBool OutlineNext(Parser *p, Token *defined, Outline *outline)
{
  Graph    *g = p->g;
  const int form = g->nterms;
  PetscBool callable;
  Formula   formula;

  while (Accept(p, ';') || Accept(p, ',')) continue;
  if (p->token.kind == TOKEN_END || g->failed) return PETSC_FALSE;
  *defined = BVP4ParseLeftSide_Private(p, &callable);
  Expect(p, '=', "'='");
  formula = SkipFormula(p, &outline->formula);
  if (callable) formula = PetscMax(formula, FORMULA_FUNCTION);
  outline->at = defined->at;
  outline->constant = (PetscBool)(formula == FORMULA_CONSTANT);
  outline->holds_u = (PetscBool)(formula == FORMULA_FORM);
  if (g->failed) return PETSC_FALSE;
  BVP4FormPush_Private(g, (Term){.j = outline->holds_u ? 0 : NONE, .coefficient = outline->constant ? NODE_ONE : NODE_X});
  BVP4NamesDefine_Private(p, defined, form, callable);
  return (PetscBool)!g->failed;
}

void BVP4OutlineDefinitions_Private(Parser *p, const char definitions[], Outline *outlines[])
{
  Outline outline;
  Token   defined;
  int     room = 0;

  BVP4NamesClear_Private(p);
  BVP4ParserStart_Private(p, definitions);
  while (OutlineNext(p, &defined, &outline) && BVP4GraphReserve_Private(p->g, outlines, &room, p->ndefinitions, sizeof(Outline)))
    (*outlines)[p->ndefinitions - 1] = outline;
}

Span BVP4FindConstant_Private(Parser *p, const char definitions[], const Token *name)
{
  Graph  *g = p->g;
  Outline outline = {.formula = {definitions, definitions}};
  Token   defined;

  BVP4NamesClear_Private(p);
  for (BVP4ParserStart_Private(p, definitions); OutlineNext(p, &defined, &outline);) {
    if (!IsCalled(&defined, (Name){name->name, name->length})) continue;
    if (outline.holds_u) Fail(g, name->at, "%.*s holds u or lambda, so it is not a constant", Shown(name), name->name);
    if (!outline.constant) Fail(g, name->at, "%.*s is a function of x, not a constant", Shown(name), name->name);
    return outline.formula;
  }
  if (!g->failed) FailUndefined(p, name);
  return outline.formula;
}
