/* The operator K = B (L - shift B)^-1 on one mesh, with factors of its own. Its eigenvalues are 1 / (lambda - shift).
   

   With powers of lambda it is that of the companion form, whose eigenvectors have the blocks g_k = B_k u + lambda g_(k+1), so that
   L u = lambda g_0. With s the shift, a product g = K f still takes one solve:

     (L - s B_0 - s^2 B_1 - ...) u = f_0 + s f_1 + s^2 f_2 + ...,      g_k = B_k u + f_(k+1) + s g_(k+1).

   Every function is collective. */
#pragma once

#include "eigen/pencil.h"
#include "solver/client.h"

typedef struct {
  BVP4            bvp; /* a reference, which keeps the task's data alive */
  BVP4Task        task;
  BVP4NodalPencil pencil;
  PetscScalar     shift; /* of the factors, or of those that a Mat is to make */
  PetscBool       factored;
  BVP4Factors     factors;
  BVP4Solution    solution; /* of the last solve */
  PetscScalar    *load;     /* [degree][entries]: that of the last solve, and f_1, f_2, ...; zero but for the entries that a vector holds */
  PetscScalar    *product, *nodal, *states; /* work space */
  PetscBool       transposed;               /* it applies the transpose of K, whose solves leave only their outcome in `solution` */
  PetscScalar    *left;                     /* the weights on a load that the last such solve found */
  BVP4Buffer      memory_transpose;
} BVP4Operator;

/* Weights on a load have its entries, then those on f1 and on f0 at the nodes, and then four on the relation at each panel's right end. */
static inline size_t BVP4LeftEntries_Private(const BVP4NodalPencil *pencil)
{
  return (size_t)pencil->entries + 2 * (size_t)pencil->nodes + 4 * (size_t)pencil->mesh->partition.m;
}

/* It needs a mesh before any other use. */
PETSC_INTERN PetscErrorCode BVP4OperatorCreate_Private(BVP4 bvp, const BVP4Task *task, BVP4Operator **op);
PETSC_INTERN PetscErrorCode BVP4OperatorSetMesh_Private(BVP4Operator *op, BVP4Mesh *mesh);
PETSC_INTERN PetscErrorCode BVP4OperatorDestroy_Private(BVP4Operator **op);
PETSC_INTERN PetscErrorCode BVP4OperatorCreateVec_Private(const BVP4Operator *op, Vec *v);

/* K as a shell Mat, with a copy of the operator. */
PETSC_INTERN PetscErrorCode BVP4OperatorCreateMat_Private(const BVP4Operator *op, PetscScalar shift, Mat *K);

static inline PetscBool BVP4OperatorIsCurrent_Private(const BVP4Operator *op)
{
  return BVP4TaskIsCurrent_Private(op->bvp, &op->task, op->pencil.mesh);
}

/* Factors L - shift B, unless it has those factors. */
PETSC_INTERN PetscErrorCode BVP4OperatorFactor_Private(BVP4Operator *op, PetscScalar shift);

/* As `tol`: the solve needs no corrections at all. */
#define BVP4_UNCORRECTED 1

/* Solves (L - shift B) u = f, with corrections to the relative tolerance `tol` or to the task's if that is larger. Sets Kf unless it
   is NULL or the solve failed. Kf may be f. */
PETSC_INTERN PetscErrorCode BVP4OperatorApply_Private(BVP4Operator *op, PetscScalar shift, PetscReal tol, Vec f, Vec Kf, PetscBool *solved);

/* Sets block k of `product` to B_k u for a field, where the pencil's weights are not zero. The operator must have factors. */
PETSC_INTERN PetscErrorCode BVP4OperatorMultiplyField_Private(BVP4Operator *op, const BVP4Field *u);

/* The largest |u| at a node, for the last solution. */
PETSC_INTERN PetscErrorCode BVP4OperatorSolutionSize_Private(BVP4Operator *op, PetscReal *size);

/* Sets Kf for the last solution u, and the size of the terms of L u over that of B u: rounding the coefficients moves an eigenvalue by
   epsilon times this. */
PETSC_INTERN PetscErrorCode BVP4OperatorTermSize_Private(BVP4Operator *op, Vec Kf, PetscReal *size);
