/* Sizes of a solution in derivatives, and signs of its error. */
#pragma once

#include "local/kernel_apply.h"

#define PER_LANE(x) (*(Reals *)(x).lane)

/* A function is taken to be at least this times h times its slope, which gives the middle of a clamped panel to a factor of 2. */
#define RISE ((PetscReal)0.25)

ALWAYS_INLINE void Raise(BVP4PerLane *largest, Reals value)
{
  PER_LANE(*largest) = Max(PER_LANE(*largest), value);
}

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

ALWAYS_INLINE void RaiseRoughly(Reals h, Reals next, const Scalars y[4], BVP4LaneSizes *sizes)
{
  Reals sum = next;

  UNROLL
  for (PetscInt j = 3; j >= 0; j--) {
    next = Max(RISE * h * next, Size(y[j]));
    Raise(&sizes->y[j], next);
    sum += next;
  }
  PER_LANE(sizes->check) += 0 * sum;
}

static void RoughSizes(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar sigma[], BVP4LaneSizes *sizes)
{
  Scalars y[4];

  Gather(&local->lanes, k, states, y);
  RaiseRoughly(((const Reals *)local->h)[k], Largest(local->rule->N, (const Scalars *)sigma), y, sizes);
}

/* Adds step + Z dy to N values of sigma. Sets largest[0] to the largest of the new values, and largest[1] to that of the changes. */
ALWAYS_INLINE void AddStep(PetscInt N, const Scalars Z[], const Scalars dy[4], const Scalars step[], Scalars sigma[], Reals largest[2])
{
  largest[0] = largest[1] = SplatReal(0);
  for (PetscInt i = 0; i < N; i++) {
    const Scalars change = (step ? step[i] : Splat(0)) + RowTimesState(Z + 4 * i, dy);

    sigma[i] += change;
    largest[0] = Max(largest[0], Size(sigma[i]));
    largest[1] = Max(largest[1], Size(change));
  }
}

static void Update(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar changes[], const PetscScalar step[],
                   PetscScalar sigma[], BVP4LaneSizes sizes[2])
{
  const Batch batch = GetBatch(local, k);
  Scalars     y[4], dy[4];
  Reals       largest[2];

  Gather(&local->lanes, k, changes, dy);
  AddStep(batch.N, batch.z, dy, (const Scalars *)step, (Scalars *)sigma, largest);
  Gather(&local->lanes, k, states, y);
  RaiseRoughly(batch.h, largest[0], y, &sizes[0]);
  RaiseRoughly(batch.h, largest[1], dy, &sizes[1]);
}

/* The states and four nodes, spread over the panel, show the size of a function that has no more waves than the panel can hold. */
static void Sizes(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar sigma[], BVP4LaneSizes *sizes)
{
  const Batch    batch = GetBatch(local, k);
  const PetscInt n = local->rule->n, stride = PetscMax(1, n / 6);
  Scalars        y[4], u[4];

  Gather(&local->lanes, k, states, y);
  for (PetscInt j = 0; j < 4; j++) {
    FourValues(&batch, y, (const Scalars *)sigma, j, (n - 3 * stride) / 2, stride, u);
    Raise(&sizes->y[j], Max(Largest(4, u), Size(y[j])));
    PER_LANE(sizes->check) += 0 * Size(u[0]);
  }
  sizes->bending = sizes->y[2];
}

/* The next node toward the middle. The outer one would overstate the slope of data that is infinite at that end of the panel. */
ALWAYS_INLINE PetscInt InnerNeighbour(PetscInt n, PetscInt i)
{
  return 2 * i < n ? i + 1 : i - 1;
}

/* Adds a term to the equation of a part: data times u, or with a NULL u the data alone. Its jitter is so far the change of the data
   toward the node's inner neighbour. */
ALWAYS_INLINE void AddTerm(const BVP4Rule *rule, PetscInt part, const Scalars data[], const Scalars u[], BVP4Measures *out)
{
  Reals *terms = (Reals *)out->terms + part * rule->N, *jitter = (Reals *)out->jitter + part * rule->N;

  for (PetscInt i = 0; i < rule->n; i++) {
    const Reals size = u ? Size(u[i]) : SplatReal(1);

    terms[i] += Size(data[i]) * size;
    jitter[i] += Size(data[InnerNeighbour(rule->n, i)] - data[i]) * size;
  }
}

/* Begins the measures of each part with its slope and its load. */
static void BeginParts(const BVP4Local *local, const Scalars sigma[], const Scalars f[], BVP4Measures *out)
{
  const PetscInt N = local->rule->N;

  for (PetscInt i = 0; i < local->parts * N; i++) {
    ((Reals *)out->terms)[i] = Size(sigma[i]);
    ((Reals *)out->jitter)[i] = SplatReal(0);
  }
  for (PetscInt part = 0; part < local->parts; part++) AddTerm(local->rule, part, f + part * N, NULL, out);
}

/* Ends them, once all terms are added. Each tail is of two coefficients, since symmetry can remove one. */
static void EndParts(const BVP4Local *local, PetscInt k, const Scalars sigma[], BVP4Measures *out)
{
  const BVP4Rule  *rule = local->rule;
  const PetscInt   n = rule->n, N = rule->N;
  const PetscReal *last = rule->legendre + (n - 2) * N, *half = rule->legendre + (n / 2 - 2) * N;
  const Reals      left = ((const Reals *)local->left)[k], h = ((const Reals *)local->h)[k], inverse = 1 / Max(h, SplatReal(BVP4_TINY));

  for (PetscInt part = 0; part < local->parts; part++, sigma += N) {
    Reals *terms = (Reals *)out->terms + part * N, *jitter = (Reals *)out->jitter + part * N;

    PER_LANE(out->part[part].terms) = PER_LANE(out->part[part].jitter) = SplatReal(0);
    for (PetscInt i = 0; i < n; i++) {
      const PetscReal gap = PetscAbsReal(rule->s[InnerNeighbour(n, i)] - rule->s[i]);
      const Reals     distance = h * rule->s[i]; /* it is rounded too, which counts at a node near 0 */

      jitter[i] *= Min(Max(Abs(left + distance), distance) * inverse, SplatReal(1 / PETSC_MACHINE_EPSILON)) * (1 / gap);
      Raise(&out->part[part].terms, terms[i]);
      Raise(&out->part[part].jitter, jitter[i]);
    }
    PER_LANE(out->part[part].tail) = Max(Size(Dot(N, last, sigma, 1)), Size(Dot(N, last + N, sigma, 1)));
    PER_LANE(out->part[part].middle) = Max(Size(Dot(N, half, sigma, 1)), Size(Dot(N, half + N, sigma, 1)));
  }
}

/* `frozen` has the largest coefficients of the frozen equation. */
ALWAYS_INLINE void MeasureStiffness(const Batch *batch, const Reals frozen[4], BVP4Measures *out)
{
  const Reals reach = batch->h * ((PetscReal)0.5 / batch->rule->n);

  PER_LANE(out->gain) = 1 + (((frozen[0] * reach + frozen[1]) * reach + frozen[2]) * reach + frozen[3]) * reach;
  PER_LANE(out->stiffness) = 2 * batch->h * PowerOfTwo(RateExponent(frozen));
}

static void Measure(const BVP4Local *local, PetscInt k, const PetscScalar states[], const PetscScalar sigma[], const PetscScalar f[],
                    BVP4Measures *out)
{
  const Batch    batch = GetBatch(local, k);
  const PetscInt N = batch.N;
  Scalars        y[4], *u = (Scalars *)out->dual;
  Reals          frozen[4];

  BeginParts(local, (const Scalars *)sigma, (const Scalars *)f, out);
  Gather(&local->lanes, k, states, y);
  for (PetscInt j = 0; j < 4; j++) y[j] = AsScalars(Size(y[j]));
  PER_LANE(out->growth) = SplatReal(0);
  for (PetscInt j = 3; j >= 0; j--) { /* u comes last, and stays */
    Values(local, k, states, sigma, j, out->dual);
    if (batch.terms & 1U << j) AddTerm(batch.rule, 0, batch.a + j * N, u, out);
    PER_LANE(out->size[j]) = Max(Largest(N, u), Size(y[j]));
    PER_LANE(out->spread[j]) = Size(y[j] + TaylorIncrease(j, y, 2 * batch.h));
    frozen[j] = Largest(N, batch.a + j * N);
    Raise(&out->growth, Size(Splat(1) + Scale(batch.power[j], Dot(N, batch.rule->total[j], batch.z + j, 4))));
  }
  out->curvature = out->size[2];
  PER_LANE(out->flexibility) = SplatReal(1);
  MeasureStiffness(&batch, frozen, out);
  EndParts(local, k, (const Scalars *)sigma, out);
}
