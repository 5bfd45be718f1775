#include "panel/series.h"

/* Four rows at a time, so that no sum waits for its last term. */
void BVP4LegendreSeries_Private(const BVP4Rule *rule, const PetscScalar nodal[], PetscScalar c[])
{
  const PetscInt    n = rule->n, N = rule->N;
  const PetscScalar base = nodal[n / 2]; /* taken out, so that rounding is relative to how much the values vary */

  for (PetscInt i = 0; i < n; i += 4) {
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
  integral[0] = h * c[0];
  integral[1] = h * c[0];
  for (PetscInt k = 1; k < count; k++) {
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
    const PetscScalar here = (c[k] - (PetscReal)(k + 1) / (k + 2) * after) + (2 * k + 1) * t / (k + 1) * next;

    after = next;
    next = here;
  }
  return next;
}

void BVP4SeriesEvaluate_Private(const BVP4Series *series, PetscInt j, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const PetscInt highest = series->form == BVP4_FORM_FORCES ? j : 3; /* of the Taylor terms */

  for (PetscInt i = 0; i < count; i++) {
    const PetscReal d = x[i] - series->left;
    PetscScalar     increase = 0;

    for (PetscInt k = highest; k > j; k--) increase = (increase + series->y[k]) * d / (PetscReal)(k - j);
    increase += BVP4LegendreSum_Private(Length(series, j), series->c[j], d / series->h - 1);
    values[i] = j == 4 ? increase : series->y[j] + increase;
  }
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
  for (PetscInt i = 0; i < count; i++) values[i] = BVP4LegendreSum_Private(rule->n, c, (x[i] - left) / h - 1);
}
