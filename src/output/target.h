/* Where an option sends output. */
#pragma once

#include "output/draft.h"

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
  char              name[PETSC_MAX_PATH_LEN]; /* with its variables replaced; empty for standard output */
  PetscViewer       viewer;                   /* while it is open */

  /* On rank 0. */
  BVP4Draft draft;  /* of a regular file */
  FILE     *stream; /* a device, a pipe or a standard stream, while it is open */
} BVP4Target;

/* Reads an option whose value is PETSc's type:file:format:mode, or with `svg` the name of a file. Checks that it can be written. */
PETSC_INTERN PetscErrorCode BVP4TargetRead_Private(MPI_Comm comm, PetscOptions options, const char prefix[], const char option[],
                                                   PetscBool svg, BVP4Target *target);

/* Raises an error if the target would replace the file of this name, which `role` describes. */
PETSC_INTERN PetscErrorCode BVP4TargetSpare_Private(const BVP4Target *target, const char name[], const char role[]);

PETSC_INTERN PetscErrorCode BVP4TargetOpen_Private(BVP4Target *target);
PETSC_INTERN PetscErrorCode BVP4TargetClose_Private(BVP4Target *target);

/* Puts the closed targets' files in place, once there is room for all of them. */
PETSC_INTERN PetscErrorCode BVP4TargetsCommit_Private(int count, BVP4Target targets[]);

/* Closes the target, and removes whatever was not committed. */
PETSC_INTERN PetscErrorCode BVP4TargetDiscard_Private(BVP4Target *target);
