/* How panels are dealt to the lanes of a vector register, and which registers this processor has. */
#pragma once

#include "compat.h"
#include <bvp4/types.h>

#if defined(PETSC_USE_REAL_DOUBLE) && defined(__GNUC__)
  #define BVP4_HAVE_VECTORS 1
#else
  #define BVP4_HAVE_VECTORS 0
#endif
#if BVP4_HAVE_VECTORS && !defined(PETSC_USE_COMPLEX)
  #define BVP4_PORTABLE_WIDTH 2
#else
  #define BVP4_PORTABLE_WIDTH 1
#endif
#define BVP4_AVX2_WIDTH   (2 * BVP4_PORTABLE_WIDTH)
#define BVP4_AVX512_WIDTH (4 * BVP4_PORTABLE_WIDTH)
#if BVP4_HAVE_VECTORS && defined(BVP4_HAVE_X86_KERNELS)
  #define BVP4_HAVE_AVX 1
#else
  #define BVP4_HAVE_AVX 0
#endif
#define BVP4_MAX_WIDTH 8

/* Stands in for zero where something must be divided by it. */
#define BVP4_TINY ((PetscReal)1e-290)

/* Each lane holds a run of panels, as each rank does: panel p is in lane p / batches of batch p % batches. An array in lane
   order is [batch][entry][lane]. Places beyond the last panel are padding, and stand for panels of zero width. */
typedef struct {
  BVP4KernelType kernel; /* never BVP4_KERNEL_AUTO */
  PetscInt       width, batches, m;
} BVP4Lanes;

PETSC_INTERN PetscBool BVP4KernelRuns_Private(BVP4KernelType kernel);
PETSC_INTERN BVP4Lanes BVP4LanesCreate_Private(BVP4KernelType kernel, PetscInt m);

/* Where entry e of panel p is, in an array in lane order with `entries` to a panel. */
static inline size_t BVP4LanesIndex_Private(const BVP4Lanes *lanes, PetscInt entries, PetscInt p, PetscInt e)
{
  if (lanes->batches == 1) return (size_t)e * lanes->width + p; /* a division would show in the smallest solves */
  return ((size_t)(p % lanes->batches) * entries + e) * lanes->width + p / lanes->batches;
}

/* The number of lanes of batch k that hold panels. They come first. */
static inline PetscInt BVP4LanesUsed_Private(const BVP4Lanes *lanes, PetscInt k)
{
  PetscInt used = lanes->width;

  while (used && (used - 1) * lanes->batches + k >= lanes->m) used--;
  return used;
}
