/* The lines above a table that name its columns. */
#pragma once

#include "language/tables/sheet.h"

/* How closely a word must match a header. */
typedef enum {
  MATCH_WHOLE,
  MATCH_NAME, /* less its unit */
  MATCH_LOOSE /* and whatever the case, and the blanks, hyphens, points and underscores */
} Match;

/* Sets the headers of a table whose columns are known, and the line above it. They lie below `ceiling`. */
PETSC_INTERN void BVP4HeadersFind_Private(Table *table, const char *ceiling);
PETSC_INTERN void BVP4HeaderRow_Private(const Header *header, Row *row);
/* A header without the unit in brackets at its end. */
PETSC_INTERN Span      BVP4HeaderName_Private(Span cell);
PETSC_INTERN PetscBool BVP4HeaderMatches_Private(Span cell, Span word, Match match);

/* The likeliest header, which has no cells if there is none. */
static inline void HeaderOf(const Table *table, Row *row)
{
  row->count = 0;
  if (table->nheaders) BVP4HeaderRow_Private(&table->header[0], row);
}
