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
  const PetscInt m = bvp->mesh->partition.m, n = bvp->mesh->rule->n;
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

/* Samples the coefficients, or else the load, and divides by a4. */
static PetscErrorCode Sample(BVP4 bvp, PetscBool coefficients)
{
  BVP4_Clamped  *clamped = bvp->data;
  const PetscInt n = clamped->n;
  BVP4Faults     faults = BVP4NoFaults_Private();
  BVP4Equation   equation;
  BVP4Load       load;

  PetscFunctionBegin;
  BVP4GetEquation_Private(bvp, BVP4_FORM_DERIVATIVES, &equation, &load);
  for (PetscInt i = 0; i < clamped->m; i++) {
    const size_t     first = (size_t)n * i;
    const BVP4Points points = {.count = n, .x = clamped->x + first};
    PetscScalar *a[BVP4_TERMS] = {NULL}, *const f[4] = {NULL, NULL, NULL, clamped->f + first};

    for (PetscInt j = 0; j < 5; j++) a[j] = clamped->a[j] + first;
    BVP4PanelNodes_Private(bvp->mesh, i, clamped->x + first);
    for (PetscInt j = 0; j < (coefficients ? 5 : 1); j++) PetscCall(PetscArrayzero(coefficients ? a[j] : f[3], n));
    PetscCall(coefficients ? BVP4SampleEquation_Private(&equation, &points, a) : BVP4SampleLoad_Private(&load, equation.form, &points, f));
    BVP4FaultsNote_Private(&faults, equation.form, n, points.x, coefficients ? a : NULL, coefficients ? NULL : f);
    for (PetscInt j = 0; j < (coefficients ? 4 : 1); j++)
      for (PetscInt k = 0; k < n; k++) (coefficients ? a[j] : f[3])[k] /= a[4][k];
  }
  PetscCall(BVP4FaultsRaise_Private(&equation, &bvp->mesh->partition, &faults));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4SetUp_Clamped(BVP4 bvp, PETSC_UNUSED PetscBool solving, PetscBool *suspect)
{
  const BVP4Conditions *rows = &bvp->problem.rows[BVP4_FORM_DERIVATIVES];

  PetscFunctionBegin;
  PetscCheck(bvp->mesh->partition.size == 1, BVP4Comm_Private(bvp), PETSC_ERR_SUP,
             "The type clamped runs on one rank, not on %d; use the type causal", bvp->mesh->partition.size);
  PetscCheck(!rows->njoints, BVP4Comm_Private(bvp), PETSC_ERR_SUP,
             "The type clamped takes no joint (a point load, a jump in stiffness, a support, a hinge or a spring), but there is one at "
             "x = %g; use the type causal",
             (double)rows->joints[0].x);
  PetscCheck(!rows->nborder, BVP4Comm_Private(bvp), PETSC_ERR_SUP,
             "The type clamped takes no condition with an inner point, an integral or a regular end; use the type causal");
  PetscCall(Allocate(bvp));
  PetscCall(Sample(bvp, PETSC_TRUE));
  PetscCall(BVP4ClampedFactorPanels_Private(bvp));
  PetscCall(BVP4ClampedFactorMatch_Private(bvp, suspect));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4Solve_Clamped(BVP4 bvp, BVP4Outcome *outcome)
{
  const BVP4_Clamped *clamped = bvp->data;

  PetscFunctionBegin;
  if (!BVP4Has_Private(bvp, BVP4_HAS_LOAD)) PetscCall(Sample(bvp, PETSC_FALSE));
  PetscCall(BVP4ClampedIterate_Private(bvp));
  *outcome = clamped->outcome;
  PetscCall(BVP4FieldReserve_Private(bvp->mesh, BVP4_FORM_DERIVATIVES, &bvp->field));
  PetscCall(PetscArraycpy(bvp->field->y, clamped->y, 4 * ((size_t)clamped->m + 1)));
  PetscCall(PetscArraycpy(bvp->field->slopes, clamped->sigma, (size_t)clamped->m * clamped->n));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BVP4View_Clamped(BVP4 bvp, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscCall(PetscViewerASCIIPrintf(viewer, "local solves: the clamped Green's function, by PETSc's dense %s\n",
                                   bvp->settings.method.local == BVP4_LOCAL_LU ? "LU" : "QR"));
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
  bvp->ops->setup = BVP4SetUp_Clamped;
  bvp->ops->solve = BVP4Solve_Clamped;

  bvp->ops->view = BVP4View_Clamped;
  bvp->ops->reset = BVP4Reset_Clamped;
  bvp->ops->destroy = BVP4Destroy_Clamped;
  PetscFunctionReturn(PETSC_SUCCESS);
}
