#include "property/random.h"

/* Squaring keeps the streams of successive seeds from being shifts of each other. */
Random RandomFromSeed(PetscInt seed)
{
  const uint64_t bits = ((uint64_t)seed + 1) * 0x9E3779B97F4A7C15U;

  return (Random){(bits ^ bits >> 32) * bits};
}

/* A 64-bit linear congruential generator with Knuth's constants. */
PetscReal Uniform(Random *random, PetscReal low, PetscReal high)
{
  random->state = random->state * 6364136223846793005U + 1442695040888963407U;
  return low + (high - low) * (PetscReal)(random->state >> 11) / (PetscReal)((uint64_t)1 << 53);
}

PetscReal PowerOfTen(Random *random, PetscReal low, PetscReal high)
{
  return PetscPowReal(10, Uniform(random, low, high));
}

PetscInt Choose(Random *random, PetscInt count)
{
  return (PetscInt)Uniform(random, 0, count);
}
