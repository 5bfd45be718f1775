/* Viewers and monitors of the solver. */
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

/* Depending on its version, PETSc passes over a failed write or raises an error on rank 0 alone. */
PetscErrorCode BVP4FinishWriting_Private(PetscViewer viewer, PetscErrorCode status)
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
  if (bvp->current.text) PetscCall(PetscViewerASCIIPrintf(viewer, "interval: %g to %g\n", (double)bvp->problem.a, (double)bvp->problem.b));
  PetscCall(PetscViewerASCIIPrintf(viewer, "partition: %s%s, %" PetscInt_FMT " panels of %" PetscInt_FMT " nodes\n",
                                   BVP4PartitionTypes[settings->partition], settings->frozen ? " and frozen" : "", m, settings->n));
  if (settings->partition == BVP4_PARTITION_GEOMETRIC)
    PetscCall(PetscViewerASCIIPrintf(viewer, "  toward %s, ratio %g, split %" PetscInt_FMT "\n", BVP4Towards[settings->toward],
                                     (double)settings->ratio, settings->split));
  if (BVP4Adapts_Private(bvp))
    PetscCall(PetscViewerASCIIPrintf(viewer, "  tolerance %g, at most %" PetscInt_FMT " panels, scan of %" PetscInt_FMT " points\n",
                                     (double)settings->tol, settings->max_panels, settings->scan_points));
  if (bvp->current.rows && bvp->problem.njoints)
    PetscCall(PetscViewerASCIIPrintf(viewer, "joints: %" PetscInt_FMT "\n", bvp->problem.njoints));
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
  PetscCall(PetscViewerASCIIPrintf(viewer, "corrections: tolerance %g, at most %" PetscInt_FMT "\n", (double)bvp->settings.correction_tol,
                                   bvp->settings.max_it));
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
                                   prefix ? " " : "", bvp->reason > 0 ? "converged" : "did not converge", BVP4ConvergedReasons[bvp->reason],
                                   bvp->its));
  PetscCall(PetscViewerASCIISubtractTab(viewer, ((PetscObject)bvp)->tablevel));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewMatch(BVP4 bvp, PetscViewer viewer)
{
  Mat            A;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4CreateMatchMatrix(bvp, &A));
  status = MatView(A, viewer);
  PetscCall(MatDestroy(&A));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode View(BVP4 bvp, PetscErrorCode (*view)(BVP4, PetscViewer), PetscViewer viewer, PetscViewerFormat format)
{
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(PetscViewerPushFormat(viewer, format));
  status = view(bvp, viewer);
  PetscCall(PetscViewerPopFormat(viewer));
  PetscCall(BVP4FinishWriting_Private(viewer, status));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ViewAfterSolve_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  if (bvp->view_reason.viewer) PetscCall(View(bvp, BVP4ConvergedReasonView, bvp->view_reason.viewer, bvp->view_reason.format));
  if (bvp->view_solver.viewer) PetscCall(View(bvp, BVP4View, bvp->view_solver.viewer, bvp->view_solver.format));
  if (bvp->view_match.viewer) PetscCall(View(bvp, ViewMatch, bvp->view_match.viewer, bvp->view_match.format));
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

PetscErrorCode BVP4Monitor_Private(BVP4 bvp, BVP4MonitorEvent event, PetscInt step, PetscReal value)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < bvp->nmonitors; i++)
    PetscCallBack("BVP4 monitor", bvp->monitors[i].function(bvp, event, step, value, bvp->monitors[i].ctx));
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
                                    bvp->mesh.partition.total, (double)value);
  PetscCall(PetscViewerASCIISubtractTab(viewer, ((PetscObject)bvp)->tablevel));
  PetscCall(BVP4FinishWriting_Private(viewer, status));
  PetscFunctionReturn(PETSC_SUCCESS);
}
