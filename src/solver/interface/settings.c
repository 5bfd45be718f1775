/* The settings of discretization.h. A call that is refused changes nothing. */
#include "panel/lanes.h"
#include "solver/bvp4impl.h"

#define SCAN_LIMIT 1000000000

const BVP4Settings BVP4Defaults_Private = {
  .n = PetscDefined(USE_REAL___FLOAT128) ? 28 : 16,
  .partition = BVP4_PARTITION_ADAPTIVE,
  .toward = BVP4_TOWARD_LEFT,
  .ratio = 2,
  .split = 1,
  .tol = BVP4_DEFAULT_TOL,
  .max_panels = 262144,
  .scan_points = 8192,
  .method = {.local = BVP4_LOCAL_BATCHED, .kernel = BVP4_KERNEL_AUTO, .tol = PETSC_MACHINE_EPSILON, .max_it = 50},
};

#define RESOLVE(value, field)                                                                                                              \
  ((value) == PETSC_DEFAULT ? bvp->settings.field : (value) == PETSC_DETERMINE ? BVP4Defaults_Private.field : (value))

PetscErrorCode BVP4SetNodeCount(BVP4 bvp, PetscInt n)
{
  const PetscBool chosen = (PetscBool)(n != PETSC_DETERMINE);
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveInt(bvp, n, 2);
  if (n == PETSC_DEFAULT) PetscFunctionReturn(PETSC_SUCCESS);
  n = RESOLVE(n, n);
  PetscCheck(n >= BVP4_MIN_NODES && n <= BVP4_MAX_NODES, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "The number of nodes (-bvp4_n) must be from %d to %d, not %" PetscInt_FMT, BVP4_MIN_NODES, BVP4_MAX_NODES, n);
  if (n != (bvp->mesh ? bvp->mesh->rule->n : bvp->settings.n)) BVP4Changed_Private(bvp, BVP4_CHANGED_PARTITION);
  bvp->settings.n = n;
  bvp->told_n = chosen ? n : 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetNodeCount(BVP4 bvp, PetscInt *n)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(n, 2);
  if (BVP4Has_Private(bvp, BVP4_HAS_MESH)) bvp->told_n = bvp->mesh->rule->n;
  else if (!bvp->told_n) bvp->told_n = bvp->settings.n;
  *n = bvp->told_n;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetPanelCount(BVP4 bvp, PetscInt m)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveInt(bvp, m, 2);
  PetscCheck(m == PETSC_DETERMINE || (m >= 1 && m <= BVP4_PANEL_LIMIT), BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "The number of panels (-bvp4_m) must be from 1 to %d, not %" PetscInt_FMT, BVP4_PANEL_LIMIT, m);
  m = PetscMax(m, 0);
  if (m != bvp->settings.m) BVP4Changed_Private(bvp, BVP4_CHANGED_PARTITION);
  bvp->settings.m = m;
  if (!bvp->settings.partition_chosen) bvp->settings.partition = m ? BVP4_PARTITION_UNIFORM : BVP4_PARTITION_ADAPTIVE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetPanelCount(BVP4 bvp, PetscInt *m)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(m, 2);
  *m = BVP4Has_Private(bvp, BVP4_HAS_MESH) ? bvp->mesh->partition.total : bvp->settings.m;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetPartitionType(BVP4 bvp, BVP4PartitionType type)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveEnum(bvp, type, 2);
  PetscCheck((unsigned)type <= BVP4_PARTITION_POINTS, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4PartitionType",
             (int)type);
  BVP4Changed_Private(bvp, BVP4_CHANGED_PARTITION);
  bvp->settings.partition = type;
  bvp->settings.partition_chosen = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetPartitionType(BVP4 bvp, BVP4PartitionType *type)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(type, 2);
  *type = bvp->settings.partition;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetBreakpoints(BVP4 bvp, PetscInt count, const PetscReal x[])
{
  PetscReal *sorted;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveInt(bvp, count, 2);
  PetscCheck(count >= 0 && count <= BVP4_PANEL_LIMIT, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "The number of breakpoints must be from 0 to %d, not %" PetscInt_FMT, BVP4_PANEL_LIMIT, count);
  if (count) PetscAssertPointer(x, 3);
  for (PetscInt i = 0; i < count; i++)
    PetscCheck(!PetscIsInfOrNanReal(x[i]), BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "Breakpoint %" PetscInt_FMT " is not finite",
               i);
  PetscCall(PetscMalloc1(count, &sorted));
  PetscCall(PetscArraycpy(sorted, x, count));
  PetscCall(BVP4SortDistinct_Private(&count, sorted));
  PetscCall(PetscFree(bvp->settings.breakpoints));
  bvp->settings.breakpoints = sorted;
  bvp->settings.nbreakpoints = count;
  BVP4Changed_Private(bvp, BVP4_CHANGED_PARTITION);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetBreakpoints(BVP4 bvp, PetscInt *count, const PetscReal *x[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  if (count) *count = bvp->settings.nbreakpoints;
  if (x) *x = bvp->settings.breakpoints;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetGeometric(BVP4 bvp, BVP4Toward toward, PetscReal ratio, PetscInt split)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveEnum(bvp, toward, 2);
  PetscValidLogicalCollectiveReal(bvp, ratio, 3);
  PetscValidLogicalCollectiveInt(bvp, split, 4);
  ratio = RESOLVE(ratio, ratio);
  split = RESOLVE(split, split);
  PetscCheck((unsigned)toward <= BVP4_TOWARD_BOTH, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4Toward", (int)toward);
  PetscCheck(ratio > 1 && ratio <= PETSC_MAX_REAL, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "The ratio of a geometric partition (-bvp4_geometric_ratio) must be above 1, not %g", (double)ratio);
  PetscCheck(split >= 1 && split <= BVP4_PANEL_LIMIT, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "The number of panels in a piece (-bvp4_geometric_split) must be from 1 to %d, not %" PetscInt_FMT, BVP4_PANEL_LIMIT, split);
  bvp->settings.toward = toward;
  bvp->settings.ratio = ratio;
  bvp->settings.split = split;
  BVP4Changed_Private(bvp, BVP4_CHANGED_PARTITION);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetGeometric(BVP4 bvp, BVP4Toward *toward, PetscReal *ratio, PetscInt *split)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  if (toward) *toward = bvp->settings.toward;
  if (ratio) *ratio = bvp->settings.ratio;
  if (split) *split = bvp->settings.split;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetTolerances(BVP4 bvp, PetscReal tol, PetscInt max_panels)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveReal(bvp, tol, 2);
  PetscValidLogicalCollectiveInt(bvp, max_panels, 3);
  tol = RESOLVE(tol, tol);
  max_panels = RESOLVE(max_panels, max_panels);
  PetscCheck(tol > 0 && tol < 1, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "The tolerance (-bvp4_tol) must be above 0 and below 1, not %g", (double)tol);
  PetscCheck(max_panels >= 1 && max_panels <= BVP4_PANEL_LIMIT, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "The limit on panels (-bvp4_max_panels) must be from 1 to %d, not %" PetscInt_FMT, BVP4_PANEL_LIMIT, max_panels);
  bvp->settings.tol = tol;
  bvp->settings.max_panels = max_panels;
  BVP4Changed_Private(bvp, BVP4Adapts_Private(bvp) ? BVP4_CHANGED_PARTITION : BVP4_CHANGED_VALUES);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetTolerances(BVP4 bvp, PetscReal *tol, PetscInt *max_panels)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  if (tol) *tol = bvp->settings.tol;
  if (max_panels) *max_panels = bvp->settings.max_panels;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetScanPoints(BVP4 bvp, PetscInt count)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveInt(bvp, count, 2);
  count = RESOLVE(count, scan_points);
  PetscCheck(count >= 0 && count <= SCAN_LIMIT, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "The number of points to scan (-bvp4_scan_points) must be from 0 to %d, not %" PetscInt_FMT, SCAN_LIMIT, count);
  bvp->settings.scan_points = count;
  BVP4Changed_Private(bvp, BVP4_CHANGED_VALUES);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetScanPoints(BVP4 bvp, PetscInt *count)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(count, 2);
  *count = bvp->settings.scan_points;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetCorrectionTolerances(BVP4 bvp, PetscReal tol, PetscInt max_it)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveReal(bvp, tol, 2);
  PetscValidLogicalCollectiveInt(bvp, max_it, 3);
  tol = RESOLVE(tol, method.tol);
  max_it = RESOLVE(max_it, method.max_it);
  PetscCheck(tol >= 0 && tol < 1, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "The tolerance of the corrections (-bvp4_correction_tol) must be at least 0 and below 1, not %g", (double)tol);
  PetscCheck(max_it >= 0, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "The limit on corrections (-bvp4_correction_max_it) must be at least 0, not %" PetscInt_FMT, max_it);
  bvp->settings.method.tol = tol;
  bvp->settings.method.max_it = max_it;
  BVP4Changed_Private(bvp, BVP4_CHANGED_VALUES);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetCorrectionTolerances(BVP4 bvp, PetscReal *tol, PetscInt *max_it)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  if (tol) *tol = bvp->settings.method.tol;
  if (max_it) *max_it = bvp->settings.method.max_it;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetLocalType(BVP4 bvp, BVP4LocalType type)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveEnum(bvp, type, 2);
  PetscCheck((unsigned)type <= BVP4_LOCAL_QR, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4LocalType", (int)type);
  if (type != bvp->settings.method.local) BVP4Changed_Private(bvp, BVP4_CHANGED_FACTORS);
  bvp->settings.method.local = type;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetLocalType(BVP4 bvp, BVP4LocalType *type)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(type, 2);
  *type = bvp->settings.method.local;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetKernelType(BVP4 bvp, BVP4KernelType type)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveEnum(bvp, type, 2);
  PetscCheck((unsigned)type <= BVP4_KERNEL_AVX512, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4KernelType",
             (int)type);
  PetscCheck(BVP4KernelRuns_Private(type), BVP4Comm_Private(bvp), PETSC_ERR_SUP,
             "The kernel %s (-bvp4_kernel) needs real double precision and a processor with those instructions", BVP4KernelTypes[type]);
  if (type != bvp->settings.method.kernel) BVP4Changed_Private(bvp, BVP4_CHANGED_FACTORS);
  bvp->settings.method.kernel = type;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetKernelType(BVP4 bvp, BVP4KernelType *type)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(type, 2);
  *type = bvp->settings.method.kernel;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4HasKernelType(BVP4KernelType type, PetscBool *has)
{
  PetscFunctionBegin;
  PetscAssertPointer(has, 2);
  *has = BVP4KernelRuns_Private(type);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetErrorIfNotConverged(BVP4 bvp, PetscBool flag)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveBool(bvp, flag, 2);
  bvp->settings.error_if_not_converged = flag;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetErrorIfNotConverged(BVP4 bvp, PetscBool *flag)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(flag, 2);
  *flag = bvp->settings.error_if_not_converged;
  PetscFunctionReturn(PETSC_SUCCESS);
}
