/* BVP4GetExtremes() against closed forms, and against dense samples. */
#include "output/stated.h"

static PetscErrorCode Expect(BVP4 bvp, BVP4Quantity quantity, PetscReal xmin, PetscReal min, PetscReal xmax, PetscReal max)
{
  const PetscReal scale = PetscMax(PetscAbsReal(min), PetscAbsReal(max));
  PetscReal       x[2], value[2];

  PetscFunctionBeginUser;
  PetscCall(BVP4GetExtremes(bvp, quantity, BVP4_PART_REAL, &x[0], &value[0], &x[1], &value[1]));
  PetscCall(Near("the minimum", value[0], min, scale));
  PetscCall(Near("the maximum", value[1], max, scale));
  PetscCall(Near("the place of the minimum", x[0], xmin, 1));
  PetscCall(Near("the place of the maximum", x[1], xmax, 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Under a triangular load, u = 3x^5 - 10x^3 + 7x. */
static PetscErrorCode TestStationaryPoints(PetscInt m)
{
  const PetscReal top = PetscSqrtReal(1 - PetscSqrtReal(Ratio(8, 15))), root3 = PetscSqrtReal((PetscReal)3);
  BVP4            bvp;

  PetscFunctionBeginUser;
  PetscCall(Solved("u'''' = 360*x", "pinned(0); pinned(1)", "0,1", m, &bvp));
  PetscCall(Expect(bvp, BVP4_U, 0, 0, top, top * (7 + top * top * (3 * top * top - 10))));
  PetscCall(Expect(bvp, BVP4_DU, 1, -8, 0, 7));
  PetscCall(Expect(bvp, BVP4_D2U, 1 / root3, -40 / root3, 0, 0));
  PetscCall(Expect(bvp, BVP4_MOMENT, 1 / root3, -40 / root3, 0, 0));
  PetscCall(Expect(bvp, BVP4_SHEAR, 0, -60, 1, 120));
  PetscCall(Expect(bvp, BVP4_D4U, 0, 0, 1, 360));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A pinned beam's moment does not depend on its stiffness. A couple makes it jump from its minimum to its maximum. */
static PetscErrorCode TestJumps(void)
{
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(Solved("((1 + x + 3*step(x-0.25))*u'')'' = delta'(x-0.25)", "pinned(0); pinned(1)", "0,1", PETSC_DETERMINE, &bvp));
  PetscCall(Expect(bvp, BVP4_MOMENT, Ratio(1, 4), Ratio(-1, 4), Ratio(1, 4), Ratio(3, 4)));
  PetscCall(Expect(bvp, BVP4_D2U, Ratio(1, 4), Ratio(-1, 5), Ratio(1, 4), Ratio(3, 17)));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* No sample may lie outside the extremes, and these must be attained. */
static PetscErrorCode CompareWithSamples(BVP4 bvp, BVP4Quantity quantity, BVP4Part part)
{
  enum {
    N = 1001
  };
  static PetscScalar values[N + 2];
  static PetscReal   x[N + 2];
  PetscReal          min, max, scale;

  PetscFunctionBeginUser;
  for (PetscInt k = 0; k < N; k++) x[k] = Ratio((int)k, N - 1);
  PetscCall(BVP4GetExtremes(bvp, quantity, BVP4_PART_ABS, NULL, NULL, NULL, &scale));
  PetscCall(BVP4GetExtremes(bvp, quantity, part, &x[N], &min, &x[N + 1], &max));
  PetscCall(BVP4EvaluateQuantity(bvp, quantity, BVP4_SIDE_RIGHT, N + 2, x, values));
  for (PetscInt k = 0; k < N + 2; k++) {
    const PetscReal v = part == BVP4_PART_ABS    ? PetscAbsScalar(values[k])
                        : part == BVP4_PART_REAL ? PetscRealPart(values[k])
                                                 : PetscImaginaryPart(values[k]);

    PetscCall(Near(BVP4Quantities[quantity], v, k == N ? min : k == N + 1 ? max : PetscMin(PetscMax(v, min), max), scale));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestManyPeaks(PetscInt m)
{
  const char *equation = PetscDefined(USE_COMPLEX) ? "((2 + sin(9*x))*u'')'' + (40*x*u')' - (2e6 + 1e4i)*u = 1 + x"
                                                   : "((2 + sin(9*x))*u'')'' + (40*x*u')' - 2e6*u = 1 + x";
  BVP4        bvp;

  PetscFunctionBeginUser;
  PetscCall(Solved(equation, "clamped(0); free(1)", "0,1", m, &bvp));
  for (int quantity = BVP4_U; quantity <= BVP4_SHEAR; quantity++)
    for (int part = BVP4_PART_REAL; part <= BVP4_PART_ABS; part++)
      PetscCall(CompareWithSamples(bvp, (BVP4Quantity)quantity, (BVP4Part)part));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestRefusals(void)
{
  BVP4           bvp;
  PetscErrorCode no_beam, no_solution;

  PetscFunctionBeginUser;
  PetscCall(Solved("u'''' + u' = 1", "pinned(0); pinned(1)", "0,1", 1, &bvp));
  PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
  no_beam = BVP4GetExtremes(bvp, BVP4_MOMENT, BVP4_PART_REAL, NULL, NULL, NULL, NULL);
  PetscCall(BVP4SetEquation(bvp, "u'''' = 2"));
  no_solution = BVP4GetExtremes(bvp, BVP4_U, BVP4_PART_REAL, NULL, NULL, NULL, NULL);
  PetscCall(PetscPopErrorHandler());
  PetscCheck(no_beam && no_solution, PETSC_COMM_SELF, PETSC_ERR_PLIB, "Extremes of something that does not exist were given");
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestStationaryPoints(1));
  PetscCall(TestStationaryPoints(7));
  PetscCall(TestStationaryPoints(300));
  PetscCall(TestJumps());
  PetscCall(TestManyPeaks(PETSC_DETERMINE));
  PetscCall(TestManyPeaks(200));
  PetscCall(TestRefusals());
  PetscCall(PetscFinalize());
  return 0;
}
