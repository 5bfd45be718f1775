/* From the start to a solution. Newton's method is tried first. If it fails, or without a guess has found a solution whose determinant
   shows that it is not joined to the unloaded state, a homotopy takes over: the problem is stiffened until the start nearly solves it,
   and then relaxed in stages. That ramps up a load or a Reynolds number, widens a layer, and holds a beam that is free at first. */
#include "nonlinear/nonlinearimpl.h"

/* The factor by which the stiffness first falls in a stage, and the least that is tried. A stage that has converged to another branch has
   passed a sharp bend, as a beam with a slight imperfection has at its buckling load, and that is worth far shorter stages. */
#define FIRST_FACTOR  10
#define LEAST_FACTOR  ((PetscReal)1.01)
#define LEAST_AT_BEND ((PetscReal)1.000001)

/* A beam of unit length and stiffness first buckles under at least this axial force, and this negative foundation: the values of a
   cantilever. It does so a second time under more than SECOND_MODE times as much. */
#define BUCKLING_FORCE      ((PetscReal)2.46)
#define BUCKLING_FOUNDATION ((PetscReal)12.3)
#define SECOND_MODE         4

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

  PetscFunctionBegin;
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
  PetscFunctionBegin;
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

  PetscFunctionBegin;
  if (run->verdict == NEWTON_CONVERGED && wanted) PetscCall(BVP4InverseSign_Private(&run->inverse, &sign));
  *joined = (PetscBool)(run->verdict == NEWTON_CONVERGED && sign * wanted >= 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* At most how many times its first buckling load a beam bears, by this rank's part of the last Jacobian. */
static PetscReal BucklingLoad(const Run *run)
{
  const PetscReal length = run->base->length;
  PetscReal       force = 0, foundation = 0;

  for (PetscInt e = 0; e < run->grid.nodes && run->text->beam; e++) {
    force = PetscMax(force, PetscRealPart(run->J.a[2][e] / run->J.a[4][e]));
    foundation = PetscMax(foundation, -PetscRealPart(run->J.a[0][e] / run->J.a[4][e]));
  }
  return PetscMax(force * PetscSqr(length) / BUCKLING_FORCE, foundation * PetscPowRealInt(length, 4) / BUCKLING_FOUNDATION);
}

/* Whether a beam has not buckled at a point. One that is past two buckling loads has the sign of the unloaded one, and shows the other once
   it is stiffened to lie between them; those loads are at least a factor of two apart. Nothing is looked at if the beam bears less than
   `least` times the first. Otherwise the point's own Jacobian is factored last. */
static PetscErrorCode IsUnbuckled(Run *run, const Point *point, PetscReal load, PetscReal least, int wanted, PetscBool *unbuckled)
{
  PetscFunctionBegin;
  *unbuckled = PETSC_TRUE;
  if (!wanted || !run->text->beam) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4Reduce_Private(PartitionOf(&run->grid), &load, 1, MPIU_REAL, MPIU_MAX));
  for (PetscInt k = load < least ? -1 : (PetscInt)PetscLog2Real(PetscMin(load, 1 / PETSC_MACHINE_EPSILON)); k >= 0; k--) {
    int sign;

    if (!*unbuckled) k = 0;
    run->stiffening = PetscPowRealInt(2, k) - 1;
    PetscCall(BVP4RunLoad_Private(run, point, point->field->mesh));
    PetscCall(BVP4RunLinearize_Private(run));
    PetscCall(BVP4InverseSign_Private(&run->inverse, &sign));
    if (sign * wanted < 0) *unbuckled = PETSC_FALSE;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets whether the current point has converged, and is stable as far as the signs tell. */
static PetscErrorCode Finish(Run *run, int sign, PetscBool *stable)
{
  PetscFunctionBegin;
  PetscCall(BVP4RunFinish_Private(run, whole));
  PetscCall(IsJoined(run, sign, stable));
  if (*stable) PetscCall(IsUnbuckled(run, &run->current, BucklingLoad(run), SECOND_MODE, sign, stable));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A beam that has buckled to the side opposite to its loads is stable too. So a stage must not reverse what the last has added to the start. */
static PetscErrorCode KeepsSide(Run *run, const Point *from, PetscBool *keeps)
{
  Grid     *grid = &run->grid;
  PetscReal product = 0;

  PetscFunctionBegin;
  PetscCall(BVP4GridLoad_Private(grid, &run->start, run->X0));
  PetscCall(BVP4GridLoad_Private(grid, from, run->trial));
  Combine(grid, run->trial, -1, run->X0, run->trial);
  PetscCall(BVP4GridExpand_Private(grid, run->trial));
  PetscCall(PetscArraycpy(run->work, grid->at.u[0], grid->nodes));
  Combine(grid, run->X, -1, run->X0, run->trial);
  PetscCall(BVP4GridExpand_Private(grid, run->trial));
  for (PetscInt e = 0; e < grid->nodes; e++) product += grid->w[e] * PetscRealPart(PetscConj(run->work[e]) * grid->at.u[0][e]);
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), &product, 1, MPIU_REAL, MPIU_SUM));
  *keeps = (PetscBool)(product >= 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TryStage(Run *run, const Point *from, PetscReal stiffness, int sign, PetscBool *passed)
{
  PetscFunctionBegin;
  run->stiffening = stiffness - 1;
  PetscCall(BVP4PointCopy_Private(from, &run->current));
  PetscCall(BVP4RunConverge_Private(run, stage));
  PetscCall(IsJoined(run, sign, passed));
  if (*passed && sign && run->text->beam) PetscCall(KeepsSide(run, from, passed));
  run->nonlinear->stages++;
  PetscCall(PetscInfo(run->nonlinear, "The stage with %g times the stiffness has %s in %" PetscInt_FMT " steps\n", (double)stiffness,
                      *passed ? "converged" : "failed", run->steps));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets the least stiffness, as a multiple of the true one, for which a stage has converged; 0 if there is none. */
static PetscErrorCode Relax(Run *run, PetscReal stiffness, int sign, PetscBool bent, Point *last, PetscReal *reached)
{
  PetscReal factor = FIRST_FACTOR;
  PetscBool passed = PETSC_FALSE;

  PetscFunctionBegin;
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
    if (*reached == 1 || (!passed && factor < (run->verdict == NEWTON_CONVERGED || bent ? LEAST_AT_BEND : LEAST_FACTOR))) break;
    if (!passed && run->verdict == NEWTON_CONVERGED) bent = PETSC_TRUE;
    if (bent) factor = PetscMin(factor, 2);
    stiffness = PetscMax(1, *reached / factor);
    PetscCall(TryStage(run, last, stiffness, sign, &passed));
  }
  run->stiffening = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Fail(Run *run, Verdict first, PetscReal reached)
{
  BVP4Nonlinear nonlinear = run->nonlinear;
  const Verdict verdict = reached == 1 ? run->verdict : first;
  char          how_far[128] = "Nor did it for a much stiffer problem";

  PetscFunctionBegin;
  if (reached == 1)
    PetscCall(PetscStrncpy(how_far, "A homotopy from a stiffer problem got all the way, but to three digits only", sizeof(how_far)));
  else if (reached > 0)
    PetscCall(PetscSNPrintf(how_far, sizeof(how_far), "A homotopy from a stiffer problem got as far as %.7g times the true stiffness",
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
  else if (verdict == NEWTON_SINGULAR && run->text->steepness > PETSC_SQRT_MACHINE_EPSILON)
    PetscCall(BVP4NonlinearConclude_Private(nonlinear, BVP4_NONLINEAR_DIVERGED_SINGULAR,
                                            "Newton's method does not converge, as the problem is singular to this precision. The steep "
                                            "stiffness at x = %g may be why: write its change as a jump, with step()",
                                            (double)run->text->steepest));
  else if (verdict == NEWTON_SINGULAR && (reached == 1 || !reached))
    PetscCall(
      BVP4NonlinearConclude_Private(nonlinear, BVP4_NONLINEAR_DIVERGED_SINGULAR,
                                    "Newton's method does not converge to one solution, as the problem is singular. Look for a fold, for "
                                    "conditions that repeat each other, or for a shift or a rigid-body motion that no condition stops"));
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
  BVP4Nonlinear nonlinear = run->nonlinear;
  const char   *start = guessed ? "the guess" : "the unloaded state";
  PetscReal     stiffening, load, reached = 0;
  int           sign = 0;
  PetscBool     joined = PETSC_FALSE, stable = PETSC_FALSE, unbuckled = PETSC_TRUE;
  Verdict       first;

  PetscFunctionBegin;
  PetscCall(FindStiffening(run, &stiffening));
  load = BucklingLoad(run);
  if (!guessed) PetscCall(FindUnloadedSign(run, stiffening, &sign));
  PetscCall(IsUnbuckled(run, &run->start, load, 1, sign, &unbuckled));
  PetscCall(BVP4PointCopy_Private(&run->start, &run->current));
  PetscCall(Finish(run, sign, &stable));
  first = run->verdict;
  if (!stable || !unbuckled) {
    if (first == NEWTON_CONVERGED) PetscCall(BVP4PointCopy_Private(&run->current, &kept[1]));
    PetscCall(Relax(run, 1 + stiffening, sign, (PetscBool)(first == NEWTON_CONVERGED || !unbuckled), &kept[0], &reached));
    if (reached == 1) PetscCall(Finish(run, sign, &joined));
    if (reached == 1 && joined) {
      PetscCall(BVP4NonlinearConclude_Private(nonlinear, BVP4_NONLINEAR_CONVERGED_HOMOTOPY,
                                              "a homotopy of %" PetscInt_FMT " stages from %s", nonlinear->stages, start));
      PetscFunctionReturn(PETSC_SUCCESS);
    }
    if (first == NEWTON_CONVERGED) PetscCall(BVP4PointCopy_Private(&kept[1], &run->current));
    if (first == NEWTON_CONVERGED) PetscCall(BVP4RunFinish_Private(run, whole));
  }
  if (first != NEWTON_CONVERGED || run->verdict != NEWTON_CONVERGED) PetscCall(Fail(run, first, reached));
  else if (stable && unbuckled)
    PetscCall(BVP4NonlinearConclude_Private(nonlinear, BVP4_NONLINEAR_CONVERGED_NEWTON, "Newton's method from %s", start));
  else
    PetscCall(BVP4NonlinearConclude_Private(nonlinear, BVP4_NONLINEAR_CONVERGED_OTHER_BRANCH,
                                            "Newton's method, on a branch that is not joined to the unloaded state"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunReach_Private(Run *run, PetscBool guessed)
{
  Point          kept[2] = {{0}};
  PetscErrorCode status;

  PetscFunctionBegin;
  status = Reach(run, guessed, kept);
  for (PetscInt k = 0; k < 2; k++) PetscCall(BVP4FieldDestroy_Private(&kept[k].field));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}
