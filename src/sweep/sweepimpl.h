/* The inside of a BVP4Sweep. */
#pragma once

#include "solver/client.h"
#include "solver/results/report.h"

#define BVP4_MAX_SWEEP_VALUES    100000
#define BVP4_MAX_ENVELOPE_POINTS 100000

/* What solves for one value, on all ranks together or on one alone. worker.c is all that knows the kinds of problems. */
typedef struct {
  BVP4                     bvp;
  struct _p_BVP4Eigen     *eigen;        /* or NULL until it is needed */
  struct _p_BVP4Nonlinear *nonlinear;    /* likewise */
  PetscBool                from_options; /* what is created later reads the options */
} BVP4Worker;

/* The least and the greatest of some functions so far. */
typedef struct {
  PetscInt points, asked,
    left; /* the first `asked` points are the user's. The rest lie at supports, and the last `left` are limits from the left */
  PetscReal   *x;
  PetscInt     functions;
  char       **names;
  PetscReal   *bounds; /* [functions][3][points]: the greatest of minus the real part, of the real part, and of the size */
  PetscReal   *inside; /* work space: the points within the present interval */
  PetscScalar *values;
} BVP4Envelope;

struct _p_BVP4Sweep {
  PETSCHEADER(int);
  BVP4Worker worker;

  char               *name;
  PetscInt            count;
  PetscReal          *values;
  PetscInt            samples;  /* of the envelope, or 0 for none */
  PetscReal          *points;   /* or NULL for even ones */
  PetscBool           for_plot; /* the envelope is wanted only if the problem has one */
  BVP4SweepMonitorFn *monitor;
  void               *monitor_ctx;

  /* The result, if there are rows. */
  BVP4Records tables[2]; /* by BVP4SweepTable */
  BVP4Records outline;   /* the envelope in ascending order, with both sides of each support */
  PetscBool   eigen;
  PetscReal   shown_for;             /* the value at which the problem is described, by what follows */
  BVP4Heading heading;               /* without its texts */
  char       *equation, *conditions; /* as understood */
  PetscInt    nmarks;
  BVP4Mark   *marks;
  uint64_t    never_on; /* the point loads that were dropped for every value, as bits */
};

/* worker.c. All are collective on the worker. A copy for this rank alone is not made if its solver is NULL afterwards. */
PETSC_INTERN PetscErrorCode BVP4WorkerSetFromOptions_Private(BVP4Worker *worker);
PETSC_INTERN PetscErrorCode BVP4WorkerPrepare_Private(BVP4Worker *worker);
PETSC_INTERN PetscErrorCode BVP4WorkerCopy_Private(BVP4Worker *worker, BVP4Worker *copy);
PETSC_INTERN PetscErrorCode BVP4WorkerDestroy_Private(BVP4Worker *worker);

/* Solves at the present value of the constant, and appends the row. A solve that fails raises an error, unless it leaves a row. */
PETSC_INTERN PetscErrorCode BVP4WorkerSolve_Private(BVP4Worker *worker, const char name[], PetscReal value, BVP4Records *records);

/* envelope.c. Start from zeros. Widen is collective on the solver; Finish merges the envelopes of the ranks of comm into the sweep's tables. */
PETSC_INTERN PetscErrorCode BVP4EnvelopeCreate_Private(BVP4Sweep sweep, PetscReal a, PetscReal b, BVP4Envelope *envelope);
PETSC_INTERN PetscErrorCode BVP4EnvelopeWiden_Private(BVP4Envelope *envelope, BVP4 bvp);
PETSC_INTERN PetscErrorCode BVP4EnvelopeFinish_Private(BVP4Envelope *envelope, MPI_Comm comm, BVP4Sweep sweep);
PETSC_INTERN PetscErrorCode BVP4EnvelopeDestroy_Private(BVP4Envelope *envelope);

/* sweep.c */
PETSC_INTERN PetscErrorCode BVP4SweepForget_Private(BVP4Sweep sweep);
PETSC_INTERN PetscErrorCode BVP4SweepCheckSolved_Private(BVP4Sweep sweep);
