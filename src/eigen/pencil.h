/* The pencil L - lambda B_0 - lambda^2 B_1 - ... - lambda^degree B_(degree - 1) at the nodes of one mesh, and the vectors on which the
   eigensolver works. B_0 is also called B. */
#pragma once

#include "equation/equation.h"

/* Consecutive entries of a load that a block of a vector holds, from the vector's entry `at`. */
typedef struct {
  PetscInt block, first, count, at;
} BVP4Run;

/* What a row that holds lambda is compared with. */
typedef struct {
  PetscReal width, stiffness; /* stiffness: the mean of |a4| */
} BVP4PanelScale;

/* A load is an array of f3 at this rank's nodes, then of f2 there, then of the values of the four conditions, and of four for each local
   joint. A vector has a block for each power of lambda. Block k holds those entries of a load that B_k or a later one can reach, each
   times its weight and unit^k. The weights make the squared norm of B u the kinetic energy of u, or the work of the axial force, so that
   a beam's operator is close to symmetric, whatever its units. For the weights, B is the sum of unit^k |B_k|. */
typedef struct {
  BVP4Mesh       *mesh;
  BVP4Equation    equation;
  BVP4LocalJoints joints;
  PetscInt        degree;
  PetscReal       unit;                      /* the size of the eigenvalues for which the blocks are in balance */
  PetscInt        nodes, first_row, entries; /* of a load */
  PetscInt        size, total;               /* of a vector, on this rank and on all */
  PetscBool       distributed;               /* some B_k is not zero between the joints */
  PetscBool       has_a[BVP4_TERMS];         /* a_j is not zero on this rank, */
  PetscBool       has_b[BVP4_TERMS];         /* or b_j of some B_k */
  PetscReal       span;                      /* the interval's length */
  PetscReal       stiffness;                 /* the harmonic mean of |a4| */
  BVP4PanelScale  last;                      /* the panel at b */
  PetscReal       ratio[BVP4_MAX_DEGREE];    /* the size of L without a0 over that of B_k, on the span; 0 if it does not count */
  PetscReal       typical;                   /* the least size of lambda at which some term is as large as L */
  PetscReal      *x, *w, *weight;            /* nodes and their quadrature weights; the weight of each entry, 0 if it is left out */
  PetscReal      *inverse;                   /* of each weight that is not 0 */
  PetscScalar    *a[BVP4_TERMS], *b[BVP4_MAX_DEGREE][BVP4_TERMS];
  PetscInt        runs;
  BVP4Run        *run;
} BVP4NodalPencil;

/* Collective. The pencil starts as zeros, and may be sampled again on another mesh. */
PETSC_INTERN PetscErrorCode BVP4PencilSample_Private(BVP4NodalPencil *pencil, const BVP4Equation *equation, BVP4Mesh *mesh);
PETSC_INTERN PetscErrorCode BVP4PencilDestroy_Private(BVP4NodalPencil *pencil);

/* Not collective. Weighs the vectors anew. Those that exist lose their meaning, unless the degree is 1. */
PETSC_INTERN void BVP4PencilSetUnit_Private(BVP4NodalPencil *pencil, PetscReal unit);

/* A guess at the size of the eigenvalues whose modes turn by this many radians over the span. */
PETSC_INTERN PetscReal BVP4PencilGuess_Private(const BVP4NodalPencil *pencil, PetscReal radians);

/* The size of B at node k, on a function that varies over the span. */
PETSC_INTERN PetscReal BVP4PencilMass_Private(const BVP4NodalPencil *pencil, PetscInt k);

/* The relation of block i of a load's rows: the conditions, and then the local joints. */
static inline const BVP4Relation *BVP4PencilRelation_Private(const BVP4NodalPencil *pencil, PetscInt i)
{
  const BVP4Conditions *conditions = pencil->equation.conditions;

  return i ? &conditions->joints[pencil->joints.first + i - 1] : &conditions->ends;
}

/* B_k of an equation, and of a relation. */
static inline const BVP4Data *BVP4EquationMass_Private(const BVP4Equation *equation, PetscInt k)
{
  static const BVP4Data zero;

  if (k > equation->nhigher) return &zero;
  return k ? &equation->higher[k - 1] : &equation->B;
}

static inline const BVP4Rows *BVP4RelationMass_Private(const BVP4Relation *relation, PetscInt k)
{
  static const BVP4Rows zero;

  if (k > relation->nhigher) return &zero;
  return k ? &relation->higher[k - 1] : &relation->mass;
}
