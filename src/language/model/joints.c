/* The walk along the breakpoints, which gives the rows of both forms and the reactions, and the choice between the forms. */
#include "language/model/joints.h"
#include "language/graph/calculus.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"
#include "language/graph/spikes.h"
#include "language/model/roles.h"
#include "language/model/rows.h"
#include "language/model/station.h"
#include "language/syntax/form.h"
#include "language/tables/cover.h"

enum {
  SIGN_TRIALS = 8,  /* places at which the stiffness is sampled, until it is not zero */
  HIGHEST_ZERO = 16 /* a stiffness that varies no faster than this power of the distance from an end is not steep: panels shrink with it */
};

/* A spring resists whichever sign the equation is written with. */
static void OrientSprings(Problem *problem)
{
  Graph      *g = problem->g;
  PetscReal   a = g->a, b = g->b;
  PetscScalar c = 0;

  if (IsInfiniteEnd(g, a)) a = g->term[problem->springs].x - 1;
  if (IsInfiniteEnd(g, b)) b = g->term[problem->springs].x + 1;
  for (int k = 0; k < SIGN_TRIALS && PetscRealPart(c) == 0; k++)
    c = SampleAt(g, problem->frame[FRAME_C], PETSC_FALSE, a + (b - a) / (2 + (PetscReal)k));
  if (PetscRealPart(c) < 0) BVP4FormNegate_Private(g, problem->springs, g->nterms);
}

static void AddTerm(Graph *g, Station *s, const Term *term)
{
  const PetscScalar value = ValueOf(g, term->coefficient);
  PointTerms       *sum = term->kind == TERM_DELTA ? &s->force : &s->couple;

  if (value == 0) return;
  if (!IsFinite(value)) Fail(g, term->at, "the point term at x = %.15g is not finite", (double)s->x);
  s->load = term->at;
  if (term->kind == TERM_DOUBLET) s->doublet = term->at;
  if (term->j == NONE) *(term->restrains ? &sum->settlement : &sum->load) += value;
  else {
    /* u''' and above jump with any load, as u'' does under a couple. They share an entry, which is always refused. */
    const int j = term->j == 2 && term->kind == TERM_DOUBLET ? 3 : PetscMin(term->j, 3);

    sum->weight[term->lambda][j] += value;
    s->holds[j] = term->at;
  }
}

static PetscScalar Continuous(Graph *g, const Station *s, int f, const char name[])
{
  PetscScalar value;

  if (!BVP4GraphContinuousAt_Private(g, f, s->x, &value)) {
    Fail(g, s->load ? s->load : s->slope,
         "a point load or a differentiated jump at x = %.15g has no clear meaning, because %s jumps there and the equation is not a beam; "
         "a beam is (c*u'')'' + (P*u')' + k*u = f, with no other terms",
         (double)s->x, name);
  }
  return value;
}

/* What an equation that is not a beam needs at a station. Without a leading bracket its frame matters only under a load. */
static void SetGeneral(Problem *problem, Station *s)
{
  Graph          *g = problem->g;
  const int       c = problem->frame[FRAME_C];
  const PetscBool turned = (PetscBool)(s->doublet || (s->slope && !s->support)); /* a couple acts, and the jump of V matters */
  int             third = problem->third[0];
  PetscBool       has_third = PETSC_FALSE;

  for (int k = 0; k <= problem->equation_degree; k++)
    if (problem->third[k] != NODE_ZERO) has_third = PETSC_TRUE;
  if (!problem->bracket) {
    const PetscBool loaded = (PetscBool)(problem->text->has_equation && (s->load || turned));

    s->frame[0] = s->frame[1] = (BVP4Frame){.c = loaded ? Continuous(g, s, c, "the coefficient of u''''") : 1};
    if (turned) third = Sub(g, third, Derivative(g, c));
  } else if (has_third) { /* a jump of u'' would put a delta in u''' */
    (void)Continuous(g, s, c, "the coefficient of u''''");
    (void)Continuous(g, s, problem->frame[FRAME_M], "the imposed curvature");
  }
  if (!turned) return;
  if (!problem->text->has_equation) Fail(g, s->slope, "a held slope needs a beam or the equation as text, to know how u''' jumps");
  s->third[0] = Continuous(g, s, third, "the coefficient of u''' or the slope of that of u''''");
  for (int k = 1; k <= problem->equation_degree; k++) s->third[k] = Continuous(g, s, problem->third[k], "the coefficient of lambda*u'''");
}

/* The frames at the ends and the n breakpoints between them, as [function][side][n + 2]. */
typedef struct {
  int          functions, count;
  PetscScalar *values;
} Frames;

static void StartStation(const Problem *problem, const Frames *frames, int k, Station *s)
{
  const size_t next = 2 * (size_t)frames->count;

  *s = (Station){.x = problem->g->a};
  if (k) s->x = k < frames->count - 1 ? problem->text->breakpoints[k - 1] : problem->g->b;
  for (int side = 0; side < 2; side++) {
    const PetscScalar *v = frames->values + side * frames->count + k;

    s->frame[side] = (BVP4Frame){v[0], v[next], v[2 * next], v[3 * next], v[4 * next], v[5 * next]};
    for (int q = 1; q <= problem->equation_degree; q++) s->axial[side][q] = v[FrameAxial(q) * next];
  }
}

/* At an infinite end the frame is the identity, so a limit has the same weights in both forms. */
static PetscScalar FrameAtEnd(Problem *problem, int k, PetscReal x)
{
  return IsInfiniteEnd(problem->g, x) ? k == FRAME_C : SampleAt(problem->g, problem->frame[k], PETSC_FALSE, x);
}

static void SampleFrames(Problem *problem, Frames *frames)
{
  Graph    *g = problem->g;
  const int n = frames->count - 2;

  for (int h = 0; h < 2 * frames->functions; h++) {
    const int    f = problem->frame[h / 2];
    PetscScalar *values = frames->values + (size_t)h * frames->count;

    if (!IsConstant(g, f)) BVP4GraphSample_Private(g, f, (PetscBool)(h % 2 == 0), n, problem->text->breakpoints, values + 1);
    else
      for (int k = 1; k <= n; k++) values[k] = ValueOf(g, f);
    values[0] = h % 2 ? values[-frames->count] : FrameAtEnd(problem, h / 2, g->a);
    values[n + 1] = h % 2 ? values[-1] : FrameAtEnd(problem, h / 2, g->b);
  }
}

static void AddJoints(Problem *problem, const Station *s)
{
  BVP4Conditions *derivatives = &problem->text->rows[BVP4_FORM_DERIVATIVES], *forces = &problem->text->rows[BVP4_FORM_FORCES];

  if (!IsJoined(s) && !(problem->bracket && BVP4StationFrameJumps_Private(problem, s))) return;
  BVP4StationCheck_Private(problem, s);
  derivatives->joints[derivatives->njoints++] = BVP4StationJoint_Private(problem, s, BVP4_FORM_DERIVATIVES);
  if (IsJoined(s) && problem->bracket) forces->joints[forces->njoints++] = BVP4StationJoint_Private(problem, s, BVP4_FORM_FORCES);
}

/* Adds the terms that a row has at a station to the border of each form. Where they would hold lambda, a weight is not a number. */
static void AddPoint(Problem *problem, const Station *s, const Condition *c)
{
  const Term *term = problem->term + c->first;
  const int   side = !IsTaken(term, TAKEN_LEFT);
  MixedRows   mixed;
  BVP4Rows    rows[POWERS];

  BVP4StationCheckSides_Private(problem, s, c);
  ClearRows(problem, &mixed);
  for (int k = 0; k < c->count; k++) BVP4RowsAddTerm_Private(problem->g, &term[k], side, 0, &mixed);
  for (int form = 0; form <= (int)problem->bracket; form++) {
    BVP4Conditions *conditions = &problem->text->rows[form];
    BVP4BorderTerm *point = &conditions->border[conditions->nborder++];

    BVP4ResolveRows_Private(problem, &mixed, s, s, (BVP4Form)form, rows);
    *point = (BVP4BorderTerm){.kind = BVP4_BORDER_POINT, .row = c->serial, .from = s->x, .to = s->x, .from_left = (PetscBool)!side};
    memcpy(point->weight, BVP4Side_Private(&rows[0], side, 0), sizeof(point->weight));
    for (int k = 1; k <= problem->degree; k++)
      if (BVP4Side_Private(&rows[k], side, 0)[1] != 0) point->weight[1] = (PetscReal)NAN;
    problem->moved[form][c->serial] += rows[0].value[0];
  }
}

/* In derivatives, u''' is c'/c times u'' where c is steep, and the rounding of the places puts c off by epsilon |x| c'. What is left of the
   shear behind that place then acts over the whole length. */
void BVP4ProblemNoteSteepness_Private(Problem *problem, PetscReal x, PetscScalar c, PetscScalar dc)
{
  const Graph    *g = problem->g;
  const PetscReal to_end = PetscMin(x - g->a, g->b - x), rate = dc == 0 ? 0 : PetscAbsScalar(dc / c);
  const PetscReal to_zero =
    PetscMin(problem->degenerate[0] ? x - g->a : PETSC_MAX_REAL, problem->degenerate[1] ? g->b - x : PETSC_MAX_REAL);
  const PetscReal length = !IsUnbounded(g) ? g->b - g->a : to_end < BVP4_HORIZON / 2 ? to_end : PetscAbsReal(x);
  const PetscReal error = PETSC_MACHINE_EPSILON * PetscAbsReal(x) * length * rate * rate;

  if (!(error > problem->text->steepness) || !IsFinite(error) || rate <= HIGHEST_ZERO / to_zero) return;
  problem->text->steepness = error;
  problem->text->steepest = x;
}

static void Visit(Problem *problem, Station *s, const Condition there[], int count)
{
  Graph *g = problem->g;

  if (IsInfiniteEnd(g, s->x)) {
    if (s->load) Fail(g, s->load, "a point term needs a finite place");
    return;
  }
  for (int k = 0; k < count; k++)
    if (there[k].role != ROLE_POINT) BVP4StationAdd_Private(problem, s, &there[k]);
  if (!problem->text->beam && !s->ninterface) SetGeneral(problem, s);
  else if (!problem->bracket) s->frame[0] = s->frame[1] = (BVP4Frame){.c = 1};
  for (int side = 0; side < 2 && !IsEnd(g, s->x); side++)
    BVP4ProblemNoteSteepness_Private(problem, s->x, s->frame[side].c, s->frame[side].dc);
  if (!IsEnd(g, s->x)) AddJoints(problem, s);
  else if (s->load) BVP4StationFold_Private(problem, s, s->x == g->b);
  for (int k = 0; k < count; k++)
    if (there[k].role == ROLE_POINT) AddPoint(problem, s, &there[k]);
}

static void SetEnds(Problem *problem, const Station ends[2], BVP4Form form)
{
  BVP4Conditions *conditions = &problem->text->rows[form];
  BVP4Rows        rows[POWERS];

  BVP4ResolveRows_Private(problem, problem->ends, &ends[0], &ends[1], form, rows);
  for (int row = 0; row < 4; row++) rows[0].value[row] += problem->moved[form][row];
  conditions->ends = BVP4PackRows_Private(problem, 0, rows);
  memcpy(conditions->end, problem->end, sizeof(problem->end));
}

static void VisitAll(Problem *problem, const Frames *frames)
{
  Graph   *g = problem->g;
  Station  ends[2], s;
  BVP4Rows outside[POWERS];
  int      term = problem->impulses, next = 0;

  StartStation(problem, frames, 0, &ends[0]);
  StartStation(problem, frames, frames->count - 1, &ends[1]);
  for (int end = 0; end < 2; end++) problem->degenerate[end] = (PetscBool)(ends[end].frame[0].c == 0 || !IsFinite(ends[end].frame[0].c));
  if (problem->text->reactions) BVP4ResolveRows_Private(problem, problem->ends, &ends[0], &ends[1], BVP4_FORM_FORCES, outside);
  for (int k = 0; k < frames->count && !g->failed; k++) {
    const int first = next;

    StartStation(problem, frames, k, &s);
    for (; term < g->nterms && g->term[term].x <= s.x; term++) AddTerm(g, &s, &g->term[term]);
    while (next < problem->nconditions && problem->condition[next].x == s.x) next++;
    Visit(problem, &s, next > first ? problem->condition + first : NULL, next - first);
    if (problem->text->reactions && !IsInfiniteEnd(g, s.x)) BVP4StationReaction_Private(problem, &s, outside);
    if (problem->text->fixtures && !IsInfiniteEnd(g, s.x)) BVP4StationFixture_Private(problem, &s);
  }
  SetEnds(problem, ends, BVP4_FORM_DERIVATIVES);
  SetEnds(problem, ends, BVP4_FORM_FORCES);
}

enum {
  MAX_DATA = 1 + sizeof(Functions) / sizeof(int)
};

/* Lists the load and the functions of one form, and returns how many they are. */
static int ListData(const Problem *problem, BVP4Form form, int roots[MAX_DATA])
{
  const size_t bytes = offsetof(Functions, b) + (size_t)problem->equation_degree * sizeof(problem->functions->b[0]);

  roots[0] = problem->f;
  memcpy(roots + 1, &problem->functions[form], bytes);
  return 1 + (int)(bytes / sizeof(int));
}

static void FindBreakpoints(Problem *problem)
{
  Graph    *g = problem->g;
  BVP4Text *text = problem->text;
  int       roots[MAX_DATA + 4 * MAX_INTEGRALS], count = 0;
  int       nroots = ListData(problem, problem->bracket ? BVP4_FORM_FORCES : BVP4_FORM_DERIVATIVES, roots);

  BVP4CoverTables_Private(g, nroots, roots, g->a, g->b);
  if (!BVP4GraphCall_Private(
        g, PetscMalloc1(g->nterms - problem->impulses + problem->nconditions + 2 * problem->nintegrals, &text->breakpoints)))
    return;
  for (int k = problem->impulses; k < g->nterms; k++)
    if (g->term[k].coefficient != NODE_ZERO) text->breakpoints[count++] = g->term[k].x;
  for (int k = 0; k < problem->nconditions; k++) text->breakpoints[count++] = problem->condition[k].x;
  for (int k = 0; k < problem->nintegrals; k++) {
    text->breakpoints[count++] = problem->integral[k].from;
    text->breakpoints[count++] = problem->integral[k].to;
    for (int j = 0; j < 4; j++) roots[nroots++] = problem->integral[k].w[BVP4_FORM_DERIVATIVES][j];
  }
  count = BVP4GraphSpikes_Private(g, nroots, roots, count, &text->breakpoints);
  text->nbreakpoints = BVP4GraphBreakpoints_Private(g, nroots, roots, count, &text->breakpoints);
}

/* The integrals come first in the border, and text.c gives them their weights. */
static void StartBorder(Problem *problem, BVP4Form form)
{
  BVP4Conditions *conditions = &problem->text->rows[form];
  int             count = problem->nintegrals;

  for (int k = 0; k < problem->nconditions; k++) count += problem->condition[k].role == ROLE_POINT;
  if (!count || !BVP4GraphCall_Private(problem->g, PetscMalloc1(count, &conditions->border))) return;
  for (int k = 0; k < problem->nintegrals; k++) {
    const Integral *integral = &problem->integral[k];
    const int       w = integral->w[form][0];

    conditions->border[conditions->nborder++] =
      (BVP4BorderTerm){.kind = BVP4_BORDER_INTEGRAL, .row = integral->row, .from = integral->from, .to = integral->to};
    if (IsConstant(problem->g, w) && !IsFinite(ValueOf(problem->g, w))) conditions->border[k].weight[0] = (PetscReal)NAN;
  }
}

static void MakeRoom(Problem *problem, const Frames *frames)
{
  Graph    *g = problem->g;
  BVP4Text *text = problem->text;
  const int joined = g->nterms - problem->impulses + problem->nconditions;
  PetscBool rough = PETSC_FALSE;

  for (int k = 0; k < frames->functions; k++)
    if (problem->bracket && g->node[problem->frame[k]].rough) rough = PETSC_TRUE;
  (void)BVP4GraphCall_Private(g, PetscMalloc1(rough ? text->nbreakpoints : joined, &text->rows[BVP4_FORM_DERIVATIVES].joints));
  (void)BVP4GraphCall_Private(g, PetscMalloc1(problem->bracket ? joined : 0, &text->rows[BVP4_FORM_FORCES].joints));
  if (text->beam && !text->eigen) (void)BVP4GraphCall_Private(g, PetscMalloc1(joined + 2, &text->reactions));
  if (text->beam && !problem->silent) (void)BVP4GraphCall_Private(g, PetscMalloc1(joined + 2, &text->fixtures));
  for (int form = 0; form <= (int)problem->bracket; form++) StartBorder(problem, (BVP4Form)form);
}

static PetscScalar ValueAt(Graph *g, int f, PetscReal x)
{
  return IsConstant(g, f) ? ValueOf(g, f) : SampleAt(g, f, PETSC_FALSE, x);
}

/* At a singular end the conditions select the smooth solutions, and they can do that only in derivatives. */
static PetscBool HasSingularEnd(Problem *problem)
{
  const Functions *functions = &problem->functions[BVP4_FORM_FORCES];
  Graph           *g = problem->g;

  for (int end = 0; end < 2; end++) {
    const PetscReal x = end ? g->b : g->a;

    if (IsInfiniteEnd(g, x)) continue;
    if (problem->end[end] == BVP4_END_REGULAR || SampleAt(g, functions->a[BVP4_LEADING], PETSC_FALSE, x) == 0) return PETSC_TRUE;

    for (int j = 0; j < BVP4_TERMS; j++) {
      PetscScalar sum = ValueAt(g, functions->a[j], x);

      for (int k = 0; k < problem->equation_degree; k++) sum += ValueAt(g, functions->b[k][j], x);
      if (!IsFinite(sum)) return PETSC_TRUE;
    }
  }
  return PETSC_FALSE;
}

static void ChooseForm(Problem *problem)
{
  Graph              *g = problem->g;
  BVP4Text           *text = problem->text;
  const BVP4Relation *infinite;
  int                 roots[MAX_DATA];
  PetscBool           varies = (PetscBool)(problem->frame[FRAME_M] != NODE_ZERO || problem->frame[FRAME_V] != NODE_ZERO);

  for (int k = 0; k < FRAME_FUNCTIONS + problem->equation_degree - 1; k++)
    if (!IsConstant(g, problem->frame[k])) varies = PETSC_TRUE;
  text->has_forces = (PetscBool)(problem->bracket && !BVP4FindInfiniteRows_Private(&text->rows[BVP4_FORM_FORCES]));
  if (text->has_equation && text->has_forces && HasSingularEnd(problem)) text->has_forces = PETSC_FALSE;
  text->form = text->has_forces && varies ? BVP4_FORM_FORCES : BVP4_FORM_DERIVATIVES;
  if (g->incomplete) BVP4CoverSlopes_Private(g, ListData(problem, text->form, roots), roots);
  infinite = BVP4FindInfiniteRows_Private(&text->rows[text->form]);
  if (!infinite) return;
  if (text->has_forces) {
    text->form = BVP4_FORM_FORCES;
    return;
  }
  if (!text->has_equation)
    Fail(g, NULL,
         "-bvp4_conditions: a beam from BVP4SetBeam() takes no u'' or u''' in a condition; use the named conditions, or "
         "BVP4SetBeamCondition()");
  else if (infinite == &text->rows[text->form].ends && text->eigen && text->rows[text->form].nborder)
    Fail(g, NULL, "-bvp4_conditions: the shear holds lambda, so the conditions inside can take shear(c) or u''' but not both");
  else if (infinite == &text->rows[text->form].ends)
    Fail(g, NULL, "the stiffness, its slope or the axial force is not finite at an end whose conditions need it");
  else Fail(g, NULL, "the stiffness, its slope or the axial force is not finite at x = %.15g", (double)infinite->x);
}

void BVP4ProblemJoints_Private(Problem *problem)
{
  Graph *g = problem->g;
  Frames frames = {.functions = FRAME_FUNCTIONS + problem->equation_degree - 1};

  if (g->failed) return;
  g->at = NULL;
  if (g->nterms > problem->springs) OrientSprings(problem);
  BVP4FormCollect_Private(g, problem->impulses);
  BVP4ProblemSortByPlace_Private(problem);
  FindBreakpoints(problem);
  MakeRoom(problem, &frames);
  frames.count = (int)problem->text->nbreakpoints + 2;
  if (BVP4GraphCall_Private(g, PetscMalloc1(2 * (size_t)frames.functions * (size_t)frames.count, &frames.values))) {
    SampleFrames(problem, &frames);
    VisitAll(problem, &frames);
  }
  (void)BVP4GraphCall_Private(g, PetscFree(frames.values));
  if (!g->failed) ChooseForm(problem);
}
