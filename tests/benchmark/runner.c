#include "runner.h"

/* A turn outlasts the two milliseconds for which another runner's vector instructions can lower the clock rate. */
#define TURN_SECONDS 0.004
#define LEAST_ROUNDS 5

const Problem *GetProblem(int id)
{
  static Problem problems[PROBLEMS];

  if (!problems[id].name) problems[id] = problem(id);
  return &problems[id];
}

double RelativeError(int id, const Runner *runner, double limit)
{
  return relative_error(GetProblem(id), runner->value, runner->state, limit);
}

void Compete(int count, Runner runners[], double seconds)
{
  const double turn = fmin(TURN_SECONDS, seconds / LEAST_ROUNDS), stop = now() + count * seconds;

  for (int round = 0; round < LEAST_ROUNDS || now() < stop; round++) {
    for (Runner *runner = runners; runner < runners + count; runner++) {
      const double us = microseconds(runner->solve, runner->state, turn);

      runner->us = round ? fmin(runner->us, us) : us;
      runner->typical = round ? runner->typical * pow(us / runner->typical, 1.0 / (round + 1)) : us;
    }
  }
}

void DestroyRunners(int count, Runner runners[])
{
  for (int i = 0; i < count; i++)
    if (runners[i].destroy) runners[i].destroy(runners[i].state);
}
