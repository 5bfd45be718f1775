/* How a nonlinear solve ended, its unknown constants, and its branch. */
#include "nonlinear/nonlinearimpl.h"

static const char *const reasons[] = {"DIVERGED_MAX_POINTS",    "DIVERGED_BRANCH",
                                      "DIVERGED_NO_DECAY",      "DIVERGED_SINGULAR",
                                      "DIVERGED_MAX_PANELS",    "DIVERGED_START",
                                      "DIVERGED_NEWTON",        "CONVERGED_ITERATING",
                                      "CONVERGED_NEWTON",       "CONVERGED_HOMOTOPY",
                                      "CONVERGED_OTHER_BRANCH", "BVP4NonlinearConvergedReason",
                                      "BVP4_NONLINEAR_",        NULL};
const char *const *const BVP4NonlinearConvergedReasons = reasons - BVP4_NONLINEAR_DIVERGED_MAX_POINTS;

PetscErrorCode BVP4NonlinearGetConvergedReason(BVP4Nonlinear nonlinear, BVP4NonlinearConvergedReason *reason)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscAssertPointer(reason, 2);
  *reason = nonlinear->reason;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearGetConvergedReasonString(BVP4Nonlinear nonlinear, const char *text[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscAssertPointer(text, 2);
  *text = nonlinear->why;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearGetIterationNumber(BVP4Nonlinear nonlinear, PetscInt *its)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscAssertPointer(its, 2);
  *its = nonlinear->steps;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearGetConstantCount(BVP4Nonlinear nonlinear, PetscInt *count)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscAssertPointer(count, 2);
  *count = nonlinear->nconstants;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RequireSolution(BVP4Nonlinear nonlinear)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscCheck(nonlinear->has_solution, PetscObjectComm((PetscObject)nonlinear),
             nonlinear->reason ? PETSC_ERR_NOT_CONVERGED : PETSC_ERR_ORDER, "%s", nonlinear->why);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearGetUnknownCount(BVP4Nonlinear nonlinear, PetscInt *count)
{
  PetscFunctionBegin;
  PetscCall(RequireSolution(nonlinear));
  PetscAssertPointer(count, 2);
  *count = nonlinear->nunknowns;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearGetUnknown(BVP4Nonlinear nonlinear, PetscInt k, const char *name[], PetscScalar *value)
{
  PetscFunctionBegin;
  PetscCall(RequireSolution(nonlinear));
  PetscCheck(k >= 0 && k < nonlinear->nunknowns, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,
             "There is no unknown constant %" PetscInt_FMT " among the %" PetscInt_FMT, k, nonlinear->nunknowns);
  if (name) *name = nonlinear->names[k];
  if (value) *value = nonlinear->unknowns[k];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearGetBranchSize(BVP4Nonlinear nonlinear, PetscInt *rows, PetscInt *columns)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  if (rows) *rows = nonlinear->branch.rows;
  if (columns) *columns = nonlinear->branch.columns;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearGetBranchColumn(BVP4Nonlinear nonlinear, PetscInt k, const char *name[], const PetscReal *values[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscCheck(k >= 0 && k < nonlinear->branch.columns, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,
             "There is no column %" PetscInt_FMT " among the %" PetscInt_FMT, k, nonlinear->branch.columns);
  if (name) *name = nonlinear->branch.column[k].name;
  if (values) *values = nonlinear->branch.column[k].values;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearGetBranchPoints(BVP4Nonlinear nonlinear, BVP4BranchPoint kind, PetscInt *count, const PetscReal *values[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscCheck((unsigned)kind <= BVP4_BRANCH_CROSSING, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4BranchPoint", (int)kind);
  if (count) *count = nonlinear->points[kind].count;
  if (values) *values = nonlinear->points[kind].values;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RequireBranch(BVP4Nonlinear nonlinear, PetscViewer *viewer)
{
  PetscFunctionBegin;
  PetscCall(RequireSolution(nonlinear));
  PetscCheck(nonlinear->branch.rows, PetscObjectComm((PetscObject)nonlinear), PETSC_ERR_ORDER,
             "There is no branch: ask for one with -bvp4_continue or BVP4NonlinearSetContinuation()");
  PetscCall(BVP4ChooseViewer_Private(nonlinear->bvp, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearBranchView(BVP4Nonlinear nonlinear, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscCall(RequireBranch(nonlinear, &viewer));
  PetscCall(BVP4RecordsView_Private(&nonlinear->branch, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearBranchPlotView(BVP4Nonlinear nonlinear, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscCall(RequireBranch(nonlinear, &viewer));
  PetscCall(BVP4ViewRecordsPlot_Private(nonlinear->bvp, &nonlinear->branch, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WriteOutput(void *ctx, BVP4Output output, PetscViewer viewer)
{
  BVP4Nonlinear nonlinear = ctx;

  if (output == BVP4_OUTPUT_SWEEP) return BVP4NonlinearBranchView(nonlinear, viewer);
  return output == BVP4_OUTPUT_PLOT ? BVP4NonlinearBranchPlotView(nonlinear, viewer)
                                    : BVP4WriteSolution_Private(nonlinear->bvp, output, viewer);
}

PetscErrorCode BVP4NonlinearResultsViewFromOptions(BVP4Nonlinear nonlinear)
{
  PetscFunctionBegin;
  PetscCall(RequireSolution(nonlinear));
  if (!nonlinear->branch.rows) PetscCall(BVP4SolutionViewFromOptions(nonlinear->bvp));
  else PetscCall(BVP4Report_Private(nonlinear->bvp, BVP4_OUTPUTS_OF_SOLUTION | BVP4_OUTPUT_SWEEP, WriteOutput, nonlinear));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearConvergedReasonView(BVP4Nonlinear nonlinear, PetscViewer viewer)
{
  PetscBool ascii;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(nonlinear->bvp, &viewer));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  if (ascii)
    PetscCall(PetscViewerASCIIPrintf(viewer, "Nonlinear bvp4 solve %s due to %s, Newton steps %" PetscInt_FMT "\n",
                                     nonlinear->reason > 0 ? "converged" : "did not converge",
                                     BVP4NonlinearConvergedReasons[nonlinear->reason], nonlinear->steps));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearView(BVP4Nonlinear nonlinear, PetscViewer viewer)
{
  PetscBool ascii;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(nonlinear, BVP4NONLINEAR_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(nonlinear->bvp, &viewer));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  if (!ascii) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscObjectPrintClassNamePrefixType((PetscObject)nonlinear, viewer));
  PetscCall(PetscViewerASCIIPushTab(viewer));
  if (nonlinear->function)
    PetscCall(PetscViewerASCIIPrintf(viewer, "equation: a function, %s\n",
                                     nonlinear->has_derivatives ? "with its derivatives" : "whose derivatives are taken as differences"));
  if (nonlinear->continuation.name)
    PetscCall(PetscViewerASCIIPrintf(viewer, "continuation: %s from %g toward %g, at most %" PetscInt_FMT " points\n",
                                     nonlinear->continuation.name, (double)nonlinear->continuation.from, (double)nonlinear->continuation.to,
                                     nonlinear->continuation.most_points));
  PetscCall(BVP4View(nonlinear->bvp, viewer));
  if (nonlinear->snes) PetscCall(SNESView(nonlinear->snes, viewer));
  PetscCall(PetscViewerASCIIPopTab(viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}
