/* What the command must not lose in silence: the options files that it has read, and what it has printed. */
#include "cli/command.h"
#include "onward.h"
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

static PetscBool IsInput(const char path[])
{
  struct stat file;

  if (stat(path, &file)) return PETSC_FALSE;
  for (size_t k = 0; k < PetscMin(ninputs, (size_t)REMEMBERED); k++)
    if (inputs[k].st_dev == file.st_dev && inputs[k].st_ino == file.st_ino) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* No field of type:file:format:mode may name an options file, once its variables are replaced. */
static PetscErrorCode SpareInputs(const char option[], const char viewer[])
{
  PetscFunctionBeginUser;
  for (const char *rest = viewer; *rest; rest += strspn(rest, ":")) {
    const size_t length = strcspn(rest, ":");
    char         field[PETSC_MAX_PATH_LEN], path[PETSC_MAX_PATH_LEN];
    int          clash;

    (void)snprintf(field, sizeof field, "%.*s", (int)length, rest);
    rest += length;
    for (const char *p = field; (p = strstr(p, "${")); p++) /* PetscStrreplace() would crash, also in the viewers of the logs */
      PetscCheck(strchr(p, '}'), PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "%s: the ${ in %.200s has no closing }", option, field);
    PetscCall(PetscStrreplace(PETSC_COMM_WORLD, field, path, sizeof path));
    clash = IsInput(path);
    PetscCallMPI(MPI_Bcast(&clash, 1, MPI_INT, 0, PETSC_COMM_WORLD));
    PetscCheck(!clash, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "%s %.200s would overwrite an options file", option, viewer);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CommandSpareInputs(void)
{
  static const char *const outputs[] = {"-bvp4_view_solution", "-bvp4_view_reactions", "-bvp4_view_eigenvalues",
                                        "-bvp4_view_sweep",    "-bvp4_view_envelope",  "-bvp4_view_summary",
                                        "-bvp4_plot",          "-bvp4_view",           "-bvp4_converged_reason",
                                        "-bvp4_monitor",       "-bvp4_match_mat_view", "-bvp4_local_mat_view"};

  PetscFunctionBeginUser;
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(outputs); k++) {
    const char *value;
    PetscBool   given;

    PetscCall(PetscOptionsFindPair(NULL, NULL, outputs[k], &value, &given));
    if (given && value) PetscCall(SpareInputs(outputs[k], value));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Print(FILE *file, const char format[], va_list arguments)
{
  return file == PETSC_STDOUT ? BVP4PrintOnward_Private(file, format, arguments) : PetscVFPrintfDefault(file, format, arguments);
}

void BVP4CommandDeferPrintErrors(void)
{
  PetscVFPrintf = Print;
}

PetscErrorCode BVP4CommandCheckPrinted(void)
{
  int failed = fflush(PETSC_STDOUT) || ferror(PETSC_STDOUT);

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Bcast(&failed, 1, MPI_INT, 0, PETSC_COMM_WORLD));
  PetscCheck(!failed, PETSC_COMM_WORLD, PETSC_ERR_FILE_WRITE, "Cannot write to standard output");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool BVP4CommandWantsText(void)
{
  const char *value = NULL;
  PetscBool   given = PETSC_FALSE;

  if (PetscOptionsFindPair(NULL, NULL, "-bvp4_view_summary", &value, &given) || !given) return PETSC_TRUE;
  return (PetscBool)(value && value[0] && strcmp(value, "/dev/stdout") != 0 && strcmp(value, ":stdout") != 0);
}
