/* Open MPI spends most of a short run starting a daemon and probing for networks and devices, which a lone process never uses.
   Other MPIs ignore these variables. */
#include "cli/command.h"

/* Whether a line of the file sets a parameter, other than by excluding components as distributions do. */
static PetscBool FileSets(const char folder[], const char name[], const char parameter[])
{
  char      path[PETSC_MAX_PATH_LEN], line[1024];
  FILE     *file;
  PetscBool sets = PETSC_FALSE;

  (void)snprintf(path, sizeof path, "%s/%s", folder ? folder : "", name);
  file = fopen(path, "r");
  if (!file) return PETSC_FALSE;
  while (!sets && fgets(line, sizeof line, file)) {
    const char *p = line + strspn(line, " \t");

    if (strncmp(p, parameter, strlen(parameter)) != 0) continue;
    p += strlen(parameter);
    sets = (PetscBool)(p[strspn(p, " \t")] == '=' && (p[strspn(p, " \t=")] != '^' || strstr(p, "ob1")));
  }
  (void)fclose(file);
  return sets;
}

static PetscBool UserSets(const char parameter[])
{
  char variable[64];

  (void)snprintf(variable, sizeof variable, "OMPI_MCA_%s", parameter);
  return (PetscBool)(getenv(variable) || FileSets(getenv("HOME"), ".openmpi/mca-params.conf", parameter) ||
                     FileSets("/etc/openmpi", "openmpi-mca-params.conf", parameter));
}

void BVP4CommandTuneStartup(void)
{
  /* A launcher, or parameter files in other places. */
  static const char *const signs[] = {"OMPI_COMM_WORLD_SIZE",    "PMIX_RANK", "PMI_RANK", "SLURM_PROCID", "OMPI_MCA_mca_base_param_files",
                                      "OMPI_MCA_mca_param_files"};
  const char              *isolated;

  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(signs); k++)
    if (getenv(signs[k])) return;
  if (!UserSets("ess") && !UserSets("ess_singleton_isolated")) (void)setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  /* Isolated processes all name the same session folder, so one that ends can remove it under one that starts. They need none. */
  isolated = getenv("OMPI_MCA_ess_singleton_isolated");
  if (isolated && !strcmp(isolated, "1") && !UserSets("orte_create_session_dirs")) {
    (void)setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    if (!UserSets("sharedfp")) (void)setenv("OMPI_MCA_sharedfp", "^sm", 0); /* this part of MPI-IO keeps a file in that folder */
  }
  if (!UserSets("pml") && !UserSets("mtl")) (void)setenv("OMPI_MCA_pml", "ob1", 0);
  if (!UserSets("btl")) (void)setenv("OMPI_MCA_btl", "self", 0);
  if (!getenv("HWLOC_COMPONENTS")) (void)setenv("HWLOC_PLUGINS_PATH", "", 0);
}
