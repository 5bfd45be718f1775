/* The interface of text.h: runs the stages in order, and keeps the compiled programs. */
#include "language/text.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"
#include "language/model/conditions.h"
#include "language/model/equation.h"
#include "language/model/joints.h"
#include "language/syntax/definitions.h"
#include "language/syntax/form.h"
#include "language/syntax/names.h"
#include "language/syntax/parser.h"

struct BVP4TextCompiled {
  Graph  *g;
  Program coefficients, mass, load, beam;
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
  Graph      *g = problem->g;
  BVP4Text   *text = problem->text;
  const char *load = problem->f == NODE_ZERO ? NULL : source->equation;

  if (g->failed) return;
  for (int k = problem->impulses; k < g->nterms; k++) {
    const Term *term = &g->term[k];

    if (term->coefficient != NODE_ZERO && term->lambda) text->eigen = PETSC_TRUE;
    if (term->coefficient != NODE_ZERO && term->j == NONE) load = term->at;
  }
  for (int row = 0; row < 4; row++) {
    for (int j = 0; j < 4; j++)
      if (text->ends.mass.left[row][j] != 0 || text->ends.mass.right[row][j] != 0) text->eigen = PETSC_TRUE;
    if (text->ends.rows.value[row] != 0 && !load) load = source->conditions;
  }
  if (text->eigen && load)
    Fail(g, load, "lambda makes this an eigenproblem, in which every term of the equation and the conditions must hold u");
  if (!text->eigen && problem->parser.lambda) Fail(g, problem->parser.lambda, "lambda drops out: every term that holds it is zero");
}

static void Translate(MPI_Comm comm, Problem *problem, const BVP4TextSource *source)
{
  Graph          *g = problem->g;
  Parser         *p = &problem->parser;
  BVP4Text       *text = problem->text;
  BVP4TextProgram program = text->program;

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
  problem->springs = g->nterms;
  if (source->conditions && !g->failed) BVP4ProblemConditions_Private(problem, source->conditions);
  CheckEigenproblem(problem, source);
  BVP4ProblemJoints_Private(problem);

  BVP4ProgramCompile_Private(g, 5, problem->a, &program->coefficients);
  BVP4ProgramCompile_Private(g, 4, problem->b, &program->mass);
  BVP4ProgramCompile_Private(g, 1, &problem->f, &program->load);
  BVP4ProgramCompile_Private(g, BEAM_FUNCTIONS, problem->beam, &program->beam);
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
  PetscCall(BVP4ProgramFree_Private(&t->program->coefficients));
  PetscCall(BVP4ProgramFree_Private(&t->program->mass));
  PetscCall(BVP4ProgramFree_Private(&t->program->load));
  PetscCall(BVP4ProgramFree_Private(&t->program->beam));
  PetscCall(BVP4GraphDestroy_Private(&t->program->g));
  PetscCall(PetscFree(t->program));
  PetscCall(PetscFree(t->joints));
  PetscCall(PetscFree(t->breakpoints));
  PetscCall(PetscFree(t->reactions));
  PetscCall(PetscFree(t->equation));
  PetscCall(PetscFree(t->conditions));
  PetscCall(PetscFree(*text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TextCoefficients_Private(BVP4Text *text, PetscInt count, const PetscReal x[], PetscScalar *const a[5])
{
  PetscFunctionBegin;
  BVP4ProgramRun_Private(text->program->g, &text->program->coefficients, PETSC_FALSE, count, x, a);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TextMass_Private(BVP4Text *text, PetscInt count, const PetscReal x[], PetscScalar *const b[4])
{
  PetscFunctionBegin;
  BVP4ProgramRun_Private(text->program->g, &text->program->mass, PETSC_FALSE, count, x, b);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TextRightHandSide_Private(BVP4Text *text, PetscInt count, const PetscReal x[], PetscScalar f[])
{
  PetscFunctionBegin;
  BVP4ProgramRun_Private(text->program->g, &text->program->load, PETSC_FALSE, count, x, &f);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TextBeam_Private(BVP4Text *text, PetscBool from_left, PetscScalar lambda, PetscInt count, const PetscReal x[],
                                    PetscScalar c[], PetscScalar dc[], PetscScalar P[])
{
  enum {
    CHUNK = 128
  };

  PetscFunctionBegin;
  for (PetscInt done = 0; done < count; done += CHUNK) {
    const PetscInt     n = PetscMin(count - done, CHUNK);
    PetscScalar        Q[CHUNK];
    PetscScalar *const out[BEAM_FUNCTIONS] = {c + done, dc + done, P + done, Q};

    for (int k = 0; k < BEAM_FUNCTIONS; k++) PetscCall(PetscArrayzero(out[k], n));
    BVP4ProgramRun_Private(text->program->g, &text->program->beam, from_left, n, x + done, out);
    for (PetscInt k = 0; k < n; k++) P[done + k] += lambda * Q[k];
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
