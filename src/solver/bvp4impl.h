/* The inside of a BVP4. */
#pragma once

#include "language/text.h"
#include "panel/environment.h"
#include "panel/piecewise.h"
#include "panel/shell.h"
#include <bvp4.h>

#define BVP4_MAX_MONITORS 5
#define BVP4_PANEL_LIMIT  100000000

/* A relative change or error above this leaves nothing that can be called a solution. */
#define BVP4_HOPELESS ((PetscReal)1 / 100)

/* What a panel says about the error of the present solution. */
typedef struct {
  PetscReal indicator;    /* the relative truncation error; zero if splitting the panel would gain nothing */
  PetscReal stiffness;    /* its width over the shortest length on which solutions of the equation can vary */
  PetscBool echo;         /* its error may be only that of a layer elsewhere, so it is split last */
  PetscBool no_layer[2];  /* stiff as it is, no layer can lie at its left or right end */
  PetscBool singular_end; /* it reaches an end at which a4 vanishes */
} BVP4PanelError;

/* A right-hand side given at the nodes, with its own values for the conditions and the joints. */
typedef struct {
  const PetscScalar *f;      /* [m][n], this rank's; NULL for zero */
  const PetscScalar *ends;   /* [4], read on rank 0; NULL for zeros */
  const PetscScalar *joints; /* [local joints][4]; NULL for zeros */
} BVP4NodalLoad;

/* A type needs `solve`. Only one that has all of `solvenodal` to `estimate` can adapt, or take data at the nodes. */
typedef struct _BVP4Ops {
  /* Samples the coefficients and factors. A solve follows at once if `solving`. */
  PetscErrorCode (*factor)(BVP4 bvp, PetscBool solving);
  /* Solves and corrects, and sets reason and its. It must sample the right-hand side unless bvp->current.load. */
  PetscErrorCode (*solve)(BVP4 bvp);
  /* Gives the solution as the arrays of a BVP4Piecewise, which the type owns. */
  PetscErrorCode (*getsolution)(BVP4 bvp, const PetscScalar *y[], const PetscScalar *sigma[]);
  /* Like `solve`, for this load in place of the problem's. */
  PetscErrorCode (*solvenodal)(BVP4 bvp, const BVP4NodalLoad *load);
  /* Sets values[m][n] to the j-th derivative of the solution at this rank's nodes. */
  PetscErrorCode (*getnodal)(BVP4 bvp, PetscInt j, PetscScalar values[]);
  /* Sets ends[8] to y(a) and y(b) on rank 0, and joints[local joints][8] to y(c-) and y(c+). Either may be NULL. */
  PetscErrorCode (*getstates)(BVP4 bvp, PetscScalar ends[], PetscScalar joints[]);
  /* Collective. Fills errors[m] for the solution. */
  PetscErrorCode (*assess)(BVP4 bvp, BVP4PanelError errors[]);
  /* Collective. Solves for a fixed smooth load, tells whether the operator is singular, and fills errors[m] unless NULL. */
  PetscErrorCode (*probe)(BVP4 bvp, BVP4PanelError errors[], PetscBool *singular);
  /* Collective. Checks the equation between the nodes: errors[i] is the worst that panel i hides, and places[i] says where. */
  PetscErrorCode (*scan)(BVP4 bvp, BVP4PanelError errors[], PetscReal places[]);
  /* Collective. Finds what truncation errors do far from their panels, and shares the blame out in errors[m]. */
  PetscErrorCode (*follow)(BVP4 bvp, BVP4PanelError errors[]);
  /* Collective. Gives the relative error of the solution. */
  PetscErrorCode (*estimate)(BVP4 bvp, PetscReal *estimate);
  PetscErrorCode (*view)(BVP4 bvp, PetscViewer viewer);
  PetscErrorCode (*reset)(BVP4 bvp);
  PetscErrorCode (*destroy)(BVP4 bvp);
} BVP4Ops;

/* The nodes at which data was given. */
typedef struct {
  PetscInt64 mesh;   /* the id of the last partition that was found to have them */
  uint64_t   digest; /* of n and this rank's panels */
} BVP4NodeStamp;

/* The problem as the user stated it. For each part, the latest call wins. */
typedef struct {
  char                *equation, *conditions, *definitions, *tables, *interval;
  PetscReal            a, b; /* equal until they are set */
  BVP4CoefficientsFn  *coefficients;
  BVP4RightHandSideFn *load;
  void                *coefficients_ctx, *load_ctx;
  PetscBool            own_load;              /* `load` or `nodal_load` replaces that of the text */
  PetscBool            nodal;                 /* the coefficients are `nodal_coefficients` */
  Vec                  nodal_coefficients[5]; /* [m][n] on the present partition; NULL for zero */
  Vec                  nodal_load;            /* likewise, or NULL */
  BVP4NodeStamp        coefficient_nodes, load_nodes;
  BVP4Relation         ends; /* the rows that have `own_row` */
  PetscBool            own_row[4];
  PetscInt             njoints, joint_capacity;
  BVP4Relation        *joints; /* ascending */
  BVP4CoefficientsFn  *mass;   /* B of an eigenproblem, with a[4] left zero; it replaces that of the text */
  void                *mass_ctx;
} BVP4Statement;

/* The statement with its text read. With an eigenvalue in it, the solver works on L - shift B, in the rows too. */
typedef struct {
  BVP4Text     *text; /* or NULL */
  PetscReal     a, b;
  BVP4Relation  ends;
  PetscInt      njoints;
  BVP4Relation *joints; /* ascending; every rank has all */
  PetscScalar   shift;
} BVP4Problem;

typedef struct {
  PetscInt          n, m; /* m is 0 until it is set */
  BVP4PartitionType partition;
  PetscBool         partition_chosen, frozen;
  PetscInt          nbreakpoints;
  PetscReal        *breakpoints;
  BVP4Toward        toward;
  PetscReal         ratio;
  PetscInt          split;
  PetscReal         tol, correction_tol;
  PetscInt          max_panels, max_it, scan_points;
  BVP4LocalType     local;
  BVP4KernelType    kernel;
  PetscBool         error_if_not_converged;
} BVP4Settings;

/* The partition and what lies on it. */
typedef struct {
  const BVP4Rule *rule;
  BVP4Partition   partition;
  PetscInt        ndeclared;
  PetscReal      *declared;             /* ascending inner points where the data may jump; every rank has all */
  PetscInt        first_joint, njoints; /* the local joints: those at the right end of a panel of this rank */
  PetscInt       *joint_panel;          /* that panel, for each */
  PetscBool       refined;              /* since the partition was begun */
  PetscInt64      id;                   /* changes whenever the nodes do */
} BVP4Mesh;

/* What can change. Each outdates what was derived from it. */
typedef enum {
  BVP4_CHANGED_TEXT,      /* or the interval */
  BVP4_CHANGED_PARTITION, /* its settings, n, or the places of joints */
  BVP4_CHANGED_OPERATOR,  /* an adaptive partition starts over */
  BVP4_CHANGED_FACTORS,   /* on the same partition */
  BVP4_CHANGED_LOAD,
  BVP4_CHANGED_VALUES /* of conditions and joints, or tolerances */
} BVP4Change;

struct _p_BVP4 {
  PETSCHEADER(struct _BVP4Ops);
  void *data; /* the type's */

  BVP4Statement statement;
  BVP4Settings  settings;
  BVP4Problem   problem;
  BVP4Mesh      mesh;
  BVP4ShellList operators; /* the solution operators, each of which holds a reference to this solver */
  KSP           ksp;

  /* What is up to date. `rows` are problem.ends and problem.joints, and `checked` says that they were found independent. */
  struct {
    PetscBool text, rows, checked, partition, factors, load, probe, estimate;
  } current;

  BVP4ConvergedReason reason;
  PetscInt            its;
  PetscReal           estimate;
  PetscBool           suspect;  /* the type sets it when its factors hint at singularity */
  PetscBool           singular; /* what the probe found, if current.probe */

  PetscInt nmonitors;
  struct {
    BVP4MonitorFn        *function;
    void                 *ctx;
    BVP4ContextDestroyFn *destroy;
  } monitors[BVP4_MAX_MONITORS];
  struct {
    PetscViewer       viewer;
    PetscViewerFormat format;
  } view_solver, view_reason, view_match; /* after each solve */
  PetscBool writes;                       /* options ask for tables or a plot after each solve */
};

PETSC_INTERN PetscLogEvent BVP4_Solve, BVP4_Factor, BVP4_Correct, BVP4_Refine, BVP4_Estimate, BVP4_Evaluate;

static inline MPI_Comm BVP4Comm_Private(BVP4 bvp)
{
  return ((PetscObject)bvp)->comm;
}

static inline PetscBool BVP4Adapts_Private(BVP4 bvp)
{
  return (PetscBool)(bvp->settings.partition == BVP4_PARTITION_ADAPTIVE && !bvp->settings.frozen);
}

/* The worst of error[j] / size[j] for u, u' and u''. A derivative that is nothing but error, as when u is a straight line, is
   measured against the one before it over the length of the interval. */
static inline PetscReal BVP4RelativeError_Private(PetscReal length, const PetscReal error[3], const PetscReal size[3])
{
  PetscReal worst = 0, scale = 0;

  for (PetscInt j = 0; j < 3; j++) {
    scale = 32 * error[j] >= size[j] ? PetscMax(size[j], scale / length) : size[j];
    if (error[j] != 0) worst = PetscMax(worst, error[j] < scale ? error[j] / scale : 1);
  }
  return worst;
}

/* The stages of set-up, each collective. Each runs those before it, and returns at once if it is up to date. */
PETSC_INTERN void           BVP4Changed_Private(BVP4 bvp, BVP4Change change);
PETSC_INTERN PetscErrorCode BVP4ReadText_Private(BVP4 bvp);      /* problem.text, a and b */
PETSC_INTERN PetscErrorCode BVP4GatherRows_Private(BVP4 bvp);    /* problem.ends and problem.joints */
PETSC_INTERN PetscErrorCode BVP4MakePartition_Private(BVP4 bvp); /* the mesh */
PETSC_INTERN PetscErrorCode BVP4Factor_Private(BVP4 bvp, PetscBool solving);

/* Raises an error unless the problem is whole and its rows are finite and independent. */
PETSC_INTERN PetscErrorCode BVP4CheckProblem_Private(BVP4 bvp);

/* The rows of a relation at the shift. */
PETSC_INTERN void BVP4ShiftRows_Private(const BVP4Relation *relation, PetscScalar shift, BVP4Rows *rows);

/* The number of these ascending joints that are at or before x. */
PETSC_INTERN PetscInt BVP4JointsUpTo_Private(PetscInt count, const BVP4Relation joints[], PetscReal x);

/* Sets statement.joints like BVP4SetJoint(), mass included. */
PETSC_INTERN PetscErrorCode BVP4SetJointRelation_Private(BVP4 bvp, const BVP4Relation *joint);

/* Not collective. Samples the coefficients of L - shift B, those of B alone, or f. The outputs must be zero on entry. */
PETSC_INTERN PetscErrorCode BVP4SampleCoefficients_Private(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5]);
PETSC_INTERN PetscErrorCode BVP4SampleMass_Private(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const b[5]);
PETSC_INTERN PetscErrorCode BVP4SampleLoad_Private(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[]);

/* What sampling found wrong on this rank. Start from BVP4_NO_FAULTS, note samples, and raise on all ranks together. */
typedef struct {
  PetscReal infinite[6];              /* the first place where a0, ..., a4 or f is not finite */
  PetscReal zero, negative, positive; /* the first place where a4 is so */
} BVP4Faults;
#define BVP4_NO_FAULTS                                                                                                                     \
  {                                                                                                                                        \
    {PETSC_MAX_REAL, PETSC_MAX_REAL, PETSC_MAX_REAL, PETSC_MAX_REAL, PETSC_MAX_REAL, PETSC_MAX_REAL}, PETSC_MAX_REAL, PETSC_MAX_REAL,      \
      PETSC_MAX_REAL                                                                                                                       \
  }
/* Either a or f may be NULL. */
PETSC_INTERN void           BVP4FaultsNote_Private(BVP4Faults *faults, PetscInt count, const PetscReal x[], PetscScalar *const a[5],
                                                   const PetscScalar f[]);
PETSC_INTERN PetscErrorCode BVP4FaultsRaise_Private(BVP4 bvp, BVP4Faults *faults);

/* Collective. Solves on the present partition for a load at the nodes; sets bvp->reason, and leaves that solution in place. */
PETSC_INTERN PetscErrorCode BVP4SolveNodal_Private(BVP4 bvp, const BVP4NodalLoad *load);

/* Collective. Splits the panels whose indicator is above tol and near the worst, and balances the ranks. `places` is NULL, or
   that of a scan. `outcome` is BVP4_CONVERGED_ITERATING if panels were split, and otherwise says why none were. */
PETSC_INTERN PetscErrorCode BVP4Refine_Private(BVP4 bvp, const BVP4PanelError errors[], const PetscReal places[], PetscReal tol,
                                               BVP4ConvergedReason *outcome);

/* Collective. Replaces the partition by one with these left ends, as BVP4PartitionCreate_Private() takes them. */
PETSC_INTERN PetscErrorCode BVP4SetPanels_Private(BVP4 bvp, PetscInt count, const PetscReal left[]);
PETSC_INTERN PetscErrorCode BVP4PanelsFit_Private(BVP4 bvp, PetscInt64 total, PetscBool *fit); /* in memory; collective */
PETSC_INTERN PetscErrorCode BVP4MeshReset_Private(BVP4Mesh *mesh);
PETSC_INTERN PetscBool      BVP4IsDeclared_Private(const BVP4Mesh *mesh, PetscReal x); /* the ends are */

/* The width of the narrowest panel that adaptivity makes at x. */
PETSC_INTERN PetscReal BVP4NarrowestPanel_Private(const BVP4Partition *partition, PetscReal x);

PETSC_INTERN PetscErrorCode BVP4SolveAdaptively_Private(BVP4 bvp);
PETSC_INTERN PetscErrorCode BVP4TestSingularity_Private(BVP4 bvp); /* may change the reason */
PETSC_INTERN PetscErrorCode BVP4Estimate_Private(BVP4 bvp);        /* so may this */
PETSC_INTERN PetscErrorCode BVP4RaiseIfFailed_Private(BVP4 bvp);
PETSC_INTERN PetscErrorCode BVP4ViewAfterSolve_Private(BVP4 bvp); /* what the options ask for, but for the solution */
PETSC_INTERN PetscErrorCode BVP4Monitor_Private(BVP4 bvp, BVP4MonitorEvent event, PetscInt step, PetscReal value);

/* Collective. Takes the place of PetscViewerFlush() after writes that returned `status`, and raises any failure on all ranks. */
PETSC_INTERN PetscErrorCode BVP4FinishWriting_Private(PetscViewer viewer, PetscErrorCode status);

/* Collective. Finds the largest indicator on all ranks, and tells the monitors of this round of refinement. */
PETSC_INTERN PetscErrorCode BVP4ReportRound_Private(BVP4 bvp, PetscInt round, const BVP4PanelError errors[], PetscReal *worst);

/* Raises an error unless the last solve gave a solution. It is valid until the next solve or estimate. */
PETSC_INTERN PetscErrorCode BVP4GetSolution_Private(BVP4 bvp, BVP4Piecewise *u);

/* Collective. Evaluates a quantity of any function; a beam's axial force is taken at `lambda`. */
PETSC_INTERN PetscErrorCode BVP4EvaluateFunction_Private(BVP4 bvp, const BVP4Piecewise *u, PetscScalar lambda, BVP4Quantity quantity,
                                                         BVP4Side side, PetscInt count, const PetscReal x[], PetscScalar values[]);

/* Collective. For a type that has no `probe` or `estimate`, does their work by a solve with the type causal. `estimate` may be NULL. */
PETSC_INTERN PetscErrorCode BVP4CompareWithCausal_Private(BVP4 bvp, PetscBool *singular, PetscReal *estimate);

PETSC_INTERN PetscErrorCode BVP4SetDefaults_Private(BVP4 bvp);
PETSC_INTERN PetscErrorCode BVP4CreateKSP_Private(BVP4 bvp); /* unless there is one */
PETSC_INTERN PetscErrorCode BVP4CheckInterval_Private(BVP4 bvp, PetscReal a, PetscReal b);
PETSC_INTERN PetscErrorCode BVP4DropNodalCoefficients_Private(BVP4 bvp);

PETSC_INTERN PetscFunctionList BVP4List;
PETSC_INTERN PetscErrorCode    BVP4Create_Causal(BVP4 bvp);
PETSC_INTERN PetscErrorCode    BVP4Create_Clamped(BVP4 bvp);
