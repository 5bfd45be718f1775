/* Times bvp4 and COLNEW on nonlinear problems, for nonlinear_race.py. Each line of standard input holds the fields below, with tabs
   between them and commas between numbers. Each line of output is a JSON object with the two solvers' results.
   -seconds is how long to repeat each case. */
#include "compat.h"
#include "nonlinear_colnew.h"
#include <bvp4nonlinear.h>
#include <float.h>
#include <limits.h>
#include <time.h>

enum {
  NAME,
  DEFINITIONS,
  INTERVAL,
  UNKNOWNS,
  EQUATION,
  CONDITIONS,
  GUESS,
  SAMPLE_POINTS,
  SAMPLE_VALUES,
  FIELDS
};

enum {
  MOST_SAMPLES = 64,
  LEAST_ROUNDS = 3,
  TIGHTEST_DIGITS = 16,
  LOOSEST_DIGITS = 6,
  HOPELESS_WORK = 4 /* a setting that needs this many times the evaluations of the fastest will not beat it */
};

#define WRONG        1e-6  /* a success with a larger error solves nothing */
#define TURN_SECONDS 0.004 /* as in runner.c */

typedef struct {
  const char *failure; /* NULL for a success */
  double      seconds, error;
} Result;

typedef struct {
  char            *text[FIELDS];
  int              count;
  double           x[MOST_SAMPLES], u[MOST_SAMPLES];
  const Statement *statement;
  ColnewSetting    setting;
  long             calls; /* of the equations, with that setting */
  Result           ours, colnew;
  PetscInt         steps, panels;
} Case;

static double ThreadSeconds(void)
{
  struct timespec t;

  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

/* The largest miss over the largest sample. */
static double Error(const Case *c, const double u[])
{
  double miss = 0, size = 0;

  for (int i = 0; i < c->count; i++) {
    miss = fmax(miss, isfinite(u[i]) ? fabs(u[i] - c->u[i]) : DBL_MAX);
    size = fmax(size, fabs(c->u[i]));
  }
  return fmin(miss / size, DBL_MAX);
}

static PetscErrorCode Assess(Case *c, BVP4 bvp, BVP4Nonlinear nonlinear)
{
  double u[MOST_SAMPLES];

  PetscFunctionBeginUser;
  PetscCall(BVP4Evaluate(bvp, 0, c->count, c->x, u));
  PetscCall(BVP4GetPanelCount(bvp, &c->panels));
  PetscCall(BVP4NonlinearGetIterationNumber(nonlinear, &c->steps));
  c->ours.error = Error(c, u);
  if (c->ours.error > WRONG) c->ours.failure = "wrong";
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* All that a program pays, from the text to the error estimate. */
static PetscErrorCode SolveText(Case *c, bool assess)
{
  BVP4                         bvp;
  BVP4Nonlinear                nonlinear;
  BVP4NonlinearConvergedReason reason;
  PetscReal                    estimate;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_SELF, &bvp));
  if (c->text[DEFINITIONS][0]) PetscCall(BVP4SetDefinitions(bvp, c->text[DEFINITIONS]));
  if (c->text[UNKNOWNS][0]) PetscCall(BVP4SetUnknowns(bvp, c->text[UNKNOWNS]));
  if (c->text[GUESS][0]) PetscCall(BVP4SetGuess(bvp, c->text[GUESS]));
  PetscCall(BVP4SetIntervalText(bvp, c->text[INTERVAL]));
  PetscCall(BVP4SetEquation(bvp, c->text[EQUATION]));
  PetscCall(BVP4SetConditions(bvp, c->text[CONDITIONS]));
  PetscCall(BVP4SetFromOptions(bvp));
  PetscCall(BVP4NonlinearCreate(bvp, &nonlinear));
  PetscCall(BVP4NonlinearSetFromOptions(nonlinear));
  PetscCall(BVP4NonlinearSolve(nonlinear));
  PetscCall(BVP4NonlinearGetConvergedReason(nonlinear, &reason));
  if (reason > 0) PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
  else c->ours.failure = BVP4NonlinearConvergedReasons[reason];
  if (reason > 0 && assess) PetscCall(Assess(c, bvp, nonlinear));
  PetscCall(BVP4NonlinearDestroy(&nonlinear));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void SolveOurs(Case *c)
{
  PetscCallAbort(PETSC_COMM_SELF, SolveText(c, false));
}

static void SolveColnew(Case *c)
{
  ColnewSolve(c->statement, c->setting, &(long){LONG_MAX});
}

/* The least time of a solve in one turn. */
static double Turn(void (*solve)(Case *c), Case *c)
{
  const double stop = ThreadSeconds() + TURN_SECONDS;
  double       least = DBL_MAX, end;

  do {
    const double start = ThreadSeconds();

    solve(c);
    end = ThreadSeconds();
    least = fmin(least, end - start);
  } while (end < stop);
  return least;
}

/* Keeps the setting if it is the fastest so far to succeed. Of the failures, a wrong answer is kept, or else the last. */
static void TryColnew(Case *c, ColnewSetting setting)
{
  const char *const failures[] = {"singular", "mesh limit", "no convergence", "bad input", "given up"};
  long              calls = c->colnew.failure ? LONG_MAX : HOPELESS_WORK * c->calls;
  const double      start = ThreadSeconds();
  const int         flag = ColnewSolve(c->statement, setting, &calls);
  const double      seconds = ThreadSeconds() - start;
  Case              trial = *c;
  double            u[MOST_SAMPLES];

  if (flag != 1) {
    if (c->colnew.failure && c->colnew.error == 0) c->colnew.failure = failures[-flag];
    return;
  }
  for (int i = 0; i < c->count; i++) u[i] = ColnewValue(c->x[i]);
  trial.setting = setting;
  trial.calls = calls;
  trial.colnew = (Result){.error = Error(c, u), .seconds = seconds};
  if (trial.colnew.error > WRONG) trial.colnew.failure = "wrong";
  else if (seconds < TURN_SECONDS) trial.colnew.seconds = Turn(SolveColnew, &trial);
  if (c->colnew.failure || (!trial.colnew.failure && trial.colnew.seconds < c->colnew.seconds)) *c = trial;
}

/* Tries both dampings, each k, and three first meshes. */
static void TryTolerance(Case *c, int digits)
{
  for (int sensitive = 0; sensitive < 2; sensitive++)
    for (int k = 7; k >= 4; k--)
      for (int subintervals = 5; subintervals <= 80; subintervals *= 4)
        TryColnew(c, (ColnewSetting){pow(10, -digits), k, subintervals, sensitive});
}

/* Finds COLNEW's tightest tolerance that succeeds. Failures are slow, so those between are not tried if the loosest fails too. */
static void TuneColnew(Case *c)
{
  TryTolerance(c, TIGHTEST_DIGITS);
  if (!c->colnew.failure) return;
  Case loosest = *c;

  TryTolerance(&loosest, LOOSEST_DIGITS);
  for (int digits = TIGHTEST_DIGITS - 1; digits > LOOSEST_DIGITS && !loosest.colnew.failure; digits--) TryTolerance(c, digits);
  if (c->colnew.failure) *c = loosest;
}

static int ReadNumbers(char *text, double numbers[])
{
  int count = 0;

  while (text && count < MOST_SAMPLES) numbers[count++] = strtod(strsep(&text, ","), NULL);
  return count;
}

static void PrintResult(const char solver[], const Result *result)
{
  printf("\"%s\": {\"error\": %g, ", solver, result->error);
  if (result->failure) printf("\"failure\": \"%s\", ", result->failure);
  else printf("\"seconds\": %g, ", result->seconds);
}

static PetscErrorCode RaceCase(char *line, double seconds)
{
  Case c = {.ours = {.seconds = DBL_MAX}, .colnew = {.failure = "not stated"}};

  PetscFunctionBeginUser;
  for (int field = 0; field < FIELDS; field++) {
    c.text[field] = strsep(&line, "\t\n");
    PetscCheck(c.text[field], PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, "Case %s lacks a field", c.text[NAME]);
  }
  c.count = ReadNumbers(c.text[SAMPLE_POINTS], c.x);
  PetscCheck(ReadNumbers(c.text[SAMPLE_VALUES], c.u) == c.count, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
             "Case %s needs a value for each point", c.text[NAME]);
  PetscCall(SolveText(&c, true));
  c.statement = FindStatement(c.text[NAME]);
  if (c.statement) {
    PetscCheck(HasExactJacobians(c.statement), PETSC_COMM_SELF, PETSC_ERR_PLIB, "COLNEW's Jacobian for %s is wrong", c.text[NAME]);
    TuneColnew(&c);
  }
  const double stop = ThreadSeconds() + seconds;

  for (int round = 0; round < LEAST_ROUNDS || ThreadSeconds() < stop; round++) {
    if (!c.ours.failure) c.ours.seconds = fmin(c.ours.seconds, Turn(SolveOurs, &c));
    if (!c.colnew.failure) c.colnew.seconds = fmin(c.colnew.seconds, Turn(SolveColnew, &c));
  }
  printf("{");
  PrintResult("bvp4", &c.ours);
  printf("\"steps\": %" PetscInt_FMT ", \"panels\": %" PetscInt_FMT "}, ", c.steps, c.panels);
  PrintResult("COLNEW", &c.colnew);
  printf("\"tolerance\": %g, \"k\": %d}}\n", c.setting.tolerance, c.setting.k);
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  char     *line = NULL;
  size_t    room = 0;
  PetscReal seconds = 0.2;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-seconds", &seconds, NULL));
  while (getline(&line, &room, stdin) > 0) PetscCall(RaceCase(line, seconds));
  free(line);
  PetscCall(PetscFinalize());
  return 0;
}
