/* If f stays within r of a constant on the disc around a piece, the Gauss rule with n nodes is off by less than 4 r / RATE^(2n - 1) times
   the piece's width. Pieces are halved until that is below rounding, so no narrow feature is missed. */
#include "language/syntax/integral.h"
#include "language/graph/algebra.h"
#include "language/graph/enclose.h"
#include "language/graph/pieces.h"
#include "language/syntax/form.h"
#include "language/tables/cover.h"
#include <petscdt.h>

enum {
  NODES = 3 * sizeof(PetscReal), /* RATE^(2n - 1) is then far above 1 / epsilon */
  MOST_HALVINGS = 20000,         /* a singularity takes a few hundred, and a wave one for each period */
  MOST_ROUNDINGS = 64            /* of the integral of |f|, that the pieces without a bound may hold */
};

typedef struct {
  Graph    *g;
  Program   program;
  PetscReal t[NODES], w[NODES];
  PetscReal narrowest; /* near x = 0, where rounding does not end the halving */
  int       halvings;
  Twofold   sum;
  PetscReal size, doubt; /* the integral of |f| over the pieces so far, and over those of them without a bound */
} Quadrature;

static void AddPiece(Quadrature *q, PetscReal left, PetscReal right)
{
  const PetscReal half = (right - left) / 2, middle = left + half;
  PetscReal       x[NODES], size = 0, error;
  PetscScalar     y[NODES] = {0}, sum = 0;
  BVP4Disc        disc;
  PetscBool       bounded, divisible;

  if (!BVP4GraphSpend_Private(q->g, NODES + q->program.length)) return;
  for (int k = 0; k < NODES; k++) x[k] = middle + half * q->t[k];
  BVP4ProgramRun_Private(q->g, &q->program, PETSC_FALSE, NODES, x, (PetscScalar *const[]){y});
  for (int k = 0; k < NODES; k++) {
    sum += half * q->w[k] * y[k];
    size += half * q->w[k] * PetscAbsScalar(y[k]);
  }
  BVP4ProgramEnclose_Private(q->g, &q->program, left, right, &disc);
  error = 8 * half * disc.radius / PetscPowRealInt(BVP4_DISC_RATE, 2 * NODES - 1);
  bounded = (PetscBool)(error <= PETSC_MACHINE_EPSILON * PetscMax(size, q->size / MOST_HALVINGS));
  divisible = (PetscBool)(half > PetscMax(q->narrowest, 4 * PETSC_MACHINE_EPSILON * PetscAbsReal(middle)));
  if (!bounded && divisible && q->halvings++ < MOST_HALVINGS) {
    AddPiece(q, left, middle);
    AddPiece(q, middle, right);
    return;
  }
  q->sum = Plus(q->sum, Exactly(sum));
  q->size += size;
  if (!bounded) q->doubt += size;
}

PetscScalar BVP4GraphIntegrate_Private(Graph *g, int f, PetscReal from, PetscReal to)
{
  Quadrature q = {.g = g, .narrowest = (to - from) * PetscSqr(PETSC_MACHINE_EPSILON)};
  PetscReal *x = NULL, left = from;
  int        count;

  if (IsConstant(g, f)) return ValueOf(g, f) * (to - from);
  if (g->node[f].opaque)
    Fail(g, g->at, "the part of an integral that does not hold u cannot hold a function of the program's; give its value");
  count = BVP4GraphBreakpoints_Private(g, 1, &f, 0, &x);
  BVP4ProgramCompile_Private(g, 1, &f, &q.program);
  (void)BVP4GraphCall_Private(g, PetscDTGaussQuadrature(NODES, -1, 1, q.t, q.w));
  for (int k = 0; k <= count && !g->failed; k++) {
    const PetscReal right = k < count ? PetscMin(x[k], to) : to;

    if (right <= left) continue;
    AddPiece(&q, left, right);
    left = right;
  }
  (void)BVP4GraphCall_Private(g, BVP4ProgramFree_Private(&q.program));
  (void)BVP4GraphCall_Private(g, PetscFree(x));
  if (!IsFinite(q.size) || q.halvings > MOST_HALVINGS || q.doubt > MOST_ROUNDINGS * PETSC_MACHINE_EPSILON * q.size)
    Fail(g, g->at,
         "the part of this integral that does not hold u is too singular, or oscillates too fast, to be found to the working precision");
  return q.sum.high;
}

void BVP4FormIntegrate_Private(Graph *g, int form, PetscReal from, PetscReal to)
{
  int top = g->nterms;

  for (int k = form; k < top && !g->failed; k++) {
    if (g->term[k].kind == TERM_VALUE) BVP4FormPush_Private(g, g->term[k]);
    else BVP4FormPushExpanded_Private(g, g->term[k], PETSC_TRUE);
  }
  BVP4FormReplace_Private(g, form, top);
  top = g->nterms;
  for (int k = form; k < top && !g->failed; k++) {
    Term term = g->term[k];

    if (IsImpulse(&term)) Fail(g, g->at, "an integral takes no delta, nor the derivative of a jump; write the value at that place");
    BVP4CoverTables_Private(g, 1, &term.coefficient, from, to);
    BVP4CoverSlopes_Private(g, 1, &term.coefficient);
    if (term.kind == TERM_FIELD && term.j != NONE) {
      term.kind = TERM_VALUE;
      term.order = TAKEN_INTEGRAL;
      term.x = from;
      term.offset = Constant(g, to);
    } else if (IsTaken(&term, TAKEN_INTEGRAL)) term.coefficient = Mul(g, Constant(g, to - from), term.coefficient);
    else term.coefficient = Constant(g, BVP4GraphIntegrate_Private(g, term.coefficient, from, to));
    BVP4FormPush_Private(g, term);
  }
  BVP4FormReplace_Private(g, form, top);
}
