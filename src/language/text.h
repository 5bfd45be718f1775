/* A problem stated as text, compiled to data and rows. This is all that is seen of the language from outside.
   The equation is L u = lambda B u + lambda^2 higher[0] u + ... + f. */
#pragma once

#include "equation/frame.h"
#include "equation/system.h"

/* A list, which starts as NULL, of the tables that have been read from files, or of the functions that the program has named. */
typedef struct BVP4TextFile BVP4TextFile;

/* What the reading of a linear problem did, so that it can be done again for other values of the constants, without the text. It holds
   for one source, whose definitions may change only by BVP4TextSetConstant_Private(). */
typedef struct BVP4TextScript BVP4TextScript;

/* The defined constants of a source, for a gradient. It starts as zeros. */
typedef struct {
  PetscInt     count;
  char       **names;
  const char **free;            /* where each is defined, if it is to stay a variable; NULL if it may move a place */
  PetscScalar *values;          /* of those, once a text has been read with them; the caller puts lambda after the last */
  const char  *output, *result; /* the list of results; and the one that becomes the system's last scalar, or NULL for lambda */
} BVP4Constants;

/* What the user typed. Any string may be NULL; without `interval`, a and b are the ends. */
typedef struct {
  const char      *equation, *conditions, *definitions, *tables, *interval;
  const char      *unknowns;          /* constants that a nonlinear problem is solved for, with their first guesses */
  const char      *guess, *parameter; /* for a nonlinear solve: where it starts, and a defined constant that becomes the last unknown one */
  PetscBool        nonlinear;         /* a system is wanted, even if the problem is linear */
  PetscReal        a, b;
  PetscBool        beam;          /* there is no equation here, but the program has given a beam */
  PetscBool        silent;        /* the text as understood is not wanted */
  PetscBool        drops_loads;   /* a point load off the interval is dropped, and not refused */
  BVP4TextFile   **files;         /* if given, a file in this list is not read again, and any other joins it */
  BVP4TextScript **script;        /* if given, with `files`: the script of this source, or NULL until it has been read */
  const BVP4TextFile  *given;     /* the program's functions */
  const BVP4Constants *constants; /* if given, the laws of the system can be differentiated by these */
} BVP4TextSource;

/* A force or a couple that holds a beam. It is the jump of V or M that the restraints cause, with both taken as zero outside the
   interval. There are two ways to find it, of which at least one is open. */
typedef struct {
  PetscBool   by_jump;    /* it is that jump plus `applied`, which takes out the loads */
  PetscBool   by_springs; /* it is weight . (u, u', u'') + constant */
  PetscScalar applied, weight[3], constant;
} BVP4TextRestraint;

typedef struct {
  PetscReal         x;
  BVP4TextRestraint force, couple;
} BVP4TextReaction;

/* What holds or joins a beam at a place. Index 0 is for u, and 1 for its slope. */
typedef struct {
  PetscReal x;
  PetscBool held[2], sprung[2], hinge;
} BVP4TextFixture;

typedef struct BVP4TextCompiled *BVP4TextProgram;

typedef struct {
  PetscReal         a, b;
  PetscBool         has_equation, has_conditions; /* whether those texts were given */
  PetscBool         eigen;                        /* lambda occurs */
  PetscBool         beam, has_axial_force;
  PetscBool         loose_stiffness;     /* it looks like a beam whose varying stiffness was left outside the bracket */
  PetscBool         has_forces;          /* it can be solved in forces */
  PetscBool         opaque_frame;        /* the frame holds a callback, so its slopes are not numbers */
  BVP4Form          form;                /* the better one: forces, if derivatives would differentiate the data */
  PetscReal         steepness, steepest; /* the relative error that a steep stiffness in a bracket causes in derivatives, and where */
  BVP4Conditions    rows[2];             /* in each form. Loads and springs at an end are folded into its conditions */
  PetscInt          nbreakpoints, nreactions;
  PetscReal        *breakpoints;               /* ascending, distinct, strictly inside: every joint, jump, corner and spike */
  BVP4TextReaction *reactions;                 /* ascending; beams only */
  char             *equation, *conditions;     /* as understood, one line each; NULL if the source is silent */
  char              variable[32], unknown[32]; /* what the user calls x and u, cut to fit */

  PetscInt         nfixtures;
  BVP4TextFixture *fixtures; /* ascending; beams only, and none if the source is silent */
  uint64_t         dropped;  /* which of the first 64 point loads lie off the interval, as bits */

  BVP4TextProgram program;

  /* Of a nonlinear problem, and otherwise NULL. It then has no other data, rows or reactions, and its frames are not numbers. */
  const BVP4System *system;
} BVP4Text;

/* Collective. Bad text raises one PETSC_ERR_USER_INPUT on comm, leaks nothing and leaves *text NULL. */
PETSC_INTERN PetscErrorCode BVP4TextCreate_Private(MPI_Comm comm, const BVP4TextSource *source, BVP4Text **text);
PETSC_INTERN PetscErrorCode BVP4TextDestroy_Private(BVP4Text **text);
PETSC_INTERN PetscErrorCode BVP4TextFilesDestroy_Private(BVP4TextFile **files);
PETSC_INTERN PetscErrorCode BVP4TextScriptDestroy_Private(BVP4TextScript **script);

/* Collective. Each puts a function in the program's list, in place of any of that name. No rows, or no callback, only remove that.
   A callback that fails gives NaN and leaves its error in *failure. */
PETSC_INTERN PetscErrorCode BVP4TextGiveTable_Private(MPI_Comm comm, BVP4TextFile **list, const char name[], PetscInt count,
                                                      const PetscReal x[], const PetscScalar values[]);
PETSC_INTERN PetscErrorCode BVP4TextGiveFunction_Private(MPI_Comm comm, BVP4TextFile **list, const char name[],
                                                         BVP4RightHandSideFn *function, BVP4 bvp, void *ctx, PetscErrorCode *failure);
PETSC_INTERN PetscBool      BVP4TextHasCallback_Private(const BVP4TextFile *list);
PETSC_INTERN PetscBool      BVP4TextHasContext_Private(const BVP4TextFile *list, const void *ctx);

/* Whether two texts differ at most in their loads and in the values of their rows. If so, the functions that were got from the old one last
   as long as the new one. */
PETSC_INTERN PetscBool BVP4TextInherit_Private(BVP4Text *old, BVP4Text *text);

/* Sets L, B and the higher powers of the equation, for its form, and the functions of the load. They last as long as the text. */
PETSC_INTERN void BVP4TextGetData_Private(BVP4Text *text, BVP4Equation *equation, BVP4Load *load);

/* Not collective. Sets the frames at x or, with `slopes`, their derivatives. On a jump they are the limits from the left or the right.
   In an equation without a leading bracket, c is a4 and the rest is zero. Q is not a number if the shear holds higher powers of lambda. */
PETSC_INTERN PetscErrorCode BVP4TextFrames_Private(BVP4Text *text, PetscBool slopes, PetscBool from_left, PetscInt count,
                                                   const PetscReal x[], BVP4Frame frames[]);

/* The same at a value of lambda: P is the whole factor of u' in the shear, and Q is zero. */
PETSC_INTERN PetscErrorCode BVP4TextFramesAt_Private(BVP4Text *text, PetscScalar lambda, PetscBool slopes, PetscBool from_left,
                                                     PetscInt count, const PetscReal x[], BVP4Frame frames[]);

/* The named results of -bvp4_output, as formulas in x, in the functions u, u', u'', u''', u'''', moment and shear, and in scalars. */
enum {
  BVP4_FORMULA_FUNCTIONS = 7
};

typedef struct {
  char     *name;   /* NULL if it only serves a scalar or is a switch */
  unsigned  needs;  /* bit j is set if it reads function j */
  PetscBool number; /* it is the same at every x */
} BVP4Formula;

typedef enum {
  BVP4_SCALAR_UNUSED,
  BVP4_SCALAR_CONSTANT, /* unknown constant k of the source is scalar k */
  BVP4_SCALAR_LAMBDA,
  BVP4_SCALAR_POINT,
  BVP4_SCALAR_INTEGRAL
} BVP4ScalarKind;

/* Its formula holds earlier scalars only. A place may be an infinite end, at BVP4_HORIZON. */
typedef struct {
  BVP4ScalarKind kind;
  PetscInt       formula; /* which is taken at x, or integrated from x to `to`, the larger */
  PetscReal      x, to;
  PetscInt       side; /* -1 or 1 if the text names one; else 0, and a jump there has no value */
} BVP4Scalar;

typedef struct {
  PetscInt     nresults, nswitches, nformulas, nscalars, nbreakpoints;
  BVP4Formula *formulas; /* the results; then the switches, at whose zeros others have jumps or corners; then those of the scalars */
  BVP4Scalar  *scalars;
  PetscReal   *breakpoints; /* the jumps, corners and spikes in x alone: ascending, and strictly inside */
  struct BVP4FormulaPrograms *programs;
} BVP4Formulas;

/* Collective. Reads a list such as "Mr = -D*u''; rim = Mr(R)". A bare name shows that definition. Errors are as for a text. */
PETSC_INTERN PetscErrorCode BVP4FormulasCreate_Private(MPI_Comm comm, const BVP4TextSource *source, const char list[],
                                                       BVP4Formulas **formulas);
PETSC_INTERN PetscErrorCode BVP4FormulasDestroy_Private(BVP4Formulas **formulas);

/* Not collective. Sets values[count] to formula k at the points, given the functions that it needs there, and the scalars. */
PETSC_INTERN PetscErrorCode BVP4FormulaSample_Private(BVP4Formulas *formulas, PetscInt k, PetscBool from_left, PetscInt count,
                                                      const PetscReal x[], const PetscScalar *const functions[BVP4_FORMULA_FUNCTIONS],
                                                      const PetscScalar scalars[], PetscScalar values[]);

/* Collective. Reads "L/4, 0.5, 2*pi" as real constants; `what` names the option in messages. Free *values with PetscFree(). */
PETSC_INTERN PetscErrorCode BVP4TextReals_Private(MPI_Comm comm, const char definitions[], const char what[], const char list[],
                                                  PetscInt *count, PetscReal *values[]);

/* Collective. The first two make *definitions, to be freed with PetscFree(): those of the source, with a number in place of the formula of
      one constant, or of each in a list such as "q = 4000; L = 2*pi". They need the place of a script, and bind or destroy any that is there. */
PETSC_INTERN PetscErrorCode BVP4TextSetConstant_Private(MPI_Comm comm, const BVP4TextSource *source, const char name[], PetscScalar value,
                                                        char *definitions[]);
PETSC_INTERN PetscErrorCode BVP4TextSetConstants_Private(MPI_Comm comm, const BVP4TextSource *source, const char list[],
                                                         char *definitions[]);
PETSC_INTERN PetscErrorCode BVP4TextGetConstant_Private(MPI_Comm comm, const BVP4TextSource *source, const char name[], PetscScalar *value);

/* Collective. Lists the constants in the order of their definitions. Set the output first. */
PETSC_INTERN PetscErrorCode BVP4ConstantsCreate_Private(MPI_Comm comm, const BVP4TextSource *source, BVP4Constants *constants);
PETSC_INTERN PetscErrorCode BVP4ConstantsDestroy_Private(BVP4Constants *constants);

/* Not collective. For a law of a text that was read with constants: adds the weighted sum of its derivatives by constant k at the points to
   sums[k], unless that is NULL, and the sizes of those terms to terms[k]. After the constants comes lambda, and then the value of the equation, which in
   such a text gives none beside its other derivatives. */
PETSC_INTERN PetscErrorCode BVP4LawAddSlopes_Private(const BVP4Law *law, const BVP4Arguments *arguments, const PetscScalar weights[],
                                                     PetscScalar sums[], PetscReal terms[]);

/* Not collective. Whether n nodes on each of m panels are proved to miss no feature of the data in such a derivative. */
PETSC_INTERN PetscErrorCode BVP4LawShowsSlope_Private(const BVP4Law *law, PetscInt k, PetscInt m, const PetscReal ends[], PetscInt n,
                                                      PetscBool *shows);
