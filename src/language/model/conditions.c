/* From the text of the conditions to the four end rows, the supports and hinges, and the springs. */
#include "language/model/conditions.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"
#include "language/syntax/form.h"
#include "language/syntax/names.h"
#include "language/syntax/parser.h"
#include "language/syntax/print.h"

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

typedef struct {
  Problem    *problem;
  Parser     *p;
  Graph      *g;
  int         count; /* of end conditions; only the first four are kept */
  const char *fifth;
  PetscBool   sprung_end;
  Line        line;
} Reader;

/* Returns the row of the next end condition, or NONE past the fourth. */
static int NextRow(Reader *r, const char *at)
{
  if (r->count == 4) r->fifth = at;
  return r->count++ < 4 ? r->count - 1 : NONE;
}

static void AddQuantity(Reader *r, int row, int end, Quantity quantity, PetscReal sign, const char *at)
{
  const Problem  *problem = r->problem;
  const PetscReal x = end ? r->g->b : r->g->a;
  PetscBool       force = (PetscBool)(quantity >= QUANTITY_MOMENT);

  if (row == NONE) return;
  if (force && problem->end[end] != BVP4_END_REGULAR && SampleAt(r->g, problem->frame[FRAME_C], PETSC_FALSE, x) == 0) {
    Fail(r->g, at,
         "the stiffness is zero at x = %.15g, so the moment and the shear give no condition there; free(c) and "
         "regular(c) keep u smooth",
         (double)x);
  }
  /* A pin carries no moment. Where that is the same as u'' = 0, the latter serves an end of zero stiffness too. */
  if (quantity == QUANTITY_CURVATURE && !problem->periodic) force = (PetscBool)(problem->frame[FRAME_M] != NODE_ZERO);
  BVP4Side_Private(&r->problem->ends.part[force ? BVP4_FORM_FORCES : BVP4_FORM_DERIVATIVES].rows, end,
                   row)[quantity < QUANTITY_MOMENT ? quantity : quantity - 2] = sign;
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
    Fail(r->g, r->p->token.at, "too many arguments: give each place its own condition; the decimal mark is a point");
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
  if (!IsEnd(r->g, x)) Fail(r->g, name.at, "regular() is for an end of the interval at which the equation is singular");
  if (type == BVP4_END_REGULAR && r->problem->text->beam && !r->problem->text->has_equation)
    Fail(r->g, name.at, "regular() needs the slopes of the stiffness, which a beam from BVP4SetBeam() lacks; give the equation as text");
  SetEndType(r, x == r->g->b, type, name.at);
}

/* Where the stiffness is zero, a smooth u has M = m and V = dc u'' + (P + lambda Q) u' + v. */
static void AddFreeTip(Reader *r, int end, const char *at)
{
  Graph          *g = r->g;
  const PetscReal x = end ? g->b : g->a;
  const int      *frame = r->problem->frame;
  PetscBool       holds_u = PETSC_FALSE;

  SetEndType(r, end, BVP4_END_REGULAR, at);
  for (int k = FRAME_DC; k <= FRAME_Q; k++)
    if (SampleAt(g, frame[k], PETSC_FALSE, x) != 0) holds_u = PETSC_TRUE;
  if (SampleAt(g, frame[FRAME_M], PETSC_FALSE, x) != 0 || (!holds_u && SampleAt(g, frame[FRAME_V], PETSC_FALSE, x) != 0))
    Fail(g, at, "the stiffness is zero at x = %.15g, so no smooth u cancels what is imposed on the moment or the shear there", (double)x);
  if (holds_u) AddQuantity(r, NextRow(r, at), end, QUANTITY_SHEAR, 1, at);
}

static void ParseNamedEnd(Reader *r, const char name[], const Quantity zero[2])
{
  const char     *at = r->p->token.at;
  const PetscReal x = ParseFinitePlace(r);
  const int       end = x == r->g->b;

  CloseBracket(r);
  if (!IsEnd(r->g, x)) {
    Fail(r->g, at,
         "the condition %s() is for an end of the interval [%.15g, %.15g]; inside there are support(c), hinge(c) and spring(c, k)", name,
         (double)r->g->a, (double)r->g->b);
  }
  if (zero[1] == QUANTITY_SHEAR && !r->problem->text->beam) {
    Fail(r->g, at,
         "the condition %s() needs a beam, an equation (c*u'')'' + (P*u')' + k*u = f given as text, with a stiffness that varies "
         "inside the bracket; otherwise write out the conditions on u'' and u'''",
         name);
  }
  if (zero[0] == QUANTITY_MOMENT && SampleAt(r->g, r->problem->frame[FRAME_C], PETSC_FALSE, x) == 0) {
    AddFreeTip(r, end, at);
    return;
  }
  for (int k = 0; k < 2; k++) {
    AddQuantity(r, NextRow(r, at), end, zero[k], 1, at);
    if (zero[k] <= QUANTITY_SLOPE) r->problem->held[end][zero[k]] = PETSC_TRUE;
  }
}

/* The ends are joined as any two panels are. */
static void ParsePeriodic(Reader *r)
{
  const char *at = r->p->token.at;

  BVP4ParserAdvance_Private(r->p);
  if (r->p->token.kind == '(') Fail(r->g, r->p->token.at, "periodic takes no place: it joins the two ends");
  if (HasInfiniteEnd(r->g)) Fail(r->g, at, "periodic needs a finite interval, which is one period");
  BVP4LineAdd_Private(&r->line, "periodic");
  r->problem->periodic = PETSC_TRUE;
  for (int j = 0; j < 4; j++) {
    const Quantity quantity = (Quantity)(j >= 2 && r->problem->text->beam ? j + 2 : j);
    const int      row = NextRow(r, at);

    AddQuantity(r, row, 0, quantity, 1, at);
    AddQuantity(r, row, 1, quantity, -1, at);
  }
}

static void ParseFixture(Reader *r, PetscBool hinge)
{
  Problem        *problem = r->problem;
  const char     *at = r->p->token.at;
  const PetscReal x = ParseFinitePlace(r);

  CloseBracket(r);
  if (IsEnd(r->g, x))
    Fail(r->g, at, "%s() is for a place inside; at an end the condition is pinned(%.15g)", hinge ? "hinge" : "support", (double)x);
  if (!BVP4GraphReserve_Private(r->g, &problem->fixture, &problem->room, problem->nfixtures + 1, sizeof(Fixture))) return;
  problem->fixture[problem->nfixtures++] = (Fixture){x, hinge, at};
}

/* Leaves the term k u delta on the stack. */
static void ParseSpring(Reader *r)
{
  Graph          *g = r->g;
  const char     *at = r->p->token.at;
  const PetscReal x = ParseFinitePlace(r);
  int             form;

  if (IsEnd(g, x)) r->sprung_end = PETSC_TRUE;
  Expect(r->p, ',', "a comma and the stiffness, as in spring(c, k)");
  form = BVP4ParseSum_Private(r->p);
  BVP4LineAdd_Private(&r->line, ", ");
  for (int k = form; k < g->nterms && !g->failed; k++) {
    Term *term = &g->term[k];

    if (term->kind != TERM_FIELD || term->j != NONE || !IsConstant(g, term->coefficient))
      Fail(g, at, "a spring's stiffness must be a constant");
    BVP4LineAdd_Private(&r->line, k > form ? " + " : "");
    BVP4LineAddNumber_Private(&r->line, ValueOf(g, term->coefficient));
    BVP4LineAdd_Private(&r->line, term->lambda ? "*lambda" : "");
    *term = (Term){.kind = TERM_DELTA, .lambda = term->lambda, .coefficient = term->coefficient, .x = x, .at = at};
  }
  CloseBracket(r);
  if (!r->problem->text->has_equation && !r->problem->text->beam)
    Fail(g, at, "a spring needs a beam or the equation as text, to know the stiffness that it acts against");
}

/* The one end that the values of a form are taken at, or NONE. */
static int EndOf(const Graph *g, int form)
{
  int end = NONE;

  for (const Term *term = g->term + form; term < g->term + g->nterms; term++) {
    if (term->kind != TERM_VALUE) continue;
    if (end != NONE && end != (term->x == g->b)) return NONE;
    end = term->x == g->b;
  }
  return end;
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
    others += term->lambda || !IsConstant(g, term->coefficient);
  }
  if (limit && others)
    Fail(g, limit->at, "a condition at an infinite end sets the limit of u or of one derivative to a number, as in u'(inf) = 1");
}

/* Pops the condition "form = 0". A coefficient that depends on x is taken at the end where the condition stands. */
static void AddRow(Reader *r, int form, const char *at)
{
  Graph        *g = r->g;
  BVP4Relation *ends = &r->problem->ends.part[BVP4_FORM_DERIVATIVES];
  const int     row = NextRow(r, at), only_end = EndOf(g, form);
  PetscBool     holds_u = PETSC_FALSE, shear[2] = {PETSC_FALSE, PETSC_FALSE};

  CheckLimit(g, form);
  for (int k = form; k < g->nterms && !g->failed; k++) {
    const Term  term = g->term[k];
    const int   end = term.kind == TERM_VALUE ? term.x == g->b : only_end == 1;
    PetscScalar value;

    if (term.coefficient == NODE_ZERO) continue;
    if (term.kind == TERM_OFFSET || (term.kind == TERM_FIELD && term.j != NONE))
      Fail(g, term.at, "a condition takes u at an end, as in u'(%.15g)", (double)g->a);
    if (IsImpulse(&term)) Fail(g, term.at, "a delta belongs in the equation, not in a condition");
    if (term.j == 4) Fail(g, term.at, "a condition may hold derivatives of u up to the third only");
    if (term.lambda && term.j == NONE) Fail(g, term.at, "lambda must multiply u or one of its derivatives");
    if (term.kind != TERM_VALUE && only_end == NONE && !IsConstant(g, term.coefficient))
      Fail(g, term.at, "this depends on x, and the condition is not at one end");
    value = SampleAt(g, term.coefficient, PETSC_FALSE, end ? g->b : g->a);
    if (!IsFinite(value)) Fail(g, term.at, "this term of the condition is not finite");
    if (g->failed) return;
    g->term[k].coefficient = Constant(g, value);
    if (term.j != NONE && value != 0) holds_u = PETSC_TRUE;
    /* u''' comes first. Beside it u' is the axial part of the shear, and holds no slope. */
    if (term.j == 3) shear[end] = PETSC_TRUE;
    if (term.j == 0 || (term.j == 1 && !shear[end])) r->problem->held[end][term.j] = PETSC_TRUE;
    if (row == NONE) continue;
    if (term.j == NONE) ends->rows.value[row] = -value;
    else BVP4Side_Private(term.lambda ? &ends->mass : &ends->rows, end, row)[term.j] = term.lambda ? -value : value;
  }
  if (!holds_u) Fail(g, at, "this condition says nothing about u");
  BVP4LineAddEquation_Private(&r->line, g, form);
  g->nterms = form;
}

/* In a chain, as u(0) = u'(0) = 0, each member equals the last. Longer chains than five are too many conditions anyway. */
static void ParseEquations(Reader *r)
{
  Graph      *g = r->g;
  int         start[6], count = 0;
  const char *at[5];

  do {
    if (count == 5) Fail(g, r->p->token.at, "too many conditions: a fourth-order equation needs four");
    if (g->failed) return;
    at[count] = r->p->token.at;
    start[count++] = BVP4ParseSum_Private(r->p);
  } while (Accept(r->p, '='));
  start[count] = g->nterms;
  if (count == 1) BVP4ParserUnexpected_Private(r->p, "'=' and the condition's other side");
  BVP4FormNegate_Private(g, start[count - 1], start[count]);
  for (int k = 0; k < count - 1 && !g->failed; k++) {
    for (int t = start[k]; t < start[k + 1]; t++) BVP4FormPush_Private(g, g->term[t]);
    for (int t = start[count - 1]; t < start[count]; t++) BVP4FormPush_Private(g, g->term[t]);
    BVP4FormCollect_Private(g, start[count]);
    BVP4LineAdd_Private(&r->line, k ? "; " : "");
    AddRow(r, start[count], at[k]);
  }
  g->nterms = start[0];
}

static void ParseCondition(Reader *r)
{
  const Token name = r->p->token;

  if (name.kind == TOKEN_NAME && !BVP4NamesFind_Private(r->p, &name)) {
    for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(named_ends); k++) {
      if (IsName(&name, named_ends[k].name)) ParseNamedEnd(r, named_ends[k].name, named_ends[k].zero);
    }
    if (IsName(&name, "regular")) ParseOpenEnd(r, BVP4_END_REGULAR);
    if (IsName(&name, "decays")) ParseOpenEnd(r, BVP4_END_DECAYS);
    if (IsName(&name, "bounded")) ParseOpenEnd(r, BVP4_END_BOUNDED);
    if (IsName(&name, "periodic")) ParsePeriodic(r);
    if (IsName(&name, "support") || IsName(&name, "hinge")) ParseFixture(r, IsName(&name, "hinge"));
    if (IsName(&name, "spring")) ParseSpring(r);
  }
  if (r->p->token.at == name.at) ParseEquations(r);
}

/* Whether some conditions count as many as they exclude solutions, which the solver finds out. */
static PetscBool HasOpenEnd(const Problem *problem)
{
  return (PetscBool)(HasInfiniteEnd(problem->g) || problem->end[0] != BVP4_END_PLAIN || problem->end[1] != BVP4_END_PLAIN);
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
  if (r.count > 4 || (r.count < 4 && !HasOpenEnd(problem))) {
    Fail(r.g, r.fifth ? r.fifth : p->token.at,
         "a fourth-order equation needs four end conditions, and there %s %d (clamped, pinned, free and guided count as two, periodic as "
         "four, and support, hinge and spring not at all)%s",
         r.count == 1 ? "is" : "are", r.count, r.count < 4 && r.sprung_end ? "; an end that rests on a spring also needs free(c)" : "");
  }
  if (!r.g->failed && !problem->silent) (void)BVP4GraphCall_Private(r.g, PetscStrallocpy(r.line.text, &problem->text->conditions));
}
