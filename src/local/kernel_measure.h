/* Sizes of a solution and signs of its error. */
#pragma once

#include "local/kernel_apply.h"

#define PER_LANE(x) (*(Reals *)(x).lane)

ALWAYS_INLINE Reals Largest(PetscInt N, const Scalars values[])
{
  Reals even = SplatReal(0), odd = even;

  for (PetscInt i = 0; i < N; i += 2) {
    even = Max(even, Size(values[i]));
    odd = Max(odd, Size(values[i + 1]));
  }
  return Max(even, odd);
}

ALWAYS_INLINE Scalars Dot(PetscInt N, const PetscReal row[], const Scalars values[], PetscInt stride)
{
  Scalars even = Splat(0), odd = even;

  for (PetscInt i = 0; i < N; i += 2) {
    even += row[i] * values[i * stride];
    odd += row[i + 1] * values[(i + 1) * stride];
  }
  return even + odd;
}

/* Each derivative is taken to be at least h / 4 times the next, which gives the middle of a clamped panel to a factor of 2. */
ALWAYS_INLINE void RaiseRoughly(Reals h, Reals next, const Scalars y[4], BVP4PerLane size[5])
{
  Reals sum = next;

  UNROLL
  for (PetscInt j = 3; j >= 0; j--) {
    next = Max((PetscReal)0.25 * h * next, Size(y[j]));
    PER_LANE(size[j]) = Max(PER_LANE(size[j]), next);
    sum += next;
  }
  PER_LANE(size[4]) += 0 * sum;
}

static void RoughSizes(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar sigma[], BVP4PerLane size[5])
{
  Scalars y[4];

  Gather(&local->lanes, k, states, y);
  RaiseRoughly(((const Reals *)local->h)[k], Largest(local->rule->N, (const Scalars *)sigma), y, size);
}

static void Update(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar changes[], const PetscScalar step[],
                   PetscScalar values[], BVP4PerLane size[10])
{
  const Batch batch = GetBatch(local, k);
  Scalars    *sigma = (Scalars *)values, y[4], dy[4];
  Reals       largest = SplatReal(0), largest_step = largest;

  Gather(&local->lanes, k, changes, dy);
  for (PetscInt i = 0; i < batch.N; i++) {
    const Scalars *z = batch.z + 4 * i;
    const Scalars  change = (step ? ((const Scalars *)step)[i] : Splat(0)) + (z[0] * dy[0] + z[1] * dy[1] + z[2] * dy[2] + z[3] * dy[3]);

    sigma[i] += change;
    largest = Max(largest, Size(sigma[i]));
    largest_step = Max(largest_step, Size(change));
  }
  Gather(&local->lanes, k, states, y);
  RaiseRoughly(batch.h, largest, y, size);
  RaiseRoughly(batch.h, largest_step, dy, size + 5);
}

static void Sizes(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar sigma[], BVP4PerLane size[5])
{
  Scalars y[4], u[BVP4_MAX_NODES];

  Gather(&local->lanes, k, states, y);
  for (PetscInt j = 0; j < 4; j++) {
    Values(local, k, states, sigma, j, LanesOf(u));
    PER_LANE(size[j]) = Max(PER_LANE(size[j]), Max(Largest(local->rule->N, u), Size(y[j])));
    PER_LANE(size[4]) += 0 * Size(u[0]);
  }
}

/* Adds a term of the equation, data times u, or the data alone. The slope is that toward the next node, still to be scaled. */
ALWAYS_INLINE void AddTerm(PetscInt n, const Scalars data[], const Scalars u[], Reals terms[], Reals jitter[])
{
  for (PetscInt i = 0; i < n; i++) {
    const Reals size = u ? Size(u[i]) : SplatReal(1);

    terms[i] += Size(data[i]) * size;
    if (i + 1 < n) jitter[i] += Size(data[i + 1] - data[i]) * size;
  }
}

static void MeasureTerms(const BVP4Local *local, PetscInt k, const PetscScalar states[], const Scalars sigma[], const Scalars f[],
                         BVP4Measures *out)
{
  const Batch    batch = GetBatch(local, k);
  const PetscInt n = batch.rule->n;
  const Reals    left = ((const Reals *)local->left)[k], inverse = 1 / Max(batch.h, SplatReal(BVP4_TINY));
  Reals         *terms = (Reals *)out->node_terms, *jitter = (Reals *)out->node_jitter;
  Scalars       *u = (Scalars *)out->u;

  for (PetscInt i = 0; i < batch.N; i++) {
    terms[i] = Size(sigma[i]);
    jitter[i] = SplatReal(0);
  }
  if (f) AddTerm(n, f, NULL, terms, jitter);
  for (PetscInt j = 3; j >= 0; j--) {
    Values(local, k, states, (const PetscScalar *)sigma, j, out->u);
    PER_LANE(out->size[j]) = Largest(batch.N, u);
    if (batch.terms & 1U << j) AddTerm(n, batch.a + j * batch.N, u, terms, jitter);
  }
  PER_LANE(out->terms) = PER_LANE(out->jitter) = SplatReal(0);
  for (PetscInt i = 0; i < n; i++) {
    const PetscReal *s = batch.rule->s + i;

    if (i + 1 < n) jitter[i] *= Min(Size(left + batch.h * s[0]) * inverse, SplatReal(1 / PETSC_MACHINE_EPSILON)) * (1 / (s[1] - s[0]));
    else jitter[i] = jitter[i - 1];
    PER_LANE(out->terms) = Max(PER_LANE(out->terms), terms[i]);
    PER_LANE(out->jitter) = Max(PER_LANE(out->jitter), jitter[i]);
  }
}

static void MeasureOperator(const Batch *batch, BVP4Measures *out)
{
  const Reals reach = batch->h * ((PetscReal)0.5 / batch->rule->n);
  Reals       largest[4], gain = SplatReal(0), growth = gain;

  for (PetscInt j = 0; j < 4; j++) {
    largest[j] = Largest(batch->N, batch->a + j * batch->N);
    gain = (gain + largest[j]) * reach;
    growth = Max(growth, Size(1 + batch->power[j] * Dot(batch->N, batch->rule->total[j], batch->z + j, 4)));
  }
  PER_LANE(out->gain) = 1 + gain;
  PER_LANE(out->growth) = growth;
  PER_LANE(out->stiffness) = 2 * batch->h * PowerOfTwo(RateExponent(largest));
}

static void Measure(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar values[], const PetscScalar f[],
                    BVP4Measures *out)
{
  const Batch      batch = GetBatch(local, k);
  const PetscInt   n = batch.rule->n, N = batch.N;
  const PetscReal *last = batch.rule->legendre + (n - 2) * N, *half = batch.rule->legendre + (n / 2 - 2) * N;
  const Scalars   *sigma = (const Scalars *)values;
  Scalars          y[4];

  MeasureTerms(local, k, states, sigma, (const Scalars *)f, out);
  MeasureOperator(&batch, out);
  Gather(&local->lanes, k, states, y);
  for (PetscInt j = 0; j < 4; j++) y[j] = Size(y[j]);
  UNROLL
  for (PetscInt j = 0; j < 4; j++) {
    PER_LANE(out->size[j]) = Max(PER_LANE(out->size[j]), Size(y[j]));
    PER_LANE(out->spread[j]) = Size(y[j] + TaylorIncrease(j, y, 2 * batch.h));
  }
  /* Two coefficients each, since symmetry can remove one. */
  PER_LANE(out->tail) = Max(Size(Dot(N, last, sigma, 1)), Size(Dot(N, last + N, sigma, 1)));
  PER_LANE(out->middle) = Max(Size(Dot(N, half, sigma, 1)), Size(Dot(N, half + N, sigma, 1)));
  for (PetscInt end = 0; end < 2; end++) *(Scalars *)out->ends[end] = Dot(N, batch.rule->end[end], sigma, 1);
}

/* u[v][j] = u^(j) at the two vectors of points x[v]. */
ALWAYS_INLINE void SumSeries(const BVP4Series *series, const PetscReal rising[], const Reals x[2], Scalars u[2][5])
{
  Reals t[2], P[2], before[2];

  UNROLL
  for (PetscInt v = 0; v < 2; v++) {
    t[v] = (x[v] - series->left) * (1 / series->h) - 1;
    P[v] = SplatReal(1);
    before[v] = SplatReal(0);
    UNROLL
    for (PetscInt j = 0; j < 5; j++) u[v][j] = Splat(0);
  }
  for (PetscInt k = 0; k < series->n + 4; k++) {
    UNROLL
    for (PetscInt v = 0; v < 2; v++) {
      const Reals product = t[v] * P[v], next = product + rising[k] * (product - before[v]);

      UNROLL
      for (PetscInt j = 0; j < 5; j++) u[v][j] += series->c[j][k] * P[v];
      before[v] = P[v];
      P[v] = next;
    }
  }
}

static int Between(const BVP4Series *series, const PetscReal allowed[6], BVP4Samples *samples, PetscReal *largest)
{
  const PetscReal reach = series->h / series->n;
  Reals           lowest = SplatReal(0), highest = lowest, sum = lowest, worst = lowest;
  PetscReal       rising[BVP4_MAX_NODES + 4];

  for (PetscInt k = 0; k < series->n + 4; k++) rising[k] = (PetscReal)k / (k + 1);
  for (PetscInt first = 0; first * W < samples->count; first += 2) {
    Scalars u[2][5];

    SumSeries(series, rising, (const Reals *)samples->x + first, u);
    UNROLL
    for (PetscInt v = 0; v < 2; v++) {
      const Scalars a4 = ((const Scalars *)samples->a[4])[first + v], inverse = 1 / a4;
      const Scalars load = ((const Scalars *)samples->f)[first + v];
      Scalars       residual = load;
      Reals         slack = Size(residual) * allowed[5], gain = SplatReal(0), excess;

      UNROLL
      for (PetscInt j = 0; j < 5; j++) {
        const Scalars a = ((const Scalars *)samples->a[j])[first + v];

        residual -= a * u[v][j];
        slack += Size(a) * allowed[j];
        gain = gain * reach + Size(a);
      }
      ((Scalars *)samples->residual)[first + v] = residual * inverse;
      ((Reals *)samples->excess)[first + v] = excess = (Size(residual) - slack) / gain;
      worst = Max(excess, worst);
      lowest = Min(lowest, IfReal(a4));
      highest = Max(highest, IfReal(a4));
      sum += 0 * gain + Size(load * inverse);
    }
  }
  for (PetscInt l = 0; l < W; l++) *largest = PetscMax(*largest, LANE(worst, l));
  return Seen(lowest, highest, sum);
}
