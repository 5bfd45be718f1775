static const char help[] = "Runs the six experiments of Leeb and Rokhlin's paper and prints its two tables for each.\n\
  -problems name,...  some of sin150, fixed, simple, bessel, expsin and layer\n\
  -m m,...            the numbers of panels, in place of the paper's\n\
  -condition          add the condition number of the match, which takes O(m^2) operations\n\
The solver's options apply too, such as -bvp4_type clamped, -bvp4_n 7 and -bvp4_correction_max_it 0.\n\n";

#include "experiments.h"
#include <petsctime.h>

#define MAX_RESIDUALS 64

typedef struct {
  PetscInt  nsizes, sizes[MAX_SIZES];
  PetscBool condition;
} Options;

/* One row of both tables. */
typedef struct {
  PetscInt            m, nresiduals;
  BVP4ConvergedReason reason;
  PetscReal           R[5], residuals[MAX_RESIDUALS], condition;
  PetscLogDouble      seconds;
} Row;

static PetscErrorCode RecordResidual(PETSC_UNUSED BVP4 bvp, BVP4MonitorEvent event, PETSC_UNUSED PetscInt step, PetscReal value, void *ctx)
{
  Row *row = ctx;

  PetscFunctionBeginUser;
  if (event == BVP4_MONITOR_CORRECTION && row->nresiduals < MAX_RESIDUALS) row->residuals[row->nresiduals++] = value;
  PetscFunctionReturn(0);
}

/* ||A||_1 ||A^-1||_1, a column at a time, for the matrix that the match's KSP solves: its rows are scaled to a size near 1. */
static PetscErrorCode MatchCondition(KSP ksp, PetscReal *condition)
{
  Mat       A;
  Vec       unit, column;
  PetscInt  size;
  PetscReal norm = 0, inverse_norm = 0, sum;

  PetscFunctionBeginUser;
  PetscCall(KSPGetOperators(ksp, &A, NULL));
  PetscCall(MatCreateVecs(A, &unit, &column));
  PetscCall(VecGetSize(unit, &size));
  for (PetscInt i = 0; i < size; i++) {
    PetscCall(VecZeroEntries(unit));
    PetscCall(VecSetValue(unit, i, 1, INSERT_VALUES));
    PetscCall(VecAssemblyBegin(unit));
    PetscCall(VecAssemblyEnd(unit));
    PetscCall(MatMult(A, unit, column));
    PetscCall(VecNorm(column, NORM_1, &sum));
    norm = PetscMax(norm, sum);
    PetscCall(KSPSolve(ksp, unit, column));
    PetscCall(VecNorm(column, NORM_1, &sum));
    inverse_norm = PetscMax(inverse_norm, sum);
  }
  *condition = norm * inverse_norm;
  PetscCall(VecDestroy(&unit));
  PetscCall(VecDestroy(&column));
  PetscFunctionReturn(0);
}

/* The time covers sampling, factors, match and corrections on a new solver. Making the partition computes the Gauss rule. */
static PetscErrorCode Measure(BVP4 bvp, const Options *options, Reference *reference, Row *row)
{
  PetscLogDouble start, end;
  KSP            ksp = NULL;

  PetscFunctionBeginUser;
  if (options->condition) PetscCall(BVP4GetMatchKSP(bvp, &ksp)); /* first, or a small match would skip it */
  PetscCall(BVP4MonitorSet(bvp, RecordResidual, row, NULL));
  PetscCall(BVP4GetPartition(bvp, NULL, NULL, NULL));
  PetscCall(PetscTime(&start));
  PetscCall(BVP4Solve(bvp));
  PetscCall(PetscTime(&end));
  row->seconds = end - start;
  PetscCall(BVP4GetPanelCount(bvp, &row->m));
  PetscCall(BVP4GetConvergedReason(bvp, &row->reason));
  if (row->reason > 0) PetscCall(ExperimentErrors(bvp, reference, row->R));
  if (row->reason > 0 && options->condition) PetscCall(MatchCondition(ksp, &row->condition));
  PetscFunctionReturn(0);
}

static PetscErrorCode PrintHeading(const Experiment *experiment, const Options *options, BVP4 bvp)
{
  BVP4Type type;
  PetscInt n;

  PetscFunctionBeginUser;
  PetscCall(BVP4GetType(bvp, &type));
  PetscCall(BVP4GetNodeCount(bvp, &n));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s: %s; type %s, n = %" PetscInt_FMT "\n", experiment->name, experiment->title, type, n));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "Relative errors and times\n%7s %9s %9s %9s %9s %9s %9s%s\n", "m", "R(u)", "R(u')", "R(u'')",
                        "R(u''')", "R(u'''')", "seconds", options->condition ? " condition" : ""));
  PetscFunctionReturn(0);
}

static PetscErrorCode PrintErrors(const Row *row, const Options *options)
{
  PetscFunctionBeginUser;
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%7" PetscInt_FMT, row->m));
  if (row->reason > 0) {
    for (PetscInt j = 0; j < 5; j++) PetscCall(PetscPrintf(PETSC_COMM_WORLD, " %9.1e", (double)row->R[j]));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, " %9.1e", row->seconds));
    if (options->condition) PetscCall(PetscPrintf(PETSC_COMM_WORLD, " %9.1e", (double)row->condition));
  } else PetscCall(PetscPrintf(PETSC_COMM_WORLD, "   no solution: %s", BVP4ConvergedReasons[row->reason]));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "\n"));
  PetscFunctionReturn(0);
}

/* As in the paper, iteration 1 is the solve before any correction. */
static PetscErrorCode PrintResiduals(PetscInt count, const Row rows[])
{
  const PetscInt per_line = 10;

  PetscFunctionBeginUser;
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "Relative residuals\n%7s   by iteration, %" PetscInt_FMT " to a line\n", "m", per_line));
  for (PetscInt i = 0; i < count; i++) {
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%7" PetscInt_FMT, rows[i].m));
    for (PetscInt k = 0; k < rows[i].nresiduals; k++)
      PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s %9.1e", k && k % per_line == 0 ? "\n       " : "", (double)rows[i].residuals[k]));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "\n"));
  }
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "\n"));
  PetscFunctionReturn(0);
}

static PetscErrorCode Run(const Experiment *experiment, const Options *options)
{
  const PetscInt *sizes = options->nsizes ? options->sizes : experiment->sizes;
  Row             rows[MAX_SIZES] = {0};
  Reference      *reference;
  PetscInt        i;

  PetscFunctionBeginUser;
  PetscCall(ExperimentCreateReference(experiment, &reference));
  for (i = 0; i < MAX_SIZES && sizes[i]; i++) {
    BVP4 bvp;

    PetscCall(ExperimentCreateSolver(experiment, sizes[i], &bvp));
    if (!i) PetscCall(PrintHeading(experiment, options, bvp));
    PetscCall(Measure(bvp, options, reference, &rows[i]));
    PetscCall(PrintErrors(&rows[i], options));
    PetscCall(BVP4Destroy(&bvp));
  }
  PetscCall(PrintResiduals(i, rows));
  PetscCall(PetscFree(reference));
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  Options           options = {.nsizes = MAX_SIZES};
  char             *names[EXPERIMENTS];
  PetscInt          count = EXPERIMENTS;
  const Experiment *chosen[EXPERIMENTS];

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscOptionsGetIntArray(NULL, NULL, "-m", options.sizes, &options.nsizes, NULL));
  for (PetscInt i = 0; i < options.nsizes; i++)
    PetscCheck(options.sizes[i] > 0, PETSC_COMM_WORLD, PETSC_ERR_ARG_OUTOFRANGE, "-m takes positive numbers, not %" PetscInt_FMT,
               options.sizes[i]);
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-condition", &options.condition, NULL));
  PetscCall(PetscOptionsGetStringArray(NULL, NULL, "-problems", names, &count, NULL));
  for (PetscInt i = 0; i < count; i++) {
    PetscCall(ExperimentFind(names[i], &chosen[i]));
    PetscCall(PetscFree(names[i]));
  }
  for (PetscInt i = 0; i < (count ? count : EXPERIMENTS); i++) PetscCall(Run(count ? chosen[i] : &experiments[i], &options));
  PetscCall(PetscFinalize());
  return 0;
}
