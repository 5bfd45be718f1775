#include "mesh/mesh.h"

PetscErrorCode BVP4DomainCreate_Private(MPI_Comm comm, PetscReal a, PetscReal b, PetscInt ndeclared, PetscReal declared[],
                                        BVP4Domain **domain)
{
  PetscFunctionBegin;
  PetscCall(BVP4SortDistinct_Private(&ndeclared, declared));
  PetscCall(PetscNew(domain));
  **domain = (BVP4Domain){.references = 1, .comm = comm, .a = a, .b = b, .length = b - a, .ndeclared = ndeclared, .declared = declared};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DomainDestroy_Private(BVP4Domain **domain)
{
  PetscFunctionBegin;
  if (*domain && --(*domain)->references == 0) {
    PetscCall(PetscFree((*domain)->declared));
    PetscCall(PetscFree(*domain));
  }
  *domain = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DomainHold_Private(BVP4Domain *domain, BVP4Domain **holder)
{
  PetscFunctionBegin;
  domain->references++;
  PetscCall(BVP4DomainDestroy_Private(holder));
  *holder = domain;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool BVP4IsDeclared_Private(const BVP4Domain *domain, PetscReal x)
{
  const PetscInt i = BVP4CountBelow_Private(domain->ndeclared, domain->declared, x, PETSC_FALSE);

  if (x == domain->a || x == domain->b) return PETSC_TRUE;
  return (PetscBool)(i < domain->ndeclared && domain->declared[i] == x);
}

PetscReal BVP4PieceLength_Private(const BVP4Domain *domain, PetscReal x)
{
  const PetscInt  i = BVP4CountBelow_Private(domain->ndeclared, domain->declared, x, PETSC_TRUE);
  const PetscReal left = i ? domain->declared[i - 1] : domain->a;
  const PetscReal right = i < domain->ndeclared ? domain->declared[i] : domain->b;

  return right - left;
}

PetscErrorCode BVP4MeshCreate_Private(BVP4Domain *domain, const BVP4Rule *rule, PetscInt count, const PetscReal left[], BVP4Mesh **mesh)
{
  BVP4Partition partition;

  PetscFunctionBegin;
  PetscCall(BVP4PartitionCreate_Private(domain->comm, domain->a, domain->b, count, left, &partition));
  PetscCall(PetscNew(mesh));
  **mesh = (BVP4Mesh){.references = 1, .domain = domain, .rule = rule, .partition = partition};
  domain->references++;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MeshDestroy_Private(BVP4Mesh **mesh)
{
  PetscFunctionBegin;
  if (*mesh && --(*mesh)->references == 0) {
    PetscCall(BVP4PartitionDestroy_Private(&(*mesh)->partition));
    PetscCall(BVP4DomainDestroy_Private(&(*mesh)->domain));
    PetscCall(PetscFree(*mesh));
  }
  *mesh = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MeshHold_Private(BVP4Mesh *mesh, BVP4Mesh **holder)
{
  PetscFunctionBegin;
  mesh->references++;
  PetscCall(BVP4MeshDestroy_Private(holder));
  *holder = mesh;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MeshPlaceJoints_Private(const BVP4Mesh *mesh, const BVP4Conditions *conditions, BVP4LocalJoints *joints)
{
  const BVP4Partition *partition = &mesh->partition;
  const PetscInt       first = BVP4JointsUpTo_Private(conditions->njoints, conditions->joints, partition->x[0]);
  const PetscInt       count = BVP4JointsUpTo_Private(conditions->njoints, conditions->joints, partition->x[partition->m]) - first;

  PetscFunctionBegin;
  if (count != joints->count) {
    PetscCall(PetscFree(joints->panel));
    PetscCall(PetscMalloc1(count, &joints->panel));
  }
  joints->first = first;
  joints->count = count;
  for (PetscInt i = 0, p = 0; i < count; i++) {
    while (partition->x[p + 1] < conditions->joints[first + i].x) p++;
    joints->panel[i] = p;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
