/* A row is a formula in the states on its two sides, and in scalars. With [f] = f(x+) - f(x-), the equation holds at x when

     [M] + (terms in delta') = 0,    [V] + (terms in delta) = 0. */
#include "language/model/balance.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"
#include "language/graph/variables.h"
#include "language/model/residual.h"
#include "language/model/roles.h"
#include "language/syntax/formula.h"

/* One side of a row: a place, and the nodes that stand for the functions there. */
typedef struct {
  PetscReal x;
  PetscBool from_left;
  int       image[VARIABLE_STATES];
} Side;

/* What the problem puts at one place. */
typedef struct {
  Side             side[2];
  int              load[2], restraint[2]; /* the terms in delta, and in delta' */
  const char      *at[2];
  const Condition *held[2], *hinge, *interface[4]; /* held: u, and u' */
  int              ninterface;
} Site;

/* Nodes and what they are replaced by. */
typedef struct {
  int count, room, (*pair)[2];
} Images;

static void AddImage(Graph *g, Images *images, int f, int image)
{
  if (!BVP4GraphReserve_Private(g, &images->pair, &images->room, images->count + 1, sizeof(*images->pair))) return;
  images->pair[images->count][0] = f;
  images->pair[images->count++][1] = image;
}

static int LookUp(Graph *g, int f, void *ctx)
{
  const Images *images = ctx;

  if (HoldsVariables(g, f) && g->node[f].op != OP_VARIABLE) return NONE; /* only data and variables have images */
  if (!BVP4GraphSpend_Private(g, images->count / 8.0)) return f;
  for (int k = 0; k < images->count; k++)
    if (images->pair[k][0] == f) return images->pair[k][1];
  return HoldsVariables(g, f) ? NONE : f;
}

static int Replace(Graph *g, int f, Images *images)
{
  f = BVP4GraphSubstitute_Private(g, f, LookUp, images);
  (void)BVP4GraphCall_Private(g, PetscFree(images->pair));
  return f;
}

/* f on one side. */
static int OnSide(Graph *g, int f, const Side *side)
{
  int      *parts = NULL;
  const int count = BVP4GraphData_Private(g, 1, &f, &parts);
  Images    images = {0};

  for (int k = 0; k < count; k++) AddImage(g, &images, parts[k], Constant(g, SampleAt(g, parts[k], side->from_left, side->x)));
  (void)BVP4GraphCall_Private(g, PetscFree(parts));
  for (int j = 0; j < VARIABLE_STATES; j++)
    if (g->node[f].holds & (1U << j)) AddImage(g, &images, Variable(g, j), side->image[j]);
  return Replace(g, f, &images);
}

/* f with its values at these two sides written in their states. At a joint, one without a side is taken on the right. */
static int Localize(Problem *problem, int f, const Side sides[2])
{
  Graph    *g = problem->g;
  const int count = BVP4GraphWalk_Private(g, WALK_VALUES, 1, &f);
  Images    images = {0};

  for (int k = 0; k < count; k++) {
    const Scalar *scalar = ScalarOf(g, g->order[k]);

    if (scalar && scalar->kind == SCALAR_POINT && (scalar->x == sides[0].x || scalar->x == sides[1].x) && OrderOf(g, scalar->f) < 4)
      AddImage(g, &images, g->order[k], NONE);
  }
  for (int k = 0; k < images.count && !g->failed; k++) {
    const Scalar scalar = *ScalarOf(g, images.pair[k][0]);

    BVP4ProblemCheckSide_Private(problem, &scalar);
    images.pair[k][1] = OnSide(g, scalar.f, &sides[scalar.x == sides[1].x && scalar.side != TAKEN_LEFT]);
  }
  return Replace(g, f, &images);
}

int BVP4ProblemWriteOut_Private(const Problem *problem, int f)
{
  Graph *g = problem->g;
  Images images = {0};

  AddImage(g, &images, Variable(g, VARIABLE_MOMENT), problem->residual.M);
  AddImage(g, &images, Variable(g, VARIABLE_SHEAR), problem->residual.V);
  return Replace(g, f, &images);
}

static PetscBool Jumps(Graph *g, int f, PetscReal x)
{
  PetscScalar value;

  return (PetscBool)(g->node[f].rough && !BVP4GraphContinuousAt_Private(g, BVP4GraphTypical_Private(g, f), x, &value));
}

void BVP4ProblemCheckSide_Private(Problem *problem, const Scalar *point)
{
  enum {
    SLOPE = 2,
    CURVATURE = 4,
    THIRD = 8,
    FOURTH = 16,
    MOMENT = 1 << VARIABLE_MOMENT,
    SHEAR = 1 << VARIABLE_SHEAR
  };
  Graph       *g = problem->g;
  const Scalar scalar = *point;
  unsigned     jumping = 0;

  if (scalar.side || IsEnd(g, scalar.x)) return;
  for (const Term *term = g->term + problem->impulses; term < g->term + g->nterms; term++)
    if (term->x == scalar.x) jumping |= THIRD | FOURTH | SHEAR | (term->kind == TERM_DOUBLET ? CURVATURE | MOMENT : 0);
  for (const Condition *c = problem->condition; c < problem->condition + problem->nconditions; c++) {
    if (c->x != scalar.x || c->role <= ROLE_BORDER) continue;
    jumping |= THIRD | FOURTH | (c->role == ROLE_HINGE ? SLOPE : SHEAR) | (c->role == ROLE_SLOPE ? CURVATURE | MOMENT : 0);
    if (c->role == ROLE_INTERFACE) jumping = HOLDS_FIELD;
  }
  if (Jumps(g, problem->residual.M, scalar.x)) jumping |= CURVATURE;
  if (Jumps(g, problem->residual.V, scalar.x)) jumping |= THIRD;
  if (Jumps(g, problem->residual.F, scalar.x)) jumping |= FOURTH;
  if ((g->node[scalar.f].holds & jumping) || Jumps(g, scalar.f, scalar.x))
    Fail(g, scalar.at, "this may jump at x = %.15g; choose a side, as in u(%.15g-) or u(%.15g+)", (double)scalar.x, (double)scalar.x,
         (double)scalar.x);
}

/* The left side (0) or the right side (1) of a row. */
static Side MakeSide(const Problem *problem, PetscReal x, PetscBool from_left, int which)
{
  Graph *g = problem->g;
  Side   side = {x, from_left, {NODE_ZERO}};

  for (int j = 0; j < 4; j++) side.image[j] = Variable(g, VARIABLE_STATES + 4 * which + j);
  if (IsInfiniteEnd(g, x)) return side;
  side.image[VARIABLE_MOMENT] = OnSide(g, problem->residual.M, &side);
  side.image[VARIABLE_SHEAR] = OnSide(g, problem->residual.V, &side);
  return side;
}

/* A spring resists whichever sign the equation is written with. */
static int Orient(const Problem *problem, const Side *side, int stiffness)
{
  Graph    *g = problem->g;
  const int c = BVP4GraphTypical_Private(g, BVP4GraphFix_Private(g, OnSide(g, problem->residual.leading, side), PETSC_TRUE));

  return PetscRealPart(ValueOf(g, c)) < 0 ? Neg(g, stiffness) : stiffness;
}

/* Adds the point terms at a site, of which there are `count` from `first` on. */
static void AddPointTerms(Problem *problem, int first, int count, Site *s)
{
  Graph *g = problem->g;

  for (int k = first; k < first + count && !g->failed; k++) {
    const Term term = g->term[k];
    const int  couple = term.kind == TERM_DOUBLET;
    int       *sum = term.j != NONE || term.restrains ? &s->restraint[couple] : &s->load[couple], f = term.coefficient;

    g->at = s->at[couple] = term.at;
    if (term.lambda) Fail(g, term.at, "a nonlinear problem takes no lambda");
    if (term.j > 1) f = Mul(g, f, BVP4GraphPoint_Private(g, Variable(g, term.j), term.x, 0));
    else if (term.j != NONE) {
      BVP4ProblemCheckSide_Private(problem, &(Scalar){.f = Variable(g, term.j), .x = term.x, .at = term.at});
      f = Mul(g, f, s->side[1].image[term.j]);
    }
    *sum = Add(g, *sum, Localize(problem, f, s->side));
  }
}

static int ConditionNode(Problem *problem, const Condition *c, const Side sides[2])
{
  Graph *g = problem->g;
  int    f = NODE_ZERO;

  for (int k = c->first; k < c->first + c->count; k++) {
    g->at = problem->term[k].at;
    if (problem->term[k].lambda) Fail(g, g->at, "a nonlinear problem takes no lambda");
    if (problem->term[k].coefficient != NODE_ZERO) f = Add(g, f, BVP4TermCollapse_Private(g, problem->term[k]));
  }
  return Localize(problem, f, sides);
}

static int Jump(Graph *g, const Site *s, int variable)
{
  return Sub(g, s->side[1].image[variable], s->side[0].image[variable]);
}

static int PointTerm(Graph *g, const Site *s, int couple)
{
  return Add(g, s->load[couple], s->restraint[couple]);
}

/* Outside a beam, a jump of u'' or u''' has a meaning only if nothing that jumps multiplies the derivative of that jump. */
static void CheckMeaning(Problem *problem, const Site *s)
{
  Graph          *g = problem->g;
  const Residual *r = &problem->residual;
  const PetscReal x = s->side[0].x;
  const PetscBool turned = (PetscBool)(s->at[1] || s->held[1] || Jumps(g, r->M, x));
  const char     *at = s->at[1] ? s->at[1] : s->at[0];

  if (s->at[1] && !problem->bracket) Fail(g, at, "a couple needs all terms in u'''' in a bracket, as in (EI*u'')''");
  if (s->held[0]) return;
  if ((turned && (r->rest_order >= 3 || !problem->bracket)) || (s->at[0] && (OrderOf(g, r->loose) >= 3 || Jumps(g, r->loose, x))))
    Fail(g, at,
         "the joint at x = %.15g has no clear meaning in this nonlinear equation, where a term outside the brackets multiplies what jumps",
         (double)x);
}

static void JointRows(Problem *problem, const Site *s, int rows[4])
{
  Graph      *g = problem->g;
  const Side *right = &s->side[1];
  const int   loose = OrderOf(g, problem->residual.loose) >= 3 ? NODE_ONE : OnSide(g, problem->residual.loose, right);

  CheckMeaning(problem, s);
  rows[0] = Jump(g, s, 0);
  rows[1] = Jump(g, s, 1);
  rows[2] = Add(g, Jump(g, s, VARIABLE_MOMENT), PointTerm(g, s, 1));
  rows[3] = Add(g, Add(g, Jump(g, s, VARIABLE_SHEAR), Mul(g, loose, Jump(g, s, 3))), PointTerm(g, s, 0));
  for (int j = 0; j < 2; j++)
    if (s->held[j]) rows[3 - j] = s->held[j]->count ? ConditionNode(problem, s->held[j], s->side) : right->image[j];
  if (!s->hinge) return;
  if (s->held[1] || s->at[1]) Fail(g, s->hinge->at, "the hinge at x = %.15g takes no couple and no held slope", (double)right->x);
  rows[1] = Sub(g, right->image[VARIABLE_MOMENT], Mul(g, Orient(problem, right, ConditionNode(problem, s->hinge, s->side)), rows[1]));
}

/* A reaction is what is left of the balance without the restraints. At an end that is not held, a condition may give a load as well, so
   there it is the restraints themselves. */
static void AddSupport(Problem *problem, Laws *laws, const Site *s, const PetscBool held[2], const int jump[2])
{
  Graph      *g = problem->g;
  BVP4System *system = &laws->system;
  BVP4Text   *text = problem->text;
  int         reaction[2];

  if (text->fixtures && (held[0] || held[1] || s->hinge || s->restraint[0] != NODE_ZERO || s->restraint[1] != NODE_ZERO))
    text->fixtures[text->nfixtures++] = (BVP4TextFixture){
      s->side[0].x,
      {held[0], held[1]},
      {(PetscBool)(s->restraint[0] != NODE_ZERO), (PetscBool)(s->restraint[1] != NODE_ZERO || (s->hinge && s->hinge->count))},
      (PetscBool)(s->hinge != NULL)};
  if (!text->beam || !(held[0] || held[1] || s->restraint[0] != NODE_ZERO || s->restraint[1] != NODE_ZERO)) return;
  for (int k = 0; k < 2; k++)
    reaction[k] =
      held[k] || (s->restraint[k] != NODE_ZERO && !IsEnd(g, s->side[0].x)) ? Add(g, jump[k], s->load[k]) : Neg(g, s->restraint[k]);
  system->supports[system->nsupports++] =
    (BVP4Support){s->side[0].x, BVP4LawCreate_Private(laws, reaction[0]), BVP4LawCreate_Private(laws, reaction[1])};
}

static void AddJoint(Problem *problem, Laws *laws, const Site *s)
{
  Graph     *g = problem->g;
  BVP4Joint *joint = &laws->system.joints[laws->system.njoints++];
  int        rows[4];

  if (s->ninterface && (s->at[0] || s->at[1] || s->held[0] || s->held[1] || s->hinge))
    Fail(g, s->interface[0]->at, "an interface says all that happens at its place, so it takes no point term and no other joint");
  for (int k = 0; k < s->ninterface; k++) rows[k] = ConditionNode(problem, s->interface[k], s->side);
  if (!s->ninterface) JointRows(problem, s, rows);
  joint->x = s->side[0].x;
  for (int k = 0; k < 4; k++) joint->rows[k] = BVP4LawCreate_Private(laws, rows[k]);
  AddSupport(problem, laws, s, (PetscBool[]){(PetscBool)(s->held[0] != NULL), (PetscBool)(s->held[1] != NULL)},
             (int[]){Jump(g, s, VARIABLE_SHEAR), Jump(g, s, VARIABLE_MOMENT)});
}

static void AddFixture(Graph *g, const Condition *c, Site *s)
{
  const Condition **held = &s->held[c->role == ROLE_SLOPE];

  if (c->role == ROLE_INTERFACE) s->interface[s->ninterface++] = c;
  else if (c->role == ROLE_HINGE) s->hinge = c;
  else if (*held && ((*held)->count || c->count))
    Fail(g, c->at, "this repeats or contradicts another condition at x = %.15g", (double)c->x);
  else *held = c;
}

/* Visits the point terms and the conditions, which are sorted by place, and the places where M or V jumps. */
static void AddJoints(Problem *problem, Laws *laws, int count, const PetscReal x[])
{
  Graph *g = problem->g;
  int    term = problem->impulses, next = 0;

  for (int k = 0; k < count && !g->failed; k++) {
    Site      s = {.side = {MakeSide(problem, x[k], PETSC_TRUE, 0), MakeSide(problem, x[k], PETSC_FALSE, 1)}};
    PetscBool joined = (PetscBool)(Jumps(g, problem->residual.M, x[k]) || Jumps(g, problem->residual.V, x[k]));
    int       first;

    while (term < g->nterms && g->term[term].x < x[k]) term++;
    for (first = term; term < g->nterms && g->term[term].x == x[k];) term++;
    AddPointTerms(problem, first, term - first, &s);
    for (; next < problem->nconditions && problem->condition[next].x <= x[k]; next++) {
      if (problem->condition[next].role <= ROLE_BORDER) continue;
      AddFixture(g, &problem->condition[next], &s);
      joined = PETSC_TRUE;
    }
    if (joined || term > first) AddJoint(problem, laws, &s);
  }
}

/* The conditions hold just outside the point terms at an end. */
static Side Outside(Problem *problem, const Site *s, int end)
{
  Graph          *g = problem->g;
  const Residual *r = &problem->residual;
  const Side     *inside = &s->side[0];
  Side            outside = *inside;
  int             change[2], curvature;

  if (!s->at[0] && !s->at[1]) return outside;
  if (IsInfiniteEnd(g, inside->x)) Fail(g, s->at[0], "a point term needs a finite place");
  if (!problem->text->has_conditions) Fail(g, s->at[0] ? s->at[0] : s->at[1], "a point term at an end needs the conditions as text too");
  CheckMeaning(problem, s);
  for (int k = 0; k < 2; k++) change[k] = end ? Neg(g, PointTerm(g, s, k)) : PointTerm(g, s, k);
  outside.image[VARIABLE_SHEAR] = Add(g, inside->image[VARIABLE_SHEAR], change[0]);
  outside.image[VARIABLE_MOMENT] = Add(g, inside->image[VARIABLE_MOMENT], change[1]);
  curvature = Div(g, change[1], OnSide(g, r->leading, inside));
  change[0] = Sub(g, change[0], Mul(g, curvature, OnSide(g, BVP4GraphPartial_Private(g, r->V, 2), inside)));
  outside.image[2] = Add(g, inside->image[2], curvature);
  outside.image[3] = Add(g, inside->image[3], Div(g, change[0], OnSide(g, r->leading, inside)));
  /* Behind a couple, a moment that is not linear does not tell u''. */
  if (s->at[1] && OrderOf(g, r->leading) >= 2) outside.image[2] = outside.image[3] = NODE_UNKNOWN;
  return outside;
}

static unsigned StateBit(int end, int j)
{
  return 1U << (VARIABLE_STATES + 4 * end + j);
}

/* An infinite end takes the conditions that are left: the next derivatives vanish at its cut. */
static void CloseEnd(Problem *problem, Laws *laws, int end, int count, int rows[])
{
  Graph      *g = problem->g;
  BVP4System *system = &laws->system;
  int         given[4] = {NONE, NONE, NONE, NONE}, j = problem->end[end] == BVP4_END_BOUNDED;

  for (int row = 0; row < system->nrows; row++)
    for (int k = 0; k < 4; k++)
      if (g->node[rows[row]].holds & StateBit(end, k)) given[k] = row;
  while (problem->end[end] == BVP4_END_PLAIN && j < 4 && given[j] == NONE) j++;
  if (j == 4) Fail(g, NULL, "-bvp4_conditions: an infinite end needs decays(), bounded() or a limit such as u(inf) = 0");
  if (g->failed) return;
  system->limit[end].order = j;
  system->limit[end].row = given[j] == NONE ? system->nrows : given[j];
  if (given[j] == NONE && !count)
    Fail(g, NULL, "-bvp4_conditions: there are too many conditions, for none is left to decays() or bounded()");
  for (; count && j < 4; j++) {
    if (given[j] != NONE) continue;
    rows[system->nrows++] = Variable(g, VARIABLE_STATES + 4 * end + j);
    count--;
  }
  if (count) Fail(g, NULL, "-bvp4_conditions: there are too few conditions for what an infinite end can stand for");
}

static int CountAtEnd(const Graph *g, int end, int nrows, const int rows[])
{
  int count = 0;

  for (int row = 0; row < nrows; row++) count += (g->node[rows[row]].holds & (15 * StateBit(end, 0))) != 0;
  return count;
}

static void CloseEnds(Problem *problem, Laws *laws, int rows[])
{
  const Graph *g = problem->g;
  const int    nrows = (int)laws->system.nrows, missing = problem->needed - nrows;
  int          left = IsInfiniteEnd(g, g->a) ? missing : 0;

  if (left && IsInfiniteEnd(g, g->b))
    left = PetscClipInterval((missing + CountAtEnd(g, 1, nrows, rows) - CountAtEnd(g, 0, nrows, rows)) / 2, 0, missing);
  if (IsInfiniteEnd(g, g->a)) CloseEnd(problem, laws, 0, left, rows);
  if (IsInfiniteEnd(g, g->b)) CloseEnd(problem, laws, 1, missing - left, rows);
}

/* An end exerts a force if a condition there holds u, and a couple if one holds u' other than in the shear. */
static void AddEndSupport(Problem *problem, Laws *laws, const Site *s, int end)
{
  Graph    *g = problem->g;
  PetscBool held[2] = {PETSC_FALSE, PETSC_FALSE};
  int       jump[2];

  if (IsInfiniteEnd(g, s->side[0].x)) return;
  for (const Condition *c = problem->condition; c < problem->condition + problem->nconditions; c++) {
    PetscBool has[4] = {PETSC_FALSE, PETSC_FALSE, PETSC_FALSE, PETSC_FALSE};

    for (const Term *term = problem->term + c->first; c->role <= ROLE_BORDER && term < problem->term + c->first + c->count; term++)
      if (term->kind == TERM_VALUE && !IsTaken(term, TAKEN_INTEGRAL) && term->x == s->side[0].x && term->j < 4) has[term->j] = PETSC_TRUE;
    if (has[0]) held[0] = PETSC_TRUE;
    if (has[1] && !has[3]) held[1] = PETSC_TRUE;
  }
  for (int k = 0; k < 2; k++) {
    jump[k] = s->side[0].image[k ? VARIABLE_MOMENT : VARIABLE_SHEAR];
    if (end) jump[k] = Neg(g, jump[k]);
  }
  AddSupport(problem, laws, s, held, jump);
}

static void AddRows(Problem *problem, Laws *laws, const Site ends[2])
{
  Graph      *g = problem->g;
  BVP4System *system = &laws->system;
  const Side  outside[2] = {Outside(problem, &ends[0], 0), Outside(problem, &ends[1], 1)};
  int         rows[4 + BVP4_MAX_SCALARS] = {0};

  for (const Condition *c = problem->condition; c < problem->condition + problem->nconditions && !g->failed; c++) {
    if (c->role > ROLE_BORDER) continue;
    rows[system->nrows] = ConditionNode(problem, c, outside);
    if (rows[system->nrows++] == NODE_UNKNOWN)
      Fail(g, c->at, "beside a couple, a moment that is not linear needs its conditions written with moment() and shear()");
  }
  if (problem->text->has_conditions && !g->failed) CloseEnds(problem, laws, rows);
  for (int row = 0; row < system->nrows && !g->failed; row++) system->rows[row] = BVP4LawCreate_Private(laws, rows[row]);
}

static Site MakeEnd(Problem *problem, int end)
{
  const Graph *g = problem->g;
  const Side   side = MakeSide(problem, end ? g->b : g->a, (PetscBool)end, end);
  Site         s = {.side = {side, side}};

  for (int k = problem->impulses; k < g->nterms; k++)
    if (g->term[k].x == side.x) AddPointTerms(problem, k, 1, &s);
  return s;
}

void BVP4ProblemBalance_Private(Problem *problem, Laws *laws)
{
  Graph      *g = problem->g;
  BVP4System *system = &laws->system;
  PetscReal  *x = NULL;
  int         count = 0;
  Site        ends[2];

  for (Term *term = g->term + problem->springs; term < g->term + g->nterms && !g->failed; term++) {
    const Side side = MakeSide(problem, term->x, (PetscBool)(term->x == g->b), 1);

    term->coefficient = Orient(problem, &side, term->coefficient);
  }
  BVP4FormCollect_Private(g, problem->impulses);
  if (g->failed || !BVP4GraphCall_Private(g, PetscMalloc1(g->nterms - problem->impulses + problem->nconditions, &x))) return;
  for (int k = problem->impulses; k < g->nterms; k++) x[count++] = g->term[k].x;
  for (int k = 0; k < problem->nconditions; k++) x[count++] = problem->condition[k].x;
  count = BVP4GraphBreakpoints_Private(g, 2, (const int[]){problem->residual.M, problem->residual.V}, count, &x);
  (void)BVP4GraphCall_Private(g, PetscCalloc1(problem->needed, &system->rows));
  (void)BVP4GraphCall_Private(g, PetscCalloc1(count, &system->joints));
  (void)BVP4GraphCall_Private(g, PetscCalloc1(count + 2, &system->supports));
  if (problem->text->beam && !problem->silent) (void)BVP4GraphCall_Private(g, PetscMalloc1(count + 2, &problem->text->fixtures));
  for (int end = 0; end < 2; end++) ends[end] = MakeEnd(problem, end);
  AddRows(problem, laws, ends);
  BVP4ProblemSortByPlace_Private(problem);
  if (!g->failed) AddEndSupport(problem, laws, &ends[0], 0);
  AddJoints(problem, laws, count, x);
  if (!g->failed) AddEndSupport(problem, laws, &ends[1], 1);
  (void)BVP4GraphCall_Private(g, PetscFree(x));
}
