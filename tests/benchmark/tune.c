/* The search in hindsight for bvp4's fastest choice on each problem, under the rules of COLNEW's: the same margin, the same family of
   meshes, and the next two numbers of panels must pass too, which rejects flukes. */
#include "measure.h"

enum {
  POINTS = 10000, /* those of R */
  SCREEN = 64,
  FINALISTS = 12,
  MAX_UNKNOWNS = 2048
};

typedef struct {
  int    id, count;
  double x[SCREEN], u[SCREEN], allowed; /* a few of R's points, and the sum of squared errors that all of them may have */
  Choice choices[FINALISTS];            /* the fastest so far, in order */
  double cost[FINALISTS];
  Runner yardstick; /* the stored choice */
} Search;

/* The screen holds the last points, where the layer is, and others spread evenly. */
static void BeginSearch(int id, Search *search)
{
  const Problem *p = GetProblem(id);

  *search = (Search){.id = id};
  for (int i = POINTS - 1, k = 0; i >= 0; i--) {
    const double x = (double)(p->left + ((long double)p->right - p->left) * i / (POINTS - 1)), u = (double)p->exact(x);

    search->allowed += PetscSqr(TUNING_MARGIN * p->target * u);
    if (k < SCREEN && (k < 14 || i % 200 == 50)) {
      search->x[k] = x;
      search->u[k++] = u;
    }
  }
}

static PetscErrorCode Passes(const Search *search, Choice choice, int m, bool *passes)
{
  Runner runner;
  double sum = 0;

  PetscFunctionBeginUser;
  choice.m = m;
  PetscCall(CreateOurs(PETSC_COMM_SELF, search->id, choice, &runner));
  runner.solve(runner.state);
  for (int k = 0; k < SCREEN && sum <= search->allowed; k++) {
    const double error = runner.value(runner.state, search->x[k]) - search->u[k];

    sum += error * error;
  }
  *passes = sum <= search->allowed && RelativeError(search->id, &runner, TUNING_MARGIN * GetProblem(search->id)->target) < INFINITY;
  DestroyRunners(1, &runner);
  PetscFunctionReturn(0);
}

/* The time of a choice over that of the yardstick, which the machine's changing load does not move. */
static PetscErrorCode Cost(const Search *search, Choice choice, double seconds, double *cost)
{
  Runner pair[2] = {[1] = search->yardstick};

  PetscFunctionBeginUser;
  PetscCall(CreateOurs(PETSC_COMM_SELF, search->id, choice, &pair[0]));
  pair[0].solve(pair[0].state);
  Compete(2, pair, seconds);
  *cost = pair[0].typical / pair[1].typical;
  DestroyRunners(1, pair);
  PetscFunctionReturn(0);
}

/* Ranks the choice among the finalists, if it and its two neighbours pass. */
static PetscErrorCode Consider(Search *search, Choice choice, bool *passes)
{
  int    place = search->count;
  double cost;

  PetscFunctionBeginUser;
  *passes = true;
  for (int m = choice.m; *passes && m <= choice.m + 2; m++) PetscCall(Passes(search, choice, m, passes));
  if (!*passes) PetscFunctionReturn(0);
  PetscCall(Cost(search, choice, 0.01, &cost));
  if (search->count < FINALISTS) search->count++;
  else if (cost < search->cost[FINALISTS - 1]) place--;
  else PetscFunctionReturn(0);
  for (; place > 0 && cost < search->cost[place - 1]; place--) {
    search->cost[place] = search->cost[place - 1];
    search->choices[place] = search->choices[place - 1];
  }
  search->cost[place] = cost;
  search->choices[place] = choice;
  PetscFunctionReturn(0);
}

/* Finds the fewest panels that pass, if *most do, and then lowers *most below that. Filling the last vector may be faster still. */
static PetscErrorCode ScanPanels(Search *search, Choice choice, int *most)
{
  bool passes = false;

  PetscFunctionBeginUser;
  if (*most) PetscCall(Passes(search, choice, *most, &passes));
  if (!passes) PetscFunctionReturn(0);
  choice.m = *most;
  for (int fails = 0; fails + 1 < choice.m;) {
    const int middle = (fails + choice.m) / 2;

    PetscCall(Passes(search, choice, middle, &passes));
    if (passes) choice.m = middle;
    else fails = middle;
  }
  for (passes = false; !passes && choice.m <= *most; choice.m += !passes) PetscCall(Consider(search, choice, &passes));
  if (!passes) PetscFunctionReturn(0);
  *most = choice.m - 1;
  if (choice.m != 4 && choice.m % 8) {
    choice.m = choice.m < 4 ? 4 : choice.m + 8 - choice.m % 8;
    PetscCall(Consider(search, choice, &passes));
  }
  PetscFunctionReturn(0);
}

/* The most panels that could still win. */
static PetscErrorCode Affordable(const Search *search, int n, int *most)
{
  double cost;

  PetscFunctionBeginUser;
  *most = search->count ? 0 : MAX_UNKNOWNS / n;
  for (int m = 4; search->count && m * n <= MAX_UNKNOWNS; m += m < 8 ? 4 : 8 * (1 + m / 32)) {
    PetscCall(Cost(search, (Choice){.n = n, .m = m}, 0.001, &cost));
    if (cost > 1.5 * search->cost[0]) break;
    *most = m;
  }
  if (!*most) *most = 2;
  PetscFunctionReturn(0);
}

/* A grading costs nothing and a correction does, so either is of use only if it saves panels. */
static PetscErrorCode ScanGradings(Search *search, int n)
{
  static const double widths[] = {0.5, 1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48}, growths[] = {1, 1.1, 1.25, 1.5, 2, 3, 5, 10};
  const double        unit = search->id == LAYER ? -LAYER_EPS : search->id == BESSEL ? 0.1 : 0;
  int                 most;

  PetscFunctionBeginUser;
  PetscCall(Affordable(search, n, &most));
  for (int corrections = 0; corrections <= 2; corrections++) {
    PetscCall(ScanPanels(search, (Choice){.n = n, .corrections = corrections}, &most));
    for (size_t w = 0; unit != 0 && w < PETSC_STATIC_ARRAY_LENGTH(widths); w++)
      for (size_t g = 0; g < PETSC_STATIC_ARRAY_LENGTH(growths); g++)
        PetscCall(ScanPanels(search, (Choice){.n = n, .corrections = corrections, .first = unit * widths[w], .growth = growths[g]}, &most));
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode TryKernels(Search *search)
{
  const Search before = *search;
  PetscBool    has;
  bool         passes;

  PetscFunctionBeginUser;
  for (int i = 0; i < PetscMin(before.count, 3); i++) {
    Choice choice = before.choices[i];

    for (choice.kernel = BVP4_KERNEL_PORTABLE; choice.kernel <= BVP4_KERNEL_AVX512; choice.kernel++) {
      PetscCall(BVP4HasKernelType(choice.kernel, &has));
      if (has) PetscCall(Consider(search, choice, &passes));
    }
  }
  PetscFunctionReturn(0);
}

/* A kernel is named only if it gains 3 %, since the table also serves other processors. */
static PetscErrorCode Final(const Search *search, double seconds, Choice *winner)
{
  Runner runners[FINALISTS];
  double best = INFINITY;

  PetscFunctionBeginUser;
  PetscCheck(search->count, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED, "Nothing meets the target on %s", GetProblem(search->id)->name);
  for (int i = 0; i < search->count; i++) PetscCall(CreateOurs(PETSC_COMM_SELF, search->id, search->choices[i], &runners[i]));
  Compete(search->count, runners, seconds / 2);
  for (int i = 0; i < search->count; i++) {
    const double us = runners[i].typical * (search->choices[i].kernel ? 1.03 : 1);

    printf("| %s | %.2f | %.2f | %.1e | %s |\n", GetProblem(search->id)->name, runners[i].us, runners[i].typical,
           RelativeError(search->id, &runners[i], INFINITY), runners[i].setting);
    if (us < best) *winner = search->choices[i];
    best = fmin(best, us);
  }
  DestroyRunners(search->count, runners);
  PetscFunctionReturn(0);
}

PetscErrorCode Tune(Plan *plan)
{
  /* The likely ones come first, so that the rest are soon cut short. */
  static const int nodes[] = {16, 12, 20, 24, 8,  28, 32, 36, 40, 48, 64, 6,  7,  9, 10,
                              11, 13, 14, 15, 17, 18, 19, 21, 22, 23, 26, 27, 30, 31};
  Search           search;

  PetscFunctionBeginUser;
  printf("| problem | µs | typically | R | finalist |\n|---|--:|--:|--:|---|\n");
  for (int which = 0; which < plan->count; which++) {
    const int id = plan->ids[which];
    bool      passes;

    BeginSearch(id, &search);
    PetscCall(CreateOurs(PETSC_COMM_SELF, id, plan->tuned[id], &search.yardstick));
    PetscCall(Consider(&search, plan->tuned[id], &passes));
    for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(nodes); i++) PetscCall(ScanGradings(&search, nodes[i]));
    PetscCall(TryKernels(&search));
    PetscCall(Final(&search, plan->seconds, &plan->tuned[id]));
    DestroyRunners(1, &search.yardstick);
    PetscCall(WriteChoices(plan->tuned));
  }
  PetscFunctionReturn(0);
}
