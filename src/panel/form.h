/* The two forms in which an equation is solved. In both, the state y has four components and the equation says what y' is.

   In derivatives, y = (u, u', u'', u''') and

     a4 u'''' + a3 u''' + a2 u'' + a1 u' + a0 u = f3.

   In forces, y = (u, u', M, V), and no datum is ever differentiated. With the stiffness c = a4 and the axial force P = a5,

     c u'' = M + f1,    M' = V - P u' + f2,    V' + (a3 M' + a2 M) / c + a1 u' + a0 u = f3.

   So the load f_j belongs to the equation for y_j'. The unknowns at the nodes are the slopes y_j': in derivatives only the last,
   since the others are its integrals, and in forces all four. Each of these is a part. */
#pragma once

#include "compat.h"

typedef enum {
  BVP4_FORM_DERIVATIVES,
  BVP4_FORM_FORCES
} BVP4Form;

/* The places of the coefficients after a0, ..., a3, and how many there can be. */
enum {
  BVP4_LEADING = 4,
  BVP4_AXIAL = 5,
  BVP4_TERMS = 6
};

static inline PetscInt BVP4Terms_Private(BVP4Form form)
{
  return form == BVP4_FORM_FORCES ? BVP4_TERMS : BVP4_LEADING + 1;
}

static inline PetscInt BVP4Parts_Private(BVP4Form form)
{
  return form == BVP4_FORM_FORCES ? 4 : 1;
}

/* The component whose slope is the first part. */
static inline PetscInt BVP4FirstPart_Private(BVP4Form form)
{
  return 4 - BVP4Parts_Private(form);
}

/* Coefficient j stands in the equation for the slope of one component, and multiplies another. For M' that is taken to be V. */
static inline PetscInt BVP4TermEquation_Private(PetscInt j)
{
  const PetscInt equation[BVP4_TERMS] = {3, 3, 3, 3, 1, 2};

  return equation[j];
}

static inline PetscInt BVP4TermComponent_Private(PetscInt j)
{
  const PetscInt component[BVP4_TERMS] = {0, 1, 2, 3, 2, 1};

  return component[j];
}

/* Whether the solver works with coefficient j over a4. It keeps 1 / a4 in place of a4 itself. */
static inline PetscBool BVP4TermIsDivided_Private(BVP4Form form, PetscInt j)
{
  return (PetscBool)(form == BVP4_FORM_DERIVATIVES || j == 2 || j == 3);
}

/* The component whose load is divided by a4. */
static inline PetscInt BVP4DividedLoad_Private(BVP4Form form)
{
  return form == BVP4_FORM_FORCES ? 1 : 3;
}

static inline PetscBool BVP4IsFinite_Private(PetscScalar z)
{
  return (PetscBool)(PetscAbsReal(PetscRealPart(z)) <= PETSC_MAX_REAL && PetscAbsReal(PetscImaginaryPart(z)) <= PETSC_MAX_REAL);
}
