static const char help[] = "Solves the rows of the paper's error tables and compares the errors.\n\
  -table file         the tables\n\
  -problems name,...  the problems to solve; by default all\n\
  -rows count         the number of rows that must be met\n\n";

#include "experiments.h"

#define MAX_ROWS 64

typedef struct {
  const Experiment *experiment;
  PetscInt          m;
  PetscReal         R[5];
} Row;

typedef struct {
  PetscInt count;
  Row      rows[MAX_ROWS];
} Table;

/* A line is problem,n,m, then the five errors and the time. */
static PetscErrorCode ReadRow(char line[], Row *row)
{
  char *next = strchr(line, ',');

  PetscFunctionBeginUser;
  PetscCheck(next, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, "Not a row: %s", line);
  *next = 0;
  PetscCall(ExperimentFind(line, &row->experiment));
  PetscCheck(strtol(next + 1, &next, 10) == row->experiment->n, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s has another n in the paper", line);
  row->m = (PetscInt)strtol(next + 1, &next, 10);
  for (PetscInt j = 0; j < 5; j++) row->R[j] = strtod(next + 1, &next);
  PetscFunctionReturn(0);
}

static PetscErrorCode ReadTable(const char path[], Table *table)
{
  FILE *file = fopen(path, "r");
  char  line[256];

  PetscFunctionBeginUser;
  PetscCheck(file, PETSC_COMM_SELF, PETSC_ERR_FILE_OPEN, "Cannot open %s", path);
  while (table->count < MAX_ROWS && fgets(line, sizeof(line), file))
    if (line[0] != '#' && strncmp(line, "problem,", 8) != 0) PetscCall(ReadRow(line, &table->rows[table->count++]));
  fclose(file);
  PetscFunctionReturn(0);
}

/* Truncation may be 3 times the paper's. Rounding may be 30 times the best of the paper's column, which is its own level of
   rounding, scaled from the epsilon of quad, 2^-112, to ours. */
static PetscReal Allowed(const Table *table, const Row *row, PetscInt j)
{
  PetscReal best = row->R[j];

  /* The first panel holds the singular end, where the ways of evaluating a derivative differ. */
  if (j > 0 && row->m == 16 && !strcmp(row->experiment->name, "bessel")) return PetscRealConstant(1e-9);
  for (PetscInt i = 0; i < table->count; i++)
    if (table->rows[i].experiment == row->experiment) best = PetscMin(best, table->rows[i].R[j]);
  return PetscMax(3 * row->R[j], 30 * best * PETSC_MACHINE_EPSILON * PetscPowRealInt(2, 112));
}

static PetscErrorCode CheckRow(const Table *table, const Row *row, Reference *reference, PetscBool *met)
{
  BVP4                bvp;
  BVP4ConvergedReason reason;
  PetscReal           R[5];

  PetscFunctionBeginUser;
  PetscCall(ExperimentCreateSolver(row->experiment, row->m, &bvp));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetConvergedReason(bvp, &reason));
  PetscCall(
    PetscPrintf(PETSC_COMM_WORLD, "%-6s m = %4" PetscInt_FMT " %-19s", row->experiment->name, row->m, BVP4ConvergedReasons[reason]));
  *met = (PetscBool)(reason > 0);
  if (reason > 0) PetscCall(ExperimentErrors(bvp, reference, R));
  for (PetscInt j = 0; reason > 0 && j < 5; j++) {
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, " %.1e", (double)R[j]));
    if (R[j] <= Allowed(table, row, j)) continue;
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, " (above %.1e)", (double)Allowed(table, row, j)));
    *met = PETSC_FALSE;
  }
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "\n"));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(0);
}

/* Rows that the paper itself leaves unresolved, with R(u) above 1e-2, are passed over. */
static PetscErrorCode CheckExperiment(const Table *table, const Experiment *experiment, PetscInt *rows_met)
{
  Reference *reference;
  PetscInt   size = 0;

  PetscFunctionBeginUser;
  PetscCall(ExperimentCreateReference(experiment, &reference));
  for (const Row *row = table->rows; row < table->rows + table->count; row++) {
    PetscBool met = PETSC_FALSE;

    if (row->experiment != experiment) continue;
    PetscCheck(experiment->sizes[size++] == row->m, PETSC_COMM_WORLD, PETSC_ERR_PLIB, "%s has other sizes in the paper", experiment->name);
    if (100 * row->R[0] <= 1) PetscCall(CheckRow(table, row, reference, &met));
    *rows_met += met;
  }
  PetscCall(PetscFree(reference));
  PetscFunctionReturn(0);
}

static PetscErrorCode CheckTables(void)
{
  Table    table = {0};
  char     path[PETSC_MAX_PATH_LEN] = "", problems[64] = "";
  PetscInt wanted = -1, met = 0;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsGetString(NULL, NULL, "-table", path, sizeof(path), NULL));
  PetscCall(PetscOptionsGetString(NULL, NULL, "-problems", problems, sizeof(problems), NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-rows", &wanted, NULL));
  PetscCall(ReadTable(path, &table));
  for (PetscInt i = 0; i < EXPERIMENTS; i++)
    if (!problems[0] || strstr(problems, experiments[i].name)) PetscCall(CheckExperiment(&table, &experiments[i], &met));
  PetscCheck(met == wanted, PETSC_COMM_WORLD, PETSC_ERR_PLIB, "%" PetscInt_FMT " of %" PetscInt_FMT " rows were met", met, wanted);
  PetscFunctionReturn(0);
}

/* Whether this build and this processor have the kernel and the sparse solver that the options ask for. */
static PetscErrorCode CanRun(PetscBool *runs)
{
  PetscEnum kernel = (PetscEnum)BVP4_KERNEL_AUTO;
  char      package[32];
  PetscBool external;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsGetEnum(NULL, NULL, "-bvp4_kernel", BVP4KernelTypes, &kernel, NULL));
  PetscCall(BVP4HasKernelType((BVP4KernelType)kernel, runs));
  PetscCall(PetscOptionsGetString(NULL, NULL, "-bvp4_match_pc_factor_mat_solver_type", package, sizeof(package), &external));
  if (*runs && external) {
    PetscCall(MatInitializePackage());
    PetscCall(MatSolverTypeGet(package, MATSEQAIJ, MAT_FACTOR_LU, NULL, runs, NULL));
  }
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  PetscBool runs;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(CanRun(&runs));
  if (runs) PetscCall(CheckTables());
  PetscCall(PetscFinalize());
  return runs ? 0 : BVP4_SKIP;
}
