#include "nonlinear_colnew.h"
#include <math.h>
#include <setjmp.h>
#include <string.h>

typedef void Field(const double *x, const double z[], double out[]);
typedef void Side(const int *i, const double z[], double out[]);
typedef void Start(const double *x, double z[], double highest[]);
void         colnew_(const int *ncomp, const int m[], const double *left, const double *right, double zeta[], int ipar[], const int ltol[],
                     const double tol[], const double fixpnt[], int ispace[], double fspace[], int *iflag, Field *f, Field *df, Side *g, Side *dg,
                     Start *guess);
void         appsln_(const double *x, double z[], double fspace[], int ispace[]);

/* The work arrays have room for the largest system, with k = 7, on this many subintervals. */
enum {
  MOST_SUBINTERVALS = 4096,
  INTEGERS = (MOST_SUBINTERVALS + 1) * (3 + 7 * MOST_EQUATIONS + MOST_STATES),
  REALS = (MOST_SUBINTERVALS + 1) *
          (4 + 3 * MOST_STATES + (5 + 7 * MOST_EQUATIONS) * (7 * MOST_EQUATIONS + MOST_STATES) + 4 * MOST_STATES * MOST_STATES)
};

/* COLNEW's callbacks carry no context. */
static const Statement *current;
static int              equations, states, ispace[INTEGERS];
static double           jacobian[MOST_EQUATIONS][MOST_STATES], fspace[REALS];
static long             calls_left;
static jmp_buf          given_up;

static void Select(const Statement *statement)
{
  current = statement;
  equations = 1 + statement->has_forces + statement->extras;
  states = 4 + statement->extras;
  memset(jacobian, 0, sizeof(jacobian));
}

static void Function(const double *x, const double z[], double f[])
{
  if (calls_left-- == 0) longjmp(given_up, 1);
  current->equations(*x, z, f, jacobian);
}

static void Jacobian(const double *x, const double z[], double df[])
{
  double f[MOST_EQUATIONS];

  current->equations(*x, z, f, jacobian);
  for (int j = 0; j < states; j++)
    for (int i = 0; i < equations; i++) df[j * equations + i] = jacobian[i][j];
}

static void Residual(const int *i, const double z[], double g[])
{
  const Condition *condition = &current->conditions[*i - 1];
  double           gradient[MOST_STATES];

  g[0] = z[condition->j] - condition->value - (condition->term ? condition->term(z, gradient) : 0);
}

static void Gradient(const int *i, const double z[], double dg[])
{
  const Condition *condition = &current->conditions[*i - 1];
  double           gradient[MOST_STATES] = {0};

  if (condition->term) condition->term(z, gradient);
  for (int j = 0; j < states; j++) dg[j] = (j == condition->j) - gradient[j];
}

static void First(const double *x, double z[], double highest[])
{
  const double *c = current->cubic, t = *x;
  double        all[MOST_STATES + MOST_EQUATIONS] = {c[0] + t * (c[1] + t * (c[2] + t * c[3])), c[1] + t * (2 * c[2] + 3 * t * c[3]),
                                                     2 * c[2] + 6 * t * c[3], 6 * c[3]};

  if (current->guess) current->guess(t, all);
  memcpy(z, all, states * sizeof(*z));
  memcpy(highest, all + states, equations * sizeof(*z));
}

static int Solve(const Statement *statement, ColnewSetting setting)
{
  const int orders[MOST_EQUATIONS] = {statement->has_forces ? 3 : 4, 1, 1, 1}, on_u = 1;
  const int nonlinear = 1, tolerances = 1, silent = 1, uniform = 0, guessed = 1;
  double    places[MOST_STATES] = {0};
  int       flag;

  Select(statement);
  for (int i = 0; i < states; i++) places[i] = statement->conditions[i].x;
  const int unknowns = setting.k * equations, integers = 3 + unknowns + states;
  const int reals = 4 + 3 * states + (5 + unknowns) * (unknowns + states) + 4 * states * states; /* for each subinterval */
  int       ipar[] = {nonlinear,
                      setting.k,
                      setting.subintervals,
                      tolerances,
                      (MOST_SUBINTERVALS + 1) * reals,
                      (MOST_SUBINTERVALS + 1) * integers,
                      silent,
                      uniform,
                      guessed,
                      setting.sensitive,
                      statement->fixed_count};

  colnew_(&equations, orders, &statement->conditions[0].x, &statement->conditions[states - 1].x, places, ipar, &on_u, &setting.tolerance,
          statement->fixed, ispace, fspace, &flag, Function, Jacobian, Residual, Gradient, First);
  return flag;
}

int ColnewSolve(const Statement *statement, ColnewSetting setting, long *calls)
{
  if (setjmp(given_up)) return COLNEW_GIVEN_UP;
  calls_left = *calls;
  const int flag = Solve(statement, setting);

  *calls -= calls_left;
  return flag;
}

double ColnewValue(double x)
{
  const double t = current->length > 0 ? x / current->length : x;
  const double inside = fmin(t, current->conditions[states - 1].x);
  double       z[MOST_STATES];

  appsln_(&inside, z, fspace, ispace);
  return (current->height > 0 ? current->height : 1) * (z[0] + z[1] * (t - inside));
}

/* The equations, and then the conditions. */
static void AllValues(double x, const double z[], double values[])
{
  current->equations(x, z, values, jacobian);
  for (int i = 1; i <= states; i++) Residual(&i, z, &values[equations + i - 1]);
}

/* Central differences with this step are good to about 1e-9 of the function and its derivative. */
bool HasExactJacobians(const Statement *statement)
{
  const double step = 1e-7, tolerance = 1e-7;
  bool         exact = true;

  Select(statement);
  const double x = 0.25 * statement->conditions[0].x + 0.75 * statement->conditions[states - 1].x;

  for (int j = 0; j < states; j++) {
    double z[MOST_STATES] = {0.01, 0.3, -0.7, 0.4, 0.9, -0.2}, df[MOST_EQUATIONS * MOST_STATES] = {0}, dg[MOST_STATES] = {0};
    double above[MOST_EQUATIONS + MOST_STATES] = {0}, below[MOST_EQUATIONS + MOST_STATES] = {0}, slopes[MOST_EQUATIONS + MOST_STATES] = {0};

    Jacobian(&x, z, df);
    for (int i = 0; i < equations; i++) slopes[i] = df[j * equations + i];
    for (int i = 1; i <= states; i++) {
      Gradient(&i, z, dg);
      slopes[equations + i - 1] = dg[j];
    }
    z[j] += step;
    AllValues(x, z, above);
    z[j] -= 2 * step;
    AllValues(x, z, below);
    for (int i = 0; i < equations + states; i++)
      exact &= fabs((above[i] - below[i]) / (2 * step) - slopes[i]) <= tolerance * (fabs(above[i]) + fabs(slopes[i]));
  }
  return exact;
}
