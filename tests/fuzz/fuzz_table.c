/* The input is the bytes of a table file, for the interval [0, 1]. Its first line is also tried as a choice of columns, such as :@2:z:EI. */
#include "harness.h"
#include "decode.h"
#include "language/graph/calculus.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"
#include "language/tables/choice.h"
#include "language/tables/cover.h"
#include "language/tables/table.h"

/* A function that passes the check of its cover has a value everywhere. */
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

/* Takes the function at x, at 1 - 2 x, or at 3. */
static void Use(const TableRows *rows, int way)
{
  Graph *g;
  int    f;

  Require(!BVP4GraphCreate_Private(&g));
  BVP4GraphSetInterval_Private(g, 0, 1);
  f = BVP4TableNode_Private(g, rows, "q");
  if (way) f = BVP4TableTake_Private(g, f, way == 1 ? Sub(g, NODE_ONE, Mul(g, Constant(g, 2), NODE_X)) : Constant(g, 3), PETSC_FALSE);
  BVP4CoverTables_Private(g, 1, &f, 0, 1);
  if (!BVP4GraphRaise_Private(PETSC_COMM_SELF, g) && way < 2) CheckPieces(g, f);
  Require(!BVP4GraphDestroy_Private(&g));
}

static void Choose(const char text[], Sheet *sheet, Span choice, PetscBool named)
{
  Graph     *g;
  TableRows *list;

  Require(!BVP4GraphCreate_Private(&g));
  list = BVP4TableChoose_Private(g, "table", text, sheet, choice, named);
  Require(!BVP4GraphRaise_Private(PETSC_COMM_SELF, g) == (list != NULL));
  for (const TableRows *rows = list; rows; rows = rows->next) {
    Require(rows->count ? rows->count >= 2 : rows->remark[0] && !named);
    Require(!rows->name == (named == PETSC_TRUE));
    for (int way = 0; way < 3; way++) Use(rows, way);
  }
  Require(!BVP4TableListDestroy_Private(&list));
  Require(!BVP4GraphDestroy_Private(&g));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  const size_t blocks = BlocksInUse();
  char        *decoded, *text;
  Sheet        sheet = {0};

  Require(!BVP4DecodeText_Private(size, data, &decoded));
  if (!decoded) return 0;
  Require(!strchr(decoded, '\r'));
  text = strdup(decoded); /* a block of the exact size, so that reading past its end is caught */
  Require(!PetscFree(decoded));
  for (int named = 0; named < 2; named++) {
    Choose(text, &sheet, (Span){text, text}, (PetscBool)named);
    if (text[0] == ':') Choose(text, &sheet, LineAt(text), (PetscBool)named);
  }
  Require(!BVP4SheetFree_Private(&sheet));
  free(text);
  Require(BlocksInUse() == blocks);
  return 0;
}
