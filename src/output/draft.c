#if !defined(_GNU_SOURCE)
  #define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for O_TMPFILE
#endif
#include "output/draft.h"
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; // NOLINT(readability-redundant-declaration): not every C library declares it

enum {
  MAX_LINKS = 40,
  MAX_ATTEMPTS = 1000, /* to find a free temporary name */
  BLOCK = 16384,       /* bytes that are copied at once */
  READ_WRITE = 0666    /* the mode of a new file, before the umask */
};

/* The length of the folder in a path, with its slash. */
static size_t FolderLength(const char path[])
{
  const char *slash = strrchr(path, '/');

  return slash ? (size_t)(slash - path) + 1 : 0;
}

int BVP4ResolvePath_Private(const char name[], char path[PETSC_MAX_PATH_LEN])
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

static void Close(FILE **file)
{
  if (*file) (void)fclose(*file);
  *file = NULL;
}

/* Copies the bytes from offset `start` to the end of one file, or up to `limit` if that is not negative, to the same offsets in another. */
static int Copy(FILE *from, FILE *to, off_t start, off_t limit)
{
  char block[BLOCK];

  while (start != limit) {
    const off_t wanted = limit < 0 ? BLOCK : PetscMin(BLOCK, limit - start);
    ssize_t     size = pread(fileno(from), block, wanted, start);

    if (size == 0) break;
    if (size > 0) size = pwrite(fileno(to), block, size, start);
    if (size > 0) start += size;
    else if (errno != EINTR) return errno;
  }
  return 0;
}

/* Chooses a temporary name that nothing has. */
static void ChooseTemporary(BVP4Draft *draft)
{
  struct stat status;

  for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    (void)snprintf(draft->temporary, sizeof draft->temporary, "%.*s.bvp4-%ld-%d", (int)FolderLength(draft->path), draft->path,
                   (long)getpid(), attempt);
    if (lstat(draft->temporary, &status)) break;
  }
}

static int CreateTemporary(BVP4Draft *draft, FILE **file)
{
  ChooseTemporary(draft);
  *file = fopen(draft->temporary, "w+x");
  if (*file) return 0;
  draft->temporary[0] = 0;
  return errno;
}

static void RemoveTemporary(BVP4Draft *draft)
{
  if (draft->temporary[0]) (void)unlink(draft->temporary);
  draft->temporary[0] = 0;
}

/* Linux can give a name later to a file made with O_TMPFILE. Elsewhere, and on some file systems, Reserve has to copy it. */
static int CreateUnnamed(BVP4Draft *draft, FILE **file)
{
  int failure;

  if (draft->in_place) {
    *file = tmpfile();
    return *file ? 0 : errno;
  }
#if defined(O_TMPFILE)
  {
    char folder[PETSC_MAX_PATH_LEN];
    int  descriptor;

    (void)snprintf(folder, sizeof folder, "%.*s", (int)FolderLength(draft->path), draft->path);
    descriptor = open(folder, O_TMPFILE | O_RDWR, READ_WRITE);
    *file = descriptor < 0 ? NULL : fdopen(descriptor, "w+");
    if (*file) return 0;
    if (descriptor >= 0) (void)close(descriptor);
  }
#endif
  failure = CreateTemporary(draft, file);
  RemoveTemporary(draft);
  return failure;
}

/* Appends to `to` the compressed contents of `from`. Like PETSc's viewers, it runs the program gzip. */
static int Gzip(FILE *from, FILE *to)
{
  char                       name[] = "gzip", *arguments[] = {name, NULL};
  posix_spawn_file_actions_t actions;
  pid_t                      child;
  int                        failure, status;

  if (lseek(fileno(from), 0, SEEK_SET) < 0) return errno;
  failure = posix_spawn_file_actions_init(&actions);
  if (failure) return failure;
  failure = posix_spawn_file_actions_adddup2(&actions, fileno(from), STDIN_FILENO);
  if (!failure) failure = posix_spawn_file_actions_adddup2(&actions, fileno(to), STDOUT_FILENO);
  if (!failure) failure = posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  if (!failure) failure = posix_spawnp(&child, name, &actions, NULL, arguments, environ);
  (void)posix_spawn_file_actions_destroy(&actions);
  if (failure) return BVP4_GZIP_FAILED;
  while (waitpid(child, &status, 0) < 0)
    if (errno != EINTR) return BVP4_GZIP_FAILED;
  return status ? BVP4_GZIP_FAILED : 0;
}

/* Opens draft->file, with the earlier contents if they are to be kept. */
static int Begin(BVP4Draft *draft, PetscBool keep)
{
  FILE *earlier;
  int   failure = CreateUnnamed(draft, &draft->file);

  if (failure || !keep) return failure;
  earlier = fopen(draft->path, "rb");
  if (!earlier) return errno == ENOENT ? 0 : errno;
  failure = Copy(earlier, draft->file, 0, -1);
  Close(&earlier);
  if (!failure && fseek(draft->file, 0, SEEK_END)) failure = errno;
  return failure;
}

/* Tries the folder by making a file in it. */
int BVP4DraftLocate_Private(BVP4Draft *draft, const char name[])
{
  int failure = BVP4ResolvePath_Private(name, draft->path);

  if (failure) return failure;
  failure = Begin(draft, PETSC_FALSE);
  Close(&draft->file);
  if (failure != EACCES && failure != EPERM && failure != EROFS) return failure;
  draft->in_place = (PetscBool)!access(draft->path, W_OK);
  return draft->in_place ? 0 : failure;
}

int BVP4DraftOpen_Private(BVP4Draft *draft)
{
  return Begin(draft, draft->compress ? PETSC_FALSE : draft->append);
}

/* Two compressed streams in a row are one valid file, so appending works as it does without compression. */
int BVP4DraftFinish_Private(BVP4Draft *draft)
{
  FILE *plain = draft->file;
  int   failure;

  if (fflush(plain)) return errno;
  if (!draft->compress) return 0;
  failure = Begin(draft, draft->append);
  if (!failure) failure = Gzip(plain, draft->file);
  Close(&plain);
  return failure;
}

/* Writes what lies past the end of the earlier file, which Discard can cut off again. */
static int Extend(BVP4Draft *draft)
{
  const int descriptor = open(draft->path, O_WRONLY);

  if (descriptor < 0) return errno;
  draft->earlier_size = lseek(descriptor, 0, SEEK_END);
  draft->earlier = fdopen(descriptor, "w");
  if (draft->earlier) return Copy(draft->file, draft->earlier, draft->earlier_size, -1);
  (void)close(descriptor);
  return ENOMEM;
}

/* Gives the draft a temporary name, and the permissions of the earlier file. */
static int Name(BVP4Draft *draft)
{
  struct stat earlier;
  char        unnamed[64];
  FILE       *copy;
  int         failure = 0;

  (void)snprintf(unnamed, sizeof unnamed, "/proc/self/fd/%d", fileno(draft->file));
  ChooseTemporary(draft);
  if (!linkat(AT_FDCWD, unnamed, AT_FDCWD, draft->temporary, AT_SYMLINK_FOLLOW)) copy = NULL;
  else failure = CreateTemporary(draft, &copy);
  if (failure) return failure;
  if (!stat(draft->path, &earlier)) (void)chmod(draft->temporary, earlier.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
  if (!copy) return 0;
  failure = Copy(draft->file, copy, 0, -1);
  return fclose(copy) ? errno : failure;
}

int BVP4DraftReserve_Private(BVP4Draft *draft)
{
  return draft->in_place ? Extend(draft) : Name(draft);
}

static int Overwrite(BVP4Draft *draft)
{
  FILE *earlier = draft->earlier;
  int   failure = Copy(draft->file, earlier, 0, draft->earlier_size);

  draft->earlier = NULL;
  if (!failure && ftruncate(fileno(earlier), lseek(fileno(draft->file), 0, SEEK_END))) failure = errno;
  return fclose(earlier) ? errno : failure;
}

int BVP4DraftCommit_Private(BVP4Draft *draft)
{
  if (draft->in_place) return Overwrite(draft);
  if (rename(draft->temporary, draft->path)) return errno;
  draft->temporary[0] = 0;
  return 0;
}

void BVP4DraftDiscard_Private(BVP4Draft *draft)
{
  if (draft->earlier) (void)!ftruncate(fileno(draft->earlier), draft->earlier_size);
  Close(&draft->earlier);
  Close(&draft->file);
  RemoveTemporary(draft);
}
