/* A summary as JSON. It is one object, which begins with the number of its format. */
#pragma once

#include "output/notes.h"

/* Begin and End are collective, as for a sheet. Each `key` is NULL inside a list. */
typedef struct {
  BVP4Sheet sheet;
  int       depth;
  PetscBool empty; /* the innermost object or list */
} BVP4Json;

PETSC_INTERN PetscErrorCode BVP4JsonBegin_Private(PetscViewer viewer, const char kind[], BVP4Json *json);
PETSC_INTERN void           BVP4JsonOpen_Private(BVP4Json *json, const char key[], char bracket);
PETSC_INTERN void           BVP4JsonClose_Private(BVP4Json *json, char bracket);
PETSC_INTERN void           BVP4JsonText_Private(BVP4Json *json, const char key[], const char text[]); /* null for NULL */
PETSC_INTERN void BVP4JsonReal_Private(BVP4Json *json, const char key[], PetscReal value); /* exact; or "inf", "-inf", or null for NaN */
PETSC_INTERN void BVP4JsonComplex_Private(BVP4Json *json, const char key[], PetscComplex value); /* a number if real, else re and im */
PETSC_INTERN void BVP4JsonValues_Private(BVP4Json *json, const BVP4Notes *notes);                /* `values` and `value_errors` */
PETSC_INTERN void BVP4JsonRemarks_Private(BVP4Json *json, const BVP4Notes *notes);               /* the lists, and `warnings` */
PETSC_INTERN PetscErrorCode BVP4JsonEnd_Private(BVP4Json *json);
