/* What a class that builds on the solver, such as the eigensolver, may ask of a BVP4 beyond its public functions. */
#pragma once

#include "adapt/adapt.h"
#include "causal/causal.h"
#include "language/text.h"
#include <bvp4.h>

#define BVP4_DEFAULT_TOL (100 * PETSC_MACHINE_EPSILON)

/* A problem and the settings to solve it with, for factors of the client's own. It borrows from the solver, and lasts while the solver's
   version stays the same. */
typedef struct {
  BVP4Equation pencil;
  BVP4Method   method;
  KSP          ksp;
  PetscBool    adapts;
  PetscReal    tol;
  PetscInt     max_panels, scan_points;
  PetscInt64   version;
} BVP4Task;

/* Collective. Checks the problem, starts an adaptive partition over, and makes *mesh a reference to the first mesh. */
PETSC_INTERN PetscErrorCode BVP4BeginTask_Private(BVP4 bvp, BVP4Task *task, BVP4Mesh **mesh);

/* Whether the solver still has the task's problem and, unless it is NULL, this mesh. */
PETSC_INTERN PetscBool BVP4TaskIsCurrent_Private(BVP4 bvp, const BVP4Task *task, const BVP4Mesh *mesh);

/* Not collective. Makes this the solver's mesh; if it is `settled`, programs may ask for its nodes. */
PETSC_INTERN PetscErrorCode BVP4AdoptMesh_Private(BVP4 bvp, BVP4Mesh *mesh, PetscBool settled);

/* Collective. Finds the largest indicator on the solver's mesh, and tells the monitors of this round of refinement. */
PETSC_INTERN PetscErrorCode BVP4ReportRound_Private(BVP4 bvp, PetscInt round, const BVP4PanelError errors[], PetscReal *worst);

/* Collective. Evaluates a quantity of a mode whose eigenvalue is lambda. If the problem is no longer `current`, it has only the field to
   go by. */
PETSC_INTERN PetscErrorCode BVP4EvaluateMode_Private(BVP4 bvp, const BVP4Field *field, PetscScalar lambda, PetscBool current,
                                                     BVP4Quantity quantity, BVP4Side side, PetscInt count, const PetscReal x[],
                                                     PetscScalar values[]);

/* The factor of a power of lambda: in the equation as a function, and in the program's own rows. The weights are on the state that the
   row was written for, but are got in derivatives. NULL stands for zeros, or for what is not wanted. */
PETSC_INTERN PetscErrorCode BVP4SetMass_Private(BVP4 bvp, PetscInt power, BVP4CoefficientsFn *function, void *ctx);
PETSC_INTERN PetscErrorCode BVP4GetMass_Private(BVP4 bvp, PetscInt power, BVP4CoefficientsFn **function, void **ctx);
PETSC_INTERN PetscErrorCode BVP4SetConditionPower_Private(BVP4 bvp, PetscInt power, PetscInt k, const PetscScalar left[4],
                                                          const PetscScalar right[4]);
PETSC_INTERN PetscErrorCode BVP4SetJointPower_Private(BVP4 bvp, PetscInt power, PetscReal c, const PetscScalar C[16],
                                                      const PetscScalar D[16]);
PETSC_INTERN PetscErrorCode BVP4GetConditionPower_Private(BVP4 bvp, PetscInt power, PetscInt k, PetscScalar left[4], PetscScalar right[4]);
PETSC_INTERN PetscErrorCode BVP4GetJointPower_Private(BVP4 bvp, PetscInt power, PetscInt i, PetscScalar C[16], PetscScalar D[16]);

/* Collective. Shows an object where -bvp4_converged_reason and -bvp4_view ask, and tells whether options ask for tables or a plot. */
typedef PetscErrorCode      BVP4ViewFn(void *object, PetscViewer viewer);
PETSC_INTERN PetscErrorCode BVP4ViewClient_Private(BVP4 bvp, void *object, BVP4ViewFn *reason, BVP4ViewFn *view, PetscBool *writes);

/* Collective. Tells the open ends the target of an eigenproblem. If no mode can meet them there, `why` is set, and `waves` tells whether the
target lies in a continuous spectrum. */
PETSC_INTERN PetscErrorCode BVP4AimEnds_Private(BVP4 bvp, PetscScalar target, const char *why[], PetscBool *waves);
/* Collective. Whether a continuous spectrum holds lambda, or lies between it and the target. */
PETSC_INTERN PetscErrorCode BVP4IsContinuous_Private(BVP4 bvp, PetscComplex lambda, PetscBool *continuous);

typedef struct {
  PetscBool again;     /* the cuts have receded, and the solver has lost its mesh */
  PetscBool failed;    /* they cannot recede far enough */
  PetscReal deviation; /* of the functions from their limits, relative to their sizes */
} BVP4CutVerdict;

/* Collective. Judges the cuts of an infinite interval by functions on the solver's mesh. For modes, give the eigenvalue that is `farthest` from the target. */
PETSC_INTERN PetscErrorCode BVP4JudgeCuts_Private(BVP4 bvp, PetscInt count, const BVP4Field *const fields[], const PetscComplex *farthest,
                                                  BVP4CutVerdict *verdict);
/* Moves each cut to this distance from the last place that the problem names, unless it is 0. Without distances, both move by a fixed factor. */
PETSC_INTERN PetscErrorCode BVP4Recede_Private(BVP4 bvp, const PetscReal distance[2]);
/* Not collective. The interval or, if that is infinite, the part in which the last result is not yet at its limit. */
PETSC_INTERN PetscErrorCode BVP4GetShown_Private(BVP4 bvp, PetscReal *a, PetscReal *b);

/* A sweep borrows the solver. Meanwhile its solves write no files and raise no error if they fail, and point loads may lie off the interval.
   The end gives the constants their old values. */
typedef struct {
  char     *definitions;
  PetscBool writes, raises;
} BVP4Loan;

PETSC_INTERN PetscErrorCode BVP4BeginLoan_Private(BVP4 bvp, BVP4Loan *loan);
PETSC_INTERN PetscErrorCode BVP4EndLoan_Private(BVP4 bvp, BVP4Loan *loan);

/* Which of the first 64 point loads the text has dropped, as bits. */
PETSC_INTERN uint64_t BVP4DroppedLoads_Private(BVP4 bvp);

/* Not collective. Makes a solver of the same problem on this rank alone, or NULL if the problem needs all ranks. The text must have been
   read, and the solver must outlast the copy. */
PETSC_INTERN PetscErrorCode BVP4CopyForRank_Private(BVP4 bvp, BVP4 *copy);

/* Collective. If the options ask for the files of a sweep and the program has made none, makes it and writes them, with this eigensolver
   unless it is NULL. The package sets the hook to the function of sweep/ that does so, which this folder may not call. */
PETSC_INTERN PetscErrorCode BVP4SweepIfAsked_Private(BVP4 bvp, PetscObject eigen);
PETSC_INTERN PetscErrorCode BVP4SweepFromOptions_Private(BVP4 bvp, PetscObject eigen);

typedef PetscErrorCode    BVP4SweepFn(BVP4 bvp, PetscObject eigen);
PETSC_INTERN BVP4SweepFn *BVP4SweepHook_Private;
/* Collective. The same for the gradient that the summaries are to show, unless they have one. */
PETSC_INTERN PetscErrorCode BVP4GradientIfAsked_Private(BVP4 bvp, PetscObject eigen);
PETSC_INTERN PetscErrorCode BVP4GradientFromOptions_Private(BVP4 bvp, PetscObject eigen);
PETSC_INTERN BVP4SweepFn   *BVP4GradientHook_Private;

/* Collective. For a gradient. The first raises an error unless the text is all of the problem. The second copies such a problem, for all
   ranks, to be solved adaptively. The last lends the mesh of the last solve and the method, and makes a KSP that the caller destroys. */
PETSC_INTERN PetscErrorCode BVP4GetWholeSource_Private(BVP4 bvp, BVP4TextSource *source);
PETSC_INTERN PetscErrorCode BVP4CopyProblem_Private(BVP4 bvp, BVP4 *copy);
PETSC_INTERN PetscErrorCode BVP4LendMesh_Private(BVP4 bvp, BVP4Mesh **mesh, BVP4Method *method, KSP *ksp);

/* An infinite end of a nonlinear problem, where derivative `order` tends to `value`. The distances are from the last place that the problem
   names: of the cut, and of the first breakpoint toward it. */
typedef struct {
  PetscInt    order;
  PetscScalar value;
  PetscReal   origin, distance, near;
} BVP4Cut;

/* The conditions and the joints that the program has set, in derivatives. */
typedef struct {
  const BVP4Conditions *rows;
  const PetscBool      *is_set; /* [4] */
} BVP4OwnRows;

/* All that follow are collective. Begins a nonlinear solve: sets the task, whose pencil holds only the place for a callback's failure, and the origins of the cuts. Reads the text
   as a system, with this defined constant, if any, as its last unknown. The caller destroys that text. */

PETSC_INTERN PetscErrorCode BVP4BeginNonlinear_Private(BVP4 bvp, const char parameter[], BVP4Task *task, BVP4Text **text, BVP4OwnRows *rows,
                                                       BVP4Cut cuts[2]);

/* Makes *mesh a reference to the first mesh between these cuts; and judges them by a solution, which may move them. */
PETSC_INTERN PetscErrorCode BVP4MakeCutMesh_Private(BVP4 bvp, const BVP4Cut cuts[2], BVP4Mesh **mesh);
PETSC_INTERN PetscErrorCode BVP4JudgeCutsOf_Private(BVP4 bvp, const BVP4Field *field, BVP4Cut cuts[2], BVP4CutVerdict *verdict);

/* The system of the solver's own text, or NULL if that is linear. */
PETSC_INTERN PetscErrorCode BVP4GetSystem_Private(BVP4 bvp, const BVP4System **system);

/* Makes a copy of a field the solver's solution, with the BVP4_MAX_SCALARS scalars of that system. */
PETSC_INTERN PetscErrorCode BVP4AdoptSolution_Private(BVP4 bvp, const BVP4Field *field, const BVP4Cut cuts[2], const BVP4Estimate *estimate,
                                                      const PetscScalar scalars[]);

/* Not collective. Copies the name from "name = ..." and returns what follows the sign, or NULL if the text is not of that form. */
PETSC_INTERN const char *BVP4SplitAssignment_Private(const char text[], size_t size, char name[]);
