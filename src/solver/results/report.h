/* What the solver and the eigensolver share to write their results: tables and plots of any functions on the solver's interval. */
#pragma once

#include "output/svg.h"
#include <bvp4.h>

/* All that the options can ask for. */
typedef struct {
  BVP4Columns table;                                     /* -bvp4_view_solution */
  PetscInt    drawn;                                     /* how many of the table's columns a draw viewer shows */
  BVP4Plot    plot;                                      /* -bvp4_plot */
  const char *list_option;                               /* one more ASCII viewer option, such as "-bvp4_view_eigenvalues", */
  PetscErrorCode (*list)(void *ctx, PetscViewer viewer); /* and what writes to it, given table.ctx */
} BVP4Report;

/* Collective. Reads and checks the output options, with the solver's prefix, and writes nothing. */
PETSC_INTERN PetscErrorCode BVP4ReportCheck_Private(BVP4 bvp, const char list_option[]);

/* Collective. Writes what the options ask for. Files appear only once all of them are whole. */
PETSC_INTERN PetscErrorCode BVP4ReportWrite_Private(BVP4 bvp, const BVP4Report *report);

/* Collective. Writes the plot's columns and marks as SVG, on the solver's partition and under its equation and conditions. */
PETSC_INTERN PetscErrorCode BVP4ViewPlot_Private(BVP4 bvp, const BVP4Plot *plot, PetscViewer viewer);

/* Collective. Prints the summary's lines `equation:`, `conditions:` and `interval:`. */
PETSC_INTERN PetscErrorCode BVP4ViewProblem_Private(BVP4 bvp, BVP4Sheet *sheet);

/* Collective. Replaces NULL by standard output, and refuses a viewer on other ranks than the solver's. */
PETSC_INTERN PetscErrorCode BVP4ChooseViewer_Private(BVP4 bvp, PetscViewer *viewer);

/* Collective. Checks the points that rank 0 has passed to a public viewer, and sets all of `samples` but the interval. */
PETSC_INTERN PetscErrorCode BVP4ChooseSamples_Private(BVP4 bvp, PetscInt count, const PetscReal x[], BVP4Samples *samples);
