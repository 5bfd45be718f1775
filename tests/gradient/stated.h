/* A typed problem of any kind, solved. */
#pragma once

#include "../object/fixture.h"
#include <bvp4nonlinear.h>
#if defined(BVP4_HAVE_SLEPC)
  #include <bvp4eigen.h>
  #define Initialize SlepcInitialize
  #define Finalize   SlepcFinalize
#else
  #define Initialize PetscInitialize
  #define Finalize   PetscFinalize
#endif

typedef struct {
  const char *definitions, *interval, *equation, *conditions;
  const char *output; /* which defines J; or NULL for an eigenvalue */
  const char *unknowns, *guess;
  PetscInt    mode;
} Statement;

typedef struct {
  const Statement     *statement;
  BVP4                 bvp;
  BVP4Gradient         gradient;
  struct _p_BVP4Eigen *eigen;
} Stated;

PetscErrorCode State(const Statement *statement, Stated *stated);
PetscErrorCode SolveStated(Stated *stated, PetscScalar *value);
PetscErrorCode DifferentiateStated(Stated *stated);
PetscErrorCode DestroyStated(Stated *stated);
