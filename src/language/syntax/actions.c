#include "language/syntax/actions.h"
#include "language/graph/calculus.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"
#include "language/graph/variables.h"
#include "language/syntax/formula.h"
#include "language/syntax/functions.h"

#include "language/tables/table.h"

static Graph *Blame(Parser *p, const Step *step)
{
  p->g->at = step->at;
  return p->g;
}

static int Pop(Graph *g)
{
  return g->term[--g->nterms].coefficient;
}

void BVP4ActNumber_Private(Parser *p, const Step *step)
{
  PushFunction(Blame(p, step), BVP4GraphConstant_Private(p->g, step->value, 0));
}

void BVP4ActNode_Private(Parser *p, const Step *step)
{
  PushFunction(Blame(p, step), step->n);
}

void BVP4ActUnknown_Private(Parser *p, const Step *step)
{
  BVP4FormPush_Private(Blame(p, step), (Term){.j = step->n, .coefficient = NODE_ONE, .at = step->at});
}

void BVP4ActLambda_Private(Parser *p, const Step *step)
{
  Graph    *g = Blame(p, step);
  const int last = p->parameters.count;

  if (p->parameters.values)
    PushFunction(g, BVP4GraphScalar_Private(g, (Scalar){.kind = SCALAR_PARAMETER, .value = p->parameters.values[last], .number = last}));
  else {
    BVP4FormPush_Private(g, (Term){.j = NONE, .lambda = 1, .coefficient = NODE_ONE, .at = step->at});
    p->lambda = step->at;
  }
}

void BVP4ActCopy_Private(Parser *p, const Step *step)
{
  Graph *g = Blame(p, step);

  for (int k = step->range[0]; k < step->range[1] && !g->failed; k++) {
    Term term = g->term[k];

    term.at = step->at;
    if (term.lambda) p->lambda = step->at;
    BVP4FormPush_Private(g, term);
  }
}

void BVP4ActDrop_Private(Parser *p, const Step *step)
{
  p->g->nterms = step->form;
}

void BVP4ActNegate_Private(Parser *p, const Step *step)
{
  BVP4FormNegate_Private(p->g, step->form, p->g->nterms);
}

void BVP4ActCollect_Private(Parser *p, const Step *step)
{
  BVP4FormCollect_Private(p->g, step->form);
}

void BVP4ActDifferentiate_Private(Parser *p, const Step *step)
{
  for (int k = 0; k < step->n; k++) BVP4FormDifferentiate_Private(Blame(p, step), step->form);
}

void BVP4ActCollapse_Private(Parser *p, const Step *step)
{
  PushFunction(p->g, BVP4FormCollapse_Private(p->g, step->form, step->at, step->data));
}

void BVP4ActArgument_Private(Parser *p, const Step *step)
{
  const Builtin *builtin = step->data;
  const size_t   length = strlen(builtin->name);
  char           what[32];

  memcpy(what, builtin->name, length);
  memcpy(what + length, "()", 3);
  PushFunction(p->g, BVP4FormCollapse_Private(Blame(p, step), step->form, step->at, what));
}

static void RequireKnown(Graph *g, int f, const char *at, const char what[])
{
  if (HoldsVariables(g, f))
    Fail(g, at, "%s cannot depend on the unknown, on an unknown constant, or on the constant of a continuation", what);
}

void BVP4ActReal_Private(Parser *p, const Step *step)
{
  Graph      *g = p->g;
  const char *what = step->data;
  const int   f = g->nterms == step->form + 1 && IsFunction(&g->term[step->form]) ? g->term[step->form].coefficient : NODE_X;

  RequireKnown(g, f, step->at, what);
  if (!IsRealConstant(g, f)) Fail(g, step->at, "%s must be a finite, real constant", what);
}

/* The place that a real constant stands for. */
static PetscReal Snap(Graph *g, int f)
{
  return BVP4GraphSnap_Private(g, PetscRealPart(ValueOf(g, f)), g->node[f].size);
}

static PetscReal CheckPlace(Graph *g, PetscReal x, const char *at)
{
  if (!g->has_interval || (x >= g->a && x <= g->b)) return x;
  if (PetscAbsReal(x) == BVP4_HORIZON) Fail(g, at, "the interval has no end at %sinf", x < 0 ? "-" : "");
  Fail(g, at, "the condition's place x = %.16g is outside the interval [%.16g, %.16g]", (double)x, ShownEnd(g->a), ShownEnd(g->b));
  return x;
}

void BVP4ActPlace_Private(Parser *p, const Step *step)
{
  Graph          *g = p->g;
  Term           *term = &g->term[step->form];
  const PetscReal x = PetscRealPart(ValueOf(g, term->coefficient));

  term->x = CheckPlace(g, PetscAbsReal(x) == BVP4_HORIZON ? x : Snap(g, term->coefficient), step->at);
}

void BVP4ActSide_Private(Parser *p, const Step *step)
{
  const int place = p->g->term[step->form].coefficient;

  if (place != NODE_UNKNOWN && !IsConstant(p->g, place)) Fail(p->g, step->at, "a side, as in u(1+), is for a place that is a constant");
}

void BVP4ActBase_Private(Parser *p, const Step *step)
{
  const Term *base = &p->g->term[step->form];

  if (p->g->nterms == step->form + 1 && base->kind == TERM_FIELD && base->j == 0 && base->coefficient == NODE_ONE)
    Fail(p->g, step->at,
         "it is ambiguous whether this is a power or a derivative; write u^2 for the one, and primes, as in u'''', for the other");
}

/* Without an interval, replaces the form on top by a function that is not yet known. */
static PetscBool AwaitInterval(Graph *g, int form)
{
  if (g->has_interval) return PETSC_FALSE;
  g->nterms = form;
  PushFunction(g, NODE_UNKNOWN);
  return PETSC_TRUE;
}

void BVP4ActForce_Private(Parser *p, const Step *step)
{
  Graph      *g = p->g;
  const char *name = step->n == 2 ? "moment" : "shear";

  if (AwaitInterval(g, step->form)) return;
  if (g->term[step->form].kind != TERM_VALUE) Fail(g, step->at, "%s takes a constant place, as in %s(0)", name, name);
  g->term[step->form].order |= TAKEN_FORCE;
}

void BVP4ActDelta_Private(Parser *p, const Step *step)
{
  BVP4BuiltinPushDelta_Private(p->g, Pop(p->g), step->n);
}

void BVP4ActMultiply_Private(Parser *p, const Step *step)
{
  BVP4FormProduct_Private(Blame(p, step), step->form, step->n, PETSC_FALSE);
}

void BVP4ActDivide_Private(Parser *p, const Step *step)
{
  Graph    *g = Blame(p, step);
  const int divisor = BVP4FormCollapse_Private(g, step->n, step->at, "a denominator");

  if (divisor == NODE_ZERO) Fail(g, step->at, "this divides by zero, which is not finite");
  PushFunction(g, divisor);
  BVP4FormProduct_Private(g, step->form, step->n, PETSC_TRUE);
}

static PetscBool HoldsLambda(const Graph *g, int form)
{
  for (int k = form; k < g->nterms; k++)
    if (g->term[k].lambda) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* Multiplies out a power of the form on top, which holds lambda. */
static void RaiseForm(Graph *g, int form, int exponent)
{
  const PetscReal n = PetscRealPart(ValueOf(g, exponent));
  const int       product = g->nterms;

  if (!IsRealConstant(g, exponent) || n != PetscFloorReal(n) || n < 0 || n > BVP4_MAX_DEGREE)
    Fail(g, g->at, "a power of lambda must be a whole number from 0 to %d", BVP4_MAX_DEGREE);
  PushFunction(g, NODE_ONE);
  for (int round = 0; !g->failed && round < (int)n; round++) {
    const int factor = g->nterms;

    for (int k = form; k < product; k++) BVP4FormPush_Private(g, g->term[k]);
    BVP4FormMultiply_Private(g, product, factor, PETSC_FALSE);
  }
  BVP4FormReplace_Private(g, form, product);
}

void BVP4ActRaise_Private(Parser *p, const Step *step)
{
  Graph    *g = p->g;
  const int form = step->form, exponent = Pop(g);

  if (exponent == NODE_ONE) return;
  g->at = step->at;
  if (HoldsLambda(g, form) && !FormHoldsU(g, form) && !g->formulas && exponent != NODE_UNKNOWN) RaiseForm(g, form, exponent);
  else PushFunction(g, Pow(g, BVP4FormCollapse_Private(g, form, step->at, "a power"), exponent));
}

void BVP4ActCall_Private(Parser *p, const Step *step)
{
  Graph    *g = p->g;
  const int second = g->nterms > step->form + 1 ? Pop(g) : NONE;

  PushFunction(g, BVP4BuiltinApply_Private(g, step->data, Pop(g), second));
}

static int ValueAt(Graph *g, int f, int place, int side)
{
  if (!g->node[f].rough) return BVP4GraphCompose_Private(g, f, place);
  if (HoldsVariables(g, f) && IsRealConstant(g, place)) {
    const PetscReal x = Snap(g, place);

    if (x >= g->a && x <= g->b) return BVP4GraphPoint_Private(g, f, x, side);
  }
  return BVP4TableTake_Private(g, f, place, (PetscBool)(side == TAKEN_LEFT));
}

void BVP4ActTake_Private(Parser *p, const Step *step)
{
  Graph    *g = Blame(p, step);
  const int form = step->form, side = step->n & TAKEN_SIDE, place = Pop(g);
  PetscReal x;

  if (place == NODE_X) return;
  if (HoldsField(g, place) && !(step->n & TAKEN_BY_CALL))
    Fail(g, step->at,
         "it is ambiguous whether this bracket is a factor or an argument; write a product with *, and a function as f(x) = ...");
  if (g->nterms == form + 1 && IsFunction(&g->term[form]) && !FormHoldsU(g, form)) {
    const int value = ValueAt(g, g->term[form].coefficient, place, side);

    g->term[form].coefficient = value;
    return;
  }
  if (AwaitInterval(g, form)) return;
  RequireKnown(g, place, step->at, "a place");
  if (!IsRealConstant(g, place))
    Fail(g, step->at, "what holds u, lambda or a delta can be taken only at x or at a constant place; for a product, write *");
  x = CheckPlace(g, Snap(g, place), step->at);
  if (side && IsEnd(g, x)) Fail(g, step->at, "an end has only one side, so its place takes no sign");
  BVP4FormulaAt_Private(g, form, x, side);
}

void BVP4ActIntegrate_Private(Parser *p, const Step *step)
{
  Graph          *g = Blame(p, step);
  const PetscReal to = step->n ? PopPlace(g) : g->b, from = step->n ? PopPlace(g) : g->a;

  if (AwaitInterval(g, step->form)) return;
  if (from == to) Fail(g, step->at, "the two limits of this integral are the same");
  BVP4FormulaIntegrate_Private(g, step->form, PetscMin(from, to), PetscMax(from, to));
  if (from > to) BVP4FormNegate_Private(g, step->form, g->nterms);
}
