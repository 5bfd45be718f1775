#include "language/model/reading.h"
#include "language/model/conditionlist.h"
#include "language/model/declarations.h"
#include "language/model/equation.h"
#include "language/model/residual.h"
#include "language/syntax/form.h"
#include "language/syntax/script.h"

/* A beam that the program gives has a frame of which the text knows nothing. */
static void AssumeBeam(Problem *problem)
{
  const int unknown = Constant(problem->g, (PetscReal)NAN);

  problem->bracket = problem->text->beam = PETSC_TRUE;
  for (int k = 0; k < FRAME_FUNCTIONS; k++) problem->frame[k] = unknown;
}

static int CountUnknowns(const Parser *p)
{
  int count = 0;

  for (int k = 0; k < p->g->nscalars; k++) {
    const Scalar *scalar = &p->g->scalar[k];

    count += scalar->kind == SCALAR_CONSTANT &&
             !IsCalled(&(Token){.kind = TOKEN_NAME, .name = scalar->name.text, .length = scalar->name.length}, p->free);
  }
  if (count >= BVP4_MAX_SCALARS) Fail(p->g, NULL, "-bvp4_unknowns: there must be fewer than %d", BVP4_MAX_SCALARS);
  return count;
}

static void BeginEquation(Parser *p, PETSC_UNUSED const Step *step)
{
  Problem *problem = p->client;

  problem->needed = 4 + CountUnknowns(p);
  if (problem->needed > 4) problem->nonlinear = PETSC_TRUE;
  problem->text->a = p->g->a;
  problem->text->b = p->g->b;
  p->lambda = NULL;
  problem->impulses = p->g->nterms;
}

static void BeginConditions(Parser *p, PETSC_UNUSED const Step *step)
{
  Problem *problem = p->client;

  if (!problem->text->has_equation && problem->nonlinear) BVP4ProblemNoResidual_Private(problem);
  else if (!problem->text->has_equation && problem->given_beam) AssumeBeam(problem);
  problem->springs = p->g->nterms;
  /* Loops run to the end of this array, and a null pointer has none. */
  (void)BVP4GraphReserve_Private(p->g, &problem->condition, &problem->room.condition, 1, sizeof(Condition));
}

void BVP4ProblemRead_Private(MPI_Comm comm, Problem *problem, const BVP4TextSource *source)
{
  Graph  *g = problem->g;
  Parser *p = &problem->parser;

  if (source->parameter) p->free = (Name){source->parameter, (int)strlen(source->parameter)};
  BVP4ParseDeclarations_Private(comm, p, source);
  Do(p, .act = BeginEquation, .form = g->nterms);
  if (source->equation && !g->failed) BVP4ProblemEquation_Private(problem, source->equation);
  Do(p, .act = BeginConditions, .form = g->nterms);
  if (source->conditions && !g->failed) BVP4ProblemConditions_Private(problem, source->conditions);
  BVP4ScriptClose_Private(p);
}
