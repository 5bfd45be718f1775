/* Where the infinite ends of a nonlinear problem are first cut off. The solver judges the cuts, and lets them recede. */
#include "nonlinear/run.h"

/* The first cut is this many lengths of the equation away, and the panels double toward it from one such length on. */
#define LENGTHS 8

PetscErrorCode BVP4RunSetLimits_Private(Run *run, const PetscScalar constants[])
{
  const BVP4System *system = &run->system;
  PetscScalar       scalars[BVP4_MAX_SCALARS] = {0}, states[8] = {0};

  PetscFunctionBegin;
  PetscCall(PetscArraycpy(scalars, constants, system->nconstants));
  for (PetscInt end = 0; end < 2; end++) {
    const BVP4Arguments arguments = BVP4RowArguments_Private(&run->text->a, states, scalars);
    const BVP4Law      *row = &system->rows[system->limit[end].row];
    PetscScalar         values[3] = {0}, *limited = &states[4 * end + system->limit[end].order];

    if (!IsInfinite(run, end)) continue;
    for (PetscInt k = 0; k < 3; k++) {
      *limited = k - 1;
      PetscCall(BVP4Evaluate_Private(row, &arguments, &(BVP4Values){.value = &values[k]}));
    }
    *limited = 0;
    PetscCheck(PetscAbsScalar(values[0] - 2 * values[1] + values[2]) <=
                 PETSC_SQRT_MACHINE_EPSILON * (PetscAbsScalar(values[0]) + PetscAbsScalar(values[2])),
               PetscObjectComm((PetscObject)run->bvp), PETSC_ERR_USER_INPUT,
               "A condition at an infinite end sets the limit of u or of one derivative to a number, as in u'(inf) = 1");
    run->cuts[end].order = system->limit[end].order;
    run->cuts[end].value = values[1] == 0 ? 0 : 2 * values[1] / (values[0] - values[2]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The longest length on which solutions near the limit vary, or 0. */
static PetscErrorCode LengthAtLimit(const Run *run, PetscInt end, const PetscScalar constants[], PetscReal *length)
{
  const BVP4Cut      *cut = &run->cuts[end];
  const PetscReal     x = cut->origin + (end ? 1 : -1) * PetscMax(PetscAbsReal(cut->origin), 1);
  PetscScalar         scalars[BVP4_MAX_SCALARS] = {0}, y[8] = {0}, a[8] = {0}, ds[BVP4_MAX_SCALARS] = {0}, value = 0;
  const BVP4Arguments arguments = BVP4RowArguments_Private(&x, y, scalars);

  PetscFunctionBegin;
  PetscCall(PetscArraycpy(scalars, constants, run->system.nconstants));
  y[cut->order] = cut->value;
  PetscCall(BVP4Evaluate_Private(&run->system.equation, &arguments,
                                 &(BVP4Values){.value = &value, .dy = {a, a + 1, a + 2, a + 3, a + 4}, .ds = ds}));
  *length = 0;
  for (PetscInt j = 0; j < 4; j++) {
    const PetscReal one = PetscPowReal(PetscAbsScalar(a[4] / a[j]), (PetscReal)1 / (4 - j));

    if (one < BVP4_HORIZON * PETSC_MACHINE_EPSILON) *length = PetscMax(*length, one);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunPlanCuts_Private(Run *run, BVP4Function guess, const PetscScalar constants[])
{
  PetscFunctionBegin;
  if (!IsInfinite(run, 0) && !IsInfinite(run, 1)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCheck(run->text->has_conditions, PetscObjectComm((PetscObject)run->bvp), PETSC_ERR_SUP,
             "A nonlinear problem with an infinite end needs its conditions as text");
  PetscCall(BVP4RunSetLimits_Private(run, constants));
  for (PetscInt end = 0; end < 2; end++) {
    BVP4Cut  *cut = &run->cuts[end];
    PetscReal length, reach = 0;

    if (!IsInfinite(run, end)) continue;
    PetscCall(LengthAtLimit(run, end, constants, &length));
    if (guess || run->system.guess.evaluate) PetscCall(BVP4GuessReach_Private(run, end, guess, constants, &reach));
    if (length == 0) length = reach > 0 ? reach / LENGTHS : PetscMax(run->cuts[1].origin - run->cuts[0].origin, 1);
    cut->distance = PetscMax(LENGTHS * length, 2 * reach);
    cut->near = reach > 0 ? PetscMin(length, reach / 2) : length;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
