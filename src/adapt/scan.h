/* The search for features of the data that the nodes miss. It needs no solution. */
#pragma once

#include "equation/equation.h"
#include <bvp4/types.h>

/* The data are numbered: the coefficients of L, those of B, and the load. */
enum {
  BVP4_DATA_L = 0,
  BVP4_DATA_B = BVP4_TERMS,
  BVP4_DATA_LOAD = 2 * BVP4_TERMS,
  BVP4_DATA = BVP4_DATA_LOAD + 4
};

/* The largest feature of one datum, divided as form.h says and with 1 / a4 for a4, that the nodes of a local panel miss. */
typedef struct {
  PetscInt  panel, datum;
  PetscReal amount;       /* about its integral */
  PetscReal place, reach; /* it was seen within `reach` of `place` */
} BVP4Finding;

/* Starts as zeros. Free `finding` with PetscFree(). */
typedef struct {
  PetscInt     count, capacity;
  BVP4Finding *finding;
} BVP4Findings;

/* The two groups of data, as bits: L, and the load or B. */
enum {
  BVP4_GROUP_L = 1,
  BVP4_GROUP_OTHER = 2
};

/* What the last scan has found, and where. Starts as zeros. */
typedef struct {
  BVP4Mesh    *mesh;
  PetscInt     points;
  BVP4Findings findings; /* in the order of the panels */
} BVP4Verdict;

/* Collective. Raises any fault that it meets. Formulas are proved to hide nothing. Other data is looked at on this many even points of
the interval, and toward the ends of each panel. Without a load, it takes the equation for a pencil and looks at B. */
PETSC_INTERN PetscErrorCode BVP4Scan_Private(const BVP4Mesh *mesh, const BVP4Equation *equation, const BVP4Load *load, PetscInt points,
                                             BVP4KernelType kernel, BVP4Findings *findings);
/* The same, but on the panels that the verdict knows it looks only at the groups that have `changed`. */
PETSC_INTERN PetscErrorCode BVP4Rescan_Private(BVP4Mesh *mesh, const BVP4Equation *equation, const BVP4Load *load, PetscInt points,
                                               BVP4KernelType kernel, unsigned changed, BVP4Verdict *verdict);
PETSC_INTERN PetscErrorCode BVP4VerdictDestroy_Private(BVP4Verdict *verdict);
