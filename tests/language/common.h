/* What the tests of the language share. */
#pragma once

#include "language/text.h"

#define EPS                   PETSC_MACHINE_EPSILON
#define LENGTH(list)          ((int)PETSC_STATIC_ARRAY_LENGTH(list))
#define Check(condition, ...) PetscCheck(condition, PETSC_COMM_SELF, PETSC_ERR_PLIB, __VA_ARGS__)

/* Text that grows. Start it as {0}, and free its text with PetscFree(). */
typedef struct {
  char  *text;
  size_t length, room;
} String;

PetscErrorCode Append(String *string, const char format[], ...) PETSC_ATTRIBUTE_FORMAT(2, 3);

/* Compiles u'''' = load. */
PetscErrorCode CreateLoad(const char load[], const char definitions[], const char interval[], BVP4Text **text);

/* The load, and the coefficients of L or B, with the equation multiplied out. */
PetscErrorCode LoadAt(BVP4Text *text, PetscReal x, PetscScalar *f);
PetscErrorCode LoadsAt(BVP4Text *text, PetscInt count, const PetscReal x[], PetscScalar f[]);
PetscErrorCode CoefficientsAt(BVP4Text *text, PetscBool mass, PetscInt count, const PetscReal x[], PetscScalar *const a[5]);

/* Fails unless |value - expected| <= tolerance; a value that is not a number fails too. */
PetscErrorCode ExpectNear(const char what[], PetscScalar value, PetscScalar expected, PetscReal tolerance);

/* Fails unless the source is refused with one message that holds `words` and, if `at` is given, has its caret under that text. */
PetscErrorCode ExpectRefusal(const BVP4TextSource *source, const char words[], const char at[]);
