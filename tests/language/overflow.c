/* Fronts and spikes made of exponentials, and their first four derivatives, far into the range where those exponentials overflow. */
#include "common.h"

typedef enum {
  LOGISTIC, /* p = 1/(1 + exp(-t)) */
  SOFTPLUS, /* its integral */
  BUMP,     /* its derivative */
  SECH
} Shape;

/* The derivative of this order by t. With q = 1 - p, p' = p q = -q'. With s = sech and h = tanh, s' = -s h and h' = s^2. */
static PetscReal Exact(Shape shape, int order, PetscReal t)
{
  const PetscReal e = PetscExpReal(-PetscAbsReal(t)), p = (t < 0 ? e : 1) / (1 + e), q = (t < 0 ? 1 : e) / (1 + e), r = p * q;
  const PetscReal s = 2 * e / (1 + e * e), h = PetscTanhReal(t), s2 = s * s;
  const PetscReal logistic[] = {PetscMax(t, 0) + PetscLogReal(1 + e), p, r, r * (q - p), r * (1 - 6 * r), r * (q - p) * (1 - 12 * r),
                                r * (1 - 30 * r + 120 * r * r)};
  const PetscReal sech[] = {s, -s * h, s * (1 - 2 * s2), -s * h * (1 - 6 * s2), s * (1 - 20 * s2 + 24 * s2 * s2)};

  if (shape == SECH) return sech[order];
  return logistic[order + (shape == LOGISTIC) + 2 * (shape == BUMP)];
}

/* The terms of a fourth derivative are some hundred times its size near the centre. They decay as exp(-|t|), and so must the error:
   a plateau that was flat only up to rounding would get derivatives of eps / w^4. */
static PetscErrorCode TestShape(const char formula[], Shape shape)
{
  const PetscReal w = PetscPowRealInt(2, -30), distances[] = {0, 0.5, 3, 50, 600, 800, 20000, 1e9};
  String          load = {0};

  PetscFunctionBeginUser;
  for (int order = 0; order <= 4; order++) {
    BVP4Text *text;

    load.length = 0;
    PetscCall(Append(&load, "(%s)%.*s", formula, order, "''''"));
    PetscCall(CreateLoad(load.text, "w = 2^-30; t = x/w; p(x) = 1/(1 + exp(-x))", "-1,1", &text));
    for (int k = 0; k < 2 * LENGTH(distances); k++) {
      const PetscReal t = k % 2 ? -distances[k / 2] : distances[k / 2], exact = Exact(shape, order, t);
      const PetscReal size = shape == SOFTPLUS && !order ? 1 : 200 * (1 + PetscAbsReal(t)) * PetscExpReal(-PetscAbsReal(t));
      PetscScalar     f;

      PetscCall(LoadAt(text, t * w, &f));
      PetscCall(ExpectNear(load.text, f * PetscPowRealInt(w, order), exact, 4 * EPS * (size + PetscAbsReal(exact))));
    }
    Check(!text->rows[BVP4_FORM_DERIVATIVES].njoints, "%s has a point load", load.text);
    PetscCall(BVP4TextDestroy_Private(&text));
  }
  PetscCall(PetscFree(load.text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectValue(const char load[], PetscReal x, PetscScalar expected)
{
  BVP4Text   *text;
  PetscScalar f;

  PetscFunctionBeginUser;
  PetscCall(CreateLoad(load, NULL, "-1,1", &text));
  PetscCall(LoadAt(text, x, &f));
  PetscCall(ExpectNear(load, f, expected, 16 * EPS * PetscAbsScalar(expected)));
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  const struct {
    const char *formula;
    Shape       shape;
  } cases[] = {
    {"1/(1 + exp(-t))", LOGISTIC},
    {"p(t)", LOGISTIC},
    {"exp(t)/(1 + exp(t))", LOGISTIC},
    {"3*e^t/(3 + 3*e^t)", LOGISTIC},
    {"(1 + exp(-t))^-1", LOGISTIC},
    {"((1 + exp(-t))^2)^-0.5", LOGISTIC},
    {"exp(t/2)/(exp(t/2) + exp(-t/2))", LOGISTIC},
    {"exp(t/2)*sech(t/2)/2", LOGISTIC},
    {"log(1 + exp(t))", SOFTPLUS},
    {"log2(1 + exp(t))*log(2)", SOFTPLUS},
    {"exp(t)/(1 + exp(t))^2", BUMP},
    {"1/(2 + 2*cosh(t))", BUMP},
    {"0.25/cosh(t/2)^2", BUMP},
    {"1/cosh(t)", SECH},
    {"2/(exp(t) + exp(-t))", SECH},
    {"1/sqrt(1 + sinh(t)^2)", SECH},
  };
  const PetscReal half = (PetscReal)1 / 2;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  for (int k = 0; k < LENGTH(cases); k++) PetscCall(TestShape(cases[k].formula, cases[k].shape));
  PetscCall(ExpectValue("1 + (exp(-exp(1e5*x)))'''' + (atan(exp(1e5*x)))''''", half, 1));
  PetscCall(ExpectValue("1 + (1/(1 + 10^(1e5*x)))''", half, 1));
  PetscCall(ExpectValue("sinh(1e5*x)/cosh(1e5*x)", -half, -1));
  PetscCall(ExpectValue("x/sinh(x)", PetscPowRealInt(2, -70), 1));
  PetscCall(ExpectValue("1/(2 + step(-x)*exp(1e5*x))", half, half));
#if defined(PETSC_USE_COMPLEX)
  PetscCall(ExpectValue("log(exp(8*i*x))", half, PetscCMPLX(0, 4 - 2 * PETSC_PI)));
#endif
  PetscCall(PetscFinalize());
  return 0;
}
