/* Whether the cuts are far enough. The solution must be at its limit over the whole outer half of the way from the origin to each cut, and
the data beyond must leave it there. What it then lacks bounds the error of the cut. */
#include "equation/faults.h"
#include "solver/ends/ends.h"

/* The error of a function in its far part is spread like that elsewhere, and may be this many times the tolerance. */
#define SLACK 4
/* A cut that has receded must have gained this factor. */
#define GAIN ((PetscReal)1.5)
/* The most by which a cut recedes at once: if the decay is exponential or unknown, and if it is a power. */
#define FARTHER       4
#define FARTHER_POWER 1e6
#define MARGIN        ((PetscReal)1.3)
/* Rounding errors grow with the width of panels that are far wider than the equation's own length. So a power is followed
only until the exponents are this large. They may be larger by as much as u is small out there, down to LOWEST_LEVEL. */
#define STIFFEST     (PetscDefined(USE_REAL___FLOAT128) ? 1e13 : 1e6)
#define LOWEST_LEVEL ((PetscReal)1 / 64)
/* Default samples and plots reach as far as the deviation is above this. */
#define SHOWN ((PetscReal)1 / 1000)

enum {
  MOST_IDLE = 2 /* recessions that gain nothing */
};

/* Of a function from its limit, relative to its size: from a quarter and from half of the way on. It is reduced as an array. */
typedef struct {
  PetscReal inner, outer;
  PetscReal shown; /* the distance at which it falls below SHOWN */
} Deviation;

static PetscScalar StateAt(const BVP4Field *field, PetscInt i, PetscInt j)
{
  return field->y[4 * (size_t)i + j];
}

/* The number of states that this rank holds. */
static PetscInt States(const BVP4Partition *partition)
{
  return partition->m + (BVP4PanelAtEnd_Private(partition, 1) >= 0);
}

static PetscErrorCode GetCutState(const BVP4Field *field, PetscInt end, PetscScalar state[4])
{
  const BVP4Partition *partition = &field->mesh->partition;
  const PetscInt       panel = BVP4PanelAtEnd_Private(partition, end);

  PetscFunctionBegin;
  for (PetscInt j = 0; j < 4; j++) state[j] = panel < 0 ? 0 : StateAt(field, panel + end, j);
  PetscCall(BVP4Reduce_Private(partition, state, 4, MPIU_SCALAR, MPIU_SUM));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u is taken to be at least what its slope adds between two nodes, since all states may lie on supports. */
static PetscErrorCode GetSizes(const BVP4Field *field, PetscReal size[4])
{
  const BVP4Partition *partition = &field->mesh->partition;

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(size, 4));
  for (PetscInt i = 0; i < States(partition); i++) {
    const PetscReal width = i < partition->m ? BVP4PanelWidth_Private(field->mesh, i) : 0;

    for (PetscInt j = 0; j < 4; j++) size[j] = PetscMax(size[j], PetscAbsScalar(StateAt(field, i, j)));
    size[0] = PetscMax(size[0], PetscAbsScalar(StateAt(field, i, 1)) * width / (4 * PetscSqr(field->mesh->rule->n)));
  }
  PetscCall(BVP4Reduce_Private(partition, size, 4, MPIU_REAL, MPIU_MAX));
  for (PetscInt j = 1; j < (field->form == BVP4_FORM_FORCES ? 2 : 4); j++)
    size[j] = PetscMax(size[j], size[j - 1] / field->mesh->domain->length);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscReal Relative(PetscScalar difference, PetscReal size)
{
  return difference == 0 ? 0 : PetscAbsScalar(difference) / PetscMax(size, PetscAbsScalar(difference));
}

/* Raises the deviation to that of a field. */
static void Measure(const BVP4OpenEnd *open, PetscInt end, const BVP4Field *field, const PetscScalar cut[4], const PetscReal size[4],
                    Deviation *deviation)
{
  const BVP4Partition *partition = &field->mesh->partition;
  const PetscReal      whole = PetscAbsReal((end ? partition->b : partition->a) - open->origin);

  for (PetscInt i = 0; i < States(partition); i++) {
    const PetscReal distance = (end ? 1 : -1) * (partition->x[i] - open->origin);
    const PetscReal next =
      end ? partition->x[PetscMin(i + 1, partition->m)] - open->origin : open->origin - partition->x[PetscMax(i - 1, 0)];
    PetscReal apart = Relative(StateAt(field, i, open->order) - open->value, size[open->order]);

    if (open->order == 0) apart = PetscMax(apart, Relative(StateAt(field, i, 1), size[1]));
    if (open->order == 1 && open->value == 0) apart = PetscMax(apart, Relative(StateAt(field, i, 0) - cut[0], size[0]));
    if (apart > SHOWN) deviation->shown = PetscMax(deviation->shown, next);
    if (distance * (1 + PETSC_SQRT_MACHINE_EPSILON) >= whole / 4) deviation->inner = PetscMax(deviation->inner, apart);
    if (distance * (1 + PETSC_SQRT_MACHINE_EPSILON) >= whole / 2) deviation->outer = PetscMax(deviation->outer, apart);
  }
}

/* The factor by which the cut must recede. From the inner to the outer measure a power falls by a constant factor, while an exponential is squared. */
static PetscReal Foretell(Deviation deviation, PetscReal tol)
{
  const PetscReal fallen = PetscLogReal(deviation.inner / deviation.outer), missing = PetscLogReal(deviation.outer / tol);

  if (!(fallen > PetscLogReal(GAIN)) || deviation.outer > (PetscReal)0.1) return FARTHER;
  if (3 * fallen < -PetscLogReal(deviation.outer)) return PetscMin(FARTHER_POWER, MARGIN * PetscPowReal(2, missing / fallen));
  return PetscMin(FARTHER, MARGIN * (1 + missing / (2 * fallen)));
}

/* Shortens a long leap of a cut as STIFFEST asks, and sets it to 0 if little is left of it. */
static PetscErrorCode Restrain(BVP4 bvp, PetscInt end, PetscReal whole, PetscReal level, PetscReal *distance)
{
  const BVP4OpenEnds *ends = &bvp->problem.ends;
  BVP4Equation        equation;
  BVP4Load            load;
  PetscReal           bound, leap = *distance / whole;

  PetscFunctionBegin;
  if (leap <= FARTHER || !ends->end[end].far.falling) PetscFunctionReturn(PETSC_SUCCESS);
  BVP4GetBareEquation_Private(bvp, &equation, &load);
  while (leap >= 2) {
    PetscCall(BVP4ExponentBound_Private(&equation, ends->lambda, ends->end[end].origin, (end ? leap : -leap) * whole, &bound));
    if (bound * PetscMax(level, LOWEST_LEVEL) <= STIFFEST) break;
    leap /= 2;
  }
  *distance = leap >= 2 ? leap * whole : 0;
  PetscCall(BVP4RaiseFailure_Private(BVP4Comm_Private(bvp), &bvp->failure));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The share of an integral that lies at a distance is about that distance times the weight there. */
static PetscErrorCode Share(const BVP4BorderTerm *term, const BVP4OpenEnd *open, PetscInt end, PetscReal distance, PetscReal *share)
{
  const PetscReal x = open->origin + (end ? distance : -distance);
  PetscScalar     w[4] = {0};

  PetscFunctionBegin;
  PetscCall(term->sample(term->ctx, 1, &x, (PetscScalar *const[]){w, w + 1, w + 2, w + 3}));
  *share = 0;
  for (PetscInt j = 0; j < 4; j++) *share += PetscAbsScalar(w[j]) * PetscPowRealInt(distance, 1 - j);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A condition on an integral up to infinity misses more than u itself does, by the share of the far part over that of the near one. */
static PetscErrorCode WeighByIntegrals(BVP4 bvp, PetscInt end, PetscReal distance, Deviation *deviation)
{
  const BVP4Conditions *rows = &bvp->problem.rows[bvp->problem.form];
  const BVP4OpenEnd    *open = &bvp->problem.ends.end[end];
  PetscReal             factor[2] = {1, 1};

  PetscFunctionBegin;
  for (const BVP4BorderTerm *term = rows->border; term < rows->border + rows->nborder; term++) {
    PetscReal near = 0, shown = 0, far = 0;

    if (term->kind != BVP4_BORDER_INTEGRAL || PetscAbsReal(end ? term->to : term->from) != BVP4_HORIZON) continue;
    bvp->problem.ends.integrated = PETSC_TRUE;
    PetscCall(Share(term, open, end, open->near, &near));
    PetscCall(Share(term, open, end, open->shown, &shown));
    for (PetscInt k = 0; k < 2; k++) {
      PetscCall(Share(term, open, end, k ? distance / 2 : distance / 4, &far));
      if (far > 0) factor[k] = PetscMax(factor[k], far / PetscMax(near, SHOWN * shown));
    }
  }
  PetscCall(BVP4RaiseFailure_Private(BVP4Comm_Private(bvp), &bvp->failure));
  deviation->inner *= factor[0];
  deviation->outer *= factor[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets the deviation at one end, and the distance that its cut should have. */
static PetscErrorCode Examine(BVP4 bvp, PetscInt end, PetscInt count, const BVP4Field *const fields[], PetscBool modes, PetscReal *outer,
                              PetscReal *distance)
{
  BVP4OpenEnd    *open = &bvp->problem.ends.end[end];
  const PetscReal tol = PetscMax(bvp->settings.tol, BVP4_DEFAULT_TOL);
  const PetscReal whole = PetscAbsReal((end ? bvp->mesh->domain->b : bvp->mesh->domain->a) - open->origin);
  Deviation       deviation = {0, 0, open->near};
  PetscReal       size[4] = {0}, beyond;
  PetscScalar     cut[4] = {0};

  PetscFunctionBegin;
  for (PetscInt k = 0; k < count; k++) {
    PetscCall(GetSizes(fields[k], size));
    PetscCall(GetCutState(fields[k], end, cut));
    Measure(open, end, fields[k], cut, size, &deviation);
  }
  PetscCall(BVP4Reduce_Private(&bvp->mesh->partition, &deviation, 3, MPIU_REAL, MPIU_MAX));
  open->shown = deviation.shown;
  PetscCall(WeighByIntegrals(bvp, end, whole, &deviation));
  *outer = deviation.outer;
  *distance = deviation.outer > SLACK * tol ? whole * Foretell(deviation, tol) : 0;
  PetscCall(Restrain(bvp, end, whole, Relative(cut[0], size[0]), distance));
  /* A load that never falls off is always beyond. But modes that press against the cut may only be on their way to a well. */
  if (*distance > 0 && !modes) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4LookBeyond_Private(bvp, end, modes ? NULL : cut, SLACK * PetscMax(tol, deviation.outer) * size[0], &beyond));
  if (beyond > 0) *outer = 1;
  *distance = PetscMax(*distance, FARTHER * beyond);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4JudgeCuts_Private(BVP4 bvp, PetscInt count, const BVP4Field *const fields[], const PetscComplex *farthest,
                                     BVP4CutVerdict *verdict)
{
  BVP4OpenEnds *ends = &bvp->problem.ends;
  PetscReal     distance[2] = {0, 0};
  PetscBool     gained, room = PETSC_TRUE;

  PetscFunctionBegin;
  *verdict = (BVP4CutVerdict){0};
  ends->integrated = PETSC_FALSE;
  if (farthest) ends->farthest = *farthest;
  for (PetscInt end = 0; end < 2; end++) {
    PetscReal outer = 0;

    if (ends->end[end].infinite) PetscCall(Examine(bvp, end, count, fields, (PetscBool)(farthest != NULL), &outer, &distance[end]));
    verdict->deviation = PetscMax(verdict->deviation, outer);
    if (PetscAbsReal(ends->end[end].origin) + distance[end] > BVP4_HORIZON / 2) room = PETSC_FALSE;
  }
  gained = (PetscBool)(ends->last_deviation == 0 || GAIN * verdict->deviation < ends->last_deviation);
  ends->idle = gained ? 0 : ends->idle + 1;
  ends->last_deviation = verdict->deviation;
  /* What does not shrink and is small is rounding. */
  if ((distance[0] > 0 || distance[1] > 0) && BVP4Adapts_Private(bvp) && (gained || verdict->deviation > PETSC_SQRT_MACHINE_EPSILON)) {
    verdict->again = (PetscBool)(room && ends->idle <= MOST_IDLE);
    verdict->failed = (PetscBool)(!verdict->again && verdict->deviation > PETSC_SQRT_MACHINE_EPSILON);
  }
  if (verdict->again) PetscCall(BVP4Recede_Private(bvp, distance));
  else ends->last_deviation = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Recede_Private(BVP4 bvp, const PetscReal distance[2])
{
  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2; end++) {
    BVP4OpenEnd *open = &bvp->problem.ends.end[end];

    if (!open->infinite || (distance && distance[end] == 0)) continue;
    open->distance = distance ? distance[end] : FARTHER * open->distance;
    PetscCall(PetscInfo(bvp, "The cut recedes to %g from x = %g\n", (double)open->distance, (double)open->origin));
  }
  BVP4Changed_Private(bvp, BVP4_CHANGED_FACTORS);
  BVP4Lost_Private(bvp, BVP4_HAS_MESH | BVP4_HAS_MOVED);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4JudgeOwnCuts_Private(BVP4 bvp, PetscBool *again)
{
  BVP4OpenEnds    *ends = &bvp->problem.ends;
  const BVP4Field *field;
  BVP4CutVerdict   verdict;

  PetscFunctionBegin;
  *again = PETSC_FALSE;
  if (!BVP4IsCut_Private(bvp->mesh->domain)) PetscFunctionReturn(PETSC_SUCCESS);
  if (bvp->state.reason <= 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4GetField_Private(bvp, &field));
  PetscCall(BVP4JudgeCuts_Private(bvp, 1, &field, NULL, &verdict));
  *again = verdict.again;
  ends->deviation = verdict.deviation;
  if (!verdict.failed) PetscFunctionReturn(PETSC_SUCCESS);
  BVP4SetReason_Private(bvp, BVP4_DIVERGED_NO_DECAY);
  PetscCall(PetscStrncpy(ends->why,
                         "The solution does not decay, or tend to the limit that is given, however far the interval is taken. Look for a "
                         "load that does not fall off; bounded(inf) allows a limit that is not zero",
                         sizeof(ends->why)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4IsContinuous_Private(BVP4 bvp, PetscComplex lambda, PetscBool *continuous)
{
  BVP4Equation equation;
  BVP4Load     load;

  PetscFunctionBegin;
  *continuous = PETSC_FALSE;
  BVP4GetBareEquation_Private(bvp, &equation, &load);
  for (PetscInt end = 0; end < 2; end++) {
    const BVP4OpenEnd *open = &bvp->problem.ends.end[end];
    BVP4Far            far;

    if (!open->infinite) continue;
    PetscCall(BVP4LookFar_Private(&equation, lambda, open->origin, end ? 1 : -1, open->order, (PetscBool)(open->order == 1), &far));
    if (far.waves || far.excluded != open->far.excluded) *continuous = PETSC_TRUE;
  }
  PetscCall(BVP4RaiseFailure_Private(BVP4Comm_Private(bvp), &bvp->failure));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What an integral misses is an error in its condition, which the problem magnifies no more than it does rounding errors. */
PetscReal BVP4CutError_Private(BVP4 bvp, PetscReal estimate)
{
  const BVP4OpenEnds *ends = &bvp->problem.ends;
  const PetscReal     rounding = PETSC_MACHINE_EPSILON * PetscMax(1, bvp->settings.tol / BVP4_DEFAULT_TOL);
  const PetscReal     error = ends->deviation * (ends->integrated ? PetscMax(1, estimate / rounding) : 1);

  return error < BVP4_USELESS_ERROR ? error : (PetscReal)INFINITY;
}
