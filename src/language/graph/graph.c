/* The store of nodes, and walks over it. Nothing here recurses, so the depth of an expression does not matter. */
#include "language/graph/graph.h"
#include <stdint.h>

static uint64_t Mix(uint64_t hash, uint64_t word)
{
  hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15); /* 2^64 over the golden ratio */
  return hash ^ (hash >> 32);
}

static int Bucket(const Graph *g, const Node *node)
{
  const double parts[2] = {(double)PetscRealPart(node->value), (double)PetscImaginaryPart(node->value)};
  const int    fields[] = {(int)node->op, node->a, node->b, node->n, node->first};
  uint64_t     bits[2], hash;

  memcpy(bits, parts, sizeof(bits));
  hash = Mix(Mix(0, bits[0]), bits[1]);
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(fields); k++) hash = Mix(hash, (uint64_t)fields[k]);
  return (int)(hash & (uint64_t)(g->room.bucket - 1));
}

static PetscBool Same(const Node *p, const Node *q)
{
  if (p->op != q->op || p->a != q->a || p->b != q->b || p->n != q->n || p->first != q->first) return PETSC_FALSE;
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

int BVP4GraphIntern_Private(Graph *g, Node node)
{
  if (!BVP4GraphSpend_Private(g, 1) || !MakeRoom(g)) return NODE_ZERO;
  for (int k = g->bucket[Bucket(g, &node)]; k != NONE; k = g->node[k].next) {
    if (Same(&g->node[k], &node)) return k;
    g->work++;
  }
  node.derivative = NONE;
  node.stamp = 0;
  node.rough = (PetscBool)(node.op == OP_STAIRS || node.op == OP_LINES || (node.a != NONE && g->node[node.a].rough) ||
                           (node.b != NONE && g->node[node.b].rough) || node.c != NONE);
  g->node[g->nnodes] = node;
  Link(g, g->nnodes);
  return g->nnodes++;
}

int BVP4GraphConstant_Private(Graph *g, PetscScalar value, PetscReal size)
{
  /* Adding zero turns -0 into +0, which keeps the negative reals on one side of the complex branch cuts. */
  const PetscScalar zero = 0;
  const int         k = BVP4GraphIntern_Private(g, (Node){.op = OP_CONSTANT, .a = NONE, .b = NONE, .c = NONE, .value = value + zero});

  if (g->failed) return NODE_ZERO;
  if (k != NODE_ZERO && IsFinite(value)) g->node[k].size = PetscMax(g->node[k].size, PetscMax(size, PetscAbsScalar(value)));
  return k;
}

static PetscBool Unvisited(const Graph *g, Walk walk, int k)
{
  return (PetscBool)(k != NONE && g->node[k].stamp != g->stamp && (walk != WALK_UNDIFFERENTIATED || g->node[k].derivative == NONE));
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
      Node *node = &g->node[g->path[depth - 1]];

      if (Unvisited(g, walk, node->a)) g->path[depth++] = node->a;
      else if (Unvisited(g, walk, node->b)) g->path[depth++] = node->b;
      else if (walk == WALK_CORNERS && Unvisited(g, walk, node->c)) g->path[depth++] = node->c;
      else {
        node->stamp = g->stamp;
        node->slot = count;
        g->order[count++] = g->path[--depth];
      }
    }
  }
  return BVP4GraphSpend_Private(g, count + 1) ? count : 0;
}

PetscErrorCode BVP4GraphCreate_Private(Graph **graph)
{
  Graph *g;

  PetscFunctionBegin;
  PetscCall(PetscNew(&g));
  *graph = g;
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
  PetscCall(PetscFree(g->node));
  PetscCall(PetscFree(g->piece));
  PetscCall(PetscFree(g->place));
  PetscCall(PetscFree(g->term));
  PetscCall(PetscFree(g->bucket));
  PetscCall(PetscFree(g->place_bucket));
  PetscCall(PetscFree(g->order));
  PetscCall(PetscFree(g->path));
  PetscCall(PetscFree(*graph));
  PetscFunctionReturn(PETSC_SUCCESS);
}
