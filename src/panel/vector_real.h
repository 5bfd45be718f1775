/* The operations of vector_single.h on Scalars, as W real doubles. */
#pragma once

#include "panel/vector_packed.h"

typedef Reals   Scalars;
typedef Scalars Unaligned __attribute__((aligned(8)));

#define SLOTS 1

#include "panel/vector_plain.h"

ALWAYS_INLINE Scalars Splat(PetscScalar value)
{
  return value - (Scalars){0};
}

ALWAYS_INLINE Scalars LoadOnce(const Scalars *at)
{
  Scalars value = *at;

#if defined(INTRINSIC)
  __asm__("" : "+v"(value));
#endif
  return value;
}

ALWAYS_INLINE Reals Size(Scalars z)
{
  return Abs(z);
}

ALWAYS_INLINE Reals SquaredModulus(Scalars z)
{
  return z * z;
}

ALWAYS_INLINE Reals Modulus(Scalars z)
{
  return Size(z);
}

ALWAYS_INLINE Scalars Conjugate(Scalars z)
{
  return z;
}

ALWAYS_INLINE Reals IfReal(Scalars z)
{
  return z;
}

ALWAYS_INLINE Scalars WithPhase(Reals size, Scalars z)
{
  return (Reals)((Bits)size | ((Bits)z & SIGN_BIT));
}

ALWAYS_INLINE Scalars FirstLanes(PetscInt count, Scalars first, Scalars rest)
{
  Reals lane = {0};
  Bits  mask;

  for (PetscInt l = 0; l < W; l++) lane[l] = (double)l;
  mask = (Bits)(lane < (double)count);
  return (Reals)((mask & (Bits)first) | (~mask & (Bits)rest));
}

#if defined(INTRINSIC) && W == 4
ALWAYS_INLINE void LoadTransposed(const PetscScalar *const rows[4], Scalars v[4])
{
  UNROLL
  for (PetscInt j = 0; j < 4; j += 2) {
    const Reals even = _mm256_loadu2_m128d(rows[2] + j, rows[0] + j), odd = _mm256_loadu2_m128d(rows[3] + j, rows[1] + j);

    v[j] = _mm256_unpacklo_pd(even, odd);
    v[j + 1] = _mm256_unpackhi_pd(even, odd);
  }
}

ALWAYS_INLINE void StoreTransposed(const Scalars v[4], PetscScalar *const rows[4])
{
  UNROLL
  for (PetscInt j = 0; j < 4; j += 2) {
    _mm256_storeu2_m128d(rows[2] + j, rows[0] + j, _mm256_unpacklo_pd(v[j], v[j + 1]));
    _mm256_storeu2_m128d(rows[3] + j, rows[1] + j, _mm256_unpackhi_pd(v[j], v[j + 1]));
  }
}
#else
ALWAYS_INLINE void LoadTransposed(const PetscScalar *const rows[W], Scalars v[4])
{
  UNROLL
  for (PetscInt j = 0; j < 4; j++) {
    Scalars column = {0};

    UNROLL
    for (PetscInt l = 0; l < W; l++) column[l] = rows[l][j];
    v[j] = column;
  }
}

ALWAYS_INLINE void StoreTransposed(const Scalars v[4], PetscScalar *const rows[W])
{
  UNROLL
  for (PetscInt l = 0; l < W; l++) {
    UNROLL
    for (PetscInt j = 0; j < 4; j++) rows[l][j] = v[j][l];
  }
}
#endif
