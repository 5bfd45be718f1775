/* Tables and plots of any functions on the interval: a solution and its derivatives, or the modes of an eigenproblem. */
#pragma once

#include "output/format.h"
#include <bvp4.h>

#define BVP4_DEFAULT_SAMPLES 201
#define BVP4_MAX_SAMPLES     10000000

/* Collective, and each rank passes any points, like BVP4EvaluateQuantity(). */
typedef PetscErrorCode BVP4ColumnFn(void *ctx, PetscInt column, BVP4Side side, PetscInt count, const PetscReal x[], PetscScalar values[]);

typedef struct {
  PetscInt           count;
  const char *const *names;
  BVP4ColumnFn      *evaluate;
  void              *ctx;
} BVP4Columns;

/* Where a table is taken: at rank 0's x, or if x is NULL at even points from a to b. */
typedef struct {
  PetscInt         count;
  const PetscReal *x;
  PetscReal        a, b;
} BVP4Samples;

/* One diagram for each column, labelled with its name. Any text is escaped. The curves are sampled on the solver's partition,
   from both sides of each breakpoint, and several times in each pixel. */
typedef struct {
  BVP4Columns      columns;
  PetscInt         nmarks; /* places that get a triangle under the curves: the supports */
  const PetscReal *marks;
} BVP4Plot;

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

/* Collective. Writes x and the columns to an ASCII, binary or draw viewer. */
PETSC_INTERN PetscErrorCode BVP4ViewColumns_Private(const BVP4Columns *columns, PetscInt drawn, const BVP4Samples *samples,
                                                    PetscViewer viewer);

/* Collective. Writes SVG to an ASCII viewer, under the solver's equation and conditions if they are text. */
PETSC_INTERN PetscErrorCode BVP4ViewPlot_Private(BVP4 bvp, const BVP4Plot *plot, PetscViewer viewer);

/* Collective. Prints the summary's lines `equation:`, `conditions:` and `interval:`. */
PETSC_INTERN PetscErrorCode BVP4ViewProblem_Private(BVP4 bvp, PetscViewer viewer);

/* Collective. Replaces NULL by standard output, and refuses a viewer on other ranks than the solver's. */
PETSC_INTERN PetscErrorCode BVP4ChooseViewer_Private(BVP4 bvp, PetscViewer *viewer);

/* Collective. Checks the points that rank 0 has passed to a public viewer, and sets all of `samples` but the interval. */
PETSC_INTERN PetscErrorCode BVP4ChooseSamples_Private(BVP4 bvp, PetscInt count, const PetscReal x[], BVP4Samples *samples);
