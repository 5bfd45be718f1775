/* The forces and couples that hold a beam. */
#include "solver/results/quantity.h"

/* What is evaluated at the place of each reaction. M and V are zero outside the interval. */
enum {
  DEFLECTION,
  SLOPE,
  CURVATURE,
  MOMENT_BEFORE,
  MOMENT_AFTER,
  SHEAR_BEFORE,
  SHEAR_AFTER,
  VALUES
};

/* Of the two ways to a restraint, that with the smaller terms loses fewer digits: a stiff spring that has settled multiplies the rounding
   of u, and a soft one is lost in the jump of V. */
static PetscScalar Restraint(const BVP4TextRestraint *restraint, const PetscScalar y[VALUES], PetscInt before, PetscReal *terms)
{
  const PetscReal jump_terms = PetscAbsScalar(y[before]) + PetscAbsScalar(y[before + 1]) + PetscAbsScalar(restraint->applied);
  PetscScalar     springs = restraint->constant;

  *terms = PetscAbsScalar(springs);
  for (PetscInt j = DEFLECTION; j <= CURVATURE; j++) {
    if (restraint->weight[j] == 0) continue;
    springs += restraint->weight[j] * y[j];
    *terms += PetscAbsScalar(restraint->weight[j] * y[j]);
  }
  if (restraint->by_springs && (!restraint->by_jump || *terms <= jump_terms)) return springs;
  *terms = jump_terms;
  return (y[before + 1] - y[before]) + restraint->applied;
}

/* `values` is [VALUES][count]. */
static PetscErrorCode Find(BVP4 bvp, PetscReal x[], PetscScalar values[], BVP4Reaction reactions[])
{
  const BVP4Quantity quantities[VALUES] = {BVP4_U, BVP4_DU, BVP4_D2U, BVP4_MOMENT, BVP4_MOMENT, BVP4_SHEAR, BVP4_SHEAR};
  const BVP4Text    *text = bvp->problem.text;
  const PetscInt     count = text->nreactions;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < count; i++) x[i] = text->reactions[i].x;
  for (PetscInt v = 0; v < VALUES; v++)
    PetscCall(BVP4EvaluateQuantity(bvp, quantities[v], v == MOMENT_BEFORE || v == SHEAR_BEFORE ? BVP4_SIDE_LEFT : BVP4_SIDE_RIGHT, count, x,
                                   values + v * count));
  for (PetscInt i = 0; i < count; i++) {
    PetscScalar y[VALUES];

    for (PetscInt v = 0; v < VALUES; v++) y[v] = values[v * count + i];
    if (x[i] == text->a) y[MOMENT_BEFORE] = y[SHEAR_BEFORE] = 0;
    if (x[i] == text->b) y[MOMENT_AFTER] = y[SHEAR_AFTER] = 0;
    reactions[i].x = x[i];
    reactions[i].force = Restraint(&text->reactions[i].force, y, SHEAR_BEFORE, &reactions[i].terms[0]);
    reactions[i].couple = Restraint(&text->reactions[i].couple, y, MOMENT_BEFORE, &reactions[i].terms[1]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Those of a nonlinear beam are laws in the states on the two sides. `values` is [8][count]. */
static PetscErrorCode FindByLaws(BVP4 bvp, PetscReal x[], PetscScalar values[], BVP4Reaction reactions[])
{
  const BVP4System *system = BVP4SystemOf_Private(bvp);
  const PetscInt    count = system->nsupports;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < count; i++) x[i] = system->supports[i].x;
  for (PetscInt v = 0; v < 8; v++)
    PetscCall(BVP4EvaluateQuantity(bvp, (BVP4Quantity)(v % 4), v < 4 ? BVP4_SIDE_LEFT : BVP4_SIDE_RIGHT, count, x, values + v * count));
  for (PetscInt i = 0; i < count; i++) {
    PetscScalar         states[8], terms[2] = {0, 0};
    const BVP4Arguments arguments = BVP4RowArguments_Private(&x[i], states, bvp->scalars);

    for (PetscInt v = 0; v < 8; v++) states[v] = values[v * count + i];
    reactions[i] = (BVP4Reaction){.x = x[i]};
    PetscCall(
      BVP4Evaluate_Private(&system->supports[i].force, &arguments, &(BVP4Values){.value = &reactions[i].force, .noise = &terms[0]}));
    PetscCall(
      BVP4Evaluate_Private(&system->supports[i].couple, &arguments, &(BVP4Values){.value = &reactions[i].couple, .noise = &terms[1]}));
    for (PetscInt k = 0; k < 2; k++) reactions[i].terms[k] = PetscAbsScalar(terms[k]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FindReactions_Private(BVP4 bvp, PetscInt *count, BVP4Reaction *reactions[])
{
  PetscReal     *x;
  PetscScalar   *values;
  PetscErrorCode status;

  PetscFunctionBegin;
  *reactions = NULL;
  PetscCall(BVP4RaiseIfFailed_Private(bvp));
  *count = !BVP4HasTypedConditions_Private(bvp) ? 0
           : BVP4SystemOf_Private(bvp)          ? BVP4SystemOf_Private(bvp)->nsupports
                                                : bvp->problem.text->nreactions;
  if (!*count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(*count, reactions));
  PetscCall(PetscMalloc2(*count, &x, 8 * (size_t)*count, &values));
  status = (BVP4SystemOf_Private(bvp) ? FindByLaws : Find)(bvp, x, values, *reactions);
  PetscCall(PetscFree2(x, values));
  if (status) PetscCall(PetscFree(*reactions));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetReactions(BVP4 bvp, PetscInt *count, PetscReal *x[], PetscScalar *force[], PetscScalar *couple[])
{
  BVP4Reaction *reactions;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(count, 2);
  BVP4CallUntrapped_Private(BVP4FindReactions_Private(bvp, count, &reactions));
  if (x) PetscCall(PetscMalloc1(*count, x));
  if (force) PetscCall(PetscMalloc1(*count, force));
  if (couple) PetscCall(PetscMalloc1(*count, couple));
  for (PetscInt i = 0; i < *count; i++) {
    if (x) (*x)[i] = reactions[i].x;
    if (force) (*force)[i] = reactions[i].force;
    if (couple) (*couple)[i] = reactions[i].couple;
  }
  PetscCall(PetscFree(reactions));
  PetscFunctionReturn(PETSC_SUCCESS);
}
