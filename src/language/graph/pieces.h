/* Piecewise functions, and the places where their pieces meet. */
#pragma once

#include "language/graph/graph.h"
#include "language/graph/twofold.h"

PETSC_INTERN void BVP4GraphSetInterval_Private(Graph *g, PetscReal a, PetscReal b);
/* The known place that equals x up to the rounding of terms of this size; else x, which is known from then on. */
PETSC_INTERN PetscReal BVP4GraphSnap_Private(Graph *g, PetscReal x, PetscReal size);
/* To make a piecewise function, note first = g->npieces, append pieces from left to right, and close it at x. */
PETSC_INTERN void BVP4PiecesAppend_Private(Graph *g, Piece piece);
PETSC_INTERN void BVP4PiecesAppendStair_Private(Graph *g, int first, PetscReal x, Twofold value);
PETSC_INTERN int  BVP4PiecesClose_Private(Graph *g, Op op, int first, PetscReal x);
/* op(a, b), for constants, stairs and lines. The result must be linear on each piece. */
PETSC_INTERN Straight BVP4StraightApply_Private(Op op, Straight a, Straight b, int n);
PETSC_INTERN int      BVP4PiecesCombine_Private(Graph *g, Op op, int a, int b, int n);
/* Stairs that are 0 on the pieces where f is zero throughout, and 1 on the others. */
PETSC_INTERN int BVP4PiecesSupport_Private(Graph *g, int f);
/* The jumps and corners of the roots and the `extra` places already in *x, ascending and distinct. Free *x with PetscFree(). */
PETSC_INTERN int BVP4GraphBreakpoints_Private(Graph *g, int nroots, const int roots[], int extra, PetscReal *x[]);

/* Measured from the nearer end, so that the values at both ends are met exactly. */
static inline PetscScalar PieceAt(const Piece *piece, PetscReal x)
{
  const PetscReal   after = x - piece[0].x, before = piece[1].x - x;
  const PetscScalar slope = piece->line.slope.high;

  if (after > BVP4_HORIZON / 2 && before > BVP4_HORIZON / 2) return piece->line.intercept.high + slope * x;
  return after <= before ? piece->value + slope * after : piece->end - slope * before;
}
