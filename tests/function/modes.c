/* Modes as functions and as nodal vectors. */
#include "embedding/vectors.h"
#include "function/stated.h"
#include <bvp4eigen.h>

static PetscErrorCode SolveModes(const char equation[], const char interval[], const char conditions[], PetscScalar target,
                                 BVP4Eigen *eigen)
{
  BVP4 bvp;
  EPS  eps;

  PetscFunctionBeginUser;
  PetscCall(State(equation, interval, conditions, &bvp));
  PetscCall(BVP4EigenCreate(bvp, eigen));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(BVP4EigenGetEPS(*eigen, &eps));
  PetscCall(EPSSetTarget(eps, target));
  PetscCall(EPSSetDimensions(eps, 1, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(BVP4EigenSolve(*eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The slope of sqrt(2) sin(pi x). */
static PetscScalar Slope(PETSC_UNUSED void *ctx, PETSC_UNUSED PetscInt j, PetscReal x)
{
  return PetscSqrtReal(2) * PETSC_PI * PetscCosReal(PETSC_PI * x);
}

/* A column buckles at lambda = pi^2, and its shear u''' + lambda u' is zero. */
static PetscErrorCode TestColumn(void)
{
  BVP4Function f, none;
  BVP4Eigen    eigen;
  BVP4         bvp;
  Vec          nodal, exact;
  PetscScalar  lambda;
  PetscReal    estimate, kept, norm;

  PetscFunctionBeginUser;
  PetscCall(SolveModes("u'''' + lambda*u'' = 0", "0, 1", "pinned(0); pinned(1)", 0, &eigen));
  PetscCall(BVP4EigenGetBVP4(eigen, &bvp));
  PetscCall(BVP4CreateNodalVec(bvp, &nodal));
  PetscCall(CreateSamples(bvp, Slope, NULL, 0, &exact));
  PetscCall(BVP4EigenEvaluateAtNodes(eigen, 0, 1, nodal, NULL));
  PetscCall(ExpectClose(nodal, exact));
  ExpectError(BVP4EigenEvaluateAtNodes(eigen, 0, 1, nodal, nodal), "two vectors");
  PetscCall(VecDestroy(&nodal));
  PetscCall(VecDestroy(&exact));
  PetscCall(BVP4EigenCreateFunction(eigen, 0, &f, NULL));
  ExpectError(BVP4EigenCreateFunction(eigen, 99, &none, NULL), "no eigenvalue 99");
  PetscCall(BVP4EigenGetErrorEstimate(eigen, 0, &estimate));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(BVP4FunctionGetEigenvalue(f, &lambda, NULL));
  PetscCall(BVP4FunctionGetErrorEstimate(f, &kept));
  PetscCall(BVP4FunctionNorm(f, BVP4_U, NORM_2, &norm));
  Expect(kept == estimate);
  ExpectSmall(PetscAbsScalar(lambda / PetscSqr(PETSC_PI) - 1), TOLERANCE);
  ExpectSmall(PetscAbsReal(norm - 1), TOLERANCE);
  PetscCall(ExpectValue(f, BVP4_DU, 0.1, Slope(NULL, 0, 0.1), 5));
  PetscCall(ExpectValue(f, BVP4_SHEAR, 0.1, 0, 44));
  PetscCall(BVP4FunctionDestroy(&f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The modes exp(+-i x) / sqrt(2 pi) have lambda = 1 +- i. */
static PetscErrorCode TestPair(void)
{
  const PetscReal x = 0.7, size = 1 / PetscSqrtReal(2 * PETSC_PI);
  BVP4Function    re, im;
  BVP4Eigen       eigen;
  PetscScalar     lambda[2];
  PetscComplex    value, mode;

  PetscFunctionBeginUser;
  PetscCall(SolveModes("u'''' + u' = lambda*u", "0, 2*pi", "periodic", 3, &eigen));
  PetscCall(BVP4EigenCreateFunction(eigen, 0, &re, &im));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(BVP4FunctionGetEigenvalue(im, &lambda[0], &lambda[1]));
  value = lambda[0] + PETSC_i * lambda[1];
  ExpectSmall(PetscAbsReal(PetscRealPartComplex(value) - 1) + PetscAbsReal(PetscAbsReal(PetscImaginaryPartComplex(value)) - 1), TOLERANCE);
  mode = size * PetscExpComplex((value - 1) * x);
#if defined(PETSC_USE_COMPLEX)
  PetscCall(ExpectValue(re, BVP4_U, x, mode, size));
  PetscCall(ExpectValue(im, BVP4_U, x, 0, size));
#else
  PetscCall(ExpectValue(re, BVP4_U, x, PetscRealPartComplex(mode), size));
  PetscCall(ExpectValue(im, BVP4_U, x, PetscImaginaryPartComplex(mode), size));
#endif
  PetscCall(BVP4FunctionDestroy(&re));
  PetscCall(BVP4FunctionDestroy(&im));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The square of the oscillator -u'' + x^2 u has the mode exp(-x^2 / 2) / pi^(1/4). */
static PetscErrorCode TestInfinite(void)
{
  BVP4Function f;
  BVP4Eigen    eigen;
  PetscScalar  integral;

  PetscFunctionBeginUser;
  PetscCall(SolveModes("u'''' - 2*x^2*u'' - 4*x*u' + (x^4 - 2)*u = lambda*u", "-inf, inf", "decays(-inf); decays(inf)", 0, &eigen));
  PetscCall(BVP4EigenCreateFunction(eigen, 0, &f, NULL));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(BVP4FunctionIntegrate(f, BVP4_U, -PETSC_INFINITY, PETSC_INFINITY, &integral));
  ExpectSmall(PetscAbsScalar(integral - PetscSqrtReal(2 * PetscSqrtReal(PETSC_PI))), 2 * TOLERANCE);
  PetscCall(BVP4FunctionDestroy(&f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Count(void **ctx)
{
  ++*(int *)*ctx;
  return PETSC_SUCCESS;
}

static PetscErrorCode TestMassContext(void)
{
  BVP4Eigen eigen;
  BVP4      bvp;
  int       freed = 0;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4EigenCreate(bvp, &eigen));
  PetscCall(BVP4EigenSetPowerMass(eigen, 2, WaveCoefficients, &freed));
  PetscCall(BVP4SetContextDestroy(bvp, &freed, Count));
  PetscCall(BVP4EigenSetMass(eigen, NULL, NULL));
  Expect(freed == 0);
  PetscCall(BVP4EigenSetPowerMass(eigen, 2, NULL, NULL));
  Expect(freed == 1);
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestColumn());
  PetscCall(TestPair());
  PetscCall(TestInfinite());
  PetscCall(TestMassContext());
  PetscCall(SlepcFinalize());
  return 0;
}
