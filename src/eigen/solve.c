/* The course of a solve. A search gives guesses; each round polishes them and refines the partition for their modes; a new search
   is made only while the partition is too coarse to be trusted. The error of an eigenvalue is measured on a second partition. */
#include "eigen/cut.h"
#include "panel/environment.h"

enum {
  MOST_ESCAPES = 12, /* rounds in which the eigenvalues more than double their distance from the target */
  MOST_SEARCHES = 100
};
/* A value within this many times its error of zero is zero, if rounding can account for it. */
#define ZERO_MARGIN 100
/* An eigenvalue is far better than its mode: its relative error is below this share of the mode's indicator. */
#define VALUE_SHARE ((PetscReal)1 / 100)
/* What a polished eigenvalue may be wrong by, relative to its scale, without being polished again. */
#define POLISHED (8 * PETSC_MACHINE_EPSILON)

static PetscErrorCode FreeWork(BVP4Eigen eigen)
{
  PetscFunctionBegin;
  PetscCall(BVP4OperatorDestroy_Private(&eigen->op));
  PetscCall(BVP4MeshDestroy_Private(&eigen->adaptation.mesh));
  PetscCall(PetscFree(eigen->errors));
  PetscCall(BVP4ModesDestroy_Private(&eigen->guesses));
  eigen->matrix = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenReset(BVP4Eigen eigen)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(FreeWork(eigen));
  PetscCall(BVP4ModesDestroy_Private(&eigen->modes));
  PetscCall(BVP4MeshDestroy_Private(&eigen->mesh));
  eigen->reason = BVP4_EIGEN_CONVERGED_ITERATING;
  eigen->solver_reason = BVP4_CONVERGED_ITERATING;
  eigen->nconv = eigen->rounds = eigen->left_rounds = eigen->searches = eigen->escapes = eigen->ncv = 0;
  eigen->radius = eigen->unit = 0;
  eigen->all_split = PETSC_FALSE;
  eigen->adaptation = (BVP4Adaptation){0};
  PetscCall(BVP4EigenExplain_Private(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Begin(BVP4Eigen eigen, PetscScalar target, PetscInt nev)
{
  BVP4     bvp = eigen->bvp;
  MPI_Comm comm = PetscObjectComm((PetscObject)bvp);

  PetscFunctionBegin;
  PetscCall(BVP4EigenReset(eigen));
  PetscCheck(nev >= 1 && nev <= BVP4_MAX_MODES, comm, PETSC_ERR_ARG_OUTOFRANGE,
             "The number of eigenvalues must be from 1 to the limit of %d, not %" PetscInt_FMT "; another target gives others",
             BVP4_MAX_MODES, nev);
  PetscCheck(!PetscIsInfOrNanScalar(target), comm, PETSC_ERR_ARG_OUTOFRANGE, "The target must be finite");

  eigen->target = eigen->shift = target;
  eigen->wanted = nev;

  PetscCall(BVP4EigenAimEnds_Private(eigen));
  if (eigen->reason) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4BeginTask_Private(bvp, &eigen->task, &eigen->adaptation.mesh));
  eigen->adaptation.form = eigen->task.pencil.form;
  eigen->adaptation.max_panels = eigen->task.max_panels;
  eigen->random = 1 + (uint64_t)eigen->adaptation.mesh->partition.rank;
  PetscCall(BVP4OperatorCreate_Private(bvp, &eigen->task, &eigen->op));
  PetscCall(BVP4EigenFollowMesh_Private(eigen));
  if (eigen->task.adapts) PetscCall(BVP4EigenPrepareMesh_Private(eigen));
  PetscCheck(eigen->op->pencil.total || eigen->reason < 0, comm, PETSC_ERR_USER_INPUT,
             "There is no eigenproblem: the factor of lambda is zero in the equation and in the conditions");
  eigen->degree = eigen->op->pencil.degree;
  eigen->typical = eigen->op->pencil.typical;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets to zero the value, or a part of it, if that is nothing but rounding. */
static PetscErrorCode DropNoise(BVP4Eigen eigen, BVP4Mode *mode)
{
  const PetscReal re = PetscRealPartComplex(mode->value), size = PetscAbsComplex(mode->value);

  PetscFunctionBegin;
  if (size <= PetscMin(ZERO_MARGIN * mode->error, BVP4EigenZeroNoise_Private(eigen) * mode->scale)) {
    mode->value = 0;
    mode->error = PetscMax(mode->error, size);
    PetscCall(BVP4ModeMakeReal_Private(mode));
  } else if (PetscAbsReal(re) <= PetscMin(mode->error, BVP4_VALUE_NOISE * mode->scale)) mode->value -= re;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode EstimateErrors(BVP4Eigen eigen)
{
  PetscFunctionBegin;
  PetscCall(BVP4EigenCompare_Private(eigen));
  if (eigen->op->pencil.degree > 1) PetscCall(BVP4EigenChargeDefects_Private(eigen));
  for (PetscInt i = 0; i < eigen->nconv; i++) {
    BVP4Mode       *mode = &eigen->modes.mode[i];
    const PetscReal size = PetscAbsComplex(mode->value);

    mode->error += 2 * PETSC_MACHINE_EPSILON * mode->terms;
    /* Far from resolved, two partitions can agree by chance. */
    if (mode->indicator > BVP4_USELESS_ERROR) mode->error += PetscSqr(PetscMin(mode->indicator, 1)) * size;
    /* The narrowest panels are the same in both. */
    if (eigen->task.adapts && mode->indicator > eigen->task.tol) mode->error += mode->indicator * size;
    PetscCall(DropNoise(eigen, mode));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Keeps the modes of the last round as the result. */
static PetscErrorCode Conclude(BVP4Eigen eigen, PetscBool coarse)
{
  const BVP4NodalPencil *pencil = &eigen->op->pencil;
  const PetscScalar      stiffness = pencil->equation.form == BVP4_FORM_FORCES && pencil->nodes ? pencil->a[BVP4_LEADING][0] : 1;

  PetscFunctionBegin;
  PetscCall(BVP4MeshHold_Private(eigen->adaptation.mesh, &eigen->mesh));
  PetscCall(BVP4AdoptMesh_Private(eigen->bvp, eigen->mesh, PETSC_TRUE));
  eigen->reason = coarse ? BVP4_EIGEN_CONVERGED_COARSE : BVP4_EIGEN_CONVERGED_TOL;
  for (PetscInt i = 1; i < eigen->nconv; i++) PetscCall(BVP4ModesOrthogonalize_Private(&eigen->modes, 0, i));
  PetscCall(EstimateErrors(eigen));

  for (PetscInt i = 0; i < eigen->nconv; i++) {
    BVP4Mode       *mode = &eigen->modes.mode[i];
    const PetscReal size = mode->value != 0 ? PetscAbsComplex(mode->value) : mode->scale;

    /* A value that does not recur from one resolved partition to the next is made by rounding. */
    if (!coarse && !(mode->error < BVP4_USELESS_ERROR * size)) {
      PetscCall(PetscInfo(eigen, "Eigenvalue %" PetscInt_FMT " does not recur on a finer partition: the list ends before it\n", i + 1));
      eigen->nconv = i;
    }
  }
  PetscCall(BVP4ModesNormalize_Private(&eigen->modes, eigen->nconv, stiffness));
  PetscCall(BVP4EigenRescale_Private(eigen));
  if (eigen->nconv < eigen->asked) eigen->reason = eigen->stalled ? BVP4_EIGEN_DIVERGED_SEARCH : BVP4_EIGEN_DIVERGED_TOO_FEW;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The eigenvalues of a discrete problem run off as its partition is refined if the continuous one has none there. */
static void NoteRadius(BVP4Eigen eigen)
{
  const PetscReal radius = eigen->nconv ? PetscAbsComplex(eigen->modes.mode[eigen->nconv - 1].value - eigen->target) : 0;

  if (eigen->radius > 0 && radius > 2 * eigen->radius && ++eigen->escapes > MOST_ESCAPES) eigen->reason = BVP4_EIGEN_DIVERGED_TOO_FEW;
  eigen->radius = radius;
}

/* Two modes that are not yet resolved may be copies of one eigenvalue. */
static PetscErrorCode KeepAsGuesses(BVP4Eigen eigen)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < eigen->modes.count; i++) {
    BVP4Mode *mode = &eigen->modes.mode[i];

    PetscCall(BVP4ModeClear_Private(mode));

    mode->blur += VALUE_SHARE * mode->indicator * mode->scale;
    PetscCall(BVP4ModesAppend_Private(&eigen->guesses, mode, NULL));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Refines for the worst mode alone, which mostly serves the others too. A singular end is left to all of them together, since its
   panels are compared from round to round. */
static PetscErrorCode FollowWorstMode(BVP4Eigen eigen)
{
  PetscBool refined = PETSC_TRUE;
  PetscReal worst;

  PetscFunctionBegin;
  PetscCall(KeepAsGuesses(eigen));
  while (refined && !eigen->reason && eigen->nconv > 2) {
    PetscCall(BVP4EigenScout_Private(eigen));
    for (PetscInt i = 0; i < eigen->adaptation.mesh->partition.m; i++)
      if (eigen->errors[i].singular_end) eigen->errors[i] = (BVP4PanelError){0};
    PetscCall(BVP4ReportRound_Private(eigen->bvp, eigen->rounds++, eigen->errors, &worst));
    PetscCall(BVP4EigenRefine_Private(eigen, worst, PETSC_TRUE, &refined));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether a real eigenvalue lost digits to the distance of its shift, because the guess came from a far target. */
static PetscBool WasRough(BVP4Eigen eigen)
{
  for (const BVP4Mode *mode = eigen->modes.mode; mode < eigen->modes.mode + eigen->nconv; mode++)
    if (!BVP4IsPair_Private(mode->value) && mode->error > POLISHED * mode->scale) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* Works on what a search has found, until the reason is set or another search is needed. */
static PetscErrorCode Digest(BVP4Eigen eigen)
{
  const PetscBool adapts = eigen->task.adapts;

  PetscFunctionBegin;
  if (++eigen->searches > MOST_SEARCHES) eigen->reason = BVP4_EIGEN_DIVERGED_UNRESOLVED;
  for (PetscBool searched = PETSC_TRUE; !eigen->reason; searched = PETSC_FALSE) {
    PetscBool settled, holds, trusted, refined = PETSC_FALSE, uncovered = PETSC_FALSE;
    PetscReal worst;

    if (searched) eigen->all_split = PETSC_FALSE;
    PetscCall(BVP4EigenPolish_Private(eigen, &settled));
    if (!settled && searched) eigen->reason = BVP4_EIGEN_DIVERGED_SOLVE;
    if (!settled) break;
    eigen->solver_reason = BVP4_CONVERGED_ITERATING;
    PetscCall(BVP4ReportRound_Private(eigen->bvp, eigen->rounds++, eigen->errors, &worst));
    NoteRadius(eigen);
    PetscCall(BVP4EigenHoldsWaves_Private(eigen, &holds));
    trusted = (PetscBool)(holds && worst <= BVP4_TRUSTED_INDICATOR);
    if (adapts && !eigen->reason) PetscCall(BVP4EigenRefine_Private(eigen, worst, holds, &refined));
    if (adapts && !eigen->reason && !refined) PetscCall(BVP4EigenUncover_Private(eigen, &uncovered));
    if (adapts && !eigen->reason && !refined && !uncovered && eigen->two_sided) PetscCall(BVP4EigenRefineLeft_Private(eigen, &refined));
    if (eigen->reason || uncovered || (refined && (!trusted || eigen->nconv < eigen->wanted))) break;
    if (refined) PetscCall(FollowWorstMode(eigen));
    else if (eigen->rounds == 1 && WasRough(eigen)) PetscCall(KeepAsGuesses(eigen));
    else PetscCall(Conclude(eigen, (PetscBool)(!adapts && !trusted)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Begins again if the cuts of an infinite interval have to recede. */
static PetscErrorCode FollowCuts(BVP4Eigen eigen)
{
  PetscBool again;

  PetscFunctionBegin;
  PetscCall(BVP4EigenJudgeCuts_Private(eigen, &again));
  if (again) PetscCall(Begin(eigen, eigen->target, eigen->wanted));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode End(BVP4Eigen eigen)
{
  PetscBool raise;

  PetscFunctionBegin;
  if (!eigen->mesh) eigen->nconv = 0;
  BVP4EigenSelect_Private(eigen);
  for (PetscInt i = eigen->nconv; i < eigen->modes.count; i++) PetscCall(BVP4ModeClear_Private(&eigen->modes.mode[i]));
  PetscCall(FreeWork(eigen));
  PetscCall(BVP4EigenExplain_Private(eigen));
  if (eigen->two_sided) PetscCall(BVP4EigenFindLeft_Private(eigen));

  PetscCall(BVP4EigenViewAfterSolve_Private(eigen));
  PetscCall(BVP4GetErrorIfNotConverged(eigen->bvp, &raise));
  PetscCheck(eigen->reason > 0 || !raise, PetscObjectComm((PetscObject)eigen), PETSC_ERR_NOT_CONVERGED, "%s", eigen->why);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(BVP4Eigen eigen)
{
  PetscScalar target;
  PetscInt    nev;

  PetscFunctionBegin;
  PetscCall(BVP4EigenReadEPS_Private(eigen, &target, &nev));
  PetscCall(Begin(eigen, target, nev));
  while (!eigen->reason) {
    PetscCall(BVP4EigenPlaceShift_Private(eigen));
    if (!eigen->reason) PetscCall(BVP4EigenSearch_Private(eigen));
    if (!eigen->reason) PetscCall(Digest(eigen));
    if (eigen->reason) PetscCall(FollowCuts(eigen));
  }
  PetscCall(End(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveAndLog(BVP4Eigen eigen)
{
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(PetscLogEventBegin(BVP4_EigenSolve, eigen, 0, 0, 0));
  error = Solve(eigen);
  PetscCall(PetscLogEventEnd(BVP4_EigenSolve, eigen, 0, 0, 0));
  if (error && !eigen->reason) PetscCall(BVP4EigenReset(eigen));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSolve(BVP4Eigen eigen)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(BVP4SweepIfAsked_Private(eigen->bvp, (PetscObject)eigen));
  BVP4CallUntrapped_Private(SolveAndLog(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateOperator(BVP4Eigen eigen, PetscScalar target, PetscInt nev, Mat *K)
{
  PetscFunctionBegin;
  eigen->which = EPS_TARGET_MAGNITUDE;
  eigen->asked = nev;
  if (!eigen->op || !eigen->searches || !BVP4OperatorIsCurrent_Private(eigen->op) || target != eigen->target || nev != eigen->wanted)
    PetscCall(Begin(eigen, target, nev));
  if (!eigen->reason) PetscCall(BVP4EigenPlaceShift_Private(eigen));
  if (eigen->reason) {
    PetscCall(End(eigen));
    SETERRQ(PetscObjectComm((PetscObject)eigen->bvp), PETSC_ERR_NOT_CONVERGED, "%s", eigen->why);
  }
  PetscCall(BVP4OperatorCreateMat_Private(eigen->op, eigen->shift, K));
  PetscCall(PetscObjectGetId((PetscObject)*K, &eigen->matrix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenCreateOperator(BVP4Eigen eigen, PetscScalar target, PetscInt nev, Mat *K, PetscScalar *shift)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscValidLogicalCollectiveScalar(eigen, target, 2);
  PetscValidLogicalCollectiveInt(eigen, nev, 3);
  PetscAssertPointer(K, 4);
  *K = NULL;
  BVP4CallUntrapped_Private(CreateOperator(eigen, target, nev, K));
  if (shift) *shift = eigen->shift;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenTakeEigenpairs(BVP4Eigen eigen, EPS eps, PetscBool *done)
{
  PetscObjectId id = 0;
  EPSWhich      which;
  PetscBool     plain;
  ST            st;
  Mat           K;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscValidHeaderSpecific(eps, EPS_CLASSID, 2);
  PetscAssertPointer(done, 3);
  PetscCall(EPSGetOperators(eps, &K, NULL));
  if (K) PetscCall(PetscObjectGetId((PetscObject)K, &id));
  PetscCheck(eigen->matrix && id == eigen->matrix && BVP4OperatorIsCurrent_Private(eigen->op), PetscObjectComm((PetscObject)eigen->bvp),
             PETSC_ERR_ARG_WRONGSTATE, "The EPS must have solved for a new matrix from BVP4EigenCreateOperator(), of the present problem");
  PetscCall(EPSGetWhichEigenpairs(eps, &which));
  PetscCall(EPSGetST(eps, &st));
  PetscCall(PetscObjectTypeCompare((PetscObject)st, STSHIFT, &plain));
  PetscCheck(which == EPS_LARGEST_MAGNITUDE && plain, PetscObjectComm((PetscObject)eigen->bvp), PETSC_ERR_ARG_WRONGSTATE,
             "The EPS must look for the eigenvalues of largest magnitude, with no target: the matrix is already shifted and inverted");
  PetscCall(BVP4CheckFilters_Private(eps));
  PetscCall(EPSGetTwoSided(eps, &eigen->two_sided));
  BVP4CallUntrapped_Private(BVP4EigenCollect_Private(eigen, eps, PETSC_TRUE));
  eigen->matrix = 0;
  /* The caller's search cannot be widened. With powers of lambda the step aside is always large, and the man page warns of that. */
  if (eigen->degree == 1 && !BVP4EigenCovers_Private(eigen)) eigen->reason = BVP4_EIGEN_DIVERGED_SEARCH;
  else BVP4CallUntrapped_Private(Digest(eigen));
  if (eigen->reason) BVP4CallUntrapped_Private(FollowCuts(eigen));
  *done = (PetscBool)(eigen->reason != BVP4_EIGEN_CONVERGED_ITERATING);
  if (*done) BVP4CallUntrapped_Private(End(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}
