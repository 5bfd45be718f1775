/* The viewing functions work at any stage of a solver's life, and tell its state. */
#include "object/fixture.h"

typedef PetscErrorCode ViewFn(BVP4 bvp, PetscViewer viewer);

/* Views into the file at `path`, which must then hold `words`. */
static PetscErrorCode ExpectView(BVP4 bvp, ViewFn *view, const char path[], const char words[])
{
  char        text[8192] = "";
  PetscViewer viewer;
  FILE       *file;

  PetscFunctionBeginUser;
  PetscCall(PetscViewerASCIIOpen(PETSC_COMM_WORLD, path, &viewer));
  PetscCall(view(bvp, viewer));
  PetscCall(PetscViewerDestroy(&viewer));
  PetscCall(PetscFOpen(PETSC_COMM_WORLD, path, "r", &file));
  if (file) {
    Expect(fread(text, 1, sizeof(text) - 1, file) > 0);
    PetscCheck(strstr(text, words), PETSC_COMM_SELF, PETSC_ERR_PLIB, "No \"%s\" in\n%s", words, text);
  }
  PetscCall(PetscFClose(PETSC_COMM_WORLD, file));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewAsObject(BVP4 bvp, PetscViewer viewer)
{
  return PetscObjectView((PetscObject)bvp, viewer);
}

static PetscErrorCode SolveMonitored(BVP4 bvp, PetscViewer viewer)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4MonitorSet(bvp, BVP4MonitorDefault, viewer, NULL));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4MonitorCancel(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestStages(BVP4Type type, const char path[])
{
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetType(bvp, type));
  PetscCall(BVP4SetOptionsPrefix(bvp, "beam_"));
  PetscCall(ExpectView(bvp, ViewAsObject, path, type));
  PetscCall(ExpectView(bvp, BVP4ConvergedReasonView, path, "ITERATING"));
  PetscCall(
    ApplyOptions(bvp, "-beam_bvp4_m 2 -beam_bvp4_interval 0,3 -beam_bvp4_equation u''''=1 -beam_bvp4_conditions pinned(0);pinned(3)"));
  PetscCall(ExpectView(bvp, BVP4View, path, "(beam_bvp4_match_)"));
  PetscCall(BVP4SetUp(bvp));
  PetscCall(ExpectView(bvp, BVP4View, path, "interval: 0. to 3."));
  PetscCall(ExpectView(bvp, SolveMonitored, path, "0 BVP4 residual"));
  PetscCall(ExpectView(bvp, BVP4ConvergedReasonView, path, "beam_ solve converged"));
  PetscCall(BVP4Reset(bvp));
  PetscCall(ExpectView(bvp, BVP4View, path, "uniform, 2 panels"));
  PetscCall(BVP4SetConditions(bvp, "free(0); free(3)"));
  PetscCall(BVP4Solve(bvp));
  PetscCall(ExpectView(bvp, BVP4ConvergedReasonView, path, "did not converge due to DIVERGED_SINGULAR"));
  PetscCall(BVP4SetEquation(bvp, "u'''' = ("));
  ExpectError(BVP4Solve(bvp), "-bvp4_equation");
  PetscCall(ExpectView(bvp, BVP4View, path, type));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestViewFromOptions(const char path[])
{
  char      value[64];
  BVP4      bvp;
  PetscBool exists;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(PetscSNPrintf(value, sizeof(value), ":%s", path));
  PetscCall(PetscOptionsSetValue(NULL, "-show", value));
  Expect(!remove(path));
  PetscCall(BVP4ViewFromOptions(bvp, NULL, "-hide"));
  PetscCall(PetscTestFile(path, 'r', &exists));
  Expect(!exists);
  PetscCall(BVP4ViewFromOptions(bvp, NULL, "-show"));
  Expect(!remove(path));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  char        path[32];
  PetscMPIInt size;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCall(PetscSNPrintf(path, sizeof(path), "view_%d.txt", size));
  PetscCall(TestStages(BVP4CAUSAL, path));
  if (size == 1) {
    PetscCall(TestStages(BVP4CLAMPED, path));
    PetscCall(TestViewFromOptions(path));
  }
  PetscCall(PetscFinalize());
  return 0;
}
