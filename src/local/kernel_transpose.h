/* The transposes of the kernel's linear maps, without conjugation. What stands for a state, slopes or a load here is the weights on it. */
#pragma once

#include "local/kernel_forces.h"

/* out += scale (a matrix of the rule)^T in */
ALWAYS_INLINE void AddTransposed(PetscInt N, const PetscReal matrix[], Reals scale, const Scalars in[], Scalars out[])
{
  for (PetscInt c = 0; c < N; c += 4) {
    Scalars sum[2][4] = {0};

    for (PetscInt i = 0; i < N; i += 2) {
      FOR_TILE (q, r) sum[q][r] += matrix[(i + q) * N + c + r] * in[i + q];
    }
    UNROLL
    for (PetscInt r = 0; r < 4; r++) out[c + r] += Scale(scale, sum[0][r] + sum[1][r]);
  }
}

/* Adds the weights that u^(j) at the nodes puts on the state and on sigma. */
ALWAYS_INLINE void AddValues(const Batch *batch, PetscInt j, const Scalars u[], Scalars y[4], Scalars sigma[])
{
  const Reals taylor[4] = {SplatReal(1), batch->h, batch->power[2] / 2, batch->power[1] / 6};
  Scalars     moment[4] = {0};

  for (PetscInt i = 0; i < batch->N; i++) {
    Scalars term = u[i];

    UNROLL
    for (PetscInt c = j; c < 4; c++) {
      moment[c - j] += term;
      term = batch->rule->s[i] * term;
    }
  }
  UNROLL
  for (PetscInt c = j; c < 4; c++) y[c] += Scale(taylor[c - j], moment[c - j]);
  AddTransposed(batch->N, batch->rule->integral[j], batch->power[j], u, sigma);
}

static void ValuesTranspose(const BVP4Local *local, PetscInt k, PetscInt j, const PetscScalar u[], PetscScalar states[],
                            PetscScalar sigma[])
{
  const Batch batch = GetBatch(local, k);
  Scalars     y[4];

  Gather(&local->lanes, k, states, y);
  UNROLL
  for (PetscInt c = 0; c < 4; c++)
    if (c == j) AddValues(&batch, c, (const Scalars *)u, y, (Scalars *)sigma);
  Scatter(&local->lanes, k, y, states);
}

static void ResidualTranspose(const BVP4Local *local, PetscInt k, const PetscScalar residual[], PetscScalar states[], PetscScalar values[])
{
  const Batch    batch = GetBatch(local, k);
  const Scalars *r = (const Scalars *)residual;
  Scalars       *sigma = (Scalars *)values, y[4], u[BVP4_MAX_NODES];

  Gather(&local->lanes, k, states, y);
  for (PetscInt i = 0; i < batch.N; i++) sigma[i] -= r[i];
  UNROLL
  for (PetscInt j = 3; j >= 0; j--) {
    if (!(batch.terms & 1U << j)) continue;
    for (PetscInt i = 0; i < batch.N; i++) u[i] = -Mul(batch.a[j * batch.N + i], r[i]);
    AddValues(&batch, j, u, y, sigma);
  }
  Scatter(&local->lanes, k, y, states);
}

static void DropTranspose(const BVP4Local *local, PetscInt k, const PetscScalar drops[], PetscScalar states[], PetscScalar values[])
{
  const Batch       batch = GetBatch(local, k);
  PetscReal *const *total = batch.rule->total;
  Scalars          *sigma = (Scalars *)values, drop[4], y[4];

  Gather(&local->lanes, k, drops, drop);
  Gather(&local->lanes, k, states, y);
  UNROLL
  for (PetscInt j = 1; j < 4; j++) y[j] -= TaylorIncrease(3 - j, (const Scalars[4]){drop[3], drop[2], drop[1], drop[0]}, 2 * batch.h);
  Scatter(&local->lanes, k, y, states);
  UNROLL
  for (PetscInt j = 0; j < 4; j++) drop[j] = Scale(batch.power[j], drop[j]);
  for (PetscInt i = 0; i < batch.N; i++)
    sigma[i] -= total[0][i] * drop[0] + total[1][i] * drop[1] + total[2][i] * drop[2] + total[3][i] * drop[3];
}

static void CompleteTranspose(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar values[], PetscScalar out[])
{
  const Batch    batch = GetBatch(local, k);
  const PetscInt rows = batch.terms || local->form == BVP4_FORM_FORCES ? local->parts * batch.N : 0;
  const Scalars *sigma = (const Scalars *)values;
  Scalars        sum[2][4] = {0}, y[4];

  for (PetscInt i = 0; i < rows; i += 2) {
    FOR_TILE (q, c) sum[q][c] = MulAdd(sigma[i + q], batch.z[4 * (i + q) + c], sum[q][c]);
  }
  Gather(&local->lanes, k, states, y);
  UNROLL
  for (PetscInt c = 0; c < 4; c++) y[c] += sum[0][c] + sum[1][c];
  Scatter(&local->lanes, k, y, out);
}

/* out = L^-T U^-T in, four columns at a time. */
ALWAYS_INLINE void SubstituteTranspose(PetscInt N, const Scalars lu[], const Scalars in[], Scalars out[])
{
  for (PetscInt i = 0; i < N; i += 4) {
    const Scalars *columns = lu + i;
    Scalars        sum[4] = {in[i], in[i + 1], in[i + 2], in[i + 3]};

    for (PetscInt k = 0; k < i; k += 2) {
      FOR_TILE (q, c) sum[c] = MulSub(out[k + q], columns[(k + q) * N + c], sum[c]);
    }
    UNROLL
    for (PetscInt c = 0; c < 4; c++) {
      UNROLL
      for (PetscInt q = 0; q < c; q++) sum[c] = MulSub(sum[q], columns[(i + q) * N + c], sum[c]);
      out[i + c] = sum[c];
    }
  }
  for (PetscInt i = N - 4; i >= 0; i -= 4) {
    const Scalars *columns = lu + i;
    Scalars        sum[4] = {out[i], out[i + 1], out[i + 2], out[i + 3]};

    for (PetscInt k = N - 1; k > i + 3; k -= 2) {
      FOR_TILE (q, c) sum[c] = MulSub(out[k - q], columns[(k - q) * N + c], sum[c]);
    }
    UNROLL
    for (PetscInt c = 3; c >= 0; c--) {
      UNROLL
      for (PetscInt q = 3; q > c; q--) sum[c] = MulSub(sum[q], columns[(i + q) * N + c], sum[c]);
      out[i + c] = sum[c] = Mul(columns[(i + c) * N + c], sum[c]);
    }
  }
}

static void SolveTranspose(const BVP4Local *local, PetscInt k, const PetscScalar in[], PetscScalar out[])
{
  const PetscInt       N = local->rule->N;
  const unsigned char *order = local->order + (size_t)k * N * W;
  Scalars              ordered[BVP4_MAX_NODES];

  if (!(local->flags[k] & BVP4_HAS_TERMS)) {
    memmove(out, in, N * sizeof(Scalars));
    return;
  }
  if (local->flags[k] & BVP4_PIVOTED) {
    for (PetscInt e = 0; e < N * W; e++) LanesOf(ordered)[e] = in[order[e] * W + e % W];
    in = LanesOf(ordered);
  }
  SubstituteTranspose(N, (const Scalars *)BVP4LocalFactors_Private(local, k), (const Scalars *)in, (Scalars *)out);
}

/* slope += J^T u */
static void IntegrateTranspose(const Batch *batch, const Scalars u[], Scalars slope[])
{
  AddTransposed(batch->N, batch->rule->integral[3], batch->h, u, slope);
}

ALWAYS_INLINE void AddValuesForces(const Batch *batch, PetscInt j, const Scalars u[], Scalars y[4], Scalars sigma[])
{
  Scalars sum[2] = {0};

  for (PetscInt i = 0; i < batch->N; i += 2) {
    sum[0] += u[i];
    sum[1] += u[i + 1];
  }
  y[j] += sum[0] + sum[1];
  IntegrateTranspose(batch, u, sigma + j * batch->N);
}

static void ValuesForcesTranspose(const BVP4Local *local, PetscInt k, PetscInt j, const PetscScalar u[], PetscScalar states[],
                                  PetscScalar sigma[])
{
  const Batch batch = GetBatch(local, k);
  Scalars     y[4];

  Gather(&local->lanes, k, states, y);
  AddValuesForces(&batch, j, (const Scalars *)u, y, (Scalars *)sigma);
  Scatter(&local->lanes, k, y, states);
}

static void ResidualForcesTranspose(const BVP4Local *local, PetscInt k, const PetscScalar residual[], PetscScalar states[],
                                    PetscScalar values[])
{
  const Batch    batch = GetBatch(local, k);
  const PetscInt N = batch.N;
  const Scalars *r = (const Scalars *)residual;
  Scalars       *sigma = (Scalars *)values, y[4], u[4][BVP4_MAX_NODES];

  for (PetscInt i = 0; i < 4 * N; i++) sigma[i] -= r[i];
  for (PetscInt i = 0; i < N; i++) {
    u[DEFLECTION][i] = Splat(0);
    u[SLOPE][i] = r[DEFLECTION * N + i];
    u[MOMENT][i] = Mul(batch.a[BVP4_LEADING * N + i], r[SLOPE * N + i]);
    u[SHEAR][i] = r[MOMENT * N + i];
  }
  SubtractTerm(&batch, BVP4_AXIAL, r + MOMENT * N, u[SLOPE]);
  SubtractTerm(&batch, 3, r + SHEAR * N, sigma + MOMENT * N);
  for (PetscInt j = 0; j < 3; j++) SubtractTerm(&batch, j, r + SHEAR * N, u[j]);
  Gather(&local->lanes, k, states, y);
  for (PetscInt j = batch.terms & 1U ? DEFLECTION : SLOPE; j < 4; j++) AddValuesForces(&batch, j, u[j], y, sigma);
  Scatter(&local->lanes, k, y, states);
}

static void DropForcesTranspose(const BVP4Local *local, PetscInt k, const PetscScalar drops[], PETSC_UNUSED PetscScalar states[],
                                PetscScalar sigma[])
{
  const Batch batch = GetBatch(local, k);
  Scalars     drop[4];

  Gather(&local->lanes, k, drops, drop);
  for (PetscInt j = 0; j < 4; j++) {
    const Scalars scaled = Scale(batch.h, drop[j]);

    for (PetscInt i = 0; i < batch.N; i++) ((Scalars *)sigma)[j * batch.N + i] -= batch.rule->w[i] * scaled;
  }
}

/* The steps of IntegrateForces() in reverse. f[MOMENT] first gathers the weights on V - P u' + f2 - s, which is what both the balance and
   MendShear() hold. */
static void IntegrateForcesTranspose(const BVP4Local *local, PetscInt k, const PetscScalar values[], const PetscScalar balances[],
                                     PetscScalar load[], PetscScalar moment_slope[])
{
  const Batch    batch = GetBatch(local, k);
  const PetscInt N = batch.N;
  const Scalars *sigma = (const Scalars *)values, *balance = (const Scalars *)balances;
  const Reals    share = batch.terms & 1U ? ShearShare(&batch) : SplatReal(0);
  Scalars       *f = (Scalars *)load, *s = (Scalars *)moment_slope, u[BVP4_MAX_NODES];

  memcpy(f, sigma, 4 * N * sizeof(*f));
  memset(f + MOMENT * N, 0, N * sizeof(*f));
  if (!AllAtMost(share, SplatReal(0))) {
    AddTransposed(N, batch.rule->derivative, -share / Max(batch.h, SplatReal(4 / PETSC_MAX_REAL)), f + SHEAR * N, f + MOMENT * N);
    for (PetscInt i = 0; i < N; i++) f[SHEAR * N + i] = Scale(SplatReal(1) - share, f[SHEAR * N + i]);
  }
  for (PetscInt i = 0; s && i < N; i++) s[i] = sigma[MOMENT * N + i] - f[MOMENT * N + i];
  if (balance) {
    IntegrateTranspose(&batch, balance, f + SHEAR * N);
    for (PetscInt i = 0; i < N; i++) f[MOMENT * N + i] += balance[i];
  }

  if (batch.terms & 1U) {
    for (PetscInt i = 0; i < N; i++) u[i] = -Mul(batch.a[i], f[SHEAR * N + i]);
    IntegrateTranspose(&batch, u, f + DEFLECTION * N);
  }
  memcpy(u, f + DEFLECTION * N, N * sizeof(*f));
  SubtractTerm(&batch, 1, f + SHEAR * N, u);
  SubtractTerm(&batch, BVP4_AXIAL, f + MOMENT * N, u);
  IntegrateTranspose(&batch, u, f + SLOPE * N);
  if (!s) return;

  for (PetscInt i = 0; i < N; i++) u[i] = Mul(batch.a[BVP4_LEADING * N + i], f[SLOPE * N + i]);
  SubtractTerm(&batch, 2, f + SHEAR * N, u);
  SubtractTerm(&batch, 3, f + SHEAR * N, s);
  IntegrateTranspose(&batch, u, s);
}

static void AddNorm(const BVP4Local *local, PetscInt k, const PetscReal length[], const PetscScalar drops[], const PetscScalar load[],
                    BVP4PerLane *norm)
{
  const PetscInt N = local->rule->N;
  const Reals    width = 2 * ((const Reals *)local->h)[k], l = ((const Reals *)length)[k];
  const Reals    flexibility = local->form == BVP4_FORM_FORCES ? ((const Reals *)local->flexibility)[k] : SplatReal(1);
  const Scalars *f = (const Scalars *)load;
  Scalars        drop[4] = {0};
  Reals          sum[4];

  if (drops) Gather(&local->lanes, k, drops, drop);
  UNROLL
  for (PetscInt j = 0; j < 4; j++) sum[j] = width * Size(drop[j]);
  for (PetscInt j = BVP4FirstPart_Private(local->form); f && j < 4; j++, f += N)
    for (PetscInt i = 0; i < N; i += 4) sum[j] += (Size(f[i]) + Size(f[i + 1])) + (Size(f[i + 2]) + Size(f[i + 3]));
  PER_LANE(*norm) += sum[3] + l * (sum[2] + l * flexibility * (sum[1] + l * sum[0]));
}
