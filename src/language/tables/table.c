/* Tables and callbacks as nodes of the graph. A table is linear between its rows. At an argument that is linear in x it is another such
   table, which is made from the rows again. */
#include "language/tables/table.h"
#include "language/graph/calculus.h"
#include "language/graph/pieces.h"
#include "language/tables/cover.h"

enum {
  SPREADSHEET_DIGITS = 15 /* a table may fall short of an end by their rounding; its last piece is then continued */
};

/* The k-th row from the left, with its x on the axis of the problem. */
static Sample RowOf(const Given *given, int k)
{
  const TableRows *rows = given->rows;
  Sample           row = rows->sample[PetscRealPart(given->map.slope.high) > 0 ? k : rows->count - 1 - k];

  if (given->argument != NODE_X) row.x = Over(Minus(row.x, given->map.intercept), given->map.slope);
  return row;
}

static void AppendGap(Graph *g, PetscReal x)
{
  const Twofold unknown = Exactly((PetscReal)NAN);

  BVP4PiecesAppend_Private(g, (Piece){x, unknown.high, unknown.high, {unknown, unknown}});
}

static PetscReal FiniteSize(PetscReal end)
{
  return PetscAbsReal(end) == BVP4_HORIZON ? 0 : PetscAbsReal(end);
}

static int MakeLines(Graph *g, Given *given)
{
  const PetscReal slack = PetscPowRealInt(10, 1 - SPREADSHEET_DIGITS) * PetscMax(FiniteSize(g->a), FiniteSize(g->b));
  const int       first = g->npieces;
  PetscReal       left = -PETSC_MAX_REAL, end = g->a;
  Sample          p = {0};

  given->from = g->a;
  for (int k = 0; k < given->rows->count; k++) {
    const Sample    q = RowOf(given, k);
    const PetscReal place = BVP4GraphSnap_Private(g, PetscRealPart(q.x.high), 0), right = PetscMax(place, left);

    if (k && right > left && right > g->a && left < g->b) {
      const Twofold slope = Over(Minus(q.y, p.y), Minus(q.x, p.x));

      if (g->npieces == first && left > g->a + slack) {
        AppendGap(g, g->a);
        given->from = left;
      }
      BVP4PiecesAppend_Private(g, (Piece){left, p.y.high, q.y.high, {Minus(p.y, Times(slope, p.x)), slope}});
      end = right;
    }
    p = q;
    left = right;
  }
  given->to = g->b;
  if (g->npieces == first || end < g->b - slack) {
    AppendGap(g, end);
    given->to = end;
    end = g->b;
  }
  return BVP4PiecesClose_Private(g, OP_LINES, first, end);
}

static int Make(Graph *g, Given given)
{
  if (!BVP4GraphSpend_Private(g, g->ngiven)) return NODE_ZERO;
  for (const Given *old = g->given; old && old < g->given + g->ngiven; old++)
    if (old->rows == given.rows && old->name == given.name && old->argument == given.argument) return old->node;
  if (given.callback.function) {
    given.node = BVP4GraphIntern_Private(g, (Node){.op = OP_CALLBACK, .a = NONE, .b = NONE, .c = NONE, .n = g->ngiven});
    given.from = g->a;
    given.to = g->b;
  } else given.node = MakeLines(g, &given);
  if (!BVP4GraphReserve_Private(g, &g->given, &g->room.given, g->ngiven + 1, sizeof(Given))) return NODE_ZERO;
  g->given[g->ngiven++] = given;
  g->node[given.node].name = given.name;
  if (given.from > g->a || given.to < g->b || given.callback.function) g->incomplete = PETSC_TRUE;
  return given.node;
}

int BVP4TableNode_Private(Graph *g, const TableRows *rows, const char name[])
{
  if (g->failed || !g->has_interval) return NODE_UNKNOWN;
  return Make(g, (Given){.rows = rows, .name = name, .callback = rows->callback, .map = {Exactly(0), Exactly(1)}, .argument = NODE_X});
}

/* The value at an argument t, whether or not that lies in the interval. */
static int ValueOfRows(Graph *g, const Given *given, Twofold t)
{
  const Sample   *s = given->rows->sample;
  const int       count = given->rows->count;
  const PetscReal place = PetscRealPart(t.high);
  PetscScalar     value;
  int             k = 1;

  if (given->callback.function) {
    BVP4GivenSample_Private(&(Given){.callback = given->callback, .map = {Exactly(0), Exactly(1)}}, 1, &place, &value);
    return Constant(g, value);
  }
  if (!count || place < PetscRealPart(s[0].x.high) || place > PetscRealPart(s[count - 1].x.high))
    BVP4CoverFail_Private(g, given, place, place);
  if (!BVP4GraphSpend_Private(g, count)) return NODE_ZERO;
  while (k < count && PetscRealPart(s[k].x.high) <= place) k++;
  if (k == count) return BVP4GraphConstant_Private(g, s[k - 1].y, 0);
  return BVP4GraphConstant_Private(
    g, Plus(s[k - 1].y, Times(Minus(t, s[k - 1].x), Over(Minus(s[k].y, s[k - 1].y), Minus(s[k].x, s[k - 1].x)))), 0);
}

static int Retake(Graph *g, Given given, int place, Straight line)
{
  given.map = (Straight){Plus(given.map.intercept, Times(given.map.slope, line.intercept)), Times(given.map.slope, line.slope)};
  if (given.map.slope.high == 0) return ValueOfRows(g, &given, given.map.intercept);
  if (given.argument == NODE_X) given.argument = place;
  else {
    given.argument = Mul(g, BVP4GraphConstant_Private(g, given.map.slope, 0), NODE_X);
    given.argument = Add(g, given.argument, BVP4GraphConstant_Private(g, given.map.intercept, 0));
  }
  return Make(g, given);
}

/* f at a place that is this line. Returns NONE if f has a jump or a corner of its own, since those are known only within the interval. */
static int Compose(Graph *g, int f, int place, Straight line)
{
  const int count = BVP4GraphWalk_Private(g, WALK_VALUES, 1, &f);
  int      *image = g->path; /* free until the next walk */

  for (int k = 0; k < count && !g->failed; k++) {
    const Node   node = g->node[g->order[k]];
    const Given *given = BVP4GivenFind_Private(g, g->order[k]);

    if (node.op == OP_CALLBACK_SLOPE) BVP4CoverFailSlope_Private(g, given);
    else if (given) image[k] = Retake(g, *given, place, line);
    else if (node.c != NONE || node.op == OP_STAIRS || node.op == OP_LINES) return NONE;
    else if (node.a == NONE) image[k] = node.op == OP_X ? place : g->order[k];
    else
      image[k] =
        BVP4GraphApply_Private(g, node.op, image[g->node[node.a].slot], node.b == NONE ? NONE : image[g->node[node.b].slot], node.n);
  }
  return g->failed ? NODE_ZERO : image[count - 1];
}

int BVP4TableTake_Private(Graph *g, int f, int place, PetscBool from_left)
{
  int slope, intercept, result = NONE;

  if (IsRealConstant(g, place)) {
    const PetscReal x = BVP4GraphSnap_Private(g, PetscRealPart(ValueOf(g, place)), g->node[place].size);

    if (x >= g->a && x <= g->b) return Constant(g, BVP4CoverSample_Private(g, f, from_left, x));
    if (!from_left) result = Compose(g, f, place, (Straight){TwofoldOf(g, place), Exactly(0)});
    if (result != NONE) return result;
    Fail(g, g->at, "x = %.15g is outside the interval [%.15g, %.15g]", (double)x, ShownEnd(g->a), ShownEnd(g->b));
    return NODE_ZERO;
  }
  slope = g->node[place].rough || HoldsVariables(g, place) ? NODE_X : Derivative(g, place);
  intercept = IsRealConstant(g, slope) ? BVP4GraphCompose_Private(g, place, NODE_ZERO) : NODE_X;
  if (IsRealConstant(g, intercept)) result = Compose(g, f, place, (Straight){TwofoldOf(g, intercept), TwofoldOf(g, slope)});
  if (result != NONE) return result;
  Fail(g, g->at,
       "a function with jumps or corners can be taken only at x or at a constant, and a table also at a linear function such as x/L");
  return NODE_ZERO;
}
