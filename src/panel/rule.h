/* The Gauss rule of a panel, and the matrices that act on values at its nodes. */
#pragma once

#include "compat.h"

#define BVP4_MIN_NODES 4
#define BVP4_MAX_NODES 64

/* All on [-1, 1]. Arrays are padded with zeros from n to N, the next multiple of 4, and matrices are N by N, by rows. */
typedef struct {
  PetscInt   n, N;
  PetscReal *t, *s, *w;    /* the ascending nodes, t + 1 to full relative accuracy, and the weights */
  PetscReal *legendre;     /* values to the coefficients of their interpolant in P_0, ..., P_(n-1) */
  PetscReal *integral[4];  /* [j]: values to the (4 - j)-fold integral of their interpolant from -1 to each node */
  PetscReal *columns;      /* [N][4][N]: the same four matrices, by columns */
  PetscReal *derivative;   /* the inverse of integral[3] */
  PetscReal *total[4];     /* [j]: the same to +1, one row */
  PetscReal *end[2];       /* values to their interpolant at -1 and at +1, one row each */
  PetscReal *to_half[2];   /* values to their interpolant at the nodes of the left and the right half */
  PetscReal *from_half[2]; /* values there to their share of the projection on the polynomials of degree below n */
} BVP4Rule;

/* A rule is computed once and lives until BVP4RulesDestroy_Private(). */
PETSC_INTERN PetscErrorCode BVP4RuleGet_Private(PetscInt n, const BVP4Rule **rule);

/* The life of the cache, which is that of the package. Between these two, any thread may get a rule. */
PETSC_INTERN PetscErrorCode BVP4RulesCreate_Private(void);
PETSC_INTERN PetscErrorCode BVP4RulesDestroy_Private(void);
