/* Compiles nodes to a register program, and runs it on blocks of points. */
#include "language/graph/program.h"
#include "language/graph/pieces.h"
#include "language/graph/stable.h"

enum {
  MAX_BLOCK = 256,       /* points: a dozen registers then fit the first-level cache */
  MIN_BLOCK = 4,         /* still fills a vector */
  POINTS_PER_STEP = 16,  /* an instruction on this many points counts as one step of work */
  REGISTER_SPACE = 65536 /* scalars; a program with many registers takes shorter blocks */
};

/* What the compiler knows of the node at one position of the walk. */
typedef struct {
  int reg, last_use;
  int sine, cosine; /* the positions of these functions of the node, or NONE */
} Slot;

typedef struct {
  const Graph *g;
  Slot        *slot;
  int         *idle, nidle, nregisters;
} Compiler;

static int Acquire(Compiler *c)
{
  return c->nidle ? c->idle[--c->nidle] : c->nregisters++;
}

static void Release(Compiler *c, int node, int position)
{
  const Slot *slot = node == NONE ? NULL : &c->slot[c->g->node[node].slot];

  if (slot && slot->reg != NONE && slot->last_use == position) c->idle[c->nidle++] = slot->reg;
}

static Operand OperandOf(const Compiler *c, int node)
{
  if (node == NONE) return (Operand){NONE, 0};
  return (Operand){c->slot[c->g->node[node].slot].reg, c->g->node[node].value};
}

static void FindUses(Compiler *c, int count, int nroots, const int roots[])
{
  const Graph *g = c->g;

  for (int k = 0; k < count; k++) {
    const Node *node = &g->node[g->order[k]];

    c->slot[k] = (Slot){NONE, NONE, NONE, NONE};
    if (node->a != NONE) c->slot[g->node[node->a].slot].last_use = k;
    if (node->b != NONE) c->slot[g->node[node->b].slot].last_use = k;
    if (node->op == OP_SIN) c->slot[g->node[node->a].slot].sine = k;
    if (node->op == OP_COS) c->slot[g->node[node->a].slot].cosine = k;
  }
  for (int r = 0; r < nroots; r++) c->slot[g->node[roots[r]].slot].last_use = count;
}

/* The result never shares a register with an operand, which lets the kernels assume that they do not overlap. */
static Instruction Translate(Compiler *c, const Node *node)
{
  Instruction in = {node->op, node->n, node->first, Acquire(c), NONE, OperandOf(c, node->a), OperandOf(c, node->b)};
  const Slot *argument = node->op == OP_SIN || node->op == OP_COS ? &c->slot[c->g->node[node->a].slot] : NULL;

  if (argument && argument->sine != NONE && argument->cosine != NONE) {
    in.op = OP_SIN;
    in.twin = Acquire(c);
    c->slot[argument->sine].reg = in.out;
    c->slot[argument->cosine].reg = in.twin;
  } else c->slot[node->slot].reg = in.out;
  return in;
}

void BVP4ProgramCompile_Private(Graph *g, int nroots, const int functions[], Program *program)
{
  Compiler c = {.g = g};
  int      roots[MAX_OUTPUTS], count;

  for (int r = 0; r < nroots; r++) roots[r] = BVP4GraphStable_Private(g, functions[r]);
  count = BVP4GraphWalk_Private(g, WALK_VALUES, nroots, roots);

  *program = (Program){.block = 1};
  if (g->failed || !BVP4GraphCall_Private(g, PetscMalloc1(count, &program->code))) return;
  if (!BVP4GraphCall_Private(g, PetscMalloc2(count, &c.slot, count, &c.idle))) return;
  FindUses(&c, count, nroots, roots);
  for (int k = 0; k < count; k++) {
    const Node *node = &g->node[g->order[k]];

    if (node->op != OP_CONSTANT && c.slot[k].reg == NONE) program->code[program->length++] = Translate(&c, node);
    Release(&c, node->a, k);
    if (node->b != node->a) Release(&c, node->b, k);
  }
  for (int r = 0; r < nroots; r++) program->output[r] = OperandOf(&c, roots[r]);
  program->noutputs = nroots;
  program->block = PetscClipInterval(REGISTER_SPACE / (c.nregisters + 1), MIN_BLOCK, MAX_BLOCK);
  (void)BVP4GraphCall_Private(g, PetscFree2(c.slot, c.idle));
  if (!BVP4GraphCall_Private(g, PetscMalloc1((size_t)c.nregisters * (size_t)program->block, &program->registers))) {
    program->length = program->noutputs = 0;
  }
}

PetscErrorCode BVP4ProgramFree_Private(Program *program)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(program->code));
  PetscCall(PetscFree(program->registers));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static inline PetscBool Reaches(PetscReal x, PetscReal knot, PetscBool from_left)
{
  return (PetscBool)(from_left ? x > knot : x >= knot);
}

/* Neighbouring points mostly share a piece, so the last one is tried before bisection. */
static void Lookup(const Instruction *in, const Piece piece[], PetscBool from_left, int count, const PetscReal x[], PetscScalar y[])
{
  const int n = in->n;
  int       p = 0;

  for (int k = 0; k < count; k++) {
    if (!(x[k] > piece[p].x && x[k] < piece[p + 1].x)) {
      int high = n;

      for (p = 0; high - p > 1;) {
        const int middle = (p + high) / 2;

        if (Reaches(x[k], piece[middle].x, from_left)) p = middle;
        else high = middle;
      }
    }
    y[k] = in->op == OP_STAIRS ? piece[p].value : PieceAt(&piece[p], x[k]);
  }
}

static inline PetscScalar *Register(const Program *program, int reg)
{
  return reg == NONE ? NULL : program->registers + (size_t)reg * (size_t)program->block;
}

static void RunBlock(const Graph *g, const Program *program, PetscBool from_left, int count, const PetscReal x[])
{
  for (const Instruction *in = program->code; in < program->code + program->length; in++) {
    PetscScalar *y = program->registers + (size_t)in->out * (size_t)program->block;

    if (in->op == OP_X)
      for (int k = 0; k < count; k++) y[k] = x[k];
    else if (in->op == OP_STAIRS || in->op == OP_LINES) Lookup(in, g->piece + in->first, from_left, count, x, y);
    else if (in->twin != NONE) BVP4SineCosine_Private(count, Register(program, in->a.reg), y, Register(program, in->twin));
    else BVP4Operate_Private(in, count, Register(program, in->a.reg), Register(program, in->b.reg), y);
  }
}

void BVP4ProgramRun_Private(const Graph *g, Program *program, PetscBool from_left, PetscInt count, const PetscReal x[],
                            PetscScalar *const out[])
{
  for (PetscInt done = 0; done < count; done += program->block) {
    const int n = (int)PetscMin(count - done, program->block);

    if (program->length) RunBlock(g, program, from_left, n, x + done);
    for (int r = 0; r < program->noutputs; r++) {
      const Operand      result = program->output[r];
      const PetscScalar *values = Register(program, result.reg);

      if (!out[r]) continue;
      if (values) memcpy(out[r] + done, values, (size_t)n * sizeof(PetscScalar));
      else if (result.value != 0)
        for (int k = 0; k < n; k++) out[r][done + k] = result.value;
    }
  }
}

void BVP4GraphSample_Private(Graph *g, int f, PetscBool from_left, int count, const PetscReal x[], PetscScalar y[])
{
  Program program;

  for (int k = 0; k < count; k++) y[k] = IsConstant(g, f) ? ValueOf(g, f) : 0;
  if (IsConstant(g, f)) return;
  BVP4ProgramCompile_Private(g, 1, &f, &program);
  if (BVP4GraphSpend_Private(g, (double)count * program.length / POINTS_PER_STEP))
    BVP4ProgramRun_Private(g, &program, from_left, count, x, &y);
  (void)BVP4GraphCall_Private(g, BVP4ProgramFree_Private(&program));
}
