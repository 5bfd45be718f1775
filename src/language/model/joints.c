/* The rows at each place where the state is not simply continuous, and the reactions.

   With [f] = f(x+) - f(x-), the equation L u - lambda B u - f = 0 holds at x when its parts in delta' and delta vanish:
     [M] + (terms in delta') = 0,   [V] + (terms in delta) = 0.
   For an equation that is not a beam, M = a4 u'' and V = a4 u''' + (a3 - a4') u'' give the same two parts. */
#include "language/model/joints.h"
#include "language/graph/calculus.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"
#include "language/graph/spikes.h"
#include "language/syntax/form.h"

/* weight[0] . y + lambda weight[1] . y + constant */
typedef struct {
  PetscScalar weight[2][4], constant;
} Affine;

typedef struct {
  PetscReal   x;
  PetscScalar beam[2][BEAM_FUNCTIONS];          /* from the left and from the right */
  PetscScalar dc_lambda;                        /* the part of dc in lambda, -b3, in an equation that is not a beam */
  Affine      force, couple;                    /* the terms in delta and delta' */
  const char *load, *doublet, *support, *hinge; /* where they were typed, or NULL */
  const char *holds[4];                         /* likewise for a point term in u^(j) */
} Station;

static int CompareFixtures(const void *p, const void *q)
{
  const PetscReal x = ((const Fixture *)p)->x, y = ((const Fixture *)q)->x;

  return (x > y) - (x < y);
}

/* A spring resists whichever sign the equation is written with. */
static void OrientSprings(Problem *problem)
{
  Graph      *g = problem->g;
  PetscScalar c = 0;

  for (int k = 0; k < 8 && PetscRealPart(c) == 0; k++)
    c = SampleAt(g, problem->a[4], PETSC_FALSE, g->a + (g->b - g->a) / (2 + (PetscReal)k));
  if (PetscRealPart(c) < 0) BVP4FormNegate_Private(g, problem->springs, g->nterms);
}

static void AddTerm(Graph *g, Station *s, const Term *term)
{
  const PetscScalar value = ValueOf(g, term->coefficient);
  Affine           *sum = term->kind == TERM_DELTA ? &s->force : &s->couple;

  if (value == 0) return;
  if (!IsFinite(value)) Fail(g, term->at, "the point term at x = %.15g is not finite", (double)s->x);
  s->load = term->at;
  if (term->kind == TERM_DOUBLET) s->doublet = term->at;
  if (term->j == NONE) sum->constant += value;
  else {
    /* u''' and above jump with any load, so they share an entry, which is always refused. */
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

/* Sets c and dc of an equation that is not a beam; they matter only under a load, and dc only where u'' jumps. */
static void SetGeneral(Problem *problem, Station *s)
{
  Graph      *g = problem->g;
  PetscScalar c = 1, dc = 0;

  if (s->load) c = Continuous(g, s, problem->a[4], "the coefficient of u''''");
  if (s->doublet) {
    dc = Continuous(g, s, Sub(g, problem->a[3], Derivative(g, problem->a[4])), "the coefficient of u''' or the slope of that of u''''");
    s->dc_lambda = -Continuous(g, s, problem->b[3], "the coefficient of lambda*u'''");
  }
  for (int side = 0; side < 2; side++) {
    s->beam[side][BEAM_C] = c;
    s->beam[side][BEAM_DC] = dc;
  }
}

static void CheckStation(Graph *g, const Station *s)
{
  const char *at = s->load ? s->load : s->support ? s->support : s->hinge;
  const char *ambiguous = s->holds[3];

  if (s->holds[2] && (s->doublet || s->beam[0][BEAM_C] != s->beam[1][BEAM_C])) ambiguous = s->holds[2];
  if (s->holds[1] && s->hinge) ambiguous = s->holds[1];
  if (ambiguous)
    Fail(g, ambiguous, "at x = %.15g a delta multiplies a derivative of u that jumps there, which has no meaning", (double)s->x);
  if (s->hinge && s->doublet) Fail(g, s->hinge, "a couple acts on the hinge at x = %.15g; move it to the side that it turns", (double)s->x);
  for (int side = 0; side < 2; side++) {
    for (int k = 0; k < BEAM_FUNCTIONS; k++) {
      if (!IsFinite(s->beam[side][k])) Fail(g, at, "the stiffness, its slope or the axial force is not finite at x = %.15g", (double)s->x);
    }
    if (s->beam[side][BEAM_C] == 0)
      Fail(g, at, "the coefficient of u'''' is zero at the joint x = %.15g; it must keep one sign", (double)s->x);
  }
}

static void AddAffine(BVP4Relation *joint, int row, const Affine *sum)
{
  for (int j = 0; j < 4; j++) {
    joint->rows.right[row][j] += sum->weight[0][j];
    joint->mass.right[row][j] -= sum->weight[1][j];
  }
  joint->rows.value[row] -= sum->constant;
}

/* Adds sign times M and V on one side to two sets of coefficients. */
static void AddForces(const PetscScalar beam[], PetscReal sign, PetscScalar moment[], PetscScalar shear[])
{
  moment[2] += sign * beam[BEAM_C];
  shear[3] += sign * beam[BEAM_C];
  shear[2] += sign * beam[BEAM_DC];
  shear[1] += sign * beam[BEAM_P];
}

/* Terms in a derivative that is continuous are gathered on one side, where they cancel exactly if they should. */
static void Gather(BVP4Rows *rows, int row, int j)
{
  rows->right[row][j] += rows->left[row][j];
  rows->left[row][j] = 0;
}

static void ScaleRow(BVP4Rows *rows, int row, PetscScalar divisor)
{
  for (int j = 0; j < 4; j++) {
    rows->left[row][j] /= divisor;
    rows->right[row][j] /= divisor;
  }
  rows->value[row] /= divisor;
}

static void SetZeroRow(BVP4Relation *joint, int row, int side, int j)
{
  for (int h = 0; h < 2; h++) {
    for (int k = 0; k < 4; k++) Side(&joint->rows, h, row)[k] = Side(&joint->mass, h, row)[k] = 0;
  }
  joint->rows.value[row] = 0;
  Side(&joint->rows, side, row)[j] = 1;
}

static BVP4Relation JointRows(const Station *s)
{
  BVP4Relation joint = {.x = s->x};

  for (int side = 0; side < 2; side++) {
    const PetscReal sign = side ? 1 : -1;

    Side(&joint.rows, side, 0)[0] = Side(&joint.rows, side, 1)[1] = sign;
    AddForces(s->beam[side], sign, Side(&joint.rows, side, 2), Side(&joint.rows, side, 3));
    Side(&joint.mass, side, 3)[1] = -sign * s->beam[side][BEAM_Q];
    Side(&joint.mass, side, 3)[2] = -sign * s->dc_lambda;
  }
  if (!s->hinge) {
    Gather(&joint.rows, 3, 1);
    Gather(&joint.mass, 3, 1);
  }
  if (!s->doublet && s->beam[0][BEAM_C] == s->beam[1][BEAM_C]) Gather(&joint.rows, 3, 2);
  AddAffine(&joint, 2, &s->couple);
  AddAffine(&joint, 3, &s->force);
  for (int row = 2; row < 4; row++) {
    ScaleRow(&joint.rows, row, s->beam[1][BEAM_C]);
    ScaleRow(&joint.mass, row, s->beam[1][BEAM_C]);
  }
  if (s->hinge) {
    SetZeroRow(&joint, 1, 0, 2);
    SetZeroRow(&joint, 2, 1, 2);
  }
  if (s->support) {
    SetZeroRow(&joint, 0, 0, 0);
    SetZeroRow(&joint, 3, 1, 0);
  }
  return joint;
}

static PetscBool IsZero(const PetscScalar weight[4])
{
  return (PetscBool)(weight[0] == 0 && weight[1] == 0 && weight[2] == 0 && weight[3] == 0);
}

/* The conditions hold just outside a load at an end. There y differs from the inner state by -+(0, 0, d2, d3), with
     c d2 = -(terms in delta'),   c d3 = -(terms in delta) - dc d2.
   A row r therefore gains -+(r2 d2 + r3 d3) = +-((r2 - r3 dc / c) (terms in delta') + r3 (terms in delta)) / c. */
static void FoldEnd(Problem *problem, const Station *s, int end)
{
  Graph            *g = problem->g;
  BVP4Relation     *ends = &problem->text->ends;
  const PetscScalar c = s->beam[0][BEAM_C], dc = s->beam[0][BEAM_DC], sign = end ? -1 : 1;

  if (!problem->text->has_conditions) Fail(g, s->load, "a point term at an end needs the conditions as text too");
  for (int row = 0; row < 4; row++) {
    PetscScalar      *r = Side(&ends->rows, end, row), *m = Side(&ends->mass, end, row);
    const PetscScalar r2 = r[2], r3 = r[3];

    if (m[3] != 0 || (s->doublet && (m[2] != 0 || (r3 != 0 && s->dc_lambda != 0)))) {
      Fail(g, s->load, "this point term at an end cannot be combined with lambda times u'' or u''' there; write it into the conditions");
    }
    if (r3 == 0 && (r2 == 0 || !s->doublet)) continue;
    CheckStation(g, s);
    for (int k = 0; k < 2; k++) {
      const Affine     *sum = k ? &s->force : &s->couple;
      const PetscScalar factor = sign * (k ? r3 : r2 - r3 * dc / c) / c;

      for (int j = 0; j < 4; j++) {
        r[j] += factor * sum->weight[0][j];
        m[j] -= factor * sum->weight[1][j];
      }
      ends->rows.value[row] -= factor * sum->constant;
    }
  }
}

/* What holds the beam is the jump of V or M less the applied load; where only springs hold it, their own terms. */
static void AddReaction(Problem *problem, const Station *s)
{
  const Graph    *g = problem->g;
  const int       end = s->x == g->b;
  const PetscBool at_end = (PetscBool)(IsEnd(g, s->x) && !problem->periodic);
  const PetscBool force = (PetscBool)(s->support || (at_end && problem->held[end][0])),
                  couple = (PetscBool)(at_end && problem->held[end][1]);
  BVP4TextReaction r = {.x = s->x};
  PetscScalar      unused[4] = {0};

  if (!problem->text->reactions || (!force && !couple && IsZero(s->force.weight[0]) && IsZero(s->couple.weight[0]))) return;
  if (s->x != g->a) AddForces(s->beam[0], -1, couple ? r.couple.left : unused, force ? r.force.left : unused);
  if (s->x != g->b) AddForces(s->beam[1], 1, couple ? r.couple.right : unused, force ? r.force.right : unused);
  for (int j = 0; j < 4; j++) {
    if (!force) (end ? r.force.left : r.force.right)[j] = -s->force.weight[0][j];
    if (!couple) (end ? r.couple.left : r.couple.right)[j] = -s->couple.weight[0][j];
  }
  r.force.constant = force ? s->force.constant : 0;
  r.couple.constant = couple ? s->couple.constant : 0;
  problem->text->reactions[problem->text->nreactions++] = r;
}

static void Visit(Problem *problem, Station *s)
{
  BVP4Text *text = problem->text;
  PetscBool plain = (PetscBool)(!s->load && !s->support && !s->hinge);

  if (!text->beam) SetGeneral(problem, s);
  for (int k = 0; k < BEAM_FUNCTIONS; k++)
    plain = (PetscBool)(plain && (s->beam[0][k] == s->beam[1][k] || PetscIsNanScalar(s->beam[1][k])));
  if (IsEnd(problem->g, s->x)) {
    if (s->load) FoldEnd(problem, s, s->x == problem->g->b);
  } else if (!plain) {
    CheckStation(problem->g, s);
    text->joints[text->njoints++] = JointRows(s);
  }
  AddReaction(problem, s);
}

/* samples is [side][function][n], at the n inner breakpoints. */
static void VisitAll(Problem *problem, int n, const PetscScalar samples[])
{
  Graph *g = problem->g;
  int    term = problem->impulses, fixture = 0;

  for (int k = -1; k <= n && !g->failed; k++) {
    Station s = {.x = k < 0 ? g->a : k < n ? problem->text->breakpoints[k] : g->b};

    for (int h = 0; h < 2 * BEAM_FUNCTIONS && problem->text->beam; h++) {
      s.beam[h / BEAM_FUNCTIONS][h % BEAM_FUNCTIONS] =
        IsEnd(g, s.x) ? SampleAt(g, problem->beam[h % BEAM_FUNCTIONS], PETSC_FALSE, s.x) : samples[h * n + k];
    }
    for (; term < g->nterms && g->term[term].x <= s.x; term++) AddTerm(g, &s, &g->term[term]);
    for (; fixture < problem->nfixtures && problem->fixture[fixture].x == s.x; fixture++) {
      *(problem->fixture[fixture].hinge ? &s.hinge : &s.support) = problem->fixture[fixture].at;
    }
    Visit(problem, &s);
  }
}

/* Returns how many places can have a joint: the rough coefficients of a beam aside, those of point terms and fixtures. */
static int FindBreakpoints(Problem *problem)
{
  Graph    *g = problem->g;
  BVP4Text *text = problem->text;
  int       roots[5 + 4 + 1 + BEAM_FUNCTIONS], count = 0, rough = 0;

  memcpy(roots, problem->a, sizeof(problem->a));
  memcpy(roots + 5, problem->b, sizeof(problem->b));
  roots[9] = problem->f;
  memcpy(roots + 10, problem->beam, sizeof(problem->beam));
  if (!BVP4GraphCall_Private(g, PetscMalloc1(g->nterms - problem->impulses + problem->nfixtures, &text->breakpoints))) return 0;
  for (int k = problem->impulses; k < g->nterms; k++)
    if (g->term[k].coefficient != NODE_ZERO) text->breakpoints[count++] = g->term[k].x;
  for (int k = 0; k < problem->nfixtures; k++) text->breakpoints[count++] = problem->fixture[k].x;
  count = BVP4GraphSpikes_Private(g, (int)PETSC_STATIC_ARRAY_LENGTH(roots), roots, count, &text->breakpoints);
  text->nbreakpoints = BVP4GraphBreakpoints_Private(g, (int)PETSC_STATIC_ARRAY_LENGTH(roots), roots, count, &text->breakpoints);
  for (int k = 0; k < BEAM_FUNCTIONS; k++) rough += text->beam && g->node[problem->beam[k]].rough;
  return rough ? (int)text->nbreakpoints : count;
}

void BVP4ProblemJoints_Private(Problem *problem)
{
  Graph       *g = problem->g;
  BVP4Text    *text = problem->text;
  PetscScalar *samples = NULL;
  int          n, most;

  if (g->failed) return;
  g->at = NULL;
  if (g->nterms > problem->springs) OrientSprings(problem);
  BVP4FormCollect_Private(g, problem->impulses);
  if (problem->nfixtures) qsort(problem->fixture, (size_t)problem->nfixtures, sizeof(Fixture), CompareFixtures);
  most = FindBreakpoints(problem);
  n = (int)text->nbreakpoints;
  (void)BVP4GraphCall_Private(g, PetscMalloc1(most, &text->joints));
  if (text->beam && !text->eigen) {
    (void)BVP4GraphCall_Private(g, PetscMalloc1(g->nterms - problem->impulses + problem->nfixtures + 2, &text->reactions));
  }
  if (BVP4GraphCall_Private(g, PetscMalloc1(2 * BEAM_FUNCTIONS * n + 1, &samples))) {
    for (int h = 0; h < 2 * BEAM_FUNCTIONS && text->beam; h++) {
      BVP4GraphSample_Private(g, problem->beam[h % BEAM_FUNCTIONS], (PetscBool)(h < BEAM_FUNCTIONS), n, text->breakpoints, samples + h * n);
    }
    VisitAll(problem, n, samples);
  }
  (void)BVP4GraphCall_Private(g, PetscFree(samples));
}
