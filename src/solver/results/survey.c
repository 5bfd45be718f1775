/* The integral and the extremes of a formula. Each panel is cut where the formula has a jump or a corner, in x or in the solution; each
   part is then halved until a Legendre series holds the formula to its rounding. */
#include "solver/results/formula.h"

enum {
  EXTRA_NODES = 8,                      /* of a fit, beyond those of a panel */
  MOST_FITS = 20000,                    /* on one part */
  DEEPEST = 16 * (int)sizeof(PetscReal) /* halvings: enough to integrate the inverse of a square root */
};

typedef struct Survey Survey;

struct Survey {
  BVP4Patch patch;
  PetscReal from, to;
  PetscErrorCode (*take)(Survey *survey, const BVP4Fit *fit, PetscReal excess); /* `excess` is the tail, if it is more than rounding */
  PetscInt  nodes, fits;
  PetscReal size, noise, width; /* of the first fit on the present part */

  BVP4Contest *contest;
  PetscBool    rough;
  PetscScalar  sum, lost;                /* Kahan's */
  PetscReal    mass, error, excess, far; /* the integrals of the size, the noise and the excess; and the share of the first near a cut */
};

static PetscErrorCode Subdivide(Survey *s, PetscReal left, PetscReal right, int depth)
{
  const PetscReal width = right - left, middle = left + width / 2;
  BVP4Fit         fit;
  PetscBool       done;

  PetscFunctionBegin;
  PetscCall(BVP4PatchFit_Private(&s->patch, s->nodes, left, right, &fit));
  if (!depth) s->size = fit.size, s->noise = fit.noise, s->width = width, s->fits = 0;
  done = (PetscBool)(!(fit.tail > PetscMax(2 * fit.mean_noise, 16 * PETSC_MACHINE_EPSILON * PetscMax(fit.size, s->size))) ||
                     PetscIsInfReal(fit.tail));
  if (!s->contest && fit.tail * width <= PETSC_MACHINE_EPSILON * s->size * s->width) done = PETSC_TRUE;
  if (done || depth == DEEPEST || ++s->fits > MOST_FITS || width * fit.rule->s[0] <= 16 * PETSC_MACHINE_EPSILON * PetscAbsReal(middle)) {
    PetscCall(s->take(s, &fit, fit.tail <= 10 * s->noise ? 0 : fit.tail));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(Subdivide(s, left, middle, depth + 1));
  PetscCall(Subdivide(s, middle, right, depth + 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode IsPositive(const BVP4Patch *patch, PetscBool from_left, PetscReal x, PetscBool *positive)
{
  PetscScalar value;

  PetscFunctionBegin;
  PetscCall(BVP4PatchSample_Private(patch, from_left, 1, &x, &value, NULL));
  *positive = (PetscBool)(PetscRealPart(value) > 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Narrows a bracket until no number lies inside, or it is as narrow as the rounding of the panel. */
static PetscErrorCode Bisect(const BVP4Patch *patch, PetscBool first, PetscReal bracket[2])
{
  const PetscReal least = PETSC_MACHINE_EPSILON * PETSC_MACHINE_EPSILON * (bracket[1] - bracket[0]);

  PetscFunctionBegin;
  while (bracket[1] - bracket[0] > least) {
    const PetscReal middle = (bracket[0] + bracket[1]) / 2;
    PetscBool       positive = PETSC_FALSE;

    if (middle == bracket[0] || middle == bracket[1]) break;

    PetscCall(IsPositive(patch, PETSC_FALSE, middle, &positive));
    bracket[positive != first] = middle;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Cuts at the zeros of switch k and of those after it. The nodes and the turning points of its series separate them. */
static PetscErrorCode CutAtSwitch(Survey *s, PetscInt k, PetscReal left, PetscReal right)
{
  const BVP4Formulas *formulas = s->patch.named->formulas;
  const BVP4Patch     patch = {s->patch.named, formulas->nresults + k, s->patch.piece};
  PetscReal           x[2 * BVP4_MAX_NODES + 1], last = left;
  PetscInt            count;
  PetscBool           was = PETSC_FALSE, is = PETSC_FALSE;
  BVP4Fit             fit;

  PetscFunctionBegin;
  if (!(left < right)) PetscFunctionReturn(PETSC_SUCCESS);
  if (k == formulas->nswitches) {
    PetscCall(Subdivide(s, left, right, 0));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(BVP4PatchFit_Private(&patch, s->nodes, left, right, &fit));
  count = fit.size > fit.noise ? BVP4TurningPoints_Private(s->nodes, fit.c, PETSC_FALSE, x) : 0;
  for (PetscInt i = 0; i < s->nodes && fit.size > fit.noise; i++) x[count++] = fit.rule->t[i];
  PetscCall(PetscSortReal(count, x));
  for (PetscInt i = 0; i < count; i++) x[i] = left + (fit.right - fit.left) / 2 * (x[i] + 1);
  if (count) x[count++] = right;
  PetscCall(IsPositive(&patch, PETSC_FALSE, left, &was));
  for (PetscInt i = 0; i < count; i++, was = is) {
    PetscReal bracket[2] = {i ? x[i - 1] : left, x[i]};

    PetscCall(IsPositive(&patch, (PetscBool)(i == count - 1), x[i], &is));
    if (is == was) continue;
    PetscCall(Bisect(&patch, was, bracket));
    PetscCall(CutAtSwitch(s, k + 1, last, bracket[0]));
    last = bracket[1];
  }
  PetscCall(CutAtSwitch(s, k + 1, last, right));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Walk(Survey *s)
{
  const BVP4Formulas  *formulas = s->patch.named->formulas;
  const BVP4Field     *field = s->patch.named->reader.field;
  const BVP4Partition *partition = &field->mesh->partition;
  BVP4Piece            piece;

  PetscFunctionBegin;
  s->nodes = PetscMin(PetscMax(field->mesh->rule->n, 2 * EXTRA_NODES) + EXTRA_NODES, BVP4_MAX_NODES);
  s->patch.piece = &piece;
  for (PetscInt i = 0; i < partition->m; i++) {
    const PetscReal right = PetscMin(partition->x[i + 1], s->to);
    PetscReal       left = PetscMax(partition->x[i], s->from);

    if (left >= right) continue;
    BVP4FieldGetPiece_Private(field, i, &piece);
    for (PetscInt k = BVP4CountBelow_Private(formulas->nbreakpoints, formulas->breakpoints, left, PETSC_TRUE);
         k < formulas->nbreakpoints && formulas->breakpoints[k] < right; k++) {
      PetscCall(CutAtSwitch(s, 0, left, formulas->breakpoints[k]));
      left = formulas->breakpoints[k];
    }
    PetscCall(CutAtSwitch(s, 0, left, right));
  }
  s->patch.piece = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What lies in the outer half of the way to a cut stands for what lies beyond it. */
static PetscBool IsFar(const Survey *s, const BVP4Fit *fit)
{
  const BVP4Domain  *domain = s->patch.piece->field->mesh->domain;
  const BVP4OpenEnd *open = s->patch.named->reader.bvp->problem.ends.end;

  if (domain->cut[0] && s->from < domain->a && 2 * fit->left <= domain->a + open[0].origin) return PETSC_TRUE;
  return (PetscBool)(domain->cut[1] && s->to > domain->b && 2 * fit->right >= domain->b + open[1].origin);
}

static PetscErrorCode Integrate(Survey *s, const BVP4Fit *fit, PetscReal excess)
{
  const PetscReal   width = fit->right - fit->left;
  const PetscScalar term = width * fit->c[0] - s->lost, sum = s->sum + term;
  PetscReal         mass = 0;

  s->lost = (sum - s->sum) - term;
  s->sum = sum;
  for (PetscInt k = 0; k < s->nodes; k++) mass += width / 2 * fit->rule->w[k] * PetscAbsScalar(fit->values[k]);
  s->mass += mass;
  s->error += width * fit->mean_noise;
  s->excess += width * excess;
  if (IsFar(s, fit)) s->far += mass;
  return PETSC_SUCCESS;
}

PetscErrorCode BVP4FormulaIntegral_Private(BVP4Named *named, PetscInt formula, PetscReal from, PetscReal to, BVP4Figure *figure)
{
  const BVP4Partition *partition = &named->reader.field->mesh->partition;
  Survey               s = {.patch = {named, formula, NULL}, .from = from, .to = to, .take = Integrate};
  PetscReal            sums[4];

  PetscFunctionBegin;
  PetscCall(Walk(&s));
  PetscCall(PetscArraycpy(sums, ((PetscReal[]){s.mass, s.error, s.excess, s.far}), 4));
  PetscCall(BVP4Reduce_Private(partition, &s.sum, 1, MPIU_SCALAR, MPIU_SUM));
  PetscCall(BVP4Reduce_Private(partition, sums, 4, MPIU_REAL, MPIU_SUM));
  *figure = (BVP4Figure){s.sum, PETSC_MACHINE_EPSILON * sums[0] + sums[1] + 4 * sums[2] + sums[3], NULL};
  if (!BVP4IsFinite_Private(s.sum)) figure->doubt = "has an integrand that is not finite";
  else if (sums[2] > PETSC_SQRT_MACHINE_EPSILON * sums[0]) figure->doubt = "has an integral that diverges, or converges too slowly";
  else if (sums[3] > PETSC_SQRT_MACHINE_EPSILON * sums[0] + sums[1])
    figure->doubt = "has an integrand that does not decay, or decays too slowly";
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The ends come first, so that they win against a turning point that only rounding has moved off them. */
static PetscErrorCode Compete(Survey *s, const BVP4Fit *fit, PetscReal excess)
{
  PetscReal   x[BVP4_MAX_NODES], errors[BVP4_MAX_NODES];
  PetscScalar values[BVP4_MAX_NODES];
  PetscInt    count;

  PetscFunctionBegin;
  if (!(excess <= PETSC_SQRT_MACHINE_EPSILON * s->size)) s->rough = PETSC_TRUE;
  if (!s->rough) BVP4ContestNoteSize_Private(s->contest, fit->size);
  for (int end = 0; end < 2; end++) {
    BVP4Figure figure;

    PetscCall(BVP4PatchValue_Private(&s->patch, (PetscBool)end, end ? fit->right : fit->left, &figure));
    BVP4ContestOffer_Private(s->contest, end ? fit->right : fit->left, figure.value, figure.error);
  }
  count = BVP4ContestPlaces_Private(s->contest, s->nodes, fit->c, fit->left, fit->right, x);
  PetscCall(BVP4PatchSample_Private(&s->patch, PETSC_FALSE, count, x, values, errors));
  for (PetscInt k = 0; k < count; k++) {
    const PetscBool singular = (PetscBool) !(errors[k] <= 2 * fit->noise); /* near an end whose terms cancel, the series is the better */

    BVP4ContestOffer_Private(s->contest, x[k], singular ? BVP4FitSum_Private(fit, x[k]) : values[k], singular ? fit->noise : errors[k]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FormulaExtremes_Private(BVP4Named *named, PetscInt formula, BVP4Part part, BVP4Contest *contest, PetscBool *rough)
{
  const BVP4Partition *partition = &named->reader.field->mesh->partition;
  Survey               s = {.patch = {named, formula, NULL}, .from = partition->a, .to = partition->b, .take = Compete, .contest = contest};
  int                  any;

  PetscFunctionBegin;
  PetscCall(BVP4ContestBegin_Private(partition, part, contest));
  PetscCall(Walk(&s));
  PetscCall(BVP4RaiseCallbacks_Private(named->reader.bvp));
  PetscCall(BVP4ContestEnd_Private(partition, contest));
  any = (int)s.rough;
  PetscCall(BVP4Reduce_Private(partition, &any, 1, MPI_INT, MPI_MAX));
  *rough = (PetscBool)any;
  if (contest->best[1].value == PETSC_MIN_REAL) contest->best[0].value = contest->best[1].value = (PetscReal)NAN;
  PetscFunctionReturn(PETSC_SUCCESS);
}
