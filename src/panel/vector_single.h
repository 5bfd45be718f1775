/* The operations of vector.h on one lane, at any precision, real or complex. */
#pragma once

typedef PetscScalar Scalars;
typedef PetscReal   Reals;
typedef Scalars     Unaligned; /* Scalars at any place in an array */

/* Place l of a vector. A lane of Reals has one place, and a lane of Scalars has SLOTS. */
#define LANE(v, l) (v)
#define SLOTS      1

#include "panel/vector_plain.h"

ALWAYS_INLINE Scalars Splat(PetscScalar value)
{
  return value;
}

ALWAYS_INLINE Reals Abs(Reals a)
{
  return PetscAbsReal(a);
}

/* *at, in a register. GCC would load it again for each use, and loads are what limits the kernels. */
ALWAYS_INLINE Scalars LoadOnce(const Scalars *at)
{
  return *at;
}

/* |z|, or up to sqrt(2) times that for a complex number. */
ALWAYS_INLINE Reals Size(Scalars z)
{
  return PetscAbsReal(PetscRealPart(z)) + PetscAbsReal(PetscImaginaryPart(z));
}

ALWAYS_INLINE Reals SquaredModulus(Scalars z)
{
  return PetscRealPart(z) * PetscRealPart(z) + PetscImaginaryPart(z) * PetscImaginaryPart(z);
}

ALWAYS_INLINE Reals Modulus(Scalars z)
{
  return PetscAbsScalar(z);
}

ALWAYS_INLINE Scalars Conjugate(Scalars z)
{
  return PetscConj(z);
}

/* z if it is real, and otherwise zero. */
ALWAYS_INLINE Reals IfReal(Scalars z)
{
  return PetscImaginaryPart(z) == 0 ? PetscRealPart(z) : 0;
}

/* size z / |z|, or size if z is zero. */
ALWAYS_INLINE Scalars WithPhase(Reals size, Scalars z)
{
  return z == 0 ? size : size * (z / PetscAbsScalar(z));
}

/* Both give b if either is NaN. */
ALWAYS_INLINE Reals Max(Reals a, Reals b)
{
  return a > b ? a : b;
}

ALWAYS_INLINE Reals Min(Reals a, Reals b)
{
  return a < b ? a : b;
}

ALWAYS_INLINE Reals Sqrt(Reals a)
{
  return PetscSqrtReal(a);
}

/* False if either is NaN. */
ALWAYS_INLINE PetscBool AllAtMost(Reals a, Reals b)
{
  return (PetscBool)(a <= b);
}

/* `count` lanes of the first, and the rest of the other. */
ALWAYS_INLINE Scalars FirstLanes(PetscInt count, Scalars first, Scalars rest)
{
  return count ? first : rest;
}

/* The binary exponent of a >= 0, and its inverse for whole numbers. Both keep to the range of a double. */
ALWAYS_INLINE Reals Exponent(Reals a)
{
  return PetscClipInterval(ilogb((double)a), -1023, 1024);
}

ALWAYS_INLINE Reals PowerOfTwo(Reals exponent)
{
  return (PetscReal)ldexp(1, (int)lrint((double)exponent));
}

ALWAYS_INLINE void LoadTransposed(const PetscScalar *const rows[1], Scalars v[4])
{
  for (PetscInt j = 0; j < 4; j++) v[j] = rows[0][j];
}

ALWAYS_INLINE void StoreTransposed(const Scalars v[4], PetscScalar *const rows[1])
{
  for (PetscInt j = 0; j < 4; j++) rows[0][j] = v[j];
}
