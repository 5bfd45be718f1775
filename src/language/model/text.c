/* The interface of text.h: runs the stages in order, and keeps the compiled programs. */
#include "language/text.h"
#include "language/graph/calculus.h"
#include "language/graph/enclose.h"
#include "language/model/conditions.h"
#include "language/model/declarations.h"
#include "language/model/equation.h"
#include "language/model/joints.h"
#include "language/syntax/form.h"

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

struct BVP4TextCompiled {
  Graph *g;
  Group  groups[GROUPS];
};

/* lambda may come in through the equation, a spring or a condition; an eigenproblem then allows no term without u. */
static void CheckEigenproblem(Problem *problem, const BVP4TextSource *source)
{
  Graph              *g = problem->g;
  BVP4Text           *text = problem->text;
  const BVP4Relation *ends = &problem->ends.part[BVP4_FORM_DERIVATIVES];
  const char         *load = NULL;

  if (g->failed) return;
  if (problem->f != NODE_ZERO || problem->frame[FRAME_M] != NODE_ZERO || problem->frame[FRAME_V] != NODE_ZERO) load = source->equation;
  for (int k = problem->impulses; k < g->nterms; k++) {
    const Term *term = &g->term[k];

    if (term->coefficient != NODE_ZERO && term->lambda) text->eigen = PETSC_TRUE;
    if (term->coefficient != NODE_ZERO && term->j == NONE) load = term->at;
  }
  for (int row = 0; row < 4; row++) {
    for (int j = 0; j < 4; j++)
      if (ends->mass.left[row][j] != 0 || ends->mass.right[row][j] != 0) text->eigen = PETSC_TRUE;
    if (ends->rows.value[row] != 0 && !load) load = source->conditions;
  }
  if (text->eigen && load)
    Fail(g, load, "lambda makes this an eigenproblem, in which every term of the equation and the conditions must hold u");
  if (!text->eigen && problem->parser.lambda) Fail(g, problem->parser.lambda, "lambda drops out: every term that holds it is zero");
}

/* A beam that the program gives has a frame of which the text knows nothing. */
static void AssumeBeam(Problem *problem)
{
  const int unknown = Constant(problem->g, (PetscReal)NAN);

  problem->bracket = problem->text->beam = PETSC_TRUE;
  for (int k = 0; k < FRAME_FUNCTIONS; k++) problem->frame[k] = unknown;
}

static void SetGroup(BVP4TextProgram program, int which, int count, const int roots[])
{
  Group *group = &program->groups[which];

  group->g = program->g;
  group->count = count;
  memcpy(group->roots, roots, (size_t)count * sizeof(*roots));
}

static void SetGroups(const Problem *problem)
{
  BVP4TextProgram program = problem->text->program;
  int             slopes[FRAME_FUNCTIONS];

  for (int form = 0; form < 2; form++) {
    const Functions *functions = &problem->functions[form];

    SetGroup(program, GROUP_L + form, (int)BVP4Terms_Private((BVP4Form)form), functions->a);
    SetGroup(program, GROUP_B + form, (int)BVP4Terms_Private((BVP4Form)form), functions->b);
    SetGroup(program, GROUP_IMPOSED + form, 4, functions->imposed);
  }
  for (int k = 0; k < FRAME_FUNCTIONS; k++) slopes[k] = problem->bracket ? Derivative(problem->g, problem->frame[k]) : NODE_ZERO;
  SetGroup(program, GROUP_FORCE, 1, &problem->f);
  SetGroup(program, GROUP_FRAME, FRAME_FUNCTIONS, problem->frame);
  SetGroup(program, GROUP_FRAME_SLOPES, FRAME_FUNCTIONS, slopes);
}

static void Translate(MPI_Comm comm, Problem *problem, const BVP4TextSource *source)
{
  Graph    *g = problem->g;
  Parser   *p = &problem->parser;
  BVP4Text *text = problem->text;

  BVP4GraphSource_Private(g, "-bvp4_equation", source->equation);
  BVP4GraphSource_Private(g, "-bvp4_conditions", source->conditions);
  BVP4GraphSource_Private(g, "-bvp4_define", source->definitions);
  BVP4GraphSource_Private(g, "-bvp4_tables", source->tables);
  BVP4GraphSource_Private(g, "-bvp4_interval", source->interval);
  BVP4ParseDeclarations_Private(comm, p, source);
  text->a = g->a;
  text->b = g->b;
  text->has_equation = (PetscBool)(source->equation != NULL);
  text->has_conditions = (PetscBool)(source->conditions != NULL);

  p->lambda = NULL;
  problem->impulses = g->nterms;
  if (source->equation && !g->failed) BVP4ProblemEquation_Private(problem, source->equation);
  else if (source->beam) AssumeBeam(problem);
  problem->springs = g->nterms;
  if (source->conditions && !g->failed) BVP4ProblemConditions_Private(problem, source->conditions);
  CheckEigenproblem(problem, source);
  BVP4ProblemJoints_Private(problem);

  SetGroups(problem);
  g->work = 0; /* the limit is on reading the text, and leaves room to compile it */
}

PetscErrorCode BVP4TextCreate_Private(MPI_Comm comm, const BVP4TextSource *source, BVP4Text **text)
{
  Problem        problem = {.silent = source->silent}; /* every node in it is NODE_ZERO */
  PetscErrorCode error;

  PetscFunctionBegin;
  *text = NULL;
  PetscCall(PetscNew(&problem.text));
  PetscCall(PetscNew(&problem.text->program));
  PetscCall(BVP4GraphCreate_Private(&problem.g));
  problem.text->program->g = problem.parser.g = problem.g;
  Translate(comm, &problem, source);
  PetscCall(PetscFree(problem.fixture));
  PetscCall(PetscFree(problem.parser.definition));
  error = BVP4GraphRaise_Private(comm, problem.g);
  if (error) PetscCall(BVP4TextDestroy_Private(&problem.text));
  PetscCall(error);
  *text = problem.text;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TextDestroy_Private(BVP4Text **text)
{
  BVP4Text *t = *text;

  PetscFunctionBegin;
  if (!t) PetscFunctionReturn(PETSC_SUCCESS);
  for (int k = 0; k < GROUPS; k++)
    if (t->program->groups[k].program.code) PetscCall(BVP4ProgramFree_Private(&t->program->groups[k].program));
  PetscCall(BVP4GraphDestroy_Private(&t->program->g));
  PetscCall(PetscFree(t->program));
  for (int form = 0; form < 2; form++) PetscCall(PetscFree(t->rows[form].joints));
  PetscCall(PetscFree(t->breakpoints));
  PetscCall(PetscFree(t->reactions));
  PetscCall(PetscFree(t->equation));
  PetscCall(PetscFree(t->conditions));
  PetscCall(PetscFree(*text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the rows differ in their values at most. */
static PetscBool SameWeights(const BVP4Relation *p, const BVP4Relation *q)
{
  int differences = p->x != q->x;

  for (int i = 0; i < 4; i++) {
    for (int j = 0; j < 4; j++) {
      differences += (p->rows.left[i][j] != q->rows.left[i][j]) + (p->rows.right[i][j] != q->rows.right[i][j]);
      differences += (p->mass.left[i][j] != q->mass.left[i][j]) + (p->mass.right[i][j] != q->mass.right[i][j]);
    }
  }
  return (PetscBool)!differences;
}

static PetscBool SameRows(const BVP4Conditions *p, const BVP4Conditions *q)
{
  if (p->end[0] != q->end[0] || p->end[1] != q->end[1]) return PETSC_FALSE;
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

  if (s->a != t->a || s->b != t->b || s->form != t->form || s->beam != t->beam || s->has_forces != t->has_forces) return PETSC_FALSE;
  count = ListOperator(s->program, roots[0]);
  (void)ListOperator(t->program, roots[1]);
  if (!BVP4GraphsAgree_Private(s->program->g, t->program->g, count, roots[0], roots[1])) return PETSC_FALSE;
  if (s->has_forces && !SameRows(&s->rows[BVP4_FORM_FORCES], &t->rows[BVP4_FORM_FORCES])) return PETSC_FALSE;
  return SameRows(&s->rows[BVP4_FORM_DERIVATIVES], &t->rows[BVP4_FORM_DERIVATIVES]);
}

PetscBool BVP4TextInherit_Private(BVP4Text *old, BVP4Text *text)
{
  BVP4TextProgram         kept = old->program;
  struct BVP4TextCompiled contents;

  if (!SameOperator(old, text)) return PETSC_FALSE;
  contents = *kept;
  *kept = *text->program;
  *text->program = contents;
  old->program = text->program;
  text->program = kept;
  return PETSC_TRUE;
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
  }
  return data;
}

void BVP4TextGetData_Private(BVP4Text *text, BVP4Equation *equation, BVP4Load *load)
{
  Group *groups = text->program->groups;

  equation->L = GetData(&groups[GROUP_L + equation->form]);
  equation->B = GetData(&groups[GROUP_B + equation->form]);
  load->imposed = GetData(&groups[GROUP_IMPOSED + equation->form]);
  load->force = GetData(&groups[GROUP_FORCE]);
}

PetscErrorCode BVP4TextFrames_Private(BVP4Text *text, PetscBool slopes, PetscBool from_left, PetscInt count, const PetscReal x[],
                                      BVP4Frame frames[])
{
  enum {
    CHUNK = 64
  };
  PetscScalar        v[FRAME_FUNCTIONS][CHUNK];
  PetscScalar *const out[FRAME_FUNCTIONS] = {v[0], v[1], v[2], v[3], v[4], v[5]};

  PetscFunctionBegin;
  for (PetscInt done = 0; done < count; done += CHUNK) {
    const PetscInt n = PetscMin(count - done, CHUNK);

    for (int k = 0; k < FRAME_FUNCTIONS; k++) PetscCall(PetscArrayzero(v[k], n));
    PetscCall(Run(&text->program->groups[slopes ? GROUP_FRAME_SLOPES : GROUP_FRAME], from_left, n, x + done, out));
    for (PetscInt k = 0; k < n; k++) frames[done + k] = (BVP4Frame){v[0][k], v[1][k], v[2][k], v[3][k], v[4][k], v[5][k]};
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
