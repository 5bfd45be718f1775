/* Any quantity of a field, from its state and from the data of the problem. */
#pragma once

#include "equation/faults.h"
#include "solver/bvp4impl.h"
#include "solver/results/contest.h"

/* The most points of one piece that are read at once. */
#define BVP4_PIECE_POINTS (BVP4_MAX_NODES + 2)

typedef struct {
  BVP4             bvp;
  const BVP4Field *field;
  BVP4Quantity     quantity;
  PetscScalar      lambda;  /* of a mode */
  PetscBool        current; /* the solver's problem is still that of the field */
  PetscBool imposed; /* the field answers to what is imposed inside the brackets, which a product with the solution operator does not */
} BVP4Reader;

/* Collective. Sets a reader of the solver's solution, or raises an error if there is none or it lacks that quantity. */
PETSC_INTERN PetscErrorCode BVP4ReadSolution_Private(BVP4 bvp, BVP4Quantity quantity, BVP4Reader *reader);

PETSC_INTERN PetscErrorCode BVP4CheckQuantity_Private(const BVP4Reader *reader);

/* The component of the state that is the reader's quantity, or -1 if there is none. */
PETSC_INTERN PetscInt BVP4ReaderComponent_Private(const BVP4Reader *reader);

/* Not collective. The frames as they apply to the reader's field: lambda Q is in P. */
PETSC_INTERN PetscErrorCode BVP4ReadFrames_Private(const BVP4Reader *reader, PetscBool slopes, PetscBool from_left, PetscInt count,
                                                   const PetscReal x[], BVP4Frame frames[]);

/* A BVP4PieceFn, whose context is a reader. A callback may leave a failure in the solver. */
PETSC_INTERN PetscErrorCode BVP4ReadPiece_Private(const void *reader, const BVP4Piece *piece, PetscBool from_left, PetscInt count,
                                                  const PetscReal x[], PetscScalar values[]);

/* Collective. Raises on all ranks the failure that a callback of the data has left on any. */
static inline PetscErrorCode BVP4RaiseCallbacks_Private(BVP4 bvp)
{
  return bvp->statement.beam || bvp->statement.given ? BVP4RaiseFailure_Private(BVP4Comm_Private(bvp), &bvp->failure) : PETSC_SUCCESS;
}

/* Collective. As BVP4EvaluateQuantity() and BVP4GetExtremes(), for any reader. */
PETSC_INTERN PetscErrorCode BVP4ReadPoints_Private(const BVP4Reader *reader, BVP4Side side, PetscInt count, const PetscReal x[],
                                                   PetscScalar values[]);
PETSC_INTERN PetscErrorCode BVP4FindExtremes_Private(const BVP4Reader *reader, BVP4Part part, BVP4Contest *contest);

/* reactions.c. Collective. A beam's reactions, as BVP4GetReactions() gives them, in one array from PetscMalloc(). */
typedef struct {
  PetscReal   x;
  PetscScalar force, couple;
  PetscReal   terms[2]; /* the sizes of what each was summed from */
} BVP4Reaction;
PETSC_INTERN PetscErrorCode BVP4FindReactions_Private(BVP4 bvp, PetscInt *count, BVP4Reaction *reactions[]);

/* Collective. Estimates the largest errors of a beam's moment and shear. They are infinite if there is no estimate. */
PETSC_INTERN PetscErrorCode BVP4EstimateForces_Private(BVP4 bvp, PetscReal *moment, PetscReal *shear);
