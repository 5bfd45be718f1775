/* Recursive descent for the grammar in parser.h. Only brackets and exponents recurse, to a checked depth. */
#include "language/syntax/parser.h"
#include "language/graph/calculus.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"
#include "language/graph/variables.h"
#include "language/syntax/formula.h"
#include "language/syntax/functions.h"
#include "language/syntax/juxtapose.h"
#include "language/syntax/names.h"
#include "language/tables/table.h"

static int ParseSigned(Parser *p, Written *written);

static void RequireKnown(Graph *g, int f, const char *at, const char what[])
{
  if (HoldsVariables(g, f))
    Fail(g, at, "%s cannot depend on the unknown, on an unknown constant, or on the constant of a continuation", what);
}

PetscReal BVP4ParseReal_Private(Parser *p, const char what[], PetscReal *size)
{
  Graph      *g = p->g;
  const char *at = p->token.at;
  const int   form = BVP4ParseSum_Private(p);
  int         f;

  if (g->failed) return 0;
  f = g->nterms == form + 1 && IsFunction(&g->term[form]) ? g->term[form].coefficient : NODE_X;
  if (f == NODE_UNKNOWN && p->unknown.at) BVP4NamesUnknown_Private(p, &p->unknown);
  RequireKnown(g, f, at, what);
  if (!IsRealConstant(g, f)) Fail(g, at, "%s must be a finite, real constant", what);
  g->nterms = form;
  if (size) *size = g->node[f].size;
  return PetscRealPart(ValueOf(g, f));
}

PetscBool BVP4AcceptInfinity_Private(Parser *p, PetscReal *x)
{
  const Token first = p->token;
  const char *next = p->next;

  if (!Accept(p, '-')) (void)Accept(p, '+');
  if ((IsName(&p->token, "inf") || IsName(&p->token, "infinity")) && !BVP4NamesFind_Private(p, &p->token)) {
    BVP4ParserAdvance_Private(p);
    *x = first.kind == '-' ? -BVP4_HORIZON : BVP4_HORIZON;
    if (p->token.kind == TOKEN_END || p->token.kind == ',' || p->token.kind == ')' || p->token.kind == ']') return PETSC_TRUE;
  }
  if (p->g->failed) return PETSC_FALSE;
  p->token = first;
  p->next = next;
  return PETSC_FALSE;
}

static PetscReal CheckPlace(Graph *g, PetscReal x, const char *at)
{
  if (!g->has_interval || (x >= g->a && x <= g->b)) return x;
  if (PetscAbsReal(x) == BVP4_HORIZON) Fail(g, at, "the interval has no end at %sinf", x < 0 ? "-" : "");
  Fail(g, at, "the condition's place x = %.16g is outside the interval [%.16g, %.16g]", (double)x, ShownEnd(g->a), ShownEnd(g->b));
  return x;
}

PetscReal BVP4ParsePlace_Private(Parser *p)
{
  const char *at = p->token.at;
  PetscReal   x, size = 0;

  if (BVP4AcceptInfinity_Private(p, &x)) return CheckPlace(p->g, x, at);
  x = BVP4ParseReal_Private(p, "the place", &size);
  return CheckPlace(p->g, BVP4GraphSnap_Private(p->g, x, size), at);
}

static PetscBool HoldsU(const Graph *g, int form)
{
  for (int k = form; k < g->nterms; k++)
    if (g->term[k].j != NONE || HoldsField(g, g->term[k].coefficient)) return PETSC_TRUE;
  return PETSC_FALSE;
}

static PetscBool DependsOnX(const Graph *g, int form)
{
  for (int k = form; k < g->nterms; k++)
    if (IsImpulse(&g->term[k]) || !IsUniform(g, g->term[k].coefficient)) return PETSC_TRUE;
  return HoldsU(g, form);
}

static int ParsePrimes(Parser *p, int form)
{
  int count = 0;

  for (; p->token.kind == '\'' && !p->g->failed; BVP4ParserAdvance_Private(p)) {
    p->g->at = p->token.at;
    for (int k = 0; k < p->token.length && form != NONE; k++) BVP4FormDifferentiate_Private(p->g, form);
    count += p->token.length;
  }
  return count;
}

static void ExpectClosing(Parser *p, const char *open)
{
  const int  kind = p->token.kind;
  const char quoted[] = {'\'', strchr("()[]{}", *open)[1], '\'', 0};

  if (kind == TOKEN_END || kind == ';' || kind == '=') Fail(p->g, open, "this bracket is never closed");
  Expect(p, quoted[1], quoted);
}

static int ParseBracket(Parser *p)
{
  const char *open = p->token.at;
  int         form;

  BVP4ParserAdvance_Private(p);
  p->depth++;
  form = BVP4ParseSum_Private(p);
  ExpectClosing(p, open);
  p->depth--;
  return form;
}

static int ValueAt(Graph *g, int f, int place, int side)
{
  if (!g->node[f].rough) return BVP4GraphCompose_Private(g, f, place);
  if (HoldsVariables(g, f) && IsRealConstant(g, place)) {
    const PetscReal x = BVP4GraphSnap_Private(g, PetscRealPart(ValueOf(g, place)), g->node[place].size);

    if (x >= g->a && x <= g->b) return BVP4GraphPoint_Private(g, f, x, side);
  }
  return BVP4TableTake_Private(g, f, place, (PetscBool)(side == TAKEN_LEFT));
}

/* Whether the token is the sign in u(c+) or u(c-). */
static PetscBool AtSide(const Parser *p)
{
  const PetscBool sign = (PetscBool)(p->token.kind == '+' || p->token.kind == '-');

  return (PetscBool)(sign && p->depth && p->depth == p->place_depth && p->next[strspn(p->next, " ")] == ')');
}

/* Without an interval, replaces the form on top by a function that is not yet known. */
static PetscBool AwaitInterval(Graph *g, int form)
{
  if (g->has_interval) return PETSC_FALSE;
  g->nterms = form;
  PushFunction(g, NODE_UNKNOWN);
  return PETSC_TRUE;
}

/* Reads the bracket after a form that may take a place. */
static int ParseWhere(Parser *p, int form, int *side)
{
  Graph      *g = p->g;
  const char *open = p->token.at;
  PetscReal   x;
  const int   outer = p->place_depth;
  int         place;

  BVP4ParserAdvance_Private(p);
  p->place_depth = ++p->depth;
  if (BVP4AcceptInfinity_Private(p, &x)) {
    if (!HoldsU(g, form)) Fail(g, open, "at an infinite end, only u and its derivatives have limits");
    place = Constant(g, CheckPlace(g, x, open));
  } else place = BVP4FormCollapse_Private(g, BVP4ParseSum_Private(p), open, "the argument of a function");
  *side = 0;
  if (AtSide(p)) {
    *side = p->token.kind == '-' ? TAKEN_LEFT : TAKEN_RIGHT;
    if (place != NODE_UNKNOWN && !IsConstant(g, place)) Fail(g, p->token.at, "a side, as in u(1+), is for a place that is a constant");
    BVP4ParserAdvance_Private(p);
  }
  ExpectClosing(p, open);
  p->place_depth = outer;
  p->depth--;
  return place;
}

/* Takes the form on top at the place in the bracket that follows: u(0), (EI*u'')'(L), q(x), f(2*x). */
static void ParsePlace(Parser *p, int form, PetscBool callable)
{
  Graph      *g = p->g;
  const char *at = p->token.at;
  int         side;
  const int   place = ParseWhere(p, form, &side);
  PetscReal   x;

  g->at = at;
  if (g->failed || place == NODE_X) return;
  if (HoldsField(g, place) && !callable)
    Fail(g, at, "it is ambiguous whether this bracket is a factor or an argument; write a product with *, and a function as f(x) = ...");
  if (g->nterms == form + 1 && IsFunction(&g->term[form]) && !HoldsU(g, form)) {
    const int value = ValueAt(g, g->term[form].coefficient, place, side);

    g->term[form].coefficient = value;
    return;
  }
  if (AwaitInterval(g, form)) return;
  RequireKnown(g, place, at, "a place");
  if (!IsRealConstant(g, place))
    Fail(g, at, "what holds u, lambda or a delta can be taken only at x or at a constant place; for a product, write *");
  x = CheckPlace(g, BVP4GraphSnap_Private(g, PetscRealPart(ValueOf(g, place)), g->node[place].size), at);
  if (side && IsEnd(g, x)) Fail(g, at, "an end has only one side, so its place takes no sign");
  BVP4FormulaAt_Private(g, form, x, side);
}

/* Reads the place of moment(c) or shear(c), which stand where u'' and u''' do. */
static void ParseForce(Parser *p, const Token *name, int j)
{
  Graph    *g = p->g;
  const int form = g->nterms;

  BVP4FormPush_Private(g, (Term){.j = j, .coefficient = NODE_ONE, .at = name->at});
  ParsePlace(p, form, PETSC_FALSE);
  if (g->failed || AwaitInterval(g, form)) return;
  if (g->term[form].kind != TERM_VALUE)
    Fail(g, name->at, "%.*s takes a constant place, as in %.*s(0)", name->length, name->name, name->length, name->name);
  g->term[form].order |= TAKEN_FORCE;
}

/* Reads the bracket of integral(f) or integral(f, c, d). */
static void ParseIntegral(Parser *p, const char *at)
{
  Graph      *g = p->g;
  const char *open = p->token.at;
  PetscReal   from = g->a, to = g->b;
  int         form;

  BVP4ParserAdvance_Private(p);
  p->depth++;
  form = BVP4ParseSum_Private(p);
  if (Accept(p, ',')) {
    from = BVP4ParsePlace_Private(p);
    Expect(p, ',', "a comma and the upper limit, as in integral(u, 0, 1)");
    to = BVP4ParsePlace_Private(p);
  }
  if (!g->failed) ExpectClosing(p, open);
  p->depth--;
  g->at = at;
  if (g->failed || AwaitInterval(g, form)) return;
  if (from == to) Fail(g, at, "the two limits of this integral are the same");
  BVP4FormulaIntegrate_Private(g, form, PetscMin(from, to), PetscMax(from, to));
  if (from > to) BVP4FormNegate_Private(g, form, g->nterms);
}

/* Whether "(x)" comes next. */
static PetscBool AtX(const Parser *p)
{
  return (PetscBool)(p->token.kind == '(' && BVP4Glimpse_Private(p).lone_x);
}

/* Pushes what a name stands for, and returns whether a place may follow. */
static PetscBool PushName(Parser *p, const Token *name, const Definition *definition)
{
  Graph    *g = p->g;
  const int form = g->nterms;

  if (definition) {
    for (int k = 0; k < definition->nterms && !g->failed; k++) {
      Term term = g->term[definition->form + k];

      term.at = name->at;
      if (term.lambda) p->lambda = name->at;
      BVP4FormPush_Private(g, term);
    }
    if (definition->varies) p->varies = PETSC_TRUE;
    return (PetscBool)(definition->callable || definition->varies || DependsOnX(g, form) || AtX(p));
  }
  if (BVP4NameIsUnknown_Private(p, name)) {
    BVP4FormPush_Private(g, (Term){.coefficient = NODE_ONE, .at = name->at});
    return p->varies = PETSC_TRUE;
  }
  if (g->formulas && (IsName(name, "moment") || IsName(name, "shear"))) {
    PushFunction(g, Variable(g, IsName(name, "moment") ? VARIABLE_MOMENT : VARIABLE_SHEAR));
    return p->varies = PETSC_TRUE;
  }
  if (IsCalled(name, g->variable)) {
    PushFunction(g, NODE_X);
    p->varies = PETSC_TRUE;
    return PETSC_FALSE;
  }
  if (IsName(name, "lambda") && p->parameters.values) {
    const int last = p->parameters.count;

    PushFunction(g, BVP4GraphScalar_Private(g, (Scalar){.kind = SCALAR_PARAMETER, .value = p->parameters.values[last], .number = last}));
  } else if (IsName(name, "lambda")) {
    BVP4FormPush_Private(g, (Term){.j = NONE, .lambda = 1, .coefficient = NODE_ONE, .at = name->at});
    p->lambda = name->at;
  } else if (IsName(name, "pi")) PushFunction(g, Constant(g, PETSC_PI));
  else if (IsName(name, "e")) PushFunction(g, Constant(g, PetscExpReal(1)));
#if defined(PETSC_USE_COMPLEX)
  else if (IsName(name, "i")) PushFunction(g, Constant(g, PetscCMPLX(0, 1)));
#endif
  else if (p->lenient) {
    if (!p->unknown.at) p->unknown = *name;
    PushFunction(g, NODE_UNKNOWN);
    return PETSC_TRUE;
  } else BVP4NamesUnknown_Private(p, name);
  return PETSC_FALSE;
}

static int ParseArgument(Parser *p, const Builtin *builtin, const char *at)
{
  char         what[32];
  const int    form = BVP4ParseSum_Private(p);
  const size_t length = strlen(builtin->name);

  memcpy(what, builtin->name, length);
  memcpy(what + length, "()", 3);
  p->g->at = at;
  return BVP4FormCollapse_Private(p->g, form, at, what);
}

/* Parses the bracket of arguments, and pushes the result. */
static void ParseCall(Parser *p, const Builtin *builtin, const char *at, int primes)
{
  Graph          *g = p->g;
  const char     *open = p->token.at;
  const PetscBool impulse = (PetscBool)(builtin->kind == CALL_DELTA || (builtin->kind == CALL_STEP && primes));
  int             f;

  if (!Accept(p, '('))
    Fail(g, at, "%s is a function: write %s(...), and a power of it as %s(...)^2", builtin->name, builtin->name, builtin->name);
  if (primes && !impulse) Fail(g, at, "write the derivative as (%s(...))'", builtin->name);
  p->depth++;
  f = ParseArgument(p, builtin, at);
  if (builtin->kind >= CALL_POWER) {
    if (p->token.kind != ',')
      Fail(g, at, "%s takes two arguments%s", builtin->name, builtin->kind == CALL_BESSEL ? ", the order first" : "");
    for (int count = 1; (count < 2 || builtin->kind == CALL_EXTREME) && Accept(p, ','); count++) {
      f = BVP4BuiltinApply_Private(g, builtin, f, ParseArgument(p, builtin, at));
    }
  } else if (!impulse) f = BVP4BuiltinApply_Private(g, builtin, f, NONE);
  if (p->token.kind == ',')
    Fail(g, p->token.at, "too many arguments for %s, which takes %s%s", builtin->name, builtin->kind >= CALL_POWER ? "two" : "one",
         AtDecimalComma(p) ? "; the decimal mark is a point" : "");
  if (!g->failed) ExpectClosing(p, open);
  p->depth--;
  if (impulse) BVP4BuiltinPushDelta_Private(g, f, primes - (builtin->kind == CALL_STEP));
  else PushFunction(g, f);
}

static int ParsePostfix(Parser *p, Written *written)
{
  Graph      *g = p->g;
  const Token token = p->token;
  const int   form = g->nterms;
  PetscBool   takes_place = PETSC_FALSE, callable = PETSC_FALSE;

  g->at = token.at;
  if (Accept(p, TOKEN_NUMBER)) {
    written->number = PETSC_TRUE;
    PushFunction(g, BVP4GraphConstant_Private(g, token.value, 0));
    if (p->token.kind == '\'') Fail(g, p->token.at, "a prime cannot follow a number; it differentiates u, a name or a bracket");
  } else if (Accept(p, TOKEN_NAME)) {
    const Definition *definition = BVP4NamesFind_Private(p, &token);
    const Builtin    *builtin = definition ? NULL : BVP4BuiltinFind_Private(&token);
    const PetscBool   called = (PetscBool)(!definition && p->token.kind == '(');

    if (builtin) ParseCall(p, builtin, token.at, ParsePrimes(p, NONE));
    else if (called && IsName(&token, "integral")) ParseIntegral(p, token.at);
    else if (called && !g->formulas && IsName(&token, "moment")) ParseForce(p, &token, 2);
    else if (called && !g->formulas && IsName(&token, "shear")) ParseForce(p, &token, 3);
    else takes_place = PushName(p, &token, definition);
    callable = (PetscBool)(definition && definition->callable);
    written->named_constant = (PetscBool)(definition && !takes_place);
    (void)ParsePrimes(p, form);
  } else if (IsOpening(token.kind)) {
    (void)ParseBracket(p);
    /* (u + u')(x) may be meant as a product, so it takes a prime or a constant place to make it a value. */
    takes_place = (PetscBool)(ParsePrimes(p, form) > 0);
    if (!takes_place && p->token.kind == '(' && HoldsU(g, form)) {
      const Glimpse next = BVP4Glimpse_Private(p);

      takes_place = (PetscBool)(!next.u && !next.x);
    }
  } else BVP4ParserUnexpected_Private(p, "a number, a name or a bracket");
  if (takes_place && p->token.kind == '(') {
    ParsePlace(p, form, callable);
    (void)ParsePrimes(p, form);
  }
  return form;
}

static PetscBool HoldsLambda(const Graph *g, int form)
{
  for (int k = form; k < g->nterms; k++)
    if (g->term[k].lambda) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* Multiplies out a power of the form on top, which holds lambda. */
static void RaiseForm(Graph *g, int form, int exponent)
{
  const PetscReal n = PetscRealPart(ValueOf(g, exponent));
  const int       product = g->nterms;

  if (!IsRealConstant(g, exponent) || n != PetscFloorReal(n) || n < 0 || n > BVP4_MAX_DEGREE)
    Fail(g, g->at, "a power of lambda must be a whole number from 0 to %d", BVP4_MAX_DEGREE);
  PushFunction(g, NODE_ONE);
  for (int round = 0; !g->failed && round < (int)n; round++) {
    const int factor = g->nterms;

    for (int k = form; k < product; k++) BVP4FormPush_Private(g, g->term[k]);
    BVP4FormMultiply_Private(g, product, factor, PETSC_FALSE);
  }
  BVP4FormReplace_Private(g, form, product);
}

/* Whether the exponent that comes next is the 4 of u^(4), which is how many write a derivative. */
static PetscBool MayBeOrder(const Parser *p, int form)
{
  const Term *base = &p->g->term[form];

  if (p->g->failed || p->g->nterms != form + 1 || base->kind != TERM_FIELD || base->j != 0 || base->coefficient != NODE_ONE)
    return PETSC_FALSE;
  return (PetscBool)(p->token.kind == '(' && IsDigit(p->next[0]) && p->next[1] == ')');
}

static int ParsePower(Parser *p, Written *written)
{
  Graph      *g = p->g;
  const int   form = ParsePostfix(p, written);
  const Token token = p->token;
  Written     last = {0};
  int         exponent;

  written->varies = DependsOnX(g, form);
  if (!Accept(p, '^') && !Accept(p, TOKEN_SUPERSCRIPT)) return form;
  if (token.kind == '^' && MayBeOrder(p, form))
    Fail(g, token.at,
         "it is ambiguous whether this is a power or a derivative; write u^2 for the one, and primes, as in u'''', for the other");
  p->depth++;
  exponent = token.kind == '^' ? BVP4FormCollapse_Private(g, ParseSigned(p, &last), token.at, "an exponent") : Constant(g, token.length);
  p->depth--;
  if (g->failed) return form;
  *written = (Written){.named_constant = last.named_constant,
                       .varies = (PetscBool)(written->varies || last.varies),
                       .power = (PetscBool)(token.kind == '^' && p->last[-1] != ')'),
                       .constant_base = (PetscBool)!written->varies,
                       .constant_exponent = (PetscBool)!last.varies};
  written->base_e = (PetscBool)(g->nterms > form && ValueOf(g, g->term[form].coefficient) == PetscExpReal(1));
  if (exponent == NODE_ONE) return form;
  g->at = token.at;
  if (HoldsLambda(g, form) && !HoldsU(g, form) && !g->formulas && exponent != NODE_UNKNOWN) RaiseForm(g, form, exponent);
  else PushFunction(g, Pow(g, BVP4FormCollapse_Private(g, form, token.at, "a power"), exponent));
  return form;
}

static int ParseSigned(Parser *p, Written *written)
{
  PetscBool negative = PETSC_FALSE;
  int       form;

  if (p->depth > MAX_NESTING) Fail(p->g, p->token.at, "brackets and powers are nested deeper than the limit of %d", MAX_NESTING);
  if (p->g->failed) return p->g->nterms;
  for (; p->token.kind == '+' || p->token.kind == '-'; BVP4ParserAdvance_Private(p))
    negative = (PetscBool)(negative != (p->token.kind == '-'));
  form = ParsePower(p, written);
  if (negative) BVP4FormNegate_Private(p->g, form, p->g->nterms);
  return form;
}

static int ParseProduct(Parser *p)
{
  Graph    *g = p->g;
  Written   written = {0};
  const int form = ParseSigned(p, &written);

  for (;;) {
    const Token token = p->token;
    int         factor;

    written.end = p->last;
    if (!Accept(p, '*') && !Accept(p, '/') && !BVP4Juxtaposed_Private(p, &written)) return form;
    written = (Written){0};
    factor = ParseSigned(p, &written);
    written.divisor = (PetscBool)(token.kind == '/');
    g->at = token.at;
    if (written.divisor) {
      const int divisor = BVP4FormCollapse_Private(g, factor, token.at, "a denominator");

      if (divisor == NODE_ZERO) Fail(g, token.at, "this divides by zero, which is not finite");
      PushFunction(g, divisor);
    }
    BVP4FormProduct_Private(g, form, factor, written.divisor);
  }
}

int BVP4ParseSum_Private(Parser *p)
{
  Graph    *g = p->g;
  const int form = ParseProduct(p);
  int       count = 1;

  for (; !g->failed && (p->token.kind == '+' || p->token.kind == '-') && !AtSide(p); count++) {
    const PetscBool negative = (PetscBool)(p->token.kind == '-');
    int             term;

    BVP4ParserAdvance_Private(p);
    term = ParseProduct(p);
    if (negative) BVP4FormNegate_Private(g, term, g->nterms);
  }
  if (count > 1) BVP4FormCollect_Private(g, form);
  return form;
}
