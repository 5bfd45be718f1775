/* End conditions, joints and reactions against relations worked out by hand. The interval is [0, 2], joints are at 1,
   and lambda is 3. Any four rows that say the same will do, so the tests compare row spaces. */
#include "common.h"

/* A row is y(left), y(right) and the value. */
typedef PetscReal Row[9];

#define SAME_U                                                                                                                             \
  {                                                                                                                                        \
    -1, 0, 0, 0, 1, 0, 0, 0, 0                                                                                                             \
  }
#define SAME_DU                                                                                                                            \
  {                                                                                                                                        \
    0, -1, 0, 0, 0, 1, 0, 0, 0                                                                                                             \
  }
#define SAME_D2                                                                                                                            \
  {                                                                                                                                        \
    0, 0, -1, 0, 0, 0, 1, 0, 0                                                                                                             \
  }
#define SAME_D3                                                                                                                            \
  {                                                                                                                                        \
    0, 0, 0, -1, 0, 0, 0, 1, 0                                                                                                             \
  }
#define CLAMP_A                                                                                                                            \
  {1, 0, 0, 0, 0, 0, 0, 0, 0},                                                                                                             \
  {                                                                                                                                        \
    0, 1, 0, 0, 0, 0, 0, 0, 0                                                                                                              \
  }
#define CLAMP_B                                                                                                                            \
  {0, 0, 0, 0, 1, 0, 0, 0, 0},                                                                                                             \
  {                                                                                                                                        \
    0, 0, 0, 0, 0, 1, 0, 0, 0                                                                                                              \
  }

typedef struct {
  const char *equation, *conditions;
  Row         rows[4];
} Case;

static const Case joints[] = {
  {"2*u'''' = 6*delta(x - 1) + 4*delta'(x - 1)", "", {SAME_U, SAME_DU, {0, 0, -1, 0, 0, 0, 1, 0, 2}, {0, 0, 0, -1, 0, 0, 0, 1, 3}}},
  {"u'''' = 8*delta(2 - 2*x) + 8*delta'(2 - 2*x)", "", {SAME_U, SAME_DU, {0, 0, -1, 0, 0, 0, 1, 0, -2}, {0, 0, 0, -1, 0, 0, 0, 1, 4}}},
  /* delta'(x^2 - 1) = (delta(x - 1) / 2)' / (2x) */
  {"u'''' = 4*delta'(x^2 - 1)", "", {SAME_U, SAME_DU, {0, 0, -1, 0, 0, 0, 1, 0, 1}, {0, 0, 0, -1, 0, 0, 0, 1, 1}}},
  {"u'''' = (1 + x^3)*delta'(x - 1)", "", {SAME_U, SAME_DU, {0, 0, -1, 0, 0, 0, 1, 0, 2}, {0, 0, 0, -1, 0, 0, 0, 1, -3}}},
  {"u'''' = (x^2*step(x - 1))''", "", {SAME_U, SAME_DU, {0, 0, -1, 0, 0, 0, 1, 0, 1}, {0, 0, 0, -1, 0, 0, 0, 1, 2}}},
  {"u'''' = (abs(x - 1))'' + step'(x - 1)", "", {SAME_U, SAME_DU, SAME_D2, {0, 0, 0, -1, 0, 0, 0, 1, 3}}},
  /* c, c' and P go from 2, 1 and 0 to 4, 3 and 5. */
  {"((1 + x + 2*x*step(x - 1))*u'')'' + (5*step(x - 1)*u')' = 7*delta(x - 1)",
   "",
   {SAME_U, SAME_DU, {0, 0, -2, 0, 0, 0, 4, 0, 0}, {0, 0, -1, -2, 0, 5, 3, 4, 7}}},
  {"((1 + x)*u'')'' = 2*delta'(x - 1)", "", {SAME_U, SAME_DU, {0, 0, -1, 0, 0, 0, 1, 0, 1}, {0, 0, 0, -2, 0, 0, 0, 2, -1}}},
  {"u'''' = 5*delta(x - 1) + delta'(x - 1)",
   "support(1); spring(1, 9)",
   {SAME_U, SAME_DU, {0, 0, -1, 0, 0, 0, 1, 0, 1}, {1, 0, 0, 0, 0, 0, 0, 0, 0}}},
  {"2*u'''' + lambda*u'' + 4*u'' = 0",
   "hinge(1); spring(1, 5)",
   {SAME_U, {0, 0, 1, 0, 0, 0, 0, 0, 0}, SAME_D2, {0, -7, 0, -2, 5, 7, 0, 2, 0}}},
  {"u'''' = 1", "hinge(1); support(2 - 1)", {SAME_U, SAME_D2, {0, 0, 1, 0, 0, 0, 0, 0, 0}, {1, 0, 0, 0, 0, 0, 0, 0, 0}}},
  {"2*u'''' + 4*x*u*delta(x - 1) = lambda*(1 + 2*delta(x - 1))*u",
   "spring(1, 1); spring(1, 8)",
   {SAME_U, SAME_DU, SAME_D2, {0, 0, 0, -2, 7, 0, 0, 2, 0}}},
  {"-2*u'''' + 1 = 0", "spring(1, 5)", {SAME_U, SAME_DU, SAME_D2, {0, 0, 0, -2, 5, 0, 0, 2, 0}}},
  {"u'''' - (5*delta(x - 1)*u')' = 1", "", {SAME_U, SAME_DU, {0, 0, -1, 0, 0, -5, 1, 0, 0}, SAME_D3}},
  {"u'''' + u*delta'(x - 1) = 1", "", {SAME_U, SAME_DU, {0, 0, -1, 0, 1, 0, 1, 0, 0}, {0, 0, 0, -1, 0, -1, 0, 1, 0}}},
  /* Not beams. With a4 = 1 + x, a4 [u''] delta' leaves -[u''] delta, and a3 adds 3 [u''] delta. */
  {"(1 + x)*u'''' + 3*u''' = 2*delta'(x - 1) + 6*delta(x - 1)",
   "",
   {SAME_U, SAME_DU, {0, 0, -1, 0, 0, 0, 1, 0, 1}, {0, 0, 0, -1, 0, 0, 0, 1, 2}}},
  {"u'''' + (4*step(x - 1)*u)' = 1", "", {SAME_U, SAME_DU, SAME_D2, {0, 0, 0, -1, 4, 0, 0, 1, 0}}},
  {"((2 + abs(x - 1))*u'')'' + u' = 1", "", {SAME_U, SAME_DU, SAME_D2, {0, 0, 0, -1, 0, 0, 1, 1, 0}}},
  {"(1 + step(x - 1))*u'''' = 1", "support(1)", {SAME_U, SAME_DU, SAME_D2, {1, 0, 0, 0, 0, 0, 0, 0, 0}}},
};

static const Case ends[] = {
  {"u'''' = 1",
   "u(0) + u(2) = 2*u'(2); 3 = (x*u)'(2); u''(0) = u'''(0) = x + 4",
   {{1, 0, 0, 0, 1, -2, 0, 0, 0}, {0, 0, 0, 0, 1, 2, 0, 0, 3}, {0, 0, 1, 0, 0, 0, 0, 0, 4}, {0, 0, 0, 1, 0, 0, 0, 0, 4}}},
  {"((1 + x^2)*u'')'' + ((x + lambda)*u')' = 0",
   "guided(0); free(2)",
   {{0, 1, 0, 0, 0, 0, 0, 0, 0}, {0, 0, 0, 1, 0, 0, 0, 0, 0}, {0, 0, 0, 0, 0, 0, 1, 0, 0}, {0, 0, 0, 0, 0, 5, 0, 5, 0}}},
  {"2*u'''' = 3*delta(x) + 5*delta'(x)", "free(0); clamped(2)", {{0, 0, 2, 0, 0, 0, 0, 0, 5}, {0, 0, 0, 2, 0, 0, 0, 0, 3}, CLAMP_B}},
  {"((1 + x)*u'')'' = 4*delta(x - 2) + 5*delta'(x - 2)",
   "clamped(0); free(2)",
   {CLAMP_A, {0, 0, 0, 0, 0, 0, 3, 0, -5}, {0, 0, 0, 0, 0, 0, 1, 3, -4}}},
  {"2*u'''' = 6*delta(x - 2) + delta(x)",
   "clamped(0); u''(2) = 0; u'''(2) = 1",
   {CLAMP_A, {0, 0, 0, 0, 0, 0, 1, 0, 0}, {0, 0, 0, 0, 0, 0, 0, 1, -2}}},
  {"2*u'''' = 6*delta'(x - 2) + delta(x - 2)",
   "clamped(0); pinned(2)",
   {CLAMP_A, {0, 0, 0, 0, 1, 0, 0, 0, 0}, {0, 0, 0, 0, 0, 0, 1, 0, -3}}},
  {"u'''' = lambda*u*(1 + 2*delta(x - 2))",
   "clamped(0); free(2); spring(2, 10)",
   {CLAMP_A, {0, 0, 0, 0, 0, 0, 1, 0, 0}, {0, 0, 0, 0, -4, 0, 0, 1, 0}}},
  {"u'''' = 1", "free(0); spring(0, 7); clamped(2)", {{0, 0, 1, 0, 0, 0, 0, 0, 0}, {7, 0, 0, 1, 0, 0, 0, 0, 0}, CLAMP_B}},
  {"u'''' = lambda*u",
   "clamped(0); u''(2) = 0; u'''(2) = -lambda*u(2)",
   {CLAMP_A, {0, 0, 0, 0, 0, 0, 1, 0, 0}, {0, 0, 0, 0, 3, 0, 0, 1, 0}}},
  {"((1 + step(x - 1))*u'')'' + u = 4*delta(x)", "periodic", {SAME_U, SAME_DU, {0, 0, 1, 0, 0, 0, -2, 0, 0}, {0, 0, 0, 1, 0, 0, 0, -2, 4}}},
  {NULL, "periodic", {SAME_U, SAME_DU, SAME_D2, SAME_D3}},
};

/* Gram-Schmidt. The entries are small integers and their quotients, so what is left of a row is either rounding or above 1/100. */
static int Rank(int count, PetscReal rows[][9])
{
  int rank = 0;

  for (int i = 0; i < count; i++) {
    PetscReal square = 0;

    for (int j = 0; j < 9; j++) square += rows[i][j] * rows[i][j];
    if (PetscSqrtReal(square) <= 1000 * EPS) continue;
    rank++;
    for (int k = i + 1; k < count; k++) {
      PetscReal product = 0;

      for (int j = 0; j < 9; j++) product += rows[i][j] * rows[k][j];
      for (int j = 0; j < 9; j++) rows[k][j] -= product / square * rows[i][j];
    }
  }
  return rank;
}

static PetscErrorCode TestCase(const Case *c, PetscBool joint)
{
  char                conditions[200];
  BVP4Text           *text;
  const BVP4Relation *r;
  Row                 rows[8];

  PetscFunctionBeginUser;
  (void)snprintf(conditions, sizeof(conditions), "%s%s", joint ? "clamped(0); clamped(2); " : "", c->conditions);
  PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &(BVP4TextSource){.equation = c->equation, .conditions = conditions, .b = 2}, &text));
  Check(!joint || (text->rows[BVP4_FORM_DERIVATIVES].njoints == 1 && text->rows[BVP4_FORM_DERIVATIVES].joints[0].x == 1),
        "%s: not one joint, at 1", c->equation);
  r = joint ? text->rows[BVP4_FORM_DERIVATIVES].joints : &text->rows[BVP4_FORM_DERIVATIVES].ends;
  for (int i = 0; i < 4; i++) {
    for (int j = 0; j < 4; j++) {
      rows[i][j] = PetscRealPart(r->rows.left[i][j] - 3 * r->mass.left[i][j]);
      rows[i][4 + j] = PetscRealPart(r->rows.right[i][j] - 3 * r->mass.right[i][j]);
    }
    rows[i][8] = PetscRealPart(r->rows.value[i]);
  }
  PetscCall(PetscMemcpy(rows + 4, c->rows, sizeof(c->rows)));
  Check(Rank(4, rows) == 4 && Rank(8, rows) == 4, "Wrong rows for %s with %s", c->equation ? c->equation : "no equation", conditions);
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A clamp, a support and a pin exert the jump of V or M less the load there; a spring exerts -k u; a hinge exerts nothing. */
static PetscErrorCode TestReactions(void)
{
  const BVP4TextSource source = {.equation = "2*u'''' + 3*u'' = 5*delta(x) + 7*delta'(x) + 11*delta(x - 1) + delta(x - 2) + delta(x - 3)",
                                 .conditions = "clamped(0); support(1); spring(2, 13); hinge(3); pinned(4)",
                                 .b = 4};
  const PetscReal      x[] = {0, 1, 2, 4};
  const PetscScalar    applied[4][2] = {{-5, -7}, {-11, 0}, {-1, 0}, {0, 0}};
  BVP4Text            *text;

  PetscFunctionBeginUser;
  PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &source, &text));
  Check(text->nreactions == 4 && text->rows[BVP4_FORM_DERIVATIVES].njoints == 3, "%" PetscInt_FMT " reactions", text->nreactions);
  for (int k = 0; k < 4; k++) {
    const BVP4TextReaction *r = &text->reactions[k];

    Check(r->x == x[k] && r->force.by_jump && r->force.applied == applied[k][0], "Wrong force %d", k);
    Check(r->force.by_springs == (k == 2) && r->force.weight[0] == (k == 2 ? -13 : 0), "Wrong spring %d", k);
    Check(k ? r->couple.by_springs && r->couple.weight[1] == 0 && r->couple.constant == 0
            : r->couple.by_jump && r->couple.applied == applied[k][1],
          "Wrong couple %d", k);
  }
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestNoJoint(void)
{
  const char *const equations[] = {"u'''' + step(x - 1)*u = abs(x - 1)", "(1 + step(x - 1))*u'''' = 1", "u'''' = (abs(x^2 - 2))'"};

  PetscFunctionBeginUser;
  for (int k = 0; k < LENGTH(equations); k++) {
    BVP4Text *text;

    PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &(BVP4TextSource){.equation = equations[k], .b = 2}, &text));
    Check(text->nbreakpoints == 1 && !text->rows[BVP4_FORM_DERIVATIVES].njoints, "%s should have a breakpoint and no joint", equations[k]);
    PetscCall(BVP4TextDestroy_Private(&text));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  for (int k = 0; k < LENGTH(joints); k++) PetscCall(TestCase(&joints[k], PETSC_TRUE));
  for (int k = 0; k < LENGTH(ends); k++) PetscCall(TestCase(&ends[k], PETSC_FALSE));
  PetscCall(TestReactions());
  PetscCall(TestNoJoint());
  PetscCall(PetscFinalize());
  return 0;
}
