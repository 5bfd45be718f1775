/* Printing that does not fail. Newer PETSc raises an error on rank 0 alone when it cannot print, and the other ranks would wait. */
#pragma once

#include "compat.h"

/* Takes the place of PetscVFPrintfDefault(). The stream remembers a failure. */
static inline PetscErrorCode BVP4PrintOnward_Private(FILE *file, const char format[], va_list arguments)
{
  PetscFunctionBegin;
  PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
  (void)PetscVFPrintfDefault(file, format, arguments);
  PetscCall(PetscPopErrorHandler());
  PetscFunctionReturn(PETSC_SUCCESS);
}
