/* The solution operator as a preconditioner. */
#include "solver/operators/nodal.h"
#include <petsc/private/pcimpl.h>

typedef struct {
  BVP4       bvp;
  PetscBool  given; /* by the user, who then sets its options */
  PetscInt   j;
  Vec        nodal; /* with `scatter`, for vectors that are spread over the ranks in another way than the panels */
  VecScatter scatter;
} PC_BVP4;

static PetscErrorCode PCReset_BVP4(PC pc)
{
  PC_BVP4 *data = (PC_BVP4 *)pc->data;

  PetscFunctionBegin;
  PetscCall(VecDestroy(&data->nodal));
  PetscCall(VecScatterDestroy(&data->scatter));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCBVP4GetBVP4_BVP4(PC pc, BVP4 *bvp)
{
  PC_BVP4    *data = (PC_BVP4 *)pc->data;
  const char *prefix;

  PetscFunctionBegin;
  if (!data->bvp) {
    PetscCall(BVP4Create(PetscObjectComm((PetscObject)pc), &data->bvp));
    PetscCall(PetscObjectIncrementTabLevel((PetscObject)data->bvp, (PetscObject)pc, 1));
    PetscCall(PetscObjectSetOptions((PetscObject)data->bvp, ((PetscObject)pc)->options));
    PetscCall(PCGetOptionsPrefix(pc, &prefix));
    PetscCall(BVP4SetOptionsPrefix(data->bvp, prefix));
    PetscCall(BVP4AppendOptionsPrefix(data->bvp, "pc_"));
  }
  *bvp = data->bvp;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCBVP4SetBVP4_BVP4(PC pc, BVP4 bvp)
{
  PC_BVP4 *data = (PC_BVP4 *)pc->data;

  PetscFunctionBegin;
  PetscCall(PetscObjectReference((PetscObject)bvp));
  PetscCall(BVP4Destroy(&data->bvp));
  data->bvp = bvp;
  data->given = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCBVP4SetDerivative_BVP4(PC pc, PetscInt j)
{
  PetscFunctionBegin;
  PetscCall(BVP4CheckDerivative_Private(PetscObjectComm((PetscObject)pc), j));
  ((PC_BVP4 *)pc->data)->j = j;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCBVP4GetDerivative_BVP4(PC pc, PetscInt *j)
{
  PetscFunctionBegin;
  *j = ((PC_BVP4 *)pc->data)->j;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCSetUp_BVP4(PC pc)
{
  BVP4 bvp = NULL;

  PetscFunctionBegin;
  PetscCall(PCReset_BVP4(pc));
  PetscCall(PCBVP4GetBVP4_BVP4(pc, &bvp));
  PetscCall(BVP4RequireFixedNodes_Private(bvp));
  PetscCall(BVP4SetUp(bvp));
  pc->failedreason = PC_NOERROR;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Makes the scatter from vectors like x to nodal ones, unless it fits the solver's present partition. */
static PetscErrorCode SetUpScatter(PC pc, Vec x)
{
  PC_BVP4       *data = (PC_BVP4 *)pc->data;
  const PetscInt m = data->bvp->mesh->partition.total, n = data->bvp->mesh->rule->n;
  PetscBool      fits = PETSC_FALSE;
  PetscInt       size, first, end;
  IS             mine;

  PetscFunctionBegin;
  if (data->nodal) PetscCall(BVP4IsNodalVec_Private(data->bvp, data->nodal, &fits));
  if (fits) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(VecGetSize(x, &size));
  PetscCheck(size == (PetscInt64)m * n, PetscObjectComm((PetscObject)pc), PETSC_ERR_ARG_SIZ,
             "The preconditioner bvp4 needs one unknown for each node, but there are %" PetscInt_FMT " unknowns and %" PetscInt_FMT
             " panels of %" PetscInt_FMT " nodes",
             size, m, n);
  PetscCall(PCReset_BVP4(pc));
  PetscCall(BVP4CreateNodalVec(data->bvp, &data->nodal));
  PetscCall(VecGetOwnershipRange(data->nodal, &first, &end));
  PetscCall(ISCreateStride(PetscObjectComm((PetscObject)pc), end - first, first, 1, &mine));
  PetscCall(VecScatterCreate(x, mine, data->nodal, mine, &data->scatter));
  PetscCall(ISDestroy(&mine));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A KSP learns of a failure from the reason, and looks for that only when it meets a norm that is not finite. */
static PetscErrorCode ReportFailure(PC pc, Vec x, Vec y)
{
  const char  *why;
  PetscScalar *entries;
  PetscInt     count;

  PetscFunctionBegin;
  PetscCall(BVP4ExplainFailure_Private(((PC_BVP4 *)pc->data)->bvp, 1, &x, &why));
  PetscCheck(!pc->erroriffailure, PetscObjectComm((PetscObject)pc), PETSC_ERR_NOT_CONVERGED, "The preconditioner bvp4 failed. %s", why);
  PetscCall(PetscInfo(pc, "The solve failed: %s\n", why));
  pc->failedreason = PC_SUBPC_ERROR;
  PetscCall(VecGetLocalSize(y, &count));
  PetscCall(VecGetArrayWrite(y, &entries));
  for (PetscInt k = 0; k < count; k++) entries[k] = (PetscReal)INFINITY;
  PetscCall(VecRestoreArrayWrite(y, &entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Scatter(PC_BVP4 *data, Vec from, Vec to, ScatterMode mode)
{
  PetscFunctionBegin;
  PetscCall(VecScatterBegin(data->scatter, from, to, INSERT_VALUES, mode));
  PetscCall(VecScatterEnd(data->scatter, from, to, INSERT_VALUES, mode));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Apply(PC pc, PetscBool transpose, Vec x, Vec y)
{
  PC_BVP4  *data = (PC_BVP4 *)pc->data;
  PetscBool nodal, solved = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(BVP4RequireFixedNodes_Private(data->bvp));
  PetscCall(BVP4IsNodalVec_Private(data->bvp, x, &nodal));
  if (!nodal) {
    PetscCall(SetUpScatter(pc, x));
    PetscCall(Scatter(data, x, data->nodal, SCATTER_FORWARD));
  }
  PetscCall(BVP4ApplyOperator_Private(data->bvp, data->j, transpose, nodal ? x : data->nodal, nodal ? y : data->nodal, &solved));
  if (solved) {
    pc->failedreason = PC_NOERROR;
    if (!nodal) PetscCall(Scatter(data, data->nodal, y, SCATTER_REVERSE));
  } else PetscCall(ReportFailure(pc, x, y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCApply_BVP4(PC pc, Vec x, Vec y)
{
  return Apply(pc, PETSC_FALSE, x, y);
}

static PetscErrorCode PCApplyTranspose_BVP4(PC pc, Vec x, Vec y)
{
  return Apply(pc, PETSC_TRUE, x, y);
}

static PetscErrorCode PCSetFromOptions_BVP4(PC pc, BVP4OptionItems PetscOptionsObject)
{
  PC_BVP4 *data = (PC_BVP4 *)pc->data;
  PetscInt j = data->j;
  BVP4     bvp = NULL;

  PetscFunctionBegin;
  PetscOptionsHeadBegin(PetscOptionsObject, "BVP4 preconditioner options");
  PetscCall(PetscOptionsInt("-pc_bvp4_derivative", "The derivative of the solution to return", "PCBVP4SetDerivative", j, &j, NULL));
  PetscCall(PCBVP4SetDerivative_BVP4(pc, j));
  PetscCall(PCBVP4GetBVP4_BVP4(pc, &bvp));
  if (!data->given) PetscCall(BVP4SetFromOptions(bvp));
  PetscOptionsHeadEnd();
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCView_BVP4(PC pc, PetscViewer viewer)
{
  PC_BVP4  *data = (PC_BVP4 *)pc->data;
  PetscBool ascii;

  PetscFunctionBegin;
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  if (!ascii) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscViewerASCIIPrintf(viewer, "  returns derivative %" PetscInt_FMT " of the solution\n", data->j));
  PetscCall(PetscViewerASCIIPushTab(viewer));
  if (data->bvp) PetscCall(BVP4View(data->bvp, viewer));
  PetscCall(PetscViewerASCIIPopTab(viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCDestroy_BVP4(PC pc)
{
  PetscFunctionBegin;
  PetscCall(PCReset_BVP4(pc));
  PetscCall(BVP4Destroy(&((PC_BVP4 *)pc->data)->bvp));
  PetscCall(PetscFree(pc->data));
  PetscCall(PetscObjectComposeFunction((PetscObject)pc, "PCBVP4SetBVP4_C", NULL));
  PetscCall(PetscObjectComposeFunction((PetscObject)pc, "PCBVP4GetBVP4_C", NULL));
  PetscCall(PetscObjectComposeFunction((PetscObject)pc, "PCBVP4SetDerivative_C", NULL));
  PetscCall(PetscObjectComposeFunction((PetscObject)pc, "PCBVP4GetDerivative_C", NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PCCreate_BVP4(PC pc)
{
  PC_BVP4 *data;

  PetscFunctionBegin;
  PetscCall(PetscNew(&data));
  pc->data = data;
  pc->ops->setup = PCSetUp_BVP4;
  pc->ops->apply = PCApply_BVP4;
  pc->ops->applytranspose = PCApplyTranspose_BVP4;
  pc->ops->setfromoptions = PCSetFromOptions_BVP4;
  pc->ops->view = PCView_BVP4;
  pc->ops->reset = PCReset_BVP4;
  pc->ops->destroy = PCDestroy_BVP4;
  PetscCall(PetscObjectComposeFunction((PetscObject)pc, "PCBVP4SetBVP4_C", PCBVP4SetBVP4_BVP4));
  PetscCall(PetscObjectComposeFunction((PetscObject)pc, "PCBVP4GetBVP4_C", PCBVP4GetBVP4_BVP4));
  PetscCall(PetscObjectComposeFunction((PetscObject)pc, "PCBVP4SetDerivative_C", PCBVP4SetDerivative_BVP4));
  PetscCall(PetscObjectComposeFunction((PetscObject)pc, "PCBVP4GetDerivative_C", PCBVP4GetDerivative_BVP4));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PCBVP4SetBVP4(PC pc, BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(pc, PC_CLASSID, 1);
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 2);
  PetscCheckSameComm(pc, 1, bvp, 2);
  PetscTryMethod(pc, "PCBVP4SetBVP4_C", (PC, BVP4), (pc, bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PCBVP4GetBVP4(PC pc, BVP4 *bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(pc, PC_CLASSID, 1);
  PetscAssertPointer(bvp, 2);
  PetscUseMethod(pc, "PCBVP4GetBVP4_C", (PC, BVP4 *), (pc, bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PCBVP4SetDerivative(PC pc, PetscInt j)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(pc, PC_CLASSID, 1);
  PetscValidLogicalCollectiveInt(pc, j, 2);
  PetscTryMethod(pc, "PCBVP4SetDerivative_C", (PC, PetscInt), (pc, j));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PCBVP4GetDerivative(PC pc, PetscInt *j)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(pc, PC_CLASSID, 1);
  PetscAssertPointer(j, 2);
  PetscUseMethod(pc, "PCBVP4GetDerivative_C", (PC, PetscInt *), (pc, j));
  PetscFunctionReturn(PETSC_SUCCESS);
}
