/* A beam that was typed with its brackets multiplied out. */
#pragma once

#include "language/graph/types.h"

/* Whether a term is (c u'')'', (P u')' or of order zero. A constant may stand inside or outside the bracket. */
PETSC_INTERN PetscBool BVP4IsBeamTerm_Private(const Graph *g, const Term *term);

/* Replaces the other terms of the form on top by such brackets, if that is the same equation. */
PETSC_INTERN void BVP4RegroupBeam_Private(Graph *g, int form);
