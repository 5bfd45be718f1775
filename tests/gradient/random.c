/* Seeded random typed problems: each gradient against central differences of order six, from solves of the test's own. */
#include "../property/random.h"
#include "stated.h"

/* With steps of 1/256 of constants near 1, truncation and the rounding of the solves each leave about 1e-11 of the result. */
#define STEP     ((PetscReal)1 / 256)
#define ACCURACY 1e-8

#if defined(BVP4_HAVE_SLEPC)
  #define MODES 1
#else
  #define MODES 0
#endif

#define PICK(random, choices) choices[Choose(random, PETSC_STATIC_ARRAY_LENGTH(choices))]

static const char *const stiffnesses[] = {"A*u''''", "(A*(1 + B*x)*u'')''", "((A + B*step(x - 0.7))*u'')''", "(exp(B*sin(A*x))*u'')''",
                                          "(AB*u'')''"};
static const char *const terms[] = {
  "K*u", "K*u - P*u''", "-(P*(1 + x)*u')'", "K*delta(x - 1.1)*u", "K*step(x - 0.9)*u + P*u'", "-(P*delta(x - 0.3)*u')' + K^x*u"};
static const char *const loads[] = {
  "Q", "Q*delta(x - 1.3) + cos(P*x)", "Q*delta'(x - 0.45) + B", "Q*step(x - C)", "delta(x - C) + Q*x^2", "Q - u^3"};
static const char *const masses[] = {"lambda*Q*u", "lambda*(1 + Q*x)*u", "lambda*(u + Q*delta(x - 1.3)*u)"};
static const char *const conditions[] = {"clamped(0); pinned(2)",
                                         "clamped(0); u''(2) = 0; u'''(2) = K*u(2)",
                                         "pinned(0); pinned(2); support(0.6)",
                                         "clamped(0); clamped(2); hinge(1.5)",
                                         "pinned(0); spring(1.7, K); clamped(2)",
                                         "clamped(0); u''(2) = 0; integral((1 + P*x)*u) = 0"};
static const char *const outputs[] = {"J = u(1)", "J = u'(1.9) + B*u''(0)", "J = integral(A*u''^2)",
                                      "J = u(1.2)^2/(1 + integral(u^2, 0, 1))", "J = u'''(0.6-) + u''''(0.2)"};

static PetscErrorCode Difference(const Statement *statement, const char name[], PetscScalar *slope)
{
  static const PetscReal weights[] = {45, -9, 1};
  Stated                 stated;
  PetscScalar            p, J;

  PetscFunctionBeginUser;
  *slope = 0;
  PetscCall(State(statement, &stated));
  PetscCall(BVP4GetParameter(stated.bvp, name, &p));
  for (int k = -3; k <= 3; k++) {
    if (!k) continue;
    PetscCall(BVP4SetParameter(stated.bvp, name, p + k * STEP));
    PetscCall(SolveStated(&stated, &J));
    *slope += PetscSign(k) * weights[abs(k) - 1] * J / (60 * STEP);
  }
  PetscCall(DestroyStated(&stated));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Check(PetscInt seed, PetscInt *failures)
{
  Random          random = RandomFromSeed(seed);
  const PetscBool eigen = (PetscBool)(MODES && seed % 4 == 0);
  char            definitions[256], equation[256];
  Statement       statement = {.definitions = definitions, .interval = "0,2", .equation = equation};
  double          v[5];
  Stated          stated;
  PetscInt        count, solves;
  PetscScalar     J;

  PetscFunctionBeginUser;
  for (int k = 0; k < 5; k++) v[k] = (double)Uniform(&random, 0.5, 1.5);
  (void)snprintf(definitions, sizeof definitions, "A = %.3f; B = %.3f; AB = A*B; K = %.3f; P = %.3f; Q = %.3f%s; C = 0.8", v[0], v[1], v[2],
                 v[3], v[4], PetscDefined(USE_COMPLEX) ? " + 0.2i" : "");
  const char *stiffness = PICK(&random, stiffnesses), *term = PICK(&random, terms);
  (void)snprintf(equation, sizeof equation, "%s + %s = %s", stiffness, term, eigen ? PICK(&random, masses) : PICK(&random, loads));
  statement.conditions = PICK(&random, conditions);
  statement.output = eigen ? NULL : PICK(&random, outputs);
  PetscCall(State(&statement, &stated));
  PetscCall(SolveStated(&stated, &J));
  PetscCall(DifferentiateStated(&stated));
  PetscCall(BVP4GradientGetSize(stated.gradient, &count, &solves));
  PetscCall(PetscInfo(NULL, "Seed %d took %d solves: %s; %s; %s\n", (int)seed, (int)solves, equation, statement.conditions,
                      eigen ? "" : statement.output));
  for (PetscInt k = 0; k < count; k++) {
    const char *name;
    PetscScalar value, slope;

    PetscCall(BVP4GradientGetDerivative(stated.gradient, k, &name, &value, NULL, NULL));
    PetscCall(Difference(&statement, name, &slope));
    if (PetscAbsScalar(value - slope) <= ACCURACY * (PetscAbsScalar(J) + PetscAbsScalar(slope))) continue;
    ++*failures;
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "seed %d: %s; %s; %s; %s: by %s, %.12g and not %.12g\n", (int)seed, definitions, equation,
                          statement.conditions, eigen ? "lambda" : statement.output, name, (double)PetscRealPart(value),
                          (double)PetscRealPart(slope)));
  }
  PetscCall(DestroyStated(&stated));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscInt first = 1, count = 12, failures = 0;

  PetscCall(Initialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-first", &first, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-count", &count, NULL));
  for (PetscInt seed = first; seed < first + count; seed++) PetscCall(Check(seed, &failures));
  PetscCall(Finalize());
  return failures != 0;
}
