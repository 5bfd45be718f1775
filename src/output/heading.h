/* The problem, as the summaries and the plots name it. */
#pragma once

#include "output/json.h"

/* Any text may be NULL. */
typedef struct {
  const char *title, *units;         /* as the user gave them */
  const char *equation, *conditions; /* as understood */
  char        variable[32], unknown[32];
  PetscReal   a, b; /* either may be infinite */
} BVP4Heading;

/* The lines `title:`, `equation:`, `conditions:` and `interval:`, and the same in JSON. */
PETSC_INTERN void BVP4PrintHeading_Private(BVP4Sheet *sheet, const BVP4Heading *heading);
PETSC_INTERN void BVP4JsonHeading_Private(BVP4Json *json, const BVP4Heading *heading);

/* One entry of a list such as "x = m; moment = N m". */
typedef struct {
  char      name[64], text[64];
  PetscBool valid; /* if not, `name` holds the start of the entry */
} BVP4Unit;

/* Reads the next entry and moves *rest past it; returns false at the end, or if *rest is NULL. */
PETSC_INTERN PetscBool BVP4NextUnit_Private(const char **rest, BVP4Unit *unit);

/* The unit of a column or a constant, or an empty text. A reaction has that of the shear or the moment, unless it has its own. */
PETSC_INTERN BVP4Unit BVP4FindUnit_Private(const BVP4Heading *heading, const char name[]);

/* Prints `name: text` on one line, whatever the text holds. Nothing is printed for NULL. */
PETSC_INTERN void BVP4PrintLine_Private(BVP4Sheet *sheet, const char name[], const char text[]);
