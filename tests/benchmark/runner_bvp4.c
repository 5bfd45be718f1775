/* The peers' `equation` gives the coefficients and f in one call, and bvp4 asks for them apart. As in COLNEW's driver, the last sample
   is kept, so that one call serves both. Nothing is carried from one solve to the next. */
#include "runner_bvp4.h"

typedef struct {
  BVP4           bvp;
  const Problem *problem;
  double        *x, *f; /* the last sample, of `kept` points */
  PetscInt       kept, capacity;
  size_t         calls;
  bool           loaded; /* if not, f is zero, and the solver is told so, as the ultraspherical method is */
} Ours;

static PetscErrorCode Coefficients(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx)
{
  Ours *ours = ctx;

  PetscFunctionBeginUser;
  (void)bvp;
  if (count > ours->capacity) {
    PetscCall(PetscFree2(ours->x, ours->f));
    PetscCall(PetscMalloc2(count, &ours->x, count, &ours->f));
    ours->capacity = count;
  }
  for (PetscInt k = 0; k < count; k++) {
    double at[5];

    ours->problem->equation(x[k], at, &ours->f[k]);
    a[0][k] = at[0], a[1][k] = at[1], a[2][k] = at[2], a[3][k] = at[3], a[4][k] = at[4];
  }
  ours->calls += count;
  ours->kept = count;
  if (ours->loaded) memcpy(ours->x, x, count * sizeof(*x));
  PetscFunctionReturn(0);
}

static PetscErrorCode Load(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], void *ctx)
{
  Ours  *ours = ctx;
  double unused[5];

  PetscFunctionBeginUser;
  (void)bvp;
  if (count == ours->kept && memcmp(ours->x, x, count * sizeof(*x)) == 0) memcpy(f, ours->f, count * sizeof(*f));
  else {
    for (PetscInt k = 0; k < count; k++) ours->problem->equation(x[k], unused, &f[k]);
    ours->calls += count;
  }
  PetscFunctionReturn(0);
}

static void SolveNewLoad(void *state)
{
  Ours *ours = state;

  ours->kept = 0;
  ours->calls = 0;
  PetscCallAbort(PETSC_COMM_SELF, BVP4SetRightHandSide(ours->bvp, ours->loaded ? Load : NULL, ours));
  PetscCallAbort(PETSC_COMM_SELF, BVP4Solve(ours->bvp));
}

static void Solve(void *state)
{
  PetscCallAbort(PETSC_COMM_SELF, BVP4SetCoefficients(((Ours *)state)->bvp, Coefficients, state));
  SolveNewLoad(state);
}

static void SolveAndEstimate(void *state)
{
  PetscReal estimate;

  Solve(state);
  PetscCallAbort(PETSC_COMM_SELF, BVP4GetErrorEstimate(((Ours *)state)->bvp, &estimate));
}

static void SolveAfresh(void *state)
{
  PetscCallAbort(PETSC_COMM_SELF, BVP4Reset(((Ours *)state)->bvp));
  SolveAndEstimate(state);
}

static void Sample(void *state)
{
  const Ours    *ours = state;
  const Problem *problem = ours->problem;
  const double   step = (problem->right - problem->left) / ours->calls;
  double         a[5], f;

  for (size_t k = 0; k < ours->calls; k++) problem->equation(problem->left + (k + 0.5) * step, a, &f);
}

static double Value(void *state, double x)
{
  const Ours         *ours = state;
  BVP4ConvergedReason reason;
  PetscScalar         u = NAN;

  PetscCallAbort(PETSC_COMM_SELF, BVP4GetConvergedReason(ours->bvp, &reason));
  if (reason > 0) PetscCallAbort(PETSC_COMM_SELF, BVP4Evaluate(ours->bvp, 0, 1, &x, &u));
  return u;
}

static void Destroy(void *state)
{
  Ours *ours = state;

  PetscCallAbort(PETSC_COMM_SELF, BVP4Destroy(&ours->bvp));
  PetscCallAbort(PETSC_COMM_SELF, PetscFree2(ours->x, ours->f));
  PetscCallAbort(PETSC_COMM_SELF, PetscFree(ours));
}

static PetscErrorCode SetGraded(BVP4 bvp, const Problem *problem, Choice choice)
{
  const double far = choice.first < 0 ? problem->left : problem->right;
  double       at = choice.first < 0 ? problem->right : problem->left, width = fabs(choice.first);
  PetscReal   *points;

  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(choice.m, &points));
  for (int i = 0; i < choice.m - 1; i++) {
    width = fmin(width, fabs(far - at) / (choice.m - i));
    points[i] = at += copysign(width, choice.first);
    width *= choice.growth;
  }
  PetscCall(BVP4SetPartitionType(bvp, BVP4_PARTITION_POINTS));
  PetscCall(BVP4SetBreakpoints(bvp, choice.m - 1, points));
  PetscCall(PetscFree(points));
  PetscFunctionReturn(0);
}

static PetscErrorCode Describe(Choice choice, char text[], size_t size)
{
  char grading[48] = "", corrections[24] = "";

  PetscFunctionBeginUser;
  if (choice.first != 0) (void)snprintf(grading, sizeof(grading), " first=%g growth=%g", choice.first, choice.growth);
  if (choice.corrections >= 0) (void)snprintf(corrections, sizeof(corrections), " corrections=%d", choice.corrections);
  if (choice.m)
    PetscCall(PetscSNPrintf(text, size, "n=%d m=%d%s%s%s%s", choice.n, choice.m, grading, corrections, choice.kernel ? " " : "",
                            choice.kernel ? BVP4KernelTypes[choice.kernel] : ""));
  else PetscCall(PetscStrncpy(text, "adaptive", size));
  PetscFunctionReturn(0);
}

PetscErrorCode CreateOurs(MPI_Comm comm, int id, Choice choice, Runner *runner)
{
  const Problem *problem = GetProblem(id);
  PetscBool      has_kernel;
  Ours          *ours;

  PetscFunctionBeginUser;
  PetscCall(PetscNew(&ours));
  ours->problem = problem;
  ours->loaded = IsLoaded(id);
  PetscCall(BVP4Create(comm, &ours->bvp));
  PetscCall(BVP4SetInterval(ours->bvp, problem->left, problem->right));
  for (PetscInt k = 0; k < 4; k++) {
    PetscScalar weights[2][4] = {{0}};

    weights[problem->bc[k].end][problem->bc[k].order] = 1;
    PetscCall(BVP4SetCondition(ours->bvp, k, weights[0], weights[1], problem->bc[k].value));
  }
  PetscCall(BVP4HasKernelType(choice.kernel, &has_kernel));
  if (!has_kernel) choice.kernel = BVP4_KERNEL_AUTO;
  PetscCall(BVP4SetKernelType(ours->bvp, choice.kernel));
  PetscCall(BVP4SetNodeCount(ours->bvp, choice.n));
  PetscCall(BVP4SetCorrectionTolerances(ours->bvp, PETSC_DEFAULT, choice.corrections));
  if (choice.first != 0) PetscCall(SetGraded(ours->bvp, problem, choice));
  else if (choice.m) PetscCall(BVP4SetPanelCount(ours->bvp, choice.m));
  PetscCall(BVP4SetFromOptions(ours->bvp));
  *runner = (Runner){.solve = choice.m ? Solve : SolveAfresh, .value = Value, .destroy = Destroy, .state = ours};
  PetscCall(Describe(choice, runner->setting, sizeof(runner->setting)));
  PetscFunctionReturn(0);
}

PetscErrorCode FreezeOurs(Runner *runner, bool estimate)
{
  PetscFunctionBeginUser;
  runner->solve(runner->state);
  PetscCall(BVP4FreezePartition(GetSolver(runner)));
  runner->solve = estimate ? SolveAndEstimate : Solve;
  PetscFunctionReturn(0);
}

BVP4 GetSolver(const Runner *runner)
{
  return ((Ours *)runner->state)->bvp;
}

Runner NewLoadOf(const Runner *runner)
{
  return (Runner){.solve = SolveNewLoad, .value = Value, .state = runner->state};
}

Runner SamplingOf(const Runner *runner)
{
  return (Runner){.solve = Sample, .state = runner->state};
}
