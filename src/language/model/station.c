/* With [f] = f(x+) - f(x-), the equation L u - lambda B u - f = 0 holds at x when its parts in delta' and delta vanish:

     [M] + (terms in delta') = 0,    [V] + third [u''] + (terms in delta) = 0.

   Without a leading bracket, M = a4 u'' and V = a4 u''', and `third` is a3 - a4'. */
#include "language/model/station.h"
#include "language/model/rows.h"
#include "language/syntax/form.h"

enum {
  ROW_DEFLECTION,
  ROW_SLOPE,
  ROW_MOMENT,
  ROW_SHEAR
};

static void AddRows(const BVP4Rows *rows, BVP4Rows *sum)
{
  for (int row = 0; row < 4; row++) {
    for (int j = 0; j < 4; j++) {
      sum->left[row][j] += rows->left[row][j];
      sum->right[row][j] += rows->right[row][j];
    }
    sum->value[row] += rows->value[row];
  }
}

/* Converts one side of a row. The shear brings in lambda; a power beyond the problem's degree leaves a weight that is not a number. */
static void ConvertSide(const Problem *problem, const Station *s, BVP4Form form, int side, int row, BVP4Rows rows[])
{
  for (int k = problem->degree; k >= 0; k--) {
    PetscScalar *w = BVP4Side_Private(&rows[k], side, row), shear;

    if (w[2] == 0 && w[3] == 0) continue; /* u and u' are the same in both forms */
    shear = BVP4ConvertWeights_Private(&s->frame[side], form, w, k ? NULL : &rows[0].value[row]);
    for (int q = 1; q <= problem->equation_degree && shear != 0; q++) {
      if (k + q <= problem->degree) BVP4AddProduct_Private(shear, s->axial[side][q], &BVP4Side_Private(&rows[k + q], side, row)[1]);
      else if (s->axial[side][q] != 0) w[1] = (PetscReal)NAN;
    }
  }
}

void BVP4ResolveRows_Private(const Problem *problem, const MixedRows *mixed, const Station *left, const Station *right, BVP4Form form,
                             BVP4Rows rows[])
{
  for (int k = 0; k <= problem->degree; k++) rows[k] = mixed->part[k][1 - form];
  for (int row = 0; row < 4; row++)
    for (int side = 0; side < 2; side++) ConvertSide(problem, side ? right : left, form, side, row, rows);
  for (int k = 0; k <= problem->degree; k++) AddRows(&mixed->part[k][form], &rows[k]);
}

static PetscBool HasWeights(const BVP4Rows *rows)
{
  for (int e = 0; e < 16; e++)
    if (rows->left[e / 4][e % 4] != 0 || rows->right[e / 4][e % 4] != 0) return PETSC_TRUE;
  return PETSC_FALSE;
}

static void MoveRight(const BVP4Rows *rows, BVP4Rows *moved)
{
  for (int row = 0; row < 4; row++) {
    for (int j = 0; j < 4; j++) {
      moved->left[row][j] = 0 - rows->left[row][j];
      moved->right[row][j] = 0 - rows->right[row][j];
    }
    moved->value[row] = 0;
  }
}

BVP4Relation BVP4PackRows_Private(const Problem *problem, PetscReal x, const BVP4Rows rows[])
{
  BVP4Relation relation = {.x = x, .rows = rows[0]};
  BVP4Rows    *higher;
  int          degree = problem->degree;

  if (degree) MoveRight(&rows[1], &relation.mass);
  while (degree > 1 && !HasWeights(&rows[degree])) degree--;
  if (degree <= 1 || problem->g->failed || !BVP4GraphCall_Private(problem->g, PetscMalloc1(degree - 1, &higher))) return relation;
  for (int k = 2; k <= degree; k++) MoveRight(&rows[k], &higher[k - 2]);
  relation.nhigher = degree - 1;
  relation.higher = higher;
  return relation;
}

/* The value that a condition gives to its one term in u. */
static PetscScalar FixedValue(const Problem *problem, const Condition *c)
{
  PetscScalar weight = 1, value = 0;

  for (const Term *term = problem->term + c->first; term < problem->term + c->first + c->count; term++) {
    if (term->j == NONE) value = -ValueOf(problem->g, term->coefficient);
    else weight = ValueOf(problem->g, term->coefficient);
  }
  return value / weight;
}

void BVP4StationAdd_Private(const Problem *problem, Station *s, const Condition *c)
{
  Graph *g = problem->g;

  if (c->role == ROLE_INTERFACE) s->interface[s->ninterface++] = c;
  else if (c->role == ROLE_HINGE) {
    const PetscReal sign = PetscRealPart(s->frame[0].c) < 0 ? -1 : 1; /* a spring resists whichever sign the equation is written with */

    for (int k = c->first; k < c->first + c->count; k++)
      s->across[problem->term[k].lambda] += sign * ValueOf(g, problem->term[k].coefficient);
    s->hinge = c->at;
  } else {
    const int         j = c->role == ROLE_SLOPE;
    const char      **at = j ? &s->slope : &s->support;
    const PetscScalar value = FixedValue(problem, c);

    if (*at && value != s->fixed[j]) Fail(g, c->at, "this contradicts another condition at x = %.15g", (double)s->x);
    s->fixed[j] = value;
    *at = c->at;
  }
}

static PetscBool CurvatureJumps(const Station *s)
{
  const PetscBool unknown = PetscIsNanScalar(s->frame[0].c);

  return (PetscBool)(s->doublet || s->slope || unknown || s->frame[0].c != s->frame[1].c || s->frame[0].m != s->frame[1].m);
}

static PetscBool Differ(PetscScalar left, PetscScalar right)
{
  return (PetscBool)(left != right && !PetscIsNanScalar(right));
}

PetscBool BVP4StationFrameJumps_Private(const Problem *problem, const Station *s)
{
  const BVP4Frame *left = &s->frame[0], *right = &s->frame[1];

  for (int k = 1; k <= problem->equation_degree; k++)
    if (Differ(s->axial[0][k], s->axial[1][k])) return PETSC_TRUE;
  return (PetscBool)(Differ(left->c, right->c) || Differ(left->dc, right->dc) || Differ(left->P, right->P) || Differ(left->m, right->m) ||
                     Differ(left->v, right->v));
}

static void CheckInterface(const Problem *problem, const Station *s)
{
  const char *const others[] = {s->load, s->support, s->slope, s->hinge};

  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(others); k++) {
    if (!others[k]) continue;
    Fail(problem->g, others[k],
         "this puts a point term or a joint on the interface at x = %.15g, whose four conditions say all that happens there; "
         "write it into them, and keep a coefficient that jumps outside a bracket that is not a beam's",
         (double)s->x);
  }
  for (int row = 0; row < 4; row++) BVP4StationCheckSides_Private(problem, s, s->interface[row]);
}

void BVP4StationCheck_Private(const Problem *problem, const Station *s)
{
  Graph      *g = problem->g;
  const char *ambiguous = s->holds[3], *at = s->support ? s->support : s->hinge;

  if (s->ninterface) CheckInterface(problem, s);
  if (s->holds[2] && CurvatureJumps(s)) ambiguous = s->holds[2];
  if (s->holds[1] && s->hinge) ambiguous = s->holds[1];
  if (s->hinge && s->slope) Fail(g, s->slope, "the slope jumps at the hinge at x = %.15g, so it cannot be held there", (double)s->x);
  if (s->hinge && s->doublet) Fail(g, s->hinge, "a couple acts on the hinge at x = %.15g; move it to the side that it turns", (double)s->x);
  if (ambiguous)
    Fail(g, ambiguous, "at x = %.15g a delta multiplies a derivative of u that jumps there, which has no meaning", (double)s->x);
  if (s->frame[0].c == 0 || s->frame[1].c == 0)
    Fail(g, s->load ? s->load : at, "the coefficient of u'''' is zero at the joint x = %.15g; it must keep one sign", (double)s->x);
}

/* Whether a condition says that this value is the same on both sides. */
static PetscBool Equates(const Problem *problem, const Condition *c, const Term *value)
{
  const Term *term = problem->term + c->first;

  if (c->count != 2 || ValueOf(problem->g, term[0].coefficient) != -ValueOf(problem->g, term[1].coefficient)) return PETSC_FALSE;
  for (int k = 0; k < 2; k++)
    if (term[k].j != value->j || term[k].lambda || term[k].order != (value->order | (k ? TAKEN_LEFT : TAKEN_RIGHT))) return PETSC_FALSE;
  return PETSC_TRUE;
}

static PetscBool MayJump(const Problem *problem, const Station *s, const Term *value)
{
  const PetscBool forced = (PetscBool)(s->support || s->load), turned = (PetscBool)(s->slope || s->doublet);

  for (int row = 0; row < s->ninterface; row++)
    if (Equates(problem, s->interface[row], value)) return PETSC_FALSE;
  if (s->ninterface) return PETSC_TRUE;
  if (IsTaken(value, TAKEN_FORCE)) return value->j == 2 ? turned : forced;
  if (value->j == 3) return (PetscBool)(IsJoined(s) || BVP4StationFrameJumps_Private(problem, s));
  if (value->j == 2) return CurvatureJumps(s);
  return (PetscBool)(value->j == 1 && s->hinge);
}

void BVP4StationCheckSides_Private(const Problem *problem, const Station *s, const Condition *c)
{
  for (const Term *term = problem->term + c->first; term < problem->term + c->first + c->count; term++) {
    if (term->j == NONE || IsTaken(term, TAKEN_SIDE) || !MayJump(problem, s, term)) continue;
    Fail(problem->g, term->at, "this may jump at x = %.15g; choose a side, as in u(%.15g-) or u(%.15g+)", (double)s->x, (double)s->x,
         (double)s->x);
  }
}

static void AddPointTerms(const Problem *problem, const PointTerms *terms, PetscScalar factor, int side, int row, MixedRows *mixed)
{
  if (factor == 0) return;
  for (int k = 0; k <= problem->degree; k++)
    for (int j = 0; j < 4; j++) BVP4Side_Private(&mixed->part[k][BVP4_FORM_DERIVATIVES], side, row)[j] += factor * terms->weight[k][j];
  mixed->part[0][BVP4_FORM_DERIVATIVES].value[row] -= factor * (terms->load + terms->settlement);
}

/* u^(j) has its value on both sides. That takes the row of its continuity, and the row of the force that holds it. */
static void Hold(const Station *s, int j, BVP4Rows *rows)
{
  rows->left[j][j] = rows->right[3 - j][j] = 1;
  rows->value[j] = rows->value[3 - j] = s->fixed[j];
}

static void Continue(int j, BVP4Rows *rows)
{
  rows->left[j][j] = -1;
  rows->right[j][j] = 1;
}

/* M = k [u'] on the left, and M is continuous; without a spring it is zero on the right too. */
static void HingeRows(const Problem *problem, const Station *s, MixedRows *mixed)
{
  BVP4Rows *forces = &mixed->part[0][BVP4_FORM_FORCES];

  forces->left[ROW_SLOPE][2] = forces->right[ROW_MOMENT][2] = 1;
  for (int k = 0; k <= problem->degree; k++) {
    if (s->across[k] == 0) continue;
    mixed->part[k][BVP4_FORM_FORCES].left[ROW_SLOPE][1] = s->across[k];
    mixed->part[k][BVP4_FORM_FORCES].right[ROW_SLOPE][1] = -s->across[k];
    Continue(ROW_MOMENT, forces);
  }
}

static void JointRows(const Problem *problem, const Station *s, MixedRows *mixed)
{
  BVP4Rows *forces = &mixed->part[0][BVP4_FORM_FORCES];

  if (s->hinge) HingeRows(problem, s, mixed);
  else if (s->slope) Hold(s, ROW_SLOPE, forces);
  else {
    Continue(ROW_SLOPE, forces);
    Continue(ROW_MOMENT, forces);
    AddPointTerms(problem, &s->couple, 1, 1, ROW_MOMENT, mixed);
  }
  if (s->support) {
    Hold(s, ROW_DEFLECTION, forces);
    return;
  }
  Continue(ROW_DEFLECTION, forces);
  Continue(ROW_SHEAR, forces);
  for (int k = 0; k <= problem->degree; k++) {
    mixed->part[k][BVP4_FORM_DERIVATIVES].left[ROW_SHEAR][2] = -s->third[k];
    mixed->part[k][BVP4_FORM_DERIVATIVES].right[ROW_SHEAR][2] = s->third[k];
  }
  AddPointTerms(problem, &s->force, 1, 1, ROW_SHEAR, mixed);
}

static void InterfaceRows(const Problem *problem, const Station *s, MixedRows *mixed)
{
  for (int row = 0; row < 4; row++) {
    const Term *term = problem->term + s->interface[row]->first;

    for (int k = 0; k < s->interface[row]->count; k++)
      BVP4RowsAddTerm_Private(problem->g, &term[k], !IsTaken(&term[k], TAKEN_LEFT), row, mixed);
  }
}

/* Terms of the shear in a derivative that is continuous are gathered on one side, where they cancel exactly if they should. */
static void Gather(BVP4Rows *rows, int j)
{
  rows->right[ROW_SHEAR][j] += rows->left[ROW_SHEAR][j];
  rows->left[ROW_SHEAR][j] = 0;
}

static void DivideRow(BVP4Rows *rows, int row, PetscScalar divisor)
{
  for (int j = 0; j < 4; j++) {
    rows->left[row][j] /= divisor;
    rows->right[row][j] /= divisor;
  }
  rows->value[row] /= divisor;
}

BVP4Relation BVP4StationJoint_Private(const Problem *problem, const Station *s, BVP4Form form)
{
  const PetscBool tidied = (PetscBool)(form == BVP4_FORM_DERIVATIVES && !s->ninterface);
  MixedRows       mixed;
  BVP4Rows        rows[POWERS];

  ClearRows(problem, &mixed);
  if (s->ninterface) InterfaceRows(problem, s, &mixed);
  else JointRows(problem, s, &mixed);
  BVP4ResolveRows_Private(problem, &mixed, s, s, form, rows);
  for (int k = 0; k <= problem->degree && tidied; k++) {
    if (s->hinge) DivideRow(&rows[k], ROW_SLOPE, s->frame[0].c);
    else Gather(&rows[k], 1);
    if (!CurvatureJumps(s)) Gather(&rows[k], 2);
    if (!s->slope) DivideRow(&rows[k], ROW_MOMENT, s->frame[1].c);
    if (!s->support) DivideRow(&rows[k], ROW_SHEAR, s->frame[1].c);
  }
  return BVP4PackRows_Private(problem, s->x, rows);
}

/* Whether lambda multiplies, in one row at an end, something that the point terms there change. */
static PetscBool LambdaMeetsJump(Problem *problem, const Station *s, int end, int row, PetscScalar shear)
{
  for (int k = 1; k <= problem->degree; k++) {
    if (shear * s->third[k] != 0) return PETSC_TRUE;
    for (int form = 0; form < 2; form++) {
      const PetscScalar *w = BVP4Side_Private(&problem->ends->part[k][form], end, row);

      if (w[3] != 0 || (s->doublet && w[2] != 0)) return PETSC_TRUE;
    }
  }
  return PETSC_FALSE;
}

/* The conditions hold just outside a load at an end, where M and V + third u'' differ from their inner values by the point terms. */
void BVP4StationFold_Private(Problem *problem, const Station *s, int end)
{
  Graph           *g = problem->g;
  BVP4Rows        *typed = problem->ends->part[0];
  const BVP4Frame *frame = &s->frame[0];
  const PetscReal  sign = end ? -1 : 1;

  if (problem->end[end] == BVP4_END_REGULAR)
    Fail(g, s->load, "a point term at the singular end x = %.15g leaves no smooth solution", (double)s->x);
  if (!problem->text->has_conditions) Fail(g, s->load, "a point term at an end needs the conditions as text too");
  for (int row = 0; row < 4; row++) {
    const PetscScalar *r = BVP4Side_Private(&typed[BVP4_FORM_DERIVATIVES], end, row),
                      *named = BVP4Side_Private(&typed[BVP4_FORM_FORCES], end, row);
    const PetscScalar shear = named[3] + (r[3] != 0 ? r[3] / frame->c : 0);
    PetscScalar       moment = 0;

    if (s->doublet) {
      const PetscScalar curvature = r[2] - shear * s->third[0] - (r[3] != 0 ? r[3] * frame->dc / frame->c : 0);

      moment = named[2] + (curvature != 0 ? curvature / frame->c : 0);
    }
    if (LambdaMeetsJump(problem, s, end, row, shear)) {
      Fail(g, s->load, "this point term at an end cannot be combined with lambda times u'' or u''' there; write it into the conditions");
    }
    if (shear != 0 || moment != 0) BVP4StationCheck_Private(problem, s);
    AddPointTerms(problem, &s->couple, sign * moment, end, row, problem->ends);
    AddPointTerms(problem, &s->force, sign * shear, end, row, problem->ends);
  }
}

/* Whether some condition gives component j just outside an end, by itself. */
static PetscBool IsGiven(const Problem *problem, const BVP4Rows *outside, int end, int j, PetscScalar *value)
{
  for (int row = 0; row < 4; row++) {
    const PetscScalar weight = end ? outside->right[row][j] : outside->left[row][j];
    int               weights = 0;

    for (int k = 0; k < 4; k++) weights += (outside->left[row][k] != 0) + (outside->right[row][k] != 0);
    if (problem->bordered[row] || weights > 1 || weight == 0 || !IsFinite(weight)) continue;
    *value = outside->value[row] / weight;
    return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

/* Whether an end may exert a force (j = 3) or a couple. It exerts whatever the conditions inside need, unless it is told not to. */
static PetscBool EndHolds(const Problem *problem, const Station *s, const BVP4Rows *outside, int j)
{
  const int       end = s->x == problem->g->b;
  const PetscBool bordered = (PetscBool)(problem->bordered[0] || problem->bordered[1] || problem->bordered[2] || problem->bordered[3]);
  PetscScalar     given;

  if (j == 2 && s->frame[0].c == 0) return PETSC_FALSE; /* without stiffness, a slope can be fixed only by symmetry */
  if (problem->held[end][3 - j]) return PETSC_TRUE;
  return (PetscBool)(bordered && problem->end[end] == BVP4_END_PLAIN && !IsGiven(problem, outside, end, j, &given));
}

/* The force (j = 3) or the couple (j = 2). Returns whether there is any. */
static PetscBool Restrain(const Problem *problem, const Station *s, const BVP4Rows *outside, int j, BVP4TextRestraint *restraint)
{
  const PointTerms *terms = j == 3 ? &s->force : &s->couple;
  const PetscBool   at_end = (PetscBool)(s->x == problem->g->a || s->x == problem->g->b);
  const int         end = s->x == problem->g->b;
  const char       *fixture = j == 3 ? s->support : s->slope;
  const PetscBool   held = at_end ? EndHolds(problem, s, outside, j) : (PetscBool)(fixture != NULL);
  PetscBool         sprung = PETSC_FALSE;
  PetscScalar       given = 0;

  *restraint = (BVP4TextRestraint){.by_jump = PETSC_TRUE, .by_springs = (PetscBool)!held, .applied = terms->load};
  if (held) return PETSC_TRUE;
  for (int k = 0; k < 3; k++) {
    restraint->weight[k] = -terms->weight[0][k];
    if (terms->weight[0][k] != 0) sprung = PETSC_TRUE;
  }
  restraint->constant = sprung ? -terms->settlement : 0;
  restraint->by_jump = (PetscBool)(sprung && (!at_end || IsGiven(problem, outside, end, j, &given)));
  restraint->applied += end ? given : -given;
  return sprung;
}

void BVP4StationReaction_Private(Problem *problem, const Station *s, const BVP4Rows *outside)
{
  BVP4Text        *text = problem->text;
  BVP4TextReaction reaction = {.x = s->x};
  const PetscBool  force = Restrain(problem, s, outside, 3, &reaction.force), couple = Restrain(problem, s, outside, 2, &reaction.couple);

  if (force || couple) text->reactions[text->nreactions++] = reaction;
}

void BVP4StationFixture_Private(Problem *problem, const Station *s)
{
  BVP4Text       *text = problem->text;
  const int       end = s->x == problem->g->b;
  BVP4TextFixture fixture = {
    s->x, {(PetscBool)(s->support != NULL), (PetscBool)(s->slope != NULL)}, {PETSC_FALSE, PETSC_FALSE}, (PetscBool)(s->hinge != NULL)};

  fixture.sprung[0] = (PetscBool)(s->force.weight[0][0] != 0);
  fixture.sprung[1] = (PetscBool)(s->couple.weight[0][1] != 0 || s->across[0] != 0);
  if (end || s->x == problem->g->a) {
    fixture.held[0] = (PetscBool)(problem->held[end][0] != 0);
    fixture.held[1] = (PetscBool)(problem->held[end][1] && s->frame[0].c != 0);
  }
  if (fixture.held[0] || fixture.held[1] || fixture.sprung[0] || fixture.sprung[1] || fixture.hinge)
    text->fixtures[text->nfixtures++] = fixture;
}
