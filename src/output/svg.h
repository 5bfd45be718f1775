/* Plots of functions of x, as SVG. */
#pragma once

#include "output/trace.h"

/* One diagram for each column, labelled with its name. Any text is escaped. */
typedef struct {
  BVP4Columns      columns;
  PetscInt         nmarks; /* places that get a triangle under the curves: the supports */
  const PetscReal *marks;
  BVP4Breakpoints  breakpoints;
  const char      *title, *subtitle; /* either may be NULL */
} BVP4Plot;

/* Collective. The viewer must be ASCII. */
PETSC_INTERN PetscErrorCode BVP4WriteSVG_Private(const BVP4Plot *plot, PetscViewer viewer);
