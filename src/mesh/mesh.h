/* Domains and meshes. Both are immutable and counted by reference, so one pointer always stands for the same nodes. */
#pragma once

#include "mesh/partition.h"
#include "panel/rows.h"
#include "panel/rule.h"

/* The interval, and the points inside it where the data may jump or the state is not continuous. */
typedef struct {
  PetscInt   references;
  MPI_Comm   comm;
  PetscReal  a, b;
  PetscReal  length; /* the longest distance over which a solution can vary */
  PetscBool  cut[2]; /* the interval goes on to infinity beyond this end, where u is at its limit */
  PetscReal  core;   /* if so, the length of the part that is not graded toward a cut */
  PetscInt   ndeclared;
  PetscReal *declared; /* ascending; every rank has all */
} BVP4Domain;

typedef struct {
  PetscInt        references;
  BVP4Domain     *domain;
  const BVP4Rule *rule;
  BVP4Partition   partition;
} BVP4Mesh;

/* The domain takes over `declared`, which is from PetscMalloc() and may be in any order. */
PETSC_INTERN PetscErrorCode BVP4DomainCreate_Private(MPI_Comm comm, PetscReal a, PetscReal b, PetscInt ndeclared, PetscReal declared[],
                                                     BVP4Domain **domain);
PETSC_INTERN PetscErrorCode BVP4DomainDestroy_Private(BVP4Domain **domain);
PETSC_INTERN PetscErrorCode BVP4DomainHold_Private(BVP4Domain *domain, BVP4Domain **holder); /* as for a mesh */

/* Whether x is an end or a declared point. */
PETSC_INTERN PetscBool BVP4IsDeclared_Private(const BVP4Domain *domain, PetscReal x);

/* The distance between the ends or declared points around x, which may be the left one of them. */
PETSC_INTERN PetscReal BVP4PieceLength_Private(const BVP4Domain *domain, PetscReal x);

/* Collective. Each rank passes any ascending run of the panels' left ends. */
PETSC_INTERN PetscErrorCode BVP4MeshCreate_Private(BVP4Domain *domain, const BVP4Rule *rule, PetscInt count, const PetscReal left[],
                                                   BVP4Mesh **mesh);
PETSC_INTERN PetscErrorCode BVP4MeshDestroy_Private(BVP4Mesh **mesh);

/* Makes *holder a reference to the mesh, in place of any that it had. */
PETSC_INTERN PetscErrorCode BVP4MeshHold_Private(BVP4Mesh *mesh, BVP4Mesh **holder);

/* The joints at the right ends of this rank's panels, out of an ascending list of all. */
typedef struct {
  PetscInt  first, count;
  PetscInt *panel; /* for each */
} BVP4LocalJoints;

/* Start from zeros, and free `panel` with PetscFree(). */
PETSC_INTERN PetscErrorCode BVP4MeshPlaceJoints_Private(const BVP4Mesh *mesh, const BVP4Conditions *conditions, BVP4LocalJoints *joints);

static inline PetscReal BVP4PanelWidth_Private(const BVP4Mesh *mesh, PetscInt i)
{
  return mesh->partition.x[i + 1] - mesh->partition.x[i];
}

static inline void BVP4PanelNodes_Private(const BVP4Mesh *mesh, PetscInt i, PetscReal x[])
{
  const PetscReal h = BVP4PanelWidth_Private(mesh, i) / 2;

  for (PetscInt k = 0; k < mesh->rule->n; k++) x[k] = mesh->partition.x[i] + h * mesh->rule->s[k];
}

static inline void BVP4PanelWeights_Private(const BVP4Mesh *mesh, PetscInt i, PetscReal w[])
{
  const PetscReal h = BVP4PanelWidth_Private(mesh, i) / 2;

  for (PetscInt k = 0; k < mesh->rule->n; k++) w[k] = h * mesh->rule->w[k];
}

static inline PetscBool BVP4IsCut_Private(const BVP4Domain *domain)
{
  return (PetscBool)(domain->cut[0] || domain->cut[1]);
}

/* The longest distance over which a solution can vary near panel i. Toward an infinite end that grows with the distance. */
static inline PetscReal BVP4LocalLength_Private(const BVP4Mesh *mesh, PetscInt i)
{
  return BVP4IsCut_Private(mesh->domain) ? PetscMax(BVP4PieceLength_Private(mesh->domain, mesh->partition.x[i]), mesh->domain->core)
                                         : mesh->domain->length;
}
