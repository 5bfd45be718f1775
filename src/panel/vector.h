/* Arithmetic on W lanes at once. A kernel defines W, includes this, and is compiled once for each instruction set.
   Scalars and Reals hold a PetscScalar or a PetscReal in each lane; without vectors they are just those types.

   Scalars can be added, subtracted and multiplied by one PetscReal with C's operators. All else needs the functions that vector_single.h
   defines most plainly: on complex lanes `a * b`, `1 / a` and `1 + a` compile, but act on each part by itself. */
#pragma once

#include "panel/lanes.h"

#define UNROLL _Pragma("GCC unroll 16")
#if defined(__GNUC__)
  #define ALWAYS_INLINE static inline __attribute__((always_inline))
#else
  #define ALWAYS_INLINE static inline
#endif

#if !BVP4_HAVE_VECTORS
  #include "panel/vector_single.h"
#elif defined(PETSC_USE_COMPLEX)
  #include "panel/vector_complex.h"
#else
  #include "panel/vector_real.h"
#endif

/* Size() of one number. */
ALWAYS_INLINE PetscReal Magnitude(PetscScalar z)
{
  return PetscAbsReal(PetscRealPart(z)) + PetscAbsReal(PetscImaginaryPart(z));
}

ALWAYS_INLINE Reals SplatReal(PetscReal value)
{
  return value - (Reals){0};
}

ALWAYS_INLINE PetscScalar *LanesOf(Scalars *v)
{
  return (PetscScalar *)v;
}

/* Reads and writes the four numbers of each panel of batch k, in an array [panel][4]. Padding reads as zero. */
ALWAYS_INLINE void Gather(const BVP4Lanes *lanes, PetscInt k, const PetscScalar array[], Scalars v[4])
{
  const PetscScalar  padding[4] = {0};
  const PetscScalar *rows[W];

  UNROLL
  for (PetscInt l = 0; l < W; l++) rows[l] = l * lanes->batches + k < lanes->m ? array + 4 * (size_t)(l * lanes->batches + k) : padding;
  LoadTransposed(rows, v);
}

ALWAYS_INLINE void Scatter(const BVP4Lanes *lanes, PetscInt k, const Scalars v[4], PetscScalar array[])
{
  PetscScalar padding[4], *rows[W];

  UNROLL
  for (PetscInt l = 0; l < W; l++) rows[l] = l * lanes->batches + k < lanes->m ? array + 4 * (size_t)(l * lanes->batches + k) : padding;
  StoreTransposed(v, rows);
}
