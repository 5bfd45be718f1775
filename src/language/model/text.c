/* The interface of text.h: runs the stages in order, and keeps the compiled programs. */
#include "language/text.h"
#include "language/graph/calculus.h"
#include "language/graph/enclose.h"
#include "language/model/declarations.h"
#include "language/model/joints.h"
#include "language/model/reading.h"
#include "language/model/rows.h"
#include "language/model/system.h"
#include "language/syntax/form.h"
#include "language/syntax/script.h"

enum {
  CHUNK = 64,     /* frames at a time */
  MAX_OUTPUTS = 6 /* of a group */
};

/* Some functions of x, which are compiled when they are first needed. */
typedef struct {
  Graph    *g;
  int       count, roots[MAX_OUTPUTS];
  PetscBool compiled;
  Program   program;
} Group;

enum {
  GROUP_L, /* one for each form */
  GROUP_B = GROUP_L + 2,
  GROUP_IMPOSED = GROUP_B + 2,
  GROUP_FORCE = GROUP_IMPOSED + 2,
  GROUP_FRAME,
  GROUP_FRAME_SLOPES,
  GROUPS
};

/* The groups of each power of lambda from the second on. */
enum {
  HIGHER_B,                    /* one for each form */
  HIGHER_AXIAL = HIGHER_B + 2, /* the factor of u' in the shear, and its slope */
  HIGHER_GROUPS
};

struct BVP4TextCompiled {
  Graph    *g;
  Laws     *laws; /* of a nonlinear problem */
  Group     groups[GROUPS];
  int       nhigher, nintegrals;
  Group    *more;   /* [nhigher][HIGHER_GROUPS], and then the weights of the integrals as [nintegrals][form] */
  BVP4Data *higher; /* [form][nhigher] */
};

static int CountMore(BVP4TextProgram program)
{
  return HIGHER_GROUPS * program->nhigher + 2 * program->nintegrals;
}

static Group *HigherGroup(BVP4TextProgram program, int k, int which)
{
  return &program->more[HIGHER_GROUPS * k + which];
}

static Group *IntegralGroup(BVP4TextProgram program, int k, int form)
{
  return &program->more[HIGHER_GROUPS * program->nhigher + 2 * k + form];
}

static PetscErrorCode Run(Group *group, PetscBool from_left, PetscInt count, const PetscReal x[], PetscScalar *const out[])
{
  PetscFunctionBegin;
  if (!group->compiled) {
    BVP4ProgramCompile_Private(group->g, group->count, group->roots, &group->program);
    PetscCall(BVP4GraphRaise_Private(PETSC_COMM_SELF, group->g));
    group->compiled = PETSC_TRUE;
  }
  BVP4ProgramRun_Private(group->g, &group->program, from_left, count, x, out);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SampleGroup(void *group, PetscInt count, const PetscReal x[], PetscScalar *const out[])
{
  return Run(group, PETSC_FALSE, count, x, out);
}

/* Constants are not worth compiling. */
static PetscErrorCode SampleConstants(void *ctx, PetscInt count, PETSC_UNUSED const PetscReal x[], PetscScalar *const out[])
{
  const Group *group = ctx;

  for (int r = 0; r < group->count; r++) {
    const PetscScalar value = ValueOf(group->g, group->roots[r]);
    PetscScalar      *y = out[r];

    if (!y || value == 0) continue;
    for (PetscInt k = 0; k < count; k++) y[k] = value;
  }
  return PETSC_SUCCESS;
}

static PetscErrorCode EncloseGroup(void *ctx, PetscReal left, PetscReal right, BVP4Disc out[])
{
  Group *group = ctx;

  PetscFunctionBegin;
  PetscCall(Run(group, PETSC_FALSE, 0, NULL, NULL)); /* compiles it */
  BVP4ProgramEnclose_Private(group->g, &group->program, left, right, out);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static BVP4Data GetData(Group *group)
{
  BVP4Data data = {.enclose = EncloseGroup, .ctx = group, .constant = PETSC_TRUE};

  for (int k = 0; k < group->count; k++) {
    if (!IsConstant(group->g, group->roots[k])) data.sample = SampleGroup;
    else if (group->roots[k] != NODE_ZERO && !data.sample) data.sample = SampleConstants;
    if (!IsFlat(group->g, group->roots[k])) data.constant = PETSC_FALSE;
    if (group->g->node[group->roots[k]].opaque) data.enclose = NULL;
  }
  return data;
}

/* Points the integrals of the border, and the data of the higher powers, at their groups. */
static void Bind(BVP4Text *text)
{
  BVP4TextProgram program = text->program;

  for (int form = 0; form < 2; form++) {
    for (int k = 0; k < program->nhigher; k++)
      program->higher[form * program->nhigher + k] = GetData(HigherGroup(program, k, HIGHER_B + form));
    for (int k = 0; k < program->nintegrals && text->rows[form].border; k++) {
      text->rows[form].border[k].sample = SampleGroup;
      text->rows[form].border[k].ctx = IntegralGroup(program, k, form);
    }
  }
}

static void NoteLambda(Problem *problem, const Term *term)
{
  if (term->coefficient == NODE_ZERO || !term->lambda) return;
  problem->text->eigen = PETSC_TRUE;
  problem->degree = PetscMax(problem->degree, term->lambda);
}

/* lambda may come in through the equation, a spring or a condition; an eigenproblem then allows no term without u. */
static void CheckEigenproblem(Problem *problem, const BVP4TextSource *source)
{
  Graph      *g = problem->g;
  BVP4Text   *text = problem->text;
  const char *load = NULL;

  problem->degree = text->eigen ? problem->equation_degree : 0;
  if (g->failed) return;
  if (problem->f != NODE_ZERO || problem->frame[FRAME_M] != NODE_ZERO || problem->frame[FRAME_V] != NODE_ZERO) load = source->equation;
  for (const Term *term = g->term + problem->impulses; term < g->term + g->nterms; term++) {
    NoteLambda(problem, term);
    if (term->coefficient != NODE_ZERO && term->j == NONE) load = term->at;
  }
  for (int k = 0; k < problem->nconditions; k++) {
    const Condition *c = &problem->condition[k];

    for (int t = c->first; t < c->first + c->count; t++) {
      NoteLambda(problem, &problem->term[t]);
      if (problem->term[t].j == NONE && c->role != ROLE_HINGE && !load) load = c->at;
    }
  }
  if (text->eigen && load)
    Fail(g, load, "lambda makes this an eigenproblem, in which every term of the equation and the conditions must hold u");
  if (!text->eigen && problem->parser.lambda) Fail(g, problem->parser.lambda, "lambda drops out: every term that holds it is zero");
}

static void SetGroup(Graph *g, Group *group, PetscInt count, const int roots[])
{
  group->g = g;
  group->count = (int)count;
  memcpy(group->roots, roots, (size_t)count * sizeof(*roots));
}

static void SetMoreGroups(const Problem *problem)
{
  Graph          *g = problem->g;
  BVP4TextProgram program = problem->text->program;
  const int       nhigher = problem->equation_degree - 1, count = HIGHER_GROUPS * nhigher + 2 * problem->nintegrals;

  if (!count || g->failed || !BVP4GraphCall_Private(g, PetscCalloc2(count, &program->more, 2 * nhigher, &program->higher))) return;
  program->nhigher = nhigher;
  program->nintegrals = problem->nintegrals;
  for (int k = 0; k < nhigher; k++) {
    const int axial = problem->frame[FrameAxial(k + 2)];

    SetGroup(g, HigherGroup(program, k, HIGHER_AXIAL), 2, (const int[]){axial, Derivative(g, axial)});
    for (int form = 0; form < 2; form++)
      SetGroup(g, HigherGroup(program, k, HIGHER_B + form), BVP4Terms_Private((BVP4Form)form), problem->functions[form].b[k + 1]);
  }
  for (int k = 0; k < 2 * problem->nintegrals; k++) SetGroup(g, IntegralGroup(program, k / 2, k % 2), 4, problem->integral[k / 2].w[k % 2]);
  Bind(problem->text);
}

static void SetGroups(const Problem *problem)
{
  Graph *g = problem->g;
  Group *groups = problem->text->program->groups;
  int    slopes[FRAME_FUNCTIONS];

  for (int form = 0; form < 2; form++) {
    const Functions *functions = &problem->functions[form];

    SetGroup(g, &groups[GROUP_L + form], BVP4Terms_Private((BVP4Form)form), functions->a);
    SetGroup(g, &groups[GROUP_B + form], BVP4Terms_Private((BVP4Form)form), functions->b[0]);
    SetGroup(g, &groups[GROUP_IMPOSED + form], 4, functions->imposed);
  }
  for (int k = 0; k < FRAME_FUNCTIONS; k++) slopes[k] = problem->bracket ? Derivative(g, problem->frame[k]) : NODE_ZERO;
  for (int k = 0; k < FRAME_FUNCTIONS; k++)
    if (g->node[slopes[k]].opaque) problem->text->opaque_frame = PETSC_TRUE;
  SetGroup(g, &groups[GROUP_FORCE], 1, &problem->f);
  SetGroup(g, &groups[GROUP_FRAME], FRAME_FUNCTIONS, problem->frame);
  SetGroup(g, &groups[GROUP_FRAME_SLOPES], FRAME_FUNCTIONS, slopes);
  SetMoreGroups(problem);
}

static void MakeSystem(Problem *problem, const BVP4TextSource *source)
{
  BVP4TextProgram program = problem->text->program;

  if (problem->g->failed || !BVP4GraphCall_Private(problem->g, PetscNew(&program->laws))) return;
  program->laws->g = problem->g;
  problem->text->system = &program->laws->system;
  BVP4ProblemSystem_Private(problem, source, program->laws);
}

static void Translate(MPI_Comm comm, Problem *problem, const BVP4TextSource *source)
{
  Graph    *g = problem->g;
  BVP4Text *text = problem->text;

  BVP4GraphSources_Private(g, source);
  BVP4GraphSource_Private(g, "-bvp4_guess", source->guess);
  BVP4LineStart_Private(&problem->echo, problem->silent);
  text->has_equation = (PetscBool)(source->equation != NULL);
  text->has_conditions = (PetscBool)(source->conditions != NULL);

  if (source->script && *source->script) BVP4ScriptPlay_Private(&problem->parser, *source->script);
  else BVP4ProblemRead_Private(comm, problem, source);
  if (g->failed) return;
  if (problem->nonlinear) MakeSystem(problem, source);
  else {
    CheckEigenproblem(problem, source);
    BVP4ProblemRows_Private(problem);
    BVP4ProblemJoints_Private(problem);
    SetGroups(problem);
  }
  text->dropped = g->dropped;
  memcpy(text->variable, g->variable.text, PetscMin((size_t)g->variable.length, sizeof(text->variable) - 1));
  memcpy(text->unknown, g->unknown.text, PetscMin((size_t)g->unknown.length, sizeof(text->unknown) - 1));
  g->nsources = 0; /* the texts may change while this lasts */
  g->work = 0;     /* the limit is on reading the text, and leaves room to compile it */
}

/* Makes a text whose graph may have failed, and records what was read in the script, if that is given. */
static PetscErrorCode Attempt(MPI_Comm comm, const BVP4TextSource *source, Script *script, BVP4Text **text, PetscBool *nonlinear)
{
  MixedRows ends;
  Problem   problem = {.nonlinear = source->nonlinear,
                       .conditions = source->conditions,
                       .silent = source->silent,
                       .given_beam = source->beam,
                       .equation_degree = 1,
                       .ends = &ends}; /* every node in it is NODE_ZERO */

  PetscFunctionBegin;
  PetscCall(PetscNew(text));
  PetscCall(PetscNew(&(*text)->program));
  PetscCall(BVP4GraphCreate_Private(&problem.g));
  problem.text = *text;
  problem.text->program->g = problem.parser.g = problem.g;
  problem.parser.script = script;
  problem.parser.client = &problem;
  Translate(comm, &problem, source);
  PetscCall(PetscFree(problem.condition));
  PetscCall(PetscFree(problem.term));
  PetscCall(PetscFree(problem.integral));
  PetscCall(PetscFree(problem.parser.definition));
  *nonlinear = problem.found_nonlinear;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Leaves *text NULL, and destroys the script, if anything fails. Reading the text then finds the cause, or else another meaning. */
static PetscErrorCode Replay(MPI_Comm comm, const BVP4TextSource *source, BVP4Text **text)
{
  PetscBool      nonlinear;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(Attempt(comm, source, NULL, text, &nonlinear));
  if (!(*text)->program->g->failed) PetscFunctionReturn(PETSC_SUCCESS);
  error = (*text)->program->g->error;
  PetscCall(BVP4TextDestroy_Private(text));
  PetscCall(BVP4ScriptDestroy_Private(source->script));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A callback may fail on some ranks only, so a text that holds one has no script. */
static PetscBool TakesScript(const BVP4TextSource *source)
{
  return (PetscBool)(source->script && source->definitions && !source->unknowns && !BVP4TextHasCallback_Private(source->given));
}

PetscErrorCode BVP4TextCreate_Private(MPI_Comm comm, const BVP4TextSource *source, BVP4Text **text)
{
  BVP4TextSource own = *source;
  Script        *script = NULL;
  PetscBool      nonlinear;
  PetscErrorCode error;

  PetscFunctionBegin;
  *text = NULL;
  if (source->script && *source->script) PetscCall(Replay(comm, source, text));
  if (*text) PetscFunctionReturn(PETSC_SUCCESS);

  if (TakesScript(source)) PetscCall(BVP4ScriptCreate_Private(source->definitions, &script, &own.definitions));
  PetscCall(Attempt(comm, &own, script, text, &nonlinear));
  if (nonlinear) {
    own.nonlinear = PETSC_TRUE;
    PetscCall(BVP4TextDestroy_Private(text));
    PetscCall(Attempt(comm, &own, NULL, text, &nonlinear));
  }
  error = BVP4GraphRaise_Private(comm, (*text)->program->g);
  if (error || own.nonlinear) PetscCall(BVP4ScriptDestroy_Private(&script));
  if (error) PetscCall(BVP4TextDestroy_Private(text));
  PetscCall(error);
  if (source->script) *source->script = script;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TextScriptDestroy_Private(BVP4TextScript **script)
{
  return BVP4ScriptDestroy_Private(script);
}

static PetscErrorCode FreeHigher(const BVP4Relation *relation)
{
  BVP4Rows *higher = (BVP4Rows *)relation->higher;

  return higher ? PetscFree(higher) : PETSC_SUCCESS;
}

static PetscErrorCode FreeRows(BVP4Conditions *rows)
{
  PetscFunctionBegin;
  PetscCall(FreeHigher(&rows->ends));
  for (PetscInt i = 0; i < rows->njoints; i++) PetscCall(FreeHigher(&rows->joints[i]));
  PetscCall(PetscFree(rows->joints));
  PetscCall(PetscFree(rows->border));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TextDestroy_Private(BVP4Text **text)
{
  BVP4Text *t = *text;

  PetscFunctionBegin;
  if (!t) PetscFunctionReturn(PETSC_SUCCESS);
  for (int k = 0; k < GROUPS; k++)
    if (t->program->groups[k].program.code) PetscCall(BVP4ProgramFree_Private(&t->program->groups[k].program));
  for (int k = 0; k < CountMore(t->program); k++)
    if (t->program->more[k].program.code) PetscCall(BVP4ProgramFree_Private(&t->program->more[k].program));
  if (t->program->more) PetscCall(PetscFree2(t->program->more, t->program->higher));
  PetscCall(BVP4LawsDestroy_Private(&t->program->laws));
  PetscCall(BVP4GraphDestroy_Private(&t->program->g));
  PetscCall(PetscFree(t->program));
  for (int form = 0; form < 2; form++) PetscCall(FreeRows(&t->rows[form]));
  PetscCall(PetscFree(t->breakpoints));
  PetscCall(PetscFree(t->reactions));
  PetscCall(PetscFree(t->fixtures));
  PetscCall(PetscFree(t->equation));
  PetscCall(PetscFree(t->conditions));
  PetscCall(PetscFree(*text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool SameSides(const BVP4Rows *p, const BVP4Rows *q)
{
  int differences = 0;

  for (int i = 0; i < 4; i++)
    for (int j = 0; j < 4; j++) differences += (p->left[i][j] != q->left[i][j]) + (p->right[i][j] != q->right[i][j]);
  return (PetscBool)!differences;
}

/* Whether the rows differ in their values at most. */
static PetscBool SameWeights(const BVP4Relation *p, const BVP4Relation *q)
{
  if (p->x != q->x || p->nhigher != q->nhigher) return PETSC_FALSE;
  for (PetscInt k = 0; k < p->nhigher; k++)
    if (!SameSides(&p->higher[k], &q->higher[k])) return PETSC_FALSE;
  return (PetscBool)(SameSides(&p->rows, &q->rows) && SameSides(&p->mass, &q->mass));
}

/* But for the functions that weigh an integral. */
static PetscBool SameBorderTerm(const BVP4BorderTerm *p, const BVP4BorderTerm *q)
{
  for (int j = 0; j < 4; j++)
    if (p->weight[j] != q->weight[j]) return PETSC_FALSE;
  return (PetscBool)(p->kind == q->kind && p->row == q->row && p->from == q->from && p->to == q->to && p->from_left == q->from_left);
}

static PetscBool SameRows(const BVP4Conditions *p, const BVP4Conditions *q)
{
  if (p->end[0] != q->end[0] || p->end[1] != q->end[1] || p->nborder != q->nborder) return PETSC_FALSE;
  for (PetscInt i = 0; i < p->nborder; i++)
    if (!SameBorderTerm(&p->border[i], &q->border[i])) return PETSC_FALSE;
  if (p->njoints != q->njoints || !SameWeights(&p->ends, &q->ends)) return PETSC_FALSE;
  for (PetscInt i = 0; i < p->njoints; i++)
    if (!SameWeights(&p->joints[i], &q->joints[i])) return PETSC_FALSE;
  return PETSC_TRUE;
}

/* Lists L and B in both forms, and the part of the frame that multiplies u. */
static int ListOperator(BVP4TextProgram program, int roots[])
{
  int count = 0;

  for (const Group *group = program->groups; group < program->groups + GROUP_IMPOSED; group++)
    for (int k = 0; k < group->count; k++) roots[count++] = group->roots[k];
  for (int k = FRAME_C; k <= FRAME_Q; k++) roots[count++] = program->groups[GROUP_FRAME].roots[k];
  return count;
}

static PetscBool SameOperator(BVP4Text *s, BVP4Text *t)
{
  int roots[2][GROUPS * MAX_OUTPUTS], count;

  if (s->system || t->system || s->a != t->a || s->b != t->b || s->form != t->form || s->beam != t->beam || s->has_forces != t->has_forces)
    return PETSC_FALSE;
  count = ListOperator(s->program, roots[0]);
  (void)ListOperator(t->program, roots[1]);
  if (!BVP4GraphsAgree_Private(s->program->g, t->program->g, count, roots[0], roots[1])) return PETSC_FALSE;
  if (s->program->nhigher != t->program->nhigher || s->program->nintegrals != t->program->nintegrals) return PETSC_FALSE;
  for (int k = 0; k < CountMore(s->program); k++) {
    const Group *p = &s->program->more[k], *q = &t->program->more[k];

    if (!BVP4GraphsAgree_Private(p->g, q->g, p->count, p->roots, q->roots)) return PETSC_FALSE;
  }
  if (s->has_forces && !SameRows(&s->rows[BVP4_FORM_FORCES], &t->rows[BVP4_FORM_FORCES])) return PETSC_FALSE;
  return SameRows(&s->rows[BVP4_FORM_DERIVATIVES], &t->rows[BVP4_FORM_DERIVATIVES]);
}

static void SwapGroups(int count, Group p[], Group q[])
{
  for (int k = 0; k < count; k++) {
    const Group group = p[k];

    p[k] = q[k];
    q[k] = group;
  }
}

/* The new text takes the memory of the old one's groups, and keeps its own contents. */
PetscBool BVP4TextInherit_Private(BVP4Text *old, BVP4Text *text)
{
  BVP4TextProgram kept = old->program;
  Graph          *g = kept->g;

  if (!SameOperator(old, text)) return PETSC_FALSE;
  SwapGroups(GROUPS, kept->groups, text->program->groups);
  SwapGroups(CountMore(kept), kept->more, text->program->more);
  kept->g = text->program->g;
  text->program->g = g;
  old->program = text->program;
  text->program = kept;
  Bind(old);
  Bind(text);
  return PETSC_TRUE;
}

void BVP4TextGetData_Private(BVP4Text *text, BVP4Equation *equation, BVP4Load *load)
{
  Group *groups = text->program->groups;

  equation->L = GetData(&groups[GROUP_L + equation->form]);
  equation->B = GetData(&groups[GROUP_B + equation->form]);
  equation->nhigher = text->program->nhigher;
  equation->higher = equation->nhigher ? text->program->higher + equation->form * equation->nhigher : NULL;
  load->imposed = GetData(&groups[GROUP_IMPOSED + equation->form]);
  load->force = GetData(&groups[GROUP_FORCE]);
}

static PetscErrorCode SampleFrames(BVP4Text *text, PetscBool slopes, PetscBool from_left, PetscInt count, const PetscReal x[],
                                   BVP4Frame frames[])
{
  PetscScalar        v[FRAME_FUNCTIONS][CHUNK];
  PetscScalar *const out[FRAME_FUNCTIONS] = {v[0], v[1], v[2], v[3], v[4], v[5]};

  PetscFunctionBegin;
  for (PetscInt k = 0; k < count && text->system; k++)
    frames[k] = (BVP4Frame){.c = (PetscReal)NAN, .m = (PetscReal)NAN, .v = (PetscReal)NAN};
  for (PetscInt done = 0; done < count && !text->system; done += CHUNK) {
    const PetscInt n = PetscMin(count - done, CHUNK);

    for (int k = 0; k < FRAME_FUNCTIONS; k++) PetscCall(PetscArrayzero(v[k], n));
    PetscCall(Run(&text->program->groups[slopes ? GROUP_FRAME_SLOPES : GROUP_FRAME], from_left, n, x + done, out));
    for (PetscInt k = 0; k < n; k++) frames[done + k] = (BVP4Frame){v[0][k], v[1][k], v[2][k], v[3][k], v[4][k], v[5][k]};
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TextFrames_Private(BVP4Text *text, PetscBool slopes, PetscBool from_left, PetscInt count, const PetscReal x[],
                                      BVP4Frame frames[])
{
  PetscFunctionBegin;
  PetscCall(SampleFrames(text, slopes, from_left, count, x, frames));
  for (int k = 0; k < text->program->nhigher; k++) {
    if (HigherGroup(text->program, k, HIGHER_AXIAL)->roots[slopes] == NODE_ZERO) continue;
    for (PetscInt i = 0; i < count; i++) frames[i].Q = (PetscReal)NAN;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds factor times the group's function, or its slope, to P. */
static PetscErrorCode AddAxial(Group *group, PetscScalar factor, PetscBool slopes, PetscBool from_left, PetscInt count, const PetscReal x[],
                               BVP4Frame frames[])
{
  PetscScalar v[CHUNK], *out[2] = {NULL, NULL};

  PetscFunctionBegin;
  out[slopes] = v;
  for (PetscInt done = 0; done < count; done += CHUNK) {
    const PetscInt n = PetscMin(count - done, CHUNK);

    PetscCall(PetscArrayzero(v, n));
    PetscCall(Run(group, from_left, n, x + done, out));
    for (PetscInt i = 0; i < n; i++) frames[done + i].P += factor * v[i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TextFramesAt_Private(BVP4Text *text, PetscScalar lambda, PetscBool slopes, PetscBool from_left, PetscInt count,
                                        const PetscReal x[], BVP4Frame frames[])
{
  PetscFunctionBegin;
  PetscCall(SampleFrames(text, slopes, from_left, count, x, frames));
  for (PetscInt i = 0; i < count; i++) {
    if (lambda != 0) frames[i].P += lambda * frames[i].Q;
    frames[i].Q = 0;
  }
  for (int k = 0; k < text->program->nhigher && lambda != 0; k++)
    PetscCall(AddAxial(HigherGroup(text->program, k, HIGHER_AXIAL), PetscPowScalarInt(lambda, k + 2), slopes, from_left, count, x, frames));
  PetscFunctionReturn(PETSC_SUCCESS);
}
