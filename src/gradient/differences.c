/* Derivatives from solves at p + h and p - h, on a copy of the solver. Three quotients are extrapolated to h = 0: the central one, which is
   the most accurate where all is smooth, and the two one-sided ones, which must agree for the derivative to exist. */
#include "gradient/gradientimpl.h"
#include <bvp4nonlinear.h>
#if defined(BVP4_HAVE_SLEPC)
  #include <bvp4eigen.h>
#endif

enum {
  MOST_STEPS = 3 * sizeof(PetscReal), /* the last is about the square root of epsilon times the first */
  MOST_ORDERS = sizeof(PetscReal) + 1,
  RIGHT = 0,
  LEFT,
  CENTRAL
};

/* The first step, as a share of the constant; and the ratio of the steps, which no period of a wave is likely to fit. */
#define FIRST_STEP ((PetscReal)1 / 23)
#define RATIO      ((PetscReal)217 / 100)
/* Two numbers differ if they do so by this many times their errors. */
#define APART 4

typedef struct {
  PetscComplex value;
  PetscReal    error, noise; /* the noise is the part of the error that comes from the solves */
} Estimate;

/* The last row of Neville's table. It starts as zeros. */
typedef struct {
  PetscInt  rows;
  PetscReal t[MOST_STEPS]; /* h or its square */
  Estimate  row[MOST_ORDERS], best;
  PetscBool any, ended; /* there is a best; and smaller steps would only add noise */
} Table;

typedef struct {
  BVP4Gradient         gradient;
  BVP4                 bvp;
  BVP4Nonlinear        nonlinear;
  BVP4Function         guess;
  struct _p_BVP4Eigen *eigen;
  const char          *name; /* of the constant, or NULL */
  PetscScalar          at;
  Estimate             result;
  PetscBool            multiple; /* the eigenvalue is */
} Probe;

static PetscBool Differ(Estimate p, Estimate q)
{
  return (PetscBool) !(PetscAbsComplex(p.value - q.value) <= APART * (p.error + q.error));
}

/* What is left of the error must be noise, or small. */
static PetscBool IsSettled(const Table *table)
{
  return (PetscBool)(table->any && table->best.error <=
                                     PetscMax(100 * table->best.noise, PETSC_SQRT_MACHINE_EPSILON * PetscAbsComplex(table->best.value)));
}

/* Smaller steps overrule larger ones, which may have passed over something narrow. */
static void Extend(Table *table, PetscReal t, PetscComplex quotient, PetscReal noise)
{
  const PetscInt last = PetscMin(table->rows, MOST_ORDERS - 1);
  Estimate       entry = {quotient, (PetscReal)INFINITY, noise}, best = entry;

  table->t[table->rows] = t;
  for (PetscInt j = 0; j < last; j++) {
    const Estimate  above = table->row[j];
    const PetscReal weight = t / (table->t[table->rows - j - 1] - t);

    table->row[j] = entry;
    entry.value += weight * (entry.value - above.value);
    entry.noise += weight * (entry.noise + above.noise);
    entry.error = PetscAbsComplex(entry.value - above.value) + entry.noise;
    if (entry.error < best.error) best = entry;
  }
  table->row[last] = entry;
  if (++table->rows < 3) return;
  if (!table->any || best.error < table->best.error || Differ(best, table->best)) table->best = best;
  table->any = PETSC_TRUE;
  table->ended = (PetscBool)(IsSettled(table) &&
                             table->best.error <= PetscMax(4 * best.noise, 1000 * PETSC_MACHINE_EPSILON * PetscAbsComplex(best.value)));
}

#if defined(BVP4_HAVE_SLEPC)
/* One more eigenvalue shows whether the last is multiple. */
static PetscErrorCode CopyEigen(Probe *probe)
{
  EPS         from, to;
  EPSWhich    which;
  PetscScalar target;
  PetscInt    count;

  PetscFunctionBegin;
  PetscCall(BVP4EigenCreate(probe->bvp, &probe->eigen));
  PetscCall(BVP4EigenGetEPS(probe->gradient->subject.eigen, &from));
  PetscCall(BVP4EigenGetEPS(probe->eigen, &to));
  PetscCall(EPSGetWhichEigenpairs(from, &which));
  PetscCall(EPSSetWhichEigenpairs(to, which));
  PetscCall(EPSGetTarget(from, &target));
  PetscCall(EPSSetTarget(to, target));
  count = probe->gradient->subject.mode + 2;
  PetscCall(EPSSetDimensions(to, count, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The mode is the one whose eigenvalue is nearest. */
static PetscErrorCode SolveForMode(Probe *probe)
{
  const Subject *subject = &probe->gradient->subject;
  PetscReal      nearest = (PetscReal)INFINITY, second = (PetscReal)INFINITY, estimate;
  PetscInt       count, mode = 0;
  PetscScalar    re, im;
  const char    *why;

  PetscFunctionBegin;
  if (!probe->eigen) PetscCall(CopyEigen(probe));
  PetscCall(BVP4EigenSolve(probe->eigen));
  PetscCall(BVP4EigenGetConverged(probe->eigen, &count));
  PetscCall(BVP4EigenGetConvergedReasonString(probe->eigen, &why));
  PetscCheck(count, PetscObjectComm((PetscObject)probe->bvp), PETSC_ERR_NOT_CONVERGED, "%s", why);
  for (PetscInt i = 0; i < count; i++) {
    PetscCall(BVP4EigenGetEigenvalue(probe->eigen, i, &re, &im));
    const PetscReal distance = PetscAbsComplex(re + PETSC_i * im - subject->lambda);
    second = PetscMin(second, PetscMax(nearest, distance));
    if (!(distance < nearest)) continue;
    nearest = distance;
    mode = i;
    probe->result.value = re + PETSC_i * im;
  }
  PetscCall(BVP4EigenGetErrorEstimate(probe->eigen, mode, &estimate));
  probe->result.error = estimate * PetscAbsComplex(probe->result.value);
  probe->multiple = (PetscBool)(second <= APART * probe->result.error + PETSC_SQRT_MACHINE_EPSILON * PetscAbsComplex(subject->lambda));
  if (subject->is_lambda || (probe->multiple && !probe->name)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4EigenGetResult(probe->eigen, mode, probe->gradient->result, &re, &probe->result.error));
  probe->result.value = re;
  PetscFunctionReturn(PETSC_SUCCESS);
}
#endif

/* It starts from the solution, and so stays on its branch, unless the interval has outgrown that. */
static PetscErrorCode SolveNonlinear(Probe *probe)
{
  BVP4NonlinearConvergedReason reason;
  PetscReal                    a, b, from, to;
  const char                  *why;

  PetscFunctionBegin;
  if (!probe->nonlinear) PetscCall(BVP4NonlinearCreate(probe->bvp, &probe->nonlinear));
  if (!probe->guess) PetscCall(BVP4CreateFunction(probe->gradient->bvp, &probe->guess));
  PetscCall(BVP4GetInterval(probe->bvp, &a, &b));
  PetscCall(BVP4GetInterval(probe->gradient->bvp, &from, &to));
  PetscCall(BVP4NonlinearSetGuess(probe->nonlinear, from <= a && b <= to ? probe->guess : NULL));
  PetscCall(BVP4NonlinearSolve(probe->nonlinear));
  PetscCall(BVP4NonlinearGetConvergedReason(probe->nonlinear, &reason));
  PetscCall(BVP4NonlinearGetConvergedReasonString(probe->nonlinear, &why));
  PetscCheck(reason > 0, PetscObjectComm((PetscObject)probe->bvp), PETSC_ERR_NOT_CONVERGED, "%s", why);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveForResult(Probe *probe)
{
  PetscBool   nonlinear;
  PetscScalar value;

  PetscFunctionBegin;
#if defined(BVP4_HAVE_SLEPC)
  if (probe->gradient->subject.eigen) {
    PetscCall(SolveForMode(probe));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
#endif
  PetscCall(BVP4IsNonlinear(probe->bvp, &nonlinear));
  PetscCall(nonlinear ? SolveNonlinear(probe) : BVP4Solve(probe->bvp));
  PetscCall(BVP4GetResult(probe->bvp, probe->gradient->result, &value, &probe->result.error));
  probe->result.value = value;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(void *ctx)
{
  Probe *probe = ctx;

  PetscFunctionBegin;
  probe->gradient->solves++;
  if (probe->name) PetscCall(BVP4SetParameter(probe->bvp, probe->name, probe->at));
  PetscCall(SolveForResult(probe));
  PetscCheck(PetscAbsComplex(probe->result.value) + probe->result.error < PETSC_MAX_REAL, PetscObjectComm((PetscObject)probe->bvp),
             PETSC_ERR_NOT_CONVERGED, "the result has no value that can be trusted");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves on both sides, and extends the tables. A side that fails leaves its message in `why`, and starts over. */
static PetscErrorCode Step(Probe *probe, PetscScalar p, PetscReal h, Estimate centre, Table tables[3], size_t size, char why[])
{
  Estimate  sides[2] = {{0}};
  PetscReal steps[2];
  PetscBool done[2];

  PetscFunctionBegin;
  why[0] = 0;
  for (int side = RIGHT; side <= LEFT; side++) {
    probe->at = side == LEFT ? p - h : p + h;
    steps[side] = PetscRealPart(probe->at - p);
    PetscCall(BVP4GradientAttempt_Private(probe->gradient, Solve, probe, &done[side]));
    if (!done[side]) {
      (void)snprintf(why, size, "with a %s %.100s there is no result (%s)", side == LEFT ? "smaller" : "larger", probe->name,
                     probe->gradient->message);
      tables[side] = tables[CENTRAL] = (Table){0};
      continue;
    }
    sides[side] = probe->result;
    const PetscComplex quotient = (sides[side].value - centre.value) / steps[side];
    sides[side].error += PETSC_MACHINE_EPSILON * PetscAbsScalar(p) * PetscAbsComplex(quotient);
    Extend(&tables[side], h, quotient, (sides[side].error + centre.error) / h);
  }
  if (done[RIGHT] && done[LEFT])
    Extend(&tables[CENTRAL], h * h, (sides[RIGHT].value - sides[LEFT].value) / (steps[RIGHT] - steps[LEFT]),
           (sides[RIGHT].error + sides[LEFT].error) / (2 * h));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Where only the first derivative is continuous, the central quotient has odd powers of h too, and cannot be trusted beyond the others. */
static Estimate Conclude(const Table tables[3])
{
  const Estimate central = tables[CENTRAL].best;
  Estimate       best = tables[tables[LEFT].best.error < tables[RIGHT].best.error ? LEFT : RIGHT].best;

  if (IsSettled(&tables[CENTRAL]) && central.error < best.error && PetscAbsComplex(central.value - best.value) <= best.error)
    best = central;
  return best;
}

static PetscErrorCode Differentiate(Probe *probe, Estimate centre, Derivative *derivative)
{
  Table           tables[3] = {{0}};
  const Estimate *left = &tables[LEFT].best, *right = &tables[RIGHT].best;
  const char     *definitions;
  char            why[768] = "";
  PetscScalar     p;
  PetscReal       h;

  PetscFunctionBegin;
  PetscCall(BVP4GetDefinitions(probe->gradient->bvp, &definitions));
  PetscCall(BVP4SetDefinitions(probe->bvp, definitions));
  PetscCall(BVP4GetParameter(probe->bvp, probe->name, &p));
  h = FIRST_STEP * (p == 0 ? 1 : PetscAbsScalar(p));
  for (PetscInt step = 0; step < MOST_STEPS; step++) {
    PetscCall(Step(probe, p, h / PetscPowRealInt(RATIO, step), centre, tables, sizeof why, why));
    if (tables[LEFT].ended && tables[RIGHT].ended && !Differ(*left, *right)) break;
  }
  if (!why[0] && !(IsSettled(&tables[LEFT]) && IsSettled(&tables[RIGHT])))
    (void)snprintf(why, sizeof why, "the difference quotients have no limit, as at a jump");
  if (!why[0] && Differ(*left, *right))
    (void)snprintf(why, sizeof why, "the slope is %s from below and %s from above",
                   BVP4FormatKnown_Private(left->value, left->error, 6).text, BVP4FormatKnown_Private(right->value, right->error, 6).text);
  if (why[0]) PetscCall(PetscStrallocpy(why, &derivative->why));
  else {
    derivative->value = Conclude(tables).value;
    derivative->error = Conclude(tables).error;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DifferentiateAll(Probe *probe)
{
  BVP4Gradient gradient = probe->gradient;
  const char  *why = NULL;
  Estimate     centre;
  PetscBool    done;

  PetscFunctionBegin;
  PetscCall(BVP4CopyProblem_Private(gradient->bvp, &probe->bvp));
  PetscCall(BVP4GradientAttempt_Private(gradient, Solve, probe, &done));
  centre = probe->result;
  if (!done) why = gradient->message;
  else if (probe->multiple) why = "the eigenvalue is multiple";
  else if (Differ(centre, (Estimate){gradient->subject.value,
                                     gradient->subject.error + PETSC_SQRT_MACHINE_EPSILON * PetscAbsComplex(centre.value), 0}))
    why = "a new solve of the text does not give the same result";
  for (PetscInt k = 0; k < gradient->constants.count; k++) {
    Derivative    *derivative = &gradient->derivatives[k];
    const PetscInt before = gradient->solves;

    if (!IsOpen(derivative)) continue;
    probe->name = gradient->constants.names[k];
    PetscCall(why ? PetscStrallocpy(why, &derivative->why) : Differentiate(probe, centre, derivative));
    PetscCall(PetscInfo(gradient, "Differences in %s took %" PetscInt_FMT " solves\n", probe->name, gradient->solves - before));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GradientByDifferences_Private(BVP4Gradient gradient)
{
  Probe          probe = {.gradient = gradient};
  PetscInt       k = 0;
  PetscErrorCode error;

  PetscFunctionBegin;
  while (k < gradient->constants.count && !IsOpen(&gradient->derivatives[k])) k++;
  if (k == gradient->constants.count) PetscFunctionReturn(PETSC_SUCCESS);
  error = DifferentiateAll(&probe);
#if defined(BVP4_HAVE_SLEPC)
  PetscCall(BVP4EigenDestroy(&probe.eigen));
#endif
  PetscCall(BVP4NonlinearDestroy(&probe.nonlinear));
  PetscCall(BVP4FunctionDestroy(&probe.guess));
  PetscCall(BVP4Destroy(&probe.bvp));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
