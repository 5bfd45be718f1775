/* The arithmetic of vector.h where C's operators are right: on one lane, and on real lanes. Scalars and Reals come first. */
#pragma once

ALWAYS_INLINE Scalars AsScalars(Reals a)
{
  return a;
}

ALWAYS_INLINE Scalars Scale(Reals a, Scalars z)
{
  return a * z;
}

ALWAYS_INLINE Scalars Mul(Scalars a, Scalars b)
{
  return a * b;
}

ALWAYS_INLINE Scalars MulAdd(Scalars a, Scalars b, Scalars sum)
{
  return sum + a * b;
}

ALWAYS_INLINE Scalars MulSub(Scalars a, Scalars b, Scalars sum)
{
  return sum - a * b;
}

ALWAYS_INLINE Scalars Inverse(Scalars z)
{
  return 1 / z;
}
