/* Lists of eigenvalues, and the step from an eigenvector to a function. */
#include "eigen/eigenimpl.h"

/* Distances from the target that differ by less than this, relative to the scale, count as equal. */
#define TIE (100 * PETSC_MACHINE_EPSILON)
/* Modes with a larger relative gap overlap by a few hundred epsilon at most. */
#define NEAR_GAP ((PetscReal)1 / 100)
/* Two functions with a larger cosine are the one mode of a defective eigenvalue, and their difference is no mode. */
#define SAME_MODE ((PetscReal)0.9999)

PetscErrorCode BVP4ModesAppend_Private(BVP4Modes *modes, BVP4Mode *from, BVP4Mode **mode)
{
  PetscFunctionBegin;
  if (modes->count == modes->capacity) {
    BVP4Mode *larger;

    modes->capacity = 2 * modes->capacity + 32;
    PetscCall(PetscMalloc1(modes->capacity, &larger));
    PetscCall(PetscArraycpy(larger, modes->mode, modes->count));
    PetscCall(PetscFree(modes->mode));
    modes->mode = larger;
  }
  if (mode) *mode = &modes->mode[modes->count];
  modes->mode[modes->count++] = *from;
  from->vector[0] = from->vector[1] = NULL;
  from->function[0] = from->function[1] = NULL;
  from->left = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ModeClear_Private(BVP4Mode *mode)
{
  PetscFunctionBegin;
  for (PetscInt part = 0; part < 2; part++) {
    PetscCall(VecDestroy(&mode->vector[part]));
    PetscCall(BVP4FieldDestroy_Private(&mode->function[part]));
  }
  PetscCall(PetscFree(mode->left));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ModeMakeReal_Private(BVP4Mode *mode)
{
  BVP4Field *real = mode->function[0];
  PetscReal  sizes[2] = {0, 0};

  PetscFunctionBegin;
  if (!mode->function[1]) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt part = 0; part < 2; part++)
    for (size_t k = 0; k < real->entries; k++) sizes[part] = PetscMax(sizes[part], PetscAbsScalar(mode->function[part]->y[k]));
  PetscCall(BVP4Reduce_Private(&real->mesh->partition, sizes, 2, MPIU_REAL, MPIU_MAX));
  if (sizes[1] > sizes[0]) {
    mode->function[0] = mode->function[1];
    mode->function[1] = real;
  }
  PetscCall(BVP4FieldDestroy_Private(&mode->function[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ModesDestroy_Private(BVP4Modes *modes)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < modes->count; i++) PetscCall(BVP4ModeClear_Private(&modes->mode[i]));
  PetscCall(PetscFree(modes->mode));
  modes->count = modes->capacity = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Of two values that are equally far from the target, the lower comes first, and then that above the real axis. In a real build
   the two of a pair never change places or part. */
static PetscBool Precedes(const BVP4Mode *p, const BVP4Mode *q, PetscScalar target)
{
  const PetscReal    rounding = TIE * PetscMax(p->scale, q->scale);
  const PetscReal    nearer = PetscAbsComplex(q->value - target) - PetscAbsComplex(p->value - target);
  const PetscComplex step = q->value - p->value;

  if (PetscAbsReal(nearer) <= rounding) {
    if (PetscAbsReal(PetscRealPartComplex(step)) > 2 * rounding) return (PetscBool)(PetscRealPartComplex(step) > 0);
    if (PetscDefined(USE_COMPLEX) && PetscAbsReal(PetscImaginaryPartComplex(step)) > 2 * rounding)
      return (PetscBool)(PetscImaginaryPartComplex(step) < 0);
  }
  return (PetscBool)(nearer > 0);
}

/* By insertion, which is stable, and quick on a list that is nearly in order. */
void BVP4ModesSort_Private(BVP4Modes *modes, PetscScalar target)
{
  for (PetscInt i = 1; i < modes->count; i++) {
    const BVP4Mode mode = modes->mode[i];
    PetscInt       k = i;

    for (; k > 0 && Precedes(&mode, &modes->mode[k - 1], target); k--) modes->mode[k] = modes->mode[k - 1];
    modes->mode[k] = mode;
  }
}

/* Adds a mode's view of a panel to that of the others. */
static void Merge(const BVP4PanelError *own, PetscReal indicator, BVP4PanelError *worst)
{
  worst->indicator = PetscMax(worst->indicator, indicator);
  worst->stiffness = PetscMax(worst->stiffness, own->stiffness);
  worst->singular_end = own->singular_end;
}

static PetscErrorCode NoteErrors(BVP4Eigen eigen, PetscReal share, PetscReal noise, BVP4Mode *mode)
{
  BVP4Operator        *op = eigen->op;
  const BVP4Partition *partition = &op->pencil.mesh->partition;
  BVP4PanelError      *own = eigen->errors + partition->m;

  PetscFunctionBegin;
  PetscCall(BVP4SolutionAssess_Private(&op->factors, &op->solution, eigen->task.tol, own));
  BVP4ExcuseEnds_Private(op->pencil.mesh, eigen->adaptation.ends, own);
  for (PetscInt i = 0; i < partition->m; i++) {
    const PetscReal indicator = share * own[i].indicator > noise ? share * own[i].indicator : 0;

    mode->indicator = PetscMax(mode->indicator, indicator);
    Merge(&own[i], indicator, &eigen->errors[i]);
  }
  PetscCall(BVP4Reduce_Private(partition, &mode->indicator, 1, MPIU_REAL, MPIU_MAX));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenKeepSolution_Private(BVP4Eigen eigen, PetscInt part, PetscReal share, PetscReal noise, BVP4Mode *mode)
{
  PetscReal terms;

  PetscFunctionBegin;
  PetscCall(BVP4SolutionGetField_Private(&eigen->op->factors, &eigen->op->solution, &mode->function[part]));
  PetscCall(NoteErrors(eigen, share, noise, mode));
  if (!mode->vector[part]) PetscCall(BVP4OperatorCreateVec_Private(eigen->op, &mode->vector[part]));
  PetscCall(BVP4OperatorTermSize_Private(eigen->op, mode->vector[part], &terms));
  mode->terms = PetscMax(part ? mode->terms : PetscAbsComplex(mode->value), share * terms);
  mode->scale = PetscMax(mode->terms, eigen->typical);
  BVP4ModeSetBlur_Private(mode);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The size of one part of a pair's function. With powers of lambda each part of the vector holds both, so it takes a solve to tell. */
static PetscErrorCode PartSize(BVP4Eigen eigen, PetscScalar shift, Vec part, PetscReal *size)
{
  PetscBool solved = PETSC_FALSE;

  PetscFunctionBegin;
  if (eigen->op->pencil.degree > 1) PetscCall(BVP4OperatorApply_Private(eigen->op, shift, BVP4_UNCORRECTED, part, NULL, &solved));
  PetscCall(solved ? BVP4OperatorSolutionSize_Private(eigen->op, size) : VecNorm(part, NORM_2, size));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenLift_Private(BVP4Eigen eigen, PetscScalar shift, PetscReal noise, BVP4Mode *mode)
{
  PetscReal norms[2] = {1, 0};

  PetscFunctionBegin;
  for (PetscInt part = 0; part < 2 && mode->vector[1]; part++) PetscCall(PartSize(eigen, shift, mode->vector[part], &norms[part]));
  for (PetscInt part = 0; part < 2 && mode->vector[part]; part++) {
    PetscBool solved;

    PetscCall(BVP4OperatorApply_Private(eigen->op, shift, 0, mode->vector[part], NULL, &solved));
    if (!solved) {
      eigen->solver_reason = eigen->op->solution.outcome.reason;
      PetscCall(BVP4FieldDestroy_Private(&mode->function[0]));
      break;
    }
    PetscCall(BVP4EigenKeepSolution_Private(eigen, part, norms[part] / PetscMax(norms[0], norms[1]), noise, mode));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The product of two vectors is that of their modes in the mass. Rounding mixes two modes by its size over their gap, and taking
   `overlap` of one from the other adds overlap times gap to the residual. While that is rounding, the mode is as good as before; so
   this mends the modes of a self-adjoint problem, picks a basis for a multiple eigenvalue, and leaves skew modes alone. */
PetscErrorCode BVP4ModesOrthogonalize_Private(BVP4Modes *modes, PetscInt first, PetscInt i)
{

  BVP4Mode       *mode = &modes->mode[i];
  const PetscReal rounding = PetscMax(BVP4_VALUE_NOISE, mode->indicator) * mode->scale;
  const size_t    entries = mode->function[0] ? mode->function[0]->entries : 0;

  PetscFunctionBegin;
  for (const BVP4Mode *other = &modes->mode[first]; other < mode && !mode->vector[1]; other++) {
    const PetscReal gap = PetscAbsComplex(other->value - mode->value);
    PetscScalar     products[2], share;
    PetscReal       norm, other_norm;

    if (other->vector[1] || gap > NEAR_GAP * mode->scale) continue;
    PetscCall(VecMDot(other->vector[0], 2, (Vec[]){mode->vector[0], other->vector[0]}, products));
    PetscCall(VecNorm(mode->vector[0], NORM_2, &norm));
    other_norm = PetscSqrtReal(PetscRealPart(products[1]));
    share = PetscConj(products[0]) / products[1];
    if (PetscAbsScalar(share) * other_norm * gap > rounding * norm) continue;
    if (mode->function[0] && PetscAbsScalar(share) * other_norm > SAME_MODE * norm) continue;
    PetscCall(VecAXPY(mode->vector[0], -share, other->vector[0]));
    for (size_t k = 0; k < entries; k++) mode->function[0]->y[k] -= share * other->function[0]->y[k];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
