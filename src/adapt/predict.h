/* The step to take when most panels miss the tolerance, as they do under waves: their indicators foretell how many pieces each needs,
and more nodes on a panel gain more than more panels do. */
#pragma once

#include "mesh/errors.h"
#include "mesh/mesh.h"

/* Collective. Sets `pieces` in errors[m] if it applies, for the number of nodes that it sets: the mesh's own, or `most_nodes`. */
PETSC_INTERN PetscErrorCode BVP4Predict_Private(PetscObject owner, const BVP4Mesh *mesh, PetscReal tol, PetscInt most_nodes,
                                                BVP4PanelError errors[], PetscInt *nodes);
