/* Carrying the mesh over to the problem that new values of the constants give. */
#include "solver/bvp4impl.h"

/* Adaptivity only splits, so a feature that moves leaves a trail of fine panels, and one that fades leaves all. A run of guesses therefore
   ends when the panels have grown by this factor, or after this many values. */
#define MAX_GROWTH  2
#define MAX_GUESSES 16
/* A guess may take only one part in so many of the limit of panels, lest its trail use up what the new problem needs. */
#define GUESS_SHARE 4

/* Layers and waves do not stretch with the piece that they lie in, so a guess may be stretched or shrunk by this factor at most. */
#define MAX_STRETCH 2

static PetscBool SameDomain(const BVP4Domain *p, const BVP4Domain *q)
{
  PetscBool same = (PetscBool)(p->a == q->a && p->b == q->b && p->ndeclared == q->ndeclared);

  for (PetscInt i = 0; same && i < p->ndeclared; i++) same = (PetscBool)(p->declared[i] == q->declared[i]);
  return same;
}

/* The ends and the declared points, numbered from 0 to ndeclared + 1. */
static PetscReal Knot(const BVP4Domain *domain, PetscInt i)
{
  if (i == 0) return domain->a;
  return i <= domain->ndeclared ? domain->declared[i - 1] : domain->b;
}

/* The map that is linear between the knots and takes them to those of the other domain; or only the ends, if their numbers differ. */
static PetscReal Stretch(const BVP4Domain *from, const BVP4Domain *to, PetscReal x)
{
  PetscReal p[2] = {from->a, from->b}, q[2] = {to->a, to->b};

  if (from->ndeclared == to->ndeclared) {
    const PetscInt i = BVP4CountBelow_Private(from->ndeclared, from->declared, x, PETSC_TRUE);

    for (PetscInt k = 0; k < 2; k++) {
      p[k] = Knot(from, i + k);
      q[k] = Knot(to, i + k);
    }
  }
  if (p[0] == q[0] && p[1] == q[1]) return x;
  return x == p[1] ? q[1] : PetscMin(q[0] + (q[1] - q[0]) * ((x - p[0]) / (p[1] - p[0])), q[1]);
}

/* The declared points are put in, and a point is left out if a panel beside it would have no width. */
static PetscErrorCode CreateStretched(const BVP4Mesh *mesh, BVP4Domain *domain, BVP4Mesh **stretched)
{
  const BVP4Partition *partition = &mesh->partition;
  PetscReal           *left, x = Stretch(mesh->domain, domain, partition->x[0]);
  PetscInt             d = BVP4CountBelow_Private(domain->ndeclared, domain->declared, x, PETSC_FALSE), count = 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(partition->m + domain->ndeclared + 1, &left));
  if (BVP4PanelAtEnd_Private(partition, 0) == 0) left[count++] = domain->a;
  for (PetscInt i = 0; i < partition->m; i++) {
    const PetscReal next = Stretch(mesh->domain, domain, partition->x[i + 1]);
    const PetscReal gap = PetscMin(x - Knot(domain, d), PetscMin(next, Knot(domain, d + 1)) - x);

    if (gap > 4 * PETSC_MACHINE_EPSILON * PetscAbsReal(x)) left[count++] = x;
    while (d < domain->ndeclared && domain->declared[d] < next) left[count++] = domain->declared[d++];
    x = next;
  }
  PetscCall(BVP4MeshCreate_Private(domain, mesh->rule, count, left, stretched));
  PetscCall(PetscFree(left));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool SimilarDomain(const BVP4Domain *p, const BVP4Domain *q)
{
  PetscBool similar = (PetscBool)(p->ndeclared == q->ndeclared);

  for (PetscInt i = 0; similar && i <= p->ndeclared; i++) {
    const PetscReal ratio = (Knot(q, i + 1) - Knot(q, i)) / (Knot(p, i + 1) - Knot(p, i));

    similar = (PetscBool)(ratio <= MAX_STRETCH && ratio * MAX_STRETCH >= 1);
  }
  return similar;
}

/* Whether the refined mesh is a good first guess. */
static PetscErrorCode Guess(BVP4 bvp, const BVP4Domain *domain, PetscBool *good)
{
  const PetscInt total = bvp->mesh->partition.total;

  PetscFunctionBegin;
  if (!bvp->guesses.count++) bvp->guesses.panels = total;
  *good = (PetscBool)(bvp->guesses.count <= MAX_GUESSES && total / MAX_GROWTH <= bvp->guesses.panels);
  if (total > bvp->settings.max_panels / GUESS_SHARE || !SimilarDomain(bvp->mesh->domain, domain)) *good = PETSC_FALSE;
  PetscCall(PetscInfo(bvp, "The last %" PetscInt_FMT " panels are %s\n", total,
                      *good ? "the first guess" : "given up, and adaptivity starts over"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CarryMesh_Private(BVP4 bvp, BVP4Domain *domain, PetscBool *carried)
{
  const PetscBool frozen = BVP4Has_Private(bvp, BVP4_HAS_FROZEN), same = SameDomain(bvp->mesh->domain, domain);
  BVP4Mesh       *stretched;

  PetscFunctionBegin;
  *carried = (PetscBool)(frozen || same);
  if (!frozen && BVP4Has_Private(bvp, BVP4_HAS_REFINED)) PetscCall(Guess(bvp, domain, carried));
  if (!*carried) PetscFunctionReturn(PETSC_SUCCESS);
  BVP4Resume_Private(bvp, same);
  if (same) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(CreateStretched(frozen ? bvp->frozen : bvp->mesh, domain, &stretched));
  PetscCall(BVP4MeshDestroy_Private(&bvp->mesh));
  bvp->mesh = stretched;
  BVP4Changed_Private(bvp, BVP4_CHANGED_FACTORS);
  PetscFunctionReturn(PETSC_SUCCESS);
}
