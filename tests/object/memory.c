/* The guard against running out of memory, on made-up files of control groups in the working folder. */
#include "object/fixture.h"
#include "panel/memory.h"
#include <sys/stat.h>
#include <unistd.h>

#define LIMIT 1e8

static PetscErrorCode Write(const char root[], const char name[], const char text[])
{
  char  path[PETSC_MAX_PATH_LEN];
  FILE *file;

  PetscFunctionBeginUser;
  PetscCall(PetscSNPrintf(path, sizeof(path), "%s/%s", root, name));
  for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = 0;
    (void)mkdir(path, 0700); /* it may be there already */
    *slash = '/';
  }
  PetscCall(PetscFOpen(PETSC_COMM_SELF, path, "w", &file));
  Expect(fputs(text, file) >= 0);
  PetscCall(PetscFClose(PETSC_COMM_SELF, file));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* All ranks together must be allowed this many bytes, and no more. */
static PetscErrorCode ExpectLimit(const char root[], double bytes)
{
  PetscBool fit;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  PetscCall(BVP4MemoryFits_Private(PETSC_COMM_WORLD, root, 0.99 * bytes, &fit));
  Expect(fit);
  PetscCall(BVP4MemoryFits_Private(PETSC_COMM_WORLD, root, 1.01 * bytes, &fit));
  Expect(!fit);
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  const struct {
    const char *groups, *files[2][2];
  } cases[] = {
    {"0::/a/b\n", {{"sys/fs/cgroup/a/b/memory.max", "100000000\n"}, {"sys/fs/cgroup/a/memory.max", "200000000\n"}}},
    {"0::/a/b\n", {{"sys/fs/cgroup/a/b/memory.max", "max\n"}, {"sys/fs/cgroup/a/memory.max", "100000000\n"}}},
    {"0::/\n", {{"sys/fs/cgroup/memory.max", "100000000\n"}, {"sys/fs/cgroup/other/memory.max", "1\n"}}},
    {"nonsense\n5:cpu:/b\n4:memory:/a\n0::/\n",
     {{"sys/fs/cgroup/memory/a/memory.limit_in_bytes", "100000000\n"},
      {"sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"}}},
    {"4:memory:/unseen/in/container\n",
     {{"sys/fs/cgroup/memory/memory.limit_in_bytes", "100000000\n"}, {"sys/fs/cgroup/memory/unseen/memory.limit_in_bytes", ""}}},
  };
  PetscMPIInt rank, size;
  char        root[64];

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCall(ExpectLimit("no_groups", (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE)));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(cases); i++) {
    PetscCall(PetscSNPrintf(root, sizeof(root), "groups/%d_ranks/case_%d", size, (int)i));
    if (!rank) {
      PetscCall(Write(root, "proc/self/cgroup", cases[i].groups));
      for (int k = 0; k < 2; k++) PetscCall(Write(root, cases[i].files[k][0], cases[i].files[k][1]));
    }
    PetscCall(ExpectLimit(root, LIMIT));
  }
  /* Each rank has a group to itself, and the last has the least. */
  PetscCall(PetscSNPrintf(root, sizeof(root), "groups/%d_ranks/rank_%d", size, rank));
  PetscCall(Write(root, "proc/self/cgroup", "0::/\n"));
  PetscCall(Write(root, "sys/fs/cgroup/memory.max", rank == size - 1 ? "100000000\n" : "200000000\n"));
  PetscCall(ExpectLimit(root, size * LIMIT));
  PetscCall(PetscFinalize());
  return 0;
}
