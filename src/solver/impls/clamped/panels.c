/* The second-kind equation on each panel. With h the half-width, t_i the Gauss nodes and l_k their Lagrange polynomials,
     A(i, k) = delta_ik + sum_j h^(4-j) a_j(x_i) integral G_j(t_i, t) l_k(t) dt.
   The integral is split at the kink of G_j, as in section 3.3. Section 3.1 prints the plain Gauss rule G_j(t_i, t_k) w_k instead,
   but that is of low order: it does not give the paper's residuals, and its corrections diverge on the paper's boundary layer. */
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
   the corrections need no better. QR is the paper's choice, and so the default. */
static PetscErrorCode Invert(BVP4 bvp, PetscInt panel)
{
  BVP4_Clamped      *clamped = bvp->data;
  const size_t       size = (size_t)clamped->n * (clamped->n + 4);
  const PetscScalar *answers;

  PetscFunctionBegin;
  if (bvp->settings.method.local == BVP4_LOCAL_LU) PetscCall(MatLUFactor(clamped->matrix, NULL, NULL, NULL));
  else PetscCall(MatQRFactor(clamped->matrix, NULL, NULL));
  PetscCall(MatMatSolve(clamped->matrix, clamped->columns, clamped->answers));
  PetscCall(MatSetUnfactored(clamped->matrix));
  PetscCall(MatDenseGetArrayRead(clamped->answers, &answers));
  PetscCall(PetscArraycpy(clamped->inverse + size * panel, answers, size));
  PetscCall(MatDenseRestoreArrayRead(clamped->answers, &answers));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* As in the paper, a function is known by its values at the nodes, so its values at the ends come from their interpolant. The
   corrections remove that error. Exact end values would converge sooner, but lose ten digits at the Bessel problem's singular end. */
static void ExtrapolateToEdges(const BVP4Rule *rule, const Node nodes[], PetscReal edge[2][4][BVP4_MAX_NODES])
{
  for (PetscInt end = 0; end < 2; end++)
    for (PetscInt j = 0; j < 4; j++)
      for (PetscInt k = 0; k < rule->n; k++) {
        edge[end][j][k] = 0;
        for (PetscInt i = 0; i < rule->n; i++) edge[end][j][k] += rule->end[end][i] * nodes[i].green[j][k];
      }
}

PetscErrorCode BVP4ClampedFactorPanels_Private(BVP4 bvp)
{
  BVP4_Clamped   *clamped = bvp->data;
  const BVP4Rule *rule = bvp->mesh->rule;
  Node           *nodes;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(rule->n, &nodes));
  for (PetscInt i = 0; i < rule->n; i++) {
    BVP4GreenWeights_Private(rule, i, nodes[i].green);
    BVP4Hermite_Private(rule->s[i], rule->s[rule->n - 1 - i], nodes[i].psi);
  }
  ExtrapolateToEdges(rule, nodes, clamped->edge);
  for (PetscInt panel = 0; panel < clamped->m; panel++) {
    PetscCall(Assemble(bvp, nodes, panel));
    PetscCall(Invert(bvp, panel));
  }
  PetscCall(PetscFree(nodes));
  PetscFunctionReturn(PETSC_SUCCESS);
}
