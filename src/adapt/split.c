#include "adapt/split.h"
#include "panel/memory.h"

/* Panels this many times better than the worst wait, since their error may only be its pollution. */
#define WAITING_RATIO 10000

/* A panel is at least this many roundings of its place wide. Its first node is then a few roundings from its end. */
#define NARROWEST 4096

/* A panel that is this many times n lengths wide holds a layer at a declared end, and is graded at once down to n / LAYER_NODES lengths. */
#define LAYER_STIFFNESS 8
#define LAYER_NODES     4

/* A panel this many times narrower than its piece of the interval is near a singularity. Its depth is then doubled, up to MAX_SHRINK. */
#define SINGULAR_DEPTH 64
#define MAX_SHRINK     65536

#define OFF_MIDDLE ((PetscReal)0.45)
#define MAX_LEVELS 48 /* of grading toward one end in one round */

typedef struct {
  PetscReal  left, right;
  PetscReal  narrowest[2]; /* at each end */
  PetscInt   count;
  PetscReal *cut; /* or NULL, if they are only to be counted */
} Cuts;

typedef struct {
  const BVP4PanelError *errors;
  PetscReal             tol, threshold;
  PetscInt              n;        /* of the new mesh */
  PetscBool             polluted; /* those are split too */
  PetscBool             graded;   /* a panel may get more than one cut */
} Plan;

PetscErrorCode BVP4PanelsFit_Private(MPI_Comm comm, BVP4Form form, PetscInt n, PetscInt64 total, PetscBool *fit)
{
  const double per_node = (double)n + 4 + 10.0 * (double)BVP4Parts_Private(form), per_panel = 120 + (double)n * per_node;

  PetscFunctionBegin;
  *fit = (PetscBool)(total <= BVP4_PANEL_LIMIT);
  if (*fit) PetscCall(BVP4MemoryFits_Private(comm, "", (double)total * per_panel * sizeof(PetscScalar), fit));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the panel is wide enough to be split. */
static PetscBool Begin(const BVP4Mesh *mesh, PetscInt i, PetscReal cut[], Cuts *cuts)
{
  const PetscReal at_zero = mesh->domain->length * PETSC_MACHINE_EPSILON * PETSC_MACHINE_EPSILON * PETSC_MACHINE_EPSILON;

  *cuts = (Cuts){.left = mesh->partition.x[i], .right = mesh->partition.x[i + 1], .cut = cut};
  cuts->narrowest[0] = PetscMax(NARROWEST * PETSC_MACHINE_EPSILON * PetscAbsReal(cuts->left), at_zero);
  cuts->narrowest[1] = PetscMax(NARROWEST * PETSC_MACHINE_EPSILON * PetscAbsReal(cuts->right), at_zero);
  return (PetscBool)(cuts->right - cuts->left >= 2 * PetscMax(cuts->narrowest[0], cuts->narrowest[1]));
}

static void Cut(Cuts *cuts, PetscReal x)
{
  if (cuts->cut) cuts->cut[cuts->count] = x;
  cuts->count++;
}

static void CutEvenly(PetscInt pieces, Cuts *cuts)
{
  const PetscReal width = cuts->right - cuts->left;

  if (width < pieces * PetscMax(cuts->narrowest[0], cuts->narrowest[1])) pieces = 2;
  for (PetscInt k = 1; k < pieces; k++) Cut(cuts, cuts->left + width * k / pieces);
}

/* How many times to halve the panel toward an end. Layers and singularities sit at declared points. */
static PetscInt Levels(const BVP4Mesh *mesh, const Cuts *cuts, PetscInt end, const BVP4PanelError *error)
{
  const PetscReal width = cuts->right - cuts->left, depth = BVP4PieceLength_Private(mesh->domain, cuts->left) / width;
  const PetscInt  n = mesh->rule->n;
  PetscReal       shrink = 2;
  PetscInt        levels = 1;

  if (error->no_layer[end] || !BVP4IsDeclared_Private(mesh->domain, end ? cuts->right : cuts->left)) return 1;
  if (error->stiffness > LAYER_STIFFNESS * n) shrink = LAYER_NODES * error->stiffness / n;
  else if (error->stiffness < 1 && depth > SINGULAR_DEPTH) shrink = PetscMin(depth, MAX_SHRINK);
  shrink = PetscMin(shrink, width / cuts->narrowest[end]);
  for (; shrink >= 4 && levels < MAX_LEVELS; levels++) shrink /= 2;
  return levels;
}

/* Halving gains at most 2^n, and usually about its square root. A panel that needs far more is halved twice. */
static void Grade(const BVP4Mesh *mesh, const BVP4PanelError *error, PetscReal tol, Cuts *cuts)
{
  const PetscReal width = cuts->right - cuts->left;
  const PetscBool needs_two = (PetscBool)(error->indicator > tol * PetscPowRealInt(2, mesh->rule->n + 2));
  const PetscBool allows_two = (PetscBool)(width >= 4 * PetscMax(cuts->narrowest[0], cuts->narrowest[1]));
  const PetscInt  least = needs_two && allows_two ? 2 : 1;
  const PetscInt  toward_left = PetscMax(least, Levels(mesh, cuts, 0, error)), toward_right = PetscMax(least, Levels(mesh, cuts, 1, error));

  for (PetscInt level = toward_left; level >= 1; level--) Cut(cuts, cuts->left + width / PetscPowRealInt(2, level));
  for (PetscInt level = 2; level <= toward_right; level++) Cut(cuts, cuts->right - width / PetscPowRealInt(2, level));
}

static PetscBool LeavesRoom(const Cuts *cuts, PetscReal x)
{
  return (PetscBool)(x - cuts->left >= cuts->narrowest[0] && cuts->right - x >= cuts->narrowest[1]);
}

/* Makes a panel around a place that the scan found, narrow enough for its nodes to see what the scan saw. Beside an end, that panel
   reaches from the end to a few times the place's distance from it. */
static void Isolate(PetscReal place, PetscReal reach, Cuts *cuts)
{
  const PetscReal room = PetscMin(place - cuts->left, cuts->right - place);

  reach = PetscMax(PetscMin(reach, 4 * room), PetscMax(cuts->narrowest[0], cuts->narrowest[1]) / 64);
  if (place - 2 * reach > cuts->left && LeavesRoom(cuts, place - reach)) Cut(cuts, place - reach);
  if (place + 2 * reach < cuts->right && LeavesRoom(cuts, place + reach)) Cut(cuts, place + reach);
}

/* Counts this rank's new panels, and writes their left ends unless `left` is NULL. */
static PetscInt64 Split(const BVP4Mesh *mesh, const Plan *plan, PetscReal left[])
{
  PetscInt64 count = 0;

  for (PetscInt i = 0; i < mesh->partition.m; i++) {
    const BVP4PanelError *error = &plan->errors[i];
    const PetscBool       due = (PetscBool)(error->indicator > plan->threshold && (plan->polluted || !error->polluted));
    Cuts                  cuts;

    if (left) left[count] = mesh->partition.x[i];
    count++;
    if (!due || error->pieces == 1 || !Begin(mesh, i, left ? left + count : NULL, &cuts)) continue;
    if (error->pieces) CutEvenly(plan->graded ? error->pieces : 2, &cuts);
    else if (error->reach > 0) Isolate(error->place, error->reach, &cuts);
    if (!cuts.count && plan->graded) Grade(mesh, error, plan->tol, &cuts);
    if (!cuts.count) CutEvenly(2, &cuts);
    count += cuts.count;
  }
  return count;
}

static PetscErrorCode Count(const BVP4Mesh *mesh, const Plan *plan, BVP4Form form, PetscInt max_panels, PetscInt64 *count,
                            PetscBool *allowed)
{
  PetscInt64 total;

  PetscFunctionBegin;
  total = *count = Split(mesh, plan, NULL);
  PetscCall(BVP4Reduce_Private(&mesh->partition, &total, 1, MPIU_INT64, MPI_SUM));
  *allowed = (PetscBool)(total <= max_panels);
  if (*allowed) PetscCall(BVP4PanelsFit_Private(mesh->partition.comm, form, plan->n, total, allowed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Split_Private(BVP4Mesh **mesh, const BVP4PanelError errors[], PetscReal tol, BVP4Form form, PetscInt n,
                                 PetscInt max_panels, BVP4ConvergedReason *outcome)
{
  const BVP4Rule *rule;
  BVP4Mesh       *coarse = *mesh;
  struct {
    PetscReal all, wide, unpolluted; /* the last two are of the panels that can be split */
  } worst = {0, 0, 0};
  Plan       plan = {.errors = errors, .tol = tol, .n = n, .graded = PETSC_TRUE};
  PetscInt64 count;
  PetscBool  allowed;
  PetscReal *left;
  Cuts       cuts;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < coarse->partition.m; i++) {
    worst.all = PetscMax(worst.all, errors[i].indicator);
    if (errors[i].indicator <= tol || !Begin(coarse, i, NULL, &cuts)) continue;
    worst.wide = PetscMax(worst.wide, errors[i].indicator);
    if (!errors[i].polluted) worst.unpolluted = PetscMax(worst.unpolluted, errors[i].indicator);
  }
  PetscCall(BVP4Reduce_Private(&coarse->partition, &worst, 3, MPIU_REAL, MPIU_MAX));
  *outcome = worst.all <= tol ? BVP4_CONVERGED_TOL : BVP4_CONVERGED_ROUNDING;
  if (worst.wide <= tol) PetscFunctionReturn(PETSC_SUCCESS);

  plan.polluted = (PetscBool)(worst.unpolluted <= tol);
  plan.threshold = PetscMax(tol, (plan.polluted ? worst.wide : worst.unpolluted) / WAITING_RATIO);
  PetscCall(Count(coarse, &plan, form, max_panels, &count, &allowed));
  if (!allowed) {
    plan.graded = PETSC_FALSE;
    PetscCall(Count(coarse, &plan, form, max_panels, &count, &allowed));
  }
  *outcome = allowed ? BVP4_CONVERGED_ITERATING : BVP4_DIVERGED_MAX_PANELS;
  if (!allowed) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4RuleGet_Private(n, &rule));
  PetscCall(PetscMalloc1(count + 1, &left));
  (void)Split(coarse, &plan, left);
  PetscCall(BVP4MeshCreate_Private(coarse->domain, rule, (PetscInt)count, left, mesh));
  PetscCall(BVP4MeshDestroy_Private(&coarse));
  PetscCall(PetscFree(left));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SplitAll_Private(const BVP4Mesh *mesh, BVP4Mesh **finer)
{
  PetscInt   count = 0;
  PetscReal *left;
  Cuts       cuts;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(2 * mesh->partition.m + 1, &left));
  for (PetscInt i = 0; i < mesh->partition.m; i++) {
    left[count++] = mesh->partition.x[i];
    if (Begin(mesh, i, NULL, &cuts)) left[count++] = cuts.left + OFF_MIDDLE * (cuts.right - cuts.left);
  }
  PetscCall(BVP4MeshCreate_Private(mesh->domain, mesh->rule, count, left, finer));
  PetscCall(PetscFree(left));
  PetscFunctionReturn(PETSC_SUCCESS);
}
