/* A piece of work that can be timed, and the one clock and error measure that all solvers face. No PETSc here. */
#pragma once

#include <problems.h>
#include <stdbool.h>

typedef struct {
  void (*solve)(void *state);
  double (*value)(void *state, double x); /* u(x) after a solve; NaN if that failed */
  void (*destroy)(void *state);
  void  *state;
  char   setting[96];
  double us;      /* the least time of a solve */
  double typical; /* the geometric mean of the middle half of the turns: steadier than `us` when the machine is seldom quiet */
} Runner;

/* A departure from a solver's tuned setting, for the work-precision plot. */
typedef struct {
  double size;    /* the number of unknowns, relative to the tuned one */
  int    variant; /* from 0 to the solver's number of variants: the order, and the grading of the mesh */
} Effort;

#define TUNED ((Effort){1, 0})

/* All solvers get these, so they call the same compiled `equation`, through the same pointer. */
const Problem *GetProblem(int id);

/* R on the peers' 10,000 points, or infinity if it is above `limit`. */
double RelativeError(int id, const Runner *runner, double limit);

/* Times the runners for about `seconds` apiece. The runners take turns, so a busy spell of the machine hits them alike. */
void Compete(int count, Runner runners[], double seconds);

void DestroyRunners(int count, Runner runners[]);

enum {
  COLNEW_VARIANTS = 12,
  ULTRASPHERICAL_VARIANTS = 3
};
Runner CreateColnew(int id, Effort effort);
Runner CreateColnewUniform(int id, int nodes, int subintervals);
Runner CreateUltraspherical(int id, Effort effort);

/* The peers with nothing known of the solution. COLNEW adapts from five subintervals of seven points, to the problem's target. The
ultraspherical method doubles its sizes until the series have ended. */
Runner CreateColnewUntuned(int id);
Runner CreateUltrasphericalUntuned(int id);

/* Whether the problem has a right-hand side. The solvers that can use it are told if not. */
static inline bool IsLoaded(int id)
{
  return id == SIN150 || id == FIXED || id == SIMPLE;
}

typedef enum {
  AT_LEAST,
  AT_MOST
} Bound;

/* A table of figures beside their targets. */
void BeginTargets(void);
void Target(const char what[], double measured, Bound bound, double target);
