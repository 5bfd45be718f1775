/* The algebra of linear forms. */
#include "language/syntax/form.h"
#include "language/graph/calculus.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"
#include "language/graph/sums.h"
#include "language/graph/switches.h"
#include "language/tables/cover.h"
#include "language/graph/variables.h"

enum {
  FEW_TERMS = 16 /* are sorted by insertion and summed on the stack */
};

void BVP4FormPush_Private(Graph *g, Term term)
{
  if (g->nterms == MAX_NODES) BVP4GraphTooLarge_Private(g);
  if (!BVP4GraphSpend_Private(g, 1) || !BVP4GraphReserve_Private(g, &g->term, &g->room.term, g->nterms + 1, sizeof(Term))) return;
  g->term[g->nterms++] = term;
}

void BVP4FormReplace_Private(Graph *g, int form, int result)
{
  if (g->failed) return;
  if (g->nterms > result) memmove(g->term + form, g->term + result, (size_t)(g->nterms - result) * sizeof(Term));
  g->nterms -= result - form;
  BVP4FormCollect_Private(g, form);
}

static int CompareKinds(const Term *p, const Term *q)
{
  if (IsImpulse(p) != IsImpulse(q)) return IsImpulse(p) ? 1 : -1;
  if (p->kind != q->kind && !IsImpulse(p)) return (int)p->kind - (int)q->kind;
  if (p->x != q->x) return p->x < q->x ? -1 : 1;
  if (p->kind != q->kind) return (int)p->kind - (int)q->kind;
  if (p->lambda != q->lambda) return p->lambda - q->lambda;
  if (p->restrains != q->restrains) return p->restrains ? 1 : -1;
  if (p->order != q->order) return q->order - p->order;
  if (IsTaken(p, TAKEN_INTEGRAL) && p->offset != q->offset) return p->offset - q->offset;
  if (p->j + p->m != q->j + q->m) return (q->j + q->m) - (p->j + p->m);
  return q->m - p->m;
}

static int CompareTerms(const void *p, const void *q)
{
  const int order = CompareKinds(p, q);

  return order ? order : ((const Term *)p)->serial - ((const Term *)q)->serial;
}

/* Like terms keep their order. */
static void SortTerms(int count, Term term[])
{
  if (count > FEW_TERMS) {
    for (int k = 0; k < count; k++) term[k].serial = k;
    qsort(term, (size_t)count, sizeof(Term), CompareTerms);
    return;
  }
  for (int k = 1; k < count; k++) {
    const Term next = term[k];
    int        i = k;

    for (; i > 0 && CompareKinds(&term[i - 1], &next) > 0; i--) term[i] = term[i - 1];
    term[i] = next;
  }
}

void BVP4FormCollect_Private(Graph *g, int form)
{
  const int count = g->nterms - form;
  int       few[FEW_TERMS], *like = few, top = form;

  if (count < 2 || !BVP4GraphSpend_Private(g, 4.0 * count)) return;
  if (count > FEW_TERMS && !BVP4GraphCall_Private(g, PetscMalloc1(count, &like))) return;
  SortTerms(count, g->term + form);
  for (int k = form, n; k < g->nterms; k += n) {
    for (n = 0; k + n < g->nterms && (!n || !CompareKinds(&g->term[k], &g->term[k + n])); n++) like[n] = g->term[k + n].coefficient;

    g->term[top] = g->term[k];
    g->term[top++].coefficient = n > 1 ? BVP4GraphSum_Private(g, n, like) : like[0];
  }
  g->nterms = top;
  if (like != few) (void)BVP4GraphCall_Private(g, PetscFree(like));
}

void BVP4FormNegate_Private(Graph *g, int from, int to)
{
  if (!BVP4GraphSpend_Private(g, to - from)) return;
  for (int k = from; k < to; k++) g->term[k].coefficient = Neg(g, g->term[k].coefficient);
}

/* The size of the numbers that the place x is rounded with. */
static PetscReal PlaceSize(const Graph *g, PetscReal x)
{
  const PetscReal a = IsInfiniteEnd(g, g->a) ? x : g->a, b = IsInfiniteEnd(g, g->b) ? x : g->b;

  return PetscMax(PetscAbsReal(a), PetscAbsReal(b));
}

/* A continuous function's limits differ by its own rounding, and by its slope times the rounding of the place. */
static PetscBool Agree(const Graph *g, PetscReal x, PetscScalar left, PetscScalar right, PetscScalar left_slope, PetscScalar right_slope)
{
  const PetscReal slopes = PetscAbsScalar(left_slope) + PetscAbsScalar(right_slope);
  const PetscReal size = PetscAbsScalar(left) + PetscAbsScalar(right) + (IsFinite(slopes) ? PlaceSize(g, x) * slopes : 0);

  return (PetscBool)(left == right || (IsFinite(size) && PetscAbsScalar(right - left) <= 8 * PETSC_MACHINE_EPSILON * size));
}

PetscBool BVP4GraphContinuousAt_Private(Graph *g, int f, PetscReal x, PetscScalar *value)
{
  PetscScalar left;
  int         slope;

  *value = BVP4CoverSample_Private(g, f, (PetscBool)(x == g->b), x);
  if (!g->node[f].rough || IsEnd(g, x)) return PETSC_TRUE;
  left = BVP4CoverSample_Private(g, f, PETSC_TRUE, x);
  if (left == *value || PetscIsNanScalar(*value)) return PETSC_TRUE;
  slope = Derivative(g, f);
  return Agree(g, x, left, *value, SampleAt(g, slope, PETSC_TRUE, x), SampleAt(g, slope, PETSC_FALSE, x));
}

/* Distinct numbers between 0 and 1, where most functions are defined. */
static int SomeNumber(Graph *g, int f, PETSC_UNUSED void *ctx)
{
  return g->node[f].op == OP_VARIABLE ? Constant(g, 1 / (PETSC_PI + (PetscReal)g->node[f].n)) : NONE;
}

int BVP4GraphTypical_Private(Graph *g, int f)
{
  if (!HoldsVariables(g, f)) return f;
  if (g->node[f].typical == NONE) {
    const int typical = BVP4GraphSubstitute_Private(g, f, SomeNumber, NULL);

    g->node[f].typical = typical;
  }
  return g->node[f].typical;
}

/* Pushes the delta that the derivative of the term has at each jump of its coefficient. */
static void PushJumps(Graph *g, Term term)
{
  const int    f = BVP4GraphTypical_Private(g, term.coefficient), slope = Derivative(g, f);
  const int    typed = term.coefficient;
  PetscReal   *x = NULL;
  PetscScalar *y = NULL; /* f from the left and the right, then f' likewise */
  const int    n = BVP4GraphBreakpoints_Private(g, 1, &f, 0, &x);

  BVP4CoverTables_Private(g, 1, &f, g->a, g->b); /* or it may have jumps that are not known */
  if (n && BVP4GraphCall_Private(g, PetscMalloc1(4 * n, &y))) {
    for (int k = 0; k < 4; k++) BVP4GraphSample_Private(g, k < 2 ? f : slope, (PetscBool)(k % 2 == 0), n, x, y + k * n);
    term.kind = TERM_DELTA;
    for (int k = 0; k < n; k++) {
      if (Agree(g, x[k], y[k], y[n + k], y[2 * n + k], y[3 * n + k])) continue;
      term.x = x[k];
      if (f == typed) term.coefficient = Constant(g, y[n + k] - y[k]);
      else
        term.coefficient = Sub(g, BVP4GraphPoint_Private(g, typed, x[k], TAKEN_RIGHT), BVP4GraphPoint_Private(g, typed, x[k], TAKEN_LEFT));
      BVP4FormPush_Private(g, term);
    }
  }
  (void)BVP4GraphCall_Private(g, PetscFree(x));
  (void)BVP4GraphCall_Private(g, PetscFree(y));
}

/* Pushes the derivative of a term with m = 0, by the product rule. */
static void PushDerivative(Graph *g, Term term, PetscBool jumps)
{
  if (term.kind == TERM_VALUE) {
    Fail(g, g->at, "primes go before the place, as in u'(0)");
  } else if (term.kind == TERM_DOUBLET) {
    if (term.coefficient != NODE_ZERO) Fail(g, g->at, "this gives delta'' at x = %.15g; only delta and delta' are loads", (double)term.x);
  } else if (term.kind == TERM_DELTA) {
    term.kind = TERM_DOUBLET;
    BVP4FormPush_Private(g, term);
  } else {
    Term higher = term;

    higher.j++;
    if (term.j != NONE) BVP4FormPush_Private(g, higher);
    if (jumps && g->node[term.coefficient].rough) PushJumps(g, term);
    term.coefficient = Derivative(g, term.coefficient);
    if (term.coefficient != NODE_ZERO || term.j == NONE) BVP4FormPush_Private(g, term);
  }
}

/* The order of the highest derivative of u in the terms from `from` up to `to`, point terms aside; or NONE. */
static int HighestOrder(const Graph *g, int from, int to)
{
  int highest = NONE;

  for (const Term *term = g->term + from; term < g->term + to; term++)
    if (term->kind == TERM_FIELD && (term->j != NONE || HoldsField(g, term->coefficient)))
      highest = PetscMax(highest, PetscMax(term->j, OrderOf(g, term->coefficient)) + term->m);
  return highest;
}

void BVP4FormDifferentiate_Private(Graph *g, int form)
{
  const int top = g->nterms, highest = HighestOrder(g, form, top);

  if (highest == 4) Fail(g, g->at, "this is a fifth derivative of u, so the equation is not of order four");
  for (int k = form; k < top && !g->failed; k++) {
    Term            term = g->term[k];
    const PetscBool holds_u = (PetscBool)(term.kind == TERM_FIELD && (term.j != NONE || HoldsField(g, term.coefficient)));

    if (IsFunction(&term) && !holds_u && highest != NONE) {
      term.kind = TERM_OFFSET;
      term.order = highest;
    }
    if (term.kind == TERM_OFFSET) term.order++;
    if (term.kind == TERM_OFFSET || (holds_u && (term.m || !IsUniform(g, term.coefficient)))) {
      term.m++;
      BVP4FormPush_Private(g, term);
    } else PushDerivative(g, term, PETSC_TRUE);
  }
  BVP4FormReplace_Private(g, form, top);
}

void BVP4FormPushExpanded_Private(Graph *g, Term term, PetscBool jumps)
{
  const int form = g->nterms, m = term.m;

  term.m = term.order = 0;
  if (term.kind == TERM_OFFSET) term.kind = TERM_FIELD;
  BVP4FormPush_Private(g, term);
  for (int round = 0; round < m; round++) {
    const int top = g->nterms;

    for (int k = form; k < top && !g->failed; k++) PushDerivative(g, g->term[k], jumps);
    BVP4FormReplace_Private(g, form, top);
  }
}

static int WeightAt(Graph *g, int f, PetscReal x)
{
  PetscScalar value;

  if (!BVP4GraphContinuousAt_Private(g, BVP4GraphTypical_Private(g, f), x, &value)) {
    Fail(g, g->at, "a point load at x = %.15g is multiplied by a function that jumps there (or, for delta', has a corner)", (double)x);
  }
  return HoldsVariables(g, f) ? BVP4GraphPoint_Private(g, f, x, 0) : Constant(g, value);
}

/* h delta = h(x) delta and h delta' = h(x) delta' - h'(x) delta, for h = f u^(j). */
static void PushImpulseTimes(Graph *g, Term impulse, int f, int j)
{
  const int weight = impulse.coefficient;

  impulse.coefficient = Mul(g, weight, WeightAt(g, f, impulse.x));
  if (j != NONE) impulse.j = j;
  BVP4FormPush_Private(g, impulse);
  if (impulse.kind != TERM_DOUBLET) return;
  impulse.kind = TERM_DELTA;
  if (j != NONE) {
    Term higher = impulse;

    higher.j++;
    higher.coefficient = Neg(g, higher.coefficient);
    BVP4FormPush_Private(g, higher);
  }
  impulse.coefficient = Neg(g, Mul(g, weight, WeightAt(g, Derivative(g, f), impulse.x)));
  if (impulse.coefficient != NODE_ZERO) BVP4FormPush_Private(g, impulse);
}

static PetscBool IsScalar(const Graph *g, const Term *term)
{
  return (PetscBool)(term->kind == TERM_FIELD && term->j == NONE && IsUniform(g, term->coefficient));
}

static void PushProduct(Graph *g, Term p, Term q, PetscBool divide)
{
  if (p.lambda + q.lambda > BVP4_MAX_DEGREE) Fail(g, g->at, "the highest power of lambda is %d", BVP4_MAX_DEGREE);
  if (p.kind != TERM_FIELD && q.kind != TERM_FIELD) Fail(g, g->at, "a product of two deltas has no meaning");
  if (g->failed) return;
  if (q.m || q.kind != TERM_FIELD) {
    PushProduct(g, q, p, PETSC_FALSE); /* a divisor is a plain function, so this is a product */
  } else if (p.m && !IsScalar(g, &q)) {
    const int form = g->nterms;
    int       top;

    BVP4FormPushExpanded_Private(g, p, PETSC_TRUE);
    top = g->nterms;
    for (int k = form; k < top && !g->failed; k++) PushProduct(g, g->term[k], q, divide);
    BVP4FormReplace_Private(g, form, top);
  } else {
    p.lambda += q.lambda;

    if (q.j != NONE) p.at = q.at;
    if (IsImpulse(&p) && p.j != NONE && q.j != NONE) {
      q.coefficient = Mul(g, q.coefficient, Variable(g, q.j));
      q.j = NONE;
    }
    if (IsImpulse(&p) && HoldsField(g, q.coefficient)) p.restrains = PETSC_TRUE;
    if (IsImpulse(&p) && !IsScalar(g, &q)) {
      PushImpulseTimes(g, p, divide ? Div(g, NODE_ONE, q.coefficient) : q.coefficient, q.j);
      return;
    }
    p.j = PetscMax(p.j, q.j);
    p.coefficient = divide ? Div(g, p.coefficient, q.coefficient) : Mul(g, p.coefficient, q.coefficient);
    BVP4FormPush_Private(g, p);
  }
}

void BVP4FormMultiply_Private(Graph *g, int first, int second, PetscBool divide)
{
  const int       top = g->nterms;
  const PetscBool holds_u[2] = {(PetscBool)(HighestOrder(g, first, second) != NONE), (PetscBool)(HighestOrder(g, second, top) != NONE)};

  for (int p = first; p < second && !g->failed; p++) {
    for (int q = second; q < top && !g->failed; q++) {
      Term s = g->term[p], t = g->term[q];

      if (IsImpulse(&s) && IsFunction(&t) && holds_u[1]) s.restrains = PETSC_TRUE;
      if (IsImpulse(&t) && IsFunction(&s) && holds_u[0]) t.restrains = PETSC_TRUE;

      if ((s.m && t.kind != TERM_FIELD) || (t.m && s.kind != TERM_FIELD)) {
        Fail(g, g->at, "the derivative of a bracket that holds u cannot be multiplied by a delta");
      }
      PushProduct(g, s, t, divide);
    }
  }
  BVP4FormReplace_Private(g, first, top);
}

PetscScalar BVP4GraphValueAt_Private(Graph *g, int f, PetscReal x, int side, const char *at)
{
  PetscScalar value;

  if (IsConstant(g, f)) return ValueOf(g, f);
  if (IsInfiniteEnd(g, x)) Fail(g, at, "at an infinite end, only u and its derivatives have limits; this depends on x besides");
  if (side || IsEnd(g, x)) return BVP4CoverSample_Private(g, f, (PetscBool)(side == TAKEN_LEFT), x);
  if (!BVP4GraphContinuousAt_Private(g, f, x, &value))
    Fail(g, at, "this jumps at x = %.15g; choose a side, as in u(%.15g-) or u(%.15g+)", (double)x, (double)x, (double)x);
  return value;
}

void BVP4FormAt_Private(Graph *g, int form, PetscReal x, int side)
{
  int top = g->nterms;

  for (int k = form; k < top && !g->failed; k++) {
    if (g->term[k].kind == TERM_VALUE) Fail(g, g->at, "this is a value at a place already");
    BVP4FormPushExpanded_Private(g, g->term[k], PETSC_FALSE);
  }
  BVP4FormReplace_Private(g, form, top);
  top = g->nterms;
  for (int k = form; k < top && !g->failed; k++) {
    Term term = g->term[k];

    if (IsImpulse(&term)) {
      if (term.x == x) Fail(g, g->at, "a delta has no value at its own place");
      continue;
    }
    term.coefficient = Constant(g, BVP4GraphValueAt_Private(g, term.coefficient, x, side, g->at));
    if (term.j != NONE) {
      term.kind = TERM_VALUE;
      term.order = side;
      term.x = x;
    }
    BVP4FormPush_Private(g, term);
  }
  BVP4FormReplace_Private(g, form, top);
}

static void PushDelta(Graph *g, PetscReal x, PetscReal slope)
{
  BVP4FormPush_Private(g, (Term){.kind = TERM_DELTA, .j = NONE, .coefficient = Constant(g, 1 / PetscAbsReal(slope)), .x = x, .at = g->at});
}

static void DropDelta(Graph *g)
{
  if (g->loads < 64) g->dropped |= (uint64_t)1 << g->loads;
  PushFunction(g, NODE_ZERO);
}

/* delta(f) is the sum of delta(x - c) / |f'(c)| over the roots c. A root counts as simple if f' keeps half its value nearby. */
static void PushDeltasAtRoots(Graph *g, int f)
{
  const int step = BVP4GraphStep_Private(g, f), slope = Derivative(g, f), form = g->nterms;

  PetscReal *x = NULL;
  const int  n = BVP4GraphBreakpoints_Private(g, 1, &step, 0, &x);

  for (int k = -1; k <= n && !g->failed; k++) {
    const PetscReal c = k < 0 ? g->a : k < n ? x[k] : g->b;
    const PetscReal near = 16 * PETSC_MACHINE_EPSILON * PlaceSize(g, c);
    const PetscReal aside = PETSC_SQRT_MACHINE_EPSILON * (IsUnbounded(g) ? PetscMax(PetscAbsReal(c), 1) : g->b - g->a) + near;
    PetscScalar     value, rate;
    PetscBool       smooth, root;

    if (IsInfiniteEnd(g, c)) continue;
    smooth = (PetscBool)(BVP4GraphContinuousAt_Private(g, f, c, &value) & BVP4GraphContinuousAt_Private(g, slope, c, &rate));
    root = (PetscBool)(PetscAbsScalar(value) <= near * PetscAbsScalar(rate) && (IsFinite(rate) || value == 0));
    if (IsEnd(g, c) && !root) continue;
    if (!smooth || !root ||
        !(PetscAbsScalar(SampleAt(g, slope, PETSC_FALSE, c + (k < n ? aside : -aside)) - rate) < PetscAbsScalar(rate) / 2)) {
      Fail(g, g->at, "the argument of delta must cross zero with a finite, nonzero slope; at x = %.15g it does not", (double)c);
    }
    PushDelta(g, c, PetscRealPart(rate));
  }
  if (g->nterms == form && g->drops_loads) DropDelta(g);
  else if (g->nterms == form)
    Fail(g, g->at, "the argument of delta does not cross zero in the interval [%.15g, %.15g]", ShownEnd(g->a), ShownEnd(g->b));
  (void)BVP4GraphCall_Private(g, PetscFree(x));
}

void BVP4FormDelta_Private(Graph *g, int f)
{
  PetscReal root, slope;

  if (!g->has_interval) PushFunction(g, NODE_UNKNOWN);
  else if (HoldsVariables(g, f))
    Fail(g, g->at, "the place of a delta cannot depend on the unknown, on an unknown constant, or on the constant of a continuation");
  else if (IsConstant(g, f)) Fail(g, g->at, "the argument of delta must depend on x: a point load at c is delta(x - c)");
  else if (!BVP4GraphLinearRoot_Private(g, f, &root, &slope)) PushDeltasAtRoots(g, f);
  else if (root >= g->a && root <= g->b) PushDelta(g, root, slope);
  else if (g->drops_loads) DropDelta(g);
  else Fail(g, g->at, "the point load at x = %.15g is outside the interval [%.15g, %.15g]", (double)root, ShownEnd(g->a), ShownEnd(g->b));
  g->loads++;
}
