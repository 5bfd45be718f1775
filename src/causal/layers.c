/* Where layers can lie, from the data at the nodes of a stiff panel.

   Collocation does not damp a solution that decays much faster than a panel can show, so an unresolved layer pollutes all stiff panels.
   Those that cannot contain a layer are refined last. A layer needs a cause: a declared point, a turning point, or data that the panel
   does not resolve. And where the term in u''' outweighs the rest, layers decay in one direction only. */
#include "causal/steps.h"
#include "panel/frozen.h"

/* A panel may hold a turning point if the size of the frozen equation varies on it by more than this. */
#define TURNING_RATIO 5

/* Data is resolved if it would cause a tail this many times smaller than the one that is there. */
#define RESOLVED_MARGIN 100

/* The tail of data that is exact to rounding is at most this many units. */
#define DATA_NOISE 100

/* The tail of a datum, whose values are the width of a batch apart, beyond its rounding. */
static PetscReal DataTail(const BVP4Local *local, const PetscScalar data[])
{
  const PetscInt   n = local->rule->n, N = local->rule->N;
  const PetscReal *last = local->rule->legendre + (n - 2) * N;
  PetscScalar      tail[2] = {0, 0};
  PetscReal        largest = 0;

  for (PetscInt i = 0; i < n; i++) {
    const PetscScalar value = data[i * local->lanes.width];

    tail[0] += last[i] * value;
    tail[1] += last[N + i] * value;
    largest = PetscMax(largest, PetscAbsScalar(value));
  }
  return PetscMax(0, PetscAbsScalar(tail[0]) + PetscAbsScalar(tail[1]) - DATA_NOISE * PETSC_MACHINE_EPSILON * largest);
}

static PetscBool ResolvesData(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt p)
{
  const BVP4Local         *local = &factors->local;
  const BVP4PanelMeasures *panel = &solution->panels[p];
  const PetscInt           first = BVP4FirstPart_Private(local->form), N = local->rule->N;
  PetscReal                residual[4] = {0}; /* that the data's tails leave in each equation */

  for (PetscInt j = 0; j < local->terms; j++)
    if (BVP4TermEquation_Private(j) >= first)
      residual[BVP4TermEquation_Private(j)] +=
        DataTail(local, BVP4LocalCoefficient_Private(local, p, j)) * panel->size[BVP4TermComponent_Private(j)];
  for (PetscInt j = first; j < 4; j++) {
    residual[j] += DataTail(local, solution->right.f + BVP4LanesIndex_Private(&local->lanes, local->parts * N, p, (j - first) * N));
    if (RESOLVED_MARGIN * residual[j] > BVP4TailOf_Private(factors, solution, p, j)->tail * panel->gain) return PETSC_FALSE;
  }
  return PETSC_TRUE;
}

static PetscBool HasTurningPoint(const BVP4Local *local, PetscInt p, PetscReal width)
{
  PetscReal low[4] = {PETSC_MAX_REAL, PETSC_MAX_REAL, PETSC_MAX_REAL, PETSC_MAX_REAL}, high[4] = {0};

  for (PetscInt i = 0; i < local->rule->n; i++) {
    PetscComplex c[4];

    BVP4FreezeAtNode_Private(local, p, i, width / (4 * local->rule->n), c);
    for (PetscInt j = 0; j < 4; j++) {
      low[j] = PetscMin(low[j], PetscAbsComplex(c[j]));
      high[j] = PetscMax(high[j], PetscAbsComplex(c[j]));
    }
  }
  return (PetscBool)(high[0] + high[1] + high[2] + high[3] >= TURNING_RATIO * (low[0] + low[1] + low[2] + low[3]));
}

void BVP4LocateLayers_Private(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt p, BVP4PanelError *error)
{
  const BVP4Local *local = &factors->local;
  const PetscReal *x = factors->mesh->partition.x + p, width = x[1] - x[0];
  const PetscInt   n = local->rule->n;
  PetscBool        caused = PETSC_FALSE;

  for (PetscInt end = 0; end < 2; end++) {
    PetscComplex c[4];
    PetscReal    outward;

    BVP4FreezeAtNode_Private(local, p, end ? n - 1 : 0, width / n, c);
    outward = end ? PetscRealPartComplex(c[3]) : -PetscRealPartComplex(c[3]);
    error->no_layer[end] = (PetscBool)(outward > 1 + PetscAbsComplex(c[2]) + PetscAbsComplex(c[1]) + PetscAbsComplex(c[0]));
    if (!error->no_layer[end] && BVP4IsDeclared_Private(factors->mesh->domain, x[end])) caused = PETSC_TRUE;
    if (!caused && BVP4Wavenumber_Private(c) > 1) caused = PETSC_TRUE; /* it holds more waves than it can resolve */
  }
  error->polluted = (PetscBool)(!caused && !HasTurningPoint(local, p, width) && ResolvesData(factors, solution, p));
}
