/* The solver foretells the panels of a wave, and gives them more nodes unless the program relies on their number. */
#include "solver/typed.h"

static const Typed    WAVE = {"0,1", "u'''' + u = (1 + 40^4)*sin(40*x)", "u(0) = 0; u''(0) = 0; u(1) = sin(40); u''(1) = -1600*sin(40)",
                              "sin(40*x)", "-1600*sin(40*x)"};
static const PetscInt USUAL = PetscDefined(USE_REAL___FLOAT128) ? 28 : 16;

static PetscErrorCode CountRounds(BVP4 bvp, BVP4MonitorEvent event, PetscInt step, PetscReal value, void *ctx)
{
  (void)bvp, (void)step, (void)value;
  if (event == BVP4_MONITOR_REFINEMENT) ++*(PetscInt *)ctx;
  return PETSC_SUCCESS;
}

/* The load is 40^4 times the solution, which magnifies its rounding. Sets n from a nodal vector, which does not fix it. */
static PetscErrorCode Solve(const Typed *typed, BVP4 bvp, PetscInt *rounds, PetscInt *n)
{
  Outcome outcome;
  Vec     v;

  PetscFunctionBeginUser;
  *rounds = 0;
  PetscCall(BVP4MonitorSet(bvp, CountRounds, rounds, NULL));
  PetscCall(TypedSolve(typed, bvp, &outcome));
  PetscCall(BVP4MonitorCancel(bvp));
  ExpectSmall(outcome.error, 40 * 40 * 40 * 40 * PETSC_MACHINE_EPSILON);
  PetscCall(BVP4CreateNodalVec(bvp, &v));
  PetscCall(VecGetSize(v, n));
  PetscCall(VecDestroy(&v));
  *n /= outcome.panels;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestChosenByTheSolver(void)
{
  PetscInt rounds, n, told;
  BVP4     bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(&WAVE, "", &bvp));
  PetscCall(Solve(&WAVE, bvp, &rounds, &n));
  Expect(n > USUAL && rounds <= 2);
  PetscCall(BVP4GetNodeCount(bvp, &told));
  Expect(told == n);
  PetscCall(BVP4SetPanelCount(bvp, 64));
  PetscCall(Solve(&WAVE, bvp, &rounds, &n));
  Expect(told == n);
  PetscCall(BVP4SetNodeCount(bvp, PETSC_DETERMINE));
  PetscCall(Solve(&WAVE, bvp, &rounds, &n));
  Expect(n == USUAL);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The question is not collective, so one rank asks it. */
static PetscErrorCode TestKept(PetscBool asked)
{
  PetscMPIInt rank, size;
  PetscInt    rounds, n;
  BVP4        bvp;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCall(TypedCreate(&WAVE, asked ? "" : USUAL == 16 ? "-bvp4_n 16" : "-bvp4_n 28", &bvp));
  if (asked && rank == size - 1) PetscCall(BVP4GetNodeCount(bvp, &n));
  PetscCall(Solve(&WAVE, bvp, &rounds, &n));
  Expect(n == USUAL && rounds <= 2);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* More nodes would be wasted on the many panels that a layer or a singularity leaves alone. Where the equation itself makes the waves, wider panels would lose digits to its growing solutions. */
static PetscErrorCode TestUsual(const Typed *typed)
{
  PetscInt rounds, n;
  BVP4     bvp;

  PetscFunctionBeginUser;
  PetscCall(TypedCreate(typed, "", &bvp));
  PetscCall(Solve(typed, bvp, &rounds, &n));
  Expect(n == USUAL);
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestChosenByTheSolver());
  PetscCall(TestKept(PETSC_TRUE));
  PetscCall(TestKept(PETSC_FALSE));
  PetscCall(TestUsual(
    &(Typed){"0,1", "1e-4*u'''' + u''' = 6", "u(0) = 1; u'(0) = -1e4; u(1) = 1; u'(1) = 3", "x^3 + exp(-1e4*x)", "6*x + 1e8*exp(-1e4*x)"}));
  PetscCall(TestUsual(&(Typed){"0,1", "u'''' = 59.0625*sqrt(x)", "clamped(0); u(1) = 1; u'(1) = 4.5", "x^4.5", "15.75*x^2.5"}));
  /* The panels that quad precision needs are so narrow that they stay mild. */
  if (!PetscDefined(USE_REAL___FLOAT128))
    PetscCall(TestUsual(&(Typed){"0,1", "u'''' = 300^4*u", "u(0) = 0; u''(0) = 0; u(1) = sin(300); u''(1) = -90000*sin(300)", "sin(300*x)",
                                 "-90000*sin(300*x)"}));
  PetscCall(PetscFinalize());
  return 0;
}
