/* Forms written back as text. */
#pragma once

#include "language/graph/types.h"

/* A line of bounded length: what does not fit becomes "...". */
enum {
  LINE_BYTES = 400
};
typedef struct {
  char text[LINE_BYTES + 4];
  int  length;
} Line;

/* A line that nobody will read: it is full from the start, so that adding to it costs nothing. */
static inline void BVP4LineStart_Private(Line *line, PetscBool silent)
{
  line->text[0] = 0;
  line->length = silent ? LINE_BYTES + 1 : 0;
}
PETSC_INTERN void BVP4LineAdd_Private(Line *line, const char text[]);
PETSC_INTERN void BVP4LineAddNumber_Private(Line *line, PetscScalar value);
PETSC_INTERN void BVP4LineAddPlace_Private(Line *line, const Graph *g, PetscReal x);
PETSC_INTERN void BVP4LineAddNode_Private(Line *line, const Graph *g, int f);
PETSC_INTERN void BVP4LineAddLambda_Private(Line *line, int power);
/* Writes "form = 0" with the terms that hold lambda, or do not hold u, moved to the right. */
PETSC_INTERN void BVP4LineAddEquation_Private(Line *line, const Graph *g, int form);
