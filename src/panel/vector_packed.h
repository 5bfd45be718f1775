/* The operations of vector_single.h on Reals, as W doubles. Intrinsics stand only where the compiler's vector types have no operator. */
#pragma once

#if defined(__SSE2__)
  #include <immintrin.h>
#endif

typedef double   Reals __attribute__((vector_size(8 * W)));
typedef uint64_t Bits __attribute__((vector_size(8 * W)));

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

ALWAYS_INLINE Reals Exponent(Reals a)
{
  return (Reals)(((Bits)a >> 52) | (Bits)(TWO_TO_52 - (Reals){0})) - (TWO_TO_52 + 1023);
}

ALWAYS_INLINE Reals PowerOfTwo(Reals exponent)
{
  return (Reals)((Bits)(exponent + (TWO_TO_52 + 1023)) << 52);
}

ALWAYS_INLINE Reals Abs(Reals a)
{
  return (Reals)((Bits)a & ~SIGN_BIT);
}
