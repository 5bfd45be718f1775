/* Making the mesh that the settings describe, with a breakpoint wherever the problem needs one. */
#include "solver/ends/ends.h"

#define FIRST_PANELS 4 /* of an adaptive partition: they cost the kernel no more than one */
#define MORE_NODES   8 /* for waves. With 24 in place of 16 a wave costs two thirds, and with 32 hardly less */

static PetscErrorCode CreateDomain(BVP4 bvp, BVP4Domain **domain)
{
  PetscReal *declared;
  PetscInt   count;

  PetscFunctionBegin;
  PetscCall(BVP4ListDeclared_Private(bvp, &count, &declared));
  if (bvp->problem.ends.any) PetscCall(BVP4CreateCutDomain_Private(bvp, count, declared, domain));
  else PetscCall(BVP4DomainCreate_Private(BVP4Comm_Private(bvp), bvp->problem.a, bvp->problem.b, count, declared, domain));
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
static PetscReal PlannedPoint(BVP4 bvp, const BVP4Domain *domain, PetscInt m, PetscInt i)
{
  const BVP4Settings *settings = &bvp->settings;
  const PetscReal     a = domain->a, b = domain->b;

  if (i == 0 || i == m) return i ? b : a;
  if (settings->partition != BVP4_PARTITION_GEOMETRIC) return a + (b - a) * i / m;
  if (settings->toward == BVP4_TOWARD_LEFT) return a + (b - a) * Graded(settings, m, i);
  if (settings->toward == BVP4_TOWARD_RIGHT) return b - (b - a) * Graded(settings, m, m - i);
  return 2 * i <= m ? a + (b - a) / 2 * Graded(settings, m / 2, i) : b - (b - a) / 2 * Graded(settings, m / 2, m - i);
}

static PetscErrorCode PlannedCount(BVP4 bvp, const BVP4Domain *domain, PetscInt *m)
{
  const BVP4Settings *settings = &bvp->settings;
  MPI_Comm            comm = BVP4Comm_Private(bvp);
  const PetscInt      multiple = settings->split * (settings->toward == BVP4_TOWARD_BOTH ? 2 : 1);
  PetscBool           fit;

  PetscFunctionBegin;
  *m = settings->partition == BVP4_PARTITION_POINTS ? 1 : settings->m;
  if (!*m && settings->partition == BVP4_PARTITION_ADAPTIVE)
    *m = domain->ndeclared + FIRST_PANELS <= settings->max_panels ? FIRST_PANELS : 1;
  PetscCheck(*m, comm, PETSC_ERR_USER_INPUT, "A %s partition needs its number of panels: give it with -bvp4_m or BVP4SetPanelCount()",
             BVP4PartitionTypes[settings->partition]);
  PetscCheck(settings->partition != BVP4_PARTITION_GEOMETRIC || *m % multiple == 0, comm, PETSC_ERR_USER_INPUT,
             "With this -bvp4_geometric_split and -bvp4_geometric_toward the number of panels must be a multiple of %" PetscInt_FMT
             ", not %" PetscInt_FMT,
             multiple, *m);
  PetscCall(BVP4PanelsFit_Private(comm, bvp->problem.form, settings->n, (PetscInt64)*m + domain->ndeclared, &fit));
  PetscCheck(fit, comm, PETSC_ERR_USER_INPUT,
             "%" PetscInt_FMT " panels of %" PetscInt_FMT " nodes do not fit in memory. Use fewer, or more machines",
             *m + domain->ndeclared, settings->n);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Fills `left` with the planned points first to first + count - 1 and the declared points among them, and returns their number, or
   -1 if two planned points are the same number. A planned point gives way to a declared one close by. */
static PetscInt MergePoints(BVP4 bvp, const BVP4Domain *domain, PetscInt m, PetscInt first, PetscInt count, PetscReal left[])
{
  const PetscBool user_chose = (PetscBool)(bvp->settings.m || bvp->settings.partition != BVP4_PARTITION_ADAPTIVE);
  const PetscReal leeway = user_chose ? 0 : (domain->b - domain->a) / (2 * m), *declared = domain->declared;
  PetscReal       x = PlannedPoint(bvp, domain, m, first);
  PetscInt        d = BVP4CountBelow_Private(domain->ndeclared, declared, x, PETSC_FALSE), made = 0;

  for (PetscInt i = first; i < first + count; i++) {
    const PetscReal next = PlannedPoint(bvp, domain, m, i + 1), near = PetscMax(leeway, 4 * PETSC_MACHINE_EPSILON * PetscAbsReal(x));
    const PetscBool near_previous = (PetscBool)(d > 0 && x - declared[d - 1] <= near);
    const PetscBool near_next = (PetscBool)(d < domain->ndeclared && declared[d] - x <= near);

    if (!(next > x)) return -1;
    if (i == 0 || (!near_previous && !near_next)) left[made++] = x;
    while (d < domain->ndeclared && declared[d] < next) left[made++] = declared[d++];
    x = next;
  }
  return made;
}

PetscErrorCode BVP4ChooseNodes_Private(BVP4 bvp, PetscInt *first, PetscInt *most)
{
  const PetscInt n = bvp->settings.n;
  PetscInt       told = bvp->told_n;
  PetscMPIInt    size;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(BVP4Comm_Private(bvp), &size));
  if (size > 1) PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &told, 1, MPIU_INT, MPI_MAX, BVP4Comm_Private(bvp)));
  bvp->told_n = told;
  if (first) *first = told ? told : n;
  if (most) *most = told ? told : n + MORE_NODES;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateMesh(BVP4 bvp, BVP4Domain *domain)
{
  const BVP4Rule *rule;
  PetscMPIInt     rank, size;
  PetscInt        n, m, first, count, fewest;
  PetscReal      *left;

  PetscFunctionBegin;
  PetscCall(BVP4ChooseNodes_Private(bvp, &n, NULL));
  PetscCall(BVP4RuleGet_Private(n, &rule));
  PetscCall(PlannedCount(bvp, domain, &m));
  PetscCallMPI(MPI_Comm_rank(domain->comm, &rank));
  PetscCallMPI(MPI_Comm_size(domain->comm, &size));
  BVP4PartitionShare_Private(m, size, rank, &first, &count);
  PetscCall(PetscMalloc1(count + domain->ndeclared + 1, &left));
  fewest = count = MergePoints(bvp, domain, m, first, count, left);
  if (size > 1) PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &fewest, 1, MPIU_INT, MPI_MIN, domain->comm));
  if (fewest >= 0) PetscCall(BVP4MeshCreate_Private(domain, rule, count, left, &bvp->mesh));
  PetscCall(PetscFree(left));
  PetscCheck(fewest >= 0, domain->comm, PETSC_ERR_USER_INPUT,
             "With %" PetscInt_FMT " panels the narrowest has no width at this precision. Use fewer, or move the interval nearer to 0", m);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RenewMesh(BVP4 bvp, BVP4Domain *domain)
{
  PetscBool carried = PETSC_FALSE;

  PetscFunctionBegin;
  if (BVP4Has_Private(bvp, BVP4_HAS_MESH)) PetscCall(BVP4CarryMesh_Private(bvp, domain, &carried));
  if (carried) PetscFunctionReturn(PETSC_SUCCESS);
  BVP4Changed_Private(bvp, BVP4_CHANGED_FACTORS);
  BVP4Lost_Private(bvp, BVP4_HAS_MESH | BVP4_HAS_REFINED);
  bvp->guesses.count = 0;
  PetscCall(BVP4MeshDestroy_Private(&bvp->mesh));
  PetscCall(CreateMesh(bvp, domain));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MakeMesh_Private(BVP4 bvp)
{
  BVP4Domain    *domain;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4ChooseForm_Private(bvp));
  if (BVP4Has_Private(bvp, BVP4_HAS_MESH) && !BVP4Has_Private(bvp, BVP4_HAS_MOVED)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(CreateDomain(bvp, &domain));
  status = RenewMesh(bvp, domain);
  PetscCall(BVP4DomainDestroy_Private(&domain));
  PetscCall(status);
  BVP4Lost_Private(bvp, BVP4_HAS_MOVED);
  BVP4Gained_Private(bvp, BVP4_HAS_MESH);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4AdoptMesh_Private(BVP4 bvp, BVP4Mesh *mesh, PetscBool settled)
{
  PetscFunctionBegin;
  if (mesh != bvp->mesh) {
    PetscCall(BVP4MeshHold_Private(mesh, &bvp->mesh));
    BVP4Changed_Private(bvp, BVP4_CHANGED_FACTORS);
    BVP4Gained_Private(bvp, BVP4_HAS_MESH | BVP4_HAS_REFINED);
  }
  if (settled) BVP4Gained_Private(bvp, BVP4_HAS_SETTLED);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RequireFixedNodes_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCheck(!BVP4Adapts_Private(bvp), BVP4Comm_Private(bvp), PETSC_ERR_ARG_WRONGSTATE,
             "Data at the nodes needs a fixed partition, and this one is adaptive. Choose the panels with -bvp4_m or "
             "BVP4SetPanelCount(), or call BVP4FreezePartition() after a solve");
  PetscCheck(bvp->causal, BVP4Comm_Private(bvp), PETSC_ERR_SUP, "The type %s cannot take data at the nodes. Use the type %s",
             ((PetscObject)bvp)->type_name, BVP4CAUSAL);
  PetscCall(BVP4MakeMesh_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FreezePartition(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4MakeMesh_Private(bvp));
  PetscCall(BVP4MeshHold_Private(bvp->mesh, &bvp->frozen));
  BVP4Gained_Private(bvp, BVP4_HAS_FROZEN);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetPartition(BVP4 bvp, PetscInt *first, PetscInt *count, const PetscReal *x[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4MakeMesh_Private(bvp));
  if (first) *first = bvp->mesh->partition.first;
  if (count) *count = bvp->mesh->partition.m;
  if (x) *x = bvp->mesh->partition.x;
  PetscFunctionReturn(PETSC_SUCCESS);
}
