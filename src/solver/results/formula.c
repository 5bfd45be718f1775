/* Values of a formula, and their errors: the sum of the changes as each function and scalar moves by its own error.

   Where the terms of a formula are singular, as in u'/x at 0, the value is that of a polynomial through points nearby. */
#include "solver/results/formula.h"

enum {
  POINTS = BVP4_PIECE_POINTS,
  FUNCTIONS = BVP4_FORMULA_FUNCTIONS,
  FEWEST_NODES = 6, /* of the polynomial for a limit: the fewer, the farther they keep from the cancellation */
  MOST_NODES = 24,
  MOST_HALVINGS = 12 * (int)sizeof(PetscReal) /* of its width, enough for a limit that is approached like a square root */
};

/* A limit replaces a finite value only if it is this many times more accurate. */
#define LIMIT_GAIN 1000

static const char no_value[] = "has no finite value";

static PetscErrorCode Run(const BVP4Patch *patch, PetscBool from_left, PetscInt count, const PetscReal x[],
                          PetscScalar f[FUNCTIONS][POINTS], PetscScalar values[])
{
  const PetscScalar *const functions[FUNCTIONS] = {f[0], f[1], f[2], f[3], f[4], f[5], f[6]};

  return BVP4FormulaSample_Private(patch->named->formulas, patch->formula, from_left, count, x, functions, patch->named->scalars, values);
}

/* A move that leaves the formula's domain, as under a square root at zero, is made the other way. */
static PetscErrorCode AddChange(const BVP4Patch *patch, PetscBool from_left, PetscInt count, const PetscReal x[],
                                PetscScalar f[FUNCTIONS][POINTS], PetscInt inputs, PetscScalar input[], PetscReal step,
                                const PetscScalar values[], PetscReal errors[])
{
  PetscScalar saved[POINTS], moved[2][POINTS];

  PetscFunctionBegin;
  PetscCall(PetscArraycpy(saved, input, inputs));
  for (int way = 0; way < 2; way++) {
    for (PetscInt k = 0; k < inputs; k++) input[k] = saved[k] + (way ? -step : step);
    PetscCall(Run(patch, from_left, count, x, f, moved[way]));
  }
  PetscCall(PetscArraycpy(input, saved, inputs));
  for (PetscInt k = 0; k < count; k++) {
    const PetscReal up = PetscAbsScalar(moved[0][k] - values[k]), down = PetscAbsScalar(moved[1][k] - values[k]);

    errors[k] += PetscIsNanReal(up) || down < up ? down : up; /* across a step, only one way jumps */
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PatchSample_Private(const BVP4Patch *patch, PetscBool from_left, PetscInt count, const PetscReal x[],
                                       PetscScalar values[], PetscReal errors[])
{
  BVP4Named     *named = patch->named;
  const unsigned needs = named->formulas->formulas[patch->formula].needs;
  BVP4Reader     reader = named->reader;
  PetscScalar    f[FUNCTIONS][POINTS];

  PetscFunctionBegin;
  for (int j = 0; j < FUNCTIONS; j++) {
    reader.quantity = (BVP4Quantity)j;
    if (needs & 1U << j) PetscCall(BVP4ReadPiece_Private(&reader, patch->piece, from_left, count, x, f[j]));
  }
  PetscCall(Run(patch, from_left, count, x, f, values));
  if (!errors) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt k = 0; k < count; k++) errors[k] = PETSC_MACHINE_EPSILON * PetscAbsScalar(values[k]);
  for (int j = 0; j < FUNCTIONS; j++)
    if (needs & 1U << j) PetscCall(AddChange(patch, from_left, count, x, f, count, f[j], named->errors[j], values, errors));
  for (PetscInt s = 0; s < named->known; s++)
    if (named->figures[s].error > 0)
      PetscCall(AddChange(patch, from_left, count, x, f, 1, &named->scalars[s], named->figures[s].error, values, errors));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PatchFit_Private(const BVP4Patch *patch, PetscInt nodes, PetscReal left, PetscReal right, BVP4Fit *fit)
{
  PetscReal x[BVP4_MAX_NODES], errors[BVP4_MAX_NODES];

  PetscFunctionBegin;
  *fit = (BVP4Fit){.left = left, .right = right};
  PetscCall(BVP4RuleGet_Private(nodes, &fit->rule));
  for (PetscInt k = 0; k < nodes; k++) x[k] = left + (right - left) / 2 * fit->rule->s[k];
  PetscCall(BVP4PatchSample_Private(patch, PETSC_FALSE, nodes, x, fit->values, errors));
  BVP4LegendreSeries_Private(fit->rule, fit->values, fit->c);
  for (PetscInt k = 0; k < nodes; k++) {
    const PetscInt other = k ? k - 1 : 1;

    if (x[k] != x[other])
      errors[k] += PETSC_MACHINE_EPSILON * PetscAbsScalar((fit->values[k] - fit->values[other]) * (x[k] / (x[k] - x[other])));
    fit->size = PetscMax(fit->size, PetscAbsScalar(fit->values[k]));
    fit->noise = PetscMax(fit->noise, errors[k]);
    fit->mean_noise += fit->rule->w[k] / 2 * errors[k];
  }
  fit->tail = PetscAbsScalar(fit->c[nodes - 1]) + PetscAbsScalar(fit->c[nodes - 2]);
  if (PetscIsInfOrNanReal(fit->tail)) fit->size = fit->tail;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscScalar BVP4FitSum_Private(const BVP4Fit *fit, PetscReal x)
{
  return BVP4LegendreSum_Private(fit->rule->n, fit->c, 2 * (x - fit->left) / (fit->right - fit->left) - 1);
}

/* The other end of the stretch beside x on which the formula is smooth. */
static PetscReal Reach(const BVP4Patch *patch, PetscBool from_left, PetscReal x)
{
  const BVP4Formulas *formulas = patch->named->formulas;
  const PetscReal    *ends = patch->piece->field->mesh->partition.x + patch->piece->panel;
  const PetscInt      below = BVP4CountBelow_Private(formulas->nbreakpoints, formulas->breakpoints, x, (PetscBool)!from_left);

  if (from_left) return below ? PetscMax(ends[0], formulas->breakpoints[below - 1]) : ends[0];
  return below < formulas->nbreakpoints ? PetscMin(ends[1], formulas->breakpoints[below]) : ends[1];
}

/* The best polynomial beside x: first of more nodes, then on less width. Its error is infinite if there is none. */
static PetscErrorCode FitLimit(const BVP4Patch *patch, PetscBool from_left, PetscReal x, BVP4Fit *best, PetscReal *error)
{
  PetscReal width = Reach(patch, from_left, x) - x, size = 0, noise = 0, bound;
  PetscInt  nodes = FEWEST_NODES;
  BVP4Fit   fit;

  PetscFunctionBegin;
  *error = (PetscReal)INFINITY;
  best->rule = NULL;
  for (int halvings = 0; halvings < MOST_HALVINGS && PetscAbsReal(width) > PETSC_SQRT_MACHINE_EPSILON * PetscAbsReal(x);) {
    PetscCall(BVP4PatchFit_Private(patch, nodes, PetscMin(x, x + width), PetscMax(x, x + width), &fit));
    if (nodes == FEWEST_NODES) size = fit.size, noise = fit.noise;
    bound = (halvings ? PetscSqr(nodes) : 4) * fit.tail + fit.noise; /* a series that is not smooth converges slowest at its end */
    if (bound < *error) {
      *best = fit;
      *error = bound;
    }
    if (fit.tail <= PetscMax(fit.mean_noise, 8 * PETSC_MACHINE_EPSILON * size)) break;
    if (nodes < MOST_NODES) nodes += FEWEST_NODES;
    else width /= 2, halvings++;
  }
  if (!(*error <= PetscMax(PETSC_SQRT_MACHINE_EPSILON * size, LIMIT_GAIN * noise)) || (size > noise && *error > size / 100))
    *error = (PetscReal)INFINITY;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The value at x, and whether it is the limit that `fit` gives. */
static PetscErrorCode Value(const BVP4Patch *patch, PetscBool from_left, PetscReal x, BVP4Figure *figure, BVP4Fit *fit, PetscBool *limit)
{
  const PetscReal inside = (x + Reach(patch, from_left, x)) / 2;
  PetscScalar     values[2];
  PetscReal       errors[2], error;

  PetscFunctionBegin;
  PetscCall(BVP4PatchSample_Private(patch, from_left, 2, (PetscReal[]){x, inside}, values, errors));
  *figure = (BVP4Figure){values[0], errors[0], NULL};
  *limit = PETSC_FALSE;
  if (BVP4IsFinite_Private(values[0]) && errors[0] <= LIMIT_GAIN * errors[1]) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(FitLimit(patch, from_left, x, fit, &error));
  *limit = (PetscBool)(fit->rule && error < PETSC_MAX_REAL && !(BVP4IsFinite_Private(values[0]) && errors[0] <= LIMIT_GAIN * error));
  if (*limit) *figure = (BVP4Figure){BVP4FitSum_Private(fit, x), error, NULL};
  else if (!BVP4IsFinite_Private(values[0])) figure->doubt = no_value;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PatchValue_Private(const BVP4Patch *patch, PetscBool from_left, PetscReal x, BVP4Figure *figure)
{
  BVP4Fit   fit;
  PetscBool limit;

  return Value(patch, from_left, x, figure, &fit, &limit);
}

/* Between a singular end and the first node of its polynomial, the formula itself would lose more digits. */
static PetscErrorCode MendEnd(const BVP4Patch *patch, PetscInt end, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const BVP4Partition *partition = &patch->piece->field->mesh->partition;
  const PetscReal      place = end ? partition->b : partition->a,
                  gap = BVP4PanelWidth_Private(patch->piece->field->mesh, patch->piece->panel) / FEWEST_NODES / FEWEST_NODES;
  PetscBool  near = PETSC_FALSE, limit;
  BVP4Figure figure;
  BVP4Fit    fit;

  PetscFunctionBegin;
  if (patch->piece->panel != BVP4PanelAtEnd_Private(partition, end)) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt k = 0; k < count; k++) near = (PetscBool)(near || PetscAbsReal(x[k] - place) < gap);
  if (!near) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Value(patch, (PetscBool)end, place, &figure, &fit, &limit));
  for (PetscInt k = 0; k < count && limit; k++)
    if (PetscAbsReal(x[k] - place) < (fit.right - fit.left) / 2 * fit.rule->s[0]) values[k] = BVP4FitSum_Private(&fit, x[k]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  BVP4Patch patch; /* without its piece */
  PetscBool from_left;
} Request;

/* A BVP4PieceFn. Only the first point can be an end of the panel, and is then taken from inside. */
static PetscErrorCode EvaluatePiece(const void *ctx, const BVP4Piece *piece, PetscBool at_right_end, PetscInt count, const PetscReal x[],
                                    PetscScalar values[])
{
  const Request       *request = ctx;
  const BVP4Partition *partition = &piece->field->mesh->partition;
  const BVP4Patch      patch = {request->patch.named, request->patch.formula, piece};

  PetscFunctionBegin;
  PetscCall(BVP4PatchSample_Private(&patch, request->from_left, count, x, values, NULL));
  if (at_right_end || x[0] == partition->x[piece->panel]) PetscCall(BVP4PatchSample_Private(&patch, at_right_end, 1, x, values, NULL));
  for (PetscInt end = 0; end < 2; end++) PetscCall(MendEnd(&patch, end, count, x, values));
  for (PetscInt k = 0; k < count; k++) {
    BVP4Figure figure;

    /* Only an isolated point has a limit. */
    if (BVP4IsFinite_Private(values[k]) || x[k] == partition->a || x[k] == partition->b || (k && !BVP4IsFinite_Private(values[k - 1])))
      continue;
    PetscCall(BVP4PatchValue_Private(&patch, (PetscBool)(request->from_left || (at_right_end && !k)), x[k], &figure));
    values[k] = figure.value;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Beyond a cut, the functions are those that the solution tends to. */
static PetscErrorCode EvaluateBeyond(BVP4Named *named, PetscInt formula, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const BVP4Domain  *domain = named->reader.field->mesh->domain;
  const PetscScalar *functions[FUNCTIONS];
  BVP4Reader         reader = named->reader;
  PetscInt           beyond = 0, *index;
  PetscReal         *places;
  PetscScalar       *f;

  PetscFunctionBegin;
  PetscCall(PetscMalloc3(count, &index, count, &places, (FUNCTIONS + 1) * (size_t)count, &f));
  for (PetscInt k = 0; k < count; k++) {
    if (x[k] >= domain->a && x[k] <= domain->b) continue;
    index[beyond] = k;
    places[beyond++] = x[k];
  }
  for (int j = 0; j < FUNCTIONS; j++) {
    PetscScalar *function = f ? f + (j + 1) * (size_t)beyond : NULL;

    reader.quantity = (BVP4Quantity)j;
    functions[j] = function;
    if (named->formulas->formulas[formula].needs & 1U << j)
      PetscCall(BVP4ReadPoints_Private(&reader, BVP4_SIDE_RIGHT, beyond, places, function));
  }
  if (beyond) PetscCall(BVP4FormulaSample_Private(named->formulas, formula, PETSC_FALSE, beyond, places, functions, named->scalars, f));
  for (PetscInt k = 0; k < beyond; k++) values[index[k]] = f[k];
  PetscCall(PetscFree3(index, places, f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FormulaEvaluate_Private(BVP4Named *named, PetscInt formula, BVP4Side side, PetscInt count, const PetscReal x[],
                                           PetscScalar values[])
{
  const BVP4Field *field = named->reader.field;
  const Request    request = {{named, formula, NULL}, (PetscBool)(side == BVP4_SIDE_LEFT)};

  PetscFunctionBegin;
  PetscCall(BVP4FieldEvaluate_Private(field, EvaluatePiece, &request, request.from_left, count, x, values));
  if (BVP4IsCut_Private(field->mesh->domain)) PetscCall(EvaluateBeyond(named, formula, count, x, values));
  PetscCall(BVP4RaiseCallbacks_Private(named->reader.bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FormulaValue_Private(BVP4Named *named, PetscInt formula, PetscBool from_left, PetscReal x, BVP4Figure *figure)
{
  const BVP4Field     *field = named->reader.field;
  const BVP4Partition *partition = &field->mesh->partition;
  const PetscReal      place = PetscClipInterval(x, partition->a, partition->b);
  PetscScalar          shared[2] = {0, 0};
  PetscMPIInt          owner;

  PetscFunctionBegin;
  if (place == partition->a || place == partition->b) from_left = (PetscBool)(place == partition->b);
  owner = (PetscMPIInt)BVP4CountBelow_Private(partition->active - 1, partition->starts + 1, place, (PetscBool)!from_left);
  if (owner == partition->rank) {
    BVP4Piece piece;

    BVP4FieldGetPiece_Private(field, BVP4CountBelow_Private(partition->m - 1, partition->x + 1, place, (PetscBool)!from_left), &piece);
    PetscCall(BVP4PatchValue_Private(&(BVP4Patch){named, formula, &piece}, from_left, place, figure));
    shared[0] = figure->value;
    shared[1] = figure->error;
  }
  if (partition->size > 1) PetscCallMPI(MPI_Bcast(shared, 2, MPIU_SCALAR, owner, partition->comm));
  if (place != x) PetscCall(EvaluateBeyond(named, formula, 1, &x, shared));
  *figure = (BVP4Figure){shared[0], PetscRealPart(shared[1]), BVP4IsFinite_Private(shared[0]) ? NULL : no_value};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* It is the value at the cut, and is as uncertain as that differs from the values on the way there. */
PetscErrorCode BVP4FormulaLimit_Private(BVP4Named *named, PetscInt formula, PetscInt end, BVP4Figure *figure)
{
  const BVP4Domain *domain = named->reader.field->mesh->domain;
  const PetscReal   cut = end ? domain->b : domain->a, origin = named->reader.bvp->problem.ends.end[end].origin;
  BVP4Figure        before, near;
  PetscReal         change;

  PetscFunctionBegin;
  PetscCall(BVP4FormulaValue_Private(named, formula, PETSC_FALSE, cut, figure));
  PetscCall(BVP4FormulaValue_Private(named, formula, PETSC_FALSE, (origin + cut) / 2, &before));
  PetscCall(BVP4FormulaValue_Private(named, formula, PETSC_FALSE, origin + (cut - origin) / 1024, &near));
  change = PetscAbsScalar(figure->value - before.value);
  if (!figure->doubt && !(change <= PETSC_SQRT_MACHINE_EPSILON * PetscMax(PetscAbsScalar(figure->value), PetscAbsScalar(near.value)) +
                                      LIMIT_GAIN * figure->error))
    figure->doubt = "needs a limit at infinity that is not reached";
  figure->error += change;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* At a pole, a move of the scalar one way makes the value much smaller, and the other way does not make it larger. */
static PetscBool IsAtPole(PetscScalar value, const PetscScalar moved[2])
{
  for (int way = 0; way < 2 && value != 0; way++)
    if (2 * PetscAbsScalar(moved[way]) < PetscAbsScalar(value) && PetscRealPart(moved[!way] / value) < 1) return PETSC_TRUE;
  return PETSC_FALSE;
}

PetscErrorCode BVP4FormulaNumber_Private(BVP4Named *named, PetscInt formula, BVP4Figure *figure)
{
  const PetscReal x = named->reader.field->mesh->partition.a;

  PetscFunctionBegin;
  *figure = (BVP4Figure){0};
  PetscCall(BVP4FormulaSample_Private(named->formulas, formula, PETSC_FALSE, 1, &x, NULL, named->scalars, &figure->value));
  figure->error = PETSC_MACHINE_EPSILON * PetscAbsScalar(figure->value);
  for (PetscInt s = 0; s < named->known; s++) {
    const BVP4Figure *scalar = &named->figures[s];
    const PetscReal   steps[3] = {scalar->error, -scalar->error, (PetscReal)NAN};
    PetscScalar       moved[3];

    for (int way = 0; way < 3; way++) {
      named->scalars[s] = way < 2 || BVP4IsFinite_Private(scalar->value) ? scalar->value + steps[way] : 1;
      PetscCall(BVP4FormulaSample_Private(named->formulas, formula, PETSC_FALSE, 1, &x, NULL, named->scalars, &moved[way]));
    }
    named->scalars[s] = scalar->value;
    if (moved[2] == figure->value || (!BVP4IsFinite_Private(moved[2]) && !BVP4IsFinite_Private(figure->value)))
      continue; /* it does not hold this scalar */
    if (scalar->doubt) figure->doubt = scalar->doubt;
    figure->error += PetscIsNanScalar(moved[0])
                       ? PetscAbsScalar(moved[1] - figure->value)
                       : PetscMax(PetscAbsScalar(moved[1] - figure->value), PetscAbsScalar(moved[0] - figure->value));
    if (IsAtPole(figure->value, moved)) figure->doubt = "divides by what is zero to within its error";
  }
  if (!figure->doubt && !BVP4IsFinite_Private(figure->value)) figure->doubt = no_value;
  PetscFunctionReturn(PETSC_SUCCESS);
}
