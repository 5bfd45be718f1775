/* Numbers as text, and tables of them. The decimal mark is a point in any locale. */
#pragma once

#include "compat.h"

/* The significant digits with which every PetscReal reads back exactly. */
#if defined(PETSC_USE_REAL___FLOAT128)
  #define BVP4_EXACT_DIGITS 36
#else
  #define BVP4_EXACT_DIGITS 17
#endif

/* Returned by value, so that BVP4FormatReal_Private(v, 6).text can be an argument of printf. */
typedef struct {
  char text[104];
} BVP4Number;

/* Like %.*g. A scalar whose imaginary part is not zero comes out as 1.5-2i. */
PETSC_INTERN BVP4Number BVP4FormatReal_Private(PetscReal value, int digits);
PETSC_INTERN BVP4Number BVP4FormatScalar_Private(PetscScalar value, int digits);

/* With at most this many digits, of which the last is worth at least the error; 0 if the value is all error. */
PETSC_INTERN BVP4Number BVP4FormatKnown_Private(PetscComplex value, PetscReal error, int digits);

/* Reads back exactly, and is as short as it was typed if that took at most 15 digits. */
PETSC_INTERN BVP4Number BVP4FormatPlace_Private(PetscReal x);

/* The length of the UTF-8 sequence that begins a text, or 0 if it is a control code or XML does not allow it. */
PETSC_INTERN int BVP4CharacterLength_Private(const char text[]);

/* Gives an array from PetscMalloc(), or NULL, room for `room` items of this size, and keeps the first `count`. */
static inline PetscErrorCode BVP4Resize_Private(PetscInt count, PetscInt room, size_t size, void *array)
{
  void *old, *resized;

  PetscFunctionBegin;
  memcpy(&old, array, sizeof old);
  PetscCall(PetscMalloc((size_t)room * size, &resized));
  if (old && resized) memcpy(resized, old, (size_t)count * size);
  memcpy(array, &resized, sizeof resized);
  PetscCall(PetscFree(old));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A table on an ASCII viewer: with commas if its format is PETSC_VIEWER_ASCII_CSV, and else with spaces.
   Begin and End are collective, and End raises an error if a write failed. The others do nothing except on rank 0. */
typedef struct {
  PetscViewer viewer;
  FILE       *file; /* NULL except on rank 0 */
  PetscBool   csv, in_row;
} BVP4Sheet;

PETSC_INTERN PetscErrorCode BVP4SheetBegin_Private(PetscViewer viewer, BVP4Sheet *sheet);
PETSC_INTERN void           BVP4SheetText_Private(BVP4Sheet *sheet, const char text[]);       /* one cell, not quoted */
PETSC_INTERN void           BVP4SheetReal_Private(BVP4Sheet *sheet, PetscReal value);         /* one cell, exact */
PETSC_INTERN void           BVP4SheetScalarName_Private(BVP4Sheet *sheet, const char name[]); /* name, or name_re and name_im */
PETSC_INTERN void           BVP4SheetScalar_Private(BVP4Sheet *sheet, PetscScalar value);     /* one cell, or two if complex */
PETSC_INTERN void           BVP4SheetEndRow_Private(BVP4Sheet *sheet);
PETSC_INTERN void BVP4SheetPrint_Private(BVP4Sheet *sheet, const char format[], ...) PETSC_ATTRIBUTE_FORMAT(2, 3); /* whole lines */
PETSC_INTERN PetscErrorCode BVP4SheetEnd_Private(BVP4Sheet *sheet);

/* Collective. Raises an error on all ranks if any rank passes a value of errno that is not 0. */
PETSC_INTERN PetscErrorCode BVP4CheckWritten_Private(PetscViewer viewer, int failure);
