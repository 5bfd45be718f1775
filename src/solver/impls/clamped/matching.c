/* The 4m equations that make u, u', u'' and u''' continuous and meet the conditions. Each panel's beta is a state of match.h.
   Its slopes are multiplied by the half-width, so all four entries have the size of u and every `length` is 1. */
#include "solver/impls/clamped/clamped.h"

/* A match needs a relation, so a single panel is given a copy of its beta as a second state. */
static PetscInt RelationCount(const BVP4_Clamped *clamped)
{
  return PetscMax(clamped->m - 1, 1);
}

/* The sigma of the homogeneous solution with a unit beta[c]. */
static const PetscScalar *Homogeneous(const BVP4_Clamped *clamped, PetscInt panel, PetscInt c)
{
  return clamped->inverse + ((size_t)panel * (clamped->n + 4) + clamped->n + c) * clamped->n;
}

/* The state of a panel's G sigma at its left (0) or right (1) end. */
static void EdgeState(BVP4 bvp, PetscInt panel, PetscInt end, const PetscScalar sigma[], PetscScalar y[4])
{
  const BVP4_Clamped *clamped = bvp->data;

  y[0] = y[1] = 0;
  for (PetscInt j = 2; j < 4; j++) {
    y[j] = 0;
    for (PetscInt k = 0; k < clamped->n; k++) y[j] += clamped->edge[end][j][k] * sigma[k];
    y[j] *= PetscPowRealInt(BVP4ClampedHalfWidth_Private(bvp, panel), 4 - j);
  }
}

/* block = weights Y, where Y takes a panel's beta to the state of the homogeneous solution at one of its ends. */
static void EdgeBlock(BVP4 bvp, PetscInt panel, PetscInt end, PetscScalar weights[4][4], PetscScalar block[4][4])
{
  const PetscReal h = BVP4ClampedHalfWidth_Private(bvp, panel);
  PetscReal       psi[4][4];

  BVP4Hermite_Private(2 * end, 2 - 2 * end, psi);
  for (PetscInt c = 0; c < 4; c++) {
    PetscScalar y[4];

    EdgeState(bvp, panel, end, Homogeneous(bvp->data, panel, c), y);
    for (PetscInt j = 0; j < 4; j++) y[j] += psi[j][c] / PetscPowRealInt(h, j);
    for (PetscInt row = 0; row < 4; row++) {
      block[row][c] = 0;
      for (PetscInt j = 0; j < 4; j++) block[row][c] += weights[row][j] * y[j];
    }
  }
}

PetscErrorCode BVP4ClampedFactorMatch_Private(BVP4 bvp, PetscBool *suspect)
{
  BVP4_Clamped  *clamped = bvp->data;
  const PetscInt m = clamped->m;
  BVP4Rows       continuity = {0}, ends, rows = {0};
  BVP4Band      *band;

  PetscFunctionBegin;
  for (PetscInt j = 0; j < 4; j++) {
    continuity.left[j][j] = 1;
    continuity.right[j][j] = -1;
  }
  PetscCall(BVP4MatchBegin_Private(clamped->match, bvp->settings.method.kernel, RelationCount(clamped), RelationCount(clamped), &band));
  ends = *BVP4ClampedEnds_Private(bvp);
  EdgeBlock(bvp, 0, 0, ends.left, rows.left);
  EdgeBlock(bvp, m - 1, 1, ends.right, rows.right);
  BVP4BandSetBorder_Private(band, &rows, 1, 1);
  for (PetscInt i = 0; i < m - 1; i++) {
    EdgeBlock(bvp, i, 1, continuity.left, rows.left);
    EdgeBlock(bvp, i + 1, 0, continuity.right, rows.right);
    PetscCall(BVP4BandSetRelation_Private(band, i, &rows, 1));
  }
  if (m == 1) PetscCall(BVP4BandSetRelation_Private(band, 0, &continuity, 1));
  PetscCall(BVP4MatchFactor_Private(clamped->match, suspect));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets `step` to each panel's solution with beta = 0, and `jumps` to what those leave for the match to make up. */
static PetscErrorCode SolvePanels(BVP4 bvp)
{
  BVP4_Clamped  *clamped = bvp->data;
  const PetscInt m = clamped->m, n = clamped->n;
  BVP4Rows       ends;

  PetscFunctionBegin;
  ends = *BVP4ClampedEnds_Private(bvp);
  PetscCall(PetscArrayzero(clamped->step, (size_t)m * n));
  PetscCall(PetscArrayzero(clamped->jumps, 4 * (RelationCount(clamped) + 1)));
  PetscCall(PetscArraycpy(clamped->jumps, clamped->defects, 4));
  for (PetscInt i = 0; i < m; i++) {
    const PetscScalar *inverse = clamped->inverse + (size_t)i * (n + 4) * n, *residual = clamped->residual + (size_t)i * n;
    PetscScalar       *step = clamped->step + (size_t)i * n, left[4], right[4];

    for (PetscInt column = 0; column < n; column++)
      for (PetscInt k = 0; k < n; k++) step[k] += inverse[n * column + k] * residual[column];
    EdgeState(bvp, i, 0, step, left);
    EdgeState(bvp, i, 1, step, right);
    for (PetscInt j = 0; j < 4; j++) {
      if (i > 0) clamped->jumps[4 * i + j] += left[j];
      else
        for (PetscInt row = 0; row < 4; row++) clamped->jumps[row] -= ends.left[row][j] * left[j];
      if (i < m - 1) clamped->jumps[4 * (i + 1) + j] -= right[j];
      else
        for (PetscInt row = 0; row < 4; row++) clamped->jumps[row] -= ends.right[row][j] * right[j];
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ClampedStep_Private(BVP4 bvp, PetscBool *solved)
{
  BVP4_Clamped   *clamped = bvp->data;
  const PetscInt  m = clamped->m, n = clamped->n;
  const PetscReal H = (bvp->problem.b - bvp->problem.a) / 2;

  PetscFunctionBegin;
  PetscCall(SolvePanels(bvp));
  PetscCall(BVP4MatchSolve_Private(clamped->match, clamped->jumps, clamped->beta, solved));
  if (!*solved) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < m; i++) {
    PetscScalar *step = clamped->step + (size_t)i * n;

    for (PetscInt c = 0; c < 4; c++) {
      const PetscScalar *homogeneous = Homogeneous(clamped, i, c);

      for (PetscInt k = 0; k < n; k++) step[k] += clamped->beta[4 * i + c] * homogeneous[k];
    }
    for (PetscInt k = 0; k < n; k++) clamped->sigma[(size_t)i * n + k] += step[k];
  }
  for (PetscInt end = 0; end < 2; end++) {
    const PetscInt panel = end * (m - 1);

    clamped->alpha[end] += clamped->beta[4 * panel + end];
    clamped->alpha[2 + end] += clamped->beta[4 * panel + 2 + end] * (H / BVP4ClampedHalfWidth_Private(bvp, panel));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
