/* Memory that is aligned for any vector, and is kept while it is large enough. */
#pragma once

#include "compat.h"

typedef struct {
  void  *block;
  size_t bytes;
} BVP4Buffer;

/* An array to be carved out of a buffer: the address of its pointer, and its size. */
typedef struct {
  void  *address;
  size_t bytes;
} BVP4Array;
#define BVP4_ARRAY(pointer, count)                                                                                                         \
  {                                                                                                                                        \
    &(pointer), (size_t)(count) * sizeof(*(pointer))                                                                                       \
  }

/* Points each array into the buffer. Earlier contents are lost if the sizes have changed. */
PETSC_INTERN PetscErrorCode BVP4BufferCarve_Private(BVP4Buffer *buffer, size_t count, const BVP4Array arrays[]);
PETSC_INTERN PetscErrorCode BVP4BufferDestroy_Private(BVP4Buffer *buffer);

#define BVP4BufferReserve_Private(buffer, ...)                                                                                             \
  BVP4BufferCarve_Private(buffer, sizeof((BVP4Array[]){__VA_ARGS__}) / sizeof(BVP4Array), (BVP4Array[]){__VA_ARGS__})
