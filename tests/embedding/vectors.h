/* Functions sampled into nodal vectors. */
#pragma once

#include "object/fixture.h"

typedef PetscScalar SampledFn(void *ctx, PetscInt j, PetscReal x);

static inline PetscScalar WaveValue(void *ctx, PetscInt j, PetscReal x)
{
  return WaveDerivative((Wave *)ctx, j, x);
}

static inline PetscErrorCode CreateSamples(BVP4 bvp, SampledFn *function, void *ctx, PetscInt j, Vec *v)
{
  PetscScalar *entries;
  PetscInt     count;

  PetscFunctionBeginUser;
  PetscCall(BVP4CreateNodalVec(bvp, v));
  PetscCall(BVP4GetNodes(bvp, *v));
  PetscCall(VecGetLocalSize(*v, &count));
  PetscCall(VecGetArray(*v, &entries));
  for (PetscInt k = 0; k < count; k++) entries[k] = function(ctx, j, PetscRealPart(entries[k]));
  PetscCall(VecRestoreArray(*v, &entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In the 2-norm, which no NaN gets past. It overwrites v with the difference. */
static inline PetscErrorCode ExpectClose(Vec v, Vec exact)
{
  PetscReal error, size;

  PetscFunctionBeginUser;
  PetscCall(VecAXPY(v, -1, exact));
  PetscCall(VecNorm(v, NORM_2, &error));
  PetscCall(VecNorm(exact, NORM_2, &size));
  ExpectSmall(error, TOLERANCE * size);
  PetscFunctionReturn(PETSC_SUCCESS);
}
