/* A callback may fail at any of its calls. The error comes through, nothing leaks, and the next solve is right. */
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

static PetscErrorCode Test(const char options[])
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
  Expect(calls > 4);
  for (PetscInt k = 0; k < calls; k++) {
    fuse.left = k;
    ExpectError(Work(&fuse, bvp), "fuse");
    PetscCall(WaveSolveAndCheck(&fuse.wave, bvp));
  }
  fuse.left = calls / 2;
  ExpectError(Work(&fuse, bvp), "fuse");
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One rank only: as anywhere in PETSc, a callback that fails on some ranks leaves the others waiting. */
int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(Test(""));
  PetscCall(Test(PetscDefined(USE_REAL___FLOAT128) ? "-bvp4_n 16" : "-bvp4_n 7")); /* so that it refines */
  PetscCall(Test("-bvp4_m 11"));
  PetscCall(Test("-bvp4_m 3 -bvp4_local_type lu"));
  PetscCall(Test("-bvp4_m 2 -bvp4_type clamped"));
  PetscCall(PetscFinalize());
  return 0;
}
