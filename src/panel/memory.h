/* Whether there is memory enough. Allocation would succeed regardless, and the system would kill the process when it touched the pages. */
#pragma once

#include "compat.h"

/* Collective. Whether `bytes`, the same number on all ranks and spread evenly over them, fit in each machine's memory and under the
   limit of each rank's control group. The system's files are read from under the folder `root`, which is "" except in tests. */
PETSC_INTERN PetscErrorCode BVP4MemoryFits_Private(MPI_Comm comm, const char root[], double bytes, PetscBool *fit);
