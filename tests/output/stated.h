/* Problems from text, and comparisons, for the tests of this folder. */
#pragma once

#include "compat.h"
#include <bvp4.h>

/* These problems are well conditioned, so adaptivity's target of 100 eps holds, with a factor 10 for third derivatives. */
#define TOLERANCE (1000 * PETSC_MACHINE_EPSILON)

/* m is a number of panels, or PETSC_DETERMINE for an adaptive partition. */
static inline PetscErrorCode Solved(const char equation[], const char conditions[], const char interval[], PetscInt m, BVP4 *bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  PetscCall(BVP4SetEquation(*bvp, equation));
  PetscCall(BVP4SetConditions(*bvp, conditions));
  PetscCall(BVP4SetIntervalText(*bvp, interval));
  PetscCall(BVP4SetPanelCount(*bvp, m));
  PetscCall(BVP4Solve(*bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static inline PetscErrorCode Near(const char what[], PetscScalar found, PetscScalar exact, PetscReal scale)
{
  PetscFunctionBeginUser;
  PetscCheck(PetscAbsScalar(found - exact) <= TOLERANCE * scale, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s: %.17g, expected %.17g", what,
             (double)PetscRealPart(found), (double)PetscRealPart(exact));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static inline PetscReal Ratio(int p, int q)
{
  return (PetscReal)p / q;
}
