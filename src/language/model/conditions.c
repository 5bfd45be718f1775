/* From the conditions to their terms, the types of the ends, and the springs. */
#include "language/model/conditions.h"
#include "language/graph/program.h"
#include "language/graph/variables.h"
#include "language/syntax/actions.h"
#include "language/syntax/formula.h"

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
  [NAMED_CLAMPED] = {"clamped", {QUANTITY_DEFLECTION, QUANTITY_SLOPE}},
  [NAMED_PINNED] = {"pinned", {QUANTITY_DEFLECTION, QUANTITY_CURVATURE}},
  [NAMED_FREE] = {"free", {QUANTITY_MOMENT, QUANTITY_SHEAR}},
  [NAMED_GUIDED] = {"guided", {QUANTITY_SLOPE, QUANTITY_SHEAR}},
};

/* Starts a condition without terms. */
static void Begin(Problem *problem, Role role, PetscReal x, const char *at)
{
  AddCondition(problem, (Condition){role, problem->nterms, 0, problem->nconditions, x, at});
}

/* Adds a term to the last condition. */
static void Append(Problem *problem, Term term)
{
  if (!BVP4GraphReserve_Private(problem->g, &problem->term, &problem->room.term, problem->nterms + 1, sizeof(Term))) return;
  problem->term[problem->nterms++] = term;
  problem->condition[problem->nconditions - 1].count++;
}

static void Keep(Problem *problem, Term term)
{
  if (term.coefficient != NODE_ZERO) Append(problem, term);
}

static void KeepQuantity(Problem *problem, PetscReal x, Quantity quantity, int factor, const char *at)
{
  const PetscBool force = (PetscBool)(quantity >= QUANTITY_MOMENT);

  Keep(
    problem,
    (Term){
      .kind = TERM_VALUE, .j = (int)quantity - (force ? 2 : 0), .order = force ? TAKEN_FORCE : 0, .coefficient = factor, .x = x, .at = at});
}

static PetscBool LacksStiffness(Problem *problem, PetscReal x)
{
  return (PetscBool)(BVP4GraphValueAt_Private(problem->g, problem->frame[FRAME_C], x, TAKEN_RIGHT, NULL) == 0);
}

/* Where the stiffness is zero, a smooth u has M = m and V = dc u'' + (P + lambda Q + ...) u' + v. */
static PetscBool ShearHoldsU(Problem *problem, PetscReal x)
{
  for (int k = 0; k <= problem->equation_degree; k++)
    if (SampleAt(problem->g, problem->frame[FrameAxial(k)], PETSC_FALSE, x) != 0) return PETSC_TRUE;
  return (PetscBool)(SampleAt(problem->g, problem->frame[FRAME_DC], PETSC_FALSE, x) != 0);
}

static void RequireStiffness(Problem *problem, PetscReal x, const char *at)
{
  if (LacksStiffness(problem, x))
    Fail(problem->g, at,
         "the stiffness is zero at x = %.15g, so the moment and the shear give no condition there; free(c) and regular(c) keep u smooth",
         (double)x);
}

static void RequireBeam(Problem *problem, const char name[], const char *at)
{
  if (problem->text->beam) return;
  Fail(problem->g, at,
       "%s needs a beam, an equation (c*u'')'' + (P*u')' + k*u = f given as text, with a stiffness that varies "
       "inside the bracket; otherwise write out the conditions on u'' and u'''",
       name);
}

void BVP4ConditionPlace_Private(Parser *p, const Step *step)
{
  Problem *problem = p->client;

  problem->place = PopPlace(p->g);
  if (step->n && IsInfiniteEnd(p->g, problem->place))
    Fail(p->g, step->at, "%s() needs a finite place; at an infinite end there are decays(), bounded() and limits such as u(inf) = 0",
         (const char *)step->data);
}

static void SetEndType(Problem *problem, int end, BVP4EndType type, const char *at)
{
  BVP4EndType *held = &problem->end[end];

  if (*held != BVP4_END_PLAIN && *held != type) Fail(problem->g, at, "an end takes decays() or bounded(), not both");
  *held = type;
}

void BVP4ConditionOpenEnd_Private(Parser *p, const Step *step)
{
  Problem          *problem = p->client;
  Graph            *g = p->g;
  const char       *name = step->data;
  const BVP4EndType type = (BVP4EndType)step->n;
  const PetscReal   x = problem->place;

  if (type != BVP4_END_REGULAR && !IsInfiniteEnd(g, x))
    Fail(g, step->at, "%s() is for an infinite end, as in -bvp4_interval 0,inf with %s(inf)", name, name);
  if (type == BVP4_END_REGULAR && problem->nonlinear)
    Fail(g, step->at,
         "a nonlinear problem takes no regular(); write out what it means, as in u'(0) = 0; u'''(0) = 0 at the centre of a disc");
  if (!IsEnd(g, x)) Fail(g, step->at, "regular() is for an end of the interval at which the equation is singular");
  if (type == BVP4_END_REGULAR && problem->text->beam && !problem->text->has_equation)
    Fail(g, step->at, "regular() needs the slopes of the stiffness, which a beam from BVP4SetBeam() lacks; give the equation as text");
  SetEndType(problem, x == g->b, type, step->at);
}

static void AddFreeTip(Problem *problem, int end, const char *at)
{
  Graph          *g = problem->g;
  const PetscReal x = end ? g->b : g->a;
  const int      *frame = problem->frame;
  const PetscBool holds_u = ShearHoldsU(problem, x);

  SetEndType(problem, end, BVP4_END_REGULAR, at);
  if (SampleAt(g, frame[FRAME_M], PETSC_FALSE, x) != 0 || (!holds_u && SampleAt(g, frame[FRAME_V], PETSC_FALSE, x) != 0))
    Fail(g, at, "the stiffness is zero at x = %.15g, so no smooth u cancels what is imposed on the moment or the shear there", (double)x);
  if (!holds_u) return;
  Begin(problem, ROLE_END, g->a, at);
  KeepQuantity(problem, x, QUANTITY_SHEAR, NODE_ONE, at);
}

void BVP4ConditionNamed_Private(Parser *p, const Step *step)
{
  Problem        *problem = p->client;
  const char     *at = step->at, *name = named_ends[step->n].name;
  const Quantity *zero = named_ends[step->n].zero;
  const PetscReal x = problem->place;
  char            what[32];

  if (!IsEnd(problem->g, x)) {
    if (zero[0] != QUANTITY_DEFLECTION)
      Fail(problem->g, at,
           "the condition %s() is for an end of the interval; inside there are support(c), clamped(c), hinge(c) and u'(c) = 0", name);
    Begin(problem, ROLE_SUPPORT, x, at);
    if (zero[1] == QUANTITY_SLOPE) Begin(problem, ROLE_SLOPE, x, at);
    return;
  }
  if (zero[1] == QUANTITY_SHEAR && !problem->text->beam) {
    (void)snprintf(what, sizeof(what), "the condition %s()", name);
    RequireBeam(problem, what, at);
  }
  if (zero[0] == QUANTITY_MOMENT && LacksStiffness(problem, x)) {
    AddFreeTip(problem, x == problem->g->b, at);
    return;
  }
  if (zero[1] == QUANTITY_SHEAR) RequireStiffness(problem, x, at);
  for (int k = 0; k < 2; k++) {
    /* A pin carries no moment. Where that is the same as u'' = 0, the latter serves an end of zero stiffness too. */
    const PetscBool bent = (PetscBool)(zero[k] == QUANTITY_CURVATURE && problem->frame[FRAME_M] != NODE_ZERO);

    Begin(problem, ROLE_END, problem->g->a, at);
    KeepQuantity(problem, x, bent ? QUANTITY_MOMENT : zero[k], NODE_ONE, at);
  }
}

/* The ends are joined as any two panels are. */
void BVP4ConditionPeriodic_Private(Parser *p, const Step *step)
{
  Problem    *problem = p->client;
  const char *at = step->at;

  if (IsUnbounded(problem->g)) Fail(problem->g, at, "periodic needs a finite interval, which is one period");
  for (int end = 0; end < 2 && problem->text->beam; end++) RequireStiffness(problem, end ? problem->g->b : problem->g->a, at);
  for (int j = 0; j < 4; j++) {
    const Quantity quantity = (Quantity)(j >= 2 && problem->text->beam ? j + 2 : j);

    Begin(problem, ROLE_END, problem->g->a, at);
    KeepQuantity(problem, problem->g->a, quantity, NODE_ONE, at);
    KeepQuantity(problem, problem->g->b, quantity, Constant(problem->g, -1), at);
  }
}

void BVP4ConditionStiffness_Private(Parser *p, const Step *step)
{
  Problem    *problem = p->client;
  Graph      *g = p->g;
  const char *at = step->at;
  const int   form = step->form;

  BVP4LineAdd_Private(&problem->echo, ", ");
  for (int k = form; k < g->nterms && !g->failed; k++) {
    const Term *term = &g->term[k];

    if (term->kind != TERM_FIELD || term->j != NONE || !IsUniform(g, term->coefficient))
      Fail(g, at, "a spring's stiffness must be a constant");
    if (HoldsVariables(g, term->coefficient) && !problem->nonlinear) FoundNonlinear(problem);
    BVP4LineAdd_Private(&problem->echo, k > form ? " + " : "");
    BVP4LineAddNode_Private(&problem->echo, g, term->coefficient);
    if (!term->lambda) continue;
    BVP4LineAdd_Private(&problem->echo, "*");
    BVP4LineAddLambda_Private(&problem->echo, term->lambda);
  }
}

void BVP4ConditionFixture_Private(Parser *p, const Step *step)
{
  Problem        *problem = p->client;
  Graph          *g = p->g;
  const PetscReal x = problem->place;

  Begin(problem, (Role)step->n, x, step->at);
  if (g->nterms > step->form) RequireBeam(problem, "a spring across a hinge", step->at);
  for (int k = step->form; k < g->nterms && !g->failed; k++) {
    if (!IsFinite(ValueOf(g, g->term[k].coefficient))) Fail(g, step->at, "a spring's stiffness must be finite");
    Keep(problem, g->term[k]);
  }
  g->nterms = step->form;
  if (IsEnd(g, x))
    Fail(g, step->at, "%s() is for a place inside; at an end the condition is pinned(%.15g)", (const char *)step->data, (double)x);
}

/* Leaves the term k u delta on the stack, or for a spring against the slope -(k u' delta)'. */
void BVP4ConditionSpring_Private(Parser *p, const Step *step)
{
  Problem        *problem = p->client;
  Graph          *g = p->g;
  const char     *at = step->at;
  const PetscReal x = problem->place;
  const int       form = step->form, rotational = step->n;

  for (Term *term = g->term + form; term < g->term + g->nterms; term++) {
    *term = (Term){.kind = rotational ? TERM_DOUBLET : TERM_DELTA,
                   .j = rotational,
                   .lambda = term->lambda,
                   .coefficient = term->coefficient,
                   .x = x,
                   .at = at};
  }
  if (rotational) BVP4FormNegate_Private(g, form, g->nterms);
  if (!problem->text->has_equation && !problem->text->beam)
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

static void CheckTerm(Problem *problem, const Term *term)
{
  Graph *g = problem->g;

  if (term->kind == TERM_OFFSET || (term->kind == TERM_FIELD && term->j != NONE))
    Fail(g, term->at, "a condition takes u at an end or another place, as in u'(%.15g)", IsInfiniteEnd(g, g->a) ? 0.0 : (double)g->a);
  if (IsImpulse(term)) Fail(g, term->at, "a delta belongs in the equation, not in a condition");
  if (term->j == 4) Fail(g, term->at, "a condition may hold derivatives of u up to the third only");
  if (term->lambda && term->j == NONE) Fail(g, term->at, "lambda must multiply u or one of its derivatives");
  if (!IsTaken(term, TAKEN_FORCE)) return;
  RequireBeam(problem, term->j == 2 ? "moment()" : "shear()", term->at);
  if (IsEnd(g, term->x) && (term->j == 2 || !ShearHoldsU(problem, term->x))) RequireStiffness(problem, term->x, term->at);
}

/* Adds a term of weight zero for each value and each integral in f, from which the condition's role follows as a linear one's does. */
static void MarkValues(Problem *problem, int f)
{
  Graph    *g = problem->g;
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
static void AddFormula(Problem *problem, int form, const char *at)
{
  Graph    *g = problem->g;
  const int top = g->nterms;
  PetscReal x = g->a;
  int       side = 0, f = NODE_ZERO;
  PetscBool placed, inside = PETSC_FALSE;

  BVP4LineAddEquation_Private(&problem->echo, g, form);
  for (int k = form; k < top && !g->failed; k++) {
    Term term = g->term[k];

    CheckTerm(problem, &term);
    if (HoldsField(g, term.coefficient) && !IsTaken(&term, TAKEN_INTEGRAL))
      Fail(g, term.at, "a condition takes u at an end or another place, as in u(0)^2");
    if (term.lambda) Fail(g, term.at, "a nonlinear problem takes no lambda");
    if (term.kind == TERM_VALUE && !IsTaken(&term, TAKEN_INTEGRAL))
      term.coefficient = BVP4GraphPoint_Private(g, term.coefficient, term.x, term.order & TAKEN_SIDE);
    f = Add(g, f, BVP4TermCollapse_Private(g, term));
  }
  g->nterms = form;
  MarkValues(problem, f);
  placed = FindPlace(g, form, &x, &side);
  if (!IsUniform(g, f) && !placed) Fail(g, at, "this depends on x, and the condition is not at one end or place");
  Begin(problem, ROLE_END, placed && !IsEnd(g, x) ? x : g->a, at);
  Append(problem, (Term){.j = NONE, .coefficient = BVP4GraphPoint_Private(g, f, x, side), .at = at});
  for (int k = form; k < g->nterms && !g->failed; k++) {
    const Term *term = &g->term[k];

    CheckTerm(problem, term);
    Append(problem, *term);
    if (IsTaken(term, TAKEN_INTEGRAL) || !IsEnd(g, term->x)) inside = PETSC_TRUE;
    else if (IsInfiniteEnd(g, term->x) && (g->nterms > form + 1 || IsTaken(term, TAKEN_FORCE)))
      Fail(g, term->at, "a condition at an infinite end sets the limit of u or of one derivative to a number, as in u'(inf) = 1");
  }
  if (!g->failed && (inside || g->nterms == form)) problem->condition[problem->nconditions - 1].role = ROLE_BORDER;
  g->nterms = form;
}

/* Pops the condition "form = 0". A coefficient that depends on x is taken where its value is, or else where the condition stands. */
static void AddEquation(Problem *problem, int form, const char *at)
{
  Graph          *g = problem->g;
  PetscReal       x = g->a;
  int             side = 0;
  const PetscBool placed = FindPlace(g, form, &x, &side);
  PetscBool       holds_u = PETSC_FALSE, inside = PETSC_FALSE;

  if (BVP4FormHoldsVariables_Private(g, form)) {
    if (problem->nonlinear) AddFormula(problem, form, at);
    else FoundNonlinear(problem);
    return;
  }
  CheckLimit(g, form);
  Begin(problem, ROLE_END, placed && !IsEnd(g, x) ? x : g->a, at);
  for (int k = form; k < g->nterms && !g->failed; k++) {
    Term            term = g->term[k];
    const PetscBool own = (PetscBool)(term.kind == TERM_VALUE);

    if (term.coefficient == NODE_ZERO) continue;
    CheckTerm(problem, &term);
    if (!own && !placed && !IsConstant(g, term.coefficient))
      Fail(g, term.at, "this depends on x, and the condition is not at one end or place");
    if (!IsTaken(&term, TAKEN_INTEGRAL))
      term.coefficient =
        Constant(g, BVP4GraphValueAt_Private(g, term.coefficient, own ? term.x : x, own ? term.order & TAKEN_SIDE : side, term.at));
    if (IsConstant(g, term.coefficient) && !IsFinite(ValueOf(g, term.coefficient)))
      Fail(g, term.at, "this term of the condition is not finite");
    if (g->failed) return;
    g->term[k] = term;
    Keep(problem, term);
    if (!own || term.coefficient == NODE_ZERO) continue;
    holds_u = PETSC_TRUE;
    if (IsTaken(&term, TAKEN_INTEGRAL) || !IsEnd(g, term.x)) inside = PETSC_TRUE;
  }
  if (!holds_u) Fail(g, at, "this condition says nothing about u");
  if (g->failed) return;
  if (inside) problem->condition[problem->nconditions - 1].role = ROLE_BORDER;
  BVP4LineAddEquation_Private(&problem->echo, g, form);
  g->nterms = form;
}

void BVP4ConditionEquation_Private(Parser *p, const Step *step)
{
  Graph    *g = p->g;
  const int form = g->nterms;

  for (int k = step->range[0]; k < step->range[1]; k++) BVP4FormPush_Private(g, g->term[k]);
  for (int k = step->n; k < form; k++) BVP4FormPush_Private(g, g->term[k]);
  BVP4FormCollect_Private(g, form);
  AddEquation(p->client, form, step->at);
}
