/* Narrow spikes and fronts are found whole: a fixed quadrature rule between the breakpoints gives their area, with no adaptivity. */
#include "common.h"
#include <petscdt.h>

enum {
  NODES = 64
};

static PetscErrorCode Area(BVP4Text *text, PetscScalar *area)
{
  PetscReal nodes[NODES], weights[NODES];

  PetscFunctionBeginUser;
  PetscCall(PetscDTGaussQuadrature(NODES, 0, 1, nodes, weights));
  *area = 0;
  for (PetscInt k = 0; k <= text->nbreakpoints; k++) {
    const PetscReal left = k ? text->breakpoints[k - 1] : text->a, right = k < text->nbreakpoints ? text->breakpoints[k] : text->b;

    for (int j = 0; j < NODES; j++) {
      PetscScalar f;

      PetscCall(LoadAt(text, left + (right - left) * nodes[j], &f));
      *area += (right - left) * weights[j] * f;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The tolerance is far below any hump or skirt, and above the rounding of the nodes, which is 1e-4 of the narrowest width. */
static PetscErrorCode TestAreas(int digits)
{
  const PetscReal w = PetscPowRealInt(10, -digits), pi = PETSC_PI, gauss = PetscSqrtReal(pi), c = (PetscReal)7 / 10;
  const PetscReal angle = PetscAtanReal(c / w) + PetscAtanReal((1 - c) / w);
  const struct {
    const char *shape;
    PetscReal   area; /* in t */
  } cases[] = {
    {"exp(-t^2)", gauss},
    {"t^2*exp(-t^2)", gauss / 2},
    {"(1 + t)*t^3*exp(-t*t)", 3 * gauss / 4},
    {"x*exp(-t^2)", c * gauss},
    {"exp(-t^2)*cos(t)", gauss * PetscExpReal(-(PetscReal)1 / 4)},
    {"exp(-(t - 40)^2) + 8*exp(-4*(t + 9)^2)", 5 * gauss},
    {"abs(t)*exp(-(t^2 - 900)^2/3600)", 60 * gauss},
    {"t^2*exp(-abs(t))", 4},
    {"2^(-t^2)", gauss / PetscSqrtReal(PetscLogReal(2))},
    {"exp(-t - exp(-t))", 1},
    {"(1 + t^2/1e6)^-1e6", gauss * (1 + (PetscReal)3 / 8000000)},
    {"tanh(t)^2/cosh(t)^2", (PetscReal)2 / 3},
    {"erf(t + 5) - erf(t - 5)", 20},
    {"1/(1 + exp(t - 3)) - 1/(1 + exp(t))", 3},
    {"1/(1 + t^2)", angle},
    {"t^2/(1 + t^2)^5", 5 * pi / 128},
    {"(1 + t^2)^-3.5", (PetscReal)16 / 15},
    {"t^2/(1 + abs(t))^8", (PetscReal)2 / 105},
    {"cos(atan(t))^8", 5 * pi / 16},
    {"exp(-(x/w)^2) + exp((x - 1)/w)", gauss / 2 + 1},
    {"exp(-((x - w)/w)^2) + exp(-((x + w)/w)^2)", gauss},
    {"(x/w)/(1 + x/w)^8", (PetscReal)1 / 42},
    {"2*x*exp(-((x^2 - 0.5)/w)^2)", gauss},
    {"abs(9*cos(9*x + 1))*exp(-(sin(9*x + 1)/w)^2)", 3 * gauss},
  };
  String definitions = {0};

  PetscFunctionBeginUser;
  PetscCall(Append(&definitions, "w = 1e-%d; t = (x - 0.7)/w", digits));
  for (int k = 0; k < LENGTH(cases); k++) {
    BVP4Text   *text;
    PetscScalar area = 0;

    PetscCall(CreateLoad(cases[k].shape, definitions.text, "0,1", &text));
    PetscCall(Area(text, &area));
    PetscCall(ExpectNear(cases[k].shape, area / w, cases[k].area, (PetscPowRealInt(10, -7) + 8 * EPS / w) * cases[k].area));
    PetscCall(BVP4TextDestroy_Private(&text));
  }
  PetscCall(PetscFree(definitions.text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestCounts(void)
{
  const struct {
    const char *load;
    int         fewest, most;
  } cases[] = {
    /* What is wide, waves, and singularities get no breakpoints. */
    {"exp(-((x - 0.375)/0.01)^2)", 0, 0},
    {"2*sin(20000*(x - 0.375)) + exp(sin(20000*x))", 0, 12},
    {"(x - 0.375)^7", 0, 0},
    {"1/sqrt(x) + log(1 - x) + x^0.1 + 1/log(x/2)", 0, 0},
    {"(1 - cos(x - 0.375))/(x - 0.375)^2 + 1/sqrt(sin(pi*x))", 0, 0},
    {"1/sqrt(1 - x + 1e-60)", 0, 0},
    /* A front of no width is a jump. */
    {"tanh(1e60*(x - 0.375))", 1, 1},
    /* The grading ends where the spike has underflowed: at most five distances on each side, not the fourteen up to 1/32. */
    {"exp(-((x - 0.375)/1e-10)^2)", 7, 11},
  };

  PetscFunctionBeginUser;
  for (int k = 0; k < LENGTH(cases); k++) {
    BVP4Text *text;

    PetscCall(CreateLoad(cases[k].load, NULL, "0,1", &text));
    Check(text->nbreakpoints >= cases[k].fewest && text->nbreakpoints <= cases[k].most, "%s has %" PetscInt_FMT " breakpoints",
          cases[k].load, text->nbreakpoints);
    PetscCall(BVP4TextDestroy_Private(&text));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  for (int digits = 3; digits <= 12; digits++) PetscCall(TestAreas(digits));
  PetscCall(TestCounts());
  PetscCall(PetscFinalize());
  return 0;
}
