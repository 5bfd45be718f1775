static const char help[] = "The time of a gradient by 100 constants, beside that of a solve after a change of one of them.\n\n"
                           "  -seconds S   how long to repeat each (1)\n";

#include "runner.h"
#include <bvp4.h>

enum {
  CONSTANTS = 100,
  TEXT = 64 * CONSTANTS
};

#define TARGET 4

typedef enum {
  STEPS,
  WAVES,
  FORCES,
  LENGTH,
  KINDS
} Kind;

static const char *const titles[KINDS] = {"50 stiffnesses and 50 loads, in steps", "100 waves of a load", "100 point loads",
                                          "99 waves and the length"};

typedef struct {
  BVP4         bvp;
  BVP4Gradient gradient;
  int          calls;
} Typed;

static PetscErrorCode Create(Kind kind, Typed *problem)
{
  char definitions[TEXT] = "", stiffness[TEXT] = "1", load[TEXT] = "0", equation[3 * TEXT];

  PetscFunctionBeginUser;
  for (int k = 0; k < CONSTANTS; k++) {
    char        *text = kind == STEPS && k % 2 ? stiffness : load;
    const size_t used = strlen(text);

    (void)snprintf(definitions + strlen(definitions), 32, "c%d = %.4g; ", k, 1 + 0.01 * k);
    if (kind == STEPS) (void)snprintf(text + used, TEXT - used, " + c%d*step(x - %d/50)", k, k / 2);
    else if (kind == FORCES) (void)snprintf(text + used, TEXT - used, " + c%d*delta(x - %d/101)", k, k + 1);
    else if (kind == WAVES || k < CONSTANTS - 1) (void)snprintf(text + used, TEXT - used, " + c%d*sin(%d*x)", k, k + 1);
  }
  (void)snprintf(equation, sizeof equation, "((%s)*u'')'' + 100*u = %s", stiffness, load);
  PetscCall(BVP4Create(PETSC_COMM_SELF, &problem->bvp));
  PetscCall(BVP4SetDefinitions(problem->bvp, definitions));
  PetscCall(BVP4SetIntervalText(problem->bvp, kind == LENGTH ? "0,c99" : "0,1"));
  PetscCall(BVP4SetEquation(problem->bvp, equation));
  PetscCall(BVP4SetConditions(problem->bvp, kind == LENGTH ? "clamped(0); pinned(c99)" : "clamped(0); pinned(1)"));
  PetscCall(BVP4SetOutput(problem->bvp, "J = u(0.5)"));
  PetscCall(BVP4GradientCreate(problem->bvp, &problem->gradient));
  PetscCall(BVP4GradientSetResult(problem->gradient, "J"));
  PetscFunctionReturn(0);
}

static void Solve(void *ctx)
{
  Typed *problem = ctx;

  PetscCallAbort(PETSC_COMM_SELF, BVP4SetParameter(problem->bvp, "c1", 1 + 0.01 * (problem->calls++ % 7)));
  PetscCallAbort(PETSC_COMM_SELF, BVP4Solve(problem->bvp));
  PetscCallAbort(PETSC_COMM_SELF, BVP4GetResult(problem->bvp, "J", NULL, NULL));
}

static void Differentiate(void *ctx)
{
  PetscCallAbort(PETSC_COMM_SELF, BVP4GradientCompute(((Typed *)ctx)->gradient));
}

int main(int argc, char *argv[])
{
  PetscReal seconds = 1;
  double    worst = 0;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-seconds", &seconds, NULL));
  PetscCheck(seconds >= 0 && seconds <= 3600, PETSC_COMM_WORLD, PETSC_ERR_ARG_OUTOFRANGE, "-seconds must be from 0 to 3600");
  printf("| constants | solve, microseconds | gradient, microseconds | ratio |\n|---|--:|--:|--:|\n");
  for (int kind = 0; kind < KINDS; kind++) {
    Typed  problem = {0};
    Runner r[2] = {{.solve = Solve, .state = &problem}, {.solve = Differentiate, .state = &problem}};

    PetscCall(Create((Kind)kind, &problem));
    Solve(&problem);
    Compete(2, r, seconds);
    printf("| %s | %.0f | %.0f | %.2f |\n", titles[kind], r[0].us, r[1].us, r[1].us / r[0].us);
    worst = PetscMax(worst, r[1].us / r[0].us);
    PetscCall(BVP4GradientDestroy(&problem.gradient));
    PetscCall(BVP4Destroy(&problem.bvp));
  }
  BeginTargets();
  Target("time of a gradient over a solve, at worst", worst, AT_MOST, TARGET);
  PetscCall(PetscFinalize());
  return 0;
}
