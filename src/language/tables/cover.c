/* What is not known of a given function is NaN, so it cannot pass for a value. These checks find it first, and name the cause. */
#include "language/tables/cover.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"

static int NameLength(const Given *given)
{
  return (int)PetscMin(strcspn(given->name, " \t(="), NAME_BYTES);
}

void BVP4CoverFailSlope_Private(Graph *g, const Given *given)
{
  Fail(
    g, g->at,
    "the problem needs a derivative of %.*s, which is a function of the program's and has none; give it as a formula or a table. A beam's "
    "stiffness needs none inside its bracket, unless an end is singular or a condition holds u''' in place of the shear",
    NameLength(given), given->name);
}

void BVP4CoverFail_Private(Graph *g, const Given *given, PetscReal from, PetscReal to)
{
  const TableRows *rows = given->rows;
  const int        length = NameLength(given);
  char             where[96], lines[64] = "",
                  advice[2 * NAME_BYTES + 64] = "Extend the table, or switch it off there with a factor such as step(x - c)";
  PetscReal first, last;

  if (!rows->count) {
    Fail(g, NULL, "%s", rows->remark);
    return;
  }
  first = PetscRealPart(rows->sample[0].x.high);
  last = PetscRealPart(rows->sample[rows->count - 1].x.high);
  if (from == to) BVP4Format_Private(where, sizeof(where), "at %.16g", (double)from);
  else BVP4Format_Private(where, sizeof(where), "from x = %.16g to %.16g", ShownEnd(from), ShownEnd(to));
  if (rows->entry) (void)snprintf(lines, sizeof(lines), " (lines %d and %d)", rows->sample[0].line, rows->sample[rows->count - 1].line);
  if (first == 0 && last == 1 && given->argument == NODE_X)
    (void)snprintf(advice, sizeof(advice), "If those are fractions of the length L, write %.*s(x/L)", length, given->name);
  Fail(g, NULL, "%.*s is used %s, which its table does not cover: %.*s runs from %.15g to %.15g%s%s. %s%s%s", length, given->name, where,
       rows->entry ? PetscMin(rows->path_length, 500) : 2, rows->entry ? rows->entry : "it", (double)first, (double)last, lines,
       given->argument == NODE_X ? "" : " in its argument", rows->remark, rows->remark[0] ? ". " : "", advice);
}

static PetscBool IsPiecewise(const Node *node)
{
  return (PetscBool)(node->op == OP_STAIRS || node->op == OP_LINES);
}

static PetscBool Covers(const Given *given, PetscBool from_left, PetscReal x)
{
  return (PetscBool)(from_left ? x > given->from && x <= given->to : x >= given->from && x < given->to);
}

/* The table that leaves the pieces of node f without a value beside x, or NONE. Sums and slopes of tables have lost their names. */
static int Culprit(const Graph *g, int f, PetscBool from_left, PetscReal x)
{
  const Given *own = BVP4GivenFind_Private(g, f);

  if (own) return Covers(own, from_left, x) ? NONE : (int)(own - g->given);
  for (int k = g->ngiven - 1; k >= 0; k--)
    if (!Covers(&g->given[k], from_left, x)) return k;
  return NONE;
}

/* The table that some root lacks beside x, or NONE. The last walk was that of the roots, and has `count` nodes. */
static int Lacking(Graph *g, int count, int nroots, const int roots[], PetscBool from_left, PetscReal x)
{
  int *lack = g->path; /* free until the next walk */

  if (!BVP4GraphSpend_Private(g, count)) return NONE;
  for (int k = 0; k < count; k++) {
    const Node *node = &g->node[g->order[k]], *pieces = node->op == OP_GATE ? &g->node[node->a] : node;
    PetscScalar value = 1;

    if (IsPiecewise(pieces)) value = g->piece[pieces->first + FindPiece(pieces->n, g->piece + pieces->first, from_left, x)].value;
    lack[k] = IsPiecewise(node) && PetscIsNanScalar(value) ? Culprit(g, g->order[k], from_left, x) : NONE;
    if (node->op == OP_GATE && value == 0) continue;
    if (node->a != NONE) lack[k] = lack[g->node[node->a].slot];
    if (node->b != NONE && lack[k] == NONE) lack[k] = lack[g->node[node->b].slot];
  }
  for (int r = 0; r < nroots; r++)
    if (roots[r] != NONE && lack[g->node[roots[r]].slot] != NONE) return lack[g->node[roots[r]].slot];
  return NONE;
}

static PetscBool HasGaps(Graph *g, int nroots, const int roots[])
{
  const int count = BVP4GraphWalk_Private(g, WALK_VALUES, nroots, roots);

  for (int k = 0; k < count; k++) {
    const Node *node = &g->node[g->order[k]];

    if (!IsPiecewise(node) || !BVP4GraphSpend_Private(g, node->n)) continue;
    for (int p = 0; p < node->n; p++)
      if (PetscIsNanScalar(g->piece[node->first + p].value)) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

void BVP4CoverTables_Private(Graph *g, int nroots, const int roots[], PetscReal from, PetscReal to)
{
  PetscReal *x = NULL, start = from, left = from;
  int        n, count, culprit = NONE;

  if (!g->incomplete || !HasGaps(g, nroots, roots)) return;
  n = BVP4GraphBreakpoints_Private(g, nroots, roots, 0, &x);
  count = BVP4GraphWalk_Private(g, WALK_VALUES, nroots, roots);
  for (int k = 0; k <= n && !g->failed; k++) {
    const PetscReal right = k < n ? PetscMin(x[k], to) : to;
    int             lacking;

    if (right <= left) continue;
    lacking = Lacking(g, count, nroots, roots, PETSC_FALSE, left);
    if (culprit != NONE && lacking != culprit) break;
    culprit = lacking;
    left = right;
    if (culprit == NONE) start = right;
  }
  (void)BVP4GraphCall_Private(g, PetscFree(x));
  if (culprit != NONE) BVP4CoverFail_Private(g, &g->given[culprit], start, left);
}

void BVP4CoverSlopes_Private(Graph *g, int nroots, const int roots[])
{
  const int count = g->incomplete ? BVP4GraphWalk_Private(g, WALK_VALUES, nroots, roots) : 0;

  for (int k = 0; k < count; k++)
    if (g->node[g->order[k]].op == OP_CALLBACK_SLOPE) BVP4CoverFailSlope_Private(g, BVP4GivenFind_Private(g, g->order[k]));
}

PetscScalar BVP4CoverSample_Private(Graph *g, int f, PetscBool from_left, PetscReal x)
{
  const PetscBool at_end = (PetscBool)(x == g->a || x == g->b);
  int             count, culprit;

  if (!g->incomplete) return SampleAt(g, f, from_left, x);
  BVP4CoverSlopes_Private(g, 1, &f);
  count = BVP4GraphWalk_Private(g, WALK_VALUES, 1, &f);
  culprit = Lacking(g, count, 1, &f, at_end ? (PetscBool)(x == g->b) : from_left, x);
  if (culprit == NONE) return SampleAt(g, f, from_left, x);
  if (at_end || !Covers(&g->given[culprit], (PetscBool)!from_left, x) || Lacking(g, count, 1, &f, (PetscBool)!from_left, x) != NONE)
    BVP4CoverFail_Private(g, &g->given[culprit], x, x);
  return SampleAt(g, f, (PetscBool)!from_left, x);
}
