#include "panel/series.h"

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

void BVP4SeriesCreate_Private(const BVP4Rule *rule, PetscReal left, PetscReal right, const PetscScalar y[4], const PetscScalar sigma[],
                              BVP4Series *series)
{
  const PetscInt    n = rule->n;
  const PetscScalar base = sigma[n / 2]; /* taken out, so that rounding is relative to how much sigma varies */

  series->n = n;
  series->left = left;
  series->h = (right - left) / 2;
  for (PetscInt j = 0; j < 4; j++) series->y[j] = y[j];
  for (PetscInt k = 0; k < n; k++) {
    PetscScalar sum = 0;

    for (PetscInt i = 0; i < n; i++) sum += rule->legendre[k * rule->N + i] * (sigma[i] - base);
    series->c[4][k] = k ? sum : base + sum;
  }
  for (PetscInt j = 3; j >= 0; j--) Integrate(n + 3 - j, series->h, series->c[j + 1], series->c[j]);
  for (PetscInt j = 1; j < 5; j++)
    for (PetscInt k = n + 4 - j; k < n + 4; k++) series->c[j][k] = 0;
}

/* Clenshaw's recurrence. */
static PetscScalar Sum(PetscInt count, const PetscScalar c[], PetscReal t)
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
  for (PetscInt i = 0; i < count; i++) {
    const PetscReal d = x[i] - series->left;
    PetscScalar     increase = 0;

    for (PetscInt k = 3; k > j; k--) increase = (increase + series->y[k]) * d / (PetscReal)(k - j);
    increase += Sum(series->n + 4 - j, series->c[j], d / series->h - 1);
    values[i] = j == 4 ? increase : series->y[j] + increase;
  }
}

void BVP4SeriesAbsorbState_Private(BVP4Series *series)
{
  for (PetscInt j = 3; j >= 0; j--) {
    Integrate(series->n + 3 - j, series->h, series->c[j + 1], series->c[j]);
    series->c[j][0] += series->y[j];
    series->y[j] = 0;
  }
}
