/* A callback may fail at any of its calls, on one rank alone. The error comes through on every rank, nothing leaks, and the next solve is right. */
#include "object/fixture.h"

typedef struct {
  Wave     wave;
  PetscInt left; /* the calls before one fails; negative for never */
} Fuse;

static PetscErrorCode Burn(Fuse *fuse)
{
  PetscFunctionBeginUser;
  PetscCheck(fuse->left--, PETSC_COMM_SELF, PETSC_ERR_USER, "The fuse blew");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Coefficients(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx)
{
  PetscFunctionBeginUser;
  PetscCall(Burn((Fuse *)ctx));
  PetscCall(WaveCoefficients(bvp, count, x, a, &((Fuse *)ctx)->wave));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Load(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], void *ctx)
{
  PetscFunctionBeginUser;
  PetscCall(Burn((Fuse *)ctx));
  PetscCall(WaveLoad(bvp, count, x, f, &((Fuse *)ctx)->wave));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Monitor(BVP4 bvp, BVP4MonitorEvent event, PetscInt step, PetscReal value, void *ctx)
{
  (void)bvp, (void)event, (void)step, (void)value;
  return Burn((Fuse *)ctx);
}

/* A whole solve and one with the factors kept, each with its estimate. */
static PetscErrorCode Work(Fuse *fuse, BVP4 bvp)
{
  PetscReal estimate;

  PetscFunctionBeginUser;
  PetscCall(BVP4SetCoefficients(bvp, Coefficients, fuse));
  for (int round = 0; round < 2; round++) {
    fuse->wave.amplitude = -fuse->wave.amplitude;
    PetscCall(BVP4SetRightHandSide(bvp, Load, fuse));
    PetscCall(WaveSetValues(&fuse->wave, bvp));
    PetscCall(BVP4Solve(bvp));
    PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The other ranks cannot know the message, only that a callback failed. */
static PetscErrorCode ExpectBlown(Fuse *fuse, BVP4 bvp, PetscInt after, PetscMPIInt failing)
{
  PetscMPIInt rank;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  fuse->left = rank == failing ? after : -1;
  ExpectError(Work(fuse, bvp), rank == failing ? "fuse" : "another rank");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Test(const char options[], PetscMPIInt failing)
{
  Fuse     fuse;
  BVP4     bvp;
  PetscInt calls;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(0, &fuse.wave, &bvp));
  PetscCall(BVP4SetScanPoints(bvp, 64));
  PetscCall(ApplyOptions(bvp, options));
  PetscCall(BVP4MonitorSet(bvp, Monitor, &fuse, NULL));
  fuse.left = -1;
  PetscCall(Work(&fuse, bvp));
  calls = -1 - fuse.left;
  PetscCallMPI(MPI_Bcast(&calls, 1, MPIU_INT, failing, PETSC_COMM_WORLD));
  Expect(calls > 4);
  for (PetscInt k = 0; k < calls; k++) {
    PetscCall(ExpectBlown(&fuse, bvp, k, failing));
    PetscCall(WaveSolveAndCheck(&fuse.wave, bvp));
  }
  PetscCall(ExpectBlown(&fuse, bvp, calls / 2, failing));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscMPIInt size;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  for (PetscMPIInt failing = 0; failing < size; failing += 2) {
    PetscCall(Test("", failing));
    PetscCall(Test(PetscDefined(USE_REAL___FLOAT128) ? "-bvp4_n 16" : "-bvp4_n 7", failing)); /* so that it refines */
    PetscCall(Test("-bvp4_m 11", failing));
    PetscCall(Test("-bvp4_m 3 -bvp4_local_type lu", failing));
    if (size == 1) PetscCall(Test("-bvp4_m 3 -bvp4_type clamped", failing));
  }
  PetscCall(PetscFinalize());
  return 0;
}
