/* Viewers and monitors of the solver. */
#include "onward.h"
#include "solver/bvp4impl.h"

/* Takes NULL for standard output, and gives NULL for a viewer that is not ASCII. */
static PetscErrorCode GetASCII(BVP4 bvp, PetscViewer *viewer)
{
  PetscBool ascii;

  PetscFunctionBegin;
  if (!*viewer) PetscCall(PetscViewerASCIIGetStdout(BVP4Comm_Private(bvp), viewer));
  PetscValidHeaderSpecific(*viewer, PETSC_VIEWER_CLASSID, 2);
  PetscCheckSameComm(bvp, 1, *viewer, 2);
  PetscCall(PetscObjectTypeCompare((PetscObject)*viewer, PETSCVIEWERASCII, &ascii));
  if (!ascii) *viewer = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Collective. Takes the place of PetscViewerFlush() after writes that returned `status`, and raises any failure on all ranks. Depending on
   its version, PETSc passes over a failed write or raises an error on rank 0 alone. */
static PetscErrorCode FinishWriting(PetscViewer viewer, PetscErrorCode status)
{
  MPI_Comm    comm = PetscObjectComm((PetscObject)viewer);
  const char *name = NULL;
  FILE       *file = NULL;
  PetscBool   ascii;
  int         failures[2] = {0, (int)status}; /* of the file, and of any kind */

  PetscFunctionBegin;
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  if (ascii) {
    PetscCall(PetscViewerASCIIGetPointer(viewer, &file));
    PetscCall(PetscViewerFileGetName(viewer, &name));
  }
  if (file) {
    failures[0] = fflush(file) || ferror(file);
    clearerr(file);
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, failures, 2, MPI_INT, MPI_MAX, comm));
  PetscCheck(!failures[0], comm, PETSC_ERR_FILE_WRITE, "Cannot write to %.200s; the disk may be full", name ? name : "a viewer's file");
  PetscCall(status);
  PetscCheck(!failures[1], comm, (PetscErrorCode)failures[1], "A viewer failed on another rank");
  PetscCall(PetscViewerFlush(viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewPartition(BVP4 bvp, PetscViewer viewer)
{
  const BVP4Settings *settings = &bvp->settings;
  PetscInt            m;

  PetscFunctionBegin;
  PetscCall(BVP4GetPanelCount(bvp, &m));
  if (BVP4Has_Private(bvp, BVP4_HAS_TEXT))
    PetscCall(PetscViewerASCIIPrintf(viewer, "interval: %g to %g\n", bvp->problem.a == -BVP4_HORIZON ? -INFINITY : (double)bvp->problem.a,
                                     bvp->problem.b == BVP4_HORIZON ? INFINITY : (double)bvp->problem.b));
  PetscCall(PetscViewerASCIIPrintf(viewer, "partition: %s%s, %" PetscInt_FMT " panels of %" PetscInt_FMT " nodes\n",
                                   BVP4PartitionTypes[settings->partition], BVP4Has_Private(bvp, BVP4_HAS_FROZEN) ? " and frozen" : "", m,
                                   BVP4Has_Private(bvp, BVP4_HAS_MESH) ? bvp->mesh->rule->n : settings->n));
  if (settings->partition == BVP4_PARTITION_GEOMETRIC)
    PetscCall(PetscViewerASCIIPrintf(viewer, "  toward %s, ratio %g, split %" PetscInt_FMT "\n", BVP4Towards[settings->toward],
                                     (double)settings->ratio, settings->split));
  if (BVP4Adapts_Private(bvp))
    PetscCall(PetscViewerASCIIPrintf(viewer, "  tolerance %g, at most %" PetscInt_FMT " panels, scan of %" PetscInt_FMT " points\n",
                                     (double)settings->tol, settings->max_panels, settings->scan_points));
  if (BVP4Has_Private(bvp, BVP4_HAS_FORM) && bvp->problem.rows[bvp->problem.form].njoints)
    PetscCall(PetscViewerASCIIPrintf(viewer, "joints: %" PetscInt_FMT "\n", bvp->problem.rows[bvp->problem.form].njoints));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4View(BVP4 bvp, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(GetASCII(bvp, &viewer));
  if (!viewer) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscObjectPrintClassNamePrefixType((PetscObject)bvp, viewer));
  PetscCall(PetscViewerASCIIPushTab(viewer));
  PetscCall(ViewPartition(bvp, viewer));
  PetscCall(PetscViewerASCIIPrintf(viewer, "corrections: tolerance %g, at most %" PetscInt_FMT "\n", (double)bvp->settings.method.tol,
                                   bvp->settings.method.max_it));
  PetscTryTypeMethod(bvp, view, viewer);
  if (bvp->ksp) PetscCall(KSPView(bvp->ksp, viewer));
  PetscCall(PetscViewerASCIIPopTab(viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ViewFromOptions(BVP4 bvp, PetscObject object, const char name[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(PetscObjectViewFromOptions((PetscObject)bvp, object, name));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ConvergedReasonView(BVP4 bvp, PetscViewer viewer)
{
  const char *prefix;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(GetASCII(bvp, &viewer));
  if (!viewer) PetscFunctionReturn(PETSC_SUCCESS);
  prefix = ((PetscObject)bvp)->prefix;
  PetscCall(PetscViewerASCIIAddTab(viewer, ((PetscObject)bvp)->tablevel));
  PetscCall(PetscViewerASCIIPrintf(viewer, "BVP4 %s%ssolve %s due to %s corrections %" PetscInt_FMT "\n", prefix ? prefix : "",
                                   prefix ? " " : "", bvp->state.reason > 0 ? "converged" : "did not converge",
                                   BVP4ConvergedReasons[bvp->state.reason], bvp->state.its));
  PetscCall(PetscViewerASCIISubtractTab(viewer, ((PetscObject)bvp)->tablevel));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewSolver(void *bvp, PetscViewer viewer)
{
  return BVP4View(bvp, viewer);
}

static PetscErrorCode ViewReason(void *bvp, PetscViewer viewer)
{
  return BVP4ConvergedReasonView(bvp, viewer);
}

static PetscErrorCode ViewAndDestroy(Mat A, PetscViewer viewer)
{
  const PetscErrorCode status = MatView(A, viewer);

  PetscFunctionBegin;
  PetscCall(MatDestroy(&A));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewMatch(void *bvp, PetscViewer viewer)
{
  Mat A;

  PetscFunctionBegin;
  PetscCall(BVP4CreateMatchMatrix(bvp, &A));
  PetscCall(ViewAndDestroy(A, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* As one dense matrix, with the panels' matrices one below the other. */
static PetscErrorCode ViewPanels(void *ctx, PetscViewer viewer)
{
  BVP4           bvp = ctx;
  const PetscInt m = bvp->mesh->partition.m, n = bvp->mesh->rule->n;
  PetscScalar   *all;
  Mat            stack;

  PetscFunctionBegin;
  PetscCheck(bvp->causal, BVP4Comm_Private(bvp), PETSC_ERR_SUP, "-bvp4_local_mat_view needs the type " BVP4CAUSAL);
  PetscCall(MatCreateDense(BVP4Comm_Private(bvp), m * n, PETSC_DECIDE, PETSC_DETERMINE, n, NULL, &stack));
  PetscCall(PetscObjectSetName((PetscObject)stack, "panels"));
  PetscCall(MatDenseGetArray(stack, &all));
  for (PetscInt i = 0; i < m; i++) {
    const PetscScalar *entries;
    Mat                A;

    PetscCall(BVP4CreatePanelMatrix(bvp, i, &A));
    PetscCall(MatDenseGetArrayRead(A, &entries));
    for (PetscInt c = 0; c < n; c++) PetscCall(PetscArraycpy(all + ((size_t)c * m + i) * n, entries + c * n, n));
    PetscCall(MatDenseRestoreArrayRead(A, &entries));
    PetscCall(MatDestroy(&A));
  }
  PetscCall(MatDenseRestoreArray(stack, &all));
  PetscCall(MatAssemblyBegin(stack, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(stack, MAT_FINAL_ASSEMBLY));
  PetscCall(ViewAndDestroy(stack, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode View(void *object, BVP4ViewFn *view, const BVP4Viewer *where)
{
  PetscErrorCode status;
  PetscMPIInt    size;

  PetscFunctionBegin;
  if (!where->viewer) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCallMPI(MPI_Comm_size(PetscObjectComm((PetscObject)where->viewer), &size));
  const PetscBool shared = (PetscBool)(size > 1);
  PetscCall(PetscViewerPushFormat(where->viewer, where->format));
  if (shared && PetscVFPrintf == PetscVFPrintfDefault) PetscVFPrintf = BVP4PrintOnward_Private;
  status = view(object, where->viewer);
  if (shared && PetscVFPrintf == BVP4PrintOnward_Private) PetscVFPrintf = PetscVFPrintfDefault;
  PetscCall(PetscViewerPopFormat(where->viewer));
  PetscCall(FinishWriting(where->viewer, status));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ViewClient_Private(BVP4 bvp, void *object, BVP4ViewFn *reason, BVP4ViewFn *view, PetscBool *writes)
{
  PetscFunctionBegin;
  PetscCall(View(object, reason, &bvp->view_reason));
  PetscCall(View(object, view, &bvp->view_solver));
  *writes = bvp->writes;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ViewAfterSolve_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCall(View(bvp, ViewReason, &bvp->view_reason));
  PetscCall(View(bvp, ViewSolver, &bvp->view_solver));
  PetscCall(View(bvp, ViewMatch, &bvp->view_match));
  PetscCall(View(bvp, ViewPanels, &bvp->view_panels));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolutionViewCancel(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  bvp->writes = PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MonitorSet(BVP4 bvp, BVP4MonitorFn *monitor, void *ctx, BVP4ContextDestroyFn *destroy)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCheck(monitor, BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "A monitor cannot be NULL");
  for (PetscInt i = 0; i < bvp->nmonitors; i++)
    if (bvp->monitors[i].function == monitor && bvp->monitors[i].ctx == ctx && bvp->monitors[i].destroy == destroy)
      PetscFunctionReturn(PETSC_SUCCESS);
  PetscCheck(bvp->nmonitors < BVP4_MAX_MONITORS, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "A solver holds at most %d monitors",
             BVP4_MAX_MONITORS);
  bvp->monitors[bvp->nmonitors].function = monitor;
  bvp->monitors[bvp->nmonitors].ctx = ctx;
  bvp->monitors[bvp->nmonitors++].destroy = destroy;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MonitorCancel(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  while (bvp->nmonitors) {
    const PetscInt i = --bvp->nmonitors;

    if (bvp->monitors[i].destroy) PetscCall(bvp->monitors[i].destroy(&bvp->monitors[i].ctx));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MonitorDefault(BVP4 bvp, BVP4MonitorEvent event, PetscInt step, PetscReal value, void *ctx)
{
  PetscViewer    viewer = ctx;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(GetASCII(bvp, &viewer));
  if (!viewer) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscViewerASCIIAddTab(viewer, ((PetscObject)bvp)->tablevel));
  if (event == BVP4_MONITOR_CORRECTION)
    status = PetscViewerASCIIPrintf(viewer, "  %3" PetscInt_FMT " BVP4 residual %.6e\n", step, (double)value);
  else
    status = PetscViewerASCIIPrintf(viewer, "%3" PetscInt_FMT " BVP4 round with %" PetscInt_FMT " panels, largest indicator %.3e\n", step,
                                    bvp->mesh->partition.total, (double)value);
  PetscCall(PetscViewerASCIISubtractTab(viewer, ((PetscObject)bvp)->tablevel));
  PetscCall(FinishWriting(viewer, status));
  PetscFunctionReturn(PETSC_SUCCESS);
}
