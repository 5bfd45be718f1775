/* The panels' dense matrices as users get them, and the log of the local solves. */
#include "solver/typed.h"

static const Typed FOUNDED = {"0,2", "u'''' + 48*u = 48", "u(0) = 1; u'(0) = 0; u(2) = 1; u'(2) = 0", "1", "0"};

/* A panel's matrix takes u'''' to L u, for the u that starts from rest at the panel's left end. For u'''' = 1 that is 1 + 2 s^4. */
static PetscErrorCode TestPanels(const char options[])
{
  const PetscScalar *x, *y;
  const PetscReal   *left;
  PetscInt           m, n;
  BVP4               bvp;
  Vec                nodes;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&FOUNDED, options, &bvp));
  ExpectError(BVP4CreatePanelMatrix(bvp, 0, &(Mat){NULL}), "BVP4SetUp");
  PetscCall(BVP4SetUp(bvp));
  PetscCall(BVP4GetPartition(bvp, NULL, &m, &left));
  PetscCall(BVP4GetNodeCount(bvp, &n));
  PetscCall(BVP4CreateNodalVec(bvp, &nodes));
  PetscCall(BVP4GetNodes(bvp, nodes));
  PetscCall(VecGetArrayRead(nodes, &x));
  for (PetscInt i = 0; i < m; i++) {
    PetscBool dense;
    Vec       ones, product;
    Mat       A;

    PetscCall(BVP4CreatePanelMatrix(bvp, i, &A));
    PetscCall(PetscObjectTypeCompare((PetscObject)A, MATSEQDENSE, &dense));
    Expect(dense);
    PetscCall(MatCreateVecs(A, &ones, &product));
    PetscCall(VecSet(ones, 1));
    PetscCall(MatMult(A, ones, product));
    PetscCall(VecGetArrayRead(product, &y));
    for (PetscInt k = 0; k < n; k++) ExpectSmall(PetscAbsScalar(y[k] - 1 - 2 * PetscPowScalarInt(x[n * i + k] - left[i], 4)), TOLERANCE);
    PetscCall(VecRestoreArrayRead(product, &y));
    PetscCall(VecDestroy(&ones));
    PetscCall(VecDestroy(&product));
    PetscCall(MatDestroy(&A));
  }
  ExpectError(BVP4CreatePanelMatrix(bvp, m, &(Mat){NULL}), "There is no panel");
  PetscCall(VecRestoreArrayRead(nodes, &x));
  PetscCall(VecDestroy(&nodes));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A factorization takes at least 2 n^3 / 3 operations, and a solve 2 n^2. */
static PetscErrorCode TestLog(void)
{
  const char *const    names[] = {"BVP4LocalFactor", "BVP4LocalSolve"};
  const PetscLogDouble least[] = {2 * 16 * 16 * 16 / 3.0, 2 * 16 * 16};
  BVP4                 bvp;

  PetscFunctionBeginUser;
  PetscCall(PetscLogDefaultBegin());
  PetscCall(TypedCreate(&FOUNDED, "-bvp4_m 3 -bvp4_n 16", &bvp));
  PetscCall(BVP4Solve(bvp));
  for (int k = 0; k < 2; k++) {
    PetscEventPerfInfo info;
    PetscLogEvent      event;

    PetscCall(PetscLogEventGetId(names[k], &event));
    PetscCall(PetscLogEventGetPerfInfo(0, event, &info));
    Expect(info.count > 0 && info.flops >= least[k]);
  }
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestPanels("-bvp4_m 5"));
  PetscCall(TestPanels("-bvp4_m 5 -bvp4_local_type lu"));
  if (PetscDefined(USE_LOG)) PetscCall(TestLog());
  PetscCall(PetscFinalize());
  return 0;
}
