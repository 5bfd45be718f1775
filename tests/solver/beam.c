/* Beams that a program gives by their stiffness, axial force and foundation, against closed forms. */
#include "object/fixture.h"

#define FRONT ((PetscReal)2 / 5)
#define WIDTH ((PetscReal)1 / 1000000000)

static const PetscScalar UNIT[4][4] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};

static PetscErrorCode Front(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar c[], PetscScalar P[], PetscScalar k[], void *ctx)
{
  (void)bvp, (void)P, (void)k, (void)ctx;
  for (PetscInt i = 0; i < count; i++) c[i] = 1 / (1 + PetscTanhReal((x[i] - FRONT) / WIDTH) / 2);
  return PETSC_SUCCESS;
}

static PetscErrorCode One(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], void *ctx)
{
  (void)bvp, (void)x, (void)ctx;
  for (PetscInt i = 0; i < count; i++) f[i] = 1;
  return PETSC_SUCCESS;
}

static PetscErrorCode ExpectValue(BVP4 bvp, BVP4Quantity quantity, PetscReal x, PetscReal exact)
{
  PetscScalar value;

  PetscFunctionBeginUser;
  PetscCall(BVP4EvaluateQuantity(bvp, quantity, BVP4_SIDE_RIGHT, 1, &x, &value));
  ExpectSmall(PetscAbsScalar(value - exact), TOLERANCE * PetscAbsReal(exact));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A cantilever has M = (1 - x)^2 / 2 whatever its stiffness, and its tip sinks by the integral of (1 - x) M / c. */
static PetscErrorCode TestFront(void)
{
  const PetscReal beyond = PetscPowRealInt(1 - FRONT, 4) / 8,
                  tip = (PetscReal)1 / 16 + beyond + PetscSqr(PETSC_PI * WIDTH * (1 - FRONT)) / 16;
  BVP4BeamFn *function;
  PetscBool   buckled;
  BVP4        bvp;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  PetscCall(BVP4SetBeam(bvp, Front, NULL));
  PetscCall(BVP4GetBeam(bvp, &function, NULL));
  Expect(function == Front);
  PetscCall(BVP4SetRightHandSide(bvp, One, NULL));
  PetscCall(BVP4SetConditions(bvp, "clamped(0); u''(1) = 0; u'''(1) = 0"));
  ExpectError(BVP4Solve(bvp), "BVP4SetBeamCondition");
  PetscCall(BVP4SetConditions(bvp, "clamped(0); free(1)"));
  PetscCall(BVP4Solve(bvp));
  PetscCall(ExpectValue(bvp, BVP4_U, 1, tip));
  PetscCall(ExpectValue(bvp, BVP4_MOMENT, FRONT, PetscSqr(1 - FRONT) / 2));
  PetscCall(ExpectValue(bvp, BVP4_SHEAR, FRONT, FRONT - 1));
  PetscCall(BVP4IsPastBuckling(bvp, &buckled));
  Expect(!buckled);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With these and the load below, u = exp(x), M = (2 + x) u and V = (3 + 2 x) u. */
static PetscErrorCode Tapered(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar c[], PetscScalar P[], PetscScalar k[], void *ctx)
{
  (void)bvp, (void)ctx;
  for (PetscInt i = 0; i < count; i++) {
    c[i] = 2 + x[i];
    P[i] = x[i];
    k[i] = 3;
  }
  return PETSC_SUCCESS;
}

static PetscErrorCode TaperedLoad(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], void *ctx)
{
  (void)bvp, (void)ctx;
  for (PetscInt i = 0; i < count; i++) f[i] = (8 + 2 * x[i]) * PetscExpReal(x[i]);
  return PETSC_SUCCESS;
}

static PetscErrorCode SetTaperedAtNodes(BVP4 bvp)
{
  Vec data[3];

  PetscFunctionBeginUser;
  PetscCall(BVP4SetPanelCount(bvp, 5));
  for (PetscInt j = 0; j < 3; j++) {
    PetscCall(BVP4CreateNodalVec(bvp, &data[j]));
    PetscCall(BVP4GetNodes(bvp, data[j]));
  }
  PetscCall(VecShift(data[0], 2));
  PetscCall(VecSet(data[2], 3));
  PetscCall(BVP4SetNodalBeam(bvp, data[0], data[1], data[2]));
  for (PetscInt j = 0; j < 3; j++) PetscCall(VecDestroy(&data[j]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestTapered(PetscBool nodal)
{
  const PetscReal e = PetscExpReal(1), x = (PetscReal)3 / 10, u = PetscExpReal(x);
  PetscScalar     weights[4], value;
  BVP4            bvp;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  PetscCall(nodal ? SetTaperedAtNodes(bvp) : BVP4SetBeam(bvp, Tapered, NULL));
  PetscCall(BVP4SetRightHandSide(bvp, TaperedLoad, NULL));
  for (PetscInt k = 0; k < 2; k++) PetscCall(BVP4SetBeamCondition(bvp, k, UNIT[k], NULL, 1));
  PetscCall(BVP4SetBeamCondition(bvp, 2, NULL, UNIT[2], 3 * e));
  PetscCall(BVP4SetBeamCondition(bvp, 3, NULL, UNIT[3], 5 * e));
  PetscCall(BVP4Solve(bvp));
  PetscCall(ExpectValue(bvp, BVP4_U, x, u));
  PetscCall(ExpectValue(bvp, BVP4_D2U, x, u));
  PetscCall(ExpectValue(bvp, BVP4_MOMENT, x, (2 + x) * u));
  PetscCall(ExpectValue(bvp, BVP4_SHEAR, x, (3 + 2 * x) * u));
  PetscCall(BVP4GetBeamCondition(bvp, 3, NULL, weights, &value));
  Expect(weights[2] == 0 && weights[3] == 1 && value == 5 * e);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A unit force at the front of a cantilever: M = FRONT - x before it. */
static PetscErrorCode TestJoint(void)
{
  PetscScalar C[16] = {0}, D[16] = {0}, g[4];
  BVP4        bvp;

  PetscFunctionBeginUser;
  for (PetscInt j = 0; j < 16; j += 5) {
    C[j] = -1;
    D[j] = 1;
  }
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  PetscCall(BVP4SetBeam(bvp, Front, NULL));
  PetscCall(BVP4SetConditions(bvp, "clamped(0); free(1)"));
  PetscCall(BVP4SetBeamJoint(bvp, FRONT, C, D, UNIT[3]));
  PetscCall(BVP4Solve(bvp));
  PetscCall(ExpectValue(bvp, BVP4_MOMENT, 0, FRONT));
  PetscCall(ExpectValue(bvp, BVP4_SHEAR, FRONT / 2, -1));
  PetscCall(BVP4GetBeamJoint(bvp, 0, NULL, NULL, NULL, g));
  Expect(g[2] == 0 && g[3] == 1);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestFront());
  PetscCall(TestTapered(PETSC_FALSE));
  PetscCall(TestTapered(PETSC_TRUE));
  PetscCall(TestJoint());
  PetscCall(PetscFinalize());
  return 0;
}
