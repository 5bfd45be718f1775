#include "language/model/system.h"
#include "language/graph/calculus.h"
#include "language/graph/pieces.h"
#include "language/graph/spikes.h"
#include "language/graph/variables.h"
#include "language/graph/program.h"
#include "language/model/balance.h"
#include "language/model/joints.h"
#include "language/model/results.h"
#include "language/syntax/formula.h"
#include "language/syntax/parser.h"
#include "language/tables/cover.h"

static void AddScalar(Laws *laws, int k)
{
  if (laws->nscalars == BVP4_MAX_SCALARS)
    Fail(laws->g, laws->g->scalar[k].at,
         "a nonlinear problem may have at most %d unknown constants, integrals and values that act at other places", BVP4_MAX_SCALARS);
  if (!laws->g->failed) laws->scalar[laws->nscalars++] = k;
}

static void AddCoupling(Problem *problem, Laws *laws, int k)
{
  Graph          *g = problem->g;
  const Scalar    scalar = g->scalar[k];
  const PetscBool integral = (PetscBool)(scalar.kind == SCALAR_INTEGRAL);

  if (!integral && IsInfiniteEnd(g, scalar.x))
    Fail(g, scalar.at, "a limit at an infinite end can only be set to a number, as in u'(inf) = 1");
  if (!integral) BVP4ProblemCheckSide_Private(problem, &scalar);
  AddScalar(laws, k);
  if (g->failed) return;
  laws->system.couplings[laws->nscalars - 1 - laws->system.nconstants] =
    (BVP4Coupling){BVP4LawCreate_Private(laws, BVP4ProblemWriteOut_Private(problem, scalar.f)), integral, scalar.x, scalar.to,
                   (PetscBool)(!integral && (scalar.side == TAKEN_LEFT || scalar.x == g->b))};
}

/* All constants are solved for, and of the other scalars those that a law or the result holds. */
static void AddScalars(Problem *problem, Laws *laws, int result)
{
  Graph      *g = problem->g;
  BVP4System *system = &laws->system;
  PetscBool  *used = NULL;
  int        *roots;
  const int   count = BVP4LawsRoots_Private(laws, &roots);

  (void)BVP4GraphCall_Private(g, PetscCalloc1(g->nscalars, &used));
  (void)BVP4GraphCall_Private(g, PetscCalloc1(g->nscalars, &laws->values));
  (void)BVP4GraphCall_Private(g, PetscCalloc1(PetscMin(g->nscalars, BVP4_MAX_SCALARS), &system->couplings));
  if (!g->failed && result != NONE) used[ScalarOf(g, result) - g->scalar] = PETSC_TRUE;
  if (!g->failed) BVP4GraphMarkScalars_Private(g, count, roots, used);
  for (int k = 0; k < g->nscalars && !g->failed; k++) {
    if (g->scalar[k].kind == SCALAR_PARAMETER) laws->values[k] = g->scalar[k].value;
    if (g->scalar[k].kind != SCALAR_CONSTANT) continue;
    if (!used[k] && problem->text->has_equation && problem->text->has_conditions)
      Fail(g, g->scalar[k].at, "%.*s stands neither in the equation nor in a condition", g->scalar[k].name.length, g->scalar[k].name.text);
    AddScalar(laws, k);
    if (g->failed || !BVP4GraphCall_Private(g, PetscCalloc1(g->scalar[k].name.length + 1, &laws->names[system->nconstants]))) break;
    memcpy(laws->names[system->nconstants], g->scalar[k].name.text, (size_t)g->scalar[k].name.length);
    laws->first_guesses[system->nconstants++] = g->scalar[k].value;
  }
  for (int k = 0; k < g->nscalars && !g->failed; k++)
    if (used[k] && g->scalar[k].kind != SCALAR_CONSTANT && g->scalar[k].kind != SCALAR_PARAMETER) AddCoupling(problem, laws, k);
  system->nscalars = laws->nscalars;
  system->first_guesses = laws->first_guesses;
  system->names = laws->names;
  (void)BVP4GraphCall_Private(g, PetscFree(used));
  (void)BVP4GraphCall_Private(g, PetscFree(roots));
}

static void FindBreakpoints(Problem *problem, const Laws *laws, int nroots, const int roots[])
{
  Graph            *g = problem->g;
  const BVP4System *system = &laws->system;
  BVP4Text         *text = problem->text;
  int               count = 0;

  if (g->failed || !BVP4GraphCall_Private(g, PetscMalloc1(system->njoints + 2 * system->nscalars, &text->breakpoints))) return;
  for (PetscInt k = 0; k < system->njoints; k++) text->breakpoints[count++] = system->joints[k].x;
  for (PetscInt k = 0; k < system->nscalars - system->nconstants; k++) {
    text->breakpoints[count++] = system->couplings[k].x;
    text->breakpoints[count++] = system->couplings[k].to;
  }
  if (!problem->parser.parameters.values) count = BVP4GraphSpikes_Private(g, nroots, roots, count, &text->breakpoints);
  text->nbreakpoints = BVP4GraphBreakpoints_Private(g, nroots, roots, count, &text->breakpoints);
}

/* Finds what the partition must know of the laws: their breakpoints, their switches, and the data in which a feature may hide. */
static void Survey(Problem *problem, Laws *laws)
{
  Graph      *g = problem->g;
  BVP4System *system = &laws->system;
  int        *roots, *found;
  const int   nroots = BVP4LawsRoots_Private(laws, &roots);
  int         count = BVP4GraphSwitches_Private(g, nroots, roots, &found);

  if (BVP4GraphCall_Private(g, PetscMalloc1(count, &system->switches)))
    for (int k = 0; k < count; k++) system->switches[system->nswitches++] = BVP4LawCreate_Private(laws, found[k]);
  (void)BVP4GraphCall_Private(g, PetscFree(found));
  count = BVP4GraphData_Private(g, nroots, roots, &found);
  if (BVP4GraphCall_Private(g, PetscMalloc1(count, &system->data)))
    for (int k = 0; k < count; k++)
      if (g->node[found[k]].op != OP_X && g->node[found[k]].op != OP_STAIRS && g->node[found[k]].op != OP_LINES)
        system->data[system->ndata++] = BVP4LawData_Private(laws, found[k]);
  (void)BVP4GraphCall_Private(g, PetscFree(found));
  BVP4CoverTables_Private(g, nroots, roots, g->a, g->b);
  BVP4CoverSlopes_Private(g, nroots, roots);
  FindBreakpoints(problem, laws, nroots, roots);
  for (int k = 0, nodes = BVP4GraphWalk_Private(g, WALK_VALUES, nroots, roots); k < nodes; k++) {
    const Node *node = &g->node[g->order[k]];

    if (HoldsVariables(g, g->order[k]) && (node->op == OP_REAL || node->op == OP_IMAG || node->op == OP_ARG))
      Fail(g, NULL, "real, imag and arg of the unknown have no complex derivative, so they can stand in results only");
  }
  (void)BVP4GraphCall_Private(g, PetscFree(roots));
}

/* A nonlinear equation is always multiplied out. */
static void FindSteepness(Problem *problem)
{
  Graph    *g = problem->g;
  const int c = BVP4GraphTypical_Private(g, problem->residual.leading), dc = Derivative(g, c);

  for (int end = 0; end < 2; end++) {
    const PetscScalar value = SampleAt(g, c, (PetscBool)end, end ? g->b : g->a);

    problem->degenerate[end] = (PetscBool)(value == 0 || !IsFinite(value));
  }
  for (PetscInt k = 0; k < 2 * problem->text->nbreakpoints && !g->failed; k++) {
    const PetscReal x = problem->text->breakpoints[k / 2];

    BVP4ProblemNoteSteepness_Private(problem, x, SampleAt(g, c, (PetscBool)(k % 2), x), SampleAt(g, dc, (PetscBool)(k % 2), x));
  }
}

/* For a gradient the solution has found what is narrow. Its laws must be differentiable in everything. */
static void SurveySmooth(Problem *problem, const Laws *laws)
{
  Graph    *g = problem->g;
  int      *roots;
  const int nroots = BVP4LawsRoots_Private(laws, &roots);

  FindBreakpoints(problem, laws, nroots, roots);
  for (int k = 0, nodes = BVP4GraphWalk_Private(g, WALK_VALUES, nroots, roots); k < nodes; k++) {
    const Node     *node = &g->node[g->order[k]];
    const PetscBool corner =
      (PetscBool)(node->op == OP_ABS || node->op == OP_MAX || node->op == OP_MIN || (node->op == OP_WHERE && node->n == MOVING));

    if (HoldsVariables(g, g->order[k]) && (corner || node->op == OP_REAL || node->op == OP_IMAG || node->op == OP_ARG))
      Fail(g, NULL, "a formula is not analytic in the unknown or in a constant");
  }
  (void)BVP4GraphCall_Private(g, PetscFree(roots));
}

/* The scalar for the result of a gradient. It is the same everywhere, so any finite place serves. */
static int AddResult(Problem *problem, const BVP4Constants *constants)
{
  Graph    *g = problem->g;
  const int f = constants->result ? BVP4ParseResult_Private(&problem->parser, constants->output, constants->result) : NODE_ZERO;
  PetscReal x = IsInfiniteEnd(g, g->a) ? g->b : g->a;

  if (IsInfiniteEnd(g, x)) x = 0;
  return BVP4GraphScalar_Private(g, (Scalar){.kind = SCALAR_POINT, .f = f, .x = x, .to = x});
}

static int ParseGuess(Parser *p, const char guess[])
{
  int f;

  BVP4ParserStart_Private(p, guess);
  f = BVP4FormCollapse_Private(p->g, BVP4ParseSum_Private(p), guess, "a guess");
  Expect(p, TOKEN_END, "the end of the guess");
  if (p->g->node[f].holds & HOLDS_FIELD) Fail(p->g, guess, "a guess is a function of x, without the unknown");
  BVP4CoverTables_Private(p->g, 1, &f, p->g->a, p->g->b);
  return f;
}

void BVP4ProblemSystem_Private(Problem *problem, const BVP4TextSource *source, Laws *laws)
{
  const char *guess = source->guess;
  Graph      *g = problem->g;
  BVP4System *system = &laws->system;
  int         start = NODE_ZERO;

  if (g->failed) return;
  if (problem->text->has_equation) system->equation = BVP4LawCreate_Private(laws, problem->residual.F);
  if (problem->text->beam) {
    system->moment = BVP4LawCreate_Private(laws, problem->residual.M);
    system->shear = BVP4LawCreate_Private(laws, problem->residual.V);
  }
  if (problem->bracket && (g->node[problem->residual.leading].holds & HOLDS_X))
    system->bending = BVP4LawCreate_Private(laws, Derivative(g, Derivative(g, problem->residual.M)));
  BVP4ProblemBalance_Private(problem, laws);
  g->at = NULL;
  if (guess && !g->failed) start = ParseGuess(&problem->parser, guess);
  AddScalars(problem, laws, source->constants && !g->failed ? AddResult(problem, source->constants) : NONE);
  if (source->constants) laws->nparameters = (int)source->constants->count + 1;
  if (source->constants) SurveySmooth(problem, laws);
  else Survey(problem, laws);
  if (system->bending.evaluate && !source->constants) FindSteepness(problem);
  if (guess) system->guess = BVP4LawCreate_Private(laws, start);
}
