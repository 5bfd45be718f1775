/* The problem, as the summaries and the plots name it. */
#pragma once

#include "output/json.h"

/* Any text may be NULL. */
typedef struct {
  const char *title, *units;         /* as the user gave them */
  const char *equation, *conditions; /* as understood */
  const char *variable, *unknown;
  PetscReal   a, b; /* either may be infinite */
} BVP4Heading;

/* The lines `title:`, `equation:`, `conditions:` and `interval:`, and the same in JSON. */
PETSC_INTERN void BVP4PrintHeading_Private(BVP4Sheet *sheet, const BVP4Heading *heading);
PETSC_INTERN void BVP4JsonHeading_Private(BVP4Json *json, const BVP4Heading *heading);

/* Prints `name: text` on one line, whatever the text holds. Nothing is printed for NULL. */
PETSC_INTERN void BVP4PrintLine_Private(BVP4Sheet *sheet, const char name[], const char text[]);
