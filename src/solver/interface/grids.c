/* Matrices between the nodes and a program's own grid. */
#include "mesh/grid.h"
#include "panel/environment.h"
#include "solver/operators/nodal.h"

/* The nodes are known if a nodal vector can be made. */
static PetscErrorCode Begin(BVP4 bvp, Mat *A)
{
  Vec nodal;

  PetscFunctionBegin;
  *A = NULL;
  PetscCall(BVP4CreateNodalVec(bvp, &nodal));
  PetscCall(VecDestroy(&nodal));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CreateInterpolationToPoints(BVP4 bvp, Vec x, Mat *A)
{
  PetscFunctionBegin;
  PetscAssertPointer(A, 3);
  PetscCall(Begin(bvp, A));
  BVP4CallUntrapped_Private(BVP4MeshToPoints_Private(bvp->mesh, x, A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CreateInterpolationFromPoints(BVP4 bvp, Vec x, PetscInt degree, Mat *A)
{
  PetscFunctionBegin;
  PetscAssertPointer(A, 4);
  PetscCall(Begin(bvp, A));
  PetscValidLogicalCollectiveInt(bvp, degree, 3);
  BVP4CallUntrapped_Private(BVP4MeshFromPoints_Private(bvp->mesh, x, degree, A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CreateDifferentiation(BVP4 bvp, PetscInt j, Mat *D)
{
  PetscFunctionBegin;
  PetscAssertPointer(D, 3);
  PetscCall(Begin(bvp, D));
  PetscValidLogicalCollectiveInt(bvp, j, 2);
  PetscCall(BVP4CheckDerivative_Private(BVP4Comm_Private(bvp), j));
  PetscCall(BVP4MeshDifferentiation_Private(bvp->mesh, j, D));
  PetscFunctionReturn(PETSC_SUCCESS);
}
