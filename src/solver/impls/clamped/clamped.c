/* The type's storage, its sampling of the problem, and its table of operations. */
#include "solver/impls/clamped/clamped.h"

static PetscErrorCode BVP4Reset_Clamped(BVP4 bvp)
{
  BVP4_Clamped *clamped = bvp->data;

  PetscFunctionBegin;
  PetscCall(PetscFree7(clamped->x, clamped->a[0], clamped->a[1], clamped->a[2], clamped->a[3], clamped->a[4], clamped->f));
  PetscCall(PetscFree3(clamped->inverse, clamped->jumps, clamped->beta));
  PetscCall(PetscFree5(clamped->sigma, clamped->y, clamped->u, clamped->residual, clamped->step));
  PetscCall(MatDestroy(&clamped->matrix));
  PetscCall(MatDestroy(&clamped->columns));
  PetscCall(MatDestroy(&clamped->answers));
  PetscCall(BVP4MatchDestroy_Private(&clamped->match));
  PetscCall(PetscMemzero(clamped, sizeof(*clamped)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Allocate(BVP4 bvp)
{
  BVP4_Clamped  *clamped = bvp->data;
  const PetscInt m = bvp->mesh.partition.m, n = bvp->mesh.rule->n;
  const size_t   nodes = (size_t)m * n, states = 4 * ((size_t)m + 2);
  KSP            ksp;

  PetscFunctionBegin;
  if (m == clamped->m && n == clamped->n) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4Reset_Clamped(bvp));
  PetscCall(PetscMalloc7(nodes, &clamped->x, nodes, &clamped->a[0], nodes, &clamped->a[1], nodes, &clamped->a[2], nodes, &clamped->a[3],
                         nodes, &clamped->a[4], nodes, &clamped->f));
  PetscCall(PetscMalloc3(nodes * (n + 4), &clamped->inverse, states, &clamped->jumps, states, &clamped->beta));
  PetscCall(
    PetscMalloc5(nodes, &clamped->sigma, states, &clamped->y, nodes, &clamped->u, nodes, &clamped->residual, nodes, &clamped->step));
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, n, n, NULL, &clamped->matrix));
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, n, n + 4, NULL, &clamped->columns));
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, n, n + 4, NULL, &clamped->answers));
  PetscCall(BVP4GetMatchKSP(bvp, &ksp));
  PetscCall(BVP4MatchCreate_Private(ksp, &clamped->match));
  clamped->m = m;
  clamped->n = n;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SampleCoefficients(BVP4 bvp)
{
  BVP4_Clamped  *clamped = bvp->data;
  const PetscInt n = clamped->n;
  BVP4Faults     faults = BVP4_NO_FAULTS;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < clamped->m; i++) {
    PetscReal   *x = clamped->x + (size_t)n * i;
    PetscScalar *a[5];

    for (PetscInt k = 0; k < n; k++) x[k] = bvp->mesh.partition.x[i] + BVP4ClampedHalfWidth_Private(bvp, i) * bvp->mesh.rule->s[k];
    for (PetscInt j = 0; j < 5; j++) {
      a[j] = clamped->a[j] + (size_t)n * i;
      PetscCall(PetscArrayzero(a[j], n));
    }
    PetscCall(BVP4SampleCoefficients_Private(bvp, n, x, a));
    BVP4FaultsNote_Private(&faults, n, x, a, NULL);
  }
  PetscCall(BVP4FaultsRaise_Private(bvp, &faults));
  for (PetscInt j = 0; j < 4; j++)
    for (size_t k = 0; k < (size_t)n * clamped->m; k++) clamped->a[j][k] /= clamped->a[4][k];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SampleLoad(BVP4 bvp)
{
  BVP4_Clamped  *clamped = bvp->data;
  const PetscInt n = clamped->n;
  const size_t   nodes = (size_t)n * clamped->m;
  BVP4Faults     faults = BVP4_NO_FAULTS;

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(clamped->f, nodes));
  for (size_t first = 0; first < nodes; first += n) {
    PetscCall(BVP4SampleLoad_Private(bvp, n, clamped->x + first, clamped->f + first));
    BVP4FaultsNote_Private(&faults, n, clamped->x + first, NULL, clamped->f + first);
  }
  PetscCall(BVP4FaultsRaise_Private(bvp, &faults));
  for (size_t k = 0; k < nodes; k++) clamped->f[k] /= clamped->a[4][k];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4Factor_Clamped(BVP4 bvp, PETSC_UNUSED PetscBool solving)
{
  PetscFunctionBegin;
  PetscCheck(bvp->mesh.partition.size == 1, BVP4Comm_Private(bvp), PETSC_ERR_SUP,
             "The type clamped runs on one rank, not on %d; use the type causal", bvp->mesh.partition.size);
  PetscCheck(!bvp->problem.njoints, BVP4Comm_Private(bvp), PETSC_ERR_SUP,
             "The type clamped takes no joint (a point load, a jump in stiffness, a support, a hinge or a spring), but there is one at "
             "x = %g; use the type causal",
             (double)bvp->problem.joints[0].x);
  PetscCall(Allocate(bvp));
  PetscCall(SampleCoefficients(bvp));
  PetscCall(BVP4ClampedFactorPanels_Private(bvp));
  PetscCall(BVP4ClampedFactorMatch_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4Solve_Clamped(BVP4 bvp)
{
  PetscFunctionBegin;
  if (!bvp->current.load) PetscCall(SampleLoad(bvp));
  bvp->current.load = PETSC_TRUE;
  PetscCall(PetscLogEventBegin(BVP4_Correct, bvp, 0, 0, 0));
  PetscCall(BVP4ClampedIterate_Private(bvp));
  PetscCall(PetscLogEventEnd(BVP4_Correct, bvp, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4GetSolution_Clamped(BVP4 bvp, const PetscScalar *y[], const PetscScalar *sigma[])
{
  const BVP4_Clamped *clamped = bvp->data;

  PetscFunctionBegin;
  *y = clamped->y;
  *sigma = clamped->sigma;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4View_Clamped(BVP4 bvp, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscCall(PetscViewerASCIIPrintf(viewer, "local solves: the clamped Green's function, by PETSc's dense %s\n",
                                   bvp->settings.local == BVP4_LOCAL_LU ? "LU" : "QR"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4Destroy_Clamped(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCall(BVP4Reset_Clamped(bvp));
  PetscCall(PetscFree(bvp->data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Create_Clamped(BVP4 bvp)
{
  BVP4_Clamped *clamped;

  PetscFunctionBegin;
  PetscCall(PetscNew(&clamped));
  bvp->data = clamped;
  bvp->ops->factor = BVP4Factor_Clamped;
  bvp->ops->solve = BVP4Solve_Clamped;
  bvp->ops->getsolution = BVP4GetSolution_Clamped;
  bvp->ops->view = BVP4View_Clamped;
  bvp->ops->reset = BVP4Reset_Clamped;
  bvp->ops->destroy = BVP4Destroy_Clamped;
  PetscFunctionReturn(PETSC_SUCCESS);
}
