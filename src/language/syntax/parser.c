/* Recursive descent for the grammar in parser.h. Only brackets and exponents recurse, to a checked depth. */
#include "language/syntax/parser.h"
#include "language/graph/variables.h"
#include "language/syntax/actions.h"
#include "language/syntax/functions.h"
#include "language/syntax/juxtapose.h"
#include "language/syntax/names.h"

static int ParseSigned(Parser *p, Written *written);

static void PushNumber(Parser *p, Twofold value, const char *at)
{
  Do(p, .act = BVP4ActNumber_Private, .form = p->g->nterms, .at = at, .value = value);
}

/* Pushes inf or -inf, if it comes next and stands alone. */
static PetscBool AcceptInfinity(Parser *p)
{
  const Token first = p->token;
  const char *next = p->next;

  if (!Accept(p, '-')) (void)Accept(p, '+');
  if ((IsName(&p->token, "inf") || IsName(&p->token, "infinity")) && !BVP4NamesFind_Private(p, &p->token)) {
    BVP4ParserAdvance_Private(p);
    if (p->token.kind == TOKEN_END || p->token.kind == ',' || p->token.kind == ')' || p->token.kind == ']') {
      PushNumber(p, Exactly(first.kind == '-' ? -BVP4_HORIZON : BVP4_HORIZON), first.at);
      p->constant = PETSC_FALSE;
      return PETSC_TRUE;
    }
  }
  if (p->g->failed) return PETSC_FALSE;
  p->token = first;
  p->next = next;
  return PETSC_FALSE;
}

void BVP4ParseReal_Private(Parser *p, const char what[], PetscBool infinite)
{
  const char *at = p->token.at;
  const int   form = p->g->nterms;

  if (infinite && AcceptInfinity(p)) return;
  (void)BVP4ParseSum_Private(p);
  if (p->unknown.at && !p->g->failed && p->g->term[form].coefficient == NODE_UNKNOWN) BVP4NamesUnknown_Private(p, &p->unknown);
  Do(p, .act = BVP4ActReal_Private, .form = form, .at = at, .data = what);
}

void BVP4ParsePlace_Private(Parser *p)
{
  const char *at = p->token.at;
  const int   form = p->g->nterms;

  BVP4ParseReal_Private(p, "the place", PETSC_TRUE);
  Do(p, .act = BVP4ActPlace_Private, .form = form, .at = at);
}

/* Returns their number. They differentiate the form, unless that is NONE. */
static int ParsePrimes(Parser *p, int form)
{
  int count = 0;

  for (; p->token.kind == '\'' && !p->g->failed; BVP4ParserAdvance_Private(p)) {
    if (form != NONE) Do(p, .act = BVP4ActDifferentiate_Private, .form = form, .n = p->token.length, .at = p->token.at);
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

static void ParseBracket(Parser *p)
{
  const char *open = p->token.at;

  BVP4ParserAdvance_Private(p);
  p->depth++;
  (void)BVP4ParseSum_Private(p);
  ExpectClosing(p, open);
  p->depth--;
}

/* Whether the token is the sign in u(c+) or u(c-). */
static PetscBool AtSide(const Parser *p)
{
  const PetscBool sign = (PetscBool)(p->token.kind == '+' || p->token.kind == '-');

  return (PetscBool)(sign && p->depth && p->depth == p->place_depth && p->next[strspn(p->next, " ")] == ')');
}

/* Takes the form on top at the place in the bracket that follows: u(0), (EI*u'')'(L), q(x), f(2*x). */
static void ParsePlace(Parser *p, int form, PetscBool callable)
{
  Graph          *g = p->g;
  const char     *open = p->token.at;
  const int       outer = p->place_depth, place = g->nterms;
  const PetscBool holds_u = FormHoldsU(g, form);
  int             how = callable ? TAKEN_BY_CALL : 0;

  BVP4ParserAdvance_Private(p);
  p->place_depth = ++p->depth;
  if (AcceptInfinity(p)) {
    if (!holds_u) Fail(g, open, "at an infinite end, only u and its derivatives have limits");
    Do(p, .act = BVP4ActPlace_Private, .form = place, .at = open);
  } else Do(p, .act = BVP4ActCollapse_Private, .form = BVP4ParseSum_Private(p), .at = open, .data = "the argument of a function");
  if (AtSide(p)) {
    how |= p->token.kind == '-' ? TAKEN_LEFT : TAKEN_RIGHT;
    Do(p, .act = BVP4ActSide_Private, .form = place, .at = p->token.at);
    BVP4ParserAdvance_Private(p);
  }
  ExpectClosing(p, open);
  p->place_depth = outer;
  p->depth--;
  Do(p, .act = BVP4ActTake_Private, .form = form, .n = how, .at = open);
}

/* Reads the place of moment(c) or shear(c), which stand where u'' and u''' do. */
static void ParseForce(Parser *p, const char *at, int j)
{
  const int form = p->g->nterms;

  p->constant = PETSC_FALSE;
  Do(p, .act = BVP4ActUnknown_Private, .form = form, .n = j, .at = at);
  ParsePlace(p, form, PETSC_FALSE);
  Do(p, .act = BVP4ActForce_Private, .form = form, .n = j, .at = at);
}

/* Reads the bracket of integral(f) or integral(f, c, d). */
static void ParseIntegral(Parser *p, const char *at)
{
  const char *open = p->token.at;
  int         form;
  PetscBool   limits;

  BVP4ParserAdvance_Private(p);
  p->depth++;
  form = BVP4ParseSum_Private(p);
  limits = Accept(p, ',');
  if (limits) {
    BVP4ParsePlace_Private(p);
    Expect(p, ',', "a comma and the upper limit, as in integral(u, 0, 1)");
    BVP4ParsePlace_Private(p);
  }
  if (!p->g->failed) ExpectClosing(p, open);
  p->depth--;
  Do(p, .act = BVP4ActIntegrate_Private, .form = form, .n = (int)limits, .at = at);
}

/* Whether "(x)" comes next. */
static PetscBool AtX(const Parser *p)
{
  return (PetscBool)(p->token.kind == '(' && BVP4Glimpse_Private(p).lone_x);
}

/* Each pushes what a name stands for, and returns whether a place may follow. */
static PetscBool PushDefined(Parser *p, const Token *name, const Definition *definition)
{
  const int form = p->g->nterms;

  Do(p, .act = BVP4ActCopy_Private, .form = form, .at = name->at, .range = {definition->form, definition->form + definition->nterms});
  if (definition->varies) p->varies = PETSC_TRUE;
  if (!definition->constant) p->constant = PETSC_FALSE;
  return (PetscBool)(definition->callable || definition->varies || FormDependsOnX(p->g, form) || AtX(p));
}

static PetscBool PushUndefined(Parser *p, const Token *name)
{
  Graph          *g = p->g;
  const int       form = g->nterms;
  const PetscBool constant = p->constant;

  p->constant = PETSC_FALSE;
  if (BVP4NameIsUnknown_Private(p, name)) {
    Do(p, .act = BVP4ActUnknown_Private, .form = form, .at = name->at);
    return p->varies = PETSC_TRUE;
  }
  if (g->formulas && (IsName(name, "moment") || IsName(name, "shear"))) { /* results have no script */
    PushFunction(g, Variable(g, IsName(name, "moment") ? VARIABLE_MOMENT : VARIABLE_SHEAR));
    return p->varies = PETSC_TRUE;
  }
  if (IsCalled(name, g->variable)) {
    Do(p, .act = BVP4ActNode_Private, .form = form, .n = NODE_X, .at = name->at);
    p->varies = PETSC_TRUE;
  } else if (IsName(name, "lambda")) Do(p, .act = BVP4ActLambda_Private, .form = form, .at = name->at);
  else if (IsName(name, "pi") || IsName(name, "e")) {
    PushNumber(p, Exactly(IsName(name, "pi") ? PETSC_PI : PetscExpReal(1)), name->at);
    p->constant = constant;
#if defined(PETSC_USE_COMPLEX)
  } else if (IsName(name, "i")) {
    PushNumber(p, Exactly(PetscCMPLX(0, 1)), name->at);
    p->constant = constant;
#endif
  } else if (p->lenient) {
    if (!p->unknown.at) p->unknown = *name;
    Do(p, .act = BVP4ActNode_Private, .form = form, .n = NODE_UNKNOWN, .at = name->at);
    return PETSC_TRUE;
  } else BVP4NamesUnknown_Private(p, name);
  return PETSC_FALSE;
}

static void ParseArgument(Parser *p, const Builtin *builtin, const char *at)
{
  Do(p, .act = BVP4ActArgument_Private, .form = BVP4ParseSum_Private(p), .at = at, .data = builtin);
}

/* Parses the bracket of arguments, and pushes the result. */
static void ParseCall(Parser *p, const Builtin *builtin, const char *at, int primes)
{
  Graph          *g = p->g;
  const char     *open = p->token.at;
  const PetscBool impulse = (PetscBool)(builtin->kind == CALL_DELTA || (builtin->kind == CALL_STEP && primes));
  const Step      call = {.act = BVP4ActCall_Private, .form = g->nterms, .data = builtin};

  if (!Accept(p, '('))
    Fail(g, at, "%s is a function: write %s(...), and a power of it as %s(...)^2", builtin->name, builtin->name, builtin->name);
  if (primes && !impulse) Fail(g, at, "write the derivative as (%s(...))'", builtin->name);
  p->depth++;
  ParseArgument(p, builtin, at);
  if (builtin->kind >= CALL_POWER) {
    if (p->token.kind != ',')
      Fail(g, at, "%s takes two arguments%s", builtin->name, builtin->kind == CALL_BESSEL ? ", the order first" : "");
    for (int count = 1; (count < 2 || builtin->kind == CALL_EXTREME) && Accept(p, ','); count++) {
      ParseArgument(p, builtin, at);
      BVP4Do_Private(p, call);
    }
  } else if (!impulse) BVP4Do_Private(p, call);
  if (p->token.kind == ',')
    Fail(g, p->token.at, "too many arguments for %s, which takes %s%s", builtin->name, builtin->kind >= CALL_POWER ? "two" : "one",
         AtDecimalComma(p) ? "; the decimal mark is a point" : "");
  if (!g->failed) ExpectClosing(p, open);
  p->depth--;
  if (impulse) Do(p, .act = BVP4ActDelta_Private, .form = call.form, .n = primes - (builtin->kind == CALL_STEP));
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
    PushNumber(p, token.value, token.at);
    if (p->token.kind == '\'') Fail(g, p->token.at, "a prime cannot follow a number; it differentiates u, a name or a bracket");
  } else if (Accept(p, TOKEN_NAME)) {
    const Definition *definition = BVP4NamesFind_Private(p, &token);
    const Builtin    *builtin = definition ? NULL : BVP4BuiltinFind_Private(&token);
    const PetscBool   called = (PetscBool)(!definition && p->token.kind == '(');

    if (builtin) ParseCall(p, builtin, token.at, ParsePrimes(p, NONE));
    else if (called && IsName(&token, "integral")) ParseIntegral(p, token.at);
    else if (called && !g->formulas && IsName(&token, "moment")) ParseForce(p, token.at, 2);
    else if (called && !g->formulas && IsName(&token, "shear")) ParseForce(p, token.at, 3);
    else takes_place = definition ? PushDefined(p, &token, definition) : PushUndefined(p, &token);
    callable = (PetscBool)(definition && definition->callable);
    written->named_constant = (PetscBool)(definition && !takes_place);
    (void)ParsePrimes(p, form);
  } else if (IsOpening(token.kind)) {
    ParseBracket(p);
    /* (u + u')(x) may be meant as a product, so it takes a prime or a constant place to make it a value. */
    takes_place = (PetscBool)(ParsePrimes(p, form) > 0);
    if (!takes_place && p->token.kind == '(' && FormHoldsU(g, form)) {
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

static int ParsePower(Parser *p, Written *written)
{
  Graph      *g = p->g;
  const int   form = ParsePostfix(p, written);
  const Token token = p->token;
  Written     last = {0};
  PetscBool   base_e;

  written->varies = FormDependsOnX(g, form);
  if (!Accept(p, '^') && !Accept(p, TOKEN_SUPERSCRIPT)) return form;
  base_e = FormStartsWithE(g, form);
  /* u^(4) is how many write a derivative. */
  if (token.kind == '^' && p->token.kind == '(' && IsDigit(p->next[0]) && p->next[1] == ')')
    Do(p, .act = BVP4ActBase_Private, .form = form, .at = token.at);
  p->depth++;
  if (token.kind == '^') Do(p, .act = BVP4ActCollapse_Private, .form = ParseSigned(p, &last), .at = token.at, .data = "an exponent");
  else PushNumber(p, Exactly(token.length), token.at);
  p->depth--;
  *written = (Written){.named_constant = last.named_constant,
                       .varies = (PetscBool)(written->varies || last.varies),
                       .power = (PetscBool)(token.kind == '^' && p->last[-1] != ')'),
                       .constant_base = (PetscBool)!written->varies,
                       .base_e = base_e,
                       .constant_exponent = (PetscBool)!last.varies};
  Do(p, .act = BVP4ActRaise_Private, .form = form, .at = token.at);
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
  if (negative) Do(p, .act = BVP4ActNegate_Private, .form = form);
  return form;
}

static int ParseProduct(Parser *p)
{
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
    Do(p, .act = written.divisor ? BVP4ActDivide_Private : BVP4ActMultiply_Private, .form = form, .n = factor, .at = token.at);
  }
}

int BVP4ParseSum_Private(Parser *p)
{
  const int form = ParseProduct(p);
  int       count = 1;

  for (; !p->g->failed && (p->token.kind == '+' || p->token.kind == '-') && !AtSide(p); count++) {
    const PetscBool negative = (PetscBool)(p->token.kind == '-');
    int             term;

    BVP4ParserAdvance_Private(p);
    term = ParseProduct(p);
    if (negative) Do(p, .act = BVP4ActNegate_Private, .form = term);
  }
  if (count > 1) Do(p, .act = BVP4ActCollect_Private, .form = form);
  return form;
}
