/* Which conditions are the four that the equation needs, and which are joints. */
#include "language/model/roles.h"
#include "language/syntax/form.h"

static int CompareSerials(const void *p, const void *q)
{
  return ((const Condition *)p)->serial - ((const Condition *)q)->serial;
}

static int ComparePlaces(const void *p, const void *q)
{
  const PetscReal x = ((const Condition *)p)->x, y = ((const Condition *)q)->x;

  return x != y ? (x > y) - (x < y) : CompareSerials(p, q);
}

void BVP4ProblemSortByPlace_Private(Problem *problem)
{
  if (problem->nconditions) qsort(problem->condition, (size_t)problem->nconditions, sizeof(Condition), ComparePlaces);
}

static PetscBool HasSide(const Problem *problem, const Condition *c)
{
  for (int k = c->first; k < c->first + c->count; k++)
    if (IsTaken(&problem->term[k], TAKEN_SIDE)) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* The j of a condition that sets u^(j) alone, at a place inside; or NONE. The moment counts as u''. */
static int SoleDerivative(const Problem *problem, const Condition *c)
{
  int j = NONE;

  if (c->role != ROLE_BORDER || IsEnd(problem->g, c->x) || HasSide(problem, c)) return NONE;
  for (const Term *term = problem->term + c->first; term < problem->term + c->first + c->count; term++) {
    if (term->j == NONE) continue;
    if (j != NONE || term->lambda) return NONE;
    j = term->j;
  }
  return j;
}

static PetscBool MayBeJoint(const Problem *problem, const Condition *c)
{
  const int j = SoleDerivative(problem, c);

  return (PetscBool)(j == 0 || j == 1);
}

/* Four conditions at one place are an interface, if some of them tell its sides apart. */
static void FindInterfaces(Problem *problem)
{
  Condition *const stop = problem->condition + problem->nconditions;

  BVP4ProblemSortByPlace_Private(problem);
  for (Condition *first = problem->condition, *next; first < stop; first = next) {
    int count = 0, sided = 0;

    for (next = first; next < stop && next->x == first->x; next++) {
      count += next->role == ROLE_BORDER;
      sided += next->role == ROLE_BORDER && HasSide(problem, next);
    }
    if (IsEnd(problem->g, first->x) || !sided || count < 4) continue;
    if (count > 4)
      Fail(problem->g, first->at, "an interface takes four conditions, and there are %d at x = %.15g", count, (double)first->x);
    for (Condition *c = first; c < next; c++)
      if (c->role == ROLE_BORDER) c->role = ROLE_INTERFACE;
  }
  qsort(problem->condition, (size_t)problem->nconditions, sizeof(Condition), CompareSerials);
}

static int CountRole(const Problem *problem, Role role)
{
  int count = 0;

  for (int k = 0; k < problem->nconditions; k++) count += problem->condition[k].role == role;
  return count;
}

/* What the conditions at the ends count as, if an open end counts as two. That takes in the limits at an infinite end, and the shear at
   a singular one. */
static int CountEnds(const Problem *problem)
{
  const Graph *g = problem->g;
  PetscBool    open[2] = {(PetscBool)(problem->end[0] != BVP4_END_PLAIN), (PetscBool)(problem->end[1] != BVP4_END_PLAIN)};
  int          count = 0;

  for (const Condition *c = problem->condition; c < problem->condition + problem->nconditions; c++) {
    const Term *term;
    int         end;

    if (c->role != ROLE_END) continue;
    for (term = problem->term + c->first; term->j == NONE;) term++;
    end = term->x == g->b;
    if (IsInfiniteEnd(g, term->x)) open[end] = PETSC_TRUE;
    else if (!IsTaken(term, TAKEN_FORCE) || problem->end[end] != BVP4_END_REGULAR) count++;
  }
  return count + 2 * (open[0] + open[1]);
}

/* Whether some conditions count as many as they exclude solutions, which the solver finds out. */
static PetscBool HasOpenEnd(const Problem *problem)
{
  return (PetscBool)(IsUnbounded(problem->g) || problem->end[0] != BVP4_END_PLAIN || problem->end[1] != BVP4_END_PLAIN);
}

/* When the ends have their four conditions, a value of u or u' inside is a support or a held slope. */
static void FindSupports(Problem *problem)
{
  const int ends = CountEnds(problem), inside = CountRole(problem, ROLE_BORDER);

  for (Condition *c = problem->condition; c < problem->condition + problem->nconditions; c++) {
    if (!MayBeJoint(problem, c)) continue;
    if (ends == problem->needed) c->role = SoleDerivative(problem, c) ? ROLE_SLOPE : ROLE_SUPPORT;
    else if (HasOpenEnd(problem) && ends + inside > problem->needed) {
      Fail(problem->g, c->at,
           "it is ambiguous whether this is a support or one of the four conditions: with an open end counted as two, the ends have %d; "
           "support(c) and clamped(c) are always joints",
           ends);
    }
  }
}

/* What may have been meant, where there are too many rows. */
static const char *ExplainExcess(const Problem *problem)
{
  const char *hint = "";

  for (const Condition *c = problem->condition; c < problem->condition + problem->nconditions; c++) {
    if (c->role == ROLE_BORDER && HasSide(problem, c)) return "; an interface needs four conditions at its place";
    if (SoleDerivative(problem, c) == 2) return "; a beam has no moment at a hinge, which is hinge(c)";
    if (MayBeJoint(problem, c)) hint = "; a value of u or u' inside is a support only when the ends have their four";
  }
  return hint;
}

static const char *ExplainLack(const Problem *problem)
{
  const Graph *g = problem->g;

  for (int k = problem->springs; k < g->nterms; k++)
    if (IsEnd(g, g->term[k].x)) return "; an end that rests on a spring also needs free(c)";
  return "";
}

void BVP4ProblemRoles_Private(Problem *problem, const char *last)
{
  const char *fifth = NULL;
  int         count = 0;

  if (problem->g->failed) return;
  if (CountRole(problem, ROLE_BORDER)) {
    FindInterfaces(problem);
    FindSupports(problem);
  }
  for (const Condition *c = problem->condition; c < problem->condition + problem->nconditions; c++)
    if (c->role <= ROLE_BORDER && ++count == problem->needed + 1) fifth = c->at;
  if (count == problem->needed || (count < problem->needed && HasOpenEnd(problem))) return;
  if (problem->needed > 4)
    Fail(problem->g, fifth ? fifth : last,
         "the equation needs four conditions and each unknown constant one more, %d in all, and there %s %d", problem->needed,
         count == 1 ? "is" : "are", count);
  Fail(
    problem->g, fifth ? fifth : last,
    "a fourth-order equation needs four %sconditions, and there %s %d (at an end clamped, pinned, free and guided count as two, periodic "
    "as four, and support, hinge and spring not at all)%s",
    CountRole(problem, ROLE_BORDER) ? "" : "end ", count == 1 ? "is" : "are", count, fifth ? ExplainExcess(problem) : ExplainLack(problem));
}
