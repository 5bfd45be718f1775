/* Solves with the transpose of a system's Jacobian. */
#pragma once

#include "nonlinear/inverse.h"

/* Weights on the laws of a system. It starts as zeros. */
typedef struct {
  PetscScalar *equation, *joints;                                       /* at this rank's nodes; and four for each of its joints */
  PetscScalar  rows[4 + BVP4_MAX_SCALARS], couplings[BVP4_MAX_SCALARS]; /* the same on all ranks. A coupling is its law less its scalar */
  PetscScalar  core[4];                                                 /* on the conditions of the core */
  PetscScalar *step, *last, *joint_step, *y, *nodal[5];                 /* work space */
  BVP4Buffer   memory;
} Weights;

/* Collective. Finds the weights w for which w . J D is the last scalar of any D. With a seed other than 0, J is singular, and they are a
   null vector, which the seed picks if there are several. It leaves another expansion in the grid. */
PETSC_INTERN PetscErrorCode BVP4InverseWeigh_Private(Inverse *inverse, unsigned seed, Weights *weights, PetscBool *solved);
