/* The user's definitions, and what to say about a name that has none. */
#include "language/syntax/names.h"
#include "language/syntax/actions.h"
#include "language/syntax/functions.h"

enum {
  BYTES_PER_TYPO = 3, /* a short name is near too many others for a guess to help */
  MAX_TYPOS = 2,
  MAX_COMPARED = 32 /* bytes of a name that get a spelling check */
};

static const char *const reserved[] = {"x", "u", "lambda", "pi"};

static const struct {
  const char *name, *hint;
} hints[] = {
  {"i", "imaginary numbers need a build with complex scalars (VARIANT=complex)"},
  {"y", "the unknown is u, or else the one undefined name that carries primes"},
  {"w", "the unknown is u, or else the one undefined name that carries primes"},
  {"v", "the unknown is u, or else the one undefined name that carries primes"},
  {"t", "the variable is x, unless the interval names it, as in \"t = 0, 1\""},
  {"z", "the variable is x, unless the interval names it, as in \"z = 0, L\""},
  {"r", "the variable is x, unless the interval names it, as in \"r = 0, R\""},
  {"d", "derivatives are written with primes, as in u''"},
  {"du", "derivatives are written with primes, as in u''"},
  {"diff", "derivatives are written with primes, as in u''"},
  {"u_xx", "derivatives are written with primes, as in u''"},
  {"u_xxxx", "derivatives are written with primes, as in u''''"},
  {"H", "the unit step is step(x - c)"},
  {"heaviside", "the unit step is step(x - c)"},
  {"Heaviside", "the unit step is step(x - c)"},
  {"dirac", "a point load is delta(x - c)"},
  {"DiracDelta", "a point load is delta(x - c)"},
  {"inf", "values are finite; inf and -inf stand alone, as an end of the interval or the place of a condition"},
  {"infinity", "values are finite; inf and -inf stand alone, as an end of the interval or the place of a condition"},

  {"hinged", "the condition is called pinned(c) at an end and hinge(c) inside"},
  {"M", "a beam's moment is written moment(c) at a place, or EI*u''"},
  {"V", "a beam's shear is written shear(c) at a place, or (EI*u'')'"},
  {"moment", "it takes a place, as in moment(0)"},
  {"shear", "it takes a place, as in shear(0)"},
  {"integral", "it takes the integrand, as in integral(x*u) or integral(u, 0, 1)"},
  {"left", "a place is a number, such as 0, or a name from -bvp4_define"},
  {"right", "a place is a number, such as 1, or a name from -bvp4_define"},
  {"d4u", "derivatives are written with primes, as in u''''"},
  {"if", "there are no branches; step(x - c) is 0 before c and 1 from c on"},
  {"piecewise", "there are no branches; step(x - c) is 0 before c and 1 from c on"},
  {"simple", "the condition is called pinned(c)"},

  {"sliding", "the condition is called guided(c)"},
};

static const char *const conditions[] = {
  "clamped",           "pinned", "free",    "guided",  "support", "hinge", "spring", "periodic",
  "rotational_spring", "decays", "bounded", "regular", "fixed",   "pin",   "roller", "simply_supported"};

static int *Bucket(const Parser *p, const char name[], int length)
{
  unsigned hash = 0;

  for (int k = 0; k < length; k++) hash = (hash * 31 + (unsigned char)name[k]) % 16777213;
  return &p->definition[hash & (unsigned)(p->room - 1)].first;
}

static void Link(Parser *p, int k)
{
  int *bucket = Bucket(p, p->definition[k].name, p->definition[k].length);

  p->definition[k].next = *bucket;
  *bucket = k;
}

void BVP4NamesClear_Private(Parser *p)
{
  p->ndefinitions = 0;
  Do(p, .act = BVP4ActDrop_Private);
}

const Definition *BVP4NamesFind_Private(const Parser *p, const Token *name)
{
  if (!p->ndefinitions) return NULL;
  for (int k = *Bucket(p, name->name, name->length); k != NONE; k = p->definition[k].next) {
    const Definition *d = &p->definition[k];

    if (d->length == name->length && !memcmp(d->name, name->name, (size_t)d->length)) return d;
    p->g->work++;
  }
  return NULL;
}

void BVP4NamesDefine_Private(Parser *p, const Token *name, int form, PetscBool callable)
{
  Graph          *g = p->g;
  const PetscBool rehash = (PetscBool)(!p->ndefinitions || p->ndefinitions == p->room);
  Definition     *d;

  if (!BVP4GraphReserve_Private(g, &p->definition, &p->room, p->ndefinitions + 1, sizeof(Definition))) return;
  if (rehash) {
    for (int k = 0; k < p->room; k++) p->definition[k].first = NONE;
    for (int k = 0; k < p->ndefinitions; k++) Link(p, k);
  }
  d = &p->definition[p->ndefinitions];
  *d = (Definition){
    name->name, name->length, NONE, d->first, form, g->nterms - form, callable, p->varies, (PetscBool)(p->constant && !callable),
    PETSC_FALSE};
  Link(p, p->ndefinitions++);
}

PetscBool BVP4NameIsReserved_Private(const Token *name)
{
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(reserved); k++)
    if (IsName(name, reserved[k])) return PETSC_TRUE;
  return PETSC_FALSE;
}

PetscBool BVP4NameIsBuiltIn_Private(const Token *name)
{
  static const char *const others[] = {"e", "inf", "infinity", "integral", "moment", "shear"};

  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(others); k++)
    if (IsName(name, others[k])) return PETSC_TRUE;
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(conditions); k++)
    if (IsName(name, conditions[k])) return PETSC_TRUE;
  return (PetscBool)(BVP4NameIsReserved_Private(name) || BVP4BuiltinFind_Private(name) || (PetscDefined(USE_COMPLEX) && IsName(name, "i")));
}

/* Whether the definitions have this name on the left of an equals sign, even if they have not been read that far. */
static PetscBool IsDefinedLater(const Parser *p, const char definitions[], const Token *name)
{
  Parser    ahead = *p;
  PetscBool starts = PETSC_TRUE;
  int       depth = 0;

  if (!definitions) return PETSC_FALSE;
  for (BVP4ParserStart_Private(&ahead, definitions); ahead.token.kind != TOKEN_END && BVP4GraphSpend_Private(p->g, 1);
       BVP4ParserAdvance_Private(&ahead)) {
    const int kind = ahead.token.kind;

    if (starts && IsCalled(&ahead.token, (Name){name->name, name->length})) return PETSC_TRUE;
    depth += IsOpening(kind) - (kind == ')' || kind == ']' || kind == '}');
    starts = (PetscBool)(kind == ';' || (kind == ',' && !depth));
  }
  return PETSC_FALSE;
}

static PetscBool HasMeaning(const Parser *p, const Token *name)
{
  return (PetscBool)(BVP4NameIsReserved_Private(name) || IsCalled(name, p->g->variable) || IsName(name, "e") ||
                     BVP4BuiltinFind_Private(name) || BVP4NamesFind_Private(p, name) || IsDefinedLater(p, p->texts[2], name));
}

/* Whether a name may be a product whose last letter is the unknown, as EIw is. EI counts even where its definition was forgotten. */
static PetscBool MayBeProduct(const Parser *p, const Token *name)
{
  const Token front = {.kind = TOKEN_NAME, .name = name->name, .length = name->length - 1};

  if (front.length < 1 || front.length > MAX_COMPARED || IsDigit(name->name[front.length])) return PETSC_FALSE;
  return (PetscBool)(IsName(&front, "EI") || (HasMeaning(p, &front) && !BVP4BuiltinFind_Private(&front)));
}

/* Sets the first two names that carry primes and have no meaning, and returns whether u is absent. */
static PetscBool FindPrimed(const Parser *p, Token primed[2])
{
  Parser ahead = *p;

  for (int k = 0; k < 3; k++) {
    for (BVP4ParserStart_Private(&ahead, p->texts[k] ? p->texts[k] : ""); ahead.token.kind != TOKEN_END;) {
      const Token name = ahead.token;

      BVP4ParserAdvance_Private(&ahead);
      if (IsName(&name, "u")) return PETSC_FALSE;
      if (name.kind != TOKEN_NAME || ahead.token.kind != '\'' || primed[1].at) continue;
      if (!IsCalled(&name, (Name){primed[0].name, primed[0].length}) && !HasMeaning(p, &name)) primed[primed[0].at != NULL] = name;
    }
  }
  return PETSC_TRUE;
}

PetscBool BVP4NameIsUnknown_Private(Parser *p, const Token *name)
{
  Graph *g = p->g;
  Token  primed[2] = {{0}};

  if (IsName(name, "u") || IsCalled(name, g->unknown)) return PETSC_TRUE;
  if (BVP4NameIsReserved_Private(name) || IsCalled(name, g->variable) || !(p->texts[0] || p->texts[1])) return PETSC_FALSE;
  if (FindPrimed(p, primed) && primed[0].at) {
    if (MayBeProduct(p, &primed[0]))
      Fail(g, primed[0].at, "unknown name '%.*s'; did you mean %.*s*%c?", Shown(&primed[0]), primed[0].name, primed[0].length - 1,
           primed[0].name, primed[0].name[primed[0].length - 1]);
    if (primed[1].at)
      Fail(g, primed[1].at, "%.*s and %.*s both carry primes and have no definition; only one of them can be the unknown",
           Shown(&primed[0]), primed[0].name, Shown(&primed[1]), primed[1].name);
    g->unknown = (Name){primed[0].name, primed[0].length};
  }
  p->texts[0] = p->texts[1] = NULL;
  return IsCalled(name, g->unknown);
}

static int Lower(char c)
{
  return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/* The insertions, deletions, replacements and swaps of neighbours that turn s into t, whatever their case. */
static int Distance(const char s[], int m, const char t[], int n)
{
  int d[MAX_COMPARED + 1][MAX_COMPARED + 1];

  if (m > MAX_COMPARED || n > MAX_COMPARED) return MAX_COMPARED;
  for (int i = 0; i <= m; i++) {
    for (int j = 0; j <= n; j++) {
      d[i][j] = i + j;
      if (!i || !j) continue;
      d[i][j] = PetscMin(PetscMin(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + (Lower(s[i - 1]) != Lower(t[j - 1])));
      if (i > 1 && j > 1 && s[i - 1] == t[j - 2] && s[i - 2] == t[j - 1]) d[i][j] = PetscMin(d[i][j], d[i - 2][j - 2] + 1);
    }
  }
  return d[m][n];
}

static void Consider(const Token *name, const char candidate[], size_t length, Token *best, int *least)
{
  const int distance = Distance(name->name, name->length, candidate, (int)length);

  if (distance >= *least) return;
  *least = distance;
  *best = (Token){.name = candidate, .length = (int)length};
}

/* If the name is two known ones with the * left out, as EIu is, the length of the first; else 0. */
static int FirstFactor(const Parser *p, const Token *name)
{
  for (int k = 1; k < PetscMin(name->length, MAX_COMPARED); k++) {
    const Token parts[2] = {{.kind = TOKEN_NAME, .name = name->name, .length = k},
                            {.kind = TOKEN_NAME, .name = name->name + k, .length = name->length - k}};
    int         known = 0;

    for (int h = 0; h < 2; h++) known += BVP4NamesFind_Private(p, &parts[h]) || BVP4NameIsReserved_Private(&parts[h]);
    if (known == 2) return k;
  }
  return 0;
}

void BVP4NamesUnknown_Private(Parser *p, const Token *name)
{
  const int first = FirstFactor(p, name);
  int       least = 1 + PetscMin(name->length / BYTES_PER_TYPO, MAX_TYPOS);
  Token     best = {0};
  char      hint[200] = "define it in -bvp4_define, before its first use";

  for (int k = 0; k < p->ndefinitions; k++) Consider(name, p->definition[k].name, (size_t)p->definition[k].length, &best, &least);
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(reserved); k++) Consider(name, reserved[k], strlen(reserved[k]), &best, &least);
  for (int k = 0; BVP4BuiltinName_Private(k); k++)
    Consider(name, BVP4BuiltinName_Private(k), strlen(BVP4BuiltinName_Private(k)), &best, &least);
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(conditions); k++) {
    if (IsName(name, conditions[k])) Fail(p->g, name->at, "%s stands alone between semicolons, in -bvp4_conditions", conditions[k]);
    Consider(name, conditions[k], strlen(conditions[k]), &best, &least);
  }
  if (first) (void)snprintf(hint, sizeof(hint), "did you mean %.*s*%.*s?", first, name->name, Shown(name) - first, name->name + first);
  else if (best.name) (void)snprintf(hint, sizeof(hint), "did you mean %.*s?", best.length, best.name);
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(hints); k++) {
    if (!IsName(name, hints[k].name)) continue;
    (void)snprintf(hint, sizeof(hint), "%s%s", name->length == 1 ? "define it in -bvp4_define if it is yours; " : "", hints[k].hint);
  }
  if (IsName(name, "x"))
    (void)snprintf(hint, sizeof(hint), "the interval calls the variable %.*s", PetscMin(p->g->variable.length, SHOWN_BYTES),
                   p->g->variable.text);
  Fail(p->g, name->at, "unknown name '%.*s'; %s", Shown(name), name->name, hint);
}
