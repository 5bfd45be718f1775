/* Matrices between the nodes of a mesh and other points. All are collective, and include/bvp4/grid.h says what each does. */
#pragma once

#include "mesh/mesh.h"
#include <petscmat.h>

PETSC_INTERN PetscErrorCode BVP4MeshToPoints_Private(const BVP4Mesh *mesh, Vec x, Mat *A);
PETSC_INTERN PetscErrorCode BVP4MeshFromPoints_Private(const BVP4Mesh *mesh, Vec x, PetscInt degree, Mat *A);
PETSC_INTERN PetscErrorCode BVP4MeshDifferentiation_Private(const BVP4Mesh *mesh, PetscInt j, Mat *D);
