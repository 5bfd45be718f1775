/* What is known of the error on a panel, which decides whether and where it is split. */
#pragma once

#include "compat.h"

typedef struct {
  PetscReal indicator;    /* the relative truncation error; zero if splitting the panel would gain nothing */
  PetscReal stiffness;    /* its width over the shortest length on which solutions of the equation can vary */
  PetscReal place, reach; /* if `reach` is not zero, the cause lies within that distance of `place` */
  PetscInt  pieces;       /* if not zero, the number of equal pieces that it needs */
  PetscBool polluted;     /* its error may be only that of a layer elsewhere, so it is split last */
  PetscBool no_layer[2];  /* stiff as it is, no layer can lie at its left or right end */
  PetscBool singular_end; /* it reaches an end at which a4 vanishes */
} BVP4PanelError;
