/* What the problem puts at one place: an end, or a breakpoint. */
#pragma once

#include "language/model/problem.h"

/* weight[0] . (u, u', u'', u''') + lambda weight[1] . (u, u', u'', u''') + load + settlement */
typedef struct {
  PetscScalar weight[2][4];
  PetscScalar load, settlement; /* the latter belongs to a spring */
} PointTerms;

typedef struct {
  PetscReal   x;
  BVP4Frame   frame[2];                         /* from the left and from the right */
  PetscScalar third[2];                         /* what a jump of u'' adds to that of V, and the factor of lambda in it */
  PointTerms  force, couple;                    /* the terms in delta and delta' */
  const char *load, *doublet, *support, *hinge; /* where they were typed, or NULL */
  const char *holds[4];                         /* likewise for a point term in u^(j) */
} Station;

/* The rows in one form, given the frames of their two sides. */
PETSC_INTERN BVP4Relation BVP4ResolveRows_Private(const MixedRows *mixed, const BVP4Frame frame[2], BVP4Form form);

/* Fails if the point terms have no clear meaning. */
PETSC_INTERN void BVP4StationCheck_Private(Graph *g, const Station *s);

/* The rows of a station inside the interval. */
PETSC_INTERN BVP4Relation BVP4StationJoint_Private(const Station *s, BVP4Form form);

/* Folds the point terms at an end into the problem's conditions. */
PETSC_INTERN void BVP4StationFold_Private(Problem *problem, const Station *s, int end);

/* Lists the reaction of a beam there, if it has one. `outside` are the end conditions in forces, without the point terms. */
PETSC_INTERN void BVP4StationReaction_Private(Problem *problem, const Station *s, const BVP4Rows *outside);
