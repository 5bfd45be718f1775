/* Sums that hold steps, ramps or tables. Their terms are multiplied out, and those with the same smooth factor are merged into one
   piecewise function at twice the working precision. Large terms then cancel before they can swamp small ones, and a point costs
   one search instead of an operation for each term. */
#include "language/graph/sums.h"
#include "language/graph/algebra.h"
#include "language/graph/pieces.h"

enum {
  SHORT_SUM = 16,             /* a sum of up to this many terms is also kept as typed, for printing */
  MAX_EXPANSION = 256,        /* nodes that one term is expanded through: definitions that build on each other would give 2^n */
  MAX_LINE_DEPTH = 8,         /* the same bound for the search for a linear function, as a depth */
  BAND_BITS = 20,             /* terms whose sizes differ by less than this many bits are added first */
  TABLE_COPIES = 16,          /* a table is merged only if this many copies of it fit in the room below */
  TABLE_ROOM = MAX_PIECES / 4 /* merging tables must not use up the pieces that the rest of a problem needs */
};

/* The product of stairs or a constant, a table or a linear function, and anything else. */
typedef struct {
  int weight, line, factor;
  int band, serial; /* the order of adding */
} Summand;

typedef struct {
  Graph   *g;
  Summand *summand;
  int      count, room, visits;
} Expansion;

/* Neighbours are added in rounds: n piecewise terms then merge in n log n operations, and rounding grows as log n. */
static int SumPairwise(Graph *g, int add(Graph *g, int a, int b), int count, int terms[])
{
  for (int stride = 1; stride < count; stride *= 2)
    for (int k = 0; k + stride < count; k += 2 * stride) terms[k] = add(g, terms[k], terms[k + stride]);
  return count ? terms[0] : NODE_ZERO;
}

static int SumInOrder(Graph *g, int count, int terms[])
{
  if (count > SHORT_SUM) return SumPairwise(g, Add, count, terms);
  for (int k = 1; k < count; k++) terms[0] = Add(g, terms[0], terms[k]);
  return terms[0];
}

static int AddPieces(Graph *g, int a, int b)
{
  return IsFlat(g, a) && IsFlat(g, b) ? Add(g, a, b) : BVP4PiecesCombine_Private(g, OP_ADD, a, b, 0);
}

/* Whether f is visibly a constant or a linear function, which is then *line. */
static PetscBool IsStraight(const Graph *g, int f, int depth, Straight *line)
{
  const Node *node = &g->node[f];
  Straight    p, q = {Exactly(0), Exactly(0)};

  *line = (Straight){TwofoldOf(g, f), Exactly(f == NODE_X)};
  if (f == NODE_X || IsConstant(g, f)) return PETSC_TRUE;
  if (node->op == OP_MUL || node->op == OP_DIV) {
    if (!IsConstant(g, node->op == OP_MUL ? node->a : node->b)) return PETSC_FALSE;
  } else if (node->op != OP_ADD && node->op != OP_SUB && node->op != OP_NEG) return PETSC_FALSE;
  if (depth == MAX_LINE_DEPTH || !IsStraight(g, node->a, depth + 1, &p)) return PETSC_FALSE;
  if (node->b != NONE && !IsStraight(g, node->b, depth + 1, &q)) return PETSC_FALSE;
  *line = BVP4StraightApply_Private(node->op, p, q, 0);
  return PETSC_TRUE;
}

static PetscBool IsLine(const Graph *g, int f)
{
  Straight line;

  if (g->node[f].op == OP_LINES) return (PetscBool)(g->npieces + TABLE_COPIES * g->node[f].n < TABLE_ROOM);
  return IsStraight(g, f, 0, &line);
}

static Summand Whole(int factor)
{
  return (Summand){.weight = NODE_ONE, .line = NODE_ONE, .factor = factor};
}

static Summand Multiply(Graph *g, Summand p, Summand q)
{
  p.weight = Mul(g, p.weight, q.weight);
  p.factor = Mul(g, p.factor, q.factor);
  if (p.line == NODE_ONE) p.line = q.line;
  else p.factor = Mul(g, p.factor, q.line);
  return p;
}

static void Push(Expansion *e, Summand summand)
{
  if (BVP4GraphReserve_Private(e->g, &e->summand, &e->room, e->count + 1, sizeof(Summand))) e->summand[e->count++] = summand;
}

static void Expand(Expansion *e, int f);

static void ExpandTimes(Expansion *e, int f, Summand multiplier)
{
  const int first = e->count;

  Expand(e, f);
  for (int k = first; k < e->count; k++) e->summand[k] = Multiply(e->g, e->summand[k], multiplier);
}

static void ExpandWeighted(Expansion *e, int f, int weight)
{
  ExpandTimes(e, f, (Summand){.weight = weight, .line = NODE_ONE, .factor = NODE_ONE});
}

/* a b. The factor with jumps or corners is expanded, and the other too if it is a single term. */
static void ExpandProduct(Expansion *e, int a, int b)
{
  const Graph    *g = e->g;
  const PetscBool swap = (PetscBool)(g->node[b].rough && g->node[a].parts == NONE);
  const int       first = e->count, other = swap ? a : b;
  Summand         multiplier;

  Expand(e, other);
  multiplier = e->count == first + 1 ? e->summand[first] : Whole(other);
  e->count = first;
  ExpandTimes(e, swap ? b : a, multiplier);
}

/* Expands abs, min or max if it is piecewise linear. Others stay whole, since their corners are found only up to rounding. */
static PetscBool ExpandCorner(Expansion *e, const Node *node)
{
  const int first = e->count, otherwise = Sub(e->g, NODE_ONE, node->c);

  ExpandWeighted(e, node->a, node->op == OP_ABS ? Sub(e->g, node->c, otherwise) : node->c);
  if (node->op != OP_ABS) ExpandWeighted(e, node->b, otherwise);
  for (int k = first; k < e->count; k++) {
    if (e->summand[k].factor == NODE_ONE) continue;
    e->count = first;
    return PETSC_FALSE;
  }
  return PETSC_TRUE;
}

/* Expands an operation that needs no arithmetic but sums and products, and returns whether f is one. */
static PetscBool ExpandOperation(Expansion *e, int f)
{
  Graph     *g = e->g;
  const Node node = g->node[f];
  const int  minus = Constant(g, -1);

  switch (node.op) {
  case OP_ADD:
  case OP_SUB:
    if (!node.rough) return PETSC_FALSE;
    Expand(e, node.a);
    ExpandWeighted(e, node.b, node.op == OP_SUB ? minus : NODE_ONE);
    break;
  case OP_NEG:
    ExpandWeighted(e, node.a, minus);
    break;
  case OP_MUL:
  case OP_GATE:
    ExpandProduct(e, node.a, node.b);
    break;
  case OP_DIV:
    if (IsFlat(g, node.b)) ExpandWeighted(e, node.a, Div(g, NODE_ONE, node.b));
    else ExpandTimes(e, node.a, Whole(Div(g, NODE_ONE, node.b)));
    break;
  case OP_ABS:
  case OP_MAX:
  case OP_MIN:
    return (PetscBool)(!HoldsVariables(g, f) && ExpandCorner(e, &node));
  default:
    return PETSC_FALSE;
  }
  return PETSC_TRUE;
}

/* Pushes summands that add up to f. */
static void Expand(Expansion *e, int f)
{
  const Graph    *g = e->g;
  const Node      node = g->node[f];
  const PetscBool deeper = (PetscBool)(!g->failed && e->visits++ < MAX_EXPANSION);
  Summand         single = Whole(NODE_ONE);

  if (deeper && (node.merged != NONE || node.parts != NONE)) {
    Expand(e, node.merged != NONE ? node.merged : node.parts);
    return;
  }
  if (IsFlat(g, f)) single.weight = f;
  else if (IsLine(g, f)) single.line = f;
  else if (deeper && ExpandOperation(e, f)) return;
  else single.factor = f;
  if (f != NODE_ZERO) Push(e, single);
}

static PetscBool IsPiecewise(const Graph *g, const Summand *summand)
{
  return (PetscBool)(g->node[summand->weight].rough || g->node[summand->line].rough);
}

static int CompareSummands(const void *a, const void *b)
{
  const Summand *p = a, *q = b;

  if (p->factor != q->factor) return p->factor - q->factor;
  return p->band != q->band ? q->band - p->band : p->serial - q->serial;
}

/* Multiplies the summand's line into its weight. */
static void Tabulate(Graph *g, Summand *summand)
{
  int      line = summand->line;
  Straight straight;

  if (line == NODE_ONE) return;
  if (IsStraight(g, line, 0, &straight)) {
    const int first = g->npieces;

    BVP4PiecesAppend_Private(g, (Piece){.x = g->a, .line = straight});
    line = BVP4PiecesClose_Private(g, OP_LINES, first, g->b);
  }
  summand->weight = BVP4PiecesCombine_Private(g, OP_MUL, summand->weight, line, 0);
}

/* The binary exponent of the largest value of a constant or a piecewise function, in units of BAND_BITS. */
static int Band(const Graph *g, int f)
{
  const Node *node = &g->node[f];
  PetscReal   largest = PetscAbsScalar(node->value);
  int         exponent = 0;

  for (int k = node->first; k < node->first + node->n; k++)
    largest = PetscMax(largest, PetscMax(PetscAbsScalar(g->piece[k].value), PetscAbsScalar(g->piece[k].end)));
  if (IsFinite(largest)) (void)REAL_FUNCTION(frexp)(largest, &exponent);
  return exponent / BAND_BITS;
}

/* Adds n summands with one factor. The largest come first, so that they cancel whatever their ratio to the rest. */
static int MergeGroup(Graph *g, int n, Summand summand[], int work[])
{
  int       total = NODE_ZERO;
  PetscBool same_line = PETSC_TRUE;

  for (int k = 1; k < n; k++)
    if (summand[k].line != summand[0].line) same_line = PETSC_FALSE;
  for (int k = 0; k < n; k++) {
    if (!same_line) Tabulate(g, &summand[k]);
    summand[k].band = Band(g, summand[k].weight);
  }
  qsort(summand, (size_t)n, sizeof(Summand), CompareSummands);
  for (int k = 0, m; k < n; k += m) {
    for (m = 0; k + m < n && summand[k + m].band == summand[k].band; m++) work[m] = summand[k + m].weight;
    work[0] = SumPairwise(g, AddPieces, m, work);
    total = k ? AddPieces(g, total, work[0]) : work[0];
  }
  if (same_line) return Mul(g, total, Mul(g, summand->line, summand->factor));
  if (summand->factor == NODE_ONE) return total;
  /* The factor need not be finite where all steps are zero. */
  work[0] = BVP4PiecesSupport_Private(g, total);
  return Mul(g, work[0], Mul(g, total, summand->factor));
}

/* Returns the sum of the summands, or NONE if they are too few to cancel. Each group stands where its first summand did. */
static int Merge(Graph *g, int count, Summand summand[])
{
  int *group = NULL, npiecewise = 0, sum;

  for (int k = 0; k < count; k++) {
    summand[k].serial = k;
    if (IsPiecewise(g, &summand[k])) npiecewise++;
    else if (summand[k].factor != NODE_ONE) { /* a table of x - c would lose the digits that a spike at c needs */
      summand[k].factor = Mul(g, summand[k].line, summand[k].factor);
      summand[k].line = NODE_ONE;
    }
  }
  if (count < 3 && npiecewise < 2) return NONE;
  if (!BVP4GraphCall_Private(g, PetscCalloc1(2 * count, &group))) return NONE;
  qsort(summand, (size_t)count, sizeof(Summand), CompareSummands);
  for (int k = 0, n; k < count; k += n) {
    const int place = summand[k].serial;

    for (n = 1; k + n < count && summand[k + n].factor == summand[k].factor;) n++;
    group[place] = MergeGroup(g, n, summand + k, group + count);
  }
  sum = SumInOrder(g, count, group);
  (void)BVP4GraphCall_Private(g, PetscFree(group));
  return sum;
}

int BVP4GraphSum_Private(Graph *g, int count, int terms[])
{
  Expansion e = {.g = g};
  PetscBool rough = PETSC_FALSE;
  int       merged, sum;

  for (int k = 0; k < count; k++)
    if (g->node[terms[k]].rough) rough = PETSC_TRUE;
  for (int k = 0; k < count && count > 1 && rough; k++) {
    e.visits = 0;
    Expand(&e, terms[k]);
  }
  merged = g->failed ? NONE : Merge(g, e.count, e.summand);
  (void)BVP4GraphCall_Private(g, PetscFree(e.summand));
  if (merged != NONE && (count > SHORT_SUM || IsFlat(g, merged))) return merged;
  sum = SumInOrder(g, count, terms);
  /* A node may refer to older ones only. One that is older itself was merged when it was made, or is a single term. */
  if (merged != NONE && merged < sum) g->node[sum].merged = merged;
  return sum;
}
