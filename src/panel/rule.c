#include "panel/rule.h"
#include <petscdt.h>

/* The tables are computed in a wider type where there is one, so that each entry is correctly rounded or nearly so. */
#if defined(PETSC_USE_REAL___FLOAT128)
typedef PetscReal Wide;
#else
typedef long double Wide;
#endif

typedef struct {
  PetscInt n;
  Wide     t[BVP4_MAX_NODES], s[BVP4_MAX_NODES], w[BVP4_MAX_NODES];
  Wide     barycentric[BVP4_MAX_NODES]; /* 1 / P_n'(t) */
} Nodes;

static BVP4Rule                   rules[BVP4_MAX_NODES + 1];
PETSC_UNUSED static PetscSpinlock lock; /* of `rules`; it does nothing unless PETSc is thread-safe */

/* P[k] = P_k(t) for k = 0..n. */
static void Legendre(PetscInt n, Wide t, Wide P[])
{
  P[0] = 1;
  P[1] = t;
  for (PetscInt k = 2; k <= n; k++) P[k] = ((2 * k - 1) * t * P[k - 1] - (k - 1) * P[k - 2]) / k;
}

/* PETSc's nodes, polished by Newton's method in the wide type. */
static PetscErrorCode FindNodes(PetscInt n, Nodes *nodes)
{
  PetscReal guess[BVP4_MAX_NODES], unused[BVP4_MAX_NODES];

  PetscFunctionBegin;
  PetscCall(PetscDTGaussQuadrature(n, -1, 1, guess, unused));
  nodes->n = n;
  for (PetscInt i = 0; i < n; i++) {
    Wide t = (guess[i] - guess[n - 1 - i]) / 2, slope = 0, P[BVP4_MAX_NODES + 1];

    for (PetscInt step = 0; step < 3; step++) {
      Legendre(n, t, P);
      slope = n * (P[n - 1] - t * P[n]) / ((1 - t) * (1 + t));
      if (step < 2) t -= P[n] / slope;
    }
    nodes->t[i] = t;
    nodes->s[i] = 1 + t;
    nodes->w[i] = 2 / ((1 - t) * (1 + t) * slope * slope);
    nodes->barycentric[i] = 1 / slope;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The Lagrange polynomials at t = s - 1, which is not a node. */
static void Lagrange(const Nodes *nodes, Wide s, Wide values[])
{
  Wide sum = 0;

  for (PetscInt k = 0; k < nodes->n; k++) sum += values[k] = nodes->barycentric[k] / (s - nodes->s[k]);
  sum = 1 / sum;
  for (PetscInt k = 0; k < nodes->n; k++) values[k] *= sum;
}

/* Row i of each integration matrix. The p-fold integral of l_k to t_i is the integral of (t_i - t)^(p-1) / (p-1)! l_k(t) over
   [-1, t_i], for which the rule itself is exact. Unlike a Legendre series, this keeps the relative accuracy of the tiny entries
   near -1, which a coefficient that is singular there magnifies. */
static void IntegrateToNode(const Nodes *nodes, PetscInt i, BVP4Rule *rule)
{
  const PetscInt n = nodes->n;
  const Wide     half = nodes->s[i] / 2;
  Wide           sum[4][BVP4_MAX_NODES] = {{0}}, l[BVP4_MAX_NODES];

  for (PetscInt q = 0; q < n; q++) {
    Wide factor = half * nodes->w[q];

    Lagrange(nodes, half * nodes->s[q], l);
    for (PetscInt p = 1; p <= 4; p++) {
      for (PetscInt k = 0; k < n; k++) sum[4 - p][k] += factor * l[k];
      factor *= half * nodes->s[n - 1 - q] / p;
    }
  }
  for (PetscInt j = 0; j < 4; j++)
    for (PetscInt k = 0; k < n; k++) rule->columns[(4 * k + j) * rule->N + i] = rule->integral[j][i * rule->N + k] = (PetscReal)sum[j][k];
}

/* Row i of the derivative of the polynomial of degree n that is zero at -1. */
static void DifferentiateAtNode(const Nodes *nodes, PetscInt i, BVP4Rule *rule)
{
  Wide diagonal = 1 / nodes->s[i];

  for (PetscInt k = 0; k < nodes->n; k++) {
    if (k == i) continue;
    const Wide entry = nodes->barycentric[k] / nodes->barycentric[i] / (nodes->s[i] - nodes->s[k]);

    rule->derivative[i * rule->N + k] = (PetscReal)(entry * nodes->s[i] / nodes->s[k]);
    diagonal -= entry;
  }
  rule->derivative[i * rule->N + i] = (PetscReal)diagonal;
}

/* The projection of r has the value (integral of l_k r) / w_k at node k, and each half has its own rule for that integral. */
static void TabulateHalves(const Nodes *nodes, BVP4Rule *rule)
{
  Wide l[BVP4_MAX_NODES];

  for (PetscInt side = 0; side < 2; side++) {
    for (PetscInt q = 0; q < nodes->n; q++) {
      Lagrange(nodes, side + nodes->s[q] / 2, l);
      for (PetscInt k = 0; k < nodes->n; k++) {
        rule->to_half[side][q * rule->N + k] = (PetscReal)l[k];
        rule->from_half[side][k * rule->N + q] = (PetscReal)(nodes->w[q] / 2 * l[k] / nodes->w[k]);
      }
    }
  }
}

static void Tabulate(const Nodes *nodes, BVP4Rule *rule)
{
  const PetscInt n = nodes->n;
  Wide           left[BVP4_MAX_NODES], P[BVP4_MAX_NODES + 1];

  Lagrange(nodes, 0, left);
  for (PetscInt i = 0; i < n; i++) {
    Wide factor = nodes->w[i];

    rule->t[i] = (PetscReal)nodes->t[i];
    rule->s[i] = (PetscReal)nodes->s[i];
    rule->w[i] = (PetscReal)nodes->w[i];
    rule->end[0][i] = (PetscReal)left[i];
    rule->end[1][i] = (PetscReal)left[n - 1 - i];
    Legendre(n, nodes->t[i], P);
    for (PetscInt k = 0; k < n; k++) rule->legendre[k * rule->N + i] = (PetscReal)((2 * k + 1) * nodes->w[i] * P[k] / 2);
    for (PetscInt p = 1; p <= 4; p++) {
      rule->total[4 - p][i] = (PetscReal)factor;
      factor *= nodes->s[n - 1 - i] / p;
    }
    IntegrateToNode(nodes, i, rule);
    DifferentiateAtNode(nodes, i, rule);
  }
}

static PetscErrorCode Create(PetscInt n, BVP4Rule *rule)
{
  const PetscInt N = (n + 3) / 4 * 4;
  Nodes          nodes = {0};

  PetscFunctionBegin;
  PetscCall(FindNodes(n, &nodes));
  PetscCall(PetscCalloc1(9 * N + 14 * N * N, &rule->t));
  rule->n = n;
  rule->N = N;
  rule->s = rule->t + N;
  rule->w = rule->t + 2 * N;
  rule->end[0] = rule->t + 3 * N;
  rule->end[1] = rule->t + 4 * N;
  rule->legendre = rule->t + 9 * N;
  rule->derivative = rule->legendre + 9 * N * N;
  rule->columns = rule->legendre + 10 * N * N;
  for (PetscInt j = 0; j < 4; j++) {
    rule->total[j] = rule->t + (5 + j) * N;
    rule->integral[j] = rule->legendre + (1 + j) * N * N;
  }
  for (PetscInt side = 0; side < 2; side++) {
    rule->to_half[side] = rule->legendre + (5 + side) * N * N;
    rule->from_half[side] = rule->legendre + (7 + side) * N * N;
  }
  Tabulate(&nodes, rule);
  TabulateHalves(&nodes, rule);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RulesCreate_Private(void)
{
  PetscFunctionBegin;
  PetscCall(PetscSpinlockCreate(&lock));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RuleGet_Private(PetscInt n, const BVP4Rule **result)
{
  PetscErrorCode status = PETSC_SUCCESS;

  PetscFunctionBegin;
  PetscCall(PetscSpinlockLock(&lock));
  if (!rules[n].n) status = Create(n, &rules[n]);
  PetscCall(PetscSpinlockUnlock(&lock));
  PetscCall(status);
  *result = &rules[n];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RulesDestroy_Private(void)
{
  PetscFunctionBegin;
  for (PetscInt n = 0; n <= BVP4_MAX_NODES; n++) {
    PetscCall(PetscFree(rules[n].t));
    rules[n].n = 0;
  }
  PetscCall(PetscSpinlockDestroy(&lock));
  PetscFunctionReturn(PETSC_SUCCESS);
}
