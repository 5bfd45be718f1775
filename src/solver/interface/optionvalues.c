/* PETSc would pass over an empty value, would not name the option that is wrong, and leaks if it fails inside a list of options. */
#include "solver/interface/optionvalues.h"
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

PetscErrorCode BVP4OptionsFindValue_Private(BVP4 bvp, const char name[], const char *value[])
{
  PetscObject object = (PetscObject)bvp;
  PetscBool   set;

  PetscFunctionBegin;
  PetscCall(PetscOptionsFindPair(object->options, object->prefix, name, value, &set));
  if (!set) *value = NULL;
  PetscCheck(!set || (*value && **value), object->comm, PETSC_ERR_USER_INPUT,
             "-%s%s has no value. PETSc takes a value that begins with a minus and a letter for the next option: put a space before "
             "the minus, inside the quotes",
             object->prefix ? object->prefix : "", name + 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* PETSc would let a huge count wrap around, and would take -1 and -2 for PETSC_DETERMINE and PETSC_DEFAULT. */
static PetscErrorCode CheckNumber(BVP4 bvp, const char name[], PetscBool whole)
{
  const char *prefix = ((PetscObject)bvp)->prefix ? ((PetscObject)bvp)->prefix : "", *value;
  char       *end;
  double      number;

  PetscFunctionBegin;
  PetscCall(BVP4OptionsFindValue_Private(bvp, name, &value));
  if (!value) PetscFunctionReturn(PETSC_SUCCESS);
  number = whole ? (double)strtoll(value, &end, 10) : strtod(value, &end);
  PetscCheck(end > value && !*end && isfinite(number), BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT, "-%s%s needs %s, not \"%.40s\"", prefix,
             name + 1, whole ? "a whole number in plain digits" : "a finite number", value);
  PetscCheck(number >= 0, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT, "-%s%s cannot be negative, and it is %.40s", prefix, name + 1,
             value);
  PetscCheck(!whole || number <= INT_MAX, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT, "-%s%s %.40s is past the limit of %d for any count",
             prefix, name + 1, value, INT_MAX);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* `choices` is as PetscOptionsEnum() takes it: the names, two more strings, and NULL. */
static PetscErrorCode CheckChoice(BVP4 bvp, const char name[], const char *const choices[])
{
  const char *prefix = ((PetscObject)bvp)->prefix, *value;
  char        list[128] = "";
  PetscBool   found = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(BVP4OptionsFindValue_Private(bvp, name, &value));
  for (PetscInt i = 0; value && !found && choices[i + 2]; i++) {
    PetscCall(PetscStrcasecmp(value, choices[i], &found));
    if (i) PetscCall(PetscStrlcat(list, choices[i + 3] ? ", " : " or ", sizeof(list)));
    PetscCall(PetscStrlcat(list, choices[i], sizeof(list)));
  }
  PetscCheck(!value || found, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT, "-%s%s takes %s, not \"%.40s\"", prefix ? prefix : "", name + 1,
             list, value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OptionsCheckFlag_Private(BVP4 bvp, const char name[])
{
  const char *const words[] = {"true", "yes", "on", "1", "false", "no", "off", "0"};
  PetscObject       object = (PetscObject)bvp;
  const char       *value;
  PetscBool         set, known = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(PetscOptionsFindPair(object->options, object->prefix, name, &value, &set));
  if (!set || !value || !*value) PetscFunctionReturn(PETSC_SUCCESS);
  for (size_t i = 0; !known && i < PETSC_STATIC_ARRAY_LENGTH(words); i++) PetscCall(PetscStrcasecmp(value, words[i], &known));
  PetscCheck(known, object->comm, PETSC_ERR_USER_INPUT, "-%s%s takes true or false, not \"%.40s\"", object->prefix ? object->prefix : "",
             name + 1, value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Returns errno if PETSc could not open the file of this viewer, given without its type, or else 0. */
static int TryViewerFile(const char rest[])
{
  char        path[PETSC_MAX_PATH_LEN];
  struct stat status;
  FILE       *file;

  (void)snprintf(path, sizeof(path), "%.*s", (int)strcspn(rest, ":"), rest);
  if (!path[0] || !strcmp(path, "stdout") || !strcmp(path, "stderr") || strchr(path, '$')) return 0; /* PETSc's to interpret */
  if (!stat(path, &status)) return S_ISDIR(status.st_mode) ? EISDIR : access(path, W_OK) ? errno : 0;
  file = fopen(path, "wx");
  if (!file) return errno == EEXIST ? 0 : errno;
  (void)fclose(file);
  (void)remove(path);
  return 0;
}

/* On a file that it cannot open, PETSc would fail on rank 0 alone and leave the others waiting. */
static PetscErrorCode CheckViewer(BVP4 bvp, const char name[])
{
  PetscObject object = (PetscObject)bvp;
  const char *prefix = object->prefix ? object->prefix : "", *value;
  size_t      type;
  PetscBool   set;
  PetscMPIInt rank;
  int         failure = 0;

  PetscFunctionBegin;
  PetscCall(PetscOptionsFindPair(object->options, object->prefix, name, &value, &set));
  if (!set || !value) PetscFunctionReturn(PETSC_SUCCESS);
  type = strcspn(value, ":");
  PetscCheck(!type || (type == strlen(PETSCVIEWERASCII) && !strncmp(value, PETSCVIEWERASCII, type)), object->comm, PETSC_ERR_USER_INPUT,
             "-%s%s takes no value, or an ASCII viewer such as :FILE, not \"%.40s\"", prefix, name + 1, value);
  if (!value[type]) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCallMPI(MPI_Comm_rank(object->comm, &rank));
  if (rank == 0) failure = TryViewerFile(value + type + 1);
  PetscCallMPI(MPI_Bcast(&failure, 1, MPI_INT, 0, object->comm));
  PetscCheck(!failure, object->comm, PETSC_ERR_FILE_OPEN, "-%s%s cannot write to %.200s: %s", prefix, name + 1, value + type + 1,
             strerror(failure));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OptionsCheck_Private(BVP4 bvp)
{
  const char *const counts[] = {"-bvp4_n",          "-bvp4_m",           "-bvp4_geometric_split",
                                "-bvp4_max_panels", "-bvp4_scan_points", "-bvp4_correction_max_it"};
  const char *const reals[] = {"-bvp4_geometric_ratio", "-bvp4_tol", "-bvp4_correction_tol"};
  const char       *type;

  PetscFunctionBegin;
  PetscCall(BVP4OptionsFindValue_Private(bvp, "-bvp4_type", &type));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(counts); i++) PetscCall(CheckNumber(bvp, counts[i], PETSC_TRUE));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(reals); i++) PetscCall(CheckNumber(bvp, reals[i], PETSC_FALSE));
  PetscCall(CheckChoice(bvp, "-bvp4_partition", BVP4PartitionTypes));
  PetscCall(CheckChoice(bvp, "-bvp4_geometric_toward", BVP4Towards));
  PetscCall(CheckChoice(bvp, "-bvp4_local_type", BVP4LocalTypes));
  PetscCall(CheckChoice(bvp, "-bvp4_kernel", BVP4KernelTypes));
  PetscCall(BVP4OptionsCheckFlag_Private(bvp, "-bvp4_error_if_not_converged"));
  PetscCall(BVP4OptionsCheckFlag_Private(bvp, "-bvp4_monitor_cancel"));
  PetscCall(CheckViewer(bvp, "-bvp4_view"));
  PetscCall(CheckViewer(bvp, "-bvp4_converged_reason"));
  PetscCall(CheckViewer(bvp, "-bvp4_monitor"));
  PetscCall(CheckViewer(bvp, "-bvp4_match_mat_view"));
  PetscCall(CheckViewer(bvp, "-bvp4_local_mat_view"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const char *BVP4SplitAssignment_Private(const char text[], size_t size, char name[])
{
  const char  *spaces = " \t\r\n", *first = text + strspn(text, spaces);
  const size_t length = strcspn(first, " \t\r\n=");
  const char  *rest = first + length + strspn(first + length, spaces);

  if (*rest != '=' || !length || length >= size) return NULL;
  memcpy(name, first, length);
  name[length] = 0;
  return rest + 1 + strspn(rest + 1, spaces);
}
