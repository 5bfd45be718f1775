/* The paper's six problems as users meet them: each solver adapts by itself, with nothing known of the solution. */
#include "measure.h"

enum {
  DEFAULTS,
  NO_SCAN,
  COLNEW,
  ULTRASPHERICAL,
  RACERS
};

PetscErrorCode Untuned(Plan *plan)
{
  Runner runners[PROBLEMS * RACERS];
  double product[RACERS] = {1, 1, 1, 1};

  PetscFunctionBeginUser;
  for (int i = 0; i < plan->count; i++) {
    Runner *r = runners + RACERS * i;

    for (int k = DEFAULTS; k <= NO_SCAN; k++) PetscCall(CreateOurs(PETSC_COMM_SELF, plan->ids[i], ADAPTIVE, &r[k]));
    PetscCall(BVP4SetScanPoints(GetSolver(&r[NO_SCAN]), 0));
    r[COLNEW] = CreateColnewUntuned(plan->ids[i]);
    r[ULTRASPHERICAL] = CreateUltrasphericalUntuned(plan->ids[i]);
  }
  Compete(RACERS * plan->count, runners, plan->seconds);
  printf(
    "| problem | bvp4, µs (R) | without the scan, µs | COLNEW, µs (R) | ultraspherical, µs (R) | speed over COLNEW | over ultraspherical "
    "| the same two without the scan |\n|---|--:|--:|--:|--:|--:|--:|--:|\n");
  for (int i = 0; i < plan->count; i++) {
    const int     id = plan->ids[i];
    const Runner *r = runners + RACERS * i;

    (void)CheckedError(plan, id, &r[NO_SCAN], GetProblem(id)->target);
    printf("| %s | %.1f (%.0e) | %.1f ", GetProblem(id)->name, r[DEFAULTS].us, CheckedError(plan, id, &r[DEFAULTS], GetProblem(id)->target),
           r[NO_SCAN].us);
    for (int k = COLNEW; k < RACERS; k++) printf("| %.1f (%.0e) ", r[k].us, RelativeError(id, &r[k], INFINITY));
    printf("| %.2g | %.2g | %.2g, %.2g |\n", r[COLNEW].us / r[DEFAULTS].us, r[ULTRASPHERICAL].us / r[DEFAULTS].us,
           r[COLNEW].us / r[NO_SCAN].us, r[ULTRASPHERICAL].us / r[NO_SCAN].us);
    for (int k = 0; k < RACERS; k++) product[k] *= pow(r[k].us, 1.0 / plan->count);
  }
  BeginTargets();
  Target("speed over COLNEW, geometric mean", product[COLNEW] / product[DEFAULTS], AT_LEAST, 1.3);
  Target("speed over COLNEW without the scan", product[COLNEW] / product[NO_SCAN], AT_LEAST, 6);
  Target("speed over the ultraspherical method without the scan", product[ULTRASPHERICAL] / product[NO_SCAN], AT_LEAST, 0.7);
  DestroyRunners(RACERS * plan->count, runners);
  PetscFunctionReturn(0);
}

/* What would be left of an untuned solve if adaptivity cost nothing, or the estimate too; and what the scan's samples cost. */
PetscErrorCode Limits(Plan *plan)
{
  enum {
    SAMPLES,
    ADAPTING,
    GIVEN,
    BARE,
    PEER,
    FASTEST,
    KINDS
  };
  const char *const names[] = {"the calls of the equation, with the scan", "bvp4 without the scan", "the same, given its last partition",
                               "the same, with no estimate or test of singularity"};
  Runner            runners[PROBLEMS * KINDS], scanning[PROBLEMS];
  double            mean[KINDS];

  PetscFunctionBeginUser;
  for (int i = 0; i < plan->count; i++) {
    Runner *r = runners + KINDS * i;

    PetscCall(CreateOurs(PETSC_COMM_SELF, plan->ids[i], ADAPTIVE, &scanning[i]));
    scanning[i].solve(scanning[i].state);
    r[SAMPLES] = SamplingOf(&scanning[i]);
    for (int k = ADAPTING; k <= BARE; k++) {
      PetscCall(CreateOurs(PETSC_COMM_SELF, plan->ids[i], ADAPTIVE, &r[k]));
      PetscCall(BVP4SetScanPoints(GetSolver(&r[k]), 0));
      if (k != ADAPTING) PetscCall(FreezeOurs(&r[k], k == GIVEN));
    }
    r[PEER] = CreateColnewUntuned(plan->ids[i]);
    r[FASTEST] = CreateUltrasphericalUntuned(plan->ids[i]);
  }
  Compete(KINDS * plan->count, runners, plan->seconds);
  for (int k = 0; k < KINDS; k++) {
    mean[k] = 1;
    for (int i = 0; i < plan->count; i++) mean[k] *= pow(runners[KINDS * i + k].us, 1.0 / plan->count);
  }
  printf("| work | µs | speed over COLNEW | over the ultraspherical method |\n|---|--:|--:|--:|\n");
  for (int k = SAMPLES; k <= BARE; k++)
    printf("| %s | %.1f | %.2g | %.2g |\n", names[k], mean[k], mean[PEER] / mean[k], mean[FASTEST] / mean[k]);
  DestroyRunners(KINDS * plan->count, runners);
  DestroyRunners(plan->count, scanning);
  PetscFunctionReturn(0);
}
