static const char help[] = "Solves problems with known answers by the type clamped.\n\n";

#include <bvp4.h>

/* The problems are well conditioned, and u''' of the slowest wave is summed from terms some 30 times its size. */
#define TOLERANCE (1000 * PETSC_MACHINE_EPSILON)

#if defined(PETSC_USE_COMPLEX)
  #define PHASE (1 + PETSC_i / 2)
#else
  #define PHASE 1
#endif

/* With t = x / unit in [1, 3] and derivatives in t:  (1 + t) u'''' + t u''' - u'' + PHASE u' / t + 2 u = f, u = PHASE sin(wave t + 1). */
typedef struct {
  PetscReal unit, wave;
  PetscInt  coefficient_samples, load_samples;
} Problem;

/* Four conditions on the derivatives in t: their weights at the left end and then at the right. */
typedef struct {
  const char *name;
  PetscReal   rows[4][8];
} Conditions;

static const Conditions kinds[] = {
  {"clamped", {{[0] = 1}, {[1] = 1}, {[4] = 1}, {[5] = 1}}},
  {"pinned", {{[0] = 1}, {[2] = 1}, {[4] = 1}, {[6] = 1}}},
  {"cantilever", {{[7] = 1}, {[6] = 1}, {[1] = 1}, {[0] = 1}}},
  {"three and one", {{[0] = 1}, {[1] = 1}, {[2] = 1}, {[4] = 1}}},
  {"all at the left", {{[0] = 1}, {[1] = 1}, {[2] = 1}, {[3] = 1}}},
  {"all at the right", {{[4] = 1}, {[5] = 1}, {[6] = 1}, {[7] = 1}}},
  {"elastic", {{5, 0, 0, 1}, {0, -3, 1, 0}, {[4] = -5, [7] = 1}, {[5] = 3, [6] = 1}}},
  {"periodic", {{[0] = 1, [4] = -1}, {[1] = 1, [5] = -1}, {[2] = 1, [6] = -1}, {[3] = 1, [7] = -1}}},
  {"dense", {{9, 1, -1, 1, 2, 1, 1, -1}, {1, 9, 1, -1, 1, -2, 1, 1}, {2, -1, 1, 1, 9, 1, -1, 1}, {1, 2, -1, 1, 1, 9, 1, 1}}},
};

static PetscScalar Exact(const Problem *problem, PetscInt j, PetscReal x)
{
  const PetscReal angle = problem->wave * (x / problem->unit) + 1;

  return PHASE * PetscPowRealInt(problem->wave / problem->unit, j) * (j & 2 ? -1 : 1) * (j & 1 ? PetscCosReal(angle) : PetscSinReal(angle));
}

static PetscScalar Coefficient(const Problem *problem, PetscInt j, PetscReal x)
{
  const PetscReal   t = x / problem->unit;
  const PetscScalar a[5] = {2, PHASE / t, -1, t, 1 + t};

  return a[j] * PetscPowRealInt(problem->unit, j);
}

static PetscErrorCode Coefficients(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx)
{
  PetscFunctionBeginUser;
  ((Problem *)ctx)->coefficient_samples += count;
  for (PetscInt j = 0; j < 5; j++)
    for (PetscInt k = 0; k < count; k++) a[j][k] = Coefficient(ctx, j, x[k]);
  PetscFunctionReturn(0);
}

static PetscErrorCode Load(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], void *ctx)
{
  PetscFunctionBeginUser;
  ((Problem *)ctx)->load_samples += count;
  for (PetscInt j = 0; j < 5; j++)
    for (PetscInt k = 0; k < count; k++) f[k] += Coefficient(ctx, j, x[k]) * Exact(ctx, j, x[k]);
  PetscFunctionReturn(0);
}

static PetscErrorCode SetConditions(BVP4 bvp, const Problem *problem, const Conditions *conditions)
{
  PetscFunctionBeginUser;
  for (PetscInt k = 0; k < 4; k++) {
    PetscScalar weights[8], value = 0;

    for (PetscInt j = 0; j < 8; j++) {
      weights[j] = conditions->rows[k][j] * PetscPowRealInt(problem->unit, j % 4);
      value += weights[j] * Exact(problem, j % 4, (j < 4 ? 1 : 3) * problem->unit);
    }
    PetscCall(BVP4SetCondition(bvp, k, weights, weights + 4, value));
  }
  PetscFunctionReturn(0);
}

/* One panel of 28 nodes resolves the waves used here, even in quad. */
static PetscErrorCode Create(Problem *problem, const Conditions *conditions, PetscInt m, BVP4 *bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_SELF, bvp));
  PetscCall(BVP4SetType(*bvp, BVP4CLAMPED));
  PetscCall(BVP4SetInterval(*bvp, problem->unit, 3 * problem->unit));
  PetscCall(BVP4SetCoefficients(*bvp, Coefficients, problem));
  PetscCall(BVP4SetRightHandSide(*bvp, Load, problem));
  PetscCall(SetConditions(*bvp, problem, conditions));
  PetscCall(BVP4SetNodeCount(*bvp, 28));
  PetscCall(BVP4SetPanelCount(*bvp, m));
  PetscCall(BVP4SetFromOptions(*bvp));
  PetscFunctionReturn(0);
}

/* The worst error of u to u'''' against the closed form, or against another solver, relative to the amplitude of each. */
static PetscErrorCode Error(BVP4 bvp, const Problem *problem, BVP4 other, PetscReal *error)
{
  PetscFunctionBeginUser;
  *error = 0;
  for (PetscInt j = 0; j < 5; j++)
    for (PetscInt k = 0; k <= 32; k++) {
      const PetscReal x = problem->unit * (1 + (PetscReal)k / 16);
      PetscScalar     value, expected = Exact(problem, j, x);
      PetscReal       here;

      PetscCall(BVP4Evaluate(bvp, j, 1, &x, &value));
      if (other) PetscCall(BVP4Evaluate(other, j, 1, &x, &expected));
      here = PetscAbsScalar(value - expected) / PetscPowRealInt(problem->wave / problem->unit, j);
      if (here > *error || PetscIsNanReal(here)) *error = here;
    }
  PetscFunctionReturn(0);
}

static PetscErrorCode SolveAndCheck(BVP4 bvp, const Problem *problem, const char what[])
{
  PetscReal error;
  PetscInt  m;

  PetscFunctionBeginUser;
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetPanelCount(bvp, &m));
  PetscCall(Error(bvp, problem, NULL, &error));
  PetscCheck(error <= TOLERANCE, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s, m = %" PetscInt_FMT ", unit %g: error %g", what, m,
             (double)problem->unit, (double)error);
  PetscFunctionReturn(0);
}

static PetscErrorCode TestConditionsInAnyUnits(const Conditions *conditions)
{
  const PetscInt sizes[] = {1, 2, 3, 19};

  PetscFunctionBeginUser;
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(sizes); i++)
    for (PetscInt power = -9; power <= 9; power += 9) {
      Problem problem = {.unit = PetscPowRealInt(10, power), .wave = 1};
      BVP4    bvp;

      PetscCall(Create(&problem, conditions, sizes[i], &bvp));
      PetscCall(SolveAndCheck(bvp, &problem, conditions->name));
      PetscCall(BVP4Destroy(&bvp));
    }
  PetscFunctionReturn(0);
}

/* Both types collocate the same polynomial, so they agree to rounding even where it is far from u. */
static PetscErrorCode TestAgreesWithCausalOnCoarsePanels(const Conditions *conditions)
{
  const PetscReal breakpoints[] = {1.1, 1.7, 2.1, 2.95};
  Problem         problem = {.unit = 1, .wave = 2};
  BVP4            bvp[2];
  PetscReal       truncation, difference;

  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < 2; i++) {
    PetscCall(Create(&problem, conditions, 1, &bvp[i]));
    PetscCall(BVP4SetType(bvp[i], i ? BVP4CAUSAL : BVP4CLAMPED));
    PetscCall(BVP4SetNodeCount(bvp[i], 4));
    PetscCall(BVP4SetBreakpoints(bvp[i], 4, breakpoints));
    PetscCall(BVP4Solve(bvp[i]));
  }
  PetscCall(Error(bvp[0], &problem, NULL, &truncation));
  PetscCall(Error(bvp[0], &problem, bvp[1], &difference));
  PetscCheck(truncation > 1e-6 && difference <= TOLERANCE, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s: the types differ by %g, and err by %g",
             conditions->name, (double)difference, (double)truncation);
  for (PetscInt i = 0; i < 2; i++) PetscCall(BVP4Destroy(&bvp[i]));
  PetscFunctionReturn(0);
}

static PetscErrorCode TestReusesFactorsAndSamples(void)
{
  Problem  problem = {.unit = 1, .wave = 1};
  BVP4     bvp;
  PetscInt coefficient_samples, load_samples;

  PetscFunctionBeginUser;
  PetscCall(Create(&problem, &kinds[0], 5, &bvp));
  PetscCall(SolveAndCheck(bvp, &problem, "first load"));
  coefficient_samples = problem.coefficient_samples;
  problem.wave = 2;
  PetscCall(BVP4SetRightHandSide(bvp, Load, &problem));
  PetscCall(BVP4SetBoundaryValues(bvp, 0, 0, 0, 0));
  PetscCall(BVP4Solve(bvp));
  load_samples = problem.load_samples;
  PetscCall(SetConditions(bvp, &problem, &kinds[0]));
  PetscCall(SolveAndCheck(bvp, &problem, "second load"));
  PetscCheck(problem.coefficient_samples == coefficient_samples, PETSC_COMM_SELF, PETSC_ERR_PLIB, "A new load sampled the coefficients");
  PetscCheck(problem.load_samples == load_samples, PETSC_COMM_SELF, PETSC_ERR_PLIB, "New boundary values sampled the load");
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(0);
}

static PetscErrorCode TestFollowsChanges(void)
{
  Problem problem = {.unit = 1, .wave = 1};
  BVP4    bvp;

  PetscFunctionBeginUser;
  PetscCall(Create(&problem, &kinds[0], 5, &bvp));
  PetscCall(SolveAndCheck(bvp, &problem, "at first"));
  PetscCall(SetConditions(bvp, &problem, &kinds[2]));
  PetscCall(SolveAndCheck(bvp, &problem, "other conditions"));
  PetscCall(BVP4SetPanelCount(bvp, 8));
  PetscCall(SolveAndCheck(bvp, &problem, "more panels"));
  PetscCall(BVP4SetNodeCount(bvp, 21));
  PetscCall(SolveAndCheck(bvp, &problem, "fewer nodes"));
  PetscCall(BVP4SetPartitionType(bvp, BVP4_PARTITION_GEOMETRIC));
  PetscCall(BVP4SetGeometric(bvp, BVP4_TOWARD_RIGHT, 2, 2));
  PetscCall(SolveAndCheck(bvp, &problem, "graded panels"));
  PetscCall(BVP4Reset(bvp));
  PetscCall(SolveAndCheck(bvp, &problem, "after a reset"));
  PetscCall(BVP4SetType(bvp, BVP4CAUSAL));
  PetscCall(SolveAndCheck(bvp, &problem, "as causal"));
  PetscCall(BVP4SetType(bvp, BVP4CLAMPED));
  PetscCall(SolveAndCheck(bvp, &problem, "as clamped again"));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(0);
}

/* The match's condition number is near 1e10 here. Without corrections that shows, and with them it does not. */
static PetscErrorCode TestCorrectionsRestoreDigits(void)
{
  Problem             problem = {.unit = 1, .wave = 1};
  BVP4                bvp;
  BVP4ConvergedReason reason;
  PetscInt            its;
  PetscReal           error;

  PetscFunctionBeginUser;
  PetscCall(Create(&problem, &kinds[0], 700, &bvp));
  PetscCall(BVP4SetNodeCount(bvp, 12));
  PetscCall(SolveAndCheck(bvp, &problem, "corrected"));
  PetscCall(BVP4SetCorrectionTolerances(bvp, PETSC_DEFAULT, 0));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetConvergedReason(bvp, &reason));
  PetscCall(BVP4GetIterationNumber(bvp, &its));
  PetscCall(Error(bvp, &problem, NULL, &error));
  PetscCheck(reason == BVP4_CONVERGED_ITS && !its && error > 100 * TOLERANCE, PETSC_COMM_SELF, PETSC_ERR_PLIB,
             "Without corrections: %s after %" PetscInt_FMT ", error %g", BVP4ConvergedReasons[reason], its, (double)error);
  PetscCall(BVP4SetCorrectionTolerances(bvp, 1e-3, 50));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetConvergedReason(bvp, &reason));
  PetscCall(BVP4GetIterationNumber(bvp, &its));
  PetscCheck(reason == BVP4_CONVERGED_TOL && !its, PETSC_COMM_SELF, PETSC_ERR_PLIB, "With a loose tolerance: %s after %" PetscInt_FMT,
             BVP4ConvergedReasons[reason], its);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(kinds); i++) {
    PetscCall(TestConditionsInAnyUnits(&kinds[i]));
    PetscCall(TestAgreesWithCausalOnCoarsePanels(&kinds[i]));
  }
  PetscCall(TestReusesFactorsAndSamples());
  PetscCall(TestFollowsChanges());
  PetscCall(TestCorrectionsRestoreDigits());
  PetscCall(PetscFinalize());
  return 0;
}
