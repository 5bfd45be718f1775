/* The peer's own `solve` and `value` as a Runner. */
#include "runner.h"

int UltrasphericalMain(int argc, char **argv);
#define main UltrasphericalMain
#include <ultraspherical.c> // NOLINT(bugprone-suspicious-include): its functions are static
#undef main

static void Destroy(void *state)
{
  destroy(state);
  free(state);
}

/* Series of a few terms are polynomials, which must stay exact, and a long transform keeps its tuned, fast length. */
static int Scaled(int length, double factor)
{
  return length > 6 && length < 64 ? (int)ceil(factor * length) : length;
}

Runner CreateUltraspherical(int id, Effort effort)
{
  const double factors[ULTRASPHERICAL_VARIANTS] = {1, sqrt(effort.size), effort.size}, factor = factors[effort.variant];
  Setting      set = tuned[id];
  Solver      *solver = zeros(1, sizeof(*solver));
  Runner       runner = {.solve = solve, .value = value, .destroy = Destroy, .state = solver};

  set.n = max(8, (int)ceil(effort.size * set.n));
  set.nf = Scaled(set.nf, factor);
  for (int j = 0; j < 5; j++) set.len[j] = Scaled(set.len[j], factor);
  set.na = max(Scaled(set.na, factor), longest(&set));
  tabulate();
  *solver = create(GetProblem(id), set, FFTW_MEASURE);
  (void)snprintf(runner.setting, sizeof(runner.setting), "n=%d nf=%d na=%d", set.n, set.nf, set.na);
  return runner;
}
