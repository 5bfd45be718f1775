/* Factoring A, and solving with it.

   A is the identity plus a Volterra operator, so it is nearly lower triangular and seldom needs pivoting. It is factored in Crout's
   order, in tiles of 2 by 4 that stay in registers from their assembly to their last update. The four columns of Z ride along as
   one more tile. If U comes out large, the batch is done again with pivoting. */
#pragma once

#include "local/kernel_batch.h"

#define GROWTH_LIMIT 65536 /* on the sum of the squares of U's entries */

typedef Scalars Tile[2][4];

/* The terms of two rows that are not zero: scaled[t][r] times the table of term t. */
typedef struct {
  PetscInt         count;
  const PetscReal *table[4];
  Scalars          scaled[4][2];
} RowPair;

ALWAYS_INLINE void GetRowPair(const Batch *batch, PetscInt N, PetscInt i, RowPair *rows)
{
  rows->count = 0;
  UNROLL
  for (PetscInt j = 0; j < 4; j++) {
    if (!(batch->terms & 1U << j)) continue;
    rows->table[rows->count] = batch->rule->integral[j] + i * N;
    rows->scaled[rows->count][0] = Scale(batch->power[j], batch->a[j * N + i]);
    rows->scaled[rows->count][1] = Scale(batch->power[j], batch->a[j * N + i + 1]);
    rows->count++;
  }
}

#define FOR_TILE(r, c)                                                                                                                     \
  UNROLL                                                                                                                                   \
  for (PetscInt r = 0; (r) < 2; (r)++) UNROLL                                                                                              \
  for (PetscInt c = 0; (c) < 4; (c)++)

/* Four columns of A - I, from `column` on. */
ALWAYS_INLINE void AssembleTile(const RowPair *rows, PetscInt N, PetscInt column, Tile tile)
{
  const PetscReal *table = rows->table[0] + column;

  FOR_TILE (r, c) tile[r][c] = rows->scaled[0][r] * (table + r * N)[c];
  for (PetscInt t = 1; t < rows->count; t++) {
    table = rows->table[t] + column;
    FOR_TILE (r, c) tile[r][c] += rows->scaled[t][r] * (table + r * N)[c];
  }
}

/* Rows i and i + 1 of A Z: minus the equation's terms in each entry of the state. */
ALWAYS_INLINE void StateTile(const Batch *batch, PetscInt N, PetscInt i, Tile tile)
{
  UNROLL
  for (PetscInt r = 0; r < 2; r++) {
    const Scalars *a = batch->a + i + r;
    const Scalars  y[4] = {-a[3 * N], -a[2 * N], -a[N], -a[0]};
    const Reals    d = batch->h * batch->rule->s[i + r];

    UNROLL
    for (PetscInt c = 0; c < 4; c++) tile[r][c] = c ? y[3 - c] + TaylorIncrease(3 - c, y, d) : y[3];
  }
}

ALWAYS_INLINE void SubtractOne(const Scalars left[], PetscInt N, const Scalars right[], Tile tile)
{
  const Scalars first = LoadOnce(left), second = LoadOnce(left + N);

  UNROLL
  for (PetscInt c = 0; c < 4; c++) {
    const Scalars entry = LoadOnce(right + c);

    tile[0][c] = MulSub(first, entry, tile[0][c]);
    tile[1][c] = MulSub(second, entry, tile[1][c]);
  }
}

/* tile -= (two rows of `left`, N apart) times (`depth` rows of `right`, `stride` apart) */
ALWAYS_INLINE void Subtract(PetscInt depth, const Scalars left[], PetscInt N, const Scalars right[], PetscInt stride, Tile tile)
{
  for (const Scalars *end = left + depth; left < end; left += 2, right += 2 * stride) {
    SubtractOne(left, N, right, tile);
    SubtractOne(left + 1, N, right + stride, tile);
  }
}

/* Finishes the first `count` columns of a tile as columns of L, given U's block on the diagonal above them. */
ALWAYS_INLINE void FinishLower(PetscInt count, const Scalars U[], PetscInt N, Tile tile)
{
  UNROLL
  for (PetscInt q = 0; q < count; q++) {
    FOR_TILE (r, c) {
      if (c > q) tile[r][c] = MulSub(tile[r][q], U[q * N + c], tile[r][c]);
    }
  }
}

/* Finishes the columns from `first` on as rows of U, given L's 2 by 2 block on the diagonal. */
ALWAYS_INLINE void FinishUpper(PetscInt first, const Scalars diagonal[], PetscInt N, Tile tile)
{
  UNROLL
  for (PetscInt c = first; c < 4; c++) {
    tile[0][c] = Mul(diagonal[0], tile[0][c]);
    tile[1][c] = Mul(diagonal[N + 1], MulSub(diagonal[N], tile[0][c], tile[1][c]));
  }
}

ALWAYS_INLINE Reals Squares(PetscInt first, Tile tile)
{
  Reals sum[2] = {SplatReal(0), SplatReal(0)};

  FOR_TILE (r, c) {
    if (c >= first) sum[r] += SquaredModulus(tile[r][c]);
  }
  return sum[0] + sum[1];
}

ALWAYS_INLINE void StoreTile(Tile tile, Scalars at[], PetscInt stride)
{
  FOR_TILE (r, c) at[r * stride + c] = tile[r][c];
}

/* The tile that holds the diagonal, in its columns p and p + 1. Returns the squares of its entries of U. */
ALWAYS_INLINE Reals FinishDiagonal(PetscInt p, const Scalars U[], PetscInt N, Tile tile)
{
  Scalars diagonal[4];

  tile[0][p] += Splat(1);
  tile[1][p + 1] += Splat(1);
  FinishLower(p, U, N, tile);
  diagonal[0] = tile[0][p] = Inverse(tile[0][p]);
  diagonal[2] = tile[1][p];
  tile[0][p + 1] = Mul(diagonal[0], tile[0][p + 1]);
  diagonal[3] = tile[1][p + 1] = Inverse(MulSub(diagonal[2], tile[0][p + 1], tile[1][p + 1]));
  FinishUpper(p + 2, diagonal, 2, tile);
  return SquaredModulus(tile[0][p + 1]) + Squares(p + 2, tile);
}

/* Also sets z to Z, unless it is NULL. */
ALWAYS_INLINE PetscBool FactorInOrder(const Batch *batch, PetscInt N, Scalars lu[], Scalars z[])
{
  Reals   growth = SplatReal(0);
  RowPair rows;
  Tile    tile;

  for (PetscInt i = 0; i < N; i += 2) {
    const PetscInt block = i & ~3;
    Scalars       *row = lu + i * N;

    GetRowPair(batch, N, i, &rows);
    for (PetscInt column = 0; column < block; column += 4) {
      AssembleTile(&rows, N, column, tile);
      Subtract(column, row, N, lu + column, N, tile);
      FinishLower(3, lu + column * (N + 1), N, tile);
      StoreTile(tile, row + column, N);
    }
    AssembleTile(&rows, N, block, tile);
    Subtract(block, row, N, lu + block, N, tile);
    if (i == block) growth += FinishDiagonal(0, lu + block * (N + 1), N, tile);
    else growth += FinishDiagonal(2, lu + block * (N + 1), N, tile);
    StoreTile(tile, row + block, N);
    for (PetscInt column = block + 4; column < N; column += 4) {
      AssembleTile(&rows, N, column, tile);
      Subtract(i, row, N, lu + column, N, tile);
      FinishUpper(0, row + i, N, tile);
      growth += Squares(0, tile);
      StoreTile(tile, row + column, N);
    }
    if (!z) continue;
    StateTile(batch, N, i, tile);
    Subtract(i, row, N, z, 4, tile);
    FinishUpper(0, row + i, N, tile);
    StoreTile(tile, z + 4 * i, 4);
  }
  for (PetscInt i = N - 2; z && i >= 0; i -= 2) {
    const Scalars *row = lu + i * N;

    FOR_TILE (r, c) tile[r][c] = z[4 * (i + r) + c];
    for (PetscInt k = N - 1; k > i + 1; k--) SubtractOne(row + k, N, z + 4 * k, tile);
    UNROLL
    for (PetscInt c = 0; c < 4; c++) tile[0][c] -= Mul(row[i + 1], tile[1][c]);
    StoreTile(tile, z + 4 * i, 4);
  }
  return AllAtMost(growth, SplatReal(GROWTH_LIMIT));
}

/* out = U^-1 L^-1 in, four rows at a time. */
ALWAYS_INLINE void Substitute(PetscInt N, const Scalars lu[], const Scalars in[], Scalars out[])
{
  for (PetscInt i = 0; i < N; i += 4) {
    const Scalars *rows = lu + i * N;
    Scalars        sum[4] = {in[i], in[i + 1], in[i + 2], in[i + 3]};

    for (PetscInt k = 0; k < i; k += 2) {
      FOR_TILE (q, r) sum[r] = MulSub(out[k + q], rows[r * N + k + q], sum[r]);
    }
    UNROLL
    for (PetscInt r = 0; r < 4; r++) {
      UNROLL
      for (PetscInt q = 0; q < r; q++) sum[r] = MulSub(sum[q], rows[r * N + i + q], sum[r]);
      out[i + r] = sum[r] = Mul(rows[r * N + i + r], sum[r]);
    }
  }
  for (PetscInt i = N - 4; i >= 0; i -= 4) {
    const Scalars *rows = lu + i * N;
    Scalars        sum[4] = {out[i], out[i + 1], out[i + 2], out[i + 3]};

    for (PetscInt k = N - 1; k > i + 3; k -= 2) {
      FOR_TILE (q, r) sum[r] = MulSub(out[k - q], rows[r * N + k - q], sum[r]);
    }
    UNROLL
    for (PetscInt r = 3; r >= 0; r--) {
      UNROLL
      for (PetscInt q = 3; q > r; q--) sum[r] = MulSub(sum[q], rows[r * N + i + q], sum[r]);
      out[i + r] = sum[r];
    }
  }
}

ALWAYS_INLINE PetscBool IsZero(PetscInt N, const Scalars values[])
{
  for (PetscInt i = 0; i < N; i++)
    if (!AllAtMost(Size(values[i]), SplatReal(0))) return PETSC_FALSE;
  return PETSC_TRUE;
}

static void Solve(const BVP4Local *local, PetscInt k, const PetscScalar in[], PetscScalar out[])
{
  const PetscInt       N = local->rule->N;
  const unsigned char *order = local->order + (size_t)k * N * W;
  Scalars              unordered[BVP4_MAX_NODES];

  if (!(local->flags[k] & BVP4_HAS_TERMS) || IsZero(N, (const Scalars *)in)) {
    memmove(out, in, N * sizeof(Scalars));
    return;
  }
  Substitute(N, (const Scalars *)BVP4LocalFactors_Private(local, k), (const Scalars *)in, (Scalars *)out);
  if (!(local->flags[k] & BVP4_PIVOTED)) return;
  memcpy(unordered, out, N * sizeof(Scalars));
  for (PetscInt e = 0; e < N * W; e++) out[order[e] * W + e % W] = LanesOf(unordered)[e];
}

/* Brings the largest of the rest of row i to the diagonal, in lane l. Exchanging columns, unlike rows, is not misled by rows of
   very different sizes, which a coefficient that is singular at an end brings. */
static void PivotLane(PetscInt N, PetscInt i, PetscInt l, PetscScalar lu[], unsigned char order[])
{
  const unsigned char displaced = order[i * W + l];
  PetscInt            best = i;

  for (PetscInt c = i + 1; c < N; c++)
    if (Magnitude(lu[(i * N + c) * W + l]) > Magnitude(lu[(i * N + best) * W + l])) best = c;
  /* A is singular to rounding where the left state does not fix the solution, as at a singular end. The match can still be sound. */
  if (lu[(i * N + best) * W + l] == 0) lu[(i * N + best) * W + l] = PETSC_MACHINE_EPSILON;
  if (best == i) return;
  for (PetscInt r = 0; r < N; r++) {
    const PetscScalar kept = lu[(r * N + i) * W + l];

    lu[(r * N + i) * W + l] = lu[(r * N + best) * W + l];
    lu[(r * N + best) * W + l] = kept;
  }
  order[i * W + l] = order[best * W + l];
  order[best * W + l] = displaced;
}

/* Factors the assembled A of batch k in place. */
static void Eliminate(const BVP4Local *local, PetscInt k, Scalars lu[])
{
  const PetscInt N = local->rule->N;
  unsigned char *order = local->order + (size_t)k * N * W;

  for (PetscInt e = 0; e < N * W; e++) order[e] = (unsigned char)(e / W);
  for (PetscInt i = 0; i < N; i++) {
    Scalars *row = lu + i * N;

    for (PetscInt l = 0; l < W; l++) PivotLane(N, i, l, LanesOf(lu), order);
    row[i] = Inverse(row[i]);
    for (PetscInt c = i + 1; c < N; c++) row[c] = Mul(row[i], row[c]);
    for (PetscInt r = i + 1; r < N; r++) {
      const Scalars lower = lu[r * N + i];

      for (PetscInt c = i + 1; c < N; c++) lu[r * N + c] = MulSub(lower, row[c], lu[r * N + c]);
    }
  }
  local->flags[k] |= BVP4_PIVOTED;
}

static void FactorWithPivoting(const BVP4Local *local, PetscInt k, const Batch *batch, Scalars lu[])
{
  const PetscInt N = batch->N;
  RowPair        rows;
  Tile           tile;

  for (PetscInt i = 0; i < N; i += 2) {
    GetRowPair(batch, N, i, &rows);
    for (PetscInt c = 0; c < N; c += 4) {
      AssembleTile(&rows, N, c, tile);
      StoreTile(tile, lu + i * N + c, N);
    }
  }
  for (PetscInt i = 0; i < N; i++) lu[i * (N + 1)] += Splat(1);
  Eliminate(local, k, lu);
}

static void SolveForZ(const BVP4Local *local, PetscInt k, const Batch *batch)
{
  const PetscInt N = batch->N;
  Scalars        column[BVP4_MAX_NODES];
  Tile           tile;

  for (PetscInt i = 0; i < N; i += 2) {
    StateTile(batch, N, i, tile);
    StoreTile(tile, batch->z + 4 * i, 4);
  }
  for (PetscInt c = 0; c < 4; c++) {
    for (PetscInt i = 0; i < N; i++) column[i] = batch->z[4 * i + c];
    Solve(local, k, LanesOf(column), LanesOf(column));
    for (PetscInt i = 0; i < N; i++) batch->z[4 * i + c] = column[i];
  }
}

/* The usual sizes get code with constant strides. */
static PetscBool FactorWithoutPivoting(const BVP4Local *local, PetscInt k, Scalars lu[], Scalars z[])
{
  const Batch batch = GetBatch(local, k);

  if (W > 1 && batch.N == 8) return FactorInOrder(&batch, 8, lu, z);
  if (W > 1 && batch.N == 12) return FactorInOrder(&batch, 12, lu, z);
  if (W > 1 && batch.N == 16) return FactorInOrder(&batch, 16, lu, z);
  if (W > 1 && batch.N == 20) return FactorInOrder(&batch, 20, lu, z);
  if (W > 1 && batch.N == 24) return FactorInOrder(&batch, 24, lu, z);
  return FactorInOrder(&batch, batch.N, lu, z);
}

static void Factor(BVP4Local *local, PetscInt k)
{
  const Batch batch = GetBatch(local, k);
  Scalars    *lu = (Scalars *)BVP4LocalFactors_Private(local, k);

  local->flags[k] &= (unsigned char)~BVP4_PIVOTED;
  if (!batch.terms) { /* A = I */
    memset(batch.z, 0, 4 * batch.N * sizeof(Scalars));
    return;
  }
  if (FactorWithoutPivoting(local, k, lu, batch.z)) return;
  FactorWithPivoting(local, k, &batch, lu);
  SolveForZ(local, k, &batch);
}

static void Refactor(const BVP4Local *local, PetscInt k)
{
  const Batch batch = GetBatch(local, k);
  Scalars    *lu = (Scalars *)BVP4LocalFactors_Private(local, k);

  if (local->flags[k] & BVP4_PIVOTED) FactorWithPivoting(local, k, &batch, lu);
  else if (batch.terms) (void)FactorWithoutPivoting(local, k, lu, NULL);
}
