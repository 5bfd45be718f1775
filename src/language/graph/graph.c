/* The store of nodes, and walks over it. Nothing here recurses, so the depth of an expression does not matter. */
#include "language/graph/graph.h"
#include "language/graph/given.h"
#include <stddef.h>
#include <stdint.h>

static uint64_t Mix(uint64_t hash, uint64_t word)
{
  hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15); /* 2^64 over the golden ratio */
  return hash ^ (hash >> 32);
}

static int Bucket(const Graph *g, const Node *node)
{
  const double parts[2] = {(double)PetscRealPart(node->value), (double)PetscImaginaryPart(node->value)};
  uint64_t     bits[2], hash;

  memcpy(bits, parts, sizeof(bits));
  hash = Mix(bits[1] + (uint64_t)node->op, bits[0]);
  hash = Mix(hash, ((uint64_t)node->a << 32) + (uint64_t)node->b);
  hash = Mix(hash, ((uint64_t)node->n << 32) + (uint64_t)node->first);
  return (int)(hash & (uint64_t)(g->room.bucket - 1));
}

static PetscBool Same(const Node *p, const Node *q)
{
  if (p->op != q->op || p->a != q->a || p->b != q->b) return PETSC_FALSE;
  if (p->n != q->n || p->first != q->first || p->low != q->low) return PETSC_FALSE;
  return (PetscBool)(p->value == q->value || (PetscIsNanScalar(p->value) && PetscIsNanScalar(q->value)));
}

static void Link(Graph *g, int k)
{
  const int bucket = Bucket(g, &g->node[k]);

  g->node[k].next = g->bucket[bucket];
  g->bucket[bucket] = k;
}

static PetscBool MakeRoom(Graph *g)
{
  if (g->nnodes == MAX_NODES) BVP4GraphTooLarge_Private(g);
  if (!BVP4GraphReserve_Private(g, &g->node, &g->room.node, g->nnodes + 1, sizeof(Node))) return PETSC_FALSE;
  if (g->room.bucket == g->room.node) return PETSC_TRUE;
  if (!BVP4GraphReserve_Private(g, &g->bucket, &g->room.bucket, g->room.node, sizeof(int))) return PETSC_FALSE;
  for (int k = 0; k < g->room.bucket; k++) g->bucket[k] = NONE;
  for (int k = 0; k < g->nnodes; k++) Link(g, k);
  return PETSC_TRUE;
}

/* Whether the node is real wherever its operands are. */
static PetscBool KeepsReal(const Graph *g, const Node *node)
{
  switch (node->op) {
  case OP_STAIRS:
  case OP_LINES:
    for (const Piece *piece = g->piece + node->first; piece < g->piece + node->first + node->n; piece++)
      if (PetscRealPart(piece->value) != piece->value || PetscRealPart(piece->end) != piece->end) return PETSC_FALSE;
    return PETSC_TRUE;
  case OP_VARIABLE:
  case OP_CALLBACK:
  case OP_POW:
  case OP_ASIN:
  case OP_ACOS:
  case OP_ACOSH:
  case OP_ATANH:
  case OP_LOG:
  case OP_LOG10:
  case OP_LOG2:
  case OP_SQRT:
    return PETSC_FALSE;
  default:
    return (PetscBool)(PetscImaginaryPart(node->value) == 0);
  }
}

/* Sets what follows from the node's operation and operands. */
static void Describe(const Graph *g, Node *node)
{
  const Op  op = node->op;
  const int operands[] = {node->a, node->b};

  if (op == OP_VARIABLE) node->holds = 1U << PetscMin(node->n, VARIABLE_SCALARS);
  else node->holds = node->a == NONE && op != OP_CONSTANT ? HOLDS_X : 0;
  node->opaque = (PetscBool)(op == OP_CALLBACK || op == OP_CALLBACK_SLOPE);
  node->rough = (PetscBool)(node->opaque || op == OP_STAIRS || op == OP_LINES || (node->c != NONE && !HoldsVariables(g, node->c)));
  node->real = (PetscBool)(!PetscDefined(USE_COMPLEX) || KeepsReal(g, node));
  node->exponential = (PetscBool)(op == OP_EXP || op == OP_SINH || op == OP_COSH || op == OP_POW);
  for (int k = 0; k < 2 && operands[k] != NONE; k++) {
    const Node *operand = &g->node[operands[k]];

    node->holds |= operand->holds;
    if (operand->rough) node->rough = PETSC_TRUE;
    if (operand->opaque) node->opaque = PETSC_TRUE;
    if (!operand->real) node->real = PETSC_FALSE;
    if (operand->exponential) node->exponential = PETSC_TRUE;
  }
}

int BVP4GraphIntern_Private(Graph *g, Node node)
{
  if (!BVP4GraphSpend_Private(g, 1) || !MakeRoom(g)) return NODE_ZERO;
  for (int k = g->bucket[Bucket(g, &node)]; k != NONE; k = g->node[k].next) {
    if (Same(&g->node[k], &node)) return k;
    g->work++;
  }
  node.derivative = node.merged = node.parts = node.typical = node.stable = node.mantissa = node.exponent = NONE;
  node.stamp = 0;
  Describe(g, &node);
  g->node[g->nnodes] = node;
  Link(g, g->nnodes);
  return g->nnodes++;
}

int BVP4GraphConstant_Private(Graph *g, Twofold number, PetscReal size)
{
  /* Adding zero turns -0 into +0, which keeps the negative reals on one side of the complex branch cuts. */
  const PetscScalar zero = 0, value = number.high + zero;
  const int k = BVP4GraphIntern_Private(g, (Node){.op = OP_CONSTANT, .a = NONE, .b = NONE, .c = NONE, .value = value, .low = number.low});

  if (g->failed) return NODE_ZERO;
  if (k != NODE_ZERO && IsFinite(value)) g->node[k].size = PetscMax(g->node[k].size, PetscMax(size, PetscAbsScalar(value)));
  return k;
}

static PetscBool Unvisited(const Graph *g, Walk walk, int k)
{
  if (k == NONE || g->node[k].stamp == g->stamp) return PETSC_FALSE;
  if (walk == WALK_UNDIFFERENTIATED) return (PetscBool)(g->node[k].derivative == NONE);
  if (walk == WALK_UNSTABILIZED) return (PetscBool)(g->node[k].stable == NONE);
  return PETSC_TRUE;
}

/* The next node that must be listed before this one, or NONE. */
static int NextOperand(const Graph *g, Walk walk, const Node *node)
{
  if (walk == WALK_UNSTABILIZED && node->merged != NONE) return Unvisited(g, walk, node->merged) ? node->merged : NONE;
  if (Unvisited(g, walk, node->a)) return node->a;
  if (Unvisited(g, walk, node->b)) return node->b;
  return walk == WALK_CORNERS && Unvisited(g, walk, node->c) ? node->c : NONE;
}

int BVP4GraphWalk_Private(Graph *g, Walk walk, int nroots, const int roots[])
{
  int count = 0;

  if (!BVP4GraphReserve_Private(g, &g->order, &g->room.order, g->nnodes, sizeof(int))) return 0;
  if (!BVP4GraphReserve_Private(g, &g->path, &g->room.path, g->nnodes, sizeof(int))) return 0;
  g->stamp++;
  for (int r = 0; r < nroots; r++) {
    int depth = 0;

    if (Unvisited(g, walk, roots[r])) g->path[depth++] = roots[r];
    while (depth) {
      Node     *node = &g->node[g->path[depth - 1]];
      const int operand = NextOperand(g, walk, node);

      if (operand != NONE) g->path[depth++] = operand;
      else {
        node->stamp = g->stamp;
        node->slot = count;
        g->order[count++] = g->path[--depth];
      }
    }
  }
  return BVP4GraphSpend_Private(g, count + 1) ? count : 0;
}

/* The place of an operand in the order of the last walk. */
static int SlotOf(const Graph *g, int f)
{
  return f == NONE ? NONE : g->node[f].slot;
}

static PetscBool SamePiece(const Piece *p, const Piece *q)
{
  const Straight s = p->line, t = q->line;

  if (p->x == q->x && PetscIsNanScalar(p->value) && PetscIsNanScalar(q->value)) return PETSC_TRUE; /* beyond a table */
  if (p->x != q->x || p->value != q->value || p->end != q->end) return PETSC_FALSE;
  if (s.intercept.high != t.intercept.high || s.intercept.low != t.intercept.low) return PETSC_FALSE;
  return (PetscBool)(s.slope.high == t.slope.high && s.slope.low == t.slope.low);
}

PetscBool BVP4GraphsAgree_Private(Graph *g, Graph *h, int nroots, const int in_g[], const int in_h[])
{
  const int count = BVP4GraphWalk_Private(g, WALK_VALUES, nroots, in_g);

  if (BVP4GraphWalk_Private(h, WALK_VALUES, nroots, in_h) != count || !count) return PETSC_FALSE;
  for (int r = 0; r < nroots; r++)
    if (SlotOf(g, in_g[r]) != SlotOf(h, in_h[r])) return PETSC_FALSE;
  for (int k = 0; k < count; k++) {
    const Node *p = &g->node[g->order[k]], *q = &h->node[h->order[k]];
    const int   npieces = p->op == OP_STAIRS || p->op == OP_LINES ? p->n + 1 : 0;

    if (p->opaque) return PETSC_FALSE; /* a callback may ask for the constants */
    if (p->op != q->op || p->n != q->n || p->value != q->value || p->low != q->low) return PETSC_FALSE;
    if (SlotOf(g, p->a) != SlotOf(h, q->a) || SlotOf(g, p->b) != SlotOf(h, q->b)) return PETSC_FALSE;
    for (int i = 0; i < npieces; i++)
      if (!SamePiece(&g->piece[p->first + i], &h->piece[q->first + i])) return PETSC_FALSE;
  }
  return PETSC_TRUE;
}

PetscErrorCode BVP4GraphCreate_Private(Graph **graph)
{
  Graph *g;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(1, &g));
  *graph = g;
  PetscCall(PetscMemzero(g, offsetof(Graph, message)));
  g->node = g->first.node;
  g->term = g->first.term;
  g->bucket = g->first.bucket;
  g->order = g->first.order;
  g->path = g->first.path;
  g->room.node = g->room.term = g->room.bucket = g->room.order = g->room.path = FIRST_ROOM;
  for (int k = 0; k < FIRST_ROOM; k++) g->bucket[k] = NONE;
  g->message[0] = 0;
  g->variable = (Name){"x", 1};
  g->unknown = (Name){"u", 1};
  (void)Constant(g, 0);
  (void)Constant(g, 1);
  (void)BVP4GraphIntern_Private(g, (Node){.op = OP_X, .a = NONE, .b = NONE, .c = NONE});
  (void)BVP4GraphIntern_Private(g, (Node){.op = OP_UNKNOWN, .a = NONE, .b = NONE, .c = NONE});
  PetscCall(g->error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GraphDestroy_Private(Graph **graph)
{
  Graph *g = *graph;

  PetscFunctionBegin;
  if (!g) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4GraphFreeArray_Private(g, g->node));
  PetscCall(BVP4GraphFreeArray_Private(g, g->term));
  PetscCall(BVP4GraphFreeArray_Private(g, g->bucket));
  PetscCall(BVP4GraphFreeArray_Private(g, g->order));
  PetscCall(BVP4GraphFreeArray_Private(g, g->path));
  PetscCall(PetscFree(g->scalar));
  PetscCall(PetscFree(g->given));
  PetscCall(BVP4TableListDestroy_Private(&g->own_files));
  PetscCall(PetscFree(g->piece));
  PetscCall(PetscFree(g->place));
  PetscCall(PetscFree(g->place_bucket));
  PetscCall(PetscFree(*graph));
  PetscFunctionReturn(PETSC_SUCCESS);
}
