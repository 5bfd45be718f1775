/* The stage that reads the texts, in their order. It changes the problem only through steps, so that a script can take its place. */
#pragma once

#include "language/model/problem.h"

/* Collective. */
PETSC_INTERN void BVP4ProblemRead_Private(MPI_Comm comm, Problem *problem, const BVP4TextSource *source);
