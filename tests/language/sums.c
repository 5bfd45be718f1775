/* Sums of steps, ramps and tables whose large terms cancel. The expected values are those of the decimal numbers as typed. */
#include "common.h"

#define PATH "language_sums.csv"

/* Beyond x = 0.7 the terms in K cancel, and leave 1.1 times a factor. A few roundings remain. */
static PetscErrorCode TestCancellation(const char size[])
{
  const PetscReal x = (PetscReal)7 / 8, s = PetscSinReal(x);
  const struct {
    const char *load;
    PetscReal   factor;
  } cases[] = {
    {"1.1 + K*s2 - K*s5", 1},
    {"K*s2 + 1.1*s2 - K*s5", 1},
    {"(1.1 + K*s2) - K*s5", 1},
    {"raised - K*s5", 1},
    {"raised - K", 1},
    {"3*raised - 3*K*s5", 3},
    {"0.1*raised - K*s5/10", (PetscReal)1 / 10},
    {"1.1 + 0.1*K*s2 + 0.2*K*s5 - 0.3*K*step(x - 0.6)", 1},
    {"1.1*x + K*s2 - K*s5", x},
    {"K*tanh(1e3*x) - K*tanh(1e3*x - 1) + 1.1*s2", 1},
    {"(1.1*sin(x) + K*s2) - K*s5", s},
    {"1.1 + K*s2*sin(x) - K*sin(x)*s5", 1},
    {"1.1 + K*s2/(1 + x) - s5*(K/(1 + x))", 1},
    {"1.1 + K*x*s2 - K*s5*x", 1},
    {"sin(x)*raised - K*s5*sin(x)", s},
    {"(1.1 + K*s2*cos(x))*sin(x) - K*s5*sin(x)*cos(x)", s},
    {"1.1 + K*(x - 0.2)*s2 - K*max(0, x - 0.3) - K*(x - 0.5)*s5 + K*max(x - 0.6, 0)", 1},
    {"1.1 + K*abs(x - 0.2) - K*abs(x - 0.5) - 0.3*K", 1},
    {"1.1 + K*min(1, max(0, (x - 0.2)/0.1)) - K*s5", 1},
    {"1.1 + K*sin(x)*max(0, x - 0.2) - K*max(0, x - 0.5)*sin(x) - 0.3*K*s5*sin(x)", 1},
    {"1.1*(max(0, x - 0.2) - max(0, x - 0.2 - 1e-9))/1e-9", 1},
    {"1.1 + K*q - K*max(0, x - 0.3)", 1},
    {"(1.1 + K*q) - K*x + 0.3*K", 1},
    {"1.1 + K*s2 - K*s5 + K*s2 - K*s5 + K*s2 - K*s5 + K*s2 - K*s5 + K*s2 - K*s5 + K*s2 - K*s5 + K*s2 - K*s5 + 2*K*s2 - 2*K*s5", 1},
  };
  String definitions = {0}, equation = {0};

  PetscFunctionBeginUser;
  PetscCall(Append(&definitions, "K = %s; s2 = step(x - 0.2); s5 = step(x - 0.5); raised = 1.1 + K*s2", size));
  for (int k = 0; k < LENGTH(cases); k++) {
    const PetscReal expected = cases[k].factor * 11 / 10;
    BVP4Text       *text;
    PetscScalar     f;

    equation.length = 0;
    PetscCall(Append(&equation, "u'''' = %s", cases[k].load));
    PetscCall(BVP4TextCreate_Private(
      PETSC_COMM_WORLD, &(BVP4TextSource){.equation = equation.text, .definitions = definitions.text, .tables = "q=" PATH, .b = 1}, &text));
    PetscCall(LoadAt(text, x, &f));
    PetscCall(Append(&equation, " with K = %s", size));
    PetscCall(ExpectNear(equation.text, f, expected, 4 * EPS * expected));
    PetscCall(BVP4TextDestroy_Private(&text));
  }
  PetscCall(PetscFree(definitions.text));
  PetscCall(PetscFree(equation.text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What merging must leave as it was. */
static PetscErrorCode TestMergedValues(void)
{
  const PetscReal tenth = (PetscReal)1 / 10, tiny = PetscPowRealInt(2, -60), root2 = PetscSqrtReal(2);
  const struct {
    const char *load;
    PetscReal   x, value;
  } cases[] = {
    /* Constants that cancel leave nothing. */
    {"(0.7*0.1*3 - 0.21)*1e30 + (1/3 + 1/7 - 10/21)*1e30", tenth, 0},
    /* On a corner whose place was rounded. */
    {"0.1 + 1e12*abs(x - 0.1) + step(x - 1.5)", tenth, tenth},
    /* A factor that is not finite where its steps are zero. */
    {"1 + (x - 1)*step(x - 1)*log(x - 1) + max(0, x - 1.5)*step(x - 1)*log(x - 1)", tenth, 1},
    /* A linear factor close to its root. */
    {"x*cos(x) + 2^-60*cos(x) + step(x - 1)", tiny, 2 * tiny},
    /* A corner of a function that is not linear: its absolute value cannot be negative. */
    {"sqrt(abs(x^2 - 2) + abs(x^2 - 2) + step(x - 1.5))^4", root2, 4 * PetscSqr(root2 * root2 - 2)},
  };

  PetscFunctionBeginUser;
  for (int k = 0; k < LENGTH(cases); k++) {
    BVP4Text   *text;
    PetscScalar f;

    PetscCall(CreateLoad(cases[k].load, NULL, "-2,2", &text));
    PetscCall(LoadAt(text, cases[k].x, &f));
    PetscCall(ExpectNear(cases[k].load, f, cases[k].value, 8 * EPS * cases[k].value));
    PetscCall(BVP4TextDestroy_Private(&text));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  const char *const sizes[] = {"1e6", "1e12", "2.1e11*8.3e3/7", "1e20", "1e30", "exp(100)"};
  FILE             *file;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  file = fopen(PATH, "w");
  Check(file, "Cannot create " PATH);
  Check((fputs("0,0\n0.3,0\n1,0.7\n", file) >= 0) & !fclose(file), "Cannot write " PATH);
  for (int k = 0; k < LENGTH(sizes); k++) PetscCall(TestCancellation(sizes[k]));
  PetscCall(TestMergedValues());
  PetscCall(PetscFinalize());
  return 0;
}
