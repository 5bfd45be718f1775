/* The polynomials on one panel, as Legendre series in t = (x - left) / h - 1. */
#pragma once

#include "panel/form.h"
#include "panel/rule.h"

/* With y the state at the left end and d = x - left, component j is

     sum_{k>=j} y[k] d^(k-j) / (k-j)! + sum_k c[j][k] P_k(t)    in derivatives, where c[4] is the series of u'''';
     y[j] + sum_k c[j][k] P_k(t)                                in forces.

   The series are the integrals of the slopes from the left end, and are padded with zeros to n + 4 terms. */
typedef struct {
  BVP4Form    form;
  PetscInt    n;
  PetscReal   left, h;
  PetscScalar y[4], c[5][BVP4_MAX_NODES + 4];
} BVP4Series;

/* `slopes` is [part][n]. */
PETSC_INTERN void BVP4SeriesCreate_Private(const BVP4Rule *rule, BVP4Form form, PetscReal left, PetscReal right, const PetscScalar y[4],
                                           const PetscScalar slopes[], BVP4Series *series);

/* Sets values[k] to component j at x[k]. In derivatives j may be 4. */
PETSC_INTERN void BVP4SeriesEvaluate_Private(const BVP4Series *series, PetscInt j, PetscInt count, const PetscReal x[],
                                             PetscScalar values[]);

/* Moves the state into the series, so that component j is sum_k c[j][k] P_k(t). Values keep their accuracy relative to the largest on
   the panel, but not to a small one near the left end. */
PETSC_INTERN void BVP4SeriesAbsorbState_Private(BVP4Series *series);

/* Sets c[n] to the series of the polynomial with these values at the nodes. */
PETSC_INTERN void BVP4LegendreSeries_Private(const BVP4Rule *rule, const PetscScalar nodal[], PetscScalar c[]);

/* The sum of c[k] P_k(t). */
PETSC_INTERN PetscScalar BVP4LegendreSum_Private(PetscInt count, const PetscScalar c[], PetscReal t);

/* Sets values[k] to a derivative of the interpolant of nodal values at x[k]. Each order loses about n^2 / h in absolute accuracy. */
PETSC_INTERN void BVP4Interpolate_Private(const BVP4Rule *rule, PetscReal left, PetscReal right, const PetscScalar nodal[], PetscInt order,
                                          PetscInt count, const PetscReal x[], PetscScalar values[]);
