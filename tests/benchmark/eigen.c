/* Times whole eigensolves, from creating the objects and reading the text to destroying them. Prints a Markdown table.
   -only TEXT keeps to the problems whose names hold that text, and -runs N solves each at most N times. */
#include "compat.h"
#include <bvp4eigen.h>
#include <petsctime.h>

enum {
  MOST_RUNS = 41
};

typedef struct {
  const char *name, *equation, *conditions, *interval;
  PetscInt    nev, runs;
  PetscReal   target;
} Case;

#define LAPLACE "-(x^2*u'')'' + 101*(x^2*u')' + (2 - 100*x^2)*u = lambda*u"
static const Case cases[] = {
  {"cantilever", "u'''' = lambda*u", "clamped(0); free(1)", "0,1", 10, MOST_RUNS, 0},
  {"truncated Laplace, a = 1, b = 10", LAPLACE, "regular(0); decays(inf)", "0,inf", 20, 21, 0},
  {"the same with its ends worked out by hand", LAPLACE,
   "2*u(0) - 2*u''(0) = lambda*u(0); 204*u'(0) - 6*u'''(0) = lambda*u'(0); clamped(61)", "0,61", 20, 21, 0},
  {"pinned beam", "u'''' = lambda*u", "pinned(0); pinned(1)", "0,1", 200, 3, 0},
#if defined(PETSC_USE_COMPLEX)
  {"Orr-Sommerfeld, Re = 1e4", "(u'''' - 2*u'' + u)/(1e4*i) - (1 - x^2)*(u'' - u) - 2*u = -lambda*(u'' - u)", "clamped(-1); clamped(1)",
   "-1,1", 4, 21, 0.24},
#endif
};

static PetscErrorCode Solve(const Case *problem, PetscInt *panels, PetscReal *worst)
{
  BVP4      bvp;
  BVP4Eigen eigen;
  EPS       eps;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetEquation(bvp, problem->equation));
  PetscCall(BVP4SetConditions(bvp, problem->conditions));
  PetscCall(BVP4SetIntervalText(bvp, problem->interval));
  PetscCall(BVP4SetErrorIfNotConverged(bvp, PETSC_TRUE));
  PetscCall(BVP4EigenCreate(bvp, &eigen));
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSSetDimensions(eps, problem->nev, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(EPSSetTarget(eps, problem->target));
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(BVP4GetPanelCount(bvp, panels));
  for (PetscInt i = 0; i < problem->nev; i++) {
    PetscReal estimate;

    PetscCall(BVP4EigenGetErrorEstimate(eigen, i, &estimate));
    *worst = PetscMax(*worst, estimate);
  }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  char     only[64] = "";
  PetscInt most = MOST_RUNS;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetString(NULL, NULL, "-only", only, sizeof only, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-runs", &most, NULL));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "| problem | modes | panels | largest error estimate | median ms | least ms |\n"
                                          "|---|--:|--:|--:|--:|--:|\n"));
  for (const Case *problem = cases; problem < cases + sizeof cases / sizeof *cases; problem++) {
    PetscReal times[MOST_RUNS] = {0}, worst = 0;
    PetscInt  panels = 0, runs = PetscClipInterval(most, 1, problem->runs);

    if (!strstr(problem->name, only)) continue;
    for (PetscInt run = 0; run < runs; run++) {
      PetscLogDouble start, end;

      PetscCall(PetscTime(&start));
      PetscCall(Solve(problem, &panels, &worst));
      PetscCall(PetscTime(&end));
      times[run] = 1000 * (end - start);
    }
    PetscCall(PetscSortReal(runs, times));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "| %s | %" PetscInt_FMT " | %" PetscInt_FMT " | %.0e | %.2f | %.2f |\n", problem->name,
                          problem->nev, panels, (double)worst, (double)times[runs / 2], (double)times[0]));
  }
  PetscCall(SlepcFinalize());
  return 0;
}
