static const char help[] = "Solves random typed problems with infinite ends and with conditions inside and on integrals.\n"
                           "In none may the error pass ten times its estimate.\n\n"
                           "  -first seed -count number   the problems; a single one is printed\n";

#include "property/random.h"
#include <bvp4.h>
#include <float.h>
#include <stdbool.h>

/* Errors below this need no warning. The texts hold doubles in every build. */
#define FLOOR (45 * DBL_EPSILON)

enum {
  TEXT = 2048,
  POINTS = 120
};

/* With s = (x - origin) / length, the solution is limit + hump exp(-(s - c)^2) + (even + odd (s - d)) / (1 + (s - d)^2).
   The interval reaches from s = from to s = to. */
typedef struct {
  Random random;
  double origin, length, from, to, limit, hump, c, even, odd, d;
  char   definitions[TEXT], equation[TEXT], interval[TEXT], conditions[TEXT];
} Problem;

#define Append(text, ...) (void)snprintf((text) + strlen(text), TEXT - strlen(text), __VA_ARGS__)

/* A multiple of 1/16, so that the places in the text are exact. */
static double Draw(Problem *p, double low, double high)
{
  return round(16 * (double)Uniform(&p->random, low, high)) / 16;
}

static double Sometimes(Problem *p, double value)
{
  return Choose(&p->random, 2) ? value : 0;
}

/* The derivative of order j by s, from Hermite's polynomials and the powers of 1 / (s - d - i). Order -1 leaves out the limit. */
static long double Exact(const Problem *p, int j, long double s)
{
  const long double t = s - p->c, r = s - p->d, hermite[4] = {1, -2 * t, 4 * t * t - 2, 12 * t - 8 * t * t * t};
  const long double factor[4] = {1, -1, 2, -6}, angle = (j + 1) * atan2l(1, r);

  if (j < 0) return p->hump * sqrtl(atanl(1)) * erfl(t) + p->even * atanl(r) + (p->odd != 0 ? p->odd * logl(1 + r * r) / 2 : 0);
  return (j ? 0 : p->limit) + p->hump * hermite[j] * expl(-t * t) +
         factor[j] * (p->even * sinl(angle) + p->odd * cosl(angle)) / powl(hypotl(1, r), j + 1);
}

static double Place(const Problem *p, double s)
{
  return p->origin + p->length * s;
}

/* Adds a term to a condition, and gives its value. */
static long double AddPoint(Problem *p, int j, double s)
{
  Append(p->conditions, "len^%d*u%.*s(%.17g)", j, j, "'''", Place(p, s));
  return Exact(p, j, s);
}

static long double AddIntegral(Problem *p, double s, double t)
{
  const double from = fmin(s, t), to = fmax(s, t);

  Append(p->conditions, "integral(u/len, %.17g, %.17g)", Place(p, from), Place(p, to));
  return Exact(p, -1, to) - Exact(p, -1, from) + (p->limit != 0 ? p->limit * (to - from) : 0);
}

/* Condition k of the two near a finite end. */
static void AddCondition(Problem *p, int k, double end, double inward)
{
  const double inside = end + inward * Draw(p, 0.125 + k, 0.875 + k), other = inward > 0 ? p->to : p->from;
  const bool   integrable = isfinite(other) || (p->limit == 0 && p->odd == 0);
  long double  value;

  switch (Choose(&p->random, 5)) {
  case 0:
    value = AddPoint(p, (int)Choose(&p->random, 4), inside);
    break;
  case 1:
    value = AddIntegral(p, end, k && inward > 0 && integrable ? other : inside);
    break;
  case 2:
    value = AddPoint(p, k, end);
    Append(p->conditions, " + ");
    value += Choose(&p->random, 2) ? AddPoint(p, 2, inside) : AddIntegral(p, end, inside);
    break;
  default:
    value = AddPoint(p, k + 2 * (int)Choose(&p->random, 2), end);
  }
  Append(p->conditions, " = %.21Lg; ", value);
}

static void CloseEnd(Problem *p, double end, double inward)
{
  if (isfinite(end))
    for (int k = 0; k < 2; k++) AddCondition(p, k, end, inward);
  else if (Choose(&p->random, 3)) Append(p->conditions, "%s(%g); ", p->limit != 0 ? "bounded" : "decays", end);
  else Append(p->conditions, "u(%g) = %.17g; ", end, p->limit);
}

/* The operator is positive, so only the conditions can make the problem sensitive. */
static void DrawProblem(PetscInt seed, Problem *p)
{
  static const char *const bending[] = {"len^4*F''''", "len^4*((2 + tanh(s))*F'')''"};
  static const char *const ground[] = {"1", "(1 + 3/(1 + s^2))", "(2 + tanh(s - 1))", "sqrt(1 + s^2)"};
  char                     side[TEXT] = "";
  PetscInt                 kind;

  *p = (Problem){.random = RandomFromSeed(seed)};
  kind = Choose(&p->random, 4);
  p->length = ldexp(1, (int)Choose(&p->random, 41) - 20);
  p->origin = p->length * Sometimes(p, Draw(p, -8, 8));
  p->from = kind & 1 ? -INFINITY : kind ? 0 : -Draw(p, 3, 6);
  p->to = kind & 2 ? INFINITY : kind ? 0 : 2;
  p->limit = Sometimes(p, Draw(p, -2, 2));
  p->hump = Draw(p, 0.5, 2);
  p->c = Draw(p, -1, 1) + (kind ? Sometimes(p, (kind & 2 ? 1 : -1) * Draw(p, 0, 20)) : 0);
  p->even = Sometimes(p, Draw(p, -2, 2));
  p->odd = Sometimes(p, Sometimes(p, Draw(p, -2, 2)));
  p->d = Draw(p, -3, 3);
  Append(p->definitions, "len = %.17g; s = (x - %.17g)/len; r = s - %g; ", p->length, p->origin, p->d);
  Append(p->definitions, "U = %g + %g*exp(-(s - %g)^2) + (%g + %g*r)/(1 + r^2)", p->limit, p->hump, p->c, p->even, p->odd);
  Append(side, "%s", bending[Choose(&p->random, 2)]);
  Append(side, " - %g*len^2*F''", Sometimes(p, Draw(p, 0, 4)));
  Append(side, " + %g*", Draw(p, 0.25, 8));
  Append(side, "%s*F", ground[Choose(&p->random, 4)]);
  Append(p->equation, "%s = %s", side, side);
  for (char *at = p->equation, name = 'u'; *at; at++) {
    if (*at == '=') name = 'U';
    if (*at == 'F') *at = name;
  }
  Append(p->interval, "%.17g, %.17g", Place(p, p->from), Place(p, p->to));
  CloseEnd(p, p->from, 1);
  CloseEnd(p, p->to, -1);
}

/* The largest error over the largest value, the worst of u, u' and u'', at points near the action and very far from it. */
static PetscErrorCode TrueError(const Problem *p, BVP4 bvp, double *worst)
{
  PetscReal   x[POINTS];
  PetscScalar found[POINTS];

  PetscFunctionBeginUser;
  for (int k = 0; k < POINTS; k++) {
    const int    step = k / 3 - POINTS / 6;
    const double s = k % 3 == 0 ? p->c + step / 4.0 : k % 3 == 1 ? step / 4.0 : step * pow(4, abs(step));

    x[k] = Place(p, fmin(fmax(s, p->from), p->to));
  }
  *worst = 0;
  for (int j = 0; j < 3; j++) {
    double error = 0, largest = 0;

    PetscCall(BVP4Evaluate(bvp, j, POINTS, x, found));
    for (int k = 0; k < POINTS; k++) {
      const double exact = (double)(Exact(p, j, ((long double)x[k] - p->origin) / p->length) / powl(p->length, j));
      const double miss = (double)PetscAbsScalar(found[k] - exact);

      error = isfinite(miss) ? fmax(error, miss) : INFINITY;
      largest = fmax(largest, fabs(exact));
    }
    *worst = fmax(*worst, error / largest);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Run(const Problem *p, BVP4ConvergedReason *reason, double *error, PetscReal *estimate)
{
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetDefinitions(bvp, p->definitions));
  PetscCall(BVP4SetEquation(bvp, p->equation));
  PetscCall(BVP4SetIntervalText(bvp, p->interval));
  PetscCall(BVP4SetConditions(bvp, p->conditions));
  /* The values in the conditions have no more digits. */
  if (PetscDefined(USE_REAL___FLOAT128)) PetscCall(BVP4SetTolerances(bvp, 100 * DBL_EPSILON, PETSC_DEFAULT));
  PetscCall(BVP4SetFromOptions(bvp));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetErrorEstimate(bvp, estimate));
  PetscCall(BVP4GetConvergedReason(bvp, reason));
  if (*reason > 0) PetscCall(TrueError(p, bvp, error));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscInt first = 0, count = 200, failures = 0, fast = 0, sharp = 0;
  double   worst = 0;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-first", &first, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-count", &count, NULL));
  for (PetscInt seed = first; seed < first + count; seed++) {
    BVP4ConvergedReason reason;
    Problem             p;
    PetscReal           estimate;
    double              error = INFINITY;
    bool                failed;

    DrawProblem(seed, &p);
    if (count == 1)
      PetscCall(PetscPrintf(PETSC_COMM_WORLD, "-bvp4_define \"%s\" -bvp4_interval \"%s\" -bvp4_equation \"%s\" -bvp4_conditions \"%s\"\n",
                            p.definitions, p.interval, p.equation, p.conditions));
    PetscCall(Run(&p, &reason, &error, &estimate));
    failed = reason <= 0 || !(error <= FLOOR || error <= 10 * estimate);
    failures += failed;
    /* A slow decay on a foundation costs digits, as the manual says. The others must mostly claim twelve. */
    if (p.even == 0 && p.odd == 0) {
      fast++;
      sharp += reason > 0 && estimate <= 1e-12;
    }
    if (reason > 0 && error > FLOOR) worst = fmax(worst, error / (double)estimate);
    if (failed || count == 1)
      PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s seed %d: %s, error %.1e, estimate %.1e\n", failed ? "FAILED" : "passed", (int)seed,
                            BVP4ConvergedReasons[reason], error, (double)estimate));
  }
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%d problems: %d failed, %d of %d that decay fast claim 12 digits; worst error / estimate %.3g\n",
                        (int)count, (int)failures, (int)sharp, (int)fast, worst));
  PetscCall(PetscFinalize());
  return failures || (count > 1 && 4 * sharp < 3 * fast);
}
