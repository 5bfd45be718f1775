/* A table of real numbers that grows by rows, such as the results of a sweep or of a continuation.

   A row names its cells, so rows may differ in their columns; a cell that is not given is NaN. To record a branch:

     BVP4Records branch = {0};
     for each point:  BVP4RecordSolution_Private(bvp, "V", value, &branch);         (solver/results/report.h)
                      BVP4RecordsMark_Private(&branch, "fold");                     if it is one
     BVP4RecordsView_Private(&branch, viewer);  BVP4ViewRecordsPlot_Private(bvp, &branch, viewer);
     BVP4RecordsDestroy_Private(&branch);

   The values of the constant may come in any order. Only Gather and View are collective. */
#pragma once

#include "output/format.h"

/* What a column holds, which decides how it is summarized and drawn. */
typedef enum {
  BVP4_CELL_KEY, /* the constant, or x in an envelope */
  BVP4_CELL_STATUS,
  BVP4_CELL_ESTIMATE,
  BVP4_CELL_VALUE,     /* a named number or an eigenvalue, or its real part */
  BVP4_CELL_IMAGINARY, /* the imaginary part of the column before */
  BVP4_CELL_LEAST,     /* of a function, or of its real part */
  BVP4_CELL_GREATEST,
  BVP4_CELL_AMPLITUDE, /* its greatest absolute value, in a complex build */
  BVP4_CELL_PLACE,     /* of the extreme in the column before */
  BVP4_CELL_SUPPORT,   /* the place of the reaction in the columns after */
  BVP4_CELL_FORCE,
  BVP4_CELL_COUPLE
} BVP4Cell;

/* The columns with which every row of a sweep begins. */
enum {
  BVP4_COLUMN_KEY,
  BVP4_COLUMN_STATUS,
  BVP4_COLUMN_ESTIMATE
};

typedef struct {
  BVP4Cell   cell;
  char      *name, *subject; /* columns with one subject, such as "moment" or "lambda", share a diagram */
  PetscReal *values;
  PetscInt   filled; /* the last row that has a value */
} BVP4RecordColumn;

typedef struct {
  char       *message; /* why it failed, or a warning; or NULL */
  const char *mark;    /* a literal with which the plot labels it, or NULL */
} BVP4RecordRow;

/* Start from zeros. */
typedef struct {
  PetscInt          rows, columns, room;
  PetscInt          next; /* the column after that of the last cell */
  BVP4RecordColumn *column;
  BVP4RecordRow    *row;
} BVP4Records;

PETSC_INTERN PetscErrorCode BVP4RecordsDestroy_Private(BVP4Records *records);

/* Begins a row whose first cell is this. BeginSolve adds the status, 0 for success, and the error estimate. */
PETSC_INTERN PetscErrorCode BVP4RecordsBegin_Private(BVP4Records *records, const char name[], PetscReal key);
PETSC_INTERN PetscErrorCode BVP4RecordsBeginSolve_Private(BVP4Records *records, const char name[], PetscReal key, int status,
                                                          PetscReal estimate);

/* Adds a cell to the last row. Its name is the subject between a prefix and a suffix, and gets an underscore if the row has that already.
   A complex number takes two cells, with _re and _im, if `parts` is set; else only its real part is kept. */
PETSC_INTERN PetscErrorCode BVP4RecordsPut_Private(BVP4Records *records, BVP4Cell cell, const char prefix[], const char subject[],
                                                   const char suffix[], PetscReal value);
PETSC_INTERN PetscErrorCode BVP4RecordsPutComplex_Private(BVP4Records *records, BVP4Cell cell, const char subject[], const char suffix[],
                                                          PetscBool parts, PetscComplex value);

/* For the last row. A further message is joined to the first. */
PETSC_INTERN PetscErrorCode BVP4RecordsSay_Private(BVP4Records *records, const char message[]);
PETSC_INTERN void           BVP4RecordsMark_Private(BVP4Records *records, const char mark[]);

/* Gives every rank the rows of all, in the order of the ranks and without their marks. */
PETSC_INTERN PetscErrorCode BVP4RecordsGather_Private(MPI_Comm comm, BVP4Records *records);

/* Writes the header and the rows to an ASCII viewer. */
PETSC_INTERN PetscErrorCode BVP4RecordsView_Private(const BVP4Records *records, PetscViewer viewer);

/* The first row in which a column is least, or greatest; -1 if it holds no number. */
PETSC_INTERN PetscInt BVP4RecordsFindExtreme_Private(const BVP4Records *records, PetscInt column, PetscBool greatest);

/* The size below which a value of this column is rounding, beside the largest of its subject. Eigenvalues and named numbers have none. */
PETSC_INTERN PetscReal BVP4RecordsNoise_Private(const BVP4Records *records, PetscInt column);

/* Whether a column tells anything: one of zeros does not, nor the amplitude of a real function, nor the real part of a complex one. */
PETSC_INTERN PetscBool BVP4RecordsMatters_Private(const BVP4Records *records, PetscInt column);

/* Sets order[count] to the indices of the values, from the least on. */
PETSC_INTERN PetscErrorCode BVP4SortOrder_Private(PetscInt count, const PetscReal values[], PetscInt order[]);
