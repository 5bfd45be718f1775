/* Polynomials away from the nodes of their panel. */
#pragma once

#include "local/kernel_batch.h"

static void Multiply(const BVP4Local *local, const PetscReal matrix[], const PetscScalar values[], PetscScalar sums[])
{
  const PetscInt N = local->rule->N;
  const Scalars *in = (const Scalars *)values;
  Scalars       *out = (Scalars *)sums;

  for (PetscInt part = 0; part < local->parts; part++, in += N, out += N) {
    for (PetscInt i = 0; i < N; i += 4) {
      Scalars sum[4] = {out[i], out[i + 1], out[i + 2], out[i + 3]};

      for (PetscInt c = 0; c < N; c++) {
        UNROLL
        for (PetscInt r = 0; r < 4; r++) sum[r] += matrix[(i + r) * N + c] * in[c];
      }
      UNROLL
      for (PetscInt r = 0; r < 4; r++) out[i + r] = sum[r];
    }
  }
}

/* Here the lanes hold points. Clenshaw's recurrence runs on four vectors at once, so that none waits for its last step. */
static PetscReal Misfit(const BVP4Polynomial *p, PetscInt count, const PetscReal points[], const PetscScalar samples[], PetscReal misfits[])
{
  const Reals   *t = (const Reals *)points;
  const Scalars *values = (const Scalars *)samples;
  Reals         *misfit = (Reals *)misfits, worst = SplatReal(0), check = worst;
  PetscReal      largest = 0, sum = 0;

  for (PetscInt first = 0; first * W < count; first += 4) {
    Scalars next[4] = {0}, after[4] = {0};

    for (PetscInt k = p->terms - 1; k >= 0; k--) {
      UNROLL
      for (PetscInt v = 0; v < 4; v++) {
        const Scalars here = (Splat(p->c[k]) - p->gamma[k + 1] * after[v]) + Scale(t[first + v], next[v]);

        after[v] = next[v];
        next[v] = here;
      }
    }
    UNROLL
    for (PetscInt v = 0; v < 4; v++) {
      misfit[first + v] = Size(values[first + v] - next[v]);
      worst = Max(worst, misfit[first + v]);
      check += 0 * misfit[first + v];
    }
  }
  for (PetscInt l = 0; l < W; l++) {
    largest = PetscMax(largest, LANE(worst, l));
    sum += LANE(check, l);
  }
  return largest + sum;
}

/* The lanes hold rows of the matrices, of which there are 4 N: a multiple of 16. Even and odd columns have sums of their own, so that
   neither waits for the other. The values are padded with zeros. */
static void Integrals(const BVP4Rule *rule, const PetscScalar values[], PetscScalar out[])
{
  const PetscInt rows = 4 * rule->N;

  for (PetscInt first = 0; first < rows; first += 16) {
    Scalars even[16 / W] = {0}, odd[16 / W] = {0};

    for (PetscInt k = 0; k < rule->n; k += 2) {
      UNROLL
      for (PetscInt v = 0; v < 16 / W; v++) {
        Reals one, other;

        memcpy(&one, rule->columns + k * rows + first + v * W, sizeof(one));
        memcpy(&other, rule->columns + (k + 1) * rows + first + v * W, sizeof(other));
        even[v] += Scale(one, Splat(values[k]));
        odd[v] += Scale(other, Splat(values[k + 1]));
      }
    }
    UNROLL
    for (PetscInt v = 0; v < 16 / W; v++) *(Unaligned *)(out + first + v * W) = even[v] + odd[v];
  }
}
