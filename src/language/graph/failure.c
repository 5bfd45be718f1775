/* The first failure of a graph: its message, the caret under its place, and the limits that cause one. */
#include "language/graph/failure.h"
#include <locale.h>
#include <stdarg.h>
#include <stdint.h>
#if defined(__APPLE__)
  #include <xlocale.h>
#endif

enum {
  CONTEXT = 60 /* bytes shown on either side of the caret */
};

void BVP4GraphSource_Private(Graph *g, const char option[], const char text[])
{
  if (!text) return;
  if (strnlen(text, MAX_TEXT_BYTES + 1) > MAX_TEXT_BYTES) Fail(g, NULL, "%s is longer than the limit of %d bytes", option, MAX_TEXT_BYTES);
  g->source[g->nsources].option = option;
  g->source[g->nsources++].text = text;
}

/* Writes the text around `at` on one line, and a caret under `at` on the next. */
static void Excerpt(const char text[], const char *at, char out[], size_t size)
{
  const char *from = at - PetscMin(at - text, CONTEXT), *to = at + strnlen(at, CONTEXT);
  char        line[2 * CONTEXT + 1];
  int         length = 0, column = 0;

  while (from < at && ContinuesCharacter(*from)) from++;
  while (to > at && ContinuesCharacter(*to)) to--;
  for (const char *p = from; p < to; p++) {
    line[length++] = (char)((unsigned char)*p < ' ' || *p == 0x7F ? ' ' : *p);
    if (p < at && !ContinuesCharacter(*p)) column++;
  }
  line[length] = 0;
  (void)snprintf(out, size, "\n  %s%s%s\n  %*s^", from > text ? "..." : "", line, *to ? "..." : "", column + (from > text ? 3 : 0), "");
}

/* The locale is changed for this thread only. */
static PETSC_ATTRIBUTE_FORMAT(3, 0) void FormatList(char text[], size_t size, const char format[], va_list arguments)
{
  locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), previous = uselocale(plain);

  (void)vsnprintf(text, size, format, arguments); // NOLINT(clang-analyzer-valist.Uninitialized): the callers start the list
  (void)uselocale(previous);
  if (plain) freelocale(plain);
}

void BVP4Format_Private(char text[], size_t size, const char format[], ...)
{
  va_list arguments;

  va_start(arguments, format);
  FormatList(text, size, format, arguments);
  va_end(arguments);
}

void BVP4GraphFail_Private(Graph *g, const char *at, const char format[], ...)
{
  char    cause[MESSAGE_BYTES - 6 * CONTEXT], excerpt[4 * CONTEXT];
  va_list arguments;

  if (g->failed) return;
  g->failed = PETSC_TRUE;
  va_start(arguments, format);
  FormatList(cause, sizeof(cause), format, arguments);
  va_end(arguments);
  (void)snprintf(g->message, sizeof(g->message), "%s", cause);
  for (int k = 0; at && k < g->nsources; k++) {
    if ((uintptr_t)at - (uintptr_t)g->source[k].text > strlen(g->source[k].text)) continue;
    Excerpt(g->source[k].text, at, excerpt, sizeof(excerpt));
    (void)snprintf(g->message, sizeof(g->message), "%.100s: %s%s", g->source[k].option, cause, excerpt);
    break;
  }
}

PetscErrorCode BVP4GraphRaise_Private(MPI_Comm comm, const Graph *g)
{
  PetscFunctionBegin;
  /* A rank that works alone leaves a callback's error for all to raise later. */
  if (g->failure && comm != PETSC_COMM_SELF) {
    const PetscErrorCode own = *g->failure;
    int                  shared = (int)own;

    *g->failure = PETSC_SUCCESS;
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &shared, 1, MPI_INT, MPI_MAX, comm));
    PetscCall(own);
    PetscCheck(!shared, PETSC_COMM_SELF, (PetscErrorCode)shared, "A callback failed on another rank");
  }
  PetscCall(g->error);
  PetscCheck(!g->failed, comm, PETSC_ERR_USER_INPUT, "%s", g->message);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool BVP4GraphCall_Private(Graph *g, PetscErrorCode error)
{
  if (error && !g->error) {
    g->error = error;
    g->failed = PETSC_TRUE;
  }
  return (PetscBool)!g->failed;
}

void BVP4GraphTooLarge_Private(Graph *g)
{
  Fail(g, g->at, "the expression is too large when expanded (the limits are %d subexpressions, %d pieces and %d steps of work)", MAX_NODES,
       MAX_PIECES, MAX_WORK);
}

PetscBool BVP4GraphGrow_Private(Graph *g, void *array, int *room, int count, size_t bytes)
{
  const int wanted = PetscMax(PetscMax(count, 2 * *room), FIRST_ROOM);
  char     *old, *larger = NULL;

  if (g->failed) return PETSC_FALSE;
  if (!BVP4GraphCall_Private(g, PetscMalloc((size_t)wanted * bytes, &larger))) return PETSC_FALSE;
  memcpy(&old, array, sizeof(old));
  if (old) memcpy(larger, old, (size_t)*room * bytes);
  memcpy(array, &larger, sizeof(larger));
  *room = wanted;
  return BVP4GraphCall_Private(g, BVP4GraphFreeArray_Private(g, old));
}

PetscErrorCode BVP4GraphFreeArray_Private(const Graph *g, void *array)
{
  PetscFunctionBegin;
  if ((uintptr_t)array - (uintptr_t)&g->first >= sizeof(g->first)) PetscCall(PetscFree(array));
  PetscFunctionReturn(PETSC_SUCCESS);
}
