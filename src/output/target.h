/* Where an option sends output. A regular file is written under a temporary name beside it, and then renamed. */
#pragma once

#include "compat.h"

typedef enum {
  BVP4_TARGET_NONE, /* the option was not given */
  BVP4_TARGET_ASCII,
  BVP4_TARGET_BINARY,
  BVP4_TARGET_DRAW
} BVP4TargetKind;

/* Start from zeros. Every function is collective. */
typedef struct {
  MPI_Comm          comm;
  PetscOptions      options;
  const char       *prefix, *option;
  BVP4TargetKind    kind;
  PetscViewerFormat format;
  PetscBool         append;
  char              name[PETSC_MAX_PATH_LEN]; /* as given; empty for standard output */
  PetscViewer       viewer;                   /* while it is open */

  /* On rank 0. */
  char  path[PETSC_MAX_PATH_LEN];           /* absolute and without links; empty unless it is to be a regular file */
  char  temporary[PETSC_MAX_PATH_LEN + 64]; /* empty unless it exists */
  FILE *file;
} BVP4Target;

/* Reads an option whose value is PETSc's type:file:format:mode, or with `svg` the name of a file. Checks that it can be written. */
PETSC_INTERN PetscErrorCode BVP4TargetRead_Private(MPI_Comm comm, PetscOptions options, const char prefix[], const char option[],
                                                   PetscBool svg, BVP4Target *target);

/* Raises an error if the target would replace the file of this name, which `role` describes. */
PETSC_INTERN PetscErrorCode BVP4TargetSpare_Private(const BVP4Target *target, const char name[], const char role[]);

PETSC_INTERN PetscErrorCode BVP4TargetOpen_Private(BVP4Target *target);
PETSC_INTERN PetscErrorCode BVP4TargetClose_Private(BVP4Target *target);
PETSC_INTERN PetscErrorCode BVP4TargetCommit_Private(BVP4Target *target);

/* Closes the target, and removes whatever was not committed. */
PETSC_INTERN PetscErrorCode BVP4TargetDiscard_Private(BVP4Target *target);
