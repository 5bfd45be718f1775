/* Problems as text, and a beam with a closed form. */
#pragma once

#include "object/fixture.h"

static inline PetscErrorCode State(const char equation[], const char interval[], const char conditions[], BVP4 *bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  PetscCall(BVP4SetEquation(*bvp, equation));
  PetscCall(BVP4SetIntervalText(*bvp, interval));
  PetscCall(BVP4SetConditions(*bvp, conditions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves, and destroys the solver. */
static inline PetscErrorCode Finish(BVP4 *bvp, BVP4Function *f)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Solve(*bvp));
  PetscCall(BVP4CreateFunction(*bvp, f));
  PetscCall(BVP4Destroy(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static inline PetscErrorCode Solve(const char equation[], const char interval[], const char conditions[], BVP4Function *f)
{
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(State(equation, interval, conditions, &bvp));
  PetscCall(Finish(&bvp, f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* To TOLERANCE times `size`, which is that of the quantity. */
static inline PetscErrorCode ExpectValue(BVP4Function f, BVP4Quantity quantity, PetscReal x, PetscScalar exact, PetscReal size)
{
  PetscScalar value;

  PetscFunctionBeginUser;
  PetscCall(BVP4FunctionEvaluateQuantity(f, quantity, BVP4_SIDE_RIGHT, 1, &x, &value));
  PetscCheck(PetscAbsScalar(value - exact) <= TOLERANCE * size, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s(%.17g) is off by %g of its size",
             BVP4Quantities[quantity], (double)x, (double)(PetscAbsScalar(value - exact) / size));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u = x (3 - 4 x^2) up to the middle, and is symmetric. */
static inline PetscErrorCode SolveBeam(BVP4Function *f)
{
  return Solve("2*u'''' = 96*delta(x - 1/2)", "0, 1", "pinned(0); pinned(1)", f);
}

static inline PetscErrorCode CheckBeam(BVP4Function f)
{
  const PetscReal middle = 0.5;
  PetscScalar     shear;

  PetscFunctionBeginUser;
  for (PetscInt k = 0; k <= 14; k++) {
    const PetscReal x = (PetscReal)k / 14, d = PetscMin(x, 1 - x), sign = k < 7 ? 1 : -1;
    const PetscReal exact[] = {d * (3 - 4 * d * d), sign * (3 - 12 * d * d), -24 * d, -24 * sign, 0, -48 * d, -48 * sign};

    for (PetscInt q = 0; q <= BVP4_SHEAR; q++) PetscCall(ExpectValue(f, (BVP4Quantity)q, x, exact[q], q < 2 ? 3 : 48));
  }
  PetscCall(BVP4FunctionEvaluateQuantity(f, BVP4_SHEAR, BVP4_SIDE_LEFT, 1, &middle, &shear));
  ExpectSmall(PetscAbsScalar(shear + 48), 48 * TOLERANCE);
  PetscFunctionReturn(PETSC_SUCCESS);
}
