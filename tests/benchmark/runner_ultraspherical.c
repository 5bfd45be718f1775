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

/* A series has ended when its last eighth is below this share of its largest term: for the coefficients, and for f and u. */
#define DATA_END     1e-14
#define SOLUTION_END 5e-13

enum {
  SMALLEST = 16,
  DOUBLINGS = 7
};

/* A solver for each size is kept, with its memory and plans, but every solve starts again from the smallest. */
typedef struct {
  int    id;
  Solver coefficients[DOUBLINGS], load[DOUBLINGS], solution[DOUBLINGS], *answer;
} Untuned;

static Solver *Sized(const Untuned *untuned, Solver *solver, Setting set)
{
  if (!solver->p) *solver = create(GetProblem(untuned->id), set, FFTW_MEASURE);
  return solver;
}

static int Significant(int count, const double series[], double share)
{
  double largest = 0;

  for (const double *term = series; term < series + count; term++) largest = fabs(*term) > largest ? fabs(*term) : largest;
  while (count > 0 && !(fabs(series[count - 1]) > share * largest)) count--;
  return count;
}

static bool HasEnded(int significant, int count)
{
  return 8 * significant <= 7 * count;
}

static const Solver *ExpandCoefficients(Untuned *untuned, Setting *set)
{
  for (int step = 0;; step++) {
    Solver *solver = Sized(untuned, &untuned->coefficients[step], (Setting){.n = 8, .na = SMALLEST << step});

    transform(solver);
    set->na = solver->set.na;
    for (int j = 0; j < 5; j++) set->len[j] = Significant(set->na, solver->a + j * set->na, DATA_END);
    if (HasEnded(longest(set), set->na) || 2 * set->na > MAX_LEN) return solver;
  }
}

static const Solver *ExpandLoad(Untuned *untuned, Setting *set)
{
  for (int step = 0;; step++) {
    Solver *solver = Sized(untuned, &untuned->load[step], (Setting){.n = 8, .na = 1, .nf = SMALLEST << step});

    transform(solver);
    set->nf = solver->set.nf;
    if (HasEnded(Significant(set->nf, solver->f, SOLUTION_END), set->nf) || step == DOUBLINGS - 1) return solver;
  }
}

static void SolveUntuned(void *state)
{
  Untuned      *untuned = state;
  Setting       set = {0};
  const Solver *coefficients = ExpandCoefficients(untuned, &set), *load = IsLoaded(untuned->id) ? ExpandLoad(untuned, &set) : NULL;

  for (int step = 1; step < DOUBLINGS; step++) {
    set.n = SMALLEST << step;
    Solver *solver = untuned->answer = Sized(untuned, &untuned->solution[step], set);

    memcpy(solver->a, coefficients->a, sizeof(double) * 5 * set.na);
    memset(solver->f, 0, sizeof(double) * solver->pitch);
    if (load) memcpy(solver->f, load->f, sizeof(double) * set.nf);
    assemble(solver);
    almost_banded_solve(solver);
    if (HasEnded(Significant(set.n, solver->u, SOLUTION_END), set.n)) break;
  }
}

static double ValueUntuned(void *state, double x)
{
  return value(((Untuned *)state)->answer, x);
}

static void DestroyUntuned(void *state)
{
  Untuned *untuned = state;

  for (int step = 0; step < DOUBLINGS; step++) {
    Solver *const solvers[3] = {&untuned->coefficients[step], &untuned->load[step], &untuned->solution[step]};

    for (int k = 0; k < 3; k++)
      if (solvers[k]->p) destroy(solvers[k]);
  }
  free(untuned);
}

Runner CreateUltrasphericalUntuned(int id)
{
  Untuned *untuned = zeros(1, sizeof(*untuned));

  tabulate();
  untuned->id = id;
  return (Runner){.solve = SolveUntuned, .value = ValueUntuned, .destroy = DestroyUntuned, .state = untuned, .setting = "doubling"};
}
