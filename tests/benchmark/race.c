/* The paper's six problems: tuned against the peers, and in a loop. */
#include "measure.h"

enum {
  OURS,
  COLNEW,
  ULTRASPHERICAL,
  SAMPLING,
  RACERS
};

/* bvp4's speed over COLNEW, or over the better of both peers. */
static double SpeedOver(const Runner r[RACERS], bool both, bool typical)
{
  double us[ULTRASPHERICAL + 1];

  for (int k = OURS; k <= ULTRASPHERICAL; k++) us[k] = typical ? r[k].typical : r[k].us;
  return fmin(us[COLNEW], both ? us[ULTRASPHERICAL] : INFINITY) / us[OURS];
}

static void PrintRaceTargets(const Runner runners[PROBLEMS * RACERS], bool typical)
{
  static const char *const rivals[2] = {"COLNEW", "the better peer"};
  static const double      least_wanted[2] = {1, 0.5}, mean_wanted[2] = {6, 1.5};

  for (int k = 0; k < 2; k++) {
    double least = INFINITY, product = 1;
    char   what[80];

    for (const Runner *r = runners; r < runners + PROBLEMS * RACERS; r += RACERS) {
      least = fmin(least, SpeedOver(r, k, typical));
      product *= SpeedOver(r, k, typical);
    }
    (void)snprintf(what, sizeof(what), "%sspeed over %s, least", typical ? "typical " : "", rivals[k]);
    Target(what, least, AT_LEAST, least_wanted[k]);
    (void)snprintf(what, sizeof(what), "%sspeed over %s, geometric mean", typical ? "typical " : "", rivals[k]);
    Target(what, pow(product, 1.0 / PROBLEMS), AT_LEAST, mean_wanted[k]);
  }
}

/* All problems take turns too, so that each is timed over the whole run and meets the machine's quietest moments. */
PetscErrorCode Race(Plan *plan)
{
  Runner runners[PROBLEMS * RACERS];

  PetscFunctionBeginUser;
  for (int i = 0; i < plan->count; i++) {
    const int id = plan->ids[i];
    Runner   *r = runners + RACERS * i;

    PetscCall(CreateOurs(PETSC_COMM_SELF, id, plan->tuned[id], &r[OURS]));
    r[COLNEW] = CreateColnew(id, TUNED);
    r[ULTRASPHERICAL] = CreateUltraspherical(id, TUNED);
    r[SAMPLING] = SamplingOf(&r[OURS]);
  }
  Compete(RACERS * plan->count, runners, plan->seconds);
  printf(
    "| problem | bvp4, µs (R) | COLNEW, µs (R) | ultraspherical, µs (R) | speed over COLNEW | over the better peer | the same, typically "
    "| sampling alone, µs | bvp4's setting |\n|---|--:|--:|--:|--:|--:|--:|--:|---|\n");
  for (int i = 0; i < plan->count; i++) {
    const int      id = plan->ids[i];
    const Problem *problem = GetProblem(id);
    const Runner  *r = runners + RACERS * i;

    printf("| %s ", problem->name);
    for (int k = OURS; k <= ULTRASPHERICAL; k++) printf("| %.2f (%.1e) ", r[k].us, CheckedError(plan, id, &r[k], problem->target));
    printf("| %.2f | %.2f | %.2f | %.2f | %s |\n", SpeedOver(r, false, false), SpeedOver(r, true, false), SpeedOver(r, true, true),
           r[SAMPLING].us, r[OURS].setting);
  }
  if (plan->count == PROBLEMS) {
    BeginTargets();
    PrintRaceTargets(runners, false);
    PrintRaceTargets(runners, true);
  }
  DestroyRunners(RACERS * plan->count, runners);
  PetscFunctionReturn(0);
}

PetscErrorCode Loop(Plan *plan)
{
  PetscBool adaptive, new_load;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsHasName(NULL, NULL, "-adaptive", &adaptive));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-new_load", &new_load));
  for (int which = 0; which < plan->count; which++) {
    const int id = plan->ids[which];
    Runner    whole, timed;
    PetscInt  n, m, corrections;

    PetscCall(CreateOurs(PETSC_COMM_SELF, id, adaptive ? ADAPTIVE : plan->tuned[id], &whole));
    whole.solve(whole.state);
    timed = new_load ? NewLoadOf(&whole) : whole;
    Compete(1, &timed, plan->seconds);
    PetscCall(BVP4GetNodeCount(GetSolver(&whole), &n));
    PetscCall(BVP4GetPanelCount(GetSolver(&whole), &m));
    PetscCall(BVP4GetIterationNumber(GetSolver(&whole), &corrections));
    printf("%-6s %10.3f µs  n=%" PetscInt_FMT " m=%" PetscInt_FMT " corrections=%" PetscInt_FMT "\n", GetProblem(id)->name, timed.us, n, m,
           corrections);
    DestroyRunners(1, &whole);
  }
  PetscFunctionReturn(0);
}
