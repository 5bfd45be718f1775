/* Turns a PETSc error into one message and an exit status, on any number of ranks. */
#include "cli/command.h"
#include <time.h>

enum {
  PATIENCE = 20 /* the seconds that a rank which failed waits for the others */
};

static char message[4096];

static PetscErrorCode Keep(MPI_Comm comm, int line, const char function[], const char file[], PetscErrorCode error, PetscErrorType type,
                           const char text[], void *ctx)
{
  (void)comm, (void)line, (void)function, (void)file, (void)ctx;
  if (type != PETSC_ERROR_INITIAL || message[0] || !text) return error;
  (void)snprintf(message, sizeof message, "%s", text + strspn(text, " "));

  return error;
}

PetscErrorCode BVP4CommandCatchErrors(void)
{
  return PetscPushErrorHandler(Keep, NULL);
}

void BVP4CommandPrintError(const char format[], ...)
{
  char    text[sizeof message];
  va_list arguments;

  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments); // NOLINT(clang-analyzer-valist.Uninitialized): it was just started
  va_end(arguments);
  for (char *p = text; *p; p++) /* a message may quote a file, whose control codes the terminal would obey */
    if ((unsigned char)*p < ' ' && *p != '\n' && *p != '\t') *p = '?';
  (void)fflush(stdout);
  (void)fprintf(stderr, "error: %s\n", text);
}

static void Print(PetscErrorCode error)
{
  const char *text = message;

  if (error == PETSC_ERR_MEM) text = "There is not enough memory; try fewer panels, or more ranks";
  else if (!text[0] && (PetscErrorMessage(error, &text, NULL) || !text)) text = "PETSc failed";
  BVP4CommandPrintError("%s", text);
  BVP4CommandExplainDropped(text);
}

/* Bad input fails on all ranks. If only some fail, for want of memory say, the rest wait for them elsewhere and must be ended. */
static void AwaitAll(MPI_Comm comm, PetscErrorCode error, int status)
{
#if !defined(PETSC_HAVE_MPIUNI)
  const struct timespec pause = {0, 1000000};
  const double          start = MPI_Wtime();
  MPI_Request           request;
  int                   done = 0;

  (void)MPI_Ibarrier(comm, &request);
  while (MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done) {
    if (error && MPI_Wtime() - start > PATIENCE) {
      Print(error);
      (void)MPI_Abort(comm, status);
    }
    (void)nanosleep(&pause, NULL);
  }
#else
  (void)comm, (void)error, (void)status;
#endif
}

int BVP4CommandConclude(MPI_Comm comm, PetscErrorCode error, int status)
{
  PetscMPIInt rank = 0, shared[2];

  if (error) status = error == PETSC_ERR_NOT_CONVERGED ? BVP4_EXIT_NOT_SOLVED : BVP4_EXIT_BAD_INPUT;
  if (comm == MPI_COMM_NULL) {
    if (error) Print(error);
    return status;
  }
  (void)MPI_Comm_rank(comm, &rank);
  AwaitAll(comm, error, status);
  shared[0] = status;
  shared[1] = error ? INT_MAX - rank : 0; /* the first rank that failed speaks */
  (void)MPI_Allreduce(MPI_IN_PLACE, shared, 2, MPI_INT, MPI_MAX, comm);
  if (shared[1] == INT_MAX - rank) Print(error);
  return shared[0];
}
