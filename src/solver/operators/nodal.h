/* What the nodal vectors, the solution operator and PCBVP4 share. */
#pragma once

#include "solver/bvp4impl.h"

/* Whether v has the layout of the present nodes. The answer is the same on all ranks, without communication. */
PETSC_INTERN PetscErrorCode BVP4IsNodalVec_Private(BVP4 bvp, Vec v, PetscBool *nodal);
PETSC_INTERN PetscErrorCode BVP4CheckNodalVec_Private(BVP4 bvp, Vec v);
PETSC_INTERN PetscErrorCode BVP4CheckDerivative_Private(MPI_Comm comm, PetscInt j);

/* Collective. Applies the solution operator for derivative j, or its transpose, to a nodal vector. `out` may be `in`. */
PETSC_INTERN PetscErrorCode BVP4ApplyOperator_Private(BVP4 bvp, PetscInt j, PetscBool transpose, Vec in, Vec out, PetscBool *solved);

/* Collective. The transposed solve for the sum of w[j] . (derivative j at the nodes), where the w[j] are nodal or NULL. The solver keeps its solution unless this fails. */
PETSC_INTERN PetscErrorCode BVP4SolveTranspose_Private(BVP4 bvp, const Vec w[5], const BVP4LoadWeights *weights, PetscBool *solved);

/* Collective. Says why one of those failed, given the vectors that went in. */
PETSC_INTERN PetscErrorCode BVP4ExplainFailure_Private(BVP4 bvp, PetscInt count, const Vec in[], const char *why[]);

PETSC_INTERN PetscErrorCode PCCreate_BVP4(PC pc);

/* The highest derivative that a solution of the type causal holds at the nodes. */
static inline PetscInt BVP4HighestHeld_Private(BVP4 bvp)
{
  return bvp->problem.form == BVP4_FORM_FORCES ? 2 : 4;
}

/* Sets values[m][n] to derivative j of a solution on the solver's factors. If that does not hold it, it must be the solver's own. */
PETSC_INTERN PetscErrorCode BVP4ValuesAtNodes_Private(BVP4 bvp, const BVP4Solution *solution, PetscInt j, PetscScalar values[]);
