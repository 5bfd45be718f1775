/* A page of diagrams, as SVG. */
#pragma once

#include "output/page.h"

/* Collective. The viewer must be ASCII. Any text is escaped. */
PETSC_INTERN PetscErrorCode BVP4WriteSVG_Private(const BVP4Page *page, PetscViewer viewer);
