/* What the command says about itself. The summary must fit two screens of 24 lines and 80 columns. */
#include "cli/command.h"

static const char usage[] = "Usage: bvp4 [FILE.opts ...] [options]     A file holds options; later ones win.\n"
                            "Solves a fourth-order boundary value problem; with lambda, an eigenproblem.\n"
                            "  bvp4 -bvp4_define \"EI = 2e6; L = 10\" -bvp4_interval 0,L -bvp4_plot beam.svg \\\n"
                            "       -bvp4_equation \"EI*u'''' = -5000\" -bvp4_conditions \"pinned(0); pinned(L)\"\n";

static const char summary[] = "\n"
                              "The problem\n"
                              "  -bvp4_equation \"(EI*u'')'' + k*u = q + F*delta(x - c)\"  linear or not\n"
                              "  -bvp4_conditions \"clamped(0); u(L) = 0; moment(L) = 5\"  four, and any joints\n"
                              "  -bvp4_interval 0,L                 also 0,inf, or \"r = 0, R\" to name x\n"
                              "  -bvp4_define \"L = 9; q = sin(x)\"   constants and functions of x\n"
                              "  -bvp4_set \"L = 12\"                 changes constants, and keeps the others\n"
                              "  -bvp4_tables q=FILE,EI=FILE:3      a column by number or header; FILE alone\n"
                              "                                     names each after its header; use EI(x/L)\n"
                              "The language\n"
                              "  formulas  + - * / ^ ( )  primes as in u'' and (EI*u'')'  x u lambda pi e\n"
                              "            sin cos tan sinh tanh asin exp log sqrt erf besselj abs min max ...\n"
                              "  loads     step(x - c), a force delta(x - c), a couple delta'(x - c)\n"
                              "  values    u(c) u'(c) u(c+) u(c-) moment(c) shear(c) integral(f, c, d)\n"
                              "  ends      clamped(c) pinned(c) free(c) guided(c) periodic regular(c)\n"
                              "            decays(inf) bounded(inf), or equations in values\n"
                              "  joints    support(c) hinge(c) spring(c, k) rotational_spring(c, k) u(c) = d\n"
                              "Results; a VIEWER is :FILE:ascii_csv, or nothing for the screen\n"
                              "  -bvp4_output \"s = EI*u''/W; tip = u(L)\"  named functions and numbers\n"
                              "  -bvp4_view_solution VIEWER         u and its derivatives, or the modes\n"
                              "  -bvp4_sample 201                   how many; or -bvp4_sample_points 0,L/2\n"
                              "  -bvp4_view_reactions VIEWER        or -bvp4_view_eigenvalues VIEWER\n"
                              "  -bvp4_view_summary FILE.json       the summary at full precision\n"
                              "  -bvp4_plot FILE.svg                with -bvp4_title TEXT, -bvp4_units \"x = m\"\n"
                              "  -bvp4_gradient tip                 its derivatives by the constants; or lambda\n"
                              "Sweeps\n"
                              "  -bvp4_sweep \"a = 0, 20, 81\"        81 values of a constant; or \"a = [1, 5]\"\n"
                              "  -bvp4_view_sweep VIEWER            a row for each value\n"
                              "  -bvp4_view_envelope VIEWER         the least and greatest at each x\n"
                              "Eigenproblems\n"
                              "  -eps_nev 5 -eps_target 0           how many, and near which lambda\n"
                              "Nonlinear problems\n"
                              "  -bvp4_guess \"sin(pi*x)\"            where Newton's method starts\n"
                              "  -bvp4_unknowns \"A = 1\"             constants to find, with first guesses\n"
                              "  -bvp4_continue \"V = 10, 100\"       follows a branch, around folds\n"
                              "Accuracy\n"
                              "  -bvp4_tol 1e-8                     the relative error; the default is 100 eps\n"
                              "\n"
                              "Exit status: 0 solved, 1 bad input, 2 singular or not converged.\n"
                              "bvp4 -help all lists every option, and bvp4 -version names the build.\n";

static const char others[] =
  "Eigenproblems, beside SLEPc's other -eps_ options:\n"
  "  -eps_nev <count>: How many eigenvalues to find\n"
  "  -eps_target <0>: Find those nearest this value of lambda\n"
  "Also -snes_monitor and the other options of Newton's method, -version, -log_view and PETSc's other options.\n";

const char *BVP4CommandSummary(void)
{
  return summary;
}

PetscErrorCode BVP4CommandUsage(void)
{
  PetscFunctionBeginUser;
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%sbvp4 -help sums up the options and the language.\n", usage));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Leaves out PETSc's seven lines on each of the match's twenty viewers, which would bury the rest. */
static PetscErrorCode PrintOption(MPI_Comm comm, const char format[], ...)
{
  static const char *const skipped[] = {"Viewer (", " ascii[:", " binary[:", " draw[:", " socket[:", " saws[:"};
  PetscMPIInt              rank;
  va_list                  arguments;

  PetscFunctionBeginUser;
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(skipped); k++)
    if (strstr(format, skipped[k])) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  va_start(arguments, format);
  if (rank == 0) (void)PetscVFPrintf(PETSC_STDOUT, format, arguments);
  va_end(arguments);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CommandHelp(BVP4 bvp)
{
  char topic[8] = "";

  PetscFunctionBeginUser;
  PetscHelpPrintf = PrintOption; /* also for what PETSc adds as it ends */
  PetscCall(PetscOptionsGetString(NULL, NULL, "-help", topic, sizeof topic, NULL));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s%s", usage, strcasecmp(topic, "all") ? summary : "\n"));
  if (strcasecmp(topic, "all") != 0) PetscFunctionReturn(PETSC_SUCCESS);

  /* Newer PETSc takes the value for the one section of its manual to show, and keeps the first value that it was given. */
  PetscCall(PetscOptionsClearValue(NULL, "-help"));
  PetscCall(PetscOptionsSetValue(NULL, "-help", NULL));
  PetscCall(BVP4SetFromOptions(bvp));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s", others));
  PetscFunctionReturn(PETSC_SUCCESS);
}
