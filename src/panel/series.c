#include "panel/series.h"

enum {
  AT_ONCE = 8 /* points whose recurrences run side by side */
};

/* The factors (k + 1) / (k + 2) and (2k + 1) / (k + 1) of Clenshaw's recurrence. */
#define FACTORS_1(k)                                                                                                                       \
  {                                                                                                                                        \
    (PetscReal)((k) + 1) / ((k) + 2), (PetscReal)(2 * (k) + 1) / ((k) + 1)                                                                 \
  }
#define FACTORS_4(k)  FACTORS_1(k), FACTORS_1((k) + 1), FACTORS_1((k) + 2), FACTORS_1((k) + 3)
#define FACTORS_16(k) FACTORS_4(k), FACTORS_4((k) + 4), FACTORS_4((k) + 8), FACTORS_4((k) + 12)
static const PetscReal clenshaw[BVP4_MAX_NODES + 4][2] = {FACTORS_16(0), FACTORS_16(16), FACTORS_16(32), FACTORS_16(48), FACTORS_4(64)};

/* The number of terms without the zeros at the end. A piece of a beam under point loads or an even load has few. */
static PetscInt Trim(PetscInt count, const PetscScalar c[])
{
  while (count && c[count - 1] == 0) count--;
  return count;
}

/* Four rows at a time, so that no sum waits for its last term. */
void BVP4LegendreSeries_Private(const BVP4Rule *rule, const PetscScalar nodal[], PetscScalar c[])
{
  const PetscInt    n = rule->n, N = rule->N;
  const PetscScalar base = nodal[n / 2]; /* taken out, so that rounding is relative to how much the values vary */

  PetscInt even = 0;

  while (even < n && nodal[even] - base == 0) even++;
  for (PetscInt i = 0; i < n && even == n; i++) c[i] = 0;
  for (PetscInt i = 0; i < n && even < n; i += 4) {
    const PetscReal *rows = rule->legendre + i * N;
    PetscScalar      sum[4] = {0};

    for (PetscInt k = 0; k < n; k++)
      for (PetscInt r = 0; r < 4; r++) sum[r] += rows[r * N + k] * (nodal[k] - base);
    for (PetscInt r = 0; r < PetscMin(4, n - i); r++) c[i + r] = sum[r];
  }
  c[0] += base;
}

/* The integral in x, from the left end, of a series of `count` terms: that of P_k is h (P_(k+1) - P_(k-1)) / (2k + 1), and that
   of P_0 is h (P_1 + P_0). */
static void Integrate(PetscInt count, PetscReal h, const PetscScalar c[], PetscScalar integral[])
{
  const PetscInt terms = PetscMax(Trim(count, c), 1);

  for (PetscInt k = terms; k < count; k++) integral[k + 1] = 0;
  integral[0] = h * c[0];
  integral[1] = h * c[0];
  for (PetscInt k = 1; k < terms; k++) {
    integral[k + 1] = c[k] * (h / (2 * k + 1));
    integral[k - 1] -= integral[k + 1];
  }
}

/* The derivative in x, in place: that of P_k is the sum of (2l + 1) P_l / h over l = k - 1, k - 3, ... */
static void Differentiate(PetscInt count, PetscReal h, PetscScalar c[])
{
  PetscScalar sums[2] = {0, 0};

  for (PetscInt k = count - 1; k >= 0; k--) {
    sums[k % 2] += c[k];
    c[k] = sums[1 - k % 2] * ((2 * k + 1) / h);
  }
}

static PetscInt Length(const BVP4Series *series, PetscInt j)
{
  return series->form == BVP4_FORM_FORCES ? series->n + 1 : series->n + 4 - j;
}

void BVP4SeriesCreate_Private(const BVP4Rule *rule, BVP4Form form, PetscReal left, PetscReal right, const PetscScalar y[4],
                              const PetscScalar slopes[], BVP4Series *series)
{
  const PetscInt n = rule->n;

  series->form = form;
  series->n = n;
  series->left = left;
  series->h = (right - left) / 2;
  for (PetscInt j = 3; j >= 0; j--) {
    const PetscInt part = j - BVP4FirstPart_Private(form);

    series->y[j] = y[j];
    if (part >= 0) BVP4LegendreSeries_Private(rule, slopes + part * n, series->c[4]);
    Integrate(Length(series, j) - 1, series->h, series->c[part >= 0 ? 4 : j + 1], series->c[j]);
    for (PetscInt k = Length(series, j); k < n + 4; k++) series->c[j][k] = 0;
  }
}

/* Clenshaw's recurrence. */
PetscScalar BVP4LegendreSum_Private(PetscInt count, const PetscScalar c[], PetscReal t)
{
  PetscScalar next = 0, after = 0;

  for (PetscInt k = count - 1; k >= 0; k--) {
    const PetscScalar here = (c[k] - (PetscReal)(k + 1) / (k + 2) * after) + (PetscReal)(2 * k + 1) / (k + 1) * t * next;

    after = next;
    next = here;
  }
  return next;
}

/* Adds the same sum at each x, where t = (x - left) / h - 1. */
static void AddSums(PetscInt terms, const PetscScalar c[], PetscReal left, PetscReal h, PetscInt count, const PetscReal x[],
                    PetscScalar sums[])
{
  PetscInt i = 0;

  terms = Trim(terms, c);
  for (; terms && i + AT_ONCE <= count; i += AT_ONCE) {
    PetscScalar next[AT_ONCE] = {0}, after[AT_ONCE] = {0};
    PetscReal   t[AT_ONCE];

    for (PetscInt p = 0; p < AT_ONCE; p++) t[p] = (x[i + p] - left) / h - 1;
    for (PetscInt k = terms - 1; k >= 0; k--) {
      for (PetscInt p = 0; p < AT_ONCE; p++) {
        const PetscScalar here = (c[k] - clenshaw[k][0] * after[p]) + clenshaw[k][1] * t[p] * next[p];

        after[p] = next[p];
        next[p] = here;
      }
    }
    for (PetscInt p = 0; p < AT_ONCE; p++) sums[i + p] += next[p];
  }
  for (; terms && i < count; i++) sums[i] += BVP4LegendreSum_Private(terms, c, (x[i] - left) / h - 1);
}

void BVP4SeriesEvaluate_Private(const BVP4Series *series, PetscInt j, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const PetscInt highest = series->form == BVP4_FORM_FORCES ? j : 3; /* of the Taylor terms */

  for (PetscInt i = 0; i < count; i++) values[i] = 0;
  for (PetscInt k = highest; k > j; k--)
    for (PetscInt i = 0; i < count; i++) values[i] = (values[i] + series->y[k]) * (x[i] - series->left) / (PetscReal)(k - j);
  AddSums(Length(series, j), series->c[j], series->left, series->h, count, x, values);
  for (PetscInt i = 0; i < count && j < 4; i++) values[i] += series->y[j];
}

void BVP4SeriesAbsorbState_Private(BVP4Series *series)
{
  for (PetscInt j = 3; j >= 0; j--) {
    if (series->form == BVP4_FORM_DERIVATIVES) Integrate(series->n + 3 - j, series->h, series->c[j + 1], series->c[j]);
    series->c[j][0] += series->y[j];
    series->y[j] = 0;
  }
}

void BVP4Interpolate_Private(const BVP4Rule *rule, PetscReal left, PetscReal right, const PetscScalar nodal[], PetscInt order,
                             PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const PetscReal h = (right - left) / 2;
  PetscScalar     c[BVP4_MAX_NODES] = {0};

  BVP4LegendreSeries_Private(rule, nodal, c);
  for (PetscInt k = 0; k < order; k++) Differentiate(rule->n, h, c);
  for (PetscInt i = 0; i < count; i++) values[i] = 0;
  AddSums(rule->n, c, left, h, count, x, values);
}
