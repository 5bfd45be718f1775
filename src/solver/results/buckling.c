/* Whether a beam is compressed past its lowest buckling load.

   Write its energy as A = A0 - G, where G is the integral of P u'^2 over the compressed part. The beam buckles under mu times that
   compression if A0 - mu G is singular. Then S = sqrt(G) A^-1 sqrt(G) has the eigenvalue 1 / (mu - 1), which is positive for mu > 1 and
   at most -1 for mu < 1. So S + 1/2 is positive definite unless the beam has buckled, and the conjugate gradient method finds out which.
   S takes a load in the equation for M', so it is applied in forces, with factors of its own. */
#include "equation/faults.h"
#include "solver/bvp4impl.h"

/* Conjugate gradients cannot gain this much from a vector with no symmetry without meeting any negative eigenvalue. */
#define CG_TOL   PETSC_SQRT_MACHINE_EPSILON
#define CG_STEPS 500

/* S is symmetric to rounding unless the conditions are not conservative, as under a follower force. Statics cannot judge those. */
#define ASYMMETRY ((PetscReal)1e-4)

typedef struct {
  BVP4         bvp;
  BVP4Equation equation;
  BVP4Causal   causal;
  KSP          match, cg;
  Mat          S;
  Vec          v[4];
  PetscInt     nodes;
  PetscReal   *weight, *root; /* at the nodes: of the quadrature, and sqrt(weight P) where P compresses, with the sign of c */
  PetscScalar *work;
  PetscBool    failed;
} Test;

/* Sets `root`, and tells whether there is compression in a static beam: one whose data is real, and whose foundation resists. */
static PetscErrorCode FindCompression(Test *test, PetscBool *applies)
{
  const BVP4Mesh *mesh = test->bvp->mesh;
  const PetscInt  n = mesh->rule->n;
  int             found[2] = {0, 0}; /* compression, and data that is not static */

  PetscFunctionBegin;
  for (PetscInt i = 0; i < mesh->partition.m; i++) {
    PetscScalar a[BVP4_TERMS][BVP4_MAX_NODES], *const out[BVP4_TERMS] = {a[0], a[1], a[2], a[3], a[4], a[5]};
    PetscReal x[BVP4_MAX_NODES], *weight = test->weight + n * i;

    for (PetscInt j = 0; j < BVP4_TERMS; j++) PetscCall(PetscArrayzero(a[j], n));
    BVP4PanelNodes_Private(mesh, i, x);
    BVP4PanelWeights_Private(mesh, i, weight);
    PetscCall(BVP4SampleEquation_Private(&test->equation, &(BVP4Points){.count = n, .x = x, .first = i, .stride = 1, .panels = 1}, out));
    for (PetscInt k = 0; k < n; k++) {
      const PetscReal sign = PetscRealPart(a[BVP4_LEADING][k]) < 0 ? -1 : 1, P = sign * PetscRealPart(a[BVP4_AXIAL][k]);

      test->root[n * i + k] = P > 0 ? sign * PetscSqrtReal(weight[k] * P) : 0;
      found[0] |= P > 0;
      found[1] |= sign * PetscRealPart(a[0][k]) < 0;
      for (PetscInt j = 0; j < BVP4_TERMS; j++) found[1] |= PetscImaginaryPart(a[j][k]) != 0;
    }
  }
  PetscCall(BVP4RaiseFailure_Private(mesh->partition.comm, test->equation.failure));
  PetscCall(BVP4Reduce_Private(&mesh->partition, found, 2, MPI_INT, MPI_BOR));
  *applies = (PetscBool)(found[0] && !found[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* out = (S + 1/2) in */
static PetscErrorCode Multiply(Mat S, Vec in, Vec out)
{
  const PetscScalar *z;
  PetscScalar       *y;
  Test              *test;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(S, &test));
  PetscCall(VecGetArrayRead(in, &z));
  for (PetscInt k = 0; k < test->nodes; k++) test->work[k] = -test->root[k] / test->weight[k] * z[k];
  PetscCall(BVP4FactorsSolveNodal_Private(&test->causal.factors, &BVP4Defaults_Private.method, &(BVP4NodalLoad){.f[2] = test->work},
                                          &test->causal.solution));
  if (test->causal.solution.outcome.reason < 0) test->failed = PETSC_TRUE;
  BVP4SolutionGetNodal_Private(&test->causal.factors, &test->causal.solution, 1, PETSC_FALSE, test->work);
  PetscCall(VecGetArrayWrite(out, &y));
  for (PetscInt k = 0; k < test->nodes; k++) y[k] = z[k] / 2 + (test->failed ? 0 : PetscAbsReal(test->root[k]) * test->work[k]);
  PetscCall(VecRestoreArrayWrite(out, &y));
  PetscCall(VecRestoreArrayRead(in, &z));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Values that look random, and depend on the node's number alone. */
static PetscErrorCode Fill(Vec v, PetscReal seed)
{
  PetscInt     first, end;
  PetscScalar *entries;

  PetscFunctionBegin;
  PetscCall(VecGetOwnershipRange(v, &first, &end));
  PetscCall(VecGetArrayWrite(v, &entries));
  for (PetscInt k = first; k < end; k++) entries[k - first] = PetscSinReal(seed * PetscSqr((PetscReal)k + 1));
  PetscCall(VecRestoreArrayWrite(v, &entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode IsSymmetric(Test *test, PetscBool *symmetric)
{
  PetscScalar products[2];
  PetscReal   size = 0;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < 2; k++) PetscCall(Fill(test->v[k], 1 + k));
  for (PetscInt k = 0; k < 2; k++) {
    PetscCall(MatMult(test->S, test->v[k], test->v[2 + k]));
    PetscCall(VecAXPY(test->v[2 + k], (PetscReal)-0.5, test->v[k]));
    PetscCall(VecDot(test->v[2 + k], test->v[1 - k], &products[k]));
    size += PetscAbsScalar(products[k]);
  }
  *symmetric = (PetscBool)(PetscAbsScalar(products[0] - PetscConj(products[1])) <= ASYMMETRY * size);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Run(Test *test, PetscBool *buckled)
{
  BVP4               bvp = test->bvp;
  KSPConvergedReason reason;
  PetscBool          applies = PETSC_FALSE;
  PC                 pc;

  PetscFunctionBegin;
  PetscCall(FindCompression(test, &applies));
  if (!applies) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4CreateDefaultKSP_Private(bvp, &test->match));
  PetscCall(
    BVP4FactorsSetUp_Private(&test->causal.factors, test->match, bvp->mesh, &test->equation, &BVP4Defaults_Private.method, NULL, NULL));
  PetscCall(MatCreateShell(BVP4Comm_Private(bvp), test->nodes, test->nodes, PETSC_DETERMINE, PETSC_DETERMINE, test, &test->S));
  PetscCall(MatShellSetOperation(test->S, MATOP_MULT, (void (*)(void))Multiply));
  for (PetscInt k = 0; k < 4; k++) PetscCall(MatCreateVecs(test->S, &test->v[k], NULL));
  PetscCall(IsSymmetric(test, &applies));
  if (!applies) PetscCall(PetscInfo(bvp, "The conditions are not conservative: no test for buckling\n"));
  if (!applies) PetscFunctionReturn(PETSC_SUCCESS);

  PetscCall(KSPCreate(BVP4Comm_Private(bvp), &test->cg));
  PetscCall(KSPSetType(test->cg, KSPCG));
  PetscCall(KSPGetPC(test->cg, &pc));
  PetscCall(PCSetType(pc, PCNONE));
  PetscCall(KSPSetOperators(test->cg, test->S, test->S));
  PetscCall(KSPSetTolerances(test->cg, CG_TOL, 0, PETSC_MAX_REAL, CG_STEPS));
  PetscCall(KSPSolve(test->cg, test->v[0], test->v[1]));
  PetscCall(KSPGetConvergedReason(test->cg, &reason));
  PetscCall(PetscInfo(bvp, "The test for buckling ends with %s\n", KSPConvergedReasons[reason]));
  *buckled = (PetscBool)(reason == KSP_DIVERGED_INDEFINITE_MAT && !test->failed);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestBuckling(BVP4 bvp, PetscBool *buckled)
{
  Test           test = {.bvp = bvp, .nodes = bvp->mesh->partition.m * bvp->mesh->rule->n};
  BVP4Load       load;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4GatherRows_Private(bvp, BVP4_FORM_FORCES));
  BVP4GetEquation_Private(bvp, BVP4_FORM_FORCES, &test.equation, &load);
  if (BVP4FindInfiniteRows_Private(test.equation.conditions)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc3(test.nodes, &test.weight, test.nodes, &test.root, test.nodes, &test.work));
  status = Run(&test, buckled);
  PetscCall(PetscFree3(test.weight, test.root, test.work));
  for (PetscInt k = 0; k < 4; k++) PetscCall(VecDestroy(&test.v[k]));
  PetscCall(KSPDestroy(&test.cg));
  PetscCall(MatDestroy(&test.S));
  PetscCall(BVP4SolutionDestroy_Private(&test.causal.solution));
  PetscCall(BVP4FactorsDestroy_Private(&test.causal.factors));
  PetscCall(KSPDestroy(&test.match));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4IsPastBuckling(BVP4 bvp, PetscBool *buckled)
{
  const BVP4Text *text;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(buckled, 2);
  PetscCall(BVP4RaiseIfFailed_Private(bvp));
  text = bvp->problem.text;
  *buckled = PETSC_FALSE;
  if (bvp->statement.equation ? text->beam && text->has_forces && text->has_axial_force : bvp->statement.in_forces)
    BVP4CallUntrapped_Private(TestBuckling(bvp, buckled));
  PetscFunctionReturn(PETSC_SUCCESS);
}
