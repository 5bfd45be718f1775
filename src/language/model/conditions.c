/* From the text of the conditions to their terms, the types of the ends, and the springs. */
#include "language/model/conditions.h"
#include "language/graph/program.h"
#include "language/graph/variables.h"
#include "language/model/roles.h"
#include "language/syntax/formula.h"
#include "language/syntax/names.h"
#include "language/syntax/parser.h"
#include "language/syntax/print.h"

enum {
  MAX_CHAIN = 32
};

/* What a named condition sets to zero. The first three are u^(j). */
typedef enum {
  QUANTITY_DEFLECTION,
  QUANTITY_SLOPE,
  QUANTITY_CURVATURE,
  QUANTITY_THIRD,
  QUANTITY_MOMENT,
  QUANTITY_SHEAR
} Quantity;

static const struct {
  const char *name;
  Quantity    zero[2];
} named_ends[] = {
  {"clamped", {QUANTITY_DEFLECTION, QUANTITY_SLOPE}},
  {"pinned", {QUANTITY_DEFLECTION, QUANTITY_CURVATURE}},
  {"free", {QUANTITY_MOMENT, QUANTITY_SHEAR}},
  {"guided", {QUANTITY_SLOPE, QUANTITY_SHEAR}},
};

static const struct {
  const char *name;
  int         end; /* in named_ends */
} synonyms[] = {{"fixed", 0}, {"pin", 1}, {"roller", 1}, {"simply_supported", 1}};

typedef struct {
  Problem *problem;
  Parser  *p;
  Graph   *g;
  Line     line;
} Reader;

/* Starts a condition without terms. */
static void Begin(Reader *r, Role role, PetscReal x, const char *at)
{
  AddCondition(r->problem, (Condition){role, r->problem->nterms, 0, r->problem->nconditions, x, at});
}

/* Adds a term to the last condition. */
static void Append(Reader *r, Term term)
{
  Problem *problem = r->problem;
  if (!BVP4GraphReserve_Private(r->g, &problem->term, &problem->room.term, problem->nterms + 1, sizeof(Term))) return;
  problem->term[problem->nterms++] = term;
  problem->condition[problem->nconditions - 1].count++;
}

static void Keep(Reader *r, Term term)
{
  if (term.coefficient != NODE_ZERO) Append(r, term);
}

static void KeepQuantity(Reader *r, PetscReal x, Quantity quantity, int factor, const char *at)
{
  const PetscBool force = (PetscBool)(quantity >= QUANTITY_MOMENT);

  Keep(
    r,
    (Term){
      .kind = TERM_VALUE, .j = (int)quantity - (force ? 2 : 0), .order = force ? TAKEN_FORCE : 0, .coefficient = factor, .x = x, .at = at});
}

static PetscBool LacksStiffness(Reader *r, PetscReal x)
{
  return (PetscBool)(BVP4GraphValueAt_Private(r->g, r->problem->frame[FRAME_C], x, TAKEN_RIGHT, NULL) == 0);
}

/* Where the stiffness is zero, a smooth u has M = m and V = dc u'' + (P + lambda Q + ...) u' + v. */
static PetscBool ShearHoldsU(Reader *r, PetscReal x)
{
  for (int k = 0; k <= r->problem->equation_degree; k++)
    if (SampleAt(r->g, r->problem->frame[FrameAxial(k)], PETSC_FALSE, x) != 0) return PETSC_TRUE;
  return (PetscBool)(SampleAt(r->g, r->problem->frame[FRAME_DC], PETSC_FALSE, x) != 0);
}

static void RequireStiffness(Reader *r, PetscReal x, const char *at)
{
  if (LacksStiffness(r, x))
    Fail(r->g, at,
         "the stiffness is zero at x = %.15g, so the moment and the shear give no condition there; free(c) and regular(c) keep u smooth",
         (double)x);
}

static void RequireBeam(Reader *r, const char name[], const char *at)
{
  if (r->problem->text->beam) return;
  Fail(r->g, at,
       "%s needs a beam, an equation (c*u'')'' + (P*u')' + k*u = f given as text, with a stiffness that varies "
       "inside the bracket; otherwise write out the conditions on u'' and u'''",
       name);
}

/* Reads "name(place" and echoes it. */
static PetscReal ParsePlace(Reader *r)
{
  const Token name = r->p->token;
  char        opening[32] = "";
  PetscReal   x;

  BVP4ParserAdvance_Private(r->p);
  Expect(r->p, '(', "the place in brackets");
  r->p->depth++;
  x = BVP4ParsePlace_Private(r->p);
  memcpy(opening, name.name, (size_t)name.length); /* one of the conditions' names */
  BVP4LineAdd_Private(&r->line, opening);
  BVP4LineAdd_Private(&r->line, "(");
  BVP4LineAddPlace_Private(&r->line, r->g, x);
  return x;
}

static PetscReal ParseFinitePlace(Reader *r)
{
  const Token     name = r->p->token;
  const PetscReal x = ParsePlace(r);

  if (IsInfiniteEnd(r->g, x))
    Fail(r->g, name.at, "%.*s() needs a finite place; at an infinite end there are decays(), bounded() and limits such as u(inf) = 0",
         name.length, name.name);
  return x;
}

static void CloseBracket(Reader *r)
{
  if (r->p->token.kind == ',')
    Fail(r->g, r->p->token.at, "too many arguments: give each place its own condition%s",
         AtDecimalComma(r->p) ? "; the decimal mark is a point" : "");
  Expect(r->p, ')', "')'");
  r->p->depth--;
  BVP4LineAdd_Private(&r->line, ")");
}

static void SetEndType(Reader *r, int end, BVP4EndType type, const char *at)
{
  BVP4EndType *held = &r->problem->end[end];

  if (*held != BVP4_END_PLAIN && *held != type) Fail(r->g, at, "an end takes decays() or bounded(), not both");
  *held = type;
}

static void ParseOpenEnd(Reader *r, BVP4EndType type)
{
  const Token     name = r->p->token;
  const PetscReal x = type == BVP4_END_REGULAR ? ParseFinitePlace(r) : ParsePlace(r);

  CloseBracket(r);
  if (type != BVP4_END_REGULAR && !IsInfiniteEnd(r->g, x))
    Fail(r->g, name.at, "%.*s() is for an infinite end, as in -bvp4_interval 0,inf with %.*s(inf)", name.length, name.name, name.length,
         name.name);
  if (type == BVP4_END_REGULAR && r->problem->nonlinear)
    Fail(r->g, name.at,
         "a nonlinear problem takes no regular(); write out what it means, as in u'(0) = 0; u'''(0) = 0 at the centre of a disc");
  if (!IsEnd(r->g, x)) Fail(r->g, name.at, "regular() is for an end of the interval at which the equation is singular");
  if (type == BVP4_END_REGULAR && r->problem->text->beam && !r->problem->text->has_equation)
    Fail(r->g, name.at, "regular() needs the slopes of the stiffness, which a beam from BVP4SetBeam() lacks; give the equation as text");
  SetEndType(r, x == r->g->b, type, name.at);
}

static void AddFreeTip(Reader *r, int end, const char *at)
{
  Graph          *g = r->g;
  const PetscReal x = end ? g->b : g->a;
  const int      *frame = r->problem->frame;
  const PetscBool holds_u = ShearHoldsU(r, x);

  SetEndType(r, end, BVP4_END_REGULAR, at);
  if (SampleAt(g, frame[FRAME_M], PETSC_FALSE, x) != 0 || (!holds_u && SampleAt(g, frame[FRAME_V], PETSC_FALSE, x) != 0))
    Fail(g, at, "the stiffness is zero at x = %.15g, so no smooth u cancels what is imposed on the moment or the shear there", (double)x);
  if (!holds_u) return;
  Begin(r, ROLE_END, g->a, at);
  KeepQuantity(r, x, QUANTITY_SHEAR, NODE_ONE, at);
}

static void ParseNamed(Reader *r, const char name[], const Quantity zero[2])
{
  const char     *at = r->p->token.at;
  const PetscReal x = ParseFinitePlace(r);
  char            what[32];

  CloseBracket(r);
  if (!IsEnd(r->g, x)) {
    if (zero[0] != QUANTITY_DEFLECTION)
      Fail(r->g, at, "the condition %s() is for an end of the interval; inside there are support(c), clamped(c), hinge(c) and u'(c) = 0",
           name);
    Begin(r, ROLE_SUPPORT, x, at);
    if (zero[1] == QUANTITY_SLOPE) Begin(r, ROLE_SLOPE, x, at);
    return;
  }
  if (zero[1] == QUANTITY_SHEAR && !r->problem->text->beam) {
    (void)snprintf(what, sizeof(what), "the condition %s()", name);
    RequireBeam(r, what, at);
  }
  if (zero[0] == QUANTITY_MOMENT && LacksStiffness(r, x)) {
    AddFreeTip(r, x == r->g->b, at);
    return;
  }
  if (zero[1] == QUANTITY_SHEAR) RequireStiffness(r, x, at);
  for (int k = 0; k < 2; k++) {
    /* A pin carries no moment. Where that is the same as u'' = 0, the latter serves an end of zero stiffness too. */
    const PetscBool bent = (PetscBool)(zero[k] == QUANTITY_CURVATURE && r->problem->frame[FRAME_M] != NODE_ZERO);

    Begin(r, ROLE_END, r->g->a, at);
    KeepQuantity(r, x, bent ? QUANTITY_MOMENT : zero[k], NODE_ONE, at);
  }
}

/* The ends are joined as any two panels are. */
static void ParsePeriodic(Reader *r)
{
  const char *at = r->p->token.at;

  BVP4ParserAdvance_Private(r->p);
  if (r->p->token.kind == '(') Fail(r->g, r->p->token.at, "periodic takes no place: it joins the two ends");
  if (IsUnbounded(r->g)) Fail(r->g, at, "periodic needs a finite interval, which is one period");
  BVP4LineAdd_Private(&r->line, "periodic");
  for (int end = 0; end < 2 && r->problem->text->beam; end++) RequireStiffness(r, end ? r->g->b : r->g->a, at);
  for (int j = 0; j < 4; j++) {
    const Quantity quantity = (Quantity)(j >= 2 && r->problem->text->beam ? j + 2 : j);

    Begin(r, ROLE_END, r->g->a, at);
    KeepQuantity(r, r->g->a, quantity, NODE_ONE, at);
    KeepQuantity(r, r->g->b, quantity, Constant(r->g, -1), at);
  }
}

/* Reads a constant, or a polynomial in lambda, onto the stack, and echoes it. */
static int ParseStiffness(Reader *r, const char *at)
{
  Graph    *g = r->g;
  const int form = BVP4ParseSum_Private(r->p);

  BVP4LineAdd_Private(&r->line, ", ");
  for (int k = form; k < g->nterms && !g->failed; k++) {
    const Term *term = &g->term[k];

    if (term->kind != TERM_FIELD || term->j != NONE || !IsUniform(g, term->coefficient))
      Fail(g, at, "a spring's stiffness must be a constant");
    if (HoldsVariables(g, term->coefficient) && !r->problem->nonlinear) FoundNonlinear(r->problem);
    BVP4LineAdd_Private(&r->line, k > form ? " + " : "");
    BVP4LineAddNode_Private(&r->line, g, term->coefficient);
    if (!term->lambda) continue;
    BVP4LineAdd_Private(&r->line, "*");
    BVP4LineAddLambda_Private(&r->line, term->lambda);
  }
  return form;
}

static void ParseFixture(Reader *r, Role role)
{
  Graph          *g = r->g;
  const Token     name = r->p->token;
  const PetscReal x = ParseFinitePlace(r);

  Begin(r, role, x, name.at);
  if (role == ROLE_HINGE && Accept(r->p, ',')) {
    const int form = ParseStiffness(r, name.at);

    RequireBeam(r, "a spring across a hinge", name.at);
    for (int k = form; k < g->nterms && !g->failed; k++) {
      if (!IsFinite(ValueOf(g, g->term[k].coefficient))) Fail(g, name.at, "a spring's stiffness must be finite");
      Keep(r, g->term[k]);
    }
    g->nterms = form;
  }
  CloseBracket(r);
  if (IsEnd(g, x))
    Fail(g, name.at, "%.*s() is for a place inside; at an end the condition is pinned(%.15g)", name.length, name.name, (double)x);
}

/* Leaves the term k u delta on the stack, or for a spring against the slope -(k u' delta)'. */
static void ParseSpring(Reader *r, PetscBool rotational)
{
  Graph          *g = r->g;
  const char     *at = r->p->token.at;
  const PetscReal x = ParseFinitePlace(r);
  int             form;

  Expect(r->p, ',', "a comma and the stiffness, as in spring(c, k)");
  form = ParseStiffness(r, at);
  for (Term *term = g->term + form; term < g->term + g->nterms; term++) {
    *term = (Term){.kind = rotational ? TERM_DOUBLET : TERM_DELTA,
                   .j = rotational,
                   .lambda = term->lambda,
                   .coefficient = term->coefficient,
                   .x = x,
                   .at = at};
  }
  if (rotational) BVP4FormNegate_Private(g, form, g->nterms);
  CloseBracket(r);
  if (!r->problem->text->has_equation && !r->problem->text->beam)
    Fail(g, at, "a spring needs a beam or the equation as text, to know the stiffness that it acts against");
}

/* Whether all values of a form are at one place, and it holds no integral. The place has a side only if they all have that one. */
static PetscBool FindPlace(const Graph *g, int form, PetscReal *x, int *side)
{
  PetscBool found = PETSC_FALSE;

  for (const Term *term = g->term + form; term < g->term + g->nterms; term++) {
    if (term->kind != TERM_VALUE) continue;
    if (IsTaken(term, TAKEN_INTEGRAL) || (found && term->x != *x)) return PETSC_FALSE;
    *side = found && *side != (term->order & TAKEN_SIDE) ? 0 : term->order & TAKEN_SIDE;
    *x = term->x;
    found = PETSC_TRUE;
  }
  return found;
}

/* At an infinite end, a condition is the limit of one derivative. */
static void CheckLimit(Graph *g, int form)
{
  const Term *limit = NULL;
  int         others = 0;

  for (const Term *term = g->term + form; term < g->term + g->nterms; term++) {
    if (term->coefficient == NODE_ZERO) continue;
    if (!limit && term->kind == TERM_VALUE && IsInfiniteEnd(g, term->x)) limit = term;
    else others += term->j != NONE;
    others += term->lambda || IsTaken(term, TAKEN_FORCE) || !IsConstant(g, term->coefficient);
  }
  if (limit && others)
    Fail(g, limit->at, "a condition at an infinite end sets the limit of u or of one derivative to a number, as in u'(inf) = 1");
}

static void CheckTerm(Reader *r, const Term *term)
{
  Graph *g = r->g;

  if (term->kind == TERM_OFFSET || (term->kind == TERM_FIELD && term->j != NONE))
    Fail(g, term->at, "a condition takes u at an end or another place, as in u'(%.15g)", IsInfiniteEnd(g, g->a) ? 0.0 : (double)g->a);
  if (IsImpulse(term)) Fail(g, term->at, "a delta belongs in the equation, not in a condition");
  if (term->j == 4) Fail(g, term->at, "a condition may hold derivatives of u up to the third only");
  if (term->lambda && term->j == NONE) Fail(g, term->at, "lambda must multiply u or one of its derivatives");
  if (!IsTaken(term, TAKEN_FORCE)) return;
  RequireBeam(r, term->j == 2 ? "moment()" : "shear()", term->at);
  if (IsEnd(g, term->x) && (term->j == 2 || !ShearHoldsU(r, term->x))) RequireStiffness(r, term->x, term->at);
}

/* Adds a term of weight zero for each value and each integral in f, from which the condition's role follows as a linear one's does. */
static void MarkValues(Reader *r, int f)
{
  Graph    *g = r->g;
  const int count = BVP4GraphWalk_Private(g, WALK_VALUES, 1, &f);

  for (int k = 0; k < count; k++) {
    const Scalar  *scalar = ScalarOf(g, g->order[k]);
    const unsigned holds = scalar ? g->node[scalar->f].holds : 0;

    for (int j = 0; j < VARIABLE_STATES; j++) {
      const int how = scalar && scalar->kind == SCALAR_INTEGRAL ? TAKEN_INTEGRAL : j >= VARIABLE_MOMENT ? TAKEN_FORCE : 0;

      if (holds & (1U << j))
        BVP4FormPush_Private(
          g,
          (Term){.kind = TERM_VALUE, .j = j < VARIABLE_MOMENT ? j : j - 3, .order = how | scalar->side, .x = scalar->x, .at = scalar->at});
    }
  }
}

/* Pops a condition that is not linear. It keeps one term for all of it. */
static void AddFormula(Reader *r, int form, const char *at)
{
  Graph    *g = r->g;
  const int top = g->nterms;
  PetscReal x = g->a;
  int       side = 0, f = NODE_ZERO;
  PetscBool placed, inside = PETSC_FALSE;

  BVP4LineAddEquation_Private(&r->line, g, form);
  for (int k = form; k < top && !g->failed; k++) {
    Term term = g->term[k];

    CheckTerm(r, &term);
    if (HoldsField(g, term.coefficient) && !IsTaken(&term, TAKEN_INTEGRAL))
      Fail(g, term.at, "a condition takes u at an end or another place, as in u(0)^2");
    if (term.lambda) Fail(g, term.at, "a nonlinear problem takes no lambda");
    if (term.kind == TERM_VALUE && !IsTaken(&term, TAKEN_INTEGRAL))
      term.coefficient = BVP4GraphPoint_Private(g, term.coefficient, term.x, term.order & TAKEN_SIDE);
    f = Add(g, f, BVP4TermCollapse_Private(g, term));
  }
  g->nterms = form;
  MarkValues(r, f);
  placed = FindPlace(g, form, &x, &side);
  if (!IsUniform(g, f) && !placed) Fail(g, at, "this depends on x, and the condition is not at one end or place");
  Begin(r, ROLE_END, placed && !IsEnd(g, x) ? x : g->a, at);
  Append(r, (Term){.j = NONE, .coefficient = BVP4GraphPoint_Private(g, f, x, side), .at = at});
  for (int k = form; k < g->nterms && !g->failed; k++) {
    const Term *term = &g->term[k];

    CheckTerm(r, term);
    Append(r, *term);
    if (IsTaken(term, TAKEN_INTEGRAL) || !IsEnd(g, term->x)) inside = PETSC_TRUE;
    else if (IsInfiniteEnd(g, term->x) && (g->nterms > form + 1 || IsTaken(term, TAKEN_FORCE)))
      Fail(g, term->at, "a condition at an infinite end sets the limit of u or of one derivative to a number, as in u'(inf) = 1");
  }
  if (!g->failed && (inside || g->nterms == form)) r->problem->condition[r->problem->nconditions - 1].role = ROLE_BORDER;
  g->nterms = form;
}

/* Pops the condition "form = 0". A coefficient that depends on x is taken where its value is, or else where the condition stands. */
static void AddEquation(Reader *r, int form, const char *at)
{
  Graph          *g = r->g;
  PetscReal       x = g->a;
  int             side = 0;
  const PetscBool placed = FindPlace(g, form, &x, &side);
  PetscBool       holds_u = PETSC_FALSE, inside = PETSC_FALSE;

  if (BVP4FormHoldsVariables_Private(g, form)) {
    if (r->problem->nonlinear) AddFormula(r, form, at);
    else FoundNonlinear(r->problem);
    return;
  }
  CheckLimit(g, form);
  Begin(r, ROLE_END, placed && !IsEnd(g, x) ? x : g->a, at);
  for (int k = form; k < g->nterms && !g->failed; k++) {
    Term            term = g->term[k];
    const PetscBool own = (PetscBool)(term.kind == TERM_VALUE);

    if (term.coefficient == NODE_ZERO) continue;
    CheckTerm(r, &term);
    if (!own && !placed && !IsConstant(g, term.coefficient))
      Fail(g, term.at, "this depends on x, and the condition is not at one end or place");
    if (!IsTaken(&term, TAKEN_INTEGRAL))
      term.coefficient =
        Constant(g, BVP4GraphValueAt_Private(g, term.coefficient, own ? term.x : x, own ? term.order & TAKEN_SIDE : side, term.at));
    if (IsConstant(g, term.coefficient) && !IsFinite(ValueOf(g, term.coefficient)))
      Fail(g, term.at, "this term of the condition is not finite");
    if (g->failed) return;
    g->term[k] = term;
    Keep(r, term);
    if (!own || term.coefficient == NODE_ZERO) continue;
    holds_u = PETSC_TRUE;
    if (IsTaken(&term, TAKEN_INTEGRAL) || !IsEnd(g, term.x)) inside = PETSC_TRUE;
  }
  if (!holds_u) Fail(g, at, "this condition says nothing about u");
  if (g->failed) return;
  if (inside) r->problem->condition[r->problem->nconditions - 1].role = ROLE_BORDER;
  BVP4LineAddEquation_Private(&r->line, g, form);
  g->nterms = form;
}

/* In a chain, as u(0) = u'(0) = 0, each member equals the last. */
static void ParseEquations(Reader *r)
{
  Graph      *g = r->g;
  int         start[MAX_CHAIN + 1], count = 0;
  const char *at[MAX_CHAIN];

  do {
    if (count == MAX_CHAIN) Fail(g, r->p->token.at, "a chain of equals signs has at most %d members", MAX_CHAIN);
    if (g->failed) return;
    at[count] = r->p->token.at;
    r->p->spaced = NULL;
    start[count++] = BVP4ParseSum_Private(r->p);
    if (count > 1 && r->p->spaced && r->p->token.kind == '=')
      Fail(g, r->p->spaced, "an operator is missing here: write a product with *, as in 2*x, and separate statements with ;");
  } while (Accept(r->p, '='));
  start[count] = g->nterms;
  if (count == 1) BVP4ParserUnexpected_Private(r->p, "'=' and the condition's other side");
  BVP4FormNegate_Private(g, start[count - 1], start[count]);
  for (int k = 0; k < count - 1 && !g->failed; k++) {
    for (int t = start[k]; t < start[k + 1]; t++) BVP4FormPush_Private(g, g->term[t]);
    for (int t = start[count - 1]; t < start[count]; t++) BVP4FormPush_Private(g, g->term[t]);
    BVP4FormCollect_Private(g, start[count]);
    BVP4LineAdd_Private(&r->line, k ? "; " : "");
    AddEquation(r, start[count], at[k]);
  }
  g->nterms = start[0];
}

static void ParseCondition(Reader *r)
{
  const Token name = r->p->token;

  if (name.kind == TOKEN_NAME && !BVP4NamesFind_Private(r->p, &name)) {
    for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(named_ends); k++) {
      if (IsName(&name, named_ends[k].name)) ParseNamed(r, named_ends[k].name, named_ends[k].zero);
    }
    for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(synonyms); k++) {
      if (IsName(&name, synonyms[k].name)) ParseNamed(r, named_ends[synonyms[k].end].name, named_ends[synonyms[k].end].zero);
    }
    if (IsName(&name, "regular")) ParseOpenEnd(r, BVP4_END_REGULAR);
    if (IsName(&name, "decays")) ParseOpenEnd(r, BVP4_END_DECAYS);
    if (IsName(&name, "bounded")) ParseOpenEnd(r, BVP4_END_BOUNDED);
    if (IsName(&name, "periodic")) ParsePeriodic(r);
    if (IsName(&name, "support")) ParseFixture(r, ROLE_SUPPORT);
    if (IsName(&name, "hinge")) ParseFixture(r, ROLE_HINGE);
    if (IsName(&name, "spring")) ParseSpring(r, PETSC_FALSE);
    if (IsName(&name, "rotational_spring")) ParseSpring(r, PETSC_TRUE);
  }
  if (r->p->token.at == name.at) ParseEquations(r);
}

void BVP4ProblemConditions_Private(Problem *problem, const char text[])
{
  Parser *p = &problem->parser;
  Reader  r = {.problem = problem, .p = p, .g = problem->g};

  BVP4LineStart_Private(&r.line, problem->silent);
  for (BVP4ParserStart_Private(p, text); p->token.kind != TOKEN_END && !r.g->failed;) {
    if (Accept(p, ';')) continue;
    BVP4LineAdd_Private(&r.line, r.line.length ? "; " : "");
    ParseCondition(&r);
    if (p->token.kind == TOKEN_END || (p->token.kind == ',' && !(p->next[0] >= '0' && p->next[0] <= '9') && Accept(p, ','))) continue;
    Expect(p, ';', "';' between conditions");
  }
  BVP4ProblemRoles_Private(problem, p->token.at);
  if (!r.g->failed && !problem->silent) (void)BVP4GraphCall_Private(r.g, PetscStrallocpy(r.line.text, &problem->text->conditions));
}
