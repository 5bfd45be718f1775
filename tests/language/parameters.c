/* What BVP4SetParameter() and -bvp4_set keep, and what they refuse. */
#include "object/fixture.h"
#if defined(WITH_EIGEN)
  #include <bvp4eigen.h>
#endif

static PetscErrorCode Create(const char definitions[], const char equation[], const char conditions[], BVP4 *bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  PetscCall(BVP4SetDefinitions(*bvp, definitions));
  PetscCall(BVP4SetIntervalText(*bvp, "0,L"));
  PetscCall(BVP4SetEquation(*bvp, equation));
  PetscCall(BVP4SetConditions(*bvp, conditions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectSolution(BVP4 bvp, PetscReal x, PetscScalar exact)
{
  PetscScalar u;

  PetscFunctionBeginUser;
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4Evaluate(bvp, 0, 1, &x, &u));
  ExpectSmall(PetscAbsScalar(u - exact), TOLERANCE * PetscAbsScalar(exact));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectDefinitions(BVP4 bvp, const char expected[])
{
  const char *text;

  PetscFunctionBeginUser;
  PetscCall(BVP4GetDefinitions(bvp, &text));
  PetscCheck(!strcmp(text, expected), PETSC_COMM_SELF, PETSC_ERR_PLIB, "The definitions are \"%s\", not \"%s\"", text, expected);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestDefinitionsStayTrue(void)
{
  BVP4        bvp;
  PetscScalar value;

  PetscFunctionBeginUser;
  PetscCall(Create("L = max(1, 2) , f(x) = x^2; q=f(L) ;; EI = 3*q", "EI*u'''' = q", "clamped(0); free(L)", &bvp));
  PetscCall(BVP4SetParameter(bvp, "L", 3));
  PetscCall(BVP4GetParameter(bvp, "EI", &value));
  Expect(value == 27);
  PetscCall(BVP4SetParameter(bvp, "q", (PetscReal)-1 / 10));
  PetscCall(ExpectDefinitions(bvp, "L = 3 , f(x) = x^2; q=-0.1 ;; EI = 3*q"));
  PetscCall(ExpectSolution(bvp, 3, (PetscReal)81 / 24));
  PetscCall(ApplyOptions(bvp, "-bvp4_set L=1/2,q=8*L;EI=f(q);"));
  PetscCall(ExpectDefinitions(bvp, "L = 0.5 , f(x) = x^2; q=4 ;; EI = 16"));
  PetscCall(ExpectSolution(bvp, 0.5, (PetscReal)1 / 512));
#if defined(PETSC_USE_COMPLEX)
  PetscCall(BVP4SetParameter(bvp, "q", PetscCMPLX(-4, -8)));
  PetscCall(ExpectDefinitions(bvp, "L = 0.5 , f(x) = x^2; q=-4-8i ;; EI = 16"));
  PetscCall(ExpectSolution(bvp, 0.5, PetscCMPLX(-1, -2) / 512));
#endif
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestRefusals(void)
{
  const char *const definitions = "L = 1; t = 0; EI = 1 + t*x; g(x) = 2; h = 2*EI; M = EI*u''; M0 = M(0); q = 1/L";
  BVP4              bvp;
  PetscScalar       value;

  PetscFunctionBeginUser;
  PetscCall(Create(definitions, "M'' = q", "clamped(0); free(L)", &bvp));
  PetscCall(BVP4Solve(bvp));
  ExpectError(BVP4SetParameter(bvp, "Q", 1), "'Q' is not a constant of -bvp4_define, which has L, t, q");
  ExpectError(BVP4GetParameter(bvp, "pi", &value), "'pi' is not a constant");
  ExpectError(BVP4SetParameter(bvp, "EI", 1), "EI is a function of x");
  ExpectError(BVP4GetParameter(bvp, "g", &value), "g is a function of x");
  ExpectError(BVP4SetParameter(bvp, "h", 1), "h is a function of x");
  ExpectError(BVP4SetParameter(bvp, "M0", 1), "holds u or lambda");
  ExpectError(BVP4SetParameter(bvp, "", 1), "the name of a constant");
  ExpectError(BVP4SetParameter(bvp, "L t", 1), "one name");
  ExpectError(BVP4SetParameter(bvp, NULL, 1), "cannot be NULL");
  ExpectError(BVP4SetParameter(bvp, "L", (PetscReal)INFINITY), "must be finite");
  PetscCall(ExpectDefinitions(bvp, definitions));
  PetscCall(ExpectSolution(bvp, 1, 0.125));
  PetscCall(BVP4SetParameter(bvp, "L", -1));
  ExpectError(BVP4Solve(bvp), "positive length");
  PetscCall(BVP4SetParameter(bvp, "L", 0));
  ExpectError(BVP4Solve(bvp), "divides by zero");
  PetscCall(ApplyOptions(bvp, "-bvp4_set L=2"));
  PetscCall(ExpectSolution(bvp, 2, 1));
  for (int k = 0; k < 5; k++) {
    const char *const bad[][2] = {{"L=3;Q=1", "'Q' is not a constant"},
                                  {"L=x", "must be a constant"},
                                  {"L=2,5", "decimal mark"},
                                  {"L=z", "unknown name 'z'"},
                                  {"L", "'=' and a value"}};

    PetscCall(PetscOptionsSetValue(NULL, "-bvp4_set", bad[k][0]));
    ExpectError(BVP4SetFromOptions(bvp), bad[k][1]);
    PetscCall(PetscOptionsClearValue(NULL, "-bvp4_set"));
    PetscCall(ExpectSolution(bvp, 2, 1));
  }
  PetscCall(BVP4SetDefinitions(bvp, NULL));
  ExpectError(BVP4SetParameter(bvp, "L", 1), "which has none");
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestTablesAreKept(void)
{
  char        path[64], list[80];
  PetscMPIInt rank, size;
  BVP4        bvp;
  PetscScalar value;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCall(PetscSNPrintf(path, sizeof(path), "parameters_%d.csv", size));
  PetscCall(PetscSNPrintf(list, sizeof(list), "q=%s", path));
  if (!rank) {
    FILE *file = fopen(path, "w");

    Expect(file && fputs("0,0\n1,1\n4,4\n", file) >= 0 && !fclose(file));
  }
  PetscCall(Create("L = 1; tip = q(L)", "u'''' = q", "clamped(0); free(L)", &bvp));
  PetscCall(BVP4SetTables(bvp, list));
  PetscCall(ExpectSolution(bvp, 1, (PetscReal)11 / 120));
  if (!rank) Expect(!remove(path));
  PetscCall(BVP4SetParameter(bvp, "L", 5));
  ExpectError(BVP4Solve(bvp), "does not cover");
  PetscCall(BVP4SetParameter(bvp, "L", 2));
  PetscCall(BVP4GetParameter(bvp, "tip", &value));
  ExpectSmall(PetscAbsScalar(value - 2), TOLERANCE);
  PetscCall(ExpectSolution(bvp, 2, (PetscReal)11 * 32 / 120));
  PetscCall(BVP4SetTables(bvp, list));
  ExpectError(BVP4Solve(bvp), path);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectFactoring(BVP4 bvp, const char name[], PetscReal value, PetscInt times, PetscReal tip)
{
  PetscInt before, after;

  PetscFunctionBeginUser;
  PetscCall(EventCount("BVP4Factor", &before));
  PetscCall(BVP4SetParameter(bvp, name, value));
  PetscCall(ExpectSolution(bvp, 1, tip));
  PetscCall(EventCount("BVP4Factor", &after));
  Expect(after - before == times);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Stiffness(BVP4 bvp, PetscInt count, PETSC_UNUSED const PetscReal x[], PetscScalar *const a[5], PETSC_UNUSED void *ctx)
{
  PetscFunctionBeginUser;
  for (PetscInt k = 0; k < count; k++) PetscCall(BVP4GetParameter(bvp, "EI", &a[4][k]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestFactorsAreKept(void)
{
  Wave still = {.amplitude = 0};
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(Create("L = 1; EI = 1; q = 8; P = 3; d = 0", "EI*u'''' = q + P*delta(x - L)", "u(0) = d; u'(0) = 0; free(L)", &bvp));
  PetscCall(ExpectSolution(bvp, 1, 2));
  PetscCall(ExpectFactoring(bvp, "q", 16, 0, 3));
  PetscCall(ExpectFactoring(bvp, "q", 0, 0, 1));
  PetscCall(BVP4SetParameter(bvp, "P", 6));
  PetscCall(ExpectFactoring(bvp, "d", 1, 0, 3));
  PetscCall(ExpectFactoring(bvp, "EI", 2, 1, 2));
  PetscCall(BVP4SetParameter(bvp, "EI", 4));
  PetscCall(BVP4IsBeam(bvp, &(PetscBool){PETSC_FALSE})); /* it reads the text */
  PetscCall(ExpectFactoring(bvp, "P", 12, 1, 2));
  PetscCall(BVP4SetConditions(bvp, "u(0) = 0; u'(0) = 0; u''(1) = 0; u'''(1) = 0"));
  PetscCall(BVP4SetCoefficients(bvp, Stiffness, NULL));
  PetscCall(BVP4SetRightHandSide(bvp, WaveLoad, &still));
  PetscCall(BVP4Solve(bvp));
  PetscCall(ExpectFactoring(bvp, "EI", 2, 1, 0));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectPanels(BVP4 bvp, const char name[], PetscReal value, PetscInt panels, PetscReal tip)
{
  PetscInt  m;
  PetscReal b;

  PetscFunctionBeginUser;
  PetscCall(BVP4SetParameter(bvp, name, value));
  PetscCall(BVP4GetInterval(bvp, NULL, &b));
  PetscCall(ExpectSolution(bvp, b, tip));
  PetscCall(BVP4GetPanelCount(bvp, &m));
  Expect(m == panels);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestFrozenPartition(void)
{
  const PetscReal *x;
  PetscInt         first, count;
  BVP4             bvp;

  PetscFunctionBeginUser;
  PetscCall(Create("L = 8; c = 4; P = 6; Q = 0", "u'''' = P*delta(x - c) + Q*delta(x - 3/2)", "clamped(0); free(L)", &bvp));
  PetscCall(BVP4SetPanelCount(bvp, 8));
  PetscCall(BVP4FreezePartition(bvp));
  PetscCall(ExpectPanels(bvp, "Q", 24, 9, 320 + 202.5));
  PetscCall(ExpectPanels(bvp, "Q", 0, 8, 320));
  PetscCall(ExpectPanels(bvp, "c", 2, 8, 88));
  PetscCall(ExpectPanels(bvp, "L", 10, 8, 112));
  PetscCall(BVP4GetPartition(bvp, &first, &count, &x));
  for (PetscInt i = first; i < first + count; i++) Expect(x[i - first] == (i < 4 ? (PetscReal)i / 2 : (PetscReal)(2 * i - 6)));
  PetscCall(ExpectPanels(bvp, "c", 10, 8, 2000));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CountRounds(PETSC_UNUSED BVP4 bvp, BVP4MonitorEvent event, PETSC_UNUSED PetscInt step, PETSC_UNUSED PetscReal value,
                                  void *rounds)
{
  *(PetscInt *)rounds += event != BVP4_MONITOR_CORRECTION;
  return PETSC_SUCCESS;
}

/* Solves for a value, and returns the panels and the rounds of adaptivity that it takes. */
static PetscErrorCode Step(BVP4 bvp, const char name[], PetscReal value, PetscInt *panels, PetscInt *rounds)
{
  BVP4ConvergedReason reason;

  PetscFunctionBeginUser;
  *rounds = 0;
  PetscCall(BVP4SetParameter(bvp, name, value));
  PetscCall(BVP4MonitorSet(bvp, CountRounds, rounds, NULL));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4MonitorCancel(bvp));
  PetscCall(BVP4GetConvergedReason(bvp, &reason));
  Expect(reason > 0);
  PetscCall(BVP4GetPanelCount(bvp, panels));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestFirstGuess(void)
{
  PetscInt fresh, panels, rounds;
  BVP4     bvp;

  PetscFunctionBeginUser;
  PetscCall(Create("L = 1; c = 1/2; h = 1e-4", "u'''' = sqrt((x - c)^2 + h^2)", "clamped(0); free(L)", &bvp));
  PetscCall(Step(bvp, "c", 0.4, &fresh, &rounds));
  Expect(rounds > 1);
  PetscCall(Step(bvp, "h", 2e-4, &panels, &rounds));
  Expect(rounds == 1 && panels == fresh);
  /* A guess has at most twice the panels of a fresh start, which vary with the place, and the new place adds its own. */
  for (int k = 1; k < 40; k++) {
    PetscCall(Step(bvp, "c", (PetscReal)k / 41, &panels, &rounds));
    Expect(panels <= 4 * fresh);
  }
  for (int k = 0; k < 20; k++) PetscCall(Step(bvp, "h", 100 + k, &panels, &rounds));
  Expect(panels < fresh);
  PetscCall(BVP4SetTolerances(bvp, PETSC_DEFAULT, 3 * fresh / 2));
  PetscCall(Step(bvp, "h", 2e-4, &panels, &rounds));
  for (int k = 1; k < 5; k++) PetscCall(Step(bvp, "c", (PetscReal)k / 5, &panels, &rounds));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A long beam on a foundation bends only near its load, where u = 1/8 as on an infinite one. */
static PetscErrorCode TestLongStretch(void)
{
  PetscInt panels, rounds;
  BVP4     bvp;

  PetscFunctionBeginUser;
  PetscCall(Create("L = 100", "u'''' + 4*u = delta(x - L/2)", "free(0); free(L)", &bvp));
  PetscCall(Step(bvp, "L", 200, &panels, &rounds));
  PetscCall(Step(bvp, "L", 202, &panels, &rounds));
  Expect(rounds == 1);
  for (PetscInt k = 0; k < 3; k++) {
    const PetscReal L = 200 * PetscPowRealInt(30, k);
    PetscCall(BVP4SetParameter(bvp, "L", L));
    PetscCall(ExpectSolution(bvp, L / 2, 0.125));
  }
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The same beam with a foundation that stiffens by leaps. From some of the last partitions it seems singular. */
static PetscErrorCode TestFailedGuess(void)
{
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(Create("L = 1; b = 1", "u'''' + 4*b^4*u = b^3*delta(x - 0.625)", "free(0); free(L)", &bvp));
  for (PetscInt k = 0; k < 100; k++) {
    PetscCall(BVP4SetParameter(bvp, "b", 200 * PetscPowReal(500, (PetscReal)(k * 37 % 41) / 40)));
    PetscCall(ExpectSolution(bvp, 0.625, 0.125));
  }
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#if defined(WITH_EIGEN)
/* The eigenvalues of a pinned beam on a foundation are (j pi / L)^4 + k. */
static PetscErrorCode TestEigenproblem(void)
{
  const PetscReal values[][2] = {{1, 0}, {1, 50}, {3, 50}, {3, 0}, {0.5, 1}};
  BVP4Eigen       eigen;
  BVP4            bvp;

  PetscFunctionBeginUser;
  PetscCall(Create("L = 2; k = 1", "u'''' + k*u = lambda*u", "pinned(0); pinned(L)", &bvp));
  PetscCall(BVP4EigenCreate(bvp, &eigen));
  PetscCall(BVP4EigenSetFromOptions(eigen));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(values); i++) {
    const PetscReal exact = PetscPowRealInt(PETSC_PI / values[i][0], 4) + values[i][1];
    PetscScalar     re, im;

    PetscCall(BVP4SetParameter(bvp, "L", values[i][0]));
    PetscCall(BVP4SetParameter(bvp, "k", values[i][1]));
    PetscCall(BVP4EigenSolve(eigen));
    PetscCall(BVP4EigenGetEigenvalue(eigen, 0, &re, &im));
    ExpectSmall(PetscAbsScalar(re - exact), TOLERANCE * exact);
  }
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}
#endif

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscLogDefaultBegin());
  PetscCall(TestDefinitionsStayTrue());
  PetscCall(TestRefusals());
  PetscCall(TestTablesAreKept());
  PetscCall(TestFactorsAreKept());
  PetscCall(TestFrozenPartition());
  PetscCall(TestFirstGuess());
  PetscCall(TestLongStretch());
  PetscCall(TestFailedGuess());
#if defined(WITH_EIGEN)
  PetscCall(SlepcInitializeNoArguments());
  PetscCall(TestEigenproblem());
  PetscCall(SlepcFinalize());
#endif
  PetscCall(PetscFinalize());
  return 0;
}
