/* One nonlinear solve or continuation, with all its work space. Every function that returns an error code is collective. */
#pragma once

#include "language/text.h"
#include "nonlinear/inverse.h"
#include "solver/client.h"
#include <bvp4nonlinear.h>

/* Before it has converged, an iterate is resolved to this. More would only follow features that go away. */
#define ROUGH_TOL ((PetscReal)1 / 1000)

/* Why Newton's method has stopped on a partition. */
typedef enum {
  NEWTON_GOES_ON,
  NEWTON_CONVERGED,
  NEWTON_UNRESOLVED, /* the next iterate needs more panels */
  NEWTON_MOVED,      /* a corner has */
  NEWTON_STALLED,    /* this and those below are failures */
  NEWTON_NOT_FINITE,
  NEWTON_SINGULAR,
  NEWTON_TOO_MANY_PANELS,
  NEWTON_NO_DECAY
} Verdict;

/* How far to go. */
typedef struct {
  PetscBool rough;   /* only to ROUGH_TOL */
  PetscInt  steps;   /* at most, on all partitions together; and never more than the SNES allows */
  PetscReal damping; /* the least share of a step that is tried */
} Goal;

/* The program's equation and rows, as laws. */
typedef struct Own Own;

typedef struct {
  BVP4Nonlinear nonlinear;
  BVP4          bvp;
  SNES          snes;
  BVP4Task      task;
  BVP4Text     *text;
  BVP4System    system; /* that of the text, with what the program gives in its place */
  Own          *own;

  /* The problem is R(X) + stiffening A (X - start) = 0, with A from the start's Jacobian, and perhaps one more row. */
  Point     current, start;
  PetscReal stiffening;
  struct {
    PetscBool    used;
    const Point *direction; /* or NULL. The row is: factor integral(direction u) + constant (the last constant) = value */
    PetscReal    factor;
    PetscScalar  constant, value;
  } anchor;

  BVP4Domain *base; /* without the corners */
  BVP4Cut     cuts[2];
  PetscInt    ncorners;
  PetscReal  *corners;

  /* On the present mesh: */
  Grid            grid;
  Jacobian        J, A;
  Anchor          row;
  Inverse         inverse;
  PetscScalar    *X, *R, *D, *trial, *noise, *X0, *work;
  BVP4PanelError *errors;   /* of the last iterate that was assessed, */
  BVP4Solution    assessed; /* which is this */
  BVP4Buffer      memory;
  Vec             solution; /* as long as the SNES has vectors of its size */

  /* Of Newton's method: */
  Goal      goal;
  Verdict   verdict;
  PetscBool differences; /* the Jacobian holds difference quotients */
  PetscBool fresh;       /* the next solve gives a step */
  PetscBool excused;     /* panels that miss the tolerance cannot be split */
  PetscInt  steps, all_steps;
  PetscReal size, last_size;                      /* of the step, and of the one before, relative to the iterate */
  PetscReal demand;                               /* the tolerance that the step was assessed with */
  PetscReal norm, mean, scales[BVP4_MAX_SCALARS]; /* the step's, for damping; and the units of u and of the constants in it */

  BVP4Estimate estimate;
} Run;

/* equations.c. Puts a point on a mesh, as X; and makes X the current point. */
PETSC_INTERN PetscErrorCode BVP4RunLoad_Private(Run *run, const Point *point, BVP4Mesh *mesh);
PETSC_INTERN PetscErrorCode BVP4RunStore_Private(Run *run);
PETSC_INTERN PetscErrorCode BVP4PointCopy_Private(const Point *from, Point *to);

/* Sets the residual at X, and perhaps its noise; and sets run->R and the factors at run->X. */
PETSC_INTERN PetscErrorCode BVP4RunResidual_Private(Run *run, const PetscScalar X[], PetscScalar R[], PetscScalar noise[]);
PETSC_INTERN PetscErrorCode BVP4RunLinearize_Private(Run *run);

/* measure.c. Sets the units of the constants from X, for the other three. */
PETSC_INTERN PetscErrorCode BVP4RunSetScales_Private(Run *run, const PetscScalar X[]);

/* The largest values of a change, and its size relative to those of an iterate: the worst of u, u', u'' and the constants. */
PETSC_INTERN PetscErrorCode BVP4RunRelative_Private(Run *run, const PetscScalar D[], const BVP4Sizes *of, BVP4Sizes *sizes,
                                                    PetscReal *relative);

/* The norm by which steps are damped: the mean of u over run->mean, and the constants. */
PETSC_INTERN PetscErrorCode BVP4RunNorm_Private(Run *run, const PetscScalar D[], PetscReal *norm);

/* What rounding errors in the residual at run->X do to the solution. It uses the work and noise arrays, and the trial. */
PETSC_INTERN PetscErrorCode BVP4RunRounding_Private(Run *run, const BVP4Sizes *of, BVP4Sizes *sizes, PetscReal *relative);

/* newton.c. Gives the SNES its types, and runs it from run->X until there is a verdict. */
PETSC_INTERN PetscErrorCode BVP4NewtonCreate_Private(PetscObject owner, SNES *snes);
PETSC_INTERN PetscErrorCode BVP4NewtonSolve_Private(Run *run);

/* assess.c. Fills the errors for an iterate, with run->demand; and raises them where data hides between the nodes. */
PETSC_INTERN PetscErrorCode BVP4RunAssess_Private(Run *run, const PetscScalar X[], PetscReal *worst);
PETSC_INTERN PetscErrorCode BVP4RunScan_Private(Run *run, BVP4PanelError errors[]);

/* corners.c. Whether run->X has other corners than the mesh; and moves X to a mesh that has its corners and the base's declared points. */
PETSC_INTERN PetscErrorCode BVP4CornersHaveMoved_Private(Run *run, PetscBool *moved);
PETSC_INTERN PetscErrorCode BVP4RunRemesh_Private(Run *run);

/* converge.c. Takes the current point to a solution, and sets the verdict. Finish also sets the estimate, and leaves the Jacobian of the
   solution factored, on a finer mesh. */
PETSC_INTERN PetscErrorCode BVP4RunConverge_Private(Run *run, Goal goal);
PETSC_INTERN PetscErrorCode BVP4RunFinish_Private(Run *run, Goal goal);

/* start.c. Makes the first mesh, and sets the start, with these constants. */
PETSC_INTERN PetscErrorCode BVP4RunStart_Private(Run *run, BVP4Function guess, const PetscScalar constants[]);

/* cuts.c. Sets the limits at the infinite ends for these constants; and where the ends are first cut. */
PETSC_INTERN PetscErrorCode BVP4RunSetLimits_Private(Run *run, const PetscScalar constants[]);
PETSC_INTERN PetscErrorCode BVP4RunPlanCuts_Private(Run *run, BVP4Function guess, const PetscScalar constants[]);

/* own.c. Makes the run's system. */
PETSC_INTERN PetscErrorCode BVP4RunGather_Private(Run *run, const BVP4OwnRows *rows);
PETSC_INTERN PetscErrorCode BVP4OwnDestroy_Private(Own **own);

/* Not collective. The program's function or else the text's guess, at some points. */
PETSC_INTERN PetscErrorCode BVP4SampleGuess_Private(const Run *run, BVP4Function guess, const PetscScalar constants[], PetscInt count,
                                                    const PetscReal x[], PetscScalar values[]);

/* The distance from which a guess stays at its limit for some octaves, or 0. Its derivative is taken as a difference. */
PETSC_INTERN PetscErrorCode BVP4GuessReach_Private(const Run *run, PetscInt end, BVP4Function guess, const PetscScalar constants[],
                                                   PetscReal *reach);

static inline PetscBool IsInfinite(const Run *run, PetscInt end)
{
  return (PetscBool)(end ? run->text->b == BVP4_HORIZON : run->text->a == -BVP4_HORIZON);
}
