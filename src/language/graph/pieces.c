/* Piecewise functions, and the places where their pieces meet. Every place is snapped when it first appears, so afterwards
   places are compared with ==, and a function switches exactly at the breakpoint that the solver is told of. */
#include "language/graph/pieces.h"

#include <stdint.h>

/* The relative error of a place that a few operations have computed. */
#define ROUNDING (4 * PETSC_MACHINE_EPSILON)

enum {
  MAX_NEIGHBOURS = 64 /* places looked at in one bucket: those near 0 share a cell, and would take quadratic time */
};

/* Cells are at least as wide as any tolerance, so a match lies in the same cell or the next. Their number fits an integer. */
static int64_t Cell(const Graph *g, PetscReal x)
{
  const PetscReal width = PetscMax(ROUNDING, (PetscReal)1 / (PetscReal)(INT64_C(1) << 50));

  return (int64_t)PetscFloorReal(x / Reach(g) / width);
}

static int *Bucket(const Graph *g, int64_t cell)
{
  return &g->place_bucket[((uint64_t)cell * UINT64_C(0x9E3779B97F4A7C15) >> 32) & (uint64_t)(g->room.place_bucket - 1)];
}

static void Remember(Graph *g, PetscReal x, PetscReal tolerance)
{
  int from = g->nplaces;

  if (!BVP4GraphReserve_Private(g, &g->place, &g->room.place, g->nplaces + 1, sizeof(Place))) return;
  g->place[g->nplaces++] = (Place){x, tolerance, NONE};
  if (g->room.place_bucket < g->room.place) {
    if (!BVP4GraphReserve_Private(g, &g->place_bucket, &g->room.place_bucket, g->room.place, sizeof(int))) return;
    for (int k = 0; k < g->room.place_bucket; k++) g->place_bucket[k] = NONE;
    from = 0;
  }
  for (int k = from; k < g->nplaces; k++) {
    int *bucket = Bucket(g, Cell(g, g->place[k].x));

    g->place[k].next = *bucket;
    *bucket = k;
  }
}

void BVP4GraphSetInterval_Private(Graph *g, PetscReal a, PetscReal b)
{
  g->has_interval = PETSC_TRUE;
  g->a = a;
  g->b = b;
}

PetscReal BVP4GraphSnap_Private(Graph *g, PetscReal x, PetscReal size)
{
  const PetscReal tolerance = ROUNDING * PetscMin(PetscMax(size, PetscAbsReal(x)), Reach(g));
  const PetscReal end = x - g->a < g->b - x ? g->a : g->b;

  if (PetscAbsReal(x - end) <= PetscMax(tolerance, ROUNDING * PetscAbsReal(end))) return end;
  if (g->failed || !(x > g->a && x < g->b)) return x;
  for (int64_t cell = Cell(g, x) - 1, last = cell + 2; g->nplaces && cell <= last; cell++) {
    for (int k = *Bucket(g, cell), seen = 0; k != NONE && seen < MAX_NEIGHBOURS; k = g->place[k].next, seen++) {
      g->work++;
      if (PetscAbsReal(x - g->place[k].x) <= PetscMax(tolerance, g->place[k].tolerance)) return g->place[k].x;
    }
  }
  Remember(g, x, tolerance);
  return x;
}

void BVP4PiecesAppend_Private(Graph *g, Piece piece)
{
  if (g->npieces == MAX_PIECES) BVP4GraphTooLarge_Private(g);
  if (BVP4GraphReserve_Private(g, &g->piece, &g->room.piece, g->npieces + 1, sizeof(Piece))) g->piece[g->npieces++] = piece;
}

static PetscBool IsZero(Straight line)
{
  return (PetscBool)(line.intercept.high == 0 && line.slope.high == 0);
}

static PetscBool SameTwofold(Twofold a, Twofold b)
{
  return (PetscBool)(a.high == b.high && (a.low == b.low || Minus(a, b).high == 0));
}

/* Pieces of no width, and those that continue the last one, are left out. The limits are right for stairs only. */
static void AppendLine(Graph *g, int first, PetscReal x, Straight line)
{
  x = PetscMax(x, g->a);
  if (x >= g->b) return;
  while (g->npieces > first && g->piece[g->npieces - 1].x >= x) g->npieces--;
  if (g->npieces > first) {
    const Straight *last = &g->piece[g->npieces - 1].line;

    if (SameTwofold(last->intercept, line.intercept) && SameTwofold(last->slope, line.slope)) return;
  }
  BVP4PiecesAppend_Private(g, (Piece){x, line.intercept.high, line.intercept.high, line});
}

void BVP4PiecesAppendStair_Private(Graph *g, int first, PetscReal x, Twofold value)
{
  AppendLine(g, first, x, (Straight){value, Exactly(0)});
}

int BVP4PiecesClose_Private(Graph *g, Op op, int first, PetscReal x)
{
  const int n = g->npieces - first;

  if (!BVP4GraphSpend_Private(g, n)) return NODE_ZERO;
  if (op == OP_STAIRS && n == 1) return BVP4GraphConstant_Private(g, g->piece[--g->npieces].line.intercept, 0);
  BVP4PiecesAppend_Private(g, (Piece){.x = x});
  return BVP4GraphIntern_Private(g, (Node){.op = op, .a = NONE, .b = NONE, .c = NONE, .n = n, .first = first});
}

/* Zero times anything is zero. */
static Twofold GatedProduct(Twofold a, Twofold b)
{
  return a.high == 0 || b.high == 0 ? Exactly(0) : Times(a, b);
}

Straight BVP4StraightApply_Private(Op op, Straight a, Straight b, int n)
{
  const Twofold intercept =
    op == OP_MUL ? GatedProduct(a.intercept, b.intercept) : BVP4TwofoldApply_Private(op, a.intercept, b.intercept, n);

  if (a.slope.high == 0 && b.slope.high == 0) return (Straight){intercept, Exactly(0)};
  if (op == OP_MUL) return (Straight){intercept, Plus(GatedProduct(a.slope, b.intercept), GatedProduct(a.intercept, b.slope))};
  return (Straight){intercept, BVP4TwofoldApply_Private(op, a.slope, op == OP_DIV ? b.intercept : b.slope, n)};
}

/* The limit of a line at the place x, beyond which the line `other` holds. The place was rounded, which on a steep line changes the
   value. So if the lines cross within that rounding, the crossing is what was meant. */
static PetscScalar Limit(Straight line, Straight other, PetscReal x)
{
  Twofold place;

  if (line.slope.high == 0) return line.intercept.high;
  place = Over(Minus(other.intercept, line.intercept), Minus(line.slope, other.slope));
  if (!(PetscAbsScalar(place.high - x) <= ROUNDING * PetscAbsReal(x))) place = Exactly(x);
  return Plus(line.intercept, Times(line.slope, place)).high;
}

/* Closes pieces that AppendLine() made. The function is zero outside the interval. */
static int CloseLines(Graph *g, int first)
{
  const Straight zero = {Exactly(0), Exactly(0)};
  Op             op = OP_STAIRS;

  for (int k = first; k < g->npieces; k++) {
    Piece *piece = &g->piece[k];

    if (piece->line.slope.high == 0) continue;
    op = OP_LINES;
    piece->value = Limit(piece->line, k > first ? piece[-1].line : zero, piece->x);
    piece->end = k + 1 < g->npieces ? Limit(piece->line, piece[1].line, piece[1].x) : Limit(piece->line, zero, g->b);
  }
  return BVP4PiecesClose_Private(g, op, first, g->b);
}

static Straight LineOf(const Graph *g, const Node *f, int k)
{
  return f->op == OP_CONSTANT ? (Straight){{f->value, f->low}, Exactly(0)} : g->piece[f->first + k].line;
}

static PetscReal EndOf(const Graph *g, const Node *f, int k)
{
  return k + 1 < f->n ? g->piece[f->first + k + 1].x : g->b;
}

/* Whether the sum of the two would keep less than the working precision of the smaller. */
static PetscBool Swamps(Twofold a, Twofold b)
{
  const PetscReal p = PetscAbsScalar(a.high), q = PetscAbsScalar(b.high);

  return (PetscBool)(PetscMin(p, q) > 0 && PetscMin(p, q) < PETSC_MACHINE_EPSILON * PetscMax(p, q));
}

int BVP4PiecesCombine_Private(Graph *g, Op op, int a, int b, int n)
{
  const Node      p = g->node[a], q = g->node[b == NONE ? NODE_ZERO : b];
  const PetscBool sum = (PetscBool)(op == OP_ADD || op == OP_SUB),
                  linear = (PetscBool)(sum || op == OP_MUL || op == OP_DIV || op == OP_NEG);
  const int first = g->npieces;
  PetscBool coarse = (PetscBool)(linear && (p.parts != NONE || q.parts != NONE));
  int       i = 0, j = 0, parts, f;

  if (!BVP4GraphSpend_Private(g, p.n + q.n)) return NODE_ZERO;
  for (PetscReal x = g->a; x < g->b && !g->failed;) {
    const Straight s = LineOf(g, &p, i), t = LineOf(g, &q, j);

    if (sum && Swamps(s.intercept, t.intercept)) coarse = PETSC_TRUE;
    AppendLine(g, first, x, BVP4StraightApply_Private(op, s, t, n));
    x = PetscMin(EndOf(g, &p, i), EndOf(g, &q, j));
    i += EndOf(g, &p, i) == x;
    j += EndOf(g, &q, j) == x;
  }
  parts = coarse ? BVP4GraphIntern_Private(g, (Node){.op = op, .a = a, .b = b, .c = NONE}) : NONE;
  f = CloseLines(g, first);
  if (!IsConstant(g, f)) g->node[f].parts = parts;
  return f;
}

int BVP4PiecesSupport_Private(Graph *g, int f)
{
  const Node node = g->node[f];
  const int  first = g->npieces;

  if (IsConstant(g, f)) return NODE_ONE;
  for (int k = node.first; k < node.first + node.n; k++)
    BVP4PiecesAppendStair_Private(g, first, g->piece[k].x, Exactly(IsZero(g->piece[k].line) ? 0 : 1));
  return BVP4PiecesClose_Private(g, OP_STAIRS, first, g->b);
}

static int CompareReals(const void *p, const void *q)
{
  const PetscReal x = *(const PetscReal *)p, y = *(const PetscReal *)q;

  return (x > y) - (x < y);
}

int BVP4GraphBreakpoints_Private(Graph *g, int nroots, const int roots[], int extra, PetscReal *x[])
{
  const int count = BVP4GraphWalk_Private(g, WALK_CORNERS, nroots, roots);
  int       room = extra, total = extra, distinct = 0;

  for (int k = 0; k < count; k++) {
    const Node *node = &g->node[g->order[k]];

    if (node->op != OP_STAIRS && node->op != OP_LINES) continue;
    if (!BVP4GraphReserve_Private(g, x, &room, total + node->n, sizeof(PetscReal))) return 0;
    for (int p = 1; p < node->n; p++) (*x)[total++] = g->piece[node->first + p].x;
  }
  if (!BVP4GraphSpend_Private(g, total) || !total) return 0;
  qsort(*x, (size_t)total, sizeof(PetscReal), CompareReals); /* PetscSortReal() can take quadratic time on sorted runs */
  for (int k = 0; k < total; k++) {
    const PetscReal previous = distinct ? (*x)[distinct - 1] : g->a;

    if ((*x)[k] > previous && (*x)[k] < g->b) (*x)[distinct++] = (*x)[k];
  }
  return distinct;
}
