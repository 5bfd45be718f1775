/* Functions of x from files of two columns. */
#pragma once

#include "language/graph/types.h"

/* The function that `text` tabulates; `path` names the file in messages. */
PETSC_INTERN int BVP4TableParse_Private(Graph *g, const char path[], const char text[]);
