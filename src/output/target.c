/* The static functions that return an int run on rank 0 and return errno, or 0. */
#include "output/target.h"
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
  MAX_LINKS = 40,
  MAX_ATTEMPTS = 1000
};

static PetscBool IsFirst(const BVP4Target *target)
{
  PetscMPIInt rank = 0;

  (void)MPI_Comm_rank(target->comm, &rank);
  return (PetscBool)(rank == 0);
}

static PetscErrorCode Raise(const BVP4Target *target, int failure)
{
  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(&failure, 1, MPI_INT, 0, target->comm));
  PetscCheck(!failure, target->comm, PETSC_ERR_FILE_WRITE, "Cannot write %s: %s", target->name, strerror(failure));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The length of the folder in a path, with its slash. */
static size_t FolderLength(const char path[])
{
  const char *slash = strrchr(path, '/');

  return slash ? (size_t)(slash - path) + 1 : 0;
}

/* Like realpath(), for a file that need not exist yet. */
static int Resolve(const char name[], char path[PETSC_MAX_PATH_LEN])
{
  char    now[2 * PETSC_MAX_PATH_LEN], other[PETSC_MAX_PATH_LEN], *folder;
  ssize_t length;
  int     written;

  (void)snprintf(now, PETSC_MAX_PATH_LEN, "%s", name);
  for (int links = 0; (length = readlink(now, other, sizeof other - 1)) > 0; links++) {
    if (links == MAX_LINKS) return ELOOP;
    other[length] = 0;
    memcpy(now + (other[0] == '/' ? 0 : FolderLength(now)), other, length + 1);
    if (strlen(now) >= PETSC_MAX_PATH_LEN) return ENAMETOOLONG;
  }
  (void)snprintf(other, sizeof other, "%.*s.", (int)FolderLength(now), now);
  folder = realpath(other, NULL);
  if (!folder) return errno;
  written = snprintf(path, PETSC_MAX_PATH_LEN, "%s/%s", folder, now + FolderLength(now));
  free(folder);
  return written < PETSC_MAX_PATH_LEN ? 0 : ENAMETOOLONG;
}

static int CopyFile(const char path[], FILE *to)
{
  FILE  *from = fopen(path, "rb");
  char   block[4096];
  size_t size;
  int    failure = 0;

  if (!from) return errno;
  while (!failure && (size = fread(block, 1, sizeof block, from)))
    if (fwrite(block, 1, size, to) < size) failure = errno;
  if (ferror(from)) failure = EIO;
  (void)fclose(from);
  return failure;
}

/* The temporary file takes over the permissions of an earlier one and, with `copy`, its contents. */
static int CreateTemporary(BVP4Target *target, PetscBool copy)
{
  struct stat earlier;

  for (int attempt = 0; !target->file && attempt < MAX_ATTEMPTS; attempt++) {
    (void)snprintf(target->temporary, sizeof target->temporary, "%.*s.bvp4-%ld-%d", (int)FolderLength(target->path), target->path,
                   (long)getpid(), attempt);
    target->file = fopen(target->temporary, "wx");
    if (!target->file && errno != EEXIST) break;
  }
  if (!target->file) {
    target->temporary[0] = 0;
    return errno;
  }
  if (stat(target->path, &earlier)) return 0;
  (void)fchmod(fileno(target->file), earlier.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
  return copy ? CopyFile(target->path, target->file) : 0;
}

static int CloseFile(BVP4Target *target)
{
  FILE *file = target->file;

  target->file = NULL;
  return file && file != PETSC_STDOUT && file != PETSC_STDERR && fclose(file) ? errno : 0;
}

static void RemoveTemporary(BVP4Target *target)
{
  (void)CloseFile(target);
  if (target->temporary[0]) (void)unlink(target->temporary);
  target->temporary[0] = 0;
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

/* Sets the path, and tries the folder by making a file in it. */
static int Probe(BVP4Target *target)
{
  struct stat status;
  int         failure;

  if (StandardStream(target->name)) return 0;
  if (!stat(target->name, &status)) {
    if (S_ISDIR(status.st_mode)) return EISDIR;
    if (access(target->name, W_OK)) return errno;
    if (!S_ISREG(status.st_mode)) return 0;
  } else if (errno != ENOENT) return errno;
  failure = Resolve(target->name, target->path);
  if (!failure) failure = CreateTemporary(target, PETSC_FALSE);
  RemoveTemporary(target);
  return failure;
}

static PetscBool EndsWith(const char text[], const char ending[])
{
  return (PetscBool)(strlen(text) >= strlen(ending) && !strcasecmp(text + strlen(text) - strlen(ending), ending));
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
  const PetscBool bare = (PetscBool)(!strchr(value, ':') && EndsWith(value, ".csv"));
  const char     *type = bare ? "" : NextField(&value), *name = NextField(&value), *format = NextField(&value), *mode = value;

  PetscFunctionBegin;
  if (!type[0] || !strcmp(type, PETSCVIEWERASCII)) target->kind = BVP4_TARGET_ASCII;
  else if (!strcmp(type, PETSCVIEWERBINARY)) target->kind = BVP4_TARGET_BINARY;
  else if (!strcmp(type, PETSCVIEWERDRAW)) target->kind = BVP4_TARGET_DRAW;
  PetscCheck(target->kind, target->comm, PETSC_ERR_USER_INPUT,
             "%s: the viewer \"%s\" is not ascii, binary or draw. For a CSV file, write :FILE:ascii_csv", target->option, type);
  if (target->kind == BVP4_TARGET_DRAW) PetscFunctionReturn(PETSC_SUCCESS);

  if (!strcasecmp(format, "ascii_csv") || (!format[0] && EndsWith(name, ".csv"))) target->format = PETSC_VIEWER_ASCII_CSV;
  else
    PetscCheck(!format[0] || !strcasecmp(format, "default"), target->comm, PETSC_ERR_USER_INPUT,
               "%s: unknown format \"%s\". For a CSV file, write :FILE:ascii_csv", target->option, format);
  target->append = (PetscBool)!strcasecmp(mode, "append");
  PetscCheck(target->append || !mode[0] || !strcasecmp(mode, "write"), target->comm, PETSC_ERR_USER_INPUT,
             "%s: the mode \"%s\" is not write or append", target->option, mode);
  PetscCheck(name[0] || target->kind == BVP4_TARGET_ASCII, target->comm, PETSC_ERR_USER_INPUT, "%s: name a file, as in binary:FILE",
             target->option);
  PetscCall(PetscStrncpy(target->name, name, sizeof target->name));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TargetRead_Private(MPI_Comm comm, PetscOptions options, const char prefix[], const char option[], PetscBool svg,
                                      BVP4Target *target)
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
  PetscCall(PetscStrncpy(svg ? target->name : copy, value, sizeof copy));
  if (svg) {
    PetscCheck(EndsWith(value, ".svg") || !strncmp(value, "/dev/", 5), target->comm, PETSC_ERR_USER_INPUT,
               "%s needs the name of a file that ends in .svg, not \"%s\"", option, value);
    target->kind = BVP4_TARGET_ASCII;
  } else PetscCall(ParseViewer(target, copy));
  if (target->kind != BVP4_TARGET_DRAW) PetscCall(Raise(target, IsFirst(target) ? Probe(target) : 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TargetSpare_Private(const BVP4Target *target, const char name[], const char role[])
{
  char path[PETSC_MAX_PATH_LEN];
  int  same;

  PetscFunctionBegin;
  if (!target->name[0] || !name[0]) PetscFunctionReturn(PETSC_SUCCESS);
  same = target->path[0] && !Resolve(name, path) && !strcmp(path, target->path);
  PetscCallMPI(MPI_Bcast(&same, 1, MPI_INT, 0, target->comm));
  PetscCheck(!same, target->comm, PETSC_ERR_USER_INPUT, "%s would overwrite %s, which is %s", target->option, target->name, role);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static int OpenFile(BVP4Target *target)
{
  if (target->path[0]) return CreateTemporary(target, target->append);
  if (target->kind == BVP4_TARGET_BINARY) return 0;
  target->file = StandardStream(target->name);
  if (!target->file) target->file = fopen(target->name, "w");
  return target->file ? 0 : errno;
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
    PetscCall(PetscViewerASCIIOpenWithFILE(target->comm, target->file, &target->viewer));
    PetscCall(PetscViewerPushFormat(target->viewer, target->format));
    PetscCall(PetscObjectSetName((PetscObject)target->viewer, target->name));
  } else {
    PetscCall(Raise(target, CloseFile(target)));
    PetscCall(PetscViewerCreate(target->comm, &target->viewer));
    PetscCall(PetscViewerSetType(target->viewer, PETSCVIEWERBINARY));
    PetscCall(PetscViewerBinarySetSkipInfo(target->viewer, PETSC_TRUE));
    PetscCall(PetscViewerFileSetMode(target->viewer, FILE_MODE_APPEND));
    PetscCall(PetscViewerFileSetName(target->viewer, target->temporary[0] ? target->temporary : target->name));
  }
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
  PetscCall(Raise(target, CloseFile(target)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TargetCommit_Private(BVP4Target *target)
{
  PetscFunctionBegin;
  PetscCall(Raise(target, target->temporary[0] && rename(target->temporary, target->path) ? errno : 0));
  target->temporary[0] = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TargetDiscard_Private(BVP4Target *target)
{
  PetscFunctionBegin;
  RemoveTemporary(target);
  PetscCall(ReleaseViewer(target));
  PetscFunctionReturn(PETSC_SUCCESS);
}
