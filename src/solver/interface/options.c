/* BVP4SetFromOptions() */
#include "solver/interface/optionvalues.h"

static PetscErrorCode SetBreakpointsText(BVP4 bvp, const char text[])
{
  PetscInt       count;
  PetscReal     *x;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4ParseReals(bvp, "-bvp4_breakpoints", text, &count, &x));
  status = BVP4SetBreakpoints(bvp, count, x);
  PetscCall(PetscFree(x));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const struct {
  const char *name, *help, *page;
  PetscErrorCode (*set)(BVP4, const char[]);
} texts[] = {
  {"-bvp4_define", "Constants and functions of x, as in \"L = 10; EI = 2e6*(1 + x/L)\"", "BVP4SetDefinitions", BVP4SetDefinitions},
  {"-bvp4_tables", "Functions of x read from files, as in q=load.csv", "BVP4SetTables", BVP4SetTables},
  {"-bvp4_interval", "The two ends, as in 0,L", "BVP4SetIntervalText", BVP4SetIntervalText},
  {"-bvp4_equation", "The equation, as in \"(EI*u'')'' = -5000\"", "BVP4SetEquation", BVP4SetEquation},
  {"-bvp4_conditions", "The conditions, as in \"clamped(0); u(L)=0; u''(L)=0\"", "BVP4SetConditions", BVP4SetConditions},
  {"-bvp4_unknowns", "Constants to solve for, with first guesses, as in \"A = 1\"", "BVP4SetUnknowns", BVP4SetUnknowns},
  {"-bvp4_guess", "Where a nonlinear solve starts, as in \"sin(pi*x)\"", "BVP4SetGuess", BVP4SetGuess},
  {"-bvp4_set", "Other values for defined constants, as in \"q = 4000; L = 12\"", "BVP4SetParameter", BVP4SetParametersText_Private},
  {"-bvp4_breakpoints", "Inner breakpoints, as in L/4,L/2", "BVP4SetBreakpoints", SetBreakpointsText},
};

/* What the options say, read first and applied afterwards, so that no error leaves PETSc's list of options open. */
typedef struct {
  BVP4Settings values;
  char         type[256];
  PetscBool    has_type, has_n, has_m, has_partition, has_geometric, has_tolerances, has_scan, has_corrections, cancel, writes;
} Choices;

static PetscErrorCode ReadPartition(BVP4OptionItems PetscOptionsObject, Choices *choices)
{
  BVP4Settings *values = &choices->values;
  PetscEnum     partition = (PetscEnum)values->partition, toward = (PetscEnum)values->toward;
  PetscBool     set[3];

  PetscFunctionBegin;
  PetscCall(
    PetscOptionsInt("-bvp4_n", "Gauss nodes on each panel, from 4 to 64", "BVP4SetNodeCount", values->n, &values->n, &choices->has_n));
  PetscCall(PetscOptionsInt("-bvp4_m", "Number of panels", "BVP4SetPanelCount", values->m, &values->m, &choices->has_m));
  PetscCall(PetscOptionsEnum("-bvp4_partition", "How the interval is cut", "BVP4SetPartitionType", BVP4PartitionTypes, partition,
                             &partition, &choices->has_partition));
  PetscCall(
    PetscOptionsEnum("-bvp4_geometric_toward", "Where the panels are smallest", "BVP4SetGeometric", BVP4Towards, toward, &toward, &set[0]));
  PetscCall(
    PetscOptionsReal("-bvp4_geometric_ratio", "How fast the pieces shrink", "BVP4SetGeometric", values->ratio, &values->ratio, &set[1]));
  PetscCall(PetscOptionsInt("-bvp4_geometric_split", "Panels in each piece", "BVP4SetGeometric", values->split, &values->split, &set[2]));
  values->partition = (BVP4PartitionType)partition;
  values->toward = (BVP4Toward)toward;
  choices->has_geometric = (PetscBool)(set[0] || set[1] || set[2]);
  PetscCall(PetscOptionsReal("-bvp4_tol", "Relative target of adaptivity", "BVP4SetTolerances", values->tol, &values->tol, &set[0]));
  PetscCall(
    PetscOptionsInt("-bvp4_max_panels", "Limit of adaptivity", "BVP4SetTolerances", values->max_panels, &values->max_panels, &set[1]));
  choices->has_tolerances = (PetscBool)(set[0] || set[1]);
  PetscCall(PetscOptionsInt("-bvp4_scan_points", "Points at which to look for narrow features; 0 for none", "BVP4SetScanPoints",
                            values->scan_points, &values->scan_points, &choices->has_scan));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadSolver(BVP4OptionItems PetscOptionsObject, Choices *choices)
{
  BVP4Settings *values = &choices->values;
  PetscEnum     local = (PetscEnum)values->method.local, kernel = (PetscEnum)values->method.kernel;
  PetscBool     set[2];

  PetscFunctionBegin;
  PetscCall(PetscOptionsReal("-bvp4_correction_tol", "Relative size at which corrections stop", "BVP4SetCorrectionTolerances",
                             values->method.tol, &values->method.tol, &set[0]));
  PetscCall(PetscOptionsInt("-bvp4_correction_max_it", "Most corrections; 0 for none", "BVP4SetCorrectionTolerances", values->method.max_it,
                            &values->method.max_it, &set[1]));
  choices->has_corrections = (PetscBool)(set[0] || set[1]);
  PetscCall(PetscOptionsEnum("-bvp4_local_type", "Solver of each panel", "BVP4SetLocalType", BVP4LocalTypes, local, &local, NULL));
  PetscCall(PetscOptionsEnum("-bvp4_kernel", "Vector instructions", "BVP4SetKernelType", BVP4KernelTypes, kernel, &kernel, NULL));
  values->method.local = (BVP4LocalType)local;
  values->method.kernel = (BVP4KernelType)kernel;
  PetscCall(PetscOptionsBool("-bvp4_error_if_not_converged", "Raise an error if a solve fails", "BVP4SetErrorIfNotConverged",
                             values->error_if_not_converged, &values->error_if_not_converged, NULL));
  PetscCall(
    PetscOptionsBool("-bvp4_monitor_cancel", "Remove the program's monitors", "BVP4MonitorCancel", PETSC_FALSE, &choices->cancel, NULL));
  PetscCall(PetscOptionsName("-bvp4_monitor", "Show each correction and each round of adaptivity", "BVP4MonitorSet", &set[0]));
  PetscCall(PetscOptionsName("-bvp4_converged_reason", "Say how each solve ended", "BVP4ConvergedReasonView", &set[0]));
  PetscCall(PetscOptionsName("-bvp4_view", "View the solver after each solve", "BVP4View", &set[0]));
  PetscCall(PetscOptionsName("-bvp4_match_mat_view", "View the matrix of the match after each solve", "BVP4CreateMatchMatrix", &set[0]));
  PetscCall(PetscOptionsName("-bvp4_local_mat_view", "View the matrix of each panel after each solve", "BVP4CreatePanelMatrix", &set[0]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Read(BVP4 bvp, Choices *choices)
{
  char unused[2];

  PetscFunctionBegin;
  PetscObjectOptionsBegin((PetscObject)bvp);
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(texts); i++)
    PetscCall(PetscOptionsString(texts[i].name, texts[i].help, texts[i].page, "", unused, sizeof(unused), NULL));
  PetscCall(PetscOptionsFList("-bvp4_type", "The method", "BVP4SetType", BVP4List, ((PetscObject)bvp)->type_name, choices->type,
                              sizeof(choices->type), &choices->has_type));
  PetscCall(ReadPartition(PetscOptionsObject, choices));
  PetscCall(ReadSolver(PetscOptionsObject, choices));
  PetscCall(BVP4StyleListOptions_Private(PetscOptionsObject, &choices->writes));
  PetscCall(PetscObjectProcessOptionsHandlers((PetscObject)bvp, PetscOptionsObject));
  PetscOptionsEnd();
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Apply(BVP4 bvp, const Choices *choices)
{
  const BVP4Settings *values = &choices->values;

  PetscFunctionBegin;
  if (choices->has_type) PetscCall(BVP4SetType(bvp, choices->type));
  if (choices->has_n) PetscCall(BVP4SetNodeCount(bvp, values->n));
  if (choices->has_m) PetscCall(BVP4SetPanelCount(bvp, values->m));
  if (choices->has_partition) PetscCall(BVP4SetPartitionType(bvp, values->partition));
  if (choices->has_geometric) PetscCall(BVP4SetGeometric(bvp, values->toward, values->ratio, values->split));
  if (choices->has_tolerances) PetscCall(BVP4SetTolerances(bvp, values->tol, values->max_panels));
  if (choices->has_scan) PetscCall(BVP4SetScanPoints(bvp, values->scan_points));
  if (choices->has_corrections) PetscCall(BVP4SetCorrectionTolerances(bvp, values->method.tol, values->method.max_it));
  PetscCall(BVP4SetLocalType(bvp, values->method.local));
  PetscCall(BVP4SetKernelType(bvp, values->method.kernel));
  PetscCall(BVP4SetErrorIfNotConverged(bvp, values->error_if_not_converged));
  if (choices->cancel) PetscCall(BVP4MonitorCancel(bvp));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(texts); i++) {
    const char *value;

    PetscCall(BVP4OptionsFindValue_Private(bvp, texts[i].name, &value));
    if (value) PetscCall(texts[i].set(bvp, value));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Replaces *viewer if the option is set. */
static PetscErrorCode OpenViewer(BVP4 bvp, const char name[], PetscViewer *viewer, PetscViewerFormat *format)
{
  PetscObject object = (PetscObject)bvp;
  PetscBool   set;

  PetscFunctionBegin;
  PetscCall(PetscOptionsHasName(object->options, object->prefix, name, &set));
  if (!set) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4OptionsReleaseViewer_Private(viewer));
  PetscCall(PetscOptionsCreateViewer(object->comm, object->options, object->prefix, name, viewer, format, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReleaseViewer(void **viewer)
{
  PetscFunctionBegin;
  PetscCall(BVP4OptionsReleaseViewer_Private((PetscViewer *)viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode OpenViewers(BVP4 bvp)
{
  PetscViewer       monitor = NULL;
  PetscViewerFormat format;

  PetscFunctionBegin;
  PetscCall(OpenViewer(bvp, "-bvp4_view", &bvp->view_solver.viewer, &bvp->view_solver.format));
  PetscCall(OpenViewer(bvp, "-bvp4_converged_reason", &bvp->view_reason.viewer, &bvp->view_reason.format));
  PetscCall(OpenViewer(bvp, "-bvp4_match_mat_view", &bvp->view_match.viewer, &bvp->view_match.format));
  PetscCall(OpenViewer(bvp, "-bvp4_local_mat_view", &bvp->view_panels.viewer, &bvp->view_panels.format));
  for (PetscInt i = 0; i < bvp->nmonitors; i++)
    if (bvp->monitors[i].destroy == ReleaseViewer) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(OpenViewer(bvp, "-bvp4_monitor", &monitor, &format));
  if (monitor) PetscCall(BVP4MonitorSet(bvp, BVP4MonitorDefault, monitor, ReleaseViewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Looking up each option in vain takes longer than solving a small problem. So it is first asked whether there is any for a solver, or for a
   match, under whatever prefix. -help must list them all. */
static PetscErrorCode FindOptions(BVP4 bvp, PetscBool *for_solver, PetscBool *for_match)
{
  PetscObject object = (PetscObject)bvp;
  char       *all;
  PetscBool   help;

  PetscFunctionBegin;
  PetscCall(PetscOptionsHasHelp(object->options, &help));
  PetscCall(PetscOptionsGetAll(object->options, &all));
  PetscCall(PetscStrtolower(all));
  *for_solver = (PetscBool)(help || object->noptionhandler || strstr(all, "bvp4_"));
  *for_match = (PetscBool)(help || strstr(all, "bvp4_match_"));
  PetscCall(PetscFree(all));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetFromOptions(BVP4 bvp)
{
  Choices   choices = {.values = bvp->settings};
  PetscBool for_solver = PETSC_TRUE, for_match = PETSC_TRUE;

  PetscFunctionBegin;
  PetscCall(FindOptions(bvp, &for_solver, &for_match));
  if (for_solver) {
    BVP4CallUntrapped_Private(BVP4OptionsCheck_Private(bvp));
    PetscCall(Read(bvp, &choices));
    PetscCall(Apply(bvp, &choices));
    PetscCall(BVP4StyleApplyOptions_Private(bvp));
    PetscCall(OpenViewers(bvp));
  }
  bvp->writes = choices.writes;
  BVP4Changed_Private(bvp, BVP4_CHANGED_FACTORS); /* the match may get another solver */
  if (bvp->ksp) for_match = PETSC_TRUE;           /* the program may have given it another prefix */
  PetscCall(BVP4CreateKSP_Private(bvp));
  if (for_match) PetscCall(KSPSetFromOptions(bvp->ksp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetFromOptions(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  BVP4CallInCLocale_Private(SetFromOptions(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}
