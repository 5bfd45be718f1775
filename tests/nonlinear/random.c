static const char help[] = "Nonlinear problems with known solutions, typed in random units: the error is never ten times the estimate.\n"
                           "  -first SEED -count N; with -count 1 the problem is printed\n";

/* In units of its own, the solution is g(t) = sum A sin(w t + p) + B exp(r (t - 1)) + K max(t - c, 0)^3 / 6 on [0, 1]. The load that it needs is
   written out from the closed forms of its derivatives, g0 to g4, so the solver differentiates nothing of it. */
#include "property/random.h"
#include <bvp4nonlinear.h>
#include <float.h>

enum {
  WAVES = 2,
  POINTS = 97,
  TEXT = 4096
};

/* The terms beside the fourth derivative, as formulas in s0 to s4, which are the derivatives in those units. All but the last two are
   monotone, so that the solution is the only one. */
static const struct {
  const char *term, *load;
  double      most; /* the largest power of ten of its factor */
} laws[] = {
  {"s0^3", "g0^3", 5},
  {"tanh(3*s0)", "tanh(3*g0)", 5},
  {"max(s0, 0)", "max(g0, 0)", 4},
  {"s0*abs(s0)", "g0*abs(g0)", 4},
  {"sinh(s0)*(1 + t^2)", "sinh(g0)*(1 + t^2)", 4},
  {"-(s1^3)'*L", "-3*g1^2*g2", 2},
  {"-integral(s1^2)/L*s2", "-integral(g1^2)/L*g2", 2},
  {"(s2^3)''*L^2/1e4", "(6*g2*g3^2 + 3*g2^2*g4)/1e4", 0},
  {"s0*s3 - s1*s2", "g0*g3 - g1*g2", 0},
  {"-exp(s0)", "-exp(g0)", -0.5},
};
enum {
  BENDING = 7,
  MONOTONE = 8,
  LAWS = 10
};

typedef struct {
  double    A[WAVES], w[WAVES], p[WAVES], B, r, K, c;
  double    a, L, U, EI;
  PetscBool has_unknown, has_guess;
  char      definitions[TEXT], equation[TEXT], conditions[TEXT];
} Problem;

#define Append(text, ...) (void)snprintf((text) + strlen(text), TEXT - strlen(text), __VA_ARGS__)

/* A number with few bits, which its decimal form gives exactly. */
static double Short(double value)
{
  int          exponent;
  const double mantissa = frexp(value, &exponent);

  return ldexp(round(64 * mantissa), exponent - 6);
}

static double Draw(Random *random, double low, double high)
{
  return Short((double)Uniform(random, low, high));
}

static long double Exact(const Problem *p, int j, long double t)
{
  const long double past = t > p->c ? t - p->c : 0;
  long double       sum = p->B * powl(p->r, j) * expl(p->r * (t - 1)) + p->K * (j == 0   ? past * past * past / 6
                                                                                : j == 1 ? past * past / 2
                                                                                         : past);

  for (int k = 0; k < WAVES; k++) sum += p->A[k] * powl(p->w[k], j) * sinl(p->w[k] * t + p->p[k] + j * asinl(1));
  return sum * p->U / powl(p->L, j);
}

static void Define(Problem *p)
{
  static const char *const turned[] = {"sin", "cos", "-sin", "-cos"}, *const kinks[] = {"(t - c)^3/6", "(t - c)^2/2", "(t - c)", "1", "0"};

  Append(p->definitions, "a = %.60g; L = %.60g; U = %.60g; EI = %.60g; c = %.60g; t = (x - a)/L", p->a, p->L, p->U, p->EI, p->c);
  for (int j = 0; j <= 4; j++) {
    Append(p->definitions, "; s%d = u%.*s*L^%d/U; g%d(x) = %.60g*%s*step(t - c)", j, j, "''''", j, j, p->K, kinks[j]);
    Append(p->definitions, " + %.60g*%.60g^%d*exp(%.60g*(t - 1))", p->B, p->r, j, p->r);
    for (int k = 0; k < WAVES; k++)
      Append(p->definitions, " + %.60g*%.60g^%d*(%s(%.60g*t + %.60g))", p->A[k], p->w[k], j, turned[j % 4], p->w[k], p->p[k]);
  }
}

static void DrawConditions(Random *random, PetscInt law, Problem *p)
{
  for (int end = 0; end < 2; end++) {
    const char    *x = end ? "a + L" : "a";
    const PetscInt kind = Choose(random, law == BENDING ? 2 : 3);

    Append(p->conditions, "s0(%s) = g0(%s); ", x, x);
    if (kind < 2) Append(p->conditions, "s%d(%s) = g%d(%s); ", (int)kind + 1, x, (int)kind + 1, x);
    else Append(p->conditions, "s2(%s) %c s1(%s)^3 = g2(%s) %c g1(%s)^3; ", x, "-+"[end], x, x, "-+"[end], x);
  }
  if (p->has_unknown) Append(p->conditions, Choose(random, 2) ? "integral(s0) = integral(g0)" : "s0(a + 3*L/8) = g0(a + 3*L/8)");
}

static void DrawProblem(PetscInt seed, Problem *p)
{
  Random         random = RandomFromSeed(seed);
  const PetscInt law = Choose(&random, LAWS);
  const double   factor = Short((double)PowerOfTen(&random, -2, laws[law].most));

  *p = (Problem){.c = (double)(1 + 2 * Choose(&random, 8)) / 16,
                 .L = ldexp(1, (int)Choose(&random, 41) - 20),
                 .U = Short((double)PowerOfTen(&random, -9, 6)),
                 .EI = Short((double)PowerOfTen(&random, -15, 12))};
  for (int k = 0; k < WAVES; k++) {
    p->w[k] = Draw(&random, 1, k && law < BENDING ? 30 : 6);
    p->A[k] = Short(Draw(&random, -2, 2) / (1 + p->w[k] / 4));
    p->p[k] = Draw(&random, 0, 6);
  }
  p->r = Short((double)PowerOfTen(&random, 0, law < BENDING ? 3 : 1));
  p->B = Choose(&random, 2) ? Short(1 / p->r) : 0;
  p->K = law != BENDING && Choose(&random, 3) == 0 ? Draw(&random, -100, 100) : 0;
  p->a = (double)(Choose(&random, 5) - 2) * p->L;
  p->has_unknown = (PetscBool)(Choose(&random, 4) == 0);
  p->has_guess = (PetscBool)(law >= MONOTONE);
  Define(p);
  Append(p->equation, "EI*(s4 + %.60g*(%s)) = EI*(g4 + %.60g*(%s) + %.60g*L*delta(x - a - c*L)%s)", factor, laws[law].term, factor,
         laws[law].load, p->K, p->has_unknown ? " + 100*(Q - 3)" : "");
  DrawConditions(&random, law, p);
}

/* The worst of u, u' and u'', each over its largest value. */
static PetscErrorCode TrueError(const Problem *p, BVP4 bvp, double *error)
{
  PetscReal   x[POINTS];
  PetscScalar values[POINTS];

  PetscFunctionBeginUser;
  *error = 0;
  for (int k = 0; k < POINTS; k++) x[k] = p->a + p->L * (k < POINTS - 16 ? k / (POINTS - 17.0) : 1 - ldexp(1, k - POINTS));
  for (int j = 0; j < 3; j++) {
    long double worst = 0, largest = 0;

    PetscCall(BVP4Evaluate(bvp, j, POINTS, x, values));
    for (int k = 0; k < POINTS; k++) {
      const long double exact = Exact(p, j, ((long double)x[k] - p->a) / p->L);

      worst = fmaxl(worst, fabsl((long double)PetscRealPart(values[k]) - exact));
      largest = fmaxl(largest, fabsl(exact));
    }
    *error = fmax(*error, (double)(worst / largest));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Run(const Problem *p, BVP4NonlinearConvergedReason *reason, double *error, PetscReal *estimate)
{
  BVP4          bvp;
  BVP4Nonlinear nonlinear;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetDefinitions(bvp, p->definitions));
  PetscCall(BVP4SetIntervalText(bvp, "a, a + L"));
  PetscCall(BVP4SetEquation(bvp, p->equation));
  PetscCall(BVP4SetConditions(bvp, p->conditions));
  PetscCall(BVP4SetUnknowns(bvp, p->has_unknown ? "Q = 2" : NULL));
  PetscCall(BVP4SetGuess(bvp, p->has_guess ? "U*(g0 + 0.05*sin(pi*t))" : NULL));
  PetscCall(BVP4SetFromOptions(bvp));
  PetscCall(BVP4NonlinearCreate(bvp, &nonlinear));
  PetscCall(BVP4NonlinearSetFromOptions(nonlinear));
  PetscCall(BVP4NonlinearSolve(nonlinear));
  PetscCall(BVP4NonlinearGetConvergedReason(nonlinear, reason));
  if (*reason > 0) PetscCall(BVP4GetErrorEstimate(bvp, estimate));
  if (*reason > 0) PetscCall(TrueError(p, bvp, error));
  PetscCall(BVP4NonlinearDestroy(&nonlinear));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  const double oracle = 256 * LDBL_EPSILON; /* its own error */
  PetscInt     first = 0, count = 300, failures = 0, sharp = 0;
  double       worst = 0;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-first", &first, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-count", &count, NULL));
  for (PetscInt seed = first; seed < first + count; seed++) {
    BVP4NonlinearConvergedReason reason;
    Problem                      p;
    PetscReal                    estimate = 0;
    double                       error = INFINITY;
    PetscBool                    failed;

    DrawProblem(seed, &p);
    if (count == 1)
      PetscCall(PetscPrintf(PETSC_COMM_WORLD, "-bvp4_define \"%s\"\n-bvp4_equation \"%s\"\n-bvp4_conditions \"%s\"\n", p.definitions,
                            p.equation, p.conditions));
    PetscCall(Run(&p, &reason, &error, &estimate));
    failed = (PetscBool)(reason <= 0 || reason == BVP4_NONLINEAR_CONVERGED_OTHER_BRANCH || !(error <= 10 * estimate + oracle));
    failures += failed;
    sharp += !failed && estimate <= 1e4 * PETSC_MACHINE_EPSILON;
    if (reason > 0 && error > oracle) worst = fmax(worst, error / (double)estimate);
    if (failed || count == 1)
      PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s seed %d: %s, error %.1e, estimate %.1e\n", failed ? "FAILED" : "passed", (int)seed,
                            BVP4NonlinearConvergedReasons[reason], error, (double)estimate));
  }
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%d problems: %d failed, %d claim all but four digits; worst error / estimate %.3g\n", (int)count,
                        (int)failures, (int)sharp, worst));
  PetscCall(PetscFinalize());
  return failures || (count > 1 && 4 * sharp < 3 * count);
}
