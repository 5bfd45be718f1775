#include "adapt/ends.h"

/* A panel is worth going back to if its indicator is at most GOOD, and that of its successor is WORSE times as large. */
#define GOOD  (64 * PETSC_SQRT_MACHINE_EPSILON)
#define WORSE 16

/* Joins all panels between an end and `inner` into one. */
static PetscErrorCode Join(BVP4Mesh **mesh, PetscInt end, PetscReal inner)
{
  BVP4Mesh            *fine = *mesh;
  const BVP4Partition *partition = &fine->partition;
  PetscInt             count = 0;
  PetscReal           *left;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(partition->m + 1, &left));
  for (PetscInt i = 0; i < partition->m; i++) {
    const PetscReal x = partition->x[i];
    const PetscBool inside = end ? (PetscBool)(x > inner) : (PetscBool)(x > partition->a && x < inner);

    if (!inside) left[count++] = x;
  }
  PetscCall(BVP4MeshCreate_Private(fine->domain, fine->rule, count, left, mesh));
  PetscCall(BVP4MeshDestroy_Private(&fine));
  PetscCall(PetscFree(left));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4WatchEnds_Private(PetscObject owner, BVP4Mesh **mesh, const BVP4PanelError errors[], PetscReal tol, BVP4EndPanel ends[2],
                                     PetscBool *restored)
{
  const BVP4Partition *partition = &(*mesh)->partition;
  struct {
    PetscReal indicator, inner;
  } now[2] = {{-1, -PETSC_MAX_REAL}, {-1, -PETSC_MAX_REAL}}; /* unless that end is singular */

  PetscFunctionBegin;
  *restored = PETSC_FALSE;
  for (PetscInt end = 0; end < 2; end++) {
    const PetscInt i = BVP4PanelAtEnd_Private(partition, end);

    if (i < 0 || !errors[i].singular_end || partition->total == 1) continue;
    now[end].indicator = errors[i].indicator;
    now[end].inner = partition->x[i + 1 - end];
  }
  PetscCall(BVP4Reduce_Private(partition, now, 4, MPIU_REAL, MPIU_MAX));
  for (PetscInt end = 0; end < 2 && !*restored; end++) {
    BVP4EndPanel *best = &ends[end];

    if (now[end].indicator < 0 || best->final) continue;
    if (now[end].indicator > tol) best->missed = PETSC_TRUE;
    if (!best->known || now[end].indicator < best->indicator) {
      best->known = PETSC_TRUE;
      best->indicator = now[end].indicator;
      best->inner = now[end].inner;
    }
    if (best->indicator > GOOD || now[end].inner == best->inner) continue;
    if (now[end].indicator < WORSE * PetscMax(best->indicator, tol)) continue;
    best->final = *restored = PETSC_TRUE;
    PetscCall(PetscInfo(owner, "Narrower panels at a singular end are worse: going back to that which ends at %g\n", (double)best->inner));
    PetscCall(Join(mesh, end, best->inner));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4ExcuseEnds_Private(const BVP4Mesh *mesh, const BVP4EndPanel ends[2], BVP4PanelError errors[])
{
  for (PetscInt end = 0; end < 2; end++) {
    const PetscInt i = BVP4PanelAtEnd_Private(&mesh->partition, end);

    if (i >= 0 && ends[end].final) errors[i].indicator = 0;
  }
}
