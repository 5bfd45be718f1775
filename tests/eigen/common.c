#include "common.h"

PetscErrorCode Create(Problem problem, BVP4Eigen *eigen)
{
  PetscOptions options;
  BVP4         bvp;
  EPS          eps;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetEquation(bvp, problem.equation));
  PetscCall(BVP4SetConditions(bvp, problem.conditions));
  PetscCall(BVP4SetDefinitions(bvp, problem.definitions));
  PetscCall(BVP4SetIntervalText(bvp, problem.interval ? problem.interval : "0,1"));
  PetscCall(BVP4EigenCreate(bvp, eigen));
  PetscCall(BVP4EigenGetEPS(*eigen, &eps));
  PetscCall(EPSSetDimensions(eps, problem.nev, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(EPSSetTarget(eps, problem.target));
  if (problem.options) {
    PetscCall(PetscOptionsCreate(&options));
    PetscCall(PetscOptionsInsertString(options, problem.options));
    PetscCall(PetscOptionsPush(options));
  }
  PetscCall(BVP4SetFromOptions(bvp));
  PetscCall(BVP4EigenSetFromOptions(*eigen));
  if (problem.options) {
    PetscCall(PetscOptionsPop());
    PetscCall(PetscOptionsDestroy(&options));
  }
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode Solve(Problem problem, BVP4Eigen *eigen)
{
  PetscFunctionBeginUser;
  PetscCall(Create(problem, eigen));
  PetscCall(BVP4EigenSolve(*eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode GetValue(BVP4Eigen eigen, PetscInt i, PetscComplex *value)
{
  PetscScalar re, im;

  PetscFunctionBeginUser;
  PetscCall(BVP4EigenGetEigenvalue(eigen, i, &re, &im));
  *value = re + PETSC_i * im;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode GetMode(BVP4Eigen eigen, PetscInt i, BVP4Quantity quantity, PetscReal x, PetscComplex *value)
{
  PetscScalar re, im;

  PetscFunctionBeginUser;
  PetscCall(BVP4EigenEvaluateQuantity(eigen, i, quantity, BVP4_SIDE_RIGHT, 1, &x, &re, &im));
  *value = re + PETSC_i * im;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ExpectReason(BVP4Eigen eigen, BVP4EigenConvergedReason expected, PetscInt nconv)
{
  BVP4EigenConvergedReason reason;
  PetscInt                 count;

  PetscFunctionBeginUser;
  PetscCall(BVP4EigenGetConvergedReason(eigen, &reason));
  PetscCall(BVP4EigenGetConverged(eigen, &count));
  Expect(reason == expected && count == nconv, "%s with %" PetscInt_FMT " eigenvalues, not %s with %" PetscInt_FMT,
         BVP4EigenConvergedReasons[reason], count, BVP4EigenConvergedReasons[expected], nconv);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The entry nearest z of those that are not used. */
static PetscInt Nearest(PetscInt count, const PetscComplex exact[], const PetscBool used[], PetscComplex z)
{
  PetscInt best = -1;

  for (PetscInt k = 0; k < count; k++)
    if (!used[k] && (best < 0 || PetscAbsComplex(exact[k] - z) < PetscAbsComplex(exact[best] - z))) best = k;
  return best;
}

PetscErrorCode ExpectSpectrum(BVP4Eigen eigen, Problem problem, PetscInt count, const PetscComplex exact[], PetscReal tol)
{
  const char *why;
  PetscBool  *used;
  PetscInt    nconv;
  char        name[1024];

  PetscFunctionBeginUser;
  PetscCall(PetscSNPrintf(name, sizeof name, "%s; %s; %s; %" PetscInt_FMT " nearest %.17g", problem.equation ? problem.equation : "",
                          problem.conditions ? problem.conditions : "", problem.definitions ? problem.definitions : "", problem.nev,
                          (double)PetscRealPart(problem.target)));
  PetscCall(BVP4EigenGetConverged(eigen, &nconv));
  PetscCall(BVP4EigenGetConvergedReasonString(eigen, &why));
  Expect(nconv >= problem.nev && nconv <= PetscMin(problem.nev + 1, count), "%s: %" PetscInt_FMT " eigenvalues. %s", name, nconv, why);
  PetscCall(PetscCalloc1(count, &used));
  for (PetscInt i = 0; i < nconv; i++) {
    const PetscReal due = PetscAbsComplex(exact[Nearest(count, exact, used, problem.target)] - problem.target);
    PetscComplex    value = 0;
    PetscReal       estimate, error;
    PetscInt        k;

    PetscCall(GetValue(eigen, i, &value));
    PetscCall(BVP4EigenGetErrorEstimate(eigen, i, &estimate));
    k = Nearest(count, exact, used, value);
    used[k] = PETSC_TRUE;
    error = value == exact[k] ? 0 : PetscAbsComplex(value - exact[k]) / PetscAbsComplex(exact[k]);
    Expect(error <= tol && error <= 10 * estimate + 16 * EPSILON && estimate <= 10 * tol,
           "%s: eigenvalue %" PetscInt_FMT " is %.17g%+gi, with the error %g and the estimate %g", name, i,
           (double)PetscRealPartComplex(value), (double)PetscImaginaryPartComplex(value), (double)error, (double)estimate);
    Expect(PetscAbsComplex(exact[k] - problem.target) <= due + 2 * tol * (due + PetscAbsComplex(value)),
           "%s: an eigenvalue is missing before number %" PetscInt_FMT, name, i);
  }
  PetscCall(PetscFree(used));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolveAndExpect(Problem problem, PetscInt count, const PetscComplex exact[], PetscReal tol)
{
  BVP4Eigen eigen;

  PetscFunctionBeginUser;
  PetscCall(Solve(problem, &eigen));
  PetscCall(ExpectSpectrum(eigen, problem, count, exact, tol));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void FindRoots(PetscReal (*f)(PetscReal k), PetscInt count, PetscReal roots[])
{
  for (PetscInt found = 0, steps = 1; found < count; steps++) {
    PetscReal left = (PetscReal)steps / 16, right = (PetscReal)(steps + 1) / 16;

    if ((f(left) > 0) == (f(right) > 0)) continue;
    while (right - left > EPSILON * right) {
      const PetscReal middle = (left + right) / 2;

      if ((f(middle) > 0) == (f(left) > 0)) left = middle;
      else right = middle;
    }
    roots[found++] = (left + right) / 2;
  }
}

PetscErrorCode RunSeeds(PetscErrorCode (*test)(unsigned long long seed))
{
  PetscInt first = 0, count = 60;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-first", &first, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-count", &count, NULL));
  for (PetscInt seed = first; seed < first + count; seed++) {
    const PetscErrorCode error = test(seed);

    Expect(!error, "Run this problem alone with -first %" PetscInt_FMT " -count 1", seed);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
