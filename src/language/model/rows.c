/* From the terms of the four conditions to their rows. */
#include "language/model/rows.h"
#include "language/graph/algebra.h"
#include "language/syntax/form.h"
#include "language/syntax/integral.h"

void BVP4RowsAddTerm_Private(const Graph *g, const Term *term, int side, int row, MixedRows *mixed)
{
  BVP4Rows *rows = &mixed->part[term->lambda][IsTaken(term, TAKEN_FORCE) ? BVP4_FORM_FORCES : BVP4_FORM_DERIVATIVES];

  if (term->j == NONE) rows->value[row] -= ValueOf(g, term->coefficient);
  else BVP4Side_Private(rows, side, row)[term->j] += ValueOf(g, term->coefficient);
}

static PetscBool ShearHoldsLambda(const Problem *problem)
{
  for (int k = 1; k <= problem->equation_degree; k++)
    if (problem->frame[FrameAxial(k)] != NODE_ZERO) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* Substitutes u''' = (V - dc u'' - P u' - v) / c and then u'' = (M - m) / c. What cannot be written so gets a weight that is not a number. */
static void WeighForces(Problem *problem, Integral *integral)
{
  Graph          *g = problem->g;
  const int      *frame = problem->frame, *d = integral->w[BVP4_FORM_DERIVATIVES];
  int            *w = integral->w[BVP4_FORM_FORCES];
  const PetscBool framed = (PetscBool)(problem->bracket && problem->text->has_equation);

  memcpy(w, d, sizeof(integral->w[0]));
  if (d[2] == NODE_ZERO && d[3] == NODE_ZERO) return;
  if (!framed || (d[3] != NODE_ZERO && ShearHoldsLambda(problem))) {
    w[0] = Constant(g, (PetscReal)NAN);
    return;
  }
  w[3] = Div(g, d[3], frame[FRAME_C]);
  w[2] = Div(g, Sub(g, d[2], Mul(g, w[3], frame[FRAME_DC])), frame[FRAME_C]);
  w[1] = Sub(g, d[1], Mul(g, w[3], frame[FRAME_P]));
  problem->moved[BVP4_FORM_FORCES][integral->row] +=
    BVP4GraphIntegrate_Private(g, Add(g, Mul(g, w[2], frame[FRAME_M]), Mul(g, w[3], frame[FRAME_V])), integral->from, integral->to);
}

static void AddIntegral(Problem *problem, int row, int count, const Term term[])
{
  Graph   *g = problem->g;
  Integral integral = {.row = row, .from = term->x, .to = UpperLimit(g, term)};

  for (int k = 0; k < count; k++) integral.w[BVP4_FORM_DERIVATIVES][term[k].j] = term[k].coefficient;
  g->at = term->at;
  if (problem->nintegrals == MAX_INTEGRALS)
    Fail(g, g->at, "the conditions may hold at most %d integrals with different limits", MAX_INTEGRALS);
  WeighForces(problem, &integral);
  if (BVP4GraphReserve_Private(g, &problem->integral, &problem->room.integral, problem->nintegrals + 1, sizeof(Integral)))
    problem->integral[problem->nintegrals++] = integral;
}

/* Whether two terms are taken at the same place and from the same side, or between the same limits. */
static PetscBool TakenAlike(const Term *p, const Term *q)
{
  return (PetscBool)(p->kind == q->kind && p->x == q->x && p->offset == q->offset && (p->order | TAKEN_FORCE) == (q->order | TAKEN_FORCE));
}

static void AddRow(Problem *problem, Condition c, int row)
{
  Graph    *g = problem->g;
  PetscBool shear[2] = {PETSC_FALSE, PETSC_FALSE};

  problem->bordered[row] = (PetscBool)(c.role == ROLE_BORDER);
  for (int k = c.first, stop = c.first + c.count, alike; k < stop; k += alike) {
    const Term *term = &problem->term[k];
    const int   end = term->x == g->b;

    if (term->lambda && c.role == ROLE_BORDER)
      Fail(g, term->at,
           "lambda cannot stand in a condition that holds a value inside or an integral; only the ends and interfaces take it");
    alike = 1;
    if (term->kind == TERM_VALUE && (IsTaken(term, TAKEN_INTEGRAL) || !IsEnd(g, term->x))) {
      while (k + alike < stop && TakenAlike(term, term + alike) && !term[alike].lambda) alike++;
      if (IsTaken(term, TAKEN_INTEGRAL)) AddIntegral(problem, row, alike, term);
      else AddCondition(problem, (Condition){ROLE_POINT, k, alike, row, term->x, term->at});
      continue;
    }
    BVP4RowsAddTerm_Private(g, term, end, row, problem->ends);
    /* u''' comes first. Beside it u' is the axial part of the shear, and holds no slope. */
    if (term->j == 3) shear[end] = PETSC_TRUE;
    if (term->j == 0 || (term->j == 1 && !shear[end])) problem->held[end][term->j] = PETSC_TRUE;
  }
}

void BVP4ProblemRows_Private(Problem *problem)
{
  int kept = 0;

  ClearRows(problem, problem->ends);
  for (int k = 0, row = 0; k < problem->nconditions && !problem->g->failed; k++) {
    if (problem->condition[k].role <= ROLE_BORDER) AddRow(problem, problem->condition[k], row++);
    else problem->condition[kept++] = problem->condition[k];
  }
  problem->nconditions = kept;
}
