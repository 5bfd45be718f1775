/* From the state and sigma to u, the right end and the residual. */
#pragma once

#include "local/kernel_batch.h"

static void Transfer(const BVP4Local *local, PetscInt k, PetscScalar entries[])
{
  const Batch batch = GetBatch(local, k);
  const Reals taylor[4] = {SplatReal(1), 2 * batch.h, 2 * batch.power[2], (PetscReal)4 / 3 * batch.power[1]};
  Scalars    *T = (Scalars *)entries;

  UNROLL
  for (PetscInt j = 0; j < 4; j += 2) {
    const PetscReal *first = batch.rule->total[j], *second = batch.rule->total[j + 1];
    Scalars          sum[8] = {0};

    for (PetscInt i = 0; i < batch.N; i++) {
      UNROLL
      for (PetscInt c = 0; c < 4; c++) {
        sum[c] += first[i] * batch.z[4 * i + c];
        sum[4 + c] += second[i] * batch.z[4 * i + c];
      }
    }
    UNROLL
    for (PetscInt e = 0; e < 8; e++) {
      const PetscInt row = j + e / 4, c = e % 4;

      T[4 * row + c] = Scale(batch.power[row], sum[e]) + AsScalars(c < row ? SplatReal(0) : taylor[c - row]);
    }
  }
}

static void Drop(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar values[], PetscScalar drop[])
{
  const Batch    batch = GetBatch(local, k);
  const Scalars *sigma = (const Scalars *)values;
  Scalars        sum[4] = {0}, other[4] = {0}, y[4];

  for (PetscInt i = 0; i < batch.N; i += 2) {
    UNROLL
    for (PetscInt j = 0; j < 4; j++) {
      sum[j] -= batch.rule->total[j][i] * sigma[i];
      other[j] -= batch.rule->total[j][i + 1] * sigma[i + 1];
    }
  }
  UNROLL
  for (PetscInt j = 0; j < 4; j++) sum[j] = Scale(batch.power[j], sum[j] + other[j]);
  if (states) {
    Gather(&local->lanes, k, states, y);
    UNROLL
    for (PetscInt j = 0; j < 3; j++) sum[j] -= TaylorIncrease(j, y, 2 * batch.h);
  }
  Scatter(&local->lanes, k, sum, drop);
}

ALWAYS_INLINE Scalars RowTimesState(const Scalars z[4], const Scalars y[4])
{
  return MulAdd(y[3], z[3], MulAdd(y[2], z[2], MulAdd(y[0], z[0], Mul(y[1], z[1]))));
}

static void Complete(const BVP4Local *local, PetscInt k, const PetscScalar states[], PetscScalar values[])
{
  const Batch batch = GetBatch(local, k);
  Scalars    *sigma = (Scalars *)values, y[4];

  if (!batch.terms && local->form == BVP4_FORM_DERIVATIVES) return;
  Gather(&local->lanes, k, states, y);
  for (PetscInt i = 0; i < local->parts * batch.N; i++) sigma[i] += RowTimesState(batch.z + 4 * i, y);
}

/* u^(j) at four nodes from i on, `stride` apart. The state is added last, so that it is rounded once. */
ALWAYS_INLINE void FourValues(const Batch *batch, const Scalars y[4], const Scalars sigma[], PetscInt j, PetscInt i, PetscInt stride,
                              Scalars u[4])
{
  const PetscInt   N = batch->N;
  const PetscReal *rows = batch->rule->integral[j] + i * N;
  Scalars          even[4] = {0}, odd[4] = {0};

  for (PetscInt c = 0; c < N; c += 2) {
    UNROLL
    for (PetscInt r = 0; r < 4; r++) {
      even[r] += rows[r * stride * N + c] * sigma[c];
      odd[r] += rows[r * stride * N + c + 1] * sigma[c + 1];
    }
  }
  UNROLL
  for (PetscInt r = 0; r < 4; r++)
    u[r] = y[j] + (TaylorIncrease(j, y, batch->h * batch->rule->s[i + r * stride]) + Scale(batch->power[j], even[r] + odd[r]));
}

static void Residual(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar values[], const PetscScalar f[],
                     PetscScalar residual[])
{
  const Batch    batch = GetBatch(local, k);
  const Scalars *sigma = (const Scalars *)values;
  Scalars       *r = (Scalars *)residual, y[4], u[4];

  Gather(&local->lanes, k, states, y);
  for (PetscInt i = 0; i < batch.N; i++) r[i] = ((const Scalars *)f)[i] - sigma[i];
  UNROLL
  for (PetscInt j = 3; j >= 0; j--) {
    for (PetscInt i = 0; batch.terms & 1U << j && i < batch.N; i += 4) {
      FourValues(&batch, y, sigma, j, i, 1, u);
      UNROLL
      for (PetscInt q = 0; q < 4; q++) r[i + q] -= Mul(batch.a[j * batch.N + i + q], u[q]);
    }
  }
}

static void Values(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar sigma[], PetscInt j, PetscScalar u[])
{
  const Batch batch = GetBatch(local, k);
  Scalars     y[4];

  Gather(&local->lanes, k, states, y);
  for (PetscInt i = 0; i < batch.N; i += 4) FourValues(&batch, y, (const Scalars *)sigma, j, i, 1, (Scalars *)u + i);
}
