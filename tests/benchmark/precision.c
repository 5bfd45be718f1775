/* Work against precision. Each solver's tuned setting is varied in size, order and grading. Those settings that no other beats in both
   time and error are then timed together, and printed as CSV. */
#include "measure.h"

enum {
  OUR_ORDERS = 8,
  SIZES = 28,
  MAX_POINTS = 3 * OUR_ORDERS * SIZES,
  SOLVERS = 3
};

static const char *const names[SOLVERS] = {"bvp4", "COLNEW", "ultraspherical"};
static const int         variants[SOLVERS] = {3 * OUR_ORDERS, COLNEW_VARIANTS, ULTRASPHERICAL_VARIANTS};

typedef struct {
  int    solver;
  Effort effort;
  Runner runner;
  double cost, R; /* cost: the time over that of the solver's tuned setting, which the machine's load does not move */
} Point;

static PetscErrorCode CreateRunner(const Plan *plan, int id, Point *point)
{
  const Effort effort = point->effort;
  Choice       choice = plan->tuned[id];
  const int    orders[OUR_ORDERS] = {choice.n, 4, 8, 12, 16, 20, 24, 32}, n = orders[effort.variant % OUR_ORDERS];

  PetscFunctionBeginUser;
  choice.m = (int)ceil(effort.size * choice.m * choice.n / n);
  choice.n = n;
  choice.first *= 1 << effort.variant / OUR_ORDERS;
  if (point->solver == 0) PetscCall(CreateOurs(PETSC_COMM_SELF, id, choice, &point->runner));
  else point->runner = point->solver == 1 ? CreateColnew(id, effort) : CreateUltraspherical(id, effort);
  PetscFunctionReturn(0);
}

/* From a tenth to 1.35 times the tuned size. */
static double Size(int step)
{
  return step < 14 ? (2 + step) / 20.0 : step < 23 ? (18 + step) / 40.0 : 1 + (step - 22) * 0.07;
}

static int FasterFirst(const void *a, const void *b)
{
  const double first = ((const Point *)a)->cost, second = ((const Point *)b)->cost;

  return (first > second) - (first < second);
}

/* Appends the solver's tuned point and its best others, with their runners destroyed. Each of the others at least halves the error of the one before. */
static PetscErrorCode FindFront(const Plan *plan, int id, int solver, Point front[], int *count)
{
  static Point tried[MAX_POINTS];
  int          made = 0;
  double       limit = 0.1;
  Point       *tuned = &front[(*count)++];

  PetscFunctionBeginUser;
  *tuned = (Point){.solver = solver, .effort = TUNED};
  PetscCall(CreateRunner(plan, id, tuned));
  for (int i = 0; i < variants[solver] * SIZES; i++) {
    Point *point = &tried[made];
    int    same = 0;

    *point = (Point){.solver = solver, .effort = {Size(i % SIZES), i / SIZES}};
    PetscCall(CreateRunner(plan, id, point));
    while (strcmp(tried[same].runner.setting, point->runner.setting) != 0) same++;
    if (same == made && strcmp(point->runner.setting, tuned->runner.setting) != 0) {
      Runner pair[2] = {point->runner, tuned->runner};

      Compete(2, pair, plan->seconds / 500);
      point->cost = pair[0].typical / pair[1].typical;
      point->R = RelativeError(id, &point->runner, limit);
      made++;
    }
    DestroyRunners(1, &point->runner);
  }
  tuned->R = RelativeError(id, &tuned->runner, INFINITY);
  DestroyRunners(1, &tuned->runner);
  qsort(tried, made, sizeof(*tried), FasterFirst);
  for (int i = 0; i < made; i++) {
    if (!(tried[i].R < limit)) continue;
    front[(*count)++] = tried[i];
    limit = tried[i].R / 2;
  }
  PetscFunctionReturn(0);
}

PetscErrorCode Precision(Plan *plan)
{
  static Point  front[SOLVERS * MAX_POINTS];
  static Runner runners[SOLVERS * MAX_POINTS];

  PetscFunctionBeginUser;
  printf("problem,solver,microseconds,R,setting\n");
  for (int which = 0; which < plan->count; which++) {
    const int id = plan->ids[which];
    int       count = 0;

    for (int solver = 0; solver < SOLVERS; solver++) PetscCall(FindFront(plan, id, solver, front, &count));
    for (int i = 0; i < count; i++) {
      PetscCall(CreateRunner(plan, id, &front[i]));
      runners[i] = front[i].runner;
    }
    Compete(count, runners, plan->seconds / 12);
    for (int i = 0; i < count; i++)
      printf("%s,%s,%.3f,%.2e,%s\n", GetProblem(id)->name, names[front[i].solver], runners[i].typical, front[i].R, runners[i].setting);
    DestroyRunners(count, runners);
  }
  PetscFunctionReturn(0);
}
