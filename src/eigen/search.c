/* The search for the eigenvalues nearest the target: where its shift stands, and what is tried if there are many or it stalls. */
#include "eigen/krylov.h"
#include <slepc/private/stimpl.h>

/* How far a shift moves from a target that is an eigenvalue, relative to the eigenvalues. */
#define STEP_ASIDE 1e-8
/* Each further step is this many times the last: to the other side, and by a factor that no spectrum is likely to share. */
#define NEXT_STEP 23
/* A shift is too near an eigenvalue within this share of the first step. */
#define TOO_NEAR ((PetscReal)1 / 100)

/* A step aside that is this share of the distance to the last wanted eigenvalue can at most decide a near tie. */
#define NEGLIGIBLE_STEP 1e-4

/* A search is made again if its unit has cost more than this factor in accuracy. */
#define MOST_IMBALANCE 100

enum {
  ATTEMPTS = 6,        /* at placing the shift. In the second half only a singular operator counts as too near */
  FIRST_RESTARTS = 40, /* of a search, before it counts as stalled */
  WIDER_RESTARTS = 15, /* the same once its space has been widened */
  WIDENING = 4,
  MOST_SPARE_VECTORS = 200
};

/* Tells whether a solve at the shift fails, or two steps of the power method show an eigenvalue nearer than `distance`. A defective
   one, as a rigid-body motion has with powers of lambda, shows most in the first step. */
static PetscErrorCode IsTooNear(BVP4Eigen eigen, PetscReal distance, PetscBool *near)
{
  PetscReal      growth = 0;
  PetscBool      solved = PETSC_TRUE;
  Vec            v;
  PetscErrorCode status = PETSC_SUCCESS;

  PetscFunctionBegin;
  PetscCall(BVP4OperatorCreateVec_Private(eigen->op, &v));
  PetscCall(BVP4EigenSetRandom_Private(eigen, v));
  *near = PETSC_FALSE;
  BVP4PencilSetUnit_Private(&eigen->op->pencil, eigen->unit);
  for (PetscInt it = 0; it < 2 && !*near; it++) {
    if (growth > 0) PetscCall(VecScale(v, 1 / growth));
    status = BVP4OperatorApply_Private(eigen->op, eigen->shift, 0, v, v, &solved);
    if (status) break;
    PetscCall(VecNorm(v, NORM_2, &growth));
    *near = (PetscBool)(!solved || ((it || eigen->op->pencil.degree > 1) && !(growth * distance < 1)));
  }
  PetscCall(VecDestroy(&v));
  PetscCall(status);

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
   above their targets. Beside p eigenvalues with one mode, K grows as the power p of the nearness, so that root is taken of the share:
   p can be the degree at zero, and is seldom over 2 elsewhere. */
static PetscReal StepAside(BVP4Eigen eigen, PetscInt degree, PetscInt attempt)
{
  const PetscReal share = STEP_ASIDE * PetscPowRealInt(NEXT_STEP, attempt - 1);
  const PetscReal step = PetscMax(PetscPowReal(share, (PetscReal)1 / degree) * BVP4EigenGuessLast_Private(eigen),
                                  PetscPowReal(share / 10, (PetscReal)1 / PetscMin(degree, 2)) * PetscAbsScalar(eigen->target));

  return attempt % 2 ? -step : step;
}

PetscErrorCode BVP4EigenPlaceShift_Private(BVP4Eigen eigen)
{
  const BVP4NodalPencil *pencil = &eigen->op->pencil;
  const PetscReal        distance = TOO_NEAR * PetscAbsReal(StepAside(eigen, 1, 1));
  PetscBool              near = PETSC_TRUE;

  PetscFunctionBegin;
  if (eigen->unit == 0)
    eigen->unit = PetscMax(PetscAbsScalar(eigen->target),
                           PetscSqrtReal(BVP4PencilGuess_Private(pencil, PETSC_PI)) * PetscSqrtReal(BVP4EigenGuessLast_Private(eigen)));
  for (PetscInt attempt = 0; attempt < ATTEMPTS && near; attempt++) {
    eigen->shift = eigen->target + (attempt ? StepAside(eigen, pencil->degree, attempt) : 0);
    if (attempt)
      PetscCall(PetscInfo(eigen, "The shift is too near an eigenvalue: moving it to %g from the target\n",
                          (double)PetscRealPart(eigen->shift - eigen->target)));
    PetscCall(BVP4EigenProbe_Private(eigen, &near));
    if (!eigen->reason) PetscCall(CheckRoom(eigen));
    if (eigen->reason) PetscFunctionReturn(PETSC_SUCCESS);
    if (!near) PetscCall(IsTooNear(eigen, attempt < ATTEMPTS / 2 ? distance : 0, &near));
  }
  if (near) {
    eigen->solver_reason = eigen->op->factors.probe.outcome.reason;
    eigen->reason = eigen->solver_reason == BVP4_DIVERGED_MATCH ? BVP4_EIGEN_DIVERGED_SOLVE : BVP4_EIGEN_DIVERGED_SINGULAR;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The unit between those of the nearest and the last wanted guess. */
static PetscReal MeasureUnit(BVP4Eigen eigen)
{
  PetscReal least = PETSC_MAX_REAL, most = 0;

  for (PetscInt i = 0; i < PetscMin(eigen->wanted, eigen->guesses.count); i++) {
    least = PetscMin(least, BVP4EigenUnit_Private(eigen, eigen->guesses.mode[i].value));
    most = PetscMax(most, BVP4EigenUnit_Private(eigen, eigen->guesses.mode[i].value));
  }
  return most > 0 ? PetscSqrtReal(least) * PetscSqrtReal(most) : eigen->unit;
}

PetscBool BVP4EigenCovers_Private(BVP4Eigen eigen)
{
  const BVP4Modes *guesses = &eigen->guesses;
  const PetscReal  step = PetscAbsScalar(eigen->shift - eigen->target);
  PetscReal        searched = 0;

  if (step == 0 || guesses->count < eigen->wanted) return PETSC_TRUE;
  const PetscReal last = PetscAbsComplex(guesses->mode[eigen->wanted - 1].value - eigen->target);

  if (step <= NEGLIGIBLE_STEP * last || last <= NEGLIGIBLE_STEP * step) return PETSC_TRUE;
  for (PetscInt i = 0; i < guesses->count; i++) searched = PetscMax(searched, PetscAbsComplex(guesses->mode[i].value - eigen->shift));
  return (PetscBool)(last + step <= searched);
}

static PetscErrorCode Run(BVP4Eigen eigen, PetscInt ncv, PetscInt mpd)
{
  const PetscInt most = PetscMin(ncv > 0 ? ncv - 1 : 2 * BVP4_MAX_MODES, eigen->op->pencil.total);
  PetscBool      balanced = PETSC_FALSE;

  PetscFunctionBegin;
  for (PetscInt nev = eigen->wanted;;) {
    PetscReal unit;

    BVP4PencilSetUnit_Private(&eigen->op->pencil, eigen->unit);
    PetscCall(BVP4EigenSetOperators_Private(eigen));
    PetscCall(BVP4EigenSearchWindow_Private(eigen, nev, ncv, mpd));
    unit = MeasureUnit(eigen);
    if (!balanced && BVP4EigenImbalance_Private(eigen, unit) > MOST_IMBALANCE) {
      PetscCall(PetscInfo(eigen, "The eigenvalues have the size %g, not %g: searching again\n", (double)unit, (double)eigen->unit));
      eigen->unit = unit;
      balanced = PETSC_TRUE;
    } else if (!BVP4EigenCovers_Private(eigen) && eigen->guesses.count >= nev && nev < most) {
      nev = PetscMin(eigen->guesses.count + PetscMax(eigen->op->pencil.degree, nev / 2), most);
      PetscCall(PetscInfo(eigen, "The shift stands aside, and may have missed an eigenvalue: searching for %" PetscInt_FMT "\n", nev));
    } else PetscFunctionReturn(PETSC_SUCCESS);
  }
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

/* With nothing fixed by the user. */
static PetscErrorCode RunFreely(BVP4Eigen eigen, PetscReal tol, PetscInt unset)
{
  PetscBool found = PETSC_FALSE;

  PetscFunctionBegin;
  if (eigen->wanted >= BVP4_MANY_MODES && eigen->op->pencil.degree == 1) PetscCall(BVP4EigenSearchSlices_Private(eigen, &found));
  if (!found) PetscCall(RunWidening(eigen, tol, unset));
  PetscFunctionReturn(PETSC_SUCCESS);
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
  PetscCall(EPSSetWhichEigenpairs(eigen->eps, EPS_TARGET_MAGNITUDE));
  PetscCall(EPSSetTwoSided(eigen->eps, PETSC_FALSE)); /* left modes are found from the polished ones */
  error = ncv < 0 && mpd < 0 && max_it < 0 ? RunFreely(eigen, tol, ncv) : Run(eigen, ncv, mpd);
  PetscCall(EPSSetWhichEigenpairs(eigen->eps, eigen->which));
  PetscCall(EPSSetDimensions(eigen->eps, eigen->asked, ncv, mpd));
  PetscCall(EPSSetTolerances(eigen->eps, tol, max_it));
  PetscCall(EPSSetTwoSided(eigen->eps, eigen->two_sided));
  PetscCall(ForgetShift(eigen->eps));
  PetscCall(error);
  if (eigen->stalled && max_it < 0 && (ncv > 0 || mpd > 0)) PetscCall(BVP4EigenSearchCrowd_Private(eigen));
  if (eigen->solver_reason < 0) eigen->reason = BVP4_EIGEN_DIVERGED_SOLVE;
  PetscFunctionReturn(PETSC_SUCCESS);
}
