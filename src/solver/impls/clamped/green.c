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

/* G sigma is the fourfold integral of sigma from -1, less the cubics that restore u(1) = u'(1) = 0. */
void BVP4GreenWeights_Private(const BVP4Rule *rule, PetscInt node, PetscReal weights[4][BVP4_MAX_NODES])
{
  PetscReal psi[4][4];

  BVP4Hermite_Private(rule->s[node], rule->s[rule->n - 1 - node], psi);
  for (PetscInt j = 0; j < 4; j++)
    for (PetscInt k = 0; k < rule->n; k++)
      weights[j][k] = rule->integral[j][rule->N * node + k] - rule->total[0][k] * psi[j][1] - rule->total[1][k] * psi[j][3];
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

static PetscScalar Total(RunningSum total)
{
  return total.sum + total.lost;
}

/* Adds to y what lies between each breakpoint and one end (0 for a, 1 for b), and the two cubics of that end. `near` and `far` are
   distances from that end and from the other. The Gauss rule is exact for the moments, since sigma has degree n - 1 and n >= 3. */
static void Sweep(const BVP4Partition *partition, const BVP4Rule *rule, PetscInt end, const PetscScalar sigma[], const PetscScalar alpha[4],
                  PetscScalar y[])
{
  const PetscInt   n = rule->n, m = partition->m;
  const PetscReal *x = partition->x, H = (partition->b - partition->a) / 2, sign = end ? -1 : 1;
  RunningSum       slope = {alpha[2 + end], 0}, cube = {0, 0};

  for (PetscInt step = 0; step <= m; step++) {
    const PetscInt  i = end ? m - step : step, panel = i - end;
    const PetscReal s = (x[i] - partition->a) / H, e = (partition->b - x[i]) / H, r = end ? s : e;
    const PetscReal far_cubed[4] = {r * r * r, -3 * sign * r * r, 6 * r, -6 * sign};
    PetscReal       psi[4][4], h;
    PetscScalar     moments[2] = {0, 0};

    BVP4Hermite_Private(s, e, psi);
    for (PetscInt j = 0; j < 4; j++)
      y[4 * i + j] += (alpha[end] * psi[j][end] + Total(slope) * psi[j][2 + end] + Total(cube) * far_cubed[j]) / PetscPowRealInt(H, j);
    if (step == m) break;

    h = (x[panel + 1] - x[panel]) / 2;
    for (PetscInt k = 0; k < n; k++) {
      const PetscReal   from_a = x[panel] - partition->a + h * rule->s[k], to_b = partition->b - x[panel + 1] + h * rule->s[n - 1 - k];
      const PetscReal   near = end ? to_b : from_a, far = end ? from_a : to_b;
      const PetscScalar term = h * rule->w[k] * near * near * sigma[(size_t)n * panel + k];

      moments[0] += term * far;
      moments[1] += term * near;
    }
    Add(&slope, sign * moments[0] / 4);
    Add(&cube, -moments[1] / 48);
  }
}

void BVP4GreenApply_Private(const BVP4Partition *partition, const BVP4Rule *rule, const PetscScalar sigma[], const PetscScalar alpha[4],
                            PetscScalar y[])
{
  for (PetscInt i = 0; i < 4 * (partition->m + 1); i++) y[i] = 0;
  for (PetscInt end = 0; end < 2; end++) Sweep(partition, rule, end, sigma, alpha, y);
}
