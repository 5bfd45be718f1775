/* Finding the eigenvalues nearest one shift with SLEPc. The EPS sees the pencil (I + s K, K), whose eigenvalues are lambda,
   and a shell transformation that applies K, which is shift-and-invert for that pencil. */
#include "eigen/krylov.h"
#include "panel/environment.h"

/* A guess is taken to be wrong by this many times its expected error, which counts as at most ROUGHEST of its distance from the shift. */
#define BLUR_MARGIN 10
#define ROUGHEST    1e-4

/* A failed solve is noted and acts as the identity, on which the EPS ends at once. So does an error, such as an interrupt, since an EPS
   that is left in the middle of a product cannot be destroyed. */
static PetscErrorCode Apply(BVP4Eigen eigen, Vec x, Vec y)
{
  PetscBool solved = PETSC_FALSE;

  PetscFunctionBegin;
  if (eigen->solver_reason >= 0 && !eigen->search_error) {
    const int depth = BVP4StackDepth_Private();

    eigen->search_error = BVP4OperatorApply_Private(eigen->op, eigen->shift, 0, x, y, &solved);
    if (eigen->search_error) BVP4StackUnwind_Private(depth);
    else if (!solved) eigen->solver_reason = eigen->op->solution.outcome.reason;
  }
  if (!solved) PetscCall(VecCopy(x, y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode STApply_Eigen(ST st, Vec x, Vec y)
{
  BVP4Eigen eigen;

  PetscFunctionBegin;
  PetscCall(STShellGetContext(st, &eigen));
  PetscCall(Apply(eigen, x, y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode STBackTransform_Eigen(ST st, PetscInt count, PetscScalar re[], PetscScalar im[])
{
  BVP4Eigen eigen;

  PetscFunctionBegin;
  PetscCall(STShellGetContext(st, &eigen));
  for (PetscInt i = 0; i < count; i++) {
    const PetscComplex lambda = BVP4BackTransform_Private(eigen->shift, BVP4FromPair_Private(re[i], PetscDefined(USE_COMPLEX) ? 0 : im[i]));

    re[i] = BVP4ToScalar_Private(lambda);
    if (!PetscDefined(USE_COMPLEX) && im[i] != 0) im[i] = PetscImaginaryPartComplex(lambda);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatMult_B(Mat B, Vec x, Vec y)
{
  BVP4Eigen eigen;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(B, &eigen));
  PetscCheck(eigen->op, PetscObjectComm((PetscObject)B), PETSC_ERR_ARG_WRONGSTATE,
             "The operators of this EPS last only as long as its search; use BVP4EigenCreateOperator()");
  PetscCall(Apply(eigen, x, y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatMult_A(Mat A, Vec x, Vec y)
{
  BVP4Eigen eigen;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(A, &eigen));
  PetscCall(MatMult_B(A, x, y));
  PetscCall(VecAYPX(y, eigen->shift, x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSetTransformation_Private(BVP4Eigen eigen)
{
  ST st;

  PetscFunctionBegin;
  PetscCall(EPSGetST(eigen->eps, &st));
  PetscCall(STSetType(st, STSHELL));
  PetscCall(PetscObjectSetName((PetscObject)st, "shift-and-invert by bvp4"));
  PetscCall(STShellSetContext(st, eigen));
  PetscCall(STShellSetApply(st, STApply_Eigen));
  PetscCall(STShellSetBackTransform(st, STBackTransform_Eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Rounding disturbs each eigenvalue of K by epsilon times the largest, and by more if the blocks of its vector are out of balance. */
static void Blur(BVP4Eigen eigen, PetscReal tol)
{
  PetscReal nearest = PETSC_MAX_REAL;

  for (PetscInt i = 0; i < eigen->guesses.count; i++)
    nearest = PetscMin(nearest, PetscAbsComplex(eigen->guesses.mode[i].value - eigen->shift));
  for (PetscInt i = 0; i < eigen->guesses.count; i++) {
    BVP4Mode       *mode = &eigen->guesses.mode[i];
    const PetscReal distance = PetscAbsComplex(mode->value - eigen->shift);
    const PetscReal imbalance = BVP4EigenImbalance_Private(eigen, BVP4EigenUnit_Private(eigen, mode->value));

    mode->scale = PetscMax(PetscMax(PetscAbsComplex(mode->value), distance), eigen->typical);
    mode->blur = PETSC_SQRT_MACHINE_EPSILON * mode->scale +
                 BLUR_MARGIN * PetscMin(imbalance * (tol + PETSC_MACHINE_EPSILON * distance / nearest), ROUGHEST) * distance;
  }
}

PetscErrorCode BVP4EigenCollect_Private(BVP4Eigen eigen, EPS eps, PetscBool transformed)
{
  PetscInt  nconv;
  PetscReal tol;

  PetscFunctionBegin;
  PetscCall(BVP4ModesDestroy_Private(&eigen->guesses));
  PetscCall(EPSGetConverged(eps, &nconv));
  PetscCall(EPSGetTolerances(eps, &tol, NULL));
  eigen->stalled = (PetscBool)(nconv < PetscMin(eigen->wanted, eigen->op->pencil.total));
  for (PetscInt i = 0; i < nconv; i++) {
    PetscScalar  re, im;
    PetscComplex lambda;
    BVP4Mode    *mode;

    PetscCall(EPSGetEigenvalue(eps, i, &re, &im));
    lambda = BVP4FromPair_Private(re, im);
    if (transformed) lambda = BVP4BackTransform_Private(eigen->shift, lambda);
    if (!(PetscAbsComplex(lambda) < PETSC_MAX_REAL / 8)) continue;
    PetscCall(BVP4ModesAppend_Private(&eigen->guesses, &(BVP4Mode){.value = lambda}, &mode));
    PetscCall(BVP4OperatorCreateVec_Private(eigen->op, &mode->vector[0]));
    if (BVP4IsPair_Private(lambda)) PetscCall(VecDuplicate(mode->vector[0], &mode->vector[1]));
    PetscCall(EPSGetEigenvector(eps, i, mode->vector[0], mode->vector[1]));
  }
  Blur(eigen, tol);
  BVP4ModesSort_Private(&eigen->guesses, eigen->target);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSetOperators_Private(BVP4Eigen eigen)
{
  const BVP4NodalPencil *nodal = &eigen->op->pencil;
  Mat                    pencil[2];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < 2; i++) {
    PetscCall(MatCreateShell(PetscObjectComm((PetscObject)eigen), nodal->size, nodal->size, nodal->total, nodal->total, eigen, &pencil[i]));
    PetscCall(MatShellSetOperation(pencil[i], MATOP_MULT, (void (*)(void))(i ? MatMult_B : MatMult_A)));
  }
  /* SLEPc resets itself only where the local size changes, which need not be on all ranks. */
  PetscCall(EPSReset(eigen->eps));
  PetscCall(EPSSetOperators(eigen->eps, pencil[0], pencil[1]));

  PetscCall(MatDestroy(&pencil[0]));
  PetscCall(MatDestroy(&pencil[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSearchWindow_Private(BVP4Eigen eigen, PetscInt nev, PetscInt ncv, PetscInt mpd)
{
  const PetscInt total = eigen->op->pencil.total;
  ST             st;
  BV             basis;
  Vec            start;

  PetscFunctionBegin;
  if (total <= nev + 1 || ncv > total) ncv = mpd = total;
  PetscCall(EPSGetST(eigen->eps, &st));
  PetscCall(STSetShift(st, eigen->shift));
  /* On a few vectors, VecMDot() and VecMAXPY() are as fast as a tuned BLAS, and twice as fast as the reference one. */
  PetscCall(EPSGetBV(eigen->eps, &basis));
  if (nev < BVP4_MANY_MODES && !((PetscObject)basis)->type_name) PetscCall(BVSetType(basis, BVVECS));
  PetscCall(EPSSetDimensions(eigen->eps, PetscMin(nev, total), ncv, mpd));
  PetscCall(BVP4OperatorCreateVec_Private(eigen->op, &start));
  PetscCall(BVP4EigenSetRandom_Private(eigen, start));
  PetscCall(EPSSetInitialSpace(eigen->eps, 1, &start));
  PetscCall(VecDestroy(&start));
  eigen->search_error = PETSC_SUCCESS;
  PetscCall(EPSSolve(eigen->eps));
  PetscCall(eigen->search_error);
  PetscCall(BVP4EigenCollect_Private(eigen, eigen->eps, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}
