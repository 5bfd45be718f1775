/* The method of the type causal. Factors are set up from a mesh and an equation; a load goes in, and a solution comes out, which can be
   judged and turned into a field. Any number of solutions can share one set of factors, and they last until those are set up again.
   local/local.h has the equation on a panel, and match/match.h the system that joins the panels. Clients only read these structures.

   Every function is collective unless it returns no error code. */
#pragma once

#include "equation/equation.h"
#include "local/local.h"
#include "match/match.h"
#include "mesh/errors.h"
#include "mesh/field.h"

/* A solution with a larger relative error than this has no value. */
#define BVP4_USELESS_ERROR ((PetscReal)1 / 100)

/* The tolerance for the probe's tails. A resonance is placed with about the square of the error of its mode, so half the digits are
   enough to find one. */
#define BVP4_PROBE_TOL (8 * PETSC_SQRT_MACHINE_EPSILON)

/* Is told the largest residual of the equation over its largest terms, after each correction. */
typedef PetscErrorCode BVP4ResidualMonitorFn(void *ctx, PetscInt step, PetscReal residual);

/* How to factor and to solve. */
typedef struct {
  BVP4LocalType          local;
  BVP4KernelType         kernel;
  PetscReal              tol; /* of the corrections */
  PetscInt               max_it;
  BVP4ResidualMonitorFn *monitor; /* or NULL */
  void                  *ctx;
} BVP4Method;

/* How the corrections went. */
typedef struct {
  BVP4ConvergedReason reason;
  PetscInt            its;
  PetscReal           first, last; /* their sizes, relative to u; `first` is epsilon if none was made */
  PetscReal           size;        /* of u, roughly */
} BVP4Outcome;

/* The largest values of a function, or of its error, on all ranks. */
typedef struct {
  PetscReal y[4], curvature;
  PetscBool finite;
} BVP4Sizes;

typedef struct {
  PetscReal relative;    /* the largest error over the largest value, for the worst of u, u' and u'' */
  PetscReal absolute[4]; /* the largest error of each component of the state */
} BVP4Estimate;

/* A load that is given at the nodes, with its own values for the conditions and the joints. NULL stands for zeros. */
typedef struct {
  const PetscScalar *f[4];   /* [m][n] for each part of the form, on this rank */
  const PetscScalar *ends;   /* [4], read on rank 0 */
  const PetscScalar *joints; /* [local joints][4] */
  const PetscScalar
    *jumps; /* [m][4]: y(x-) - y(x+) at the right end of each panel without a joint. It must last as long as the solution is used */
} BVP4NodalLoad;

/* A linear function of a solution: the sum over all ranks of these weights times what is read from it, without conjugation. NULL stands for zeros. */
typedef struct {
  const PetscScalar *y, *slopes; /* on a BVP4Field, in its layout. A rank's last state is the next one's first, and their weights add */
  const PetscScalar *values[4], *slope[4]; /* [m][n], on what BVP4SolutionGetNodal_Private() gives for each j */
  const PetscScalar *ends, *joints;        /* on what BVP4SolutionGetStates_Private() gives */
} BVP4Functional;

/* The derivatives of such a function by a BVP4NodalLoad. Those that are NULL are not wanted. */
typedef struct {
  PetscScalar *f[4];      /* [m][n] for each part of the form */
  PetscScalar *ends;      /* [4], set on all ranks */
  PetscScalar *joints;    /* [local joints][4] */
  PetscScalar *relations; /* [m][4], by the values of the rows at each panel's right end: a joint's, or else y(x-) - y(x+) = value */
} BVP4LoadWeights;

/* States, laid out as a solution of the match, and slopes in lane order. */
typedef struct {
  PetscScalar *y, *sigma;
} BVP4Discrete;

/* The right sides of the equation (divided, in lane order), of the conditions, and of this rank's joints. */
typedef struct {
  PetscScalar       *f, ends[4], *joints;
  const PetscScalar *jumps; /* or NULL */
} BVP4RightSide;

/* What one part of a solution says about its truncation error on a panel. */
typedef struct {
  PetscReal tail;              /* of the Legendre series of the slope; zero if it is rounding noise */
  PetscReal aliasing;          /* the share of the tail that acts on other panels, as a load would */
  PetscReal measured_aliasing; /* its true mean size, once it has been measured */
  PetscReal hidden;            /* the force of the largest load that a scan has found between the nodes */
  PetscReal terms, rounding;   /* the largest sum of the sizes of the equation's terms, and the noise in a residual */
} BVP4Tail;

/* As in BVP4Measures. */
typedef struct {
  PetscReal size[4], spread[4], flexibility, gain, stiffness, growth;
} BVP4PanelMeasures;

/* What one BVP4BorderTerm takes from one panel: state . y + slopes . sigma. */
typedef struct {
  BVP4BorderKind kind;
  PetscInt       row, panel;
  PetscScalar    state[4];
  PetscScalar   *slopes;             /* [part][n] */
  PetscReal      mass[4], missed[4]; /* of an integral: that of the size of each weight, and how much of it the nodes may miss */
  PetscReal      jitter[4];          /* what the rounding of their places changes of that integral */
} BVP4Share;

/* The terms that the conditions have beside those at the ends. */
typedef struct {
  PetscBool  any; /* on some rank */
  PetscInt   count;
  BVP4Share *shares;     /* of this rank's panels */
  PetscInt   forced[2];  /* how many of the last Legendre coefficients the rows hold, on the panel at each end */
  PetscReal  typical[4]; /* the size of each row's points and integrals under a unit load; zero if it has none */
  BVP4Buffer memory;
} BVP4Border;

/* Starts as zeros. */
typedef struct {
  BVP4Outcome   outcome;
  BVP4Discrete  u;
  BVP4RightSide right;
  BVP4Load      load;
  PetscBool     sampled; /* the load and the coefficients are known between the nodes too */
  BVP4Sizes     imposed; /* what imposed curvature would cause on one panel; the solution may cancel to nothing beside it */
  /* Once it has been `measured`: */
  PetscBool          measured;
  BVP4Sizes          size;
  BVP4PanelMeasures *panels;
  BVP4Tail          *tails;                             /* [m][part] */
  PetscReal          border_terms[4], border_missed[4]; /* for each row, the sum of the sizes of its shares, and their truncation error */
  PetscBool          propagated;                        /* its aliasing has been measured, and has this effect */
  BVP4Sizes          aliased;
  BVP4Buffer         memory, memory_measures;
} BVP4Solution;

/* The work space of one solve. */
typedef struct {
  BVP4Discrete step; /* a correction, or the answer to a perturbation */
  PetscScalar *r;    /* a right side of the match */
} BVP4Work;

/* So many solves can go through the panels together, each batch of which is then read once. */
#define BVP4_BLOCK 8

/* Starts as zeros. */
typedef struct {
  BVP4Mesh       *mesh;
  BVP4Equation    equation; /* its conditions serve only during set-up */
  BVP4Local       local;
  BVP4Match       match;
  BVP4LocalJoints joints;
  BVP4Rows        ends, *rows; /* the weights of the conditions and of the local joints, at the shift */
  PetscBool       has_joints;  /* on some rank */
  BVP4Border      border;

  PetscReal stiffness;   /* the harmonic mean of |c| in forces, and 1 in derivatives */
  PetscBool suspect;     /* a pivot hints that the equation is singular */
  PetscBool regularized; /* on some rank the factors are those of a slightly different operator, so every solve needs corrections */
  /* What the probe has found, once it is `probed`: */
  PetscBool probed, singular;
  PetscBool no_inverse; /* on a panel that is too wide, the factors could not solve for the probe to half the digits */
  /* Work space: */
  BVP4Solution        probe;
  BVP4Work            work[BVP4_BLOCK]; /* all but the first get their memory when they are needed */
  PetscScalar        *joint_values;
  PetscInt            most_panels; /* for which it has had storage */
  const BVP4Solution *begun;       /* whose local solves the set-up has done, and left in the first work space */
  BVP4Buffer          memory, memory_work[BVP4_BLOCK], memory_transpose;
} BVP4Factors;

/* Samples and factors the equation, with this KSP for the match. If a load and its solution are given, each batch of panels begins to
   solve for it while it is in cache; BVP4FactorsSolve_Private() must then come next, for the same load. */
PETSC_INTERN PetscErrorCode BVP4FactorsSetUp_Private(BVP4Factors *factors, KSP ksp, BVP4Mesh *mesh, const BVP4Equation *equation,
                                                     const BVP4Method *method, const BVP4Load *load, BVP4Solution *solution);
PETSC_INTERN PetscErrorCode BVP4FactorsDestroy_Private(BVP4Factors *factors);
/* The same, but small factors keep their storage and PETSc objects, which cost more to make than a small solve does. */
PETSC_INTERN PetscErrorCode BVP4FactorsReset_Private(BVP4Factors *factors);

/* Solves and corrects. With `same_load`, the solution holds the samples of this load on these factors, and only the values of the
   conditions are new. A failure shows in the solution's outcome. */
PETSC_INTERN PetscErrorCode BVP4FactorsSolve_Private(BVP4Factors *factors, const BVP4Method *method, const BVP4Load *load,
                                                     PetscBool same_load, BVP4Solution *solution);
PETSC_INTERN PetscErrorCode BVP4FactorsSolveNodal_Private(BVP4Factors *factors, const BVP4Method *method, const BVP4NodalLoad *load,
                                                          BVP4Solution *solution);
/* The same for at most BVP4_BLOCK loads. */
PETSC_INTERN PetscErrorCode BVP4FactorsSolveBlock_Private(BVP4Factors *factors, const BVP4Method *method, PetscInt count,
                                                          const BVP4NodalLoad loads[], BVP4Solution *const solutions[]);
/* How many loads to solve for at a time. Without lower terms there are no local factors to share, and columns would only crowd the cache. */
PETSC_INTERN PetscErrorCode BVP4FactorsBlockSize_Private(const BVP4Factors *factors, PetscInt *count);
/* The transpose of a nodal solve and of reading its solution, with corrections. It changes no solution. The weights are set only if the outcome is a success. */
PETSC_INTERN PetscErrorCode BVP4FactorsSolveTranspose_Private(BVP4Factors *factors, const BVP4Method *method,
                                                              const BVP4Functional *functional, const BVP4LoadWeights *weights,
                                                              BVP4Outcome *outcome);
PETSC_INTERN PetscErrorCode BVP4SolutionDestroy_Private(BVP4Solution *solution);

/* Not collective. Makes a function in derivatives a solution for a load, so that it can be assessed: y[m][4], slopes[m][n] and f[m][n]. */
PETSC_INTERN PetscErrorCode BVP4SolutionSet_Private(const BVP4Factors *factors, const PetscScalar y[], const PetscScalar slopes[],
                                                    const PetscScalar f[], BVP4Solution *solution);

/* Not collective. Copy the solution to *field, which is made if need be; set values[m][n] to component j at this rank's nodes, or to its
   slope, which must be a part of the form; set ends[8] to y(a) and y(b) on rank 0, and joints[local joints][8] to y(c-) and y(c+). */
PETSC_INTERN PetscErrorCode BVP4SolutionGetField_Private(const BVP4Factors *factors, const BVP4Solution *solution, BVP4Field **field);
PETSC_INTERN void BVP4SolutionGetNodal_Private(const BVP4Factors *factors, const BVP4Solution *solution, PetscInt j, PetscBool slope,
                                               PetscScalar values[]);
PETSC_INTERN void BVP4SolutionGetStates_Private(BVP4Factors *factors, const BVP4Solution *solution, PetscScalar ends[],
                                                PetscScalar joints[]);

/* Makes the solution hold a field on the factors' mesh, only so that it can be read as above. */
PETSC_INTERN PetscErrorCode BVP4SolutionSetField_Private(const BVP4Factors *factors, const BVP4Field *field, BVP4Solution *solution);

/* Fills errors[m] from the tails of the solution. Only panels whose indicator is above `tol` are searched for layers. */
PETSC_INTERN PetscErrorCode BVP4SolutionAssess_Private(const BVP4Factors *factors, BVP4Solution *solution, PetscReal tol,
                                                       BVP4PanelError errors[]);

/* Sets the solution's `size`, `panels` and `tails`, unless it is measured. */
PETSC_INTERN PetscErrorCode BVP4SolutionMeasure_Private(const BVP4Factors *factors, BVP4Solution *solution);

/* Tells a measured solution that the nodes of panel i miss a load of this force in the equation of component j. Returns its indicator. */
PETSC_INTERN PetscReal BVP4SolutionNoteHidden_Private(const BVP4Factors *factors, BVP4Solution *solution, PetscInt i, PetscInt j,
                                                      PetscReal force);

/* Finds what truncation errors do far from their panels and, if that is more than `tol`, shares it out in errors[m]. */
PETSC_INTERN PetscErrorCode BVP4SolutionPropagate_Private(BVP4Factors *factors, BVP4Solution *solution, PetscReal tol,
                                                          BVP4PanelError errors[]);

/* Solves for a fixed smooth load, sets `singular`, and fills errors[m] unless it is NULL. `own` is the outcome for the caller's load on
   these factors, or NULL if there is none. */
PETSC_INTERN PetscErrorCode BVP4FactorsProbe_Private(BVP4Factors *factors, const BVP4Method *method, const BVP4Outcome *own, PetscReal tol,
                                                     BVP4PanelError errors[]);

/* The factors must have been probed, and the solution told of any hidden loads. */
PETSC_INTERN PetscErrorCode BVP4SolutionEstimate_Private(BVP4Factors *factors, BVP4Solution *solution, BVP4Estimate *estimate);

/* The worst of error over size for u, u' and u''. One that is nothing but error, as u'' is when u is a straight line, is measured
   against the one before it over `length`, or against what is imposed. */
PETSC_INTERN PetscReal BVP4RelativeError_Private(PetscReal length, const BVP4Sizes *error, const BVP4Sizes *size, const BVP4Sizes *imposed);
