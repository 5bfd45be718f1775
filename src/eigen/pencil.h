/* L and B at the nodes of one mesh, and the vectors on which the eigensolver works. */
#pragma once

#include "equation/equation.h"

/* Consecutive entries of a load that a vector holds, from its entry `at`. */
typedef struct {
  PetscInt first, count, at;
} BVP4Run;

/* A load is an array of f3 at this rank's nodes, then of f2 there, then of the values of the four conditions, and of four for each local
   joint. A vector holds those entries of a load that B can reach, each times its weight. The weights make the squared norm of B u the
   kinetic energy of u, or the work of the axial force, so that a beam's operator is close to symmetric, whatever its units. */
typedef struct {
  BVP4Mesh       *mesh;
  BVP4Equation    equation;
  BVP4LocalJoints joints;
  PetscInt        nodes, first_row, entries; /* of a load */
  PetscInt        size, total;               /* of a vector, on this rank and on all */
  PetscBool       distributed;               /* B is not zero between the joints */
  PetscBool       has_a[BVP4_TERMS];         /* a_j is not zero on this rank, */
  PetscBool       has_b[BVP4_TERMS];         /* or b_j */
  PetscReal       span;                      /* the interval's length */
  PetscReal       stiffness;                 /* the harmonic mean of |a4| */
  PetscReal       typical;                   /* the size of L without a0 over that of B, on the span */
  PetscReal      *x, *w, *weight;            /* nodes and their quadrature weights; the weight of each entry, 0 if it is left out */
  PetscReal      *inverse;                   /* of each weight that is not 0 */
  PetscScalar    *a[BVP4_TERMS], *b[BVP4_TERMS];
  PetscInt        runs;
  BVP4Run        *run;
} BVP4NodalPencil;

/* Collective. The pencil starts as zeros, and may be sampled again on another mesh. */
PETSC_INTERN PetscErrorCode BVP4PencilSample_Private(BVP4NodalPencil *pencil, const BVP4Equation *equation, BVP4Mesh *mesh);
PETSC_INTERN PetscErrorCode BVP4PencilDestroy_Private(BVP4NodalPencil *pencil);

/* The size of B at node k, on a function that varies over the span. */
PETSC_INTERN PetscReal BVP4PencilMass_Private(const BVP4NodalPencil *pencil, PetscInt k);

/* The relation of block i of a load's rows: the conditions, and then the local joints. */
static inline const BVP4Relation *BVP4PencilRelation_Private(const BVP4NodalPencil *pencil, PetscInt i)
{
  const BVP4Conditions *conditions = pencil->equation.conditions;

  return i ? &conditions->joints[pencil->joints.first + i - 1] : &conditions->ends;
}
