/* Sums of many terms. Steps, ramps and tables merge into one piecewise function, which costs a search at each point
   rather than an operation for each term. */
#include "language/graph/sums.h"
#include "language/graph/calculus.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"

enum {
  SHORT_SUM = 16 /* up to this many terms are added as typed */
};

typedef int AddFn(Graph *g, int a, int b);

/* Neighbours are added in rounds: n piecewise terms then merge in n log n operations, and rounding grows as log n. */
static int SumPairwise(Graph *g, AddFn *add, int count, int terms[])
{
  for (int stride = 1; stride < count; stride *= 2)
    for (int k = 0; k + stride < count; k += 2 * stride) terms[k] = add(g, terms[k], terms[k + stride]);
  return count ? terms[0] : NODE_ZERO;
}

static int AddLines(Graph *g, int a, int b)
{
  const int first = g->npieces;
  int       i = g->node[a].first, j = g->node[b].first;
  const int last_i = i + g->node[a].n - 1, last_j = j + g->node[b].n - 1;

  for (PetscReal x = g->a; x < g->b && !g->failed;) {
    const Piece    *p = &g->piece[i], *q = &g->piece[j];
    const PetscReal next = PetscMin(p[1].x, q[1].x);

    i += i < last_i && p[1].x == next;
    j += j < last_j && q[1].x == next;
    BVP4PiecesAppend_Private(g, (Piece){x, PieceAt(p, x) + PieceAt(q, x), PieceAt(p, next) + PieceAt(q, next), p->slope + q->slope});
    x = next;
  }
  return BVP4PiecesClose_Private(g, OP_LINES, first, g->b);
}

/* Tabulates a piecewise linear f, from end to end of the interval. */
static int AsLines(Graph *g, int f)
{
  const int    slope = Derivative(g, f), first = g->npieces;
  PetscReal   *knots = NULL, *x = NULL;
  PetscScalar *y = NULL; /* f at the start and the end of each piece, and its slope */
  const int    n = BVP4GraphBreakpoints_Private(g, 1, &f, 0, &knots) + 1;

  if (!g->failed && BVP4GraphCall_Private(g, PetscMalloc2(n + 1, &x, 3 * n, &y))) {
    for (int k = 0; k <= n; k++) x[k] = k == 0 ? g->a : k == n ? g->b : knots[k - 1];
    BVP4GraphSample_Private(g, f, PETSC_FALSE, n, x, y);
    BVP4GraphSample_Private(g, f, PETSC_TRUE, n, x + 1, y + n);
    BVP4GraphSample_Private(g, slope, PETSC_FALSE, n, x, y + 2 * n);
    for (int k = 0; k < n; k++) BVP4PiecesAppend_Private(g, (Piece){x[k], y[k], y[n + k], y[2 * n + k]});
    (void)BVP4GraphCall_Private(g, PetscFree2(x, y));
  }
  (void)BVP4GraphCall_Private(g, PetscFree(knots));
  return BVP4PiecesClose_Private(g, OP_LINES, first, g->b);
}

/* The kinds that are summed apart. Gates with the same factor are a kind each, named by that factor's node. */
enum {
  KIND_FLAT = -3,
  KIND_LINEAR = -2,
  KIND_OTHER = -1
};

typedef struct {
  int kind, serial, node;
} Summand;

static int CompareSummands(const void *a, const void *b)
{
  const Summand *p = a, *q = b;

  return p->kind != q->kind ? p->kind - q->kind : p->serial - q->serial;
}

static Summand Classify(Graph *g, int serial, int f)
{
  if (IsFlat(g, f)) return (Summand){KIND_FLAT, serial, f};
  if (g->node[f].rough && IsFlat(g, Derivative(g, f))) return (Summand){KIND_LINEAR, serial, AsLines(g, f)};
  if (g->node[f].op == OP_GATE) return (Summand){g->node[f].b, serial, g->node[f].a};
  return (Summand){KIND_OTHER, serial, f};
}

int BVP4GraphSum_Private(Graph *g, int count, int terms[])
{
  Summand *summand;
  int      nkinds = 0;

  if (count <= SHORT_SUM) {
    for (int k = 1; k < count; k++) terms[0] = Add(g, terms[0], terms[k]);
    return terms[0];
  }
  if (g->failed || !BVP4GraphCall_Private(g, PetscMalloc1(count, &summand))) return NODE_ZERO;
  for (int k = 0; k < count; k++) summand[k] = Classify(g, k, terms[k]);
  qsort(summand, (size_t)count, sizeof(Summand), CompareSummands);
  for (int k = 0, n; k < count; k += n, nkinds++) {
    const int kind = summand[k].kind;

    for (n = 0; k + n < count && summand[k + n].kind == kind; n++) terms[nkinds + n] = summand[k + n].node;
    terms[nkinds] = SumPairwise(g, kind == KIND_LINEAR ? AddLines : Add, n, terms + nkinds);
    if (kind >= 0) terms[nkinds] = Mul(g, terms[nkinds], kind);
  }
  (void)BVP4GraphCall_Private(g, PetscFree(summand));
  return SumPairwise(g, Add, nkinds, terms);
}
