/* Counts what the ranks exchange in a solve of the fixed beam: the check on the cost model in docs/performance.md. */
#include "runner_bvp4.h"
#include "traffic.h"

static PetscErrorCode PrintTraffic(const char what[], const Runner *runner)
{
  const Traffic mine = TakeTraffic();
  long          all[2] = {mine.calls[MESSAGES], mine.bytes[MESSAGES]};
  PetscInt      corrections;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, all, 2, MPI_LONG, MPI_SUM, PETSC_COMM_WORLD));
  PetscCall(BVP4GetIterationNumber(GetSolver(runner), &corrections));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "| %s | %" PetscInt_FMT " | %ld | %ld | %ld | %ld | %ld |\n", what, corrections, all[0], all[1],
                        mine.calls[REDUCTIONS], mine.bytes[REDUCTIONS], mine.calls[ALL_TO_ALL]));
  (void)TakeTraffic();
  PetscFunctionReturn(0);
}

static PetscErrorCode CountSolve(const char what[], Runner runner)
{
  PetscFunctionBeginUser;
  (void)TakeTraffic();
  runner.solve(runner.state);
  PetscCall(PrintTraffic(what, &runner));
  PetscFunctionReturn(0);
}

int main(int argc, char *argv[])
{
  Runner      r[2];
  PetscMPIInt size;
  PetscReal   estimate;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD,
                        "| on %d ranks | corrections | messages of all ranks | their bytes | reductions and broadcasts "
                        "| their bytes on a rank | all-to-all exchanges |\n|---|--:|--:|--:|--:|--:|--:|\n",
                        size));
  PetscCall(CreateOurs(PETSC_COMM_WORLD, FIXED, ((Choice){.n = 16, .m = 1000 * size, .corrections = 0}), &r[0]));
  PetscCall(CreateOurs(PETSC_COMM_WORLD, FIXED, UNIFORM(16, 1000 * size), &r[1]));
  r[0].solve(r[0].state);
  PetscCall(CountSolve("the first solve", r[1]));
  PetscCall(CountSolve("new coefficients", r[1]));
  PetscCall(CountSolve("new coefficients", r[0]));
  PetscCall(CountSolve("a new right-hand side", NewLoadOf(&r[1])));
  PetscCall(BVP4GetErrorEstimate(GetSolver(&r[1]), &estimate));
  PetscCall(PrintTraffic("the error estimate", &r[1]));
  DestroyRunners(2, r);
  PetscCall(PetscFinalize());
  return 0;
}
