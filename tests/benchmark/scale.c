/* The fixed beam on many panels. */
#include "measure.h"
#include <sys/resource.h>

#define FULL_ACCURACY 1e-14
#define ROUGH         1e-10 /* what `colnew scaling` asks: without corrections, rounding grows with the number of panels */

static PetscErrorCode PrintRow(Plan *plan, const char name[], const Runner *runner, bool ours, int m, double target, double *R)
{
  PetscInt corrections = 0;

  PetscFunctionBeginUser;
  if (ours) PetscCall(BVP4GetIterationNumber(GetSolver(runner), &corrections));
  *R = CheckedError(plan, FIXED, runner, target);
  printf("| %s | %d | %.3f | %.0f | %.1e | %" PetscInt_FMT " |\n", name, m, runner->us / 1e3, 1e3 * runner->us / m, *R, corrections);
  PetscFunctionReturn(0);
}

static void PrintHeadings(void)
{
  printf("| solve | panels | ms | ns per panel | R | corrections |\n|---|--:|--:|--:|--:|--:|\n");
}

PetscErrorCode Scaling(Plan *plan)
{
  const int m = (int)plan->panels / 10;
  Runner    r[3];
  double    R;

  PetscFunctionBeginUser;
  PetscCall(CreateOurs(PETSC_COMM_SELF, FIXED, UNIFORM(7, m), &r[0]));
  PetscCall(CreateOurs(PETSC_COMM_SELF, FIXED, ((Choice){.n = 7, .m = m, .corrections = 0}), &r[1]));
  r[2] = CreateColnewUniform(FIXED, 7, m);
  Compete(3, r, 2 * plan->seconds);
  PrintHeadings();
  PetscCall(PrintRow(plan, "bvp4", &r[0], true, m, FULL_ACCURACY, &R));
  PetscCall(PrintRow(plan, "bvp4 without corrections", &r[1], true, m, ROUGH, &R));
  PetscCall(PrintRow(plan, "COLNEW", &r[2], false, m, ROUGH, &R));
  BeginTargets();
  Target("speed over COLNEW, with corrections", r[2].us / r[0].us, AT_LEAST, 3);
  DestroyRunners(3, r);
  PetscFunctionReturn(0);
}

static double PeakBytes(void)
{
  struct rusage usage;

  (void)getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss * (PetscDefined(HAVE_MACH_MACH_H) ? 1.0 : 1024.0);
}

PetscErrorCode Flatness(Plan *plan)
{
  const int      many = (int)plan->panels, few = many / 100;
  PetscLogDouble before;
  Runner         r[2], first;
  double         R, bytes, start;

  PetscFunctionBeginUser;
  PetscCall(PetscMemoryGetCurrentUsage(&before));
  start = now();
  PetscCall(CreateOurs(PETSC_COMM_SELF, FIXED, UNIFORM(16, many), &r[1]));
  first = r[1];
  first.solve(first.state);
  first.us = 1e6 * (now() - start);
  bytes = PeakBytes() - before;
  PetscCall(CreateOurs(PETSC_COMM_SELF, FIXED, UNIFORM(16, few), &r[0]));
  Compete(2, r, 2 * plan->seconds);
  PrintHeadings();
  PetscCall(PrintRow(plan, "repeated", &r[0], true, few, FULL_ACCURACY, &R));
  PetscCall(PrintRow(plan, "repeated", &r[1], true, many, FULL_ACCURACY, &R));
  PetscCall(PrintRow(plan, "the first, which also gets its memory", &first, true, many, FULL_ACCURACY, &R));
  BeginTargets();
  Target("time per panel, many over few", r[1].us / many / (r[0].us / few), AT_MOST, 1.5);
  Target("R on many panels", R, AT_MOST, FULL_ACCURACY);
  Target("peak memory per panel, kB", bytes / many / 1e3, AT_MOST, 3);
  DestroyRunners(2, r);
  PetscFunctionReturn(0);
}

PetscErrorCode NewLoad(Plan *plan)
{
  const int m = 1000;
  Runner    r[3];
  double    R;

  PetscFunctionBeginUser;
  PetscCall(CreateOurs(PETSC_COMM_SELF, FIXED, UNIFORM(16, m), &r[0]));
  r[1] = NewLoadOf(&r[0]);
  r[2] = SamplingOf(&r[0]);
  Compete(3, r, plan->seconds);
  PrintHeadings();
  for (int k = 0; k < 2; k++) {
    r[k].solve(r[k].state);
    PetscCall(PrintRow(plan, k ? "a new right-hand side" : "whole", &r[k], true, m, FULL_ACCURACY, &R));
  }
  printf("| the sampling in either | %d | %.3f | %.0f | | |\n", m, r[2].us / 1e3, 1e3 * r[2].us / m);
  BeginTargets();
  Target("time of a new right-hand side over a whole solve", r[1].us / r[0].us, AT_MOST, 0.5);
  DestroyRunners(3, r);
  PetscFunctionReturn(0);
}
