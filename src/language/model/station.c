/* With [f] = f(x+) - f(x-), the equation L u - lambda B u - f = 0 holds at x when its parts in delta' and delta vanish:

     [M] + (terms in delta') = 0,    [V] + third [u''] + (terms in delta) = 0.

   Without a leading bracket, M = a4 u'' and V = a4 u''', and `third` is a3 - a4'. */
#include "language/model/station.h"
#include "language/graph/graph.h"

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

BVP4Relation BVP4ResolveRows_Private(const MixedRows *mixed, const BVP4Frame frame[2], BVP4Form form)
{
  const BVP4Relation *own = &mixed->part[form];
  BVP4Relation        sum = mixed->part[1 - form];

  for (int row = 0; row < 4; row++) {
    for (int side = 0; side < 2; side++) {
      const PetscScalar *w = BVP4Side_Private(&sum.rows, side, row), *mass = BVP4Side_Private(&sum.mass, side, row);

      /* u and u' are the same in both forms. */
      if (w[2] != 0 || w[3] != 0 || mass[2] != 0 || mass[3] != 0) BVP4ConvertSide_Private(&frame[side], form, side, row, &sum);
    }
  }
  AddRows(&own->rows, &sum.rows);
  AddRows(&own->mass, &sum.mass);
  return sum;
}

static PetscBool CurvatureJumps(const Station *s)
{
  const PetscBool unknown = PetscIsNanScalar(s->frame[0].c);

  return (PetscBool)(s->doublet || unknown || s->frame[0].c != s->frame[1].c || s->frame[0].m != s->frame[1].m);
}

void BVP4StationCheck_Private(Graph *g, const Station *s)
{
  const char *ambiguous = s->holds[3], *at = s->support ? s->support : s->hinge;

  if (s->holds[2] && CurvatureJumps(s)) ambiguous = s->holds[2];
  if (s->holds[1] && s->hinge) ambiguous = s->holds[1];
  if (ambiguous)
    Fail(g, ambiguous, "at x = %.15g a delta multiplies a derivative of u that jumps there, which has no meaning", (double)s->x);
  if (s->hinge && s->doublet) Fail(g, s->hinge, "a couple acts on the hinge at x = %.15g; move it to the side that it turns", (double)s->x);
  if (s->frame[0].c == 0 || s->frame[1].c == 0)
    Fail(g, s->load ? s->load : at, "the coefficient of u'''' is zero at the joint x = %.15g; it must keep one sign", (double)s->x);
}

static void AddPointTerms(const PointTerms *terms, PetscScalar factor, int side, int row, BVP4Relation *relation)
{
  if (factor == 0) return;
  for (int j = 0; j < 4; j++) {
    BVP4Side_Private(&relation->rows, side, row)[j] += factor * terms->weight[0][j];
    BVP4Side_Private(&relation->mass, side, row)[j] -= factor * terms->weight[1][j];
  }
  relation->rows.value[row] -= factor * (terms->load + terms->settlement);
}

static MixedRows JointRows(const Station *s)
{
  MixedRows     mixed = {0};
  BVP4Relation *derivatives = &mixed.part[BVP4_FORM_DERIVATIVES];
  BVP4Rows     *forces = &mixed.part[BVP4_FORM_FORCES].rows;

  if (s->hinge) forces->left[ROW_SLOPE][2] = forces->right[ROW_MOMENT][2] = 1;
  else {
    forces->left[ROW_SLOPE][1] = forces->left[ROW_MOMENT][2] = -1;
    forces->right[ROW_SLOPE][1] = forces->right[ROW_MOMENT][2] = 1;
    AddPointTerms(&s->couple, 1, 1, ROW_MOMENT, derivatives);
  }
  if (s->support) forces->left[ROW_DEFLECTION][0] = forces->right[ROW_SHEAR][0] = 1;
  else {
    forces->left[ROW_DEFLECTION][0] = forces->left[ROW_SHEAR][3] = -1;
    forces->right[ROW_DEFLECTION][0] = forces->right[ROW_SHEAR][3] = 1;
    derivatives->rows.left[ROW_SHEAR][2] = -s->third[0];
    derivatives->rows.right[ROW_SHEAR][2] = s->third[0];
    derivatives->mass.left[ROW_SHEAR][2] = s->third[1];
    derivatives->mass.right[ROW_SHEAR][2] = -s->third[1];
    AddPointTerms(&s->force, 1, 1, ROW_SHEAR, derivatives);
  }
  return mixed;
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

BVP4Relation BVP4StationJoint_Private(const Station *s, BVP4Form form)
{
  const MixedRows mixed = JointRows(s);
  BVP4Relation    joint = BVP4ResolveRows_Private(&mixed, s->frame, form);
  BVP4Rows *const both[2] = {&joint.rows, &joint.mass};

  joint.x = s->x;
  for (int k = 0; k < 2 && form == BVP4_FORM_DERIVATIVES; k++) {
    if (s->hinge) DivideRow(both[k], ROW_SLOPE, s->frame[0].c);
    else Gather(both[k], 1);
    if (!CurvatureJumps(s)) Gather(both[k], 2);
    DivideRow(both[k], ROW_MOMENT, s->frame[1].c);
    if (!s->support) DivideRow(both[k], ROW_SHEAR, s->frame[1].c);
  }
  return joint;
}

/* The conditions hold just outside a load at an end, where M and V + third u'' differ from their inner values by the point terms. */
void BVP4StationFold_Private(Problem *problem, const Station *s, int end)
{
  Graph           *g = problem->g;
  BVP4Relation    *typed = &problem->ends.part[BVP4_FORM_DERIVATIVES];
  const BVP4Frame *frame = &s->frame[0];
  const PetscReal  sign = end ? -1 : 1;

  if (problem->end[end] == BVP4_END_REGULAR)
    Fail(g, s->load, "a point term at the singular end x = %.15g leaves no smooth solution", (double)s->x);
  if (!problem->text->has_conditions) Fail(g, s->load, "a point term at an end needs the conditions as text too");
  for (int row = 0; row < 4; row++) {
    const PetscScalar *r = BVP4Side_Private(&typed->rows, end, row), *m = BVP4Side_Private(&typed->mass, end, row);
    const PetscScalar *named = BVP4Side_Private(&problem->ends.part[BVP4_FORM_FORCES].rows, end, row);
    const PetscScalar  shear = named[3] + (r[3] != 0 ? r[3] / frame->c : 0);
    PetscScalar        moment = 0;

    if (s->doublet) {
      const PetscScalar curvature = r[2] - shear * s->third[0] - (r[3] != 0 ? r[3] * frame->dc / frame->c : 0);

      moment = named[2] + (curvature != 0 ? curvature / frame->c : 0);
    }
    if (m[3] != 0 || (s->doublet && m[2] != 0) || shear * s->third[1] != 0) {
      Fail(g, s->load, "this point term at an end cannot be combined with lambda times u'' or u''' there; write it into the conditions");
    }
    if (shear != 0 || moment != 0) BVP4StationCheck_Private(g, s);
    AddPointTerms(&s->couple, sign * moment, end, row, typed);
    AddPointTerms(&s->force, sign * shear, end, row, typed);
  }
}

/* Whether some condition gives component j just outside an end, by itself. */
static PetscBool IsGiven(const BVP4Rows *outside, int end, int j, PetscScalar *value)
{
  for (int row = 0; row < 4; row++) {
    const PetscScalar weight = end ? outside->right[row][j] : outside->left[row][j];
    int               weights = 0;

    for (int k = 0; k < 4; k++) weights += (outside->left[row][k] != 0) + (outside->right[row][k] != 0);
    if (weights > 1 || weight == 0 || !IsFinite(weight)) continue;
    *value = outside->value[row] / weight;
    return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

/* The force (j = 3) or the couple (j = 2). Returns whether there is any. */
static PetscBool Restrain(const Problem *problem, const Station *s, const BVP4Rows *outside, int j, BVP4TextRestraint *restraint)
{
  const PointTerms *terms = j == 3 ? &s->force : &s->couple;
  const PetscBool   at_end = (PetscBool)(s->x == problem->g->a || s->x == problem->g->b);
  const int         end = s->x == problem->g->b;
  PetscBool         held = at_end ? problem->held[end][3 - j] : (PetscBool)(j == 3 && s->support), sprung = PETSC_FALSE;
  PetscScalar       given = 0;

  if (at_end && j == 2 && s->frame[0].c == 0) held = PETSC_FALSE; /* without stiffness, a slope can be fixed only by symmetry */
  *restraint = (BVP4TextRestraint){.by_jump = PETSC_TRUE, .by_springs = (PetscBool)!held, .applied = terms->load};
  if (held) return PETSC_TRUE;
  for (int k = 0; k < 3; k++) {
    restraint->weight[k] = -terms->weight[0][k];
    if (terms->weight[0][k] != 0) sprung = PETSC_TRUE;
  }
  restraint->constant = sprung ? -terms->settlement : 0;
  restraint->by_jump = (PetscBool)(sprung && (!at_end || IsGiven(outside, end, j, &given)));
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
