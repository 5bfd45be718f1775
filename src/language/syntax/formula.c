#include "language/syntax/formula.h"
#include "language/graph/variables.h"
#include "language/syntax/integral.h"
#include "language/tables/cover.h"

int BVP4TermCollapse_Private(Graph *g, Term term)
{
  int f = term.coefficient;

  if (term.kind == TERM_VALUE) {
    const int u = Variable(g, IsTaken(&term, TAKEN_FORCE) ? VARIABLE_MOMENT + term.j - 2 : term.j);

    if (IsTaken(&term, TAKEN_INTEGRAL)) f = BVP4GraphIntegral_Private(g, Mul(g, f, u), term.x, UpperLimit(g, &term));
    else f = Mul(g, f, BVP4GraphPoint_Private(g, u, term.x, term.order & TAKEN_SIDE));
  } else if (term.j != NONE) f = Mul(g, f, Variable(g, term.j));
  if (!term.lambda) return f;
  return Mul(g, f, Pow(g, BVP4GraphScalar_Private(g, (Scalar){.kind = SCALAR_LAMBDA, .at = term.at}), Constant(g, term.lambda)));
}

int BVP4FormCollapse_Private(Graph *g, int form, const char *at, const char what[])
{
  const int top = g->nterms;
  int       f = NODE_ZERO;

  if (g->failed) return f;
  if (top == form + 1 && IsFunction(&g->term[form])) return g->term[--g->nterms].coefficient;
  for (int k = form; k < top; k++) {
    if (g->term[k].kind == TERM_VALUE) BVP4FormPush_Private(g, g->term[k]);
    else BVP4FormPushExpanded_Private(g, g->term[k], PETSC_TRUE);
  }
  BVP4FormReplace_Private(g, form, top);
  for (int k = form; k < g->nterms && !g->failed; k++) {
    const Term term = g->term[k];

    if (term.lambda && !g->formulas) Fail(g, at, "lambda in %s is not linear, nor a power up to lambda^%d", what, BVP4_MAX_DEGREE);
    if (IsImpulse(&term)) Fail(g, at, "a delta, or the derivative of a jump, in %s has no meaning", what);
    f = Add(g, f, BVP4TermCollapse_Private(g, term));
  }
  if (g->failed) return NODE_ZERO;
  g->nterms = form;
  return f;
}

PetscBool BVP4FormHoldsVariables_Private(const Graph *g, int form)
{
  for (int k = form; k < g->nterms; k++)
    if (HoldsVariables(g, g->term[k].coefficient)) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* What a factor holds. */
typedef struct {
  PetscBool u, value, integral, bracket, impulse, varies;
} Factor;

static Factor Survey(const Graph *g, int from, int to)
{
  Factor factor = {0};

  for (const Term *term = g->term + from; term < g->term + to; term++) {
    if (term->j != NONE) factor.u = PETSC_TRUE;
    if (term->kind == TERM_VALUE) factor.value = PETSC_TRUE;
    if (IsTaken(term, TAKEN_INTEGRAL)) factor.integral = PETSC_TRUE;
    if (term->m) factor.bracket = PETSC_TRUE;
    if (IsImpulse(term)) factor.impulse = PETSC_TRUE;
    if (!IsConstant(g, term->coefficient)) factor.varies = PETSC_TRUE;
  }
  return factor;
}

/* Whether the product is no linear form, and this factor is fit to collapse. Values collapse first, since the other factor then keeps its
   brackets. */
static PetscBool MustCollapse(Factor p, Factor q)
{
  if (p.impulse) return PETSC_FALSE;
  if (p.value) return (PetscBool)(q.u || q.impulse || q.bracket || (p.integral && q.varies));
  return (PetscBool)((p.u || p.bracket) && (q.u || q.bracket) && !q.value && (!q.impulse || q.bracket));
}

/* Collapses the terms from `from` up to `to`, but for their powers of lambda, and returns where they now end. */
static int CollapseFactor(Graph *g, int from, int to)
{
  const int top = g->nterms;
  int       end;

  for (int k = from; k < to; k++) {
    Term      term = g->term[k];
    const int power = term.lambda, single = g->nterms;

    term.lambda = 0;
    BVP4FormPush_Private(g, term);
    term = (Term){
      .j = NONE, .lambda = power, .coefficient = BVP4FormCollapse_Private(g, single, g->at, "a product of terms in u"), .at = term.at};
    BVP4FormPush_Private(g, term);
  }
  BVP4FormCollect_Private(g, top);
  end = from + g->nterms - top;
  if (g->failed) return to;
  memmove(g->term + from, g->term + top, (size_t)(end - from) * sizeof(Term));
  memmove(g->term + end, g->term + to, (size_t)(top - to) * sizeof(Term));
  g->nterms = top - (to - end);
  return end;
}

void BVP4FormProduct_Private(Graph *g, int first, int second, PetscBool divide)
{
  if (g->failed) return;
  if (MustCollapse(Survey(g, first, second), Survey(g, second, g->nterms))) second = CollapseFactor(g, first, second);
  if (MustCollapse(Survey(g, second, g->nterms), Survey(g, first, second))) (void)CollapseFactor(g, second, g->nterms);
  BVP4FormMultiply_Private(g, first, second, divide);
}

/* A result is taken as a whole, since at a singular end its terms may have no limits of their own. */
void BVP4FormulaAt_Private(Graph *g, int form, PetscReal x, int side)
{
  if (!g->formulas && !BVP4FormHoldsVariables_Private(g, form)) BVP4FormAt_Private(g, form, x, side);
  else PushFunction(g, BVP4GraphPoint_Private(g, BVP4FormCollapse_Private(g, form, g->at, "what is taken at a place"), x, side));
}

void BVP4FormulaIntegrate_Private(Graph *g, int form, PetscReal from, PetscReal to)
{
  if (!BVP4FormHoldsVariables_Private(g, form) && !(g->formulas && Survey(g, form, g->nterms).u))
    BVP4FormIntegrate_Private(g, form, from, to);
  else {
    const int f = BVP4FormCollapse_Private(g, form, g->at, "an integral");

    BVP4CoverTables_Private(g, 1, &f, from, to);
    PushFunction(g, BVP4GraphIntegral_Private(g, f, from, to));
  }
}
