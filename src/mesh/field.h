/* A function on a mesh, such as a solution or a mode, that owns its data. */
#pragma once

#include "mesh/mesh.h"
#include "panel/series.h"

typedef struct {
  BVP4Mesh    *mesh;
  BVP4Form     form;
  size_t       entries; /* of y and the slopes, which follow it in memory */
  PetscScalar *y;       /* [m + 1][4]: the state at the left end of each of this rank's panels, and on the last rank with panels at b */
  PetscScalar *slopes;  /* [m][part][n] */
} BVP4Field;

/* Makes *field, which may be NULL, a field on this mesh. One that is there already keeps its values; a new one is zero. */
PETSC_INTERN PetscErrorCode BVP4FieldReserve_Private(BVP4Mesh *mesh, BVP4Form form, BVP4Field **field);
PETSC_INTERN PetscErrorCode BVP4FieldDestroy_Private(BVP4Field **field);

/* The values of one part at the nodes of panel i. */
static inline PetscScalar *BVP4FieldSlopes_Private(const BVP4Field *field, PetscInt i, PetscInt part)
{
  return field->slopes + ((size_t)i * BVP4Parts_Private(field->form) + part) * field->mesh->rule->n;
}

/* A field on one of this rank's panels. */
typedef struct {
  const BVP4Field *field;
  PetscInt         panel;
  BVP4Series       series;
} BVP4Piece;

PETSC_INTERN void BVP4FieldGetPiece_Private(const BVP4Field *field, PetscInt panel, BVP4Piece *piece);

/* Sets values[k] to component j of the state at x[k]. At the left end, and at b, that is the stored state itself. */
PETSC_INTERN void BVP4PieceComponent_Private(const BVP4Piece *piece, PetscInt j, PetscInt count, const PetscReal x[], PetscScalar values[]);

/* Sets values[k] to u^(j)(x[k]), for j from 0 to 4. In forces, u'' and the higher ones come from u'' at the nodes. */
PETSC_INTERN void BVP4PieceDerivative_Private(const BVP4Piece *piece, PetscInt j, PetscInt count, const PetscReal x[],
                                              PetscScalar values[]);

/* Not collective. Evaluates something at points of a piece; `from_left` tells the side for data that jumps. */
typedef PetscErrorCode BVP4PieceFn(const void *ctx, const BVP4Piece *piece, PetscBool from_left, PetscInt count, const PetscReal x[],
                                   PetscScalar values[]);

/* Collective; each rank passes any points. Has the rank that holds each point evaluate it, on a breakpoint from the left or the right,
   and at an end from inside. A point outside the interval by more than rounding raises an error on all ranks. One beyond a cut gets the value there. */
PETSC_INTERN PetscErrorCode BVP4FieldEvaluate_Private(const BVP4Field *field, BVP4PieceFn *evaluate, const void *ctx, PetscBool from_left,
                                                      PetscInt count, const PetscReal x[], PetscScalar values[]);
