/* Powers of lambda from a program: in callbacks, conditions and joints, and through an EPS of its own. */
#include "common.h"

static PetscScalar minus_one = -1;

static PetscErrorCode Constant(PETSC_UNUSED BVP4 bvp, PetscInt count, PETSC_UNUSED const PetscReal x[], PetscScalar *const b[5],
                               void *value)
{
  for (PetscInt k = 0; k < count; k++) b[0][k] = *(PetscScalar *)value;
  return PETSC_SUCCESS;
}

/* It fails only on the rank that holds the right end. */
static PetscErrorCode FailAtRight(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const b[5],
                                  PETSC_UNUSED void *ctx)
{
  for (PetscInt k = 0; k < count; k++) {
    if (x[k] > 0.9) return PETSC_ERR_USER;
    b[0][k] = -1;
  }
  return PETSC_SUCCESS;
}

#define ExpectError(call, expected)                                                                                                        \
  do {                                                                                                                                     \
    PetscErrorCode code;                                                                                                                   \
    PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));                                                                       \
    code = call;                                                                                                                           \
    PetscCall(PetscPopErrorHandler());                                                                                                     \
    Expect(code == (expected), "%s gave %d", #call, (int)code);                                                                            \
  } while (0)

/* The roots of lambda^2 + 2 lambda + (n pi)^4. */
static void DampedBeam(PetscComplex exact[20])
{
  for (size_t n = 0; n < 10; n++) {
    exact[2 * n] = -1 + PETSC_i * PetscSqrtReal(PetscPowRealInt((PetscReal)(n + 1) * PETSC_PI, 4) - 1);
    exact[2 * n + 1] = PetscConjComplex(exact[2 * n]);
  }
}

/* The text gives the damping and a function the mass. */
static PetscErrorCode TestFunction(void)
{
  const Problem       problem = {"u'''' + 2*lambda*u = 0", "pinned(0); pinned(1)", 6, .options = "-bvp4_m 6"};
  PetscComplex        exact[20];
  BVP4CoefficientsFn *function;
  BVP4Eigen           eigen;
  void               *ctx;

  PetscFunctionBeginUser;
  DampedBeam(exact);
  PetscCall(Create(problem, &eigen));
  ExpectError(BVP4EigenSetPowerMass(eigen, 0, Constant, NULL), PETSC_ERR_ARG_OUTOFRANGE);
  ExpectError(BVP4EigenSetPowerMass(eigen, 9, Constant, NULL), PETSC_ERR_ARG_OUTOFRANGE);
  PetscCall(BVP4EigenSetPowerMass(eigen, 2, FailAtRight, NULL));
  ExpectError(BVP4EigenSolve(eigen), PETSC_ERR_USER);
  PetscCall(BVP4EigenSetPowerMass(eigen, 2, Constant, &minus_one));
  PetscCall(BVP4EigenGetPowerMass(eigen, 2, &function, &ctx));
  Expect(function == Constant && ctx == &minus_one, "The function is not that which was set");
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(ExpectSpectrum(eigen, problem, 20, exact, 1e-12));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestOwnEPS(void)
{
  const Problem problem = {"u'''' + 2*lambda*u = 0", "pinned(0); pinned(1)", 6, .target = 0};
  PetscComplex  exact[20];
  BVP4Eigen     eigen;
  EPS           eps;

  PetscFunctionBeginUser;
  DampedBeam(exact);
  PetscCall(Create(problem, &eigen));
  PetscCall(BVP4EigenSetPowerMass(eigen, 2, Constant, &minus_one));
  PetscCall(EPSCreate(PETSC_COMM_WORLD, &eps));
  for (PetscBool done = PETSC_FALSE; !done;) {
    Mat K;

    PetscCall(BVP4EigenCreateOperator(eigen, 0, problem.nev, &K, NULL));
    PetscCall(EPSReset(eps));
    PetscCall(EPSSetDimensions(eps, problem.nev, PETSC_DEFAULT, PETSC_DEFAULT));
    PetscCall(EPSSetOperators(eps, K, NULL));
    PetscCall(EPSSolve(eps));
    PetscCall(BVP4EigenTakeEigenpairs(eigen, eps, &done));
    PetscCall(MatDestroy(&K));
  }
  PetscCall(ExpectSpectrum(eigen, problem, 20, exact, ACCURATE));
  PetscCall(EPSDestroy(&eps));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A massless cantilever with EI = 2 is a spring of stiffness 6. With the tip mass 3 and a dashpot 6, lambda^2 + 2 lambda + 2 = 0, and
   there are no other eigenvalues. The row is written in forces, or in derivatives with half the weights. */
static PetscErrorCode TestCondition(PetscBool in_forces)
{
  const PetscComplex exact[2] = {-1 + PETSC_i, -1 - PETSC_i};
  const PetscReal    unit = in_forces ? 2 : 1;
  const PetscScalar  third[4] = {0, 0, 0, 1}, dashpot[4] = {3 * unit}, mass[4] = {3 * unit / 2}, infinite[4] = {(PetscReal)INFINITY};
  Problem            problem = {"(2*u'')'' = 0", "u(0) = 0; u'(0) = 0; u''(1) = 0; u(1) = 0", 2, .target = 0};
  PetscScalar        got[4];
  BVP4Eigen          eigen;
  BVP4               bvp;
  EPS                eps;

  PetscFunctionBeginUser;
  PetscCall(Create(problem, &eigen));
  PetscCall(BVP4EigenGetBVP4(eigen, &bvp));
  ExpectError(BVP4EigenSetConditionPowerMass(eigen, 2, 3, NULL, mass), PETSC_ERR_ARG_OUTOFRANGE);
  PetscCall((in_forces ? BVP4SetBeamCondition : BVP4SetCondition)(bvp, 3, NULL, third, 0));
  ExpectError(BVP4EigenSetConditionPowerMass(eigen, 2, 3, NULL, infinite), PETSC_ERR_ARG_OUTOFRANGE);
  PetscCall(BVP4EigenSetConditionPowerMass(eigen, 1, 3, NULL, dashpot));
  PetscCall(BVP4EigenSetConditionPowerMass(eigen, 2, 3, NULL, mass));
  PetscCall(BVP4EigenSetConditionPowerMass(eigen, 5, 3, NULL, third));
  PetscCall(BVP4EigenGetConditionPowerMass(eigen, 5, 3, NULL, got));
  Expect(got[3] == unit, "The weight of u''' is %g", (double)PetscRealPart(got[3]));
  PetscCall(BVP4EigenSetConditionPowerMass(eigen, 5, 3, NULL, NULL));
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(ExpectSpectrum(eigen, problem, 2, exact, ACCURATE));
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSSetDimensions(eps, 3, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(ExpectReason(eigen, BVP4_EIGEN_DIVERGED_TOO_FEW, 2));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The middle of a massless pinned beam is a spring of stiffness 48, so a jump of u''' by 6 lambda^3 u there gives lambda^3 = 8. */
static PetscErrorCode TestJoint(void)
{
  const PetscComplex exact[3] = {2, -1 + PetscSqrtReal(3) * PETSC_i, -1 - PetscSqrtReal(3) * PETSC_i};
  const Problem      problem = {"u'''' = 0", "pinned(0); pinned(1)", 3, .target = 0};
  PetscScalar        C[16] = {0}, D[16] = {0}, cubic[16] = {[12] = 6}, got[16];
  BVP4Eigen          eigen;
  BVP4               bvp;

  PetscFunctionBeginUser;
  for (size_t j = 0; j < 4; j++) {
    C[5 * j] = -1;
    D[5 * j] = 1;
  }
  PetscCall(Create(problem, &eigen));
  PetscCall(BVP4EigenGetBVP4(eigen, &bvp));
  ExpectError(BVP4EigenSetJointPowerMass(eigen, 3, 0.5, cubic, NULL), PETSC_ERR_ARG_OUTOFRANGE);
  PetscCall(BVP4SetJoint(bvp, 0.5, C, D, NULL));
  PetscCall(BVP4EigenSetJointPowerMass(eigen, 3, 0.5, cubic, NULL));
  PetscCall(BVP4SetJoint(bvp, 0.25, C, D, NULL));
  PetscCall(BVP4EigenGetJointPowerMass(eigen, 3, 1, got, NULL));
  Expect(got[12] == 6, "The second joint has lost its power");
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(ExpectSpectrum(eigen, problem, 3, exact, ACCURATE));
  PetscCall(BVP4ClearJoints(bvp));
  PetscCall(BVP4SetJoint(bvp, 0.5, C, D, NULL));
  PetscCall(BVP4EigenGetJointPowerMass(eigen, 3, 0, got, NULL));
  Expect(got[12] == 0, "A new joint has the power of one that was cleared");
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestFunction());
  PetscCall(TestOwnEPS());
  PetscCall(TestCondition(PETSC_FALSE));
  PetscCall(TestCondition(PETSC_TRUE));
  PetscCall(TestJoint());
  PetscCall(SlepcFinalize());
  return 0;
}
