/* The input is the bytes of a table file, for the interval [0, 1]. */
#include "harness.h"
#include "decode.h"
#include "language/graph/calculus.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"
#include "language/tables/table.h"

static void CheckPieces(Graph *g, int f)
{
  const Node  *node = &g->node[f];
  const Piece *piece = g->piece + node->first;

  Require(node->op == OP_LINES && node->n >= 1);
  for (int k = 0; k < node->n; k++) {
    Require(piece[k].x < piece[k + 1].x && IsFinite(piece[k].value) && IsFinite(piece[k].end));
    Require(!k || (piece[k].x > g->a && piece[k].x < g->b));
  }
  (void)SampleAt(g, Derivative(g, f), PETSC_TRUE, g->b);
  (void)SampleAt(g, f, PETSC_FALSE, g->a);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  const size_t blocks = BlocksInUse();
  char        *decoded, *text;
  Graph       *g;
  int          f;

  Require(!BVP4DecodeText_Private(size, data, &decoded));
  if (!decoded) return 0;
  Require(!strchr(decoded, '\r'));
  text = strdup(decoded); /* a block of the exact size, so that reading past its end is caught */
  Require(!PetscFree(decoded));
  Require(!BVP4GraphCreate_Private(&g));
  BVP4GraphSetInterval_Private(g, 0, 1);
  f = BVP4TableParse_Private(g, "table", text);
  if (!BVP4GraphRaise_Private(PETSC_COMM_SELF, g)) CheckPieces(g, f);
  Require(!BVP4GraphDestroy_Private(&g));
  free(text);
  Require(BlocksInUse() == blocks);
  return 0;
}
