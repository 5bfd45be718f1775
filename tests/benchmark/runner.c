#include "runner.h"
#include <stdio.h>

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

static int Ascending(const void *a, const void *b)
{
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void Summarise(int rounds, double turns[], Runner *runner)
{
  const int outer = rounds / 4;
  double    sum = 0;

  qsort(turns, rounds, sizeof(*turns), Ascending);
  for (int i = outer; i < rounds - outer; i++) sum += log(turns[i]);
  runner->us = turns[0];
  runner->typical = exp(sum / (rounds - 2 * outer));
}

void Compete(int count, Runner runners[], double seconds)
{
  const double turn = fmin(TURN_SECONDS, seconds / LEAST_ROUNDS), stop = now() + count * seconds;
  const int    most = LEAST_ROUNDS + (int)(seconds / TURN_SECONDS);
  double      *turns = zeros((size_t)count * most, sizeof(*turns));
  int          rounds = 0;

  for (; rounds < LEAST_ROUNDS || (rounds < most && now() < stop); rounds++)
    for (int i = 0; i < count; i++) turns[i * most + rounds] = microseconds(runners[i].solve, runners[i].state, turn);
  for (int i = 0; i < count; i++) Summarise(rounds, turns + i * most, &runners[i]);
  free(turns);
}

void DestroyRunners(int count, Runner runners[])
{
  for (int i = 0; i < count; i++)
    if (runners[i].destroy) runners[i].destroy(runners[i].state);
}

void BeginTargets(void)
{
  printf("\n| figure | measured | target | |\n|---|--:|---|---|\n");
}

void Target(const char what[], double measured, Bound bound, double target)
{
  const bool met = bound == AT_LEAST ? measured >= target : measured <= target;

  printf("| %s | %.3g | at %s %g | %s |\n", what, measured, bound == AT_LEAST ? "least" : "most", target, met ? "met" : "**missed**");
}
