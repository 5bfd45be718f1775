static const char help[] =
  "Solves random problems with known solutions, whose conditions hold inner points and integrals and are stated as text.\n"
  "In none may the error pass ten times its estimate.\n\n"
  "  -first seed -count number  the problems\n"
  "  -verbose                   print a line for each problem, not only for those that fail\n";

#include "property/manufactured.h"

/* Errors below this need no warning: 1e-14 in double. */
#define FLOOR (45 * PETSC_MACHINE_EPSILON)

enum {
  SAMPLES = 101,
  LENGTH = 4096
};

/* u is the sum of amplitude sin(rate x + phase). Every number is a multiple of 1/64, so that text holds it exactly. */
typedef struct {
  Random    random;
  PetscReal a, b;
  struct {
    Wide amplitude, rate, phase;
  } waves[TERMS];
  char equation[LENGTH], conditions[LENGTH];
} Inner;

#define Append(text, ...) PetscSNPrintf((text) + strlen(text), LENGTH - strlen(text), __VA_ARGS__)

static double Draw(Inner *problem, PetscReal low, PetscReal high)
{
  return floor(64 * (double)Uniform(&problem->random, low, high)) / 64;
}

static Wide Sine(Wide x, int derivative)
{
#if defined(PETSC_USE_REAL___FLOAT128)
  const Wide value = derivative % 2 ? PetscCosReal(x) : PetscSinReal(x);
#else
  const Wide value = derivative % 2 ? cosl(x) : sinl(x);
#endif

  return derivative % 4 < 2 ? value : -value;
}

/* The sum over the waves of derivative j, or with a `weight` an antiderivative of cos(weight x) times that. */
static Wide Truth(const Inner *problem, int j, const Wide *weight, Wide x)
{
  Wide sum = 0;

  for (int i = 0; i < TERMS; i++) {
    const Wide rate = problem->waves[i].rate, phase = problem->waves[i].phase;
    Wide       factor = problem->waves[i].amplitude;

    for (int k = 0; k < j; k++) factor *= rate;
    if (!weight) sum += factor * Sine(rate * x + phase, j);
    for (int sign = -1; weight && sign < 2; sign += 2)
      sum += factor / 2 * Sine((rate + sign * *weight) * x + phase, j + 3) / (rate + sign * *weight);
  }
  return sum;
}

/* Appends derivative j of u as a formula. */
static PetscErrorCode AppendDerivative(const Inner *problem, int j, char text[])
{
  PetscFunctionBeginUser;
  for (int i = 0; i < TERMS; i++)
    PetscCall(Append(text, "%s%c%.6f*%.6f^%d*%s(%.6f*x + %.6f)", i ? " " : "(", j % 4 < 2 ? '+' : '-', (double)problem->waves[i].amplitude,
                     (double)problem->waves[i].rate, j, j % 2 ? "cos" : "sin", (double)problem->waves[i].rate,
                     (double)problem->waves[i].phase));
  PetscCall(Append(text, ")"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The stiffness c = 1 + (x - centre)^2 stands before u'''', or in the brackets of a beam, which is solved in forces. */
static PetscErrorCode DrawEquation(Inner *problem)
{
  const double    centre = Draw(problem, 0, 2), k = Draw(problem, -1, 1) * pow(4, (double)Choose(&problem->random, 5));
  const PetscBool beam = (PetscBool)Choose(&problem->random, 2);
  char           *text = problem->equation;

  PetscFunctionBeginUser;
  PetscCall(Append(text, beam ? "((1 + (x - %.6f)^2)*u'')''" : "(1 + (x - %.6f)^2)*u'''' + 2*u''", centre));
  PetscCall(Append(text, " + (%.6f)*u = (1 + (x - %.6f)^2)*", k, centre));
  PetscCall(AppendDerivative(problem, 4, text));
  PetscCall(Append(text, " + 2*"));
  PetscCall(AppendDerivative(problem, 2, text));
  PetscCall(Append(text, " + (%.6f)*", k));
  PetscCall(AppendDerivative(problem, 0, text));
  if (beam) PetscCall(Append(text, " + 4*(x - %.6f)*", centre));
  if (beam) PetscCall(AppendDerivative(problem, 3, text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends a value at an end, unless the term must be `inner`, a value inside or an integral, of derivative j, and adds its true value. */
static PetscErrorCode DrawTerm(Inner *problem, PetscBool inner, int j, Wide *value)
{
  const PetscInt kind = inner ? 1 + Choose(&problem->random, 4) : Choose(&problem->random, 5);
  const double   factor = Draw(problem, 0.25, 2), middle = (double)(problem->a + problem->b) / 2;
  const double   from = Draw(problem, problem->a + 0.1, middle), to = Draw(problem, middle + 0.1, problem->b);
  const Wide     weight =
    Choose(&problem->random, 3) ? Draw(problem, 0, 3) + 1.0 / 128 : Draw(problem, 20, 60) + 1.0 / 128; /* no wave's rate */
  double place = Choose(&problem->random, 2) ? from : to;

  PetscFunctionBeginUser;
  if (kind == 0) place = (double)(place == from ? problem->a : problem->b);
  if (kind < 3) {
    PetscCall(Append(problem->conditions, "%.6f*u%.*s(%.6f)", factor, j, "'''", place));
    *value += factor * Truth(problem, j, NULL, place);
  } else if (kind == 3) {
    PetscCall(Append(problem->conditions, "integral(cos(%.7f*x)*u%.*s)", (double)weight, j, "'''"));
    *value += Truth(problem, j, &weight, problem->b) - Truth(problem, j, &weight, problem->a);
  } else {
    PetscCall(Append(problem->conditions, "%.6f*integral(cos(%.7f*x)*u%.*s, %.6f, %.6f)", factor, (double)weight, j, "'''", from, to));
    *value += factor * (Truth(problem, j, &weight, to) - Truth(problem, j, &weight, from));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The value is written as a sum of three doubles, each in enough digits to be read exactly in any precision. */
static PetscErrorCode DrawCondition(Inner *problem, int k)
{
  const PetscInt others = Choose(&problem->random, 3);
  Wide           value = 0;

  PetscFunctionBeginUser;
  if (k) PetscCall(Append(problem->conditions, "; "));
  PetscCall(DrawTerm(problem, (PetscBool)(k > 0), (int)Choose(&problem->random, k + 1), &value));
  for (PetscInt i = 0; i < others; i++) {
    PetscCall(Append(problem->conditions, " + "));
    PetscCall(DrawTerm(problem, PETSC_FALSE, (int)Choose(&problem->random, 4), &value));
  }
  for (int part = 0; part < 3; part++) {
    PetscCall(Append(problem->conditions, " %c (%.40e)", part ? '+' : '=', (double)value));
    value -= (double)value;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode State(PetscInt seed, Inner *problem, BVP4 bvp)
{
  PetscFunctionBeginUser;
  *problem = (Inner){.random = RandomFromSeed(seed)};
  problem->a = Draw(problem, -2, 1);
  problem->b = problem->a + Draw(problem, 0.5, 3);
  for (int i = 0; i < TERMS; i++) {
    problem->waves[i].amplitude = Draw(problem, 0.1, 1);
    problem->waves[i].rate = Draw(problem, 0.5, 2 + 5 * i);
    problem->waves[i].phase = Draw(problem, 0, 6);
  }
  PetscCall(DrawEquation(problem));
  for (int k = 0; k < 4; k++) PetscCall(DrawCondition(problem, k));
  PetscCall(BVP4SetInterval(bvp, problem->a, problem->b));
  PetscCall(BVP4SetEquation(bvp, problem->equation));
  PetscCall(BVP4SetConditions(bvp, problem->conditions));
  if (PetscDefined(USE_REAL___FLOAT128)) PetscCall(BVP4SetScanPoints(bvp, 0)); /* the data is smooth, and its sines are slow in software */
  if (seed % 2) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4SetPartitionType(bvp, BVP4_PARTITION_UNIFORM));
  PetscCall(BVP4SetNodeCount(bvp, (PetscDefined(USE_REAL___FLOAT128) ? 20 : 8) + Choose(&problem->random, 20)));
  PetscCall(BVP4SetPanelCount(bvp, (PetscInt)PowerOfTen(&problem->random, 0.3, 2.3)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The largest error over the largest value, the worst of u, u' and u''. */
static PetscErrorCode TrueError(const Inner *problem, BVP4 bvp, PetscReal *worst)
{
  PetscReal   x[SAMPLES];
  PetscScalar values[SAMPLES];

  PetscFunctionBeginUser;
  for (PetscInt k = 0; k < SAMPLES; k++) x[k] = problem->a + (problem->b - problem->a) * k / (SAMPLES - 1);
  for (int j = 0; j < 3; j++) {
    PetscReal error = 0, largest = 0;

    PetscCall(BVP4Evaluate(bvp, j, SAMPLES, x, values));
    for (PetscInt k = 0; k < SAMPLES; k++) {
      const Wide      truth = Truth(problem, j, NULL, x[k]);
      const PetscReal difference = PetscAbsScalar((PetscScalar)(values[k] - truth));

      error = PetscIsInfOrNanReal(difference) ? (PetscReal)INFINITY : PetscMax(error, difference);
      largest = PetscMax(largest, PetscAbsReal((PetscReal)truth));
    }
    *worst = PetscMax(*worst, error / largest);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscInt  first = 0, count = 200, failures = 0, refusals = 0, sharp = 0;
  PetscBool verbose = PETSC_FALSE;
  PetscReal worst = 0;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-first", &first, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-count", &count, NULL));
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-verbose", &verbose, NULL));
  for (PetscInt seed = first; seed < first + count; seed++) {
    BVP4ConvergedReason reason;
    PetscReal           error = 0, estimate;
    PetscBool           failed;
    Inner               problem;
    BVP4                bvp;

    PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
    PetscCall(State(seed, &problem, bvp));
    PetscCall(BVP4SetFromOptions(bvp));
    PetscCall(BVP4Solve(bvp));
    PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
    PetscCall(BVP4GetConvergedReason(bvp, &reason));
    if (reason > 0) PetscCall(TrueError(&problem, bvp, &error));
    PetscCall(BVP4Destroy(&bvp));
    failed = (PetscBool) !(error <= FLOOR || error <= 10 * estimate);
    failures += failed;
    refusals += reason <= 0;
    sharp += reason > 0 && estimate < 1 && estimate <= 1000 * PetscMax(error, FLOOR);
    if (error > FLOOR) worst = PetscMax(worst, error / estimate);
    if (failed || verbose)
      PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s seed %d: %s, error %.1e, estimate %.1e\n", failed ? "FAILED" : "passed", (int)seed,
                            BVP4ConvergedReasons[reason], (double)error, (double)estimate));
    if (failed || count == 1)
      PetscCall(PetscPrintf(PETSC_COMM_WORLD, "  on [%g, %g]\n  %s\n  %s\n", (double)problem.a, (double)problem.b, problem.equation,
                            problem.conditions));
  }
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%d problems: %d failed, %d refused, %d sharp; worst error / estimate %.3g\n", (int)count,
                        (int)failures, (int)refusals, (int)sharp, (double)worst));
  PetscCall(PetscFinalize());
  /* Refusing often, or always giving a huge estimate, would be honest and useless. One problem does not show that. */
  return failures || (count > 1 && (20 * refusals > count || 2 * sharp < count));
}
