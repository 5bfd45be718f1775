/* Options files as people write and save them; docs/command.md has the rules. PETSc's own reader refuses a byte-order mark and a
   value that begins with a minus, and silently cuts a value at a # or a quote. */
#include "cli/command.h"
#include "decode.h"
#include <ctype.h>
#include <unistd.h>

enum {
  MAX_BYTES = 16 << 20,
  MAX_DEPTH = 8,
  WORD = 64 /* enough of a word to tell what it is */
};

typedef struct {
  const char *path;
  const char *next;    /* the first character not yet read */
  const char *counted; /* the place up to which `line` has been counted */
  int         line, depth;
  char        where[PETSC_MAX_PATH_LEN + 32];
} Reader;

/* Word processors and web pages put these in place of ASCII. The language reads the typographic minus and primes itself. */
static void Plain(char text[])
{
  static const char *const pairs[][2] = {{"\u00A0", " "},  {"\u202F", " "}, {"\u2009", " "},  {"\u3000", " "},
                                         {"\u200B", ""},   {"\t", " "},     {"\u201C", "\""}, {"\u201D", "\""},
                                         {"\u201E", "\""}, {"\u2013", "-"}, {"\u2212", "-"},  {"\u2011", "-"}};
  char                    *out = text;
  PetscBool                file_name = PETSC_FALSE;

  for (const char *in = text; *in;) {
    size_t k = 0;

    if (*in == '\n') file_name = PETSC_FALSE;
    else if (*in == '-' && (!strncmp(in, "-bvp4_tables", 12) || !strncmp(in, "-bvp4_plot", 10) || !strncmp(in, "-bvp4_view", 10)))
      file_name = PETSC_TRUE;
    while (k < PETSC_STATIC_ARRAY_LENGTH(pairs) && (*in != pairs[k][0][0] || strncmp(in, pairs[k][0], strlen(pairs[k][0])) != 0)) k++;
    if (k == PETSC_STATIC_ARRAY_LENGTH(pairs) || (file_name && pairs[k][1][0] == '-')) *out++ = *in++;
    else {
      if (pairs[k][1][0]) *out++ = pairs[k][1][0];
      in += strlen(pairs[k][0]);
    }
  }
  *out = 0;
}

/* Skips spaces, and a backslash at the end of a line with that line end. */
static const char *SkipSpaces(const char *p)
{
  for (p += strspn(p, " "); *p == '\\'; p += strspn(p, " ")) {
    const char *end = p + 1 + strspn(p + 1, " ");

    if (*end && *end != '\n') break;
    p = end + (*end != 0);
  }
  return p;
}

static PetscBool EndsLine(const char *p)
{
  return (PetscBool)(!*p || *p == '\n' || *p == '#');
}

static const char *FirstWord(const char *p, char word[WORD])
{
  (void)snprintf(word, WORD, "%.*s", (int)PetscMin(strcspn(p, " \n"), (size_t)WORD), p);
  return word;
}

/* Whether a value may end just before p. */
static PetscBool EndsValue(const char *p)
{
  const char *after = SkipSpaces(p);

  return (PetscBool)(EndsLine(after) || (after > p && *after == '-' && isalpha((unsigned char)after[strspn(after, "-")])));
}

/* The quote that closes the one at p, or NULL. It may be on a later line, before the next option. A prime looks like a single
   quote, so only an option that is surely one may follow that. */
static const char *ClosingQuote(const char *p)
{
  for (const char *q = p + 1; *q; q++) {
    const char *after;

    if (*q != *p && *q != '\n') continue;
    after = SkipSpaces(q + 1);
    if (*q == '\n' && BVP4CommandIsSurelyOption(after)) break;
    if (*q == *p && (*p == '"' ? EndsValue(q + 1) : EndsLine(after) || BVP4CommandIsSurelyOption(after))) return q;
  }
  return NULL;
}

/* A value without quotes runs to the end of the line, a comment or the next option; in an expression, -u is not one. */
static const char *EndOfBareValue(const char *p, PetscBool expression)
{
  while (*p && *p != '\n') {
    const char *after = SkipSpaces(p);

    if (after > p && (EndsLine(after) || (expression ? BVP4CommandIsSurelyOption(after) : EndsValue(p)))) break;
    p = after > p ? after : p + 1;
  }
  return p;
}

/* Copies a value as one line. */
static void CopyValue(const char *from, const char *to, char value[])
{
  char *out = value;

  for (from = SkipSpaces(from); from < to;) {
    if (*from == '\\' && SkipSpaces(from) > from) {
      from = SkipSpaces(from);
      *out++ = ' ';
    } else {
      *out++ = *from == '\n' ? ' ' : *from;
      from++;
    }
  }
  while (out > value && out[-1] == ' ') out--;
  *out = 0;
}

/* Reads the option at r->next into `room`, which is as long as the file. */
static PetscErrorCode ReadOption(Reader *r, char room[], BVP4Argument *argument)
{
  const char  *p = r->next + !strncmp(r->next, "--", 2), *end;
  const size_t length = strcspn(p, " \n=#");
  char         word[WORD], *value = room + length + 1;

  PetscFunctionBeginUser;
  PetscCheck(*p == '-', PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT,
             "%sExpected an option such as -bvp4_equation, or a comment after #, not \"%s\"", r->where, FirstWord(p, word));
  memcpy(room, p, length);
  room[length] = 0;
  *argument = (BVP4Argument){room, NULL};
  r->next = p = SkipSpaces(p + length);
  if (*p == '=') r->next = p = SkipSpaces(p + 1);
  if (EndsLine(p) || !BVP4CommandIsValue(room, FirstWord(p, word))) PetscFunctionReturn(PETSC_SUCCESS);

  if (*p == '"' || *p == '\'') {
    end = ClosingQuote(p++);
    PetscCheck(end, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "%sThe value of %.80s must end with a closing quote", r->where, room);
    r->next = end + 1;
  } else r->next = end = EndOfBareValue(p, BVP4CommandIsValue(room, "-u"));
  CopyValue(p, end, value);
  argument->value = value;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Copies the name of the file that *next begins with, if there is one. One beside the options file comes first, and gets that folder. */
static PetscErrorCode CopyFileName(const char folder[], const char **next, char **out)
{
  const int room = (int)strnlen(*next, PETSC_MAX_PATH_LEN);
  int       lengths[2] = {**next == '/' ? 0 : BVP4FileNameLength_Private(folder, *next, room), BVP4FileNameLength_Private("", *next, room)};
  int       length;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Bcast(lengths, 2, MPI_INT, 0, PETSC_COMM_WORLD));
  length = PetscMax(lengths[0], lengths[1]);
  for (const char *p = folder; *p && length && length == lengths[0]; p++) *(*out)++ = *p;
  for (int k = 0; k < length; k++) *(*out)++ = *(*next)++;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Inserts -bvp4_tables or -options_file, whose files are looked for beside the options file first. */
static PetscErrorCode InsertPaths(const Reader *r, BVP4Argument argument, PetscBool tables)
{
  const char    *slash = strrchr(r->path, '/'), *before = tables ? "=,;" : "";
  size_t         paths = 1;
  char           folder[PETSC_MAX_PATH_LEN], *value, *out;
  PetscErrorCode error;

  PetscFunctionBeginUser;
  (void)snprintf(folder, sizeof folder, "%.*s", slash ? (int)(slash - r->path) + 1 : 0, r->path);
  for (const char *p = argument.value; *p; p++) paths += strchr(before, *p) != NULL;
  PetscCall(PetscMalloc1(strlen(argument.value) + paths * strlen(folder) + 1, &value));
  out = value;
  for (const char *p = argument.value; *p;) {
    while (tables && *p && strchr(" \"'", *p)) *out++ = *p++;
    PetscCall(CopyFileName(folder, &p, &out));
    while (*p && !strchr(before, *p)) *out++ = *p++;
    if (*p) *out++ = *p++;
  }
  *out = 0;
  error = BVP4CommandInsert((BVP4Argument){argument.name, value}, r->where, r->depth);
  PetscCall(PetscFree(value));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode InsertAll(Reader *r, char room[])
{
  PetscFunctionBeginUser;
  while (*(r->next = SkipSpaces(r->next))) {
    BVP4Argument argument;
    PetscBool    tables;

    if (strchr("\n#%!", *r->next)) { /* PETSc takes all three for comments */
      r->next += PetscMax(strcspn(r->next, "\n"), (size_t)1);
      continue;
    }
    while (r->counted < r->next) r->line += *r->counted++ == '\n';
    (void)snprintf(r->where, sizeof r->where, "%s:%d: ", r->path, r->line);
    PetscCall(ReadOption(r, room, &argument));
    tables = (PetscBool)!strcasecmp(argument.name, "-bvp4_tables");
    if (argument.value && (tables || !strcasecmp(argument.name, "-options_file"))) PetscCall(InsertPaths(r, argument, tables));
    else PetscCall(BVP4CommandInsert(argument, r->where, r->depth));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode InsertFile(const char path[], int depth)
{
  const char    *suffix = strrchr(path, '.');
  Reader         r = {.path = path, .line = 1, .depth = depth};
  char          *text, *room;
  PetscErrorCode error;

  PetscFunctionBeginUser;
  PetscCheck(depth <= MAX_DEPTH, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "%s: options files name each other more than %d deep", path,
             MAX_DEPTH);
  BVP4CommandNoteInput(path);
  if (suffix && (!strcmp(suffix, ".yaml") || !strcmp(suffix, ".yml"))) {
    PetscCall(PetscOptionsInsertFileYAML(PETSC_COMM_WORLD, NULL, path, PETSC_TRUE));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(BVP4ReadTextFile_Private(PETSC_COMM_WORLD, path, MAX_BYTES, &text));
  Plain(text);
  PetscCall(PetscMalloc1(strlen(text) + 2, &room));
  r.next = r.counted = text;
  error = InsertAll(&r, room);
  PetscCall(PetscFree(room));
  PetscCall(PetscFree(text));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CommandInsert(BVP4Argument argument, const char where[], int depth)
{
  const PetscBool file = (PetscBool)(!argument.name || !strcasecmp(argument.name, "-options_file"));

  PetscFunctionBeginUser;
  if (file && argument.value && argument.value[0]) PetscCall(InsertFile(argument.value, depth + 1));
  else if (argument.name) PetscCall(BVP4CommandInsertOption(argument, where));
  else SETERRQ(PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "%sThe name of an options file is empty", where);
  PetscFunctionReturn(PETSC_SUCCESS);
}
