/* How a solve ended, in words. */
#include "solver/bvp4impl.h"

static const char *const names[] = {"DIVERGED_NO_DECAY",
                                    "DIVERGED_OVERFLOW",
                                    "DIVERGED_MATCH",
                                    "DIVERGED_UNRESOLVED",
                                    "DIVERGED_MAX_PANELS",
                                    "DIVERGED_CORRECTION",
                                    "DIVERGED_SINGULAR",
                                    "CONVERGED_ITERATING",
                                    "CONVERGED_TOL",
                                    "CONVERGED_ROUNDING",
                                    "CONVERGED_ITS",
                                    "BVP4ConvergedReason",
                                    "BVP4_",
                                    NULL};
const char *const *const BVP4ConvergedReasons = names - BVP4_DIVERGED_NO_DECAY;

static const char *Explain(BVP4 bvp)
{
  switch (bvp->state.reason) {
  case BVP4_DIVERGED_NO_DECAY:
    return bvp->problem.ends.why;
  case BVP4_CONVERGED_TOL:
    return "The tolerances were met";
  case BVP4_CONVERGED_ROUNDING:
    return "Rounding errors allow no further gain; the error estimate says what is left";
  case BVP4_CONVERGED_ITS:
    return "The allowed number of corrections was made";
  case BVP4_CONVERGED_ITERATING:
    break;
  case BVP4_DIVERGED_SINGULAR:
    return "The problem is singular: it has no solution or many. Look for a rigid-body motion or a mechanism that no condition stops, "
           "or for a resonance or buckling load; to find those, write lambda in place of the constant and solve the eigenproblem. At an "
           "end where the equation is singular, write regular()";
  case BVP4_DIVERGED_CORRECTION:
    return "The corrections diverged: rounding errors are as large as the solution. Look for a solution of the homogeneous equation that "
           "grows where no condition holds it; or try more panels, the type causal, or higher precision";
  case BVP4_DIVERGED_MAX_PANELS:
    return "The tolerance needs more panels than are allowed or fit in memory. Raise -bvp4_max_panels, -bvp4_n or -bvp4_tol, or look for "
           "noise or a singularity in the data";
  case BVP4_DIVERGED_UNRESOLVED:
    return "The solution has a singularity that the narrowest panel does not resolve. Look for a place where the data is infinite or the "
           "coefficient of u'''' is zero; if the solution is finite there, shift x to put that place at 0. At an end where the equation is "
           "singular, write regular() in place of the conditions there";
  case BVP4_DIVERGED_MATCH:
    return "The solver of the match between panels failed, or its answer was wrong. Use the default, -bvp4_match_pc_type " PCBVP4BAND
           ", or an LU with full row pivoting such as UMFPACK's";
  case BVP4_DIVERGED_OVERFLOW:
    return "The solution overflows this precision. Change the units, or look for a solution that grows where no condition holds it";
  }
  return "There has been no call of BVP4Solve() since the problem last changed";
}

PetscErrorCode BVP4GetConvergedReason(BVP4 bvp, BVP4ConvergedReason *reason)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(reason, 2);
  *reason = bvp->state.reason;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetConvergedReasonString(BVP4 bvp, const char *text[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(text, 2);
  *text = Explain(bvp);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RaiseIfFailed_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCheck(bvp->state.reason > 0, BVP4Comm_Private(bvp), bvp->state.reason ? PETSC_ERR_NOT_CONVERGED : PETSC_ERR_ORDER, "%s",
             Explain(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}
