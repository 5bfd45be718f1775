/* Open ends: those that are infinite or `regular`. The equation decides how many conditions each counts as, and those fill the rows that the
user has left. An infinite end is cut off, and the cut recedes until the solution has reached its limit well before it. */
#pragma once

#include "equation/exponents.h"
#include "solver/bvp4impl.h"

/* close.c. Collective. Fills the free rows of this form, unless it sets `refused`. */
PETSC_INTERN PetscErrorCode BVP4CloseEnds_Private(BVP4 bvp, BVP4Form form);
/* The pencil in the form that tells its exponents best, without rows. */
PETSC_INTERN void BVP4GetBareEquation_Private(BVP4 bvp, BVP4Equation *equation, BVP4Load *load);

/* cut.c. None is collective. The first sets the origins, and the second the distances of an end whose `far` is known. */
PETSC_INTERN PetscErrorCode BVP4FindCore_Private(BVP4 bvp);
PETSC_INTERN PetscErrorCode BVP4PlanCut_Private(BVP4 bvp, const BVP4Equation *equation, PetscInt end);
/* Creates the domain between the cuts. It takes over `declared`, and adds the points at which the panels double toward each cut. */
PETSC_INTERN PetscErrorCode BVP4CreateCutDomain_Private(BVP4 bvp, PetscInt count, PetscReal declared[], BVP4Domain **domain);

/* recede.c. Collective. Judges the cuts by the solver's own solution: `again` tells that they have moved, and the reason that they cannot serve. */
PETSC_INTERN PetscErrorCode BVP4JudgeOwnCuts_Private(BVP4 bvp, PetscBool *again);

/* beyond.c. Collective. The distance from the origin at which the data beyond a cut moves u from its limit by more than `allowed`, or 0.
`state` is u to u''' at the cut. Without it, the data is that of an eigenproblem. */
PETSC_INTERN PetscErrorCode BVP4LookBeyond_Private(BVP4 bvp, PetscInt end, const PetscScalar state[4], PetscReal allowed,
                                                   PetscReal *distance);

/* The error that the cuts cause in the solver's own solution, given the estimate of all other errors. */
PETSC_INTERN PetscReal BVP4CutError_Private(BVP4 bvp, PetscReal estimate);
