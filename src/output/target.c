/* The static functions that return an int run on rank 0 and return errno, or 0. */
#include "output/target.h"
#include <errno.h>
#include <petscdraw.h>
#include <sys/stat.h>
#include <unistd.h>

static PetscBool IsFirst(const BVP4Target *target)
{
  PetscMPIInt rank = 0;

  (void)MPI_Comm_rank(target->comm, &rank);
  return (PetscBool)(rank == 0);
}

/* True on rank 0 alone, and only for a regular file that is not a draw viewer's. */
static PetscBool IsDrafted(const BVP4Target *target)
{
  return (PetscBool)(target->draft.path[0] && target->kind != BVP4_TARGET_DRAW);
}

static PetscErrorCode Raise(const BVP4Target *target, int failure)
{
  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(&failure, 1, MPI_INT, 0, target->comm));
  PetscCheck(!failure, target->comm, PETSC_ERR_FILE_WRITE, "Cannot write %s: %s", target->name,
             failure == BVP4_GZIP_FAILED ? "gzip is missing, or the disk is full" : strerror(failure));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Standard output or standard error, if the name stands for one of them. */
static FILE *StandardStream(const char name[])
{
  FILE *const streams[] = {PETSC_STDOUT, PETSC_STDERR};
  struct stat named, opened;

  if (!name[0] || !strcmp(name, "stdout")) return PETSC_STDOUT;
  if (!strcmp(name, "stderr")) return PETSC_STDERR;
  for (int k = 0; k < 2; k++)
    if (!stat(name, &named) && !fstat(fileno(streams[k]), &opened) && named.st_dev == opened.st_dev && named.st_ino == opened.st_ino)
      return streams[k];
  return NULL;
}

/* Tells whether the name can be written, and prepares the draft if it is that of a regular file. */
static int Probe(BVP4Target *target)
{
  struct stat status;

  if (StandardStream(target->name)) return 0;
  if (!stat(target->name, &status)) {
    if (S_ISDIR(status.st_mode)) return EISDIR;
    if (access(target->name, W_OK)) return errno;
    if (!S_ISREG(status.st_mode)) return 0;
  } else if (errno != ENOENT) return errno;
  return BVP4DraftLocate_Private(&target->draft, target->name);
}

static PetscBool EndsWith(const char text[], size_t length, const char ending[])
{
  return (PetscBool)(length >= strlen(ending) && !strncasecmp(text + length - strlen(ending), ending, strlen(ending)));
}

/* Whether the name has this ending, perhaps before .gz. */
static PetscBool IsOfKind(const char name[], const char ending[])
{
  size_t length = strlen(name);

  if (EndsWith(name, length, ".gz")) length -= strlen(".gz");
  return EndsWith(name, length, ending);
}

/* As in PETSc's viewers, ${NAME} stands for a variable of the environment, and .gz asks for compression. */
static PetscErrorCode SetName(BVP4Target *target, const char name[])
{
  PetscFunctionBegin;
  for (const char *p = name; (p = strstr(p, "${")); p++) /* PetscStrreplace() would crash */
    PetscCheck(strchr(p, '}'), target->comm, PETSC_ERR_USER_INPUT, "%s: the ${ in %s has no closing }", target->option, name);
  PetscCall(PetscStrreplace(target->comm, name, target->name, sizeof target->name));
  PetscCheck(strlen(target->name) + 1 < sizeof target->name, target->comm, PETSC_ERR_USER_INPUT, "%s: the name of the file is too long",
             target->option);
  target->draft.compress = EndsWith(target->name, strlen(target->name), ".gz");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Cuts the next field off type:file:format:mode. */
static const char *NextField(char **rest)
{
  const char *field = *rest;

  *rest += strcspn(*rest, ":");
  if (**rest) *(*rest)++ = 0;
  return field;
}

static PetscErrorCode ParseViewer(BVP4Target *target, char value[])
{
  const PetscBool bare = (PetscBool)(!strchr(value, ':') && IsOfKind(value, ".csv"));
  const char     *type = bare ? "" : NextField(&value), *name = NextField(&value), *format = NextField(&value), *mode = value;

  PetscFunctionBegin;
  if (!type[0] || !strcmp(type, PETSCVIEWERASCII)) target->kind = BVP4_TARGET_ASCII;
  else if (!strcmp(type, PETSCVIEWERBINARY)) target->kind = BVP4_TARGET_BINARY;
  else if (!strcmp(type, PETSCVIEWERDRAW)) target->kind = BVP4_TARGET_DRAW;
  PetscCheck(target->kind, target->comm, PETSC_ERR_USER_INPUT,
             "%s: the viewer \"%s\" is not ascii, binary or draw. For a CSV file, write :FILE:ascii_csv", target->option, type);
  if (target->kind == BVP4_TARGET_DRAW) { /* draw:type:file, whose file PETSc writes; it crashes if it cannot */
    if (!strcmp(name, PETSC_DRAW_TIKZ)) PetscCall(SetName(target, format));
    PetscFunctionReturn(PETSC_SUCCESS);
  }

  PetscCall(SetName(target, name));
  if (!strcasecmp(format, "ascii_csv") || (!format[0] && IsOfKind(target->name, ".csv"))) target->format = PETSC_VIEWER_ASCII_CSV;
  else
    PetscCheck(!format[0] || !strcasecmp(format, "default"), target->comm, PETSC_ERR_USER_INPUT,
               "%s: unknown format \"%s\". For a CSV file, write :FILE:ascii_csv", target->option, format);
  target->draft.append = (PetscBool)!strcasecmp(mode, "append");
  PetscCheck(target->draft.append || !mode[0] || !strcasecmp(mode, "write"), target->comm, PETSC_ERR_USER_INPUT,
             "%s: the mode \"%s\" is not write or append", target->option, mode);
  PetscCheck(target->name[0] || target->kind == BVP4_TARGET_ASCII, target->comm, PETSC_ERR_USER_INPUT, "%s: name a file, as in binary:FILE",
             target->option);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TargetRead_Private(MPI_Comm comm, PetscOptions options, const char prefix[], const char option[],
                                      BVP4TargetSyntax syntax, BVP4Target *target)
{
  char        copy[PETSC_MAX_PATH_LEN];
  const char *value;
  PetscBool   given;

  PetscFunctionBegin;
  target->comm = comm;
  target->options = options;
  target->option = option;
  target->prefix = prefix;
  PetscCall(PetscOptionsFindPair(options, prefix, option, &value, &given));
  if (!given) PetscFunctionReturn(PETSC_SUCCESS);
  if (!value) value = "";
  PetscCheck(strlen(value) < sizeof copy, target->comm, PETSC_ERR_USER_INPUT, "%s: the name of the file is too long", option);
  PetscCall(PetscStrncpy(copy, value, sizeof copy));
  if (syntax == BVP4_SYNTAX_JSON && value[0] && value[0] != ':' && strncmp(value, "ascii:", 6) != 0) {
    PetscCall(SetName(target, value));
    PetscCheck(IsOfKind(target->name, ".json") || !strncmp(target->name, "/dev/", 5), target->comm, PETSC_ERR_USER_INPUT,
               "%s needs the name of a file that ends in .json, not \"%s\"", option, value);
    target->kind = BVP4_TARGET_ASCII;
  } else if (syntax == BVP4_SYNTAX_SVG) {
    PetscCall(SetName(target, value));
    PetscCheck(IsOfKind(target->name, ".svg") || !strncmp(target->name, "/dev/", 5), target->comm, PETSC_ERR_USER_INPUT,
               "%s needs the name of a file that ends in .svg, not \"%s\"", option, value);
    target->kind = BVP4_TARGET_ASCII;
  } else PetscCall(ParseViewer(target, copy));
  PetscCall(Raise(target, IsFirst(target) ? Probe(target) : 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TargetSpare_Private(const BVP4Target *target, const char name[], const char role[])
{
  char path[PETSC_MAX_PATH_LEN];
  int  same;

  PetscFunctionBegin;
  if (!target->name[0] || !name[0]) PetscFunctionReturn(PETSC_SUCCESS);
  same = target->draft.path[0] && !BVP4ResolvePath_Private(name, path) && !strcmp(path, target->draft.path);
  PetscCallMPI(MPI_Bcast(&same, 1, MPI_INT, 0, target->comm));
  PetscCheck(!same, target->comm, PETSC_ERR_USER_INPUT, "%s would overwrite %s, which is %s", target->option, target->name, role);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static int OpenFile(BVP4Target *target)
{
  if (IsDrafted(target)) return BVP4DraftOpen_Private(&target->draft);
  if (target->kind == BVP4_TARGET_BINARY) return 0;
  target->stream = StandardStream(target->name);
  if (!target->stream) target->stream = fopen(target->name, "w");
  return target->stream ? 0 : errno;
}

static int CloseStream(BVP4Target *target)
{
  FILE *stream = target->stream;

  target->stream = NULL;
  if (!stream || stream == PETSC_STDOUT || stream == PETSC_STDERR) return 0;
  return fclose(stream) ? errno : 0;
}

/* Rank 0 holds all the values, so MPI-IO would gain nothing; and no other rank can open its draft. */
static PetscErrorCode OpenBinaryViewer(BVP4Target *target)
{
  char draft[32] = "";

  PetscFunctionBegin;
  if (IsDrafted(target)) PetscCall(PetscSNPrintf(draft, sizeof draft, "/dev/fd/%d", fileno(target->draft.file)));
  PetscCall(PetscViewerCreate(target->comm, &target->viewer));
  PetscCall(PetscObjectSetOptions((PetscObject)target->viewer, target->options));
  PetscCall(PetscViewerSetType(target->viewer, PETSCVIEWERBINARY));
  PetscCall(PetscViewerSetFromOptions(target->viewer));
  PetscCall(PetscViewerBinarySetUseMPIIO(target->viewer, PETSC_FALSE));
  PetscCall(PetscViewerBinarySetSkipInfo(target->viewer, PETSC_TRUE));
  PetscCall(PetscViewerFileSetMode(target->viewer, FILE_MODE_APPEND));
  PetscCall(PetscViewerFileSetName(target->viewer, IsDrafted(target) ? draft : target->name));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TargetOpen_Private(BVP4Target *target)
{
  PetscFunctionBegin;
  if (target->kind == BVP4_TARGET_DRAW) {
    PetscCall(PetscOptionsCreateViewer(target->comm, target->options, target->prefix, target->option, &target->viewer, NULL, NULL));
    PetscCheck(target->viewer, target->comm, PETSC_ERR_ARG_WRONGSTATE, "%s: viewers from options are turned off", target->option);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(Raise(target, IsFirst(target) ? OpenFile(target) : 0));
  if (target->kind == BVP4_TARGET_ASCII) {
    PetscCall(PetscViewerASCIIOpenWithFILE(target->comm, IsDrafted(target) ? target->draft.file : target->stream, &target->viewer));
    PetscCall(PetscViewerPushFormat(target->viewer, target->format));
  } else PetscCall(OpenBinaryViewer(target));
  PetscCall(PetscObjectSetName((PetscObject)target->viewer, target->name));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReleaseViewer(BVP4Target *target)
{
  PetscFunctionBegin;
  if (!target->viewer) PetscFunctionReturn(PETSC_SUCCESS);
  if (target->kind == BVP4_TARGET_ASCII) {
    PetscCall(PetscViewerPopFormat(target->viewer));
    PetscCall(PetscViewerASCIISetFILE(target->viewer, PETSC_STDERR)); /* PETSc would flush the file, which may be full or closed */
  }
  if (target->kind == BVP4_TARGET_DRAW) PetscCall(BVP4OptionsReleaseViewer_Private(&target->viewer));
  else PetscCall(PetscViewerDestroy(&target->viewer));
  target->viewer = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TargetClose_Private(BVP4Target *target)
{
  PetscFunctionBegin;
  PetscCall(ReleaseViewer(target));
  PetscCall(Raise(target, IsDrafted(target) ? BVP4DraftFinish_Private(&target->draft) : CloseStream(target)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TargetsCommit_Private(int count, BVP4Target targets[])
{
  int (*const steps[])(BVP4Draft * draft) = {BVP4DraftReserve_Private, BVP4DraftCommit_Private};

  PetscFunctionBegin;
  for (size_t step = 0; step < PETSC_STATIC_ARRAY_LENGTH(steps); step++) {
    for (BVP4Target *target = targets; target < targets + count; target++)
      if (target->kind) PetscCall(Raise(target, IsDrafted(target) ? steps[step](&target->draft) : 0));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TargetDiscard_Private(BVP4Target *target)
{
  PetscFunctionBegin;
  BVP4DraftDiscard_Private(&target->draft);
  (void)CloseStream(target);
  PetscCall(ReleaseViewer(target));
  PetscFunctionReturn(PETSC_SUCCESS);
}
