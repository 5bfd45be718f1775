#include "panel/memory.h"
#include <float.h>
#include <sys/stat.h>
#if defined(PETSC_HAVE_UNISTD_H)
  #include <unistd.h>
#endif

/* PETSc itself takes about this much, so less is not worth the reading of files and the messages. */
#define NEGLIGIBLE_BYTES 3e7

typedef struct {
  double bytes;
  int    group; /* the same for the ranks of a machine that share the limit */
} Limit;

static double PhysicalMemory(void)
{
#if defined(_SC_PHYS_PAGES)
  const long pages = sysconf(_SC_PHYS_PAGES);

  if (pages > 0) return (double)pages * (double)sysconf(_SC_PAGESIZE);
#endif
  return DBL_MAX;
}

/* Lowers the limit to the number in this file. A group without one has no file, or the word "max". Of equal limits the last counts. */
static void ReadLimit(const char path[], Limit *limit)
{
  FILE       *file = fopen(path, "r");
  char        text[32], *end;
  struct stat status;

  if (!file) return;
  if (fgets(text, sizeof(text), file) && !stat(path, &status)) {
    const double bytes = (double)strtoull(text, &end, 10);

    if (end > text && bytes <= limit->bytes) *limit = (Limit){bytes, (int)(status.st_ino % INT_MAX)};
  }
  (void)fclose(file);
}

/* The limits of a group and of all above it hold together. A container may see only the top of `group`, which is overwritten. */
static void ReadAncestors(const char root[], const char mount[], char group[], const char name[], Limit *limit)
{
  for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
    char path[PETSC_MAX_PATH_LEN];

    *end = 0;
    if (snprintf(path, sizeof(path), "%s%s%s/%s", root, mount, group, name) < (int)sizeof(path)) ReadLimit(path, limit);
  }
}

/* Each line of /proc/self/cgroup is number:controllers:group, and version 2 names no controllers. */
static PetscErrorCode FindGroupLimit(const char root[], Limit *limit)
{
  char  line[PETSC_MAX_PATH_LEN];
  FILE *file;

  PetscFunctionBegin;
  *limit = (Limit){DBL_MAX, 0};
  PetscCall(PetscSNPrintf(line, sizeof(line), "%s/proc/self/cgroup", root));
  file = fopen(line, "r");
  if (!file) PetscFunctionReturn(PETSC_SUCCESS);
  while (fgets(line, sizeof(line), file)) {
    char *controllers = strchr(line, ':'), *group = controllers ? strchr(controllers + 1, ':') : NULL;

    if (!group) continue;
    *group++ = 0;
    group[strcspn(group, "\n")] = 0;
    if (!controllers[1]) ReadAncestors(root, "/sys/fs/cgroup", group, "memory.max", limit);
    else if (strstr(controllers, "memory")) ReadAncestors(root, "/sys/fs/cgroup/memory", group, "memory.limit_in_bytes", limit);
  }
  (void)fclose(file);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The ranks on this rank's machine, and those of them that are in its group, itself included. */
static PetscErrorCode CountNeighbours(PETSC_UNUSED MPI_Comm comm, PETSC_UNUSED int group, PetscMPIInt *on_machine, PetscMPIInt *in_group)
{
  PetscFunctionBegin;
  *on_machine = *in_group = 1;
#if !defined(PETSC_HAVE_MPIUNI) && MPI_VERSION >= 3
  MPI_Comm machine, members;

  PetscCallMPI(MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine));
  PetscCallMPI(MPI_Comm_split(machine, group, 0, &members));
  PetscCallMPI(MPI_Comm_size(machine, on_machine));
  PetscCallMPI(MPI_Comm_size(members, in_group));
  PetscCallMPI(MPI_Comm_free(&members));
  PetscCallMPI(MPI_Comm_free(&machine));
#endif
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MemoryFits_Private(MPI_Comm comm, const char root[], double bytes, PetscBool *fit)
{
  PetscMPIInt size, on_machine, in_group;
  Limit       limit;
  double      share;
  int         fits;

  PetscFunctionBegin;
  *fit = PETSC_TRUE;
  if (bytes <= NEGLIGIBLE_BYTES) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCallMPI(MPI_Comm_size(comm, &size));
  PetscCall(FindGroupLimit(root, &limit));
  PetscCall(CountNeighbours(comm, limit.group, &on_machine, &in_group));
  share = PetscMin(PhysicalMemory() / on_machine, limit.bytes / in_group);
  PetscCall(PetscInfo(NULL, "This rank needs %g bytes, and its share of the memory is %g\n", bytes / size, share));
  fits = bytes / size <= share;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &fits, 1, MPI_INT, MPI_MIN, comm));
  *fit = (PetscBool)fits;
  PetscFunctionReturn(PETSC_SUCCESS);
}
