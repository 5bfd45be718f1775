/* Functions in files and in memory. format1.bin holds the beam of stated.h and then the first mode of a pinned beam, in real doubles. */
#include "function/stated.h"

/* Places in the format. */
enum {
  FORMAT = 8,
  SIZE = 16,
  REAL = 24,
  COMPLEX = 32,
  TERMS = 88 + 5 * sizeof(PetscReal),
  PIECES = TERMS + 8,
  ENDS = PIECES + 8
};

static char path[64];

static PetscErrorCode Pack(BVP4Function f, size_t *size, unsigned char **bytes)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4FunctionGetPackedSize(f, size));
  PetscCall(PetscMalloc1(*size, bytes));
  PetscCall(BVP4FunctionPack(f, *size, *bytes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectSame(BVP4Function f, BVP4Function g)
{
  unsigned char *bytes[2];
  size_t         size[2];

  PetscFunctionBeginUser;
  PetscCall(Pack(f, &size[0], &bytes[0]));
  PetscCall(Pack(g, &size[1], &bytes[1]));
  Expect(size[0] == size[1] && !memcmp(bytes[0], bytes[1], size[0]));
  for (PetscInt k = 0; k < 2; k++) PetscCall(PetscFree(bytes[k]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Open(MPI_Comm comm, const char name[], PetscFileMode mode, PetscViewer *viewer)
{
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  PetscCall(PetscViewerCreate(comm, viewer));
  PetscCall(PetscViewerSetType(*viewer, PETSCVIEWERBINARY));
  PetscCall(PetscViewerBinarySkipInfo(*viewer));
  PetscCall(PetscViewerFileSetMode(*viewer, mode));
  PetscCall(PetscViewerFileSetName(*viewer, name));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestFirstFormat(void)
{
  PetscViewer  viewer;
  BVP4Function f;
  PetscScalar  lambda;
  PetscReal    estimate;
  PetscBool    mode;

  PetscFunctionBeginUser;
  PetscCall(Open(PETSC_COMM_WORLD, FORMAT_1, FILE_MODE_READ, &viewer));
  if (PetscDefined(USE_REAL_DOUBLE)) {
    PetscCall(BVP4FunctionLoad(viewer, &f));
    PetscCall(CheckBeam(f));
    PetscCall(BVP4FunctionIsMode(f, &mode));
    PetscCall(BVP4FunctionGetErrorEstimate(f, &estimate));
    Expect(!mode && estimate > 0 && estimate < TOLERANCE);
    PetscCall(BVP4FunctionDestroy(&f));
    PetscCall(BVP4FunctionLoad(viewer, &f));
    PetscCall(BVP4FunctionGetEigenvalue(f, &lambda, NULL));
    ExpectSmall(PetscAbsScalar(lambda / PetscPowRealInt(PETSC_PI, 4) - 1), TOLERANCE);
    PetscCall(ExpectValue(f, BVP4_U, 0.25, 1, 1));
    PetscCall(BVP4FunctionDestroy(&f));
  } else ExpectError(BVP4FunctionLoad(viewer, &f), "another precision");
  PetscCall(PetscViewerDestroy(&viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Saved by all ranks, and loaded by all and by each alone. The second function takes over a megabyte, and grows toward an infinite end. */
static PetscErrorCode TestRoundTrip(BVP4Function beam)
{
  BVP4Function f[2] = {beam}, loaded;
  PetscViewer  viewer;
  BVP4         bvp;

  PetscFunctionBeginUser;
  PetscCall(State("u'''' - u'' = 0", "0, inf", "clamped(0); u'(inf) = 1", &bvp));
  PetscCall(BVP4SetPanelCount(bvp, 6400 / sizeof(PetscScalar)));
  PetscCall(Finish(&bvp, &f[1]));
  PetscCall(Open(PETSC_COMM_WORLD, path, FILE_MODE_WRITE, &viewer));
  for (PetscInt k = 0; k < 2; k++) PetscCall(PetscObjectView((PetscObject)f[k], viewer));
  PetscCall(PetscViewerDestroy(&viewer));
  for (PetscInt alone = 0; alone < 2; alone++) {
    PetscCall(Open(alone ? PETSC_COMM_SELF : PETSC_COMM_WORLD, path, FILE_MODE_READ, &viewer));
    for (PetscInt k = 0; k < 2; k++) {
      PetscCall(BVP4FunctionLoad(viewer, &loaded));
      PetscCall(ExpectSame(loaded, f[k]));
      PetscCall(k ? ExpectValue(loaded, BVP4_U, 1e6, 1e6 - 1, 1e6) : CheckBeam(loaded));
      PetscCall(BVP4FunctionDestroy(&loaded));
    }
    ExpectError(BVP4FunctionLoad(viewer, &loaded), "not a stored function");
    PetscCall(PetscViewerDestroy(&viewer));
  }
  PetscCall(BVP4FunctionDestroy(&f[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectRefusal(size_t size, const unsigned char bytes[], const char words[])
{
  PetscViewer  viewer;
  BVP4Function f;

  PetscFunctionBeginUser;
  ExpectError(BVP4FunctionUnpack(size, bytes, &f), words);
  PetscCall(Open(PETSC_COMM_WORLD, path, FILE_MODE_WRITE, &viewer));
  PetscCall(PetscViewerBinaryWrite(viewer, bytes, (PetscInt)size, PETSC_CHAR));
  PetscCall(PetscViewerDestroy(&viewer));
  PetscCall(Open(PETSC_COMM_WORLD, path, FILE_MODE_READ, &viewer));
  ExpectError(BVP4FunctionLoad(viewer, &f), words);
  Expect(!f);
  PetscCall(PetscViewerDestroy(&viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void PutWord(unsigned char bytes[], uint64_t word)
{
  for (int k = 0; k < 8; k++) bytes[k] = (unsigned char)(word >> (56 - 8 * k));
}

/* With a checksum that fits. */
static PetscErrorCode ExpectWordRefused(BVP4Function f, size_t place, uint64_t word, const char words[])
{
  uint64_t       hash = UINT64_C(14695981039346656037);
  unsigned char *bytes;
  size_t         size;

  PetscFunctionBeginUser;
  PetscCall(Pack(f, &size, &bytes));
  PutWord(bytes + place, word);
  for (size_t k = 0; k < size - 8; k++) hash = (hash ^ bytes[k]) * UINT64_C(1099511628211);
  PutWord(bytes + size - 8, hash);
  PetscCall(ExpectRefusal(size, bytes, words));
  PetscCall(PetscFree(bytes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestDamage(BVP4Function f)
{
  BVP4Function   copy;
  unsigned char *bytes;
  size_t         size;

  PetscFunctionBeginUser;
  PetscCall(Pack(f, &size, &bytes));
  PetscCall(BVP4FunctionUnpack(size, bytes, &copy));
  PetscCall(CheckBeam(copy));
  PetscCall(BVP4FunctionDestroy(&copy));
  ExpectError(BVP4FunctionPack(f, size - 1, bytes), "needs room");
  for (size_t k = 0; k < size; k += 1 + k / 16) {
    ExpectError(BVP4FunctionUnpack(k, bytes, &copy), k < FORMAT ? "not a stored function" : "cut short");
    bytes[k] ^= 4;
    ExpectError(BVP4FunctionUnpack(size, bytes, &copy), k < FORMAT ? "not a stored function" : "damaged");
    bytes[k] ^= 4;
  }
  PetscCall(ExpectRefusal(size - 1, bytes, "cut short"));
  PetscCall(ExpectRefusal(SIZE, bytes, "cut short"));
  bytes[size / 2] ^= 1;
  PetscCall(ExpectRefusal(size, bytes, "checksum"));
  PetscCall(PetscFree(bytes));
  PetscCall(ExpectWordRefused(f, FORMAT, 2, "has format 2"));
  PetscCall(ExpectWordRefused(f, SIZE, UINT64_MAX, "cut short"));
  PetscCall(ExpectWordRefused(f, SIZE, 3, "size cannot be 3"));
  PetscCall(ExpectWordRefused(f, REAL, 24 - sizeof(PetscReal), "another precision"));
  PetscCall(ExpectWordRefused(f, COMPLEX, !PetscDefined(USE_COMPLEX), PetscDefined(USE_COMPLEX) ? "damaged" : "is complex"));
  PetscCall(ExpectWordRefused(f, TERMS, 65, "terms cannot be 65"));
  PetscCall(ExpectWordRefused(f, PIECES, UINT64_C(1) << 40, "pieces cannot be"));
  PetscCall(ExpectWordRefused(f, PIECES, 0, "pieces cannot be 0"));
  PetscCall(ExpectWordRefused(f, PIECES, 20, "damaged"));
  PetscCall(ExpectWordRefused(f, ENDS + sizeof(PetscReal), UINT64_MAX, "do not make up its interval"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestDescription(BVP4Function f)
{
  char         text[512] = "";
  PetscViewer  viewer;
  BVP4Function none;
  FILE        *file;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  PetscCall(PetscViewerASCIIOpen(PETSC_COMM_WORLD, path, &viewer));
  PetscCall(BVP4FunctionView(f, viewer));
  ExpectError(BVP4FunctionLoad(viewer, &none), "binary viewer");
  PetscCall(PetscViewerDestroy(&viewer));
  if (PetscGlobalRank) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFOpen(PETSC_COMM_SELF, path, "r", &file));
  (void)!fread(text, 1, sizeof(text) - 1, file);
  PetscCall(PetscFClose(PETSC_COMM_SELF, file));
  Expect(strstr(text, "a solution of a beam on [0, 1]"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  BVP4Function beam;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscSNPrintf(path, sizeof(path), "stored_by_%d.bin", PetscGlobalSize));
  PetscCall(TestFirstFormat());
  PetscCall(SolveBeam(&beam));
  PetscCall(TestRoundTrip(beam));
  PetscCall(TestDamage(beam));
  PetscCall(TestDescription(beam));
  PetscCall(BVP4FunctionDestroy(&beam));
  PetscCall(PetscFinalize());
  return 0;
}
