/* Splitting panels, which makes a new mesh. Every function is collective. */
#pragma once

#include "mesh/errors.h"
#include "mesh/mesh.h"
#include "panel/form.h"
#include <bvp4/types.h>

#define BVP4_PANEL_LIMIT 100000000

/* Whether the factors and a solution on this many panels fit in memory. */
PETSC_INTERN PetscErrorCode BVP4PanelsFit_Private(MPI_Comm comm, BVP4Form form, PetscInt n, PetscInt64 total, PetscBool *fit);

/* Splits the panels whose indicator is above tol and near the worst, and replaces *mesh by one with n nodes. `outcome` is BVP4_CONVERGED_ITERATING if panels
   were split, and otherwise says why none were. */
PETSC_INTERN PetscErrorCode BVP4Split_Private(BVP4Mesh **mesh, const BVP4PanelError errors[], PetscReal tol, BVP4Form form, PetscInt n,
                                              PetscInt max_panels, BVP4ConvergedReason *outcome);

/* Splits every panel that is wide enough, off its middle, so that neither its truncation nor its rounding errors recur. */
PETSC_INTERN PetscErrorCode BVP4SplitAll_Private(const BVP4Mesh *mesh, BVP4Mesh **finer);
