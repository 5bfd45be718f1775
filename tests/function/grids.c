/* Matrices between the nodes and a DMDA. Polynomials of low degree pass through them to rounding. */
#include "embedding/vectors.h"
#include "function/stated.h"
#include <petscdmda.h>

/* Derivative j of (1 + x)^degree. */
static PetscScalar Power(void *degree, PetscInt j, PetscReal x)
{
  const PetscInt p = *(PetscInt *)degree;
  PetscReal      factor = 1;

  for (PetscInt k = 0; k < j; k++) factor *= p - k;
  return factor * PetscPowRealInt(1 + x, p - j);
}

static PetscErrorCode CreateOnGrid(Vec x, SampledFn *function, void *ctx, Vec *v)
{
  PetscScalar *entries;
  PetscInt     count;

  PetscFunctionBeginUser;
  PetscCall(VecDuplicate(x, v));
  PetscCall(VecCopy(x, *v));
  PetscCall(VecGetLocalSize(*v, &count));
  PetscCall(VecGetArray(*v, &entries));
  for (PetscInt k = 0; k < count; k++) entries[k] = function(ctx, 0, PetscRealPart(entries[k]));
  PetscCall(VecRestoreArray(*v, &entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A maps `in` to `exact`, and y . (A x) = x . (A' y). */
static PetscErrorCode ExpectMaps(Mat *A, Vec in, Vec exact)
{
  Vec         x, y, product;
  PetscScalar forward, backward;
  PetscReal   size, norms[2];

  PetscFunctionBeginUser;
  PetscCall(MatCreateVecs(*A, &x, &y));
  PetscCall(VecDuplicate(exact, &product));
  PetscCall(VecSetRandom(y, NULL));
  PetscCall(MatMult(*A, in, product));
  PetscCall(MatMultTranspose(*A, y, x));
  PetscCall(VecTDot(y, product, &forward));
  PetscCall(VecTDot(in, x, &backward));
  PetscCall(VecNorm(in, NORM_2, &norms[0]));
  PetscCall(VecNorm(x, NORM_2, &norms[1]));
  size = norms[0] * norms[1];
  ExpectSmall(PetscAbsScalar(forward - backward), TOLERANCE * size);
  PetscCall(ExpectClose(product, exact));
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&y));
  PetscCall(VecDestroy(&product));
  PetscCall(MatDestroy(A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateGrid(PetscInt points, DMBoundaryType boundary, DM *da, Vec *x)
{
  PetscFunctionBeginUser;
  PetscCall(DMDACreate1d(PETSC_COMM_WORLD, boundary, points, 1, 1, NULL, da));
  PetscCall(DMSetUp(*da));
  PetscCall(DMDASetUniformCoordinates(*da, 0, 1, 0, 0, 0, 0));
  PetscCall(DMGetCoordinates(*da, x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateSolver(PetscInt m, BVP4 *bvp)
{
  PetscFunctionBeginUser;
  PetscCall(State("u'''' = 0", "0, 1", "u(0) = 1; u'(0) = 7; u(1) = 128; u'(1) = 448", bvp));
  PetscCall(BVP4SetPanelCount(*bvp, m));
  PetscCall(BVP4SetNodeCount(*bvp, 8));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestBothWays(PetscInt m, PetscInt points, PetscInt degree, DMBoundaryType boundary)
{
  Vec  x, nodal, gridded;
  BVP4 bvp;
  Mat  A;
  DM   da;

  PetscFunctionBeginUser;
  PetscCall(CreateSolver(m, &bvp));
  PetscCall(CreateGrid(points, boundary, &da, &x));
  PetscCall(CreateSamples(bvp, Power, &degree, 0, &nodal));
  PetscCall(CreateOnGrid(x, Power, &degree, &gridded));
  PetscCall(BVP4CreateInterpolationToPoints(bvp, x, &A));
  PetscCall(ExpectMaps(&A, nodal, gridded));
  PetscCall(BVP4CreateInterpolationFromPoints(bvp, x, degree, &A));
  PetscCall(ExpectMaps(&A, gridded, nodal));
  PetscCall(VecDestroy(&nodal));
  PetscCall(VecDestroy(&gridded));
  PetscCall(DMDestroy(&da));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscScalar Corner(PETSC_UNUSED void *ctx, PETSC_UNUSED PetscInt j, PetscReal x)
{
  return PetscAbsReal(x - 0.25) + (x > 0.5 ? x - 0.5 : 0);
}

/* A polynomial would pass through any panel or stencil. Corners at points of both grids pass only through the right ones. */
static PetscErrorCode TestLocal(void)
{
  Vec  x, nodal, gridded;
  BVP4 bvp;
  Mat  A;
  DM   da;

  PetscFunctionBeginUser;
  PetscCall(CreateSolver(4, &bvp));
  PetscCall(CreateGrid(13, DM_BOUNDARY_NONE, &da, &x));
  PetscCall(CreateSamples(bvp, Corner, NULL, 0, &nodal));
  PetscCall(CreateOnGrid(x, Corner, NULL, &gridded));
  PetscCall(BVP4CreateInterpolationFromPoints(bvp, x, 1, &A));
  PetscCall(ExpectMaps(&A, gridded, nodal));
  PetscCall(VecDestroy(&gridded));
  PetscCall(VecScale(x, -1));
  PetscCall(VecShift(x, 1));
  PetscCall(CreateOnGrid(x, Corner, NULL, &gridded));
  PetscCall(BVP4CreateInterpolationToPoints(bvp, x, &A));
  PetscCall(ExpectMaps(&A, nodal, gridded));

  ExpectError(BVP4CreateInterpolationFromPoints(bvp, x, 1, &A), "ascend");
  ExpectError(BVP4CreateInterpolationFromPoints(bvp, x, 13, &A), "needs more than 13 points");
  ExpectError(BVP4CreateInterpolationFromPoints(bvp, x, 0, &A), "from 1 to 15");
  PetscCall(VecScale(x, -1));
  ExpectError(BVP4CreateInterpolationToPoints(bvp, x, &A), "Point 0 is outside");
  ExpectError(BVP4CreateInterpolationFromPoints(bvp, x, 1, &A), "within one spacing");
  PetscCall(VecDestroy(&nodal));
  PetscCall(VecDestroy(&gridded));
  PetscCall(DMDestroy(&da));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each order may lose a factor n^2 / h = 64 * 8, of which the growth of the derivatives makes up some. */
static PetscErrorCode TestDifferentiation(void)
{
  PetscInt  degree = 7;
  Vec       u, exact, product;
  PetscReal error, size;
  BVP4      bvp;
  Mat       D;

  PetscFunctionBeginUser;
  PetscCall(CreateSolver(3, &bvp));
  PetscCall(BVP4SetBreakpoints(bvp, 1, (PetscReal[]){0.5}));
  PetscCall(CreateSamples(bvp, Power, &degree, 0, &u));
  PetscCall(VecDuplicate(u, &product));
  PetscCall(VecNorm(u, NORM_2, &size));
  for (PetscInt j = 0; j <= 4; j++) {
    PetscCall(BVP4CreateDifferentiation(bvp, j, &D));
    PetscCall(CreateSamples(bvp, Power, &degree, j, &exact));
    PetscCall(MatMult(D, u, product));
    PetscCall(VecAXPY(product, -1, exact));
    PetscCall(VecNorm(product, NORM_2, &error));
    ExpectSmall(error, 16 * PETSC_MACHINE_EPSILON * PetscPowRealInt(512, j) * size);
    PetscCall(VecDestroy(&exact));
    PetscCall(MatDestroy(&D));
  }
  ExpectError(BVP4CreateDifferentiation(bvp, 5, &D), "from 0 to 4");
  PetscCall(VecDestroy(&u));
  PetscCall(VecDestroy(&product));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The load 840 (1 + x)^3 goes from the DMDA to the nodes, and the solution (1 + x)^7 comes back. */
static PetscErrorCode TestSolve(void)
{
  Vec  x, load, exact, nodal;
  BVP4 bvp;
  Mat  A;
  DM   da;

  PetscFunctionBeginUser;
  PetscCall(CreateSolver(5, &bvp));
  PetscCall(CreateGrid(50, DM_BOUNDARY_NONE, &da, &x));
  PetscCall(CreateOnGrid(x, Power, &(PetscInt){3}, &load));
  PetscCall(CreateOnGrid(x, Power, &(PetscInt){7}, &exact));
  PetscCall(VecScale(load, 840));
  PetscCall(BVP4CreateNodalVec(bvp, &nodal));
  PetscCall(BVP4CreateInterpolationFromPoints(bvp, x, 3, &A));
  PetscCall(MatMult(A, load, nodal));
  PetscCall(MatDestroy(&A));
  PetscCall(BVP4SetNodalRightHandSide(bvp, nodal));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4EvaluateAtNodes(bvp, 0, nodal));
  PetscCall(BVP4CreateInterpolationToPoints(bvp, x, &A));
  PetscCall(ExpectMaps(&A, nodal, exact));
  PetscCall(VecDestroy(&load));
  PetscCall(VecDestroy(&exact));
  PetscCall(VecDestroy(&nodal));
  PetscCall(DMDestroy(&da));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestBothWays(7, 41, 7, DM_BOUNDARY_NONE));
  PetscCall(TestBothWays(2, 200, 4, DM_BOUNDARY_PERIODIC));
  PetscCall(TestBothWays(40, 6, 5, DM_BOUNDARY_NONE));
  PetscCall(TestLocal());
  PetscCall(TestDifferentiation());
  PetscCall(TestSolve());
  PetscCall(PetscFinalize());
  return 0;
}
