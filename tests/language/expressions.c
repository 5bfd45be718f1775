/* Values and derivatives against closed forms, the coefficients of an equation, and the equation as understood. */
#include "common.h"

/* Each side takes a handful of roundings, of terms no larger than the result or than 1. */
static PetscErrorCode ExpectValue(const char load[], const char definitions[], PetscReal x, PetscScalar expected)
{
  BVP4Text   *text;
  PetscScalar f;

  PetscFunctionBeginUser;
  PetscCall(CreateLoad(load, definitions, "0,1", &text));
  PetscCall(LoadAt(text, x, &f));
  PetscCall(ExpectNear(load, f, expected, 16 * EPS * PetscMax(PetscAbsScalar(expected), 1)));
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestValues(void)
{
  const PetscReal x = (PetscReal)3 / 8, s = PetscSinReal(x), c = PetscCosReal(x), e = PetscExpReal(x), pi = PETSC_PI;
  const struct {
    const char *load;
    PetscReal   value;
  } cases[] = {
    {"-x^2", -x * x},
    {"2^3^2", 512},
    {"2**-x", PetscPowReal(2, -x)},
    {"1/2/x", 1 / (2 * x)},
    {"1 - x - 2", -1 - x},
    {"2*-x + --x", -x},
    {"[1 + {x}]*2", 2 + 2 * x},
    {"x^-3", 1 / (x * x * x)},
    {"(1 + x)^7", PetscPowReal(1 + x, 7)},
    {"(1 + x)^16", PetscPowReal(1 + x, 16)},
    {"(x - 2)^17", -PetscPowReal(2 - x, 17)},
    {"(1 + x/10000)^10000", PetscPowReal(1 + x / 10000, 10000)},
    {"e^(1600*x)", PetscExpReal(600)},
    {"x^x", PetscPowReal(x, x)},
    {"pow(x, 0.5)", PetscSqrtReal(x)},
    {"e^x", e},
    {"sin(x) - 2*cos(x)", s - 2 * c},
    {"tan(x) + cot(x)", 1 / (s * c)},
    {"sec(x)*csc(x)", 1 / (s * c)},
    {"cosh(x) + sinh(x)", e},
    {"tanh(x)^2 + sech(x)^2", 1},
    {"coth(x)/csch(x)", (e + 1 / e) / 2},
    {"asin(sin(x)) + arctan(tan(x))", 2 * x},
    {"acos(x) + asin(x)", pi / 2},
    {"asec(1/x) + acsc(1/x)", pi / 2},
    {"acot(x) + atan(x)", pi / 2},
    {"asinh(sinh(x)) + atanh(tanh(x))", 2 * x},
    {"acosh(cosh(1 + x))", 1 + x},
    {"sech(asech(x)) + csch(acsch(x)) + 1/coth(acoth(1/x))", 3 * x},
    {"log(exp(x)) + ln(e)", 1 + x},
    {"log10(10^x) + log2(2^x)", 2 * x},
    {"cbrt(-x^3)", -x},
    {"erf(x) + erfc(x)", 1},
    {"abs(x - 1) + max(x, 0.25, 0.5) + min(x, 1)", (PetscReal)3 / 2},
    {"sign(x - 1) + sign(0) + step(0)", 0},
    {"besselj(1, x)*bessely(0, x) - besselj(0, x)*bessely(1, x)", 2 / (pi * x)},
    {"besselj(-3, x) + besselj(3, x)", 0},
    {"\u2212\u03C0\u00D7x\u00B2 \u2013 2\u00B7x", -pi * x * x - 2 * x},
    {"(x^4)\u2033 + (x^3)\u2019 + (x^2)\"", 15 * x * x + 2},
    {"(x*sin(x))''''", x * s - 4 * c},
    {"(1/(1 + x))'''", -6 / PetscPowReal(1 + x, 4)},
    {"(tanh(1e4*x))''", 0},
    {"sin(x)'", c},
    {"step(x - 0.5)*x*log(x - 0.5)/sqrt(x - 0.5)", 0},
  };

  PetscFunctionBeginUser;
  for (int k = 0; k < LENGTH(cases); k++) PetscCall(ExpectValue(cases[k].load, NULL, x, cases[k].value));
  /* Powers of x cancel at 0, but are not combined where their weights would overflow. */
  PetscCall(ExpectValue("2*(3*x)/x", NULL, 0, 6));
  PetscCall(ExpectValue("(2^600*x)*(2^600*x)", NULL, PetscPowRealInt(2, -600), 1));
  PetscCall(ExpectValue("f + f(x) + f(2*x) + f'(1) + g(0.75)", "k = 3; f(x) = k*x^2; g = f*step(x - 0.5);", x,
                        18 * x * x + 6 + (PetscReal)27 / 16));
  PetscCall(ExpectValue("E*I*e*i*\u03B1(x)", "E = 2, I = 3; e = 5; i = 7; \u03B1 = 11", x, 2310));
#if defined(PETSC_USE_COMPLEX)
  PetscCall(ExpectValue("exp(i*x) + 0.5i", NULL, x, PetscCMPLX(c, s + (PetscReal)1 / 2)));
  PetscCall(ExpectValue("sqrt(-x) + log(-1) + abs(3 + 4i)", NULL, x, PetscCMPLX(5, PetscSqrtReal(x) + pi)));
  PetscCall(ExpectValue("cos(i*x) - i*sin(i*x) + (-4)^0.5", NULL, x, PetscCMPLX(e, 2)));
#endif
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Correct rounding: each number is a quotient of two exact ones. */
static PetscErrorCode TestNumbers(void)
{
  const PetscReal expected[] = {(PetscReal)1 / 10, (PetscReal)3 / 1000, 2500, (PetscReal)1 / 3, 3, PETSC_PI};
  const char      list[] =
    "0.1, .3e-2, 25.E+2, 0.333333333333333333333333333333333333333333333, L/2, 3.1415926535897932384626433832795028841971";
  PetscInt   count;
  PetscReal *values;

  PetscFunctionBeginUser;
  PetscCall(BVP4TextReals_Private(PETSC_COMM_WORLD, "L = 6; q = table(x)*step(x - L) + delta(x)", "list", list, &count, &values));
  Check(count == LENGTH(expected), "%" PetscInt_FMT " numbers were read", count);
  for (int k = 0; k < LENGTH(expected); k++) PetscCall(ExpectNear(list, values[k], expected[k], 0));
  PetscCall(PetscFree(values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A central difference of step h = eps^(1/3) errs by h^2 f''' / 6 + eps f / h, and here f and f''' are below 1000. */
static PetscErrorCode TestEveryDerivative(void)
{
  const char *const names[] = {"sin(",        "cos(",  "tan(",    "asin(",      "acos(",   "atan(",       "sinh(",       "cosh(",
                               "tanh(",       "sech(", "asinh(",  "acosh(1 + ", "atanh(",  "exp(",        "log(",        "log10(",
                               "log2(",       "sqrt(", "cbrt(",   "erf(",       "erfc(",   "besselj(0, ", "besselj(3, ", "bessely(0, ",
                               "bessely(1, ", "abs(-", "max(x, ", "min(x, ",    "pow(x, ", "2^(",         "x^2.5/("};
  const PetscReal   x = (PetscReal)1 / 2, h = PetscCbrtReal(EPS);

  PetscFunctionBeginUser;
  for (int k = 0; k < LENGTH(names); k++) {
    char        definition[64];
    BVP4Text   *function, *derivative;
    PetscScalar below, above, slope;

    (void)snprintf(definition, sizeof(definition), "f = %s0.1 + x^2/2 + x/4)", names[k]);
    PetscCall(CreateLoad("f", definition, "0.25,0.75", &function));
    PetscCall(CreateLoad("f'", definition, "0.25,0.75", &derivative));
    PetscCall(LoadAt(function, x - h, &below));
    PetscCall(LoadAt(function, x + h, &above));
    PetscCall(LoadAt(derivative, x, &slope));
    PetscCall(ExpectNear(definition, slope, (above - below) / (2 * h), 1000 * h * h));
    PetscCall(BVP4TextDestroy_Private(&function));
    PetscCall(BVP4TextDestroy_Private(&derivative));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* More points than one block holds. They are multiples of 1/1024, so every value is exact. */
static PetscErrorCode TestCoefficients(void)
{
  enum {
    N = 777
  };
  BVP4TextSource     source = {.equation = "(x*u')' + 5*u - 1 + M'' = x", .definitions = "M = (1 + x^3)*u''", .b = 1};
  static PetscScalar y[14][N];
  static BVP4Frame   frames[N];
  PetscReal          x[N];
  BVP4Text          *text;

  PetscFunctionBeginUser;
  for (int k = 0; k < N; k++) x[k] = (PetscReal)(k * 389 % 1024) / 1024;
  PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &source, &text));
  PetscCall(LoadsAt(text, N, x, y[9]));
  PetscCall(BVP4TextDestroy_Private(&text));
  source.equation = "M'' + (x*u')' = lambda*(u - (x^2*u')') - 5*u";
  PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &source, &text));
  Check(text->beam && text->eigen && text->has_equation && !text->has_conditions, "Not taken for a beam's eigenproblem");
  PetscCall(CoefficientsAt(text, PETSC_FALSE, N, x, (PetscScalar *const[]){y[0], y[1], y[2], y[3], y[4]}));
  PetscCall(CoefficientsAt(text, PETSC_TRUE, N, x, (PetscScalar *const[]){y[5], y[6], y[7], y[8], y[13]}));
  PetscCall(BVP4TextFrames_Private(text, PETSC_FALSE, PETSC_FALSE, N, x, frames));
  for (int k = 0; k < N; k++) {
    y[10][k] = frames[k].c;
    y[11][k] = frames[k].dc;
    y[12][k] = frames[k].P + 2 * frames[k].Q;
  }
  for (int k = 0; k < N; k++) {
    const PetscReal t = x[k], c = 1 + t * t * t;
    const PetscReal expected[13] = {5, 1, 7 * t, 6 * t * t, c, 1, -2 * t, -t * t, 0, t + 1, c, 3 * t * t, t + 2 * t * t};

    for (int j = 0; j < 13; j++) PetscCall(ExpectNear("a coefficient", y[j][k], expected[j], 0));
  }
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestAsUnderstood(void)
{
  const struct {
    const char *equation, *conditions, *understood[2];
    PetscBool   beam;
  } cases[] = {
    {"-5 - 2*delta(x - L/4) = EI*u''''",
     "pinned(0), support(L/2), spring(L, 2*EI); free(L)",
     {"6*u'''' = -5 - 2*delta(x - 1)", "pinned(0); support(2); spring(4, 12); free(4)"},
     PETSC_TRUE},
    {"(S*u'')'' + lambda*u'' = 0",
     "u(0) = u'(0) = 0; S*u''(L) = 0; (S*u'')'(L) = -lambda*u'(L)",
     {"((2 - step(x - 1))*u'')'' = -lambda*u''", "u(0) = 0; u'(0) = 0; u''(4) = 0; u'''(4) = -lambda*u'(4)"},
     PETSC_TRUE},
    {"S*u''''(x) = -(1 + x)",
     "periodic",
     {"(2 - step(x - 1))*u'''' = -1 - x (not a beam: u to u''' are continuous)", "periodic"},
     PETSC_FALSE},
    {"u'''' + u' = S - 2*step(x - 3)*x",
     "clamped(0); clamped(L);",
     {"u'''' + u' = 2 - step(x - 1) - 2*step(x - 3)*x", "clamped(0); clamped(4)"},
     PETSC_FALSE},
  };

  PetscFunctionBeginUser;
  for (int k = 0; k < LENGTH(cases); k++) {
    const BVP4TextSource source = {.equation = cases[k].equation,
                                   .conditions = cases[k].conditions,
                                   .definitions = "L = 4; EI = 2*3; S = 2 - step(x - L/4)",
                                   .interval = "[0, L]"};
    BVP4Text            *text;

    PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &source, &text));
    Check(!strcmp(text->equation, cases[k].understood[0]), "%s was understood as %s", source.equation, text->equation);
    Check(!strcmp(text->conditions, cases[k].understood[1]), "%s was understood as %s", source.conditions, text->conditions);
    Check(text->beam == cases[k].beam && text->a == 0 && text->b == 4, "%s: wrong kind or interval", source.equation);
    PetscCall(BVP4TextDestroy_Private(&text));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestValues());
  PetscCall(TestNumbers());
  PetscCall(TestEveryDerivative());
  PetscCall(TestCoefficients());
  PetscCall(TestAsUnderstood());
  PetscCall(PetscFinalize());
  return 0;
}
