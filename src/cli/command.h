/* The parts of the bvp4 command. */
#pragma once

#include "compat.h"
#include <bvp4.h>

/* Exit statuses. An error raised with PetscCheck() ends in one message and BVP4_EXIT_BAD_INPUT. */
enum {
  BVP4_EXIT_SOLVED = 0,
  BVP4_EXIT_BAD_INPUT = 1,
  BVP4_EXIT_NOT_SOLVED = 2 /* also the status of the error PETSC_ERR_NOT_CONVERGED */
};

/* Collective. Solves a problem in which lambda occurs, prints its summary, writes its files and sets the exit status. */
PetscErrorCode BVP4CommandEigen(BVP4 bvp, int *status);

/* Collective. Refuses any -bvp4_match_ option that the solve did not read; call it before writing files. */
PetscErrorCode BVP4CommandCheckUnused(void);
