/* The peer's own `solve` and `value` as a Runner. */
#include "runner.h"

int ColnewMain(int argc, char **argv);
#define main ColnewMain
#include <colnew.c> // NOLINT(bugprone-suspicious-include): its functions are static
#undef main

static void Destroy(void *state)
{
  destroy(state);
  free(state);
}

static double Value(void *state, double x)
{
  return ((Solver *)state)->ok ? value(state, x) : NAN;
}

static Runner Create(int id, Setting set)
{
  Solver *solver = zeros(1, sizeof(*solver));
  Runner  runner = {.solve = solve, .value = Value, .destroy = Destroy, .state = solver};

  *solver = create(GetProblem(id), set);
  (void)snprintf(runner.setting, sizeof(runner.setting), set.h != 0 ? "k=%d m=%d first=%g growth=%g" : "k=%d m=%d", set.k, set.n, set.h,
                 set.growth);
  return runner;
}

Runner CreateColnew(int id, Effort effort)
{
  Setting set = tuned[id];

  set.k = 4 + (set.k - effort.variant % 4) % 4; /* from 4 to 7, the tuned one first */
  set.n = (int)ceil(effort.size * set.n);
  set.h *= 1 << effort.variant / 4;
  return Create(id, set);
}

Runner CreateColnewUniform(int id, int nodes, int subintervals)
{
  return Create(id, (Setting){.mode = ONCE, .k = nodes, .n = subintervals});
}

Runner CreateColnewUntuned(int id)
{
  return Create(id, (Setting){.mode = ADAPT, .k = 7, .n = 5, .tol = GetProblem(id)->target});
}
