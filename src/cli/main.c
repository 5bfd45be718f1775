/* The bvp4 command; docs/command.md is its manual. */
#include "cli/command.h"
#include <signal.h>

#if defined(BVP4_HAVE_SLEPC)
  #include <slepcsys.h>
  #define Initialize SlepcInitialize
  #define Finalize   SlepcFinalize
#else
  #define Initialize PetscInitialize
  #define Finalize   PetscFinalize
#endif

static PetscErrorCode SolveBoundaryValueProblem(BVP4 bvp)
{
  BVP4ConvergedReason reason;
  const char         *why;
  PetscReal           estimate;

  PetscFunctionBeginUser;
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetErrorEstimate(bvp, &estimate)); /* it may find the problem singular */
  PetscCall(BVP4GetConvergedReason(bvp, &reason));
  PetscCall(BVP4GetConvergedReasonString(bvp, &why));
  PetscCheck(reason > 0, PETSC_COMM_WORLD, PETSC_ERR_NOT_CONVERGED, "%s", why);
  PetscCall(BVP4CommandCheckUnused());
  if (BVP4CommandWantsText()) PetscCall(BVP4SummaryView(bvp, NULL));
  PetscCall(BVP4CommandCheckPrinted());
  PetscCall(BVP4SolutionViewFromOptions(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveOnce(BVP4 bvp, int *status)
{
  PetscBool eigen, nonlinear, continues;

  PetscFunctionBeginUser;
  PetscCall(BVP4CheckOutputOptions(bvp));
  PetscCall(BVP4IsNonlinear(bvp, &nonlinear));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-bvp4_continue", &continues));
  PetscCall(BVP4IsEigenproblem(bvp, &eigen));
  *status = BVP4_EXIT_SOLVED;
  if (nonlinear || continues) PetscCall(BVP4CommandNonlinear(bvp));
  else if (!eigen) PetscCall(SolveBoundaryValueProblem(bvp));
#if defined(BVP4_HAVE_SLEPC)
  else PetscCall(BVP4CommandEigen(bvp, status));
#else
  else SETERRQ(PETSC_COMM_WORLD, PETSC_ERR_SUP, "lambda makes this an eigenproblem, and this bvp4 was built without SLEPc");
#endif
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(BVP4 bvp, int *status)
{
  const char *equation, *conditions;
  PetscBool   interval, sweep, continues;

  PetscFunctionBeginUser;
  BVP4CommandDeferPrintErrors();
  PetscCall(BVP4CommandSpareInputs());
  PetscCall(BVP4SetFromOptions(bvp));
  PetscCall(BVP4SolutionViewCancel(bvp)); /* the files come after the summary, and only if all went well */
  PetscCall(BVP4CommandCheckNames());
  PetscCall(BVP4GetEquation(bvp, &equation));
  PetscCall(BVP4GetConditions(bvp, &conditions));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-bvp4_interval", &interval));
  PetscCheck(equation, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "There is no equation: give one, as in -bvp4_equation \"u'''' = 1\"");
  PetscCheck(interval, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "There is no interval: give one, as in -bvp4_interval 0,1");
  PetscCheck(conditions, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT,
             "There are no conditions: give four, as in -bvp4_conditions \"clamped(0); free(1)\"");
  PetscCall(PetscOptionsHasName(NULL, NULL, "-bvp4_sweep", &sweep));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-bvp4_continue", &continues));
  PetscCheck(!sweep || !continues, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT,
             "-bvp4_sweep and -bvp4_continue each vary a constant: give one of them");
  PetscCall(sweep ? BVP4CommandSweep(bvp, status) : SolveOnce(bvp, status));
  if (*status == BVP4_EXIT_SOLVED) PetscCall(BVP4CommandWarnUnused(bvp));
  PetscCall(BVP4CommandCheckPrinted());
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PrintVersion(void)
{
  PetscFunctionBeginUser;
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "bvp4 %d.%d.%d (PETSc %d.%d.%d, %s %s precision, %d-bit indices)\n", BVP4_VERSION_MAJOR,
                        BVP4_VERSION_MINOR, BVP4_VERSION_SUBMINOR, PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR, PETSC_VERSION_SUBMINOR,
                        PetscDefined(USE_COMPLEX) ? "complex" : "real", PetscDefined(USE_REAL___FLOAT128) ? "quad" : "double",
                        (int)(8 * sizeof(PetscInt))));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Run(int count, const BVP4Argument arguments[], BVP4 *bvp, int *status)
{
  PetscBool help, version, stated, left;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsHasName(NULL, NULL, "-options_left", &left));
  if (!left) PetscCall(PetscOptionsSetValue(NULL, "-options_left", "0")); /* BVP4CommandWarnUnused() does that */
  PetscCall(BVP4CommandInsertAll(count, arguments));
  PetscCall(PetscOptionsHasHelp(NULL, &help));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-version", &version));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-bvp4_equation", &stated));
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  if (help) PetscCall(BVP4CommandHelp(*bvp));
  else if (version) PetscCall(PrintVersion());
  else if (!count && !stated) {
    PetscCall(BVP4CommandUsage());
    *status = BVP4_EXIT_BAD_INPUT;
  } else PetscCall(Solve(*bvp, status));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  BVP4Argument  *arguments = calloc(argc, sizeof(*arguments));
  char         **early = calloc(2 * (size_t)argc + 2, sizeof(*early));
  int            count, nearly, status = BVP4_EXIT_SOLVED;
  BVP4           bvp = NULL;
  MPI_Comm       comm;
  PetscErrorCode error = PETSC_ERR_MEM;

  BVP4CommandTuneStartup();
  (void)signal(SIGXFSZ, SIG_IGN); /* a write past the quota fails like any other */
  if (arguments && early) {
    BVP4CommandSplit(argc, argv, &count, arguments, &nearly, early);
    error = BVP4CommandCatchErrors();
    if (!error) error = Initialize(&nearly, &early, NULL, NULL);
  }
  if (error || MPI_Comm_dup(PETSC_COMM_WORLD, &comm) != MPI_SUCCESS)
    status = BVP4CommandConclude(MPI_COMM_NULL, error ? error : PETSC_ERR_MPI, status);
  else {
    error = Run(count, arguments, &bvp, &status);
    status = BVP4CommandConclude(comm, error, status);
    (void)MPI_Comm_free(&comm);
    error = BVP4Destroy(&bvp);
    if (!error) error = Finalize();
    if (error && !status) status = BVP4CommandConclude(MPI_COMM_NULL, error, status);
  }
  free(arguments);
  free(early);
  return status;
}
