/* Where an option sends output. */
#pragma once

#include "output/draft.h"

typedef enum {
  BVP4_TARGET_NONE, /* the option was not given */
  BVP4_TARGET_ASCII,
  BVP4_TARGET_BINARY,
  BVP4_TARGET_DRAW
} BVP4TargetKind;

/* How the value of an option is written. */
typedef enum {
  BVP4_SYNTAX_VIEWER, /* PETSc's type:file:format:mode, or the name of a .csv file */
  BVP4_SYNTAX_SVG,    /* the name of an .svg file */
  BVP4_SYNTAX_JSON    /* the name of a .json file, or an ASCII viewer */
} BVP4TargetSyntax;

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

/* Reads an option, and checks that its file can be written. */
PETSC_INTERN PetscErrorCode BVP4TargetRead_Private(MPI_Comm comm, PetscOptions options, const char prefix[], const char option[],
                                                   BVP4TargetSyntax syntax, BVP4Target *target);

/* Raises an error if the target would replace the file of this name, which `role` describes. */
PETSC_INTERN PetscErrorCode BVP4TargetSpare_Private(const BVP4Target *target, const char name[], const char role[]);

PETSC_INTERN PetscErrorCode BVP4TargetOpen_Private(BVP4Target *target);
PETSC_INTERN PetscErrorCode BVP4TargetClose_Private(BVP4Target *target);

/* Puts the closed targets' files in place, once there is room for all of them. */
PETSC_INTERN PetscErrorCode BVP4TargetsCommit_Private(int count, BVP4Target targets[]);

/* Closes the target, and removes whatever was not committed. */
PETSC_INTERN PetscErrorCode BVP4TargetDiscard_Private(BVP4Target *target);
