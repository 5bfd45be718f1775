/* All ranks over one, for the fixed beam and for two loops that show what the machine allows: one limited by memory, and one that
   only samples the equation. */
#include "measure.h"

#define ROUNDS       5
#define TRIAD_LENGTH ((size_t)1 << 25) /* three arrays of 256 MiB */

typedef struct {
  size_t  length;
  double *a, *b, *c;
} Triad;

static void RunTriad(void *state)
{
  const Triad *t = state;

  for (size_t i = 0; i < t->length; i++) t->a[i] = t->b[i] + 3 * t->c[i];
}

static void DestroyTriad(void *state)
{
  free(((Triad *)state)->a);
  free(state);
}

static Runner CreateTriad(size_t length)
{
  Triad  *triad = zeros(1, sizeof(*triad));
  double *arrays = zeros(3 * length, sizeof(double));

  for (size_t i = 0; i < 3 * length; i++) arrays[i] = 1; /* untouched pages would all be one page of zeros */
  *triad = (Triad){length, arrays, arrays + length, arrays + 2 * length};
  return (Runner){.solve = RunTriad, .destroy = DestroyTriad, .state = triad};
}

/* A barrier that leaves the waiting cores idle, as they are when one rank runs alone. */
static PetscErrorCode WaitAsleep(void)
{
  MPI_Request request;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Ibarrier(PETSC_COMM_WORLD, &request));
  for (int done = 0; !done;) {
    PetscCall(PetscSleep(0.005));
    PetscCallMPI(MPI_Test(&request, &done, MPI_STATUS_IGNORE));
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode TimeOnce(MPI_Comm comm, Runner *runner)
{
  double start, us;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Barrier(comm));
  start = now();
  runner->solve(runner->state);
  PetscCallMPI(MPI_Barrier(comm));
  us = 1e6 * (now() - start);
  if (runner->us == 0 || us < runner->us) runner->us = us;
  PetscFunctionReturn(0);
}

PetscErrorCode Ranks(Plan *plan)
{
  const Choice choice = UNIFORM(16, (int)plan->panels);
  const double moved = 3 * sizeof(double) * TRIAD_LENGTH;
  Runner       one[3] = {{0}}, all[3];
  PetscMPIInt  rank, size;
  double       R;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCheck(size > 1, PETSC_COMM_WORLD, PETSC_ERR_WRONG_MPI_SIZE, "Start this part with mpiexec, on two ranks or more");
  if (!rank) {
    PetscCall(CreateOurs(PETSC_COMM_SELF, FIXED, choice, &one[0]));
    one[1] = CreateTriad(TRIAD_LENGTH);
    one[2] = SamplingOf(&one[0]);
  }
  PetscCall(CreateOurs(PETSC_COMM_WORLD, FIXED, choice, &all[0]));
  all[1] = CreateTriad(TRIAD_LENGTH / size);
  all[2] = SamplingOf(&all[0]);
  for (int round = 0; round <= ROUNDS; round++) { /* the first gets the memory */
    for (int k = 0; k < 3; k++) {
      if (!rank) PetscCall(TimeOnce(PETSC_COMM_SELF, &one[k]));
      PetscCall(WaitAsleep());
      PetscCall(TimeOnce(PETSC_COMM_WORLD, &all[k]));
    }
  }
  R = CheckedError(plan, FIXED, &all[0], 1e-14);
  if (!rank) {
    printf("| work | 1 rank | %d ranks | speed-up |\n|---|--:|--:|--:|\n", size);
    printf("| bvp4 on %d panels (R = %.1e) | %.0f ms | %.0f ms | %.2f |\n", choice.m, R, one[0].us / 1e3, all[0].us / 1e3,
           one[0].us / all[0].us);
    printf("| its sampling alone | %.0f ms | %.0f ms | %.2f |\n", one[2].us / 1e3, all[2].us / 1e3, one[2].us / all[2].us);
    printf("| memory: a = b + 3 c | %.1f GB/s | %.1f GB/s | %.2f |\n", moved / one[1].us / 1e3, moved / all[1].us / 1e3,
           one[1].us / all[1].us);
    BeginTargets();
    Target("speed-up, against 0.8 a rank or that of memory if less", one[0].us / all[0].us, AT_LEAST,
           round(100 * fmin(0.8 * size, one[1].us / all[1].us)) / 100);
  }
  DestroyRunners(3, one);
  DestroyRunners(3, all);
  PetscFunctionReturn(0);
}
