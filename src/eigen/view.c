/* How a solve went, in words. */
#include "eigen/eigenimpl.h"
#include "solver/results/report.h"

static const char *Advice(BVP4Eigen eigen)
{
  switch (eigen->reason) {
  case BVP4_EIGEN_CONVERGED_ITERATING:
    return "There are no eigenvalues yet: call BVP4EigenSolve().";
  case BVP4_EIGEN_CONVERGED_TOL:
    return "The eigenvalues have converged.";
  case BVP4_EIGEN_CONVERGED_COARSE:
    return "The partition is fixed, and too coarse for these modes: some may be spurious or missing. Try more panels, or "
           "-bvp4_partition adaptive.";
  case BVP4_EIGEN_DIVERGED_TOO_FEW:
    if (eigen->degree > 1 && !PetscDefined(USE_COMPLEX))
      return "The problem has no more, as when all its mass is at points; or they are complex and too crowded to be told apart from the "
             "real "
             "axis; or rounding swamps them. Try a smaller -eps_nev, or a complex build with an -eps_target beside them.";
    return "The problem has no more, as when all its mass is at points or all its conditions at one end; or rounding swamps them. "
           "Try a smaller -eps_nev, another -eps_target, more panels if they are fixed, or a quad-precision build.";
  case BVP4_EIGEN_DIVERGED_SEARCH:
    return "SLEPc's search did not converge: try an -eps_target nearer the eigenvalues, or a larger -eps_ncv or -eps_max_it. An "
           "operator that is far from normal may need a quad-precision build.";
  case BVP4_EIGEN_DIVERGED_SINGULAR:
    return "The problem is singular for every lambda near the target, as far as this precision can tell. Look for a rigid-body "
           "motion that lambda does not act on, such as the sideways shift of a column that nothing holds. At an end where the equation "
           "is singular, write regular() in place of the conditions there.";
  case BVP4_EIGEN_DIVERGED_MAX_PANELS:
    return "The modes need more panels than are allowed, or than fit in memory: raise -bvp4_max_panels or -bvp4_tol, or ask for fewer "
           "or lower modes.";
  case BVP4_EIGEN_DIVERGED_UNRESOLVED:
    return "A mode has a singularity that the narrowest panel does not resolve: at a singular end write regular(), or raise "
           "-bvp4_tol.";
  case BVP4_EIGEN_DIVERGED_CONTINUOUS:
    return "The search runs into a continuous spectrum, whose waves travel to infinity and are no modes. Ask for fewer eigenvalues, or "
           "move -eps_target away from it.";
  case BVP4_EIGEN_DIVERGED_NO_DECAY:
    return eigen->refusal ? eigen->refusal : "The modes do not decay, however far the interval is taken.";
  case BVP4_EIGEN_DIVERGED_SOLVE:
    break;
  }
  if (eigen->solver_reason == BVP4_DIVERGED_MATCH) return "The solver of the match failed: leave out the -bvp4_match_ options.";
  return "The solves with L - shift B diverged: try another -eps_target, or a quad-precision build. At an end where the equation is "
         "singular, write regular() in place of the conditions there.";
}

PetscErrorCode BVP4EigenExplain_Private(BVP4Eigen eigen)
{
  PetscFunctionBegin;
  if (eigen->reason == BVP4_EIGEN_DIVERGED_TOO_FEW || eigen->reason == BVP4_EIGEN_DIVERGED_SEARCH ||
      eigen->reason == BVP4_EIGEN_DIVERGED_CONTINUOUS)
    PetscCall(PetscSNPrintf(eigen->why, sizeof eigen->why, "%s%" PetscInt_FMT " of %" PetscInt_FMT " eigenvalues converged. %s",
                            eigen->nconv ? "Only " : "", eigen->nconv, eigen->asked, Advice(eigen)));
  else PetscCall(PetscStrncpy(eigen->why, Advice(eigen), sizeof eigen->why));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenConvergedReasonView(BVP4Eigen eigen, PetscViewer viewer)
{
  PetscBool ascii;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(eigen->bvp, &viewer));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  if (!ascii) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscViewerASCIIPrintf(viewer, "Eigensolve %s due to %s; eigenvalues %" PetscInt_FMT "\n",
                                   eigen->reason > 0 ? "converged" : "did not converge", BVP4EigenConvergedReasons[eigen->reason],
                                   eigen->nconv));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenView(BVP4Eigen eigen, PetscViewer viewer)
{
  PetscBool ascii;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(eigen->bvp, &viewer));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  if (!ascii) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(
    PetscViewerASCIIPrintf(viewer, "BVP4Eigen Object: SLEPc searches by shift-and-invert, and each eigenvalue is polished at its own\n"));
  PetscCall(PetscViewerASCIIPushTab(viewer));
  if (eigen->reason) {
    PetscCall(PetscViewerASCIIPrintf(viewer, "wanted: %" PetscInt_FMT " nearest %s; shift of the search: %s\n", eigen->wanted,
                                     BVP4FormatScalar_Private(eigen->target, 15).text, BVP4FormatScalar_Private(eigen->shift, 15).text));
    PetscCall(PetscViewerASCIIPrintf(viewer, "searches: %" PetscInt_FMT "; rounds: %" PetscInt_FMT "\n", eigen->searches, eigen->rounds));
    PetscCall(BVP4EigenConvergedReasonView(eigen, viewer));
  }
  PetscCall(BVP4View(eigen->bvp, viewer));
  PetscCall(PetscViewerASCIIPopTab(viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenViewFromOptions(BVP4Eigen eigen, PetscObject object, const char name[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(PetscObjectViewFromOptions((PetscObject)eigen, object ? object : (PetscObject)eigen->bvp, name));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewReason(void *eigen, PetscViewer viewer)
{
  return BVP4EigenConvergedReasonView(eigen, viewer);
}

static PetscErrorCode ViewEigensolver(void *eigen, PetscViewer viewer)
{
  return BVP4EigenView(eigen, viewer);
}

PetscErrorCode BVP4EigenViewAfterSolve_Private(BVP4Eigen eigen)
{
  PetscBool writes;

  PetscFunctionBegin;
  PetscCall(BVP4ViewClient_Private(eigen->bvp, eigen, ViewReason, ViewEigensolver, &writes));
  if (writes && eigen->reason > 0) PetscCall(BVP4EigenSolutionViewFromOptions(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}
