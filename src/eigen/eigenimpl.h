/* The inside of a BVP4Eigen. */
#pragma once

#include "eigen/operator.h"
#include <bvp4eigen.h>

/* A search that cannot be sliced costs the cube of the number of eigenvalues: minutes, at this limit. */
#define BVP4_MAX_MODES 1000

/* From this many eigenvalues, slices of the spectrum cost less than one search. */
#define BVP4_MANY_MODES 64

/* Below this indicator the modes have their shapes and their order, and a finer partition needs no new search. */
#define BVP4_TRUSTED_INDICATOR 1e-4

/* Polishing squares the error of a guess, so the search needs a little over half the digits. */
#define BVP4_SEARCH_TOL (PETSC_SQRT_MACHINE_EPSILON / 128)
/* The most by which rounding moves a well-conditioned eigenvalue, relative to its scale. */
#define BVP4_VALUE_NOISE (1000 * PETSC_MACHINE_EPSILON)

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
  PetscReal    change;      /* from its guess, */
  PetscBool    compared;    /* which was polished on panels that have all been split since */
  PetscReal    indicator;   /* the worst panel's */
  Vec          vector[2];   /* an eigenvector of the present operator, or NULL */
  BVP4Field   *function[2]; /* or NULL */
  /* Once left modes have been sought: */
  PetscComplex *left;      /* weights on a load, as operator.h lays them out, under which no L u - lambda B u leaves anything; or NULL */
  PetscReal     condition; /* infinite if there are none */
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
  BVP4Task task;   /* of the last solve */

  EPSWhich  which;       /* how the last solve was to choose among the eigenvalues nearest the target, */
  PetscInt  asked;       /* and how many */
  PetscBool two_sided;   /* and whether it was to find left modes */
  PetscInt  left_rounds; /* in which panels were split for those */

  /* The solve under way, if `op` is set. */
  PetscScalar     target, shift;
  PetscReal       unit;    /* that of the pencil in a search, or 0 before the first */
  PetscInt        wanted;  /* nearest the target: more than are asked for if there is a choice among them */
  PetscReal       radius;  /* of the disc around the target that held the wanted eigenvalues in the last round */
  PetscInt        escapes; /* the number of rounds in which it more than doubled */
  BVP4Adaptation  adaptation;
  PetscInt        scanned; /* the round of that whose mesh was scanned last */
  PetscInt        ncv;     /* the size of the search space, once SLEPc's default has proved too small; else 0 */
  PetscBool       stalled; /* the last search did not converge */
  BVP4Operator   *op;
  BVP4PanelError *errors;    /* [2][m]: the worst of all modes on each panel, and work space */
  BVP4Modes       guesses;   /* from the last search or the last round */
  PetscBool       all_split; /* every panel has been split since that round */
  PetscObjectId   matrix;    /* that which the user's EPS is to work on, or 0 */

  PetscInt    second_looks; /* with farther cuts, at eigenvalues that seemed to lie in a continuous spectrum */
  const char *refusal;      /* of an infinite end, in the solver's words, or NULL */

  /* Its result. */
  BVP4EigenConvergedReason reason;
  BVP4ConvergedReason      solver_reason; /* why a solve with the operator failed */
  char                     why[512];
  BVP4Modes                modes;
  PetscInt                 nconv, rounds, searches;
  PetscInt                 candidates;   /* among which the `nconv` were chosen */
  PetscInt                 degree;       /* the highest power of lambda */
  PetscErrorCode           search_error; /* of a product within EPSSolve(), which is raised once that has returned */
  PetscReal                typical;
  BVP4Mesh                *mesh; /* that of the functions */
};

PETSC_INTERN PetscLogEvent BVP4_EigenSolve, BVP4_EigenPolish;

static inline PetscBool BVP4ChoosesLargest_Private(EPSWhich which)
{
  return (PetscBool)(which == EPS_LARGEST_REAL || which == EPS_LARGEST_IMAGINARY);
}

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

/* The number of shapes that the wanted modes have, if each has an eigenvalue for each power of lambda. */
static inline PetscInt BVP4EigenShapes_Private(BVP4Eigen eigen)
{
  return (eigen->wanted - 1) / eigen->op->pencil.degree + 1;
}

/* The size of the last wanted eigenvalue, if the problem were a plain beam. */
static inline PetscReal BVP4EigenGuessLast_Private(BVP4Eigen eigen)
{
  return BVP4PencilGuess_Private(&eigen->op->pencil, PETSC_PI * BVP4EigenShapes_Private(eigen));
}

/* The unit of the pencil that suits an eigenvalue. */
static inline PetscReal BVP4EigenUnit_Private(BVP4Eigen eigen, PetscComplex value)
{
  return PetscMax(PetscAbsComplex(value), eigen->typical);
}

/* The factor by which the search's unit makes an eigenvalue more sensitive than that which suits it. */
static inline PetscReal BVP4EigenImbalance_Private(BVP4Eigen eigen, PetscReal unit)
{
  return PetscPowRealInt(PetscMax(unit / eigen->unit, eigen->unit / unit), eigen->op->pencil.degree - 1);
}

/* How far rounding can move an eigenvalue from zero, relative to its scale. A rigid-body motion has as many eigenvalues there as the
   lowest power of lambda that acts on it, and that root is taken of the rounding. */
static inline PetscReal BVP4EigenZeroNoise_Private(BVP4Eigen eigen)
{
  return PetscPowReal(BVP4_VALUE_NOISE, (PetscReal)1 / eigen->op->pencil.degree);
}

/* modes.c. Appending leaves *mode a copy of `from`, which gives up its vectors and functions. */
PETSC_INTERN PetscErrorCode BVP4ModesAppend_Private(BVP4Modes *modes, BVP4Mode *from, BVP4Mode **mode);
PETSC_INTERN PetscErrorCode BVP4ModesDestroy_Private(BVP4Modes *modes);
PETSC_INTERN PetscErrorCode BVP4ModeClear_Private(BVP4Mode *mode);    /* frees its vectors and functions */
PETSC_INTERN PetscErrorCode BVP4ModeMakeReal_Private(BVP4Mode *mode); /* collective; keeps the larger part of the function */
PETSC_INTERN void           BVP4ModesSort_Private(BVP4Modes *modes, PetscScalar target);

/* Collective. Keeps the operator's last solution as a part of the mode's function, with this share of its size. Sets that part of its
   vector to B times it. Notes the mode's scale, and those of its indicators that are above `noise`. */
PETSC_INTERN PetscErrorCode BVP4EigenKeepSolution_Private(BVP4Eigen eigen, PetscInt part, PetscReal share, PetscReal noise, BVP4Mode *mode);

/* Collective. Does so for the solutions at this shift for the mode's vectors. It has no function if a solve failed. */
PETSC_INTERN PetscErrorCode BVP4EigenLift_Private(BVP4Eigen eigen, PetscScalar shift, PetscReal noise, BVP4Mode *mode);

/* Collective. Makes the vector of mode i orthogonal to those of modes `first` to i - 1 as far as rounding may have mixed
   them. Its function, if it has one, gets the same combination. */
PETSC_INTERN PetscErrorCode BVP4ModesOrthogonalize_Private(BVP4Modes *modes, PetscInt first, PetscInt i);

/* defective.c. Collective. Adds to the error of each converged mode what rounding does to eigenvalues that nearly share one mode. */
PETSC_INTERN PetscErrorCode BVP4EigenChargeDefects_Private(BVP4Eigen eigen);

/* normalize.c. Collective. For the first `count` modes. `stiffness` is what the state's last two components are u'' and u''' times,
   near a. Rank 0 alone needs it. */
PETSC_INTERN PetscErrorCode BVP4ModesNormalize_Private(BVP4Modes *modes, PetscInt count, PetscScalar stiffness);

/* Collective. Then scales the converged modes as BVP4SetNormalization() asks. */
PETSC_INTERN PetscErrorCode BVP4EigenRescale_Private(BVP4Eigen eigen);

/* settings.c. Both are collective, and refuse what cannot be obeyed. Filters are whatever chooses eigenvalues besides the target. */
PETSC_INTERN PetscErrorCode BVP4CheckFilters_Private(EPS eps);
/* Sets `which` and `asked`, and tells how many eigenvalues are wanted near the target. */
PETSC_INTERN PetscErrorCode BVP4EigenReadEPS_Private(BVP4Eigen eigen, PetscScalar *target, PetscInt *nev);

/* select.c. How many eigenvalues are looked at to choose `nev`, in a search space of `ncv` vectors if that is positive. */
PETSC_INTERN PetscInt BVP4CountCandidates_Private(PetscInt nev, PetscInt ncv);
/* Brings the chosen modes to the front, and sets `nconv` and `candidates`. */
PETSC_INTERN void BVP4EigenSelect_Private(BVP4Eigen eigen);

/* window.c. All are collective. The first two give our EPS its ST, and the operators of the present mesh. */
PETSC_INTERN PetscErrorCode BVP4EigenSetTransformation_Private(BVP4Eigen eigen);
PETSC_INTERN PetscErrorCode BVP4EigenSetOperators_Private(BVP4Eigen eigen);

/* Each sets `guesses` and `stalled`: by a run of our EPS at `shift`, or from an EPS that has solved there, for K if `transformed`. */
PETSC_INTERN PetscErrorCode BVP4EigenSearchWindow_Private(BVP4Eigen eigen, PetscInt nev, PetscInt ncv, PetscInt mpd);
PETSC_INTERN PetscErrorCode BVP4EigenCollect_Private(BVP4Eigen eigen, EPS eps, PetscBool transformed);

/* slices.c. Both are collective, and set `guesses` and clear `stalled` if moving the shift finds them. The first is for many
   eigenvalues, and leaves the dimensions and tolerances of the EPS changed. The second is for after a search that has stalled. */
PETSC_INTERN PetscErrorCode BVP4EigenSearchSlices_Private(BVP4Eigen eigen, PetscBool *found);
PETSC_INTERN PetscErrorCode BVP4EigenSearchCrowd_Private(BVP4Eigen eigen);

/* search.c. Collective. Sets `shift` to the target, or to a value beside it if it is an eigenvalue; or sets a negative reason. */
PETSC_INTERN PetscErrorCode BVP4EigenPlaceShift_Private(BVP4Eigen eigen);

/* Collective. Sets `guesses`. */
PETSC_INTERN PetscErrorCode BVP4EigenSearch_Private(BVP4Eigen eigen);
/* Whether the disc that was searched around the shift holds that of the wanted guesses around the target. */
PETSC_INTERN PetscBool BVP4EigenCovers_Private(BVP4Eigen eigen);

/* polish.c. All are collective, and find eigenvalues again, each at a shift of its own. */

/* Moves `guesses` to `modes`, with functions for those that are wanted and any copies of them that a search has missed, and sets
   `nconv`. `settled` is false if one of those has no function. */
PETSC_INTERN PetscErrorCode BVP4EigenPolish_Private(BVP4Eigen eigen, PetscBool *settled);

/* Only sets `errors`, for the guess that was resolved worst. */
PETSC_INTERN PetscErrorCode BVP4EigenScout_Private(BVP4Eigen eigen);

/* Only adds to the error of each of `modes` how far it moves from one partition to another. It may leave `op` on that other. */
PETSC_INTERN PetscErrorCode BVP4EigenCompare_Private(BVP4Eigen eigen);

/* Only sets `left`, in any scale, for each of the `nconv` modes that lacks it and whose eigenvalue the transposed operator confirms. */
PETSC_INTERN PetscErrorCode BVP4EigenSeekLeft_Private(BVP4Eigen eigen);

/* left.c. Collective. Once the modes are final, while the problem is still theirs: sets `left` and `condition`. The weights give 1 for the
derivative of lambda B u by lambda, so a change in L u - lambda B u moves the eigenvalue by what they give for that. */
PETSC_INTERN PetscErrorCode BVP4EigenFindLeft_Private(BVP4Eigen eigen);
/* Collective. Sets the indicators in `errors` to the tails of the left modes. */
PETSC_INTERN PetscErrorCode BVP4EigenJudgeLeft_Private(BVP4Eigen eigen);

/* view.c. Sets `why` from the reason; and shows what the options of the BVP4 ask for after a solve, collectively. */
PETSC_INTERN PetscErrorCode BVP4EigenExplain_Private(BVP4Eigen eigen);
PETSC_INTERN PetscErrorCode BVP4EigenViewAfterSolve_Private(BVP4Eigen eigen);

/* adapt.c. All are collective. Each leaves `op` and the solver on the adaptation's mesh, and may set a negative reason. */
PETSC_INTERN PetscErrorCode BVP4EigenFollowMesh_Private(BVP4Eigen eigen);

/* Splits panels until they have room for the wanted modes, hold the waves at the target, and show every feature of the data. */
PETSC_INTERN PetscErrorCode BVP4EigenPrepareMesh_Private(BVP4Eigen eigen);

/* Splits panels until they hold the boundary layers of L - shift B, without which its solves fail, and tells whether it is singular. */
PETSC_INTERN PetscErrorCode BVP4EigenProbe_Private(BVP4Eigen eigen, PetscBool *singular);

/* Splits the panels that `errors`, of which `worst` is the largest, or the waves ask for. */
PETSC_INTERN PetscErrorCode BVP4EigenRefine_Private(BVP4Eigen eigen, PetscReal worst, PetscBool holds_waves, PetscBool *refined);

/* Splits the panels that do not resolve the left modes. */
PETSC_INTERN PetscErrorCode BVP4EigenRefineLeft_Private(BVP4Eigen eigen, PetscBool *refined);

/* Splits panels for features of the data that the tails of wider panels had covered. */
PETSC_INTERN PetscErrorCode BVP4EigenUncover_Private(BVP4Eigen eigen, PetscBool *found);

/* waves.c. The radians by which a mode can turn on a panel: `all` of them, and `steady` if it turns at a fairly even rate, else 0. */
typedef struct {
  PetscReal all, steady;
} BVP4Phase;

/* The worst on local panel i for an eigenvalue within `radius` of the target. It may be given as 0 if it is below `floor`. */
PETSC_INTERN BVP4Phase BVP4EigenPhase_Private(BVP4Eigen eigen, PetscInt i, PetscReal floor);

/* Collective. Tells whether the panels hold every wave of such an eigenvalue. */
PETSC_INTERN PetscErrorCode BVP4EigenHoldsWaves_Private(BVP4Eigen eigen, PetscBool *holds);
