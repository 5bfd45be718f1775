/* The operations of vector_single.h on W real doubles. Intrinsics stand only where the compiler's vector types have no operator. */
#pragma once

#if defined(__SSE2__)
  #include <immintrin.h>
#endif

typedef double   Reals __attribute__((vector_size(8 * W)));
typedef uint64_t Bits __attribute__((vector_size(8 * W)));
typedef Reals    Scalars;
typedef Scalars  Unaligned __attribute__((aligned(8)));

#define LANE(v, l) (v)[l]
#define SIGN_BIT   ((uint64_t)1 << 63)
#define TWO_TO_52  4503599627370496.0 /* added to a small whole number, it leaves that number in the lowest bits */

#if W == 8 && defined(__AVX512F__)
  #define INTRINSIC(name) _mm512_##name##_pd
#elif W == 4 && defined(__AVX__)
  #define INTRINSIC(name) _mm256_##name##_pd
#elif W == 2 && defined(__SSE2__)
  #define INTRINSIC(name) _mm_##name##_pd
#endif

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
  return (Reals)((Bits)z & ~SIGN_BIT);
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

#if defined(INTRINSIC)
  #define Max  INTRINSIC(max)
  #define Min  INTRINSIC(min)
  #define Sqrt INTRINSIC(sqrt)
#else
ALWAYS_INLINE Reals Max(Reals a, Reals b)
{
  return (Reals)(((Bits)(a > b) & (Bits)a) | (~(Bits)(a > b) & (Bits)b));
}

ALWAYS_INLINE Reals Min(Reals a, Reals b)
{
  return (Reals)(((Bits)(a < b) & (Bits)a) | (~(Bits)(a < b) & (Bits)b));
}

ALWAYS_INLINE Reals Sqrt(Reals a)
{
  for (PetscInt l = 0; l < W; l++) a[l] = sqrt(a[l]);
  return a;
}
#endif

ALWAYS_INLINE PetscBool AllAtMost(Reals a, Reals b)
{
#if defined(INTRINSIC) && W == 8
  return (PetscBool)(_mm512_cmp_pd_mask(a, b, _CMP_LE_OQ) == 0xff);
#elif defined(INTRINSIC)
  return (PetscBool)(INTRINSIC(movemask)((Reals)(a <= b)) == (1 << W) - 1);
#else
  for (PetscInt l = 0; l < W; l++)
    if (!(a[l] <= b[l])) return PETSC_FALSE;
  return PETSC_TRUE;
#endif
}

ALWAYS_INLINE Scalars FirstLanes(PetscInt count, Scalars first, Scalars rest)
{
  Reals lane = {0};
  Bits  mask;

  for (PetscInt l = 0; l < W; l++) lane[l] = (double)l;
  mask = (Bits)(lane < (double)count);
  return (Reals)((mask & (Bits)first) | (~mask & (Bits)rest));
}

ALWAYS_INLINE Reals Exponent(Reals a)
{
  return (Reals)(((Bits)a >> 52) | (Bits)(TWO_TO_52 - (Reals){0})) - (TWO_TO_52 + 1023);
}

ALWAYS_INLINE Reals PowerOfTwo(Reals exponent)
{
  return (Reals)((Bits)(exponent + (TWO_TO_52 + 1023)) << 52);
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
