/* Splitting panels. */
#include "solver/bvp4impl.h"

#define WITHIN     10000 /* panels this many times better than the worst wait, since their error may only be its echo */
#define MAX_LEVELS 48    /* of grading toward one end in one round */
#define MAX_CUTS   (2 * MAX_LEVELS + 3)

typedef struct {
  PetscReal left, right;
  PetscReal narrowest[2]; /* at each end */
  PetscInt  count;
  PetscReal cut[MAX_CUTS];
} Cuts;

/* Its first node is then a few units of rounding from its end. */
PetscReal BVP4NarrowestPanel_Private(const BVP4Partition *partition, PetscReal x)
{
  const PetscReal eps = PETSC_MACHINE_EPSILON;

  return PetscMax(4096 * eps * PetscAbsReal(x), (partition->b - partition->a) * eps * eps * eps);
}

/* How many times to halve the panel toward an end. Layers and singularities sit at declared points: go at once to the width of a
   layer that may be there, and otherwise double the depth that earlier rounds have reached. */
static PetscInt Levels(const BVP4Mesh *mesh, const Cuts *cuts, PetscInt end, const BVP4PanelError *error)
{
  const PetscReal stiffness = error->stiffness, x = end ? cuts->right : cuts->left, width = cuts->right - cuts->left;
  const PetscInt  n = mesh->rule->n, piece = BVP4CountBelow_Private(mesh->ndeclared, mesh->declared, cuts->left, PETSC_TRUE);
  const PetscReal length =
    (piece < mesh->ndeclared ? mesh->declared[piece] : mesh->partition.b) - (piece ? mesh->declared[piece - 1] : mesh->partition.a);
  PetscReal shrink = 2;
  PetscInt  levels = 1;

  if (error->no_layer[end] || !BVP4IsDeclared_Private(mesh, x)) return 1;
  if (stiffness > 8 * n) shrink = 4 * stiffness / n;
  else if (stiffness < 1 && length > 64 * width) shrink = PetscMin(length / width, 65536);
  shrink = PetscMin(shrink, width / cuts->narrowest[end]);
  for (; shrink >= 4 && levels < MAX_LEVELS; levels++) shrink /= 2;
  return levels;
}

static void Halve(const BVP4Mesh *mesh, const BVP4PanelError *error, PetscBool twice, Cuts *cuts)
{
  const PetscReal width = cuts->right - cuts->left;
  const PetscInt  least = twice && width >= 4 * PetscMax(cuts->narrowest[0], cuts->narrowest[1]) ? 2 : 1;
  const PetscInt  toward_left = PetscMax(least, Levels(mesh, cuts, 0, error)), toward_right = PetscMax(least, Levels(mesh, cuts, 1, error));
  PetscReal       distance = width / PetscPowRealInt(2, toward_left);

  for (PetscInt level = 1; level < toward_left; level++) {
    cuts->cut[cuts->count++] = cuts->left + distance;
    distance *= 2;
  }
  cuts->cut[cuts->count++] = cuts->left + distance;
  for (PetscInt level = 1; level < toward_right; level++) {
    distance /= 2;
    cuts->cut[cuts->count++] = cuts->right - distance;
  }
}

/* Makes a panel around a place that the scan found, narrow enough for its nodes to see what the scan saw. */
static void Isolate(PetscReal place, PetscReal spacing, Cuts *cuts)
{
  const PetscReal room = PetscMin(place - cuts->left, cuts->right - place);
  const PetscReal reach = PetscMax(PetscMin(2 * spacing, 4 * room), PetscMax(cuts->narrowest[0], cuts->narrowest[1]) / 64);

  if (place - 2 * reach > cuts->left && place - reach - cuts->left >= cuts->narrowest[0] &&
      cuts->right - place + reach >= cuts->narrowest[1])
    cuts->cut[cuts->count++] = place - reach;
  if (place + 2 * reach < cuts->right && cuts->right - place - reach >= cuts->narrowest[1] &&
      place + reach - cuts->left >= cuts->narrowest[0])
    cuts->cut[cuts->count++] = place + reach;
}

static PetscBool Begin(const BVP4Partition *partition, PetscInt i, Cuts *cuts)
{
  cuts->left = partition->x[i];
  cuts->right = partition->x[i + 1];
  cuts->narrowest[0] = BVP4NarrowestPanel_Private(partition, cuts->left);
  cuts->narrowest[1] = BVP4NarrowestPanel_Private(partition, cuts->right);
  cuts->count = 0;
  return (PetscBool)(cuts->right - cuts->left >= 2 * PetscMax(cuts->narrowest[0], cuts->narrowest[1]));
}

typedef struct {
  const BVP4PanelError *errors;
  const PetscReal      *places;
  PetscReal             tol, threshold;
  PetscBool             echoes; /* are split too */
  PetscBool             bold;   /* more than one cut to a panel */
} Plan;

/* Counts this rank's new panels, and writes their left ends unless `left` is NULL. */
static PetscInt64 Split(BVP4 bvp, const Plan *plan, PetscReal left[])
{
  const BVP4Partition *partition = &bvp->mesh.partition;
  /* Halving gains at most this, and usually about its square root. */
  const PetscReal gain = PetscPowRealInt(2, bvp->mesh.rule->n);
  PetscInt64      count = 0;
  Cuts            cuts;

  for (PetscInt i = 0; i < partition->m; i++) {
    const BVP4PanelError error = plan->errors[i];

    cuts.count = 0;
    if (error.indicator > plan->threshold && (plan->echoes || !error.echo) && Begin(partition, i, &cuts)) {
      if (plan->places) Isolate(plan->places[i], (partition->b - partition->a) / bvp->settings.scan_points, &cuts);
      if (!cuts.count && plan->bold) Halve(&bvp->mesh, &error, (PetscBool)(error.indicator > 4 * gain * plan->tol), &cuts);
      if (!cuts.count) cuts.cut[cuts.count++] = cuts.left + (cuts.right - cuts.left) / 2;
    }
    if (left) {
      left[count] = partition->x[i];
      memcpy(left + count + 1, cuts.cut, cuts.count * sizeof(*left));
    }
    count += 1 + cuts.count;
  }
  return count;
}

static PetscErrorCode Count(BVP4 bvp, const Plan *plan, PetscInt64 *count, PetscBool *allowed)
{
  PetscInt64 total;

  PetscFunctionBegin;
  total = *count = Split(bvp, plan, NULL);
  PetscCall(BVP4Reduce_Private(&bvp->mesh.partition, &total, 1, MPIU_INT64, MPI_SUM));
  *allowed = (PetscBool)(total <= bvp->settings.max_panels);
  if (*allowed) PetscCall(BVP4PanelsFit_Private(bvp, total, allowed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Refine_Private(BVP4 bvp, const BVP4PanelError errors[], const PetscReal places[], PetscReal tol,
                                  BVP4ConvergedReason *outcome)
{
  const BVP4Partition *partition = &bvp->mesh.partition;
  PetscReal            worst[3] = {0}; /* of all panels, of those that can be split, and of those among them that are no echo */
  Plan                 plan = {.errors = errors, .places = places, .tol = tol, .bold = PETSC_TRUE};
  PetscInt64           count;
  PetscBool            allowed;
  PetscReal           *left;
  Cuts                 cuts;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < partition->m; i++) {
    worst[0] = PetscMax(worst[0], errors[i].indicator);
    if (errors[i].indicator <= tol || !Begin(partition, i, &cuts)) continue;
    worst[1] = PetscMax(worst[1], errors[i].indicator);
    if (!errors[i].echo) worst[2] = PetscMax(worst[2], errors[i].indicator);
  }
  PetscCall(BVP4Reduce_Private(partition, worst, 3, MPIU_REAL, MPIU_MAX));
  *outcome = worst[0] <= tol ? BVP4_CONVERGED_TOL : BVP4_CONVERGED_ROUNDING;
  if (worst[1] <= tol) PetscFunctionReturn(PETSC_SUCCESS);
  plan.echoes = (PetscBool)(worst[2] <= tol);
  plan.threshold = PetscMax(tol, worst[plan.echoes ? 1 : 2] / WITHIN);
  PetscCall(Count(bvp, &plan, &count, &allowed));
  if (!allowed) {
    plan.bold = PETSC_FALSE;
    PetscCall(Count(bvp, &plan, &count, &allowed));
  }
  *outcome = allowed ? BVP4_CONVERGED_ITERATING : BVP4_DIVERGED_MAX_PANELS;
  if (!allowed) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscLogEventBegin(BVP4_Refine, bvp, 0, 0, 0));
  PetscCall(PetscMalloc1(count + 1, &left));
  (void)Split(bvp, &plan, left);
  PetscCall(BVP4SetPanels_Private(bvp, (PetscInt)count, left));
  PetscCall(PetscFree(left));
  PetscCall(PetscLogEventEnd(BVP4_Refine, bvp, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}
