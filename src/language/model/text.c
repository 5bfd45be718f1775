/* The interface of text.h: runs the stages in order, and keeps the compiled programs. */
#include "language/text.h"
#include "language/graph/calculus.h"
#include "language/graph/enclose.h"
#include "language/graph/pieces.h"
#include "language/model/conditions.h"
#include "language/model/equation.h"
#include "language/model/joints.h"
#include "language/syntax/definitions.h"
#include "language/syntax/form.h"
#include "language/syntax/names.h"
#include "language/syntax/parser.h"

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

/* Whether the text opens a bracket that holds a comma of its own, as "(0, 1)" does and "(1 + 2), 4" does not. */
static PetscBool IsBracketedList(const char text[])
{
  int depth = 0;

  for (text += strspn(text, " "); *text && (depth || strchr("([", *text)); text++) {
    if (*text == ',' && depth == 1) return PETSC_TRUE;
    depth += (*text == '(' || *text == '[') - (*text == ')' || *text == ']');
  }
  return PETSC_FALSE;
}

/* Reads "a, b, ...", with or without brackets, as real constants into *values, which the caller frees. */
static int ParseReals(Parser *p, const char list[], PetscReal *values[])
{
  int             count = 0, room = 0;
  const PetscBool bracketed = IsBracketedList(list);

  if (p->g->failed) return 0;
  BVP4ParserStart_Private(p, list);
  if (bracketed) BVP4ParserAdvance_Private(p);
  do {
    const PetscReal value = BVP4ParseReal_Private(p, "each entry", NULL);

    if (BVP4GraphReserve_Private(p->g, values, &room, count + 1, sizeof(PetscReal))) (*values)[count++] = value;
  } while (Accept(p, ','));
  if (bracketed && !Accept(p, ')')) Expect(p, ']', "a comma or a closing bracket");
  Expect(p, TOKEN_END, "a comma");
  return count;
}

/* Steps and tables need the interval, which may need the definitions. So these are read twice: first for their constants. */
static void ParseInterval(MPI_Comm comm, Parser *p, const BVP4TextSource *source)
{
  Graph    *g = p->g;
  PetscReal a = source->a, b = source->b;

  if (source->interval) {
    PetscReal *ends = NULL;
    int        count;

    BVP4NamesClear_Private(p);
    BVP4ParseTables_Private(comm, p, source->tables);
    BVP4ParseDefinitions_Private(p, source->definitions);

    count = strchr(source->interval, ',') ? ParseReals(p, source->interval, &ends) : 0;
    if (count == 2) {
      a = ends[0];
      b = ends[1];
    } else Fail(g, source->interval, "the interval is two ends with a comma between them, as in 0,1.5");
    (void)BVP4GraphCall_Private(g, PetscFree(ends));
  }
  if (!(a < b) || !IsFinite(b - a)) {
    Fail(g, source->interval, "the interval [%.15g, %.15g] must have a finite, positive length", (double)a, (double)b);
  }
  if (!g->failed) BVP4GraphSetInterval_Private(g, a, b);
}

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
  ParseInterval(comm, p, source);
  text->a = g->a;
  text->b = g->b;
  text->has_equation = (PetscBool)(source->equation != NULL);
  text->has_conditions = (PetscBool)(source->conditions != NULL);

  BVP4NamesClear_Private(p);
  BVP4ParseTables_Private(comm, p, source->tables);
  BVP4ParseDefinitions_Private(p, source->definitions);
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
  Problem        problem = {0}; /* every node in it is NODE_ZERO */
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
  for (int k = 0; k < GROUPS; k++) PetscCall(BVP4ProgramFree_Private(&t->program->groups[k].program));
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
    if (group->roots[k] != NODE_ZERO) data.sample = SampleGroup;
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

PetscErrorCode BVP4TextReals_Private(MPI_Comm comm, const char definitions[], const char what[], const char list[], PetscInt *count,
                                     PetscReal *values[])
{
  Parser         parser = {0};
  PetscErrorCode error;

  PetscFunctionBegin;
  *values = NULL;
  PetscCall(BVP4GraphCreate_Private(&parser.g));
  BVP4GraphSource_Private(parser.g, "-bvp4_define", definitions);
  BVP4GraphSource_Private(parser.g, what, list);
  BVP4NamesClear_Private(&parser);
  parser.lenient = PETSC_TRUE;
  BVP4ParseDefinitions_Private(&parser, definitions);
  parser.lenient = PETSC_FALSE;
  *count = list ? ParseReals(&parser, list, values) : 0;
  error = BVP4GraphRaise_Private(comm, parser.g);
  PetscCall(PetscFree(parser.definition));
  PetscCall(BVP4GraphDestroy_Private(&parser.g));
  if (error) {
    *count = 0;
    PetscCall(PetscFree(*values));
  }
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
