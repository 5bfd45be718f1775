/* The inside of a BVP4Eigen. */
#pragma once

#include "eigen/operator.h"
#include <bvp4eigen.h>

/* The search costs the cube of the number of eigenvalues: minutes, at this limit. */
#define BVP4_MAX_MODES 1000

/* Below this indicator the modes have their shapes and their order, and a finer partition needs no new search. */
#define BVP4_TRUSTED_INDICATOR 1e-4

#define BVP4_SEARCH_TOL (PETSC_SQRT_MACHINE_EPSILON / 128)

/* Rounding splits a multiple eigenvalue by about this much of its size, and leaves such a residual unless all copies are sought. */
#define BVP4_COPY_SPREAD (16 * PETSC_MACHINE_EPSILON)

/* Relative to the eigenvalue. A shift that is nearer may fall among those copies. */
#define BVP4_NEAREST_SHIFT (16 * BVP4_COPY_SPREAD)

/* Part 1 of `vector` and `function` is the imaginary part, and exists only for an eigenvalue that is not real in a real build. */
typedef struct {
  PetscComplex value;
  PetscReal    terms;       /* rounding moves the value by epsilon times this, unless it is ill-conditioned */
  PetscReal    scale;       /* the same, but at least the typical eigenvalue */
  PetscReal    blur;        /* values that are nearer than this are polished together */
  PetscReal    crowding;    /* it has unlisted neighbours, from which a shift this near separates it; or 0 */
  PetscReal    error;       /* absolute */
  PetscReal    indicator;   /* the worst panel's */
  Vec          vector[2];   /* an eigenvector of the present operator, or NULL */
  PetscScalar *function[2]; /* y and then sigma of a BVP4Piecewise, or NULL */
} BVP4Mode;

/* Nearest the target first. Those that are wanted have functions; any further ones only tell how wide the gaps are. */
typedef struct {
  PetscInt  count, capacity;
  BVP4Mode *mode;
} BVP4Modes;

struct _p_BVP4Eigen {
  PETSCHEADER(int);
  BVP4     bvp;
  EPS      eps;
  uint64_t random; /* the generator's state, which each solve begins alike */

  /* The solve under way, if `op` is set. */
  PetscScalar     target, shift;
  PetscInt        wanted;
  PetscReal       radius;  /* of the disc around the target that held the wanted eigenvalues in the last round */
  PetscInt        escapes; /* the number of rounds in which it more than doubled */
  PetscBool       plain;   /* the nodes show the coefficients to rounding, so that no finer partition needs a scan */
  PetscBool       flat[2]; /* that end is singular, and its panel is as narrow as is useful */
  PetscInt        ncv;     /* the size of the search space, once SLEPc's default has proved too small; else 0 */
  PetscBool       stalled; /* the last search did not converge */
  BVP4Operator   *op;
  BVP4PanelError *errors;  /* [2][m]: the worst of all modes on each panel, and work space */
  BVP4Modes       guesses; /* from the last search or the last round */
  PetscObjectId   matrix;  /* that which the user's EPS is to work on, or 0 */

  /* Its result. */
  BVP4EigenConvergedReason reason;
  BVP4ConvergedReason      solver_reason; /* why a solve with the operator failed */
  char                     why[512];
  BVP4Modes                modes;
  PetscInt                 nconv, rounds, searches;
  PetscReal                typical;
  BVP4Partition            partition; /* that of the functions */
  const BVP4Rule          *rule;
};

PETSC_INTERN PetscLogEvent BVP4_EigenSolve, BVP4_EigenPolish;

/* The real part, in a real build. */
static inline PetscScalar BVP4ToScalar_Private(PetscComplex z)
{
#if defined(PETSC_USE_COMPLEX)
  return z;
#else
  return PetscRealPartComplex(z);
#endif
}

/* SLEPc gives an eigenvalue as two scalars, of which the second is zero in a complex build. */
static inline PetscComplex BVP4FromPair_Private(PetscScalar re, PetscScalar im)
{
  return PetscCMPLX(PetscRealPart(re), PetscDefined(USE_COMPLEX) ? PetscImaginaryPart(re) : PetscRealPart(im));
}

/* The lambda of an eigenvalue theta of K. It is PETSC_MAX_REAL / 4 in place of infinity. */
static inline PetscComplex BVP4BackTransform_Private(PetscScalar shift, PetscComplex theta)
{
  return PetscAbsComplex(theta) > 4 / PETSC_MAX_REAL ? shift + 1 / theta : PETSC_MAX_REAL / 4;
}

/* Whether a value has a conjugate that is stored beside it, and needs two real vectors. */
static inline PetscBool BVP4IsPair_Private(PetscComplex value)
{
  return (PetscBool)(!PetscDefined(USE_COMPLEX) && PetscImaginaryPartComplex(value) != 0);
}

/* A shift tells values apart to half the digits of its distance from them. Only in a crowd does it come nearer than the scale. */
static inline void BVP4ModeSetBlur_Private(BVP4Mode *mode)
{
  if (mode->crowding > 0) mode->blur = PETSC_SQRT_MACHINE_EPSILON * mode->crowding + 4 * BVP4_NEAREST_SHIFT * mode->scale;
  else mode->blur = PETSC_SQRT_MACHINE_EPSILON * mode->scale;
}

static inline BVP4Piecewise BVP4ModeFunction_Private(BVP4Eigen eigen, const BVP4Mode *mode, PetscInt part)
{
  return (BVP4Piecewise){&eigen->partition, eigen->rule, mode->function[part], mode->function[part] + 4 * (eigen->partition.m + 1)};
}

/* modes.c. Appending leaves *mode a copy of `from`, which gives up its vectors and functions. */
PETSC_INTERN PetscErrorCode BVP4ModesAppend_Private(BVP4Modes *modes, BVP4Mode *from, BVP4Mode **mode);
PETSC_INTERN PetscErrorCode BVP4ModesDestroy_Private(BVP4Modes *modes);
PETSC_INTERN PetscErrorCode BVP4ModeClear_Private(BVP4Mode *mode); /* frees its vectors and functions */
PETSC_INTERN void           BVP4ModesSort_Private(BVP4Modes *modes, PetscScalar target);

/* Collective. Keeps the solver's solution as a part of the mode's function, with this share of its size. Sets that part of its
   vector to B times it. Notes the mode's scale, and those of its indicators that are above `noise`. */
PETSC_INTERN PetscErrorCode BVP4EigenKeepSolution_Private(BVP4Eigen eigen, PetscInt part, PetscReal share, PetscReal noise, BVP4Mode *mode);

/* Collective. Does so for the solutions at this shift for the mode's vectors. It has no function if a solve failed. */
PETSC_INTERN PetscErrorCode BVP4EigenLift_Private(BVP4Eigen eigen, PetscScalar shift, PetscReal noise, BVP4Mode *mode);

/* Collective. Makes the vector of mode i orthogonal to those of modes `first` to i - 1 as far as rounding may have mixed
   them. Its function, if it has one, gets the same combination. */
PETSC_INTERN PetscErrorCode BVP4EigenOrthogonalize_Private(BVP4Eigen eigen, BVP4Modes *modes, PetscInt first, PetscInt i);

/* normalize.c. Collective. */
PETSC_INTERN PetscErrorCode BVP4EigenNormalize_Private(BVP4Eigen eigen, BVP4Mode *mode);

/* settings.c. Both are collective, and refuse what cannot be obeyed. Filters are whatever chooses eigenvalues besides the target. */
PETSC_INTERN PetscErrorCode BVP4CheckFilters_Private(EPS eps);
PETSC_INTERN PetscErrorCode BVP4EigenReadEPS_Private(BVP4Eigen eigen, PetscScalar *target, PetscInt *nev);

/* Marks the shift of the ST as not the user's. */
PETSC_INTERN PetscErrorCode BVP4ForgetShift_Private(EPS eps);

/* search.c. All are collective. */
PETSC_INTERN PetscErrorCode BVP4EigenSetTransformation_Private(BVP4Eigen eigen);

/* Sets the entries to real numbers in (-1, 1), which keep the arithmetic of a real problem real. */
PETSC_INTERN PetscErrorCode BVP4EigenSetRandom_Private(BVP4Eigen eigen, Vec v);

/* Sets `shift` to the target, or to a value beside it if it is an eigenvalue; or sets a negative reason. */
PETSC_INTERN PetscErrorCode BVP4EigenPlaceShift_Private(BVP4Eigen eigen);

/* Each sets `guesses`: by a search with our EPS, or from an EPS that has solved at `shift`, for K if `transformed`. */
PETSC_INTERN PetscErrorCode BVP4EigenSearch_Private(BVP4Eigen eigen);
PETSC_INTERN PetscErrorCode BVP4EigenCollect_Private(BVP4Eigen eigen, EPS eps, PetscBool transformed);

/* crowd.c. Collective. After a search that has `stalled`: sets `guesses` and clears that flag, if moving the shift finds them. */
PETSC_INTERN PetscErrorCode BVP4EigenSearchCrowd_Private(BVP4Eigen eigen);

/* polish.c. All are collective, and find eigenvalues again, each at a shift of its own. */

/* Moves `guesses` to `modes`, with functions for those that are wanted and any copies of them that a search has missed, and sets
   `nconv`. `settled` is false if one of those has no function. */
PETSC_INTERN PetscErrorCode BVP4EigenPolish_Private(BVP4Eigen eigen, PetscBool *settled);

/* Only sets `errors`, for the guess that was resolved worst. */
PETSC_INTERN PetscErrorCode BVP4EigenScout_Private(BVP4Eigen eigen);

/* Only adds to the error of each of `modes` how far it moves. */
PETSC_INTERN PetscErrorCode BVP4EigenCompare_Private(BVP4Eigen eigen);

/* view.c. Sets `why` from the reason; and shows what the options of the BVP4 ask for after a solve, collectively. */
PETSC_INTERN PetscErrorCode BVP4EigenExplain_Private(BVP4Eigen eigen);
PETSC_INTERN PetscErrorCode BVP4EigenViewAfterSolve_Private(BVP4Eigen eigen);

/* panels.c. All are collective. Those that change the partition also make `op` anew, or set a negative reason. */
PETSC_INTERN PetscErrorCode BVP4EigenRenewOperator_Private(BVP4Eigen eigen);

/* Splits panels until they have room for the wanted modes, show every feature of the coefficients, and hold the waves at the target. */
PETSC_INTERN PetscErrorCode BVP4EigenPreparePanels_Private(BVP4Eigen eigen);

/* Not collective. Sets to zero the indicators of the panels at `flat` ends. */
PETSC_INTERN void BVP4EigenExcuseEnds_Private(BVP4Eigen eigen, BVP4PanelError errors[]);

/* Splits panels until they hold the boundary layers of L - shift B, without which its solves fail, and tells whether it is singular. */
PETSC_INTERN PetscErrorCode BVP4EigenProbe_Private(BVP4Eigen eigen, PetscBool *singular);

/* Tells whether the panels hold every wave that an eigenvalue within `radius` of the target can have. */
PETSC_INTERN PetscErrorCode BVP4EigenHoldsWaves_Private(BVP4Eigen eigen, PetscBool *holds);

/* Splits the panels that `errors`, of which `worst` is the largest, or those waves ask for. */
PETSC_INTERN PetscErrorCode BVP4EigenRefine_Private(BVP4Eigen eigen, PetscReal worst, PetscBool holds_waves, PetscBool *refined);

/* Splits every panel off its middle, so that neither its truncation nor its rounding errors recur. */
PETSC_INTERN PetscErrorCode BVP4EigenSplitAll_Private(BVP4Eigen eigen);

/* waves.c. The radians by which a solution of L u = lambda B u can turn on local panel i: `phase` in all, and `steady` if
   it turns at a fairly even rate, else 0. Both may be given as 0 if they are below `floor`. */
PETSC_INTERN void BVP4PanelPhase_Private(const BVP4Operator *op, PetscInt i, PetscComplex lambda, PetscReal floor, PetscReal *phase,
                                         PetscReal *steady);

/* The largest real part of the powers t^k that solve it at end 0 or 1, which must be this rank's; or 0 unless the two nearest nodes
   show a regular singular point, to the relative tolerance `tol`. */
PETSC_INTERN PetscReal BVP4EndExponent_Private(const BVP4Operator *op, PetscInt end, PetscComplex lambda, PetscReal tol);

/* scan.c. Collective. Sets hidden[i] for each local panel on which a coefficient has a feature that the nodes miss. `plain` says
   that there is none, and that no series has a tail under which one could lie. */
PETSC_INTERN PetscErrorCode BVP4FindHidden_Private(const BVP4Operator *op, PetscBool hidden[], PetscBool *plain);
