/* The command's options: which exist, which take a value, and what a misspelt one may have meant. */
#include "cli/command.h"
#include <ctype.h>

typedef enum {
  OPTIONAL, /* a flag or a viewer; also any option of PETSc's */
  TEXT,
  INTEGER,
  REAL
} Kind;

typedef struct {
  const char *name;
  Kind        kind;
} Option;

/* A -bvp4_ option need not be here. Any other is taken to have text for a value unless it is a viewer, and exists if the library reads it. */
static const Option options[] = {
  {"-bvp4_equation", TEXT},
  {"-bvp4_conditions", TEXT},
  {"-bvp4_interval", TEXT},
  {"-bvp4_define", TEXT},
  {"-bvp4_set", TEXT},
  {"-bvp4_tables", TEXT},
  {"-bvp4_type", TEXT},
  {"-bvp4_n", INTEGER},
  {"-bvp4_m", INTEGER},
  {"-bvp4_partition", TEXT},
  {"-bvp4_breakpoints", TEXT},
  {"-bvp4_geometric_toward", TEXT},
  {"-bvp4_geometric_ratio", REAL},
  {"-bvp4_geometric_split", INTEGER},
  {"-bvp4_tol", REAL},
  {"-bvp4_max_panels", INTEGER},
  {"-bvp4_scan_points", INTEGER},
  {"-bvp4_correction_tol", REAL},
  {"-bvp4_correction_max_it", INTEGER},
  {"-bvp4_local_type", TEXT},
  {"-bvp4_kernel", TEXT},
  {"-bvp4_monitor", OPTIONAL},
  {"-bvp4_monitor_cancel", OPTIONAL},
  {"-bvp4_view", OPTIONAL},
  {"-bvp4_converged_reason", OPTIONAL},
  {"-bvp4_error_if_not_converged", OPTIONAL},
  {"-bvp4_sample", INTEGER},
  {"-bvp4_sample_points", TEXT},
  {"-bvp4_view_solution", OPTIONAL},
  {"-bvp4_view_reactions", OPTIONAL},
  {"-bvp4_view_eigenvalues", OPTIONAL},
  {"-bvp4_view_sweep", OPTIONAL},
  {"-bvp4_view_envelope", OPTIONAL},
  {"-bvp4_view_summary", OPTIONAL},
  {"-bvp4_sample_peaks", OPTIONAL},
  {"-bvp4_sweep", TEXT},
  {"-bvp4_gradient", TEXT},
  {"-bvp4_gradient_by", TEXT},
  {"-bvp4_output", TEXT},
  {"-bvp4_normalize", TEXT},
  {"-bvp4_guess", TEXT},
  {"-bvp4_unknowns", TEXT},
  {"-bvp4_continue", TEXT},
  {"-bvp4_continue_max_points", INTEGER},
  {"-bvp4_title", TEXT},
  {"-bvp4_units", TEXT},
  {"-bvp4_plot_downward", OPTIONAL},
  {"-bvp4_plot", TEXT},
  {"-bvp4_local_mat_view", OPTIONAL},
  {"-bvp4_match_mat_view", OPTIONAL},
  {"-bvp4_match_ksp_type", TEXT},
  {"-bvp4_match_pc_type", TEXT},
  {"-bvp4_match_pc_factor_mat_solver_type", TEXT},
  {"-eps_nev", INTEGER},
  {"-eps_target", TEXT},
  {"-eps_tol", REAL},
  {"-options_file", TEXT},
};

enum {
  OPTIONS = PETSC_STATIC_ARRAY_LENGTH(options),
  LONGEST = 64, /* of the names that are compared */
  SLIP = 2      /* a name this near to a known one is refused at once, before the lack of that option can cause another error */
};

/* The options that were left for the library to judge, each as a line of its name, a space and where it stood. */
static char unlisted[4 * PETSC_MAX_PATH_LEN];

static PetscBool StartsWith(const char text[], const char start[])
{
  return (PetscBool)!strncasecmp(text, start, strlen(start));
}

static const Option *Find(const char name[])
{
  for (int k = 0; k < OPTIONS; k++)
    if (!strcasecmp(name, options[k].name)) return &options[k];
  return NULL;
}

/* PETSc reads these as it starts or ends. */
static PetscBool IsSystemOption(const char name[])
{
  static const char *const starts[] = {"-log_",      "-malloc",     "-options_", "-memory_",        "-objects_",
                                       "-info",      "-help",       "-version",  "-citations",      "-no_signal_handler",
                                       "-on_error_", "-checkstack", "-mpidump",  "-get_total_flops"};

  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(starts); k++)
    if (StartsWith(name, starts[k])) return PETSC_TRUE;
  return PETSC_FALSE;
}

PetscBool BVP4CommandIsSurelyOption(const char word[])
{
  if (StartsWith(word, "--")) word++;
  return (PetscBool)(StartsWith(word, "-bvp") || StartsWith(word, "-snes_") ||
                     (StartsWith(word, "-eps_") && strspn(word + 5, "abcdefghijklmnopqrstuvwxyz") >= 3) || IsSystemOption(word));
}

PetscBool BVP4CommandIsValue(const char name[], const char word[])
{
  const Option *option = Find(name);
  const char   *suffix = word ? strrchr(word, '.') : NULL;

  if (!word || BVP4CommandIsSurelyOption(word)) return PETSC_FALSE;
  if (option && option->kind != OPTIONAL) return PETSC_TRUE;
  if (suffix && !strcmp(suffix, ".opts") && !strchr(word, ':')) return PETSC_FALSE;
  if (!option && StartsWith(name, "-bvp4_") && !StartsWith(name, "-bvp4_match_") && !StartsWith(name, "-bvp4_view")) return PETSC_TRUE;
  return (PetscBool)(word[0] != '-' || !isalpha((unsigned char)word[strspn(word, "-")]));
}

/* The fewest insertions, deletions and replacements that turn s into t. */
static int Distance(const char s[], const char t[])
{
  const int length = (int)strlen(t);
  int       row[LONGEST + 1] = {0};

  for (int j = 0; j <= length; j++) row[j] = j;
  for (int i = 0; s[i] && i < LONGEST; i++) {
    int diagonal = row[0]++;

    for (int j = 1; j <= length; j++) {
      const int replaced = diagonal + (tolower((unsigned char)s[i]) != t[j - 1]);

      diagonal = row[j];
      row[j] = PetscMin(replaced, PetscMin(row[j], row[j - 1]) + 1);
    }
  }
  return row[length];
}

/* Takes a known option for the best if a wrong name is nearer to it: mistyped, without its prefix, or cut short or carried on. */
static void Consider(const char name[], const char known[], int *least, char best[LONGEST])
{
  const char *stem = strchr(known, '_') + 1;
  int         distance = Distance(name, known);

  if (2 * distance > (int)strlen(stem) + 1) distance = LONGEST;
  if (!strcasecmp(name + 1, stem)) distance = 0;
  if (distance > 3 && strlen(stem) >= 3 && strlen(name) >= 8 &&
      (StartsWith(known, name) || !strncasecmp(name, known, 11) || StartsWith(name, known)))
    distance = 3;
  if (distance >= *least) return;
  *least = distance;
  (void)snprintf(best, LONGEST, "%s", known);
}

/* The option of the list or of the help that a wrong name is nearest to, if it is near. It lasts until the next call. */
static const char *Suggest(const char name[])
{
  static char best[LONGEST];
  int         least = 4;

  for (int k = 0; k < OPTIONS; k++) Consider(name, options[k].name, &least, best);
  for (const char *p = strstr(BVP4CommandSummary(), "-bvp4_"); p; p = strstr(p + 1, "-bvp4_")) {
    char known[LONGEST];

    (void)snprintf(known, sizeof known, "%.*s", (int)strcspn(p, " \n"), p);
    Consider(name, known, &least, best);
  }
  return least < 4 ? best : NULL;
}

static PetscErrorCode Refuse(const char name[], const char where[])
{
  const char *meant = Suggest(name);

  PetscFunctionBeginUser;
  PetscCheck(!meant || !strcasecmp(meant, name), PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "%sUnknown option %.80s; did you mean %s?", where,
             name, meant);
  SETERRQ(PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "%sUnknown option %.80s; bvp4 -help all lists the options", where, name);
}

/* Whether the name is meant for bvp4 but is surely none of its options. Those of the match are PETSc's to judge. */
static PetscBool IsMisspelt(const char name[])
{
  const char *meant;

  if (Find(name) || StartsWith(name, "-bvp4_match_") || StartsWith(name, "-eps_") || StartsWith(name, "-snes_")) return PETSC_FALSE;
  meant = Suggest(name);
  if (StartsWith(name, "-bvp4_")) return (PetscBool)(meant && strcasecmp(meant, name) != 0 && Distance(name, meant) <= SLIP);
  return (PetscBool)(StartsWith(name, "-bvp") || (meant && StartsWith(meant, "-bvp4_")));
}

/* PETSc would not name the option, would let a huge integer wrap around, and would not take 1e6 for one. */
static PetscErrorCode CheckValue(const Option *option, const char where[], const char *value[], char plain[32])
{
  char  *end;
  double number;

  PetscFunctionBeginUser;
  if (option->kind == OPTIONAL) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCheck(*value && (*value)[0], PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "%s%s needs a value", where, option->name);
  if (option->kind == TEXT) PetscFunctionReturn(PETSC_SUCCESS);
  number = strtod(*value, &end);
  PetscCheck(end > *value && !*end && isfinite(number), PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "%s%s needs a finite number, not \"%.40s\"",
             where, option->name, *value);
  if (option->kind == REAL) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCheck(fabs(number) <= INT_MAX, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "%s%s %.40s is past the limit of %d for any count", where,
             option->name, *value, INT_MAX);
  PetscCheck(number == (int)number, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "%s%s needs a whole number, not %.40s", where, option->name,
             *value);
  (void)snprintf(plain, 32, "%d", (int)number);
  *value = plain;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CommandInsertOption(BVP4Argument argument, const char where[])
{
  const Option *option = Find(argument.name);
  const size_t  length = strlen(unlisted);
  char          plain[32];

  PetscFunctionBeginUser;
  PetscCheck(isalpha((unsigned char)argument.name[1]), PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT,
             "%s\"%.40s\" is not an option; put quotes around a value that holds spaces", where, argument.name);
  if (IsMisspelt(argument.name)) PetscCall(Refuse(argument.name, where));
  if (option) PetscCall(CheckValue(option, where, &argument.value, plain));
  else (void)snprintf(unlisted + length, sizeof unlisted - length, "\n%s %s", argument.name, where);
  if (!strcasecmp(argument.name, "-bvp4_sample")) PetscCall(PetscOptionsClearValue(NULL, "-bvp4_sample_points"));
  if (!strcasecmp(argument.name, "-bvp4_define")) PetscCall(BVP4CommandNoteDefinitions());
  PetscCall(PetscOptionsSetValue(NULL, argument.name, argument.value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets `name` to the first unread option after `*position` that passes the test, or to nothing. */
static PetscErrorCode NextUnread(PetscBool (*test)(const char name[]), PetscInt *position, char name[LONGEST])
{
  PetscInt count;
  char   **names, **values;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
  for (name[0] = 0; !name[0] && *position < count; ++*position) {
    (void)snprintf(name, LONGEST, "-%s", names[*position]);
    if (!test(name)) name[0] = 0;
  }
  PetscCall(PetscOptionsLeftRestore(NULL, &count, &names, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsUnknown(const char name[])
{
  return (PetscBool)(StartsWith(name, "-bvp4_") && !StartsWith(name, "-bvp4_match_") && !Find(name));
}

static PetscBool IsOfMatch(const char name[])
{
  return StartsWith(name, "-bvp4_match_");
}

static PetscBool IsForeign(const char name[])
{
  return (PetscBool)(!StartsWith(name, "-bvp4_") && !IsSystemOption(name));
}

PetscErrorCode BVP4CommandCheckNames(void)
{
  PetscInt position = 0;
  char     name[LONGEST], key[LONGEST + 2], *where;

  PetscFunctionBeginUser;
  PetscCall(NextUnread(IsUnknown, &position, name));
  if (!name[0]) PetscFunctionReturn(PETSC_SUCCESS);
  (void)snprintf(key, sizeof key, "\n%s ", name);
  where = strstr(unlisted, key);
  if (where) where[1 + strcspn(where + 1, "\n")] = 0;
  PetscCall(Refuse(name, where ? where + strlen(key) : ""));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CommandCheckUnused(void)
{
  PetscInt position = 0;
  char     name[LONGEST];

  PetscFunctionBeginUser;
  PetscCall(NextUnread(IsOfMatch, &position, name));
  PetscCallMPI(MPI_Bcast(name, LONGEST, MPI_CHAR, 0, PETSC_COMM_WORLD)); /* a rank without panels may read fewer */
  if (name[0] && !Find(name) && Suggest(name) && Distance(name, Suggest(name)) < 3) PetscCall(Refuse(name, ""));
  PetscCheck(!name[0], PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT,
             "The solver of the match has no option %s; check its spelling and -bvp4_match_pc_type", name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CommandWarnUnused(BVP4 bvp)
{
  PetscInt          position = 0;
  char              name[LONGEST];
  BVP4PartitionType partition;

  PetscFunctionBeginUser;
  PetscCall(BVP4GetPartitionType(bvp, &partition));
  for (int k = 0; k < OPTIONS && partition != BVP4_PARTITION_GEOMETRIC; k++) {
    PetscBool given = PETSC_FALSE;

    if (strstr(options[k].name, "_geometric_")) PetscCall(PetscOptionsHasName(NULL, NULL, options[k].name, &given));
    if (given)
      PetscCall(
        PetscPrintf(PETSC_COMM_WORLD, "warning: the option %s was not used; it needs -bvp4_partition geometric\n", options[k].name));
  }
  do {
    PetscCall(NextUnread(IsForeign, &position, name));
    if (name[0]) PetscCall(PetscPrintf(PETSC_COMM_WORLD, "warning: the option %s was not used\n", name));
  } while (name[0]);
  PetscFunctionReturn(PETSC_SUCCESS);
}
