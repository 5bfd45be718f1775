/* The lines of a table file, cut into cells, and the cells read as numbers. */
#pragma once

#include "language/graph/failure.h"
#include "language/graph/twofold.h"

typedef struct {
  const char *from, *to;
} Span;

enum {
  MAX_COLUMNS = 256, /* those to the right of these are not looked at */
  QUOTED_BYTES = 40  /* of a cell or a line, in a message */
};

/* Stands for a line end inside a quoted cell, where it counts as a blank. Decoded text has none of its own. */
#define FOLDED_LINE_END '\r'

/* The cells that are not empty. */
typedef struct {
  int  count, delimiters;
  Span cell[MAX_COLUMNS];
  int  column[MAX_COLUMNS]; /* where each stands, from 0 */
} Row;

typedef struct {
  Twofold   value;
  char      mark;     /* its decimal mark, '.' or ',', or 0 */
  PetscBool doubtful; /* the mark could as well group thousands, as in 1,234 */
  PetscBool grouped;  /* the other of the two does group thousands, as in 1.234,5 */
} Number;

/* A delimiter ' ' stands for any run of blanks. What follows a comment sign is left out. */
PETSC_INTERN void      BVP4CellsSplit_Private(Span line, char delimiter, Row *row);
PETSC_INTERN PetscBool BVP4CellsNumber_Private(Span cell, Number *number);
/* Without the blanks and the quotes around it. */
PETSC_INTERN Span BVP4CellsTrim_Private(Span cell);

static inline int Length(Span span)
{
  return (int)(span.to - span.from);
}

static inline PetscBool Holds(Span span, char c)
{
  return (PetscBool)(span.to > span.from && memchr(span.from, c, (size_t)Length(span)));
}

static inline PetscBool HoldsDigit(Span span)
{
  while (span.from < span.to && (*span.from < '0' || *span.from > '9')) span.from++;
  return (PetscBool)(span.from < span.to);
}

static inline PetscBool IsLetter(char c)
{
  return (PetscBool)((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'));
}

static inline PetscBool IsNumber(Span cell)
{
  Number unused;

  return BVP4CellsNumber_Private(cell, &unused);
}

/* The cell in this column, which may be empty. */
static inline Span CellAt(const Row *row, int column)
{
  static const char none[] = "";

  for (int k = 0; k < row->count; k++)
    if (row->column[k] == column) return row->cell[k];
  return (Span){none, none};
}

static inline Span LineAt(const char *from)
{
  return (Span){from, from + strcspn(from, "\n")};
}

static inline Span NextLine(Span line)
{
  return LineAt(line.to + (*line.to != 0));
}

/* For "%.*s": the length to quote, in whole characters and on one line. */
static inline int Brief(Span span)
{
  int length = 0;

  while (length < PetscMin(Length(span), QUOTED_BYTES) && span.from[length] != FOLDED_LINE_END) length++;
  while (length && length < Length(span) && ContinuesCharacter(span.from[length])) length--;
  return length;
}
