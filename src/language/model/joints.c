/* The walk along the breakpoints, which gives the rows of both forms and the reactions, and the choice between the forms. */
#include "language/model/joints.h"
#include "language/graph/calculus.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"
#include "language/graph/spikes.h"
#include "language/model/station.h"
#include "language/syntax/form.h"

enum {
  SIGN_TRIALS = 8 /* places at which the stiffness is sampled, until it is not zero */
};

static int CompareFixtures(const void *p, const void *q)
{
  const PetscReal x = ((const Fixture *)p)->x, y = ((const Fixture *)q)->x;

  return (x > y) - (x < y);
}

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
    Fail(g, s->load,
         "a point load or a differentiated jump at x = %.15g has no clear meaning, because %s jumps there and the equation is not a beam; "
         "a beam is (c*u'')'' + (P*u')' + k*u = f, with no other terms",
         (double)s->x, name);
  }
  return value;
}

/* What an equation that is not a beam needs at a station. Without a leading bracket its frame matters only under a load. */
static void SetGeneral(Problem *problem, Station *s)
{
  Graph    *g = problem->g;
  const int c = problem->frame[FRAME_C];
  int       third = problem->third[0];

  if (!problem->bracket) {
    s->frame[0] = s->frame[1] = (BVP4Frame){.c = s->load ? Continuous(g, s, c, "the coefficient of u''''") : 1};
    if (s->doublet) third = Sub(g, third, Derivative(g, c));
  } else if (third != NODE_ZERO || problem->third[1] != NODE_ZERO) { /* a jump of u'' would put a delta in u''' */
    (void)Continuous(g, s, c, "the coefficient of u''''");
    (void)Continuous(g, s, problem->frame[FRAME_M], "the imposed curvature");
  }
  if (!s->doublet) return;
  s->third[0] = Continuous(g, s, third, "the coefficient of u''' or the slope of that of u''''");
  s->third[1] = Continuous(g, s, problem->third[1], "the coefficient of lambda*u'''");
}

/* The frames at the ends and the n breakpoints between them, as [function][side][n + 2]. */
typedef struct {
  int          count;
  PetscScalar *values;
} Frames;

static BVP4Frame FrameAt(const Frames *frames, int k, int side)
{
  const PetscScalar *v = frames->values + side * frames->count + k;
  const size_t       next = 2 * (size_t)frames->count;

  return (BVP4Frame){v[0], v[next], v[2 * next], v[3 * next], v[4 * next], v[5 * next]};
}

/* At an infinite end the frame is the identity, so a limit has the same weights in both forms. */
static PetscScalar FrameAtEnd(Problem *problem, int k, PetscReal x)
{
  Graph    *g = problem->g;
  const int f = problem->frame[k];

  if (IsInfiniteEnd(g, x)) return k == FRAME_C;
  return IsConstant(g, f) ? ValueOf(g, f) : SampleAt(g, f, PETSC_FALSE, x);
}

static void SampleFrames(Problem *problem, Frames *frames)
{
  Graph    *g = problem->g;
  const int n = frames->count - 2;

  for (int h = 0; h < 2 * FRAME_FUNCTIONS; h++) {
    const int    f = problem->frame[h / 2];
    PetscScalar *values = frames->values + (size_t)h * frames->count;

    if (!IsConstant(g, f)) BVP4GraphSample_Private(g, f, (PetscBool)(h % 2 == 0), n, problem->text->breakpoints, values + 1);
    else
      for (int k = 1; k <= n; k++) values[k] = ValueOf(g, f);
    values[0] = h % 2 ? values[-frames->count] : FrameAtEnd(problem, h / 2, g->a);
    values[n + 1] = h % 2 ? values[-1] : FrameAtEnd(problem, h / 2, g->b);
  }
}

/* Whether the frame jumps, so that u'' or u''' does. What is not a number is left for the solver to report. */
static PetscBool FrameJumps(const Station *s)
{
  PetscScalar left[FRAME_FUNCTIONS], right[FRAME_FUNCTIONS];

  memcpy(left, &s->frame[0], sizeof(left));
  memcpy(right, &s->frame[1], sizeof(right));
  for (int k = 0; k < FRAME_FUNCTIONS; k++)
    if (left[k] != right[k] && !PetscIsNanScalar(right[k])) return PETSC_TRUE;
  return PETSC_FALSE;
}

static void AddJoints(Problem *problem, const Station *s)
{
  BVP4Conditions *derivatives = &problem->text->rows[BVP4_FORM_DERIVATIVES], *forces = &problem->text->rows[BVP4_FORM_FORCES];
  const PetscBool joined = (PetscBool)(s->load || s->support || s->hinge);

  if (!joined && !FrameJumps(s)) return;
  BVP4StationCheck_Private(problem->g, s);
  derivatives->joints[derivatives->njoints++] = BVP4StationJoint_Private(s, BVP4_FORM_DERIVATIVES);
  if (joined && problem->bracket) forces->joints[forces->njoints++] = BVP4StationJoint_Private(s, BVP4_FORM_FORCES);
}

static void VisitAll(Problem *problem, const Frames *frames)
{
  Graph             *g = problem->g;
  BVP4Text          *text = problem->text;
  const int          last = frames->count - 1;
  const BVP4Frame    ends[2] = {FrameAt(frames, 0, 1), FrameAt(frames, last, 0)};
  const BVP4Relation outside = BVP4ResolveRows_Private(&problem->ends, ends, BVP4_FORM_FORCES);
  int                term = problem->impulses, fixture = 0;
  PetscBool          folded = PETSC_FALSE;

  for (int k = 0; k <= last && !g->failed; k++) {
    Station s = {.x = g->a, .frame = {FrameAt(frames, k, 0), FrameAt(frames, k, 1)}};

    if (k) s.x = k < last ? text->breakpoints[k - 1] : g->b;
    for (; term < g->nterms && g->term[term].x <= s.x; term++) AddTerm(g, &s, &g->term[term]);
    for (; fixture < problem->nfixtures && problem->fixture[fixture].x == s.x; fixture++) {
      *(problem->fixture[fixture].hinge ? &s.hinge : &s.support) = problem->fixture[fixture].at;
    }
    if (IsInfiniteEnd(g, s.x)) {
      if (s.load) Fail(g, s.load, "a point term needs a finite place");
      continue;
    }
    if (!text->beam) SetGeneral(problem, &s);
    if (k > 0 && k < last) AddJoints(problem, &s);
    else if (s.load) {
      BVP4StationFold_Private(problem, &s, k == last);
      folded = PETSC_TRUE;
    }
    if (text->reactions) BVP4StationReaction_Private(problem, &s, &outside.rows);
  }
  text->rows[BVP4_FORM_DERIVATIVES].ends = BVP4ResolveRows_Private(&problem->ends, ends, BVP4_FORM_DERIVATIVES);
  text->rows[BVP4_FORM_FORCES].ends = folded ? BVP4ResolveRows_Private(&problem->ends, ends, BVP4_FORM_FORCES) : outside;
  for (int form = 0; form < 2; form++) memcpy(text->rows[form].end, problem->end, sizeof(problem->end));
}

static void FindBreakpoints(Problem *problem)
{
  Graph           *g = problem->g;
  BVP4Text        *text = problem->text;
  const Functions *functions = &problem->functions[problem->bracket ? BVP4_FORM_FORCES : BVP4_FORM_DERIVATIVES];
  int              roots[sizeof(Functions) / sizeof(int) + 1] = {problem->f}, count = 0;

  memcpy(roots + 1, functions, sizeof(*functions));
  if (!BVP4GraphCall_Private(g, PetscMalloc1(g->nterms - problem->impulses + problem->nfixtures, &text->breakpoints))) return;
  for (int k = problem->impulses; k < g->nterms; k++)
    if (g->term[k].coefficient != NODE_ZERO) text->breakpoints[count++] = g->term[k].x;
  for (int k = 0; k < problem->nfixtures; k++) text->breakpoints[count++] = problem->fixture[k].x;
  count = BVP4GraphSpikes_Private(g, (int)PETSC_STATIC_ARRAY_LENGTH(roots), roots, count, &text->breakpoints);
  text->nbreakpoints = BVP4GraphBreakpoints_Private(g, (int)PETSC_STATIC_ARRAY_LENGTH(roots), roots, count, &text->breakpoints);
}

static void MakeRoom(Problem *problem)
{
  Graph    *g = problem->g;
  BVP4Text *text = problem->text;
  const int joined = g->nterms - problem->impulses + problem->nfixtures;
  PetscBool rough = PETSC_FALSE;

  for (int k = 0; k < FRAME_FUNCTIONS; k++)
    if (problem->bracket && g->node[problem->frame[k]].rough) rough = PETSC_TRUE;
  (void)BVP4GraphCall_Private(g, PetscMalloc1(rough ? text->nbreakpoints : joined, &text->rows[BVP4_FORM_DERIVATIVES].joints));
  (void)BVP4GraphCall_Private(g, PetscMalloc1(problem->bracket ? joined : 0, &text->rows[BVP4_FORM_FORCES].joints));
  if (text->beam && !text->eigen) (void)BVP4GraphCall_Private(g, PetscMalloc1(joined + 2, &text->reactions));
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

    for (int j = 0; j < BVP4_TERMS; j++)
      if (!IsFinite(ValueAt(g, functions->a[j], x) + ValueAt(g, functions->b[j], x))) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

static void ChooseForm(Problem *problem)
{
  Graph              *g = problem->g;
  BVP4Text           *text = problem->text;
  const BVP4Relation *infinite;
  PetscBool           varies = (PetscBool)(problem->frame[FRAME_M] != NODE_ZERO || problem->frame[FRAME_V] != NODE_ZERO);

  for (int k = FRAME_C; k <= FRAME_Q; k++)
    if (!IsConstant(g, problem->frame[k])) varies = PETSC_TRUE;
  text->has_forces = (PetscBool)(problem->bracket && !BVP4FindInfiniteRows_Private(&text->rows[BVP4_FORM_FORCES]));
  if (text->has_equation && text->has_forces && HasSingularEnd(problem)) text->has_forces = PETSC_FALSE;
  text->form = text->has_forces && varies ? BVP4_FORM_FORCES : BVP4_FORM_DERIVATIVES;
  infinite = BVP4FindInfiniteRows_Private(&text->rows[text->form]);
  if (!infinite) return;
  if (!text->has_equation)
    Fail(g, NULL,
         "-bvp4_conditions: a beam from BVP4SetBeam() takes no u'' or u''' in a condition; use the named conditions, or "
         "BVP4SetBeamCondition()");
  else if (infinite == &text->rows[text->form].ends)
    Fail(g, NULL, "the stiffness, its slope or the axial force is not finite at an end whose conditions need it");
  else Fail(g, NULL, "the stiffness, its slope or the axial force is not finite at x = %.15g", (double)infinite->x);
}

void BVP4ProblemJoints_Private(Problem *problem)
{
  Graph *g = problem->g;
  Frames frames = {0};

  if (g->failed) return;
  g->at = NULL;
  if (g->nterms > problem->springs) OrientSprings(problem);
  BVP4FormCollect_Private(g, problem->impulses);
  if (problem->nfixtures) qsort(problem->fixture, (size_t)problem->nfixtures, sizeof(Fixture), CompareFixtures);
  FindBreakpoints(problem);
  MakeRoom(problem);
  frames.count = (int)problem->text->nbreakpoints + 2;
  if (BVP4GraphCall_Private(g, PetscMalloc1(2 * FRAME_FUNCTIONS * (size_t)frames.count, &frames.values))) {
    SampleFrames(problem, &frames);
    VisitAll(problem, &frames);
  }
  (void)BVP4GraphCall_Private(g, PetscFree(frames.values));
  if (!g->failed) ChooseForm(problem);
}
