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

/* The members of a BVP4Frame, in their order. */
enum {
  FRAME_C,
  FRAME_DC,
  FRAME_P,
  FRAME_Q,
  FRAME_M,
  FRAME_V,
  FRAME_FUNCTIONS
};

/* The nodes of the equation in one form. */
typedef struct {
  int a[BVP4_TERMS], b[BVP4_TERMS], imposed[4];
} Functions;

/* Rows with weights on u to u''' and on M and V alike: the sum of a relation in each form. */
typedef struct {
  BVP4Relation part[2];
} MixedRows;

typedef struct {
  Graph    *g;
  Parser    parser;
  BVP4Text *text;
  PetscBool silent;  /* see BVP4TextSource */
  PetscBool bracket; /* the terms of order four are (c u'')'', so M and M' mean something */
  Functions functions[2];
  int       f, frame[FRAME_FUNCTIONS];
  int       third[2]; /* the factors of u''' and of lambda u''' that are not from the bracket */
  MixedRows ends;
  /* The point terms of L u - lambda B u - f lie on the stack from `impulses` on, and those of springs from `springs` on. */
  int         impulses, springs;
  Fixture    *fixture;
  int         nfixtures, room;
  PetscBool   held[2][2]; /* [end][j]: a condition there holds u^(j), so the end may exert a force (j = 0) or a couple */
  PetscBool   periodic;
  BVP4EndType end[2];
} Problem;
