#include "measure.h"

static const char help[] = "usage: measure PART [OPTION...]\n"
                           "\n"
                           "  race       the six problems against COLNEW and the ultraspherical method\n"
                           "  untuned    the same with no tuning, with and without the scan\n"
                           "  limits     what that race would be without adaptivity or the estimate\n"
                           "  blocks     the solution operator on a dense matrix\n"
                           "  transposes its transpose beside itself\n"
                           "  scaling    the fixed beam on a tenth of -panels, beside COLNEW on the same mesh\n"
                           "  flatness   time, error and memory on -panels, and on a hundredth of them\n"
                           "  load       a new right-hand side\n"
                           "  ranks      all ranks over one, beside the memory bandwidth; start it with mpiexec\n"
                           "  cases      typed problems from standard input, as run.py passes them\n"
                           "  precision  work against precision, as CSV\n"
                           "  tune       searches for bvp4's fastest choices, and stores them\n"
                           "  loop       repeats bvp4's tuned solve, for a profiler; or, with -adaptive or -new_load, those\n"
                           "\n"
                           "  -problem NAME,...  some of sin150, fixed, simple, bessel, expsin and layer\n"
                           "  -seconds S         how long to repeat each thing that is timed (1)\n"
                           "  -panels M          the largest partition (1000000)\n"
                           "  -tuned FILE        another table of tuned choices\n"
                           "  -bvp4_...          override bvp4's settings, as in -bvp4_kernel avx2\n";

static const struct {
  const char *name;
  PetscErrorCode (*run)(Plan *plan);
} parts[] = {{"race", Race},         {"untuned", Untuned}, {"limits", Limits},        {"blocks", Blocks}, {"scaling", Scaling},
             {"flatness", Flatness}, {"load", NewLoad},    {"ranks", Ranks},          {"cases", Cases},   {"precision", Precision},
             {"tune", Tune},         {"loop", Loop},       {"transposes", Transposes}};

double CheckedError(Plan *plan, int id, const Runner *runner, double target)
{
  const double R = RelativeError(id, runner, INFINITY);

  if (!(R <= target)) {
    (void)fprintf(stderr, "%s with %s has R = %.1e, above %.0e\n", GetProblem(id)->name, runner->setting, R, target);
    plan->inaccurate = true;
  }
  return R;
}

static PetscErrorCode ReadOptions(Plan *plan)
{
  char    *names[PROBLEMS];
  PetscInt count = PROBLEMS;

  PetscFunctionBeginUser;
  *plan = (Plan){.seconds = 1, .panels = 1000000};
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-seconds", &plan->seconds, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-panels", &plan->panels, NULL));
  PetscCheck(plan->seconds >= 0 && plan->seconds <= 3600, PETSC_COMM_WORLD, PETSC_ERR_ARG_OUTOFRANGE, "-seconds must be from 0 to 3600");
  PetscCheck(plan->panels >= 1000, PETSC_COMM_WORLD, PETSC_ERR_ARG_OUTOFRANGE, "-panels must be at least 1000");
  PetscCall(PetscOptionsGetStringArray(NULL, NULL, "-problem", names, &count, NULL));
  plan->count = count ? (int)count : PROBLEMS;
  for (int id = 0; id < PROBLEMS; id++) plan->ids[id] = id;
  for (PetscInt i = 0; i < count; i++) {
    int id = 0;

    while (id < PROBLEMS && strcmp(names[i], GetProblem(id)->name) != 0) id++;
    PetscCheck(id < PROBLEMS, PETSC_COMM_WORLD, PETSC_ERR_ARG_UNKNOWN_TYPE, "There is no problem %s; `measure` alone lists them", names[i]);
    plan->ids[i] = id;
    PetscCall(PetscFree(names[i]));
  }
  PetscCall(ReadChoices(plan->tuned));
  PetscFunctionReturn(0);
}

int main(int argc, char *argv[])
{
  Plan   plan;
  size_t part = 0;

  while (part < PETSC_STATIC_ARRAY_LENGTH(parts) && (argc < 2 || strcmp(argv[1], parts[part].name) != 0)) part++;
  if (part == PETSC_STATIC_ARRAY_LENGTH(parts)) {
    (void)fputs(help, stderr);
    return 2;
  }
  (void)setvbuf(stdout, NULL, _IOLBF, 0);
  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(ReadOptions(&plan));
  PetscCall(parts[part].run(&plan));
  PetscCall(PetscFinalize());
  return plan.inaccurate;
}
