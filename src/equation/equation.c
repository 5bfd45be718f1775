#include "equation/equation.h"

enum {
  CHUNK = 128 /* points at a time, for data that is added to other data */
};

static PetscErrorCode ReadNodal(Vec data, const BVP4Points *points, PetscScalar values[])
{
  const PetscScalar *panels;
  PetscInt           n;

  PetscFunctionBegin;
  PetscCheck(points->panels, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONGSTATE, "The data was given at the nodes, and is known nowhere else");
  n = points->count / points->panels;
  PetscCall(VecGetArrayRead(data, &panels));
  for (PetscInt p = 0; p < points->panels; p++)
    for (PetscInt i = 0; i < n; i++) values[i * points->panels + p] = panels[((size_t)p * points->stride + points->first) * n + i];
  PetscCall(VecRestoreArrayRead(data, &panels));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SampleData_Private(const BVP4Data *data, PetscInt functions, const BVP4Points *points, PetscScalar *const out[])
{
  PetscFunctionBegin;
  if (!points->count) PetscFunctionReturn(PETSC_SUCCESS);
  if (data->sample) PetscCall(data->sample(data->ctx, points->count, points->x, out));
  for (PetscInt j = 0; data->nodal && j < functions; j++)
    if (data->nodal[j]) PetscCall(ReadNodal(data->nodal[j], points, out[j]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds `factor` times the functions from `first` up to `end`. */
static PetscErrorCode AddData(const BVP4Data *data, PetscInt first, PetscInt end, PetscScalar factor, const BVP4Points *points,
                              PetscScalar *const sum[])
{
  PetscScalar        values[BVP4_TERMS][CHUNK];
  PetscScalar *const out[BVP4_TERMS] = {values[0], values[1], values[2], values[3], values[4], values[5]};

  PetscFunctionBegin;
  for (PetscInt done = 0; done < points->count; done += CHUNK) {
    const PetscInt count = PetscMin(CHUNK, points->count - done);

    for (PetscInt j = first; j < end; j++) PetscCall(PetscArrayzero(values[j], count));
    PetscCall(data->sample(data->ctx, count, points->x + done, out));
    for (PetscInt j = first; j < end; j++)
      for (PetscInt k = 0; k < count; k++) sum[j][done + k] += factor * values[j][k];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SampleEquation_Private(const BVP4Equation *equation, const BVP4Points *points, PetscScalar *const a[BVP4_TERMS])
{
  const PetscInt terms = BVP4Terms_Private(equation->form);

  PetscFunctionBegin;
  PetscCall(BVP4SampleData_Private(&equation->L, terms, points, a));
  if (equation->shift == 0) PetscFunctionReturn(PETSC_SUCCESS);
  if (equation->B.sample) PetscCall(AddData(&equation->B, 0, terms, -equation->shift, points, a));
  for (PetscInt k = 0; k < equation->nhigher; k++)
    if (equation->higher[k].sample)
      PetscCall(AddData(&equation->higher[k], 0, terms, -PetscPowScalarInt(equation->shift, k + 2), points, a));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SampleLoad_Private(const BVP4Load *load, BVP4Form form, const BVP4Points *points, PetscScalar *const f[4])
{
  PetscFunctionBegin;
  PetscCall(BVP4SampleData_Private(&load->force, 1, points, f + 3));
  if (load->imposed.sample) PetscCall(AddData(&load->imposed, BVP4FirstPart_Private(form), 4, 1, points, f));
  PetscFunctionReturn(PETSC_SUCCESS);
}
