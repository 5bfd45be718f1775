/* What the command must not lose in silence: the options files that it has read, and what it has printed. */
#include "cli/command.h"
#include <sys/stat.h>

enum {
  REMEMBERED = 256 /* of the latest options files */
};

static struct stat inputs[REMEMBERED];
static size_t      ninputs;

void BVP4CommandNoteInput(const char path[])
{
  struct stat file;

  if (!stat(path, &file) && S_ISREG(file.st_mode)) inputs[ninputs++ % REMEMBERED] = file;
}

/* Whether some field of type:file:format:mode is an options file. */
static PetscBool NamesInput(const char viewer[])
{
  while (viewer && *viewer) {
    const size_t length = strcspn(viewer, ":");
    char         path[PETSC_MAX_PATH_LEN];
    struct stat  file;

    (void)snprintf(path, sizeof path, "%.*s", (int)length, viewer);
    viewer += length + (viewer[length] == ':');
    if (stat(path, &file)) continue;
    for (size_t k = 0; k < PetscMin(ninputs, (size_t)REMEMBERED); k++)
      if (inputs[k].st_dev == file.st_dev && inputs[k].st_ino == file.st_ino) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

PetscErrorCode BVP4CommandSpareInputs(void)
{
  static const char *const outputs[] = {"-bvp4_view_solution", "-bvp4_view_reactions",   "-bvp4_view_eigenvalues", "-bvp4_plot",
                                        "-bvp4_view",          "-bvp4_converged_reason", "-bvp4_monitor"};

  PetscFunctionBegin;
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(outputs); k++) {
    const char *value;
    PetscBool   given;
    int         clash;

    PetscCall(PetscOptionsFindPair(NULL, NULL, outputs[k], &value, &given));
    if (!given) continue;
    clash = NamesInput(value);
    PetscCallMPI(MPI_Bcast(&clash, 1, MPI_INT, 0, PETSC_COMM_WORLD));
    PetscCheck(!clash, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "%s %.200s would overwrite an options file", outputs[k], value);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CommandCheckPrinted(void)
{
  int failed = fflush(PETSC_STDOUT) || ferror(PETSC_STDOUT);

  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(&failed, 1, MPI_INT, 0, PETSC_COMM_WORLD));
  PetscCheck(!failed, PETSC_COMM_WORLD, PETSC_ERR_FILE_WRITE, "Cannot write to standard output");
  PetscFunctionReturn(PETSC_SUCCESS);
}
