/* A second -bvp4_define replaces the first, where its author often meant to change one constant. */
#include "cli/command.h"
#include <ctype.h>

/* The definitions that were replaced, each after a semicolon. Those that do not fit only go without advice. */
static char dropped[1 << 16];

PetscErrorCode BVP4CommandNoteDefinitions(void)
{
  const size_t length = strlen(dropped);
  const char  *earlier;
  PetscBool    set;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsFindPair(NULL, NULL, "-bvp4_define", &earlier, &set));
  if (set && earlier) (void)snprintf(dropped + length, sizeof dropped - length, ";%s", earlier);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether "name =" or "name(x) =" follows a separator. */
static PetscBool Defines(const char definitions[], const char name[], size_t length)
{
  static const char blanks[] = " \t\n";

  for (const char *p = definitions; p; p = strpbrk(p + 1, ";,")) {
    const char *word = p + strspn(p, ";, \t\n"), *after;

    if (!*word) break;
    if (strncmp(word, name, length) != 0) continue;
    after = word + length + strspn(word + length, blanks);
    if (*after == '(') after += strcspn(after, ")");
    if (after[strspn(after, ") \t\n")] == '=') return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

void BVP4CommandExplainDropped(const char message[])
{
  const char *name = strchr(message, '\''), *present = NULL;
  size_t      length;
  PetscBool   set;

  if (!dropped[0] || !name || !(strstr(message, "unknown name '") || strstr(message, "' is not a constant of"))) return;
  length = strcspn(++name, "'");
  if (!Defines(dropped, name, length)) return;
  if (PetscOptionsFindPair(NULL, NULL, "-bvp4_define", &present, &set) || (set && Defines(present, name, length))) return;
  (void)fprintf(stderr,
                "%.*s was in an earlier -bvp4_define, which a later one replaces whole. To change some constants and keep the rest, use "
                "-bvp4_set\n",
                (int)length, name);
}
