/* The operator K = B (L - shift B)^-1 on one partition. Its eigenvalues are 1 / (lambda - shift). */
#pragma once

#include "solver/bvp4impl.h"

/* A load is an array of f at this rank's nodes, the values of the four conditions, and four for each local joint.
   A vector holds those entries of a load that B can reach, each times its weight. The weights make the squared norm of B u
   the kinetic energy of u, so that K is close to symmetric for a beam, whatever its units. */
typedef struct {
  BVP4         bvp;
  PetscInt64   mesh;           /* the id of the partition */
  PetscScalar  shift;          /* that of the Mat */
  PetscInt     nodes, entries; /* of a load */
  PetscInt     size, total;    /* of a vector, on this rank and on all */
  PetscBool    distributed;    /* B is not zero between the joints */
  PetscBool    has[4];         /* b_j is not zero on this rank */
  PetscReal    span, typical;  /* the interval's length, and on it the size of L without a0 over that of B */
  PetscReal   *x, *w, *weight; /* nodes and their quadrature weights; the weight of each entry, 0 if it is left out */
  PetscScalar *a[5], *b[5];    /* L and B at the nodes */
  PetscScalar *load, *nodal, *states;
} BVP4Operator;

/* Collective. Samples the problem on the solver's partition. If it raises an error, *op must still be destroyed. */
PETSC_INTERN PetscErrorCode BVP4OperatorCreate_Private(BVP4 bvp, BVP4Operator **op);
PETSC_INTERN PetscErrorCode BVP4OperatorDestroy_Private(BVP4Operator **op);
PETSC_INTERN PetscErrorCode BVP4OperatorCreateVec_Private(const BVP4Operator *op, Vec *v);

/* Collective. K as a shell Mat, with an operator of its own. */
PETSC_INTERN PetscErrorCode BVP4OperatorCreateMat_Private(BVP4 bvp, PetscScalar shift, Mat *K);

static inline PetscBool BVP4OperatorIsCurrent_Private(const BVP4Operator *op)
{
  return (PetscBool)(op->bvp->current.partition && op->bvp->mesh.id == op->mesh);
}

/* Makes the solver work on L - shift B. */
PETSC_INTERN void BVP4SetShift_Private(BVP4 bvp, PetscScalar shift);

/* Not collective. Sets a[j][k] and b[j][k] to the coefficients of L and B at x[k]. */
PETSC_INTERN PetscErrorCode BVP4SamplePencil_Private(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5],
                                                     PetscScalar *const b[5]);

/* Collective. Leaves u = (L - shift B)^-1 f in the solver, and sets Kf = B u unless it is NULL or the solve failed.
   Kf may be f. */
PETSC_INTERN PetscErrorCode BVP4OperatorApply_Private(BVP4Operator *op, PetscScalar shift, Vec f, Vec Kf, PetscBool *solved);

/* The same, with corrections only to this relative tolerance, and none if it is 1. */
PETSC_INTERN PetscErrorCode BVP4OperatorApplyRoughly_Private(BVP4Operator *op, PetscScalar shift, PetscReal tol, Vec f, Vec Kf,
                                                             PetscBool *solved);

/* Collective. Sets Bu for the solver's solution u, and the size of the terms of L u over that of B u: rounding the coefficients
   moves an eigenvalue by epsilon times this. */
PETSC_INTERN PetscErrorCode BVP4OperatorTermSize_Private(BVP4Operator *op, Vec Bu, PetscReal *size);

/* The sum of |c_j| / length^j over j < 4 at node k. */
static inline PetscReal BVP4SizeOnLength_Private(PetscScalar *const c[], PetscInt k, PetscReal length)
{
  PetscReal size = 0;

  for (PetscInt j = 3; j >= 0; j--) size = size / length + PetscAbsScalar(c[j][k]);
  return size;
}
