/* The inside of a BVP4. Nothing outside this folder sees it; client.h is for the classes that build on the solver. */
#pragma once

#include "adapt/scan.h"
#include "equation/exponents.h"
#include "language/text.h"
#include "panel/environment.h"
#include "panel/shell.h"
#include "solver/client.h"
#include "solver/results/style.h"

#define BVP4_MAX_MONITORS 5

/* A type needs only `solve`. The type causal alone can adapt, take data at the nodes, or solve in forces. */
typedef struct _BVP4Ops {
  /* Samples the coefficients and factors. A solve follows at once if `solving`. It tells whether the factors hint at singularity. */
  PetscErrorCode (*setup)(BVP4 bvp, PetscBool solving, PetscBool *suspect);
  /* Solves and corrects, and samples the right-hand side unless that is current. Any type but causal leaves its answer in bvp->field. */
  PetscErrorCode (*solve)(BVP4 bvp, BVP4Outcome *outcome);
  PetscErrorCode (*view)(BVP4 bvp, PetscViewer viewer);
  PetscErrorCode (*reset)(BVP4 bvp);
  PetscErrorCode (*destroy)(BVP4 bvp);
} BVP4Ops;

/* The data of the type causal. */
typedef struct {
  BVP4Factors  factors;
  BVP4Solution solution;
  BVP4Verdict  scanned;
} BVP4Causal;

/* A term that the program has added to one of its conditions. */
typedef struct {
  BVP4BorderTerm term; /* without a sampler */
  BVP4Form       form; /* the state that it was written for */
  BVP4WeightsFn *weights;
  void          *ctx;
  BVP4           bvp;
} BVP4OwnTerm;

/* The program's function for the factor of one power of lambda. */
typedef struct {
  BVP4                bvp;
  BVP4CoefficientsFn *function;
  void               *ctx;
} BVP4Mass;

/* A list, which starts as NULL, of the arrays that the `higher` of some relations point to. */
typedef struct BVP4Powers BVP4Powers;

/* A list, which starts as NULL, of the contexts of callbacks that the solver is to free. */
typedef struct BVP4Context BVP4Context;

/* The problem as the user stated it. For each part, the latest call wins. */
typedef struct {
  char     *equation, *conditions, *definitions, *tables, *interval, *unknowns, *guess;
  PetscReal a, b;        /* equal until they are set */
  PetscBool drops_loads; /* a point load may lie off the interval, as in a sweep */
  /* At most one of `equation`, `coefficients`, `beam` and `coefficient_nodes` is set. */
  BVP4CoefficientsFn  *coefficients;
  BVP4BeamFn          *beam;
  void                *coefficients_ctx;               /* of either */
  BVP4Mesh            *coefficient_nodes;              /* on which `nodal_coefficients` were given */
  Vec                  nodal_coefficients[BVP4_TERMS]; /* NULL for zero */
  PetscBool            in_forces;                      /* the program has given a beam, by a function or at the nodes */
  PetscBool            own_load;                       /* `load` or `nodal_load` replaces that of the text */
  BVP4RightHandSideFn *load;
  void                *load_ctx;
  BVP4Mesh            *load_nodes;
  Vec                  nodal_load;
  BVP4Conditions       rows; /* the end conditions that have `own_row`, and the joints */
  PetscBool            own_row[4], own_end[2];
  BVP4Form             row_form[4], *joint_form; /* the state that each was written for */
  PetscInt             joint_capacity;
  PetscInt             nterms;
  BVP4OwnTerm         *terms;
  BVP4Mass             mass[BVP4_MAX_DEGREE]; /* for lambda, lambda^2, ...; each replaces that of the text */
  BVP4Powers          *powers;                /* of `rows` */

  BVP4TextFile *given; /* the tables and functions that the program has named */
  BVP4Context  *contexts;
} BVP4Statement;

/* An end that may be infinite or regular. ends/ends.h has the method. */
typedef struct {
  PetscInt    count;    /* of the conditions that it stands for */
  PetscBool   infinite; /* the rest holds only if so */
  PetscInt    order;    /* of the derivative whose limit is `value`; a limit of 0 for u' means that u tends to a constant */
  PetscScalar value;
  BVP4Far     far;
  PetscReal   origin;                /* the last place that the problem names */
  PetscBool   may_vanish;            /* of a regular end: a missing condition is u = 0 there */
  PetscReal   distance, near, shown; /* from there: of the cut, of the first breakpoint toward it, and of the last default sample */
} BVP4OpenEnd;

typedef struct {
  PetscBool       any, refused;
  BVP4OpenEnd     end[2];
  PetscComplex    lambda, farthest;          /* of an eigenproblem: the target, and the eigenvalue that is farthest from it */
  PetscBool       integrated;                /* a condition holds an integral up to an infinite end */
  PetscReal       deviation, last_deviation; /* of the solution from its limit, and the same before the cuts last receded */
  PetscInt        idle;                      /* recessions in a row that have gained nothing */
  BVP4BorderTerm *border[2];                 /* of each form, with the terms for regular ends */
  char            why[256];                  /* for BVP4_DIVERGED_NO_DECAY */
} BVP4OpenEnds;

/* The statement with its text read and its rows gathered. */
typedef struct {
  BVP4Text       *text;   /* or NULL */
  BVP4TextFile   *files;  /* the tables, which are kept until a text is set */
  BVP4TextScript *script; /* which is kept while only constants change */
  PetscReal       a, b;
  BVP4OpenEnds    ends;
  BVP4Form        form;                           /* in which it is solved */
  BVP4Conditions  rows[2];                        /* in each form */
  BVP4Relation   *merged[2];                      /* the joints of those, if they are not simply the text's */
  BVP4BorderTerm *merged_border[2];               /* the same for their borders */
  BVP4Powers     *powers[2];                      /* and for their higher powers of lambda */
  BVP4Data        higher[2][BVP4_MAX_DEGREE - 1]; /* the same for the equation's */
} BVP4Problem;

typedef struct {
  PetscInt          n, m; /* m is 0 until it is set */
  BVP4PartitionType partition;
  PetscBool         partition_chosen;
  PetscInt          nbreakpoints;
  PetscReal        *breakpoints;
  BVP4Toward        toward;
  PetscReal         ratio;
  PetscInt          split;
  PetscReal         tol;
  PetscInt          max_panels, scan_points;
  BVP4Method        method; /* without a monitor */
  PetscBool         error_if_not_converged;
} BVP4Settings;

/* What can change. Each outdates all that those after it do. */
typedef enum {
  BVP4_CHANGED_TEXT,      /* or the interval */
  BVP4_CHANGED_PARTITION, /* its settings, n, or the places of joints */
  BVP4_CHANGED_OPERATOR,
  BVP4_CHANGED_START,   /* an adaptive partition starts over */
  BVP4_CHANGED_FACTORS, /* on the same partition */
  BVP4_CHANGED_LOAD,
  BVP4_CHANGED_VALUES /* of conditions and joints, or tolerances */
} BVP4Change;

/* What can be up to date, or hold of the partition. */
enum {
  BVP4_HAS_TEXT = 1 << 0,    /* problem.text, a and b */
  BVP4_HAS_FORM = 1 << 1,    /* problem.form */
  BVP4_HAS_ROWS = 1 << 2,    /* problem.rows in derivatives; the next bit is for forces */
  BVP4_HAS_CHECKED = 1 << 4, /* the rows were found independent */
  BVP4_HAS_MESH = 1 << 5,
  BVP4_HAS_FROZEN = 1 << 6,  /* the mesh does not adapt */
  BVP4_HAS_REFINED = 1 << 7, /* it is no longer the one that the settings give */
  BVP4_HAS_SETTLED = 1 << 8, /* a client has finished adapting it */
  BVP4_HAS_FACTORS = 1 << 9,
  BVP4_HAS_VERDICT = 1 << 10, /* `singular` */
  BVP4_HAS_LOAD = 1 << 11,    /* the type's samples of the right-hand side */
  BVP4_HAS_FIELD = 1 << 12,
  BVP4_HAS_ESTIMATE = 1 << 13,
  BVP4_HAS_SCANNED_L = 1 << 14, /* the coefficients are those that the type causal has scanned last */
  BVP4_HAS_ENDS = 1 << 24,      /* the counts and the distances in problem.ends */
  BVP4_HAS_ADOPTED = 1 << 18,   /* the field is a nonlinear solution, of which the type knows nothing */
  BVP4_HAS_NOTES = 1 << 25,     /* `notes` */
  BVP4_HAS_NUMBERS = 1 << 26,   /* the named results of the solution */
  BVP4_HAS_FORMULAS = 1 << 27,  /* and their formulas */
  BVP4_HAS_SCANNED_LOAD = 1 << 15,
  BVP4_HAS_FILES = 1 << 16,  /* problem.files */
  BVP4_HAS_SCRIPT = 1 << 19, /* problem.script */
  BVP4_HAS_MOVED = 1 << 17   /* a constant has changed, so the mesh may no longer fit the interval and the declared points */
};

typedef struct {
  PetscViewer       viewer;
  PetscViewerFormat format;
} BVP4Viewer;

struct _p_BVP4 {
  PETSCHEADER(struct _BVP4Ops);
  void       *data;   /* the type's */
  BVP4Causal *causal; /* the same if the type is causal, and else NULL */

  BVP4Statement statement;
  BVP4Settings  settings;
  BVP4Problem   problem;
  BVP4Mesh     *mesh;
  BVP4Mesh     *frozen; /* the mesh as it was frozen, before any constant moved it */
  struct {
    PetscInt count, panels; /* how often in a row a refined mesh was the first guess, and the panels of the first of them */
  } guesses;
  PetscInt       told_n; /* the number of nodes that the program has set or been told, and so may rely on; or 0 */
  KSP            ksp;
  BVP4ShellList  operators; /* the solution operators, each of which holds a reference to this solver */
  PetscErrorCode failure;   /* of a callback on this rank, until it is raised on all */

  /* Only state.c writes these. */
  struct {
    unsigned            has;
    unsigned            suspended; /* what it has again, if the constants that were set turn out to change the load alone */
    PetscInt64          version;   /* moves when the operator changes */
    BVP4ConvergedReason reason;
    PetscInt            its;
  } state;

  /* Each is valid while `has` says so. */
  PetscBool    suspect, singular;
  BVP4Field   *field;
  BVP4Estimate estimate;
  PetscScalar *scalars; /* of an adopted field, for the text's system */
  BVP4Notes    notes;

  BVP4Style style;
  BVP4      lender; /* of a copy for one rank: the solver whose tables it reads */

  PetscInt nmonitors;
  struct {
    BVP4MonitorFn        *function;
    void                 *ctx;
    BVP4ContextDestroyFn *destroy;
  } monitors[BVP4_MAX_MONITORS];
  BVP4Viewer view_solver, view_reason, view_match, view_panels; /* after each solve */
  PetscBool  writes;                                            /* options ask for tables or a plot after each solve */
};

PETSC_INTERN PetscLogEvent BVP4_Solve, BVP4_Factor, BVP4_Correct, BVP4_Estimate, BVP4_Evaluate;

static inline MPI_Comm BVP4Comm_Private(BVP4 bvp)
{
  return ((PetscObject)bvp)->comm;
}

static inline PetscBool BVP4Has_Private(BVP4 bvp, unsigned what)
{
  return (PetscBool)((bvp->state.has & what) == what);
}

static inline PetscBool BVP4Adapts_Private(BVP4 bvp)
{
  return (PetscBool)(bvp->settings.partition == BVP4_PARTITION_ADAPTIVE && !BVP4Has_Private(bvp, BVP4_HAS_FROZEN));
}

/* The laws of a nonlinear text, which must have been read; or NULL. */
static inline const BVP4System *BVP4SystemOf_Private(BVP4 bvp)
{
  return bvp->problem.text ? bvp->problem.text->system : NULL;
}

static inline PetscBool BVP4HasEquation_Private(BVP4 bvp)
{
  const BVP4Statement *statement = &bvp->statement;

  return (PetscBool)(statement->equation || statement->coefficients || statement->beam || statement->coefficient_nodes);
}

/* Whether the text, which must have been read, gives all the conditions and joints. */
static inline PetscBool BVP4HasTypedConditions_Private(BVP4 bvp)
{
  const BVP4Statement *statement = &bvp->statement;
  PetscBool            replaced = (PetscBool)(statement->rows.njoints > 0 || statement->own_end[0] || statement->own_end[1]);

  for (PetscInt k = 0; k < 4; k++) replaced = (PetscBool)(replaced || statement->own_row[k]);
  return (PetscBool)(bvp->problem.text && bvp->problem.text->has_conditions && !replaced);
}

/* state.c. A change of the rows outdates them too. One of the source has the text read again, but keeps the partition. */
PETSC_INTERN void BVP4Changed_Private(BVP4 bvp, BVP4Change change);
PETSC_INTERN void BVP4RowsChanged_Private(BVP4 bvp, BVP4Change change);
PETSC_INTERN void BVP4SourceChanged_Private(BVP4 bvp);
PETSC_INTERN void BVP4EndsChanged_Private(BVP4 bvp); /* what open ends stand for, if there are any */
PETSC_INTERN void BVP4ConstantChanged_Private(BVP4 bvp);
PETSC_INTERN void BVP4Resume_Private(BVP4 bvp, PetscBool same_operator); /* settles what is suspended */
PETSC_INTERN void BVP4Gained_Private(BVP4 bvp, unsigned what);
PETSC_INTERN void BVP4Lost_Private(BVP4 bvp, unsigned what);
PETSC_INTERN void BVP4SetOutcome_Private(BVP4 bvp, const BVP4Outcome *outcome); /* of a new solution */
PETSC_INTERN void BVP4SetReason_Private(BVP4 bvp, BVP4ConvergedReason reason);

/* The stages of set-up, each collective. Each runs those before it, and returns at once if it is up to date. */
PETSC_INTERN PetscErrorCode BVP4ReadText_Private(BVP4 bvp);                  /* problem.c */
PETSC_INTERN PetscErrorCode BVP4GatherRows_Private(BVP4 bvp, BVP4Form form); /* problem.c */
PETSC_INTERN PetscErrorCode BVP4ChooseForm_Private(BVP4 bvp);                /* problem.c; it gathers the rows of that form */
PETSC_INTERN PetscErrorCode BVP4CheckProblem_Private(BVP4 bvp); /* check.c: that it is whole, and its rows finite and independent */
PETSC_INTERN PetscErrorCode BVP4MakeMesh_Private(BVP4 bvp);     /* mesh.c */
PETSC_INTERN PetscErrorCode BVP4Factor_Private(BVP4 bvp, PetscBool solving); /* setup.c */

PETSC_INTERN PetscErrorCode BVP4CheckInterval_Private(BVP4 bvp, PetscReal a, PetscReal b); /* problem.c */
PETSC_INTERN PetscErrorCode
BVP4RequireFixedNodes_Private(BVP4 bvp);                     /* mesh.c: makes the mesh, which no solve may change, for the type causal */
PETSC_INTERN PetscErrorCode BVP4CreateKSP_Private(BVP4 bvp); /* ksp.c: unless there is one */
PETSC_INTERN PetscErrorCode BVP4CreateDefaultKSP_Private(BVP4 bvp, KSP *ksp); /* ksp.c: one that no option reaches */
PETSC_INTERN PetscErrorCode BVP4PassPrefix_Private(BVP4 bvp);                 /* ksp.c */

/* declared.c. The points inside the interval that the problem and the settings name, in no order. Free them with PetscFree(). */
PETSC_INTERN PetscErrorCode BVP4ListDeclared_Private(BVP4 bvp, PetscInt *count, PetscReal *declared[]);

/* mesh.c. Collective. The number of nodes for the first mesh, and the most that adaptivity may take. Either may be NULL. */
PETSC_INTERN PetscErrorCode BVP4ChooseNodes_Private(BVP4 bvp, PetscInt *first, PetscInt *most);

/* sample.c. The problem in a form whose rows have been gathered. */
PETSC_INTERN void BVP4GetEquation_Private(BVP4 bvp, BVP4Form form, BVP4Equation *equation, BVP4Load *load);

/* terms.c. Not collective. The frame of a typed beam; that of any other problem is not finite. */
PETSC_INTERN PetscErrorCode BVP4GetFrame_Private(BVP4 bvp, PetscReal x, PetscBool from_left, BVP4Frame *frame);

/* terms.c. Gives the gathered rows of a form the program's terms, in place of those that the text has in the program's conditions. */
PETSC_INTERN PetscErrorCode BVP4MergeTerms_Private(BVP4 bvp, BVP4Form form);
/* Check the places of the program's terms; append those inside the interval to `places`, at most two for each. */
PETSC_INTERN PetscErrorCode BVP4CheckTermPlaces_Private(BVP4 bvp);
PETSC_INTERN void           BVP4DeclareTerms_Private(BVP4 bvp, PetscInt *count, PetscReal places[]);

/* interface/rows.c. The first power of lambda in the rows, as client.h has it for any power. */
PETSC_INTERN PetscErrorCode BVP4SetConditionMass_Private(BVP4 bvp, PetscInt k, const PetscScalar left[4], const PetscScalar right[4]);
PETSC_INTERN PetscErrorCode BVP4SetJointMass_Private(BVP4 bvp, PetscReal c, const PetscScalar C[16], const PetscScalar D[16]);
PETSC_INTERN PetscErrorCode BVP4GetConditionMass_Private(BVP4 bvp, PetscInt k, PetscScalar left[4], PetscScalar right[4]);
PETSC_INTERN PetscErrorCode BVP4GetJointMass_Private(BVP4 bvp, PetscInt i, PetscScalar C[16], PetscScalar D[16]);

/* powers.c. Sets a higher power of lambda in `count` rows, from `first` on, of a relation of the statement. */
PETSC_INTERN PetscErrorCode BVP4SetPower_Private(BVP4 bvp, BVP4Relation *relation, PetscInt power, PetscInt first, PetscInt count,
                                                 const PetscScalar left[], const PetscScalar right[]);
/* Gives a gathered relation the higher powers of those rows that are `taken` from the program's. After that they can be converted. */
PETSC_INTERN PetscErrorCode BVP4GatherPowers_Private(BVP4 bvp, BVP4Form form, const BVP4Relation *own, const PetscBool taken[4],
                                                     BVP4Relation *relation);
PETSC_INTERN void BVP4ConvertPowers_Private(const BVP4Frame *frame, BVP4Form to, PetscInt side, PetscInt row, BVP4Relation *relation);
PETSC_INTERN PetscErrorCode BVP4PowersDestroy_Private(BVP4Powers **list);

/* field.c. Raises an error unless the last solve gave a solution. It is valid until the problem changes. */
PETSC_INTERN PetscErrorCode BVP4GetField_Private(BVP4 bvp, const BVP4Field **field);

/* setup.c. Collective. Solves on the present mesh, with the type's factors, and sets the reason. */
PETSC_INTERN PetscErrorCode BVP4SolveOnMesh_Private(BVP4 bvp);

/* adapt.c. Collective. */
PETSC_INTERN PetscErrorCode BVP4SolveAdaptively_Private(BVP4 bvp);

/* estimate.c. Collective. The first two may change the reason. `errors` is NULL or has room for those of the probe. */
PETSC_INTERN PetscErrorCode BVP4TestSingularity_Private(BVP4 bvp);
PETSC_INTERN PetscErrorCode BVP4Estimate_Private(BVP4 bvp);
PETSC_INTERN PetscErrorCode BVP4Probe_Private(BVP4 bvp, BVP4PanelError errors[]);
/* Makes the test for singularity only if something hints at it, or if it costs nothing. */
PETSC_INTERN PetscErrorCode BVP4TestIfSuspect_Private(BVP4 bvp);
/* Scans the data, tells the solution what the nodes miss, and fills errors[m] unless it is NULL. */
PETSC_INTERN PetscErrorCode BVP4ScanSolution_Private(BVP4 bvp, BVP4Causal *causal, BVP4PanelError errors[]);
/* Asks the type causal, with its default solvers, whether the problem is singular. */
PETSC_INTERN PetscErrorCode BVP4AskCausal_Private(BVP4 bvp, PetscBool *singular);

/* contexts.c. Frees those that no callback has any more, or all. Whatever replaces a callback ends with it. */
PETSC_INTERN PetscErrorCode BVP4ReleaseContexts_Private(BVP4 bvp, PetscBool all);

/* multiples.c. Appends the breakpoints of the functions that serve as data to an array from PetscMalloc(). */
PETSC_INTERN PetscErrorCode BVP4DeclareFunctions_Private(BVP4 bvp, PetscInt *count, PetscReal *declared[]);

/* monitor.c */
PETSC_INTERN PetscErrorCode BVP4Monitor_Private(BVP4 bvp, BVP4MonitorEvent event, PetscInt step, PetscReal value);

/* reasons.c. Raises an error unless the last solve gave a solution. */
PETSC_INTERN PetscErrorCode BVP4RaiseIfFailed_Private(BVP4 bvp);

/* view.c. What the options ask for, but for the solution. */
PETSC_INTERN PetscErrorCode BVP4ViewAfterSolve_Private(BVP4 bvp);

/* problem.c. The statement for the language; and the text as understood, which is written only on demand. */
PETSC_INTERN PetscErrorCode BVP4GetSource_Private(BVP4 bvp, BVP4TextSource *source);
PETSC_INTERN PetscErrorCode BVP4EchoText_Private(BVP4 bvp);

/* carry.c. Collective. Keeps or stretches the mesh for the domain that new constants give, unless it is better made anew. */
PETSC_INTERN PetscErrorCode BVP4CarryMesh_Private(BVP4 bvp, BVP4Domain *domain, PetscBool *carried);

/* texts.c. -bvp4_set */
PETSC_INTERN PetscErrorCode BVP4SetParametersText_Private(BVP4 bvp, const char list[]);

/* problem.c. Forgets the coefficients, unless they are text; and a load at the nodes. */
PETSC_INTERN PetscErrorCode BVP4DropCoefficients_Private(BVP4 bvp);
PETSC_INTERN PetscErrorCode BVP4DropNodalLoad_Private(BVP4 bvp);
/* Notes whether the program gives a beam, which the text of the conditions must know. */
PETSC_INTERN void BVP4SetInForces_Private(BVP4 bvp, PetscBool in_forces);

PETSC_INTERN const BVP4Settings BVP4Defaults_Private;
PETSC_INTERN PetscFunctionList  BVP4List;
PETSC_INTERN PetscErrorCode     BVP4Create_Causal(BVP4 bvp);
PETSC_INTERN PetscErrorCode     BVP4Create_Clamped(BVP4 bvp);
