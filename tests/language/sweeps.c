/* Seeded walks of the constants, by BVP4SetParameter(). After each step the solver must agree with a new one that is given the same values as
   text, and with a closed form where there is one. Most values are taken from those that change the structure of the problem. */
#include "object/fixture.h"
#include "property/random.h"

enum {
  MAX_CONSTANTS = 6,
  SPECIAL = 4,
  POINTS = 7
};

typedef struct {
  const char *name;
  PetscReal   low, high, special[SPECIAL]; /* the first special value is the start */
} Constant;

typedef struct {
  const char *derived, *interval, *equation, *conditions;
  PetscReal (*exact)(const PetscReal v[], PetscReal x);
  Constant constants[MAX_CONSTANTS];
} Family;

/* A cantilever under a uniform load and a point load. */
static PetscReal Cantilever(const PetscReal v[], PetscReal x)
{
  const PetscReal L = v[0], EI = v[1] * v[2], q = v[3], P = v[4], c = v[5] * L, near = PetscMin(x, c), far = PetscMax(x, c);

  return (q * x * x * (6 * L * L - 4 * L * x + x * x) / 24 + P * near * near * (3 * far - near) / 6) / EI;
}

static PetscReal Power(const PetscReal v[], PetscReal x)
{
  return v[1] * PetscPowReal(1 + x, v[0]);
}

static PetscReal Layer(const PetscReal v[], PetscReal x)
{
  return PetscTanhReal(v[0] * (x - v[1]));
}

static const Family families[] = {
  {"EI = E*J; c = t*L",
   "0,L",
   "EI*u'''' = q + P*delta(x - c)",
   "clamped(0); free(L)",
   Cantilever,
   {{"L", 1, 9, {2, 1, 4, 3}},
    {"E", 0.5, 4, {1, 2, 0.5, 4}},
    {"J", 0.5, 4, {1, 2, 0.5, 4}},
    {"q", 0, 3, {1, 0, 0, 2}},
    {"P", 0, 3, {1, 0, 0, 2}},
    {"t", 0.25, 1, {0.5, 1, 0.25, 0.75}}}},
  {"w(x) = A*(1 + x)^p",
   "0,1",
   "u'''' + k*u = w'''' + k*w",
   "u(0) = A; u'(0) = A*p; u(1) = w(1); u'(1) = w'(1)",
   Power,
   {{"p", -2, 6, {2, 0, 1, 0.5}}, {"A", 1, 2, {1, -1, 0, 2}}, {"k", 0, 50, {0, 1, -1, 0}}}},
  {"w(x) = tanh(s*(x - c))",
   "0,1",
   "u'''' - s^2*u'' = w'''' - s^2*w''",
   "u(0) = w(0); u'(0) = w'(0); u(1) = w(1); u'(1) = w'(1)",
   Layer,
   {{"s", 1, 40, {1, 40, 2, 20}}, {"c", 0, 1, {0.5, 0, 1, 0.25}}}},
  {"EI = 2 + h*step(x - d)",
   "0,4",
   "(EI*u'')'' + k*u = step(x - d) - P*delta(x - c) + delta'(x - 3)",
   "pinned(0); support(s); spring(3.5, k); pinned(4)",
   NULL,
   {{"h", 0, 2, {1, 0, -1, 0}},
    {"d", -1, 5, {1, 0, 4, 2}},
    {"P", -2, 2, {1, 0, -1, 0}},
    {"c", 0, 4, {1, 2, 0, 4}},
    {"s", 1, 2.5, {2, 1, 2, 1.5}},
    {"k", 0, 900, {0, 1, 0, 400}}}},
  {"EI = 1 + t*x^2",
   "0,1",
   "(EI*(u'' - kappa*x))'' + N*u'' = q*cos(w*x)",
   "u(0) = d; u'(0) = r*u''(0); free(1)",
   NULL,
   {{"t", 0, 9, {1, 0, 1, 0}},
    {"kappa", -1, 1, {0, 1, 0, -1}},
    {"N", -9, 0, {0, -1, 0, 0}},
    {"q", -1, 1, {1, 0, 0, -1}},
    {"w", 0, 60, {0, 1, 40, 0}},
    {"d", -1, 1, {0, 1, 0, 0}}}},
};

static PetscErrorCode Create(const Family *family, const PetscReal v[], const char options[], BVP4 *bvp)
{
  char text[1024] = "r = 0.125; ";

  PetscFunctionBeginUser;
  for (int k = 0; k < MAX_CONSTANTS && family->constants[k].name; k++)
    PetscCall(PetscSNPrintf(text + strlen(text), 100, "%s = %d/1024; ", family->constants[k].name, (int)(1024 * v[k])));
  PetscCall(PetscStrlcat(text, family->derived, sizeof(text)));
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  PetscCall(BVP4SetDefinitions(*bvp, text));
  PetscCall(BVP4SetIntervalText(*bvp, family->interval));
  PetscCall(BVP4SetEquation(*bvp, family->equation));
  PetscCall(BVP4SetConditions(*bvp, family->conditions));
  PetscCall(ApplyOptions(*bvp, options));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Returns the values and a bound on their error: the estimate, which may be 10 times low, and rounding. */
static PetscErrorCode Solve(BVP4 bvp, const PetscReal x[], PetscScalar u[], PetscReal *bound)
{
  BVP4ConvergedReason reason;
  PetscReal           estimate, size = 0;

  PetscFunctionBeginUser;
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
  PetscCall(BVP4GetConvergedReason(bvp, &reason));
  Expect(reason > 0);
  ExpectSmall(estimate, 1e-6);
  PetscCall(BVP4Evaluate(bvp, 0, POINTS, x, u));
  for (int i = 0; i < POINTS; i++) size = PetscMax(size, PetscAbsScalar(u[i]));
  *bound = (10 * estimate + TOLERANCE) * size;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Compare(const Family *family, const PetscReal v[], const char options[], PetscBool echo, BVP4 bvp)
{
  BVP4        both[2] = {bvp, NULL};
  const char *equation[2], *conditions[2];
  PetscReal   x[POINTS], a, b, bound[2];
  PetscScalar u[2][POINTS], value;

  PetscFunctionBeginUser;
  PetscCall(Create(family, v, options, &both[1]));
  PetscCall(BVP4GetInterval(both[1], &a, &b));
  for (int i = 0; i < POINTS; i++) x[i] = a + (b - a) * (i + 1) / (POINTS + 1);
  for (int h = 0; h < 2; h++) PetscCall(Solve(both[h], x, u[h], &bound[h]));
  for (int i = 0; i < POINTS; i++) {
    ExpectSmall(PetscAbsScalar(u[0][i] - u[1][i]), bound[0] + bound[1]);
    if (family->exact) ExpectSmall(PetscAbsScalar(u[0][i] - family->exact(v, x[i])), bound[0]);
  }
  for (int h = 0; h < 2 && echo; h++) PetscCall(BVP4GetTextAsUnderstood(both[h], &equation[h], &conditions[h]));
  Expect(!echo || (!strcmp(equation[0], equation[1]) && !strcmp(conditions[0], conditions[1])));
  for (int k = 0; k < MAX_CONSTANTS && family->constants[k].name; k++) {
    PetscCall(BVP4GetParameter(bvp, family->constants[k].name, &value));
    Expect(value == v[k]);
  }
  PetscCall(BVP4Destroy(&both[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Walk(const Family *family, const char options[], PetscBool freeze, PetscInt seed, PetscInt steps)
{
  Random    random = RandomFromSeed(seed);
  PetscReal v[MAX_CONSTANTS] = {0};
  PetscInt  count = 0;
  BVP4      bvp;

  PetscFunctionBeginUser;
  for (; count < MAX_CONSTANTS && family->constants[count].name; count++) v[count] = family->constants[count].special[0];
  PetscCall(Create(family, v, options, &bvp));
  if (freeze) PetscCall(BVP4FreezePartition(bvp));
  for (PetscInt step = 0; step < steps; step++) {
    do {
      const PetscInt  k = Choose(&random, count);
      const Constant *constant = &family->constants[k];

      v[k] = constant->special[Choose(&random, SPECIAL)];
      if (!Choose(&random, 3)) v[k] = PetscFloorReal(1024 * Uniform(&random, constant->low, constant->high)) / 1024;
      PetscCall(BVP4SetParameter(bvp, constant->name, v[k]));
    } while (!Choose(&random, 4));
    PetscCall(PetscInfo(NULL, "Step %" PetscInt_FMT " of %s with \"%s\"\n", step, family->equation, options));
    PetscCall(Compare(family, v, options, (PetscBool)!Choose(&random, 3), bvp));
  }
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscInt seed = 1, steps = 60;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-seed", &seed, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-steps", &steps, NULL));
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(families); k++) {
    PetscCall(Walk(&families[k], "", PETSC_FALSE, seed, steps));
    PetscCall(Walk(&families[k], "-bvp4_m 40", PETSC_FALSE, seed + 1, steps / 2));
    PetscCall(Walk(&families[k], "-bvp4_m 40", PETSC_TRUE, seed + 2, steps / 2));
  }
  PetscCall(PetscFinalize());
  return 0;
}
