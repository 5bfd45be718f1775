#include "solver/impls/clamped/green.h"

void BVP4Hermite_Private(PetscReal s, PetscReal e, PetscReal psi[4][4])
{
  const PetscReal fourfold[4][4] = {
    {e * e * (1 + s), s * s * (1 + e), e * e * s, -s * s * e},
    {-3 * s * e, 3 * s * e, e * (e - 2 * s), s * (s - 2 * e)},
    {3 * (s - e), 3 * (e - s), 2 * s - 4 * e, 4 * s - 2 * e},
    {6, -6, 6, 6},
  };

  for (PetscInt j = 0; j < 4; j++)
    for (PetscInt c = 0; c < 4; c++) psi[j][c] = fourfold[j][c] / 4;
}

void BVP4GreenWeights_Private(const BVP4Rule *rule, PetscReal s, PetscReal e, PetscReal weights[4][BVP4_MAX_NODES])
{
  PetscReal psi[4][4];

  BVP4Hermite_Private(s, e, psi);
  for (PetscInt k = 0; k < rule->n; k++) {
    const PetscReal sk = rule->s[k], ek = rule->s[rule->n - 1 - k];

    for (PetscInt j = 0; j < 4; j++) {
      const PetscReal below = sk * sk * (3 * psi[j][2] - sk * psi[j][0]) / 6;
      const PetscReal above = -ek * ek * (3 * psi[j][3] + ek * psi[j][1]) / 6;

      weights[j][k] = rule->w[k] * (sk < s ? below : sk > s ? above : (below + above) / 2);
    }
  }
}

/* A sum that carries its own rounding error, so that the error does not grow with the number of panels. */
typedef struct {
  PetscScalar sum, lost;
} RunningSum;

static void Add(RunningSum *total, PetscScalar term)
{
  const PetscScalar sum = total->sum + term, kept = sum - total->sum;

  total->lost += (total->sum - (sum - kept)) + (term - kept);
  total->sum = sum;
}

/* Adds to y what lies between each breakpoint and one end (0 for a, 1 for b). That is the two cubics of that end, with alpha
   changed by the integrals of d^3 sigma / 6 and d^2 sigma / 2, d being the distance from the end. The Gauss rule is exact for
   these, since sigma has degree n - 1 and n >= 3. */
static void Sweep(const BVP4Partition *partition, const BVP4Rule *rule, PetscInt end, const PetscScalar sigma[], const PetscScalar alpha[4],
                  PetscScalar y[])
{
  const PetscInt   n = rule->n, m = partition->m;
  const PetscReal *x = partition->x, H = (partition->b - partition->a) / 2;
  RunningSum       value = {alpha[end], 0}, slope = {alpha[2 + end], 0};

  for (PetscInt step = 0; step <= m; step++) {
    const PetscInt  i = end ? m - step : step, panel = i - end;
    const PetscReal s = (x[i] - partition->a) / H, e = (partition->b - x[i]) / H;
    PetscReal       psi[4][4], h;
    PetscScalar     second = 0, third = 0;

    BVP4Hermite_Private(s, e, psi);
    for (PetscInt j = 0; j < 4; j++)
      y[4 * i + j] += ((value.sum + value.lost) * psi[j][end] + (slope.sum + slope.lost) * psi[j][2 + end]) / PetscPowRealInt(H, j);
    if (step == m) break;

    h = (x[panel + 1] - x[panel]) / 2;
    for (PetscInt k = 0; k < n; k++) {
      const PetscReal   d = (end ? e : s) * H + h * rule->s[end ? n - 1 - k : k];
      const PetscScalar term = h * rule->w[k] * d * d * sigma[(size_t)n * panel + k];

      second += term;
      third += term * d;
    }
    Add(&value, -third / 6);
    Add(&slope, (end ? -H : H) * second / 2);
  }
}

void BVP4GreenApply_Private(const BVP4Partition *partition, const BVP4Rule *rule, const PetscScalar sigma[], const PetscScalar alpha[4],
                            PetscScalar y[])
{
  for (PetscInt i = 0; i < 4 * (partition->m + 1); i++) y[i] = 0;
  for (PetscInt end = 0; end < 2; end++) Sweep(partition, rule, end, sigma, alpha, y);
}
