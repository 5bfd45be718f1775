/* Piecewise functions, and the places where their pieces meet. Every place is snapped when it first appears, so afterwards
   places are compared with ==, and a function switches exactly at the breakpoint that the solver is told of. */
#include "language/graph/pieces.h"
#include "language/graph/operations.h"
#include <stdint.h>

#define ROUNDING (4 * PETSC_MACHINE_EPSILON)

enum {
  MAX_NEIGHBOURS = 64 /* places looked at in one bucket */
};

/* Cells are at least as wide as any tolerance, so a match lies in the same cell or the next. */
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

/* Stairs of no width, and steps of no height, are left out. */
void BVP4PiecesAppendStair_Private(Graph *g, int first, PetscReal x, PetscScalar value)
{
  x = PetscMax(x, g->a);
  if (x >= g->b) return;
  while (g->npieces > first && g->piece[g->npieces - 1].x >= x) g->npieces--;
  if (g->npieces == first || g->piece[g->npieces - 1].value != value) BVP4PiecesAppend_Private(g, (Piece){x, value, value, 0});
}

int BVP4PiecesClose_Private(Graph *g, Op op, int first, PetscReal x)
{
  const int n = g->npieces - first;

  if (!BVP4GraphSpend_Private(g, n)) return NODE_ZERO;
  if (op == OP_STAIRS && n == 1) return Constant(g, g->piece[--g->npieces].value);
  BVP4PiecesAppend_Private(g, (Piece){x, 0, 0, 0});
  return BVP4GraphIntern_Private(g, (Node){.op = op, .a = NONE, .b = NONE, .c = NONE, .n = n, .first = first});
}

static PetscScalar Stair(const Graph *g, const Node *f, int k)
{
  return f->op == OP_CONSTANT ? f->value : g->piece[f->first + k].value;
}

static PetscReal StairEnd(const Graph *g, const Node *f, int k)
{
  return f->op == OP_CONSTANT ? g->b : g->piece[f->first + k + 1].x;
}

/* op(a, b) for constants and stairs, by one merge of their places. */
int BVP4PiecesCombine_Private(Graph *g, Op op, int a, int b, int n)
{
  const Node p = g->node[a], q = g->node[b == NONE ? NODE_ZERO : b];
  const int  first = g->npieces;
  int        i = 0, j = 0;

  if (!BVP4GraphSpend_Private(g, p.n + q.n)) return NODE_ZERO;
  for (PetscReal x = g->a; x < g->b;) {
    const PetscScalar s = Stair(g, &p, i), t = Stair(g, &q, j);

    BVP4PiecesAppendStair_Private(g, first, x, op == OP_MUL && (s == 0 || t == 0) ? 0 : Fold(op, s, t, n));
    x = PetscMin(StairEnd(g, &p, i), StairEnd(g, &q, j));
    i += StairEnd(g, &p, i) == x;
    j += StairEnd(g, &q, j) == x;
  }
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
    if ((*x)[k] > g->a && (*x)[k] < g->b && (!distinct || (*x)[k] > (*x)[distinct - 1])) (*x)[distinct++] = (*x)[k];
  }
  return distinct;
}
