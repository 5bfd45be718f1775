/* What the solver and the classes that build on it share to write their results. Every function is collective unless it says otherwise. */
#pragma once

#include "output/svg.h"
#include "solver/results/named.h"

/* What the options can ask for, as bits. */
typedef enum {
  BVP4_OUTPUT_SOLUTION = 1 << 0, /* -bvp4_view_solution */
  BVP4_OUTPUT_REACTIONS = 1 << 1,
  BVP4_OUTPUT_EIGENVALUES = 1 << 2,
  BVP4_OUTPUT_SWEEP = 1 << 3,
  BVP4_OUTPUT_ENVELOPE = 1 << 4,
  BVP4_OUTPUT_SUMMARY = 1 << 5,
  BVP4_OUTPUT_PLOT = 1 << 6,
  BVP4_OUTPUTS_OF_SOLUTION = BVP4_OUTPUT_SOLUTION | BVP4_OUTPUT_REACTIONS | BVP4_OUTPUT_SUMMARY | BVP4_OUTPUT_PLOT,
  BVP4_OUTPUTS_OF_MODES = BVP4_OUTPUT_SOLUTION | BVP4_OUTPUT_EIGENVALUES | BVP4_OUTPUT_SUMMARY | BVP4_OUTPUT_PLOT,
  BVP4_OUTPUTS_OF_SWEEP = BVP4_OUTPUT_SWEEP | BVP4_OUTPUT_ENVELOPE | BVP4_OUTPUT_SUMMARY | BVP4_OUTPUT_PLOT
} BVP4Output;

typedef PetscErrorCode BVP4WriterFn(void *ctx, BVP4Output output, PetscViewer viewer);

/* Refuses an option that asks for one of these outputs: it "does not apply", for the reason given. */
PETSC_INTERN PetscErrorCode BVP4ReportRefuse_Private(BVP4 bvp, unsigned outputs, const char why[]);

/* Has the writer write those of these outputs that the options ask for, with the solver's prefix. Files appear only once all of them are
   whole. Without a writer the options are only checked. */
PETSC_INTERN PetscErrorCode BVP4Report_Private(BVP4 bvp, unsigned outputs, BVP4WriterFn *writer, void *ctx);

/* The writer of BVP4_OUTPUTS_OF_SOLUTION, whose context is the solver. A client's writer may pass outputs on to it. */
PETSC_INTERN PetscErrorCode BVP4WriteSolution_Private(void *bvp, BVP4Output output, PetscViewer viewer);

/* The functions of the solution that -bvp4_view_solution writes. They last until the problem changes, and evaluating them needs a solve. */
PETSC_INTERN PetscErrorCode BVP4GetColumns_Private(BVP4 bvp, BVP4Columns *columns);

/* Not collective. The list to which a client adds what the summaries of the present solution are to show; see output/notes.h. The next
   solve, or any change of the problem, empties it. For the folds of a branch, add the LIST "folds", and an ITEM "value" for each. The
   first values must be the unknown constants, in their order, since named results take them from there. */
PETSC_INTERN PetscErrorCode BVP4GetNotes_Private(BVP4 bvp, BVP4Notes **notes);

/* Appends a row for the present solution, at this value of the constant: its estimate, named numbers, extremes, reactions and warnings. */
PETSC_INTERN PetscErrorCode BVP4RecordSolution_Private(BVP4 bvp, const char name[], PetscReal value, BVP4Records *records);

/* Draws such rows against their constant, in their order, under the solver's title and typed problem. */
PETSC_INTERN PetscErrorCode BVP4ViewRecordsPlot_Private(BVP4 bvp, const BVP4Records *records, PetscViewer viewer);

/* Has a function fill a page, and writes that as SVG. The page begins with the solver's style and typed problem; Describe gives it the
   problem as understood, the marks, and the part of the partition that is shown. */
typedef PetscErrorCode      BVP4PageFn(void *ctx, BVP4Page *page);
PETSC_INTERN PetscErrorCode BVP4ViewPage_Private(BVP4 bvp, BVP4PageFn *fill, void *ctx, PetscViewer viewer);
PETSC_INTERN PetscErrorCode BVP4PageDescribe_Private(BVP4 bvp, BVP4Page *page, BVP4Breakpoints *breakpoints);

/* Writes columns of functions on this domain, as BVP4SolutionView() does. With BVP4SetSamplePeaks(), `peaks` is given their context, and
   sets the range of each column whose extremes and jumps count. */
typedef PetscErrorCode      BVP4PeaksFn(void *ctx, PetscInt column, BVP4Range *range);
PETSC_INTERN PetscErrorCode BVP4ViewTable_Private(BVP4 bvp, const BVP4Columns *columns, PetscInt drawn, const BVP4Domain *domain,
                                                  BVP4PeaksFn *peaks, BVP4Samples samples, PetscViewer viewer);

/* The supports, springs and hinges of a typed beam, ascending. Free them with PetscFree(). */
PETSC_INTERN PetscErrorCode BVP4GetMarks_Private(BVP4 bvp, PetscInt *count, BVP4Mark *marks[]);

/* Its texts last until the problem changes. */
PETSC_INTERN PetscErrorCode BVP4GetHeading_Private(BVP4 bvp, BVP4Heading *heading);

/* Replaces NULL by standard output, and refuses a viewer on other ranks than the solver's. */
PETSC_INTERN PetscErrorCode BVP4ChooseViewer_Private(BVP4 bvp, PetscViewer *viewer);

/* Checks the points that rank 0 has passed to a public viewer, and sets all of `samples` but the interval. */
PETSC_INTERN PetscErrorCode BVP4ChooseSamples_Private(BVP4 bvp, PetscInt count, const PetscReal x[], BVP4Samples *samples);

/* Reads -bvp4_sample and -bvp4_sample_points. Free *points, which is NULL for even ones, with PetscFree(). */
PETSC_INTERN PetscErrorCode BVP4ReadSamples_Private(BVP4 bvp, PetscInt *count, PetscReal *points[]);

/* Not collective. Refuses points outside the interval, and moves into it those that only rounding has put there. */
PETSC_INTERN PetscErrorCode BVP4ClipSamples_Private(BVP4 bvp, PetscReal a, PetscReal b, PetscInt count, PetscReal points[]);

/* Passes the points that the options ask for to a function like BVP4SolutionView(). Without one they are only checked. */
typedef PetscErrorCode      BVP4SampledFn(void *ctx, PetscInt count, const PetscReal x[], PetscViewer viewer);
PETSC_INTERN PetscErrorCode BVP4ViewSampled_Private(BVP4 bvp, BVP4SampledFn *view, void *ctx, PetscViewer viewer);
