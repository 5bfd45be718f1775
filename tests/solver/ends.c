/* Infinite and regular ends, stated from C. */
#include "solver/typed.h"

static PetscErrorCode Foundation(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx)
{
  (void)bvp, (void)x;
  for (PetscInt k = 0; k < count; k++) a[4][k] = 1, a[0][k] = *(const PetscReal *)ctx;
  return PETSC_SUCCESS;
}

/* The square of Laplace's operator on a disc. */
static PetscErrorCode Disc(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx)
{
  (void)bvp, (void)ctx;
  for (PetscInt k = 0; k < count; k++) a[4][k] = 1, a[3][k] = 2 / x[k], a[2][k] = -1 / (x[k] * x[k]), a[1][k] = 1 / (x[k] * x[k] * x[k]);
  return PETSC_SUCCESS;
}

static PetscErrorCode Load(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], void *ctx)
{
  (void)bvp, (void)x;
  for (PetscInt k = 0; k < count; k++) f[k] = *(const PetscReal *)ctx;
  return PETSC_SUCCESS;
}

static PetscErrorCode ExpectValue(BVP4 bvp, PetscInt j, PetscReal x, PetscReal exact)
{
  PetscScalar value;

  PetscFunctionBeginUser;
  PetscCall(BVP4Evaluate(bvp, j, 1, &x, &value));
  ExpectSmall(PetscAbsScalar(value - exact), TOLERANCE);
  PetscFunctionReturn(PETSC_SUCCESS);
  ;
}

static PetscErrorCode ExpectReason(BVP4 bvp, BVP4ConvergedReason expected, const char words[])
{
  BVP4ConvergedReason reason;
  const char         *text;

  PetscFunctionBeginUser;
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetConvergedReason(bvp, &reason));
  PetscCall(BVP4GetConvergedReasonString(bvp, &text));
  Expect(reason == expected && strstr(text, words));
  PetscFunctionReturn(PETSC_SUCCESS);
  ;
}

/* u'''' + 4 u = 4 with u(0) = u''(0) = 0 has the bounded solution 1 - exp(-x) cos x. One solver lives through refusals and changes. */
static PetscErrorCode TestHalfLine(void)
{
  PetscReal   k = 4, f = 4, a, b;
  BVP4EndType type;
  BVP4        bvp;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, PETSC_INFINITY));
  PetscCall(BVP4SetCoefficients(bvp, Foundation, &k));
  PetscCall(BVP4SetRightHandSide(bvp, Load, &f));
  PetscCall(BVP4SetCondition(bvp, 0, (PetscScalar[]){1, 0, 0, 0}, NULL, 0));
  PetscCall(BVP4SetCondition(bvp, 3, (PetscScalar[]){0, 0, 1, 0}, NULL, 0));
  PetscCall(BVP4SetEndType(bvp, BVP4_SIDE_RIGHT, BVP4_END_DECAYS));
  PetscCall(ExpectReason(bvp, BVP4_DIVERGED_NO_DECAY, "does not decay"));

  PetscCall(BVP4SetEndType(bvp, BVP4_SIDE_RIGHT, BVP4_END_BOUNDED));
  PetscCall(BVP4Solve(bvp));
  for (PetscInt x = 0; x < 1000; x = 3 * x + 1) PetscCall(ExpectValue(bvp, 0, x, 1 - PetscExpReal(-x) * PetscCosReal(x)));
  PetscCall(ExpectValue(bvp, 0, PETSC_INFINITY, 1));
  PetscCall(BVP4GetEndType(bvp, BVP4_SIDE_RIGHT, &type));
  PetscCall(BVP4GetInterval(bvp, &a, &b));
  Expect(type == BVP4_END_BOUNDED && a == 0 && b == PETSC_INFINITY);

  k = -1, f = 0;
  PetscCall(BVP4SetCoefficients(bvp, Foundation, &k));
  PetscCall(BVP4SetRightHandSide(bvp, Load, &f));
  PetscCall(ExpectReason(bvp, BVP4_DIVERGED_NO_DECAY, "waves"));

  k = f = (PetscReal)4 / 100000000;
  PetscCall(BVP4SetCoefficients(bvp, Foundation, &k));
  PetscCall(BVP4SetRightHandSide(bvp, Load, &f));
  PetscCall(BVP4Solve(bvp));
  PetscCall(ExpectValue(bvp, 0, 500, 1 - PetscExpReal(-5) * PetscCosReal(5)));

  PetscCall(BVP4SetInterval(bvp, 0, 1));
  ExpectError(BVP4Solve(bvp), "Only an infinite end");
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
  ;
}

/* A clamped disc under the load 64 bends as (1 - x^2)^2. */
static PetscErrorCode TestRegular(void)
{
  PetscReal f = 64;
  BVP4      bvp;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  PetscCall(BVP4SetCoefficients(bvp, Disc, NULL));
  PetscCall(BVP4SetRightHandSide(bvp, Load, &f));
  PetscCall(BVP4SetEndType(bvp, BVP4_SIDE_LEFT, BVP4_END_REGULAR));
  PetscCall(BVP4SetCondition(bvp, 0, NULL, (PetscScalar[]){1, 0, 0, 0}, 0));
  ExpectError(BVP4Solve(bvp), "regularity counts as 2");
  PetscCall(BVP4SetCondition(bvp, 1, NULL, (PetscScalar[]){0, 1, 0, 0}, 0));
  PetscCall(BVP4Solve(bvp));
  PetscCall(ExpectValue(bvp, 0, 0, 1));
  PetscCall(ExpectValue(bvp, 2, 0.5, -1));
  PetscCall(BVP4SetCoefficients(bvp, Foundation, &f));
  ExpectError(BVP4Solve(bvp), "not singular there");
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
  ;
}

static PetscErrorCode TestTyped(const Typed *typed, PetscReal x, PetscReal exact)
{
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(typed, "", &bvp));
  PetscCall(BVP4Solve(bvp));
  PetscCall(ExpectValue(bvp, 0, x, exact));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
  ;
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestHalfLine());
  PetscCall(TestRegular());
  /* A load that lies far beyond the first cut. */
  PetscCall(TestTyped(
    &(Typed){"0,inf", "u'''' + 4*u = (exp(-(x/4 - 100)^2))'''' + 4*exp(-(x/4 - 100)^2)", "clamped(0); decays(inf)", NULL, NULL}, 400, 1));
  /* A disc bent as cos 2 theta: x^2 (1 - x^2)^2. */
  PetscCall(TestTyped(&(Typed){"0,1", "u'''' + 2*u'''/x - 9*u''/x^2 + 9*u'/x^3 = 384*x^2", "regular(0); clamped(1)", NULL, NULL}, 0.5,
                      (PetscReal)9 / 64));
  /* A slope as the limit: x - 1 + exp(-x). */
  PetscCall(TestTyped(&(Typed){"0,inf", "u'''' - u'' = 0", "clamped(0); u'(inf) = 1", NULL, NULL}, 2, 1 + PetscExpReal(-2)));
  /* Only powers fall off here: 1 / x^2. */
  PetscCall(TestTyped(&(Typed){"1,inf", "u'''' = 120/x^6", "decays(inf)", NULL, NULL}, 2, 0.25));
  /* An integral to infinity gathers far more of a slow decay than a point does: 1 / (1 + x)^6. */
  PetscCall(
    TestTyped(&(Typed){"0,inf", "u'''' + 4*u = 3024/(1 + x)^10 + 4/(1 + x)^6", "u(0) = 1; integral(u) = 1/5; decays(inf)", NULL, NULL}, 1,
              (PetscReal)1 / 64));
  PetscCall(PetscFinalize());
  return 0;
}
