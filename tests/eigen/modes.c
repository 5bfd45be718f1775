/* Eigenfunctions against closed forms: their norm, sign, derivatives, moment and shear. */
#include "common.h"

/* A mode is resolved to 100 epsilon, and rounding mixes in its neighbours by epsilon over their relative gaps. */
#define TOLERANCE (2000 * EPSILON)

static PetscErrorCode ExpectValue(BVP4Eigen eigen, PetscInt i, BVP4Quantity quantity, PetscReal x, PetscComplex exact, PetscReal size)
{
  PetscComplex value;

  PetscFunctionBeginUser;
  PetscCall(GetMode(eigen, i, quantity, x, &value));
  Expect(PetscAbsComplex(value - exact) <= TOLERANCE * size, "Mode %" PetscInt_FMT ": %s at %g is off by %g", i, BVP4Quantities[quantity],
         (double)x, (double)(PetscAbsComplex(value - exact) / size));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* sqrt(2 / 3) sin(k x), with M = 5 u'' and V = 5 u''' + lambda u' = 0. */
static PetscErrorCode TestColumn(void)
{
  const PetscReal amplitude = PetscSqrtReal((PetscReal)2 / 3);
  BVP4Eigen       eigen;

  PetscFunctionBeginUser;
  PetscCall(Solve((Problem){"5*u'''' + lambda*u'' = 0", "pinned(0); pinned(3)", 6, .interval = "0,3"}, &eigen));
  for (PetscInt i = 0; i < 6; i++) {
    const PetscReal k = PETSC_PI * (i + 1) / 3;

    for (PetscInt p = 0; p <= 7; p++) {
      const PetscReal x = (PetscReal)(3 * p) / 7;

      for (PetscInt j = 0; j <= 4; j++) {
        const PetscReal size = amplitude * PetscPowRealInt(k, j);

        PetscCall(ExpectValue(eigen, i, (BVP4Quantity)j, x, size * PetscSinReal(k * x + PETSC_PI * j / 2), size));
      }
      PetscCall(ExpectValue(eigen, i, BVP4_MOMENT, x, -5 * amplitude * k * k * PetscSinReal(k * x), 5 * k * k));
      PetscCall(ExpectValue(eigen, i, BVP4_SHEAR, x, 0, 5 * k * k * k));
    }
  }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* exp(i k x) / sqrt(2 pi) has the eigenvalue k^4 + i k. */
static PetscErrorCode TestPairs(void)
{
  const PetscInt waves[] = {0, 1, -1, 2, -2};
  BVP4Eigen      eigen;

  PetscFunctionBeginUser;
  PetscCall(Solve((Problem){"u'''' + u' = lambda*u", "periodic", 4 + PetscDefined(USE_COMPLEX), .interval = "0,2*pi"}, &eigen));
  PetscCall(ExpectReason(eigen, BVP4_EIGEN_CONVERGED_TOL, 5));
  for (PetscInt i = 0; i < 5; i++)
    for (PetscInt x = 0; x < 7; x++)
      PetscCall(ExpectValue(eigen, i, BVP4_U, x, PetscExpComplex(PETSC_i * (PetscReal)(waves[i] * x)) / PetscSqrtReal(2 * PETSC_PI), 1));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A twisted ring: u(x + 1) = 2 u(x) gives exp(z x) with z = log 2 + 2 pi i n, lambda = -z^2, and so V = u''' + lambda u' = 0. */
static PetscErrorCode TestShearOfPair(void)
{
  const PetscComplex z = PetscLogReal(2) + 2 * PETSC_PI * PETSC_i;
  BVP4Eigen          eigen;
  PetscComplex       value;

  PetscFunctionBeginUser;
  PetscCall(
    Solve((Problem){"u'''' + lambda*u'' = 0", "u(1) = 2*u(0); u'(1) = 2*u'(0); u''(1) = 2*u''(0); u'''(1) = 2*u'''(0)", .nev = 3}, &eigen));
  PetscCall(GetValue(eigen, 2, &value));
  Expect(PetscAbsComplex(value / (z * z) + 1) <= ACCURATE, "The third eigenvalue is wrong");
  for (PetscInt i = 1; i < 3; i++) PetscCall(ExpectValue(eigen, i, BVP4_SHEAR, 0.3, 0, PetscAbsComplex(z * z * z)));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Any orthonormal pair of combinations of cos(k x) and sin(k x) has u^2 + v^2 = 1 / pi. */
static PetscErrorCode TestDouble(void)
{
  BVP4Eigen eigen;

  PetscFunctionBeginUser;
  PetscCall(Solve((Problem){"u'''' = lambda*u", "periodic", 7, .interval = "0,2*pi"}, &eigen));
  for (PetscInt i = 1; i < 7; i += 2)
    for (PetscInt x = 0; x < 7; x++) {
      PetscComplex u, v;
      PetscReal    error;

      PetscCall(GetMode(eigen, i, BVP4_U, x, &u));
      PetscCall(GetMode(eigen, i + 1, BVP4_U, x, &v));
      error = PetscAbsReal(PETSC_PI * (PetscSqr(PetscAbsComplex(u)) + PetscSqr(PetscAbsComplex(v))) - 1);
      Expect(error <= PetscPowReal(EPSILON, 0.7), "The modes of a double eigenvalue miss being orthonormal by %g", (double)error);
    }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The square of the harmonic oscillator has the Hermite functions as modes. They vanish at the left end with all their derivatives,
   so that the sign comes from the first lobe. */
static PetscErrorCode TestTrapped(void)
{
  BVP4Eigen eigen;

  PetscFunctionBeginUser;
  PetscCall(Solve(
    (Problem){"x^2*H - H'' = lambda*u", "clamped(-14); clamped(14)", 2, .interval = "-14,14", .definitions = "H = x^2*u - u''"}, &eigen));
  for (PetscInt x = -3; x <= 3; x++) {
    const PetscReal ground = PetscExpReal((PetscReal)(-x * x) / 2) / PetscSqrtReal(PetscSqrtReal(PETSC_PI));

    PetscCall(ExpectValue(eigen, 0, BVP4_U, x, ground, 1));
    PetscCall(ExpectValue(eigen, 1, BVP4_U, x, -PetscSqrtReal(2) * x * ground, 1));
  }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestColumn());
  PetscCall(TestPairs());
  PetscCall(TestShearOfPair());
  PetscCall(TestDouble());
  PetscCall(TestTrapped());
  PetscCall(SlepcFinalize());
  return 0;
}
