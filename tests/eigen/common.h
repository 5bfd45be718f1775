/* What the tests of the eigensolver share. */
#pragma once

#include "compat.h"
#include <bvp4eigen.h>

#define EPSILON PETSC_MACHINE_EPSILON

/* A well-conditioned eigenvalue must be this accurate: a few roundings in each of a wavenumber's four powers, with room to spare. */
#define ACCURATE (200 * EPSILON)

#define Expect(condition, ...) PetscCheck(condition, PETSC_COMM_WORLD, PETSC_ERR_PLIB, __VA_ARGS__)

/* The interval is 0,1 unless it is given. `options` are set while the objects read theirs. */
typedef struct {
  const char *equation, *conditions;
  PetscInt    nev;
  PetscScalar target;
  const char *interval, *definitions, *options;
} Problem;

/* The eigensolver holds the only reference to its BVP4. */
PetscErrorCode Create(Problem problem, BVP4Eigen *eigen);
PetscErrorCode Solve(Problem problem, BVP4Eigen *eigen);

PetscErrorCode GetValue(BVP4Eigen eigen, PetscInt i, PetscComplex *value);
PetscErrorCode GetMode(BVP4Eigen eigen, PetscInt i, BVP4Quantity quantity, PetscReal x, PetscComplex *value);
PetscErrorCode ExpectReason(BVP4Eigen eigen, BVP4EigenConvergedReason expected, PetscInt nconv);

/* The eigenvalues must be those of `exact` that are nearest the target, in order and each as often as it is listed, to this
   relative tolerance. No error may pass 10 times its estimate, beyond the rounding of `exact`, and no estimate 10 tolerances. */
PetscErrorCode ExpectSpectrum(BVP4Eigen eigen, Problem problem, PetscInt count, const PetscComplex exact[], PetscReal tol);
PetscErrorCode SolveAndExpect(Problem problem, PetscInt count, const PetscComplex exact[], PetscReal tol);

/* The first `count` positive roots of f, by bisection between its changes of sign at steps of 1/16. */
void FindRoots(PetscReal (*f)(PetscReal k), PetscInt count, PetscReal roots[]);

/* Runs a test for each seed that -first and -count choose. */
PetscErrorCode RunSeeds(PetscErrorCode (*test)(unsigned long long seed));
