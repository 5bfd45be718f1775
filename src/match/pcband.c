/* PCBVP4BAND */
#include "match/matrix.h"
#include <petsc/private/pcimpl.h>

typedef struct {
  BVP4Band    *band; /* that of a shell, or else `copy` */
  BVP4Band     copy; /* of an assembled matrix */
  PetscScalar *work; /* for the copy: a right-hand side, to be scaled like its rows */
} PC_Band;

static PetscErrorCode PCSetUp_BVP4Band(PC pc)
{
  PC_Band  *ctx = (PC_Band *)pc->data;
  PetscReal smallest;

  PetscFunctionBegin;
  pc->failedreason = PC_NOERROR;
  PetscCall(BVP4MatGetBand_Private(pc->pmat, &ctx->band));
  if (ctx->band) {
    if (!ctx->band->factored) PetscCall(BVP4BandFactor_Private(ctx->band));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  ctx->band = &ctx->copy;
  PetscCall(BVP4MatExtract_Private(pc->pmat, ctx->band));
  PetscCall(PetscFree(ctx->work));
  PetscCall(PetscCalloc1(4 * (ctx->band->lanes.m + 1), &ctx->work));
  PetscCall(BVP4BandEquilibrate_Private(ctx->band));
  PetscCall(BVP4BandFactor_Private(ctx->band));
  /* bvp4's own solver tests its problem for singularity; nobody else will. */
  smallest = ctx->band->closing.smallest;
  PetscCallMPI(MPI_Bcast(&smallest, 1, MPIU_REAL, 0, ctx->band->comm));
  if (!(smallest > PETSC_MACHINE_EPSILON)) {
    PetscCheck(!pc->erroriffailure, ctx->band->comm, PETSC_ERR_MAT_LU_ZRPVT, "The matrix is singular");
    pc->failedreason = PC_FACTOR_NUMERIC_ZEROPIVOT;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCApply_BVP4Band(PC pc, Vec in, Vec out)
{
  PC_Band           *ctx = (PC_Band *)pc->data;
  BVP4Band          *band = ctx->band;
  const PetscScalar *r;
  PetscScalar       *z;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(in, &r));
  PetscCall(VecGetArrayWrite(out, &z));
  if (band == &ctx->copy) {
    PetscScalar *scaled = ctx->work + (band->rank ? 4 : 0);

    PetscCall(PetscArraycpy(scaled, r, BVP4BandRows_Private(band)));
    BVP4BandWeigh_Private(band, ctx->work);
    PetscCall(BVP4BandSolve_Private(band, scaled, z));
  } else PetscCall(BVP4BandSolve_Private(band, r, z));
  PetscCall(VecRestoreArrayWrite(out, &z));
  PetscCall(VecRestoreArrayRead(in, &r));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCApplyTranspose_BVP4Band(PC pc, Vec in, Vec out)
{
  PC_Band           *ctx = (PC_Band *)pc->data;
  BVP4Band          *band = ctx->band;
  const PetscScalar *z;
  PetscScalar       *r;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(in, &z));
  PetscCall(VecGetArrayWrite(out, &r));
  if (band == &ctx->copy) {
    PetscScalar *scaled = ctx->work + (band->rank ? 4 : 0);

    PetscCall(BVP4BandSolveTranspose_Private(band, z, scaled));
    BVP4BandWeigh_Private(band, ctx->work);
    PetscCall(PetscArraycpy(r, scaled, BVP4BandRows_Private(band)));
  } else PetscCall(BVP4BandSolveTranspose_Private(band, z, r));
  PetscCall(VecRestoreArrayWrite(out, &r));
  PetscCall(VecRestoreArrayRead(in, &z));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCView_BVP4Band(PC pc, PetscViewer viewer)
{
  const BVP4Band *band = ((PC_Band *)pc->data)->band;
  PetscBool       ascii;

  PetscFunctionBegin;
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  if (ascii && band)
    PetscCall(PetscViewerASCIIPrintf(viewer, "  Householder reduction in %" PetscInt_FMT " lanes on each of %d ranks\n", band->lanes.width,
                                     band->active));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCReset_BVP4Band(PC pc)
{
  PC_Band *ctx = (PC_Band *)pc->data;

  PetscFunctionBegin;
  ctx->band = NULL;
  PetscCall(BVP4BandDestroy_Private(&ctx->copy));
  PetscCall(PetscFree(ctx->work));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PCDestroy_BVP4Band(PC pc)
{
  PetscFunctionBegin;
  PetscCall(PCReset_BVP4Band(pc));
  PetscCall(PetscFree(pc->data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool BVP4IsPCBand_Private(PC pc)
{
  return (PetscBool)(pc->ops->setup == PCSetUp_BVP4Band);
}

PetscErrorCode PCCreate_BVP4Band(PC pc)
{
  PC_Band *ctx;

  PetscFunctionBegin;
  PetscCall(PetscNew(&ctx));
  PetscCall(BVP4BandCreate_Private((PetscObject)pc, &ctx->copy));
  pc->data = ctx;
  pc->ops->setup = PCSetUp_BVP4Band;
  pc->ops->apply = PCApply_BVP4Band;
  pc->ops->applytranspose = PCApplyTranspose_BVP4Band;
  pc->ops->view = PCView_BVP4Band;
  pc->ops->reset = PCReset_BVP4Band;
  pc->ops->destroy = PCDestroy_BVP4Band;
  PetscFunctionReturn(PETSC_SUCCESS);
}
