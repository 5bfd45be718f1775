/* As in a linear equation, the brackets tell what is continuous: M and V, where the data jumps. */
#include "language/model/residual.h"
#include "language/graph/calculus.h"
#include "language/graph/variables.h"
#include "language/syntax/formula.h"

/* F = M'' + G' + rest. A beam's shear also has P u', for a term P u'' whose P is the same everywhere. */
typedef struct {
  int       M, G, P, rest;
  PetscBool beam;
} Parts;

int BVP4GraphPartial_Private(Graph *g, int f, int j)
{
  int *partials, partial;

  if (g->failed || !BVP4GraphCall_Private(g, PetscMalloc1(VARIABLE_SCALARS + g->nscalars, &partials))) return NODE_ZERO;
  BVP4GraphPartials_Private(g, f, partials, NULL);
  partial = partials[j];
  (void)BVP4GraphCall_Private(g, PetscFree(partials));
  return partial;
}

/* What stands in a term's bracket if that is left with this many primes. */
static int Inside(Graph *g, Term term, int primes)
{
  const int form = g->nterms;

  term.m -= primes;
  BVP4FormPush_Private(g, term);
  return BVP4FormCollapse_Private(g, form, term.at, "a nonlinear equation's bracket");
}

static void TakeTerm(Graph *g, Term term, Parts *parts)
{
  const int       order = term.kind == TERM_OFFSET  ? term.order
                          : term.kind == TERM_VALUE ? OrderOf(g, term.coefficient)
                                                    : PetscMax(term.j, OrderOf(g, term.coefficient)) + term.m;
  const PetscBool plain = (PetscBool)(term.kind == TERM_FIELD && !term.m && IsUniform(g, term.coefficient));

  g->at = term.at;
  if (order == 4 && term.m >= 2) parts->M = Add(g, parts->M, Inside(g, term, 2));
  else if (order == 4 && plain) parts->M = Add(g, parts->M, Mul(g, term.coefficient, Variable(g, 2)));
  else if (order == 2 && plain) parts->P = Add(g, parts->P, term.coefficient);
  else {
    int *sum = term.m ? &parts->G : &parts->rest;

    *sum = Add(g, *sum, Inside(g, term, PetscMin(term.m, 1)));
    if (term.kind != TERM_OFFSET && order > 0 && !(order == 2 && term.m)) parts->beam = PETSC_FALSE;
  }
}

static int ZeroCurvature(Graph *g, int f, PETSC_UNUSED void *ctx)
{
  return g->node[f].op == OP_VARIABLE && g->node[f].n == 2 ? NODE_ZERO : NONE;
}

static void SetResidual(Problem *problem, const Parts *parts)
{
  Graph    *g = problem->g;
  Residual *r = &problem->residual;
  const int balance = Add(g, Derivative(g, parts->M), parts->G);

  r->F = Add(g, Add(g, Derivative(g, balance), Mul(g, parts->P, Variable(g, 2))), parts->rest);
  r->leading = BVP4GraphPartial_Private(g, r->F, 4);
  r->rest_order = OrderOf(g, parts->rest);
  r->loose = r->rest_order == 4 ? BVP4GraphPartial_Private(g, parts->rest, 4) : NODE_ZERO;
  problem->text->beam = parts->beam;
  problem->bracket = (PetscBool)(r->rest_order < 4 && OrderOf(g, parts->G) < 3);
  r->M = problem->bracket ? parts->M : Variable(g, 2);
  r->V = parts->beam ? Add(g, balance, Mul(g, parts->P, Variable(g, 1))) : balance;
  if (!problem->bracket && g->node[parts->M].rough)
    Fail(g, NULL, "-bvp4_equation: a stiffness that jumps must hold all terms in u'''' in its bracket");
  problem->text->loose_stiffness =
    (PetscBool)(r->rest_order == 4 && !HoldsVariables(g, r->leading) && !IsConstant(g, r->leading) && !(g->node[r->F].holds & (1 << 3)));
  /* The conditions ask the frame whether a pin's M = 0 is the same as u'' = 0. */
  problem->frame[FRAME_C] = NODE_ONE;
  if (problem->bracket && (OrderOf(g, r->leading) >= 2 || BVP4GraphSubstitute_Private(g, r->M, ZeroCurvature, NULL) != NODE_ZERO))
    problem->frame[FRAME_M] = NODE_ONE;
}

void BVP4ProblemResidual_Private(Problem *problem, int form, const char text[])
{
  Graph    *g = problem->g;
  const int top = g->nterms;
  Parts     parts = {.beam = PETSC_TRUE};

  for (int k = form; k < top && !g->failed; k++) {
    const Term term = g->term[k];

    if (term.coefficient == NODE_ZERO) continue;
    if (term.lambda)
      Fail(g, term.at, "a nonlinear problem takes no lambda; give it another name, in -bvp4_unknowns, and one more condition");
    if (IsImpulse(&term)) BVP4FormPush_Private(g, term);
    else TakeTerm(g, term, &parts);
  }
  BVP4FormReplace_Private(g, form, top);
  problem->impulses = form;
  g->at = text;
  SetResidual(problem, &parts);
  if (problem->residual.leading == NODE_ZERO) Fail(g, text, "the equation is not of order four: it has no term in u''''");
  g->at = NULL;
}

void BVP4ProblemNoResidual_Private(Problem *problem)
{
  Graph *g = problem->g;

  problem->residual = (Residual){.M = Variable(g, 2), .V = Variable(g, 3), .leading = NODE_ONE, .rest_order = 3};
  problem->frame[FRAME_C] = NODE_ONE;
}
