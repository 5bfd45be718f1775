/* The next contents of a regular file. They grow in a file without a name, which vanishes however the process ends, and take the
   place of the earlier contents only when they are whole.

   Nothing here is collective. Each function that returns an int returns 0, a value of errno, or BVP4_GZIP_FAILED. */
#pragma once

#include "compat.h"
#include <sys/types.h>

#define BVP4_GZIP_FAILED (-1)

/* Start from zeros, and set the two flags. */
typedef struct {
  PetscBool append, compress;
  char      path[PETSC_MAX_PATH_LEN]; /* absolute and without links */
  FILE     *file;                     /* to be written between Open and Finish */
  PetscBool in_place;                 /* the folder does not let us replace the file, so it is overwritten */

  /* Between Reserve and Commit, one of these. */
  char  temporary[PETSC_MAX_PATH_LEN + 64]; /* a name beside the path */
  FILE *earlier;                            /* the file to be overwritten, */
  off_t earlier_size;                       /* and its size before Reserve */
} BVP4Draft;

/* Like realpath(), for a file that need not exist yet. */
PETSC_INTERN int BVP4ResolvePath_Private(const char name[], char path[PETSC_MAX_PATH_LEN]);

/* The steps, in their order. Reserve takes the room on the disk, so that Commit can hardly fail. */
PETSC_INTERN int BVP4DraftLocate_Private(BVP4Draft *draft, const char name[]);
PETSC_INTERN int BVP4DraftOpen_Private(BVP4Draft *draft);
PETSC_INTERN int BVP4DraftFinish_Private(BVP4Draft *draft);
PETSC_INTERN int BVP4DraftReserve_Private(BVP4Draft *draft);
PETSC_INTERN int BVP4DraftCommit_Private(BVP4Draft *draft);

/* After any step: releases the draft, and undoes whatever was not committed. */
PETSC_INTERN void BVP4DraftDiscard_Private(BVP4Draft *draft);
