/* Where layers can lie, from the data at the nodes of a stiff panel. */
#include "solver/impls/causal/causal.h"

/* Whether the panel has no turning point, and resolves the data well enough that its tail must have another cause. */
static PetscBool IsFeatureless(const BVP4Local *local, PetscInt p, PetscReal width, const BVP4Tail *panel, const PetscScalar f[])
{
  const PetscInt   n = local->rule->n, N = local->rule->N;
  const PetscReal *last = local->rule->legendre + (n - 2) * N, near = width / (4 * n);
  PetscReal        rough = 0, least = 0, most = 0; /* the residual of the data's tails; the range of that of a unit tail of sigma */

  for (PetscInt j = 0; j < 5; j++) {
    const PetscScalar *data = j < 4 ? BVP4CausalCoefficient_Private(local, p, j) : f + BVP4LanesIndex_Private(&local->lanes, N, p, 0);
    PetscScalar        tail[2] = {0, 0};
    PetscReal          low = PETSC_MAX_REAL, high = 0, excess;

    for (PetscInt i = 0; i < n; i++) {
      const PetscScalar value = data[i * local->lanes.width];

      tail[0] += last[i] * value;
      tail[1] += last[N + i] * value;
      low = PetscMin(low, PetscAbsScalar(value));
      high = PetscMax(high, PetscAbsScalar(value));
    }
    excess = PetscMax(0, PetscAbsScalar(tail[0]) + PetscAbsScalar(tail[1]) - 100 * PETSC_MACHINE_EPSILON * high);
    rough += j < 4 ? excess * panel->spread[j] : excess;
    if (j == 4) break;
    least = (least + low) * near;
    most = (most + high) * near;
  }
  return (PetscBool)(most < 5 * least && 100 * rough < panel->tail * most);
}

/* The characteristic polynomial at a node, with the rate measured in units of 1 / distance. */
static void Characteristic(const BVP4Local *local, PetscInt p, PetscInt node, PetscReal distance, PetscScalar c[4])
{
  for (PetscInt j = 0; j < 4; j++) {
    c[j] = BVP4CausalCoefficient_Private(local, p, j)[node * local->lanes.width];
    for (PetscInt k = j; k < 4; k++) c[j] *= distance;
  }
}

/* Whether it has a root i w with w > 1. */
static PetscBool HasWaves(const PetscScalar c[4])
{
  const PetscReal square = PetscMax(1, PetscRealPart(c[2]) / 2);

  return (PetscBool)(PetscAbsScalar(c[3]) + PetscAbsScalar(c[1]) < 1 && PetscRealPart((square - c[2]) * square + c[0]) < 0);
}

/* Collocation does not damp a solution that decays much faster than a panel can show, so the error of one unresolved layer echoes
   through all stiff panels. A layer needs a cause: a declared point, a turning point, or data that the panel does not resolve. And
   where the term in u''' outweighs the rest, layers decay in one direction only. */
void BVP4CausalLocateLayers_Private(BVP4 bvp, PetscInt p, const BVP4Load *load, BVP4PanelError *error)
{
  const BVP4_Causal *causal = bvp->data;
  const BVP4Local   *local = &causal->local;
  const PetscReal   *x = bvp->mesh.partition.x + p, width = x[1] - x[0];
  const PetscInt     n = local->rule->n;
  PetscBool          caused = PETSC_FALSE;

  for (PetscInt end = 0; end < 2; end++) {
    PetscScalar c[4];
    PetscReal   outward;

    Characteristic(local, p, end ? n - 1 : 0, width / n, c);
    outward = end ? PetscRealPart(c[3]) : -PetscRealPart(c[3]);
    error->no_layer[end] = (PetscBool)(outward > 1 + PetscAbsScalar(c[2]) + PetscAbsScalar(c[1]) + PetscAbsScalar(c[0]));
    if (HasWaves(c) || (!error->no_layer[end] && BVP4IsDeclared_Private(&bvp->mesh, x[end]))) caused = PETSC_TRUE;
  }
  error->echo = (PetscBool)(!caused && IsFeatureless(local, p, width, &causal->tails[p], load->f));
}
