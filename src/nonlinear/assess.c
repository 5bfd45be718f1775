/* Whether the partition resolves an iterate, and the data. The Factors judge the iterate as they would a solution of their own. */
#include "adapt/scan.h"
#include "nonlinear/run.h"

PetscErrorCode BVP4RunAssess_Private(Run *run, const PetscScalar X[], PetscReal *worst)
{
  Grid         *grid = &run->grid;
  Inverse      *inverse = &run->inverse;
  BVP4Solution *solution = inverse->solved ? &run->assessed : &inverse->solution;
  PetscScalar  *load = run->noise + 4 * grid->m;

  PetscFunctionBegin;
  /* A tail counts as noise beside the sizes of the terms, and the load stands for those that the Jacobian does not show. */
  if (inverse->solved) {
    if (run->demand < ROUGH_TOL) PetscCall(BVP4RunResidual_Private(run, run->X, run->R, run->noise));
    else PetscCall(PetscArrayzero(load, grid->nodes));
    for (PetscInt e = 0; e < grid->nodes; e++) load[e] = BVP4IsFinite_Private(load[e]) ? load[e] / 2 : 0;
    PetscCall(BVP4SolutionSet_Private(&inverse->factors, X, X + 4 * grid->m, load, solution));
  }
  PetscCall(BVP4SolutionAssess_Private(&inverse->factors, solution, run->demand, run->errors));
  *worst = 0;
  for (PetscInt i = 0; i < grid->m; i++) *worst = PetscMax(*worst, run->errors[i].indicator);
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), worst, 1, MPIU_REAL, MPIU_MAX));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A part of a law need not be finite where it is switched off. */
static PetscErrorCode SampleFinite(void *ctx, PetscInt count, const PetscReal x[], PetscScalar *const out[])
{
  const BVP4Data *data = ctx;

  PetscFunctionBegin;
  PetscCall(data->sample(data->ctx, count, x, out));
  for (PetscInt k = 0; k < count; k++)
    if (!BVP4IsFinite_Private(out[0][k])) out[0][k] = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Enclose(void *ctx, PetscReal left, PetscReal right, BVP4Disc out[])
{
  const BVP4Data *data = ctx;

  return data->enclose(data->ctx, left, right, out);
}

static PetscErrorCode SampleUnit(PETSC_UNUSED void *ctx, PetscInt count, PETSC_UNUSED const PetscReal x[], PetscScalar *const out[])
{
  for (PetscInt k = 0; k < count; k++) out[4][k] = 1;
  return PETSC_SUCCESS;
}

/* The force of the residual around a place where the data has a feature.  */
static PetscErrorCode StrayForce(Run *run, const PetscScalar scalars[], const BVP4Finding *found, PetscReal *force)
{
  const BVP4System *system = &run->system;
  const PetscReal   leading = PetscAbsScalar(run->J.a[4][found->panel * run->grid.n]);
  BVP4Arguments     arguments = {.count = 1, .x = &found->place, .scalars = scalars};
  BVP4Piece         piece;
  PetscScalar       y[5], value = 0, noise = 0;

  PetscFunctionBegin;
  BVP4FieldGetPiece_Private(run->current.field, found->panel, &piece);
  for (PetscInt j = 0; j <= 4; j++) {
    BVP4PieceDerivative_Private(&piece, j, 1, &found->place, &y[j]);
    arguments.y[j] = &y[j];
  }
  PetscCall(BVP4Evaluate_Private(&system->equation, &arguments, &(BVP4Values){.value = &value, .noise = &noise}));
  *force =
    PetscAbsScalar(value) > PetscAbsScalar(noise) * 64 * PETSC_MACHINE_EPSILON ? 2 * found->reach * PetscAbsScalar(value) / leading : 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ScanData(Run *run, BVP4Data *data, const PetscScalar scalars[], BVP4Findings *findings, BVP4PanelError errors[])
{
  const BVP4Equation unit = {.L = {.sample = SampleUnit, .constant = PETSC_TRUE}};
  const BVP4Load     load = {.force = {.sample = SampleFinite, .enclose = data->enclose ? Enclose : NULL, .ctx = data}};

  PetscFunctionBegin;
  findings->count = 0;
  PetscCall(BVP4Scan_Private(run->grid.mesh, &unit, &load, run->task.scan_points, run->task.method.kernel, findings));
  for (const BVP4Finding *found = findings->finding; found < findings->finding + findings->count; found++) {
    PetscReal force = 0, indicator;

    if (run->errors[found->panel].singular_end) continue; /* the terms there are huge, and so is what resists them */
    PetscCall(StrayForce(run, scalars, found, &force));
    indicator = BVP4SolutionNoteHidden_Private(&run->inverse.factors, &run->assessed, found->panel, 3, force);
    if (indicator > errors[found->panel].indicator)
      errors[found->panel] = (BVP4PanelError){
        .indicator = indicator, .stiffness = run->errors[found->panel].stiffness, .place = found->place, .reach = found->reach};
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunScan_Private(Run *run, BVP4PanelError errors[])
{
  BVP4Findings   findings = {0};
  PetscScalar    scalars[BVP4_MAX_SCALARS];
  PetscErrorCode status = PETSC_SUCCESS;

  PetscFunctionBegin;
  if (!run->system.ndata) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4FindScalars_Private(&run->grid, run->X, NULL, run->work, scalars));
  for (PetscInt k = 0; k < run->system.ndata && !status; k++) status = ScanData(run, &run->system.data[k], scalars, &findings, errors);
  PetscCall(PetscFree(findings.finding));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}
