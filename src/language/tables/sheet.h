/* Where the tables of a file lie, and what their columns are. docs/tables.md has the rules. */
#pragma once

#include "language/tables/cells.h"

enum {
  MAX_TABLES = 1000, /* in one file */
  MAX_HEADERS = 3    /* lines that may name the columns of one table */
};

/* What a column holds. */
enum {
  COLUMN_FILLED = 1,
  COLUMN_NUMBERS = 2,  /* in some rows at least */
  COLUMN_FALLS = 4,    /* somewhere */
  COLUMN_UNCOUNTED = 8 /* its numbers are not 0, 1, 2, ... or 1, 2, 3, ... */
};

typedef struct {
  Span      line;
  char      delimiter;
  PetscBool wide;  /* one blank does not end a cell, but two do */
  int       shift; /* the column of its first cell */
} Header;

typedef struct {
  Span lines; /* from its first row to its last */
  char delimiter;

  /* A packed table has no empty cells: its delimiters only align. Its rows may begin with labels of any number of words, so cells are
     counted from the first number. */
  PetscBool packed, uneven_labels;
  int       labels, run, notes; /* the columns before the first number; from there to the last of the numbers; and the most after those */
  int       sure;               /* so many columns can be told apart in all rows */
  Span      odd;                /* the row that is to blame if those are not all */

  int           delimiters;  /* in each row, or NONE if that varies */
  int           first, last; /* of the columns with numbers */
  unsigned char column[MAX_COLUMNS];
  char          mark;    /* the decimal mark, if some cell shows it beyond doubt */
  PetscBool     grouped; /* some cell shows that the other mark groups thousands */

  Header header[MAX_HEADERS]; /* the likeliest first */
  int    nheaders;
  Span   above, below; /* a line next to it that may be a damaged row, or nothing */
} Table;

typedef struct {
  const char *path;
  char       *text; /* a copy, with the line ends inside quotes folded */
  Table      *table;
  int         count, room;
} Sheet;

/* Whether the whole text is titles and then rows of two numbers. Only the lines, the delimiter and the two columns are set. */
PETSC_INTERN PetscBool BVP4SheetIsPlain_Private(const char text[], Table *table);

/* Finds all tables in the text. Free the sheet even after a failure. */
PETSC_INTERN void           BVP4SheetFind_Private(Graph *g, const char path[], const char text[], Sheet *sheet);
PETSC_INTERN PetscErrorCode BVP4SheetFree_Private(Sheet *sheet);

/* Cuts one of the table's lines into its columns. A line that only separates rows has no cells. */
PETSC_INTERN void BVP4TableRow_Private(const Table *table, Span line, Row *row);

/* Whether the line is drawn, as ----+---- is, or empty. */
static inline PetscBool IsRule(Span line)
{
  return (PetscBool)(line.from + strspn(line.from, "-=_+:~*|,; \t") >= line.to);
}
