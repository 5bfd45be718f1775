/* An equation and a load as the numerics see them, whether they were stated by text, by callbacks or at the nodes. Both are small
   values that own nothing: whoever stated the problem keeps alive what they point to. panel/form.h has their meaning. */
#pragma once

#include "mesh/mesh.h"
#include "panel/disc.h"
#include "panel/form.h"
#include <petscvec.h>

/* Not collective. Bounds each function near the piece from `left` to `right`, which holds no declared point. */
typedef PetscErrorCode BVP4EncloseFn(void *ctx, PetscReal left, PetscReal right, BVP4Disc out[]);

/* Some functions of x. All are zero if there is neither `sample` nor `nodal`. */
typedef struct {
  BVP4SampleFn  *sample;
  BVP4EncloseFn *enclose; /* if they are formulas */
  void          *ctx;
  PetscBool      constant; /* between the declared points of the domain */
  const Vec     *nodal;    /* [function], each [m][n] or NULL for zero: then they are known at the nodes alone */
} BVP4Data;

/* L - shift B, with its rows. With its shift left free, it is the pencil of an eigenproblem. */
typedef struct {
  BVP4Form              form;
  BVP4Data              L, B; /* BVP4_TERMS coefficients each */
  PetscInt              nhigher;
  const BVP4Data       *higher; /* what lambda^2, lambda^3, ... multiply, as lambda does B */
  PetscScalar           shift;
  const BVP4Conditions *conditions;
  PetscErrorCode       *failure; /* where a user's callback that fails on this rank leaves its error, having given NaN */
} BVP4Equation;

typedef struct {
  BVP4Data              force;      /* one function: f3 */
  BVP4Data              imposed;    /* f0 to f3, of what stands without u inside a beam's brackets; f3 adds to the force */
  const BVP4Conditions *conditions; /* for their values */
} BVP4Load;

/* Points at which to sample. Data at the nodes needs to know that they are the nodes of the local panels first, first + stride, ...,
   of which there are `panels`, in the order [node][panel]. */
typedef struct {
  PetscInt         count;
  const PetscReal *x;
  PetscInt         first, stride, panels;
} BVP4Points;

static inline PetscBool BVP4IsNodal_Private(const BVP4Equation *equation, const BVP4Load *load)
{
  return (PetscBool)(equation->L.nodal || load->force.nodal);
}

/* None of these is collective, and their outputs must be zero on entry. The load fills f[j] for each part j of the form. */
PETSC_INTERN PetscErrorCode BVP4SampleData_Private(const BVP4Data *data, PetscInt functions, const BVP4Points *points,
                                                   PetscScalar *const out[]);
PETSC_INTERN PetscErrorCode BVP4SampleEquation_Private(const BVP4Equation *equation, const BVP4Points *points,
                                                       PetscScalar *const a[BVP4_TERMS]);
PETSC_INTERN PetscErrorCode BVP4SampleLoad_Private(const BVP4Load *load, BVP4Form form, const BVP4Points *points, PetscScalar *const f[4]);
