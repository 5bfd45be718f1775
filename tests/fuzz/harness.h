/* What the fuzz targets share. libFuzzer calls the two functions below; replay.c does so without it. */
#pragma once

#include "compat.h"
#include <stdint.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The blocks of memory that PETSc has handed out and not got back. */
size_t BlocksInUse(void);

#define Require(condition)                                                                                                                 \
  do {                                                                                                                                     \
    if (!(condition)) {                                                                                                                    \
      (void)fprintf(stderr, "%s:%d: %s is false\n", __FILE__, __LINE__, #condition);                                                       \
      abort();                                                                                                                             \
    }                                                                                                                                      \
  } while (0)
