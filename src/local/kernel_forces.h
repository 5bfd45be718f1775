/* The kernel in forces. With J the integration from the left end, r = 1 / c, and a2, a3 and f1 divided by c, the slopes follow from s = M':

     M = y2 + J s,    u'' = r M + f1,    u' = y1 + J u'',    u = y0 + J (u' + f0),
     V' = f3 - a0 u - a1 u' - a2 M - a3 s,    V = y3 + J V'.

   What is left is s = V - P u' + f2, which is A s = (its right side for s = 0). f0 is zero but in a residual. */
#pragma once

#include "local/kernel_factor.h"
#include "local/kernel_measure.h"

/* The parts, each the slope of that component. */
enum {
  DEFLECTION,
  SLOPE,
  MOMENT,
  SHEAR
};

static int DivideForces(BVP4Local *local, PetscInt k, PetscReal longest, PetscReal length[])
{
  const PetscInt N = local->rule->N;
  Scalars       *a = (Scalars *)local->a + BVP4_TERMS * (size_t)k * N;
  Reals          lowest = SplatReal(0), highest = lowest, total = lowest, mean[BVP4_TERMS], frozen[4];
  unsigned       flags = 0;

  for (PetscInt j = 0; j < BVP4_TERMS; j++) mean[j] = SplatReal(0);
  for (PetscInt i = 0; i < local->rule->n; i++) {
    const Scalars c = a[BVP4_LEADING * N + i], r = Inverse(c);

    lowest = Min(lowest, IfReal(c));
    highest = Max(highest, IfReal(c));
    total += Size(Mul(r, c));
    a[BVP4_LEADING * N + i] = r;
    a[2 * N + i] = Mul(r, a[2 * N + i]);
    a[3 * N + i] = Mul(r, a[3 * N + i]);
    for (PetscInt j = 0; j < BVP4_TERMS; j++) mean[j] += local->rule->w[i] / 2 * Size(a[j * N + i]);
  }
  for (PetscInt j = 0; j < BVP4_TERMS; j++) {
    if (!AllAtMost(mean[j], SplatReal(0))) flags |= 1U << j;
    total += mean[j];
  }
  local->flags[k] = (unsigned char)(flags & BVP4_HAS_TERMS);
  ((Reals *)local->flexibility)[k] = mean[BVP4_LEADING];
  frozen[0] = mean[0] * mean[BVP4_LEADING];
  frozen[1] = mean[1] * mean[BVP4_LEADING];
  frozen[2] = mean[2] + mean[BVP4_AXIAL] * mean[BVP4_LEADING];
  frozen[3] = mean[3];
  *(Reals *)length = Length(frozen, ((const Reals *)local->h)[k], longest);
  return Seen(lowest, highest, total);
}

/* u = y + J slope, where a NULL slope is zero. */
static void Integrate(const Batch *batch, Scalars y, const Scalars slope[], Scalars u[])
{
  const PetscInt N = batch->N;

  for (PetscInt i = 0; i < N; i += 4) {
    const PetscReal *rows = batch->rule->integral[3] + i * N;
    Scalars          sum[2][4] = {0};

    for (PetscInt c = 0; slope && c < N; c += 2) {
      FOR_TILE (q, r) sum[q][r] += rows[r * N + c + q] * slope[c + q];
    }
    UNROLL
    for (PetscInt r = 0; r < 4; r++) u[i + r] = y + Scale(batch->h, sum[0][r] + sum[1][r]);
  }
}

/* out -= a_j u */
ALWAYS_INLINE void SubtractTerm(const Batch *batch, PetscInt j, const Scalars u[], Scalars out[])
{
  for (PetscInt i = 0; batch->terms & 1U << j && i < batch->N; i++) out[i] -= Mul(batch->a[j * batch->N + i], u[i]);
}

/* Where the foundation outweighs the beam at the spacing of the nodes, f3 and a0 u cancel, and leave V' no digits. V' is then better
   taken from V = s + P u' - f2. Both are exact, so the share of the second goes from 0 to 1 as that ratio goes from 1 to 2. */
static Reals ShearShare(const Batch *batch)
{
  const PetscInt N = batch->N, n = batch->rule->n;
  const Scalars *a = batch->a + n / 2;
  const Reals    d = batch->h / SplatReal(n * n), r = Size(a[BVP4_LEADING * N]);
  const Reals    beam = SplatReal(1) + d * (Size(a[3 * N]) + d * (Size(a[2 * N]) + r * (Size(a[BVP4_AXIAL * N]) + d * Size(a[N]))));

  return Max(Min(SplatReal(1), Size(a[0]) * r * d * d * d * d / beam - SplatReal(1)), SplatReal(0));
}

static void MendShear(const Batch *batch, Scalars y, const Scalars s[], const Scalars slope[], Scalars sigma[])
{
  const PetscInt N = batch->N, n = batch->rule->n;
  const Reals    share = ShearShare(batch);
  Scalars        rise[BVP4_MAX_NODES];

  if (AllAtMost(share, SplatReal(0))) return;
  for (PetscInt i = 0; i < N; i++) rise[i] = s[i] + Mul(batch->a[BVP4_AXIAL * N + i], slope[i]) - sigma[MOMENT * N + i] - y;
  for (PetscInt i = 0; i < n; i++) {

    const Scalars derivative = Dot(N, batch->rule->derivative + i * N, rise, 1);

    sigma[SHEAR * N + i] =
      Scale(SplatReal(1) - share, sigma[SHEAR * N + i]) + Scale(share / Max(batch->h, SplatReal(4 / PETSC_MAX_REAL)), derivative);
  }
}

static void IntegrateForces(const BVP4Local *local, PetscInt k, PetscInt unit, const PetscScalar f[], const PetscScalar moment_slope[],
                            PetscScalar values[], PetscScalar balances[])
{
  const Batch    batch = GetBatch(local, k);
  const PetscInt N = batch.N;
  const Scalars *s = (const Scalars *)moment_slope;
  Scalars       *sigma = (Scalars *)values, *balance = (Scalars *)balances, u[BVP4_MAX_NODES], slope[BVP4_MAX_NODES];

  if (f) memmove(sigma, f, 4 * N * sizeof(*sigma));
  else memset(sigma, 0, 4 * N * sizeof(*sigma));
  Integrate(&batch, Splat(unit == MOMENT), s, u);
  for (PetscInt i = 0; i < N; i++) sigma[SLOPE * N + i] += Mul(batch.a[BVP4_LEADING * N + i], u[i]);
  SubtractTerm(&batch, 2, u, sigma + SHEAR * N);
  if (s) SubtractTerm(&batch, 3, s, sigma + SHEAR * N);

  Integrate(&batch, Splat(unit == SLOPE), sigma + SLOPE * N, slope);
  for (PetscInt i = 0; i < N; i++) sigma[DEFLECTION * N + i] += slope[i];
  SubtractTerm(&batch, 1, slope, sigma + SHEAR * N);

  if (batch.terms & 1U) Integrate(&batch, Splat(unit == DEFLECTION), sigma + DEFLECTION * N, u);
  SubtractTerm(&batch, 0, u, sigma + SHEAR * N);

  if (balance) {
    Integrate(&batch, Splat(unit == SHEAR), sigma + SHEAR * N, balance);
    for (PetscInt i = 0; i < N; i++) balance[i] += sigma[MOMENT * N + i];
    SubtractTerm(&batch, BVP4_AXIAL, slope, balance);
  } else if (s && batch.terms & 1U) MendShear(&batch, Splat(unit == SHEAR), s, slope, sigma);
  for (PetscInt i = 0; i < N; i++) sigma[MOMENT * N + i] = s ? s[i] : Splat(0);
}

static void AssembleForces(const BVP4Local *local, PetscInt k, PetscScalar entries[])
{
  const PetscInt N = local->rule->N;
  Scalars       *A = (Scalars *)entries, s[BVP4_MAX_NODES], balance[BVP4_MAX_NODES], work[4 * BVP4_MAX_NODES];

  for (PetscInt c = 0; c < N; c++) {
    for (PetscInt i = 0; i < N; i++) s[i] = Splat(i == c);
    IntegrateForces(local, k, -1, NULL, LanesOf(s), LanesOf(work), LanesOf(balance));
    for (PetscInt i = 0; i < N; i++) A[i * N + c] = s[i] - balance[i];
  }
}

static void FactorForces(BVP4Local *local, PetscInt k)
{
  Scalars *lu = (Scalars *)BVP4LocalFactors_Private(local, k);

  if (!(local->flags[k] & BVP4_HAS_TERMS)) return;
  AssembleForces(local, k, LanesOf(lu));
  Eliminate(local, k, lu);
}

/* The increase of a component over the panel, for slopes that are `stride` apart. */
ALWAYS_INLINE Scalars Increase(const Batch *batch, const Scalars slopes[], PetscInt stride)
{
  return Scale(batch->h, Dot(batch->N, batch->rule->w, slopes, stride));
}

static void TransferForces(const BVP4Local *local, PetscInt k, PetscScalar T[])
{
  const Batch batch = GetBatch(local, k);

  for (PetscInt j = 0; j < 4; j++)
    for (PetscInt c = 0; c < 4; c++) ((Scalars *)T)[4 * j + c] = Splat(j == c) + Increase(&batch, batch.z + 4 * j * batch.N + c, 4);
}

static void DropForces(const BVP4Local *local, PetscInt k, PETSC_UNUSED const PetscScalar states[], const PetscScalar sigma[],
                       PetscScalar drops[])
{
  const Batch batch = GetBatch(local, k);
  Scalars     drop[4];

  for (PetscInt j = 0; j < 4; j++) drop[j] = -Increase(&batch, (const Scalars *)sigma + j * batch.N, 1);
  Scatter(&local->lanes, k, drop, drops);
}

static void ValuesForces(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar sigma[], PetscInt j,
                         PetscScalar u[])
{
  const Batch batch = GetBatch(local, k);
  Scalars     y[4];

  Gather(&local->lanes, k, states, y);
  Integrate(&batch, y[j], (const Scalars *)sigma + j * batch.N, (Scalars *)u);
}

/* Sets y to the state, and u to each component at the nodes. */
static void Components(const BVP4Local *local, PetscInt k, const PetscScalar states[], const Scalars sigma[], Scalars y[4],
                       Scalars u[4][BVP4_MAX_NODES])
{
  const Batch batch = GetBatch(local, k);

  Gather(&local->lanes, k, states, y);
  for (PetscInt j = 0; j < 4; j++) Integrate(&batch, y[j], sigma + j * batch.N, u[j]);
}

static void ResidualForces(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar values[],
                           const PetscScalar f[], PetscScalar residual[])
{
  const Batch    batch = GetBatch(local, k);
  const PetscInt N = batch.N;
  const Scalars *sigma = (const Scalars *)values;
  Scalars       *r = (Scalars *)residual, y[4], u[4][BVP4_MAX_NODES];

  Components(local, k, states, sigma, y, u);
  for (PetscInt i = 0; i < 4 * N; i++) r[i] = ((const Scalars *)f)[i] - sigma[i];
  for (PetscInt i = 0; i < N; i++) {
    r[DEFLECTION * N + i] += u[SLOPE][i];
    r[SLOPE * N + i] += Mul(batch.a[BVP4_LEADING * N + i], u[MOMENT][i]);
    r[MOMENT * N + i] += u[SHEAR][i];
  }
  SubtractTerm(&batch, BVP4_AXIAL, u[SLOPE], r + MOMENT * N);
  SubtractTerm(&batch, 3, sigma + MOMENT * N, r + SHEAR * N);
  for (PetscInt j = 0; j < 3; j++) SubtractTerm(&batch, j, u[j], r + SHEAR * N);
}

ALWAYS_INLINE void RaiseComponent(PetscInt j, Reals h, Reals slope, Scalars y, BVP4LaneSizes *sizes)
{
  Raise(&sizes->y[j], Max(RISE * h * slope, Size(y)));
  PER_LANE(sizes->check) += 0 * (slope + Size(y));
}

static void RoughSizesForces(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar sigma[],
                             BVP4LaneSizes *sizes)
{
  const Batch batch = GetBatch(local, k);
  Scalars     y[4];

  Gather(&local->lanes, k, states, y);
  for (PetscInt j = 0; j < 4; j++) RaiseComponent(j, batch.h, Largest(batch.N, (const Scalars *)sigma + j * batch.N), y[j], sizes);
}

static void UpdateForces(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar changes[],
                         const PetscScalar step[], PetscScalar sigma[], BVP4LaneSizes sizes[2])
{
  const Batch    batch = GetBatch(local, k);
  const PetscInt N = batch.N;
  Scalars        y[4], dy[4];

  Gather(&local->lanes, k, changes, dy);
  Gather(&local->lanes, k, states, y);
  for (PetscInt j = 0; j < 4; j++) {
    Reals largest[2];

    AddStep(N, batch.z + 4 * j * N, dy, (const Scalars *)step + j * N, (Scalars *)sigma + j * N, largest);
    RaiseComponent(j, batch.h, largest[0], y[j], &sizes[0]);
    RaiseComponent(j, batch.h, largest[1], dy[j], &sizes[1]);
  }
}

static void SizesForces(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar sigma[], BVP4LaneSizes *sizes)
{
  const Batch batch = GetBatch(local, k);
  Scalars     y[4], u[4][BVP4_MAX_NODES];

  Components(local, k, states, (const Scalars *)sigma, y, u);
  for (PetscInt j = 0; j < 4; j++) {
    Raise(&sizes->y[j], Max(Largest(batch.N, u[j]), Size(y[j])));
    PER_LANE(sizes->check) += 0 * Size(u[j][0]);
  }
  for (PetscInt i = 0; i < batch.N; i++) Raise(&sizes->bending, Size(Mul(batch.a[BVP4_LEADING * batch.N + i], u[MOMENT][i])));
}

static void MeasureForces(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar values[], const PetscScalar f[],
                          BVP4Measures *out)
{
  const Batch    batch = GetBatch(local, k);
  const PetscInt N = batch.N;
  const Scalars *sigma = (const Scalars *)values;
  Scalars        y[4], u[4][BVP4_MAX_NODES];
  Reals          largest[BVP4_TERMS], frozen[4];

  Components(local, k, states, sigma, y, u);
  BeginParts(local, sigma, (const Scalars *)f, out);
  for (PetscInt j = 0; j < BVP4_TERMS; j++) {
    AddTerm(batch.rule, BVP4TermEquation_Private(j), batch.a + j * N, j == 3 ? sigma + MOMENT * N : u[BVP4TermComponent_Private(j)], out);
    largest[j] = Largest(N, batch.a + j * N);
  }
  for (PetscInt i = 0; i < N; i++) {
    ((Reals *)out->terms)[DEFLECTION * N + i] += Size(u[SLOPE][i]);
    ((Reals *)out->terms)[MOMENT * N + i] += Size(u[SHEAR][i]);
  }
  EndParts(local, k, sigma, out);

  PER_LANE(out->growth) = SplatReal(0);
  for (PetscInt j = 0; j < 4; j++) {
    for (PetscInt i = 0; i < N; i++) ((Scalars *)out->dual)[j * N + i] = j % 2 ? u[3 - j][i] : -u[3 - j][i];
    PER_LANE(out->size[j]) = Max(Largest(N, u[j]), Size(y[j]));
    PER_LANE(out->spread[j]) = Size(y[j]);
    Raise(&out->growth, Size(Splat(1) + Increase(&batch, batch.z + 4 * j * N + j, 4)));
  }
  PER_LANE(out->curvature) = Largest(N, sigma + SLOPE * N);
  PER_LANE(out->flexibility) = largest[BVP4_LEADING];
  frozen[0] = largest[0] * largest[BVP4_LEADING];
  frozen[1] = largest[1] * largest[BVP4_LEADING];
  frozen[2] = largest[2] + largest[BVP4_AXIAL] * largest[BVP4_LEADING];
  frozen[3] = largest[3];
  MeasureStiffness(&batch, frozen, out);
}
