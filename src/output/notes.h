/* Named numbers and lines of text that go into a summary. */
#pragma once

#include "output/format.h"

typedef enum {
  BVP4_NOTE_VALUE,      /* a named number: a line of the text, a member of `values` in JSON, and a column of a sweep */
  BVP4_NOTE_DERIVATIVE, /* the same, but a member of `gradient` in JSON */
  BVP4_NOTE_LINE,       /* a line of the text alone, written as "name: text" */
  BVP4_NOTE_WARNING,    /* a sentence, which follows "warning: " in the text and is one of `warnings` in JSON */
  BVP4_NOTE_LIST,       /* in JSON alone: the name of a list of objects, which may stay empty */
  BVP4_NOTE_ITEM,       /* the first named number of the next object in that list */
  BVP4_NOTE_MEMBER      /* a further named number of that object */
} BVP4NoteKind;

typedef struct {
  BVP4NoteKind kind;
  char        *text; /* or the name of the value */
  PetscComplex value;
  PetscReal    error; /* of the value; zero if only the estimate of the solve tells */
} BVP4Note;

/* In a real build, the real part. */
static inline PetscScalar BVP4ScalarOf_Private(PetscComplex value)
{
#if defined(PETSC_USE_COMPLEX)
  return value;
#else
  return PetscRealPartComplex(value);
#endif
}

/* Start from zeros. Nothing here is collective, and all ranks add the same. */
typedef struct {
  PetscInt  count, room;
  BVP4Note *note;
} BVP4Notes;

PETSC_INTERN PetscErrorCode BVP4NotesAddNumber_Private(BVP4Notes *notes, BVP4NoteKind kind, const char name[], PetscComplex value,
                                                       PetscReal error);
PETSC_INTERN PetscErrorCode BVP4NotesAddText_Private(BVP4Notes *notes, BVP4NoteKind kind, const char format[], ...)
  PETSC_ATTRIBUTE_FORMAT(3, 4);
PETSC_INTERN PetscErrorCode BVP4NotesAppend_Private(BVP4Notes *notes, const BVP4Notes *more);
PETSC_INTERN PetscErrorCode BVP4NotesClear_Private(BVP4Notes *notes);

/* Prints `name: value` with at most this many digits, and with the error if that leaves fewer than four. */
PETSC_INTERN void BVP4NotePrintValue_Private(const BVP4Note *note, const char suffix[], int digits, BVP4Sheet *sheet);

/* Prints the lines, the derivatives or the warnings. */
PETSC_INTERN void BVP4NotesPrint_Private(const BVP4Notes *notes, BVP4NoteKind kind, BVP4Sheet *sheet);
