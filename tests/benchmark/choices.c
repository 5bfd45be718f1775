/* The table of tuned choices: a line of headings, then a line for each problem. */
#include "runner_bvp4.h"

static PetscErrorCode Open(const char mode[], FILE **file)
{
  char path[PETSC_MAX_PATH_LEN] = TUNED_TABLE;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsGetString(NULL, NULL, "-tuned", path, sizeof(path), NULL));
  *file = fopen(path, mode);
  PetscCheck(*file, PETSC_COMM_SELF, PETSC_ERR_FILE_OPEN, "Cannot open the table of tuned choices, %s", path);
  PetscFunctionReturn(0);
}

static PetscErrorCode ParseChoice(const char line[], const char name[], Choice *choice)
{
  char      words[7][32];
  PetscInt  whole[3], kernel;
  PetscBool known;

  PetscFunctionBeginUser;
  PetscCheck(sscanf(line, "%31s %31s %31s %31s %31s %31s %31s", words[0], words[1], words[2], words[3], words[4], words[5], words[6]) ==
                 7 &&
               strcmp(words[0], name) == 0,
             PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, "Expected %s and six values in the table of tuned choices, not: %s", name, line);
  for (int i = 0; i < 3; i++) PetscCall(PetscOptionsStringToInt(words[1 + i], &whole[i]));
  PetscCall(PetscEListFind(BVP4_KERNEL_AVX512 + 1, BVP4KernelTypes, words[4], &kernel, &known));
  PetscCheck(known, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, "Unknown kernel %s in the table of tuned choices", words[4]);
  *choice = (Choice){.n = (int)whole[0], .m = (int)whole[1], .corrections = (int)whole[2], .kernel = (BVP4KernelType)kernel};
  PetscCall(PetscOptionsStringToReal(words[5], &choice->first));
  PetscCall(PetscOptionsStringToReal(words[6], &choice->growth));
  PetscFunctionReturn(0);
}

PetscErrorCode ReadChoices(Choice choices[PROBLEMS])
{
  char  line[256];
  FILE *file;

  PetscFunctionBeginUser;
  PetscCall(Open("r", &file));
  for (int id = -1; id < PROBLEMS; id++) {
    PetscCheck(fgets(line, sizeof(line), file), PETSC_COMM_SELF, PETSC_ERR_FILE_READ, "The table of tuned choices ends early");
    if (id >= 0) PetscCall(ParseChoice(line, GetProblem(id)->name, &choices[id]));
  }
  (void)fclose(file);
  PetscFunctionReturn(0);
}

PetscErrorCode WriteChoices(const Choice choices[PROBLEMS])
{
  FILE *file;

  PetscFunctionBeginUser;
  PetscCall(Open("w", &file));
  (void)fprintf(file, "problem   n    m  corrections  kernel       first  growth\n");
  for (int id = 0; id < PROBLEMS; id++) {
    const Choice *c = &choices[id];

    (void)fprintf(file, "%-7s %3d %4d  %11d  %-8s %9g  %6g\n", GetProblem(id)->name, c->n, c->m, c->corrections, BVP4KernelTypes[c->kernel],
                  c->first, c->growth);
  }
  PetscCheck(fclose(file) == 0, PETSC_COMM_SELF, PETSC_ERR_FILE_WRITE, "Cannot write the table of tuned choices");
  PetscFunctionReturn(0);
}
