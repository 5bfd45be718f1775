/* Where the breakpoints fall, and the values on and beside them. */
#include "common.h"

static PetscErrorCode TestPlaces(void)
{
  const PetscReal tenth = (PetscReal)1 / 10, pi = PETSC_PI, root2 = PetscSqrtReal(2);
  const struct {
    const char *load, *interval;
    int         count;
    PetscReal   x[3];
    PetscReal   tolerance; /* in eps: none for a linear argument, else what the rounding of the argument allows */
  } cases[] = {
    {"step(x/6 - 1/2) + step(4 - 2*x) + abs(-(x - 5))", "0,6", 3, {2, 3, 5}, 0},
    {"step(x - 2) + delta(x - 0.7*(2/0.7)) + step(x - 6*(1/3))", "0,6", 1, {2}, 0},
    {"delta(x - 0.3) + step(x - (0.1 + 0.2)) + step(x - (4.4 - 4.1))", "0,5", 1, {(PetscReal)3 / 10}, 0},
    {"step(x - (0.3 - 0.1 - 0.2)) + step(x - 3*0.1) + step(x + 1) + step(x - 7)", "0,0.3", 0, {0}, 0},
    {"delta(x - 2^-1) + delta(x - (2^-1 + 2^-40)) + step(x - 2^-80)",
     "0,1000",
     3,
     {PetscPowRealInt(2, -80), 5 * tenth, 5 * tenth + PetscPowRealInt(2, -40)},
     0},
    {"step(x^2 - 2)", "(-2, 2)", 2, {-root2, root2}, 2},
    {"abs(sin(x))", "-pi,3*pi", 3, {0, pi, 2 * pi}, 8},
    {"max(x^2, 1.5, 2 - x)", "0,2", 2, {5 * tenth, PetscSqrtReal(15 * tenth)}, 2},
    {"step(2^-60 - (x - 0.1)^2)", "0,1", 2, {tenth - PetscPowRealInt(2, -30), tenth + PetscPowRealInt(2, -30)}, 1},
    {"step(2^-30 - abs(x - 0.1))", "0,1", 2, {tenth - PetscPowRealInt(2, -30), tenth + PetscPowRealInt(2, -30)}, 1},
    {"step(x^2) + step(-x^2) + abs(1 + cos(x)) + (step(x - 0.5) - step(x - 0.5))", "(1 - 2),max(3, 4)", 0, {0}, 0},
    {"delta(x - 0.3) + step(x - (sqrt(4.41*1e2) - 20.7)) + step(x - (sqrt(412.09) - 20))", "0,50", 1, {(PetscReal)3 / 10}, 0},
    {"step(sin(x) + x^3)", "-1,2", 1, {0}, 0},
    {"step(sin(x)^2 + cos(x)^2 + x*sin(x)/x - sin(x))", "1,2", 0, {0}, 0},
    {"delta(x^2 - 2)", "0,2", 1, {root2}, 2},
  };

  PetscFunctionBeginUser;
  for (int k = 0; k < LENGTH(cases); k++) {
    BVP4Text *text;

    PetscCall(CreateLoad(cases[k].load, "unused = step(x - 0.05)", cases[k].interval, &text));
    Check(text->nbreakpoints == cases[k].count, "%s has %" PetscInt_FMT " breakpoints", cases[k].load, text->nbreakpoints);
    for (int p = 0; p < cases[k].count; p++)
      PetscCall(ExpectNear(cases[k].load, text->breakpoints[p], cases[k].x[p], cases[k].tolerance * EPS));
    PetscCall(BVP4TextDestroy_Private(&text));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* More roots than the first scan has points for: everywhere, and then only near 0, at 1/(k pi) - 0.004 for k = 1, ..., 79. */
static PetscErrorCode TestManyRoots(void)
{
  BVP4Text *text;

  PetscFunctionBeginUser;
  PetscCall(CreateLoad("step(sin(pi*x))", NULL, "0,1024", &text));
  Check(text->nbreakpoints == 1023, "%" PetscInt_FMT " roots were found", text->nbreakpoints);
  for (int k = 1; k < 1024; k++) PetscCall(ExpectNear("a root of sin(pi*x)", text->breakpoints[k - 1], k, 4 * EPS * k));
  PetscCall(BVP4TextDestroy_Private(&text));
  /* An even grid of 4096 points would see one value of this. */
  PetscCall(CreateLoad("step(sin(8192*pi*x + 1))", NULL, "0,1", &text));
  Check(text->nbreakpoints == 8192, "%" PetscInt_FMT " roots were found", text->nbreakpoints);
  PetscCall(BVP4TextDestroy_Private(&text));
  /* Here the roots come in pairs, too close for the first scan to see any. */
  PetscCall(CreateLoad("step(sin(8192*pi*x) - 0.999999999999)", NULL, "0,1", &text));
  Check(text->nbreakpoints == 8192, "%" PetscInt_FMT " roots were found", text->nbreakpoints);
  PetscCall(BVP4TextDestroy_Private(&text));
  /* Rounding changes this sign at random on most of the interval, which is no reason to refuse it. */
  PetscCall(CreateLoad("abs(sin(x)^2 + cos(x)^2 - 1 + exp(400*(x - 1)))", NULL, "0.25,1", &text));
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscCall(CreateLoad("step(sin(1/(x + 0.004)))", NULL, "0,1", &text));
  Check(text->nbreakpoints == 79, "%" PetscInt_FMT " roots were found", text->nbreakpoints);
  for (int k = 1; k <= 79; k++)
    PetscCall(ExpectNear("a root of the chirp", text->breakpoints[79 - k], 1 / (k * PETSC_PI) - (PetscReal)4 / 1000, 4 * EPS));
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestSides(void)
{
  const BVP4TextSource source = {.equation = "((1 + step(x - 1) + abs(x - 1))*u'')'' = step(1 - x) + 2*step(x) + 4*step(x - 2)", .b = 2};
  const PetscReal x[] = {0, 1, 2}, load[] = {3, 2, 2}, stiffness[2][3] = {{2, 2, 3}, {2, 1, 3}}, slope[2][3] = {{-1, 1, 1}, {-1, -1, 1}};
  PetscScalar     f[3];
  BVP4Frame       frames[3];
  BVP4Text       *text;

  PetscFunctionBeginUser;
  PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &source, &text));
  PetscCall(LoadsAt(text, 3, x, f));
  for (int left = 0; left < 2; left++) {
    PetscCall(BVP4TextFrames_Private(text, PETSC_FALSE, (PetscBool)left, 3, x, frames));
    for (int k = 0; k < 3; k++)
      Check(f[k] == load[k] && frames[k].c == stiffness[left][k] && frames[k].dc == slope[left][k], "Wrong limit at x = %d", k);
  }
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestPlaces());
  PetscCall(TestManyRoots());
  PetscCall(TestSides());
  PetscCall(PetscFinalize());
  return 0;
}
