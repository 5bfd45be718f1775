/* A problem between its text and its rows. */
#pragma once

#include "language/syntax/lexer.h"
#include "language/text.h"

/* What a condition puts at a place inside the interval. */
typedef struct {
  PetscReal   x;
  PetscBool   hinge; /* or a support */
  const char *at;
} Fixture;

/* The moment M = c u'' and the shear V = c u''' + dc u'' + (P + lambda Q) u'. Other equations than beams have c = a4. */
enum {
  BEAM_C,
  BEAM_DC,
  BEAM_P,
  BEAM_Q,
  BEAM_FUNCTIONS
};

typedef struct {
  Graph    *g;
  Parser    parser;
  BVP4Text *text;

  int a[5], b[4], f, beam[BEAM_FUNCTIONS]; /* nodes */
  /* The point terms of L u - lambda B u - f lie on the stack from `impulses` on, and those of springs from `springs` on. */
  int impulses, springs;

  Fixture  *fixture;
  int       nfixtures, room;
  PetscBool held[2][2]; /* [end][j]: a condition there holds u^(j), so the end may exert a force (j = 0) or a couple */
  PetscBool periodic;
} Problem;

/* The coefficients of y(x-) and y(x+) in a row are rows->left[row] and rows->right[row]. */
static inline PetscScalar *Side(BVP4Rows *rows, int side, int row)
{
  return side ? rows->right[row] : rows->left[row];
}
