/* Compiles nodes to a register program, and runs it on blocks of points. */
#include "language/graph/program.h"
#include "language/graph/given.h"
#include "language/graph/pieces.h"
#include "language/graph/stable.h"

enum {
  MAX_BLOCK = 256,       /* points: a dozen registers then fit the first-level cache */
  WINDOW_BLOCK = 32,     /* few points fall into one window */
  FEW_OUTPUTS = 8,       /* are listed on the stack */
  MIN_BLOCK = 4,         /* still fills a vector */
  POINTS_PER_STEP = 16,  /* an instruction on this many points counts as one step of work */
  REGISTER_SPACE = 65536 /* scalars; a program with many registers takes shorter blocks */
};

/* What the compiler knows of the node at one position of the walk. */
typedef struct {
  int       reg, last_use;
  int       sine, cosine; /* the positions of these functions of the node, or NONE */
  PetscBool windowed;
} Slot;

typedef struct {
  Graph *g;
  Slot  *slot;
  Shape *shape;
  int   *idle, nidle, nregisters;
} Compiler;

static int Acquire(Compiler *c)
{
  return c->nidle ? c->idle[--c->nidle] : c->nregisters++;
}

static void Release(Compiler *c, int node, int position)
{
  if (node == NONE) return;
  const Slot *slot = &c->slot[c->g->node[node].slot];

  if (slot->reg != NONE && slot->last_use == position) c->idle[c->nidle++] = slot->reg;
}

static Operand OperandOf(const Compiler *c, int node)
{
  if (node == NONE) return (Operand){NONE, 0};
  return (Operand){c->slot[c->g->node[node].slot].reg, c->g->node[node].value};
}

static void Use(Compiler *c, int node, int position)
{
  if (node == NONE) return;
  Slot *slot = &c->slot[c->g->node[node].slot];

  if (slot->last_use == NONE) slot->last_use = position;
}

/* Goes backward, so the first use that it meets is the last. What only a windowed sum needs has none. Returns the number of windows. */
static int FindUses(Compiler *c, int count, int nroots, const int roots[])
{
  const Graph *g = c->g;
  int          nwindows = 0;

  for (int k = 0; k < count; k++) c->slot[k] = (Slot){NONE, NONE, NONE, NONE, BVP4ShapeHasWindows_Private(&c->shape[k], count)};
  for (int r = 0; r < nroots; r++) Use(c, roots[r], count);
  for (int k = count - 1; k >= 0; k--) {
    const Node *node = &g->node[g->order[k]];

    if (c->slot[k].last_use == NONE) continue;
    if (c->slot[k].windowed) {
      nwindows += c->shape[k].narrow + 1;
      continue;
    }
    Use(c, node->a, k);
    Use(c, node->b, k);
    if (node->op == OP_SIN) c->slot[g->node[node->a].slot].sine = k;
    if (node->op == OP_COS) c->slot[g->node[node->a].slot].cosine = k;
  }
  return nwindows;
}

/* The result never shares a register with an operand, which lets the kernels assume that they do not overlap. */
static Instruction Translate(Compiler *c, const Node *node)
{
  Instruction     in = {node->op, node->n, node->first, Acquire(c), NONE, OperandOf(c, node->a), OperandOf(c, node->b)};
  const PetscBool wave = (PetscBool)(node->op == OP_SIN || node->op == OP_COS);
  const Slot     *argument = &c->slot[wave ? c->g->node[node->a].slot : node->slot];

  if (wave && argument->sine != NONE && argument->cosine != NONE) {
    in.op = OP_SIN;
    in.twin = Acquire(c);
    c->slot[argument->sine].reg = in.out;
    c->slot[argument->cosine].reg = in.twin;
  } else c->slot[node->slot].reg = in.out;
  return in;
}

static Instruction TranslateWindowed(Compiler *c, int position, Program *program)
{
  const Instruction in = {OP_ADD, c->shape[position].narrow, program->nwindows, Acquire(c), NONE, {NONE, 0}, {NONE, 0}};

  BVP4GraphWindows_Private(c->g, c->shape, c->g->order[position], program->windows + in.first);
  program->nwindows += in.n + 1;
  c->slot[position].reg = in.out;
  return in;
}

static void TranslateAll(Compiler *c, int count, Program *program)
{
  for (int k = 0; k < count; k++) {
    const Node *node = &c->g->node[c->g->order[k]];

    if (c->slot[k].last_use == NONE || node->op == OP_CONSTANT) continue;
    if (c->slot[k].windowed) {
      program->code[program->length++] = TranslateWindowed(c, k, program);
      continue;
    }
    if (c->slot[k].reg == NONE) program->code[program->length++] = Translate(c, node);
    Release(c, node->a, k);
    if (node->b != node->a) Release(c, node->b, k);
  }
}

static void Compile(Graph *g, int nroots, const int roots[], int block, Program *program)
{
  const int count = BVP4GraphWalk_Private(g, WALK_VALUES, nroots, roots);
  Compiler  c = {.g = g};

  *program = (Program){.block = 1};
  if (g->failed || !BVP4GraphCall_Private(g, PetscMalloc2(count, &program->code, nroots, &program->output))) return;
  if (!BVP4GraphCall_Private(g, PetscMalloc3(count, &c.shape, count, &c.slot, count, &c.idle))) return;
  BVP4GraphShapes_Private(g, count, c.shape);
  if (BVP4GraphCall_Private(g, PetscCalloc1(FindUses(&c, count, nroots, roots), &program->windows))) TranslateAll(&c, count, program);
  for (int r = 0; r < nroots; r++) program->output[r] = OperandOf(&c, roots[r]);
  program->noutputs = nroots;
  program->block = PetscClipInterval(REGISTER_SPACE / (c.nregisters + 1), MIN_BLOCK, block);
  (void)BVP4GraphCall_Private(g, PetscFree3(c.shape, c.slot, c.idle));
  (void)BVP4GraphCall_Private(
    g, PetscMalloc2((size_t)c.nregisters * (size_t)program->block, &program->registers, c.nregisters, &program->discs));
  for (int k = 0; k < program->nwindows && !g->failed; k++) {
    Window *window = &program->windows[k];

    if (BVP4GraphCall_Private(g, PetscNew(&window->program))) Compile(g, 1, &window->term, WINDOW_BLOCK, window->program);
  }
  if (g->failed) program->length = program->noutputs = 0;
}

void BVP4ProgramCompile_Private(Graph *g, int nroots, const int functions[], Program *program)
{
  int few[FEW_OUTPUTS], *roots = few;

  *program = (Program){.block = 1};
  if (nroots > FEW_OUTPUTS && !BVP4GraphCall_Private(g, PetscMalloc1(nroots, &roots))) return;
  for (int r = 0; r < nroots; r++) roots[r] = BVP4GraphStable_Private(g, functions[r]);
  Compile(g, nroots, roots, MAX_BLOCK, program);
  if (roots != few) (void)BVP4GraphCall_Private(g, PetscFree(roots));
}

PetscErrorCode BVP4ProgramFree_Private(Program *program)
{
  PetscFunctionBegin;
  for (int k = 0; k < program->nwindows; k++) {
    if (program->windows[k].program) PetscCall(BVP4ProgramFree_Private(program->windows[k].program));
    PetscCall(PetscFree(program->windows[k].program));
  }
  program->nwindows = 0;
  PetscCall(PetscFree(program->windows));
  PetscCall(PetscFree2(program->code, program->output));
  PetscCall(PetscFree2(program->registers, program->discs));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Neighbouring points mostly share a piece, so the last one is tried before bisection. */
static void Lookup(const Instruction *in, const Piece piece[], PetscBool from_left, int count, const PetscReal x[], PetscScalar y[])
{
  int p = 0;

  for (int k = 0; k < count; k++) {
    if (!(x[k] > piece[p].x && x[k] < piece[p + 1].x)) p = FindPiece(in->n, piece, from_left, x[k]);
    y[k] = in->op == OP_STAIRS ? piece[p].value : PieceAt(&piece[p], x[k]);
  }
}

static void AddWindows(const Graph *g, const Window windows[], int n, PetscBool from_left, int count, const PetscReal x[], PetscScalar y[])
{
  PetscReal   sorted[MAX_BLOCK];
  PetscInt    order[MAX_BLOCK];
  PetscScalar term[MAX_BLOCK];

  for (int k = 0; k < count; k++) {
    sorted[k] = x[k];
    order[k] = k;
    y[k] = 0;
  }
  BVP4ProgramRun_Private(g, windows[n].program, from_left, count, x, &y);
  (void)PetscSortRealWithArrayInt(count, sorted, order);
  for (int k = 0, first = 0; k < n; k++) {
    int end;

    while (first < count && sorted[first] < windows[k].from) first++;
    if (first == count) break;
    if (windows[k].reached < sorted[first]) k = FirstWindow(n, windows, sorted[first]) - 1;
    for (end = first; end < count && sorted[end] <= windows[k].to; end++) term[end] = 0;
    BVP4ProgramRun_Private(g, windows[k].program, from_left, end - first, sorted + first, &(PetscScalar *){term + first});
    for (int i = first; i < end; i++) y[order[i]] += term[i];
  }
}

static inline PetscScalar *Register(const Program *program, int reg)
{
  return reg == NONE ? NULL : program->registers + (size_t)reg * (size_t)program->block;
}

static void ReadVariable(const Inputs *inputs, int number, PetscInt done, int count, PetscScalar y[])
{
  if (number < VARIABLE_SCALARS) memcpy(y, inputs->function[number] + done, (size_t)count * sizeof(PetscScalar));
  else
    for (int k = 0; k < count; k++) y[k] = inputs->scalars[number - VARIABLE_SCALARS];
}

static void RunBlock(const Graph *g, const Program *program, PetscBool from_left, PetscInt done, int count, const PetscReal x[])
{
  for (const Instruction *in = program->code; in < program->code + program->length; in++) {
    PetscScalar *y = program->registers + (size_t)in->out * (size_t)program->block;

    if (in->op == OP_X)
      for (int k = 0; k < count; k++) y[k] = x[k];
    else if (in->op == OP_STAIRS || in->op == OP_LINES) Lookup(in, g->piece + in->first, from_left, count, x, y);
    else if (in->op == OP_VARIABLE) ReadVariable(program->inputs, in->n, done, count, y);
    else if (in->op == OP_CALLBACK) BVP4GivenSample_Private(&g->given[in->n], count, x, y);
    else if (in->op == OP_CALLBACK_SLOPE)
      for (int k = 0; k < count; k++) y[k] = (PetscReal)NAN;
    else if (IsWindowed(in)) AddWindows(g, program->windows + in->first, in->n, from_left, count, x, y);
    else if (in->twin != NONE) BVP4SineCosine_Private(count, Register(program, in->a.reg), y, Register(program, in->twin));
    else BVP4Operate_Private(in, count, Register(program, in->a.reg), Register(program, in->b.reg), y);
  }
}

void BVP4ProgramRun_Private(const Graph *g, Program *program, PetscBool from_left, PetscInt count, const PetscReal x[],
                            PetscScalar *const out[])
{
  for (PetscInt done = 0; done < count; done += program->block) {
    const int n = (int)PetscMin(count - done, program->block);

    if (program->length) RunBlock(g, program, from_left, done, n, x + done);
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
  if (HoldsVariables(g, f)) Fail(g, g->at, "this must be a function of x alone, without the unknown or an unknown constant");
  if (IsConstant(g, f) || g->failed) return;
  if (count == 1 && g->node[f].op == OP_STAIRS) {
    const Piece *piece = g->piece + g->node[f].first;

    y[0] = piece[FindPiece(g->node[f].n, piece, from_left, x[0])].value;
    return;
  }
  BVP4ProgramCompile_Private(g, 1, &f, &program);
  if (BVP4GraphSpend_Private(g, (double)count * program.length / POINTS_PER_STEP))
    BVP4ProgramRun_Private(g, &program, from_left, count, x, &y);
  (void)BVP4GraphCall_Private(g, BVP4ProgramFree_Private(&program));
}
