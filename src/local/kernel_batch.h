/* A batch of panels as vectors, and its samples. */
#pragma once

#include "local/local.h"
#include "panel/vector.h"

#define LEAST_EXPONENT (-160) /* of a length, whose sixth power must be a normal number */
#define NEAR_IDENTITY  0.25   /* a bound on the norm of A - I, within which a solve with A is as accurate as a product */

typedef struct {
  Reals           h, power[4]; /* power[j] = h^(4-j) */
  const BVP4Rule *rule;
  Scalars        *a, *z;
  PetscInt        N;
  unsigned        terms;
} Batch;

ALWAYS_INLINE Batch GetBatch(const BVP4Local *local, PetscInt k)
{
  const PetscInt N = local->rule->N;
  const Reals    h = ((const Reals *)local->h)[k], square = h * h;

  return (Batch){.rule = local->rule,
                 .N = N,
                 .terms = local->flags[k] & BVP4_HAS_TERMS,
                 .h = h,
                 .power = {square * square, square * h, square, h},
                 .a = (Scalars *)local->a + (size_t)k * local->terms * N,
                 .z = (Scalars *)local->z + 4 * (size_t)k * local->parts * N};
}

/* sum_{k>j} y[k] d^(k-j) / (k-j)!: what the state adds to u^(j) over the distance d. */
ALWAYS_INLINE Scalars TaylorIncrease(PetscInt j, const Scalars y[4], Reals d)
{
  const PetscReal half = 0.5, third = (PetscReal)1 / 3;

  if (j == 3) return Splat(0);
  if (j == 2) return Scale(d, y[3]);
  if (j == 1) return Scale(d, y[2] + Scale(half * d, y[3]));
  return Scale(d, y[1] + Scale(half * d, y[2] + Scale(third * d, y[3])));
}

/* The exponent of the largest |a_j|^(1/(4-j)): of the fastest rate at which solutions can vary. */
ALWAYS_INLINE Reals RateExponent(const Reals largest[4])
{
  return Max(Max(Exponent(largest[0]) * (PetscReal)0.25, Exponent(largest[1]) * ((PetscReal)1 / 3)),
             Max(Exponent(largest[2]) * (PetscReal)0.5, Exponent(largest[3])));
}

ALWAYS_INLINE int Seen(Reals lowest, Reals highest, Reals sum)
{
  return (AllAtMost(SplatReal(0), lowest) ? 0 : BVP4_SEEN_NEGATIVE) | (AllAtMost(highest, SplatReal(0)) ? 0 : BVP4_SEEN_POSITIVE) |
         (AllAtMost(sum, SplatReal(PETSC_MAX_REAL)) ? 0 : BVP4_SEEN_INFINITE);
}

static PetscInt Nodes(const BVP4Local *local, PetscInt k, PetscReal x[])
{
  const PetscInt   n = local->rule->n, used = BVP4LanesUsed_Private(&local->lanes, k);
  const PetscReal *s = local->rule->s;
  const Reals      left = ((const Reals *)local->left)[k], h = ((const Reals *)local->h)[k];

  for (PetscInt i = 0; i < n; i++) {
    const Reals node = left + h * s[i];

    memcpy(x + i * used, &node, sizeof(node));
  }
  return n * used;
}

static void Spread(const BVP4Local *local, PetscInt k, PetscInt count, PetscScalar values[])
{
  const PetscInt n = local->rule->n, block = local->block, used = BVP4LanesUsed_Private(&local->lanes, k);

  for (PetscInt j = 0; used < W && j < count; j++, values += block) {
    for (PetscInt i = n - 1; i >= 0; i--) {
      Scalars v;

      memcpy(&v, values + i * used, sizeof(v));
      ((Scalars *)values)[i] = FirstLanes(used, v, Splat(values[i * used]));
    }
  }
}

static void FromPanels(const BVP4Local *local, PetscInt k, PetscInt stride, const PetscScalar panels[], PetscScalar block[])
{
  static const PetscScalar padding[BVP4_MAX_NODES];
  const PetscInt           n = local->rule->n, whole = n - n % 4;
  const PetscScalar       *rows[W];

  for (PetscInt l = 0, p = k; l < W; l++, p += local->lanes.batches) rows[l] = p < local->lanes.m ? panels + (size_t)p * stride : padding;
  for (PetscInt i = 0; i < whole; i += 4) {
    LoadTransposed(rows, (Scalars *)block + i);
    for (PetscInt l = 0; l < W; l++) rows[l] += 4;
  }
  for (PetscInt i = whole; i < local->rule->N; i++)
    for (PetscInt l = 0; l < W; l++) block[i * W + l] = i < n ? rows[l][i - whole] : 0;
}

static void ToPanels(const BVP4Local *local, PetscInt k, PetscInt stride, const PetscScalar block[], PetscScalar panels[])
{
  const PetscInt n = local->rule->n, whole = n - n % 4;
  PetscScalar    padding[BVP4_MAX_NODES], *rows[W];

  for (PetscInt l = 0, p = k; l < W; l++, p += local->lanes.batches) rows[l] = p < local->lanes.m ? panels + (size_t)p * stride : padding;
  for (PetscInt i = 0; i < whole; i += 4) {
    StoreTransposed((const Scalars *)block + i, rows);
    for (PetscInt l = 0; l < W; l++) rows[l] += 4;
  }
  for (PetscInt i = whole; i < n; i++)
    for (PetscInt l = 0; l < W; l++) rows[l][i - whole] = block[i * W + l];
}

/* The distance over which each component changes the one before it by its own size, as a power of two: 1 / rate, but no less than the
   panel can show and no more than `longest`. `frozen` has the sizes of the frozen equation's coefficients. */
ALWAYS_INLINE Reals Length(const Reals frozen[4], Reals h, PetscReal longest)
{
  const Reals exponent = Max(-RateExponent(frozen), Exponent(h));

  return PowerOfTwo(Max(Min(exponent, Exponent(SplatReal(longest))), SplatReal(LEAST_EXPONENT)));
}

static int Divide(BVP4Local *local, PetscInt k, PetscReal longest, PetscReal length[])
{
  const PetscInt n = local->rule->n, N = local->rule->N;
  Scalars       *a = (Scalars *)local->a + 5 * (size_t)k * N;
  Reals          lowest = SplatReal(0), highest = lowest, total = lowest, sum[4] = {lowest, lowest, lowest, lowest}, width, norm;
  unsigned       terms = 0;

  for (PetscInt i = 0; i < n; i++) {
    const Scalars a4 = a[4 * N + i], inverse = Inverse(a4);

    lowest = Min(lowest, IfReal(a4));
    highest = Max(highest, IfReal(a4));
    total += Size(Mul(inverse, a4));
    a[4 * N + i] = inverse;
    UNROLL
    for (PetscInt j = 0; j < 4; j++) {
      a[j * N + i] = Mul(inverse, a[j * N + i]);
      sum[j] += Size(a[j * N + i]);
    }
  }
  UNROLL
  for (PetscInt j = 0; j < 4; j++) {
    terms |= AllAtMost(sum[j], SplatReal(0)) ? 0 : 1U << j;
    total += sum[j];
    sum[j] *= (PetscReal)1 / n;
  }
  width = 2 * ((const Reals *)local->h)[k];
  norm = width * (sum[3] + width * (PetscReal)0.5 * (sum[2] + width * ((PetscReal)1 / 3) * (sum[1] + width * (PetscReal)0.25 * sum[0])));
  if (AllAtMost(norm, SplatReal(NEAR_IDENTITY))) terms |= BVP4_NEAR_IDENTITY;
  local->flags[k] = (unsigned char)terms;
  *(Reals *)length = Length(sum, ((const Reals *)local->h)[k], longest);
  return Seen(lowest, highest, total);
}

static int DivideLoad(const BVP4Local *local, PetscInt k, PetscScalar values[])
{
  const PetscInt N = local->rule->N;
  const Scalars *inverse = (const Scalars *)local->a + (local->terms * (size_t)k + BVP4_LEADING) * N;
  Scalars       *f = (Scalars *)values, *divided = f + (BVP4DividedLoad_Private(local->form) - BVP4FirstPart_Private(local->form)) * N;
  Reals          sum = SplatReal(0);

  for (PetscInt i = 0; i < N; i++) divided[i] = Mul(inverse[i], divided[i]);
  for (PetscInt i = 0; i < local->parts * N; i++) sum += Size(f[i]);
  return Seen(SplatReal(0), SplatReal(0), sum);
}
