static const char help[] = "Checks that the type clamped refuses what it cannot do, and reports what it could not solve.\n\n";

#include <bvp4.h>

typedef struct {
  const char *equation, *conditions;
  PetscInt    m; /* on [0, 1]; 0 leaves the partition adaptive */
} Case;

#define BOTH_CLAMPED "clamped(0); clamped(1)"

static PetscErrorCode Create(Case problem, BVP4 *bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  PetscCall(BVP4SetType(*bvp, BVP4CLAMPED));
  PetscCall(BVP4SetInterval(*bvp, 0, 1));
  PetscCall(BVP4SetEquation(*bvp, problem.equation));
  PetscCall(BVP4SetConditions(*bvp, problem.conditions));
  if (problem.m) PetscCall(BVP4SetPanelCount(*bvp, problem.m));
  PetscFunctionReturn(0);
}

static PetscErrorCode KeepMessage(PETSC_UNUSED MPI_Comm comm, PETSC_UNUSED int line, PETSC_UNUSED const char *function,
                                  PETSC_UNUSED const char *file, PetscErrorCode code, PetscErrorType type, const char *message, void *kept)
{
  if (type == PETSC_ERROR_INITIAL) (void)snprintf(kept, 1024, "%s", message);
  return code;
}

static PetscErrorCode ExpectRefusal(Case problem, const char word[])
{
  BVP4           bvp;
  char           message[1024] = "";
  PetscErrorCode code;

  PetscFunctionBeginUser;
  PetscCall(Create(problem, &bvp));
  PetscCall(PetscPushErrorHandler(KeepMessage, message));
  code = BVP4Solve(bvp);
  PetscCall(PetscPopErrorHandler());
  PetscCheck(code && strstr(message, word), PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s: expected \"%s\" in \"%s\"", problem.equation, word,
             message);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(0);
}

static PetscErrorCode ExpectReason(Case problem, BVP4ConvergedReason expected)
{
  BVP4                bvp;
  BVP4ConvergedReason reason;

  PetscFunctionBeginUser;
  PetscCall(Create(problem, &bvp));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetConvergedReason(bvp, &reason));
  PetscCheck(reason == expected, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s: %s, not %s", problem.equation, BVP4ConvergedReasons[reason],
             BVP4ConvergedReasons[expected]);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(0);
}

/* Either the solve fails, or u(1/3) is right to half the digits, or the estimate owns up to the error. `failures` counts the first. */
static PetscErrorCode ExpectHonesty(BVP4 bvp, PetscReal exact, PetscInt *failures)
{
  const PetscReal     x = (PetscReal)1 / 3;
  BVP4ConvergedReason reason;
  PetscScalar         u;
  PetscReal           error, estimate;

  PetscFunctionBeginUser;
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetConvergedReason(bvp, &reason));
  *failures += reason < 0;
  if (reason < 0) PetscFunctionReturn(0);
  PetscCall(BVP4Evaluate(bvp, 0, 1, &x, &u));
  PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
  error = PetscAbsScalar(u / exact - 1);
  PetscCheck(error <= 0.1 && error <= PetscMax(PETSC_SQRT_MACHINE_EPSILON, 10 * estimate), PETSC_COMM_SELF, PETSC_ERR_PLIB,
             "%s with an error of %g and an estimate of %g", BVP4ConvergedReasons[reason], (double)error, (double)estimate);
  PetscFunctionReturn(0);
}

/* The match loses (1 / width)^3 on a narrow panel. u = x^2 (1 - x)^2. */
static PetscErrorCode TestNarrowPanels(void)
{
  PetscInt failures = 0;

  PetscFunctionBeginUser;
  for (PetscInt digits = 1; digits <= 14; digits++) {
    const PetscReal breakpoints[2] = {0.4, 0.4 + PetscPowRealInt(10, -digits)};
    BVP4            bvp;

    PetscCall(Create((Case){"u'''' + u''' = 12 + 24*x", BOTH_CLAMPED, 3}, &bvp));
    PetscCall(BVP4SetBreakpoints(bvp, 2, breakpoints));
    PetscCall(ExpectHonesty(bvp, (PetscReal)4 / 81, &failures));
    PetscCall(BVP4Destroy(&bvp));
  }
  PetscCheck(failures > 0 && failures < 12, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%" PetscInt_FMT " narrow panels failed", failures);
  PetscFunctionReturn(0);
}

/* Once a panel is too wide for the stiffness, the extrapolated ends are far off and the corrections grow. The same u. */
static PetscErrorCode TestStiffPanels(void)
{
  PetscInt failures = 0;

  PetscFunctionBeginUser;
  for (PetscInt digits = 0; digits <= 12; digits++)
    for (PetscInt order = 2; order < 4; order++) {
      char equation[128];
      BVP4 bvp;

      PetscCall(PetscSNPrintf(equation, sizeof(equation), "u'''' + 10^%" PetscInt_FMT "*(%s) = 24", digits,
                              order == 2 ? "u'' - 2 + 12*x - 12*x^2" : "u''' + 12 - 24*x"));
      PetscCall(Create((Case){equation, BOTH_CLAMPED, 2}, &bvp));
      PetscCall(ExpectHonesty(bvp, (PetscReal)4 / 81, &failures));
      PetscCall(BVP4Destroy(&bvp));
    }
  PetscCheck(failures > 0 && failures < 22, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%" PetscInt_FMT " stiff problems failed", failures);
  PetscFunctionReturn(0);
}

/* sigma is zero or pure rounding here, so a residual measured against it would never be small. */
static PetscErrorCode TestCubicSolutionsConverge(void)
{
  const Case cases[] = {
    {"u'''' + x*u' - u = 0", "u(0) = 0; u'(0) = 3; u(1) = 3; u'(1) = 3", 7},
    {"u'''' + u'' = 0", "u(0) = 0; u''(0) = 0; u(1) = 3; u''(1) = 0", 7},
    {"u'''' = 0", "u(0) = 0; u'(0) = 3; u''(1) = 0; u'''(1) = 0", 7},
  };
  PetscInt failures = 0;

  PetscFunctionBeginUser;
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(cases); i++) {
    BVP4 bvp;

    PetscCall(Create(cases[i], &bvp));
    PetscCall(ExpectHonesty(bvp, 1, &failures));
    PetscCheck(!failures, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s was not solved", cases[i].equation);
    PetscCall(BVP4Destroy(&bvp));
  }
  PetscCall(ExpectReason((Case){"u'''' + u = 0", BOTH_CLAMPED, 4}, BVP4_CONVERGED_TOL));
  PetscFunctionReturn(0);
}

static PetscErrorCode TestOnOneRank(void)
{
  PetscFunctionBeginUser;
  PetscCall(ExpectRefusal((Case){"u'''' = 1", BOTH_CLAMPED, 0}, "adapt"));
  PetscCall(ExpectRefusal((Case){"u'''' = delta(x - 1/4)", BOTH_CLAMPED, 4}, "joint"));
  PetscCall(ExpectRefusal((Case){"u'''' = 1", BOTH_CLAMPED "; support(1/2)", 4}, "x = 0.5"));
  PetscCall(ExpectRefusal((Case){"(x - 0.3)*u'''' = 1", BOTH_CLAMPED, 4}, "sign"));
  PetscCall(ExpectRefusal((Case){"u'''' + exp(1e6*x)*u = 1", BOTH_CLAMPED, 4}, "finite"));
  PetscCall(ExpectRefusal((Case){"u'''' = exp(1e6*x)", BOTH_CLAMPED, 4}, "finite"));
  PetscCall(ExpectReason((Case){"u'''' = 1", "free(0); free(1)", 4}, BVP4_DIVERGED_SINGULAR));
  PetscCall(ExpectReason((Case){"u'''' = 0", "free(0); pinned(1)", 4}, BVP4_DIVERGED_SINGULAR));
  PetscCall(ExpectReason((Case){"u'''' - pi^4*u = 1", "pinned(0); pinned(1)", 4}, BVP4_DIVERGED_SINGULAR));
  PetscCall(TestCubicSolutionsConverge());
  PetscCall(TestNarrowPanels());
  PetscCall(TestStiffPanels());
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  PetscMPIInt size;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  if (size == 1) PetscCall(TestOnOneRank());
  else PetscCall(ExpectRefusal((Case){"u'''' = 1", BOTH_CLAMPED, 4}, "one rank"));
  PetscCall(PetscFinalize());
  return 0;
}
