/* Making the partition that the settings describe, with a breakpoint wherever the problem needs one. */
#include "panel/memory.h"
#include "solver/bvp4impl.h"

#define FIRST_PANELS 4 /* of an adaptive partition: they cost the kernel no more than one */

static PetscErrorCode DropPanels(BVP4Mesh *mesh)
{
  PetscFunctionBegin;
  PetscCall(BVP4PartitionDestroy_Private(&mesh->partition));
  PetscCall(PetscFree(mesh->joint_panel));
  mesh->njoints = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MeshReset_Private(BVP4Mesh *mesh)
{
  PetscFunctionBegin;
  PetscCall(DropPanels(mesh));
  PetscCall(PetscFree(mesh->declared));
  mesh->ndeclared = 0;
  mesh->refined = PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool BVP4IsDeclared_Private(const BVP4Mesh *mesh, PetscReal x)
{
  const PetscInt i = BVP4CountBelow_Private(mesh->ndeclared, mesh->declared, x, PETSC_FALSE);

  return (PetscBool)(x == mesh->partition.a || x == mesh->partition.b || (i < mesh->ndeclared && mesh->declared[i] == x));
}

PetscErrorCode BVP4PanelsFit_Private(BVP4 bvp, PetscInt64 total, PetscBool *fit)
{
  const double n = (double)bvp->settings.n, bytes = (double)total * (n * n + 13 * n + 120) * sizeof(PetscScalar);

  PetscFunctionBegin;
  *fit = (PetscBool)(total <= BVP4_PANEL_LIMIT);
  if (*fit) PetscCall(BVP4MemoryFits_Private(BVP4Comm_Private(bvp), "", bytes, fit));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PlaceJoints(const BVP4Problem *problem, BVP4Mesh *mesh)
{
  const BVP4Partition *partition = &mesh->partition;

  PetscFunctionBegin;
  mesh->first_joint = BVP4JointsUpTo_Private(problem->njoints, problem->joints, partition->x[0]);
  mesh->njoints = BVP4JointsUpTo_Private(problem->njoints, problem->joints, partition->x[partition->m]) - mesh->first_joint;
  if (mesh->njoints) PetscCall(PetscMalloc1(mesh->njoints, &mesh->joint_panel));
  for (PetscInt i = 0, p = 0; i < mesh->njoints; i++) {
    while (partition->x[p + 1] < problem->joints[mesh->first_joint + i].x) p++;
    mesh->joint_panel[i] = p;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetPanels_Private(BVP4 bvp, PetscInt count, const PetscReal left[])
{
  BVP4Mesh     *mesh = &bvp->mesh;
  BVP4Partition partition;

  PetscFunctionBegin;
  PetscCall(BVP4PartitionCreate_Private(BVP4Comm_Private(bvp), bvp->problem.a, bvp->problem.b, count, left, &partition));
  PetscCall(DropPanels(mesh));
  mesh->partition = partition;
  mesh->refined = PETSC_TRUE;
  mesh->id++;
  PetscCall(PlaceJoints(&bvp->problem, mesh));
  BVP4Changed_Private(bvp, BVP4_CHANGED_FACTORS);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Declare(BVP4 bvp)
{
  const BVP4Problem  *problem = &bvp->problem;
  const BVP4Settings *settings = &bvp->settings;
  const PetscInt      typed = problem->text ? problem->text->nbreakpoints : 0;
  const PetscReal     a = problem->a, b = problem->b;
  BVP4Mesh           *mesh = &bvp->mesh;

  PetscFunctionBegin;
  if (typed + problem->njoints + settings->nbreakpoints == 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(typed + problem->njoints + settings->nbreakpoints, &mesh->declared));
  for (PetscInt i = 0; i < typed; i++) mesh->declared[mesh->ndeclared++] = problem->text->breakpoints[i];
  for (PetscInt i = 0; i < problem->njoints; i++) {
    const PetscReal x = problem->joints[i].x;

    PetscCheck(x > a && x < b, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT, "The joint at x = %g is not inside the interval from %g to %g",
               (double)x, (double)a, (double)b);
    mesh->declared[mesh->ndeclared++] = x;
  }
  for (PetscInt i = 0; i < settings->nbreakpoints; i++) {
    const PetscReal x = settings->breakpoints[i];

    PetscCheck(x >= a && x <= b, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT, "The breakpoint %g is outside the interval from %g to %g",
               (double)x, (double)a, (double)b);
    if (x > a && x < b) mesh->declared[mesh->ndeclared++] = x;
  }
  PetscCall(BVP4SortDistinct_Private(&mesh->ndeclared, mesh->declared));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The distance of point i from the end toward which m panels shrink, as a part of their whole length. */
static PetscReal Graded(const BVP4Settings *settings, PetscInt m, PetscInt i)
{
  const PetscInt  piece = i / settings->split, pieces = m / settings->split;
  const PetscReal far = PetscPowRealInt(settings->ratio, piece + 1 - pieces), near = piece ? far / settings->ratio : 0;

  return i == m ? 1 : near + (far - near) * (i % settings->split) / settings->split;
}

/* Point i of the m + 1 that the settings give. */
static PetscReal PlannedPoint(BVP4 bvp, PetscInt m, PetscInt i)
{
  const BVP4Settings *settings = &bvp->settings;
  const PetscReal     a = bvp->problem.a, b = bvp->problem.b;

  if (i == 0 || i == m) return i ? b : a;
  if (settings->partition != BVP4_PARTITION_GEOMETRIC) return a + (b - a) * i / m;
  if (settings->toward == BVP4_TOWARD_LEFT) return a + (b - a) * Graded(settings, m, i);
  if (settings->toward == BVP4_TOWARD_RIGHT) return b - (b - a) * Graded(settings, m, m - i);
  return 2 * i <= m ? a + (b - a) / 2 * Graded(settings, m / 2, i) : b - (b - a) / 2 * Graded(settings, m / 2, m - i);
}

static PetscErrorCode PlannedCount(BVP4 bvp, PetscInt *m)
{
  const BVP4Settings *settings = &bvp->settings;
  MPI_Comm            comm = BVP4Comm_Private(bvp);
  const PetscInt      multiple = settings->split * (settings->toward == BVP4_TOWARD_BOTH ? 2 : 1);
  PetscBool           fit;

  PetscFunctionBegin;
  *m = settings->partition == BVP4_PARTITION_POINTS ? 1 : settings->m;
  if (!*m && settings->partition == BVP4_PARTITION_ADAPTIVE)
    *m = bvp->mesh.ndeclared + FIRST_PANELS <= settings->max_panels ? FIRST_PANELS : 1;
  PetscCheck(*m, comm, PETSC_ERR_USER_INPUT, "A %s partition needs its number of panels: give it with -bvp4_m or BVP4SetPanelCount()",
             BVP4PartitionTypes[settings->partition]);
  PetscCheck(settings->partition != BVP4_PARTITION_GEOMETRIC || *m % multiple == 0, comm, PETSC_ERR_USER_INPUT,
             "With this -bvp4_geometric_split and -bvp4_geometric_toward the number of panels must be a multiple of %" PetscInt_FMT
             ", not %" PetscInt_FMT,
             multiple, *m);
  PetscCall(BVP4PanelsFit_Private(bvp, (PetscInt64)*m + bvp->mesh.ndeclared, &fit));
  PetscCheck(fit, comm, PETSC_ERR_USER_INPUT,
             "%" PetscInt_FMT " panels of %" PetscInt_FMT " nodes do not fit in memory. Use fewer, or more machines",
             *m + bvp->mesh.ndeclared, settings->n);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Fills `left` with the planned points first to first + count - 1 and the declared points among them, and returns their number, or
   -1 if two planned points are the same number. A planned point gives way to a declared one close by. */
static PetscInt MergePoints(BVP4 bvp, PetscInt m, PetscInt first, PetscInt count, PetscReal left[])
{
  const BVP4Mesh *mesh = &bvp->mesh;
  const PetscReal leeway =
    bvp->settings.m || bvp->settings.partition != BVP4_PARTITION_ADAPTIVE ? 0 : (bvp->problem.b - bvp->problem.a) / (2 * m);
  PetscReal x = PlannedPoint(bvp, m, first);
  PetscInt  d = BVP4CountBelow_Private(mesh->ndeclared, mesh->declared, x, PETSC_FALSE), made = 0;

  for (PetscInt i = first; i < first + count; i++) {
    const PetscReal next = PlannedPoint(bvp, m, i + 1), near = PetscMax(leeway, 4 * PETSC_MACHINE_EPSILON * PetscAbsReal(x));

    if (!(next > x)) return -1;
    if (!i || !((d && x - mesh->declared[d - 1] <= near) || (d < mesh->ndeclared && mesh->declared[d] - x <= near))) left[made++] = x;
    while (d < mesh->ndeclared && mesh->declared[d] < next) left[made++] = mesh->declared[d++];
    x = next;
  }
  return made;
}

PetscErrorCode BVP4MakePartition_Private(BVP4 bvp)
{
  MPI_Comm    comm = BVP4Comm_Private(bvp);
  PetscMPIInt rank, size;
  PetscInt    m, first, count, fewest;
  PetscReal  *left;

  PetscFunctionBegin;
  PetscCall(BVP4GatherRows_Private(bvp));
  if (bvp->current.partition) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4MeshReset_Private(&bvp->mesh));
  PetscCall(BVP4RuleGet_Private(bvp->settings.n, &bvp->mesh.rule));
  PetscCall(Declare(bvp));
  PetscCall(PlannedCount(bvp, &m));
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCallMPI(MPI_Comm_size(comm, &size));
  BVP4PartitionShare_Private(m, size, rank, &first, &count);
  PetscCall(PetscMalloc1(count + bvp->mesh.ndeclared + 1, &left));
  fewest = count = MergePoints(bvp, m, first, count, left);
  if (size > 1) PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &fewest, 1, MPIU_INT, MPI_MIN, comm));
  if (fewest >= 0) PetscCall(BVP4SetPanels_Private(bvp, count, left));
  PetscCall(PetscFree(left));
  PetscCheck(fewest >= 0, comm, PETSC_ERR_USER_INPUT,
             "With %" PetscInt_FMT " panels the narrowest has no width at this precision. Use fewer, or move the interval nearer to 0", m);
  bvp->mesh.refined = PETSC_FALSE;
  bvp->current.partition = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FreezePartition(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4MakePartition_Private(bvp));
  bvp->settings.frozen = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetPartition(BVP4 bvp, PetscInt *first, PetscInt *count, const PetscReal *x[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4MakePartition_Private(bvp));
  if (first) *first = bvp->mesh.partition.first;
  if (count) *count = bvp->mesh.partition.m;
  if (x) *x = bvp->mesh.partition.x;
  PetscFunctionReturn(PETSC_SUCCESS);
}
