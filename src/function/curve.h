/* A piecewise polynomial of which every rank holds all, so that reading it needs no communication. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
  PetscInt   pieces, terms;
  PetscReal *x; /* the pieces + 1 ends, ascending */
  PetscScalar
    *data; /* [pieces][2 + terms]: the values at the left and at the right end, then the Legendre series that holds between them */
} BVP4Curve;

static inline PetscScalar *BVP4CurveEnds_Private(const BVP4Curve *curve, PetscInt piece)
{
  return curve->data + (size_t)piece * (2 + curve->terms);
}

static inline PetscScalar *BVP4CurveSeries_Private(const BVP4Curve *curve, PetscInt piece)
{
  return BVP4CurveEnds_Private(curve, piece) + 2;
}

/* The value at end 0 or 1 of the whole curve. */
static inline PetscScalar BVP4CurveEndValue_Private(const BVP4Curve *curve, PetscInt end)
{
  return BVP4CurveEnds_Private(curve, end * (curve->pieces - 1))[end];
}

PETSC_INTERN PetscErrorCode BVP4CurveCreate_Private(PetscInt pieces, PetscInt terms, BVP4Curve *curve);
PETSC_INTERN PetscErrorCode BVP4CurveDestroy_Private(BVP4Curve *curve);

/* A point beyond an end gets the value there. */
PETSC_INTERN PetscScalar BVP4CurveValue_Private(const BVP4Curve *curve, PetscBool from_left, PetscReal x);

/* The integral over the part of [from, to] that the curve covers: of the curve itself if `power` is 0, and else of that power of its
   modulus over `unit`. It is exact for the powers 0 and 2. */
PETSC_INTERN PetscErrorCode BVP4CurveIntegrate_Private(const BVP4Curve *curve, PetscInt power, PetscReal unit, PetscReal from, PetscReal to,
                                                       PetscScalar *integral);

/* A cheap upper bound on the modulus of the series, and the largest modulus itself. Both are NaN if a series is. */
PETSC_INTERN PetscReal BVP4CurveBound_Private(const BVP4Curve *curve);
PETSC_INTERN PetscReal BVP4CurveLargest_Private(const BVP4Curve *curve);

/* Collective; each rank passes points of its own panels. */
typedef PetscErrorCode BVP4CurveSourceFn(void *ctx, PetscBool from_left, PetscInt count, const PetscReal x[], PetscScalar values[]);

/* fit.c. Collective. Fits a curve to something that is smooth on each panel of the mesh. */
PETSC_INTERN PetscErrorCode BVP4CurveFit_Private(const BVP4Mesh *mesh, BVP4CurveSourceFn *source, void *ctx, BVP4Curve *curve);
