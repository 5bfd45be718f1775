/* The command line. PETSc would take a value that begins with a minus for the next option, so the command reads it itself. */
#include "cli/command.h"
#include <ctype.h>
#include <unistd.h>

static BVP4Argument Next(int argc, char *argv[], int *next)
{
  char        *word = argv[(*next)++], *equals = strchr(word, '=');
  BVP4Argument argument = {word + !strncmp(word, "--", 2), NULL};

  if (word[0] != '-') return (BVP4Argument){NULL, word};
  if (!strcmp(word, "-h")) argument.name = "-help";
  if (equals) {
    *equals = 0;
    argument.value = equals + 1;
  } else if (*next < argc && BVP4CommandIsValue(argument.name, argv[*next])) argument.value = argv[(*next)++];
  return argument;
}

/* Whether PETSc gets the argument as it starts, as -log_view and -malloc_debug need. */
static PetscBool IsEarly(BVP4Argument argument)
{
  static const char *const own[] = {"-bvp", "-eps_", "-st_", "-help", "-version"};

  if (!argument.name || !isalpha((unsigned char)argument.name[1]) || !strcasecmp(argument.name, "-options_file")) return PETSC_FALSE;
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(own); k++)
    if (!strncasecmp(argument.name, own[k], strlen(own[k]))) return PETSC_FALSE;
  return PETSC_TRUE;
}

void BVP4CommandSplit(int argc, char *argv[], int *count, BVP4Argument arguments[], int *nearly, char *early[])
{
  static char quiet[] = "-no_signal_handler"; /* an interrupt or a closed pipe needs no traceback */

  *count = *nearly = 0;
  early[(*nearly)++] = argv[0];
  early[(*nearly)++] = quiet;
  for (int next = 1; next < argc;) {
    const BVP4Argument argument = Next(argc, argv, &next);

    arguments[(*count)++] = argument;
    if (!IsEarly(argument)) continue;
    early[(*nearly)++] = (char *)argument.name;
    if (argument.value) early[(*nearly)++] = (char *)argument.value;
  }
}

/* A stray word after a value is more likely the rest of that value than a file. */
static PetscErrorCode CheckStrayWord(BVP4Argument before, const char word[])
{
  int stray = before.name && before.value && !strpbrk(word, "./") && access(word, F_OK);

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Bcast(&stray, 1, MPI_INT, 0, PETSC_COMM_WORLD));
  PetscCheck(!stray, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT,
             "\"%.40s\" is neither an option nor a file; if it belongs to the value of %.80s, put quotes around that value", word,
             before.name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CommandInsertAll(int count, const BVP4Argument arguments[])
{
  PetscBool logged, logs;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsHasName(NULL, NULL, "-log_view", &logged));
  for (int k = 0; k < count; k++) {
    PetscBool read = PETSC_FALSE;

    if (k && !arguments[k].name) PetscCall(CheckStrayWord(arguments[k - 1], arguments[k].value));
    if (IsEarly(arguments[k])) PetscCall(PetscOptionsUsed(NULL, arguments[k].name + 1, &read));
    PetscCall(BVP4CommandInsert(arguments[k], "", 0));
    if (read) PetscCall(PetscOptionsHasName(NULL, NULL, arguments[k].name, &read)); /* it still counts as read */
  }
  PetscCall(PetscOptionsHasName(NULL, NULL, "-log_view", &logs));
  if (logs && !logged) PetscCall(PetscLogDefaultBegin());
  PetscFunctionReturn(PETSC_SUCCESS);
}
