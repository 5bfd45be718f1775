/* The equations of a run on one mesh: the system, with the terms of a homotopy and the row of a continuation. */
#include "nonlinear/run.h"

PetscErrorCode BVP4PointCopy_Private(const Point *from, Point *to)
{
  PetscFunctionBegin;
  PetscCall(BVP4FieldReserve_Private(from->field->mesh, from->field->form, &to->field));
  PetscCall(PetscArraycpy(to->field->y, from->field->y, from->field->entries));
  PetscCall(PetscArraycpy(to->constants, from->constants, BVP4_MAX_SCALARS));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A stiffens the beam, holds it on a soft foundation, and stiffens each row by its weights at the start. */
static PetscErrorCode SetStiffening(Run *run)
{
  Grid           *grid = &run->grid;
  const PetscReal foundation = PetscPowRealInt(grid->mesh->domain->length, -4);

  PetscFunctionBegin;
  PetscCall(BVP4GridLoad_Private(grid, &run->start, run->X0));
  PetscCall(BVP4JacobianReserve_Private(grid, &run->A));
  PetscCall(BVP4Residual_Private(grid, run->X0, run->work, &run->A, NULL));
  PetscCall(PetscArrayzero(run->A.a[1], 3 * grid->nodes));
  if (run->system.bending.evaluate) {
    PetscScalar         scalars[BVP4_MAX_SCALARS];
    const BVP4Arguments arguments = NodalArguments(grid, 0, grid->nodes, scalars);

    PetscCall(BVP4FindScalars_Private(grid, run->X0, NULL, run->work, scalars));
    PetscCall(
      BVP4Evaluate_Private(&run->system.bending, &arguments,
                           &(BVP4Values){.value = run->work, .dy = {run->A.a[0], NULL, run->A.a[2], run->A.a[3]}, .ds = run->A.columns}));
  }
  for (PetscInt e = 0; e < grid->nodes; e++) run->A.a[0][e] = foundation * run->A.a[4][e];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetAnchor(Run *run)
{
  Grid *grid = &run->grid;

  PetscFunctionBegin;
  run->row.constant = run->anchor.constant;
  PetscCall(PetscArrayzero(run->row.weights, grid->nodes));
  if (!run->anchor.direction) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4GridLoad_Private(grid, run->anchor.direction, run->work));
  PetscCall(BVP4GridExpand_Private(grid, run->work));
  for (PetscInt e = 0; e < grid->nodes; e++) run->row.weights[e] = run->anchor.factor * grid->w[e] * PetscConj(grid->at.u[0][e]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunLoad_Private(Run *run, const Point *point, BVP4Mesh *mesh)
{
  Grid *grid = &run->grid;

  PetscFunctionBegin;
  PetscCall(BVP4GridSetUp_Private(grid, &run->system, mesh, run->task.method.kernel));
  PetscCall(BVP4BufferReserve_Private(
    &run->memory, BVP4_ARRAY(run->X, grid->size), BVP4_ARRAY(run->R, grid->size), BVP4_ARRAY(run->D, grid->size),
    BVP4_ARRAY(run->trial, grid->size), BVP4_ARRAY(run->noise, grid->size), BVP4_ARRAY(run->X0, grid->size),
    BVP4_ARRAY(run->work, grid->size), BVP4_ARRAY(run->row.weights, grid->nodes), BVP4_ARRAY(run->errors, grid->m)));
  PetscCall(BVP4JacobianReserve_Private(grid, &run->J));
  PetscCall(PetscArrayzero(run->errors, grid->m));
  if (point) PetscCall(BVP4GridLoad_Private(grid, point, run->X));
  if (run->stiffening > 0) PetscCall(SetStiffening(run));
  if (run->anchor.used) PetscCall(SetAnchor(run));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunStore_Private(Run *run)
{
  return BVP4GridStore_Private(&run->grid, run->X, &run->current);
}

static PetscErrorCode Evaluate(Run *run, const PetscScalar X[], PetscScalar R[], Jacobian *J, PetscScalar noise[])
{
  Grid *grid = &run->grid;

  PetscFunctionBegin;
  PetscCall(BVP4Residual_Private(grid, X, R, J, noise));
  if (run->anchor.used) {
    PetscCall(BVP4AnchorValue_Private(grid, &run->row, X, &R[grid->size - 1]));
    R[grid->size - 1] -= run->anchor.value;
  }
  if (run->stiffening == 0) PetscFunctionReturn(PETSC_SUCCESS);
  Combine(grid, X, -1, run->X0, run->work);
  PetscCall(BVP4GridExpand_Private(grid, run->work));
  BVP4AddLocalProduct_Private(grid, &run->A, run->stiffening, R);
  if (J) BVP4JacobianAdd_Private(grid, run->stiffening, &run->A, J);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunResidual_Private(Run *run, const PetscScalar X[], PetscScalar R[], PetscScalar noise[])
{
  return Evaluate(run, X, R, NULL, noise);
}

PetscErrorCode BVP4RunLinearize_Private(Run *run)
{
  PetscFunctionBegin;
  PetscCall(Evaluate(run, run->X, run->R, &run->J, NULL));
  PetscCall(BVP4InverseFactor_Private(&run->inverse, &run->grid, &run->J, run->anchor.used ? &run->row : NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}
