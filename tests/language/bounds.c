/* The bounds on formulas hold, and sums of many narrow terms keep their values. */
#include "language/common.h"

enum {
  POINTS = 33,
  PIECES = 400,
  TERMS = 60
};

static const char *const formulas[] = {"x^3 - 2*x + 1/(x + 3)",
                                       "exp(-(x - 0.3)^2/0.01)",
                                       "sin(7*x)*cos(7*x)",
                                       "tan(x)",
                                       "tanh(30*x)",
                                       "sech(20*x)",
                                       "sinh(3*x) - cosh(2*x)",
                                       "atan(40*x)",
                                       "asinh(25*x)",
                                       "asin(x/1.2)",
                                       "acos(x/1.2)",
                                       "atanh(x/1.1)",
                                       "acosh(x + 2.1)",
                                       "log(x + 1.01)",
                                       "log2(1.5 - x)",
                                       "sqrt(x^2 + 1e-3)",
                                       "cbrt(x + 1.1)",
                                       "(x + 1.2)^(-2.5)",
                                       "(2 + x)^x",
                                       "erf(12*x)",
                                       "erfc(5*x)",
                                       "besselj(3, 20*x)",
                                       "bessely(2, 9*x + 10)",
                                       "abs(sin(3*x))",
                                       "max(x^2, 0.2)",
                                       "min(cos(4*x), x)",
                                       "1/(1 + exp(-x/0.02))",
                                       "step(x - 0.2)*exp(x)",
                                       "1/cosh(50*x)"};

/* On the piece itself a function stays within the radius over the reach, by Schwarz's lemma. Small pieces must get a bound. */
static PetscErrorCode TestBounds(const char formula[])
{
  BVP4Equation equation = {0};
  BVP4Load     load;
  BVP4Text    *text;
  int          bounded = 0;

  PetscFunctionBeginUser;
  PetscCall(CreateLoad(formula, NULL, "-1,1", &text));
  BVP4TextGetData_Private(text, &equation, &load);
  for (int piece = 0; piece < PIECES; piece++) {
    const PetscReal half = PetscPowRealInt((PetscReal)0.6, 1 + piece % 16), middle = (1 - half) * PetscSinReal((PetscReal)(piece * piece));
    PetscReal       x[POINTS];
    PetscScalar     f[POINTS];
    BVP4Disc        disc;

    PetscCall(load.force.enclose(load.force.ctx, middle - half, middle + half, &disc));
    if (!(disc.radius <= PETSC_MAX_REAL)) continue;
    bounded++;
    for (int k = 0; k < POINTS; k++) x[k] = middle + half * (2 * k + 1 - POINTS) / POINTS;
    PetscCall(LoadsAt(text, POINTS, x, f));
    for (int k = 0; k < POINTS; k++) {
      PetscCall(ExpectNear(formula, f[k], disc.centre, disc.radius / BVP4_DISC_REACH + 8 * disc.noise));
      Check(PetscAbsScalar(f[k]) + 8 * disc.noise >= disc.least, "%s is below its least value", formula);
    }
  }
  Check(2 * bounded > PIECES, "%s has bounds on only %d pieces", formula, bounded);
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscReal Term(int k, PetscReal x)
{
  const PetscReal t = (x - (PetscReal)k / 64) * 1024;

  return k % 3 == 0 ? -k * PetscExpReal(-t * t) : k % 3 == 1 ? x * PetscExpReal(-PetscAbsReal(t) * 64) : PetscExpReal(-t * t / 2) / 4;
}

/* The points come in no order, as those of a batch of panels do. */
static PetscErrorCode TestWindows(void)
{
  const char *const terms[] = {" - %d*exp(-((x - %d/64)*1024)^2)", " + x*exp(-abs(%d/64 - x)*65536)", " + exp(-(1024*x - 16*%d)^2/2)/4"};
  PetscReal         x[10 * TERMS];
  PetscScalar       f[10 * TERMS];
  String            sum = {0};
  BVP4Text         *text;

  PetscFunctionBeginUser;
  PetscCall(Append(&sum, "sin(x)"));
  for (int k = 1; k < TERMS; k++) PetscCall(Append(&sum, terms[k % 3], k, k));
  PetscCall(CreateLoad(sum.text, NULL, "0,1", &text));
  for (int i = 0; i < 10 * TERMS; i++) x[i] = (PetscReal)(1 + i * 37 % (TERMS - 1)) / 64 + (PetscReal)(i % 7 - 3) / (i % 2 ? 2048 : 131072);
  PetscCall(LoadsAt(text, 10 * TERMS, x, f));
  for (int i = 0; i < 10 * TERMS; i++) {
    PetscReal exact = PetscSinReal(x[i]);

    for (int k = 1; k < TERMS; k++) exact += Term(k, x[i]);
    PetscCall(ExpectNear("the sum", f[i], exact, 8 * EPS * TERMS));
  }
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscCall(PetscFree(sum.text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  for (int k = 0; k < LENGTH(formulas); k++) PetscCall(TestBounds(formulas[k]));
  PetscCall(TestWindows());
  PetscCall(PetscFinalize());
  return 0;
}
