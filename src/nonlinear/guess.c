/* What a guess shows, whether it is text or a function. */
#include "nonlinear/run.h"

/* A guess is at its limit once it is this near it, relative to its largest distance from it. */
#define SETTLED ((PetscReal)1 / 1000)

/* A guess is looked at from 2^-OCTAVES to 2^OCTAVES away. */
enum {
  OCTAVES = 48
};

PetscErrorCode BVP4SampleGuess_Private(const Run *run, BVP4Function guess, const PetscScalar constants[], PetscInt count,
                                       const PetscReal x[], PetscScalar values[])
{
  PetscScalar scalars[BVP4_MAX_SCALARS] = {0};

  PetscFunctionBegin;
  PetscCall(PetscArraycpy(scalars, constants, run->system.nconstants));
  PetscCall(PetscArrayzero(values, count));
  if (guess) PetscCall(BVP4FunctionEvaluate(guess, 0, count, x, values));
  else
    PetscCall(BVP4Evaluate_Private(&run->system.guess, &(BVP4Arguments){.count = count, .x = x, .scalars = scalars},
                                   &(BVP4Values){.value = values}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GuessReach_Private(const Run *run, PetscInt end, BVP4Function guess, const PetscScalar constants[], PetscReal *reach)
{
  const BVP4Cut *cut = &run->cuts[end];
  PetscReal      x[2 * OCTAVES + 1], apart[2 * OCTAVES], largest = 0;
  PetscScalar    values[2 * OCTAVES + 1];

  PetscFunctionBegin;
  *reach = 0;
  if (cut->order > 1) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt k = 0; k <= 2 * OCTAVES; k++) x[k] = cut->origin + (end ? 1 : -1) * (PetscReal)ldexp(1, (int)k - OCTAVES);
  PetscCall(BVP4SampleGuess_Private(run, guess, constants, 2 * OCTAVES + 1, x, values));
  for (PetscInt k = 0; k < 2 * OCTAVES; k++) {
    apart[k] = PetscAbsScalar((cut->order ? (values[k + 1] - values[k]) / (x[k + 1] - x[k]) : values[k]) - cut->value);
    if (apart[k] <= PETSC_MAX_REAL && PetscAbsReal(x[k] - cut->origin) > PETSC_SQRT_MACHINE_EPSILON * PetscAbsReal(cut->origin))
      largest = PetscMax(largest, apart[k]);
  }
  for (PetscInt k = 0; k < 2 * OCTAVES; k++)
    if (apart[k] > SETTLED * largest && apart[k] <= largest) *reach = k + 8 < 2 * OCTAVES ? 2 * PetscAbsReal(x[k] - cut->origin) : 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}
