/* The second-kind equation on each panel, by the paper's Nystrom rule. With h the half-width and t_k the Gauss nodes,
     A(i, k) = delta_ik + sum_j h^(4-j) a_j(x_i) G_j(t_i, t_k) w_k.
   The rule ignores the kink of G_j on the diagonal. That sets how fast the corrections converge, but not what they converge to. */
#include "solver/impls/clamped/clamped.h"

/* What all panels share, at one node. */
typedef struct {
  PetscReal green[4][BVP4_MAX_NODES], psi[4][4];
} Node;

/* Sets `matrix` to A, and `columns` to the identity followed by -L psi_c for each cubic. */
static PetscErrorCode Assemble(BVP4 bvp, const Node nodes[], PetscInt panel)
{
  BVP4_Clamped   *clamped = bvp->data;
  const PetscInt  n = clamped->n;
  const PetscReal h = BVP4ClampedHalfWidth_Private(bvp, panel), h4 = PetscPowRealInt(h, 4);
  PetscScalar    *A, *B;

  PetscFunctionBegin;
  PetscCall(MatDenseGetArrayWrite(clamped->matrix, &A));
  PetscCall(MatDenseGetArrayWrite(clamped->columns, &B));
  for (PetscInt i = 0; i < n; i++) {
    PetscScalar a[4];

    for (PetscInt j = 0; j < 4; j++) a[j] = clamped->a[j][(size_t)n * panel + i] / PetscPowRealInt(h, j);
    for (PetscInt k = 0; k < n; k++) {
      PetscScalar sum = 0;

      for (PetscInt j = 0; j < 4; j++) sum += a[j] * nodes[i].green[j][k];
      B[n * k + i] = i == k ? 1 : 0;
      A[n * k + i] = B[n * k + i] + h4 * sum;
    }
    for (PetscInt c = 0; c < 4; c++) {
      B[n * (n + c) + i] = 0;
      for (PetscInt j = 0; j < 4; j++) B[n * (n + c) + i] -= a[j] * nodes[i].psi[j][c];
    }
  }
  PetscCall(MatDenseRestoreArrayWrite(clamped->matrix, &A));
  PetscCall(MatDenseRestoreArrayWrite(clamped->columns, &B));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A factored Mat holds its own pivots, so keeping factors would take an object for each panel. The inverse is kept instead:
   the corrections need no better. */
static PetscErrorCode Invert(BVP4 bvp, PetscInt panel)
{
  BVP4_Clamped      *clamped = bvp->data;
  const size_t       size = (size_t)clamped->n * (clamped->n + 4);
  const PetscScalar *answers;

  PetscFunctionBegin;
  if (bvp->settings.local == BVP4_LOCAL_QR) PetscCall(MatQRFactor(clamped->matrix, NULL, NULL));
  else PetscCall(MatLUFactor(clamped->matrix, NULL, NULL, NULL));
  PetscCall(MatMatSolve(clamped->matrix, clamped->columns, clamped->answers));
  PetscCall(MatSetUnfactored(clamped->matrix));
  PetscCall(MatDenseGetArrayRead(clamped->answers, &answers));
  PetscCall(PetscArraycpy(clamped->inverse + size * panel, answers, size));
  PetscCall(MatDenseRestoreArrayRead(clamped->answers, &answers));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ClampedFactorPanels_Private(BVP4 bvp)
{
  BVP4_Clamped   *clamped = bvp->data;
  const BVP4Rule *rule = bvp->mesh.rule;
  Node           *nodes;

  PetscFunctionBegin;
  BVP4GreenWeights_Private(rule, 0, 2, clamped->edge[0]);
  BVP4GreenWeights_Private(rule, 2, 0, clamped->edge[1]);
  PetscCall(PetscMalloc1(rule->n, &nodes));
  for (PetscInt i = 0; i < rule->n; i++) {
    BVP4GreenWeights_Private(rule, rule->s[i], rule->s[rule->n - 1 - i], nodes[i].green);
    BVP4Hermite_Private(rule->s[i], rule->s[rule->n - 1 - i], nodes[i].psi);
  }
  for (PetscInt panel = 0; panel < clamped->m; panel++) {
    PetscCall(Assemble(bvp, nodes, panel));
    PetscCall(Invert(bvp, panel));
  }
  PetscCall(PetscFree(nodes));
  PetscFunctionReturn(PETSC_SUCCESS);
}
