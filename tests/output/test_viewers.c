/* What a program writes through viewers and prefixed options reads back exactly, and text in a plot stays text. */
#include "decode.h"
#include "solver/results/report.h"
#include "output/stated.h"
#include <unistd.h>

enum {
  POINTS = 8,
  COLUMNS = 1 + BVP4_SHEAR,
  MAX_BYTES = 1 << 20
};

static PetscErrorCode Samples(BVP4 bvp, PetscReal x[POINTS], PetscScalar values[COLUMNS][POINTS])
{
  PetscFunctionBeginUser;
  for (int k = 0; k < POINTS; k++) x[k] = Ratio(k, POINTS - 1);
  for (int c = 0; c < COLUMNS; c++) PetscCall(BVP4EvaluateQuantity(bvp, (BVP4Quantity)c, BVP4_SIDE_RIGHT, POINTS, x, values[c]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectCell(char **cursor, PetscReal exact)
{
  const size_t length = strcspn(*cursor, ",\n");
  PetscReal    found;

  PetscFunctionBeginUser;
  PetscCheck((*cursor)[length], PETSC_COMM_SELF, PETSC_ERR_PLIB, "The table ends early");
  (*cursor)[length] = 0;
  PetscCall(PetscOptionsStringToReal(*cursor, &found));
  PetscCall(Near("a cell", found, exact, 0));
  *cursor += length + 1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestCSV(BVP4 bvp, PetscOptions options, const char path[])
{
  PetscReal   x[POINTS];
  PetscScalar values[COLUMNS][POINTS];
  char        viewer[128], *text, *cursor;

  PetscFunctionBeginUser;
  PetscCall(PetscSNPrintf(viewer, sizeof viewer, ":%s:ascii_csv", path));
  PetscCall(BVP4SetOptionsPrefix(bvp, "own_"));
  PetscCall(PetscOptionsSetValue(options, "-own_bvp4_view_solution", viewer));
  PetscCall(PetscOptionsSetValue(options, "-own_bvp4_sample", "8"));
  PetscCall(BVP4CheckOutputOptions(bvp));
  PetscCall(BVP4SolutionViewFromOptions(bvp));
  PetscCall(Samples(bvp, x, values));
  PetscCall(BVP4ReadTextFile_Private(PETSC_COMM_WORLD, path, MAX_BYTES, &text));
  cursor = text + strcspn(text, "\n") + 1;
  for (int k = 0; k < POINTS; k++) {
    PetscCall(ExpectCell(&cursor, x[k]));
    for (int c = 0; c < COLUMNS; c++) {
      PetscCall(ExpectCell(&cursor, PetscRealPart(values[c][k])));
      if (PetscDefined(USE_COMPLEX)) PetscCall(ExpectCell(&cursor, PetscImaginaryPart(values[c][k])));
    }
  }
  PetscCall(PetscFree(text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Every output option in the global database is one that would be refused. */
static PetscErrorCode TestOwnDatabase(BVP4 bvp, const char path[])
{
  const char *const names[] = {"-own_bvp4_view_solution", "-own_bvp4_view_reactions", "-own_bvp4_view_eigenvalues",
                               "-own_bvp4_plot",          "-own_bvp4_sample",         "-own_bvp4_sample_points"};
  PetscOptions      options;

  PetscFunctionBeginUser;
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(names); k++) PetscCall(PetscOptionsSetValue(NULL, names[k], "nonsense"));
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  (void)remove(path);
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  PetscCall(PetscOptionsCreate(&options));
  PetscCall(PetscObjectSetOptions((PetscObject)bvp, options));
  PetscCall(TestCSV(bvp, options, path));
  PetscCall(PetscObjectSetOptions((PetscObject)bvp, NULL));
  PetscCall(PetscOptionsDestroy(&options));
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(names); k++) PetscCall(PetscOptionsClearValue(NULL, names[k]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Only rank 0 writes, yet every rank must get the error. */
static PetscErrorCode TestFullDevice(BVP4 bvp)
{
  PetscViewer    viewer;
  PetscErrorCode error;

  PetscFunctionBeginUser;
  if (access("/dev/full", W_OK)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscViewerBinaryOpen(PETSC_COMM_WORLD, "/dev/full", FILE_MODE_WRITE, &viewer));
  PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
  error = BVP4SolutionView(bvp, POINTS, NULL, viewer);
  PetscCall(PetscPopErrorHandler());
  PetscCheck(error == PETSC_ERR_FILE_WRITE, PETSC_COMM_SELF, PETSC_ERR_PLIB, "A full device gave the error %d", (int)error);
  PetscCall(PetscViewerDestroy(&viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestBinary(BVP4 bvp, PetscBool mpiio, const char path[])
{
  PetscReal   x[POINTS];
  PetscScalar values[COLUMNS][POINTS];
  PetscViewer viewer;
  Vec         vec;

  PetscFunctionBeginUser;
  PetscCall(Samples(bvp, x, values));
  PetscCall(PetscOptionsSetValue(NULL, "-viewer_binary_skip_info", NULL));
  PetscCall(PetscViewerBinaryOpen(PETSC_COMM_WORLD, path, FILE_MODE_WRITE, &viewer));
  PetscCall(PetscViewerBinarySetUseMPIIO(viewer, mpiio));
  PetscCall(BVP4SolutionView(bvp, POINTS, x, viewer));
  PetscCall(PetscViewerDestroy(&viewer));
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  PetscCall(PetscViewerBinaryOpen(PETSC_COMM_SELF, path, FILE_MODE_READ, &viewer));
  PetscCall(VecCreateSeq(PETSC_COMM_SELF, POINTS, &vec));
  for (int c = -1; c < COLUMNS; c++) {
    const PetscScalar *loaded;

    PetscCall(VecLoad(vec, viewer));
    PetscCall(VecGetArrayRead(vec, &loaded));
    for (int k = 0; k < POINTS; k++) PetscCall(Near("an entry", loaded[k], c < 0 ? x[k] : values[c][k], 0));
    PetscCall(VecRestoreArrayRead(vec, &loaded));
  }
  PetscCall(VecDestroy(&vec));
  PetscCall(PetscViewerDestroy(&viewer));
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestEscapes(BVP4 bvp, const char path[])
{

  PetscViewer viewer;
  char       *text;

  PetscFunctionBeginUser;
  PetscCall(PetscViewerASCIIOpen(PETSC_COMM_WORLD, path, &viewer));
  PetscCall(BVP4SetTitle(bvp, "<b>&\"\u00E9\001\377%s"));
  PetscCall(BVP4PlotView(bvp, viewer));
  PetscCall(PetscViewerDestroy(&viewer));
  PetscCall(BVP4ReadTextFile_Private(PETSC_COMM_WORLD, path, MAX_BYTES, &text));
  PetscCheck(strstr(text, ">&#60;b&#62;&#38;&#34;\u00E9  %s</text>"), PETSC_COMM_SELF, PETSC_ERR_PLIB, "The label was not escaped");
  PetscCall(PetscFree(text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  BVP4        bvp;
  PetscMPIInt size;
  char        path[64];

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCall(PetscSNPrintf(path, sizeof path, "viewers_%d.out", size));
  PetscCall(Solved("(exp(x)*u'')'' = sin(5*x)", "clamped(0); pinned(1)", "0,1", 4, &bvp));
  PetscCall(TestCSV(bvp, NULL, path));
  PetscCall(TestOwnDatabase(bvp, path));
  PetscCall(TestBinary(bvp, PETSC_FALSE, path));
  if (PetscDefined(HAVE_MPIIO)) PetscCall(TestBinary(bvp, PETSC_TRUE, path));
  PetscCall(TestFullDevice(bvp));
  PetscCall(TestEscapes(bvp, path));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(PetscFinalize());
  return 0;
}
