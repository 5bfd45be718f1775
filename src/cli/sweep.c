/* The command, with -bvp4_sweep. */
#include "cli/command.h"
#include <unistd.h>

enum {
  MOST_MESSAGES = 10 /* of values that failed */
};

/* In seconds: before the progress is first shown, and between its updates. */
#define QUIET  0.5
#define UPDATE 0.1

typedef struct {
  double    start, next;
  PetscBool shown;
} Progress;

static PetscErrorCode ShowProgress(PETSC_UNUSED BVP4Sweep sweep, PetscInt done, PetscInt count, void *ctx)
{
  Progress    *progress = ctx;
  const double elapsed = MPI_Wtime() - progress->start;

  if (elapsed < progress->next) return PETSC_SUCCESS;
  (void)fprintf(stderr, "\r%" PetscInt_FMT " of %" PetscInt_FMT " values, about %.0f s left\033[K", done, count,
                elapsed * (double)(count - done) / (double)done);
  progress->next = elapsed + UPDATE;
  progress->shown = PETSC_TRUE;
  return PETSC_SUCCESS;
}

static PetscErrorCode SolveWithProgress(BVP4Sweep sweep)
{
  Progress       progress = {MPI_Wtime(), QUIET, PETSC_FALSE};
  PetscMPIInt    rank;
  PetscErrorCode error;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  if (rank == 0 && isatty(STDERR_FILENO)) PetscCall(BVP4SweepSetMonitor(sweep, ShowProgress, &progress));
  error = BVP4SweepSolve(sweep);
  if (progress.shown) (void)fputs("\r\033[K", stderr);
  PetscCall(BVP4SweepSetMonitor(sweep, NULL, NULL));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gives a message for each value that failed, unless it is that of the one before. */
static PetscErrorCode TellFailures(BVP4Sweep sweep, int *status)
{
  const char      *name, *message, *last = "";
  const PetscReal *values;
  PetscInt         count, failed = 0, told = 0;
  PetscMPIInt      rank;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCall(BVP4SweepGetValues(sweep, &name, &count, &values));
  for (PetscInt i = 0; i < count; i++) {
    BVP4SweepStatus outcome;

    PetscCall(BVP4SweepGetStatus(sweep, i, &outcome, &message));
    if (outcome == BVP4_SWEEP_SOLVED) continue;
    failed++;
    if (rank || told == MOST_MESSAGES) continue;
    BVP4CommandPrintError("for %s = %.12g: %s", name, (double)values[i], strcmp(message, last) != 0 ? message : "likewise");
    last = message;
    told++;
  }
  if (!rank && failed > told)
    BVP4CommandPrintError("%" PetscInt_FMT " more values failed; -bvp4_view_summary lists them all", failed - told);
  *status = failed ? BVP4_EXIT_NOT_SOLVED : BVP4_EXIT_SOLVED;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Sweep(BVP4Sweep sweep, int *status)
{
  static const char *const others[] = {"-bvp4_view_solution", "-bvp4_view_reactions", "-bvp4_view_eigenvalues"};
  PetscBool                gradient;

  PetscFunctionBeginUser;
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(others); k++) {
    PetscBool given;

    PetscCall(PetscOptionsHasName(NULL, NULL, others[k], &given));
    PetscCheck(!given, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "%s does not apply to a sweep: use -bvp4_view_sweep%s", others[k],
               k ? "" : " or -bvp4_view_envelope");
  }
  PetscCall(PetscOptionsHasName(NULL, NULL, "-bvp4_gradient", &gradient));
  PetscCheck(!gradient, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "-bvp4_gradient does not apply to a sweep");
  PetscCall(BVP4SweepSetFromOptions(sweep));
  PetscCall(SolveWithProgress(sweep));
  PetscCall(BVP4CommandCheckUnused());
  if (BVP4CommandWantsText()) PetscCall(BVP4SweepSummaryView(sweep, NULL));
  PetscCall(BVP4CommandCheckPrinted());
  PetscCall(BVP4SweepResultsViewFromOptions(sweep));
  PetscCall(TellFailures(sweep, status));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CommandSweep(BVP4 bvp, int *status)
{
  BVP4Sweep      sweep;
  PetscErrorCode error;

  PetscFunctionBeginUser;
  PetscCall(BVP4SweepCreate(bvp, &sweep));
  error = Sweep(sweep, status);
  PetscCall(BVP4SweepDestroy(&sweep));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
