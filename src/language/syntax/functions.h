/* The functions that the language knows by name. */
#pragma once

#include "language/syntax/lexer.h"

typedef enum {
  CALL_PLAIN,         /* op(f) */
  CALL_RECIPROCAL,    /* 1 / op(f) */
  CALL_OF_RECIPROCAL, /* op(1 / f) */
  CALL_ABS,
  CALL_SIGN,
  CALL_STEP,
  CALL_DELTA,
  CALL_POWER, /* this and those below take more than one argument */
  CALL_BESSEL,
  CALL_EXTREME
} CallKind;

typedef struct {
  const char *name;
  CallKind    kind;
  Op          op;
} Builtin;

PETSC_INTERN const Builtin *BVP4BuiltinFind_Private(const Token *name);
PETSC_INTERN const char    *BVP4BuiltinName_Private(int index);
PETSC_INTERN const char    *BVP4OperationName_Private(Op op);
/* Any function but delta; `second` is NONE for those of one argument. */
PETSC_INTERN int BVP4BuiltinApply_Private(Graph *g, const Builtin *builtin, int f, int second);
/* Pushes delta(f), or with one prime delta'(f). */
PETSC_INTERN void BVP4BuiltinPushDelta_Private(Graph *g, int f, int primes);
