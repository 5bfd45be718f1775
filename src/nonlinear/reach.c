/* From the start to a solution. Newton's method is tried first. If it fails, or without a guess has found a solution whose determinant
   shows that it is not joined to the unloaded state, a homotopy takes over: the problem is stiffened until the start nearly solves it,
   and then relaxed in stages. That ramps up a load or a Reynolds number, widens a layer, and holds a beam that is free at first. */
#include "nonlinear/nonlinearimpl.h"

/* The factor by which the stiffness first falls in a stage, and the least that is tried. */
#define FIRST_FACTOR 10
#define LEAST_FACTOR ((PetscReal)1.02)

/* The sign of the unloaded state is taken with this many times the stiffening at which the stages begin. */
#define UNLOADED 1e5

enum {
  EASY_STEPS = 4,       /* of a stage, after which the next may be longer */
  MOST_STIFFENINGS = 8, /* by FIRST_FACTOR squared, until the first stage converges */
  MOST_STAGES = 400
};

static const Goal whole = {.steps = PETSC_MAX_INT, .damping = 1e-4}, stage = {.rough = PETSC_TRUE, .steps = 12, .damping = 0.05};

/* The stiffening at which a quarter of the interval is a length of the equation at the start. */
static PetscErrorCode FindStiffening(Run *run, PetscReal *stiffening)
{
  const Grid *grid = &run->grid;

  PetscFunctionBeginUser;
  run->stiffening = 0;
  PetscCall(BVP4RunLoad_Private(run, &run->start, run->start.field->mesh));
  PetscCall(BVP4Residual_Private(&run->grid, run->X, run->R, &run->J, NULL));
  *stiffening = 1;
  for (PetscInt j = 0; j < 4; j++) {
    const PetscReal unit = PetscPowRealInt(grid->mesh->domain->length / 4, 4 - j);

    for (PetscInt e = 0; e < grid->nodes; e++) {
      const PetscReal size = PetscAbsScalar(run->J.a[j][e] / run->J.a[4][e]) * unit;

      if (size <= PETSC_MAX_REAL) *stiffening = PetscMax(*stiffening, size);
    }
  }
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), stiffening, 1, MPIU_REAL, MPIU_MAX));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindUnloadedSign(Run *run, PetscReal stiffening, int *sign)
{
  PetscFunctionBeginUser;
  run->stiffening = UNLOADED * stiffening;
  PetscCall(BVP4RunLoad_Private(run, &run->start, run->start.field->mesh));
  PetscCall(BVP4RunLinearize_Private(run));
  PetscCall(BVP4InverseSign_Private(&run->inverse, sign));
  run->stiffening = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the run has converged, and with the sign that is wanted. Either sign may be 0 for unknown. */
static PetscErrorCode IsJoined(const Run *run, int wanted, PetscBool *joined)
{
  int sign = 0;

  PetscFunctionBeginUser;
  if (run->verdict == NEWTON_CONVERGED && wanted) PetscCall(BVP4InverseSign_Private(&run->inverse, &sign));
  *joined = (PetscBool)(run->verdict == NEWTON_CONVERGED && sign * wanted >= 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TryStage(Run *run, const Point *from, PetscReal stiffness, int sign, PetscBool *passed)
{
  PetscFunctionBeginUser;
  run->stiffening = stiffness - 1;
  PetscCall(BVP4PointCopy_Private(from, &run->current));
  PetscCall(BVP4RunConverge_Private(run, stage));
  PetscCall(IsJoined(run, sign, passed));
  run->nonlinear->stages++;
  PetscCall(PetscInfo(run->nonlinear, "The stage with %g times the stiffness has %s in %" PetscInt_FMT " steps\n", (double)stiffness,
                      *passed ? "converged" : "failed", run->steps));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets the least stiffness, as a multiple of the true one, for which a stage has converged; 0 if there is none. */
static PetscErrorCode Relax(Run *run, PetscReal stiffness, int sign, Point *last, PetscReal *reached)
{
  PetscReal factor = FIRST_FACTOR;
  PetscBool passed = PETSC_FALSE;

  PetscFunctionBeginUser;
  *reached = 0;
  for (PetscInt k = 0; k < MOST_STIFFENINGS && !passed; k++) {
    if (k) stiffness *= FIRST_FACTOR * FIRST_FACTOR;
    PetscCall(TryStage(run, &run->start, stiffness, sign, &passed));
  }
  while ((passed || *reached > 0) && run->nonlinear->stages < MOST_STAGES) {
    if (passed) PetscCall(BVP4PointCopy_Private(&run->current, last));
    if (passed && run->steps <= EASY_STEPS && *reached > 0) factor *= PetscSqrtReal(factor);
    if (passed) *reached = stiffness;
    else factor = PetscSqrtReal(*reached / stiffness);
    if (*reached == 1 || (!passed && factor < LEAST_FACTOR && stiffness > 1) || factor < 1 + (LEAST_FACTOR - 1) / 16) break;
    stiffness = PetscMax(1, *reached / factor);
    PetscCall(TryStage(run, last, stiffness, sign, &passed));
  }
  run->stiffening = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Fail(Run *run, Verdict first, PetscReal reached)
{
  const BVP4Nonlinear nonlinear = run->nonlinear;
  const Verdict       verdict = reached == 1 ? run->verdict : first;
  char                how_far[128] = "Nor did it for a much stiffer problem";

  PetscFunctionBegin;
  if (reached > 0)
    PetscCall(PetscSNPrintf(how_far, sizeof(how_far), "A homotopy from a stiffer problem got as far as %.5g times the true stiffness",
                            (double)reached));
  if (verdict == NEWTON_NO_DECAY)
    PetscCall(BVP4NonlinearConclude_Private(
      nonlinear, BVP4_NONLINEAR_DIVERGED_NO_DECAY,
      "The solution does not decay, or converge to the limit that is given, however far the interval is taken"));
  else if (verdict == NEWTON_TOO_MANY_PANELS)
    PetscCall(BVP4NonlinearConclude_Private(nonlinear, BVP4_NONLINEAR_DIVERGED_MAX_PANELS,
                                            "Newton's method does not converge within the panels that are allowed or fit in memory. Raise "
                                            "-bvp4_max_panels, -bvp4_n or -bvp4_tol, or look for noise or a singularity in the equation"));
  else if (verdict == NEWTON_NOT_FINITE && !reached)
    PetscCall(
      BVP4NonlinearConclude_Private(nonlinear, BVP4_NONLINEAR_DIVERGED_START,
                                    "Newton's method cannot converge from its start, where the equation or a derivative of it is not "
                                    "finite, or the factor of u'''' is zero or changes sign. Give another start with -bvp4_guess"));
  else if (verdict == NEWTON_SINGULAR && reached == 1)
    PetscCall(BVP4NonlinearConclude_Private(nonlinear, BVP4_NONLINEAR_DIVERGED_SINGULAR,
                                            "Newton's method does not converge to one solution, as the problem is singular there. Look for "
                                            "a fold, or for a shift or a rigid-body motion that no condition stops"));
  else
    PetscCall(BVP4NonlinearConclude_Private(nonlinear, BVP4_NONLINEAR_DIVERGED_NEWTON,
                                            "Newton's method did not converge. %s. There may be no solution, as beyond a collapse load or "
                                            "a fold: -bvp4_continue finds a fold, and -bvp4_guess gives another start",
                                            how_far));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* kept[0] is for the last stage, and kept[1] for Newton's own answer. */
static PetscErrorCode Reach(Run *run, PetscBool guessed, Point kept[2])
{
  const BVP4Nonlinear nonlinear = run->nonlinear;
  PetscReal           stiffening, reached;
  int                 sign = 0;
  PetscBool           joined;
  Verdict             first;

  PetscFunctionBeginUser;
  PetscCall(FindStiffening(run, &stiffening));
  if (!guessed) PetscCall(FindUnloadedSign(run, stiffening, &sign));
  PetscCall(BVP4PointCopy_Private(&run->start, &run->current));
  PetscCall(BVP4RunFinish_Private(run, whole));
  PetscCall(IsJoined(run, sign, &joined));
  if (joined) {
    PetscCall(BVP4NonlinearConclude_Private(nonlinear, BVP4_NONLINEAR_CONVERGED_NEWTON, "Newton's method from %s",
                                            guessed ? "the guess" : "the unloaded state"));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  first = run->verdict;
  if (first == NEWTON_CONVERGED) PetscCall(BVP4PointCopy_Private(&run->current, &kept[1]));
  PetscCall(Relax(run, 1 + stiffening, sign, &kept[0], &reached));
  if (reached == 1) PetscCall(BVP4RunFinish_Private(run, whole));
  if (reached == 1) PetscCall(IsJoined(run, sign, &joined));
  if (joined) {
    PetscCall(BVP4NonlinearConclude_Private(nonlinear, BVP4_NONLINEAR_CONVERGED_HOMOTOPY, "a homotopy of %" PetscInt_FMT " stages from %s",
                                            nonlinear->stages, guessed ? "the guess" : "the unloaded state"));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (first == NEWTON_CONVERGED) {
    PetscCall(BVP4PointCopy_Private(&kept[1], &run->current));
    PetscCall(BVP4RunFinish_Private(run, whole));
  }
  if (first == NEWTON_CONVERGED && run->verdict == NEWTON_CONVERGED)
    PetscCall(BVP4NonlinearConclude_Private(nonlinear, BVP4_NONLINEAR_CONVERGED_OTHER_BRANCH,
                                            "Newton's method, on a branch that is not joined to the unloaded state"));
  else PetscCall(Fail(run, first, reached));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunReach_Private(Run *run, PetscBool guessed)
{
  Point          kept[2] = {{0}};
  PetscErrorCode status;

  PetscFunctionBeginUser;
  status = Reach(run, guessed, kept);
  for (PetscInt k = 0; k < 2; k++) PetscCall(BVP4FieldDestroy_Private(&kept[k].field));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}
