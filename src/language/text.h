/* A problem stated as text, compiled to functions on arrays and to rows. This is all that the solver sees of the language.
   The equation is L u = lambda B u + f, with L = sum a_j d^j/dx^j and B = sum b_j d^j/dx^j. */
#pragma once

#include "panel/rows.h"

/* What the user typed. Any string may be NULL; without `interval`, a and b are the ends. */
typedef struct {
  const char *equation, *conditions, *definitions, *tables, *interval;
  PetscReal   a, b;
} BVP4TextSource;

/* A force or couple that holds a beam at x: left . y(x-) + right . y(x+) + constant, with y zero outside the interval.
   force is the jump V(x+) - V(x-) that the support causes and couple the jump of M, applied loads at x excluded. */
typedef struct {
  PetscReal x;
  struct {
    PetscScalar left[4], right[4], constant;
  } force, couple;
} BVP4TextReaction;

typedef struct BVP4TextCompiled *BVP4TextProgram;

typedef struct {
  PetscReal         a, b;
  PetscBool         has_equation, has_conditions; /* whether those texts were given */
  PetscBool         eigen;                        /* lambda occurs */
  PetscBool         beam;
  BVP4Relation      ends; /* on y(a+) and y(b-): loads and springs at an end are folded in */
  PetscInt          njoints, nbreakpoints, nreactions;
  BVP4Relation     *joints;                /* ascending, distinct, strictly inside; only where the state is not simply continuous */
  PetscReal        *breakpoints;           /* ascending, distinct, strictly inside: every joint, jump, corner and spike */
  BVP4TextReaction *reactions;             /* ascending; beams only */
  char             *equation, *conditions; /* as understood, one line each */
  BVP4TextProgram   program;
} BVP4Text;

/* Collective. Bad text raises one PETSC_ERR_USER_INPUT on comm, leaks nothing and leaves *text NULL. */
PETSC_INTERN PetscErrorCode BVP4TextCreate_Private(MPI_Comm comm, const BVP4TextSource *source, BVP4Text **text);
PETSC_INTERN PetscErrorCode BVP4TextDestroy_Private(BVP4Text **text);

/* Not collective; any count; points in any order. The outputs are zero on entry, and a term that is absent is left alone.
   Values that are not finite are passed on for the solver to report. */
PETSC_INTERN PetscErrorCode BVP4TextCoefficients_Private(BVP4Text *text, PetscInt count, const PetscReal x[], PetscScalar *const a[5]);
PETSC_INTERN PetscErrorCode BVP4TextMass_Private(BVP4Text *text, PetscInt count, const PetscReal x[], PetscScalar *const b[4]);
PETSC_INTERN PetscErrorCode BVP4TextRightHandSide_Private(BVP4Text *text, PetscInt count, const PetscReal x[], PetscScalar f[]);

/* For a beam: M = c u'' and V = dc u'' + c u''' + P u' at the given lambda. On a jump, the limit from the left or the right. */
PETSC_INTERN PetscErrorCode BVP4TextBeam_Private(BVP4Text *text, PetscBool from_left, PetscScalar lambda, PetscInt count,
                                                 const PetscReal x[], PetscScalar c[], PetscScalar dc[], PetscScalar P[]);

/* Collective. Reads "L/4, 0.5, 2*pi" as real constants; `what` names the option in messages. Free *values with PetscFree(). */
PETSC_INTERN PetscErrorCode BVP4TextReals_Private(MPI_Comm comm, const char definitions[], const char what[], const char list[],
                                                  PetscInt *count, PetscReal *values[]);
