/* The operations of vector_single.h on Scalars, as W complex doubles that lie as in memory: each real part before its imaginary part.
   Scalars fill a register, and Reals half of one. */
#pragma once

#include "panel/vector_packed.h"

typedef double   Scalars __attribute__((vector_size(16 * W)));
typedef uint64_t ScalarBits __attribute__((vector_size(16 * W)));
typedef Scalars  Unaligned __attribute__((aligned(8)));

#define SLOTS 2

/* Within each lane, Swapped() exchanges the two parts, and BothReal() and BothImaginary() put one part in both places. Widen() does that
   with Reals, and RealParts() undoes it. */
#if W == 4
  #define EACH_LANE(re, im)                                                                                                                \
    {                                                                                                                                      \
      re, im, re, im, re, im, re, im                                                                                                       \
    }
  #define Swapped(z)       _mm512_permute_pd(z, 0x55)
  #define BothReal(z)      _mm512_movedup_pd(z)
  #define BothImaginary(z) _mm512_permute_pd(z, 0xff)
  #define Widen(a)         _mm512_permutexvar_pd(_mm512_setr_epi64(0, 0, 1, 1, 2, 2, 3, 3), _mm512_castpd256_pd512(a))
  #define RealParts(z)     _mm512_castpd512_pd256(_mm512_permutexvar_pd(_mm512_setr_epi64(0, 2, 4, 6, 0, 2, 4, 6), z))
#elif W == 2
  #define EACH_LANE(re, im)                                                                                                                \
    {                                                                                                                                      \
      re, im, re, im                                                                                                                       \
    }
  #define Swapped(z)       _mm256_permute_pd(z, 0x5)
  #define BothReal(z)      _mm256_movedup_pd(z)
  #define BothImaginary(z) _mm256_permute_pd(z, 0xf)
  #define Widen(a)         _mm256_permute4x64_pd(_mm256_castpd128_pd256(a), 0x50)
  #define RealParts(z)     _mm256_castpd256_pd128(_mm256_permute4x64_pd(z, 0x88))
#else
  #define EACH_LANE(re, im)                                                                                                                \
    {                                                                                                                                      \
      re, im                                                                                                                               \
    }
  #define Swapped(z)       ((Scalars){(z)[1], (z)[0]})
  #define BothReal(z)      ((Scalars){(z)[0], (z)[0]})
  #define BothImaginary(z) ((Scalars){(z)[1], (z)[1]})
  #define Widen(a)         ((Scalars){(a)[0], (a)[0]})
  #define RealParts(z)     ((Reals){(z)[0]})
#endif

ALWAYS_INLINE Scalars Splat(PetscScalar value)
{
  const double re = PetscRealPart(value), im = PetscImaginaryPart(value);

  return (Scalars)EACH_LANE(re, im);
}

ALWAYS_INLINE Scalars AsScalars(Reals a)
{
  return (Scalars)((ScalarBits)Widen(a) & (ScalarBits)EACH_LANE(UINT64_MAX, 0));
}

ALWAYS_INLINE Scalars Scale(Reals a, Scalars z)
{
  return Widen(a) * z;
}

/* (-Im a, Im a), so that a b = BothReal(a) b + Cross(a) Swapped(b). The factor that several products share should be the first. */
ALWAYS_INLINE Scalars Cross(Scalars a)
{
  return (Scalars)((ScalarBits)BothImaginary(a) ^ (ScalarBits)EACH_LANE(SIGN_BIT, 0));
}

ALWAYS_INLINE Scalars Mul(Scalars a, Scalars b)
{
  return BothReal(a) * b + Cross(a) * Swapped(b);
}

ALWAYS_INLINE Scalars MulAdd(Scalars a, Scalars b, Scalars sum)
{
  return sum + BothReal(a) * b + Cross(a) * Swapped(b);
}

ALWAYS_INLINE Scalars MulSub(Scalars a, Scalars b, Scalars sum)
{
  return sum - BothReal(a) * b - Cross(a) * Swapped(b);
}

ALWAYS_INLINE Scalars Conjugate(Scalars z)
{
  return (Scalars)((ScalarBits)z ^ (ScalarBits)EACH_LANE(0, SIGN_BIT));
}

/* Size() and SquaredModulus(), in both places of each lane. */
ALWAYS_INLINE Scalars WideSize(Scalars z)
{
  const Scalars parts = (Scalars)((ScalarBits)z & ~SIGN_BIT);

  return parts + Swapped(parts);
}

ALWAYS_INLINE Scalars WideSquare(Scalars z)
{
  const Scalars parts = z * z;

  return parts + Swapped(parts);
}

ALWAYS_INLINE Reals Size(Scalars z)
{
  return RealParts(WideSize(z));
}

ALWAYS_INLINE Reals SquaredModulus(Scalars z)
{
  return RealParts(WideSquare(z));
}

ALWAYS_INLINE Scalars Select(ScalarBits mask, Scalars chosen, Scalars other)
{
  return (Scalars)((mask & (ScalarBits)chosen) | (~mask & (ScalarBits)other));
}

/* z / Size(z), or 1 for zero. Its square can neither overflow nor underflow, and it is exact if z is real. */
ALWAYS_INLINE Scalars Direction(Scalars z)
{
  const ScalarBits zero = (ScalarBits)(WideSize(z) == 0);

  return Select(zero, Splat(1), z) / Select(zero, (Scalars)EACH_LANE(1, 1), WideSize(z));
}

ALWAYS_INLINE Scalars Inverse(Scalars z)
{
  const Scalars direction = z / WideSize(z);

  return Conjugate(direction) / (WideSquare(direction) * WideSize(z));
}

ALWAYS_INLINE Reals Modulus(Scalars z)
{
  return Size(z) * Sqrt(SquaredModulus(Direction(z)));
}

ALWAYS_INLINE Scalars WithPhase(Reals size, Scalars z)
{
  return Scale(size / Sqrt(SquaredModulus(Direction(z))), Direction(z));
}

ALWAYS_INLINE Reals IfReal(Scalars z)
{
  const Scalars kept = Select((ScalarBits)(BothImaginary(z) == 0), z, Splat(0));

  return RealParts(kept);
}

ALWAYS_INLINE Scalars LoadOnce(const Scalars *at)
{
  return *at;
}

ALWAYS_INLINE Scalars FirstLanes(PetscInt count, Scalars first, Scalars rest)
{
  Scalars place = {0};

  for (PetscInt e = 0; e < 2 * W; e++) place[e] = (double)e;
  return Select((ScalarBits)(place < 2 * (double)count), first, rest);
}

ALWAYS_INLINE void LoadTransposed(const PetscScalar *const rows[W], Scalars v[4])
{
  UNROLL
  for (PetscInt j = 0; j < 4; j++) {
#if W == 1
    v[j] = *(const Unaligned *)(rows[0] + j);
#else
    const __m256d low = _mm256_loadu2_m128d((const double *)(rows[1] + j), (const double *)(rows[0] + j));

  #if W == 2
    v[j] = low;
  #else
    v[j] =
      _mm512_insertf64x4(_mm512_castpd256_pd512(low), _mm256_loadu2_m128d((const double *)(rows[3] + j), (const double *)(rows[2] + j)), 1);
  #endif
#endif
  }
}

ALWAYS_INLINE void StoreTransposed(const Scalars v[4], PetscScalar *const rows[W])
{
  UNROLL
  for (PetscInt l = 0; l < W; l++) {
    UNROLL
    for (PetscInt j = 0; j < 4; j++) memcpy(rows[l] + j, (const PetscScalar *)&v[j] + l, sizeof(PetscScalar));
  }
}
