/* Eigenproblems on infinite intervals. The cuts recede until the modes have decayed. A cut turns a continuous spectrum into false
eigenvalues, so the list ends where it would reach one. */
#include "eigen/cut.h"

/* The disc around the target is tried for a continuous spectrum at so many points of its rim. The first two are on its real diameter. */
#define RIM 8
/* A cut that is too near can push a weakly bound mode into the continuous spectrum, so it recedes this often before that counts. */
#define SECOND_LOOKS 2

static PetscErrorCode ReachesContinuum(BVP4Eigen eigen, PetscComplex value, PetscBool *reaches)
{
  const PetscReal radius = PetscAbsComplex(value - eigen->target);

  PetscFunctionBegin;
  PetscCall(BVP4IsContinuous_Private(eigen->bvp, value, reaches));
  for (PetscInt k = 0; k < RIM && !*reaches; k++) {
    const PetscReal angle = PETSC_PI * (k - k % 2) / RIM, side = k % 2 ? -radius : radius;

    PetscCall(BVP4IsContinuous_Private(eigen->bvp, eigen->target + side * PetscCMPLX(PetscCosReal(angle), PetscSinReal(angle)), reaches));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The number of modes that are nearer the target than any continuous spectrum. */
static PetscErrorCode CountDiscrete(BVP4Eigen eigen, PetscInt *count)
{
  PetscInt high = eigen->nconv;

  PetscFunctionBegin;
  *count = 0;
  for (PetscInt tried = high; *count < high; tried = (*count + high + 1) / 2) {
    PetscBool reaches;

    PetscCall(ReachesContinuum(eigen, eigen->modes.mode[tried - 1].value, &reaches));
    if (reaches) high = tried - 1;
    else *count = tried;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode JudgeModes(BVP4Eigen eigen, PetscInt count, BVP4CutVerdict *verdict)
{
  const BVP4Field **fields;
  PetscInt          nfields = 0;
  PetscErrorCode    status;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(2 * count, &fields));
  for (PetscInt i = 0; i < count; i++)
    for (PetscInt part = 0; part < 2 && eigen->modes.mode[i].function[part]; part++)
      fields[nfields++] = eigen->modes.mode[i].function[part];
  status = BVP4JudgeCuts_Private(eigen->bvp, nfields, fields, &eigen->modes.mode[count - 1].value, verdict);
  PetscCall(PetscFree(fields));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenJudgeCuts_Private(BVP4Eigen eigen, PetscBool *again)
{
  BVP4CutVerdict verdict = {0};
  PetscInt       count;

  PetscFunctionBegin;
  *again = PETSC_FALSE;
  if (!eigen->mesh || !BVP4IsCut_Private(eigen->mesh->domain)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(CountDiscrete(eigen, &count));
  if (count < eigen->nconv && eigen->task.adapts && eigen->second_looks++ < SECOND_LOOKS) {
    *again = PETSC_TRUE;
    PetscCall(BVP4Recede_Private(eigen->bvp, NULL));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (count) PetscCall(JudgeModes(eigen, count, &verdict));
  *again = verdict.again;
  if (*again) PetscFunctionReturn(PETSC_SUCCESS);
  if (count < eigen->nconv) eigen->reason = BVP4_EIGEN_DIVERGED_CONTINUOUS;
  if (verdict.failed) eigen->reason = BVP4_EIGEN_DIVERGED_NO_DECAY;
  eigen->nconv = verdict.failed ? 0 : count;
  eigen->second_looks = 0;
  /* An eigenvalue feels the product of its left and right modes at the cut, and the left one need not be small there. */
  for (PetscInt i = 0; i < eigen->nconv && verdict.deviation > eigen->task.tol; i++)
    eigen->modes.mode[i].error += verdict.deviation * eigen->modes.mode[i].scale;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenAimEnds_Private(BVP4Eigen eigen)
{
  PetscBool waves;

  PetscFunctionBegin;
  PetscCall(BVP4AimEnds_Private(eigen->bvp, eigen->target, &eigen->refusal, &waves));
  if (eigen->refusal) eigen->reason = waves ? BVP4_EIGEN_DIVERGED_CONTINUOUS : BVP4_EIGEN_DIVERGED_NO_DECAY;
  PetscFunctionReturn(PETSC_SUCCESS);
}
