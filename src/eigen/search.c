/* Finding the eigenvalues nearest the target with SLEPc. The EPS sees the pencil (I + s K, K), whose eigenvalues are lambda,
   and a shell transformation that applies K, which is shift-and-invert for that pencil. */
#include "eigen/krylov.h"
#include <slepc/private/stimpl.h>

/* How far a shift moves from a target that is an eigenvalue, relative to the eigenvalues. */
#define STEP_ASIDE 1e-8
/* Each further step is this many times the last: to the other side, and by a factor that no spectrum is likely to share. */
#define NEXT_STEP (-23)
/* A shift is too near an eigenvalue within this share of the first step. */
#define TOO_NEAR ((PetscReal)1 / 100)
/* A guess is taken to be wrong by this many times its expected error, which counts as at most ROUGHEST of its distance from the shift. */
#define BLUR_MARGIN 10
#define ROUGHEST    1e-4

enum {
  ATTEMPTS = 6,        /* at placing the shift. In the second half only a singular operator counts as too near */
  FIRST_RESTARTS = 40, /* of a search, before it counts as stalled */
  WIDER_RESTARTS = 15, /* the same once its space has been widened */
  WIDENING = 4,
  MOST_SPARE_VECTORS = 200
};

/* A failed solve is noted and acts as the identity, on which the EPS ends at once. */
static PetscErrorCode Apply(BVP4Eigen eigen, Vec x, Vec y)
{
  PetscBool solved = PETSC_FALSE;

  PetscFunctionBegin;
  if (eigen->solver_reason >= 0) {
    PetscCall(BVP4OperatorApply_Private(eigen->op, eigen->shift, 0, x, y, &solved));
    if (!solved) eigen->solver_reason = eigen->op->solution.outcome.reason;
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

/* Tells whether a solve at the shift fails, or two steps of the power method show an eigenvalue nearer than `distance`. */
static PetscErrorCode IsTooNear(BVP4Eigen eigen, PetscReal distance, PetscBool *near)
{
  PetscReal growth = 0;
  PetscBool solved = PETSC_TRUE;
  Vec       v;

  PetscFunctionBegin;
  PetscCall(BVP4OperatorCreateVec_Private(eigen->op, &v));
  PetscCall(BVP4EigenSetRandom_Private(eigen, v));
  for (PetscInt it = 0; it < 2 && solved; it++) {
    if (growth > 0) PetscCall(VecScale(v, 1 / growth));
    PetscCall(BVP4OperatorApply_Private(eigen->op, eigen->shift, 0, v, v, &solved));
    PetscCall(VecNorm(v, NORM_2, &growth));
  }
  PetscCall(VecDestroy(&v));
  *near = (PetscBool)(!solved || !(growth * distance < 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Refuses a search whose vectors and modes would not fit in memory. A mode takes about 6 n numbers on a panel, and
   the factors n (n + 13). */
static PetscErrorCode CheckRoom(BVP4Eigen eigen)
{
  const BVP4Mesh *mesh = eigen->adaptation.mesh;
  PetscBool       fit;

  PetscFunctionBegin;
  PetscCall(BVP4PanelsFit_Private(mesh->partition.comm, eigen->task.pencil.form, mesh->rule->n,
                                  (PetscInt64)mesh->partition.total * (6 + 6 * eigen->wanted / (mesh->rule->n + 13)), &fit));
  if (!fit) eigen->reason = BVP4_EIGEN_DIVERGED_MAX_PANELS;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The nearest eigenvalue sets the level of rounding for all, so the step aside is a share of a guess at the last that is wanted. It
   must stay small beside the gaps, since the search finds those nearest the shift first. It goes down first, as most spectra lie
   above their targets. */
PetscErrorCode BVP4EigenPlaceShift_Private(BVP4Eigen eigen)
{
  const PetscReal step = PetscMax(STEP_ASIDE * BVP4EigenGuessLast_Private(eigen), STEP_ASIDE / 10 * PetscAbsScalar(eigen->target));
  PetscBool       near = PETSC_TRUE;

  PetscFunctionBegin;
  for (PetscInt attempt = 0; attempt < ATTEMPTS && near; attempt++) {
    eigen->shift = eigen->target - (attempt ? step * PetscPowRealInt(NEXT_STEP, attempt - 1) : 0);
    if (attempt)
      PetscCall(PetscInfo(eigen, "The shift is too near an eigenvalue: moving it to %g from the target\n",
                          (double)PetscRealPart(eigen->shift - eigen->target)));
    PetscCall(BVP4EigenProbe_Private(eigen, &near));
    if (!eigen->reason) PetscCall(CheckRoom(eigen));
    if (eigen->reason) PetscFunctionReturn(PETSC_SUCCESS);
    if (!near) PetscCall(IsTooNear(eigen, attempt < ATTEMPTS / 2 ? TOO_NEAR * step : 0, &near));
  }
  if (near) {
    eigen->solver_reason = eigen->op->factors.probe.outcome.reason;
    eigen->reason = eigen->solver_reason == BVP4_DIVERGED_MATCH ? BVP4_EIGEN_DIVERGED_SOLVE : BVP4_EIGEN_DIVERGED_SINGULAR;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Rounding disturbs each eigenvalue of K by epsilon times the largest. */
static void Blur(BVP4Eigen eigen, PetscReal tol)
{
  PetscReal nearest = PETSC_MAX_REAL;

  for (PetscInt i = 0; i < eigen->guesses.count; i++)
    nearest = PetscMin(nearest, PetscAbsComplex(eigen->guesses.mode[i].value - eigen->shift));
  for (PetscInt i = 0; i < eigen->guesses.count; i++) {
    BVP4Mode       *mode = &eigen->guesses.mode[i];
    const PetscReal distance = PetscAbsComplex(mode->value - eigen->shift);

    mode->scale = PetscMax(PetscMax(PetscAbsComplex(mode->value), distance), eigen->typical);
    mode->blur = PETSC_SQRT_MACHINE_EPSILON * mode->scale +
                 BLUR_MARGIN * PetscMin(tol + PETSC_MACHINE_EPSILON * distance / nearest, ROUGHEST) * distance;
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

static PetscErrorCode SetOperators(BVP4Eigen eigen)
{
  const BVP4NodalPencil *nodal = &eigen->op->pencil;
  Mat                    pencil[2];
  ST                     st;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < 2; i++) {
    PetscCall(MatCreateShell(PetscObjectComm((PetscObject)eigen), nodal->size, nodal->size, nodal->total, nodal->total, eigen, &pencil[i]));
    PetscCall(MatShellSetOperation(pencil[i], MATOP_MULT, (void (*)(void))(i ? MatMult_B : MatMult_A)));
  }
  /* SLEPc resets itself only where the local size changes, which need not be on all ranks. */
  PetscCall(EPSReset(eigen->eps));
  PetscCall(EPSSetOperators(eigen->eps, pencil[0], pencil[1]));
  PetscCall(EPSGetST(eigen->eps, &st));
  PetscCall(STSetShift(st, eigen->shift));
  PetscCall(MatDestroy(&pencil[0]));
  PetscCall(MatDestroy(&pencil[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Run(BVP4Eigen eigen, PetscInt ncv, PetscInt mpd)
{
  const PetscInt total = eigen->op->pencil.total;
  Vec            start;

  PetscFunctionBegin;
  if (total <= eigen->wanted + 1 || ncv > total) ncv = mpd = total;
  PetscCall(SetOperators(eigen));
  PetscCall(EPSSetDimensions(eigen->eps, PetscMin(eigen->wanted, total), ncv, mpd));
  PetscCall(BVP4OperatorCreateVec_Private(eigen->op, &start));
  PetscCall(BVP4EigenSetRandom_Private(eigen, start));
  PetscCall(EPSSetInitialSpace(eigen->eps, 1, &start));
  PetscCall(VecDestroy(&start));
  PetscCall(EPSSolve(eigen->eps));
  PetscCall(BVP4EigenCollect_Private(eigen, eigen->eps, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Crowded eigenvalues that a moving shift cannot reach gain more from a larger space than from more restarts.
   `unset` is how this SLEPc marks a dimension that it is to choose. */
static PetscErrorCode RunWidening(BVP4Eigen eigen, PetscReal tol, PetscInt unset)
{
  const PetscInt widest = PetscMin(eigen->op->pencil.total, eigen->wanted + MOST_SPARE_VECTORS);

  PetscFunctionBegin;
  for (;;) {
    PetscInt ncv = eigen->ncv ? eigen->ncv : unset;

    PetscCall(EPSSetTolerances(eigen->eps, tol, eigen->ncv ? WIDER_RESTARTS : FIRST_RESTARTS));
    PetscCall(Run(eigen, ncv, ncv));
    PetscCall(EPSGetDimensions(eigen->eps, NULL, &ncv, NULL));
    if (ncv >= eigen->op->pencil.total) eigen->stalled = PETSC_FALSE; /* what the whole space does not show is not there */
    if (eigen->stalled && !eigen->ncv) PetscCall(BVP4EigenSearchCrowd_Private(eigen));
    if (!eigen->stalled || ncv >= widest) PetscFunctionReturn(PETSC_SUCCESS);
    eigen->ncv = PetscMin(WIDENING * ncv, widest);
    PetscCall(PetscInfo(eigen, "The search has stalled: widening it to %" PetscInt_FMT " vectors\n", eigen->ncv));
  }
}

/* Marks the shift of the ST as not the user's. */
static PetscErrorCode ForgetShift(EPS eps)
{
  ST st;

  PetscFunctionBegin;
  PetscCall(EPSGetST(eps, &st));
  st->sigma_set = PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The EPS gets back the user's settings, since what SLEPc chose in place of the defaults does not suit the next operator. */
PetscErrorCode BVP4EigenSearch_Private(BVP4Eigen eigen)
{
  PetscInt       ncv, mpd, max_it;
  PetscReal      tol;
  PetscErrorCode error;

  PetscFunctionBegin;
  eigen->solver_reason = BVP4_CONVERGED_ITERATING;
  PetscCall(EPSGetDimensions(eigen->eps, NULL, &ncv, &mpd));
  PetscCall(EPSGetTolerances(eigen->eps, &tol, &max_it));
  error = ncv < 0 && mpd < 0 && max_it < 0 ? RunWidening(eigen, tol, ncv) : Run(eigen, ncv, mpd);
  PetscCall(EPSSetDimensions(eigen->eps, eigen->wanted, ncv, mpd));
  PetscCall(EPSSetTolerances(eigen->eps, tol, max_it));
  PetscCall(ForgetShift(eigen->eps));
  PetscCall(error);
  if (eigen->stalled && max_it < 0 && (ncv > 0 || mpd > 0)) PetscCall(BVP4EigenSearchCrowd_Private(eigen));
  if (eigen->solver_reason < 0) eigen->reason = BVP4_EIGEN_DIVERGED_SOLVE;
  PetscFunctionReturn(PETSC_SUCCESS);
}
