/* What the problem puts at one place: an end, or a breakpoint. */
#pragma once

#include "language/model/problem.h"

/* The sum of lambda^k weight[k] . (u, u', u'', u'''), + load + settlement */
typedef struct {
  PetscScalar weight[POWERS][4];
  PetscScalar load, settlement; /* the latter belongs to a spring */
} PointTerms;

typedef struct {
  PetscReal        x;
  BVP4Frame        frame[2];                                 /* from the left and from the right */
  PetscScalar      axial[2][POWERS];                         /* likewise, the factors of lambda^k u' in the shear, from k = 1 on */
  PetscScalar      third[POWERS];                            /* what a jump of u'' adds to that of V, by powers of lambda */
  PointTerms       force, couple;                            /* the terms in delta and delta' */
  PetscScalar      fixed[2];                                 /* u at a support, and u' where the slope is held */
  PetscScalar      across[POWERS];                           /* the stiffness of the spring across a hinge */
  const char      *load, *doublet, *support, *slope, *hinge; /* where they were typed, or NULL */
  const char      *holds[4];                                 /* likewise for a point term in u^(j) */
  int              ninterface;
  const Condition *interface[4];
} Station;

/* The rows in one form, by powers of lambda. Their left side is just before one station, and their right side just after another. */
PETSC_INTERN void BVP4ResolveRows_Private(const Problem *problem, const MixedRows *mixed, const Station *left, const Station *right,
                                          BVP4Form form, BVP4Rows rows[]);

/* The same as a relation, whose higher powers are allocated if there are any. */
PETSC_INTERN BVP4Relation BVP4PackRows_Private(const Problem *problem, PetscReal x, const BVP4Rows rows[]);

/* Takes in a support, a held slope, a hinge or a row of an interface. */
PETSC_INTERN void BVP4StationAdd_Private(const Problem *problem, Station *s, const Condition *c);

/* Fails if what stands there has no clear meaning. */
PETSC_INTERN void BVP4StationCheck_Private(const Problem *problem, const Station *s);

/* Fails if a condition takes a value there that jumps, and does not say from which side. */
PETSC_INTERN void BVP4StationCheckSides_Private(const Problem *problem, const Station *s, const Condition *c);

/* The rows of a station inside the interval. */
PETSC_INTERN BVP4Relation BVP4StationJoint_Private(const Problem *problem, const Station *s, BVP4Form form);

/* Folds the point terms at an end into the problem's conditions. */
PETSC_INTERN void BVP4StationFold_Private(Problem *problem, const Station *s, int end);

/* Lists the reaction of a beam there, if it has one. `outside` are the end conditions in forces, without the point terms. */
PETSC_INTERN void BVP4StationReaction_Private(Problem *problem, const Station *s, const BVP4Rows *outside);

/* Lists what holds or joins a beam there, if anything does. */
PETSC_INTERN void BVP4StationFixture_Private(Problem *problem, const Station *s);

static inline PetscBool IsJoined(const Station *s)
{
  return (PetscBool)(s->load || s->support || s->slope || s->hinge || s->ninterface);
}

/* Whether the frame jumps, so that u'' or u''' does. What is not a number is left for the solver to report. */
PETSC_INTERN PetscBool BVP4StationFrameJumps_Private(const Problem *problem, const Station *s);
