/* Reads the list of definitions, and names its entries. */
#include "language/syntax/definitions.h"
#include "language/syntax/form.h"
#include "language/syntax/names.h"
#include "language/syntax/parser.h"

Token BVP4ParseLeftSide_Private(Parser *p, PetscBool *callable)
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
    name = BVP4ParseLeftSide_Private(p, &callable);
    Expect(p, '=', "'='");
    BVP4NamesDefine_Private(p, &name, BVP4ParseSum_Private(p), callable);
    if (p->token.kind == TOKEN_END) break;
    if (!AtDecimalComma(p) && Accept(p, ',')) continue;
    Expect(p, ';', "';' between definitions");
  }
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
    if (p->g->term[definition->form].coefficient == NODE_ONE) return FORMULA_CONSTANT;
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

static void FailUndefined(Parser *p, const Token *name)
{
  char   known[200] = "";
  size_t length = 0;

  for (const Definition *d = p->definition; d < p->definition + p->ndefinitions; d++) {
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

/* Each name stands for 1, x or u. */
Span BVP4FindConstant_Private(Parser *p, const char definitions[], const Token *name)
{
  Graph *g = p->g;
  Span   span = {definitions, definitions};

  BVP4NamesClear_Private(p);
  for (BVP4ParserStart_Private(p, definitions); p->token.kind != TOKEN_END && !g->failed;) {
    const int form = g->nterms;
    PetscBool callable;
    Token     defined;
    Formula   formula;

    if (Accept(p, ';') || Accept(p, ',')) continue;
    defined = BVP4ParseLeftSide_Private(p, &callable);
    Expect(p, '=', "'='");
    formula = SkipFormula(p, &span);
    if (g->failed) break;
    if (defined.length == name->length && !memcmp(defined.name, name->name, (size_t)name->length)) {
      if (formula == FORMULA_FORM) Fail(g, name->at, "%.*s holds u or lambda, so it is not a constant", Shown(name), name->name);
      if (formula == FORMULA_FUNCTION || callable) Fail(g, name->at, "%.*s is a function of x, not a constant", Shown(name), name->name);
      return span;
    }
    if (callable) formula = PetscMax(formula, FORMULA_FUNCTION);
    BVP4FormPush_Private(g,
                         (Term){.j = formula == FORMULA_FORM ? 0 : NONE, .coefficient = formula == FORMULA_CONSTANT ? NODE_ONE : NODE_X});
    BVP4NamesDefine_Private(p, &defined, form, callable);
  }
  if (!g->failed) FailUndefined(p, name);
  return span;
}
