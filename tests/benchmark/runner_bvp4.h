/* bvp4 on one of the six problems, through its public interface. */
#pragma once

#include "runner.h"
#include <bvp4.h>

/* With m = 0 the partition is adaptive. Unless `first` is 0, panels grow from that width, at the right end if it is negative, until
   they reach an equal share of what remains: the family that COLNEW's meshes come from. */
typedef struct {
  int            n, m;
  int            corrections; /* the most, or PETSC_DETERMINE */
  BVP4KernelType kernel;
  double         first, growth;
} Choice;

#define UNIFORM(nodes, panels) ((Choice){.n = (nodes), .m = (panels), .corrections = PETSC_DETERMINE})
#define ADAPTIVE               UNIFORM(PETSC_DETERMINE, 0)

/* Its solve is BVP4SetCoefficients(), BVP4SetRightHandSide() and BVP4Solve(). An adaptive one is reset first, and gives its estimate. Options override the choice. */
PetscErrorCode CreateOurs(MPI_Comm comm, int id, Choice choice, Runner *runner);
BVP4           GetSolver(const Runner *runner);

/* Makes an adaptive one keep the partition that it finds. */
PetscErrorCode FreezeOurs(Runner *runner, bool estimate);

/* The same solver with only a new right-hand side, and the calls of `equation` that its last solve made, with nothing else. */
Runner NewLoadOf(const Runner *runner);
Runner SamplingOf(const Runner *runner);

/* The table of tuned choices, which -tuned names. */
PetscErrorCode ReadChoices(Choice choices[PROBLEMS]);
PetscErrorCode WriteChoices(const Choice choices[PROBLEMS]);
