/* Plots of functions of x, as SVG. */
#pragma once

#include "output/trace.h"

/* What holds or joins a beam at a place, as bits. */
enum {
  BVP4_MARK_PIN = 1 << 0,   /* u is held */
  BVP4_MARK_GUIDE = 1 << 1, /* the slope is held; with a pin it makes a clamp */
  BVP4_MARK_SPRING = 1 << 2,
  BVP4_MARK_COIL = 1 << 3, /* a spring against the slope */
  BVP4_MARK_HINGE = 1 << 4
};

typedef struct {
  PetscReal x;
  unsigned  kinds;
} BVP4Mark;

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
