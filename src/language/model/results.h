#pragma once

#include "language/syntax/lexer.h"

/* Reads a list of results, and returns the node of one. */
PETSC_INTERN int BVP4ParseResult_Private(Parser *p, const char list[], const char name[]);
