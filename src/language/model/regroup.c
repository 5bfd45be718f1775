/* With smooth coefficients, a4 u'''' + a3 u''' + a2 u'' + a1 u' is (a4 u'')'' + (P u')' for P = a2 - a4'', if a3 = 2 a4' and a1 = P'. */
#include "language/model/regroup.h"
#include "language/graph/calculus.h"
#include "language/graph/program.h"
#include "language/graph/spikes.h"
#include "language/syntax/form.h"

enum {
  POINTS = 1024,    /* they see every feature that the search for spikes leaves to the solver */
  FIRST_POINTS = 4, /* settle it for nearly every equation that is no beam */
  ROUNDINGS = 256   /* by which two ways to write a derivative may differ */
};

PetscBool BVP4IsBeamTerm_Private(const Graph *g, const Term *term)
{
  const int order = term->j + term->m;

  if (term->kind != TERM_FIELD || term->j == NONE || term->coefficient == NODE_ZERO || !order) return PETSC_TRUE;
  return (PetscBool)(order % 2 == 0 && (term->j == term->m || IsConstant(g, term->coefficient)));
}

/* Spread by the golden ratio, so that no period hides between them. Toward an infinite end the distances span 2^-16 to 2^16. */
static PetscReal SamplePoint(const Graph *g, int k)
{
  const PetscReal turns = (PetscReal)(k + 1) * (PetscSqrtReal(5) - 1) / 2, t = turns - PetscFloorReal(turns);
  const PetscReal distance = IsUnbounded(g) ? PetscPowReal(2, 32 * t - 16) : 0;

  if (!IsUnbounded(g)) return g->a + (g->b - g->a) * t;
  if (!IsInfiniteEnd(g, g->a)) return g->a + distance;
  if (!IsInfiniteEnd(g, g->b)) return g->b - distance;
  return k % 2 ? distance : -distance;
}

/* Near a zero of the two, their rounding is that of their terms, which shows in their values nearby. */
static PetscBool AgreeAt(Graph *g, const int pair[2], int count, PetscReal x[])
{
  PetscScalar *y = NULL;
  PetscBool    agree = PETSC_TRUE;

  if (!BVP4GraphCall_Private(g, PetscSortReal(count, x)) || !BVP4GraphCall_Private(g, PetscMalloc1(2 * count, &y))) return PETSC_FALSE;
  for (int k = 0; k < 2; k++) BVP4GraphSample_Private(g, pair[k], PETSC_FALSE, count, x, y + k * count);
  for (int k = 0; k < count && agree; k++) {
    const PetscReal size = PetscAbsScalar(y[PetscMax(k - 1, 0)]) + PetscAbsScalar(y[k]) + PetscAbsScalar(y[PetscMin(k + 1, count - 1)]);

    agree = (PetscBool)(y[k] == y[count + k] ||
                        PetscAbsScalar(y[k] - y[count + k]) <= ROUNDINGS * PETSC_MACHINE_EPSILON * PetscMin(size, PETSC_MAX_REAL));
  }
  (void)BVP4GraphCall_Private(g, PetscFree(y));
  return agree;
}

static PetscBool Agree(Graph *g, int f, int h)
{
  const int pair[2] = {f, h};
  PetscReal first[FIRST_POINTS], *x = NULL;
  int       count;
  PetscBool agree;

  if (f == h) return PETSC_TRUE;
  for (int k = 0; k < FIRST_POINTS; k++) first[k] = SamplePoint(g, k);
  if (!AgreeAt(g, pair, FIRST_POINTS, first) || !BVP4GraphCall_Private(g, PetscMalloc1(POINTS, &x))) return PETSC_FALSE;
  for (int k = 0; k < POINTS; k++) x[k] = SamplePoint(g, k);
  count = BVP4GraphSpikes_Private(g, 2, pair, POINTS, &x);
  agree = AgreeAt(g, pair, count, x);
  (void)BVP4GraphCall_Private(g, PetscFree(x));
  return agree;
}

/* Sets a[power of lambda][j] from the terms that are no beam's, and returns whether they are smooth and the form has no offset. */
static PetscBool ExpandLoose(Graph *g, int form, int a[][5])
{
  const int top = g->nterms;
  PetscBool smooth = PETSC_TRUE;

  for (int k = form; k < top && smooth; k++) {
    if (BVP4IsBeamTerm_Private(g, &g->term[k])) smooth = (PetscBool)(g->term[k].kind != TERM_OFFSET);
    else if (g->node[g->term[k].coefficient].rough) smooth = PETSC_FALSE;
    else BVP4FormPushExpanded_Private(g, g->term[k], PETSC_FALSE);
  }
  for (const Term *term = g->term + top; term < g->term + g->nterms; term++)
    a[term->lambda][term->j] = Add(g, a[term->lambda][term->j], term->coefficient);
  g->nterms = top;
  return smooth;
}

void BVP4RegroupBeam_Private(Graph *g, int form)
{
  int a[BVP4_MAX_DEGREE + 1][5] = {{NODE_ZERO}};

  if (!ExpandLoose(g, form, a)) return;
  for (int power = 0; power <= BVP4_MAX_DEGREE; power++) {
    const int slope = Derivative(g, a[power][4]);

    if (!Agree(g, a[power][3], Add(g, slope, slope))) return;
    if (!Agree(g, Derivative(g, a[power][2]), Add(g, a[power][1], Derivative(g, Derivative(g, slope))))) return;
    a[power][2] = Sub(g, a[power][2], Derivative(g, slope));
  }
  (void)BVP4GraphCall_Private(g, PetscInfo(NULL, "The equation is a beam that was multiplied out\n"));
  for (Term *term = g->term + form; term < g->term + g->nterms; term++)
    if (!BVP4IsBeamTerm_Private(g, term)) term->coefficient = NODE_ZERO;
  for (int power = 0; power <= BVP4_MAX_DEGREE; power++)
    for (int j = 0; j <= 2; j++)
      if (a[power][2 * j] != NODE_ZERO)
        BVP4FormPush_Private(g, (Term){.j = j, .m = j, .lambda = power, .coefficient = a[power][2 * j], .at = g->term[form].at});
  BVP4FormCollect_Private(g, form);
}
