/* The error of a solution: what the tails cause on their own panels, plus the largest answer to its residual, to its aliasing and to
   rounding errors. */
#include "causal/steps.h"
#include "equation/faults.h"

/* The estimate is relative to the computed solution, which may itself be mostly error. So there is none from the inverse of this on. An
   unresolved layer changes the operator itself, so that solving for an error shows even less of it. */
#define DOUBT       40
#define LAYER_DOUBT 100

/* The largest over all panels. It is reduced as an array. */
typedef struct {
  PetscReal truncation[4], curvature_truncation;
  PetscReal spread[4], third; /* |u'''|, but for the slope of the stiffness */
  PetscReal doubt;
} Survey;

/* Also settles the aliasing that each panel is to be perturbed with. A hidden load acts on its own panel as a tail would, and on the
   others as aliasing. */
static void SurveyPanel(const BVP4Factors *factors, BVP4Solution *solution, PetscInt i, Survey *survey)
{
  const BVP4PanelMeasures *panel = &solution->panels[i];
  const PetscReal          none[4] = {0};
  PetscReal                tails[4] = {0}, error[4];

  for (PetscInt j = BVP4FirstPart_Private(factors->local.form); j < 4; j++) {
    BVP4Tail       *tail = BVP4TailOf_Private(factors, solution, i, j);
    const PetscReal hidden = tail->hidden / BVP4PanelWidth_Private(factors->mesh, i);

    if (solution->sampled) tail->aliasing = PetscMin(tail->aliasing, tail->measured_aliasing);
    tail->aliasing = PetscMax(tail->aliasing, hidden);
    tails[j] = PetscMax(tail->tail, 2 * factors->mesh->rule->n * hidden);
    if (tail->tail > 0 && BVP4IsStiff_Private(factors, panel)) survey->doubt = LAYER_DOUBT;
  }
  BVP4LocalErrors_Private(factors, solution, i, tails, none, error);
  for (PetscInt j = 0; j < 4; j++) {
    survey->truncation[j] = PetscMax(survey->truncation[j], error[j]);
    survey->spread[j] = PetscMax(survey->spread[j], PetscMax(panel->spread[j], panel->size[j]));
  }
  survey->curvature_truncation = PetscMax(survey->curvature_truncation, panel->flexibility * error[2]);
  survey->third = PetscMax(survey->third, panel->flexibility * panel->size[3]);
}

/* Adds the rounding of the values themselves. Places on an interval far from 0 are rounded more coarsely than its length would suggest. */
static void AddRounding(const BVP4Factors *factors, const BVP4Solution *solution, const Survey *survey, BVP4Sizes *error)
{
  const BVP4Domain *domain = factors->mesh->domain;
  const BVP4Sizes  *size = &solution->size;
  const PetscReal   misplaced =
    PETSC_MACHINE_EPSILON / 2 * PetscMax(0, PetscMax(PetscAbsReal(domain->a), PetscAbsReal(domain->b)) - (domain->b - domain->a));
  const PetscReal slopes[4] = {size->y[1], size->curvature, size->y[3], 0};
  const PetscReal curvature = factors->local.form == BVP4_FORM_FORCES ? size->curvature + solution->imposed.curvature : survey->spread[2];

  for (PetscInt j = 0; j < 4; j++) error->y[j] += PETSC_MACHINE_EPSILON / 2 * survey->spread[j] + misplaced * slopes[j];
  error->curvature += PETSC_MACHINE_EPSILON / 2 * curvature + misplaced * survey->third;
}

/* The worst of u, u' and u''. */
static PetscReal RelativeTruncation(const BVP4Factors *factors, const BVP4Solution *solution, const Survey *survey)
{
  const PetscReal errors[3] = {survey->truncation[0], survey->truncation[1], survey->curvature_truncation};
  PetscReal       scale[4], worst = 0;

  BVP4Scales_Private(factors, solution, &solution->size, scale);
  scale[2] = PetscMax(solution->size.curvature, scale[1] / factors->mesh->domain->length);
  for (PetscInt j = 0; j < 3; j++)
    if (errors[j] > 0) worst = PetscMax(worst, errors[j] / PetscMax(errors[j], scale[j]));
  return worst;
}

/* Solves for the residual with the aliasing, and for each draw, in one pass over the panels. */
static PetscErrorCode SolveForErrors(BVP4Factors *factors, BVP4Solution *solution, Survey *survey, BVP4Sizes *error)
{
  const BVP4Local *local = &factors->local;
  const BVP4Work  *step = factors->work, *draws = factors->work + 1;
  PetscBool        solved;

  PetscFunctionBegin;
  PetscCall(BVP4WorkReserve_Private(factors, 1 + BVP4_DRAWS));
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    _Alignas(64) PetscScalar aliasing[4 * BVP4_MAX_BLOCK];
    PetscBool                any = PETSC_FALSE;

    BVP4LocalPrefetch_Private(local, k);
    if (solution->sampled && !solution->propagated) PetscCall(BVP4MeasureAliasing_Private(factors, solution, k, aliasing, &any));
    for (PetscInt p = k; p < local->lanes.m; p += local->lanes.batches) SurveyPanel(factors, solution, p, survey);
    PetscCall(BVP4BeginStep_Private(factors, k, solution, any ? aliasing : NULL, step));
    PetscCall(BVP4BeginDraws_Private(factors, k, solution, PETSC_TRUE, BVP4_DRAWS, draws));
  }
  if (factors->equation.failure) PetscCall(BVP4RaiseFailure_Private(factors->mesh->partition.comm, factors->equation.failure));
  PetscCall(BVP4Reduce_Private(&factors->mesh->partition, survey, sizeof(*survey) / sizeof(PetscReal), MPIU_REAL, MPIU_MAX));
  PetscCall(BVP4MatchStep_Private(factors, solution, step, &solved));
  if (solved) PetscCall(BVP4MatchDraws_Private(factors, solution, PETSC_TRUE, BVP4_DRAWS, draws, &solved));
  PetscCall(BVP4MeasureSteps_Private(factors, 1 + BVP4_DRAWS, solved, error));
  if (!solution->propagated) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt j = 0; j < 4; j++) error->y[j] = PetscMax(error->y[j], solution->aliased.y[j]);
  error->curvature = PetscMax(error->curvature, solution->aliased.curvature);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolutionEstimate_Private(BVP4Factors *factors, BVP4Solution *solution, BVP4Estimate *estimate)
{
  const PetscReal unknown = (PetscReal)INFINITY;
  Survey          survey = {.doubt = DOUBT};
  BVP4Sizes       error = {0};
  PetscReal       relative;

  PetscFunctionBegin;
  *estimate = (BVP4Estimate){unknown, {unknown, unknown, unknown, unknown}};
  if (factors->no_inverse) PetscFunctionReturn(PETSC_SUCCESS); /* all that follows solves with the factors */
  PetscCall(BVP4SolutionMeasure_Private(factors, solution));
  PetscCall(SolveForErrors(factors, solution, &survey, &error));
  AddRounding(factors, solution, &survey, &error);

  relative = RelativeTruncation(factors, solution, &survey) +
             BVP4RelativeError_Private(factors->mesh->domain->length, &error, &solution->size, &solution->imposed);
  if (!(survey.doubt * relative < 1)) PetscFunctionReturn(PETSC_SUCCESS);
  estimate->relative = relative / (1 - survey.doubt * relative);
  for (PetscInt j = 0; j < 4; j++) estimate->absolute[j] = error.y[j] + survey.truncation[j];
  PetscFunctionReturn(PETSC_SUCCESS);
}
